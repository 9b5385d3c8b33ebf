//! The sizes that thin walls ask of the triangles round solid elements.

use super::curvature::Bend;
use super::ground::Ground;
use super::settings::Settings;
use crate::error::Result;
use crate::geometry::Part;
use crate::math::{Bounds, Each, Vec3, area_vector, barycentric, centroid, unit};
use crate::workers::Stop;

/// Thicker walls, in resolutions, ask for nothing.
const REACH: f64 = 1.0;
/// The two sides of a wall are within this cosine of parallel.
const PARALLEL: f64 = 0.9;
/// A tet across a wall is fair while its edges are at most this many thicknesses long,
const FAIR: f64 = 4.0;
/// and that is pursued down to this share of the size.
const FINEST: f64 = 0.55;
/// Below that, edges are at most this many thicknesses long, down to the second share of the size.
const BEARABLE: [f64; 2] = [12.0, 0.2];
/// On a wall thinner than the first share of the size, edges sag by at most the second share of its thickness. Else the
/// difference between its two sides would show in the volume.
const SAG: [f64; 2] = [0.1, 0.125];

/// At each node of the ground; infinity where the material is thick.
pub fn thicknesses(ground: &Ground, part: &Part, stop: &Stop) -> Result<Vec<f64>> {
    let mut thicknesses = vec![f64::INFINITY; ground.points.len()];
    for (triangle, nodes) in (0..part.triangles.len() as u32).zip(&ground.triangles) {
        stop.check()?;
        let (start, inward) =
            (centroid(&ground.corners(triangle)), -unit(centroid(&ground.normals[triangle as usize])));
        let depth = |other: usize| {
            let corners = ground.corners(other as u32);
            let facing = unit(area_vector(&corners));
            let depth = (corners[0] - start).dot(&facing) / inward.dot(&facing);
            let is_ahead = inward.dot(&facing) > PARALLEL && depth > 1e-3;
            (is_ahead && barycentric(&(start + inward * depth), &corners)?.iter().all(|&share| share > -1e-6))
                .then_some(depth)
        };
        let way = Bounds::of([start, start + inward * REACH].each(|point| ground.to_model(&point)));
        let least = part.triangles_near(&way).into_iter().filter_map(depth).fold(f64::INFINITY, f64::min);
        nodes.iter().for_each(|&node| thicknesses[node as usize] = thicknesses[node as usize].min(least));
    }
    Ok(thicknesses)
}

/// The size that is asked for at each node, or infinity. `wished` is what the host asks of the final elements.
pub fn sizes(wished: &[f64], thicknesses: &[f64], bends: &[Bend], settings: &Settings) -> Vec<f64> {
    let at = |((&wished, &thickness), bend): ((&f64, &f64), &Bend)| {
        let fair = (FAIR * thickness).max(FINEST * settings.size);
        let curvature = if thickness * settings.coarsening < SAG[0] * settings.size { bend.most } else { 0.0 };
        let bearable = (BEARABLE[0] * thickness).min((8.0 * SAG[1] * thickness / curvature).sqrt());
        let of_wall = fair.min(bearable.max(BEARABLE[1] * settings.size));
        let wished = if settings.uses_templates { f64::INFINITY } else { wished * settings.coarsening };
        if of_wall < settings.size { wished.min(of_wall) } else { wished }
    };
    wished.iter().zip(thicknesses).zip(bends).map(at).collect()
}

/// Asks for a size round some places, on both sides of a wall or a slot.
pub fn refine_near(ground: &Ground, places: &[Vec3], size: f64, asked: &mut [f64]) {
    for place in places {
        let near = ground.triangles_near(&Bounds::around(*place, size));
        near.into_iter()
            .flat_map(|triangle| ground.triangles[triangle])
            .for_each(|node| asked[node as usize] = asked[node as usize].min(size));
    }
}
