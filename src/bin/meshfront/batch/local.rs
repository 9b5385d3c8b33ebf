//! Runs a batch's jobs on this machine.

use std::path::Path;

use meshfront::{Monitor, Result};

use super::job::Job;
use super::outcome::Status;
use super::pool::{Watch, work_through};

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Returns the first failure to run a job or to keep its outcome, once the others are done.
pub fn run(jobs: &[&Job], root: &Path, at_once: Option<usize>, watch: &mut Watch) -> Result<()> {
    jobs.iter().try_for_each(|job| job.forget(root))?;
    let most_threads = jobs.iter().map(|job| job.threads).fold(1, usize::max);
    let at_once = at_once.unwrap_or(cores() / most_threads).min(jobs.len()).max(1);
    let (threads, mut ending) = ((cores() / at_once).max(1), Ok(()));
    work_through(
        jobs,
        at_once,
        ("meshing the parts", watch),
        |job, stop| job.run(root, threads, stop),
        |job, result, bar| {
            let outcome = job.outcome(root);
            if outcome.status != Status::Waiting {
                bar.log(&format!("{}: {}", job.name, outcome.in_words()));
            }
            ending = ending.clone().and(result);
        },
    );
    ending
}
