//! Moves single nodes, and keeps a move only if it makes their cells cheaper.

use super::{Cell, Cells, Node, Quilt};
use crate::math::{NONE, Vec3, unit};
use crate::mesher::site::Vertex;

/// A shorter step in the metric is not worth pricing.
const SHORTEST_STEP: f64 = 0.012;
const LONGEST_STEP: f64 = 0.45;
/// The steps of the search, in the metric.
const STEPS: [f64; 4] = [0.16, 0.07, 0.03, 0.012];
/// How far a node may leave the surface, and a line.
const OFF_SURFACE: f64 = 0.095;
pub const OFF_LINE: f64 = 0.19;

/// What the optimiser may give up to mend a failing cell. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Licence {
    Nothing,
    /// Nodes may leave soft lines, and cells may cross them.
    SoftLines,
    /// Nodes may leave the part, and corners may merge.
    Part,
}

/// Two unit vectors at right angles to a unit vector and to each other.
fn frame(normal: &Vec3, towards: &Vec3) -> [Vec3; 2] {
    let x = unit(towards - normal * normal.dot(towards));
    [x, normal.cross(&x)]
}

impl Quilt<'_> {
    #[inline]
    fn normal_at(&self, node: u32) -> Vec3 {
        unit(self.star(node).iter().map(|&cell| self.cell(cell).normal).sum())
    }

    /// The directions in which a node can slide: two on a patch, one on a line. The others are zero.
    fn ways(&self, node: u32, leaves_soft_line: bool) -> [Vec3; 2] {
        let anchor = &self.node(node).anchor;
        match self.site.lines.get(anchor.line as usize) {
            _ if self.is_corner(node) => [Vec3::zeros(); 2],
            Some(line) if line.hard || !leaves_soft_line => [line.direction(anchor.arc), Vec3::zeros()],
            _ => {
                let next = self.cell(self.star(node)[0]).from(node)[1];
                frame(&self.normal_at(node), &(self.point(next) - self.point(node)))
            }
        }
    }

    /// The node after its anchor has slid by about `step`.
    fn slid(&self, index: u32, step: &Vec3, leaves_soft_line: bool) -> Option<Node> {
        let Node { anchor, offset } = *self.node(index);
        let target = anchor.point + step;
        let new = match self.site.lines.get(anchor.line as usize) {
            Some(line) if line.hard || !leaves_soft_line => {
                self.site.vertex_on(anchor.line, line.descend(&target, anchor.arc).0)
            }
            _ => {
                let (patch, reach) = (self.cell(self.star(index)[0]).patch, 1.01 * step.norm() + 0.3);
                let facing = self.star(index).iter().map(|&cell| self.cell(cell).normal).sum();
                self.site.vertex_at(&self.site.ground.project(&target, patch, &facing, anchor.home, reach)?)
            }
        };
        let offset = if new.line == NONE { offset.cap_magnitude(OFF_SURFACE) } else { offset };
        Some(Node { anchor: Vertex { drift: anchor.drift, ..new }, offset })
    }

    /// Puts a node in the place of another if that makes its cells cheaper.
    fn try_node(&mut self, index: u32, new: Node) -> bool {
        let (old, mut priced) = (*self.node(index), smallvec::SmallVec::<[(u32, Cell); 8]>::new());
        let mut left = self.star(index).iter().map(|&cell| self.cell(cell).cost).sum::<f64>() - 1e-4;
        self.put_node(index, new);
        for &cell in self.star(index) {
            priced.push((cell, self.priced(*self.cell(cell))));
            left -= priced[priced.len() - 1].1.cost;
            if left <= 0.0 {
                break;
            }
        }
        self.put_node(index, old);
        if left <= 0.0 || left.is_nan() {
            return false;
        }
        let mark = self.mark();
        self.set_node(index, new);
        priced.into_iter().for_each(|(cell, new)| self.set_cell(cell, new));
        let is_sound = !self.is_folded(self.star(index));
        if !is_sound {
            self.undo(mark);
        }
        is_sound
    }

    /// With its length in the metric.
    fn step_of(&self, node: u32) -> Option<(Vec3, f64)> {
        if self.star(node).is_empty() || self.is_corner(node) {
            return None;
        }
        let (step, metric) = (self.ideal_step(node, &self.ways(node, false)), &self.node(node).anchor.metric);
        let length = metric.length(&step);
        (length > SHORTEST_STEP && length.is_finite()).then(|| (step * (LONGEST_STEP / length).min(1.0), length))
    }

    /// Returns how far the node has moved, if at all.
    pub(super) fn smooth(&mut self, node: u32) -> Option<f64> {
        let (step, length) = self.step_of(node)?;
        (0..self.star(node).len()).for_each(|place| self.refresh(self.star(node)[place]));
        let mut shares = [1.0, 0.4].into_iter().take(1 + usize::from(length > 5.0 * SHORTEST_STEP));
        let share = shares
            .find(|&share| self.slid(node, &(step * share), false).is_some_and(|new| self.try_node(node, new)))?;
        Some(share * length)
    }

    /// The same without asking the price, which the caller has to do.
    pub(super) fn glide(&mut self, node: u32) -> Option<f64> {
        let (step, length) = self.step_of(node)?;
        let new = self.slid(node, &step, false)?;
        self.set_node(node, new);
        Some(length)
    }

    /// The directions in which a node may leave the part.
    fn ways_off(&self, node: u32) -> smallvec::SmallVec<[Vec3; 3]> {
        let is_kept = self.seams[node as usize].iter().any(|entry| self.site.is_kept(entry.1.line));
        let anchor = &self.node(node).anchor;
        let is_tip = anchor.pinned && anchor.line == NONE;
        if anchor.fixed || is_kept || is_tip || self.site.is_on_thin_wall(anchor) {
            return smallvec::SmallVec::new();
        }
        let normal = self.normal_at(node);
        if self.hard_seams(node) == 0 && !self.is_corner(node) {
            return smallvec::smallvec![normal];
        }
        let along = self.ways(node, false)[0];
        if along != Vec3::zeros() {
            return frame(&along, &normal).into_iter().collect();
        }
        let next = self.cell(self.star(node)[0]).from(node)[1];
        frame(&normal, &(self.point(next) - self.point(node))).into_iter().chain([normal]).collect()
    }

    /// Tries ever smaller steps in each direction that the licence allows.
    pub(super) fn search(&mut self, node: u32, licence: Licence) {
        let leaves_soft_line = licence >= Licence::SoftLines;
        let off = if licence == Licence::Part { self.ways_off(node) } else { Default::default() };
        let [mut x, mut y] = self.ways(node, leaves_soft_line);
        for share in STEPS {
            let length = |quilt: &Self, way: &Vec3| share / quilt.node(node).anchor.metric.length(way);
            for way in [x, y].into_iter().filter(|way| *way != Vec3::zeros()) {
                let step = way * length(self, &way);
                let _ = [step, -step]
                    .iter()
                    .any(|step| self.slid(node, step, leaves_soft_line).is_some_and(|new| self.try_node(node, new)));
            }
            for way in &off {
                let Node { anchor, offset } = *self.node(node);
                let limit = if anchor.line == NONE { OFF_SURFACE } else { OFF_LINE };
                let _ = self.star(node).iter().any(|&cell| self.cell(cell).fails)
                    && [0.6, -0.6].iter().any(|sign| {
                        self.try_node(
                            node,
                            Node { anchor, offset: (offset + way * (sign * share)).cap_magnitude(limit) },
                        )
                    });
            }
            if y != Vec3::zeros() {
                // The next round looks between these directions, where a ridge of the cost may run.
                [x, y] = [x * 0.8 + y * 0.6, y * 0.8 - x * 0.6];
            }
        }
    }

    /// Leaves a node only a share of its way off the part, if no more cells fail then and none strays further.
    pub(super) fn bring_back(&mut self, index: u32, share: f64) {
        let (node, star) = (*self.node(index), Cells::from_slice(self.star(index)));
        let harm = |quilt: &Self| {
            let cells = star.iter().map(|&cell| quilt.cell(cell));
            (cells.clone().filter(|cell| cell.fails).count(), cells.map(|cell| cell.astray).sum::<f64>())
        };
        let (mark, before) = (self.mark(), harm(self));
        self.set_node(index, Node { offset: node.offset * share, ..node });
        self.reprice(&star);
        if harm(self).0 > before.0 || harm(self).1 > before.1 + 0.02 || self.is_folded(&star) {
            self.undo(mark);
        }
    }
}
