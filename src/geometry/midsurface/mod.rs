//! Makes a shell of a sheet-metal solid: one of its skins, moved inward by half the thickness.

mod skins;

use nalgebra::Matrix3;

use super::measure::{Summary, summarise};
use super::part::{Part, Soup};
use crate::error::{Error, Result, ensure, error};
use crate::math::{Bounds, Tree, Vec3, centroid, nearest_on_segment, show, unit};
use crate::workers::{Monitor, report};

/// A sheet is at least this many times as wide as it is thick, taken as a square.
const SLENDERNESS: f64 = 3.0;
/// Area times thickness is within this share of the solid's volume.
const VOLUME_TOLERANCE: f64 = 0.04;
/// No point of the solid is further from the mid-surface than this many thicknesses, as at a sharp corner.
const FURTHEST: f64 = 1.1;
/// Normals within this cosine of each other count as one at a node.
const SAME_WAY: f64 = 0.995;
/// Beside a sharp bend, nodes give way to it over this many times the length by which it cuts their face short.
const EASING: f64 = 3.0;
/// Neighbouring nodes may pass each other by this many thicknesses on their way to the mid-surface.
const OVERSHOOT: f64 = 0.05;

fn no_sheet(reason: impl std::fmt::Display) -> Error {
    error!(Geometry, "the part is no sheet of constant thickness: {reason}; mesh it without midsurface")
}

/// The step that takes a node the length 1 behind each of the faces with these normals.
fn mitre(normals: &[Vec3]) -> Vec3 {
    let (spread, mean): (Matrix3<f64>, Vec3) =
        (normals.iter().map(|normal| normal * normal.transpose()).sum(), normals.iter().sum());
    let step = (spread + Matrix3::identity() * 1e-7).try_inverse().map_or(mean, |inverse| inverse * mean);
    -step.cap_magnitude(2.0 * FURTHEST)
}

/// For each node, the way to the mid-surface.
fn shifts(soup: &Soup, thickness: f64) -> Vec<Vec3> {
    let mut normals = vec![smallvec::SmallVec::<[Vec3; 2]>::new(); soup.points.len()];
    for (&node, normal) in soup.triangles.iter().flat_map(|triangle| triangle.nodes.iter().zip(&triangle.normals)) {
        if normals[node as usize].iter().all(|known| known.dot(normal) < SAME_WAY) {
            normals[node as usize].push(*normal);
        }
    }
    let mut shifts: Vec<Vec3> = normals.iter().map(|normals| mitre(normals) * (0.5 * thickness)).collect();

    let is_sharp = |node: u32| normals[node as usize].len() > 1;
    let sides = soup
        .triangles
        .iter()
        .flat_map(|triangle| (0..3).map(|i| ([i, (i + 1) % 3].map(|i| triangle.nodes[i]), triangle.face)));
    let bends: Vec<([u32; 2], u32)> = sides.filter(|side| side.0.into_iter().all(is_sharp)).collect();
    let ends = |bend: usize| bends[bend].0.map(|node| soup.points[node as usize]);
    let (tree, mitred) = (Tree::new((0..bends.len()).map(|bend| Bounds::of(ends(bend)))), shifts.clone());
    for (node, face) in soup
        .triangles
        .iter()
        .flat_map(|triangle| triangle.nodes.map(|node| (node, triangle.face)))
        .filter(|entry| !is_sharp(entry.0))
    {
        let (point, normal) = (soup.points[node as usize], normals[node as usize][0]);
        let share = |bend: usize| nearest_on_segment(&point, &ends(bend)[0], &ends(bend)[1]);
        let squared = |bend: usize| match bends[bend].1 == face {
            true => (ends(bend)[0].lerp(&ends(bend)[1], share(bend)) - point).norm_squared(),
            false => f64::INFINITY,
        };
        if let Some((bend, squared)) = tree.nearest(&point, (EASING * thickness).powi(2), squared) {
            let [from, to] = bends[bend].0.map(|end| mitred[end as usize]);
            let shift = from.lerp(&to, share(bend));
            let sideways = shift - normal * normal.dot(&shift);
            shifts[node as usize] =
                mitred[node as usize] + unit(sideways) * (sideways.norm() - squared.sqrt() / EASING).max(0.0);
        }
    }
    shifts
}

