//! A flat shell element with three or four corners, each with three translations and three rotations.
//!
//! Bending is by the discrete Kirchhoff-Mindlin constraints, which hold for thin and thick plates. The quad's membrane
//! has incompatible modes. Young's modulus and the density are 1.

use crate::math::{Vec2, Vec3, simplex, unit};

/// The most unknowns of an element.
pub const WIDTH: usize = 24;
/// The incompatible modes follow the unknowns.
const INTERNAL: usize = 4;
const SHEAR_CORRECTION: f64 = 5.0 / 6.0;
/// The rotation about the normal is tied to the membrane's with a stiffness of this many G t³. That is ten times the
/// bending stiffness, so that twist passes between facets, and too little to stiffen a thin membrane.
const DRILLING: f64 = 2.5;

// A corner's unknowns in the element's plane. The tilts are those of the normal, towards x and y.
const ALONG: [usize; 2] = [0, 1];
const DEFLECTION: usize = 2;
const TILTS: [usize; 2] = [3, 4];
const SPIN: usize = 5;

/// A linear function of the element's unknowns.
#[derive(Clone, Copy)]
pub struct Row([f64; WIDTH + INTERNAL]);

impl Row {
    const ZERO: Self = Self([0.0; WIDTH + INTERNAL]);

    /// The sum of one unknown of each corner, with these factors.
    fn of(unknown: usize, factors: impl IntoIterator<Item = f64>) -> Self {
        let mut row = Self::ZERO;
        factors.into_iter().enumerate().for_each(|(corner, factor)| row.0[6 * corner + unknown] = factor);
        row
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own += factor * other);
        self
    }

    fn times(&self, factor: f64) -> Self {
        Self::ZERO.plus(factor, self)
    }
}

/// Twice an energy, as the sum of the squares of rows.
#[derive(Default)]
pub struct Form(Vec<Row>);

impl Form {
    pub fn at(&self, motion: &[f64; WIDTH]) -> f64 {
        self.0.iter().map(|row| row.0.iter().zip(motion).map(|(a, b)| a * b).sum::<f64>().powi(2)).sum()
    }

    pub fn matrix(&self) -> [[f64; WIDTH]; WIDTH] {
        let mut matrix = [[0.0; WIDTH]; WIDTH];
        for row in &self.0 {
            for (line, factor) in matrix.iter_mut().zip(row.0).filter(|entry| entry.1 != 0.0) {
                line.iter_mut().zip(&row.0).for_each(|(entry, other)| *entry += factor * other);
            }
        }
        matrix
    }

    /// Adds the isotropic energy of a vector's gradient, given by component and direction.
    fn add_plane_stress(&mut self, [[xx, xy], [yx, yy]]: &[[Row; 2]; 2], stiffness: f64, poisson: f64) {
        let [swelling, shear] = [1.0 + poisson, 1.0 - poisson].map(|share| (0.5 * stiffness * share).sqrt());
        self.0.extend([
            xx.plus(1.0, yy).times(swelling),
            xx.plus(-1.0, yy).times(shear),
            xy.plus(1.0, yx).times(shear),
        ]);
    }

    /// Gives the incompatible modes the values that make the energy least.
    fn condense(&mut self) {
        for internal in WIDTH..WIDTH + INTERNAL {
            let products = self.0.iter().fold(Row::ZERO, |sum, row| sum.plus(row.0[internal], row));
            if products.0[internal] > 0.0 {
                self.0.iter_mut().for_each(|row| *row = row.plus(-row.0[internal] / products.0[internal], &products));
            }
        }
    }
}

/// The shape functions at a point of integration.
struct Station {
    area: f64,
    values: [f64; 4],
    slopes: [Vec2; 4],
    /// For each side, the quadratic function that is 1 at its middle, and its slope.
    bubbles: [(f64, Vec2); 4],
    /// For each side, the field whose integral is 1 along it and 0 along the others.
    currents: [Vec2; 4],
}

