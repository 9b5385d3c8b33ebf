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

    #[inline]
    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(&Self { low: point, high: point }))
    }

    pub fn around(centre: Vec3, radius: f64) -> Self {
        Self { low: centre, high: centre }.grown(radius)
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        let (less, more) = (|a: f64, b: f64| if b < a { b } else { a }, |a: f64, b: f64| if b > a { b } else { a });
        Self { low: self.low.zip_map(&other.low, less), high: self.high.zip_map(&other.high, more) }
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    /// The place of a point on a curve that fills the box.
    pub fn along_curve(&self, point: &Vec3) -> u64 {
        let cell = (point - self.low) * (f64::from(u16::MAX) / self.diagonal());
        let steps = [(16, 0xff00_00ff), (8, 0x00f0_0f00_f00f), (4, 0x0c30_c30c_30c3), (2, 0x2492_4924_9249)];
        let spread =
            |x: f64| steps.iter().fold(u64::from(x as u16), |bits, (shift, mask)| (bits | bits << shift) & mask);
        spread(cell.x) << 2 | spread(cell.y) << 1 | spread(cell.z)
    }

    #[inline]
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

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    pub fn squared_distance(&self, point: &Vec3) -> f64 {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let gap = |axis: usize| larger(larger(self.low[axis] - point[axis], point[axis] - self.high[axis]), 0.0);
        gap(0).powi(2) + gap(1).powi(2) + gap(2).powi(2)
    }
}
