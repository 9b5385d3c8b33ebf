//! Smooths hexahedra, and moves their new nodes onto the part as far as no corner is spoilt by it. The mesh is valid
//! after every step.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::block::Block;
use super::hull::{Freedom, Hull};
use crate::error::Result;
use crate::math::{Each, Groups, NONE, Vec3, unit};
use crate::mesher::quilt::Node;
use crate::workers::Stop;

/// The passes over all nodes, and then over those at a poor corner or off the part.
const PASSES: [usize; 2] = [3, 12];
/// Scaled Jacobians: a poor one, and the least that is given up for a node to reach the part.
const POOR: f64 = 0.28;
const LEAST: f64 = 0.12;

/// Beside 1 / J², a corner costs so much of 1 / J⁴ and of its squared ratio of lengths.
const STEEP: f64 = 0.1;
const ASPECT: f64 = 0.08;

type Corners = SmallVec<[[u32; 4]; 32]>;

/// The scaled Jacobian of a corner, and its longest edge over its shortest, squared.
fn measures([at, a, b, c]: [Vec3; 4]) -> [f64; 2] {
    let edges = [a - at, b - at, c - at];
    let [x, y, z] = edges.each(|edge| edge.norm_squared());
    [edges[0].cross(&edges[1]).dot(&edges[2]) / (x * y * z).sqrt(), x.max(y).max(z) / x.min(y).min(z)]
}

/// Of the cost of a corner, as its edges change.
fn gradients([at, a, b, c]: [Vec3; 4]) -> [Vec3; 3] {
    let (edges, [jacobian, aspect]) = ([a - at, b - at, c - at], measures([at, a, b, c]));
    let (squares, square) = (Vec3::from(edges.each(|edge| edge.norm_squared())), jacobian * jacobian);
    let (volume, weight) = (edges[0].cross(&edges[1]).dot(&edges[2]), -2.0 / square - 4.0 * STEEP / (square * square));
    [0, 1, 2].each(|own| {
        let along = edges[own] / squares[own];
        let extreme = f64::from(i8::from(own == squares.imax()) - i8::from(own == squares.imin()));
        weight * (edges[(own + 1) % 3].cross(&edges[(own + 2) % 3]) / volume - along)
            + 2.0 * ASPECT * aspect * extreme * along
    })
}

struct Sweller<'a, 'b> {
    block: &'a mut Block,
    hull: &'a mut Hull<'b>,
    /// By node.
    hexes: Groups<u32>,
    along_seams: FxHashMap<u32, SmallVec<[(u32, u32); 2]>>,
}

impl Sweller<'_, '_> {
    fn corners_with(&self, node: u32) -> Corners {
        let hexes = self.hexes.at(node as usize).iter();
        let all = hexes.flat_map(|&hex| {
            self.block.shape.tripods().iter().map(move |own| own.each(|i| self.block.element(hex)[i]))
        });
        all.filter(|corner| corner.contains(&node)).collect()
    }

    /// The cost and the least scaled Jacobian of some corners, with a node elsewhere.
    fn judge(&self, corners: &Corners, node: u32, point: &Vec3) -> [f64; 2] {
        corners.iter().fold([0.0, 1.0], |[cost, least], corner| {
            let [jacobian, aspect] =
                measures(corner.each(|own| if own == node { *point } else { self.block.points[own as usize] }));
            let square = jacobian * jacobian;
            let own =
                if jacobian > 0.0 { (square + STEEP) / (square * square) + ASPECT * aspect } else { f64::INFINITY };
            [cost + own, if jacobian >= least { least } else { jacobian }]
        })
    }

    fn freedom(&self, node: u32) -> Option<Freedom> {
        let anchor = self.hull.nodes[&node].anchor;
        match self.along_seams.get(&node).map_or(&[][..], |own| own) {
            _ if anchor.pinned || anchor.fixed || self.hull.frozen.contains(&node) => None,
            [] if anchor.line == NONE => {
                Some(Freedom::OnPatch(self.hull.site.ground.patches[anchor.home as usize], anchor.normal))
            }
            &[(a, first), (b, second)] if [first, second] == [anchor.line; 2] && self.hull.site.takes_nodes(first) => {
                Some(Freedom::OnLine([a, b]))
            }
            _ => None,
        }
    }

    fn swell(&mut self, node: u32, corners: &Corners) {
        let Some(Node { anchor, offset }) =
            self.hull.nodes.get(&node).copied().filter(|own| own.offset != Vec3::zeros())
        else {
            return;
        };
        let floor = LEAST.min(self.judge(corners, node, &self.block.points[node as usize])[1]);
        let mut offsets = [0.0, 0.4, 0.7, 0.9].into_iter().map(|left| offset * left + Vec3::zeros());
        if let Some(offset) = offsets.find(|left| self.judge(corners, node, &(anchor.point + left))[1] >= floor) {
            self.hull.nodes.insert(node, Node { anchor, offset });
            self.block.points[node as usize] = anchor.point + offset;
        }
    }

