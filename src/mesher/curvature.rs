//! How the ground bends at each node.

use nalgebra::{Matrix2, Matrix3x2};

use super::ground::Ground;
use crate::math::{Each, Vec3, area_vector, centroid, unit};

/// Tubes wider than this radius need no care beyond their curvature.
const WIDEST_TUBE: f64 = 1.0;
/// The borders of a hem with a smaller radius are sharp edges, which keep its sides apart.
const THINNEST_HEM: f64 = 0.015;

#[derive(Clone, Copy)]
pub struct Bend {
    /// The larger principal curvature, without its sign.
    pub most: f64,
    pub least: f64,
    /// The direction of the larger, and of the smaller.
    pub direction: Vec3,
    pub axis: Vec3,
    /// The radius of the tube or ball that it lies on, and of the hem; else infinite.
    pub tube: f64,
    pub hem: f64,
}

/// The principal curvatures of a triangle, the larger first and positive where convex, and its direction.
fn principal(corners: &[Vec3; 3], normals: &[Vec3; 3]) -> Option<([f64; 2], Vec3)> {
    let sides = [corners[1] - corners[0], corners[2] - corners[0], corners[2] - corners[1]];
    let mut lengths = sides.each(|side| side.norm());
    lengths.sort_by(f64::total_cmp);
    let area = area_vector(corners);
    // Across a triangle with a nearly straight corner, the normals tell nothing.
    if 2.0 * area.norm() <= 0.25 * lengths[0] * lengths[1] || lengths[0] < 1e-3 {
        return None;
    }
    let x = sides[0].normalize();
    let frame = Matrix3x2::from_columns(&[x, area.normalize().cross(&x)]);
    let in_frame = |a: Vec3, b: Vec3| Matrix2::from_columns(&[frame.tr_mul(&a), frame.tr_mul(&b)]);
    let shape =
        in_frame(normals[1] - normals[0], normals[2] - normals[0]) * in_frame(sides[0], sides[1]).try_inverse()?;
    let (mean, half_difference, twist) =
        (0.5 * shape.trace(), 0.5 * (shape.m11 - shape.m22), 0.5 * (shape.m12 + shape.m21));
    let spread = half_difference.hypot(twist).copysign(mean);
    let (sin, cos) = (0.5 * (twist * spread).atan2(half_difference * spread)).sin_cos();
    Some(([mean + spread, mean - spread], frame * nalgebra::Vector2::new(cos, sin)))
}

pub fn bends(ground: &Ground) -> Vec<Bend> {
    let mut bends = vec![
        Bend {
            most: 0.0,
            least: 0.0,
            direction: Vec3::zeros(),
            axis: Vec3::zeros(),
            tube: f64::INFINITY,
            hem: f64::INFINITY
        };
        ground.points.len()
    ];
    for (triangle, nodes) in ground.triangles.iter().enumerate() {
        let (corners, normals, patch) =
            (ground.corners(triangle as u32), &ground.normals[triangle], ground.patches[triangle]);
        if ground.planes[patch as usize].is_some() || ground.beside_cap(triangle as u32).is_some() {
            continue;
        }
        let Some(([most, least], direction)) = principal(&corners, normals) else { continue };
        let (normal, radius) = (centroid(normals), 1.0 / most);
        let centre = centroid(&corners) - normal * radius;
        let goes_on_to = |outward: Vec3| {
            let foot =
                ground.project(&(centre + outward * radius), patch, &outward, triangle as u32, 0.35 * radius.abs());
            foot.is_some_and(|foot| ground.normal(&foot).dot(&outward) > 0.7)
        };
        // With wider steps, the flat sides of a hem could pass for the far half of a tube.
        let all_round = (1..8).map(|step| (f64::from(step) * std::f64::consts::FRAC_PI_4).sin_cos());
        let goes_round = || all_round.clone().all(|(sin, cos)| goes_on_to(normal * cos + direction * sin));
        let (tube, hem) = match radius.abs() < WIDEST_TUBE && goes_on_to(-normal) {
            true if goes_round() => (radius.abs(), f64::INFINITY),
            true if radius.abs() > THINNEST_HEM => (f64::INFINITY, radius.abs()),
            _ => (f64::INFINITY, f64::INFINITY),
        };
        for &node in nodes {
            let bend = &mut bends[node as usize];
            if most.abs() > bend.most {
                (bend.most, bend.direction, bend.axis) = (most.abs(), direction, unit(normal.cross(&direction)));
            }
            bend.least = bend.least.max(least.abs());
            (bend.tube, bend.hem) = (bend.tube.min(tube), bend.hem.min(hem));
        }
    }
    bends
}
