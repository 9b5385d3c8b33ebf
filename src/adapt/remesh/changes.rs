//! When an edge is split, collapsed or flipped.

use super::fit::Misfit;
use super::{LONGEST, Remesher, State};
use crate::adapt::complex::Change;
use crate::adapt::fabric::{Node, pair};
use crate::error::Result;
use crate::math::simplex;
use crate::mesh::Simplex;

/// The quality of an element with this mean ratio.
const fn cube(ratio: f64) -> f64 {
    ratio * ratio * ratio
}

/// A split or a collapse may lower the worst quality to this, or by the second factor if it is already below.
const BEARABLE: [f64; 2] = [cube(0.35), cube(0.7)];
/// An edge this long is split whatever that does, but not beside one that is as many times longer.
const FAR: f64 = 1.8;
/// Only one this long is split though that tilts its elements off the surface.
const TILTING: f64 = 4.0;
/// Nothing makes an element this flat.
const FLATTEST: f64 = cube(1e-7);
/// A collapse may make edges this long, for the next split to place anew.
const LONGEST_JOINED: f64 = 1.55;
/// Triangles and tetrahedra below these qualities are flipped if that helps,
const GOOD: [f64; 2] = [cube(0.93), cube(0.7)];
/// and below this even if the new edge is too long or too short.
const POOR: f64 = cube(0.35);

