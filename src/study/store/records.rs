//! Candidates and meshes as a stored study holds them. A field may be added, with a default, but never changed.

use serde::{Deserialize, Serialize};

use crate::error::{Result, ensure, error};
use crate::mesh::{Facet, Feature, Ids, Labels, Mesh, MeshPart, MeshSet, Removed, SetKind, Shape, Tie};
use crate::score::Score;
use crate::study::candidate::Candidate;

/// A value that is not finite is stored as null.
#[derive(Deserialize, Serialize)]
struct ScoreRecord {
    sdg: Option<f64>,
    sde: Option<f64>,
    elements: usize,
    failed: usize,
    flagged: usize,
    faults: Vec<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum Outcome {
    Score(ScoreRecord),
    Failure(String),
}

#[derive(Deserialize, Serialize)]
pub struct CandidateRecord {
    source: String,
    parameters: Vec<(String, f64)>,
    outcome: Outcome,
    pub keep: bool,
}

impl CandidateRecord {
    pub fn of(candidate: &Candidate, keep: bool) -> Self {
        let outcome = candidate.score.clone().map_or_else(
            Outcome::Failure,
            |Score { sdg, sde, elements, failed, flagged, faults }| {
                Outcome::Score(ScoreRecord { sdg: Some(sdg), sde: Some(sde), elements, failed, flagged, faults })
            },
        );
        Self { source: candidate.source.clone(), parameters: candidate.parameters.clone(), outcome, keep }
    }
}

impl From<CandidateRecord> for Candidate {
    fn from(record: CandidateRecord) -> Self {
        let score = match record.outcome {
            Outcome::Failure(reason) => Err(reason),
            Outcome::Score(ScoreRecord { sdg, sde, elements, failed, flagged, faults }) => {
                let [sdg, sde] = [sdg, sde].map(|value| value.unwrap_or(f64::INFINITY));
                Ok(Score { sdg, sde, elements, failed, flagged, faults })
            }
        };
        Self::new(record.source, record.parameters, score, None)
    }
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum TieRecord {
    Vertex(i64),
    Edge(i64, f64),
    Face(i64, [f64; 2]),
    Body(i64),
}

#[derive(Deserialize, Serialize)]
pub struct MeshRecord {
    nodes: Vec<[f64; 3]>,
    /// Runs of one shape, by its name and its number of nodes.
    elements: Vec<(String, usize, Vec<u32>)>,
    ties: Vec<TieRecord>,
    faces: Vec<i64>,
    #[serde(default)]
    facets: Vec<(u32, u8, i64)>,
    removed: Vec<(String, i64, [f64; 3], f64)>,
    node_ids: Vec<i64>,
    element_ids: Vec<i64>,
    parts: Vec<(i64, String, Option<f64>)>,
    element_parts: Vec<u32>,
    thicknesses: Vec<[f64; 4]>,
    sets: Vec<(String, i64, String, Vec<u32>)>,
    notices: Vec<String>,
}

const SET_KINDS: [(SetKind, &str); 2] = [(SetKind::Nodes, "nodes"), (SetKind::Elements, "elements")];

impl MeshRecord {
    pub fn of(mesh: &Mesh) -> Self {
        let (labels, mut elements) = (&mesh.labels, Vec::<(String, usize, Vec<u32>)>::new());
        for element in mesh.elements() {
            let (name, count) = (element.shape.name(), element.nodes.len());
            match elements.last_mut().filter(|run| run.0 == name && run.1 == count) {
                Some(run) => run.2.extend(element.nodes),
                None => elements.push((name.into(), count, element.nodes.into())),
            }
        }
        let tie = |tie: &Tie| match *tie {
            Tie::Vertex(id) => TieRecord::Vertex(id),
            Tie::Edge(id, t) => TieRecord::Edge(id, t),
            Tie::Face(id, uv) => TieRecord::Face(id, uv),
            Tie::Body(body) => TieRecord::Body(body),
        };
        let kind = |set: &MeshSet| SET_KINDS.iter().filter(|entry| entry.0 == set.kind).map(|entry| entry.1).collect();
        Self {
            nodes: mesh.nodes().into(),
            elements,
            ties: mesh.ties().iter().map(tie).collect(),
            faces: mesh.element_faces().into(),
            facets: mesh.facets().iter().map(|facet| (facet.element, facet.side, facet.face)).collect(),
            removed: mesh
                .removed()
                .iter()
                .map(|gone| (gone.feature.name().into(), gone.id, gone.point, gone.size))
                .collect(),
            node_ids: labels.node_ids.given().into(),
            element_ids: labels.element_ids.given().into(),
            parts: labels.parts.iter().map(|part| (part.id, part.name.clone(), part.thickness)).collect(),
            element_parts: labels.element_parts.clone(),
            thicknesses: labels.thicknesses.clone(),
            sets: labels.sets.iter().map(|set| (kind(set), set.id, set.name.clone(), set.members.clone())).collect(),
            notices: mesh.notices().into(),
        }
    }