impl Station {
    fn new(corners: &[Vec2], weight: f64, values: [f64; 4], derivatives: [[f64; 2]; 4]) -> Self {
        let [u, v] = [0, 1].map(|by| corners.iter().zip(derivatives).map(|(corner, d)| corner * d[by]).sum::<Vec2>());
        let jacobian = u.perp(&v);
        let slopes = derivatives.map(|[du, dv]| Vec2::new(v.y * du - u.y * dv, u.x * dv - v.x * du) / jacobian);
        let mut station = Self {
            area: weight * jacobian,
            values,
            slopes,
            bubbles: [(0.0, Vec2::zeros()); 4],
            currents: [Vec2::zeros(); 4],
        };
        for i in 0..corners.len() {
            let j = (i + 1) % corners.len();
            let (sum, sum_slope) =
                if corners.len() == 4 { (values[i] + values[j], slopes[i] + slopes[j]) } else { (1.0, Vec2::zeros()) };
            let bubble = 4.0 * values[i] * values[j] / sum;
            let product_slope = slopes[j] * values[i] + slopes[i] * values[j];
            station.bubbles[i] = (bubble, (product_slope * 4.0 - sum_slope * bubble) / sum);
            station.currents[i] = (slopes[j] * values[i] - slopes[i] * values[j]) / sum;
        }
        station
    }

    fn all(corners: &[Vec2]) -> Vec<Self> {
        const SIGNS: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        let in_triangle = |near: usize| {
            let values = [0, 1, 2, 3].map(|corner| if corner == near { 2.0 / 3.0 } else { 1.0 / 6.0 });
            Self::new(corners, 1.0 / 6.0, values, [[-1.0, -1.0], [1.0, 0.0], [0.0, 1.0], [0.0; 2]])
        };
        let in_quad = |near: usize| {
            let [u, v] = SIGNS[near].map(|sign| sign / 3f64.sqrt());
            let values = SIGNS.map(|[s, t]| 0.25 * (1.0 + s * u) * (1.0 + t * v));
            Self::new(corners, 1.0, values, SIGNS.map(|[s, t]| [0.25 * s * (1.0 + t * v), 0.25 * t * (1.0 + s * u)]))
        };
        (0..corners.len()).map(|near| if corners.len() == 3 { in_triangle(near) } else { in_quad(near) }).collect()
    }
}

/// What the constraints make of one side.
struct Border {
    direction: Vec2,
    /// The tilt along it at its middle, beyond the mean of its ends.
    extra_tilt: Row,
    /// The same for the deflection.
    extra_deflection: Row,
    /// The integral of the shear strain along it.
    shear: Row,
}

pub struct Element {
    axes: [Vec3; 3],
    /// Of the corners over the mean plane.
    heights: Vec<f64>,
    stations: Vec<Station>,
    borders: Vec<Border>,
    thickness: f64,
    poisson: f64,
}

/// The normal of a triangle or a quad, twice as long as its area.
pub fn normal(corners: &[Vec3]) -> Vec3 {
    (corners[2] - corners[0]).cross(&(corners[3 % corners.len()] - corners[1]))
}

impl Element {
    /// It must have an area, and a quad must be convex.
    pub fn new(corners: &[Vec3], thickness: f64, poisson: f64) -> Self {
        let (z, x) = (unit(normal(corners)), unit(corners[2] - corners[0]));
        let (y, centre) = (z.cross(&x), simplex::centre(corners));
        let flat: Vec<Vec2> = corners.iter().map(|p| Vec2::new((p - centre).dot(&x), (p - centre).dot(&y))).collect();
        let border = |i: usize| {
            let j = (i + 1) % flat.len();
            let (length, direction) = ((flat[j] - flat[i]).norm(), (flat[j] - flat[i]).normalize());
            let (mut slip, mut extra_deflection) = (Row::ZERO, Row::ZERO);
            for (corner, sign) in [(i, -1.0), (j, 1.0)] {
                slip.0[6 * corner + DEFLECTION] = sign / length;
                for axis in 0..2 {
                    slip.0[6 * corner + TILTS[axis]] = 0.5 * direction[axis];
                    extra_deflection.0[6 * corner + TILTS[axis]] = sign * length / 8.0 * direction[axis];
                }
            }
            let softness = 2.0 / (SHEAR_CORRECTION * (1.0 - poisson)) * (thickness / length).powi(2);
            let [extra_tilt, shear] = [-1.5, length * softness].map(|factor| slip.times(factor / (1.0 + softness)));
            Border { direction, extra_tilt, extra_deflection, shear }
        };
        Self {
            axes: [x, y, z],
            heights: corners.iter().map(|corner| (corner - centre).dot(&z)).collect(),
            stations: Station::all(&flat),
            borders: (0..flat.len()).map(border).collect(),
            thickness,
            poisson,
        }
    }

