//! Runs a study's candidates in parallel.
//!
//! Workers mesh and score; the calling thread runs the host's meshers and takes the results in the order of the
//! candidates. Whatever finishes beyond the point where a rule stops is discarded, so timing changes no result.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Instant;

use super::Study;
use super::candidate::Candidate;
use super::own::OwnMesher;
use super::results::Ending;
use super::sources::Source;
use super::store::{Identity, Store};
use crate::error::{Result, ensure};
use crate::options::Key;
use crate::score::Scorer;
use crate::workers::{Crew, Inbox, Monitor, Stop, report, with_workers};

/// More threads than this find nothing to do in one candidate.
const THREADS_FOR_ONE: usize = 8;

impl Study<'_> {
    /// Opens the folder, and takes the candidates in it as if they had just been made.
    fn resume(&mut self, folder: &Path, sources: &mut [Source]) -> Result<Store> {
        let meshers = sources.iter().map(|source| self.identify(source)).collect();
        let supplied = self.supplied.iter().map(|entry| &*entry.1);
        let identity = Identity::new(&self.reference, &self.criteria, &self.options, meshers, supplied);
        let (mut store, mut stored) = (Store::open(folder, &identity, &self.reference)?, Vec::new());
        store.note_run(&self.reference, &self.options)?;
        while let Some(mut candidate) = store.next_candidate()? {
            candidate.is_builtin = self.is_builtin(stored.len(), sources);
            self.recall(stored.len(), &mut candidate, sources);
            stored.push(candidate);
        }
        self.results.reused = stored.len();
        stored
            .into_iter()
            .for_each(|candidate| self.results.add(candidate, self.reference.geometry.size(), &self.options));
        store.tidy(&self.results.candidates)?;
        Ok(store)
    }

    /// Reads the stored meshes that a run would have kept, and scores their elements.
    fn restore_meshes(&mut self, store: &Store, scorer: &Scorer, crew: &mut Crew) -> Result<()> {
        let (candidates, keeps_all) = (&mut self.results.candidates, self.options.choice(Key::Keep) == "all");
        let wanted: Vec<usize> = (0..candidates.len())
            .filter(|&index| candidates[index].on_front || (keeps_all && store.has_mesh(index)))
            .collect();
        if wanted.is_empty() {
            return Ok(());
        }
        let restored = crew.map("reading the stored meshes", wanted.len(), |place| {
            let mesh = store.mesh(wanted[place])?;
            scorer.score(&mesh, &Stop::default()).map(|(_, scores)| (mesh.into(), scores))
        })?;
        wanted.into_iter().zip(restored).for_each(|(index, kept)| candidates[index].kept = Some(kept));
        Ok(())
    }

    pub(super) fn run_candidates(&mut self, stop: &Stop, monitor: &mut dyn Monitor) -> Result<Ending> {
        let (start, mut sources) = (Instant::now(), self.sources());
        let asked =
            self.supplied.len() + if sources.is_empty() { 0 } else { self.options.integer(Key::Candidates) as usize };
        ensure!(asked > 0, Argument, "the study has no mesh and no mesher; add one, or set study.builtin to on");
        let mut store = self.folder.clone().map(|folder| self.resume(&folder, &mut sources)).transpose()?;
        let (reused, total) = (self.results.reused, asked.max(self.results.reused));
        let (reference, options, threads) = (self.reference.clone(), self.options.clone(), self.options.threads());

        let criteria = self.criteria.clone();
        let (scorer, builtin, criteria) = (OnceLock::new(), OnceLock::new(), &criteria);
        let tasks = 1 + usize::from(reused < total && sources.iter().any(|source| source.added.is_none()));
        let mut crew = Crew { threads, monitor };
        crew.map_with_stop("preparing the study", tasks, |task, stop| {
            match task {
                0 => drop(scorer.set(Scorer::new(&reference, criteria, &options))),
                _ => drop(builtin.set(OwnMesher::new(&reference, criteria, &options, stop)?)),
            }
            Ok(())
        })?;
        let (scorer, builtin) = (scorer.get().expect("it was prepared"), builtin.get());
        store.iter().try_for_each(|store| self.restore_meshes(store, scorer, &mut crew))?;
        stop.lap("preparing", &mut { start });

        let inbox = &Inbox::new();
        with_workers(threads.min(total.saturating_mul(THREADS_FOR_ONE)), |scope| {
            let _abandon_the_rest = stop.on_drop();
            let (mut started, mut waiting) = (reused, BTreeMap::new());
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
                if total - done < threads {
                    stop.share_work();
                }
                if !inbox.is_empty() {
                    waiting.extend(inbox.receive());
                }
                if let Some(candidate) = waiting.remove(&done) {
                    let is_builtin = self.is_builtin(done, &sources);
                    self.results.add(Candidate { is_builtin, ..candidate }, reference.geometry.size(), &options);
                    if let Some(store) = &mut store {
                        store.add(&self.results.candidates[done], options.choice(Key::Keep) == "all")?;
                        store.tidy(&self.results.candidates)?;
                    }
                    if let Some(reason) = self.results.candidates[done].reason() {
                        monitor.log(&format!("candidate {done} is invalid: {reason}"));
                    }
                } else if started < total.min(done + 2 * threads) && self.awaited(started, &sources) <= done {
                    let (job, index) = (self.job(started, &mut sources), started);
                    scope.spawn(move |_| inbox.send((index, job.run(builtin, scorer, stop))));
                    started += 1;
                } else {
                    waiting.extend(inbox.receive());
                }
            }
        })
    }
}
