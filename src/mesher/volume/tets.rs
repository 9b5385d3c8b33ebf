//! Tetrahedra with their neighbours.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::math::{Bounds, Each, Groups, NONE, Vec3};

/// Of positive volume.
pub type Tet = [u32; 4];
pub type Face = [u32; 3];
pub type List = SmallVec<[u32; 48]>;

/// Opposite each corner, anticlockwise from outside.
const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
/// Each edge, and then the other corners in an order that keeps the volume positive.
pub const EDGES: [[usize; 4]; 6] = [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 2, 0], [2, 3, 0, 1]];

#[inline]
pub fn face(tet: &Tet, opposite: usize) -> Face {
    FACES[opposite].each(|corner| tet[corner])
}

pub fn reversed([a, b, c]: Face) -> Face {
    [a, c, b]
}

/// The tet on the side from which a face runs anticlockwise.
pub fn over([a, b, c]: Face, apex: u32) -> Tet {
    [a, b, c, apex]
}

/// The same for any order of the nodes.
#[inline]
pub fn key([a, b, c]: Face) -> Face {
    let (low, high) = (a.min(b), a.max(b));
    [low.min(c), c.clamp(low, high), high.max(c)]
}

pub fn sides([a, b, c]: Face) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The tets round an edge. Each has the edge's ends and two nodes of the ring that follow each other.
pub struct Wheel {
    pub tets: List,
    /// One longer than the tets, if the edge lies on the boundary.
    pub ring: List,
}

impl Wheel {
    pub fn is_open(&self) -> bool {
        self.ring.len() > self.tets.len()
    }
}

/// A cavity with more nodes is filled the slow way.
const CONE_NODES: usize = 48;

/// What `Tets::cone` keeps between calls.
#[derive(Default)]
pub struct Scratch {
    /// Each new tet, the one beyond its base and the side of that, and the labels of its base.
    walls: Vec<(Tet, u32, Option<usize>, [usize; 3])>,
    /// By the labels of its ends, the new tet whose base has a side.
    at_edge: Vec<[u32; CONE_NODES]>,
}

#[derive(Clone, Default)]
pub struct Tets {
    pub points: Vec<Vec3>,
    /// The length of edges that is wanted at each point.
    pub sizes: Vec<f64>,
    /// `NONE` first in one that has gone.
    corners: Vec<Tet>,
    /// Opposite each corner; `NONE` at the boundary.
    beyond: Vec<[u32; 4]>,
    /// For each point, a tet that had it when that was made.
    homes: Vec<u32>,
    spare: Vec<u32>,
    /// For each tet, the last search that has met it.
    stamps: Vec<u32>,
    stamp: u32,
    unmatched: FxHashMap<Face, (u32, usize)>,
    /// For each point, its number within the last cavity that had it.
    labels: Vec<u8>,
}

impl Tets {
    pub fn add_point(&mut self, point: Vec3, size: f64) -> u32 {
        self.points.push(point);
        self.sizes.push(size);
        self.homes.push(NONE);
        self.points.len() as u32 - 1
    }

    #[inline]
    pub fn point(&self, node: u32) -> Vec3 {
        self.points[node as usize]
    }

    #[inline]
    pub fn points_of<const N: usize>(&self, nodes: impl Each<u32, N>) -> [Vec3; N] {
        nodes.each(|node| self.point(node))
    }

    pub fn mean_size(&self, nodes: &[u32]) -> f64 {
        nodes.iter().map(|&node| self.sizes[node as usize]).sum::<f64>() / nodes.len() as f64
    }

    #[inline]
    pub fn tet(&self, tet: u32) -> &Tet {
        &self.corners[tet as usize]
    }

    #[inline]
    pub fn beyond(&self, tet: u32) -> [u32; 4] {
        self.beyond[tet as usize]
    }

    /// Those that have gone count too.
    pub fn slots(&self) -> u32 {
        self.corners.len() as u32
    }

    #[inline]
    pub fn is_alive(&self, tet: u32) -> bool {
        self.corners[tet as usize][0] != NONE
    }