/// Refuses a bend whose radius is less than the shift, which turns the sides across it round. A sliver may turn over
/// on any bend, so the triangles' normals cannot tell.
fn check_bends(middle: &Part, thickness: f64) -> Result<()> {
    for triangle in &middle.triangles {
        for [a, b] in [[0, 1], [1, 2], [2, 0]].map(|side| side.map(|corner| triangle.nodes[corner] as usize)) {
            let after = middle.points[b] - middle.points[a];
            let before = after - (middle.shifts[b] - middle.shifts[a]);
            if after.dot(&unit(before)) < -OVERSHOOT * thickness {
                let (face, place) = (middle.face_id(triangle.face), show(&middle.points[a]));
                return Err(no_sheet(format_args!(
                    "face {face} bends too tightly for a thickness of {thickness:.4} near {place}"
                )));
            }
        }
    }
    Ok(())
}

/// Refuses a mid-surface that leaves some of the solid unaccounted for.
fn check(middle: &Part, others: &[(Vec3, i64)], thickness: f64, volume: f64) -> Result<Summary> {
    let mut hint = 0;
    for (point, face) in others {
        let (spot, distance) = middle.nearest(point, hint);
        hint = spot.triangle;
        if distance > FURTHEST * thickness {
            return Err(no_sheet(format_args!(
                "it is mostly {thickness:.4} thick, but not at face {face} near {}",
                show(point)
            )));
        }
    }
    let summary = summarise(middle);
    let share = summary.area * thickness / volume;
    if (share - 1.0).abs() > VOLUME_TOLERANCE {
        return Err(no_sheet(format_args!(
            "it is mostly {thickness:.4} thick, which accounts for {:.0} % of its volume",
            100.0 * share
        )));
    }
    Ok(summary)
}

/// The mid-surface, its summary, and the thickness.
pub fn of(solid: &Part, whole: &Summary, monitor: &mut dyn Monitor) -> Result<(Part, Summary, f64)> {
    let mut reach = |step| report(monitor, "finding the mid-surface", step, 5);
    ensure!(
        whole.volume > 0.0,
        Geometry,
        "the part is a shell already, as it encloses no volume; mesh it without midsurface"
    );
    let guess = 2.0 * whole.volume / whole.area;
    reach(0)?;
    let soundings = skins::soundings(solid, 3.0 * guess);
    let thickness =
        skins::thickness(&soundings).ok_or_else(|| no_sheet("it has no two faces that lie back to back"))?;
    if whole.volume < SLENDERNESS.powi(2) * thickness.powi(3) {
        return Err(no_sheet("it is about as thick as it is wide"));
    }
    reach(1)?;
    let is_chosen = skins::one_skin(solid, &soundings, thickness);
    let others = (0..solid.triangles.len()).filter(|&triangle| !is_chosen[solid.triangles[triangle].face as usize]);
    let others: Vec<(Vec3, i64)> = others
        .map(|triangle| (centroid(&solid.corners(triangle)), solid.face_id(solid.triangles[triangle].face)))
        .collect();

    let (points, mut triangles, edges) = (solid.points.clone(), solid.triangles.clone(), solid.edges.clone());
    triangles.retain(|triangle| is_chosen[triangle.face as usize]);
    if triangles.is_empty() {
        return Err(no_sheet("its faces do not fall into two sides"));
    }
    let mut soup = Soup { points, triangles, edges };
    reach(2)?;
    let shifts = shifts(&soup, thickness);
    soup.points.iter_mut().zip(&shifts).for_each(|(point, shift)| *point += shift);
    reach(3)?;
    let mut middle = Part::new(soup, solid.brep.clone())?;
    middle.shifts = shifts;
    reach(4)?;
    check_bends(&middle, thickness)?;
    let summary = check(&middle, &others, thickness, whole.volume)?;
    Ok((middle, Summary { bodies: whole.bodies, ..summary }, thickness))
}
