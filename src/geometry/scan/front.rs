//! Grows a surface over the Delaunay triangles, the smallest and flattest first. Every step leaves it a manifold.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::cloud::BATCH;
use super::creases::Node;
use super::delaunay::Choices;
use super::sheet::{Sheet, turns};
use crate::error::Result;
use crate::workers::{Monitor, report};

/// The cosine of the sharpest fold between two triangles.
const SHARPEST: f64 = -0.85;
/// A triangle that folds by a right angle waits as if it cost this much more.
const FOLD_DELAY: f64 = 4.0;
/// A triangle that joins two stretches of the border can make a handle, so it waits as if it cost this much more.
const JOIN_DELAY: f64 = 4.0;
/// A border of so few nodes is a flaw to be closed, and no end of a tube.
const SHORTEST_TUBE_END: usize = 10;

/// What adds to the cost of a triangle, as shares of its radius.
#[derive(Clone, Copy)]
pub struct Costs {
    /// Folding by a right angle.
    pub fold: f64,
    /// Standing upright on the patches of its nodes.
    pub tilt: f64,
}

struct Front<'a> {
    sheet: Sheet,
    costs: Costs,
    choices: &'a Choices,
    /// For each node, the largest radius of a triangle that it allows.
    limits: &'a [f64],
    /// Sides on the border, by the cost of their best triangle.
    queue: BinaryHeap<Reverse<(u64, [u32; 2])>>,
    /// Sides whose best triangle must wait for a change at a node.
    waiting: FxHashMap<u32, Vec<[u32; 2]>>,
}

