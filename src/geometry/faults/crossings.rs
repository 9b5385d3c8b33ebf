//! Faces that pass through each other. Those that only touch do not count.

use std::collections::BTreeMap;

use super::{Fault, FaultKind};
use crate::error::Result;
use crate::geometry::{Part, Spot};
use crate::math::{Bounds, Vec3, area_vector, centroid, is_thin, triangles_cross, unit};
use crate::workers::{Monitor, report};

/// The triangles of two faces that meet.
struct Contact {
    /// For each face, whether it reaches behind the other, and before it.
    reaches: [[bool; 2]; 2],
    places: Vec<Vec3>,
}

/// `noise` is how far a point may be off its face.
pub fn find(part: &Part, noise: f64, monitor: &mut dyn Monitor) -> Result<Vec<Fault>> {
    let mut contacts: BTreeMap<[u32; 2], Contact> = BTreeMap::new();
    for (index, triangle) in part.triangles.iter().enumerate() {
        if index % 1024 == 0 {
            report(monitor, "looking for intersections", index, part.triangles.len())?;
        }
        let bounds = Bounds::of(part.corners(index));
        for other in part.triangles_near(&bounds).into_iter().filter(|&other| other > index) {
            let mut pair = [index, other];
            pair.sort_by_key(|&own| part.triangles[own].face);
            let corners = pair.map(|own| part.corners(own));
            if !bounds.meets(&Bounds::of(part.corners(other)))
                || corners.iter().any(|own| is_thin(own, noise))
                || !triangles_cross(&part.points, triangle.nodes, part.triangles[other].nodes)
            {
                continue;
            }
            // The triangles of two curved faces that are tangent may cross by their sag.
            let sag = |triangle| part.bulge(&Spot { triangle, weights: [1.0 / 3.0; 3] }).norm();
            let depth = noise + 3.0 * (sag(index) + sag(other));
            let faces = pair.map(|own| part.triangles[own].face);
            let contact = contacts.entry(faces).or_insert(Contact { reaches: [[false; 2]; 2], places: Vec::new() });
            for (own, reaches) in contact.reaches.iter_mut().enumerate() {
                let normal = unit(area_vector(&corners[1 - own]));
                for height in corners[own].map(|corner| (corner - corners[1 - own][0]).dot(&normal)) {
                    reaches[usize::from(height > 0.0)] |= height.abs() > depth;
                }
            }
            contact.places.push((centroid(&corners[0]) + centroid(&corners[1])) * 0.5);
        }
    }
    let fault = |(faces, Contact { places, .. }): ([u32; 2], Contact)| {
        let extent = Bounds::of(places.iter().copied()).diagonal();
        Fault::found(FaultKind::Intersection, faces.map(|face| part.face_id(face)), places[places.len() / 2], extent)
    };
    Ok(contacts.into_iter().filter(|entry| entry.1.reaches == [[true; 2]; 2]).map(fault).collect())
}
