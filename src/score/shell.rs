//! The formulas for triangles and quadrilaterals. `docs/criteria.md` states each. Angles are in degrees.

use crate::math::lanes::Real;
use crate::math::{Each, Vec3, angle, angle_of, unit};

const SQRT_3: f64 = 1.732_050_807_568_877_2;

#[inline]
fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, |least, value| value.lesser(least))
}

#[inline]
fn most(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, |most, value| value.greater(most))
}

/// One element, with what most formulas need. A triangle leaves the last entries unused.
pub struct Shell {
    count: usize,
    corners: [Vec3; 4],
    sides: [Vec3; 4],
    lengths: [f64; 4],
    /// At each corner, the cross product of its two sides.
    normals: [Vec3; 4],
    /// The same of the dot product.
    dots: [f64; 4],
    /// For each corner, a number that grows with its angle and is cheaper to find.
    openings: [f64; 4],
    /// Half the cross product of the diagonals.
    area: Vec3,
}

impl Shell {
    #[inline]
    pub fn new(points: &[Vec3]) -> Self {
        let (count, corners @ [a, b, c, d]) =
            (points.len(), [points[0], points[1], points[2], points[points.len() - 1]]);
        let area = (c - a).cross(&(d - b)) * 0.5;
        // A triangle's last side stands twice, so that it comes before the first.
        let sides = [b - a, c - b, if count == 4 { d - c } else { a - c }, a - d];
        let lengths = sides.each(|side| side.norm());
        let normals =
            if count == 4 { [0, 1, 2, 3].each(|i| sides[(i + 3) % 4].cross(&sides[i])) } else { [area * 2.0; 4] };
        let dots = [0, 1, 2, 3].each(|i| sides[(i + 3) % 4].dot(&sides[i]));
        let openings = [0, 1, 2, 3].each(|i| {
            let rising = dots[i] / (lengths[i] * lengths[(i + 3) % 4]).greater(f64::MIN_POSITIVE);
            if normals[i].dot(&area) < 0.0 { 2.0 - rising } else { rising }
        });
        Self { count, corners, sides, lengths, normals, dots, openings, area }
    }

    #[inline]
    pub fn is_quad(&self) -> bool {
        self.count == 4
    }

    pub fn corners(&self) -> &[Vec3] {
        &self.corners[..self.count]
    }

    #[inline]
    pub fn lengths(&self) -> &[f64] {
        &self.lengths[..self.count]
    }

    fn normals(&self) -> &[Vec3] {
        &self.normals[..self.count]
    }

    fn corner(&self, i: usize) -> Vec3 {
        self.corners[if self.is_quad() { i % 4 } else { i % 3 }]
    }

    /// The angle at the corner that beats all others.
    fn extreme_angle(&self, beats: impl Fn(f64, f64) -> bool) -> f64 {
        let i = self.places().fold(0, |best, i| if beats(self.openings[i], self.openings[best]) { i } else { best });
        let opening = angle_of(self.normals[i].norm(), -self.dots[i]).to_degrees();
        if self.normals[i].dot(&self.area) < 0.0 { 360.0 - opening } else { opening }
    }

    fn side(&self, i: usize) -> Vec3 {
        self.sides[i]
    }

    fn places(&self) -> std::ops::Range<usize> {
        0..self.count
    }

    fn perimeter(&self) -> f64 {
        self.lengths().iter().sum()
    }

    /// A quad's two lines through opposite mid-sides, doubled.
    fn axes(&self) -> [Vec3; 2] {
        [self.side(0) - self.side(2), self.side(1) - self.side(3)]
    }

    fn diagonals(&self) -> [f64; 2] {
        [0, 1].each(|i| (self.corner(i + 2) - self.corner(i)).norm())
    }

    /// Twice the signed areas of the corner triangles, in the mean plane.
    fn corner_areas(&self) -> impl Iterator<Item = f64> + Clone {
        let normal = unit(self.area);
        self.normals().iter().map(move |corner| corner.dot(&normal))
    }

    #[inline]
    pub fn min_length(&self) -> f64 {
        least(self.lengths().iter().copied())
    }

