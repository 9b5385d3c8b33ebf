//! One criterion, ready to measure.

use smallvec::SmallVec;

use super::condense::Deviation;
use super::criteria::Criterion;
use super::measures::Formula;
use super::shell::Shell;
use super::solid::Solid;
use crate::math::{Metric, Vec3};
use crate::mesh::Shape;

/// Stands for the deviation of a degenerate element, which has none that is finite.
const LARGEST: f64 = 1e30;

/// What one criterion measures on one element: nothing, a value, or the shortest and the longest side.
pub type Values = std::iter::Take<std::array::IntoIter<f64, 2>>;

#[inline]
fn values(all: [f64; 2], count: usize) -> Values {
    all.into_iter().take(count)
}

enum Form {
    Shell(Shell),
    Solid(Solid),
}

impl Form {
    #[inline]
    fn new(shape: Shape, corners: &[Vec3]) -> Self {
        if shape.is_solid() { Self::Solid(Solid::new(shape, corners)) } else { Self::Shell(Shell::new(corners)) }
    }
}

/// An element, ready to be measured.
pub struct Figure {
    own: Form,
    /// As it looks in the metric at its centre, if that is scaled to have edges of L.
    in_metric: Option<Box<Form>>,
}

impl Figure {
    #[inline]
    pub fn new(shape: Shape, corners: &[Vec3], metric: Option<Metric>) -> Self {
        let mapped = |metric: Metric| {
            corners.iter().map(|corner| metric.apply(&(corner - corners[0]))).collect::<SmallVec<[Vec3; 8]>>()
        };
        Self {
            own: Form::new(shape, corners),
            in_metric: metric.map(|metric| Form::new(shape, &mapped(metric)).into()),
        }
    }
}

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

    #[inline]
    fn applies_to(&self, shell: &Shell) -> bool {
        self.criterion.shapes.has(if shell.is_quad() { Shape::Quad4 } else { Shape::Tri3 })
    }

    /// `sound_speed` is that in a shell and in a solid.
    #[inline]
    pub fn values(&self, figure: &Figure, sound_speed: [f64; 2], distance: Distance) -> Values {
        let measure = self.criterion.measure;
        let is_physical = matches!(measure.formula, Formula::TimeStep(_) | Formula::ChordDeviation)
            || measure.dimension > 0 && !self.criterion.relative;
        match (figure.in_metric.as_deref().filter(|_| !is_physical).unwrap_or(&figure.own), measure.of_solid) {
            (Form::Shell(shell), _) => self.of_shell(shell, sound_speed[0], distance),
            (Form::Solid(solid), Some(formula)) if self.criterion.shapes.has(solid.shape) => match measure.formula {
                Formula::Lengths => values([formula(solid), solid.max_length()], 2),
                Formula::TimeStep(_) => values([formula(solid) / sound_speed[1], 0.0], 1),
                _ => values([formula(solid), 0.0], 1),
            },
            _ => values([0.0; 2], 0),
        }
    }

    #[inline]
    pub fn of_shell(&self, shell: &Shell, sound_speed: f64, distance: Distance) -> Values {
        if !self.applies_to(shell) {
            return values([0.0; 2], 0);
        }
        match self.criterion.measure.formula {
            Formula::Of(formula) => values([formula(shell), 0.0], 1),
            Formula::Lengths => values([shell.min_length(), shell.max_length()], 2),
            Formula::TimeStep(length) => values([length(shell) / sound_speed, 0.0], 1),
            Formula::ChordDeviation => {
                let sides = shell.corners().iter().zip(shell.corners().iter().cycle().skip(1));
                values([sides.map(|(a, b)| distance(&((a + b) * 0.5))).fold(0.0, f64::max), 0.0], 1)
            }
            Formula::TriangleShare | Formula::ElementCount | Formula::None => values([0.0; 2], 0),
        }
    }

    /// How far a value lies beyond the limits.
    #[inline]
    pub fn excess(&self, value: f64) -> f64 {
        let excess =
            if value.is_nan() { LARGEST } else { (self.criterion.min - value).max(value - self.criterion.max) };
        if excess > self.slack { excess.min(LARGEST) } else { 0.0 }
    }

    /// An excess that is forgiven counts as if there were no limits.
    #[inline]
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
