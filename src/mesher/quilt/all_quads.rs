//! Removes the last triangles. From each, a path of halved edges runs to another or to a border; every cell on it
//! then has an even number of nodes round it, and becomes quads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Nodes, Quilt};
use crate::error::{Result, error};
use crate::math::Vec3;

/// Beside a step straight through a quad, what it costs to turn in one, and to leave a triangle over a line.
const TURN: f64 = 2.0;
const FROM_LINE: f64 = 30.0;

fn key([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

fn toggle(halved: &mut FxHashSet<[u32; 2]>, edge: [u32; 2]) {
    if !halved.remove(&edge) {
        halved.insert(edge);
    }
}

impl Quilt<'_> {
    /// The cheapest edges to halve from an odd cell to another or to a border, and the cell at the far end.
    fn path(&self, start: u32, odd: &FxHashSet<u32>) -> Option<(Vec<[u32; 2]>, Option<u32>)> {
        let mut reached: FxHashMap<u32, (u32, [u32; 2])> = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse((0u64, Some(start), start, [0; 2]))]);
        while let Some(Reverse((bits, next, from, entry))) = queue.pop() {
            if next.is_none_or(|next| next != start && odd.contains(&next)) {
                let back =
                    std::iter::successors(Some((from, entry)), |&(cell, _)| (cell != start).then(|| reached[&cell]));
                return Some((back.map(|step| step.1).collect(), next));
            }
            let Some(index) = next.filter(|next| !reached.contains_key(next)) else { continue };
            reached.insert(index, (from, entry));
            for [a, b] in self
                .cell(index)
                .sides()
                .filter(|&side| self.can_halve(side) && self.on_edge(side[0], side[1]).count() < 3)
            {
                let other = self.on_edge(a, b).find(|&other| other != index);
                let turns = index != start && (entry.contains(&a) || entry.contains(&b));
                let at_triangle = index == start || other.is_some_and(|other| odd.contains(&other));
                let length = self.node(a).anchor.metric.length(&(self.point(a) - self.point(b)));
                let step = length.powi(-4)
                    + if turns { TURN } else { 0.0 }
                    + if at_triangle && self.seam(a, b).is_some() { FROM_LINE } else { 0.0 };
                queue.push(Reverse(((f64::from_bits(bits) + step).to_bits(), other, index, key([a, b]))));
            }
        }
        None
    }

    /// The side of a triangle that alone is halved, if it is on a line: its quad would have a straight corner there.
    fn straight_side(&self, cell: &Cell, halved: &FxHashSet<[u32; 2]>) -> Option<[u32; 2]> {
        let own: Vec<[u32; 2]> = cell.sides().filter(|&side| halved.contains(&key(side))).collect();
        matches!(own[..], [[a, b]] if self.seam(a, b).is_some()).then(|| own[0])
    }

    /// Gives such triangles three halved sides, by a path right round the opposite corner.
    fn avoid_straight_corners(&self, halved: &mut FxHashSet<[u32; 2]>) {
        for cell in (0..2).flat_map(|_| self.cells()) {
            let Some([first, _]) = self.straight_side(cell, halved) else { continue };
            let apex = cell.from(first)[2];
            let spokes: Vec<[u32; 2]> = self.neighbours(apex).into_iter().map(|other| key([apex, other])).collect();
            if spokes.iter().all(|&spoke| self.can_halve(spoke)) {
                spokes.into_iter().for_each(|spoke| toggle(halved, spoke));
            }
        }
    }

    fn edges_to_halve(&self) -> Option<FxHashSet<[u32; 2]>> {
        let triangles: Vec<u32> =
            (0..self.cells.len() as u32).filter(|&cell| self.cell(cell).nodes().len() == 3).collect();
        let (mut odd, mut halved): (FxHashSet<u32>, _) = (triangles.iter().copied().collect(), FxHashSet::default());
        for start in triangles {
            if odd.remove(&start) {
                let (path, end) = self.path(start, &odd)?;
                odd.remove(&end.unwrap_or(start));
                path.into_iter().for_each(|edge| toggle(&mut halved, edge));
            }
        }
        self.avoid_straight_corners(&mut halved);
        let is_stuck = |cell: &Cell| self.straight_side(cell, &halved).is_some_and(|[a, b]| self.is_hard(a, b));
        (!self.cells().any(is_stuck)).then_some(halved)
    }

    fn fill(&mut self, index: u32, middles: &FxHashMap<[u32; 2], u32>) -> Option<()> {
        let cell = *self.cell(index);
        let mut outline: Nodes =
            cell.sides().flat_map(|side| [side[0]].into_iter().chain(middles.get(&key(side)).copied())).collect();
        let Some(first) = outline.iter().position(|&node| !cell.has(node)) else { return Some(()) };
        outline.rotate_left(first);
        let count = outline.len();
        let quads: Vec<[u32; 4]> = match outline[..] {
            [a, b, c, d] => vec![[a, b, c, d]],
            [a, b, c, d, e, f] if !cell.has(d) => vec![[a, b, c, d], [d, e, f, a]],
            _ => {
                let point = outline.iter().step_by(2).map(|&node| self.point(node)).sum::<Vec3>() / (count / 2) as f64;
                let foot = self.site.ground.project(&point, cell.patch, &Vec3::zeros(), cell.home, f64::INFINITY)?;
                let centre = self.add_node(self.site.vertex_at(&foot));
                (0..count).step_by(2).map(|i| [outline[i], outline[i + 1], outline[(i + 2) % count], centre]).collect()
            }
        };
        self.set_cell(index, Cell::GONE);
        quads.iter().for_each(|quad| self.add_cell(cell.with(quad)));
        Some(())
    }

    fn halve_all(&mut self, edges: FxHashSet<[u32; 2]>) -> Option<()> {
        let mut edges: Vec<[u32; 2]> = edges.into_iter().collect();
        edges.sort_unstable();
        let middles = edges.into_iter().map(|edge| Some((edge, self.halve(edge)?))).collect::<Option<_>>()?;
        let count = self.cells.len() as u32;
        (0..count).try_for_each(|cell| self.fill(cell, &middles))?;
        self.reprice(&(count..self.cells.len() as u32).collect::<Vec<_>>());
        Some(())
    }

    pub(super) fn remove_triangles(&mut self) -> Result<()> {
        // Halving every edge always gives quads, though of half the size.
        let edges = self.edges_to_halve().unwrap_or_else(|| self.cells().flat_map(Cell::sides).map(key).collect());
        self.halve_all(edges)
            .ok_or_else(|| error!(NoMesh, "an element lies too far from the part to be split into quads"))?;
        self.allows_triangles = false;
        self.commit();
        Ok(())
    }
}
