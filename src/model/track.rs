//! The one kind of curve that the modeller computes with: cubic Bézier spans, end to end.

use crate::geometry::{ExactCurve, Frame, Nurbs};
use crate::math::{Bounds, Vec3, angle, lerp, segment_distance, unit};

/// Spans of this many radians keep within 2e-11 of a circle's radius.
const ARC_STEP: f64 = 0.1;

pub type Span = [Vec3; 4];

/// Its parameter counts the spans.
#[derive(Clone, Debug, Default)]
pub struct Track {
    pub spans: Vec<Span>,
}

/// The span between two points with these directions, which is as round as it can be.
pub fn span([from, to]: [Vec3; 2], [leaving, arriving]: [Vec3; 2]) -> Span {
    let handle = (to - from).norm() / (3.0 * (angle(&leaving, &arriving) / 4.0).cos().powi(2));
    [from, from + leaving * handle, to - arriving * handle, to]
}

fn blossom([a, b, c, d]: &Span, [r, s, t]: [f64; 3]) -> Vec3 {
    let mix = |a: &Vec3, b: &Vec3, share: f64| if share == 1.0 { *b } else { a + (b - a) * share };
    let [ab, bc, cd] = [mix(a, b, r), mix(b, c, r), mix(c, d, r)];
    mix(&mix(&ab, &bc, s), &mix(&bc, &cd, s), t)
}

/// The point and its derivative.
pub fn on_span(span: &Span, t: f64) -> [Vec3; 2] {
    let ([a, b, c, d], s) = (span, 1.0 - t);
    [blossom(span, [t; 3]), ((b - a) * (s * s) + (c - b) * (2.0 * s * t) + (d - c) * (t * t)) * 3.0]
}

