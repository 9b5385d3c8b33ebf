//! A mesh as a file states it: under the file's ids, and in any order.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::input::{Input, Place};
use super::sets::{self, Holds, Members};
use crate::error::{Result, ensure, error, push, reserved};
use crate::math::{NONE, is_usable};
use crate::mesh::{Ids, Mesh, MeshPart, Nodes, Shape};

#[derive(Clone)]
pub struct Node {
    pub id: i64,
    pub point: [f64; 3],
    pub place: Place,
}

#[derive(Clone)]
pub struct Entry {
    pub shape: Shape,
    pub id: i64,
    /// 0 for none.
    pub part: i64,
    start: usize,
    place: Place,
}

#[derive(Clone)]
pub struct Draft<'a> {
    pub input: &'a Input,
    pub nodes: Vec<Node>,
    pub elements: Vec<Entry>,
    connectivity: Vec<i64>,
    /// At the corners of the first elements; a zero leaves it to the part.
    pub thicknesses: Vec<[f64; 4]>,
    /// By id, and by whether they hold solids.
    parts: BTreeMap<(i64, bool), MeshPart>,
    pub sets: Vec<Members>,
}

/// From ids to indices. Ids that lie close together need no hashing.
enum Index {
    Dense(Vec<u32>),
    Sparse(FxHashMap<i64, u32>),
}

impl Index {
    fn with_room(nodes: &[Node]) -> Result<Self> {
        let (room, mut sparse) = (4 * nodes.len() + 1024, FxHashMap::default());
        if nodes.iter().all(|node| (0..room as i64).contains(&node.id)) {
            let mut dense = reserved(room)?;
            dense.resize(room, NONE);
            return Ok(Self::Dense(dense));
        }
        sparse.try_reserve(nodes.len())?;
        Ok(Self::Sparse(sparse))
    }

    fn slot(&mut self, id: i64) -> &mut u32 {
        match self {
            Self::Dense(table) => &mut table[id as usize],
            Self::Sparse(table) => table.entry(id).or_insert(NONE),
        }
    }

    fn get(&self, id: i64) -> Option<u32> {
        match self {
            Self::Dense(table) => table.get(usize::try_from(id).ok()?).copied().filter(|&index| index != NONE),
            Self::Sparse(table) => table.get(&id).copied(),
        }
    }
}

impl<'a> Draft<'a> {
    pub fn new(input: &'a Input) -> Self {
        let (nodes, elements, connectivity, thicknesses, parts, sets) = Default::default();
        Self { input, nodes, elements, connectivity, thicknesses, parts, sets }
    }

    pub fn add_node(&mut self, id: i64, point: [f64; 3]) -> Result<()> {
        push(&mut self.nodes, Node { id, point, place: self.input.place() })
    }

    /// Nodes beyond those of the shape are left out of the element.
    pub fn add_element(&mut self, shape: Shape, id: i64, part: i64, nodes: &[i64]) -> Result<()> {
        let count = shape.node_count();
        ensure!(nodes.len() >= count, File, "element {id} has {} of its {count} nodes", nodes.len());
        if nodes.len() > count {
            let (second, higher) = (
                "elements read without the nodes inside their faces",
                "elements read as first order, by their corners",
            );
            self.input.remark(if shape.is_second_order() { second } else { higher }, 1);
        }
        let start = self.connectivity.len();
        self.connectivity.try_reserve(count)?;
        self.connectivity.extend_from_slice(&nodes[..count]);
        push(&mut self.elements, Entry { shape, id, part, start, place: self.input.place() })
    }

    /// For an element of second order in which a 0 stands for an omitted mid-node.
    pub fn add_element_with_gaps(&mut self, shape: Shape, id: i64, part: i64, nodes: &[i64]) -> Result<()> {
        let (corners, middles) = nodes[..shape.node_count()].split_at(shape.corner_count());
        if !middles.contains(&0) {
            return self.add_element(shape, id, part, nodes);
        }
        if middles.iter().any(|&node| node != 0) {
            self.input.remark("elements with only some of their mid-nodes, read as first order", 1);
        }
        self.add_element(shape.first_order(), id, part, corners)
    }

    pub fn nodes_of(&self, element: usize) -> &[i64] {
        let Entry { start, shape, .. } = self.elements[element];
        &self.connectivity[start..start + shape.node_count()]
    }

    pub fn set_thickness(&mut self, element: usize, corners: [f64; 4]) -> Result<()> {
        ensure!(corners.iter().all(|&thickness| thickness >= 0.0), File, "a thickness cannot be {corners:?}");
        if corners != [0.0; 4] && !self.elements[element].shape.is_solid() {
            if self.thicknesses.len() <= element {
                self.thicknesses.try_reserve(element + 1 - self.thicknesses.len())?;
                self.thicknesses.resize(element + 1, [0.0; 4]);
            }
            self.thicknesses[element] = corners;
        }
        Ok(())
    }

    /// Turns elements inside out, as a mirror needs.
    pub fn turn(&mut self, elements: Range<usize>) {
        for element in elements {
            let Entry { start, shape, .. } = self.elements[element];
            let turned = shape.turned(self.nodes_of(element));
            self.connectivity[start..start + turned.len()].copy_from_slice(&turned);
            if let Some(corners) = self.thicknesses.get_mut(element) {
                corners[1..shape.corner_count().min(4)].reverse();
            }
        }
    }

    pub fn part(&mut self, id: i64, of_solids: bool) -> &mut MeshPart {
        self.parts.entry((id, of_solids)).or_insert_with(|| MeshPart { id, ..MeshPart::default() })
    }

