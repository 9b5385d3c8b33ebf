//! Nodes, elements and adjacency. Knows no geometry kernel.

mod chains;
pub(crate) mod curved;
mod removed;
mod sides;

pub use removed::{Feature, Removed};

pub(crate) use chains::{Chain, chains};
pub(crate) use sides::{Side, Sides};

use crate::error::{Result, ensure, reserved};
use crate::math::{NONE, Vec3, area_vector, is_usable};

/// The shape of an element. Nodes run anticlockwise about the normal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// A triangle with three nodes.
    Tri3,
    /// A quadrilateral with four nodes.
    Quad4,
    /// A triangle with three corners, and then a node on the side that leaves each.
    Tri6,
    /// A quadrilateral with four corners, and then a node on the side that leaves each.
    Quad8,
}

impl Shape {
    pub(crate) fn corner_count(self) -> usize {
        match self {
            Shape::Tri3 | Shape::Tri6 => 3,
            Shape::Quad4 | Shape::Quad8 => 4,
        }
    }

    /// How many nodes an element of this shape has.
    pub fn node_count(self) -> usize {
        match self {
            Shape::Tri3 => 3,
            Shape::Quad4 => 4,
            Shape::Tri6 => 6,
            Shape::Quad8 => 8,
        }
    }
}

/// One element of a [`Mesh`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Element<'a> {
    /// Its shape.
    pub shape: Shape,
    /// Its nodes, counted from 0.
    pub nodes: &'a [u32],
}

impl<'a> Element<'a> {
    pub(crate) fn corners(&self) -> &'a [u32] {
        &self.nodes[..self.shape.corner_count()]
    }
}

/// Where a node lies on the part, under the host's ids and parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tie {
    /// On a vertex.
    Vertex(i64),
    /// On an edge, at a parameter of its curve.
    Edge(i64, f64),
    /// On a face, at parameters of its surface.
    Face(i64, [f64; 2]),
}

/// A finite-element mesh. Its coordinates are finite and its elements name existing nodes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    nodes: Vec<[f64; 3]>,
    shapes: Vec<Shape>,
    ends: Vec<usize>,
    connectivity: Vec<u32>,
    ties: Vec<Tie>,
    faces: Vec<i64>,
    removed: Vec<Removed>,
    thickness: Option<f64>,
}

impl Mesh {
    /// A mesh without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends nodes, all or none. The mesh loses its ties.
    pub fn add_nodes(&mut self, nodes: &[[f64; 3]]) -> Result<()> {
        ensure!(self.nodes.len() + nodes.len() < NONE as usize, Limit, "a mesh holds fewer than {NONE} nodes");
        for (index, node) in nodes.iter().enumerate() {
            ensure!(is_usable(node), Argument, "node {index} (counted from 0) has the coordinates {node:?}");
        }
        self.nodes.try_reserve(nodes.len())?;
        self.nodes.extend_from_slice(nodes);
        self.ties.clear();
        Ok(())
    }

    /// Appends elements of one shape, all or none, from their nodes counted from 0. The mesh loses its face ids.
    pub fn add_elements(&mut self, shape: Shape, connectivity: &[u32]) -> Result<()> {
        let (width, nodes) = (shape.node_count(), self.nodes.len());
        let count = connectivity.len() / width;
        ensure!(count * width == connectivity.len(), Argument, "each {shape:?} element needs {width} nodes");
        ensure!(self.shapes.len() + count < NONE as usize, Limit, "a mesh holds fewer than {NONE} elements");
        for (index, &node) in connectivity.iter().enumerate() {
            let element = index / width;
            ensure!(
                (node as usize) < nodes,
                Argument,
                "element {element} names node {node} (both counted from 0), but there are {nodes} nodes"
            );
        }
        self.connectivity.try_reserve(connectivity.len())?;
        self.shapes.try_reserve(count)?;
        self.ends.try_reserve(count)?;
        self.ends.extend((1..=count).map(|element| self.connectivity.len() + element * width));
        self.shapes.extend(std::iter::repeat_n(shape, count));
        self.connectivity.extend_from_slice(connectivity);
        self.faces.clear();
        Ok(())
    }

