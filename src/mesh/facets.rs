//! The faces of solids that lie on the faces of their part, for loads and supports.

use std::collections::BTreeMap;

use super::{Ids, Mesh, MeshPart, MeshSet, Nodes, SetKind, Shape};

/// A face of a solid element that lies on a face of the part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facet {
    /// Counted from 0.
    pub element: u32,
    /// Which of its faces, counted from 0: of a tet 021, 013, 123 and 203, and of a hex 0321, 4567, 0154, 1265, 2376 and
    /// 3047. These run anticlockwise from outside.
    pub side: u8,
    /// The host's id of the face under its centre.
    pub face: i64,
}

/// What the sets and surfaces of a face are called.
pub(crate) fn face_name(id: i64) -> String {
    format!("face_{id}").replace('-', "m")
}

impl Mesh {
    /// The boundary of solids from the built-in mesher, and the faces between their bodies from both sides; else empty.
    pub fn facets(&self) -> &[Facet] {
        &self.facets
    }

    pub(crate) fn facets_by_face(&self) -> BTreeMap<i64, Vec<Facet>> {
        let mut groups: BTreeMap<i64, Vec<Facet>> = BTreeMap::new();
        self.facets.iter().for_each(|facet| groups.entry(facet.face).or_default().push(*facet));
        groups
    }

    /// As a shell that looks outward.
    pub(crate) fn face_of(&self, element: usize, side: usize) -> (Shape, Nodes) {
        let (solid, face) = (self.element(element), self.shapes[element].faces()[side]);
        solid.shape.recast(solid.nodes, if face.len() == 3 { Shape::Tri3 } else { Shape::Quad4 }, face)
    }

    /// Makes a part of each body, counted from 0, and a set of the nodes on each face.
    pub(crate) fn label_solids(&mut self, bodies: &[u32], facets: Vec<Facet>) {
        let mut present = bodies.to_vec();
        present.dedup();
        present.sort_unstable();
        present.dedup();
        let part =
            |&body: &u32| MeshPart { id: i64::from(body) + 1, name: format!("body_{}", body + 1), thickness: None };
        self.labels.parts = present.iter().map(part).collect();
        self.labels.element_parts =
            bodies.iter().map(|body| present.partition_point(|other| other < body) as u32).collect();
        self.facets = facets;
        let set = |(id, facets): (i64, Vec<Facet>)| {
            let nodes = facets.iter().flat_map(|facet| self.face_of(facet.element as usize, facet.side.into()).1);
            let mut members: Vec<u32> = nodes.collect();
            members.sort_unstable();
            members.dedup();
            MeshSet { id: id.max(0), name: face_name(id), kind: SetKind::Nodes, members }
        };
        self.labels.sets = self.facets_by_face().into_iter().map(set).collect();
    }

    /// The ids and the sets of nodes of a mesh whose nodes are this one's first.
    pub(crate) fn take_node_labels(&mut self, other: &Self) {
        self.labels.node_ids = Ids::new(other.labels.node_ids.given().into());
        self.labels.sets.extend(other.sets().iter().filter(|set| set.kind == SetKind::Nodes).cloned());
    }
}
