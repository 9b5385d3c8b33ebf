//! Smooths an outline in the plan by rolling a disc round it.

use std::f64::consts::TAU;

use super::{STAGE, ring};
use crate::error::Result;
use crate::math::{Vec2, Vec3, steps};
use crate::workers::{Monitor, report};

/// A smoothed outline has at least the first number of points, and the second unless the size needs more.
const POINTS: [f64; 2] = [64.0, 2000.0];

/// The anticlockwise angle from one direction to another, with rounding errors below 0.
fn sweep(from: &Vec2, to: &Vec2) -> f64 {
    (from.perp(to).atan2(from.dot(to)) + 1e-9).rem_euclid(TAU) - 1e-9
}

/// The line that keeps `margin` or more from a ring, and bends inward by no less than `radius`. It runs anticlockwise
/// at z = 0, in equal steps of at most `longest`.
pub fn closed(points: &[Vec3], margin: f64, radius: f64, longest: f64, monitor: &mut dyn Monitor) -> Result<Vec<Vec3>> {
    let plan: Vec<Vec3> = points.iter().map(|point| point.xy().push(0.0)).collect();
    let length: f64 = ring::lengths(&plan).iter().sum();
    let step = (0.5 * margin).max(length / POINTS[1]).min(length / POINTS[0]).min(longest);
    let mut pegs: Vec<Vec2> = Vec::new();
    for (i, side) in ring::lengths(&plan).into_iter().enumerate() {
        let pieces = steps(side / step);
        pegs.extend((0..pieces).map(|k| plan[i].lerp(&plan[(i + 1) % plan.len()], k as f64 / pieces as f64).xy()));
    }
    let reach = radius + margin;
    let first = (0..pegs.len()).max_by(|&a, &b| pegs[a].x.total_cmp(&pegs[b].x)).unwrap_or(0);
    // The disc turns about one peg until it meets the next. `out` points from the peg to its centre.
    let (mut peg, mut out, mut line) = (first, Vec2::x(), Vec::new());
    let mut arc = |centre: Vec2, from: Vec2, turn: f64| {
        let pieces = steps((2.0 * from.norm() * turn.abs() / step).max(turn.abs() / 0.1));
        let turned = |k: usize| nalgebra::Rotation2::new(turn * k as f64 / pieces as f64) * from;
        line.extend((0..pieces).map(|k| (centre + turned(k)).push(0.0)));
    };
    for count in 0..2 * pegs.len() {
        if count % 64 == 0 {
            report(monitor, STAGE, peg, pegs.len())?;
        }
        let meeting = |other: usize| {
            let way = pegs[other] - pegs[peg];
            let squared = reach * reach / way.norm_squared() - 0.25;
            let next = (squared > 0.0 && squared.is_finite())
                .then(|| (way * 0.5 + Vec2::new(way.y, -way.x) * squared.sqrt()) / reach)?;
            Some((sweep(&out, &next), other, next))
        };
        let Some((turn, other, next)) = (0..pegs.len()).filter_map(meeting).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        if count > 0 && peg == first && sweep(&out, &Vec2::x()) <= turn + 1e-9 {
            arc(pegs[peg], out * margin, sweep(&out, &Vec2::x()));
            break;
        }
        let centre = pegs[peg] + next * reach;
        arc(pegs[peg], out * margin, turn);
        (peg, out) = (other, (centre - pegs[other]) / reach);
        arc(centre, -next * radius, -sweep(&out, &next));
    }
    let count = steps(ring::lengths(&line).iter().sum::<f64>() / step);
    let line = ring::resampled(&line, count);
    Ok(ring::blurred(&line, &vec![step; count], &vec![step.min(margin); count]))
}
