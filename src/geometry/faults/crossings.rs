//! Faces that pass through each other. Those that only touch do not count.

use std::collections::BTreeMap;

use super::{Fault, FaultKind};
use crate::error::Result;
use crate::geometry::{Part, Spot, Triangle};
use crate::math::{Bounds, Vec3, area_vector, blend, centroid, is_thin, nearest_in_triangle, triangles_cross, unit};
use crate::workers::{Monitor, report};

/// The triangles of two faces that meet.
struct Contact {
    /// For each face, whether it reaches behind the other, and before it.
    reaches: [[bool; 2]; 2],
    places: Vec<Vec3>,
}

/// Over the true surface, where there is one: the triangles of curved faces that only touch cross by their sag. It is 0
/// for a point that lies over no part of that surface.
fn height_over(part: &Part, triangle: usize, point: &Vec3) -> f64 {
    let (spot, corners) = (Spot { triangle, weights: [1.0 / 3.0; 3] }, part.corners(triangle));
    let Triangle { face, uvs, normals, .. } = &part.triangles[triangle];
    let is_curved = normals.iter().any(|normal| (normal - normals[0]).norm() > 1e-9);
    match part.brep.as_ref().and_then(|brep| brep.faces.get(*face as usize)).filter(|_| is_curved) {
        Some(face) => {
            let on = part.on_surface(&spot, point).0;
            let normal = face.surface.normal(face.surface.project(&on, blend(uvs, spot.weights)).0);
            let height = (point - on).dot(&normal) * normal.dot(&normals[0]).signum();
            if height.abs() > 0.99 * (point - on).norm() && normal.dot(&normals[0]).abs() > 0.7 { height } else { 0.0 }
        }
        None => (point - corners[0]).dot(&unit(area_vector(&corners))),
    }
}

/// `noise` is how far a point may be off its face, and `sag` how far a triangle may.
pub fn find(part: &Part, noise: f64, sag: f64, monitor: &mut dyn Monitor) -> Result<Vec<Fault>> {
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
            let faces = pair.map(|own| part.triangles[own].face);
            let contact = contacts.entry(faces).or_insert(Contact { reaches: [[false; 2]; 2], places: Vec::new() });
            for (own, reaches) in contact.reaches.iter_mut().enumerate() {
                for height in corners[own].map(|corner| height_over(part, pair[1 - own], &corner)) {
                    reaches[usize::from(height > 0.0)] |= height.abs() > noise;
                }
                // A thin pin passes between the corners.
                let (centre, normal) = (centroid(&corners[1 - own]), unit(area_vector(&corners[1 - own])));
                for step in [-3.0 * sag, 3.0 * sag] {
                    let probe = blend(&corners[own], nearest_in_triangle(&(centre + normal * step), &corners[own]).0);
                    let height = height_over(part, pair[1 - own], &probe);
                    reaches[usize::from(height > 0.0)] |= height.abs() > noise + sag;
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
