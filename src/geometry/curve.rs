//! The snapshot of a curve.

use super::division::{Fineness, Probe, divide};
use super::host::{ExactCurve, Frame};
use super::spline::Spline;
use crate::error::{Result, ensure};
use crate::math::{Vec3, is_usable, lerp, nearest_on_segment, segment_distance};

/// A frame's origin and axes.
pub fn vectors(frame: &Frame, numbers: [f64; 2]) -> Result<[Vec3; 4]> {
    let [x, y, z] = frame.axes;
    let usable = is_usable(&numbers) && [frame.origin, x, y, z].iter().all(|v| is_usable(v));
    ensure!(usable, Geometry, "its exact data is not finite: {frame:?}, {numbers:?}");
    Ok([frame.origin, x, y, z].map(Vec3::from))
}

#[derive(Clone)]
pub enum Curve {
    Line { origin: Vec3, direction: Vec3 },
    Ellipse { centre: Vec3, x: Vec3, y: Vec3 },
    Spline(Spline<1>),
}

impl Curve {
    pub fn new(exact: ExactCurve) -> Result<Self> {
        Ok(match exact {
            ExactCurve::Line(frame) => {
                let [origin, direction, ..] = vectors(&frame, [0.0; 2])?;
                Self::Line { origin, direction }
            }
            ExactCurve::Ellipse(frame, a, b) => {
                let [centre, x, y, _] = vectors(&frame, [a, b])?;
                Self::Ellipse { centre, x: x * a, y: y * b }
            }
            ExactCurve::Nurbs(nurbs) => Self::Spline(Spline::new(nurbs)?),
        })
    }

    /// The point and its derivative.
    pub fn evaluate(&self, t: f64) -> [Vec3; 2] {
        match self {
            Self::Line { origin, direction } => [origin + direction * t, *direction],
            Self::Ellipse { centre, x, y } => {
                let (sin, cos) = t.sin_cos();
                [centre + (x * cos + y * sin), y * cos - x * sin]
            }
            Self::Spline(spline) => spline.evaluate(t),
        }
    }

    pub fn point(&self, t: f64) -> Vec3 {
        self.evaluate(t)[0]
    }

    pub fn divide(&self, interval: [f64; 2], fewest: usize, fineness: &Fineness) -> Vec<f64> {
        let seeds = match self {
            Self::Line { .. } => 1,
            Self::Ellipse { .. } => 7,
            Self::Spline(spline) => 3 * spline.pieces(0, interval) + 4,
        };
        divide(interval, seeds, fewest, fineness, &|t| {
            let [point, tangent] = self.evaluate(t);
            smallvec::smallvec![Probe { point, tangent, normal: Vec3::zeros() }]
        })
    }

    /// The parameter in `[low, high]` nearest to `point`, sought from `t`.
    pub fn project(&self, point: &Vec3, mut t: f64, [low, high]: [f64; 2]) -> f64 {
        let [mut at, mut slope] = self.evaluate(t);
        for _ in 0..12 {
            let next = (t + (point - at).dot(&slope) / slope.norm_squared().max(f64::MIN_POSITIVE)).clamp(low, high);
            let ahead = self.evaluate(next);
            if (ahead[0] - point).norm_squared() >= (at - point).norm_squared() {
                break;
            }
            (t, [at, slope]) = (next, ahead);
        }
        t
    }
}

/// A piece of a curve with chords that are close enough to find the nearest point from.
pub struct Chords<'a> {
    pub curve: &'a Curve,
    pub parameters: Vec<f64>,
    pub points: Vec<Vec3>,
}

impl<'a> Chords<'a> {
    pub fn new(curve: &'a Curve, interval: [f64; 2], fineness: &Fineness) -> Self {
        let parameters = curve.divide(interval, 4, fineness);
        Self { curve, points: parameters.iter().map(|&t| curve.point(t)).collect(), parameters }
    }

    /// The parameter nearest to `point`, and the distance.
    pub fn nearest(&self, point: &Vec3) -> (f64, f64) {
        let (points, ts) = (&self.points, &self.parameters);
        let distances = points.windows(2).map(|pair| segment_distance(point, &pair[0], &pair[1]));
        let i = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |nearest| nearest.0);
        let guess = lerp([ts[i], ts[i + 1]], nearest_on_segment(point, &points[i], &points[i + 1]));
        let t = self.curve.project(point, guess, [ts[0], ts[ts.len() - 1]]);
        (t, (self.curve.point(t) - point).norm())
    }
}
