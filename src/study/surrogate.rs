//! Guesses a score at untried parameters from the scores so far, by a Gaussian process.

use nalgebra::{DMatrix, DVector};

/// The share of the scores' variance that is taken as chance, since a mesher answers small changes erratically.
const NOISE: f64 = 0.1;
/// Beside its correlation with the score, the relevance that every parameter keeps.
const LEAST_RELEVANCE: f64 = 0.15;

/// Points have coordinates from 0 to 1.
pub struct Surrogate<'a> {
    points: &'a [Vec<f64>],
    /// Of each coordinate; they add up to 1.
    relevances: Vec<f64>,
    inverse: DMatrix<f64>,
    weights: DVector<f64>,
    mean: f64,
    spread: f64,
}

/// The values less their mean and divided by their spread, with those two.
fn standardised(values: impl ExactSizeIterator<Item = f64>) -> (DVector<f64>, f64, f64) {
    let values = DVector::from_iterator(values.len(), values);
    let (mean, spread) = (values.mean(), values.variance().max(0.0).sqrt().max(1e-6));
    (values.add_scalar(-mean) / spread, mean, spread)
}

/// A level, a trend along each coordinate, and a bump round each point.
fn kernel(relevances: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let sum = |term: fn(f64, f64) -> f64| {
        a.iter().zip(b).zip(relevances).map(|((&a, &b), weight)| weight * term(a, b)).sum::<f64>()
    };
    1.0 + 12.0 * sum(|a, b| (a - 0.5) * (b - 0.5)) + 0.6 * (-6.0 * sum(|a, b| (a - b).powi(2))).exp()
}

impl<'a> Surrogate<'a> {
    /// There must be a point.
    pub fn new(points: &'a [Vec<f64>], values: &[f64]) -> Self {
        let (count, (values, mean, spread)) = (points.len(), standardised(values.iter().copied()));
        let relevance = |axis: usize| {
            let correlation = standardised(points.iter().map(|point| point[axis])).0.dot(&values) / count as f64;
            (LEAST_RELEVANCE + correlation.abs()).powi(2)
        };
        let mut relevances: Vec<f64> = (0..points[0].len()).map(relevance).collect();
        let total: f64 = relevances.iter().sum();
        relevances.iter_mut().for_each(|relevance| *relevance /= total);
        let covariance = DMatrix::from_fn(count, count, |i, j| {
            kernel(&relevances, &points[i], &points[j]) + if i == j { NOISE } else { 0.0 }
        });
        let inverse = covariance.cholesky().expect("noise makes the covariance positive definite").inverse();
        Self { points, relevances, weights: &inverse * values, inverse, mean, spread }
    }

    /// The likely value at a point, and its standard deviation.
    pub fn at(&self, point: &[f64]) -> (f64, f64) {
        let near = DVector::from_iterator(
            self.points.len(),
            self.points.iter().map(|known| kernel(&self.relevances, known, point)),
        );
        let variance = kernel(&self.relevances, point, point) - near.dot(&(&self.inverse * &near));
        (self.mean + self.spread * near.dot(&self.weights), self.spread * variance.max(0.0).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_a_slope_and_is_least_sure_far_from_its_points() {
        let points: Vec<Vec<f64>> = (0..16).map(|i| vec![f64::from(i % 4) / 5.0, f64::from(i / 4) / 5.0]).collect();
        let values: Vec<f64> = points.iter().map(|point| 7.0 + 3.0 * point[0]).collect();
        let surrogate = Surrogate::new(&points, &values);
        let (inside, outside) = (surrogate.at(&[0.3, 0.5]), surrogate.at(&[1.0, 1.0]));
        assert!((inside.0 - 7.9).abs() < 0.05 && (outside.0 - 10.0).abs() < 0.5, "{inside:?} {outside:?}");
        assert!(outside.1 > 3.0 * inside.1);
    }
}
