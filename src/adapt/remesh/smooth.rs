//! Moves a node so that its elements become more regular and its edges nearer to length 1, both in the metric.

use super::Remesher;
use super::fit::Misfit;
use crate::adapt::fabric::{Cell, Node};
use crate::math::{Vec3, simplex, unit};

/// The weight of an edge beside that of a triangle or a tetrahedron, of which there are more at a node.
const EDGE_WEIGHTS: [f64; 2] = [1.0, 3.0];
/// The weight of the fourth power of an edge's logarithm, which draws in the few that are far off.
const STIFFENING: f64 = 10.0;
/// In the metric: a move is at most the first, and wakes the nodes round it from the second.
const STEPS: [f64; 2] = [0.3, 0.03];

impl Remesher<'_> {
    fn elements(&self, node: u32) -> impl Iterator<Item = &Cell> {
        self.complex.star(node).filter(|cell| self.complex.is_element(cell))
    }

    fn cost(&self, node: u32, link: &[u32], weight: f64) -> f64 {
        let of_edge = |&other: &u32| {
            let off = self.length([node, other]).ln().powi(2);
            off + STIFFENING * off * off
        };
        self.elements(node).map(|cell| self.quality(cell.nodes).recip()).sum::<f64>()
            + weight * link.iter().map(of_edge).sum::<f64>()
    }

    /// Down the gradient of the cost by an estimate of its curvature, in the space of the node's metric.
    fn descent(&self, node: u32, link: &[u32], weight: f64) -> Option<Vec3> {
        let (metric, origin) = (self.states[node as usize].metric, self.complex.point(node));
        let mapped = |other: u32| metric.apply(&(self.complex.point(other) - origin));
        let (mut gradient, mut curvature) = (Vec3::zeros(), 0.0);
        for cell in self.elements(node) {
            let (corners, dimension) = (cell.nodes.points(mapped), cell.nodes.len() as f64 - 1.0);
            let sum: Vec3 = corners.iter().sum();
            let squares = (dimension + 1.0) * corners.iter().map(Vec3::norm_squared).sum::<f64>() - sum.norm_squared();
            let slope = simplex::slopes(&corners)?[cell.nodes.iter().position(|&own| own == node)?];
            let rise = slope * (2.0 / dimension) + sum * (2.0 / squares);
            let share = 3.0 / simplex::regularity(&corners);
            gradient -= rise * share;
            curvature += share * (3.0 * rise.norm_squared() + 2.0 * dimension / squares);
        }
        for &other in link {
            let (off, edge) = (self.length([node, other]).ln(), mapped(other));
            gradient -= edge * (weight * (2.0 * off + 4.0 * STIFFENING * off.powi(3)) / edge.norm_squared());
            curvature += weight * (1.0 + 6.0 * STIFFENING * off * off) / edge.norm_squared();
        }
        Some(-gradient / curvature).filter(|step| step.norm().is_finite())
    }

    pub(super) fn smooth(&mut self, node: u32) -> Option<()> {
        let (old, state) = (self.complex.nodes[node as usize], self.states[node as usize]);
        let carrier = self.complex.carrier(&[node]).filter(|_| !old.is_corner)?;
        let (link, rank) = (self.complex.link(&[node]), carrier.nodes.len());
        let weight = EDGE_WEIGHTS[usize::from(self.complex.star(node).any(|cell| cell.nodes.len() == 4))];
        let (mut step, back) = (self.descent(node, &link, weight)?, state.metric.inverse());
        let own = self.complex.star(node).filter(|cell| cell.tag == carrier.tag && rank == 3);
        let mut facing: Vec3 = own.map(|cell| simplex::direction(&self.complex.corners(cell.nodes))).sum();
        if rank == 2 {
            facing = simplex::direction(&self.complex.corners(carrier.nodes));
            let along = unit(state.metric.apply(&facing));
            step = along * along.dot(&step);
        } else if rank == 3 {
            let across = unit(back.apply(&facing));
            step -= across * across.dot(&step);
        }
        let (step, before) =
            (Some(step.cap_magnitude(STEPS[0])).filter(|own| own.norm() > 1e-3)?, self.cost(node, &link, weight));
        let mut misfit_before = None;
        // Where thin elements lie across a curve, only a move along their short sides does not tilt them.
        let edges = link.iter().map(|&other| self.complex.point(other) - old.point);
        let shortest = unit(state.metric.apply(&edges.min_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))?));
        for (step, is_last_resort) in [(step, false), (step * 0.3, false), (shortest * shortest.dot(&step), true)] {
            if is_last_resort && (rank != 3 || misfit_before.is_none()) {
                break;
            }
            let goal = old.point + back.apply(&step);
            let point = if rank == 4 { goal } else { self.support.project(carrier.tag, &goal, &facing, false)?.point };
            self.complex.nodes[node as usize] = Node { origin: old.origin, ..Node::new(point) };
            self.states[node as usize] = self.state_at(&point, state);
            let misfit = (self.cost(node, &link, weight) < before).then(|| self.misfit(self.complex.star(node)));
            let (moved, new_state) =
                (std::mem::replace(&mut self.complex.nodes[node as usize], old), self.states[node as usize]);
            self.states[node as usize] = state;
            let fits = |own: Misfit| {
                own.is_bearable(|| *misfit_before.get_or_insert_with(|| self.misfit(self.complex.star(node))))
            };
            if misfit.is_some_and(fits) {
                (self.complex.nodes[node as usize], self.states[node as usize]) = (moved, new_state);
                let woken = link.iter().chain([&node]).filter(|_| step.norm() > STEPS[1]);
                woken.for_each(|&other| self.states[other as usize].touched = self.round);
                return Some(());
            }
        }
        None
    }
}
