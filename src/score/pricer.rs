//! The criteria as an optimiser needs them: one element at a time, and growing smoothly towards each limit.

use super::criteria::Criteria;
use super::gauge::{Distance, Gauge};
use super::measures::Formula;
use super::shell::Shell;
use crate::math::Vec3;
use crate::math::lanes::Real;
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
    /// For triangles and for quads, each with the inverse of its scale.
    gauges: [Vec<(f64, Gauge)>; 2],
    sound_speed: f64,
}

impl Pricer {
    /// For coordinates in which L is `size` long and the model's unit `model_unit`.
    pub fn new(criteria: &Criteria, size: f64, model_unit: f64) -> Self {
        let of_shape = |shape: Shape| {
            let own = criteria.list.iter().filter(|own| !own.measure.is_mesh_wide() && own.shapes.has(shape));
            own.map(|own| Gauge::new(own, size, model_unit, false)).map(|gauge| (gauge.scale.recip(), gauge)).collect()
        };
        Self {
            gauges: [Shape::Tri3, Shape::Quad4].map(of_shape),
            sound_speed: criteria.sound_speed.map_or(f64::NAN, |speeds| speeds[0]) * model_unit,
        }
    }

    pub fn price(&self, corners: &[Vec3], distance: Distance) -> Price {
        let (shell, mut price) = (Shell::new(corners), Price::default());
        for (per_scale, gauge) in &self.gauges[usize::from(shell.is_quad())] {
            let criterion = &gauge.criterion;
            let beyond =
                |value: f64| ((criterion.min - value).greater(value - criterion.max) * per_scale + MARGIN).greater(0.0);
            let mut note = |value: f64| {
                let off = criterion.target.map_or(0.0, |target| (value - target) * per_scale);
                price.off_target += criterion.weight * off * off;
                price.fails |= beyond(value) > 0.5 * MARGIN;
                beyond(value)
            };
            let excess = match criterion.measure.formula {
                Formula::Of(formula) => note(formula(&shell)),
                Formula::Lengths if note(shell.min_length()) + note(shell.max_length()) == 0.0 => 0.0,
                // Were only the shortest side to count, nothing would be gained by lengthening one of two.
                Formula::Lengths => shell.lengths().iter().map(|&length| beyond(length)).sum(),
                _ => gauge.of_shell(&shell, self.sound_speed, distance).map(note).sum(),
            };
            price.excess += criterion.weight * excess;
        }
        price
    }
}