    pub fn into_mesh(self) -> Result<Mesh> {
        let mut mesh = Mesh::new();
        mesh.add_nodes(&self.nodes)?;
        for (name, count, nodes) in &self.elements {
            let shape = Shape::all().find(|shape| shape.name() == name && shape.node_count() == *count);
            mesh.add_elements(shape.ok_or_else(|| error!(File, "there is no {name:?} with {count} nodes"))?, nodes)?;
        }
        let counts = [mesh.nodes().len(), mesh.elements().len()];
        if !self.ties.is_empty() || !self.faces.is_empty() {
            let fits = self.ties.len() == counts[0] && [0, counts[1]].contains(&self.faces.len());
            ensure!(fits, File, "the ties and faces do not match the mesh");
            let tie = |tie: TieRecord| match tie {
                TieRecord::Vertex(id) => Tie::Vertex(id),
                TieRecord::Edge(id, t) => Tie::Edge(id, t),
                TieRecord::Face(id, uv) => Tie::Face(id, uv),
                TieRecord::Body(body) => Tie::Body(body),
            };
            mesh.tie(self.ties.into_iter().map(tie).collect(), self.faces);
        }
        let removed = |(name, id, point, size): (String, i64, [f64; 3], f64)| {
            let feature = Feature::ALL.into_iter().find(|feature| feature.name() == name);
            Ok(Removed {
                feature: feature.ok_or_else(|| error!(File, "there is no feature {name:?}"))?,
                id,
                point,
                size,
            })
        };
        let mut mesh = mesh.without(self.removed.into_iter().map(removed).collect::<Result<_>>()?);
        for (element, side, face) in self.facets {
            let fits = (element as usize) < counts[1]
                && usize::from(side) < mesh.element(element as usize).shape.faces().len();
            ensure!(fits, File, "the facets do not match the mesh");
            mesh.facets.push(Facet { element, side, face });
        }
        let set = |(kind, id, name, members): (String, i64, String, Vec<u32>)| {
            let fits = |&index: &usize| {
                SET_KINDS[index].1 == kind && members.iter().all(|&member| (member as usize) < counts[index])
            };
            let index = (0..2).find(fits).ok_or_else(|| error!(File, "the set {name:?} does not match the mesh"))?;
            Ok(MeshSet { id, name, kind: SET_KINDS[index].0, members })
        };
        ensure!(self.thicknesses.len() <= counts[1], File, "there are more thicknesses than elements");
        mesh.labels = Labels {
            node_ids: Ids::new(self.node_ids),
            element_ids: Ids::new(self.element_ids),
            parts: self.parts.into_iter().map(|(id, name, thickness)| MeshPart { id, name, thickness }).collect(),
            element_parts: self.element_parts,
            thicknesses: self.thicknesses,
            sets: self.sets.into_iter().map(set).collect::<Result<_>>()?,
        };
        mesh.notices = self.notices;
        Ok(mesh)
    }
}
