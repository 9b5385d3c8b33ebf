//! A study in a folder. Each file appears whole, and a candidate's record after its mesh, so the folder is sound
//! whenever the run is killed. `docs/studies.md` states the format.

mod identity;
mod part;
mod reading;
mod records;

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(super) use identity::{Identity, MesherIdentity};

use super::candidate::Candidate;
use super::sketch::Sketch;
use crate::error::{Result, ensure, error};
use crate::formats::files::{DRAFT_PREFIX, read_file, unwritable, write_file};
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::reference::Reference;
use part::PartRecord;
use records::{CandidateRecord, MeshRecord};

const VERSION: i64 = 1;
const HEAD: &str = "study.json";
const REFERENCE: &str = "reference.toml";
const PART: &str = "part.json.gz";
const LAST_RUN: &str = "run.json";
const LOCK: &str = "lock";
const FOLDERS: [&str; 2] = ["candidates", "meshes"];

fn sizes_path(folder: &Path, index: usize) -> PathBuf {
    folder.join(format!("sizes_{index}.vtu"))
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    serde_json::from_slice(bytes).map_err(|cause| error!(File, "is damaged: {cause}"))
}

fn write_json(path: &Path, value: &impl Serialize, is_for_people: bool) -> Result<()> {
    write_file(path, |out| {
        if is_for_people {
            serde_json::to_writer_pretty(&mut *out, value)
        } else {
            serde_json::to_writer(&mut *out, value)
        }?;
        writeln!(out)
    })
}

fn names(folder: &Path) -> io::Result<Vec<String>> {
    std::fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
}

#[derive(serde::Deserialize, Serialize)]
struct Head<T> {
    version: i64,
    #[serde(flatten)]
    identity: T,
}

/// What may change between the runs of one study.
#[derive(serde::Deserialize, Serialize)]
struct LastRun {
    /// Those that were not at their defaults.
    options: BTreeMap<String, String>,
    sketch: Sketch,
}

pub(super) struct Store {
    folder: PathBuf,
    /// Reading needs none.
    _lock: Option<File>,
    /// For each candidate, whether its mesh is in the folder only while it is on the front.
    droppable: Vec<bool>,
}

impl Store {
    fn lock(folder: &Path) -> Result<File> {
        let present = std::fs::create_dir_all(folder).and_then(|()| names(folder)).map_err(unwritable(folder))?;
        let is_study = present.iter().any(|name| name == HEAD)
            || present.iter().all(|name| name == LOCK || name.starts_with(DRAFT_PREFIX));
        ensure!(
            is_study,
            File,
            "{}: holds other files and no {HEAD}; choose a new or an empty folder",
            folder.display()
        );
        let lock = File::options().create(true).append(true).open(folder.join(LOCK)).map_err(unwritable(folder))?;
        // A file system without locks gives another error, and is used all the same.
        ensure!(
            !matches!(lock.try_lock(), Err(std::fs::TryLockError::WouldBlock)),
            Busy,
            "{}: another run is using this study",
            folder.display()
        );
        Ok(lock)
    }

    fn identity(folder: &Path) -> Result<Identity> {
        read_file(&folder.join(HEAD), |bytes| {
            let version = parse::<Head<serde::de::IgnoredAny>>(bytes)?.version;
            ensure!(
                version == VERSION,
                File,
                "the study has the format version {version}, but this meshfront reads only {VERSION}"
            );
            parse(bytes)
        })
    }

    fn check(folder: &Path, identity: &Identity, reference: &Reference) -> Result<()> {
        let stored = Self::identity(folder)?;
        let mut changes = identity.changes_since(&stored);
        if changes.is_empty() && folder.join(REFERENCE).exists() {
            let mut stored = reference.without_wishes();
            stored.edit_from_file(folder.join(REFERENCE))?;
            changes.extend(
                (!stored.is_like(reference)).then(|| format!("the reference differs from the one in its {REFERENCE}")),
            );
        }
        ensure!(
            changes.is_empty(),
            Argument,
            "{}: the study there is another one: {}. Undo that, or choose a new folder",
            folder.display(),
            changes.join("; ")
        );
        Ok(())
    }

