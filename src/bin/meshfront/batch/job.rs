//! The meshing of one part under one set of settings, in a folder that is named after both.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use meshfront::{Options, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::digest::{self, Digest};
use super::folder::{make, read_json, remove, remove_where, write_json};
use super::outcome::{Outcome, Status};
use super::process::{LOG, Limits, Log};
use super::settings::{PartSettings, from_root};
use crate::common::{names_file, options_of};
use crate::invocation::quoted;
use crate::terminal::inert;

pub const REPORT: &str = "report.html";
/// Of the formats that hold parts, thickness and sets, this has the most digits without growing with each set.
pub const MESH: &str = "mesh.inp.gz";
const STUDY: &str = "study";
const RESULT: &str = "result.json";

/// An argument or a file's name, which need not be Unicode.
#[derive(Deserialize, Serialize)]
#[serde(untagged)]
enum Word {
    Text(String),
    Raw(OsString),
}

impl Word {
    fn new(word: impl Into<OsString>) -> Self {
        word.into().into_string().map_or_else(Self::Raw, Self::Text)
    }

    fn get(&self) -> &OsStr {
        match self {
            Self::Text(text) => text.as_ref(),
            Self::Raw(raw) => raw,
        }
    }
}

fn flag(name: &str, value: impl AsRef<OsStr>) -> OsString {
    [OsStr::new("--"), name.as_ref(), "=".as_ref(), value.as_ref()].into_iter().collect()
}

/// What is meshed.
pub struct Shape {
    pub file: PathBuf,
    /// The digest of the file's bytes.
    pub bytes: String,
    /// The digest of all that is read through it.
    pub content: String,
}

#[derive(Deserialize, Serialize)]
struct Record {
    /// With another of these two, the study stays, and only the deck and the report are written anew.
    name: String,
    deck: String,
    limits: Limits,
    #[serde(flatten)]
    outcome: Outcome,
}

#[derive(Deserialize, Serialize)]
pub struct Job {
    /// Within the batch's. Its name is a digest of what decides the mesh.
    pub folder: String,
    pub name: String,
    /// Within the job's folder.
    pub deck: String,
    pub limits: Limits,
    /// 0 leaves them to the batch.
    pub threads: usize,
    /// Those of `meshfront mesh`, but for where it writes.
    arguments: Vec<Word>,
    /// The files that it reads, each with its digest.
    inputs: Vec<(Word, String)>,
}

impl Job {
    pub fn new(name: &str, shape: &Shape, settings: &PartSettings, format: &str) -> Result<Self> {
        let (file, options, defaults) = (from_root(&shape.file)?, options_of(&settings.options)?, Options::default());
        let mut key = Digest::default();
        key.add(&shape.content).add(file.extension().unwrap_or_default().to_ascii_lowercase().as_encoded_bytes());
        let (mut arguments, mut inputs) = (vec![file.clone().into()], vec![(Word::new(file), shape.bytes.clone())]);
        // Options at their defaults do not count, so that a release can add more.
        let mut names: Vec<&str> = Options::list().iter().map(|option| option.name()).collect();
        names.sort_unstable();
        for option in names.into_iter().filter(|&option| option != "threads") {
            let value = options.get(option)?;
            if value != defaults.get(option)? {
                key.add(option).add(&value);
                arguments.push(flag("set", format!("{option}={value}")));
            }
        }
        let criteria = settings.criteria.iter().filter(|name| name.as_os_str() != "crash");
        let meshers = settings.meshers.iter().filter(|_| settings.meshers != [Path::new("builtin")]);
        let named = criteria.map(|name| ("criteria", name)).chain(meshers.map(|name| ("mesher", name)));
        for (kind, name) in named.chain(settings.reference.iter().map(|name| ("reference", name))) {
            let content = (kind == "reference" || names_file(name)).then(|| digest::of_file(name)).transpose()?;
            key.add(kind).add(content.as_deref().unwrap_or_default());
            // A mesher file calls programs from where it lies.
            if kind == "mesher" || content.is_none() {
                let place = content.as_ref().and_then(|_| name.canonicalize().ok());
                key.add(place.as_ref().unwrap_or(name).as_os_str().as_encoded_bytes());
            }
            inputs.extend(content.map(|content| (Word::new(name), content)));
            arguments.push(flag(kind, name));
        }
        Ok(Self {
            folder: format!("jobs/{}", key.text()),
            name: name.into(),
            deck: format!("deck.{format}"),
            limits: settings.limits(),
            threads: options.get("threads")?.parse().unwrap_or(0),
            arguments: arguments.into_iter().map(Word::new).collect(),
            inputs,
        })
    }

    /// Makes room for another part that this job meshes.
    pub fn share_with(&mut self, other: &Self) {
        self.limits.seconds = self.limits.seconds.max(other.limits.seconds);
        self.limits.memory = self.limits.memory.max(other.limits.memory);
    }

    /// The part's size in bytes, as a guess at the work.
    pub fn bulk(&self) -> u64 {
        Path::new(self.inputs[0].0.get()).metadata().map_or(0, |metadata| metadata.len())
    }

    fn record(&self, root: &Path) -> Option<Record> {
        read_json::<Record>(&root.join(&self.folder).join(RESULT))
            .ok()
            .filter(|record| record.name == self.name && record.deck == self.deck)
    }

