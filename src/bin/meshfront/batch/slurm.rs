//! Runs a batch's jobs as the tasks of Slurm job arrays, on a file system that the nodes share.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant, SystemTime};

use meshfront::for_command::write_file;
use meshfront::{Error, ErrorKind, Monitor, Result};

use super::digest::Digest;
use super::folder::{make, read_json, remove, write_json};
use super::job::Job;
use super::outcome::{Outcome, Status};
use super::pool::Watch;
use super::process::{tail_of, this_command};
use super::queue;
use crate::invocation::quoted;
use crate::terminal::{counted, inert, print};

const FOLDER: &str = "slurm";
/// Holds the name of the batch's Slurm jobs, from before the first is submitted until none is left.
const ACTIVE: &str = "slurm/active.json";
/// Slurm's limits are wider than the part's by so much, so that the task lives to say which one it passed.
const SPARE_MINUTES: f64 = 2.0;
const SPARE_MEMORY: f64 = 1.1;
/// So many failures of `squeue` in a row are borne, as a busy controller does not always answer.
const PATIENCE: usize = 8;

#[derive(clap::Args)]
#[command(next_help_heading = "Slurm")]
pub struct SlurmFlags {
    /// Meshes the parts as a Slurm job array, waits for it, and collects the results.
    #[arg(long)]
    pub slurm: bool,
    /// An argument for sbatch, as in --sbatch=--partition=cae. May be repeated.
    #[arg(long, value_name = "ARGUMENT", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// How often a task that ends without a result is submitted again.
    #[arg(long, value_name = "N", requires = "slurm", default_value_t = 2)]
    resubmit: usize,
    /// Submits, and collects only what is done. Run the command again for the rest.
    #[arg(long, requires = "slurm")]
    pub no_wait: bool,
}

/// The name of the batch's Slurm jobs, if any may be left.
fn active_name(root: &Path) -> Result<Option<String>> {
    root.join(ACTIVE).exists().then(|| read_json(&root.join(ACTIVE))).transpose()
}

/// The name under which Slurm still has tasks of this batch.
pub fn unfinished(root: &Path) -> Result<Option<String>> {
    // A folder that has been taken to another machine has none there.
    let Some(name) = active_name(root)?.filter(|_| queue::is_installed()) else { return Ok(None) };
    let mark = root.join(ACTIVE);
    let advised =
        |error| Error::new(ErrorKind::File, format!("{error}\nIf no task is left, remove {}", mark.display()));
    if queue::tasks(&name).map_err(advised)?.is_empty() { remove(&mark).map(|()| None) } else { Ok(Some(name)) }
}

/// Returns whether all tasks have ended, which they have not after Ctrl-C.
fn wait(name: &str, watch: &mut Watch) -> Result<bool> {
    let (start, mut total, mut failures, mut reasons) = (Instant::now(), 0, 0, BTreeSet::new());
    while !watch.interrupt.is_raised() {
        match queue::tasks(name) {
            Ok(tasks) if tasks.is_empty() => return Ok(true),
            Ok(tasks) => {
                (total, failures) = (tasks.len().max(total), 0);
                watch.bar.show("waiting for Slurm", total - tasks.len(), total);
                let is_stalled = tasks.iter().all(Option::is_some);
                for reason in tasks.into_iter().flatten().filter(|reason| is_stalled && reason != "None") {
                    if reasons.insert(reason.clone()) {
                        watch.bar.log(&format!("no task is running; Slurm's reason is {reason}"));
                    }
                }
            }
            Err(error) if failures >= PATIENCE => return Err(error),
            Err(_) => failures += 1,
        }
        // The controller serves a whole cluster, so it is asked ever less often.
        let pause = (start.elapsed().as_secs_f64() / 20.0).max(0.25 * (1 << failures) as f64).min(30.0);
        let end = Instant::now() + Duration::from_secs_f64(pause);
        while Instant::now() < end && !watch.interrupt.is_raised() {
            std::thread::sleep(Duration::from_millis(50));
        }
    }
    Ok(false)
}

/// What a task asks for: cores, minutes and MiB.
fn resources(job: &Job) -> [u64; 3] {
    let (minutes, memory) = (job.limits.seconds / 60.0 + SPARE_MINUTES, job.limits.memory * SPARE_MEMORY);
    [job.threads.max(1) as u64, minutes.ceil() as u64, memory.round().max(1.0) as u64]
}

/// Only numbers go into the lines for `sbatch`, which knows no quoting that holds for every name.
fn script(folder: &Path, jobs: &[&Job], at_once: Option<usize>) -> Result<String> {
    let (last, [cores, minutes, memory]) = (jobs.len() - 1, resources(jobs[0]));
    let throttle = at_once.map_or(String::new(), |count| format!("%{count}"));
    let [command, folder] = [this_command()?, folder].map(|path| quoted(path.as_os_str()));
    Ok(format!(
        "#!/bin/bash\n\
         #SBATCH --array=0-{last}{throttle}\n\
         #SBATCH --nodes=1 --ntasks=1 --cpus-per-task={cores}\n\
         #SBATCH --time={minutes} --mem={memory}M\n\
         folder={folder}\n\
         exec {command} batch-task \"$folder\" \"$SLURM_ARRAY_TASK_ID\" >>\"$folder/$SLURM_ARRAY_TASK_ID.log\" 2>&1\n"
    ))
}

