//! What a solver deck says of a mesh besides its shape: ids, parts, sets and thickness.

use super::{Facet, Mesh};
use crate::error::{Result, copied, ensure};
use crate::math::NONE;

/// Elements that share a property. They are all shells or all solids.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshPart {
    /// Its id in the file. A part of shells and one of solids can have the same.
    pub id: i64,
    /// Empty if it has none.
    pub name: String,
    /// Of those of its shells that have none of their own.
    pub thickness: Option<f64>,
}

/// What a [`MeshSet`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SetKind {
    /// Nodes.
    Nodes,
    /// Elements.
    Elements,
}

/// Nodes or elements under a name or an id.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshSet {
    /// Its id in the file; 0 if it has none.
    pub id: i64,
    /// Empty if it has none.
    pub name: String,
    /// What it holds.
    pub kind: SetKind,
    /// Ascending, and counted from 0.
    pub members: Vec<u32>,
}

/// The ids of nodes or of elements. Those that were given none count on from the largest.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ids {
    given: Vec<i64>,
    largest: i64,
}

impl Ids {
    pub fn new(given: Vec<i64>) -> Self {
        if given.iter().zip(1..).all(|(&id, count)| id == count) {
            return Self::default();
        }
        Self { largest: given.iter().copied().fold(0, i64::max), given }
    }

    /// Ids that count from 1 take no room, even for a moment.
    pub fn of_each(given: impl Iterator<Item = i64> + Clone) -> Self {
        if given.clone().zip(1..).all(|(id, count)| id == count) { Self::default() } else { Self::new(given.collect()) }
    }

    #[inline]
    pub fn of(&self, index: usize) -> i64 {
        let counted_on = || self.largest.saturating_add((index - self.given.len()) as i64 + 1);
        self.given.get(index).copied().unwrap_or_else(counted_on)
    }

    pub fn given(&self) -> &[i64] {
        &self.given
    }
}

/// The tables by element may end early.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Labels {
    pub node_ids: Ids,
    pub element_ids: Ids,
    pub parts: Vec<MeshPart>,
    /// An index beyond `parts` is no part.
    pub element_parts: Vec<u32>,
    /// At each corner; zeros leave it to the part.
    pub thicknesses: Vec<[f64; 4]>,
    pub sets: Vec<MeshSet>,
}

impl Labels {
    pub fn try_clone(&self) -> Result<Self> {
        let ids = |ids: &Ids| copied(&ids.given).map(|given| Ids { given, largest: ids.largest });
        let set = |set: &MeshSet| Ok(MeshSet { name: set.name.clone(), members: copied(&set.members)?, ..*set });
        Ok(Self {
            node_ids: ids(&self.node_ids)?,
            element_ids: ids(&self.element_ids)?,
            parts: self.parts.clone(),
            element_parts: copied(&self.element_parts)?,
            thicknesses: copied(&self.thicknesses)?,
            sets: self.sets.iter().map(set).collect::<Result<_>>()?,
        })
    }
}

impl Mesh {
    /// The id of each node: the file's, or else counted from 1.
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = i64> + Clone {
        (0..self.nodes.len()).map(|node| self.labels.node_ids.of(node))
    }

    /// The id of each element: the file's, or else counted from 1. A shell and a solid can have the same.
    pub fn element_ids(&self) -> impl ExactSizeIterator<Item = i64> + Clone {
        (0..self.shapes.len()).map(|element| self.labels.element_ids.of(element))
    }

    /// The parts that have elements.
    pub fn parts(&self) -> &[MeshPart] {
        &self.labels.parts
    }

    /// The index of an element's part, if it has one.
    #[inline]
    pub fn element_part(&self, element: usize) -> Option<usize> {
        self.labels.element_parts.get(element).map(|&part| part as usize).filter(|&part| part < self.parts().len())
    }

    /// The sets that have members.
    pub fn sets(&self) -> &[MeshSet] {
        &self.labels.sets
    }

    /// Adds a set of nodes or elements, counted from 0, or replaces the one of that name and kind.
    pub fn add_set(&mut self, name: &str, kind: SetKind, members: &[u32]) -> Result<()> {
        let count = self.count_of(kind);
        ensure!(!name.trim().is_empty(), Argument, "a set needs a name");
        for member in members {
            ensure!(
                (*member as usize) < count,
                Argument,
                "the set {name:?} names {member} (counted from 0), but there are {count}"
            );
        }
        let members = copied(members)?;
        self.labels.sets.retain(|set| (set.kind, &*set.name) != (kind, name));
        self.push_set(&MeshSet { id: 0, name: name.into(), kind, members: Vec::new() }, members);
        Ok(())
    }

