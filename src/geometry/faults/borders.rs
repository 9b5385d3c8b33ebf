//! The free edges that should not be there: gaps and openings.

use super::{Fault, FaultKind};
use crate::geometry::shells::shells;
use crate::geometry::{EdgeKind, Part};
use crate::math::{Bounds, Sets, Tree, Vec3, area_vector, nearest_on_segment, unit};

/// Free edges further apart than this share of the diagonal are meant to be.
const WIDEST_GAP: f64 = 2.5e-3;
/// A shell counts as nearly closed if its borders span less than this share of its area, as a cube without a face does.
const MOST_OPEN: f64 = 0.21;

struct Chord {
    edge: usize,
    nodes: [u32; 2],
    ends: [Vec3; 2],
    triangle: usize,
}

fn free_chords(part: &Part) -> Vec<Chord> {
    let free = part.edges.iter().enumerate().filter(|entry| part.kinds[entry.0] == EdgeKind::Free);
    let chord = |edge: usize, pair: &[u32]| {
        let side = part.sides.between(pair[0], pair[1])[0];
        let nodes = [side.from, side.to];
        Chord { edge, nodes, ends: nodes.map(|node| part.points[node as usize]), triangle: side.element as usize }
    };
    free.flat_map(|(index, edge)| edge.nodes.windows(2).map(move |pair| chord(index, pair))).collect()
}

/// The gaps, and for each chord whether it is on one.
fn gaps(part: &Part, chords: &[Chord], reach: f64) -> (Vec<Fault>, Vec<bool>) {
    let (tree, face) =
        (Tree::new(chords.iter().map(|chord| Bounds::of(chord.ends))), |own: &Chord| part.triangles[own.triangle].face);
    let across = |chord: &Chord| {
        let ([a, b], normal) = (chord.ends, part.triangles[chord.triangle].normals[0]);
        let middle = a.lerp(&b, 0.47);
        let squared = |other: usize| {
            let [c, d] = chords[other].ends;
            let share = nearest_on_segment(&middle, &c, &d);
            let way = c.lerp(&d, share) - middle;
            let is_beside = 0.0 < share && share < 1.0 && unit(b - a).dot(&unit(d - c)).abs() > 0.9;
            // Across a narrow strip of one face there is material.
            let is_strip = face(&chords[other]) == face(chord) && way.dot(&(b - a).cross(&normal)) <= 0.0;
            if is_beside && !is_strip && chords[other].nodes != chord.nodes {
                way.norm_squared()
            } else {
                f64::INFINITY
            }
        };
        tree.nearest(&middle, reach * reach, squared)
            .map(|(other, squared)| (squared.sqrt(), middle, face(&chords[other])))
    };
    let (mut faults, mut is_on_gap) = (Vec::<Fault>::new(), Vec::new());
    for own in chords.chunk_by(|a, b| a.edge == b.edge) {
        let found: Vec<_> = own.iter().map(across).collect();
        let length = |chord: &Chord| (chord.ends[1] - chord.ends[0]).norm();
        let covered: f64 = own.iter().zip(&found).filter(|entry| entry.1.is_some()).map(|entry| length(entry.0)).sum();
        let widest = found.iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0));
        // A notch or a small hole is about as wide as it is long.
        let widest =
            widest.filter(|widest| covered > 0.75 * own.iter().map(length).sum::<f64>() && covered > 8.0 * widest.0);
        is_on_gap.extend(own.iter().map(|_| widest.is_some()));
        if let Some(&(width, point, other)) = widest {
            let gap = Fault::found(FaultKind::Gap, [face(&own[0]), other].map(|own| part.face_id(own)), point, width);
            match faults.iter_mut().find(|known| known.faces == gap.faces) {
                Some(known) if known.size < width => *known = gap,
                Some(_) => {}
                None => faults.push(gap),
            }
        }
    }
    (faults, is_on_gap)
}

fn openings(part: &Part, chords: &[Chord], is_on_gap: &[bool]) -> Vec<Fault> {
    let ((labels, genera), mut rims) = (shells(&part.triangles), Sets::new(part.points.len()));
    chords.iter().for_each(|chord| _ = rims.join(chord.nodes[0] as usize, chord.nodes[1] as usize));
    let mut order: Vec<(usize, usize)> =
        chords.iter().map(|chord| rims.find(chord.nodes[0] as usize)).zip(0..).collect();
    order.sort_unstable();
    let mut allowed = vec![0.0; genera.len()];
    (0..labels.len())
        .for_each(|own| allowed[labels[own] as usize] += MOST_OPEN * area_vector(&part.corners(own)).norm());
    let mut found = Vec::new();
    for rim in order.chunk_by(|a, b| a.0 == b.0) {
        let (first, own) = (&chords[rim[0].1], || rim.iter().map(|entry| chords[entry.1].ends));
        let shell = labels[first.triangle] as usize;
        allowed[shell] -= own().map(|[a, b]| area_vector(&[first.ends[0], a, b])).sum::<Vec3>().norm();
        let (face, bounds) = (part.face_id(part.triangles[first.triangle].face), Bounds::of(own().flatten()));
        if rim.iter().all(|entry| !is_on_gap[entry.1]) {
            found.push((shell, Fault::found(FaultKind::Opening, [face; 2], bounds.centre(), bounds.diagonal())));
        }
    }
    found.into_iter().filter(|entry| allowed[entry.0] > 0.0).map(|entry| entry.1).collect()
}

pub fn find(part: &Part, diagonal: f64) -> Vec<Fault> {
    let chords = free_chords(part);
    let (mut faults, is_on_gap) = gaps(part, &chords, WIDEST_GAP * diagonal);
    faults.extend(openings(part, &chords, &is_on_gap));
    faults
}
