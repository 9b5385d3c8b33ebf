//! Finds the files that folders and lists stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use meshfront::{Error, ErrorKind, Result};

use super::folder::is_batch;
use super::list::{self, Entry, List, Rule, is_model};
use super::settings::PartSettings;
use crate::common::has_suffix;
use crate::part::is_shape;
use crate::terminal::counted;

/// So many are named in a message.
const FEW: usize = 5;

/// A file, or a folder that cannot be read.
pub struct Input {
    pub name: String,
    pub file: PathBuf,
    pub settings: PartSettings,
    /// Those of its list, as places in `Sources::rules`.
    pub rules: std::ops::Range<usize>,
}

#[derive(Default)]
pub struct Sources {
    pub inputs: Vec<Input>,
    pub rules: Vec<Rule>,
    /// The defaults of the lists, and then the command line.
    pub general: PartSettings,
    pub notices: Vec<String>,
}

pub fn some_of<T: ToString>(names: impl ExactSizeIterator<Item = T>) -> String {
    let more = if names.len() > FEW { format!(" and {} more", names.len() - FEW) } else { String::new() };
    names.take(FEW).map(|name| name.to_string()).collect::<Vec<_>>().join(", ") + &more
}

fn stem(file: &Path) -> String {
    let unpacked = if has_suffix(file, &["gz"]) { file.with_extension("") } else { file.into() };
    unpacked.file_stem().unwrap_or(file.as_os_str()).to_string_lossy().into()
}

#[derive(Default)]
struct Search {
    /// Each with its name.
    found: Vec<(String, PathBuf)>,
    passed: Vec<PathBuf>,
    /// Links may lead in a circle.
    seen: HashSet<PathBuf>,
}

impl Search {
    fn enter(&mut self, folder: &Path, prefix: &str) {
        if folder.canonicalize().is_ok_and(|own| !self.seen.insert(own)) {
            return;
        }
        let paths = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let Ok::<Vec<PathBuf>, _>(mut paths) = paths else {
            return self.found.push((format!("{prefix}*"), folder.into()));
        };
        paths.sort();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') || is_batch(&path) {
                continue;
            } else if path.is_dir() {
                self.enter(&path, &format!("{prefix}{name}/"));
            } else if is_shape(&path) && !(has_suffix(&path, &["toml"]) && is_model(&path) == Some(false)) {
                self.found.push((format!("{prefix}{}", stem(&path)), path));
            } else {
                self.passed.push(path);
            }
        }
    }
}

impl Sources {
    fn files_of(&mut self, Entry { file, name, .. }: &Entry) -> Result<Vec<(String, PathBuf)>> {
        if !file.is_dir() {
            return Ok(vec![(name.clone().unwrap_or_else(|| stem(file)), file.clone())]);
        }
        let mut search = Search::default();
        search.enter(file, &name.as_ref().map_or(String::new(), |name| format!("{name}/")));
        if search.found.is_empty() {
            let words = "holds no CAD file, facets, scan or model; name a mesh by itself";
            return Err(Error::new(ErrorKind::File, format!("{}: {words}", file.display())));
        }
        if !search.passed.is_empty() {
            let names = some_of(search.passed.iter().map(|path| path.strip_prefix(file).unwrap_or(path).display()));
            let count = counted(search.passed.len(), "other file");
            self.notices.push(format!("{}: passed over {count}: {names}", file.display()));
        }
        Ok(search.found)
    }

    /// `flags` are the settings of the command line.
    pub fn find(sources: &[PathBuf], flags: &PartSettings) -> Result<Self> {
        let mut all = Self::default();
        for source in sources {
            let unreadable =
                |cause| Error::new(ErrorKind::File, format!("{}: cannot be read: {cause}", source.display()));
            let is_file = source.metadata().map_err(unreadable)?.is_file();
            let list = if is_file && has_suffix(source, &["toml"]) && is_model(source) != Some(true) {
                list::read(source)?
            } else {
                let entry = Entry { file: source.clone(), name: None, settings: PartSettings::default() };
                List { entries: vec![entry], ..List::default() }
            };
            let (general, rules) = (list.defaults.then(flags), all.rules.len()..all.rules.len() + list.rules.len());
            for entry in &list.entries {
                let settings = general.then(&entry.settings);
                let input = |(name, file)| Input { name, file, settings: settings.clone(), rules: rules.clone() };
                let files = all.files_of(entry)?;
                all.inputs.extend(files.into_iter().map(input));
            }
            all.rules.extend(list.rules);
            all.general = all.general.then(&general);
        }
        Ok(all)
    }
}
