//! A mesh as a structure, scaled to a diagonal of 1 so that its numbers are the same in any unit.

use smallvec::SmallVec;

use super::element::{Element, WIDTH, normal};
use crate::error::{Result, ensure, push};
use crate::math::{Bounds, NONE, Sets, Vec3, is_thin, simplex, unit};
use crate::mesh::{Mesh, Sides};

/// A triangle that is lower than this share of its length has no stiffness that could be computed.
const FLAT: f64 = 1e-5;
/// A quad counts as two triangles if the sine of a corner's angle is less.
const BLUNT: f64 = 0.05;
/// A free loop that spans this share of its piece is no hole, as in the reference.
const OUTLINE: f64 = 0.9;

/// The translation and the rotation of each node.
pub type Motion = Vec<[f64; 6]>;

#[derive(Clone)]
pub struct Cell {
    pub nodes: SmallVec<[u32; 4]>,
    /// The mesh's element that it is, or is half of.
    pub element: usize,
    pub thickness: f64,
}

impl Cell {
    pub fn gather(&self, motion: &Motion) -> [f64; WIDTH] {
        let mut own = [0.0; WIDTH];
        own.chunks_exact_mut(6).zip(&self.nodes).for_each(|(own, &node)| own.copy_from_slice(&motion[node as usize]));
        own
    }
}

#[derive(Clone)]
pub struct Shell {
    pub points: Vec<Vec3>,
    pub cells: Vec<Cell>,
    /// The length on the part of a length of 1.
    pub unit: f64,
    origin: Vec3,
    poisson: f64,
}

/// Some connected cells, with their own nodes.
pub struct Piece {
    pub shell: Shell,
    /// For each of its nodes, that of the whole.
    pub nodes: Vec<u32>,
}

/// The polygons that stand for a shell element.
fn sound_parts(nodes: &[u32], points: &[Vec3]) -> SmallVec<[SmallVec<[u32; 4]>; 2]> {
    let corners: SmallVec<[Vec3; 4]> = nodes.iter().map(|&node| points[node as usize]).collect();
    let (count, up) = (corners.len(), unit(normal(&corners)));
    let at = |i: usize| corners[i % count];
    let sine = |i: usize| unit(at(i + 1) - at(i)).cross(&unit(at(i + count - 1) - at(i))).dot(&up);
    let worst = (0..count).min_by(|&a, &b| sine(a).total_cmp(&sine(b))).unwrap_or(0);
    if count == 4 && sine(worst) > BLUNT && up.dot(&normal(&corners)) > FLAT * simplex::longest_edge(&corners).powi(2) {
        return [nodes.into()].into_iter().collect();
    }
    let triangles = (1..count - 1).map(|next| [worst, worst + next, worst + next + 1]);
    let has_area = |triangle: &[usize; 3]| {
        let own = triangle.map(at);
        !is_thin(&own, FLAT * simplex::longest_edge(&own))
    };
    triangles.filter(has_area).map(|triangle| triangle.iter().map(|&i| nodes[i % count]).collect()).collect()
}

impl Shell {
    /// Of the mesh's corners, where `stands_for` gives the node that serves for each. Elements without area are no cells.
    pub fn new(
        mesh: &Mesh,
        stands_for: impl Fn(u32) -> u32,
        thickness: impl Fn(usize) -> f64,
        poisson: f64,
    ) -> Result<Self> {
        let bounds = Bounds::of(mesh.elements().flat_map(|element| element.corners()).map(|&node| mesh.point(node)));
        let (origin, unit) = (bounds.centre(), bounds.diagonal());
        let points: Vec<Vec3> = mesh.nodes().iter().map(|&node| (Vec3::from(node) - origin) / unit).collect();
        let mut cells = Vec::new();
        for (element, own) in mesh.elements().enumerate().filter(|_| unit > 0.0) {
            let corners: SmallVec<[u32; 4]> = own.corners().iter().map(|&node| stands_for(node)).collect();
            for nodes in sound_parts(&corners, &points) {
                push(&mut cells, Cell { nodes, element, thickness: thickness(element) / unit })?;
            }
        }
        ensure!(!cells.is_empty(), Argument, "the mesh of the modes has no element with an area");
        Ok(Self { points, cells, unit, origin, poisson })
    }

