//! `meshfront batch`.

// Each module uses only those above it.
mod digest;
mod folder;
mod memory;
mod names;
mod outcome;
mod pool;
mod queue;

mod process;

mod settings;

mod job;
mod list;
mod survey;

mod local;
mod slurm;
mod sources;

mod plan;

mod decks;

mod results;

mod table;

mod helper;
mod page;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use meshfront::{Error, ErrorKind, Mesh, Monitor, Result};
use serde_json::json;

pub use helper::Helper;

use crate::common::{MesherFlags, PartFlags, Settings, check_apart, named_criteria, named_mesher, options_of};
use crate::interrupt::Interrupt;
use crate::progress::Bar;
use crate::terminal::{counted, note, print};
use folder::{DECKS, Folder, VERSION, write_json};
use job::Job;
use outcome::Status;
use plan::Plan;
use pool::Watch;
use results::{Collector, Results};
use settings::{PartSettings, limit, preset_or_file};
use slurm::{Cluster, SlurmFlags};
use sources::{Sources, some_of};

const SUMMARY: &str = "summary.html";

#[derive(clap::Args)]
#[command(
    mut_arg("threads", |flag| flag.help("Worker threads for each part [default: the cores, shared out; on Slurm 1]")),
    after_help = "Examples:
  meshfront batch parts --into meshed --size 4 --format k
  meshfront batch body.step --into meshed --size 4 --midsurface -o body.k
  meshfront batch parts.toml --into meshed --slurm --sbatch=--partition=cae

The same command goes on where it was stopped. The exit status is 1 if a part has no mesh."
)]
pub struct Arguments {
    /// Folders, lists (.toml), STEP assemblies or single parts.
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The batch's folder, for its decks, reports and summary. What is done there is not done again.
    #[arg(long, value_name = "DIR")]
    into: PathBuf,
    /// Also writes all parts as one deck, without clashing ids.
    #[arg(short, long, value_name = "MESH")]
    output: Option<PathBuf>,
    /// The suffix of each part's deck.
    #[arg(long, value_name = "bdf|k|inp|...", default_value = "bdf", value_parser = deck_suffix)]
    format: String,
    #[command(flatten)]
    part: PartFlags,
    #[command(flatten)]
    meshers: MesherFlags,
    /// crash, nvh, general, or a criteria file [default: crash].
    #[arg(long, value_name = "NAME|FILE.toml")]
    criteria: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// How many parts are meshed at once [default: one for each core; on Slurm all].
    #[arg(long, value_name = "J")]
    jobs: Option<NonZeroUsize>,
    /// Stops a part after this time [default: 3600].
    #[arg(long, value_name = "SECONDS", value_parser = limit)]
    time_limit: Option<f64>,
    /// Stops a part that holds more memory [default: 4096].
    #[arg(long, value_name = "MIB", value_parser = limit)]
    memory_limit: Option<f64>,
    /// Tries the parts again that have failed in an earlier run.
    #[arg(long)]
    retry: bool,
    #[command(flatten)]
    slurm: SlurmFlags,
}

fn deck_suffix(text: &str) -> Result<String, String> {
    let suffix = text.trim_start_matches('.').to_ascii_lowercase();
    let plain = suffix.strip_suffix(".gz").unwrap_or(&suffix);
    let plain = if plain.chars().all(|letter| letter.is_ascii_alphabetic()) { plain } else { "" };
    let trial = std::env::temp_dir().join(format!("deck.{plain}"));
    let without_name = |error: Error| error.to_string().replace(&format!("{}: the suffix", trial.display()), "it");
    Mesh::check_writable(&trial).map_err(without_name).map(|()| suffix)
}

impl Arguments {
    fn flags(&self) -> Result<PartSettings> {
        let placed = |name: &PathBuf| preset_or_file(name, Path::new(""));
        let options = self.part.pairs(&self.settings, &self.meshers.flags())?;
        options_of(&options)?;
        self.criteria.iter().try_for_each(|name| named_criteria(name).map(drop))?;
        self.meshers.mesher.iter().try_for_each(|name| named_mesher(name).map(drop))?;
        Ok(PartSettings {
            options,
            criteria: self.criteria.as_ref().map(placed).transpose()?,
            meshers: self.meshers.mesher.iter().map(placed).collect::<Result<_>>()?,
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            ..PartSettings::default()
        })
    }

    /// Checks all that it can before it makes the folder.
    fn open(&self, sources: &Sources) -> Result<Folder> {
        if self.slurm.slurm && !queue::is_installed() {
            return Err(Error::new(ErrorKind::File, "--slurm needs Slurm's sbatch and squeue on the PATH"));
        }
        let inputs = || sources.inputs.iter().map(|input| &input.file);
        self.output.iter().try_for_each(|path| check_apart(path, inputs()))?;
        if let Ok(decks) = self.into.join(DECKS).canonicalize()
            && let Some(file) = inputs().find(|file| file.canonicalize().is_ok_and(|file| file.starts_with(&decks)))
        {
            let words = "lies among the decks that this batch replaces; choose another folder for --into";
            return Err(Error::new(ErrorKind::Argument, format!("{}: {words}", file.display())));
        }
        self.output.iter().filter(|path| !path.starts_with(&self.into)).try_for_each(Mesh::check_writable)?;
        let folder = Folder::open(&self.into)?;
        self.output.iter().try_for_each(Mesh::check_writable)?;
        Ok(folder)
    }