pub fn part_of(span: &Span, [a, b]: [f64; 2]) -> Span {
    [[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(|shares| blossom(span, shares))
}

/// Where `is_before` stops holding, which it does at the interval's start and not at its end.
pub fn bisect(mut interval: [f64; 2], is_before: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..48 {
        let middle = lerp(interval, 0.5);
        interval[usize::from(!is_before(middle))] = middle;
    }
    lerp(interval, 0.5)
}

/// The share nearest to a point, on a span that turns little.
fn nearest_on_span(span: &Span, point: &Vec3) -> f64 {
    let [a, b, c, d] = span;
    let mut t = crate::math::nearest_on_segment(point, a, d);
    for _ in 0..12 {
        let [at, slope] = on_span(span, t);
        let bend = ((a - b * 2.0 + c) * (1.0 - t) + (b - c * 2.0 + d) * t) * 6.0;
        let speed = slope.norm_squared().max(f64::MIN_POSITIVE);
        let next = (t + (point - at).dot(&slope) / (speed - (point - at).dot(&bend)).max(0.2 * speed)).clamp(0.0, 1.0);
        if (std::mem::replace(&mut t, next) - next).abs() < 1e-13 {
            break;
        }
    }
    t
}

impl Track {
    pub fn line(from: Vec3, to: Vec3) -> Self {
        Self { spans: vec![span([from, to], [unit(to - from); 2])] }
    }

    /// About z, between two angles.
    pub fn arc(centre: Vec3, radius: f64, angles: [f64; 2]) -> Self {
        let (sweep, radial) = (angles[1] - angles[0], |angle: f64| Vec3::new(angle.cos(), angle.sin(), 0.0));
        let count = crate::math::steps(sweep.abs() / ARC_STEP);
        let piece = |index: usize| {
            let ends = [index, index + 1].map(|end| radial(lerp(angles, end as f64 / count as f64)));
            span(ends.map(|end| centre + end * radius), ends.map(|end| Vec3::z().cross(&end) * sweep.signum()))
        };
        Self { spans: (0..count).map(piece).collect() }
    }

    pub fn end(&self) -> f64 {
        self.spans.len() as f64
    }

    pub fn ends(&self) -> [Vec3; 2] {
        [self.spans[0][0], self.spans[self.spans.len() - 1][3]]
    }

    /// The point and the direction.
    pub fn at(&self, t: f64) -> [Vec3; 2] {
        let index = (t as usize).min(self.spans.len() - 1);
        let [point, slope] = on_span(&self.spans[index], t - index as f64);
        [point, unit(slope)]
    }

    /// The length of its chords.
    pub fn length(&self) -> f64 {
        self.spans.iter().map(|span| (span[3] - span[0]).norm()).sum()
    }

    /// The parameter after about that length.
    pub fn after(&self, mut length: f64) -> f64 {
        for (index, chord) in self.spans.iter().map(|span| (span[3] - span[0]).norm()).enumerate() {
            if length < chord {
                return index as f64 + length / chord;
            }
            length -= chord;
        }
        self.end()
    }

    /// The ends of the spans.
    pub fn nodes(&self) -> impl Iterator<Item = Vec3> + Clone {
        self.spans.iter().map(|span| span[0]).chain([self.ends()[1]])
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.spans.iter().flatten().copied())
    }

    /// Only an affine map keeps the curve.
    pub fn mapped(&self, map: impl Fn(&Vec3) -> Vec3) -> Self {
        Self { spans: self.spans.iter().map(|span| span.each_ref().map(&map)).collect() }
    }

    pub fn reversed(&self) -> Self {
        Self { spans: self.spans.iter().rev().map(|&[a, b, c, d]| [d, c, b, a]).collect() }
    }

    /// The parameter nearest to a point, and the distance.
    pub fn nearest(&self, point: &Vec3) -> (f64, f64) {
        let nodes = self.nodes().enumerate().map(|(index, node)| (index as f64, (node - point).norm_squared()));
        let mut best = nodes.min_by(|a, b| a.1.total_cmp(&b.1)).expect("it has ends");
        let reach = best.1;
        for (index, span) in self.spans.iter().enumerate() {
            if Bounds::of(*span).squared_distance(point) <= reach {
                let t = nearest_on_span(span, point);
                let squared = (on_span(span, t)[0] - point).norm_squared();
                best = if squared <= best.1 { (index as f64 + t, squared) } else { best };
            }
        }
        (best.0, best.1.sqrt())
    }

    pub fn between(&self, [low, high]: [f64; 2]) -> Self {
        let piece = |index: usize| {
            let shares = [low, high].map(|t| (t - index as f64).clamp(0.0, 1.0));
            // A shorter span would have no direction left.
            (shares[1] - shares[0] > 1e-7f64.min(0.4 * (high - low))).then(|| part_of(&self.spans[index], shares))
        };
        Self { spans: (low as usize..self.spans.len().min(high as usize + 1)).filter_map(piece).collect() }
    }

    /// The knots and the control points of the same curve as a cubic B-spline whose speed has no jumps.
    pub fn spline(&self) -> (Vec<f64>, Vec<Vec3>) {
        let (mut knots, mut width, mut t) = (vec![0.0; 4], 0.0, 0.0);
        let mut arrival = None;
        for [a, b, c, d] in &self.spans {
            let chord = (d - a).norm();
            let matched = arrival.map_or(chord, |handle: f64| width * (b - a).norm() / handle);
            width = if (0.1 * chord..10.0 * chord).contains(&matched) { matched } else { chord };
            (t, arrival) = (t + width, Some((d - c).norm()));
            knots.extend([t; 3]);
        }
        knots.push(t);
        (knots, self.spans.iter().flat_map(|&[a, b, c, _]| [a, b, c]).chain([self.ends()[1]]).collect())
    }

    fn as_circle(&self, tolerance: f64) -> Option<(ExactCurve, [f64; 2])> {
        let length = self.length();
        let [a, b, c] = [0.0, 0.33, 0.67].map(|share| self.at(self.after(share * length))[0]);
        let (centre, normal) = circle_through([a, b, c])?;
        let radius = (a - centre).norm();
        let mut samples = self.spans.iter().flat_map(|span| [on_span(span, 0.5)[0] - centre, span[3] - centre]);
        let is_round = samples.all(|arm| (arm.norm() - radius).abs().max(arm.dot(&normal).abs()) <= tolerance);
        let sweep = self.spans.iter().map(|span| angle(&(span[0] - centre), &(span[3] - centre))).sum();
        let x = unit(a - centre);
        let frame = Frame { origin: centre.into(), axes: [x, normal.cross(&x), normal].map(Into::into) };
        (is_round && radius < 1e3 * length).then_some((ExactCurve::Ellipse(frame, radius, radius), [0.0, sweep]))
    }

    /// As a line or a circle if it keeps within `tolerance` of one, with its interval.
    pub fn exact(&self, tolerance: f64) -> (ExactCurve, [f64; 2]) {
        let [from, to] = self.ends();
        if self.spans.iter().flatten().all(|point| segment_distance(point, &from, &to) <= tolerance) {
            let frame = Frame { origin: from.into(), axes: [(to - from).into(), [0.0; 3], [0.0; 3]] };
            return (ExactCurve::Line(frame), [0.0, 1.0]);
        }
        self.as_circle(tolerance).unwrap_or_else(|| {
            let (knots, points) = self.spline();
            let (interval, points) = ([0.0, knots[knots.len() - 1]], points.iter().map(|p| p.push(1.0).into()));
            (ExactCurve::Nurbs(Nurbs { degrees: [3], knots: [knots], points: points.collect() }), interval)
        })
    }
}

/// The centre, and the normal about which the points run anticlockwise. `None` if they are in line.
pub fn circle_through([a, b, c]: [Vec3; 3]) -> Option<(Vec3, Vec3)> {
    let (u, v) = (b - a, c - a);
    let normal = u.cross(&v);
    let arm = (v * u.norm_squared() - u * v.norm_squared()).cross(&normal) / (2.0 * normal.norm_squared());
    (normal.norm() > 1e-7 * u.norm() * v.norm()).then(|| (a + arm, unit(normal)))
}
