//! Vectors, predicates, metrics and spatial search.

mod angles;
mod bounds;
mod crossing;
mod digest;
mod each;
mod groups;
pub mod lanes;
mod metric;
mod motion;
mod nearest;
pub mod phases;
pub mod plane;
mod sets;
pub mod simplex;
pub mod squares;
pub mod tensor;
mod tree;

pub use angles::{angle, angle_of};
pub use bounds::Bounds;
pub use crossing::{edge_crosses, is_in_sphere, side_of, triangles_cross};
pub use digest::Digest;
pub use each::Each;
pub use groups::Groups;
pub use metric::Metric;
pub use motion::{Motion, from_cylindrical, from_spherical};
pub use nearest::{barycentric, lightest, nearest_in_triangle, nearest_on_segment, segment_distance};
pub use sets::Sets;
pub use tensor::Tensor;
pub use tree::Tree;

pub type Vec2 = nalgebra::Vector2<f64>;
pub type Vec3 = nalgebra::Vector3<f64>;

/// Stands for a missing index in flat tables.
pub const NONE: u32 = u32::MAX;

/// Coordinates beyond this would overflow in the products that areas and volumes need.
pub const LARGEST_COORDINATE: f64 = 1e30;

pub fn is_usable(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|x| x.abs() <= LARGEST_COORDINATE)
}

/// The direction of `v`, or zero where it has none.
#[inline]
pub fn unit(v: Vec3) -> Vec3 {
    let length = v.norm();
    if length == 0.0 { Vec3::zeros() } else { v / length }
}

/// The normal of a triangle, as long as its area.
#[inline]
pub fn area_vector([a, b, c]: &[Vec3; 3]) -> Vec3 {
    (b - a).cross(&(c - a)) * 0.5
}

#[inline]
pub fn longest_side([a, b, c]: &[Vec3; 3]) -> f64 {
    (a - b).norm_squared().max((b - c).norm_squared()).max((c - a).norm_squared()).sqrt()
}

/// Whether a triangle is at most `height` high over its longest side.
pub fn is_thin(corners: &[Vec3; 3], height: f64) -> bool {
    2.0 * area_vector(corners).norm() <= height * longest_side(corners)
}

#[inline]
pub fn centroid([a, b, c]: &[Vec3; 3]) -> Vec3 {
    (a + b + c) / 3.0
}

/// The combination of three values with barycentric weights.
#[inline]
pub fn blend<T>([a, b, c]: &[T; 3], weights: [f64; 3]) -> T
where
    T: Copy + std::ops::Mul<f64, Output = T> + std::ops::Add<Output = T>,
{
    *a * weights[0] + *b * weights[1] + *c * weights[2]
}

#[inline]
pub fn lerp([a, b]: [f64; 2], share: f64) -> f64 {
    a + (b - a) * share
}

pub fn polyline_length(points: &[Vec3]) -> f64 {
    points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

/// The running totals of `steps`, from 0.
pub fn running_totals(steps: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut totals = vec![0.0];
    for step in steps {
        totals.push(totals[totals.len() - 1] + step);
    }
    totals
}

/// The interval of an ascending table that holds `x`, and the share of it below `x`. The end intervals extend outward.
#[inline]
pub fn locate(table: &[f64], x: f64) -> (usize, f64) {
    let index = table.partition_point(|&entry| entry <= x).clamp(1, table.len() - 1) - 1;
    let width = table[index + 1] - table[index];
    (index, if width > 0.0 { (x - table[index]) / width } else { 0.0 })
}

/// Reads the table `to` where the ascending table `from` has the value `x`.
pub fn interpolate(from: &[f64], to: &[f64], x: f64) -> f64 {
    let (index, share) = locate(from, x);
    lerp([to[index], to[index + 1]], share)
}

/// `x` rounded up, at least 1. Rounding errors must not add a step, or millimetres and metres would differ.
pub fn steps(x: f64) -> usize {
    ((x - 1e-4).ceil() as usize).max(1)
}

/// Rounds to a binary grid, which removes the rounding errors that depend on the part's unit and place.
pub fn snap(x: f64) -> f64 {
    const CELLS_PER_UNIT: f64 = (1u32 << 18) as f64;
    (x * CELLS_PER_UNIT).round() / CELLS_PER_UNIT + 0.0
}

/// Positive where `c` lies left of the line from `a` to `b`; the sign is exact.
pub fn orientation(a: &Vec2, b: &Vec2, c: &Vec2) -> f64 {
    let coord = |p: &Vec2| robust::Coord { x: p.x, y: p.y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Under which a triangle is seen; positive from behind.
pub fn solid_angle(point: &Vec3, corners: [Vec3; 3]) -> f64 {
    let [a, b, c] = corners.each(|corner| corner - point);
    let (la, lb, lc) = (a.norm(), b.norm(), c.norm());
    2.0 * a.dot(&b.cross(&c)).atan2(la * lb * lc + a.dot(&b) * lc + b.dot(&c) * la + c.dot(&a) * lb)
}

/// A point as messages show it.
pub fn show(point: &Vec3) -> String {
    let rounded = |x: f64| format!("{x:.6e}").parse::<f64>().unwrap_or(x);
    let noise = point.amax() * 1e-9;
    let [x, y, z] = [point.x, point.y, point.z].each(|x| if x.abs() <= noise { 0.0 } else { rounded(x) });
    format!("({x}, {y}, {z})")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn a_tree_finds_what_a_search_of_all_finds(points in prop::collection::vec(point(), 0..300), query in point(), power in -20..20, shift in 0.0..1e6) {
            let placed = |point: &Vec3| point.add_scalar(shift) * 10f64.powi(power);
            let (points, query): (Vec<Vec3>, _) = (points.iter().map(placed).collect(), placed(&(query * 2.0)));
            let tree = Tree::new(points.iter().map(|&point| Bounds::of([point])));
            let squared = |item: usize| (points[item] - query).norm_squared();
            let least = (0..points.len()).map(squared).reduce(f64::min);
            prop_assert_eq!(tree.nearest(&query, f64::INFINITY, squared).map(|found| found.1), least);
            let region = Bounds::of([query, points.first().copied().unwrap_or(query)]);
            let near = tree.near(&region);
            prop_assert!((0..points.len()).all(|item| near.contains(&item) || !region.meets(&Bounds::of([points[item]]))));
        }
    }
}
