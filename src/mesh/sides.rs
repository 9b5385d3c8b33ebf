//! Which elements meet at each edge.

use crate::math::Groups;

/// One element's use of an edge, from its corner `corner` to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Side {
    pub from: u32,
    pub to: u32,
    pub element: u32,
    pub corner: u32,
}

impl Side {
    fn edge(&self) -> (u32, u32) {
        (self.from.min(self.to), self.from.max(self.to))
    }
}

/// By edge, and else as they were.
fn sorted(mut sides: Vec<Side>) -> Vec<Side> {
    let nodes = sides.iter().map(|side| side.edge().0 as usize + 1).max().unwrap_or(0);
    if nodes > 8 * sides.len() {
        sides.sort_by_key(Side::edge);
        return sides;
    }
    let mut grouped = Groups::new(nodes, || sides.iter().rev().map(|&side| (side.edge().0 as usize, side))).items;
    grouped.chunk_by_mut(|a, b| a.edge().0 == b.edge().0).for_each(|group| group.sort_by_key(Side::edge));
    grouped
}

/// The sides of a set of polygons, grouped by edge.
pub(crate) struct Sides(Vec<Side>);

impl Sides {
    pub fn new<'a>(polygons: impl Iterator<Item = &'a [u32]>) -> Self {
        let mut sides = Vec::with_capacity(3 * polygons.size_hint().0);
        for (nodes, element) in polygons.zip(0..) {
            for (corner, &from) in nodes.iter().enumerate() {
                let to = *nodes.get(corner + 1).unwrap_or(&nodes[0]);
                sides.push(Side { from, to, element, corner: corner as u32 });
            }
        }
        Self(sorted(sides))
    }

    /// For each edge, the sides on it.
    pub fn edges(&self) -> impl Iterator<Item = &[Side]> {
        self.0.chunk_by(|a, b| a.edge() == b.edge())
    }

    /// The sides between two nodes, in either direction.
    pub fn between(&self, a: u32, b: u32) -> &[Side] {
        let edge = (a.min(b), a.max(b));
        let rest = &self.0[self.0.partition_point(|side| side.edge() < edge)..];
        &rest[..rest.iter().take_while(|side| side.edge() == edge).count()]
    }
}
