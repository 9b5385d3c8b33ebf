//! Maps of space that keep straight lines straight.

use nalgebra::{Matrix3, Rotation3, Unit};

use super::Vec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    linear: Matrix3<f64>,
    shift: Vec3,
}

impl Motion {
    pub fn new(linear: Matrix3<f64>, shift: Vec3) -> Self {
        Self { linear, shift }
    }

    pub fn translation(shift: Vec3) -> Self {
        Self { linear: Matrix3::identity(), shift }
    }

    pub fn identity() -> Self {
        Self::translation(Vec3::zeros())
    }

    pub fn scaling(factors: Vec3) -> Self {
        Self { linear: Matrix3::from_diagonal(&factors), shift: Vec3::zeros() }
    }

    fn about(point: Vec3, linear: Matrix3<f64>) -> Self {
        Self { linear, shift: point - linear * point }
    }

    /// By the right-hand rule. `None` for an axis without length.
    pub fn rotation(point: Vec3, axis: Vec3, degrees: f64) -> Option<Self> {
        let linear = Rotation3::from_axis_angle(&Unit::try_new(axis, 0.0)?, degrees.to_radians()).into_inner();
        // A quarter turn about an axis leaves round coordinates round.
        Some(Self::about(point, linear.map(|x| if (x - x.round()).abs() < 1e-15 { x.round() } else { x })))
    }

    pub fn reflection(point: Vec3, normal: Vec3) -> Option<Self> {
        let normal = normal.try_normalize(0.0)?;
        Some(Self::about(point, Matrix3::identity() - normal * normal.transpose() * 2.0))
    }

    /// From the frame with this origin, one point on its x axis and one in its xy plane. `None` if they are in line.
    pub fn frame(origin: Vec3, on_x: Vec3, in_xy: Vec3) -> Option<Self> {
        let x = (on_x - origin).try_normalize(0.0)?;
        let z = x.cross(&(in_xy - origin).try_normalize(0.0)?).try_normalize(1e-12)?;
        Some(Self { linear: Matrix3::from_columns(&[x, z.cross(&x), z]), shift: origin })
    }

    /// This one, and after it `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self { linear: next.linear * self.linear, shift: next.linear * self.shift + next.shift }
    }

    /// Only for a frame or another rigid motion.
    pub fn reversed(&self) -> Self {
        Self { linear: self.linear.transpose(), shift: -(self.linear.transpose() * self.shift) }
    }

    /// `None` if it all but flattens space.
    pub fn inverse(&self) -> Option<Self> {
        let linear = self.linear.try_inverse().filter(|inverse| inverse.norm() * self.linear.norm() < 1e8)?;
        Some(Self { linear, shift: -(linear * self.shift) })
    }

    pub fn linear(&self) -> &Matrix3<f64> {
        &self.linear
    }

    pub fn map(&self, point: &Vec3) -> Vec3 {
        self.linear * point + self.shift
    }

    pub fn mirrors(&self) -> bool {
        self.linear.determinant() < 0.0
    }

    pub fn apply(&self, point: [f64; 3]) -> [f64; 3] {
        self.map(&point.into()).into()
    }
}

/// From a radius, an angle in degrees and a height.
pub fn from_cylindrical([radius, angle, z]: [f64; 3]) -> [f64; 3] {
    let (sine, cosine) = angle.to_radians().sin_cos();
    [radius * cosine, radius * sine, z]
}

/// From a radius, the degrees from the z axis, and the degrees about it.
pub fn from_spherical([radius, from_axis, about_axis]: [f64; 3]) -> [f64; 3] {
    let (sine, cosine) = from_axis.to_radians().sin_cos();
    from_cylindrical([radius * sine, about_axis, radius * cosine])
}
