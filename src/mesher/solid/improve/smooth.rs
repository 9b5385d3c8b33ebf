//! Moves nodes: freely inside, and over their patches and along their lines on the boundary.

use nalgebra::Matrix3;
use smallvec::SmallVec;

use super::{Improver, is_gain};
use crate::math::{Vec3, unit};
use crate::mesher::quilt::Node;
use crate::mesher::site::Vertex;
use crate::mesher::solid::hull::Freedom;
use crate::mesher::volume::{Face, List, cost, face, reversed};

/// A move by less than this share of the size gives the neighbours no reason to follow.
const NEWS: f64 = 0.01;

/// The faces that a point joins, looking at it.
pub type Bases = SmallVec<[[Vec3; 3]; 40]>;

pub fn cost_over(bases: &[[Vec3; 3]], point: &Vec3) -> f64 {
    bases.iter().map(|&[a, b, c]| cost(&[a, b, c, *point])).sum()
}

/// The gradient and roughly the Hessian of the sum of the squared inverse mean ratios, which is smooth and convex.
fn slope(bases: &[[Vec3; 3]], point: &Vec3) -> (Vec3, Matrix3<f64>) {
    let (mut gradient, mut hessian) = (Vec3::zeros(), Matrix3::zeros());
    for [a, b, c] in bases {
        let normal = (b - a).cross(&(c - a));
        let squares: f64 = [b - a, c - b, a - c, point - a, point - b, point - c].iter().map(Vec3::norm_squared).sum();
        let volume = normal.dot(&(point - a)).max(1e-12 * squares * squares.sqrt());
        // The cube of the inverse mean ratio needs no root.
        let weight = squares.powi(3) / (volume * volume);
        let (of_volume, of_squares) = (normal / volume, (3.0 * point - a - b - c) * (2.0 / squares));
        let own = 3.0 * of_squares - 2.0 * of_volume;
        gradient += weight * own;
        hessian += weight
            * (own * own.transpose()
                + 2.0 * of_volume * of_volume.transpose()
                + Matrix3::identity() * (12.0 / squares));
    }
    (gradient, hessian)
}

/// Descends the cost from a point, in steps from `reach` down. `place` takes a point to where it may be.
pub fn descend<T>(
    bases: &[[Vec3; 3]],
    mut point: Vec3,
    mut reach: f64,
    place: impl Fn(&Vec3) -> Option<(Vec3, T)>,
) -> Option<(Vec3, T, f64)> {
    let (mut least, mut best, last) = (cost_over(bases, &point), None, 0.01 * reach);
    let mut way = None;
    for _ in 0..14 {
        let downhill = *way.get_or_insert_with(|| {
            let rise = |axis: usize| cost_over(bases, &(point + Vec3::ith(axis, 0.1 * last))).min(2.0 * least) - least;
            -unit(Vec3::from([0, 1, 2].map(rise)) / least)
        });
        let tried = place(&(point + downhill * reach)).map(|(point, extra)| (point, extra, cost_over(bases, &point)));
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
struct Mover {
    node: u32,
    star: List,
    bases: Bases,
    /// On the boundary.
    bound: Option<(Freedom, SmallVec<[Face; 8]>)>,
}

impl Improver<'_, '_> {
    fn mover(&mut self, node: u32) -> Option<Mover> {
        let star = Some(self.tets.star(node)).filter(|star| !star.is_empty())?;
        let fan = self.tets.fan(node, &star);
        let bound = if fan.is_empty() {
            None
        } else {
            Some((self.hull.as_ref()?.freedom(&self.tets.points, node, &fan)?, fan))
        };
        let base =
            |corners: &[u32; 4]| reversed(face(corners, corners.iter().position(|&own| own == node).unwrap_or(0)));
        let bases = star.iter().map(|&tet| self.tets.points_of(base(self.tets.tet(tet)))).collect();
        Some(Mover { node, star, bases, bound })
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
    fn shift(&mut self, Mover { node, star, bound, .. }: &Mover, point: Vec3, vertex: Option<Vertex>) {
        let from = self.tets.point(*node);
        if let (Some((freedom, fan)), Some(hull), Some(vertex)) = (bound, self.hull.as_deref_mut(), vertex) {
            let misfit = hull.misfit(hull.covered(fan), Some((*node, &vertex)));
            let strays = match freedom {
                Freedom::OnLine(ends) => {
                    let sag = |at: Vec3| hull.line_sag(*node, &ends.map(|end| [at, self.tets.point(end)]));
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
        self.reprice(star, (point - from).norm() > NEWS * self.tets.sizes[*node as usize]);
    }

    /// One step of Newton's method, which is quick and serves the mean.
    pub(super) fn relax(&mut self, node: u32) {
        let (Some(mover), from) = (self.mover(node), self.tets.point(node)) else { return };
        let (gradient, mut hessian) = slope(&mover.bases, &from);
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
        for share in [1.5, 0.5].into_iter().filter(|_| step.norm() > 0.3 * NEWS * self.tets.sizes[node as usize]) {
            let Some((point, vertex)) = self.placed(&mover, &(from + step * share)) else { return };
            if is_gain(cost_over(&mover.bases, &point), self.total(&mover.star)) {
                return self.shift(&mover, point, vertex);
            }
        }
    }

    /// Descends the cost itself, which serves the worst.
    pub(super) fn search(&mut self, node: u32) {
        let Some(mover) = self.mover(node) else { return };
        let reach = 0.2 * self.tets.sizes[node as usize];
        if let Some((point, vertex, _)) =
            descend(&mover.bases, self.tets.point(node), reach, |target| self.placed(&mover, target))
        {
            self.shift(&mover, point, vertex);
        }
    }
}