    #[inline]
    pub fn max_length(&self) -> f64 {
        most(self.lengths().iter().copied())
    }

    pub fn area(&self) -> f64 {
        self.area.norm()
    }

    pub fn min_height(&self) -> f64 {
        let count = self.count;
        least(
            self.places().map(|i| self.normals[i].norm() / self.lengths[i].max(self.lengths[(i + count - 1) % count])),
        )
    }

    pub fn normalised_height(&self) -> f64 {
        self.min_height() * if self.is_quad() { 1.0 } else { 2.0 / SQRT_3 }
    }

    pub fn edge_ratio(&self) -> f64 {
        self.max_length() / self.min_length()
    }

    pub fn aspect_by_height(&self) -> f64 {
        self.max_length() / self.normalised_height()
    }

    pub fn aspect_patran(&self) -> f64 {
        if !self.is_quad() {
            return self.aspect_by_height();
        }
        let [a, b] = self.axes();
        let ratios = [a, b].each(|axis| axis.norm_squared() / a.cross(&b).norm());
        most(ratios.into_iter().map(|ratio| ratio.max(1.0 / ratio)))
    }

    pub fn aspect_verdict(&self) -> f64 {
        let area =
            if self.is_quad() { 0.5 * (self.normals[1].norm() + self.normals[3].norm()) } else { SQRT_3 * self.area() };
        self.max_length() * self.perimeter() / (4.0 * area)
    }

    pub fn warpage(&self) -> f64 {
        let [a, b, c, d] = &self.normals;
        let cosine = |a: &Vec3, b: &Vec3| a.dot(b) / (a.norm_squared() * b.norm_squared()).sqrt();
        let [first, second] = [cosine(a, c), cosine(b, d)];
        // Cosines cannot tell small angles apart.
        match first - second {
            ..-1e-9 => angle(a, c),
            1e-9.. => angle(b, d),
            _ => angle(a, c).max(angle(b, d)),
        }
        .to_degrees()
    }

    pub fn warpage_nastran(&self) -> f64 {
        let off_mean_plane = 0.5 * self.side(0).dot(&unit(self.area)).abs();
        2.0 * off_mean_plane / self.diagonals().iter().sum::<f64>()
    }

    pub fn warpage_verdict(&self) -> f64 {
        self.warpage().to_radians().cos().powi(3)
    }

    pub fn skew(&self) -> f64 {
        if self.is_quad() {
            let [a, b] = self.axes();
            return 90.0 - angle_of(a.cross(&b).norm(), a.dot(&b).abs()).to_degrees();
        }
        // Each median spans the same area with its side.
        let [a, b, c] = [0, 1, 2].each(|i| self.sides[i].norm_squared());
        let lean = (a.greater(b).greater(c) - a.lesser(b).lesser(c)) * 0.5;
        90.0 - angle_of(2.0 * self.area(), lean).to_degrees()
    }

    pub fn skew_nastran(&self) -> f64 {
        if self.is_quad() { 90.0 - self.skew() } else { self.min_angle() }
    }

    pub fn skew_verdict(&self) -> f64 {
        self.skew().to_radians().sin()
    }

    pub fn skew_equiangle(&self) -> f64 {
        let ideal = if self.is_quad() { 90.0 } else { 60.0 };
        ((self.max_angle() - ideal) / (180.0 - ideal)).max((ideal - self.min_angle()) / ideal)
    }

    pub fn taper(&self) -> f64 {
        1.0 - least(self.corner_areas()) / self.area()
    }

    pub fn taper_nastran(&self) -> f64 {
        let areas = self.normals().iter().map(Vec3::norm);
        4.0 * most(areas.clone()) / areas.sum::<f64>() - 1.0
    }

    pub fn taper_patran(&self) -> f64 {
        let centre = self.corners.iter().sum::<Vec3>() / 4.0;
        let areas = self.places().map(|i| self.side(i).cross(&(centre - self.corner(i))).norm());
        4.0 * least(areas.clone()) / areas.sum::<f64>()
    }

    pub fn taper_verdict(&self) -> f64 {
        (self.side(0) + self.side(2)).norm() / least(self.axes().iter().map(Vec3::norm))
    }

