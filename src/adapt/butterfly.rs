//! The places of new nodes in the modified Butterfly scheme of Zorin, Schröder and Sweldens.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::fabric::{Fabric, pair};
use crate::math::{Vec3, unit};

/// A new node is centred if it is within this share of its edge from the middle, seen along the normal.
const CENTRED: f64 = 0.06;

pub struct Butterfly<'a> {
    fabric: &'a Fabric,
    /// For each side of a triangle, its third node.
    apexes: FxHashMap<[u32; 2], u32>,
    /// For each node on a line, its neighbours on lines.
    along: FxHashMap<u32, SmallVec<[u32; 2]>>,
}

/// The weight of a node's neighbour, so many steps round from the edge. The node itself has 3/4.
fn weight(step: usize, valence: usize) -> f64 {
    let turn = TAU * step as f64 / valence as f64;
    match valence {
        3 => [5.0 / 12.0, -1.0 / 12.0, -1.0 / 12.0][step],
        4 => [0.375, 0.0, -0.125, 0.0][step],
        _ => (0.25 + turn.cos() + 0.5 * (2.0 * turn).cos()) / valence as f64,
    }
}

impl<'a> Butterfly<'a> {
    pub fn new(fabric: &'a Fabric) -> Self {
        let sides = fabric
            .cells_of(3)
            .flat_map(|face| (0..3).map(|i| ([face.nodes[i], face.nodes[(i + 1) % 3]], face.nodes[(i + 2) % 3])));
        let mut along: FxHashMap<u32, SmallVec<[u32; 2]>> = FxHashMap::default();
        for (line, end) in fabric.cells_of(2).flat_map(|line| [(line, 0), (line, 1)]) {
            along.entry(line.nodes[end]).or_default().push(line.nodes[1 - end]);
        }
        Self { fabric, apexes: sides.collect(), along }
    }

    /// From a node to its neighbours in their order; `None` on a line.
    fn spokes(&self, node: u32, first: u32) -> Option<SmallVec<[Vec3; 8]>> {
        let mut ring: SmallVec<[u32; 8]> = (!self.along.contains_key(&node)).then(|| smallvec![first])?;
        while let Some(&next) = Some(self.apexes.get(&[node, ring[ring.len() - 1]])?).filter(|&&next| next != first) {
            ring.push(next);
        }
        (ring.len() > 2).then(|| ring.iter().map(|&other| self.fabric.point(other) - self.fabric.point(node)).collect())
    }

    /// The four-point rule. At a corner it takes the parabola through three.
    fn on_line(&self, [a, b]: [u32; 2]) -> Vec3 {
        let point = |node: u32| self.fabric.point(node);
        let bend = |node: u32| match self.along[&node][..] {
            [before, after] if !self.fabric.nodes[node as usize].is_corner => {
                Some(2.0 * point(node) - point(before) - point(after))
            }
            _ => None,
        };
        let bends: SmallVec<[Vec3; 2]> = [a, b].into_iter().filter_map(bend).collect();
        0.5 * (point(a) + point(b)) + bends.iter().sum::<Vec3>() / (8 * bends.len().max(1)) as f64
    }

    /// The weights assume a regular mesh. Between fine and coarse triangles they pull a node aside.
    pub fn is_centred(&self, [a, b]: [u32; 2], node: &Vec3) -> bool {
        let point = |node: u32| self.fabric.point(node);
        let (edge, offset) = (point(b) - point(a), node - 0.5 * (point(a) + point(b)));
        let across = match [[a, b], [b, a]].map(|side| self.apexes.get(&side)) {
            [Some(&left), Some(&right)] if !self.is_line([a, b]) => unit(point(left) - point(right)),
            _ => Vec3::zeros(),
        };
        offset.dot(&unit(edge)).abs().max(offset.dot(&across).abs()) <= CENTRED * edge.norm()
    }

    fn is_line(&self, [a, b]: [u32; 2]) -> bool {
        self.along.get(&a).is_some_and(|others| others.contains(&b))
    }

    /// `None` for an edge that crosses a face from line to line.
    pub fn middle(&self, edge: [u32; 2]) -> Option<Vec3> {
        let [a, b] = pair(edge);
        if self.is_line([a, b]) {
            return Some(self.on_line([a, b]));
        }
        let ends = [(a, b), (b, a)]
            .map(|(node, other)| self.spokes(node, other).map(|spokes| (self.fabric.point(node), spokes)));
        let irregular = ends.iter().flatten().filter(|end| end.1.len() != 6).count();
        if let ([Some(first), Some(second)], 0) = (&ends, irregular) {
            let half = |(point, spokes): &(Vec3, SmallVec<[Vec3; 8]>)| {
                0.5 * point + (spokes[1] + spokes[5] - spokes[2] - spokes[4]) / 16.0
            };
            return Some(half(first) + half(second));
        }
        let deciding = ends.iter().flatten().filter(|end| irregular == 0 || end.1.len() != 6);
        let of_end = |(point, spokes): &(Vec3, SmallVec<[Vec3; 8]>)| {
            point + spokes.iter().enumerate().map(|(step, spoke)| spoke * weight(step, spokes.len())).sum::<Vec3>()
        };
        deciding.map(of_end).reduce(|first, second| 0.5 * (first + second))
    }
}
