//! The part's edges and the reference's lines, as a report draws and edits them. Stored studies hold it, so a field may
//! be added, with a default, but never changed.

use serde::{Deserialize, Serialize};

use crate::formats::reference_file;
use crate::geometry::EdgeKind;
use crate::math::{Vec3, segment_distance};
use crate::reference::{Edit, Reference};

/// A drawn line stays within this many resolutions of the true one.
const TOLERANCE: f64 = 0.005;

#[derive(Clone, Deserialize, Serialize)]
pub struct Stroke {
    /// As text, since a script's numbers lack the digits. `None` for a supplied polyline.
    edge: Option<String>,
    /// `None` for an edge, which may or may not have lines along it.
    weight: Option<f64>,
    /// Whether it is a line along only a section of its edge.
    is_section: bool,
    pub points: Vec<[f64; 3]>,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Sketch {
    pub edges: Vec<Stroke>,
    lines: Vec<Stroke>,
    /// By the edge's id.
    edits: Vec<(String, Edit)>,
    /// What else a file must say to give this reference.
    other_edits: String,
}

/// Douglas and Peucker's thinning, with the coordinates rounded to match.
fn thinned(points: &[Vec3], tolerance: f64) -> Vec<[f64; 3]> {
    let (mut kept, mut ends) = (vec![0], vec![points.len() - 1]);
    while let (Some(&from), Some(&to)) = (kept.last(), ends.last()) {
        let off = |index: usize| (segment_distance(&points[index], &points[from], &points[to]), index);
        match (from + 1..to).map(off).max_by(|a, b| a.0.total_cmp(&b.0)).filter(|furthest| furthest.0 > tolerance) {
            Some((_, furthest)) => ends.push(furthest),
            None => kept.extend(ends.pop()),
        }
    }
    let per_unit = 10f64.powf(-tolerance.log10().floor());
    kept.into_iter().map(|index| points[index].map(|x| (x * per_unit).round() / per_unit).into()).collect()
}

impl Sketch {
    pub fn of(reference: &Reference) -> Self {
        let (part, tolerance) = (&reference.geometry.part, TOLERANCE * reference.geometry.resolution());
        let real_edges = part.edges.iter().zip(&part.kinds).filter(|entry| *entry.1 != EdgeKind::Seam);
        let edges = real_edges.map(|(edge, _)| {
            let points: Vec<Vec3> = edge.nodes.iter().map(|&node| part.points[node as usize]).collect();
            let points = thinned(&points, tolerance);
            Stroke { edge: Some(edge.id.to_string()), weight: None, is_section: false, points }
        });
        let lines = reference.lines().iter().map(|line| {
            let points: Vec<Vec3> = line.points().iter().map(|&point| point.into()).collect();
            Stroke {
                edge: line.edge().map(|id| id.to_string()),
                weight: Some(line.weight()),
                is_section: line.stretch.is_some_and(|stretch| stretch.is_section),
                points: thinned(&points, tolerance),
            }
        });
        Self {
            edges: edges.collect(),
            lines: lines.collect(),
            edits: reference.edits.of_edges.iter().map(|(id, &edit)| (id.to_string(), edit)).collect(),
            other_edits: reference_file::beside_edge_edits(reference),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_corners_of_a_closed_line() {
        let square = [[0., 0.], [1., 0.001], [2., 0.], [2., 2.], [1., 2.], [0., 2.], [0., 0.]];
        let kept = thinned(&square.map(|[x, y]| Vec3::new(x, y, 0.123_456)), 0.01);
        assert_eq!(kept, [[0., 0.], [2., 0.], [2., 2.], [0., 2.], [0., 0.]].map(|[x, y]| [x, y, 0.12]));
    }
}