    /// Begins a study, or checks that the one in the folder is the same.
    pub fn open(folder: &Path, identity: &Identity, reference: &Reference) -> Result<Self> {
        let lock = Self::lock(folder)?;
        if folder.join(HEAD).exists() {
            Self::check(folder, identity, reference)?;
        } else {
            write_json(&folder.join(HEAD), &Head { version: VERSION, identity }, true)?;
        }
        if !folder.join(REFERENCE).exists() {
            reference.write(folder.join(REFERENCE))?;
        }
        for inner in FOLDERS.map(|name| folder.join(name)).iter().map(PathBuf::as_path).chain([folder]) {
            let present = std::fs::create_dir_all(inner).and_then(|()| names(inner)).map_err(unwritable(inner))?;
            let mut drafts = present.iter().filter(|name| name.starts_with(DRAFT_PREFIX));
            drafts.try_for_each(|name| std::fs::remove_file(inner.join(name))).map_err(unwritable(inner))?;
        }
        Ok(Self { folder: folder.into(), _lock: Some(lock), droppable: Vec::new() })
    }

    /// Keeps what a report needs beside the candidates, so that the folder alone gives one.
    pub fn note_run(&self, reference: &Reference, options: &Options) -> Result<()> {
        if !self.folder.join(PART).exists() {
            write_json(&self.folder.join(PART), &PartRecord::of(reference), false)?;
        }
        for (background, path) in reference.sizes.backgrounds().zip((0..).map(|index| sizes_path(&self.folder, index)))
        {
            (!path.exists())
                .then(|| background?.write(&path, Options::default().set("write.encoding", "compressed")?))
                .transpose()?;
        }
        let options = options.changed().filter(|entry| entry.0 != Key::Threads.name());
        let options = options.map(|(name, value)| (name.into(), value)).collect();
        write_json(&self.folder.join(LAST_RUN), &LastRun { options, sketch: Sketch::of(reference) }, false)
    }

    fn record_path(&self, index: usize) -> PathBuf {
        self.folder.join(FOLDERS[0]).join(format!("{index:06}.json"))
    }

    fn mesh_path(&self, index: usize) -> PathBuf {
        self.folder.join(FOLDERS[1]).join(format!("{index:06}.json.gz"))
    }

    /// The next stored candidate, without its mesh.
    pub fn next_candidate(&mut self) -> Result<Option<Candidate>> {
        let (path, later) = (self.record_path(self.droppable.len()), self.record_path(self.droppable.len() + 1));
        ensure!(
            path.exists() || !later.exists(),
            File,
            "{}: is missing, though later candidates are there",
            path.display()
        );
        let Some(record) = path.exists().then(|| read_file(&path, parse::<CandidateRecord>)).transpose()? else {
            return Ok(None);
        };
        self.droppable.push(!record.keep);
        Ok(Some(record.into()))
    }

    pub fn has_mesh(&self, index: usize) -> bool {
        self.mesh_path(index).exists()
    }

    pub fn mesh(&self, index: usize) -> Result<Mesh> {
        read_file(&self.mesh_path(index), |bytes| {
            parse::<MeshRecord>(bytes)?.into_mesh().map_err(|cause| error!(File, "is damaged: {cause}"))
        })
    }

    /// Stores the next candidate. With `keep`, its mesh stays when it leaves the front.
    pub fn add(&mut self, candidate: &Candidate, keep: bool) -> Result<()> {
        let index = self.droppable.len();
        if let Ok(mesh) = candidate.mesh() {
            write_json(&self.mesh_path(index), &MeshRecord::of(mesh), false)?;
        }
        write_json(&self.record_path(index), &CandidateRecord::of(candidate, keep), true)?;
        self.droppable.push(!keep);
        Ok(())
    }

    /// Removes the meshes that have left the front.
    pub fn tidy(&mut self, candidates: &[Candidate]) -> Result<()> {
        for index in (0..self.droppable.len()).filter(|&index| !candidates[index].on_front) {
            if std::mem::take(&mut self.droppable[index]) && self.has_mesh(index) {
                std::fs::remove_file(self.mesh_path(index)).map_err(unwritable(&self.mesh_path(index)))?;
            }
        }
        Ok(())
    }
}
