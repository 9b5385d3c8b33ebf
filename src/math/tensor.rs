//! Functions of symmetric 3 × 3 matrices.

use super::Vec3;

pub type Tensor = nalgebra::Matrix3<f64>;

/// The eigenvalues, and the eigenvectors as columns. Jacobi's rotations keep the digits of the small ones.
pub fn eigen(tensor: &Tensor) -> (Vec3, Tensor) {
    let (mut rest, mut axes) = (*tensor, Tensor::identity());
    for _ in 0..16 {
        let mut is_diagonal = true;
        for (i, j) in [(0, 1), (0, 2), (1, 2)] {
            if rest[(i, j)].abs() > 1e-15 * (rest[(i, i)].abs() + rest[(j, j)].abs()) {
                let cotangent = (rest[(j, j)] - rest[(i, i)]) / (2.0 * rest[(i, j)]);
                let tangent = cotangent.signum() / (cotangent.abs() + (1.0 + cotangent * cotangent).sqrt());
                let (cos, mut turn) = ((1.0 + tangent * tangent).sqrt().recip(), Tensor::identity());
                (turn[(i, i)], turn[(j, j)], turn[(i, j)], turn[(j, i)]) = (cos, cos, tangent * cos, -tangent * cos);
                (rest, axes, is_diagonal) = (turn.tr_mul(&rest) * turn, axes * turn, false);
                (rest[(i, j)], rest[(j, i)]) = (0.0, 0.0);
            }
        }
        if is_diagonal {
            break;
        }
    }
    (rest.diagonal(), axes)
}

pub fn composed(values: &Vec3, axes: &Tensor) -> Tensor {
    axes * Tensor::from_diagonal(values) * axes.transpose()
}

/// With a function applied to each eigenvalue.
pub fn mapped(tensor: &Tensor, function: impl FnMut(f64) -> f64) -> Tensor {
    let (values, axes) = eigen(tensor);
    composed(&values.map(function), &axes)
}

/// By scaling and squaring, which is several times as fast as by the eigenvalues.
pub fn exponential(tensor: &Tensor) -> Tensor {
    let (mean, one) = (tensor.trace() / 3.0, Tensor::identity());
    let rest = tensor - one * mean;
    let halvings = (16.0 * rest.norm()).log2().ceil().clamp(0.0, 60.0) as i32;
    let small = rest * 0.5f64.powi(halvings);
    let series = (1..=6).rev().fold(one, |sum, power| one + small * sum / f64::from(power));
    (0..halvings).fold(series, |root, _| root * root) * mean.exp()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn a_tensor_is_its_eigenvalues_on_its_axes(entries: [i8; 6]) {
            let [xx, yy, zz, xy, yz, xz] = entries.map(|entry| f64::from(entry) / 32.0);
            let tensor = Tensor::new(xx, xy, xz, xy, yy, yz, xz, yz, zz);
            let (values, axes) = eigen(&tensor);
            prop_assert!((composed(&values, &axes) - tensor).norm() < 1e-12);
            prop_assert!((axes.tr_mul(&axes) - Tensor::identity()).norm() < 1e-12);
            let expected = mapped(&tensor, f64::exp);
            prop_assert!((exponential(&tensor) - expected).norm() < 1e-9 * expected.norm());
        }
    }
}
