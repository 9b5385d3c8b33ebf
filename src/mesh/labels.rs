//! What a solver deck says of a mesh besides its shape: ids, parts, sets and thickness.

use super::Mesh;
use crate::error::{Result, copied};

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
    pub fn element_part(&self, element: usize) -> Option<usize> {
        self.labels.element_parts.get(element).map(|&part| part as usize).filter(|&part| part < self.parts().len())
    }

    /// The sets that have members.
    pub fn sets(&self) -> &[MeshSet] {
        &self.labels.sets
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
