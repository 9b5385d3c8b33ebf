//! What a study found, whether it has just run or lies in a folder.

use std::path::Path;
use std::sync::Arc;

use super::Study;
use super::candidate::Candidate;
use super::front::Pair;
use super::results::{Ending, Results};
use super::sketch::Sketch;
use super::store::Store;
use crate::error::Result;
use crate::score::Judge;
use crate::workers::Monitor;

pub struct Findings {
    pub judge: Arc<Judge>,
    pub sketch: Sketch,
    pub(super) results: Results,
}

impl Findings {
    pub fn of(study: &Study) -> Self {
        Self { judge: study.judge().into(), sketch: Sketch::of(&study.reference), results: study.results.clone() }
    }

    /// With the options of its last run.
    pub fn stored_in(folder: &Path, monitor: &mut dyn Monitor) -> Result<Self> {
        Store::read(folder, monitor)
    }

    pub fn candidates(&self) -> &[Candidate] {
        &self.results.candidates
    }

    /// A folder does not tell.
    pub fn ending(&self) -> Option<Ending> {
        self.results.ending
    }

    pub fn selected(&self) -> Option<usize> {
        self.results.front.select(&self.judge.options)
    }

    pub fn selected_at(&self, preference: f64) -> Option<usize> {
        self.results.front.select_at(preference, &self.judge.options)
    }

    /// SDG in units of the size, and SDE.
    pub fn pair(&self, candidate: &Candidate) -> Option<[f64; 2]> {
        candidate.score().map(|score| Pair::new(score, self.judge.size)).map(|pair| [pair.sdg, pair.sde])
    }

    /// What the two values of a pair are multiplied by in its distance from the origin.
    pub fn weights(&self, preference: f64) -> [f64; 2] {
        [[1.0, 0.0], [0.0, 1.0]].map(|[sdg, sde]| Pair { sdg, sde }.distance(preference, &self.judge.options))
    }
}