impl Front<'_> {
    /// `None` if the triangle is too large.
    fn own_cost(&self, triangle: [u32; 3], radius: f64) -> Option<f64> {
        let normal = self.sheet.normal(triangle);
        let tilt = |node: u32| self.sheet.nodes[node as usize].normal.cross(&normal).norm_squared();
        let own_radius = self.sheet.radius(triangle);
        let is_allowed = triangle.iter().any(|&node| own_radius <= self.limits[node as usize]);
        is_allowed.then(|| radius * (1.0 + self.costs.tilt * triangle.map(tilt).iter().sum::<f64>() / 3.0))
    }

    /// The cost and the third corner of the best triangle beyond a side on the border.
    fn best(&self, [a, b]: [u32; 2]) -> Option<(f64, u32)> {
        let sheet = &self.sheet;
        let behind = sheet.apex(a, b).filter(|_| sheet.apex(b, a).is_none())?;
        let is_sharp = |node: u32| sheet.nodes[node as usize].is_sharp;
        let cost = |(c, radius): (u32, f64)| {
            let is_open = !sheet.is_used(c) || sheet.next(c).is_some();
            if c == behind || !is_open || sheet.apex(a, c).is_some() || sheet.apex(c, b).is_some() {
                return None;
            }
            let (normal, mut fold) = (sheet.normal([b, a, c]), 0f64);
            for [from, to, _] in turns([b, a, c]) {
                let Some(apex) = sheet.apex(to, from) else { continue };
                let cosine = Some(normal.dot(&sheet.normal([to, from, apex]))).filter(|&cosine| cosine > SHARPEST)?;
                fold = fold.max((1.0 - cosine) * if is_sharp(from) && is_sharp(to) { 0.1 } else { 1.0 });
            }
            Some((self.own_cost([b, a, c], radius)? * (1.0 + self.costs.fold * fold), c, fold))
        };
        let (cost, c, fold) = self.choices.on(a, b).filter_map(cost).min_by(|x, y| x.0.total_cmp(&y.0))?;
        // Plain regions come first however sparse they are, so that a slip in a tangled one cannot spread.
        let spacing: f64 = [a, b, c].map(|node| sheet.nodes[node as usize].spacing).iter().sum();
        let cost = cost / spacing * (1.0 + FOLD_DELAY * fold);
        Some((if self.is_simple([a, b], c) { cost } else { JOIN_DELAY * cost }, c))
    }

    fn is_simple(&self, [a, b]: [u32; 2], c: u32) -> bool {
        !self.sheet.is_used(c) || self.sheet.is_border(c, a) || self.sheet.is_border(b, c)
    }

    /// Whether a node lies on a short border that the other does not.
    fn is_on_flaw(&self, node: u32, other: u32) -> bool {
        let onward = std::iter::successors(self.sheet.next(node), |&node| self.sheet.next(node));
        onward.take(SHORTEST_TUBE_END).take_while(|&next| next != other).any(|next| next == node)
    }

    fn offer(&mut self, side: [u32; 2]) {
        self.queue.extend(self.best(side).map(|best| Reverse((best.0.to_bits(), side))));
    }

    fn announce(&mut self, triangle: [u32; 3]) {
        for [from, to, _] in turns(triangle) {
            self.offer([from, to]);
            self.waiting.remove(&from).into_iter().flatten().for_each(|side| self.offer(side));
        }
    }

    fn advance(&mut self, [a, b]: [u32; 2], c: u32) {
        let (triangle, sheet) = ([b, a, c], &self.sheet);
        let is_simple = self.is_simple([a, b], c);
        if !is_simple && (self.is_on_flaw(a, c) || self.is_on_flaw(c, a)) {
            return;
        }
        let (before, after) = (sheet.previous(c), sheet.next(c));
        self.sheet.add(triangle);
        if is_simple {
            return self.announce(triangle);
        }
        // It touches another stretch of the border in one node, so a second triangle must join it to that stretch.
        let partner = |side: [u32; 2], wanted: Option<u32>| {
            let (cost, apex) = self.best(side).filter(|best| Some(best.1) == wanted)?;
            Some((cost, [side[1], side[0], apex]))
        };
        let partners = [partner([a, c], after), partner([c, b], before)];
        if let Some((_, second)) = partners.into_iter().flatten().min_by(|x, y| x.0.total_cmp(&y.0)) {
            self.sheet.add(second);
            self.announce(triangle);
            self.announce(second);
        } else {
            self.sheet.remove(triangle);
            self.waiting.entry(c).or_default().push([a, b]);
        }
    }

    fn seed(&self, node: u32) -> Option<(f64, [u32; 3])> {
        let cost = |(triangle, radius): ([u32; 3], f64)| {
            let is_fresh = !triangle.iter().any(|&node| self.sheet.is_used(node));
            Some((is_fresh.then(|| self.own_cost(triangle, radius))??, triangle))
        };
        self.choices.at(node).filter_map(cost).min_by(|x, y| x.0.total_cmp(&y.0))
    }
}

pub fn grow(
    nodes: &[Node],
    choices: &Choices,
    limits: &[f64],
    costs: Costs,
    monitor: &mut dyn Monitor,
) -> Result<Sheet> {
    let (queue, waiting) = Default::default();
    let mut front = Front { costs, sheet: Sheet::new(nodes.to_vec()), choices, limits, queue, waiting };
    // A piece begins where the surface is plainest.
    let mut starts: Vec<u32> = front.sheet.indices().collect();
    starts.sort_by_key(|&node| nodes[node as usize].normal.norm_squared() == 0.0);
    let mut steps = 0usize;
    for start in starts {
        if front.sheet.is_used(start) {
            continue;
        }
        let Some((_, seed)) = front.seed(start) else { continue };
        front.sheet.add(seed);
        front.announce(seed);
        while let Some(Reverse((cost, side))) = front.queue.pop() {
            steps += 1;
            if steps.is_multiple_of(8 * BATCH) {
                report(monitor, "growing the surface", steps.min(4 * nodes.len()), 4 * nodes.len())?;
            }
            match front.best(side) {
                Some((now, _)) if now.to_bits() > cost => front.queue.push(Reverse((now.to_bits(), side))),
                Some((_, apex)) => front.advance(side, apex),
                None => {}
            }
        }
    }
    Ok(front.sheet)
}