    pub fn area(&self) -> f64 {
        self.stations.iter().map(|station| station.area).sum()
    }

    fn blend(&self, unknown: usize, factor: impl Fn(usize) -> f64) -> Row {
        Row::of(unknown, (0..self.heights.len()).map(factor))
    }

    fn plus_borders<'a>(&'a self, row: Row, term: impl Fn(usize, &'a Border) -> (f64, &'a Row)) -> Row {
        let terms = self.borders.iter().enumerate().map(|(side, border)| term(side, border));
        terms.fold(row, |sum, (factor, other)| sum.plus(factor, other))
    }

    /// Turns rows to the part's axes. Rigid links join the corners of a warped quad to its mean plane.
    fn in_parts_axes(&self, mut form: Form) -> Form {
        let [x, y, z] = self.axes.map(<[f64; 3]>::from);
        for row in &mut form.0 {
            for (own, height) in row.0.chunks_exact_mut(6).zip(&self.heights) {
                let [u, v, w, spin] = [ALONG[0], ALONG[1], DEFLECTION, SPIN].map(|unknown| own[unknown]);
                let [tilt_x, tilt_y] = [own[TILTS[0]] - height * u, own[TILTS[1]] - height * v];
                for axis in 0..3 {
                    own[axis] = u * x[axis] + v * y[axis] + w * z[axis];
                    own[3 + axis] = tilt_x * y[axis] - tilt_y * x[axis] + spin * z[axis];
                }
            }
        }
        form
    }

    /// For each station, the gradient of the motion in the plane.
    fn stretches(&self) -> Vec<[[Row; 2]; 2]> {
        let slope = |station: &Station, mode: usize| station.bubbles[mode].1 + station.bubbles[mode + 2].1;
        // Without their means, the incompatible modes leave a uniform stress alone.
        let means =
            [0, 1].map(|mode| self.stations.iter().map(|at| slope(at, mode) * at.area).sum::<Vec2>() / self.area());
        let entry = |station: &Station, component: usize, by: usize| {
            let mut row = self.blend(ALONG[component], |corner| station.slopes[corner][by]);
            for mode in (0..2).filter(|_| self.heights.len() == 4) {
                row.0[WIDTH + 2 * mode + component] = (slope(station, mode) - means[mode])[by];
            }
            row
        };
        self.stations.iter().map(|at| [0, 1].map(|component| [0, 1].map(|by| entry(at, component, by)))).collect()
    }

    fn energy(&self, drilling: f64) -> Form {
        let (t, poisson) = (self.thickness, self.poisson);
        let (membrane, shear) = (t / (1.0 - poisson * poisson), t / (2.0 * (1.0 + poisson)));
        let mut form = Form::default();
        for (at, stretch) in self.stations.iter().zip(self.stretches()) {
            form.add_plane_stress(&stretch, membrane * at.area, poisson);
            let lag = self.blend(SPIN, |corner| at.values[corner]).plus(-0.5, &stretch[1][0]).plus(0.5, &stretch[0][1]);
            form.0.push(lag.times((shear * drilling * at.area).sqrt()));
        }
        form.condense();
        for at in &self.stations {
            let curvature = |component: usize, by: usize| {
                self.plus_borders(self.blend(TILTS[component], |corner| at.slopes[corner][by]), |side, border| {
                    (at.bubbles[side].1[by] * border.direction[component], &border.extra_tilt)
                })
            };
            let curvatures = [0, 1].map(|component| [0, 1].map(|by| curvature(component, by)));
            form.add_plane_stress(&curvatures, membrane * t * t / 12.0 * at.area, poisson);
            let strain =
                |by: usize| self.plus_borders(Row::ZERO, |side, border| (at.currents[side][by], &border.shear));
            form.0.extend([0, 1].map(|by| strain(by).times((SHEAR_CORRECTION * shear * at.area).sqrt())));
        }
        self.in_parts_axes(form)
    }

    pub fn stiffness(&self) -> Form {
        self.energy((DRILLING * self.thickness.powi(2) / self.area()).min(1.0))
    }

    /// The stiffness without that about the normal, where other solvers leave any rotation.
    pub fn strain(&self) -> Form {
        self.energy(0.0)
    }

    pub fn mass(&self) -> Form {
        let (mut form, gyration) = (Form::default(), self.thickness / 12f64.sqrt());
        for at in &self.stations {
            let mut rows = [0, 1, 2, 3, 4, 5].map(|unknown| self.blend(unknown, |corner| at.values[corner]));
            rows[DEFLECTION] =
                self.plus_borders(rows[DEFLECTION], |side, border| (at.bubbles[side].0, &border.extra_deflection));
            let root = (self.thickness * at.area).sqrt();
            form.0
                .extend(rows.iter().enumerate().map(|(i, row)| row.times(if i < 3 { root } else { root * gyration })));
        }
        self.in_parts_axes(form)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{assert_near, point, seeded};

    fn corners(count: usize, shifts: [Vec3; 4], warp: f64) -> Vec<Vec3> {
        let square = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]].into_iter().zip(shifts);
        square
            .take(count)
            .map(|([x, y], shift)| Vec3::new(x + 0.9 * shift.x, y + 0.9 * shift.y, warp * shift.z))
            .collect()
    }

    fn motion(corners: &[Vec3], at: impl Fn(&Vec3) -> [Vec3; 2]) -> [f64; WIDTH] {
        let values: Vec<f64> = corners.iter().flat_map(at).flat_map(<[f64; 3]>::from).collect();
        std::array::from_fn(|index| values.get(index).copied().unwrap_or(0.0))
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn rigid_motions_alone_cost_nothing(count in 3..5usize, shifts in [(); 4].map(|()| point()), way in point(), turn in point()) {
            let corners = corners(count, shifts, 0.5);
            let stiffness = Element::new(&corners, 0.3, 0.3).stiffness();
            prop_assert!(stiffness.at(&motion(&corners, |p| [way + turn.cross(p), turn])) < 1e-24);
            let matrix = stiffness.matrix();
            let values = nalgebra::DMatrix::from_fn(6 * count, 6 * count, |i, j| matrix[i][j]).symmetric_eigenvalues();
            prop_assert_eq!(values.iter().filter(|&&value| value < 1e-8).count(), 6);
        }

        #[test]
        fn uniform_strain_and_curvature_have_their_energy(
            count in 3..5usize, shifts in [(); 4].map(|()| point()), e in point(), k in point(), t in 0.01..3.0,
        ) {
            let corners = corners(count, shifts, 0.0);
            let state = motion(&corners, |p| {
                let w = 0.5 * (k.x * p.x * p.x + k.y * p.y * p.y) + k.z * p.x * p.y;
                let rotation = Vec3::new(k.y * p.y + k.z * p.x, -k.x * p.x - k.z * p.y, 0.0);
                [Vec3::new(e.x * p.x + e.z * p.y, e.z * p.x + e.y * p.y, w), rotation]
            });
            let density = |s: Vec3| (s.x * s.x + s.y * s.y + 0.6 * s.x * s.y + 1.4 * s.z * s.z) / 0.91;
            let expected = 0.5 * normal(&corners).norm() * (t * density(e) + t * t * t / 12.0 * density(k));
            assert_near(Element::new(&corners, t, 0.3).stiffness().at(&state), expected);
        }
    }
}
