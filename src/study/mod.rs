//! A study: many candidates, their front, and the selected mesh.

mod candidate;
mod external;
mod findings;
mod front;
mod guide;
mod own;
mod parameters;
mod results;
mod run;
mod sampling;
mod search;
mod sketch;
mod sources;
mod store;
mod surrogate;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use candidate::Candidate;
pub use external::ExternalMesher;
pub(crate) use findings::Findings;
pub use parameters::{Mesher, Parameter};
pub use results::Ending;

use crate::error::{ErrorKind, Result, ensure, error};
use crate::field::Sizes;
use crate::geometry::Host;
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::score::{Check, Criteria, Ground, Judge, recount};
use crate::workers::{Monitor, Stop, on_worker, report};
use external::Runner;
use parameters::MOST_PARAMETERS;
use results::Results;
use sources::{Added, Maker};

/// Scores meshes from any mix of sources against one reference, and selects the best.
pub struct Study<'a> {
    reference: Reference,
    criteria: Criteria,
    options: Options,
    supplied: Vec<(String, Arc<Mesh>)>,
    meshers: Vec<Added<'a>>,
    folder: Option<PathBuf>,
    results: Results,
}

impl<'a> Study<'a> {
    /// A study with its own copies of the three.
    pub fn new(reference: &Reference, criteria: &Criteria, options: &Options) -> Result<Self> {
        reference.geometry.check_options(options)?;
        let (mut reference, criteria, mut options) = (reference.clone(), criteria.clone(), options.clone());
        options.fill_from(&criteria.rules, &Key::FEATURE_RULES);
        if options.real_or_auto(Key::HoleDiameter).is_some() {
            reference.close_holes(&options);
        }
        Ok(Self {
            reference,
            criteria,
            options,
            supplied: Vec::new(),
            meshers: Vec::new(),
            folder: None,
            results: Results::default(),
        })
    }

    /// Adds a finished mesh as a candidate. Supplied meshes come first in the list, and are always scored.
    pub fn add_mesh(&mut self, name: &str, mesh: Mesh) {
        self.supplied.push((name.into(), Arc::new(mesh)));
    }

    /// Adds a mesher. The meshers take turns until they have made the option `candidates` together.
    pub fn add_mesher(&mut self, mesher: impl Mesher + 'a) -> Result<()> {
        self.add(mesher.name(), mesher.parameters(), Maker::Host(Box::new(mesher)))
    }

    /// Adds a program as a mesher. `part` is the file that the geometry was read from; without it, and for a
    /// mid-surface, the program gets the part's triangulation as STL.
    pub fn add_external(&mut self, mesher: &ExternalMesher, part: Option<&Path>) -> Result<()> {
        let runner = Runner::new(mesher, part, &self.reference.geometry, &self.options)?;
        self.add(mesher.name().into(), mesher.parameters(), Maker::External(runner.into()))
    }

    /// Has the built-in mesher follow the field `size` or `metric` on the nodes of a background mesh, and has all elements
    /// judged in it. Of several, the smallest size in each direction counts. The candidates of an earlier run go.
    pub fn add_sizes(&mut self, background: &Mesh, monitor: &mut dyn Monitor) -> Result<()> {
        let sizes = on_worker("grading the sizes", monitor, |stop| Sizes::of(background, &self.options, stop))?;
        sizes.check_covers(&self.reference.geometry.part.points)?;
        self.reference.sizes.add(sizes);
        self.reference.close_holes(&self.options);
        self.results = Results::default();
        Ok(())
    }

    /// Has each run keep its candidates in a folder, and begin with those that are there. A run fails, and changes
    /// nothing there, if they are of another part, other options or other meshers.
    pub fn store_in(&mut self, folder: impl AsRef<Path>) {
        self.folder = Some(folder.as_ref().into());
    }

    fn add(&mut self, name: String, parameters: Vec<Parameter>, maker: Maker<'a>) -> Result<()> {
        ensure!(
            parameters.len() <= MOST_PARAMETERS,
            Limit,
            "mesher {name:?} has more than {MOST_PARAMETERS} parameters"
        );
        for (index, Parameter { name: own, .. }) in parameters.iter().enumerate() {
            ensure!(
                parameters[..index].iter().all(|other| other.name != *own),
                Argument,
                "mesher {name:?} has two parameters {own:?}"
            );
        }
        self.meshers.push(Added { name, parameters, maker });
        Ok(())
    }

    /// Makes and scores the candidates, in place of those of an earlier run. After an error, and after cancelling,
    /// the candidates that were finished remain.
    ///
    /// `host` is the one that the geometry was read from. With it, the nodes of the built-in mesher's meshes end on
    /// the host's own curves and surfaces; without it, within 0.001 L of them where they had to be fitted.
    pub fn run(&mut self, host: Option<&dyn Host>, monitor: &mut dyn Monitor) -> Result<()> {
        self.results = Results::default();
        let stop = &Stop::default();
        let outcome = self.run_candidates(stop, monitor).and_then(|ending| {
            self.results.ending = Some(ending);
            host.map_or(Ok(()), |host| self.settle(host, monitor))
        });
        self.results.stages = stop.stages();
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled) {
            self.results.ending = Some(Ending::Cancelled);
        }
        outcome
    }

    fn settle(&mut self, host: &dyn Host, monitor: &mut dyn Monitor) -> Result<()> {
        for candidate in &mut self.results.candidates {
            if let (Some((mesh, scores)), Ok(score), true) =
                (&mut candidate.kept, &mut candidate.score, candidate.is_builtin)
            {
                let has_moved = self.reference.geometry.settle(host, Arc::make_mut(mesh), monitor)?;
                report(monitor, "projecting nodes", mesh.nodes().len(), mesh.nodes().len())?;
                if has_moved {
                    score.failed = recount(mesh, scores, &self.reference, &self.criteria, &self.options)?;
                }
            }
        }
        Ok(())
    }

    /// The candidates of the last run.
    pub fn candidates(&self) -> &[Candidate] {
        &self.results.candidates
    }

    /// The limits that the elements of a candidate's mesh break, as the study judges them.
    pub fn check(&self, candidate: usize) -> Result<Check> {
        let count = self.candidates().len();
        let candidate = self.candidates().get(candidate);
        let candidate = candidate.ok_or_else(|| error!(Argument, "there are only {count} candidates"))?;
        Check::by(&self.judge().into(), candidate.kept()?.0.clone())
    }

    fn judge(&self) -> Judge {
        let reference = &self.reference;
        Judge::new(
            &self.criteria,
            reference.geometry.size(),
            &reference.sizes,
            &self.options,
            Some(Ground::of(reference)),
        )
    }

    /// The seconds that the last run spent in each stage, summed over its threads. The stages may change with a release.
    pub fn stages(&self) -> &[(&'static str, f64)] {
        &self.results.stages
    }

    /// How many of the candidates were taken from the folder, not made.
    pub fn reused(&self) -> usize {
        self.results.reused
    }

    /// The options that it was made with, and the feature rules of its criteria.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The index of the candidate on the front that is nearest to the origin; `None` if none is valid.
    pub fn selected(&self) -> Option<usize> {
        self.results.front.select(&self.options)
    }

    /// Why the last run ended; `None` before a run, and after one that failed early.
    pub fn ending(&self) -> Option<Ending> {
        self.results.ending
    }
}