    /// The coordinates of the nodes.
    pub fn nodes(&self) -> &[[f64; 3]] {
        &self.nodes
    }

    /// The elements, in the order in which they were added.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Element<'_>> + Clone {
        (0..self.shapes.len()).map(|index| self.element(index))
    }

    /// Each node's place on the part; empty unless the built-in mesher made the mesh.
    pub fn ties(&self) -> &[Tie] {
        &self.ties
    }

    /// The id of the face under each element's centre; empty unless the built-in mesher made the mesh.
    pub fn element_faces(&self) -> &[i64] {
        &self.faces
    }

    /// The features of the part that the mesh does not show; empty unless the built-in mesher made the mesh.
    pub fn removed(&self) -> &[Removed] {
        &self.removed
    }

    /// The thickness of the sheet, if the built-in mesher made the mesh on a mid-surface.
    pub fn thickness(&self) -> Option<f64> {
        self.thickness
    }

    pub(crate) fn set_removed(&mut self, removed: Vec<Removed>) {
        self.removed = removed;
    }

    pub(crate) fn set_thickness(&mut self, thickness: Option<f64>) {
        self.thickness = thickness;
    }

    pub(crate) fn element(&self, index: usize) -> Element<'_> {
        let (shape, end) = (self.shapes[index], self.ends[index]);
        Element { shape, nodes: &self.connectivity[end - shape.node_count()..end] }
    }

    pub(crate) fn point(&self, node: u32) -> Vec3 {
        self.nodes[node as usize].into()
    }

    pub(crate) fn corners(&self, element: usize) -> smallvec::SmallVec<[Vec3; 4]> {
        self.element(element).corners().iter().map(|&node| self.point(node)).collect()
    }

    /// The points of an element's nodes, in the order in which they stand round it.
    pub(crate) fn outline(&self, element: usize) -> smallvec::SmallVec<[Vec3; 8]> {
        let element = self.element(element);
        let (corners, middles) = element.nodes.split_at(element.shape.corner_count());
        let nodes = corners.iter().enumerate().flat_map(|(side, corner)| [corner].into_iter().chain(middles.get(side)));
        nodes.map(|&node| self.point(node)).collect()
    }

    /// The elements, with quads split along a diagonal that lies inside them.
    pub(crate) fn triangles(&self) -> Result<Vec<[u32; 3]>> {
        let mut triangles = reserved(self.shapes.len() + self.count(Shape::Quad4) + self.count(Shape::Quad8))?;
        for nodes in self.elements().map(|element| element.corners()) {
            let normal = |triangle: [u32; 3]| area_vector(&triangle.map(|node| self.point(node)));
            match *nodes {
                [a, b, c, d] if normal([a, b, c]).dot(&normal([a, c, d])) > 0.0 => {
                    triangles.extend([[a, b, c], [a, c, d]])
                }
                [a, b, c, d] => triangles.extend([[a, b, d], [b, c, d]]),
                _ => triangles.push([nodes[0], nodes[1], nodes[2]]),
            }
        }
        Ok(triangles)
    }

    pub(crate) fn count(&self, shape: Shape) -> usize {
        self.shapes.iter().filter(|&&other| other == shape).count()
    }

    pub(crate) fn tie(&mut self, ties: Vec<Tie>, faces: Vec<i64>) {
        debug_assert!(ties.len() == self.nodes.len() && faces.len() == self.shapes.len());
        (self.ties, self.faces) = (ties, faces);
    }

    pub(crate) fn move_node(&mut self, node: usize, point: Vec3, tie: Tie) {
        (self.nodes[node], self.ties[node]) = (point.into(), tie);
    }

    /// A copy that fails where `clone` would abort.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        fn copy<T: Copy>(items: &[T]) -> Result<Vec<T>> {
            let mut copy = reserved(items.len())?;
            copy.extend_from_slice(items);
            Ok(copy)
        }
        Ok(Self {
            nodes: copy(&self.nodes)?,
            shapes: copy(&self.shapes)?,
            ends: copy(&self.ends)?,
            connectivity: copy(&self.connectivity)?,
            ties: copy(&self.ties)?,
            faces: copy(&self.faces)?,
            removed: copy(&self.removed)?,
            thickness: self.thickness,
        })
    }
}
