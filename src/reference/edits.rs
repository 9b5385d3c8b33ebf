//! The caller's changes to a reference's lines.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ruler::middles;
use super::{Line, Reference};
use crate::error::{Result, ensure, reserved};
use crate::math::{Vec3, is_usable, locate, polyline_length, running_totals};

/// Bounds the memory that one supplied polyline can ask for.
const MAX_SAMPLES: f64 = 1e7;

/// What became of one edge, with its weight.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case", tag = "action", content = "weight")]
pub(crate) enum Edit {
    Suppress,
    Add(f64),
    Weight(f64),
}

/// What a reference file would have to say of the edges, so that a report can go on editing it.
#[derive(Clone, Default)]
pub(crate) struct Edits {
    pub is_cleared: bool,
    pub of_edges: BTreeMap<i64, Edit>,
}

pub(super) fn check_weight(weight: f64) -> Result<()> {
    ensure!((0.0..=1e30).contains(&weight), Argument, "a line's weight cannot be {weight}; it must be 0 or more");
    Ok(())
}

impl Reference {
    /// The pieces of the sewn part that a host's edge became.
    pub(crate) fn pieces(&self, id: i64) -> Result<Vec<usize>> {
        let edges = &self.geometry.part.edges;
        let pieces: Vec<usize> =
            (0..edges.len()).filter(|&i| edges[i].id == id || edges[i].partners.contains(&id)).collect();
        ensure!(!pieces.is_empty(), Argument, "the part has no edge {id} with a length");
        Ok(pieces)
    }

    pub(super) fn follows(line: &Line, pieces: &[usize]) -> bool {
        line.stretch.is_some_and(|stretch| pieces.contains(&stretch.edge))
    }

    /// Two edges that were sewn to each other are one, and go by the id that their lines have.
    fn record(&mut self, id: i64, pieces: &[usize], edit: Edit) {
        let own = self.geometry.part.edges[pieces[0]].id;
        let id = if own == id || self.pieces(own).is_ok_and(|same| same == pieces) { own } else { id };
        let edit = match (self.edits.of_edges.get(&id), edit) {
            (Some(Edit::Add(_)), Edit::Weight(weight)) => Edit::Add(weight),
            _ => edit,
        };
        self.edits.of_edges.insert(id, edit);
    }

    /// For each edge of the sewn part, whether the caller has edited it.
    pub(super) fn edited_pieces(&self) -> Vec<bool> {
        let is_edited = |id: &i64| self.edits.of_edges.contains_key(id);
        self.geometry.part.edges.iter().map(|edge| is_edited(&edge.id) || edge.partners.iter().any(is_edited)).collect()
    }

    /// Makes the whole of an edge a line with this weight, whether or not it was one.
    pub fn add_edge(&mut self, id: i64, weight: f64) -> Result<()> {
        check_weight(weight)?;
        self.suppress_edge(id)?;
        let pieces = self.pieces(id)?;
        pieces.iter().for_each(|&edge| self.lines.push(self.line_along(edge, [0.0, 1.0], weight)));
        self.record(id, &pieces, Edit::Add(weight));
        Ok(())
    }

    /// Removes the lines along an edge.
    pub fn suppress_edge(&mut self, id: i64) -> Result<()> {
        let pieces = self.pieces(id)?;
        self.lines.retain(|line| !Self::follows(line, &pieces));
        self.record(id, &pieces, Edit::Suppress);
        Ok(())
    }

    /// Sets the weight of the lines along an edge.
    pub fn weight_edge(&mut self, id: i64, weight: f64) -> Result<()> {
        check_weight(weight)?;
        let pieces = self.pieces(id)?;
        ensure!(
            self.lines.iter().any(|line| Self::follows(line, &pieces)),
            Argument,
            "edge {id} is no line; add it first"
        );
        self.lines.iter_mut().filter(|line| Self::follows(line, &pieces)).for_each(|line| line.weight = weight);
        self.record(id, &pieces, Edit::Weight(weight));
        Ok(())
    }

    /// Adds a line that need follow no edge, such as a measured one.
    pub fn add_polyline(&mut self, points: &[[f64; 3]], weight: f64) -> Result<()> {
        check_weight(weight)?;
        let mut corners: Vec<Vec3> = reserved(points.len())?;
        for (index, point) in points.iter().enumerate() {
            ensure!(is_usable(point), Argument, "point {index} (counted from 0) of the polyline is {point:?}");
            corners.push((*point).into());
        }
        let length = polyline_length(&corners);
        ensure!(length > 0.0, Argument, "a polyline needs two different points");
        ensure!(
            length <= MAX_SAMPLES * self.spacing,
            Limit,
            "the polyline is {length:.3e} long, which needs more than {MAX_SAMPLES:e} samples; is it in the part's unit?"
        );
        let lengths = running_totals(corners.windows(2).map(|pair| (pair[1] - pair[0]).norm()));
        let sample = |share: f64| {
            let (piece, share) = locate(&lengths, share * length);
            corners[piece].lerp(&corners[piece + 1], share)
        };
        let samples = middles(length, self.spacing).map(sample).collect();
        self.lines.push(Line { points: points.to_vec(), length, weight, samples, stretch: None });
        Ok(())
    }

    /// Removes every line, so that the caller can supply the whole reference.
    pub fn clear(&mut self) {
        self.lines.clear();
        self.modal_weights.clear();
        self.edits = Edits { is_cleared: true, ..Edits::default() };
    }
}
