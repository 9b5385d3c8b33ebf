//! The triangles of the Delaunay tetrahedra of points: those that a surface through the points is chosen from.

use rand_core::{RngCore, SeedableRng};
use rustc_hash::FxHashMap;

use super::cloud::{BATCH, along_curve};
use crate::error::{Result, ensure};
use crate::math::{Bounds, NONE, Vec3, is_in_sphere, side_of};
use crate::workers::{Monitor, report};

/// The enclosing tet is this many diagonals large.
const FAR: f64 = 100.0;
/// Points are shaken by this share of the diagonal, so that no five lie on a sphere and no four on a plane.
const SHAKE: f64 = 1e-9;
/// Points on a surface make about seven tets each. Points on a few curves can make as many as there are pairs.
const MOST_TETS_PER_POINT: usize = 200;
/// The face opposite each corner, anticlockwise as seen from it.
const FACES: [[usize; 3]; 4] = [[1, 3, 2], [0, 2, 3], [0, 3, 1], [0, 1, 2]];

#[derive(Clone, Copy)]
struct Tet {
    nodes: [u32; 4],
    /// The tet beyond the face opposite each corner.
    beyond: [u32; 4],
    /// The point whose cavity took it; `NONE` while it exists.
    taken_by: u32,
}

#[derive(Default)]
struct Tets {
    points: Vec<Vec3>,
    tets: Vec<Tet>,
    unused: Vec<u32>,
    /// The faces of new tets that still lack their neighbour, by the edge on the cavity's wall.
    open: FxHashMap<[u32; 2], (u32, usize)>,
}

impl Tets {
    fn at<const N: usize>(&self, nodes: [u32; N]) -> [Vec3; N] {
        nodes.map(|node| self.points[node as usize])
    }

    /// In a Delaunay mesh this walk always arrives.
    fn locate(&self, mut index: u32, point: &Vec3) -> u32 {
        for _ in 0..self.tets.len() {
            let tet = &self.tets[index as usize];
            match (0..4).find(|&face| side_of(&self.at(FACES[face].map(|i| tet.nodes[i])), point) < 0.0) {
                Some(face) => index = tet.beyond[face],
                None => break,
            }
        }
        index
    }

    /// Returns one of the node's tets.
    fn insert(&mut self, node: u32, hint: u32) -> u32 {
        let point = self.points[node as usize];
        let first = self.locate(hint, &point);
        if self.at(self.tets[first as usize].nodes).contains(&point) {
            return first;
        }
        let (mut cavity, mut walls, mut done) = (vec![first], Vec::new(), 0);
        self.tets[first as usize].taken_by = node;
        while let Some(&index) = cavity.get(done) {
            let tet = self.tets[index as usize];
            done += 1;
            for (face, next) in FACES.into_iter().zip(tet.beyond) {
                match self.tets.get(next as usize) {
                    Some(other) if other.taken_by == node => {}
                    Some(other) if is_in_sphere(&self.at(other.nodes), &point) => {
                        self.tets[next as usize].taken_by = node;
                        cavity.push(next);
                    }
                    other => {
                        let back = other.and_then(|other| other.beyond.iter().position(|&tet| tet == index));
                        walls.push((face.map(|i| tet.nodes[i]), next, back));
                    }
                }
            }
        }
        self.unused.extend(cavity);
        let mut index = first;
        for ([a, b, c], outside, back) in walls {
            let tet = Tet { nodes: [a, b, c, node], beyond: [NONE, NONE, NONE, outside], taken_by: NONE };
            index = self.unused.pop().unwrap_or_else(|| {
                self.tets.push(tet);
                self.tets.len() as u32 - 1
            });
            self.tets[index as usize] = tet;
            if let Some(back) = back {
                self.tets[outside as usize].beyond[back] = index;
            }
            for (face, [from, to]) in [[b, c], [c, a], [a, b]].into_iter().enumerate() {
                if let Some((other, its_face)) = self.open.remove(&[to, from]) {
                    self.tets[index as usize].beyond[face] = other;
                    self.tets[other as usize].beyond[its_face] = index;
                } else {
                    self.open.insert([from, to], (index, face));
                }
            }
        }
        index
    }
}

/// From the first corner to the centre of the circle through all three.
pub fn to_circumcentre([a, b, c]: &[Vec3; 3]) -> Vec3 {
    let (u, v) = (b - a, c - a);
    let normal = u.cross(&v);
    (v * u.norm_squared() - u * v.norm_squared()).cross(&normal) / (2.0 * normal.norm_squared())
}

