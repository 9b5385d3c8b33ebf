//! One mesh of a study, with what is known of it.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Result, error};
use crate::mesh::Mesh;
use crate::options::Options;
use crate::score::{ElementScore, Score};

pub(super) type Kept = (Arc<Mesh>, Vec<ElementScore>);

/// One mesh of a study, or one attempt at a mesh.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub(super) source: String,
    pub(super) is_builtin: bool,
    pub(super) parameters: Vec<(String, f64)>,
    /// Or why there is no mesh.
    pub(super) score: Result<Score, String>,
    pub(super) distance: Option<f64>,
    pub(super) on_front: bool,
    pub(super) kept: Option<Kept>,
}

impl Candidate {
    pub(super) fn new(
        source: String,
        parameters: Vec<(String, f64)>,
        score: Result<Score, String>,
        kept: Option<Kept>,
    ) -> Self {
        Self { source, is_builtin: false, parameters, score, distance: None, on_front: false, kept }
    }

    /// `builtin`, the name of another mesher, or the name under which the mesh was supplied.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The names and values of the parameters that it was made with.
    pub fn parameters(&self) -> &[(String, f64)] {
        &self.parameters
    }

    /// `None` if the mesher gave no mesh.
    pub fn score(&self) -> Option<&Score> {
        self.score.as_ref().ok()
    }

    /// Why it cannot be selected; `None` for a valid mesh.
    pub fn reason(&self) -> Option<String> {
        match &self.score {
            Ok(score) => (!score.faults.is_empty()).then(|| score.faults.join("; ")),
            Err(failure) => Some(failure.clone()),
        }
    }

    /// Whether it has a mesh without faults.
    pub fn is_valid(&self) -> bool {
        self.score().is_some_and(|score| score.faults.is_empty())
    }

    /// Whether it is valid and no valid candidate dominates it.
    pub fn is_on_front(&self) -> bool {
        self.on_front
    }

    /// Its pair's distance from the origin, in the scales that select; `None` without a mesh.
    pub fn distance(&self) -> Option<f64> {
        self.distance
    }

    pub(super) fn kept(&self) -> Result<&Kept> {
        self.kept.as_ref().ok_or_else(|| match &self.score {
            Ok(_) => error!(NoMesh, "the mesh is not on the front and was dropped; set study.keep to all"),
            Err(failure) => error!(NoMesh, "there is no mesh: {failure}"),
        })
    }

    /// Its mesh, if it is on the front or the option `study.keep` is `all`.
    pub fn mesh(&self) -> Result<&Mesh> {
        Ok(&self.kept()?.0)
    }

    /// The score of each element of its mesh.
    pub fn element_scores(&self) -> Result<&[ElementScore]> {
        Ok(&self.kept()?.1)
    }

    /// Writes its mesh like [`Mesh::write`], with the elements' scores where the format can hold them.
    pub fn write(&self, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
        crate::formats::write_scored(self.mesh()?, self.element_scores()?, &[], path.as_ref(), options)
    }
}