    pub fn alive(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.slots()).filter(|&tet| self.is_alive(tet))
    }

    /// Without neighbours.
    #[inline]
    pub fn add(&mut self, corners: Tet) -> u32 {
        let tet = self.spare.pop().unwrap_or_else(|| {
            self.corners.push(corners);
            self.beyond.push([NONE; 4]);
            self.stamps.push(0);
            self.slots() - 1
        });
        (self.corners[tet as usize], self.beyond[tet as usize]) = (corners, [NONE; 4]);
        corners.iter().for_each(|&node| self.homes[node as usize] = tet);
        tet
    }

    /// The corner of a tet that is not on one of its faces.
    #[inline]
    pub fn opposite(&self, tet: u32, face: Face) -> usize {
        self.tet(tet).iter().position(|node| !face.contains(node)).expect("a tet has four nodes")
    }

    pub fn link(&mut self, tet: u32, opposite: usize, other: u32) {
        self.beyond[tet as usize][opposite] = other;
        if other != NONE {
            let back = self.opposite(other, face(self.tet(tet), opposite));
            self.beyond[other as usize][back] = tet;
        }
    }

    pub fn remove(&mut self, tet: u32) {
        for other in self.beyond(tet).into_iter().filter(|&other| other != NONE) {
            self.beyond[other as usize].iter_mut().filter(|back| **back == tet).for_each(|back| *back = NONE);
            self.corners[other as usize].iter().for_each(|&node| self.homes[node as usize] = other);
        }
        self.corners[tet as usize][0] = NONE;
        self.spare.push(tet);
    }

    pub fn begin_search(&mut self) {
        if self.stamp == u32::MAX {
            self.stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp += 1;
    }

    /// Whether the present search meets this tet for the first time.
    #[inline]
    pub fn visit(&mut self, tet: u32) -> bool {
        tet != NONE && std::mem::replace(&mut self.stamps[tet as usize], self.stamp) != self.stamp
    }

    /// Takes new tets in the place of old ones. Faces that find no partner are boundary.
    pub fn replace(&mut self, old: &[u32], new: &[Tet]) -> List {
        let mut unmatched = std::mem::take(&mut self.unmatched);
        self.begin_search();
        old.iter().for_each(|&tet| self.stamps[tet as usize] = self.stamp);
        for &tet in old {
            for (opposite, other) in self.beyond(tet).into_iter().enumerate() {
                if other != NONE && self.stamps[other as usize] != self.stamp {
                    let shared = face(self.tet(tet), opposite);
                    unmatched.insert(key(shared), (other, self.opposite(other, shared)));
                }
            }
            self.corners[tet as usize][0] = NONE;
        }
        self.spare.extend(old);
        let made: List = new.iter().map(|&corners| self.add(corners)).collect();
        for (&tet, corners) in made.iter().zip(new) {
            for opposite in 0..4 {
                let shared = key(face(corners, opposite));
                if let Some((other, back)) = unmatched.remove(&shared) {
                    (self.beyond[tet as usize][opposite], self.beyond[other as usize][back]) = (other, tet);
                } else {
                    unmatched.insert(shared, (tet, opposite));
                }
            }
        }
        for (bare, (tet, opposite)) in unmatched.drain() {
            self.beyond[tet as usize][opposite] = NONE;
            bare.iter().for_each(|&node| self.homes[node as usize] = tet);
        }
        self.unmatched = unmatched;
        made
    }

    /// Joins a point to the walls of a cavity that is like a ball, in the place of its tets. Returns one of the new ones.
    pub fn cone(&mut self, cavity: &[u32], apex: u32, scratch: &mut Scratch) -> u32 {
        self.begin_search();
        cavity.iter().for_each(|&tet| self.stamps[tet as usize] = self.stamp);
        self.labels.resize(self.points.len(), 0);
        let Scratch { walls, at_edge } = scratch;
        walls.clear();
        for &tet in cavity {
            for (side, other) in self.beyond(tet).into_iter().enumerate() {
                if other == NONE || self.stamps[other as usize] != self.stamp {
                    let back = self.beyond.get(other as usize).and_then(|all| all.iter().position(|&own| own == tet));
                    walls.push((over(reversed(face(self.tet(tet), side)), apex), other, back, [0; 3]));
                }
            }
        }
        // A closed surface has two nodes more than half its faces.
        if walls.len() / 2 + 2 > CONE_NODES {
            return self.replace(cavity, &walls.iter().map(|wall| wall.0).collect::<Vec<_>>())[0];
        }
        cavity.iter().for_each(|&tet| self.corners[tet as usize][0] = NONE);
        self.spare.extend(cavity);
        let (mut nodes, mut count) = ([NONE; CONE_NODES], 0);
        at_edge.resize(CONE_NODES, [NONE; CONE_NODES]);
        for (corners @ [a, b, c, _], other, back, labels) in
            walls.iter_mut().map(|wall| (wall.0, wall.1, wall.2, &mut wall.3))
        {
            *labels = [a, b, c].each(|node| {
                let label = &mut self.labels[node as usize];
                if nodes[usize::from(*label)] != node {
                    (nodes[count], *label) = (node, count as u8);
                    count += 1;
                }
                usize::from(*label)
            });
            let tet = self.add(corners);
            self.beyond[tet as usize][3] = other;
            back.into_iter().for_each(|back| self.beyond[other as usize][back] = tet);
            let [a, b, c] = *labels;
            [at_edge[a][b], at_edge[b][c], at_edge[c][a]] = [tet; 3];
        }
        for &(.., [a, b, c]) in &*walls {
            self.beyond[at_edge[a][b] as usize][..3].copy_from_slice(&[at_edge[c][b], at_edge[a][c], at_edge[b][a]]);
        }
        self.homes[apex as usize]
    }

    /// After many tets have been removed.
    pub fn find_homes(&mut self) {
        for (corners, tet) in self.corners.iter().zip(0..).filter(|entry| entry.0[0] != NONE) {
            corners.iter().for_each(|&node| self.homes[node as usize] = tet);
        }
    }

    /// The tets at a node, as far as they hang together by faces; none if the node has gone.
    pub fn star(&mut self, node: u32) -> List {
        let (home, mut star) = (self.homes[node as usize], List::new());
        if home == NONE || !self.is_alive(home) || !self.tet(home).contains(&node) {
            return star;
        }
        self.begin_search();
        self.visit(home);
        star.push(home);
        let mut next = 0;
        while let Some(&tet) = star.get(next) {
            let (corners, beyond, mut found, mut count) = (*self.tet(tet), self.beyond(tet), [0; 5], 0);
            // Without branches, which no processor could foresee.
            for opposite in 0..4 {
                let other =
                    if (corners[opposite] == node) | (beyond[opposite] == NONE) { tet } else { beyond[opposite] };
                found[count] = other;
                count += usize::from(std::mem::replace(&mut self.stamps[other as usize], self.stamp) != self.stamp);
            }
            found[..count].iter().for_each(|&other| star.push(other));
            next += 1;
        }
        star
    }

    /// All tets at each of the chosen nodes, from one pass over the mesh.
    pub fn stars(&self, is_chosen: &[bool]) -> Groups<u32> {
        let corners = || {
            let alive = self.corners.iter().zip(0..).filter(|entry| entry.0[0] != NONE);
            alive
                .flat_map(|(corners, tet)| corners.each(|node| (node as usize, tet)))
                .filter(|entry| is_chosen[entry.0])
        };
        Groups::new(self.points.len(), corners)
    }

    /// The faces on the boundary at a node, anticlockwise from outside.
    pub fn fan(&self, node: u32, star: &[u32]) -> SmallVec<[Face; 8]> {
        let mut faces = SmallVec::new();
        for &tet in star.iter().filter(|&&tet| self.beyond(tet).contains(&NONE)) {
            let bare = (0..4).filter(|&opposite| self.beyond(tet)[opposite] == NONE && self.tet(tet)[opposite] != node);
            bare.for_each(|opposite| faces.push(face(self.tet(tet), opposite)));
        }
        faces
    }

    /// Round the edge between the first two of a tet's corners, in an order that keeps its volume positive.
    pub fn wheel(&self, tet: u32, [a, b, c, d]: Tet) -> Wheel {
        let mut wheel = Wheel { tets: List::from_slice(&[tet]), ring: List::from_slice(&[c, d]) };
        // Forwards, and if that ends at the boundary, backwards.
        for _ in 0..2 {
            while let (&[.., behind, last], Some(&at)) = (&wheel.ring[..], wheel.tets.last()) {
                let next =
                    self.beyond(at)[self.tet(at).iter().position(|&node| node == behind).expect("it is a corner")];
                if next == NONE {
                    break;
                } else if next == tet {
                    wheel.ring.pop();
                    return wheel;
                }
                wheel.tets.push(next);
                wheel.ring.push(self.tet(next)[self.opposite(next, [a, b, last])]);
            }
            wheel.tets.reverse();
            wheel.ring.reverse();
        }
        wheel
    }

    /// Takes the tets of another mesh, whose first points are these of its own. They join none that are here.
    pub fn absorb(&mut self, other: Self, known: &[u32]) -> std::ops::Range<u32> {
        let (mut nodes, mut tets, first) =
            (vec![NONE; other.points.len()], vec![NONE; other.corners.len()], self.slots());
        nodes[..known.len()].copy_from_slice(known);
        // Neighbours lie near each other in memory too.
        let bounds = Bounds::of(other.points[..known.len()].iter().copied());
        let places: Vec<u32> = other.points.iter().map(|point| (bounds.along_curve(point) >> 18) as u32).collect();
        let rank = |tet: u32| u64::from(places[other.tet(tet)[3] as usize]) << 32 | u64::from(tet);
        let mut order: Vec<u64> = other.alive().map(rank).collect();
        order.sort_unstable();
        // With room for what the optimiser adds.
        let room = order.len() + order.len() / 32;
        self.corners.reserve(room);
        self.beyond.reserve(room);
        self.stamps.reserve(room);
        for tet in order.into_iter().map(|rank| rank as u32) {
            let corners = other.tet(tet).each(|node| {
                if nodes[node as usize] == NONE {
                    nodes[node as usize] = self.add_point(other.point(node), other.sizes[node as usize]);
                }
                nodes[node as usize]
            });
            tets[tet as usize] = self.add(corners);
        }
        for tet in other.alive() {
            let beyond = other.beyond(tet).each(|next| tets.get(next as usize).copied().unwrap_or(NONE));
            self.beyond[tets[tet as usize] as usize] = beyond;
        }
        first..self.slots()
    }
}
