//! Axis-aligned boxes.

use super::Vec3;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        low: Vec3::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        high: Vec3::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(&Self { low: point, high: point }))
    }

    pub fn around(centre: Vec3, radius: f64) -> Self {
        Self { low: centre, high: centre }.grown(radius)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { low: self.low.zip_map(&other.low, f64::min), high: self.high.zip_map(&other.high, f64::max) }
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    pub fn centre(&self) -> Vec3 {
        (self.low + self.high) * 0.5
    }

    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|corner| Vec3::from_fn(|axis, _| [self.low, self.high][corner >> axis & 1][axis]))
    }

    /// Zero for an empty box.
    pub fn diagonal(&self) -> f64 {
        (self.high - self.low).map(|side| side.max(0.0)).norm()
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    pub fn squared_distance(&self, point: &Vec3) -> f64 {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let gap = |axis: usize| larger(larger(self.low[axis] - point[axis], point[axis] - self.high[axis]), 0.0);
        gap(0).powi(2) + gap(1).powi(2) + gap(2).powi(2)
    }
}
