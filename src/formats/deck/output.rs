//! A mesh on its way into a file, fitted to what the format holds.

use rustc_hash::FxHashSet;

use super::remarks::Tally;
use super::values::Values;
use crate::mesh::{Mesh, MeshPart, MeshSet, Nodes, SetKind, Shape};
use crate::options::Options;

/// A part with its elements. Those without a part form one for shells and one for solids.
pub struct Group {
    pub part: MeshPart,
    pub is_solid: bool,
    pub elements: Vec<usize>,
}

pub struct Output<'a> {
    pub mesh: &'a Mesh,
    pub options: &'a Options,
    /// The mesh's own, and any that the caller adds.
    pub sets: Vec<&'a MeshSet>,
    /// Values on the elements or segments, for the formats that show them.
    pub fields: Vec<(&'static str, Values)>,
    /// Lines between the nodes, in place of elements.
    pub segments: Vec<[u32; 2]>,
    remarks: Tally,
}

/// A name that cannot end its line, of at most so many bytes.
fn one_line(name: &str, most: usize) -> String {
    let mut line = name.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
    line.truncate((0..=most.min(line.len())).rev().find(|&end| line.is_char_boundary(end)).unwrap_or(0));
    line.trim().into()
}

/// Gives each id that is out of range, or repeats one of its kind, the smallest free one. Returns their number.
fn make_unique(ids: &mut [i64], largest: i64, kind: impl Fn(usize) -> bool) -> usize {
    let is_in_range = |id: &i64| (1..=largest).contains(id);
    if ids.is_sorted_by(|a, b| a < b) && ids.iter().all(is_in_range) {
        return 0;
    }
    let mut taken = FxHashSet::default();
    let unfit: Vec<usize> =
        (0..ids.len()).filter(|&i| !is_in_range(&ids[i]) || !taken.insert((ids[i], kind(i)))).collect();
    let free = (1..).filter(|&id| !taken.contains(&(id, false)) && !taken.contains(&(id, true)));
    unfit.iter().zip(free).for_each(|(&index, id)| ids[index] = id);
    unfit.len()
}

impl<'a> Output<'a> {
    pub fn new(mesh: &'a Mesh, options: &'a Options) -> Self {
        let sets = mesh.sets().iter().collect();
        Self { mesh, options, sets, fields: Vec::new(), segments: Vec::new(), remarks: Tally::default() }
    }

    /// Counts things that the format cannot hold as they are.
    pub fn remark(&self, what: &str, count: usize) {
        if count > 0 {
            self.remarks.add(what, count);
        }
    }

    pub fn notices(&self) -> Vec<String> {
        self.remarks.take_sentences()
    }

    fn unique(
        &self,
        what: &str,
        mut ids: Vec<i64>,
        largest: i64,
        kind: impl Fn(usize) -> bool,
    ) -> std::io::Result<Vec<i64>> {
        if ids.len() as i64 > largest {
            return Err(std::io::Error::other(format!("the format's ids end at {largest}; choose another format")));
        }
        let stated = ids.iter().filter(|&&id| id != 0).count();
        let changed = make_unique(&mut ids, largest, kind).saturating_sub(ids.len() - stated);
        self.remark(&format!("{what} given a new id, as theirs is taken or not within 1 to {largest}"), changed);
        Ok(ids)
    }

    pub fn node_ids(&self, largest: i64) -> std::io::Result<Vec<i64>> {
        self.unique("nodes", self.mesh.node_ids().collect(), largest, |_| false)
    }

    /// With `solids_apart`, a shell and a solid may have the same id.
    pub fn element_ids(&self, largest: i64, solids_apart: bool) -> std::io::Result<Vec<i64>> {
        let kind = |element: usize| solids_apart && self.mesh.element(element).shape.is_solid();
        self.unique("elements", self.mesh.element_ids().collect(), largest, kind)
    }

    /// With `kinds_apart`, a set of nodes and one of elements may have the same id.
    pub fn set_ids(&self, largest: i64, kinds_apart: bool) -> std::io::Result<Vec<i64>> {
        let kind = |set: usize| kinds_apart && self.sets[set].kind == SetKind::Nodes;
        self.unique("sets", self.sets.iter().map(|set| set.id).collect(), largest, kind)
    }

    /// The parts, and for each element the index of its own.
    pub fn groups(&self, largest: i64, solids_apart: bool) -> std::io::Result<(Vec<Group>, Vec<usize>)> {
        let parts = self.mesh.parts().iter().cloned().chain([MeshPart::default(), MeshPart::default()]);
        let mut groups: Vec<Group> = parts.map(|part| Group { part, is_solid: false, elements: Vec::new() }).collect();
        for (index, element) in self.mesh.elements().enumerate() {
            let is_solid = element.shape.is_solid();
            let group =
                &mut groups[self.mesh.element_part(index).unwrap_or(self.mesh.parts().len() + usize::from(is_solid))];
            group.is_solid = is_solid;
            group.elements.push(index);
        }
        groups.retain(|group| !group.elements.is_empty());
        let ids = groups.iter().map(|group| group.part.id).collect();
        let ids = self.unique("parts", ids, largest, |group| solids_apart && groups[group].is_solid)?;
        let mut of_elements = vec![0; self.mesh.elements().len()];
        for (index, (group, id)) in groups.iter_mut().zip(ids).enumerate() {
            group.part.id = id;
            group.elements.iter().for_each(|&element| of_elements[element] = index);
        }
        Ok((groups, of_elements))
    }

    /// An element's shape, and the ids of its nodes.
    pub fn element(&self, index: usize, node_ids: &[i64]) -> (Shape, Nodes<i64>) {
        let element = self.mesh.element(index);
        (element.shape, element.nodes.iter().map(|&node| node_ids[node as usize]).collect())
    }

    /// An element by its corners alone, for a format without its second order.
    pub fn lowered(&self, shape: Shape, nodes: &[i64]) -> (Shape, Nodes<i64>) {
        self.remark(&format!("{shape:?} elements written as first order, as the format has none"), 1);
        (shape.first_order(), nodes[..shape.corner_count()].into())
    }

    /// A name as a line of the file holds it.
    pub fn name(&self, name: &str, most: usize) -> String {
        let line = one_line(name, most);
        self.remark(&format!("names cut to one line of {most} bytes"), usize::from(line != name));
        line
    }

    /// One thickness for each element, with 0 for none; `None` if no element has any.
    pub fn thicknesses(&self) -> Option<Vec<f64>> {
        if self.mesh.labels.thicknesses.is_empty() && self.mesh.parts().iter().all(|part| part.thickness.is_none()) {
            return None;
        }
        let elements = 0..self.mesh.elements().len();
        let varies = |&element: &usize| {
            self.mesh.corner_thicknesses(element).is_some_and(|own| own.iter().any(|&t| t != own[0]))
        };
        self.remark("shells whose thickness varies, written with its mean", elements.clone().filter(varies).count());
        let all: Vec<f64> = elements.map(|element| self.mesh.element_thickness(element).unwrap_or(0.0)).collect();
        all.iter().any(|&thickness| thickness > 0.0).then_some(all)
    }

    /// For a format without names of parts or any thickness.
    pub fn lose_part_details(&self) {
        let named = self.mesh.parts().iter().filter(|part| !part.name.is_empty()).count();
        self.remark("parts written without their name, as the format has none", named);
        let thick = (0..self.mesh.elements().len()).filter(|&element| self.mesh.element_thickness(element).is_some());
        self.remark("shells written without their thickness, as the format has none", thick.count());
    }
}
