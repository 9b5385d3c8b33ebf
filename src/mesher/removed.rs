//! Lists the features that a finished mesh does not show.

use super::quilt::Quilt;
use crate::math::{Each, area_vector, centroid, polyline_length};
use crate::mesh::{Feature, Removed};
use crate::reference::{Hole, Reference};

/// For each edge of the part, the length that mesh edges follow, in the ground's unit.
fn followed(quilt: &Quilt, edge_count: usize) -> Vec<f64> {
    let mut lengths = vec![0.0; edge_count];
    for (ends, seam) in quilt.seams() {
        let Some(line) = quilt.site.lines.get(seam.line as usize) else { continue };
        let [a, b] = ends.each(|end| line.descend(&quilt.point(end), seam.arc).0);
        let (low, high) = (a.min(b), a.max(b));
        let passes_start = line.is_closed() && high - low > 0.5 * line.length();
        for [from, to] in if passes_start { [[0.0, low], [high, line.length()]] } else { [[low, high], [0.0; 2]] } {
            let first = crate::math::locate(&line.arcs, from).0;
            for chord in (first..line.chords.len()).take_while(|&chord| line.arcs[chord] < to) {
                lengths[line.chords[chord].edge] += line.arcs[chord + 1].min(to) - line.arcs[chord].max(from);
            }
        }
    }
    lengths
}

fn lines(quilt: &Quilt, reference: &Reference) -> Vec<Removed> {
    let (ground, part) = (quilt.site.ground, &reference.geometry.part);
    let mut wanted = vec![0.0; part.edges.len()];
    for chord in ground.hard.iter().chain(&ground.soft) {
        wanted[chord.edge] += (ground.point(chord.nodes[0]) - ground.point(chord.nodes[1])).norm();
    }
    let followed = followed(quilt, wanted.len());
    let removed = |edge: &crate::geometry::Polyline| {
        let points: Vec<_> = edge.nodes.iter().map(|&node| part.points[node as usize]).collect();
        let middle = part.on_edge(edge, 0.5 * (edge.parameters[0] + edge.parameters[points.len() - 1]))[0];
        Removed { feature: Feature::Line, id: edge.id, point: middle.into(), size: polyline_length(&points) }
    };
    (0..wanted.len())
        .filter(|&edge| followed[edge] < 0.5 * wanted[edge])
        .map(|edge| removed(&part.edges[edge]))
        .collect()
}

fn faces(quilt: &Quilt, reference: &Reference) -> Vec<Removed> {
    let part = &reference.geometry.part;
    let shown: rustc_hash::FxHashSet<u32> =
        quilt.cells().filter_map(|cell| part.triangles.get(cell.home as usize)).map(|triangle| triangle.face).collect();
    let mut faces = std::collections::BTreeMap::new();
    for (index, triangle) in part.triangles.iter().enumerate().filter(|entry| !shown.contains(&entry.1.face)) {
        let (id, corners) = (part.face_id(triangle.face), part.corners(index));
        let first = Removed { feature: Feature::Face, id, point: centroid(&corners).into(), size: 0.0 };
        faces.entry(triangle.face).or_insert(first).size += area_vector(&corners).norm();
    }
    faces.into_values().collect()
}

/// `washers_laid` follows the rules' washers.
pub fn list(quilt: &Quilt, reference: &Reference, washers_laid: &[bool]) -> Vec<Removed> {
    let of_hole = |feature: Feature, hole: &Hole| {
        let id = reference.geometry.part.edges[hole.edges[0]].id;
        Removed { feature, id, point: hole.centre.into(), size: 2.0 * hole.radius }
    };
    let holes = quilt.site.ground.capped.iter().map(|&hole| of_hole(Feature::Hole, &reference.closed_holes[hole]));
    let missed = quilt.site.rules.washers.iter().zip(washers_laid).filter(|entry| !entry.1);
    let washers = missed.map(|(washer, _)| of_hole(Feature::Washer, &reference.open_holes[washer.hole]));
    holes.chain(washers).chain(lines(quilt, reference)).chain(faces(quilt, reference)).collect()
}
