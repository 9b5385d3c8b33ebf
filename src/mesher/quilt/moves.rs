//! Moves single nodes, and keeps a move only if it makes their cells cheaper.

use nalgebra::{Matrix2, Vector2};

use super::{Cells, Node, Quilt};
use crate::math::{NONE, Vec3, unit};
use crate::mesher::site::Vertex;

/// Beside an angle's miss in radians, the weight on an edge's miss of its length in the metric. The second is under a field.
const LENGTH_WEIGHT: [f64; 2] = [0.35, 0.15];
/// A shorter step in the metric is not worth pricing.
const SHORTEST_STEP: f64 = 0.012;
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
                self.site.vertex_at(&self.site.ground.project(
                    &target,
                    patch,
                    &self.normal_at(index),
                    anchor.home,
                    reach,
                )?)
            }
        };
        let offset = if new.line == NONE { offset.cap_magnitude(OFF_SURFACE) } else { offset };
        Some(Node { anchor: Vertex { drift: anchor.drift, ..new }, offset })
    }

    /// Puts a node in the place of another if that makes its cells cheaper.
    fn try_node(&mut self, index: u32, new: Node) -> bool {
        let (mark, mut star) = (self.mark(), Cells::from_slice(self.star(index)));
        // The cheap cells have the most to lose, and so end a hopeless attempt soonest.
        star.sort_by(|&a, &b| self.cell(a).cost.total_cmp(&self.cell(b).cost));
        self.set_node(index, new);
        let is_better = self.reprice_if_cheaper(&star, 1e-4) && !self.is_folded(&star);
        if !is_better {
            self.undo(mark);
        }
        is_better
    }

    /// One Gauss-Newton step towards ideal angles at a node and beside it, and edges of the right length.
    fn ideal_step(&self, node: u32, ways: &[Vec3; 2]) -> Option<Vec3> {
        let (here, metric) = (self.point(node), self.node(node).anchor.metric);
        let (mut matrix, mut pull) = (Matrix2::identity() * 1e-9, Vector2::zeros());
        let mut add = |miss: f64, gradient: Vec3, weight: f64| {
            let gradient = Vector2::new(gradient.dot(&ways[0]), gradient.dot(&ways[1]));
            matrix += gradient * gradient.transpose() * weight;
            pull -= gradient * (miss * weight);
        };
        for cell in self.star(node).iter().map(|&cell| self.cell(cell)) {
            let nodes = cell.from(node);
            let [next, after, before, last] = [1, 2, nodes.len() - 2, nodes.len() - 1].map(|i| self.point(nodes[i]));
            let (sin_ideal, cos_ideal) = if cell.is_quad() { (1.0, 0.0) } else { (0.75f64.sqrt(), 0.5) };
            let miss = |ahead: Vec3, back: Vec3| {
                let (sin, cos) = (ahead.cross(&back).dot(&cell.normal), ahead.dot(&back));
                let (off, on) = (sin * cos_ideal - cos * sin_ideal, cos * cos_ideal + sin * sin_ideal);
                let sine = off / (off * off + on * on).sqrt().max(1e-30);
                if on > 0.0 { sine } else { 2f64.copysign(sine) - sine }
            };
            let turning = |end: Vec3| cell.normal.cross(&(here - end)) / (here - end).norm_squared().max(1e-30);
            let misses =
                [miss(after - next, here - next), miss(here - last, before - last), miss(next - here, last - here)];
            for (miss, gradient) in
                misses.into_iter().zip([turning(next), -turning(last), turning(last) - turning(next)])
            {
                // The worst corner decides a cell's worth.
                add(miss, gradient, 1.0 + 2.0 * miss.abs());
            }
            for end in [next, last] {
                let length = metric.length(&(here - end)).max(1e-30);
                let miss = 0.5 * (length - 1.0 / length).max(-3.0);
                let slope = 0.5 * (1.0 + (length * length).max(0.1).recip());
                add(
                    miss,
                    metric.apply(&metric.apply(&(here - end))) * (slope / length),
                    LENGTH_WEIGHT[usize::from(self.site.has_graded_triangles())] * (1.0 + 2.0 * miss.abs()),
                );
            }
        }
        let step = matrix.try_inverse()? * pull;
        let step = ways[0] * step.x + ways[1] * step.y;
        let length = metric.length(&step);
        (length > SHORTEST_STEP).then(|| step * (0.45 / length).min(1.0))
    }

    /// Returns whether the node has moved.
    pub(super) fn smooth(&mut self, node: u32) -> bool {
        if self.star(node).is_empty() || self.is_corner(node) {
            return false;
        }
        let Some(step) = self.ideal_step(node, &self.ways(node, false)) else { return false };
        let is_long = self.node(node).anchor.metric.length(&step) > 5.0 * SHORTEST_STEP;
        [1.0, 0.4]
            .iter()
            .take(1 + usize::from(is_long))
            .any(|&share| self.slid(node, &(step * share), false).is_some_and(|new| self.try_node(node, new)))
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
