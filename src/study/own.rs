//! The built-in mesher, followed by remeshing where a metric stretches the elements.

use crate::adapt::conform;
use crate::error::{Result, ensure};
use crate::field::Sizes;
use crate::mesh::Mesh;
use crate::mesher::Builtin;
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::score::Criteria;
use crate::workers::Stop;

pub struct OwnMesher {
    builtin: Builtin,
    stretched: Option<(Reference, Options)>,
}

impl OwnMesher {
    pub fn new(reference: &Reference, criteria: &Criteria, options: &Options, stop: &Stop) -> Result<Self> {
        let mut own = options.clone();
        if !reference.sizes.is_empty() {
            // That is by shares of L, which small elements could not bear.
            own.set("mesher.leave_part", "off")?;
        }
        if reference.sizes.is_isotropic() {
            return Ok(Self { builtin: Builtin::new(reference, criteria, &own, stop)?, stretched: None });
        }
        let elements = options.choice(Key::Elements);
        ensure!(
            ["tri", "tet"].contains(&elements),
            Argument,
            "the metric stretches, which only the elements tri and tet follow, not {elements}; choose those, or give a size"
        );
        let mut plain = reference.clone();
        plain.sizes = Sizes::default();
        let builtin = Builtin::new(&plain, criteria, own.set("order", 1)?, stop)?;
        Ok(Self { builtin, stretched: Some((reference.clone(), options.clone())) })
    }

    /// `values` follows the built-in mesher's parameters, of which the first is the factor on all sizes.
    pub fn mesh(&self, values: &[f64], stop: &Stop) -> Result<Mesh> {
        let mesh = self.builtin.mesh(values, stop)?;
        match &self.stretched {
            Some((reference, options)) => conform(mesh, reference, values[0], options, stop),
            None => Ok(mesh),
        }
    }
}
