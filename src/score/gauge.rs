//! One criterion, ready to measure.

use smallvec::{SmallVec, smallvec};

use super::condense::Deviation;
use super::criteria::Criterion;
use super::measures::{Formula, Shapes};
use super::shell::Shell;
use crate::math::Vec3;

/// Stands for the deviation of a degenerate element, which has none that is finite.
const LARGEST: f64 = 1e30;

/// A criterion with its numbers in the units of the coordinates.
pub struct Gauge {
    pub criterion: Criterion,
    pub scale: f64,
    /// Rounding must not break a limit that is met exactly.
    slack: f64,
}

/// The distance from a point to the part.
pub type Distance<'a> = &'a mut dyn FnMut(&Vec3) -> f64;

impl Gauge {
    pub fn new(criterion: &Criterion, size: f64, model_unit: f64, raw: bool) -> Self {
        let own_unit = size.powi(criterion.measure.dimension);
        let unit = if criterion.relative { own_unit } else { model_unit.powi(criterion.measure.dimension) };
        let scale = criterion
            .scale
            .map(|scale| scale * unit)
            .or(criterion.measure.scale.map(|scale| scale * own_unit))
            .unwrap_or(1.0);
        let (target, min, max) =
            (criterion.target.map(|target| target * unit), criterion.min * unit, criterion.max * unit);
        let slack = 1e-6 * if criterion.measure.scale.is_some() { own_unit } else { scale.min(1.0) };
        Self {
            criterion: Criterion { target, min, max, ..criterion.clone() },
            scale: if raw { 1.0 } else { scale },
            slack,
        }
    }

    pub fn applies_to(&self, shell: &Shell) -> bool {
        self.criterion.shapes != if shell.is_quad() { Shapes::Tri } else { Shapes::Quad }
    }

    pub fn values(&self, shell: &Shell, sound_speed: f64, distance: Distance) -> SmallVec<[f64; 2]> {
        if !self.applies_to(shell) {
            return SmallVec::new();
        }
        match self.criterion.measure.formula {
            Formula::Of(formula) => smallvec![formula(shell)],
            Formula::Lengths => smallvec![shell.min_length(), shell.max_length()],
            Formula::TimeStep(length) => smallvec![length(shell) / sound_speed],
            Formula::ChordDeviation => {
                let sides = shell.corners().iter().zip(shell.corners().iter().cycle().skip(1));
                smallvec![sides.map(|(a, b)| distance(&((a + b) * 0.5))).fold(0.0, f64::max)]
            }
            Formula::TriangleShare | Formula::ElementCount => SmallVec::new(),
        }
    }

    /// How far a value lies beyond the limits.
    pub fn excess(&self, value: f64) -> f64 {
        let excess =
            if value.is_nan() { LARGEST } else { (self.criterion.min - value).max(value - self.criterion.max) };
        if excess > self.slack { excess.min(LARGEST) } else { 0.0 }
    }

    /// An excess that is forgiven counts as if there were no limits.
    pub fn deviation(&self, value: f64, forgiven: bool, penalty: f64) -> Deviation {
        let excess = if forgiven { 0.0 } else { self.excess(value) };
        let off = self.criterion.target.map_or(excess, |target| (value - target).abs().min(LARGEST));
        Deviation {
            value: off / self.scale + if excess > 0.0 { penalty } else { 0.0 },
            share: 1.0,
            weight: self.criterion.weight,
        }
    }
}
