//! What the facets round a hole say of the slope and the curvature at its rim.

use super::Surface;
use super::rims::{Rim, axes};
use crate::math::{Vec3, area_vector, longest_side, unit};

/// A rim is plane if it keeps within this share of its width of one.
const PLANE: f64 = 1e-4;
/// Facets stand upright on a plane rim if the cosine between them and its plane is less than this.
const UPRIGHT: f64 = 0.26;
/// A node lies on a crease if the cosine between its normal and one of its facets is less than this.
const SMOOTH: f64 = 0.9;
/// Facets longer than this many of the rim's sides say nothing of the curvature at the rim.
const NEAR: f64 = 5.0;
/// The sum of the principal curvatures is carried in up to this, over the width: that of a half sphere.
const TIGHTEST: f64 = 4.0;

/// For each corner of a triangle, half the cotangent there and the area that is nearest to it.
pub fn weights(corners: &[Vec3; 3]) -> ([f64; 3], [f64; 3]) {
    let area = area_vector(corners).norm().max(1e-9 * longest_side(corners).powi(2));
    let side = |from: usize, to: usize| corners[to % 3] - corners[from % 3];
    let halves = [0, 1, 2].map(|at| side(at, at + 1).dot(&side(at, at + 2)) / (4.0 * area));
    let share = |at: usize| match halves.iter().position(|&half| half < 0.0) {
        Some(obtuse) => area * if obtuse == at { 0.5 } else { 0.25 },
        None => {
            [1, 2].map(|step| side(at, at + step).norm_squared() * halves[(at + 3 - step) % 3]).iter().sum::<f64>()
                / 4.0
        }
    };
    (halves, [0, 1, 2].map(share))
}

/// The sums over the triangles at a node.
#[derive(Clone, Copy, Default)]
pub struct Fan {
    /// The force of a unit tension.
    pub pull: Vec3,
    pub area: f64,
    pub normal: Vec3,
}

impl Surface<'_> {
    fn triangles_at(&self, node: u32) -> impl Iterator<Item = [u32; 3]> {
        self.fans[node as usize].iter().map(move |&index| {
            let mut nodes = self.soup.triangles[index as usize].nodes;
            let first = nodes.iter().position(|&own| own == node).unwrap_or(0);
            nodes.rotate_left(first);
            nodes
        })
    }

    fn corners_at(&self, node: u32) -> impl Iterator<Item = [Vec3; 3]> {
        self.triangles_at(node).map(|nodes| nodes.map(|own| self.soup.points[own as usize]))
    }

    fn fan(&self, node: u32) -> Fan {
        let mut fan = Fan::default();
        for corners @ [at, next, last] in self.corners_at(node) {
            let (halves, areas) = weights(&corners);
            fan.pull += (next - at) * halves[2] + (last - at) * halves[1];
            fan.area += areas[0];
            fan.normal += area_vector(&corners);
        }
        Fan { normal: unit(fan.normal), ..fan }
    }

    /// The fan of a node, if it is closed, smooth, and no longer than `longest`.
    fn smooth_fan(&self, node: u32, longest: f64) -> Option<Fan> {
        let fan = self.fan(node);
        let is_closed = self.triangles_at(node).all(|nodes| self.sides.between(node, nodes[1]).len() == 2);
        let suits = |own: [Vec3; 3]| longest_side(&own) <= longest && unit(area_vector(&own)).dot(&fan.normal) > SMOOTH;
        (is_closed && self.corners_at(node).all(suits)).then_some(fan)
    }
}

pub struct Collar {
    /// At each node of the rim.
    pub fans: Vec<Fan>,
    /// There, the sum of the principal curvatures towards the normal, if the facets tell it.
    pub curvatures: Vec<Option<f64>>,
    pub width: f64,
    /// Whether the hole lies in a plane face, or is a whole plane face that is missing.
    pub wants_flat: bool,
}

impl Collar {
    pub(super) fn new(surface: &Surface, rim: &Rim) -> Self {
        let (soup, count) = (surface.soup, rim.nodes.len());
        let points: Vec<Vec3> = rim.nodes.iter().map(|&node| soup.points[node as usize]).collect();
        let lengths: Vec<f64> = (0..count).map(|side| (points[(side + 1) % count] - points[side]).norm()).collect();
        let length: f64 = lengths.iter().sum();

        let (centre, [normal, ..]) = axes(&points);
        let cosine = |side: usize| {
            unit(area_vector(&soup.triangles[rim.beside[side] as usize].corners(&soup.points))).dot(&normal).abs()
        };
        let is_flush = |side: &usize| cosine(*side) > 1.0 - 1e-6 || cosine(*side) < UPRIGHT;
        let wants_flat = points.iter().all(|point| normal.dot(&(point - centre)).abs() <= PLANE * rim.width)
            && (0..count).filter(is_flush).map(|side| lengths[side]).sum::<f64>() > 0.75 * length;

        let beside = |&node: &u32| {
            let fans = surface
                .triangles_at(node)
                .filter_map(|nodes| surface.smooth_fan(nodes[1], NEAR * length / count as f64));
            fans.fold([0.0; 2], |sums, fan| [sums[0] + fan.pull.dot(&fan.normal), sums[1] + fan.area])
        };
        let sums: Vec<[f64; 2]> = rim.nodes.iter().map(beside).collect();
        // A mean along the rim, or the noise of a scan would be carried far in.
        let (reach, limit) = (count / 16, TIGHTEST / rim.width);
        let curvature = |node: usize| {
            let total =
                |of: usize| (0..=2 * reach).map(|step| sums[(node + count + step - reach) % count][of]).sum::<f64>();
            (total(1) > 0.0).then(|| (total(0) / total(1)).max(-limit).min(limit))
        };
        let fans = rim.nodes.iter().map(|&node| surface.fan(node)).collect();
        Self { fans, curvatures: (0..count).map(curvature).collect(), width: rim.width, wants_flat }
    }
}
