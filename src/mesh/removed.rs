//! The features of a part that a mesh leaves out.

/// The kind of a [`Removed`] feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// A hole that was closed.
    Hole,
    /// A sharp edge, a border or a reference line that no edges follow for most of its length.
    Line,
    /// A face that lies under no element's centre.
    Face,
    /// A washer with fewer rings, or another number of nodes, than its rule asks for.
    Washer,
}

impl Feature {
    pub(crate) const ALL: [Self; 4] = [Self::Hole, Self::Line, Self::Face, Self::Washer];

    /// `hole`, `line`, `face` or `washer`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hole => "hole",
            Self::Line => "line",
            Self::Face => "face",
            Self::Washer => "washer",
        }
    }
}

/// A feature of the part that a mesh does not show.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Removed {
    /// What it is.
    pub feature: Feature,
    /// The host's id of the face, of the edge, or of one edge of the hole's rim.
    pub id: i64,
    /// A hole's centre, the middle of a line, or a point of a face.
    pub point: [f64; 3],
    /// A hole's diameter, a line's length, or a face's area.
    pub size: f64,
}
