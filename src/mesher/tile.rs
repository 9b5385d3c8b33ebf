//! What a walk over the ground needs of a triangle, in one place.

use crate::math::{Each, Vec3};

pub struct Tile {
    /// Its first corner, and the gradients of the other corners' weights. They are NaN if it has no plane.
    origin: Vec3,
    slopes: [Vec3; 2],
    /// `NONE` across sharp edges.
    pub neighbours: [u32; 3],
    pub patch: u32,
}

impl Tile {
    pub fn new([a, b, c]: [Vec3; 3], neighbours: [u32; 3], patch: u32) -> Self {
        let (ab, ac) = (b - a, c - a);
        let (normal, squared) = (ab.cross(&ac), ab.cross(&ac).norm_squared());
        let scale = if squared > 1e-24 * ab.norm_squared() * ac.norm_squared() { squared.recip() } else { f64::NAN };
        Self { origin: a, slopes: [ac.cross(&normal) * scale, normal.cross(&ab) * scale], neighbours, patch }
    }

    /// Of the point's shadow.
    #[inline]
    pub fn weights(&self, point: &Vec3) -> [f64; 3] {
        let [v, w] = [0, 1].each(|corner| self.slopes[corner].dot(&(point - self.origin)));
        [1.0 - v - w, v, w]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{area_vector, blend};
    use crate::testing::{point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn a_point_over_a_blend_has_its_weights(corners in [point(), point(), point()], own in point()) {
            prop_assume!(area_vector(&corners).norm() > 0.01);
            let weights = [1.0 - own.x - own.y, own.x, own.y];
            let found = Tile::new(corners, [0; 3], 0).weights(&(blend(&corners, weights) + area_vector(&corners) * own.z));
            prop_assert!(found.iter().zip(weights).all(|(found, weight)| (found - weight).abs() < 1e-9));
        }
    }
}
