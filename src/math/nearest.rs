//! Nearest points on segments and triangles.

use super::Each;
use super::{Vec3, blend};

/// The share of the way from `a` to `b` that is nearest to `point`.
#[inline]
pub fn nearest_on_segment(point: &Vec3, a: &Vec3, b: &Vec3) -> f64 {
    let along = b - a;
    let squared = along.norm_squared();
    if squared > 0.0 { ((point - a).dot(&along) / squared).clamp(0.0, 1.0) } else { 0.0 }
}

#[inline]
pub fn segment_distance(point: &Vec3, a: &Vec3, b: &Vec3) -> f64 {
    (point - a - (b - a) * nearest_on_segment(point, a, b)).norm()
}

/// The weights of the point's shadow on the triangle's plane; `None` if the triangle has no plane.
#[inline]
pub fn barycentric(point: &Vec3, [a, b, c]: &[Vec3; 3]) -> Option<[f64; 3]> {
    let (ab, ac, ap) = (b - a, c - a, point - a);
    let normal = ab.cross(&ac);
    let squared = normal.norm_squared();
    (squared > 1e-24 * ab.norm_squared() * ac.norm_squared()).then(|| {
        let across = normal.cross(&ap);
        let (v, w) = (across.dot(&ac) / squared, -across.dot(&ab) / squared);
        [1.0 - v - w, v, w]
    })
}

/// The weights of the triangle's point nearest to `point`, and the squared distance.
pub fn nearest_in_triangle(point: &Vec3, corners: &[Vec3; 3]) -> ([f64; 3], f64) {
    let shadow = barycentric(point, corners).unwrap_or([-1.0; 3]);
    if shadow.iter().all(|&weight| weight >= 0.0) {
        return (shadow, blend(&corners.each(|corner| corner - point), shadow).norm_squared());
    }
    let mut best = ([1.0, 0.0, 0.0], f64::INFINITY);
    for opposite in (0..3).filter(|&corner| shadow[corner] < 0.0) {
        let (i, j) = ((opposite + 1) % 3, (opposite + 2) % 3);
        let share = nearest_on_segment(point, &corners[i], &corners[j]);
        let squared = (point - corners[i] - (corners[j] - corners[i]) * share).norm_squared();
        if squared < best.1 {
            best = ([0.0; 3], squared);
            (best.0[i], best.0[j]) = (1.0 - share, share);
        }
    }
    best
}

/// The corner with the least weight.
#[inline]
pub fn lightest(weights: &[f64; 3]) -> usize {
    let first = usize::from(weights[1] < weights[0]);
    if weights[2] < weights[first] { 2 } else { first }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn no_point_of_the_triangle_is_nearer(p in point(), a in point(), b in point(), c in point(), flat: bool) {
            let corners = [a, b, if flat { a.lerp(&b, 1.7) } else { c }];
            let (weights, squared) = nearest_in_triangle(&p, &corners);
            prop_assert!(weights.iter().all(|w| (0.0..=1.0).contains(w)));
            prop_assert!(((blend(&corners, weights) - p).norm_squared() - squared).abs() < 1e-12);
            for (i, j) in (0..=20).flat_map(|i| (0..=20 - i).map(move |j| (f64::from(i) / 20.0, f64::from(j) / 20.0))) {
                prop_assert!((blend(&corners, [i, j, 1.0 - i - j]) - p).norm_squared() >= squared - 1e-12);
            }
        }
    }
}