    /// Puts each element into the part with an id, or with 0 into none. Parts that were there keep their names and thickness.
    pub fn set_parts(&mut self, ids: &[i64]) -> Result<()> {
        ensure!(
            ids.len() == self.shapes.len(),
            Argument,
            "there are {} ids of parts for {} elements",
            ids.len(),
            self.shapes.len()
        );
        for (index, id) in ids.iter().enumerate() {
            ensure!(*id >= 0, Argument, "element {index} (counted from 0) has the part {id}; it must be 0 or more");
        }
        let keys = || ids.iter().zip(&self.shapes).map(|(&id, shape)| (id, shape.is_solid()));
        let distinct: Vec<_> =
            keys().filter(|key| key.0 > 0).collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        let part = |&(id, _): &(i64, bool)| {
            self.parts().iter().find(|old| old.id == id).cloned().unwrap_or(MeshPart { id, ..MeshPart::default() })
        };
        let (parts, indices) = (
            distinct.iter().map(part).collect(),
            keys().map(|key| distinct.binary_search(&key).map_or(NONE, |own| own as u32)).collect(),
        );
        (self.labels.parts, self.labels.element_parts) = (parts, indices);
        Ok(())
    }

    /// A set like another, with members in any order; none if there are none.
    pub(crate) fn push_set(&mut self, like: &MeshSet, mut members: Vec<u32>) {
        members.sort_unstable();
        members.dedup();
        self.labels.sets.extend((!members.is_empty()).then(|| MeshSet { name: like.name.clone(), members, ..*like }));
    }

    /// Those of some parts that have elements. `indices` has one for each element.
    pub(crate) fn take_parts(&mut self, parts: &[MeshPart], mut indices: Vec<u32>) {
        let present: Vec<u32> = indices
            .iter()
            .copied()
            .filter(|&index| index != NONE)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect();
        indices.iter_mut().for_each(|index| *index = present.binary_search(index).map_or(NONE, |own| own as u32));
        indices.truncate(if present.is_empty() { 0 } else { indices.len() });
        (self.labels.parts, self.labels.element_parts) =
            (present.iter().map(|&index| parts[index as usize].clone()).collect(), indices);
    }

    /// With all nodes and their sets, and with some elements, their parts and their facets.
    pub(crate) fn with_only(&self, is_kept: impl Fn(usize) -> bool) -> Result<Self> {
        let (mut mesh, kept): (_, Vec<usize>) =
            (Self::new(), (0..self.shapes.len()).filter(|&element| is_kept(element)).collect());
        mesh.add_nodes(&self.nodes)?;
        kept.iter()
            .map(|&index| self.element(index))
            .try_for_each(|element| mesh.add_elements(element.shape, element.nodes))?;
        mesh.take_parts(
            self.parts(),
            kept.iter().map(|&element| self.element_part(element).map_or(NONE, |part| part as u32)).collect(),
        );
        mesh.take_node_labels(self);
        let moved = |facet: &Facet| {
            Some(Facet { element: kept.binary_search(&(facet.element as usize)).ok()? as u32, ..*facet })
        };
        mesh.facets = self.facets.iter().filter_map(moved).collect();
        Ok(mesh)
    }

    /// A shell's thickness, if it is known: the mean over its corners, or else that of its part.
    pub fn element_thickness(&self, element: usize) -> Option<f64> {
        let mean = |own: &[f64]| match own.iter().all(|&other| other == own[0]) {
            true => own[0],
            false => own.iter().sum::<f64>() / own.len() as f64,
        };
        self.corner_thicknesses(element).map(mean).or_else(|| self.parts()[self.element_part(element)?].thickness)
    }

    /// The thickness, if all shells have the same, as on a mid-surface.
    pub fn thickness(&self) -> Option<f64> {
        let shells = (0..self.shapes.len()).filter(|&element| !self.shapes[element].is_solid());
        let mut all = shells.map(|element| self.element_thickness(element));
        all.next()?.filter(|&first| all.all(|other| other == Some(first)))
    }

    /// `None` for an element that takes its part's.
    pub(crate) fn corner_thicknesses(&self, element: usize) -> Option<&[f64]> {
        let own = self.labels.thicknesses.get(element).filter(|own| **own != [0.0; 4])?;
        Some(&own[..self.shapes[element].corner_count().min(4)])
    }

    /// Gives a thickness to the shells that have none. Those without a part form a new one.
    pub(crate) fn with_thickness(mut self, thickness: Option<f64>) -> Self {
        if thickness.is_none() || self.shapes.iter().any(|shape| shape.is_solid()) {
            return self;
        }
        let Labels { parts, element_parts, .. } = &mut self.labels;
        element_parts.resize(self.shapes.len(), u32::MAX);
        element_parts.iter_mut().for_each(|part| *part = (*part).min(parts.len() as u32));
        if element_parts.contains(&(parts.len() as u32)) {
            let id = parts.iter().map(|part| part.id.saturating_add(1)).fold(1, i64::max);
            parts.push(MeshPart { id, ..MeshPart::default() });
        }
        parts.iter_mut().for_each(|part| part.thickness = part.thickness.or(thickness));
        self
    }
}