    /// Returns whether each job was settled before, and the name of the Slurm jobs that are left running.
    fn work(&self, plan: &Plan, root: &Path, watch: &mut Watch) -> Result<(Vec<bool>, Option<String>)> {
        let at_once = self.jobs.map(usize::from);
        let cluster = self.slurm.slurm.then_some(Cluster { flags: &self.slurm, root, at_once });
        if let Some(name) = cluster.as_ref().map(|cluster| cluster.catch_up(watch)).transpose()?.flatten() {
            return Ok((plan.jobs.iter().map(|job| job.is_settled(root)).collect(), Some(name)));
        }
        let is_left = |job: &Job| job.is_settled(root) && !(self.retry && job.outcome(root).status != Status::Meshed);
        let settled: Vec<bool> = plan.jobs.iter().map(is_left).collect();
        let mut due: Vec<&Job> = plan.jobs.iter().zip(&settled).filter(|entry| !entry.1).map(|entry| entry.0).collect();
        // A large part that began last would keep the other cores waiting.
        due.sort_by_cached_key(|job| std::cmp::Reverse(job.bulk()));
        let running = match cluster {
            Some(cluster) => cluster.run(due, watch)?,
            None => local::run(&due, root, at_once, watch).map(|()| None)?,
        };
        Ok((settled, running))
    }

    fn show(&self, results: &Results, root: &Path, running: Option<&str>, start: Instant) -> Result<()> {
        let ([meshed, failed, waiting], summary) = (results.tally(), self.into.join(SUMMARY));
        let outcome = json!({
            "version": VERSION,
            "parts": results.rows,
            "counts": { "meshed": meshed, "failed": failed, "waiting": waiting },
            "output": results.output.as_deref().map(Path::to_string_lossy),
            "slurm_name": running,
            "seconds": { "total": start.elapsed().as_secs_f64() },
            "notices": results.notices,
        });
        write_json(&root.join("summary.json"), &outcome)?;
        page::write(&summary, &root.file_name().unwrap_or_default().to_string_lossy(), results)?;
        if self.settings.json {
            return print(outcome);
        }
        let decks = self.into.join(DECKS);
        let files = [
            ("Decks", Some(&decks).filter(|_| meshed > 0)),
            ("Deck", results.output.as_ref()),
            ("Summary", Some(&summary)),
        ];
        table::print(results, &Vec::from_iter(files.iter().filter_map(|&(kind, path)| Some((kind, path?.as_path())))))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (start, format) = (Instant::now(), &arguments.format);
    let sources = Sources::find(&arguments.sources, &arguments.flags()?)?;
    let folder = arguments.open(&sources)?;
    let root = &folder.root;
    if let Some(name) = (!arguments.slurm.slurm).then(|| slurm::unfinished(root)).transpose()?.flatten() {
        let advice = format!("Slurm still has tasks of this batch; add --slurm to wait, or `scancel --name {name}`");
        return Err(Error::new(ErrorKind::Busy, format!("{}: {advice}", arguments.into.display())));
    }

    let mut watch = Watch { bar: Bar::new(), interrupt: Interrupt::new() };
    // On Slurm this is the login node, which others need too.
    let readers = if arguments.slurm.slurm { 1 } else { arguments.jobs.map_or_else(local::cores, usize::from) };
    let plan = Plan::new(&sources, root, format, readers, &mut watch)?;
    let notices = [&sources.notices[..], &plan.notices].concat();
    notices.iter().for_each(|notice| watch.bar.log(notice));
    for (name, unread) in plan.parts.iter().filter_map(|part| Some((&part.name, part.job.as_ref().err()?))) {
        watch.bar.log(&format!("{name}: {}", unread.0.in_words()));
    }
    let (were_settled, running) = arguments.work(&plan, root, &mut watch)?;
    let Watch { mut bar, interrupt } = watch;
    drop(interrupt);

    let (collector, options) = (
        Collector { plan: &plan, folder: &folder, format, were_settled: &were_settled },
        options_of(&sources.general.options)?,
    );
    let mut results = collector.collect(arguments.output.as_deref().map(|path| (path, &options)), &mut bar)?;
    drop(bar);
    results.notices.iter().for_each(|notice| note(notice));
    results.notices.splice(..0, notices);
    if let Some(name) = &running {
        note(&format!("Slurm goes on. This command collects the rest, and `scancel --name {name}` ends it"));
    }
    arguments.show(&results, root, running.as_deref(), start)?;

    let is_expected = |status| status == Status::Meshed || (status == Status::Waiting && arguments.slurm.no_wait);
    let lacking: Vec<_> =
        results.rows.iter().filter(|row| !is_expected(row.outcome.status)).map(|row| &row.name).collect();
    if lacking.is_empty() {
        return Ok(());
    }
    let (count, names) = (counted(lacking.len(), "part"), some_of(lacking.iter()));
    Err(Error::new(ErrorKind::NoMesh, format!("no mesh for {count}: {names}")))
}
