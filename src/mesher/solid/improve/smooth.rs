//! Moves nodes: freely inside, and over their patches and along their lines on the boundary.

use nalgebra::Matrix3;
use smallvec::SmallVec;

use super::{Improver, is_gain};
use crate::math::{Each, Vec3, unit};
use crate::mesher::quilt::Node;
use crate::mesher::site::Vertex;
use crate::mesher::solid::hull::Freedom;
use crate::mesher::volume::{Ball, Face, face, reversed};

/// A move by less than this share of the size gives the neighbours no reason to follow.
const NEWS: f64 = 0.06;
/// A shorter one is not worth pricing.
const SHORTEST_STEP: f64 = 0.02;

/// Descends the cost from a point, in steps from `reach` down. `place` takes a point to where it may be.
pub fn descend<T>(
    ball: &Ball,
    mut point: Vec3,
    mut reach: f64,
    place: impl Fn(&Vec3) -> Option<(Vec3, T)>,
) -> Option<(Vec3, T, f64)> {
    let (mut least, mut best, last) = (ball.cost(&point), None, 0.01 * reach);
    let mut way = None;
    for _ in 0..14 {
        let downhill = *way.get_or_insert_with(|| {
            let rise = |axis: usize| ball.cost(&(point + Vec3::ith(axis, 0.1 * last))).min(2.0 * least) - least;
            -unit(Vec3::from([0, 1, 2].each(rise)) / least)
        });
        let tried = place(&(point + downhill * reach)).map(|(point, extra)| (point, extra, ball.cost(&point)));
        if let Some(better) = tried.filter(|tried| is_gain(tried.2, least)) {
            (point, least, way) = (better.0, better.2, None);
            best = Some(better);
        } else if reach > last {
            reach *= 0.35;
        } else {
            break;
        }
    }
    best
}

/// A node with what it takes to move it.
struct Mover<'a> {
    node: u32,
    star: &'a [u32],
    ball: Ball,
    /// On the boundary.
    bound: Option<(Freedom, SmallVec<[Face; 8]>)>,
}

impl Improver<'_, '_> {
    fn mover<'a>(&self, node: u32, star: &'a [u32]) -> Option<Mover<'a>> {
        star.first()?;
        let fan = self.tets.fan(node, star);
        let bound = if fan.is_empty() {
            None
        } else {
            Some((self.hull.as_ref()?.freedom(&self.tets.points, node, &fan)?, fan))
        };
        let base = |corners: &[u32; 4]| {
            reversed(face(corners, (1..4).map(|place| place * usize::from(corners[place] == node)).sum()))
        };
        let ball = Ball::new(star.iter().map(|&tet| self.tets.points_of(base(self.tets.tet(tet)))));
        Some(Mover { node, star, ball, bound })
    }

    fn placed(&self, mover: &Mover, target: &Vec3) -> Option<(Vec3, Option<Vertex>)> {
        match (&mover.bound, &self.hull) {
            (Some((freedom, _)), Some(hull)) => {
                hull.slid(mover.node, freedom, target).map(|own| (own.point, Some(own)))
            }
            _ => Some((*target, None)),
        }
    }

    /// Unless that takes the boundary off the part.
    fn shift(&mut self, Mover { node, star, bound, .. }: &Mover, point: Vec3, vertex: Option<Vertex>, costs: &[f64]) {
        let from = self.tets.point(*node);
        if let (Some((freedom, fan)), Some(hull), Some(vertex)) = (bound, self.hull.as_deref_mut(), vertex) {
            let misfit = hull.misfit(hull.covered(fan), Some((*node, &vertex)));
            let strays = match freedom {
                Freedom::OnLine(ends) => {
                    let sag = |at: Vec3| hull.line_sag(*node, &ends.each(|end| [at, self.tets.point(end)]));
                    sag(point) > sag(from)
                }
                Freedom::OnPatch(..) => false,
            };
            if strays || (misfit > 0.0 && misfit > hull.misfit(hull.covered(fan), None)) {
                return;
            }
            hull.nodes.insert(*node, Node::on(vertex));
        }
        self.tets.points[*node as usize] = point;
        star.iter().zip(costs).for_each(|(&tet, &cost)| self.costs[tet as usize] = cost);
        if (point - from).norm() > NEWS * self.tets.sizes[*node as usize] {
            self.touch(star);
        }
    }

    /// One step of Newton's method, which is quick and serves the mean.
    pub(super) fn relax(&mut self, node: u32, star: &[u32]) {
        let (Some(mover), from) = (self.mover(node, star), self.tets.point(node)) else { return };
        let (gradient, mut hessian) = mover.ball.slope(&from);
        let stiff = 1e3 * hessian.trace();
        match &mover.bound {
            Some((Freedom::OnPatch(_, normal), _)) => hessian += stiff * normal * normal.transpose(),
            Some((Freedom::OnLine([a, b]), _)) => {
                let along = unit(self.tets.point(*a) - self.tets.point(*b));
                hessian += stiff * (Matrix3::identity() - along * along.transpose());
            }
            None => {}
        }
        let Some(step) = (hessian / stiff).try_inverse().map(|inverse| inverse * gradient / -stiff) else { return };
        for share in [1.5, 0.5].into_iter().filter(|_| step.norm() > SHORTEST_STEP * self.tets.sizes[node as usize]) {
            let Some((point, vertex)) = self.placed(&mover, &(from + step * share)) else { return };
            let costs = mover.ball.costs(&point);
            if is_gain(costs.iter().sum(), self.total(star)) {
                return self.shift(&mover, point, vertex, &costs);
            }
        }
    }

    /// Descends the cost itself, which serves the worst.
    pub(super) fn search(&mut self, node: u32) {
        let star = self.tets.star(node);
        let Some(mover) = self.mover(node, &star) else { return };
        let reach = 0.2 * self.tets.sizes[node as usize];
        if let Some((point, vertex, _)) =
            descend(&mover.ball, self.tets.point(node), reach, |target| self.placed(&mover, target))
        {
            self.shift(&mover, point, vertex, &mover.ball.costs(&point));
        }
    }
}