    fn smooth(&mut self, node: u32, corners: &Corners, pace: f64) {
        let (from, own) = (self.block.points[node as usize], self.hull.nodes.get(&node).copied());
        let freedom = own.and_then(|_| self.freedom(node));
        if own.is_some() && freedom.is_none() {
            return;
        }
        let lengths = corners
            .iter()
            .filter(|corner| corner[0] == node)
            .map(|corner| (self.block.points[corner[1] as usize] - from).norm());
        let (length, [cost, _]) = (lengths.fold(f64::INFINITY, f64::min), self.judge(corners, node, &from));
        let slope = |corner: &[u32; 4]| {
            let of_edges = gradients(corner.each(|own| self.block.points[own as usize]));
            corner[1..]
                .iter()
                .position(|&own| own == node)
                .map_or(-of_edges.iter().sum::<Vec3>(), |edge| of_edges[edge])
        };
        let downhill = -corners.iter().map(slope).sum::<Vec3>();
        let way = unit(match &freedom {
            Some(Freedom::OnPatch(_, normal)) => downhill - normal * normal.dot(&downhill),
            _ => downhill,
        });
        for target in [0.2, 0.06, 0.015]
            .each(|share| share * pace)
            .each(|share| from + way * share * length)
            .iter()
            .filter(|_| way.norm().is_finite())
        {
            let moved = own.zip(freedom.as_ref()).map(|(own, freedom)| {
                self.hull.slid(node, freedom, &(target - own.offset)).map(|anchor| Node { anchor, ..own })
            });
            let point = moved.map_or(Some(*target), |moved| moved.map(|moved| moved.anchor.point + moved.offset));
            let Some(point) = point.filter(|point| self.judge(corners, node, point)[0] < cost * (1.0 - 1e-6)) else {
                continue;
            };
            if let Some(Freedom::OnLine(ends)) = &freedom {
                let sag = |at: Vec3| self.hull.line_sag(node, &ends.each(|end| [at, self.block.points[end as usize]]));
                if sag(point) > sag(from) {
                    continue;
                }
            }
            self.hull.nodes.extend(moved.flatten().map(|moved| (node, moved)));
            self.block.points[node as usize] = point;
            return;
        }
    }

    /// The nodes of the poor corners.
    fn poor_nodes(&self) -> Vec<bool> {
        let mut is_poor = vec![false; self.block.points.len()];
        for hex in self.block.elements() {
            for corner in self.block.shape.tripods().iter().map(|own| own.each(|i| hex[i] as usize)) {
                if measures(corner.each(|node| self.block.points[node]))[0] < POOR {
                    corner.into_iter().for_each(|node| is_poor[node] = true);
                }
            }
        }
        is_poor
    }
}

/// The `held` nodes stay where they are.
pub fn swell(block: &mut Block, hull: &mut Hull, held: &FxHashSet<u32>, stop: &Stop) -> Result<()> {
    let corners = || block.corners.iter().enumerate().map(|(place, &node)| (node as usize, (place / 8) as u32));
    let hexes = Groups::new(block.points.len(), corners);
    let mut seams: Vec<([u32; 2], u32)> = hull.seams.iter().map(|(&ends, seam)| (ends, seam.line)).collect();
    seams.sort_unstable();
    let mut along_seams: FxHashMap<u32, SmallVec<_>> = FxHashMap::default();
    for ([a, b], line) in seams {
        [[a, b], [b, a]].into_iter().for_each(|[from, to]| along_seams.entry(from).or_default().push((to, line)));
    }
    let mut sweller = Sweller { block, hull, hexes, along_seams };
    for pass in 0..PASSES[0] + PASSES[1] {
        let is_due = if pass < PASSES[0] { vec![true; sweller.block.points.len()] } else { sweller.poor_nodes() };
        for node in (0..is_due.len() as u32).filter(|node| !held.contains(node)) {
            stop.check()?;
            let is_off = || sweller.hull.nodes.get(&node).is_some_and(|own| own.offset != Vec3::zeros());
            let corners = if is_due[node as usize] || is_off() { sweller.corners_with(node) } else { continue };
            if !corners.is_empty() {
                sweller.swell(node, &corners);
                // Shorter steps succeed at once as the nodes come near their places.
                sweller.smooth(node, &corners, if (1..PASSES[0]).contains(&pass) { 0.5 } else { 1.0 });
            }
        }
    }
    Ok(())
}
