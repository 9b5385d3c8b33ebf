//! Meshers' parameters.

use crate::error::{Result, ensure};
use crate::math::lerp;
use crate::mesh::Mesh;
use crate::options::{Key, Options};

/// The Sobol sequence has this many dimensions.
pub const MOST_PARAMETERS: usize = sobol_burley::NUM_DIMENSIONS as usize;

/// One parameter of a mesher, with the range in which a study varies it.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub(crate) name: String,
    range: [f64; 2],
    pub(super) default: f64,
    whole: bool,
}

impl Parameter {
    /// A real parameter. The mesher's first candidate takes the `default`.
    pub fn real(name: &str, min: f64, max: f64, default: f64) -> Result<Self> {
        ensure!(!name.is_empty(), Argument, "a parameter needs a name");
        ensure!(
            (max - min).is_finite() && (min..=max).contains(&default),
            Argument,
            "parameter {name:?} needs finite numbers with min <= default <= max, not {min}, {default} and {max}"
        );
        Ok(Self { name: name.into(), range: [min, max], default, whole: false })
    }

    /// A parameter that takes whole numbers, both ends included.
    pub fn integer(name: &str, min: i32, max: i32, default: i32) -> Result<Self> {
        Ok(Self { whole: true, ..Self::real(name, min.into(), max.into(), default.into())? })
    }

    pub(crate) fn of_option(options: &Options, key: Key, best: f64) -> Self {
        let (min, max) = options.range(key);
        Self { name: key.name().into(), range: [min, max], default: best.clamp(min, max), whole: false }
    }

    /// Its least, first and largest value.
    pub(super) fn landmarks(&self) -> [f64; 3] {
        [self.range[0], self.default, self.range[1]]
    }

    /// The share of its range at which it has a value.
    pub(super) fn share_of(&self, value: f64) -> f64 {
        let ([min, max], step) = (self.range, f64::from(self.whole));
        if max > min { (value - min + 0.5 * step) / (max - min + step) } else { 0.5 }
    }

    pub(super) fn at(&self, share: f64) -> f64 {
        let [min, max] = self.range;
        if self.whole { lerp([min, max + 1.0], share).floor() } else { lerp(self.range, share) }.min(max)
    }
}

/// A host's mesher. It is called only on the thread that runs the study.
pub trait Mesher {
    /// The name under which its candidates are listed.
    fn name(&self) -> String;

    /// What a study may vary. The size that it meshes with belongs here too, if it is to vary.
    fn parameters(&self) -> Vec<Parameter>;

    /// Makes one mesh for the target size from one value for each parameter. An error costs only this candidate.
    fn mesh(&mut self, size: f64, values: &[f64]) -> Result<Mesh>;
}
