//! Joins nodes that are at the very same point.

use rustc_hash::FxHashMap;

use super::{Ids, Mesh, SetKind};
use crate::error::Result;

impl Mesh {
    /// A copy in which the first of such nodes serves for all; `None` if there are none.
    pub(crate) fn welded(&self) -> Result<Option<Self>> {
        let (mut known, mut firsts) = (FxHashMap::default(), Vec::new());
        let number = |(index, node): (usize, &[f64; 3])| {
            *known.entry(node.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                firsts.push(index);
                firsts.len() as u32 - 1
            })
        };
        let numbers: Vec<u32> = self.nodes.iter().enumerate().map(number).collect();
        if firsts.len() == numbers.len() {
            return Ok(None);
        }
        let mut mesh = Self { ties: Vec::new(), ..self.try_clone()? };
        mesh.retain_fields(|field| field.on == SetKind::Elements);
        mesh.nodes = firsts.iter().map(|&node| self.nodes[node]).collect();
        mesh.labels.node_ids = Ids::new(firsts.iter().map(|&node| self.labels.node_ids.of(node)).collect());
        mesh.connectivity.iter_mut().for_each(|node| *node = numbers[*node as usize]);
        for set in mesh.labels.sets.iter_mut().filter(|set| set.kind == SetKind::Nodes) {
            set.members.iter_mut().for_each(|node| *node = numbers[*node as usize]);
            set.members.sort_unstable();
            set.members.dedup();
        }
        Ok(Some(mesh))
    }
}
