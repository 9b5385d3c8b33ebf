//! The snapshot of a surface.

use super::curve::vectors;
use super::division::{Fineness, Probe, divide};
use super::host::ExactSurface;
use super::spline::Spline;
use crate::error::Result;
use crate::math::{Each, Vec2, Vec3, lerp, polyline_length, unit};

#[derive(Clone)]
pub enum Form {
    Plane([Vec3; 4]),
    Cone([Vec3; 4], f64, f64),
    Torus([Vec3; 4], f64, f64),
    Spline(Spline<2>),
}

impl Form {
    pub fn new(exact: ExactSurface) -> Result<Self> {
        Ok(match exact {
            ExactSurface::Plane(frame) => Self::Plane(vectors(&frame, [0.0; 2])?),
            ExactSurface::Cone(frame, a, b) => Self::Cone(vectors(&frame, [a, b])?, a, b),
            ExactSurface::Torus(frame, a, b) => Self::Torus(vectors(&frame, [a, b])?, a, b),
            ExactSurface::Nurbs(nurbs) => Self::Spline(Spline::new(nurbs)?),
        })
    }

    /// The point and its two derivatives.
    pub fn evaluate(&self, uv: Vec2) -> [Vec3; 3] {
        let revolve = |[origin, x, y, z]: &[Vec3; 4], profile: Vec2, slope: Vec2| {
            let (sin, cos) = uv.x.sin_cos();
            let radial = x * cos + y * sin;
            [
                origin + (radial * profile.x + z * profile.y),
                (y * cos - x * sin) * profile.x,
                radial * slope.x + z * slope.y,
            ]
        };
        match self {
            Self::Plane([origin, x, y, _]) => [origin + (x * uv.x + y * uv.y), *x, *y],
            Self::Cone(frame, a, b) => revolve(frame, Vec2::new(a + b * uv.y, uv.y), Vec2::new(*b, 1.0)),
            Self::Torus(frame, a, b) => {
                let (sin, cos) = uv.y.sin_cos();
                revolve(frame, Vec2::new(a + b * cos, b * sin), Vec2::new(-b * sin, b * cos))
            }
            Self::Spline(spline) => spline.evaluate(uv),
        }
    }
}

/// The parameters at `along` on the axis `axis` and at `across` on the other.
pub fn on_axis(axis: usize, along: f64, across: f64) -> Vec2 {
    if axis == 0 { Vec2::new(along, across) } else { Vec2::new(across, along) }
}

#[derive(Clone)]
pub struct Surface {
    form: Form,
    pub intervals: [[f64; 2]; 2],
    /// Whether the surface meets itself at the two ends of each parameter.
    pub closed: [bool; 2],
    /// For each parameter and each of its ends, whether that side shrinks to a point.
    pub poles: [[bool; 2]; 2],
    /// A typical length for a unit step in each parameter.
    pub speeds: Vec2,
}

impl Surface {
    /// Sides within `tolerance` of each other, or of a point, count as closed or as poles.
    pub fn new(form: Form, intervals: [[f64; 2]; 2], tolerance: f64) -> Self {
        const LINES: usize = 8;
        let curves = [0, 1].each(|axis| -> Vec<Vec<Vec3>> {
            let at = |axis: usize, i: usize| lerp(intervals[axis], i as f64 / LINES as f64);
            let curve =
                |j| (0..=LINES).map(|i| form.evaluate(on_axis(axis, at(axis, i), at(1 - axis, j)))[0]).collect();
            (0..=LINES).map(curve).collect()
        });
        let longest = [0, 1].each(|axis| curves[axis].iter().map(|curve| polyline_length(curve)).fold(0.0, f64::max));
        // A face smaller than the tolerance is not therefore closed.
        let tiny = longest.each(|length| tolerance.min(1e-3 * length));
        let closed = [0, 1].each(|axis| curves[axis].iter().all(|curve| (curve[0] - curve[LINES]).norm() < tiny[axis]));
        let poles = [1, 0].each(|other| [0, LINES].each(|end| polyline_length(&curves[other][end]) < tiny[other]));
        let speeds = Vec2::from_fn(|axis, _| longest[axis] / (intervals[axis][1] - intervals[axis][0]));
        Self { form, intervals, closed, poles, speeds }
    }

