//! What can be wrong with a part.

use std::fmt;

use crate::math::{Vec3, show};

/// What kind of thing is wrong with a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// Two free edges run along each other. The size is their largest distance.
    Gap,
    /// A face looks the other way than its shell. The size is its area.
    Flipped,
    /// Two faces pass through each other, or one through itself. The size is the extent of the crossing.
    Intersection,
    /// A face lies on another. The size is its area.
    Duplicate,
    /// A shell is closed but for a few holes, of which this is one. The size is its extent.
    Opening,
}

/// Something that is or was wrong with a part.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// What it is.
    pub kind: FaultKind,
    /// The ids of its faces; the same twice if it has one.
    pub faces: [i64; 2],
    /// Where it is.
    pub point: [f64; 3],
    /// A length or an area, by its kind.
    pub size: f64,
    /// Whether reading or healing the part has mended it.
    pub is_healed: bool,
}

impl FaultKind {
    /// In lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gap => "gap",
            Self::Flipped => "flipped",
            Self::Intersection => "intersection",
            Self::Duplicate => "duplicate",
            Self::Opening => "opening",
        }
    }
}

impl Fault {
    pub(crate) fn found(kind: FaultKind, faces: [i64; 2], point: Vec3, size: f64) -> Self {
        Self {
            kind,
            faces: [faces[0].min(faces[1]), faces[0].max(faces[1])],
            point: point.into(),
            size,
            is_healed: false,
        }
    }

    pub(crate) fn healed(self) -> Self {
        Self { is_healed: true, ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, cure) = match self.kind {
            FaultKind::Gap => ("a gap with the width", "sewn"),
            FaultKind::Flipped => ("flipped over the area", "turned over"),
            FaultKind::Intersection => ("an intersection with the extent", "resolved"),
            FaultKind::Duplicate => ("a duplicate with the area", "left out"),
            FaultKind::Opening => ("an opening with the extent", "filled"),
        };
        match self.faces {
            [a, b] if a == b => write!(f, "face {a}")?,
            [a, b] => write!(f, "faces {a} and {b}")?,
        }
        write!(f, ": {what} {:.3e} at {}", self.size, show(&self.point.into()))?;
        if self.is_healed { write!(f, "; {cure}") } else { Ok(()) }
    }
}
