//! Lists what reading a part has mended.

use super::{Fault, FaultKind};
use crate::geometry::brep::Brep;
use crate::geometry::curve::Chords;
use crate::geometry::division::Fineness;
use crate::geometry::sew::Sewn;
use crate::geometry::shells::shells;
use crate::geometry::{Part, Soup};
use crate::math::{Bounds, Vec3, area_vector, centroid, lerp};

/// Edges closer than this share of the diagonal were apart only by rounding.
const NO_GAP: f64 = 1e-9;

/// The edges that were sewn across a gap.
pub fn sewn(brep: &Brep, sewn: &Sewn) -> Vec<Fault> {
    let mut faces = vec![0; brep.edges.len()];
    brep.faces.iter().for_each(|face| face.uses().for_each(|own| faces[own.edge] = face.id));
    let spans = sewn.spans.iter().flatten().filter(|span| span.edge != sewn.joints[span.joint].edge);
    let gaps = spans.filter_map(|span| {
        let (joint, curve) = (&sewn.joints[span.joint], brep.edges[span.edge].curve.as_ref()?);
        let chords = Chords::new(joint.curve(brep), joint.interval, &Fineness::coarse(brep.extent));
        let points = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| curve.point(lerp(span.interval, share)));
        let (width, point) =
            points.map(|point| (chords.nearest(&point).1, point)).into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Fault::found(FaultKind::Gap, [faces[span.edge], faces[joint.edge]], point, width).healed())
    });
    gaps.filter(|gap| gap.size > NO_GAP * brep.extent).collect()
}

/// For each face of a triangulation, a point on it and its area.
pub fn places(soup: &Soup, face_count: usize) -> Vec<(Vec3, f64)> {
    let mut places = vec![(Vec3::zeros(), 0.0); face_count];
    for triangle in &soup.triangles {
        let (corners, place) = (triangle.corners(&soup.points), &mut places[triangle.face as usize]);
        *place = (centroid(&corners), place.1 + area_vector(&corners).norm());
    }
    places
}

/// A repair of facets, which have no faces yet.
pub fn mended(kind: FaultKind, point: Vec3, size: f64) -> Fault {
    Fault::found(kind, [0; 2], point, size).healed()
}

/// The triangles whose corners are no longer in the order that they had.
pub fn turned(soup: &Soup, before: &[[u32; 3]]) -> Vec<Fault> {
    let changed = soup.triangles.iter().zip(before).filter(|(triangle, nodes)| triangle.nodes != **nodes);
    let corners = changed.map(|entry| entry.0.corners(&soup.points));
    corners.map(|corners| mended(FaultKind::Flipped, centroid(&corners), area_vector(&corners).norm())).collect()
}

/// The openings that the triangles from `first` on have filled.
pub fn filled(soup: &Soup, first: usize) -> Vec<Fault> {
    let (labels, genera) = shells(&soup.triangles[first..]);
    let mut boxes = vec![Bounds::EMPTY; genera.len()];
    for (triangle, label) in soup.triangles[first..].iter().zip(labels) {
        boxes[label as usize] = boxes[label as usize].union(&Bounds::of(triangle.corners(&soup.points)));
    }
    boxes.iter().map(|own| mended(FaultKind::Opening, own.centre(), own.diagonal())).collect()
}

/// Gives the repairs of facets the ids of the faces where they are, and joins those of one kind on one face.
pub fn on_faces(part: &Part, repairs: Vec<Fault>) -> Vec<Fault> {
    let mut hint = 0;
    let mut placed = |fault: Fault| {
        hint = part.nearest(&fault.point.into(), hint).0.triangle;
        Fault { faces: [part.face_id(part.triangles[hint].face); 2], ..fault }
    };
    let mut repairs: Vec<Fault> = repairs.into_iter().map(&mut placed).collect();
    repairs.sort_by(|a, b| (a.kind as u8, a.faces).cmp(&(b.kind as u8, b.faces)).then(b.size.total_cmp(&a.size)));
    repairs.dedup_by(|later, kept| {
        let is_same = (later.kind, later.faces) == (kept.kind, kept.faces) && later.kind != FaultKind::Opening;
        kept.size += if is_same && later.kind != FaultKind::Gap { later.size } else { 0.0 };
        is_same
    });
    repairs
}
