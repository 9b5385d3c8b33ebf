//! Groups the loops on one surface into faces. A ray in the parameter plane that leaves a loop to its left stays within
//! one face until it meets a loop again.

use super::{Boundary, Face};
use crate::geometry::Surface;
use crate::math::{Sets, Vec2, Vec3};

/// How many rays leave each loop, beside those where it reaches furthest.
const RAYS: usize = 8;

/// A loop in the parameter plane, with the face to the left of each side.
struct Outline {
    /// The start of each side and its step.
    sides: Vec<[Vec2; 2]>,
    /// The sum of the steps, which is not zero if it goes round the surface.
    winding: Vec2,
    /// Twice the area to its left.
    area: f64,
    bounds: [Vec2; 2],
    /// For the two ends of v, whether it passes through a pole there.
    poles: [bool; 2],
}

fn outline(surface: &Surface, points: &[Vec3], margin: f64) -> Outline {
    let poles = [0, 1].map(|end| surface.point(Vec2::new(surface.intervals[0][0], surface.intervals[1][end])));
    let is_pole = |point: &Vec3, end: usize| surface.poles[1][end] && (point - poles[end]).norm() <= 10.0 * margin;
    let mut uvs: Vec<Vec2> = Vec::new();
    for point in points.iter().filter(|point| !is_pole(point, 0) && !is_pole(point, 1)) {
        let followed = uvs.last().map(|&last| surface.project(point, last)).filter(|found| found.1 <= margin);
        uvs.push(followed.unwrap_or_else(|| surface.search(point)).0);
    }
    let (mut sides, first) = (Vec::new(), uvs.first().copied().unwrap_or_default());
    let (mut at, mut area, mut bounds) = (first, 0.0, [first; 2]);
    for to in uvs.iter().skip(1).chain(uvs.first()) {
        let step = Vec2::from_fn(|axis, _| surface.step(axis, at[axis], to[axis]));
        sides.push([at, step]);
        area += (at - first).perp(&step);
        at += step;
        bounds = [bounds[0].inf(&at), bounds[1].sup(&at)];
    }
    let poles = [0, 1].map(|end| points.iter().any(|point| is_pole(point, end)));
    Outline { sides, winding: at - first, area, bounds, poles }
}

/// The loop that a ray along an axis meets first, and whether it meets its left side.
fn first_met(surface: &Surface, outlines: &[Outline], from: Vec2, axis: usize, sense: f64) -> Option<(usize, bool)> {
    let across = 1 - axis;
    let mut best = None::<(f64, usize, bool)>;
    let may_meet = |own: &Outline| {
        let half = 0.5 * (own.bounds[1][across] - own.bounds[0][across]);
        surface.step(across, from[across], own.bounds[0][across] + half).abs() <= half
    };
    for (index, outline) in outlines.iter().enumerate().filter(|entry| may_meet(entry.1)) {
        for [start, step] in &outline.sides {
            let offset = surface.step(across, from[across], start[across]);
            if (offset < 0.0) != (offset + step[across] < 0.0) {
                let ahead = (start[axis] - step[axis] * offset / step[across] - from[axis]) * sense
                    - 1e-10 * surface.width(axis);
                let ahead = if surface.closed[axis] { ahead.rem_euclid(surface.width(axis)) } else { ahead };
                if ahead >= 0.0 && best.is_none_or(|best| ahead < best.0) {
                    best = Some((ahead, index, step.perp(&Vec2::ith(axis, sense)) < 0.0));
                }
            }
        }
    }
    best.map(|(_, index, is_left)| (index, is_left))
}

/// `is_reversed` tells whether the faces look against the surface's normal. Without loops, the face is all of it.
pub fn faces(boundary: &Boundary, surface: &Surface, is_reversed: bool, loops: Vec<Vec<usize>>) -> Vec<Face> {
    let is_torus = surface.closed == [true; 2];
    let face = |loops, has_handle| Face { carrier: boundary.carriers.len(), is_reversed, loops, has_handle };
    if loops.len() <= usize::from(!is_torus) {
        return vec![face(loops, is_torus)];
    }
    let flatten = |path: &Vec<usize>| {
        let spans = path.iter().flat_map(|&passage| boundary.track(passage).spans);
        let mut points: Vec<Vec3> =
            spans.flat_map(|span| [0.0, 0.5].map(|t| crate::model::track::on_span(&span, t)[0])).collect();
        if is_reversed {
            points.reverse();
        }
        outline(surface, &points, 10.0 * boundary.tolerance)
    };
    let outlines: Vec<Outline> = loops.iter().map(flatten).collect();
    // Two more members stand for the poles.
    let (count, mut same) = (outlines.len(), Sets::new(outlines.len() + 2));
    for (index, Outline { sides, .. }) in outlines.iter().enumerate() {
        let furthest = [Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y()].into_iter().filter_map(|way| {
            (0..sides.len()).max_by(|&a, &b| sides[a][0].dot(&way).total_cmp(&sides[b][0].dot(&way)))
        });
        let chosen = furthest.flat_map(|side| [side, (side + sides.len() - 1) % sides.len()]);
        for [start, step] in chosen.chain((0..sides.len()).step_by(sides.len() / RAYS + 1)).map(|side| sides[side]) {
            let (left, length) = (Vec2::new(-step.y, step.x), step.component_mul(&surface.speeds).norm());
            for axis in (0..2).filter(|&axis| step[1 - axis].abs() * surface.speeds[1 - axis] > 1e-4 * length) {
                let end = usize::from(left[axis] > 0.0);
                match first_met(surface, &outlines, start + step * 0.47, axis, left[axis].signum()) {
                    Some((other, true)) => _ = same.join(index, other),
                    None if axis == 1 && surface.poles[1][end] && outlines.iter().all(|own| !own.poles[end]) => {
                        same.join(index, count + end);
                    }
                    _ => {}
                }
            }
        }
    }
    // On a torus, holes that no loop surrounds lie in the one face that goes round it both ways.
    let limits =
        |own: &Outline| own.area > 0.0 || (0..2).any(|axis| own.winding[axis].abs() > 0.5 * surface.width(axis));
    let limited: Vec<usize> = (0..count).filter(|&own| limits(&outlines[own])).map(|own| same.find(own)).collect();
    let free: Vec<usize> = (0..count).filter(|&own| is_torus && !limited.contains(&same.find(own))).collect();
    free.iter().for_each(|&own| _ = same.join(free[0], own));
    let mut faces: Vec<Face> = (0..count).map(|own| face(Vec::new(), free.contains(&own))).collect();
    // The outer loop comes first.
    let mut order: Vec<(usize, Vec<usize>)> = loops.into_iter().enumerate().collect();
    order.sort_by_key(|entry| !limits(&outlines[entry.0]));
    order.into_iter().for_each(|(own, path)| faces[same.find(own)].loops.push(path));
    faces.retain(|face| !face.loops.is_empty());
    faces
}
