//! A solid mesh of one shape on its way out: its mid-nodes, parts and sets.

use rustc_hash::FxHashMap;

use super::hull::pair;
use crate::error::{Result, reserved};
use crate::math::{Each, NONE, Vec3};
use crate::mesh::{Facet, Mesh, Shape, Tie, curved};
use crate::mesher::volume::{Face, Tets};
use crate::workers::Stop;

#[derive(Clone)]
pub struct Block {
    /// Not all of them need be used.
    pub points: Vec<Vec3>,
    /// Of first order.
    pub shape: Shape,
    pub corners: Vec<u32>,
    /// For each element.
    pub bodies: Vec<u32>,
}

/// The three least nodes, which no two faces of a sound mesh share.
pub fn face_key(nodes: impl IntoIterator<Item = u32>) -> Face {
    let mut sorted = [NONE; 4];
    sorted.iter_mut().zip(nodes).for_each(|(slot, node)| *slot = node);
    sorted.sort_unstable();
    [sorted[0], sorted[1], sorted[2]]
}

/// What becomes of a block's nodes.
pub struct Finish<'a> {
    /// So many of the first points are kept even if no element has them.
    pub kept: usize,
    /// For the nodes on the part; `None` if there is no part.
    pub ties: Option<FxHashMap<u32, Tie>>,
    /// The id of the host's face under each face of the boundary, by its key.
    pub faces: FxHashMap<Face, i64>,
    /// For second order: the node of an edge on the boundary, if it is not to lie in its middle.
    pub middle: Option<&'a dyn Fn([u32; 2], Face) -> Option<Middle>>,
}

pub enum Middle {
    Known(u32),
    New(Vec3, Tie),
}

impl Block {
    pub fn of(tets: Tets, bodies: &[u32]) -> Self {
        let corners = tets.alive().flat_map(|tet| *tets.tet(tet)).collect();
        let bodies = tets.alive().map(|tet| bodies[tet as usize]).collect();
        Self { points: tets.points, shape: Shape::Tet4, corners, bodies }
    }

    pub fn elements(&self) -> std::slice::Chunks<'_, u32> {
        self.corners.chunks(self.shape.corner_count())
    }

    pub fn element(&self, element: u32) -> &[u32] {
        &self.corners[element as usize * self.shape.corner_count()..][..self.shape.corner_count()]
    }

    pub fn face(&self, element: u32, side: u8) -> smallvec::SmallVec<[u32; 4]> {
        self.shape.faces()[usize::from(side)].iter().map(|&corner| self.element(element)[usize::from(corner)]).collect()
    }

    /// The sides whose keys are in a map, with their entries.
    pub fn sides_in<T: Copy>(&self, map: &FxHashMap<Face, T>) -> Vec<(u32, u8, T)> {
        let mut is_named = vec![false; self.points.len()];
        map.keys().flatten().for_each(|&node| is_named[node as usize] = true);
        let near = self
            .elements()
            .zip(0..)
            .filter(|entry| entry.0.iter().filter(|&&node| is_named[node as usize]).count() > 2);
        let sides = near.flat_map(|(_, element)| (0..self.shape.faces().len() as u8).map(move |side| (element, side)));
        sides
            .filter_map(|(element, side)| Some((element, side, *map.get(&face_key(self.face(element, side)))?)))
            .collect()
    }

    /// Returns the nodes of all elements.
    fn add_middles(&mut self, facets: &[Facet], finish: &mut Finish, stop: &Stop) -> Result<(Vec<u32>, Vec<u32>)> {
        let (mut known, mut bound) = (FxHashMap::default(), Vec::new());
        for (facet, middle) in facets.iter().zip(finish.middle.iter().cycle()) {
            stop.check()?;
            let nodes = self.face(facet.element, facet.side);
            for edge in (0..nodes.len()).map(|side| pair([nodes[side], nodes[(side + 1) % nodes.len()]])) {
                let node = match known.contains_key(&edge) {
                    true => continue,
                    false => middle(edge, face_key(nodes.iter().copied())),
                };
                let (point, tie) = match node {
                    Some(Middle::Known(node)) => {
                        known.insert(edge, node);
                        bound.push(node);
                        continue;
                    }
                    Some(Middle::New(point, tie)) => (point, Some(tie)),
                    None => (self.middle(edge), finish.ties.as_ref().and_then(|ties| ties.get(&edge[0]).copied())),
                };
                let node = self.points.len() as u32;
                self.points.push(point);
                known.insert(edge, node);
                bound.push(node);
                finish.ties.iter_mut().for_each(|ties| ties.extend(tie.map(|tie| (node, tie))));
            }
        }
        let mut nodes = reserved(self.bodies.len() * self.shape.second_order().node_count())?;
        for element in 0..self.bodies.len() as u32 {
            stop.check()?;
            nodes.extend_from_slice(self.element(element));
            for ends in self.shape.edges() {
                let edge = pair(ends.each(|end| self.element(element)[usize::from(end)]));
                nodes.push(*known.entry(edge).or_insert_with(|| {
                    self.points.push(self.middle(edge));
                    self.points.len() as u32 - 1
                }));
            }
        }
        Ok((nodes, bound))
    }

    fn middle(&self, [a, b]: [u32; 2]) -> Vec3 {
        0.5 * (self.points[a as usize] + self.points[b as usize])
    }

    pub fn finish(mut self, mut finish: Finish, stop: &Stop) -> Result<Mesh> {
        let facet = |(element, side, face)| Facet { element, side, face };
        let facets: Vec<Facet> = self.sides_in(&finish.faces).into_iter().map(facet).collect();
        let (shape, (mut nodes, bound)) = match finish.middle {
            Some(_) => (self.shape.second_order(), self.add_middles(&facets, &mut finish, stop)?),
            None => (self.shape, (std::mem::take(&mut self.corners), Vec::new())),
        };
        let mut bodies = vec![NONE; self.points.len()];
        for (own, &body) in nodes.chunks(shape.node_count()).zip(&self.bodies) {
            own.iter().for_each(|&node| bodies[node as usize] = body);
        }
        let used: Vec<u32> = (0..self.points.len() as u32)
            .filter(|&node| (node as usize) < finish.kept || bodies[node as usize] != NONE)
            .collect();
        let mut numbers = vec![NONE; self.points.len()];
        used.iter().zip(0..).for_each(|(&node, number)| numbers[node as usize] = number);
        nodes.iter_mut().for_each(|node| *node = numbers[*node as usize]);

        let mut mesh = Mesh::new();
        mesh.add_nodes(&used.iter().map(|&node| self.points[node as usize].into()).collect::<Vec<_>>())?;
        mesh.add_elements(shape, &nodes)?;
        drop(nodes);
        stop.check()?;
        if let Some(ties) = &finish.ties {
            let tie = |node: &u32| ties.get(node).copied().unwrap_or(Tie::Body(bodies[*node as usize].into()));
            mesh.tie(used.iter().map(tie).collect(), Vec::new());
        }
        if shape.is_second_order() {
            let mut is_bound = vec![false; used.len()];
            bound.into_iter().for_each(|node| is_bound[numbers[node as usize] as usize] = true);
            curved::bend_inner_edges(&mut mesh, &is_bound, stop)?;
            // A host's own nodes stay where they are.
            if finish.ties.is_some() {
                curved::straighten_inverted(&mut mesh, stop)?;
            }
        }
        mesh.label_solids(&self.bodies, facets);
        Ok(mesh)
    }
}
