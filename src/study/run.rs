//! Runs a study's candidates in parallel.
//!
//! Workers mesh and score; the calling thread runs the host's meshers and takes the results in the order of the
//! candidates. Whatever finishes beyond the point where a rule stops is discarded, so timing changes no result.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Instant;

use super::Study;
use super::candidate::Candidate;
use super::front::Pair;
use super::parameters::Parameter;
use super::results::Ending;
use super::search::Search;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::mesher::{Builtin, PARAMETERS};
use crate::options::Key;
use crate::score::Scorer;
use crate::workers::{Crew, Monitor, POLL, Stop, catching, report, with_workers};

/// A mesher in the rotation.
struct Source {
    name: String,
    search: Search,
    /// Its place among the host's meshers; `None` for the built-in one.
    host: Option<usize>,
}

struct Job {
    source: String,
    parameters: Vec<(String, f64)>,
    /// `None` leaves the meshing to the built-in mesher, on the worker.
    mesh: Option<Result<Arc<Mesh>>>,
}

impl Job {
    fn run(self, builtin: Option<&Builtin>, scorer: &Scorer, stop: &Stop) -> Candidate {
        let Self { source, parameters, mesh } = self;
        let is_builtin = mesh.is_none();
        let values: Vec<f64> = parameters.iter().map(|parameter| parameter.1).collect();
        let outcome = catching(|| {
            stop.check()?;
            let mesh =
                mesh.unwrap_or_else(|| builtin.expect("it is in the rotation").mesh(&values, stop).map(Arc::new))?;
            let (score, elements) = scorer.score(&mesh, stop)?;
            Ok((score, (mesh, elements)))
        });
        let (score, kept) =
            outcome.map_or_else(|error| (Err(error.to_string()), None), |(score, kept)| (Ok(score), Some(kept)));
        Candidate { source, is_builtin, parameters, score, distance: None, on_front: false, kept }
    }
}

impl Study<'_> {
    fn sources(&self) -> Vec<Source> {
        let takes_part = match self.options.choice(Key::Builtin) {
            "auto" => self.supplied.is_empty() && self.meshers.is_empty(),
            choice => choice == "on",
        };
        let parameters = PARAMETERS.iter().map(|&(key, best)| Parameter::of_option(&self.options, key, best)).collect();
        let builtin =
            takes_part.then(|| Source { name: "builtin".into(), search: Search::new(parameters), host: None });
        let hosts = self.meshers.iter().zip(0..).map(|((mesher, parameters), i)| Source {
            name: mesher.name(),
            search: Search::new(parameters.clone()),
            host: Some(i),
        });
        builtin.into_iter().chain(hosts).collect()
    }

    /// How many candidates must have their results before the one with this index can start.
    fn awaited(&self, index: usize, sources: &[Source]) -> usize {
        index
            .checked_sub(self.supplied.len())
            .map_or(0, |number| sources[number % sources.len()].search.awaits(index, &self.options))
    }

    /// Supplied meshes come first; then the meshers take turns.
    fn job(&mut self, index: usize, sources: &mut [Source]) -> Job {
        if let Some((name, mesh)) = self.supplied.get(index) {
            return Job { source: name.clone(), parameters: Vec::new(), mesh: Some(Ok(mesh.clone())) };
        }
        let place = (index - self.supplied.len()) % sources.len();
        let known = self.results.candidates[..self.awaited(index, sources)]
            .iter()
            .skip(self.supplied.len() + place)
            .step_by(sources.len());
        let pair = |candidate: &Candidate| {
            candidate
                .score()
                .filter(|_| candidate.is_valid())
                .map(|score| Pair::new(score, self.reference.geometry.size()))
        };
        let source = &mut sources[place];
        let values = source.search.next(&known.map(pair).collect::<Vec<_>>(), &self.options);
        let mesh =
            source.host.map(|host| self.meshers[host].0.mesh(self.reference.geometry.size(), &values).map(Arc::new));
        let names = source.search.parameters.iter().map(|parameter| parameter.name.clone());
        Job { source: source.name.clone(), parameters: names.zip(values).collect(), mesh }
    }

    pub(super) fn run_candidates(&mut self, monitor: &mut dyn Monitor) -> Result<Ending> {
        let (start, mut sources) = (Instant::now(), self.sources());
        let total =
            self.supplied.len() + if sources.is_empty() { 0 } else { self.options.integer(Key::Candidates) as usize };
        crate::error::ensure!(
            total > 0,
            Argument,
            "the study has no mesh and no mesher; add one, or set study.builtin to on"
        );
        let (reference, options, threads) = (self.reference.clone(), self.options.clone(), self.options.threads());

        let criteria = self.criteria.clone();
        let (scorer, builtin, criteria) = (OnceLock::new(), OnceLock::new(), &criteria);
        let tasks = 1 + usize::from(sources.iter().any(|source| source.host.is_none()));
        Crew { threads, monitor }.map("preparing the study", tasks, |task| {
            match task {
                0 => drop(scorer.set(Scorer::new(&reference, criteria, &options))),
                _ => drop(builtin.set(Builtin::new(&reference, criteria, &options))),
            }
            Ok(())
        })?;
        let (scorer, builtin, stop) = (scorer.get().expect("it was prepared"), builtin.get(), &Stop::default());

        with_workers(threads.min(total), |scope| {
            let _abandon_the_rest = stop.on_drop();
            let (sender, receiver) = mpsc::channel();
            let (mut started, mut waiting) = (0, BTreeMap::new());
            loop {
                let done = self.results.candidates.len();
                report(monitor, "meshing and scoring", done, total)?;
                if done == total {
                    return Ok(Ending::Count);
                }
                let ending = self.results.early_ending(start.elapsed().as_secs_f64(), &options);
                if let Some(ending) = ending.filter(|_| done >= self.supplied.len()) {
                    return Ok(ending);
                }
                waiting.extend(receiver.try_iter());
                if let Some(candidate) = waiting.remove(&done) {
                    self.results.add(candidate, reference.geometry.size(), &options);
                    if let Some(reason) = self.results.candidates[done].reason() {
                        monitor.log(&format!("candidate {done} is invalid: {reason}"));
                    }
                } else if started < total.min(done + 2 * threads) && self.awaited(started, &sources) <= done {
                    let (job, sender, index) = (self.job(started, &mut sources), sender.clone(), started);
                    scope.spawn(move |_| drop(sender.send((index, job.run(builtin, scorer, stop)))));
                    started += 1;
                } else {
                    waiting.extend(receiver.recv_timeout(POLL));
                }
            }
        })
    }
}
