//! Planes and paraboloids through points, by least squares.

use nalgebra::{Matrix3, Matrix6, Vector6};

use crate::math::{Vec3, unit};

/// Holds back the curvature that the points do not determine, as across two scan lines.
const STIFFNESS: f64 = 1e-4;

/// A height over a plane.
#[derive(Clone, Copy)]
pub struct Patch {
    pub origin: Vec3,
    /// Along the points, across them, and the plane's normal.
    pub axes: [Vec3; 3],
    /// The points' standard deviation along each axis.
    pub spread: [f64; 3],
    /// Of 1, u, v, u², uv and v².
    coefficients: Vector6<f64>,
}

fn terms(u: f64, v: f64) -> [f64; 6] {
    [1.0, u, v, u * u, u * v, v * v]
}

impl Patch {
    /// `None` unless two different points have weight.
    pub fn plane(points: &[Vec3], weight: impl Fn(&Vec3) -> f64) -> Option<Self> {
        let first = points.first()?;
        let (mut total, mut sum, mut moments) = (0.0, Vec3::zeros(), Matrix3::zeros());
        for point in points {
            let (weight, offset) = (weight(point), point - first);
            total += weight;
            sum += offset * weight;
            moments += offset * weight * offset.transpose();
        }
        let mean = sum / total;
        let moments = moments / total - mean * mean.transpose();
        let size = Some(moments.trace()).filter(|&size| size > 0.0)?;
        let eigen = (moments / size).try_symmetric_eigen(1e-13, 200)?;
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        Some(Self {
            origin: first + mean,
            axes: order.map(|axis| eigen.eigenvectors.column(axis).into()),
            spread: order.map(|axis| (eigen.eigenvalues[axis].max(0.0) * size).sqrt()),
            coefficients: Vector6::zeros(),
        })
    }

    pub fn curved(points: &[Vec3], weight: impl Fn(&Vec3) -> f64) -> Option<Self> {
        let plane = Self::plane(points, &weight)?;
        let (mut products, mut right) = ([[0.0; 6]; 6], [0.0; 6]);
        for point in points {
            let (weight, [u, v, height]) = (weight(point), plane.local(point));
            let terms = terms(u, v);
            for row in 0..6 {
                right[row] += weight * terms[row] * height;
                for column in 0..6 {
                    products[row][column] += weight * terms[row] * terms[column];
                }
            }
        }
        (3..6).for_each(|row| products[row][row] += STIFFNESS * products[0][0]);
        let solved = Matrix6::from(products).cholesky().map(|factors| factors.solve(&right.into()));
        Some(Self { coefficients: solved.unwrap_or(plane.coefficients), ..plane })
    }

    /// A curved patch that heeds no stray points, and the standard deviation of the others about it.
    pub fn robust(points: &[Vec3]) -> Option<(Self, f64)> {
        let mut patch = Self::curved(points, |_| 1.0)?;
        let mut kept = points.to_vec();
        for _ in 0..2 {
            let limit = 5.0 * super::cloud::median(points.iter().map(|point| patch.height(point).abs()));
            let before = kept.len();
            kept.retain(|point| patch.height(point).abs() <= limit);
            if kept.len() == before {
                break;
            }
            patch = Self::curved(&kept, |_| 1.0)?;
        }
        Some((patch, patch.scatter(&kept)))
    }

    /// In units of the largest spread.
    fn local(&self, point: &Vec3) -> [f64; 3] {
        let offset = (point - self.origin) / self.spread[0];
        [offset.dot(&self.axes[0]), offset.dot(&self.axes[1]), offset.dot(&self.axes[2])]
    }

    fn slopes(&self, u: f64, v: f64) -> [f64; 2] {
        let c = &self.coefficients;
        [c[1] + 2.0 * c[3] * u + c[4] * v, c[2] + c[4] * u + 2.0 * c[5] * v]
    }

    /// The distance of a near point, positive on the side of the normal.
    pub fn height(&self, point: &Vec3) -> f64 {
        let [u, v, height] = self.local(point);
        let [a, b] = self.slopes(u, v);
        (height - self.coefficients.dot(&Vector6::from(terms(u, v)))) * self.spread[0] / (1.0 + a * a + b * b).sqrt()
    }

    pub fn normal(&self, point: &Vec3) -> Vec3 {
        let [u, v, _] = self.local(point);
        let [a, b] = self.slopes(u, v);
        unit(self.axes[2] - self.axes[0] * a - self.axes[1] * b)
    }

    pub fn project(&self, point: &Vec3) -> Vec3 {
        (0..2).fold(*point, |point, _| point - self.normal(&point) * self.height(&point))
    }

    /// The standard deviation of the points that it was fitted to.
    pub fn scatter(&self, points: &[Vec3]) -> f64 {
        let squares: f64 = points.iter().map(|point| self.height(point).powi(2)).sum();
        (squares / points.len().saturating_sub(6).max(1) as f64).sqrt()
    }

    /// Whether the points run along a line more than they cover a surface.
    pub fn is_narrow(&self) -> bool {
        self.spread[1] < 0.3 * self.spread[0]
    }
}
