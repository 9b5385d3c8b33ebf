//! Bends a patch so that its curvature varies as little as it can, with the slope and the curvature of the collar.

use super::STAGE;
use super::collar::{Collar, weights};
use super::patch::Patch;
use super::span::Taken;
use crate::error::Result;
use crate::math::squares::{self, Row};
use crate::math::{Vec3, unit};
use crate::mesh::Sides;
use crate::workers::{Monitor, report};

/// The equations hold for the shape that they start from, so they are solved again, at most so often.
const MOST_ROUNDS: usize = 8;
/// The patch is refined again after the first rounds, which stretch it.
const REFINED_ROUNDS: usize = 2;
/// It is at rest when no point rises by more than this share of the width.
const AT_REST: f64 = 2e-4;
/// A node of the rim stands for at most this many times its area in the patch, so that large facets hide no kink.
const WIDEST_FAN: f64 = 8.0;

/// The mean curvature vector at each point, as a function of the steps of the inner points.
fn laplacians(patch: &Patch, collar: &Collar) -> Vec<Row> {
    let (mut rows, mut areas) = (vec![Row::default(); patch.points.len()], vec![0.0; patch.points.len()]);
    for &triangle in &patch.triangles {
        let (halves, shares) = weights(&patch.corners(triangle));
        for at in 0..3 {
            let [a, b] = [1, 2].map(|step| triangle[(at + step) % 3] as usize);
            areas[triangle[at] as usize] += shares[at];
            for (from, to) in [(a, b), (b, a)] {
                rows[from].constant += (patch.points[to] - patch.points[from]) * halves[at];
                for (node, factor) in [(to, halves[at]), (from, -halves[at])] {
                    node.checked_sub(patch.rim).into_iter().for_each(|inner| rows[from].add(inner, factor));
                }
            }
        }
    }
    for (node, fan) in collar.fans.iter().enumerate() {
        rows[node].constant += fan.pull;
        areas[node] = (areas[node] + fan.area).min(WIDEST_FAN * areas[node]);
    }
    rows.into_iter().zip(areas).map(|(row, area)| row.times(1.0 / area)).collect()
}

fn steps(patch: &Patch, collar: &Collar, monitor: &mut dyn Monitor) -> Result<Option<Vec<Vec3>>> {
    let (laplacians, mut normals) = (laplacians(patch, collar), patch.normals());
    normals.iter_mut().zip(&collar.fans).for_each(|(normal, fan)| *normal = unit(*normal + fan.normal));
    let known = || collar.curvatures.iter().flatten();
    let usual = known().sum::<f64>() / known().count().max(1) as f64;
    let sides = Sides::new(patch.triangles.iter().map(|triangle| &triangle[..]));
    let mut rows = Vec::new();
    for group in sides.edges() {
        let half = |element: u32, corner: u32| {
            weights(&patch.corners(patch.triangles[element as usize])).0[(corner as usize + 2) % 3]
        };
        let weight: f64 = group.iter().map(|side| half(side.element, side.corner)).sum();
        let [from, to] = [group[0].from, group[0].to].map(|node| node as usize);
        let mut row = laplacians[from].clone().plus(&laplacians[to], -1.0);
        // That the curvature vector turns with the normal is no change of curvature.
        row.constant -= (normals[from] - normals[to]) * usual;
        rows.push(row.times(weight.clamp(0.05, 20.0).sqrt()));
    }
    for node in 0..patch.rim {
        let mut row = laplacians[node].clone();
        let length = (patch.points[(node + 1) % patch.rim] - patch.points[node]).norm();
        row.constant -= normals[node] * collar.curvatures[node].unwrap_or(0.0);
        rows.push(row.times(if collar.curvatures[node].is_some() { 1.0 } else { (length / collar.width).sqrt() }));
    }
    squares::solve(patch.points.len() - patch.rim, &rows, &mut |done, total| report(monitor, STAGE, done, total))
}

/// `None` if the patch would fold or swell beyond reason.
pub fn fair(mut patch: Patch, collar: &Collar, is_taken: Taken, monitor: &mut dyn Monitor) -> Result<Option<Patch>> {
    for round in 0..MOST_ROUNDS {
        let Some(steps) = steps(&patch, collar, monitor)? else { return Ok(None) };
        let normals = patch.normals();
        let rises = || steps.iter().zip(&normals[patch.rim..]).map(|(step, normal)| normal * step.dot(normal));
        let highest = rises().map(|rise| rise.norm()).fold(0.0, f64::max);
        if highest > 2.0 * collar.width {
            return Ok(None);
        }
        // Steps along the patch would only spoil its triangles.
        let rises: Vec<Vec3> = rises().collect();
        patch.points[patch.rim..].iter_mut().zip(rises).for_each(|(point, rise)| *point += rise);
        if highest < AT_REST * collar.width {
            break;
        } else if round < REFINED_ROUNDS {
            patch.refine(is_taken, monitor)?;
        }
    }
    Ok((!patch.is_folded()).then_some(patch))
}
