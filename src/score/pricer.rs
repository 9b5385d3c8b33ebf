//! The criteria as an optimiser needs them: one element at a time, and growing smoothly towards each limit.

use super::criteria::Criteria;
use super::gauge::{Distance, Gauge};
use super::measures::Formula;
use super::shell::Shell;
use crate::math::Vec3;
use crate::mesh::Shape;

/// Within this share of its scale of a limit, a value begins to count, and within half of that it counts as broken.
/// The last projection of the nodes then breaks no limit.
const MARGIN: f64 = 0.02;

/// What the criteria say of one element, in their scales and with their weights.
#[derive(Clone, Copy, Default)]
pub(crate) struct Price {
    /// The sum of the squared deviations from the targets.
    pub off_target: f64,
    /// The sum of the distances beyond the limits.
    pub excess: f64,
    pub fails: bool,
}

pub(crate) struct Pricer {
    gauges: Vec<Gauge>,
    sound_speed: f64,
}

impl Pricer {
    /// For coordinates in which L is `size` long and the model's unit `model_unit`.
    pub fn new(criteria: &Criteria, size: f64, model_unit: f64) -> Self {
        let own = criteria
            .list
            .iter()
            .filter(|own| !own.measure.is_mesh_wide() && (own.shapes.has(Shape::Tri3) || own.shapes.has(Shape::Quad4)));
        Self {
            gauges: own.map(|criterion| Gauge::new(criterion, size, model_unit, false)).collect(),
            sound_speed: criteria.sound_speed.map_or(f64::NAN, |speeds| speeds[0]) * model_unit,
        }
    }

    pub fn price(&self, corners: &[Vec3], distance: Distance) -> Price {
        let (shell, mut price) = (Shell::new(corners), Price::default());
        for gauge in &self.gauges {
            let criterion = &gauge.criterion;
            let is_length = matches!(criterion.measure.formula, Formula::Lengths) && gauge.applies_to(&shell);
            let beyond =
                |value: f64| ((criterion.min - value).max(value - criterion.max) / gauge.scale + MARGIN).max(0.0);
            for value in gauge.of_shell(&shell, self.sound_speed, distance) {
                let off = criterion.target.map_or(0.0, |target| (value - target) / gauge.scale);
                price.off_target += criterion.weight * off * off;
                price.fails |= beyond(value) > 0.5 * MARGIN;
                price.excess += if is_length { 0.0 } else { criterion.weight * beyond(value) };
            }
            // Were only the shortest side to count, nothing would be gained by lengthening one of two.
            if is_length {
                price.excess += criterion.weight * shell.lengths().iter().map(|&length| beyond(length)).sum::<f64>();
            }
        }
        price
    }
}
