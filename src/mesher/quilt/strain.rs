//! A cheap guess at what a change of topology is worth, which spares most changes their smoothing and pricing.

use super::changes::{Attempt, Change};
use super::moves::Licence;
use super::{Cell, Cells, Old, Quilt};
use crate::math::{NONE, unit};

/// In the strain, what a triangle among quads counts, and an edge's squared miss of its length.
const TRIANGLE_STRAIN: f64 = 0.5;
const LENGTH_STRAIN: f64 = 0.3;

impl Quilt<'_> {
    /// How badly the cells at a node fit its angle, however they are smoothed: their squared misses in radians.
    fn strain_at(&self, node: u32, turn: f64) -> f64 {
        let ideal = |&cell: &u32| std::f64::consts::PI / if self.cell(cell).is_quad() { 2.0 } else { 3.0 };
        let star = self.star(node);
        if star.is_empty() {
            return 0.0;
        }
        // On a line inside the mesh, a change acts on the cells of one side only.
        let sides = if self.seams[node as usize].len() > 1 && turn > 5.0 { 2.0 } else { 1.0 };
        (turn - star.iter().map(ideal).sum::<f64>()).powi(2) * sides * 2.0 / star.len() as f64
    }

    /// The sum of the angles at a node.
    fn turn_at(&self, node: u32) -> f64 {
        if self.hard_seams(node) == 0 && !self.is_corner(node) {
            return std::f64::consts::TAU;
        }
        let opening = |&cell: &u32| {
            let nodes = self.cell(cell).from(node);
            let [ahead, back] = [1, nodes.len() - 1].map(|i| unit(self.point(nodes[i]) - self.point(node)));
            let sine = ahead.cross(&back).dot(&self.cell(cell).normal);
            (-sine).atan2(-ahead.dot(&back)) + std::f64::consts::PI
        };
        self.star(node).iter().map(opening).sum()
    }

    fn strain_of(&self, cell: &Cell) -> f64 {
        let miss = |[a, b]: [u32; 2]| {
            let squared = self.node(a).anchor.metric.apply(&(self.point(a) - self.point(b))).norm_squared().max(1e-3);
            0.25 * (squared + 1.0 / squared - 2.0)
        };
        let is_odd = cell.is_alive() && !cell.is_quad() && self.site.settings.wants_quads();
        LENGTH_STRAIN * cell.sides().map(miss).sum::<f64>() + if is_odd { TRIANGLE_STRAIN } else { 0.0 }
    }

    /// What a change would add to the strain: a guess at its worth that needs no smoothing.
    pub(super) fn added_strain(&mut self, (change, pairs): &Attempt, licence: Licence) -> Option<f64> {
        let mark = self.mark();
        let Some(cells) = self.apply(change, *pairs, licence) else {
            self.undo(mark);
            return None;
        };
        let mut touched = Cells::new();
        for entry in &self.journal[mark.entries..] {
            if let &Old::Cell(index, _) = entry
                && (index as usize) < mark.cells
                && !touched.contains(&index)
            {
                touched.push(index);
            }
        }
        let of_cells =
            |quilt: &Self, cells: &[u32]| cells.iter().map(|&cell| quilt.strain_of(quilt.cell(cell))).sum::<f64>();
        let of_nodes = |quilt: &Self, nodes: &[u32]| {
            nodes.iter().map(|&node| quilt.strain_at(node, quilt.turn_at(node))).sum::<f64>()
        };
        let mut nodes = self.nodes_of(&cells);
        if let Change::Collapse { .. } = change {
            let old = self.journal[mark.entries..]
                .iter()
                .filter_map(|entry| if let Old::Cell(_, cell) = entry { Some(cell.corners) } else { None });
            old.flatten().for_each(|node| {
                if node != NONE && !nodes.contains(&node) {
                    nodes.push(node)
                }
            });
        }
        let after = of_cells(self, &cells) + of_nodes(self, &nodes);
        self.undo(mark);
        nodes.retain(|node| (*node as usize) < mark.nodes);
        self.nodes_of(&touched).into_iter().for_each(|node| {
            if !nodes.contains(&node) {
                nodes.push(node)
            }
        });
        Some(after - of_cells(self, &touched) - of_nodes(self, &nodes))
    }
}
