//! Finds angles on a graph that agree with given differences and pulls as well as they can.
//!
//! Directions of quads and the positions of their rows are both such angles. Relaxation alone would leave them in
//! knots, so neighbours are joined into ever larger rigid clusters, which are settled first.

use super::{Each, Groups, NONE};
use crate::error::Result;
use crate::workers::Stop;

/// An angle as a number on the unit circle, or an angle with a weight.
pub type Phase = nalgebra::Complex<f64>;

const SWEEPS: usize = 8;
/// Stepping past the best place spreads a mismatch over many more nodes in as many sweeps.
const OVERSHOOT: f64 = 1.5;

/// Asks that the node `a` be `turn` times the node `b`, or times its conjugate if `mirrored`.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub a: u32,
    pub b: u32,
    /// Its modulus is the link's weight.
    pub turn: Phase,
    pub mirrored: bool,
}

fn mirror(phase: Phase, mirrored: bool) -> Phase {
    Phase::new(phase.re, f64::from_bits(phase.im.to_bits() ^ u64::from(mirrored) << 63))
}

fn on_circle(phase: Phase) -> Phase {
    let squared = phase.norm_sqr();
    if squared > 1e-200 { phase * squared.sqrt().recip() } else { Phase::new(1.0, 0.0) }
}

impl Link {
    fn reversed(self) -> Self {
        Self { a: self.b, b: self.a, turn: mirror(self.turn, !self.mirrored), ..self }
    }

    fn wish(&self, phases: &[Phase]) -> Phase {
        self.turn * mirror(phases[self.b as usize], self.mirrored)
    }
}

struct Graph {
    pulls: Vec<Phase>,
    /// Each link in both directions, grouped by `a`.
    links: Groups<Link>,
}

impl Graph {
    fn new(pulls: Vec<Phase>, once: Vec<Link>) -> Self {
        let both_ways = || once.iter().flat_map(|&link| [link, link.reversed()]).map(|link| (link.a as usize, link));
        Self { links: Groups::new(pulls.len(), both_ways), pulls }
    }

    /// For each node, the link that gives it from its cluster; and the number of clusters.
    fn clusters(&self) -> (Vec<Link>, usize) {
        let own = |node: usize, b: u32| Link { a: node as u32, b, turn: Phase::new(1.0, 0.0), mirrored: false };
        let mut members: Vec<Link> = (0..self.pulls.len()).map(|node| own(node, NONE)).collect();
        let through = |link: &Link, other: &Link| Link {
            a: link.a,
            b: other.b,
            turn: on_circle(link.turn) * mirror(other.turn, link.mirrored),
            mirrored: link.mirrored != other.mirrored,
        };
        let heavier = |a: &&Link, b: &&Link| a.turn.norm_sqr().total_cmp(&b.turn.norm_sqr());
        let mut count = 0;
        for node in 0..members.len() {
            if members[node].b != NONE {
                continue;
            }
            let heaviest = self.links.at(node).iter().max_by(heavier);
            let free = self.links.at(node).iter().filter(|link| members[link.b as usize].b == NONE).max_by(heavier);
            match (free, heaviest) {
                (None, Some(link)) => members[node] = through(link, &members[link.b as usize]),
                _ => {
                    members[node].b = count;
                    count += 1;
                    if let Some(link) = free {
                        members[link.b as usize] = through(&link.reversed(), &members[node]);
                    }
                }
            }
        }
        (members, count as usize)
    }