    /// Names the part of shells and the part of solids with this id.
    pub fn name_part(&mut self, id: i64, name: &str) {
        for of_solids in [false, true] {
            self.part(id, of_solids).name = name.into();
        }
    }

    pub fn new_set(&mut self, id: i64, name: &str, holds: Holds) -> &mut Members {
        let index = self.sets.len();
        self.sets.push(Members { id, name: name.into(), holds, spans: Vec::new(), place: self.input.place() });
        &mut self.sets[index]
    }

    /// A node may be stated twice, if at the same point.
    fn finish_nodes(&self, mesh: &mut Mesh) -> Result<Index> {
        let (mut index, mut ids) = (Index::with_room(&self.nodes)?, reserved(self.nodes.len())?);
        for &Node { id, point, place } in &self.nodes {
            self.input.go_to(place);
            ensure!(is_usable(&point), File, "node {id} has the coordinates {point:?}");
            match *index.slot(id) {
                NONE => {
                    *index.slot(id) = ids.len() as u32;
                    mesh.add_nodes(&[point])?;
                    ids.push(id);
                }
                known if mesh.nodes()[known as usize] == point => self.input.remark("nodes stated twice, kept once", 1),
                _ => {
                    let first = self.nodes.iter().find(|node| node.id == id).map_or(place, |node| node.place);
                    return Err(error!(
                        File,
                        "node {id} is stated again, at another point than at {}",
                        self.input.describe(first)
                    ));
                }
            }
        }
        mesh.labels.node_ids = Ids::new(ids);
        Ok(index)
    }

    fn finish_elements(&self, index: &Index, mesh: &mut Mesh) -> Result<()> {
        for (element, &Entry { shape, id, place, .. }) in self.elements.iter().enumerate() {
            self.input.go_to(place);
            let missing = |node: i64| error!(File, "element {id} names node {node}, which is not in the file");
            let nodes = self.nodes_of(element).iter().map(|&node| index.get(node).ok_or_else(|| missing(node)));
            mesh.add_elements(shape, &nodes.collect::<Result<Nodes>>()?)?;
        }
        if !self.elements.is_sorted_by(|a, b| a.id < b.id) {
            let distinct: FxHashSet<_> = self.elements.iter().map(|entry| (entry.id, entry.shape.is_solid())).collect();
            if distinct.len() < self.elements.len() {
                self.input.remark("elements with the id of an earlier one", self.elements.len() - distinct.len());
            }
        }
        mesh.labels.element_ids = Ids::new(self.elements.iter().map(|entry| entry.id).collect());
        Ok(())
    }

    fn finish_parts(&mut self, mesh: &mut Mesh) {
        let key = |entry: &Entry| (entry.part, entry.shape.is_solid());
        let mut keys: Vec<_> = self.elements.chunk_by(|a, b| key(a) == key(b)).map(|run| key(&run[0])).collect();
        keys.retain(|key| key.0 != 0);
        keys.sort_unstable();
        keys.dedup();
        mesh.labels.parts = keys.iter().map(|&(id, of_solids)| self.part(id, of_solids).clone()).collect();
        if !keys.is_empty() {
            let index = |entry: &Entry| keys.binary_search(&key(entry)).map_or(NONE, |index| index as u32);
            mesh.labels.element_parts = self.elements.iter().map(index).collect();
        }
    }

    /// A thickness that all shells of a part have becomes the part's.
    fn finish_thicknesses(&mut self, mesh: &mut Mesh) {
        if self.thicknesses.is_empty() {
            return;
        }
        let mut own = std::mem::take(&mut self.thicknesses);
        own.resize(self.elements.len(), [0.0; 4]);
        let mut shared: Vec<Option<f64>> = vec![None; mesh.parts().len()];
        for (element, corners) in own.iter_mut().enumerate() {
            let (part, count) = (mesh.element_part(element), self.elements[element].shape.corner_count().min(4));
            let of_part = part.and_then(|part| mesh.parts()[part].thickness).unwrap_or(0.0);
            let stated = *corners;
            *corners =
                std::array::from_fn(|i| Some(stated[i.min(count - 1)]).filter(|&own| own > 0.0).unwrap_or(of_part));
            if let Some(part) = part {
                let first = *shared[part].get_or_insert(corners[0]);
                shared[part] = Some(if *corners == [first; 4] { first } else { 0.0 });
            }
        }
        for (part, shared) in mesh.labels.parts.iter_mut().zip(shared) {
            part.thickness = shared.filter(|&thickness| thickness > 0.0).or(part.thickness);
        }
        for (element, corners) in own.iter_mut().enumerate() {
            if mesh
                .element_part(element)
                .is_some_and(|part| mesh.parts()[part].thickness.is_some_and(|t| *corners == [t; 4]))
            {
                *corners = [0.0; 4];
            }
        }
        own.truncate(own.iter().rposition(|corners| *corners != [0.0; 4]).map_or(0, |last| last + 1));
        mesh.labels.thicknesses = own;
    }

    pub fn finish(mut self) -> Result<Mesh> {
        let (end, mut mesh) = (self.input.place(), Mesh::new());
        let index = self.finish_nodes(&mut mesh)?;
        self.finish_elements(&index, &mut mesh)?;
        self.input.go_to(end);
        self.finish_parts(&mut mesh);
        self.finish_thicknesses(&mut mesh);
        mesh.labels.sets = sets::resolve(self.sets, &mesh, self.input)?;
        Ok(mesh)
    }
}