    pub fn min_angle(&self) -> f64 {
        self.extreme_angle(|a, b| a < b)
    }

    pub fn max_angle(&self) -> f64 {
        self.extreme_angle(|a, b| a > b)
    }

    /// The smallest over the largest determinant, at the given share of the way from the centre to the corners.
    fn jacobian_at(&self, share: f64) -> f64 {
        let areas = self.normals.each(|corner| corner.dot(&self.area));
        let mean = areas.iter().sum::<f64>() / 4.0;
        let determinants = areas.each(|corner| mean + (corner - mean) * share);
        least(determinants.into_iter()) / most(determinants.into_iter())
    }

    pub fn jacobian(&self) -> f64 {
        self.jacobian_at(1.0 / SQRT_3)
    }

    pub fn jacobian_corner(&self) -> f64 {
        self.jacobian_at(1.0)
    }

    pub fn scaled_jacobian(&self) -> f64 {
        let count = self.count;
        let sines = self
            .corner_areas()
            .zip(self.places())
            .map(|(area, i)| area / (self.lengths[i] * self.lengths[(i + count - 1) % count]));
        least(sines) * if self.is_quad() { 1.0 } else { 2.0 / SQRT_3 }
    }

    pub fn radius_ratio(&self) -> f64 {
        16.0 * self.area.norm_squared() / (self.perimeter() * self.lengths().iter().product::<f64>())
    }

    pub fn shape_factor(&self) -> f64 {
        let circumradius = self.lengths().iter().product::<f64>() / (4.0 * self.area());
        self.area() / (0.75 * SQRT_3 * circumradius * circumradius)
    }

    pub fn stretch(&self) -> f64 {
        2f64.sqrt() * self.min_length() / most(self.diagonals().into_iter())
    }

    /// The length that sound crosses in one stable explicit step.
    pub fn step_length(&self) -> f64 {
        self.area() / self.max_length() * if self.is_quad() { 1.0 } else { 2.0 }
    }

    pub fn step_length_diagonal(&self) -> f64 {
        if self.is_quad() { self.area() / most(self.diagonals().into_iter()) } else { self.step_length() }
    }

    /// Whether it has no area, or a corner of 180° or more.
    pub fn is_flat_or_inverted(&self) -> bool {
        least(self.corner_areas()) <= 1e-9 * self.max_length().powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, point, seeded};
    use proptest::prelude::*;

    fn shell(corners: &[[f64; 3]]) -> Shell {
        Shell::new(&corners.iter().map(|&corner| corner.into()).collect::<Vec<_>>())
    }

    #[test]
    fn the_three_four_five_triangle() {
        let t = shell(&[[0., 0., 0.], [4., 0., 0.], [0., 3., 0.]]);
        let smallest = 0.75f64.atan().to_degrees();
        for (actual, expected) in [
            (t.min_length(), 3.0),
            (t.max_length(), 5.0),
            (t.area(), 6.0),
            (t.min_height(), 2.4),
            (t.normalised_height(), 4.8 / SQRT_3),
            (t.edge_ratio(), 5.0 / 3.0),
            (t.aspect_by_height(), 5.0 * SQRT_3 / 4.8),
            (t.aspect_patran(), 5.0 / 2.4 * SQRT_3 / 2.0),
            (t.aspect_verdict(), 60.0 / (24.0 * SQRT_3)),
            // The median to the side of 4 runs along (-2, 3).
            (t.skew(), (2.0f64 / 3.0).atan().to_degrees()),
            (t.skew_nastran(), smallest),
            (t.skew_equiangle(), (60.0 - smallest) / 60.0),
            (t.min_angle(), smallest),
            (t.max_angle(), 90.0),
            (t.jacobian(), 1.0),
            (t.scaled_jacobian(), 1.2 / SQRT_3),
            // r = 1 and R = 2.5.
            (t.radius_ratio(), 0.8),
            (t.shape_factor(), 6.0 / (0.75 * SQRT_3 * 6.25)),
            (t.step_length(), 2.4),
            (t.step_length_diagonal(), 2.4),
        ] {
            assert_near(actual, expected);
        }
    }