    pub fn outcome(&self, root: &Path) -> Outcome {
        self.record(root).map(|record| record.outcome).unwrap_or_default()
    }

    /// Whether running it again would give the same.
    pub fn is_settled(&self, root: &Path) -> bool {
        self.record(root).is_some_and(|Record { limits, outcome, .. }| match outcome.status {
            Status::Meshed => [MESH, REPORT, &self.deck].iter().all(|name| root.join(&self.folder).join(name).exists()),
            Status::TimeLimit => self.limits.seconds <= limits.seconds,
            Status::MemoryLimit => self.limits.memory <= limits.memory,
            Status::Killed | Status::Waiting => false,
            Status::Error | Status::Crashed | Status::Invalid => true,
        })
    }

    pub fn note(&self, root: &Path, outcome: Outcome) -> Result<()> {
        let folder = root.join(&self.folder);
        make(&folder)?;
        write_json(
            &folder.join(RESULT),
            &Record { name: self.name.clone(), deck: self.deck.clone(), limits: self.limits, outcome },
        )
    }

    /// Makes it wait again. Its study goes on, unless that is what failed: it would not try a candidate twice.
    pub fn forget(&self, root: &Path) -> Result<()> {
        let folder = root.join(&self.folder);
        if matches!(self.outcome(root).status, Status::Error | Status::Crashed | Status::Invalid) {
            remove(&folder.join(STUDY))?;
        }
        remove(&folder.join(RESULT))
    }

    fn changed_input(&self) -> Option<Outcome> {
        let is_changed =
            |(file, then): &&(Word, String)| !digest::of_file(file.get().as_ref()).is_ok_and(|now| now == *then);
        let file = self.inputs.iter().find(is_changed)?.0.get().display();
        Some(Outcome::failure(Status::Waiting, format!("{file}: has changed during the batch; run that again")))
    }

    fn command_line(&self, folder: &Path, threads: usize) -> Vec<OsString> {
        let own: Vec<&OsStr> = self.arguments.iter().map(Word::get).collect();
        let repeating = own.iter().fold(String::from("meshfront mesh"), |line, word| line + " " + &quoted(word));
        let files = [("study", STUDY), ("output", &self.deck), ("report", REPORT), ("copy", MESH)];
        let mut words = vec!["batch-mesh".into(), "--json".into(), flag("threads", threads.to_string())];
        words.extend(files.map(|(name, file)| flag(name, folder.join(file))));
        words.extend(
            [format!("report.title={}", inert(&self.name)), format!("report.command={repeating}")]
                .map(|text| flag("set", text)),
        );
        words.extend(own.into_iter().map(OsString::from));
        words
    }

    /// Notes the outcome, unless it is stopped. `threads` serve if it has no number of its own.
    pub fn run(&self, root: &Path, threads: usize, stop: &AtomicBool) -> Result<()> {
        let folder = root.join(&self.folder);
        // Another process may have done the work while this one waited.
        let Some(log) = Log::take(&folder, stop)?.filter(|_| !self.is_settled(root)) else { return Ok(()) };
        let keeps_study = !has_terminated_candidate(&folder.join(STUDY));
        remove_where(&folder, |name| name != LOG && !(name == STUDY && keeps_study))?;
        if let Some(outcome) = self.changed_input() {
            return self.note(root, outcome);
        }
        let threads = if self.threads > 0 { self.threads } else { threads };
        let (outcome, printed) = log
            .run(&self.command_line(&folder, threads), self.limits, stop)
            .unwrap_or_else(|error| (error.into(), Value::Null));
        if let Some(outcome) = self.changed_input() {
            remove_where(&folder, |name| name != LOG)?;
            return self.note(root, outcome);
        }
        if outcome.status == Status::Waiting { Ok(()) } else { self.note(root, with_study(outcome, &printed)) }
    }
}

/// Slurm and a shutdown end all processes at once, so a study may just live to blame its external mesher.
fn has_terminated_candidate(study: &Path) -> bool {
    let is_terminated =
        |record: Value| record["outcome"]["failure"].as_str().is_some_and(|why| why.contains("SIGTERM"));
    let mut records = std::fs::read_dir(study.join("candidates")).into_iter().flatten().flatten();
    records.any(|record| read_json(&record.path()).is_ok_and(is_terminated))
}

/// Adds what `meshfront mesh --json` printed.
fn with_study(mut outcome: Outcome, study: &Value) -> Outcome {
    outcome.notices = serde_json::from_value(study["notices"].clone()).unwrap_or_default();
    if study["ending"] == "cancelled" {
        return Outcome { status: Status::Killed, reason: Some("it was interrupted".into()), ..outcome };
    }
    if outcome.status == Status::Meshed {
        let mut selected = study["candidates"][study["selected"].as_u64().unwrap_or(0) as usize].clone();
        (selected["size"], selected["thickness"]) = (study["size"].clone(), study["thickness"].clone());
        outcome.mesh = serde_json::from_value(selected).ok();
        if outcome.mesh.is_none() {
            return Outcome::failure(Status::Crashed, "it ended without its figures");
        }
    } else if let Some(first) = study["candidates"][0]["reason"].as_str().filter(|_| outcome.status == Status::Invalid)
    {
        outcome.reason = Some(format!("in the first candidate, {first}"));
    }
    outcome
}
