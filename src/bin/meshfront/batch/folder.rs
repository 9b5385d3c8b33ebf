//! A batch's folder. Each file in it appears whole. `docs/batch.md` states the format.

use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use meshfront::for_command::{DRAFT_PREFIX, read_file, unwritable, write_file};
use meshfront::{Error, ErrorKind, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub const VERSION: i64 = 1;
pub const DECKS: &str = "decks";
const HEAD: &str = "batch.json";
const LOCK: &str = "lock";

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let damaged = |cause| Error::new(ErrorKind::File, format!("is damaged: {cause}"));
    read_file(path, |bytes| serde_json::from_slice(bytes).map_err(damaged))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    write_file(path, |out| {
        serde_json::to_writer_pretty(&mut *out, value).map_err(Into::into).and_then(|()| writeln!(out))
    })
}

pub fn make(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(unwritable(folder))
}

/// A file or a folder, if it is there.
pub fn remove(path: &Path) -> Result<()> {
    match if path.is_dir() { std::fs::remove_dir_all(path) } else { std::fs::remove_file(path) } {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(unwritable(path)(cause)),
        _ => Ok(()),
    }
}

fn names_in(folder: &Path) -> Result<Vec<String>> {
    let name = |entry: io::Result<std::fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into_owned());
    std::fs::read_dir(folder).and_then(|entries| entries.map(name).collect()).map_err(unwritable(folder))
}

pub fn remove_where(folder: &Path, is_unwanted: impl Fn(&str) -> bool) -> Result<()> {
    names_in(folder)?.iter().filter(|name| is_unwanted(name)).try_for_each(|name| remove(&folder.join(name)))
}

/// Whether the lock was free. A file system without locks gives another error, and is used all the same.
pub fn takes_lock(file: &File) -> bool {
    !matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

pub fn is_batch(folder: &Path) -> bool {
    folder.join(HEAD).is_file() && folder.join(LOCK).is_file()
}

#[derive(Deserialize, Serialize)]
struct Head {
    version: i64,
    /// The files in `DECKS` that the batch wrote, and so may remove.
    #[serde(default)]
    decks: Vec<String>,
}

/// It is locked while this lives.
pub struct Folder {
    /// From the file system's root.
    pub root: PathBuf,
    decks: Vec<String>,
    _lock: File,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        let refusal = |kind, words: &str| Err(Error::new(kind, format!("{}: {words}", path.display())));
        let is_draft = |name: &str| name.starts_with(DRAFT_PREFIX);
        let head = path.join(HEAD);
        make(path)?;
        if !head.exists() && !names_in(path)?.iter().all(|name| name == LOCK || is_draft(name)) {
            return refusal(
                ErrorKind::File,
                &format!("holds other files and no {HEAD}; choose a new or an empty folder"),
            );
        }
        let lock = File::options().create(true).append(true).open(path.join(LOCK)).map_err(unwritable(path))?;
        if !takes_lock(&lock) {
            return refusal(ErrorKind::Busy, "another run is using this batch");
        }
        if !head.exists() {
            write_json(&head, &Head { version: VERSION, decks: Vec::new() })?;
        }
        let version = &read_json::<serde_json::Value>(&head)?["version"];
        if version != VERSION {
            let words = format!("the batch has the format version {version}, but this meshfront reads only {VERSION}");
            return refusal(ErrorKind::File, &words);
        }
        let (root, decks) = (path.canonicalize().map_err(unwritable(path))?, read_json::<Head>(&head)?.decks);
        make(&root.join(DECKS))?;
        [root.join(DECKS), root.clone()].iter().try_for_each(|folder| remove_where(folder, is_draft))?;
        Ok(Self { root, decks, _lock: lock })
    }

    /// Removes the decks of earlier runs that are not among these, and notes these before they are written.
    pub fn claim_decks(&self, decks: Vec<String>) -> Result<()> {
        let mut stale: std::collections::HashSet<&str> = self.decks.iter().map(String::as_str).collect();
        decks.iter().for_each(|deck| _ = stale.remove(&**deck));
        remove_where(&self.root.join(DECKS), |name| stale.contains(name))?;
        write_json(&self.root.join(HEAD), &Head { version: VERSION, decks })
    }
}
