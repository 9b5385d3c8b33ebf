//! Gives a mesh its quality pair and says whether it is valid.

mod condense;
mod criteria;
mod elements;
mod fidelity;
mod gauge;
mod measures;
mod nearby;
mod pricer;
mod shell;
mod validity;

pub use criteria::Criteria;
pub use elements::ElementScore;
pub(crate) use pricer::Pricer;

use crate::error::{Result, ensure};
use crate::mesh::Mesh;
use crate::options::Options;
use crate::reference::Reference;
use crate::workers::Stop;
use elements::Gauges;
use fidelity::{Fidelity, Prober};
use validity::Validity;

/// How good one mesh is. Both values are 0 at best.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The geometry deviations, condensed; a length.
    pub sdg: f64,
    /// The element deviations, condensed.
    pub sde: f64,
    /// How many elements the mesh has.
    pub elements: usize,
    /// How many of them break a limit.
    pub failed: usize,
    /// How many of them have a value above SDE.
    pub flagged: usize,
    /// Why the mesh is invalid; empty for a valid one.
    pub faults: Vec<String>,
}

/// Marks and counts the failed elements anew, after nodes have moved by too little to change anything else.
pub(crate) fn recount(
    mesh: &Mesh,
    scores: &mut [ElementScore],
    reference: &Reference,
    criteria: &Criteria,
    options: &Options,
) -> Result<usize> {
    let (gauges, mut prober) =
        (Gauges::new(criteria, reference.geometry.size(), options), Prober::new(&reference.geometry.part));
    let (_, new) = gauges.score(mesh, &mut |point| prober.distance(point), &Stop::default())?;
    scores.iter_mut().zip(new).for_each(|(score, new)| score.failed = new.failed);
    Ok(scores.iter().filter(|score| score.failed).count())
}

/// Scores any number of meshes against one reference, on any thread.
pub(crate) struct Scorer<'a> {
    reference: &'a Reference,
    gauges: Gauges,
    fidelity: Fidelity,
    validity: Validity,
}

impl<'a> Scorer<'a> {
    pub fn new(reference: &'a Reference, criteria: &Criteria, options: &Options) -> Self {
        let gauges = Gauges::new(criteria, reference.geometry.size(), options);
        Self {
            reference,
            gauges,
            fidelity: Fidelity::new(reference, options),
            validity: Validity::new(reference, options),
        }
    }

    pub fn score(&self, mesh: &Mesh, stop: &Stop) -> Result<(Score, Vec<ElementScore>)> {
        ensure!(mesh.elements().len() > 0, NoMesh, "the mesh has no elements");
        let mut prober = Prober::new(&self.reference.geometry.part);
        let (sde, scores) = self.gauges.score(mesh, &mut |point| prober.distance(point), stop)?;
        let mut faults = self.validity.faults(mesh);
        let sdg = self.fidelity.score(self.reference, mesh, &mut faults, stop)?;
        let failed = scores.iter().filter(|score| score.failed).count();
        let flagged = scores.iter().filter(|score| score.flagged).count();
        Ok((Score { sdg, sde, elements: scores.len(), failed, flagged, faults }, scores))
    }
}
