//! Changes that keep the nodes: removing an edge, inside or on the boundary, and removing a face.

use super::{Improver, is_gain};
use crate::math::{Each, NONE};
use crate::mesher::volume::{Face, Tet, Wheel, face, key, sides};

/// An edge with more nodes round it stays.
const LARGEST_RING: usize = 8;
/// The same in a pass over all tets.
const USUAL_RING: usize = 6;

impl Improver<'_, '_> {
    /// The cheapest tets between the ends of an edge and the triangles of its ring, if they cost less than its own.
    fn without_edge(&self, [a, b]: [u32; 2], Wheel { tets, ring }: &Wheel) -> Option<Vec<Tet>> {
        let (count, budget) = (Some(ring.len()).filter(|&count| count <= LARGEST_RING)?, self.total(tets));
        let both = |i: usize, k: usize, j: usize| [[ring[i], ring[k], ring[j], b], [ring[i], ring[j], ring[k], a]];
        // For each stretch of the ring, the least cost and the node that its chord's triangle takes.
        let mut best = [[(0.0, 0); LARGEST_RING]; LARGEST_RING];
        for (i, j) in (2..count).flat_map(|width| (0..count - width).map(move |i| (i, i + width))) {
            best[i][j] = (budget, 0);
            let is_there = j - i == count - 1 && count == tets.len();
            for k in (i + 1..j).filter(|_| is_there || self.is_short_enough(ring[i], ring[j])) {
                let add = |sum: f64, tet: Tet| if sum < best[i][j].0 { sum + self.cost_of(tet) } else { sum };
                let sum = both(i, k, j).into_iter().fold(best[i][k].0 + best[k][j].0, add);
                if sum < best[i][j].0 {
                    best[i][j] = (sum, k);
                }
            }
        }
        is_gain(best[0][count - 1].0, budget).then(|| {
            let (mut new, mut pending) = (Vec::new(), vec![(0, count - 1)]);
            while let Some((i, j)) = pending.pop() {
                if j > i + 1 {
                    new.extend(both(i, best[i][j].1, j));
                    pending.extend([(i, best[i][j].1), (best[i][j].1, j)]);
                }
            }
            new
        })
    }

    /// In a pass over all tets, each edge and face is left to its dearest.
    pub(super) fn flip(&mut self, tet: u32, is_one_of_all: bool) -> bool {
        let leaves_to = |own: &Self, other: u32| is_one_of_all && own.costs[other as usize] > own.costs[tet as usize];
        for order @ [a, b, ..] in self.edges(tet) {
            let wheel = self.tets.wheel(tet, order);
            if (is_one_of_all && wheel.ring.len() > USUAL_RING)
                || wheel.tets.iter().any(|&other| leaves_to(self, other))
            {
                continue;
            }
            if let Some(new) =
                Some(&wheel).filter(|wheel| !wheel.is_open()).and_then(|wheel| self.without_edge([a, b], wheel))
            {
                self.replace(&wheel.tets, &new);
                return true;
            }
        }
        for (side, other) in self.tets.beyond(tet).into_iter().enumerate().filter(|entry| entry.1 != NONE) {
            let (shared, near) = (face(self.tets.tet(tet), side), self.tets.tet(tet)[side]);
            let far = self.tets.tet(other)[self.tets.opposite(other, shared)];
            let new = sides(shared).each(|[from, to]| [near, far, from, to]);
            if !leaves_to(self, other)
                && self.is_short_enough(near, far)
                && is_gain(new.iter().map(|&own| self.cost_of(own)).sum(), self.total(&[tet, other]))
            {
                self.replace(&[tet, other], &new);
                return true;
            }
        }
        false
    }

    /// The faces on either side of an edge of the boundary, if they may change.
    pub(super) fn flanks(&self, [a, b]: [u32; 2], wheel: &Wheel) -> Option<[Face; 2]> {
        let hull = self.hull.as_ref().filter(|_| wheel.is_open())?;
        let [first, last] = [wheel.ring[0], wheel.ring[wheel.ring.len() - 1]];
        [a, b, first, last].iter().all(|&node| hull.is_pliant(node)).then_some([[b, a, first], [a, b, last]])
    }

    pub(super) fn flip_boundary(&mut self, tet: u32) -> bool {
        for order @ [a, b, ..] in self.edges(tet) {
            let wheel = self.tets.wheel(tet, order);
            let Some(old @ [[.., first], [.., last]]) = self.flanks([a, b], &wheel) else { continue };
            let (Some(new), star) = (self.without_edge([a, b], &wheel), self.tets.star(first)) else { continue };
            let is_taken = match wheel.tets[..] {
                // A tet with two faces on the boundary is peeled off.
                [_] => self.tets.wheel(tet, [first, last, a, b]).is_open(),
                _ => star.iter().any(|&other| self.tets.tet(other).contains(&last)),
            };
            let Some(hull) = self.hull.as_deref_mut().filter(|hull| !is_taken && hull.seam([a, b]).is_none()) else {
                continue;
            };
            let covers = old.each(|own| hull.covers[&key(own)]);
            let faces = [[first, last, a], [last, first, b]].each(|own| (own, covers[0]));
            if covers[0].patch == covers[1].patch
                && hull.misfit(faces.into_iter(), None) <= hull.misfit(hull.covered(&old), None)
            {
                hull.exchange(&old, &faces);
                self.replace(&wheel.tets, &new);
                return true;
            }
        }
        false
    }
}