    #[test]
    fn a_right_trapezium() {
        // Sides 6, 5, 3, 4; corner triangles 12, 12, 6, 6; mid-side lines (4.5, 0) and (-1.5, 4).
        let q = shell(&[[0., 0., 0.], [6., 0., 0.], [3., 4., 0.], [0., 4., 0.]]);
        let (acute, lean) = ((4.0f64 / 3.0).atan().to_degrees(), 0.375f64.atan());
        for (actual, expected) in [
            (q.area(), 18.0),
            (q.min_height(), 2.4),
            (q.edge_ratio(), 2.0),
            (q.aspect_by_height(), 2.5),
            (q.aspect_patran(), 4.5 / 4.0),
            (q.aspect_verdict(), 1.5),
            (q.warpage(), 0.0),
            (q.skew(), lean.to_degrees()),
            (q.skew_nastran(), 90.0 - lean.to_degrees()),
            (q.skew_verdict(), 1.5 / 18.25f64.sqrt()),
            (q.skew_equiangle(), (90.0 - acute) / 90.0),
            (q.taper(), 1.0 / 3.0),
            (q.taper_nastran(), 1.0 / 3.0),
            // About the centre (2.25, 2), the triangle on the top side has the area 3.
            (q.taper_patran(), 12.0 / 18.0),
            (q.taper_verdict(), 3.0 / 73f64.sqrt()),
            (q.min_angle(), acute),
            (q.max_angle(), 180.0 - acute),
            (q.jacobian(), (9.0 - SQRT_3) / (9.0 + SQRT_3)),
            (q.jacobian_corner(), 0.5),
            (q.scaled_jacobian(), 0.8),
            (q.stretch(), 3.0 / 26f64.sqrt()),
            (q.step_length(), 3.0),
            (q.step_length_diagonal(), 18.0 / 52f64.sqrt()),
        ] {
            assert_near(actual, expected);
        }
    }

    #[test]
    fn a_saddle() {
        // Corners 0.5 above and below their mean plane, diagonals of 4: each half tilts by atan(1 / 2).
        let q = shell(&[[2., 0., 0.5], [0., 2., -0.5], [-2., 0., 0.5], [0., -2., -0.5]]);
        assert_near(q.warpage(), 2.0 * 0.5f64.atan().to_degrees());
        assert_near(q.warpage_nastran(), 0.125);
        assert_near(q.warpage_verdict(), 0.216);
    }

    #[test]
    fn a_dart_has_a_reflex_corner_and_is_inverted() {
        let q = shell(&[[0., 0., 0.], [4., 0., 0.], [1., 1., 0.], [0., 4., 0.]]);
        assert_near(q.max_angle(), 270.0 - 2.0 * (1.0f64 / 3.0).atan().to_degrees());
        assert!(q.is_flat_or_inverted() && shell(&[[0., 0., 0.], [1., 1., 1.], [2., 2., 2.]]).is_flat_or_inverted());
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn shape_measures_ignore_place_size_and_first_corner(noise in [point(), point(), point(), point()], axis in point(), shift in point()) {
            let square = [[0., 0., 0.], [4., 0., 0.], [4., 4., 0.], [0., 4., 0.]];
            let corners: Vec<Vec3> = (0..4).map(|i| Vec3::from(square[i]) + noise[i]).collect();
            let turn = nalgebra::Rotation3::new(axis * 3.0);
            let moved: Vec<Vec3> = (0..4).map(|i| turn * corners[(i + 1) % 4] * 7.0 + shift).collect();
            let (a, b) = (Shell::new(&corners), Shell::new(&moved));
            for measure in [
                Shell::edge_ratio, Shell::aspect_by_height, Shell::aspect_patran, Shell::warpage, Shell::warpage_nastran,
                Shell::skew, Shell::taper, Shell::taper_nastran, Shell::taper_patran, Shell::taper_verdict,
                Shell::min_angle, Shell::jacobian, Shell::scaled_jacobian, Shell::stretch,
            ] {
                prop_assert!((measure(&a) - measure(&b)).abs() < 1e-9);
            }
        }
    }
}
