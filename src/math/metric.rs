//! Riemannian metrics, in which the ideal element has edges of length 1.

use std::ops::{Add, Mul};

use nalgebra::Matrix3;

use super::Vec3;

/// A metric M, held as its symmetric square root, so that `apply` maps into a space where Euclid's formulas hold.
/// Positive combinations of metrics are metrics.
#[derive(Clone, Copy, Debug)]
pub struct Metric(Matrix3<f64>);

impl Metric {
    /// The size `across` in the unit `direction`, and the size `along` in every direction at right angles to it.
    pub fn new(direction: &Vec3, across: f64, along: f64) -> Self {
        Self(Matrix3::identity() / along + direction * direction.transpose() * (1.0 / across - 1.0 / along))
    }

    /// The metric between three, in which sizes change linearly. In a plain sum the smallest would prevail.
    pub fn between(metrics: &[Self; 3], weights: [f64; 3]) -> Self {
        let shares = [0, 1, 2].map(|i| weights[i] / metrics[i].0.trace());
        super::blend(metrics, shares) * shares.iter().sum::<f64>().recip()
    }

    pub fn apply(&self, v: &Vec3) -> Vec3 {
        self.0 * v
    }

    pub fn length(&self, v: &Vec3) -> f64 {
        self.apply(v).norm()
    }

    /// In the plane with the unit `normal`, the vector that has length 1 and lies at right angles to the left of
    /// `base`, both in this metric.
    pub fn left_of(&self, base: &Vec3, normal: &Vec3) -> Vec3 {
        let left = normal.cross(&self.apply(&self.apply(base)));
        let length = self.length(&left);
        if length > 0.0 { left / length } else { left }
    }
}

impl Add for Metric {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Mul<f64> for Metric {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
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
    fn lengths_and_right_angles_follow_the_sizes() {
        let metric = Metric::new(&Vec3::x(), 2.0, 4.0);
        assert!((metric.length(&Vec3::new(6.0, 16.0, 0.0)) - 5.0).abs() < 1e-12);
        // (2, 4) maps to (1, 1), whose left unit normal (-1, 1) / √2 maps back to (-2, 4) / √2.
        let left = metric.left_of(&Vec3::new(2.0, 4.0, 0.0), &Vec3::z());
        assert!((left - Vec3::new(-2.0, 4.0, 0.0) / 2f64.sqrt()).norm() < 1e-12);
    }
}
