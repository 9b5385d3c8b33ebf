//! A mesh as a file states it: under the file's ids, and in any order.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::input::{Input, Place};
use super::sets::{self, Holds, Members};
use crate::error::{Result, ensure, error, push, reserved};
use crate::math::{NONE, is_usable};
use crate::mesh::{Ids, Mesh, MeshPart, Shape};

/// The mesh takes so many nodes, or nodes of elements, at a time.
const BATCH: usize = 1024;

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
    /// From the least id on.
    Dense(i64, Vec<u32>),
    Sparse(FxHashMap<i64, u32>),
}

impl Index {
    fn with_room(nodes: &[Node]) -> Result<Self> {
        let (least, most) =
            nodes.iter().fold((i64::MAX, i64::MIN), |(least, most), node| (least.min(node.id), most.max(node.id)));
        if most.abs_diff(least) < 4 * nodes.len() as u64 + 1024 {
            let room = most.abs_diff(least) as usize + 1;
            let mut dense = reserved(room)?;
            dense.resize(room, NONE);
            return Ok(Self::Dense(least, dense));
        }
        let mut sparse = FxHashMap::default();
        sparse.try_reserve(nodes.len())?;
        Ok(Self::Sparse(sparse))
    }

    fn slot(&mut self, id: i64) -> &mut u32 {
        match self {
            Self::Dense(least, table) => &mut table[(id - *least) as usize],
            Self::Sparse(table) => table.entry(id).or_insert(NONE),
        }
    }

    #[inline]
    fn get(&self, id: i64) -> Option<u32> {
        match self {
            Self::Dense(least, table) => {
                table.get(usize::try_from(id.checked_sub(*least)?).ok()?).copied().filter(|&index| index != NONE)
            }
            Self::Sparse(table) => table.get(&id).copied(),
        }
    }
}

impl<'a> Draft<'a> {
    pub fn new(input: &'a Input) -> Self {
        let (nodes, elements, connectivity, thicknesses, parts, sets) = Default::default();
        Self { input, nodes, elements, connectivity, thicknesses, parts, sets }
    }

    #[inline]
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
    fn finish_nodes(&mut self, mesh: &mut Mesh) -> Result<Index> {
        let mut nodes = std::mem::take(&mut self.nodes);
        let (mut index, mut kept) = (Index::with_room(&nodes)?, 0);
        for stated in 0..nodes.len() {
            let Node { id, point, place } = nodes[stated];
            self.input.go_to(place);
            ensure!(is_usable(&point), File, "node {id} has the coordinates {point:?}");
            let slot = index.slot(id);
            if *slot == NONE {
                (*slot, nodes[kept]) = (kept as u32, Node { id, point, place });
                kept += 1;
                continue;
            }
            let first = &nodes[*slot as usize];
            ensure!(
                first.point == point,
                File,
                "node {id} is stated again, at another point than at {}",
                self.input.describe(first.place)
            );
            self.input.remark("nodes stated twice, kept once", 1);
        }
        for batch in nodes[..kept].chunks(BATCH) {
            mesh.add_nodes(&batch.iter().map(|node| node.point).collect::<Vec<_>>())?;
        }
        mesh.labels.node_ids = Ids::of_each(nodes[..kept].iter().map(|node| node.id));
        Ok(index)
    }

    fn finish_elements(&self, index: &Index, mesh: &mut Mesh) -> Result<()> {
        let mut batch = Vec::new();
        for (element, &Entry { shape, id, place, .. }) in self.elements.iter().enumerate() {
            self.input.go_to(place);
            for &node in self.nodes_of(element) {
                let missing = || error!(File, "element {id} names node {node}, which is not in the file");
                batch.push(index.get(node).ok_or_else(missing)?);
            }
            if batch.len() >= BATCH || self.elements.get(element + 1).is_none_or(|next| next.shape != shape) {
                mesh.add_elements(shape, &batch)?;
                batch.clear();
            }
        }
        if !self.elements.is_sorted_by(|a, b| a.id < b.id) {
            let mut repeated = 0;
            for of_solids in [false, true] {
                let entries = self.elements.iter().filter(|entry| entry.shape.is_solid() == of_solids);
                let mut ids: Vec<i64> = entries.map(|entry| entry.id).collect();
                // The stable sort merges the long ascending runs that decks have.
                ids.sort();
                repeated += ids.windows(2).filter(|pair| pair[0] == pair[1]).count();
            }
            if repeated > 0 {
                self.input.remark("elements with the id of an earlier one", repeated);
            }
        }
        mesh.labels.element_ids = Ids::of_each(self.elements.iter().map(|entry| entry.id));
        Ok(())
    }

    fn finish_parts(&mut self, mesh: &mut Mesh) {
        let key = |entry: &Entry| (entry.part, entry.shape.is_solid());
        let runs: Vec<_> =
            self.elements.chunk_by(|a, b| key(a) == key(b)).map(|run| (key(&run[0]), run.len())).collect();
        let mut keys: Vec<_> = runs.iter().map(|run| run.0).filter(|key| key.0 != 0).collect();
        keys.sort_unstable();
        keys.dedup();
        mesh.labels.parts = keys.iter().map(|&(id, of_solids)| self.part(id, of_solids).clone()).collect();
        if !keys.is_empty() {
            let indices = &mut mesh.labels.element_parts;
            indices.reserve_exact(self.elements.len());
            for (key, count) in runs {
                indices.resize(indices.len() + count, keys.binary_search(&key).map_or(NONE, |index| index as u32));
            }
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