/// A task of the array in `folder`, on its node.
pub fn run_task(folder: &Path, index: usize) -> Result<()> {
    let job: Job = read_json(&folder.join(format!("{index}.json")))?;
    let threads = std::env::var("SLURM_CPUS_PER_TASK").ok().and_then(|count| count.parse().ok()).unwrap_or(1);
    let root = folder.ancestors().nth(2).unwrap_or(folder);
    job.run(root, threads, &AtomicBool::new(false))?;
    // So that Slurm's own records show a part that failed.
    let outcome = job.outcome(root);
    let words = format!("{}: {}", job.name, outcome.in_words());
    if outcome.status == Status::Meshed { print(inert(words)) } else { Err(Error::new(ErrorKind::NoMesh, words)) }
}

pub struct Cluster<'a> {
    pub flags: &'a SlurmFlags,
    pub root: &'a Path,
    pub at_once: Option<usize>,
}

impl Cluster<'_> {
    /// Gives each job with the log of its task.
    fn submit<'a>(&self, jobs: &[&'a Job], name: &str, watch: &mut Watch) -> Result<Vec<(&'a Job, PathBuf)>> {
        let (mut alike, mut tasks) = (BTreeMap::<_, Vec<&Job>>::new(), Vec::new());
        jobs.iter().for_each(|&job| alike.entry(resources(job)).or_default().push(job));
        let largest = queue::largest_array();
        let folders = (1..).map(|number| self.root.join(format!("{FOLDER}/{number}"))).filter(|path| !path.exists());
        for (array, folder) in alike.values().flat_map(|jobs| jobs.chunks(largest)).zip(folders) {
            make(&folder)?;
            for (index, &job) in array.iter().enumerate() {
                make(&self.root.join(&job.folder))?;
                write_json(&folder.join(format!("{index}.json")), job)?;
                tasks.push((job, folder.join(format!("{index}.log"))));
            }
            let (path, text) = (folder.join("job.sh"), script(&folder, array, self.at_once)?);
            write_file(&path, |out| out.write_all(text.as_bytes()))?;
            let id = queue::submit(&path, name, &self.flags.sbatch)?;
            watch.bar.log(&format!("submitted {} as the Slurm job {id}", counted(array.len(), "task")));
        }
        Ok(tasks)
    }

    /// Waits for what an earlier run left in the queue. Returns its name if it is still there.
    pub fn catch_up(&self, watch: &mut Watch) -> Result<Option<String>> {
        let Some(name) = unfinished(self.root)? else { return Ok(None) };
        Ok(if !self.flags.no_wait && wait(&name, watch)? { None } else { Some(name) })
    }

    /// Returns the name of the Slurm jobs, if it leaves some running.
    pub fn run(&self, mut jobs: Vec<&Job>, watch: &mut Watch) -> Result<Option<String>> {
        let unique = Digest::default().add(format!("{:?} {:?}", self.root, SystemTime::now())).text();
        let name = format!("meshfront-{}", &unique[..12]);
        for _ in 0..=self.flags.resubmit {
            if jobs.is_empty() {
                break;
            }
            make(&self.root.join(FOLDER))?;
            write_json(&self.root.join(ACTIVE), &name)?;
            jobs.iter().try_for_each(|job| job.forget(self.root))?;
            let tasks = self.submit(&std::mem::take(&mut jobs), &name, watch)?;
            if self.flags.no_wait || !wait(&name, watch)? {
                return Ok(Some(name));
            }
            for (job, log) in tasks {
                // Listing a folder makes a network file system drop what it remembers of it.
                let _ = std::fs::read_dir(self.root.join(&job.folder)).map(Iterator::count);
                let mut outcome = job.outcome(self.root);
                if outcome.status == Status::Waiting && outcome.reason.is_none() {
                    outcome = Outcome::failure(Status::Killed, lost(&log));
                    job.note(self.root, outcome.clone())?;
                }
                watch.bar.log(&format!("{}: {}", job.name, outcome.in_words()));
                jobs.extend((outcome.status == Status::Killed).then_some(job));
            }
        }
        remove(&self.root.join(ACTIVE)).map(|()| None)
    }
}

fn lost(log: &Path) -> String {
    let words = match tail_of(log) {
        _ if !log.exists() => "; it never began, or its node does not share this folder".into(),
        tail if tail.is_empty() => tail,
        tail => format!("; its last output:\n{tail}"),
    };
    format!("its Slurm task ended without a result{words}")
}