impl Remesher<'_> {
    pub(super) fn split(&mut self, ends @ [a, b]: [u32; 2]) -> bool {
        let Some(carrier) = self.complex.carrier(&ends).filter(|_| !ends.iter().any(|&end| self.is_frozen(end))) else {
            return false;
        };
        let ([first, last], length) = (self.lengths(ends), self.length(ends));
        let rivals = || self.complex.around(&ends).flat_map(|cell| cell.nodes.edges());
        if length > FAR && rivals().any(|edge| self.length(edge) > FAR * length) {
            return false;
        }
        let middle =
            self.complex.point(a).lerp(&self.complex.point(b), (1.0 + (first / last).sqrt()).recip().clamp(0.2, 0.8));
        let facing = simplex::direction(&self.complex.corners(carrier.nodes));
        let foot =
            (carrier.nodes.len() < 4).then(|| self.support.project(carrier.tag, &middle, &facing, false)).flatten();
        let (before, height) = (
            self.worst(self.complex.around(&ends)),
            (self.states[a as usize].height * self.states[b as usize].height).sqrt(),
        );
        // A node that stays on the chord comes onto the surface when it is smoothed.
        for (point, is_lifted) in foot.as_ref().map(|foot| (foot.point, true)).into_iter().chain([(middle, false)]) {
            let node = self.complex.add_node(Node::new(point));
            self.states.push(self.state_at(&point, State { height, ..self.states[a as usize] }));
            self.states[node as usize].is_short = foot.is_some() && !is_lifted;
            let change = self.complex.change(&ends, node);
            let least = if length > FAR { cube(0.02) * before } else { BEARABLE[0].min(BEARABLE[1] * before) };
            let misfit = if is_lifted { self.misfit(change.new.iter()) } else { Misfit::default() };
            // Across a curve, a thin element tilts unless its short side lies along the axis. Another split may do instead.
            let tilts = misfit.is_folded || misfit.tilt > 0.0 && misfit.tilt > self.misfit(self.old(&change)).tilt;
            let can_wait = tilts && length <= TILTING;
            if !can_wait && self.worst(&change.new) > least.max(FLATTEST) && self.is_unfolded(&change, misfit) {
                self.apply(&change);
                return true;
            }
            self.complex.take_back_node();
            self.states.pop();
            if can_wait {
                break;
            }
        }
        false
    }

    /// With the worst quality after it.
    fn merger(&self, gone: u32, kept: u32, rank: usize) -> Option<(f64, Change)> {
        let is_free = !self.complex.nodes[gone as usize].is_corner && !self.is_frozen(gone);
        let is_own = is_free && self.complex.carrier(&[gone])?.nodes.len() == rank;
        let link = is_own.then(|| self.complex.link(&[gone]))?;
        let longest =
            |from: u32| link.iter().filter(|&&to| to != kept).map(|&to| self.length([from, to])).fold(0.0, f64::max);
        let joined = longest(kept);
        let change =
            (joined <= LONGEST_JOINED || joined <= 1.05 * longest(gone)).then(|| self.complex.change(&[gone], kept))?;
        let worst = self.worst(&change.new);
        (worst >= BEARABLE[0] || worst > (BEARABLE[1] * self.worst(self.old(&change))).max(FLATTEST))
            .then_some((worst, change))
    }

    pub(super) fn collapse(&mut self, ends @ [a, b]: [u32; 2]) -> bool {
        let Some(carrier) = self.complex.carrier(&ends) else { return false };
        let mut ways = [[a, b], [b, a]]
            .map(|[gone, kept]| self.merger(gone, kept, carrier.nodes.len()).map(|found| (found, kept)));
        if matches!(&ways, [Some(first), Some(second)] if second.0.0 > first.0.0) {
            ways.reverse();
        }
        let found = ways
            .into_iter()
            .flatten()
            .find(|((_, change), kept)| self.complex.keeps_topology(change, *kept) && self.fits(change));
        found.map(|((_, change), _)| self.apply(&change)).is_some()
    }

    /// An edge that is too long does less harm than a node that is off the surface.
    pub(super) fn remove_short_nodes(&mut self) {
        for gone in 0..self.states.len() as u32 {
            let carrier = self.states[gone as usize].is_short.then(|| self.complex.carrier(&[gone])).flatten();
            let Some(rank) = carrier.map(|cell| cell.nodes.len()) else { continue };
            let is_along = |kept: &u32| self.complex.carrier(&[gone, *kept]).is_some_and(|own| own.nodes.len() == rank);
            let ways = self.complex.link(&[gone]).into_iter().filter(is_along).filter_map(|kept| {
                let change = self.complex.change(&[gone], kept);
                let is_sound = self.complex.keeps_topology(&change, kept)
                    && self.is_unfolded(&change, self.misfit(change.new.iter()));
                Some((self.worst(&change.new), change)).filter(|way| is_sound && way.0 > cube(0.05))
            });
            if let Some((_, change)) = ways.max_by(|a, b| a.0.total_cmp(&b.0)) {
                self.apply(&change);
            }
        }
    }

    /// Takes away an edge or a face, if that raises the worst quality round it.
    fn flip(&mut self, core: &[u32]) -> bool {
        let Some(rank) = self.complex.carrier(core).map(|cell| cell.nodes.len()).filter(|&rank| rank > core.len())
        else {
            return false;
        };
        let around = self.complex.around(core);
        let is_apex = |node: &u32| around.clone().any(|cell| cell.nodes.len() == rank && cell.nodes.has(*node));
        let (link, before) = (self.complex.link(core), self.worst(around.clone()));
        let off = |ends: [u32; 2]| self.length(ends).max(self.length(ends).recip());
        let most_off = if core.len() == 2 { LONGEST.max(off([core[0], core[1]])) } else { LONGEST };
        let mut best: Option<(f64, Change)> = None;
        for apex in link.iter().copied().filter(is_apex).take(if rank == 3 || core.len() == 3 { 1 } else { 8 }) {
            let is_joined = |other: u32| around.clone().any(|cell| cell.nodes.has(apex) && cell.nodes.has(other));
            if before >= POOR && link.iter().any(|&other| !is_joined(other) && off([apex, other]) > most_off) {
                continue;
            }
            let (change, bar) =
                (self.complex.change(core, apex), best.as_ref().map_or(before * 1.003 + FLATTEST, |own| own.0));
            let is_better =
                change.new.iter().all(|cell| !self.complex.is_element(cell) || self.quality(cell.nodes) > bar);
            if is_better && self.complex.keeps_topology(&change, apex) && self.fits(&change) {
                best = Some((self.worst(&change.new), change));
            }
        }
        drop(around);
        best.map(|(_, change)| self.apply(&change)).is_some()
    }

    pub(super) fn flip_all(&mut self) -> Result<()> {
        let is_awake = |nodes: &Simplex| nodes.iter().any(|&node| self.is_awake(node));
        let cells =
            self.complex.cells().filter(|cell| self.complex.is_element(cell)).map(|cell| cell.nodes).filter(is_awake);
        let mut poor: Vec<(u64, Simplex)> = Vec::new();
        for nodes in cells {
            self.stop.check()?;
            poor.extend(
                Some(self.quality(nodes)).filter(|&own| own < GOOD[nodes.len() - 3]).map(|own| (own.to_bits(), nodes)),
            );
        }
        poor.sort_unstable();
        let mut tried = rustc_hash::FxHashSet::default();
        for (_, nodes) in poor {
            self.stop.check()?;
            let faces = (0..4).filter(|_| nodes.len() == 4).map(|corner| nodes.side(corner).key());
            let mut cores = nodes.edges().map(|edge| Simplex::of(&pair(edge))).chain(faces);
            if self.complex.around(&nodes).next().is_some() {
                cores.any(|core| {
                    !core.iter().any(|&node| self.is_frozen(node)) && tried.insert(core) && self.flip(&core)
                });
            }
        }
        Ok(())
    }
}