    pub fn scaled(&self, point: &Vec3) -> Vec3 {
        (point - self.origin) / self.unit
    }

    pub fn on_part(&self, node: u32) -> Vec3 {
        self.points[node as usize] * self.unit + self.origin
    }

    pub fn corners(&self, cell: &Cell) -> SmallVec<[Vec3; 4]> {
        cell.nodes.iter().map(|&node| self.points[node as usize]).collect()
    }

    pub fn element(&self, cell: &Cell) -> Element {
        Element::new(&self.corners(cell), cell.thickness, self.poisson)
    }

    pub fn least_thickness(&self) -> f64 {
        self.cells.iter().map(|cell| cell.thickness).fold(f64::INFINITY, f64::min)
    }

    /// For each cell, the lowest node of its piece.
    pub fn piece_names(&self) -> Vec<usize> {
        let mut joined = Sets::new(self.points.len());
        for pair in self.cells.iter().flat_map(|cell| cell.nodes.windows(2)) {
            joined.join(pair[0] as usize, pair[1] as usize);
        }
        self.cells.iter().map(|cell| joined.find(cell.nodes[0] as usize)).collect()
    }

    pub fn pieces(&self) -> Vec<Piece> {
        let mut cells: Vec<_> = self.piece_names().into_iter().zip(&self.cells).collect();
        cells.sort_by_key(|entry| entry.0);
        let mut numbers = vec![NONE; self.points.len()];
        let piece = |own: &[(usize, &Cell)]| {
            let (mut cells, mut nodes): (Vec<Cell>, _) =
                (own.iter().map(|entry| entry.1.clone()).collect(), Vec::new());
            for node in cells.iter_mut().flat_map(|cell| &mut cell.nodes) {
                if numbers[*node as usize] == NONE {
                    numbers[*node as usize] = nodes.len() as u32;
                    nodes.push(*node);
                }
                *node = numbers[*node as usize];
            }
            let points = nodes.iter().map(|&node| self.points[node as usize]).collect();
            Piece { shell: Self { points, cells, ..*self }, nodes }
        };
        cells.chunk_by(|a, b| a.0 == b.0).map(piece).collect()
    }

    /// For each node of a piece, whether it lies on the outline. A tube has none, and its larger rims count instead.
    pub fn outer_nodes(&self) -> Vec<bool> {
        let (count, sides) = (self.points.len(), Sides::new(self.cells.iter().map(|cell| &cell.nodes[..])));
        let (mut loops, mut is_free) = (Sets::new(count), vec![false; count]);
        for side in sides.edges().filter(|sides| sides.len() == 1).flatten() {
            loops.join(side.from as usize, side.to as usize);
            (is_free[side.from as usize], is_free[side.to as usize]) = (true, true);
        }
        let mut boxes = vec![Bounds::EMPTY; count];
        for node in (0..count).filter(|&node| is_free[node]) {
            let own = &mut boxes[loops.find(node)];
            *own = own.union(&Bounds::around(self.points[node], 0.0));
        }
        let spans: Vec<f64> =
            (0..count).map(|node| if is_free[node] { boxes[loops.find(node)].diagonal() } else { 0.0 }).collect();
        let (widest, outline) =
            (spans.iter().copied().fold(0.0, f64::max), OUTLINE * Bounds::of(self.points.iter().copied()).diagonal());
        let least = if widest >= outline { outline } else { 0.5 * widest };
        spans.iter().map(|&span| span > 0.0 && span >= least).collect()
    }
}
