//! Changes that add or remove a node, inside or on the boundary.

use smallvec::SmallVec;

use super::smooth::descend;
use super::{Improver, is_gain};
use crate::math::{Each, NONE, Vec3, area_vector, centroid, unit};
use crate::mesher::quilt::Node;
use crate::mesher::solid::hull::{Freedom, pair};
use crate::mesher::volume::{Ball, Face, List, Tet, key, over, sides, walls};

/// A cavity grows to at most this many tets.
const LARGEST_CAVITY: usize = 60;
/// The cost of a usual tet. A change gains nothing by merely having fewer.
const USUAL: f64 = 0.2;
/// A new node keeps this many sizes from the others.
const ELBOW_ROOM: f64 = 0.25;

fn with<const N: usize>(nodes: impl Each<u32, N>, old: u32, new: u32) -> [u32; N] {
    nodes.each(|node| if node == old { new } else { node })
}

impl Improver<'_, '_> {
    /// What taking `count` tets of this cost for some old ones would save.
    fn saving(&self, old: &[u32], count: usize, cost: f64) -> f64 {
        let before = self.total(old) + USUAL * (count as f64 - old.len() as f64);
        if is_gain(cost, before) { before - cost } else { 0.0 }
    }

    /// Whether the faces at a node of the boundary can go over to a neighbour, and if so they do.
    fn merge_faces(&mut self, gone: u32, kept: u32, fan: &[Face]) -> bool {
        let star = self.tets.star(kept);
        let others = self.tets.fan(kept, &star);
        let Some(hull) = self.hull.as_deref_mut().filter(|hull| !hull.frozen.contains(&kept)) else { return false };
        let (lost, moved): (SmallVec<[Face; 8]>, SmallVec<[Face; 8]>) =
            fan.iter().copied().partition(|own| own.contains(&kept));
        let is_twice_joined = |node: &u32| {
            !lost.as_flattened().contains(node)
                && star.iter().any(|&tet| self.tets.tet(tet).contains(node) && !self.tets.tet(tet).contains(&gone))
        };
        if lost.len() != 2 || others.len() + fan.len() < 7 || moved.as_flattened().iter().any(is_twice_joined) {
            return false;
        }
        let far = match hull.freedom(&self.tets.points, gone, fan) {
            Some(Freedom::OnPatch(..)) => None,
            Some(Freedom::OnLine([a, b])) if a == kept || b == kept => Some(a + b - kept),
            _ => return false,
        };
        let faces: Vec<_> = hull.covered(&moved).map(|(own, cover)| (with(own, gone, kept), cover)).collect();
        let strays = |far: u32| {
            lost.as_flattened().contains(&far) || hull.line_sag(gone, &[self.tets.points_of([far, kept])]) > 0.0
        };
        if far.is_some_and(strays) || hull.misfit(faces.iter().copied(), None) > hull.misfit(hull.covered(fan), None) {
            return false;
        }
        hull.exchange(fan, &faces);
        let seam = hull
            .seams
            .remove(&pair([gone, kept]))
            .and(far)
            .and_then(|far| Some((pair([far, kept]), hull.seams.remove(&pair([gone, far]))?)));
        hull.seams.extend(seam);
        true
    }

    /// Moves a corner of the tet onto one of its neighbours.
    pub(super) fn remove_node(&mut self, tet: u32) -> bool {
        let corners = *self.tets.tet(tet);
        for gone in corners {
            let star = self.tets.star(gone);
            let fan = self.tets.fan(gone, &star);
            for kept in corners
                .into_iter()
                .filter(|&kept| kept != gone && (fan.is_empty() || self.hull.is_some()))
                .collect::<List>()
            {
                let staying = star.iter().map(|&other| *self.tets.tet(other)).filter(|own| !own.contains(&kept));
                let new: Vec<Tet> = staying.map(|own| with(own, gone, kept)).collect();
                let limit = self.total(&star);
                let cost =
                    new.iter().try_fold(0.0, |sum, &own| Some(sum + self.cost_of(own)).filter(|&sum| sum < limit));
                if !new.is_empty()
                    && cost.is_some_and(|cost| self.saving(&star, new.len(), cost) > 0.0)
                    && new.as_flattened().iter().all(|&node| self.is_short_enough(node, kept))
                    && (fan.is_empty() || self.merge_faces(gone, kept, &fan))
                {
                    self.replace(&star, &new);
                    return true;
                }
            }
        }
        false
    }

    /// Adds the neighbours that make the tets from a point cheaper. Faces of the boundary at `open` get no tets.
    fn widen(&self, cavity: &mut List, point: &Vec3, open: &[u32]) -> Vec<Face> {
        let mut rim: Vec<(Face, u32, f64)> = Vec::new();
        let priced = |(wall, _, beyond): (Face, u32, u32)| {
            (wall, beyond, self.cost_with(over(wall, NONE), NONE, point).min(1e30) - USUAL)
        };
        let is_kept =
            |wall: &(Face, u32, u32)| open.is_empty() || wall.2 != NONE || !open.iter().all(|end| wall.0.contains(end));
        rim.extend(walls(self.tets, cavity).filter(is_kept).map(priced));
        let mut refused = List::new();
        while cavity.len() < LARGEST_CAVITY {
            let open_walls = rim.iter().filter(|wall| wall.1 != NONE && !refused.contains(&wall.1));
            let Some(&(_, next, _)) = open_walls.max_by(|a, b| a.2.total_cmp(&b.2)) else { break };
            let new: SmallVec<[_; 3]> =
                walls(self.tets, &[next]).filter(|wall| !cavity.contains(&wall.2)).map(priced).collect();
            let old = rim.iter().filter(|wall| wall.1 == next).map(|wall| wall.2).sum::<f64>()
                + self.costs[next as usize]
                - USUAL;
            if old >= 1e30 || new.iter().map(|wall| wall.2).sum::<f64>() < old {
                cavity.push(next);
                rim.retain(|wall| wall.1 != next);
                rim.extend(new);
                refused.clear();
            } else {
                refused.push(next);
            }
        }
        rim.into_iter().map(|wall| wall.0).collect()
    }

