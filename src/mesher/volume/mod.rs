//! Fills a closed surface of triangles with tetrahedra, and leaves it as it is. `docs/solids.md` describes how.

mod quality;
mod tets;

mod ball;
mod shells;

mod delaunay;
mod seeds;

mod front;
mod kernel;
mod refine;

mod advance;

pub use ball::Ball;
pub use delaunay::walls;
pub use quality::{cost, penalty};
pub use seeds::Sizing;
pub use shells::{Flaw, chambers, crossings, flaw};
pub use tets::{EDGES, Face, List, Tet, Tets, Wheel, face, key, over, reversed, sides};

use crate::error::Result;
use crate::math::{Each, NONE, Vec3};
use crate::workers::Stop;

/// The mean length of the edges at each point.
pub fn boundary_points(points: &[Vec3], faces: &[Face]) -> Tets {
    let (mut sums, mut tets) = (vec![(0.0, 0.0); points.len()], Tets::default());
    for ends in faces.iter().flat_map(|&face| sides(face)).map(|side| side.each(|end| end as usize)) {
        let length = (points[ends[0]] - points[ends[1]]).norm();
        ends.into_iter().for_each(|end| sums[end] = (sums[end].0 + length, sums[end].1 + 1.0));
    }
    points.iter().zip(sums).for_each(|(&point, (sum, count))| _ = tets.add_point(point, sum / f64::max(count, 1.0)));
    tets
}

/// Fills one chamber, whose faces look into it, with at most `most` tets, and returns their numbers. The inner error is
/// a place that cannot be filled.
pub fn fill(
    all: &mut Tets,
    faces: &[Face],
    sizing: &Sizing,
    most: usize,
    stop: &Stop,
) -> Result<Result<std::ops::Range<u32>, Vec3>> {
    let mut nodes: Vec<u32> = faces.as_flattened().into();
    nodes.sort_unstable();
    nodes.dedup();
    let own = |node: u32| nodes.binary_search(&node).map_or(NONE, |place| place as u32);
    let (faces, mut tets): (Vec<Face>, _) = (faces.iter().map(|face| face.each(own)).collect(), Tets::default());
    nodes.iter().for_each(|&node| _ = tets.add_point(all.point(node), all.sizes[node as usize]));

    seeds::sow(&mut tets, &faces, sizing, stop)?;
    delaunay::triangulate(&mut tets, stop)?;
    delaunay::carve(&mut tets, &faces, nodes.len() as u32, stop)?;
    if let Some(place) = advance::close(&mut front::Front::new(&mut tets, &faces), stop)? {
        return Ok(Err(place));
    }
    refine::refine(&mut tets, sizing, most, stop)?;
    Ok(Ok(all.absorb(tets, &nodes)))
}