/// The radius of the smallest sphere through a triangle that holds neither of the points beside it.
fn empty_radius(corners: &[Vec3; 3], beside: [Vec3; 2]) -> f64 {
    let offset = to_circumcentre(corners);
    let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0])).normalize();
    let lift = |point: Vec3| {
        let from_centre = point - corners[0] - offset;
        (offset.norm_squared() - from_centre.norm_squared()) / (2.0 * from_centre.dot(&normal).abs())
    };
    offset.norm().hypot(lift(beside[0]).max(lift(beside[1])).max(0.0))
}

/// For each edge, the triangles on it.
pub struct Choices(Vec<Vec<(u32, u32, f32)>>);

impl Choices {
    pub fn new(points: &[Vec3], monitor: &mut dyn Monitor) -> Result<Self> {
        let (bounds, count) = (Bounds::of(points.iter().copied()), points.len() as u32);
        let mut random = rand_pcg::Pcg32::seed_from_u64(0);
        let mut shake = || (f64::from(random.next_u32()) / f64::from(u32::MAX) - 0.5) * SHAKE * bounds.diagonal();
        let mut mesh = Tets::default();
        mesh.points.extend(points.iter().map(|point| point.map(|x| x + shake())));
        let corners = [[1., 1., 1.], [-1., 1., -1.], [1., -1., -1.], [-1., -1., 1.]];
        mesh.points.extend(corners.map(|corner| bounds.centre() + Vec3::from(corner) * FAR * bounds.diagonal()));
        mesh.tets.push(Tet { nodes: [0, 1, 2, 3].map(|i| count + i), beyond: [NONE; 4], taken_by: NONE });
        // Random rounds that double keep the cavities small, and the curve keeps the walks short.
        let mut order: Vec<u32> = (0..count).collect();
        order.sort_by_cached_key(|&node| {
            (random.next_u32().trailing_zeros().min(10) ^ 15, along_curve(&points[node as usize], &bounds))
        });
        let mut hint = 0;
        for (done, node) in order.into_iter().enumerate() {
            if done.is_multiple_of(BATCH) {
                report(monitor, "joining the points", done, points.len())?;
            }
            hint = mesh.insert(node, hint);
            ensure!(
                mesh.tets.len() <= MOST_TETS_PER_POINT * points.len().clamp(1000, 50_000),
                Geometry,
                "the points lie along a few curves, and cover no surface"
            );
        }
        let mut lists = vec![Vec::new(); points.len()];
        for (tet, index) in mesh.tets.iter().zip(0..).filter(|entry| entry.0.taken_by == NONE) {
            if (index as usize).is_multiple_of(64 * BATCH) {
                report(monitor, "joining the points", index as usize, mesh.tets.len())?;
            }
            for face in (0..4).filter(|&face| tet.beyond[face] < index) {
                let mut nodes = FACES[face].map(|i| tet.nodes[i]);
                nodes.sort_unstable();
                let other = &mesh.tets[tet.beyond[face] as usize];
                let Some(&apex) = other.nodes.iter().find(|node| !nodes.contains(node)) else { continue };
                let ([a, b, c], radius) =
                    (nodes, empty_radius(&mesh.at(nodes), mesh.at([tet.nodes[face], apex])) as f32);
                if c < count && radius.is_finite() {
                    lists[a as usize].extend([(b, c, radius), (c, b, radius)]);
                    lists[b as usize].push((c, a, radius));
                }
            }
        }
        lists.iter_mut().for_each(|list| list.sort_unstable_by_key(|entry| (entry.0, entry.1)));
        Ok(Self(lists))
    }

    /// The third corner of each triangle on an edge, and the radius of its smallest empty sphere.
    pub fn on(&self, a: u32, b: u32) -> impl Iterator<Item = (u32, f64)> {
        let (list, end) = (&self.0[a.min(b) as usize], a.max(b));
        let rest = &list[list.partition_point(|entry| entry.0 < end)..];
        rest.iter().take_while(move |entry| entry.0 == end).map(|entry| (entry.1, f64::from(entry.2)))
    }

    /// The triangles whose lowest or middle node is this one, with their radii.
    pub fn at(&self, node: u32) -> impl Iterator<Item = ([u32; 3], f64)> {
        self.0[node as usize].iter().map(move |&(b, c, radius)| ([node, b, c], f64::from(radius)))
    }
}
