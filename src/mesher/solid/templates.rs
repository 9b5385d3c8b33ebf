//! Refines hexahedra locally. The tets round a vertex, an edge or a face, or one alone, shrink to half towards it, and
//! a layer of hexes fills the gap. Each tet then has 7, 10, 13 or 16 hexes, and its outer faces are as before.

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, face_key};
use super::hull::{Hull, pair};
use super::split::{Centres, anchor, facing};
use crate::math::{Each, Vec3};
use crate::mesher::volume::Tet;

/// The sides of a hex at its first corner, which lie on the faces of its tet, each with its corner in their middle.
const ON_TET: [(u8, usize); 3] = [(0, 2), (2, 5), (5, 7)];

/// Some corners, and all tets that have them.
pub struct Star {
    core: Vec<u32>,
    tets: Vec<(u32, Tet)>,
}

/// Stars that share no tet, and cover the tets at the wanted nodes. Those with the smaller cores come first.
pub fn choose(tets: &Block, hull: &Hull, is_wanted: impl Fn(u32) -> bool) -> Vec<Star> {
    let mut at: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    let mut open = Vec::new();
    for (corners, tet) in tets.elements().zip(0..) {
        let wanted = corners.iter().filter(|&&node| is_wanted(node));
        wanted.clone().for_each(|&node| at.entry(node).or_default().push(tet));
        open.extend((wanted.count() > 0).then_some(tet));
    }
    let (mut taken, mut stars) = (FxHashSet::default(), Vec::new());
    for (count, &tet) in (1..=4).flat_map(|count| open.iter().map(move |tet| (count, tet))) {
        for choice in (1..16u32).filter(|choice| choice.count_ones() == count) {
            let core: Vec<u32> =
                (0..4).filter(|corner| choice >> corner & 1 == 1).map(|corner| tets.element(tet)[corner]).collect();
            let Some(around) = core.iter().find_map(|node| at.get(node)) else { continue };
            let own = around.iter().filter(|&&other| core.iter().all(|node| tets.element(other).contains(node)));
            let is_free = |other: &u32| {
                !taken.contains(other) && tets.element(*other).iter().all(|node| !hull.frozen.contains(node))
            };
            if own.clone().all(is_free) {
                taken.extend(own.clone().copied());
                let with_corners = |&other: &u32| (other, [0, 1, 2, 3].each(|corner| tets.element(other)[corner]));
                stars.push(Star { tets: own.map(with_corners).collect(), core });
            }
        }
    }
    stars
}

impl Star {
    /// On the hexes that `split` has made of the tets.
    pub fn apply(&self, block: &mut Block, hull: &mut Hull, centres: &Centres) {
        let centre = self.core.iter().map(|&node| block.points[node as usize]).sum::<Vec3>() / self.core.len() as f64;
        let faces = self.tets.iter().flat_map(|(_, corners)| corners.each(|without| (without, corners)));
        let inner = faces.filter(|(without, _)| !self.core.contains(without));
        let inner: Vec<u32> = inner
            .map(|(without, all)| centres[&face_key(all.iter().copied().filter(|&node| node != without))])
            .collect();
        let hexes: Vec<u32> = self.tets.iter().flat_map(|&(tet, _)| 4 * tet..4 * tet + 4).collect();
        let sides = hexes
            .iter()
            .flat_map(|&hex| ON_TET.each(|(side, middle)| (hex, block.face(hex, side), block.element(hex)[middle])));
        let (radial, outer): (Vec<_>, Vec<_>) = sides.partition(|side| inner.contains(&side.2));

        let mut copies: FxHashMap<u32, u32> = FxHashMap::default();
        let on_outer: FxHashSet<u32> = outer.iter().flat_map(|side| side.1.iter().copied()).collect();
        for node in hexes.iter().flat_map(|&hex| block.element(hex).to_vec()).collect::<Vec<_>>() {
            copies.entry(node).or_insert_with(|| {
                let point = 0.5 * (block.points[node as usize] + centre);
                let copy = if on_outer.contains(&node) { block.points.len() as u32 } else { node };
                block.points.resize(block.points.len().max(copy as usize + 1), point);
                block.points[copy as usize] = point;
                copy
            });
        }
        let outer_edges: FxHashSet<[u32; 2]> =
            outer.iter().flat_map(|side| (0..4).map(|i| pair([side.1[i], side.1[(i + 1) % 4]]))).collect();
        let mut seams = Vec::new();
        for (_, quad, _) in &radial {
            let Some(cover) = hull.covers.remove(&face_key(quad.iter().copied())) else { continue };
            let (inside, edges) =
                ([0, 1, 2, 3].each(|i| copies[&quad[i]]), [0, 1, 2, 3].each(|i| [quad[i], quad[(i + 1) % 4]]));
            let way = facing(&block.points, &inside, &cover);
            hull.covers.insert(face_key(inside), cover);
            for node in quad.iter().copied().filter(|&node| self.core != [node]) {
                let is_radial_seam = |edge: &&[u32; 2]| {
                    edge.contains(&node) && !outer_edges.contains(&pair(**edge)) && hull.seam(**edge).is_some()
                };
                match edges.iter().find(is_radial_seam) {
                    Some(&edge) => seams.push((node, edge, cover, way)),
                    None => anchor(hull, &block.points, copies[&node], &[node], &cover, &way),
                }
            }
            for [a, b] in edges.into_iter().filter(|&edge| outer_edges.contains(&pair(edge))) {
                hull.covers.insert(face_key([a, b, copies[&a], copies[&b]]), cover);
            }
        }
        seams.iter().for_each(|(node, edge, cover, way)| anchor(hull, &block.points, copies[node], edge, cover, way));
        for (_, edge, ..) in seams {
            let pieces = edge
                .each(|end| [end, copies[&end]])
                .into_iter()
                .chain([edge.each(|end| copies[&end])])
                .filter(|piece| piece[0] != piece[1]);
            if let Some(seam) = hull.seams.remove(&pair(edge)) {
                hull.seams.extend(pieces.map(|piece| (pair(piece), seam)));
            }
        }

        hexes
            .iter()
            .for_each(|&hex| block.corners[8 * hex as usize..][..8].iter_mut().for_each(|node| *node = copies[node]));
        for (hex, quad, _) in outer {
            block.corners.extend(quad.iter().map(|node| copies[node]).chain(quad.iter().copied()));
            block.bodies.push(block.bodies[hex as usize]);
        }
    }
}