    /// Where its Bézier patches begin and end in one parameter, if it is a spline.
    pub fn breaks(&self, axis: usize) -> Option<Vec<f64>> {
        if let Form::Spline(spline) = &self.form { Some(spline.breaks(axis, self.intervals[axis])) } else { None }
    }

    pub fn is_plane(&self) -> bool {
        matches!(self.form, Form::Plane(_))
    }

    pub fn width(&self, axis: usize) -> f64 {
        self.intervals[axis][1] - self.intervals[axis][0]
    }

    /// The step from `from` to `to`; the short way round, where the parameter is closed.
    pub fn step(&self, axis: usize, from: f64, to: f64) -> f64 {
        let periods = if self.closed[axis] { ((to - from) / self.width(axis)).round() } else { 0.0 };
        to - from - periods * self.width(axis)
    }

    pub fn is_open_at(&self, axis: usize, end: usize) -> bool {
        !self.closed[axis] && !self.poles[axis][end]
    }

    /// Whether it has no border of its own, like a sphere or a torus.
    pub fn is_whole(&self) -> bool {
        (0..4).all(|side| !self.is_open_at(side / 2, side % 2))
    }

    /// The same place with its closed parameters inside their intervals.
    pub fn wrapped(&self, uv: Vec2) -> Vec2 {
        Vec2::from_fn(|axis, _| {
            let [low, high] = self.intervals[axis];
            let outside = self.closed[axis] && !(low..=high).contains(&uv[axis]);
            if outside { low + (uv[axis] - low).rem_euclid(high - low) } else { uv[axis] }
        })
    }

    /// The nearest parameters at which the host can be asked.
    pub fn within(&self, uv: Vec2) -> Vec2 {
        let uv = self.wrapped(uv);
        Vec2::from_fn(|axis, _| uv[axis].clamp(self.intervals[axis][0], self.intervals[axis][1]))
    }

    pub fn evaluate(&self, uv: Vec2) -> [Vec3; 3] {
        self.form.evaluate(self.wrapped(uv))
    }

    pub fn point(&self, uv: Vec2) -> Vec3 {
        self.evaluate(uv)[0]
    }

    /// The point and the derivatives; at a pole, those of a point just beside it.
    fn regular(&self, uv: Vec2) -> [Vec3; 3] {
        let [point, mut du, mut dv] = self.evaluate(uv);
        for inward in [1e-4, 1e-2] {
            if du.cross(&dv).norm() > 1e-5 * self.speeds.x * self.speeds.y {
                break;
            }
            let centre = Vec2::from_fn(|axis, _| lerp(self.intervals[axis], 0.5));
            [_, du, dv] = self.evaluate(self.wrapped(uv).lerp(&centre, inward));
        }
        [point, du, dv]
    }

    pub fn normal(&self, uv: Vec2) -> Vec3 {
        let [_, du, dv] = self.regular(uv);
        unit(du.cross(&dv))
    }

    /// The parameters nearest to `point`, sought from `uv`, and the distance.
    pub fn project(&self, point: &Vec3, uv: Vec2) -> (Vec2, f64) {
        let (uv, at) = self.descend(point, uv);
        (uv, (at - point).norm())
    }

