//! The pieces of a profile. Their points have z = 0, and the material lies to their left.

use std::f64::consts::{PI, TAU};

use super::track::{Span, Track, on_span, part_of};
use crate::math::{Vec3, angle, lerp, unit};

#[derive(Clone, Debug)]
pub enum Segment {
    Line([Vec3; 2]),
    Arc { centre: Vec3, radius: f64, angles: [f64; 2] },
    Spline(Track),
}

/// The angle that equals `angle` and is nearest to the middle of an interval.
pub fn angle_near(angle: f64, interval: [f64; 2]) -> f64 {
    let middle = lerp(interval, 0.5);
    middle + (angle - middle + PI).rem_euclid(TAU) - PI
}

/// Halves a span until each piece turns little.
fn push_gentle(span: Span, depth: usize, spans: &mut Vec<Span>) {
    let [a, b, c] = [0.0, 0.5, 1.0].map(|t| on_span(&span, t)[1]);
    if depth < 10 && angle(&a, &b) + angle(&b, &c) > 0.25 {
        [[0.0, 0.5], [0.5, 1.0]].into_iter().for_each(|half| push_gentle(part_of(&span, half), depth + 1, spans));
    } else {
        spans.push(span);
    }
}

/// The cubic spline through points, by chord length. It is periodic if it ends where it began, and else natural.
pub fn spline_through(points: &[Vec3]) -> Track {
    let count = points.len() - 1;
    let is_closed = points[0] == points[count];
    let chords: Vec<Vec3> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let knots = if is_closed { count } else { count + 1 };
    let mut slopes = vec![Vec3::zeros(); knots];
    // The diagonal is twice the rest of each row, so each sweep at least halves the error.
    for knot in (0..60).flat_map(|_| 0..knots) {
        let before = (is_closed || knot > 0).then(|| ((knot + count - 1) % count, (knot + knots - 1) % knots));
        let after = (knot < count).then(|| (knot, (knot + 1) % knots));
        let (mut sum, mut weight) = (Vec3::zeros(), 0.0);
        for (chord, other) in before.into_iter().chain(after) {
            sum += (unit(chords[chord]) * 3.0 - slopes[other]) / chords[chord].norm();
            weight += 2.0 / chords[chord].norm();
        }
        slopes[knot] = sum / weight;
    }
    let mut spans = Vec::new();
    for (index, chord) in chords.iter().enumerate() {
        let ([from, to], third) = ([points[index], points[index + 1]], chord.norm() / 3.0);
        push_gentle([from, from + slopes[index] * third, to - slopes[(index + 1) % knots] * third, to], 0, &mut spans);
    }
    Track { spans }
}

impl Segment {
    pub fn reversed(&self) -> Self {
        match self {
            Self::Line([a, b]) => Self::Line([*b, *a]),
            &Self::Arc { centre, radius, angles: [a, b] } => Self::Arc { centre, radius, angles: [b, a] },
            Self::Spline(track) => Self::Spline(track.reversed()),
        }
    }

    pub fn track(&self) -> Track {
        match self {
            Self::Line([a, b]) => Track::line(*a, *b),
            Self::Arc { centre, radius, angles } => Track::arc(*centre, *radius, *angles),
            Self::Spline(track) => track.clone(),
        }
    }

    /// At a share of its parameter. Lines and arcs go on beyond their ends.
    pub fn point(&self, share: f64) -> Vec3 {
        match self {
            Self::Line([a, b]) => a.lerp(b, share),
            Self::Arc { centre, radius, angles } => {
                let (sin, cos) = lerp(*angles, share).sin_cos();
                centre + Vec3::new(cos, sin, 0.0) * *radius
            }
            Self::Spline(track) => track.at(share * track.end())[0],
        }
    }

    /// The share nearest to a point, how far the point is to the right, and the direction to the right. A line goes
    /// on beyond its ends, an arc as its circle, and a spline along its tangents.
    pub fn gauge(&self, point: &Vec3) -> (f64, f64, Vec3) {
        let beside = |share: f64, [at, along]: [Vec3; 2]| {
            let right = along.cross(&Vec3::z());
            (share, (point - at).dot(&right), right)
        };
        match self {
            Self::Line([a, b]) => beside((point - a).dot(&(b - a)) / (b - a).norm_squared(), [*a, unit(b - a)]),
            Self::Arc { centre, radius, angles } => {
                let (arm, sweep) = (point - centre, angles[1] - angles[0]);
                let share = (angle_near(arm.y.atan2(arm.x), *angles) - angles[0]) / sweep;
                let outward = arm.try_normalize(0.0).unwrap_or(Vec3::x());
                (share, (arm.norm() - radius) * sweep.signum(), outward * sweep.signum())
            }
            Self::Spline(track) => {
                let t = track.nearest(point).0;
                beside(t / track.end(), track.at(t))
            }
        }
    }
}
