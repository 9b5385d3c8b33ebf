//! The measures of one solid element. `docs/criteria.md` gives their formulas.

use smallvec::SmallVec;

use crate::math::{Vec3, angle, unit};
use crate::mesh::{Shape, least_jacobian};

/// By its corners.
pub struct Solid {
    pub shape: Shape,
    corners: SmallVec<[Vec3; 8]>,
    /// For each face, its area along its outward normal.
    faces: SmallVec<[Vec3; 6]>,
    volume: f64,
}

impl Solid {
    pub fn new(shape: Shape, corners: impl Iterator<Item = Vec3>) -> Self {
        let corners: SmallVec<[Vec3; 8]> = corners.collect();
        let point = |corner: &u8| corners[usize::from(*corner)] - corners[0];
        let area = |face: &&[u8]| {
            0.5 * (point(&face[2]) - point(&face[0])).cross(&(point(&face[face.len() - 1]) - point(&face[1])))
        };
        let faces: SmallVec<[Vec3; 6]> = shape.faces().iter().map(area).collect();
        // This is exact for the ruled faces of a hex too.
        let cone =
            |(face, area): (&&[u8], &Vec3)| face.iter().map(point).sum::<Vec3>().dot(area) / (3 * face.len()) as f64;
        let volume = shape.faces().iter().zip(&faces).map(cone).sum();
        Self { shape: shape.first_order(), corners, faces, volume }
    }

    fn lengths(&self) -> impl Iterator<Item = f64> {
        self.shape.edges().iter().map(|&[a, b]| (self.corners[usize::from(a)] - self.corners[usize::from(b)]).norm())
    }

    pub fn min_length(&self) -> f64 {
        self.lengths().fold(f64::INFINITY, f64::min)
    }

    pub fn max_length(&self) -> f64 {
        self.lengths().fold(0.0, f64::max)
    }

    pub fn edge_ratio(&self) -> f64 {
        self.max_length() / self.min_length()
    }

    pub fn volume(&self) -> f64 {
        self.volume
    }

    fn largest_face(&self) -> f64 {
        self.faces.iter().map(Vec3::norm).fold(0.0, f64::max)
    }

    /// The least height of a tet or a box, which a wave must cross in one time step.
    pub fn min_height(&self) -> f64 {
        let over = match self.shape {
            Shape::Tet4 | Shape::Pyramid5 => 3.0 * self.volume,
            _ => self.volume,
        };
        over / self.largest_face()
    }

    pub fn collapse(&self) -> f64 {
        3.0 * self.volume / (self.largest_face().powf(1.5) * 1.240_806_478_802_799_5)
    }

    fn outer_radius(&self) -> f64 {
        let [u, v, w] = [1, 2, 3].map(|corner| self.corners[corner] - self.corners[0]);
        let sum = v.cross(&w) * u.norm_squared() + w.cross(&u) * v.norm_squared() + u.cross(&v) * w.norm_squared();
        sum.norm() / (12.0 * self.volume.abs())
    }

    pub fn radius_ratio(&self) -> f64 {
        9.0 * self.volume / (self.faces.iter().map(Vec3::norm).sum::<f64>() * self.outer_radius())
    }

    pub fn volume_skew(&self) -> f64 {
        1.0 - self.volume / (8.0 * 3f64.sqrt() / 27.0 * self.outer_radius().powi(3))
    }

    /// The outward normals on either side of the edge with the least or the largest angle.
    fn dihedral(&self, sign: f64) -> f64 {
        let (all, normals): (_, SmallVec<[Vec3; 6]>) =
            (self.shape.faces(), self.faces.iter().map(|&area| unit(area)).collect());
        let meet = |&(a, b): &(usize, usize)| all[a].iter().filter(|corner| all[b].contains(corner)).count() == 2;
        let pairs = (1..all.len()).flat_map(|a| (0..a).map(move |b| (a, b))).filter(meet);
        let rank = |&(a, b): &(usize, usize)| sign * normals[a].dot(&normals[b]);
        let (a, b) = pairs.max_by(|first, second| rank(first).total_cmp(&rank(second))).unwrap_or_default();
        180.0 - angle(&normals[a], &normals[b]).to_degrees()
    }

    pub fn min_dihedral(&self) -> f64 {
        self.dihedral(-1.0)
    }

    pub fn max_dihedral(&self) -> f64 {
        self.dihedral(1.0)
    }

    pub fn scaled_jacobian(&self) -> f64 {
        let ideal = match self.shape {
            Shape::Tet4 | Shape::Pyramid5 => 0.5f64.sqrt(),
            Shape::Wedge6 => 0.75f64.sqrt(),
            _ => 1.0,
        };
        least_jacobian(self.shape, |corner| self.corners[corner]) / ideal
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    fn solid(shape: Shape, corners: &[[f64; 3]]) -> Solid {
        Solid::new(shape, corners.iter().map(|&corner| corner.into()))
    }

    #[test]
    fn a_regular_tet_is_ideal() {
        let tet = solid(Shape::Tet4, &[[1., 1., 1.], [1., -1., -1.], [-1., -1., 1.], [-1., 1., -1.]]);
        [tet.collapse(), tet.radius_ratio(), tet.scaled_jacobian(), tet.edge_ratio(), 1.0 + tet.volume_skew()]
            .into_iter()
            .for_each(|value| assert_near(value, 1.0));
        [tet.min_dihedral(), tet.max_dihedral()]
            .into_iter()
            .for_each(|own| assert_near(own, (1.0f64 / 3.0).acos().to_degrees()));
    }

    #[test]
    fn the_corner_of_a_cube() {
        let (tet, root) = (solid(Shape::Tet4, &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]]), 3f64.sqrt());
        // The regular tet in the cube has twice its volume, and the same sphere.
        assert_near(tet.volume_skew(), 0.5);
        assert_near(tet.radius_ratio(), root - 1.0);
        assert_near(tet.min_height(), 1.0 / root);
        // Over the slanted face, the regular tet is twice as high.
        assert_near(tet.collapse(), 0.5);
        assert_near(tet.min_dihedral(), root.recip().acos().to_degrees());
        assert_near(tet.max_dihedral(), 90.0);
        assert_near(tet.scaled_jacobian(), 0.5f64.sqrt());
    }

    #[test]
    fn a_sheared_and_a_twisted_box() {
        let base = [[0., 0., 0.], [4., 0., 0.], [4., 2., 0.], [0., 2., 0.]];
        let hex = solid(Shape::Hex8, &[base, base.map(|[x, y, _]| [x + 1.0, y, 1.0])].concat());
        let values = [hex.volume(), hex.min_height(), hex.min_dihedral(), hex.max_dihedral(), hex.scaled_jacobian()];
        values
            .into_iter()
            .zip([8.0, 1.0, 45.0, 135.0, 0.5f64.sqrt()])
            .for_each(|(value, expected)| assert_near(value, expected));
        // Its mean height is 1 + 2 / 4.
        assert_near(
            solid(Shape::Hex8, &[base, base.map(|[x, y, _]| [x, y, 1.0 + x * y / 4.0])].concat()).volume(),
            12.0,
        );
    }
}
