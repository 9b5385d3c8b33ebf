//! Gives a mesh its quality pair and says whether it is valid.

mod check;
mod condense;
mod criteria;
mod elements;
mod fidelity;
mod gauge;
mod judge;
mod measures;
mod nearby;
mod placement;
mod pricer;
mod readings;
mod shell;
mod solid;
mod validity;

pub use check::{Check, Failure};
pub use criteria::Criteria;
pub use elements::ElementScore;
pub(crate) use judge::{Ground, Judge};
pub(crate) use pricer::Pricer;
pub(crate) use readings::{Column, Readings};
pub(crate) use validity::Validity;

use crate::error::{Result, ensure};
use crate::mesh::{Mesh, Sides};
use crate::options::Options;
use crate::reference::Reference;
use crate::workers::Stop;
use elements::Gauges;
use fidelity::{Fidelity, Prober};
use nearby::MeshIndex;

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
    let gauges = Gauges::new(criteria, reference.geometry.size(), &reference.sizes, options);
    let (_, new) = gauges.score(mesh, || Prober::new(&reference.geometry.part).measure(), &Stop::default())?;
    scores.iter_mut().zip(new).for_each(|(score, new)| score.failed = new.failed);
    Ok(scores.iter().filter(|score| score.failed).count())
}

/// Scores any number of meshes against one reference, on any thread.
pub(crate) struct Scorer<'a> {
    pub reference: &'a Reference,
    gauges: Gauges,
    fidelity: Fidelity,
    validity: Validity,
}

impl<'a> Scorer<'a> {
    pub fn new(reference: &'a Reference, criteria: &Criteria, options: &Options) -> Self {
        let gauges = Gauges::new(criteria, reference.geometry.size(), &reference.sizes, options);
        Self {
            reference,
            gauges,
            fidelity: Fidelity::new(reference, options),
            validity: Validity::new(reference, options),
        }
    }

    /// Of solids, the free faces and those between parts stand for the geometry.
    pub fn score(&self, mesh: &Mesh, stop: &Stop) -> Result<(Score, Vec<ElementScore>)> {
        let contacts = mesh.has_solids().then(|| mesh.contacts()).transpose()?;
        stop.check()?;
        let mut skin = contacts.as_ref().map(|contacts| mesh.skin_of(contacts)).transpose()?;
        ensure!(skin.as_ref().unwrap_or(mesh).elements().len() > 0, NoMesh, "the mesh has no elements");
        let geometry = &self.reference.geometry;
        let (sde, scores) = self.gauges.score(mesh, || Prober::new(&geometry.part).measure(), stop)?;
        let misplacement =
            placement::misplacement(skin.as_ref().unwrap_or(mesh), geometry.summary(), self.fidelity.limit);
        let sides = Sides::new(skin.as_ref().unwrap_or(mesh).elements().map(|element| element.corners()));
        let mut faults = self.validity.faults_at(skin.as_ref().unwrap_or(mesh), &sides);
        faults.extend(validity::of_elements(mesh, contacts.as_ref().map_or(&[], |own| &own.overlaps), stop)?);
        if let Some((contacts, skin)) = contacts.zip(skin.as_mut()) {
            skin.add_faces(mesh, contacts.between_parts)?;
        }
        stop.check()?;
        let surface = &MeshIndex::new(skin.as_ref().unwrap_or(mesh), sides);
        let sdg = self.fidelity.score(self.reference, surface, misplacement.is_some(), &mut faults, stop)?;
        // Whatever else is wrong follows from that.
        if let Some(misplacement) = misplacement.filter(|_| !faults.is_empty()) {
            faults = vec![misplacement];
        }
        let failed = scores.iter().filter(|score| score.failed).count();
        let flagged = scores.iter().filter(|score| score.flagged).count();
        Ok((Score { sdg, sde, elements: scores.len(), failed, flagged, faults }, scores))
    }
}
