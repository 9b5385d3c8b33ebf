//! The tetrahedra round one point, four at a time, in the widest instructions that the processor has.

use multiversion::multiversion;
use nalgebra::Matrix3;

use super::quality::{DEGENERATE, cost, cost_of, measures};
use crate::math::lanes::{Lanes, Real, Triple};
use crate::math::{Each, Vec3};

/// The faces that a point joins, looking at it. The first of four fills the lanes that have none of their own.
pub struct Ball {
    bases: Vec<[Triple<Lanes>; 3]>,
    count: usize,
}

#[multiversion(targets("x86_64+avx2"))]
fn price(ball: &Ball, point: &Vec3, costs: &mut [f64]) {
    for (&[a, b, c], costs) in ball.bases.iter().zip(costs.chunks_mut(4)) {
        let [ratio, worst] = measures([a, b, c, Triple::of(point)]);
        let all = cost_of(ratio, worst);
        for (lane, own) in costs.iter_mut().enumerate() {
            let corner = |Triple([x, y, z]): Triple<Lanes>| Vec3::new(x.0[lane], y.0[lane], z.0[lane]);
            *own =
                if worst.0[lane] > DEGENERATE { all.0[lane] } else { cost(&[corner(a), corner(b), corner(c), *point]) };
        }
    }
}

/// The gradient, the Hessian's diagonal, and its entries xy, yz and zx.
#[multiversion(targets("x86_64+avx2"))]
fn derivatives(ball: &Ball, point: &Vec3) -> [Triple<Lanes>; 3] {
    let [mut gradient, mut diagonal, mut mixed] = [Triple::<Lanes>::default(); 3];
    let (point, number) = (Triple::of(point), Lanes::of);
    for (index, &[a, b, c]) in ball.bases.iter().enumerate() {
        let (normal, [u, v, w]) = ((b - a).cross(c - a), [point - a, point - b, point - c]);
        let squares = (b - a).square() + (c - b).square() + (a - c).square() + u.square() + v.square() + w.square();
        let volume = normal.dot(u).greater(number(1e-12) * squares * squares.root());
        let (per_volume, per_squares) = (number(1.0) / volume, number(1.0) / squares);
        // The cube of the inverse mean ratio needs no root.
        let mut weight = squares * squares * squares * per_volume * per_volume;
        weight.0.iter_mut().skip(ball.count - 4 * index).for_each(|spare| *spare = 0.0);
        let of_volume = normal * per_volume;
        let own = (u + v + w) * (number(6.0) * per_squares) - of_volume * number(2.0);
        gradient = gradient + own * weight;
        let ([p, q], even) = ([own.0, of_volume.0], number(12.0) * per_squares);
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            diagonal.0[i] = diagonal.0[i] + (p[i] * p[i] + number(2.0) * q[i] * q[i] + even) * weight;
            mixed.0[i] = mixed.0[i] + (p[i] * p[j] + number(2.0) * q[i] * q[j]) * weight;
        }
    }
    [gradient, diagonal, mixed]
}

impl Ball {
    pub fn new(mut bases: impl ExactSizeIterator<Item = [Vec3; 3]>) -> Self {
        let mut ball = Self { bases: Vec::with_capacity(bases.len().div_ceil(4)), count: bases.len() };
        while let Some(first) = bases.next() {
            let four =
                [first, bases.next().unwrap_or(first), bases.next().unwrap_or(first), bases.next().unwrap_or(first)];
            let lanes = |corner: usize| {
                Triple([0, 1, 2].each(|axis| Lanes([0, 1, 2, 3].each(|lane| four[lane][corner][axis]))))
            };
            ball.bases.push([0, 1, 2].each(lanes));
        }
        ball
    }

    /// Of each tet.
    pub fn costs(&self, point: &Vec3) -> smallvec::SmallVec<[f64; 40]> {
        let mut costs = smallvec::smallvec![0.0; self.count];
        price(self, point, &mut costs);
        costs
    }

    pub fn cost(&self, point: &Vec3) -> f64 {
        self.costs(point).iter().sum()
    }

    /// The gradient and roughly the Hessian of the sum of the cubed inverse mean ratios, which is smooth and convex.
    pub fn slope(&self, point: &Vec3) -> (Vec3, Matrix3<f64>) {
        let sum = |Triple(all): Triple<Lanes>| Vec3::from_fn(|axis, _| all[axis].0.iter().sum());
        let [gradient, diagonal, mixed] = derivatives(self, point);
        let (d, m) = (sum(diagonal), sum(mixed));
        (sum(gradient), Matrix3::new(d.x, m.x, m.z, m.x, d.y, m.y, m.z, m.y, d.z))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn lanes_give_the_very_bits_of_single_numbers(bases in prop::collection::vec([point(), point(), point()], 1..11), apex in point()) {
            let single: Vec<f64> = bases.iter().map(|&[a, b, c]| cost(&[a, b, c, apex])).collect();
            prop_assert_eq!(Ball::new(bases.into_iter()).costs(&apex).to_vec(), single);
        }
    }

    #[test]
    fn the_gradient_is_that_of_the_cubed_inverse_mean_ratio() {
        // Over the corner of a unit square, at the height h: (6 + 3h²)³ / h², whose slope at 1 is 18 · 81 - 2 · 729 = 0, and at 2 is 1458.
        let ball = Ball::new([[Vec3::zeros(), Vec3::x(), Vec3::y()]].into_iter());
        assert!(ball.slope(&Vec3::z()).0.z.abs() < 1e-9);
        crate::testing::assert_near(ball.slope(&(Vec3::z() * 2.0)).0.z, 1458.0);
    }
}
