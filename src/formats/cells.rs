//! What the writers write: a mesh or a set of lines, with values on the cells.

use crate::mesh::{Mesh, Shape};
use crate::reference::Reference;
use crate::score::ElementScore;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Segment,
    Shell(Shape),
}

pub enum Values {
    Whole(Vec<i64>),
    Real(Vec<f64>),
}

impl Values {
    pub fn write(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        match self {
            Self::Whole(values) => values.iter().try_for_each(|value| writeln!(out, "{value}")),
            Self::Real(values) => values.iter().try_for_each(|value| writeln!(out, "{value:?}")),
        }
    }
}

#[derive(Default)]
pub struct Cells {
    pub points: Vec<[f64; 3]>,
    pub cells: Vec<(Kind, smallvec::SmallVec<[u32; 4]>)>,
    pub fields: Vec<(&'static str, Values)>,
    pub thickness: Option<f64>,
}

impl Cells {
    /// `scores` may be empty.
    pub fn of_mesh(mesh: &Mesh, scores: &[ElementScore]) -> Self {
        let cells = mesh.elements().map(|element| (Kind::Shell(element.shape), element.nodes.into())).collect();
        let mut fields = Vec::new();
        if !mesh.element_faces().is_empty() {
            fields.push(("face", Values::Whole(mesh.element_faces().to_vec())));
        }
        fields.extend(
            mesh.thickness().map(|thickness| ("thickness", Values::Real(vec![thickness; mesh.elements().len()]))),
        );
        if !scores.is_empty() {
            fields.push(("deviation", Values::Real(scores.iter().map(|score| score.value).collect())));
            fields.push(("flagged", Values::Whole(scores.iter().map(|score| score.flagged.into()).collect())));
            fields.push(("failed", Values::Whole(scores.iter().map(|score| score.failed.into()).collect())));
        }
        Self { points: mesh.nodes().to_vec(), cells, fields, thickness: mesh.thickness() }
    }

    pub fn of_lines(reference: &Reference) -> Self {
        let (mut all, mut edges, mut weights) = (Self::default(), Vec::new(), Vec::new());
        for line in reference.lines() {
            let first = all.points.len() as u32;
            all.points.extend(line.points());
            all.cells.extend(
                (first + 1..all.points.len() as u32).map(|end| (Kind::Segment, smallvec::smallvec![end - 1, end])),
            );
            edges.resize(all.cells.len(), line.edge().unwrap_or(-1));
            weights.resize(all.cells.len(), line.weight());
        }
        Self { fields: vec![("edge", Values::Whole(edges)), ("weight", Values::Real(weights))], ..all }
    }

    pub fn write_points(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        self.points.iter().try_for_each(|[x, y, z]| writeln!(out, "{x:?} {y:?} {z:?}"))
    }
}

/// Ends a line with the numbers of some nodes, the first node being `base`.
pub fn write_nodes(out: &mut dyn std::io::Write, nodes: &[u32], base: u32) -> std::io::Result<()> {
    nodes.iter().try_for_each(|node| write!(out, " {}", node + base))?;
    writeln!(out)
}
