//! Riemannian metrics, in which the ideal element has edges of length 1.

use std::ops::{Add, Mul};

use nalgebra::Matrix3;

use super::lanes::{Lanes, Triple};
use super::tensor::{composed, eigen, mapped};
use super::{Each, Vec3};

/// A metric M, held as its symmetric square root, so that `apply` maps into a space where Euclid's formulas hold.
/// Positive combinations of metrics are metrics.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metric(
    /// The entries xx, yy, zz, xy, yz and zx.
    [f64; 6],
);

impl Metric {
    /// The size `across` in the unit `direction`, and the size `along` in every direction at right angles to it.
    pub fn new(direction: &Vec3, across: f64, along: f64) -> Self {
        Self::of_root(Matrix3::identity() / along + direction * direction.transpose() * (1.0 / across - 1.0 / along))
    }

    /// The metric between three, in which sizes change linearly. In a plain sum the smallest would prevail.
    #[inline]
    pub fn between(metrics: &[Self; 3], weights: [f64; 3]) -> Self {
        if metrics[0].0 == metrics[1].0 && metrics[0].0 == metrics[2].0 {
            return metrics[0];
        }
        let [a, b, c] = metrics.each_ref().each(|own| own.0[0] + own.0[1] + own.0[2]);
        let shares = [weights[0] * b * c, weights[1] * c * a, weights[2] * a * b];
        super::blend(metrics, shares) * (shares[0] + shares[1] + shares[2]).recip()
    }

    pub fn isotropic(size: f64) -> Self {
        Self::of_root(Matrix3::identity() / size)
    }

    pub fn of_root(root: Matrix3<f64>) -> Self {
        Self([root.m11, root.m22, root.m33, root.m12, root.m23, root.m13])
    }

    fn root(&self) -> Matrix3<f64> {
        let [xx, yy, zz, xy, yz, zx] = self.0;
        Matrix3::new(xx, xy, zx, xy, yy, yz, zx, yz, zz)
    }

    pub fn of_tensor(tensor: &Matrix3<f64>) -> Self {
        Self::of_root(mapped(tensor, f64::sqrt))
    }

    pub fn tensor(&self) -> Matrix3<f64> {
        self.root() * self.root()
    }

    /// Of its root. Means of these keep a stretch that turns, and their volumes are the geometric means.
    pub fn logarithm(&self) -> Matrix3<f64> {
        mapped(&self.root(), f64::ln)
    }

    /// The one that undoes it.
    pub fn inverse(&self) -> Self {
        Self::of_root(self.root().try_inverse().unwrap_or_else(Matrix3::zeros))
    }

    pub fn is_isotropic(&self) -> bool {
        (self.root() - Matrix3::identity() * self.0[0]).amax() <= 1e-6 * self.0[0]
    }

    /// The geometric mean of its three sizes.
    pub fn mean_size(&self) -> f64 {
        if self.is_isotropic() { self.0[0].recip() } else { self.root().determinant().cbrt().recip() }
    }

    /// With no size above this.
    pub fn at_most(&self, size: f64) -> Self {
        match self.root().abs().row_sum().max() * size <= 1.0 {
            true => Self::isotropic(size),
            false => Self::of_root(mapped(&self.root(), |rate| rate.max(size.recip()))),
        }
    }

    /// With no size below this; `None` if it has none.
    pub fn at_least(&self, size: f64) -> Option<Self> {
        let (rates, axes) = (self.root().abs().row_sum().max() * size > 1.0).then(|| eigen(&self.root()))?;
        (rates.max() * size > 1.0).then(|| Self::of_root(composed(&rates.map(|rate| rate.min(size.recip())), &axes)))
    }

    /// The intersection, whose unit ellipsoid is the largest within both. `None` unless that lowers a size of this one
    /// by more than a share.
    pub fn lowered(&self, other: &Self, share: f64) -> Option<Self> {
        let seen = other.root() * self.inverse().root();
        let (squares, axes) = eigen(&seen.tr_mul(&seen));
        (squares.max() > (1.0 + share).powi(2)).then(|| {
            Self::of_tensor(&(self.root() * composed(&squares.map(|square| square.max(1.0)), &axes) * self.root()))
        })
    }

    #[inline]
    pub fn apply(&self, v: &Vec3) -> Vec3 {
        let [xx, yy, zz, xy, yz, zx] = self.0;
        Vec3::new(xx * v.x + xy * v.y + zx * v.z, xy * v.x + yy * v.y + yz * v.z, zx * v.x + yz * v.y + zz * v.z)
    }

    #[inline(always)]
    pub fn apply_to_lanes(&self, v: Triple<Lanes>) -> Triple<Lanes> {
        let [xx, yy, zz, xy, yz, zx] = self.0;
        let rows = [Vec3::new(xx, xy, zx), Vec3::new(xy, yy, yz), Vec3::new(zx, yz, zz)];
        Triple([v.dot(Triple::of(&rows[0])), v.dot(Triple::of(&rows[1])), v.dot(Triple::of(&rows[2]))])
    }

    #[inline]
    pub fn length(&self, v: &Vec3) -> f64 {
        self.apply(v).norm()
    }

    /// In the plane with the unit `normal`, the vector that has length 1 and lies at right angles to the left of
    /// `base`, both in this metric.
    #[inline]
    pub fn left_of(&self, base: &Vec3, normal: &Vec3) -> Vec3 {
        let left = normal.cross(&self.apply(&self.apply(base)));
        let length = self.length(&left);
        if length > 0.0 { left / length } else { left }
    }
}

impl Add for Metric {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2, 3, 4, 5].each(|i| self.0[i] + other.0[i]))
    }
}

impl Mul<f64> for Metric {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(self.0.each(|entry| entry * factor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_change_linearly_between_metrics() {
        let metrics = [1.0, 3.0, 9.0].map(|size| Metric::new(&Vec3::x(), size, size));
        assert!((Metric::between(&metrics, [0.5, 0.25, 0.25]).length(&(Vec3::y() * 3.5)) - 1.0).abs() < 1e-12);
    }

    #[test]
    fn an_intersection_has_the_smaller_size_in_each_common_direction() {
        let (first, second) = (Vec3::new(0.6, 0.8, 0.0), Vec3::new(-0.8, 0.6, 0.0));
        let (one, other) = (Metric::new(&first, 0.01, 1.0), Metric::new(&second, 0.1, 2.0));
        for both in [one.lowered(&other, 0.0).unwrap(), other.lowered(&one, 0.0).unwrap()] {
            for edge in [first * 0.01, second * 0.1, Vec3::z()] {
                assert!((both.length(&edge) - 1.0).abs() < 1e-9);
            }
        }
        assert!(one.lowered(&Metric::isotropic(1.001), 0.0).is_none());
    }

    #[test]
    fn lengths_and_right_angles_follow_the_sizes() {
        let metric = Metric::new(&Vec3::x(), 2.0, 4.0);
        assert!((metric.length(&Vec3::new(6.0, 16.0, 0.0)) - 5.0).abs() < 1e-12);
        // (2, 4) maps to (1, 1), whose left unit normal (-1, 1) / √2 maps back to (-2, 4) / √2.
        let left = metric.left_of(&Vec3::new(2.0, 4.0, 0.0), &Vec3::z());
        assert!((left - Vec3::new(-2.0, 4.0, 0.0) / 2f64.sqrt()).norm() < 1e-12);
    }
}
