//! Scores finite-element meshes of a CAD part for geometry and for element quality, and selects the best.
//!
//! A [`Geometry`] is read from a [`Host`] or from facets. Its [`Reference`] holds the lines that matter
//! mechanically. A [`Study`] gives each candidate mesh a [`Score`] under some [`Criteria`], and finds the Pareto front
//! and the mesh nearest to (0, 0). The C interface in `include/meshfront.h` offers the same objects.
//!
//! ```
//! use meshfront::{Criteria, Geometry, Mesh, Options, Reference, Shape, Study};
//!
//! let mut plate = Mesh::new();
//! plate.add_nodes(&[[0., 0., 0.], [100., 0., 0.], [100., 60., 0.], [0., 60., 0.]])?;
//! plate.add_elements(Shape::Quad4, &[0, 1, 2, 3])?;
//!
//! let mut options = Options::default();
//! options.set("size", 10)?.set("candidates", 4)?;
//! let geometry = Geometry::from_mesh(&plate, &options, &mut ())?;
//! let reference = Reference::new(&geometry, &options, &mut ())?;
//! let mut study = Study::new(&reference, &Criteria::default(), &options)?;
//! study.run(None, &mut ())?;
//!
//! let best = &study.candidates()[study.selected().expect("a valid mesh")];
//! assert_eq!(best.score().map(|score| score.failed), Some(0));
//! # Ok::<(), meshfront::Error>(())
//! ```

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;

// Each module uses only those above it.
mod error;

mod math;
mod options;
#[cfg(test)]
mod testing;
mod text;
mod workers;

mod mesh;

mod field;

mod geometry;

mod model;

mod reference;

mod score;

mod mesher;

mod adapt;

mod addendum;
mod modal;

mod formats;

mod study;

mod report;

mod ffi;

pub use adapt::{Estimate, Wanted};
pub use addendum::Addendum;
pub use error::{Error, ErrorKind, Result};
pub use ffi::CallbackHost;
pub use geometry::{
    EdgeInfo, EdgeUse, ExactCurve, ExactSurface, FaceInfo, Fault, FaultKind, Frame, Geometry, Host, Nurbs, Summary,
    VertexInfo,
};
pub use mesh::{Element, Facet, Feature, Field, Mesh, MeshPart, MeshSet, Removed, SetKind, Shape, Tie};
pub use modal::Modes;
pub use model::{Counts, Location, Model, Operation, Profile};
pub use options::{OptionInfo, Options};
pub use reference::{Line, Reference};
pub use score::{Check, Criteria, ElementScore, Failure, Score};
pub use study::{Candidate, Ending, ExternalMesher, Mesher, Parameter, Study};
pub use workers::{Monitor, Progress};

/// So that the command treats its own files as the library does. No part of the interface: any release may change it.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod for_command {
    pub use crate::formats::files::{DRAFT_PREFIX, read_file, unwritable, write_file};
    pub use crate::report::markup::escaped;
    pub use crate::text::{decode, line_of, parse_toml, quoted, suggestion};
}
