//! The measures of one solid element. `docs/criteria.md` gives their formulas.

use crate::math::lanes::Real;
use crate::math::{Each, Vec3, angle};
use crate::mesh::{Shape, least_jacobian};

/// With what most formulas need. Shapes with fewer corners or faces leave the last entries unused.
pub struct Solid {
    pub shape: Shape,
    corners: [Vec3; 8],
    /// For each face, its area along its outward normal, and that area.
    faces: [Vec3; 6],
    areas: [f64; 6],
    volume: f64,
    /// The shortest edge and the longest.
    lengths: [f64; 2],
    /// Of a tet.
    outer_radius: f64,
}

impl Solid {
    #[inline]
    pub fn new(shape: Shape, points: &[Vec3]) -> Self {
        let (shape, corners, faces) = (shape.first_order(), [Vec3::zeros(); 8], [Vec3::zeros(); 6]);
        let mut solid =
            Self { shape, corners, faces, areas: [0.0; 6], volume: 0.0, lengths: [0.0; 2], outer_radius: 0.0 };
        solid.corners.iter_mut().zip(points).for_each(|(corner, point)| *corner = point - points[0]);
        let point = |corner: &u8| solid.corners[usize::from(*corner) % 8];
        let squares = shape.edges().iter().map(|[a, b]| (point(a) - point(b)).norm_squared());
        let extremes = squares.fold([f64::INFINITY, 0.0], |[least, most], own| [own.lesser(least), own.greater(most)]);
        solid.lengths = extremes.each(f64::sqrt);
        if shape == Shape::Tet4 {
            let [u, v, w] = [1, 2, 3].each(|corner| solid.corners[corner]);
            let across @ [vw, wu, uv] = [v.cross(&w), w.cross(&u), u.cross(&v)];
            solid.faces[..3].copy_from_slice(&across.each(|own| own * -0.5));
            (solid.faces[3], solid.volume) = ((vw + wu + uv) * 0.5, u.dot(&vw) / 6.0);
            let sum = vw * u.norm_squared() + wu * v.norm_squared() + uv * w.norm_squared();
            solid.outer_radius = sum.norm() / (12.0 * solid.volume.abs());
        } else {
            for (face, area) in shape.faces().iter().zip(&mut solid.faces) {
                *area =
                    0.5 * (point(&face[2]) - point(&face[0])).cross(&(point(&face[face.len() - 1]) - point(&face[1])));
                // This is exact for the ruled faces of a hex too.
                solid.volume += face.iter().map(point).sum::<Vec3>().dot(area) / (3 * face.len()) as f64;
            }
        }
        solid.areas = solid.faces.each(|face| face.norm());
        solid
    }

    pub fn min_length(&self) -> f64 {
        self.lengths[0]
    }

    pub fn max_length(&self) -> f64 {
        self.lengths[1]
    }

    pub fn edge_ratio(&self) -> f64 {
        self.max_length() / self.min_length()
    }

    pub fn volume(&self) -> f64 {
        self.volume
    }

    fn largest_face(&self) -> f64 {
        self.areas.iter().fold(0.0, |most, area| area.greater(most))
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
        3.0 * self.volume / (self.largest_face() * self.largest_face().sqrt() * 1.240_806_478_802_799_5)
    }

    pub fn radius_ratio(&self) -> f64 {
        9.0 * self.volume / (self.areas.iter().sum::<f64>() * self.outer_radius)
    }

    pub fn volume_skew(&self) -> f64 {
        1.0 - self.volume / (8.0 * 3f64.sqrt() / 27.0 * self.outer_radius.powi(3))
    }

    /// The least angle between two faces that meet, or with the other sign the largest.
    fn dihedral(&self, sign: f64) -> f64 {
        let (all, mut best) = (self.shape.faces(), (f64::NEG_INFINITY, 0, 0));
        let scales = self.areas.each(|area| area.greater(1e-150).recip());
        let mut rank = |(a, b): (usize, usize)| {
            let rank = sign * self.faces[a].dot(&self.faces[b]) * scales[a] * scales[b];
            best = if rank > best.0 { (rank, a, b) } else { best };
        };
        if self.shape == Shape::Tet4 {
            [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)].each(rank);
        } else {
            let meet = |&(a, b): &(usize, usize)| all[a].iter().filter(|corner| all[b].contains(corner)).count() == 2;
            (1..all.len()).flat_map(|a| (0..a).map(move |b| (a, b))).filter(meet).for_each(&mut rank);
        }
        180.0 - angle(&self.faces[best.1], &self.faces[best.2]).to_degrees()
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
        Solid::new(shape, &corners.iter().map(|&corner| corner.into()).collect::<Vec<_>>())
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
