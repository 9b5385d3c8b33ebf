//! Checks a part, and heals it.

mod borders;
mod crossings;
mod fault;
pub mod repairs;

pub use fault::{Fault, FaultKind};

use super::division::Fineness;
use super::{Bodies, Geometry};
use crate::error::{Result, ensure};
use crate::mesh::{Mesh, Shape};
use crate::options::{Key, Options};
use crate::workers::Monitor;

/// Healing sews with this many times the widest gap.
const SEWING_MARGIN: f64 = 2.0;

impl Geometry {
    /// What reading and healing have mended, and then what is still wrong.
    pub fn faults(&self, monitor: &mut dyn Monitor) -> Result<Vec<Fault>> {
        let (part, diagonal) = (&self.part, self.summary.diagonal());
        let tolerances = part.brep.iter().flat_map(|brep| &brep.edges).map(|edge| edge.tolerance);
        let noise = tolerances.fold((1e-6 * diagonal).max(self.sewing()), f64::max).min(1e-3 * diagonal);
        let crossings = crossings::find(part, noise, 4.0 * Fineness::fine(self.resolution()).sag, monitor)?;
        Ok([self.repairs.clone(), borders::find(part, diagonal), crossings].concat())
    }

    /// The fine triangulation on which it is meshed and measured.
    pub fn facets(&self) -> Result<Mesh> {
        let mut numbers = vec![None; self.part.points.len()];
        let (mut mesh, mut nodes, mut corners) = (Mesh::new(), Vec::new(), Vec::new());
        for node in self.part.triangles.iter().flat_map(|triangle| triangle.nodes) {
            corners.push(*numbers[node as usize].get_or_insert_with(|| {
                nodes.push(self.part.points[node as usize].into());
                nodes.len() as u32 - 1
            }));
        }
        mesh.add_nodes(&nodes).and_then(|()| mesh.add_elements(Shape::Tri3, &corners)).map(|()| mesh)
    }

    /// A copy with its gaps sewn, as wide as they are or as the option `geometry.sewing` says. If `geometry.fill_holes` is
    /// set, its holes are filled too, and the copy is faceted. Its [`faults`](Self::faults) tell what was changed.
    pub fn healed(&self, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        self.check_options(options)?;
        ensure!(self.thickness.is_none(), Argument, "a mid-surface is not healed; heal the solid, without midsurface");
        ensure!(self.part.zones.is_empty(), Argument, "a die face is not healed; heal the part before its addendum");
        let found = borders::find(&self.part, self.summary.diagonal());
        let widest = found.iter().filter(|fault| fault.kind == FaultKind::Gap).map(|gap| gap.size).fold(0.0, f64::max);
        let usual = super::snapshot::sewing_tolerance(options, self.summary.diagonal());
        let sewing = options.real_or_auto(Key::Sewing).unwrap_or(usual.max(SEWING_MARGIN * widest));
        let mut options = options.clone();
        options.set("size", self.size)?.set("geometry.sewing", sewing)?;
        let mut healed = self.clone();
        if let Some(mut brep) = self.part.brep.clone().filter(|brep| sewing > brep.sewing) {
            brep.sewing = sewing;
            let digest = self.digest.wholes([sewing.to_bits() as i64]);
            healed = Self::of_brep(brep, Bodies::Host, digest, self.notices.clone(), &options, monitor)?;
            healed.repairs.extend(self.repairs.iter().filter(|fault| fault.kind == FaultKind::Duplicate));
        }
        if self.part.brep.is_none() || options.real(Key::FillHoles) > 0.0 {
            let before = std::mem::take(&mut healed.repairs);
            healed = Self::from_mesh(&healed.facets()?, &options, monitor)?;
            healed.repairs.splice(0..0, before);
        }
        Ok(healed)
    }
}
