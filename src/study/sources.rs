//! Where a study's candidates come from: supplied meshes first, and then the meshers in turn.

use std::sync::Arc;
use std::time::Instant;

use super::Study;
use super::candidate::Candidate;
use super::external::Runner;
use super::front::Pair;
use super::own::OwnMesher;
use super::parameters::{Mesher, Parameter};
use super::search::Search;
use super::store::MesherIdentity;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::mesher::PARAMETERS;
use crate::options::Key;
use crate::score::Scorer;
use crate::workers::{Stop, catching};

/// A mesher that was added to a study.
pub struct Added<'a> {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub maker: Maker<'a>,
}

pub enum Maker<'a> {
    Host(Box<dyn Mesher + 'a>),
    External(Arc<Runner>),
}

/// A mesher in the rotation.
pub struct Source {
    name: String,
    search: Search,
    /// Its place among the added meshers; `None` for the built-in one.
    pub added: Option<usize>,
}

enum Work {
    Done(Result<Arc<Mesh>>),
    Builtin,
    External(Arc<Runner>),
}

/// What is left to do for one candidate, on a worker.
pub struct Job {
    source: String,
    parameters: Vec<(String, f64)>,
    work: Work,
}

impl Job {
    pub fn run(self, builtin: Option<&OwnMesher>, scorer: &Scorer, stop: &Stop) -> Candidate {
        let Self { source, parameters, work } = self;
        let values: Vec<f64> = parameters.iter().map(|parameter| parameter.1).collect();
        let mut last_words = None;
        let outcome = catching(|| {
            stop.check()?;
            let labelled = |mut mesh: Mesh| {
                scorer.reference.geometry.label(&mut mesh);
                Arc::new(mesh)
            };
            let mesh = match work {
                Work::Done(mesh) => mesh?,
                Work::Builtin => labelled(builtin.expect("it is in the rotation").mesh(&values, stop)?),
                Work::External(runner) => {
                    let mesh;
                    let clock = &mut Instant::now();
                    (mesh, last_words) = runner.mesh(&values, stop);
                    stop.lap("external", clock);
                    labelled(mesh?)
                }
            };
            let clock = &mut Instant::now();
            let (score, elements) = scorer.score(&mesh, stop)?;
            stop.lap("scoring", clock);
            Ok((score, (mesh, elements)))
        });
        match outcome {
            Ok((mut score, kept)) => {
                score.faults.extend(last_words.filter(|_| !score.faults.is_empty()));
                Candidate::new(source, parameters, Ok(score), Some(kept))
            }
            Err(error) => {
                let reason = [error.to_string()].into_iter().chain(last_words).collect::<Vec<_>>().join("; ");
                Candidate::new(source, parameters, Err(reason), None)
            }
        }
    }
}

impl Study<'_> {
    pub(super) fn sources(&self) -> Vec<Source> {
        let takes_part = match self.options.choice(Key::Builtin) {
            "auto" => self.supplied.is_empty() && self.meshers.is_empty(),
            choice => choice == "on",
        };
        let parameters = PARAMETERS.iter().map(|&(key, best)| Parameter::of_option(&self.options, key, best)).collect();
        let builtin =
            takes_part.then(|| Source { name: "builtin".into(), search: Search::new(parameters), added: None });
        let added = self.meshers.iter().zip(0..).map(|(mesher, index)| Source {
            name: mesher.name.clone(),
            search: Search::new(mesher.parameters.clone()),
            added: Some(index),
        });
        builtin.into_iter().chain(added).collect()
    }

    pub(super) fn identify(&self, source: &Source) -> MesherIdentity {
        let (is_own, digest) = match source.added.map(|index| &self.meshers[index].maker) {
            None => (true, None),
            Some(Maker::Host(_)) => (false, None),
            Some(Maker::External(runner)) => (runner.digest().is_none(), runner.digest()),
        };
        let parameters =
            source.search.parameters.iter().map(|parameter| (parameter.name.clone(), parameter.landmarks()));
        MesherIdentity {
            name: source.name.clone(),
            digest: digest.map(|digest| digest.to_string()),
            parameters: (!is_own).then(|| parameters.collect()),
        }
    }

    /// The place in the rotation of the mesher that makes a candidate.
    fn turn(&self, index: usize, sources: &[Source]) -> Option<usize> {
        index.checked_sub(self.supplied.len())?.checked_rem(sources.len())
    }

    pub(super) fn is_builtin(&self, index: usize, sources: &[Source]) -> bool {
        self.turn(index, sources).is_some_and(|place| sources[place].added.is_none())
    }

    /// How many candidates must have their results before the one with this index can start.
    pub(super) fn awaited(&self, index: usize, sources: &[Source]) -> usize {
        self.turn(index, sources).map_or(0, |place| sources[place].search.awaits(index, &self.options))
    }

    /// Tells a candidate's mesher that it was made in an earlier run.
    pub(super) fn recall(&self, index: usize, candidate: &mut Candidate, sources: &mut [Source]) {
        match (self.turn(index, sources), self.supplied.get(index)) {
            (Some(place), _) => sources[place].search.recall(&candidate.parameters),
            (_, Some((name, _))) => candidate.source = name.clone(),
            _ => {}
        }
    }

    pub(super) fn job(&mut self, index: usize, sources: &mut [Source]) -> Job {
        let Some(place) = self.turn(index, sources) else {
            let (name, mesh) = &self.supplied[index];
            return Job { source: name.clone(), parameters: Vec::new(), work: Work::Done(Ok(mesh.clone())) };
        };
        let (size, thickness) = (self.reference.geometry.size(), self.reference.geometry.thickness());
        let known = self.results.candidates[..self.awaited(index, sources)]
            .iter()
            .skip(self.supplied.len() + place)
            .step_by(sources.len());
        let pair = |candidate: &Candidate| {
            candidate.score().filter(|_| candidate.is_valid()).map(|score| Pair::new(score, size))
        };
        let source = &mut sources[place];
        let values = source.search.next(&known.map(pair).collect::<Vec<_>>(), &self.options);
        let work = match source.added.map(|index| &mut self.meshers[index].maker) {
            None => Work::Builtin,
            Some(Maker::Host(mesher)) => {
                Work::Done(mesher.mesh(size, &values).map(|mesh| mesh.with_thickness(thickness).into()))
            }
            Some(Maker::External(runner)) => Work::External(runner.clone()),
        };
        let names = source.search.parameters.iter().map(|parameter| parameter.name.clone());
        Job { source: source.name.clone(), parameters: names.zip(values).collect(), work }
    }
}