    fn descend(&self, point: &Vec3, mut uv: Vec2) -> (Vec2, Vec3) {
        let [mut at, mut du, mut dv] = self.evaluate(uv);
        let extent = self.speeds.x * self.width(0) + self.speeds.y * self.width(1);
        'steps: for _ in 0..20 {
            // The damping keeps the step finite at a pole.
            let (e, g) =
                (du.norm_squared() + 1e-12 * self.speeds.x.powi(2), dv.norm_squared() + 1e-12 * self.speeds.y.powi(2));
            let (f, miss) = (du.dot(&dv), point - at);
            let (a, b) = (miss.dot(&du), miss.dot(&dv));
            let mut step = Vec2::new(g * a - f * b, e * b - f * a) / (e * g - f * f).max(f64::MIN_POSITIVE);
            // A step so short beside the distance changes that by less than its rounding.
            if (du * step.x + dv * step.y).norm() <= (1e-12 * extent).max(1e-6 * miss.norm()) {
                break;
            }
            step /= (4.0 * step.x.abs() / self.width(0)).max(4.0 * step.y.abs() / self.width(1)).max(1.0);
            for _ in 0..5 {
                let next = self.reachable(uv + step);
                let ahead = self.evaluate(next);
                if (ahead[0] - point).norm_squared() < miss.norm_squared() {
                    (uv, [at, du, dv]) = (next, ahead);
                    continue 'steps;
                }
                step *= 0.4;
            }
            break;
        }
        (uv, at)
    }

    /// The nearest parameters within the intervals, sought from `uv`, and the point there.
    pub fn foot(&self, point: &Vec3, uv: Vec2) -> (Vec2, Vec3) {
        let (reached, at) = self.descend(point, uv);
        let inner = self.within(reached);
        (inner, if inner == reached { at } else { self.point(inner) })
    }

    /// Edges may lie a little beyond an open side, but nothing lies beyond a pole.
    fn reachable(&self, uv: Vec2) -> Vec2 {
        Vec2::from_fn(|axis, _| {
            let margin = |end: usize| if self.poles[axis][end] { 0.0 } else { 0.01 * self.width(axis) };
            let [low, high] = self.intervals[axis];
            if self.closed[axis] { uv[axis] } else { uv[axis].clamp(low - margin(0), high + margin(1)) }
        })
    }

    fn seeds(&self, axis: usize, interval: [f64; 2]) -> usize {
        match &self.form {
            Form::Plane(_) => 1,
            Form::Cone(..) | Form::Torus(..) => 7,
            Form::Spline(spline) => (2 * spline.pieces(axis, interval) + 5).min(1001),
        }
    }

    /// The parameters nearest to `point` on the whole surface, and the distance.
    pub fn search(&self, point: &Vec3) -> (Vec2, f64) {
        let [us, vs] = [0, 1].each(|axis| -> Vec<f64> {
            let count = (2 * self.seeds(axis, self.intervals[axis])).min(64);
            (0..count).map(|i| lerp(self.intervals[axis], (i as f64 + 0.5) / count as f64)).collect()
        });
        let starts = us.iter().flat_map(|&u| vs.iter().map(move |&v| Vec2::new(u, v)));
        let mut starts: Vec<(Vec2, f64)> = starts.map(|uv| (uv, (self.point(uv) - point).norm())).collect();
        starts.sort_by(|a, b| a.1.total_cmp(&b.1));
        let ends = starts.iter().take(8).map(|start| self.project(point, start.0));
        ends.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(starts[0])
    }

    /// The grid lines of one parameter over a region.
    pub fn divide(&self, axis: usize, region: [[f64; 2]; 2], fineness: &Fineness) -> Vec<f64> {
        let lines = self.seeds(1 - axis, region[1 - axis]).min(13);
        let round = self.closed[axis] && region[axis][1] - region[axis][0] > 0.9 * self.width(axis);
        let fewest = if round { 6 } else { 1 };
        let probe = |t: f64, line: usize| {
            let share = (line as f64 / (lines - 1).max(1) as f64).clamp(0.01, 0.99);
            let [point, du, dv] = self.regular(on_axis(axis, t, lerp(region[1 - axis], share)));
            Probe { point, tangent: [du, dv][axis], normal: du.cross(&dv) }
        };
        let probes = |t| (0..lines).map(|line| probe(t, line)).collect();
        divide(region[axis], self.seeds(axis, region[axis]), fewest, fineness, &probes)
    }
}
