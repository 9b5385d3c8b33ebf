//! Joins new facets to a part, which keeps its true faces and edges.

use rustc_hash::FxHashSet;

use super::{Geometry, Part, Polyline, Soup, Triangle, check_element_count, measure};
use crate::error::Result;
use crate::math::{Vec3, area_vector, running_totals};
use crate::mesh::{Mesh, MeshPart};
use crate::options::Options;
use crate::workers::{Monitor, report};

/// Nodes count on from the part's points, and faces from 0.
pub struct Graft {
    pub points: Vec<Vec3>,
    pub triangles: Vec<Triangle>,
    pub edges: Vec<Vec<u32>>,
    /// The nodes of the edges that meshes must follow.
    pub partings: Vec<u32>,
    /// For the part, and then for each new face, the id and the name of its part in a mesh. The ids ascend.
    pub zones: &'static [(i64, &'static str)],
}

impl Geometry {
    pub(crate) fn grafted(&self, graft: Graft, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let old = &self.part;
        let last_face = old.triangles.iter().map(|triangle| triangle.face as usize + 1).max().unwrap_or(0);
        let first_face = old.brep.as_ref().map_or(last_face, |brep| brep.faces.len());
        let points = [&old.points[..], &graft.points].concat();
        let area: f64 = graft.triangles.iter().map(|triangle| area_vector(&triangle.corners(&points)).norm()).sum();
        let area = self.summary.area + area;
        check_element_count(area / (3f64.sqrt() / 4.0 * self.size.powi(2)), self.size, options)?;

        let mut triangles = old.triangles.clone();
        triangles.extend(graft.triangles.iter().map(|own| Triangle { face: first_face as u32 + own.face, ..*own }));
        let ids = old.edges.iter().flat_map(|edge| edge.partners.iter().chain([&edge.id]));
        let (last_id, mut edges) = (ids.copied().fold(0, i64::max), old.edges.clone());
        for (nodes, step) in graft.edges.into_iter().zip(1..) {
            let length = |pair: &[u32]| (points[pair[0] as usize] - points[pair[1] as usize]).norm();
            let (id, parameters) = (last_id.wrapping_add(step), running_totals(nodes.windows(2).map(length)));
            edges.push(Polyline { id, partners: Vec::new(), source: usize::MAX, nodes, parameters });
        }
        report(monitor, "indexing the part", 0, 1)?;
        let mut part = Part::new(Soup { points, triangles, edges }, old.brep.clone())?;
        (part.shifts, part.is_curved) = (old.shifts.clone(), old.is_curved);
        part.brep.iter_mut().for_each(|brep| brep.body_count = 1);
        let partings: FxHashSet<u32> = graft.partings.into_iter().collect();
        let is_parting = |&edge: &usize| {
            let nodes = &part.edges[edge].nodes;
            let is_new = |side: &crate::mesh::Side| side.element as usize >= old.triangles.len();
            nodes.iter().all(|node| partings.contains(node))
                && part.sides.between(nodes[0], nodes[1]).iter().any(is_new)
        };
        part.partings = (0..part.edges.len()).filter(is_parting).collect();
        part.zones = [&vec![graft.zones[0]; first_face], &graft.zones[1..]].concat();

        let summary = measure::summarise(&part);
        Ok(Self { part: part.into(), digest: self.digest.points(&graft.points), summary, ..self.clone() })
    }

    /// If the faces lie in zones, puts each element into the part for the zone under its centre.
    pub(crate) fn label(&self, mesh: &mut Mesh) {
        let (part, mut hint) = (&self.part, 0);
        let mut zones = part.zones.clone();
        zones.dedup();
        if zones.is_empty() {
            return;
        }
        let zone = |element: usize| {
            hint = part.nearest(&mesh.centre(element), hint).0.triangle;
            zones.partition_point(|zone| *zone < part.zones[part.triangles[hint].face as usize]) as u32
        };
        let indices = (0..mesh.elements().len()).map(zone).collect();
        let named = |&(id, name): &(i64, &str)| MeshPart { id, name: name.into(), thickness: self.thickness };
        mesh.take_parts(&zones.iter().map(named).collect::<Vec<_>>(), indices);
    }
}
