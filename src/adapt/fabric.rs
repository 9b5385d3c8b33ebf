//! A mesh of first order while it is being changed, with the lines and faces that must stay.

use smallvec::SmallVec;

use crate::math::{NONE, Vec3};
use crate::mesh::{Shape, Simplex, Tie};

/// Indices of the old mesh's sets of nodes, ascending.
pub type Memberships = SmallVec<[u32; 2]>;

/// What the cells of one line, one face or one body have in common.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Class {
    pub is_element: bool,
    pub part: Option<usize>,
    /// Those that hold all its nodes.
    pub sets: Memberships,
    /// The id of the host's face, where solids have facets.
    pub face: Option<i64>,
    /// The tags of the bodies beside a face, or of the faces beside a line.
    pub beside: SmallVec<[u32; 2]>,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub nodes: Simplex,
    /// The index of its class.
    pub tag: u32,
}

#[derive(Clone)]
pub struct Element {
    pub shape: Shape,
    pub nodes: SmallVec<[u32; 8]>,
    pub tag: u32,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub point: Vec3,
    /// Its index in the old mesh, or `NONE`.
    pub origin: u32,
    /// It neither moves nor goes.
    pub is_corner: bool,
    /// Whether it has yet to go exactly onto its line or face.
    pub is_loose: bool,
    pub tie: Option<Tie>,
}

impl Node {
    pub fn new(point: Vec3) -> Self {
        Self { point, origin: NONE, is_corner: false, is_loose: true, tie: None }
    }
}

#[derive(Clone)]
pub struct Fabric {
    pub nodes: Vec<Node>,
    pub elements: Vec<Element>,
    /// The segments of the lines, and the triangles of shells, of the boundary of solids, and between their bodies.
    pub cells: Vec<Cell>,
    pub classes: Vec<Class>,
}

pub fn pair([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

impl Fabric {
    pub fn point(&self, node: u32) -> Vec3 {
        self.nodes[node as usize].point
    }

    pub fn corners(&self, nodes: Simplex) -> SmallVec<[Vec3; 4]> {
        nodes.points(|node| self.point(node))
    }

    pub fn add_node(&mut self, point: Vec3) -> u32 {
        self.nodes.push(Node::new(point));
        self.nodes.len() as u32 - 1
    }

    /// The cells with so many nodes.
    pub fn cells_of(&self, count: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.cells.iter().filter(move |cell| cell.nodes.len() == count)
    }
}