    fn coarsened(&self, members: &[Link], count: usize) -> Self {
        let mut pulls = vec![Phase::default(); count];
        for (member, pull) in members.iter().zip(&self.pulls) {
            pulls[member.b as usize] += mirror(member.turn.conj() * pull, member.mirrored);
        }
        let mut by_cluster: Vec<(u32, u32)> = members.iter().map(|member| (member.b, member.a)).collect();
        // Nearly in order already.
        by_cluster.sort();
        let (mut links, mut starts) = (Vec::<Link>::with_capacity(self.links.items.len() * 3 / 4), vec![0]);
        for cluster in by_cluster.chunk_by(|a, b| a.0 == b.0) {
            let start = links.len();
            for link in cluster.iter().flat_map(|member| self.links.at(member.1 as usize)) {
                let [a, b] = [link.a, link.b].each(|node| &members[node as usize]);
                if a.b == b.b {
                    continue;
                }
                let turn = mirror(a.turn.conj() * link.turn * mirror(b.turn, link.mirrored), a.mirrored);
                let mirrored = link.mirrored ^ a.mirrored ^ b.mirrored;
                match links[start..].iter_mut().find(|known| known.b == b.b && known.mirrored == mirrored) {
                    Some(known) => known.turn += turn,
                    None => links.push(Link { a: a.b, b: b.b, turn, mirrored }),
                }
            }
            starts.push(links.len());
        }
        Self { pulls, links: Groups { starts, items: links } }
    }

    fn solve(&self, stop: &Stop) -> Result<Vec<Phase>> {
        stop.check()?;
        if self.links.items.is_empty() {
            return Ok(self.pulls.iter().map(|&pull| on_circle(pull)).collect());
        }
        let (members, count) = self.clusters();
        let coarse = self.coarsened(&members, count).solve(stop)?;
        let mut phases: Vec<Phase> = members.iter().map(|member| member.wish(&coarse)).collect();
        for sweep in 0..SWEEPS {
            stop.check()?;
            let step = if sweep + 1 < SWEEPS { OVERSHOOT } else { 1.0 };
            for node in 0..phases.len() {
                let best =
                    on_circle(self.links.at(node).iter().fold(self.pulls[node], |sum, link| sum + link.wish(&phases)));
                phases[node] = phases[node] + (best - phases[node]) * step;
            }
        }
        Ok(phases)
    }
}

/// One angle for each of the `pulls`, which draw their nodes towards their own angles with their moduli.
pub fn agree(pulls: Vec<Phase>, links: Vec<Link>, stop: &Stop) -> Result<Vec<Phase>> {
    Graph::new(pulls, links).solve(stop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(32))]

        #[test]
        fn links_that_can_all_be_met_are_met(angles in prop::collection::vec(-3.0..3.0f64, 144), mirrors in prop::collection::vec(any::<bool>(), 144)) {
            let truth: Vec<Phase> = angles.iter().map(|&angle| Phase::cis(angle)).collect();
            let pairs = (0..144).flat_map(|a| [(a, a + 1), (a, a + 12)]).filter(|pair| pair.1 < 144);
            let link = |(a, b): (usize, usize)| {
                let mirrored = mirrors[a] != mirrors[b];
                Link { a: a as u32, b: b as u32, turn: truth[a] / mirror(truth[b], mirrored) * (1.0 + (a % 3) as f64), mirrored }
            };
            let mut pulls = vec![Phase::default(); 144];
            pulls[77] = truth[77];
            for (found, expected) in agree(pulls, pairs.map(link).collect(), &Stop::default()).unwrap().iter().zip(&truth) {
                prop_assert!((found - expected).norm() < 1e-9);
            }
        }
    }

    #[test]
    fn a_mismatch_between_two_ends_is_shared_out() {
        let links: Vec<Link> = (0..8).map(|a| Link { a, b: a + 1, turn: Phase::cis(0.0), mirrored: false }).collect();
        let mut pulls = vec![Phase::default(); 9];
        (pulls[0], pulls[8]) = (Phase::cis(0.0) * 1e6, Phase::cis(0.8) * 1e6);
        for (node, phase) in agree(pulls, links, &Stop::default()).unwrap().iter().enumerate() {
            assert!((phase.arg() - 0.1 * node as f64).abs() < 0.02, "{node}: {}", phase.arg());
        }
    }
}
