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
mod validity;

pub use check::{Check, Failure};
pub use criteria::Criteria;
pub use elements::ElementScore;
pub(crate) use judge::{Ground, Judge};
pub(crate) use pricer::Pricer;
pub(crate) use readings::{Column, Readings};

use crate::error::{Result, ensure, reserved};
use crate::math::show;
use crate::mesh::{Mesh, Skin};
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

    /// Solids are judged by their free faces, and must not be inverted.
    pub fn score(&self, mesh: &Mesh, stop: &Stop) -> Result<(Score, Vec<ElementScore>)> {
        let skin = mesh.skin()?;
        let surface = skin.as_ref().map_or(mesh, |skin| &skin.mesh);
        ensure!(surface.elements().len() > 0, NoMesh, "the mesh has no elements");
        let geometry = &self.reference.geometry;
        let mut prober = Prober::new(&geometry.part);
        let (sde, mut scores) = self.gauges.score(surface, &mut |point| prober.distance(point), stop)?;
        let misplacement = placement::misplacement(surface, geometry.summary(), self.fidelity.limit);
        let mut faults = self.validity.faults(surface);
        stop.check()?;
        let sdg = self.fidelity.score(self.reference, surface, misplacement.is_some(), &mut faults, stop)?;
        // Whatever else is wrong follows from that.
        if let Some(misplacement) = misplacement.filter(|_| !faults.is_empty()) {
            faults = vec![misplacement];
        }
        if let Some(skin) = &skin {
            scores = of_owners(mesh, skin, &scores, &mut faults)?;
        }
        let failed = scores.iter().filter(|score| score.failed).count();
        let flagged = scores.iter().filter(|score| score.flagged).count();
        Ok((Score { sdg, sde, elements: scores.len(), failed, flagged, faults }, scores))
    }
}

/// Gives each element the worst scores of its part of the skin, and adds a fault for inverted solids.
fn of_owners(
    mesh: &Mesh,
    skin: &Skin,
    of_skin: &[ElementScore],
    faults: &mut Vec<String>,
) -> Result<Vec<ElementScore>> {
    let mut scores = reserved(mesh.elements().len())?;
    let inverted = |element| check::inversion(mesh, element).is_some();
    scores.extend(
        (0..mesh.elements().len()).map(|element| ElementScore { failed: inverted(element), ..ElementScore::default() }),
    );
    if let Some(first) = scores.iter().position(|score| score.failed) {
        let count = scores.iter().filter(|score| score.failed).count();
        faults.push(format!("flat or inverted solids: {count}, the first at {}", show(&mesh.corners(first)[0])));
    }
    skin.owners.iter().zip(of_skin).for_each(|(&owner, face)| scores[owner as usize].take_worse(face));
    Ok(scores)
}