    /// The best cavity, rim and point that grow from these, with what they save.
    fn plan(&self, mut cavity: List, mut point: Vec3, size: f64, open: &[u32]) -> (List, Vec<Face>, Vec3, f64) {
        let (mut rim, mut cost) = (Vec::new(), f64::INFINITY);
        for _ in 0..if open.is_empty() { 2 } else { 1 } {
            rim = self.widen(&mut cavity, &point, open);
            let ball = Ball::new(rim.iter().map(|&wall| self.tets.points_of(wall)));
            cost = ball.cost(&point);
            if !cost.is_finite() || !open.is_empty() {
                break;
            } else if let Some((better, (), less)) = descend(&ball, point, 0.2 * size, |target| Some((*target, ()))) {
                (point, cost) = (better, less);
            }
        }
        let has_room =
            rim.as_flattened().iter().all(|&node| (self.tets.point(node) - point).norm() > ELBOW_ROOM * size);
        let saving = if has_room { self.saving(&cavity, rim.len(), cost) } else { 0.0 };
        (cavity, rim, point, saving)
    }

    /// Fills a group of tets anew from one point. Inner nodes that the group encloses go.
    pub(super) fn refill(&mut self, tet: u32) -> bool {
        let (corners, size) = (*self.tets.tet(tet), self.tets.mean_size(self.tets.tet(tet)));
        let mut starts: Vec<(List, Vec3)> = Vec::new();
        for order @ [a, b, ..] in self.edges(tet) {
            let wheel = self.tets.wheel(tet, order);
            let middle = self.tets.points_of([a, b]).iter().sum::<Vec3>() * 0.5;
            let ring = wheel.ring.iter().map(|&node| self.tets.point(node)).sum::<Vec3>() / wheel.ring.len() as f64;
            starts.push((wheel.tets, middle.lerp(&ring, 0.4)));
        }
        for (wall, ..) in walls(self.tets, &[tet]).filter(|wall| wall.2 == NONE) {
            let base = self.tets.points_of(wall);
            starts.push((List::from_slice(&[tet]), centroid(&base) + unit(area_vector(&base)) * 0.45 * size));
        }
        for node in corners {
            let star = self.tets.star(node);
            starts.extend(self.tets.fan(node, &star).is_empty().then(|| (star, self.tets.point(node))));
        }
        let mut plans = starts.into_iter().map(|(cavity, point)| self.plan(cavity, point, size, &[]));
        let Some((cavity, rim, point, _)) = plans.find(|plan| plan.3 > 0.02) else { return false };
        let node = self.tets.add_point(point, size);
        self.replace(&cavity, &rim.into_iter().map(|wall| over(wall, node)).collect::<Vec<_>>());
        true
    }

    /// Puts a node of the part into the middle of one of the tet's edges on the boundary.
    pub(super) fn split_boundary(&mut self, tet: u32) -> bool {
        for order @ [a, b, ..] in self.edges(tet) {
            let wheel = self.tets.wheel(tet, order);
            let (Some(old), Some(hull)) = (self.flanks([a, b], &wheel), self.hull.as_deref()) else { continue };
            let (seam, middle) = (hull.seam([a, b]), self.tets.points_of([a, b]).iter().sum::<Vec3>() * 0.5);
            let vertex =
                hull.vertex_for(&middle, &[a, b], &hull.covers[&key(old[0])], &hull.facing(&self.tets.points, &old));
            let Some(vertex) = vertex.filter(|_| seam.is_none_or(|seam| hull.site.takes_nodes(seam.line))) else {
                continue;
            };
            let (size, node) = (self.tets.mean_size(&[a, b]), self.tets.points.len() as u32);
            let (cavity, rim, point, saving) = self.plan(wheel.tets, vertex.point, size, &[a, b]);
            let faces: Vec<_> =
                hull.covered(&old).flat_map(|(own, cover)| [a, b].each(|end| (with(own, end, node), cover))).collect();
            let is_sealed = rim.iter().flat_map(|&wall| sides(wall)).all(|side| pair(side) != pair([a, b]));
            if saving > 0.02
                && is_sealed
                && hull.misfit(faces.iter().copied(), Some((node, &vertex))) <= hull.misfit(hull.covered(&old), None)
            {
                let Some(hull) = self.hull.as_deref_mut() else { continue };
                hull.exchange(&old, &faces);
                hull.nodes.insert(self.tets.add_point(point, 0.8 * size), Node::on(vertex));
                hull.seams.remove(&pair([a, b]));
                hull.seams.extend(seam.into_iter().flat_map(|seam| [a, b].each(|end| (pair([end, node]), seam))));
                self.replace(&cavity, &rim.into_iter().map(|wall| over(wall, node)).collect::<Vec<_>>());
                return true;
            }
        }
        false
    }
}
