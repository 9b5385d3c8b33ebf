//! What came of a part.

use meshfront::Error;
use serde::{Deserialize, Serialize};

/// The worst come first.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Error,
    Crashed,
    MemoryLimit,
    TimeLimit,
    Invalid,
    /// From outside, which says nothing about the part.
    Killed,
    #[default]
    Waiting,
    Meshed,
}

impl Status {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Crashed => "crashed",
            Self::MemoryLimit => "out of memory",
            Self::TimeLimit => "out of time",
            Self::Invalid => "no valid mesh",
            Self::Killed => "killed",
            Self::Waiting => "waiting",
            Self::Meshed => "meshed",
        }
    }
}

/// Of the selected mesh.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Figures {
    pub size: f64,
    pub thickness: Option<f64>,
    pub elements: usize,
    pub failed: usize,
    /// Null if it is not finite, as are the next two.
    pub sdg: Option<f64>,
    pub sde: Option<f64>,
    pub distance: Option<f64>,
}

impl Figures {
    pub fn failed_share(&self) -> f64 {
        self.failed as f64 / self.elements.max(1) as f64
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Outcome {
    pub status: Status,
    pub reason: Option<String>,
    pub mesh: Option<Figures>,
    pub seconds: f64,
    /// The most that was seen, in MiB.
    pub memory: f64,
    pub notices: Vec<String>,
}

impl Outcome {
    pub fn failure(status: Status, reason: impl Into<String>) -> Self {
        Self { status, reason: Some(reason.into()), ..Self::default() }
    }

    /// On one line.
    pub fn in_words(&self) -> String {
        match (&self.mesh, self.reason.as_ref().and_then(|reason| reason.lines().next())) {
            (Some(mesh), _) => format!("elements {}, failed {}", mesh.elements, mesh.failed),
            (None, Some(reason)) => {
                format!("{}: {}", self.status.in_words(), reason.trim_end_matches("; its last output:"))
            }
            (None, None) => self.status.in_words().into(),
        }
    }
}

impl From<Error> for Outcome {
    fn from(error: Error) -> Self {
        Self::failure(Status::Error, error.to_string())
    }
}
