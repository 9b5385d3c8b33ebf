//! What can be set for a part, on the command line or in a list.

use std::path::{Path, PathBuf};

use meshfront::{Error, ErrorKind, Result};

use super::process::Limits;
use crate::common::names_file;

const DEFAULT_LIMITS: Limits = Limits { seconds: 3600.0, memory: 4096.0 };
const LARGEST_LIMIT: f64 = 1e9;

/// Files are named from the file system's root.
#[derive(Clone, Default)]
pub struct PartSettings {
    /// Later ones win.
    pub options: Vec<(String, String)>,
    pub criteria: Option<PathBuf>,
    pub reference: Option<PathBuf>,
    /// None are given if it is empty.
    pub meshers: Vec<PathBuf>,
    pub time_limit: Option<f64>,
    pub memory_limit: Option<f64>,
    pub skip: Option<bool>,
    pub whole: Option<bool>,
}

impl PartSettings {
    /// These, with what `later` gives in their place.
    pub fn then(&self, later: &Self) -> Self {
        Self {
            options: [&self.options[..], &later.options].concat(),
            criteria: later.criteria.as_ref().or(self.criteria.as_ref()).cloned(),
            reference: later.reference.as_ref().or(self.reference.as_ref()).cloned(),
            meshers: if later.meshers.is_empty() { &self.meshers } else { &later.meshers }.clone(),
            time_limit: later.time_limit.or(self.time_limit),
            memory_limit: later.memory_limit.or(self.memory_limit),
            skip: later.skip.or(self.skip),
            whole: later.whole.or(self.whole),
        }
    }

    pub fn limits(&self) -> Limits {
        Limits {
            seconds: self.time_limit.unwrap_or(DEFAULT_LIMITS.seconds),
            memory: self.memory_limit.unwrap_or(DEFAULT_LIMITS.memory),
        }
    }
}

pub fn limit(text: &str) -> Result<f64> {
    let refusal = || Error::new(ErrorKind::Argument, format!("a limit is a number above 0, up to {LARGEST_LIMIT:e}"));
    text.trim().parse().ok().filter(|&limit| limit > 0.0 && limit <= LARGEST_LIMIT).ok_or_else(refusal)
}

pub fn from_root(path: &Path) -> Result<PathBuf> {
    std::path::absolute(path).map_err(|cause| Error::new(ErrorKind::File, format!("{path:?} names no file: {cause}")))
}

/// A preset's name stays as it is.
pub fn preset_or_file(name: &Path, folder: &Path) -> Result<PathBuf> {
    if names_file(name) { from_root(&folder.join(name)) } else { Ok(name.into()) }
}
