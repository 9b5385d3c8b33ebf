//! Nodes, elements and adjacency. Knows no geometry kernel.

mod append;
mod basis;
mod bent;
mod chains;
pub(crate) mod curved;
mod facets;
mod fields;
mod labels;
mod orient;
mod removed;
mod shape;
mod sides;
mod simplices;
mod solids;
mod weld;

pub use facets::Facet;
pub use fields::Field;
pub use labels::{MeshPart, MeshSet, SetKind};
pub use removed::{Feature, Removed};
pub use shape::{Element, Shape};

pub(crate) use chains::{Chain, chains};
pub(crate) use facets::face_name;
pub(crate) use fields::MOST_COMPONENTS;
pub(crate) use labels::{Ids, Labels};
pub(crate) use shape::Nodes;
pub(crate) use sides::{Side, Sides};
pub(crate) use simplices::{Simplex, halves, neighbours};
pub(crate) use solids::{inversion, least_jacobian};

use crate::error::{Result, copied, ensure, reserved};
use crate::math::{Bounds, Digest, Each, NONE, Vec3, area_vector, is_usable};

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
    /// Within a body, counted from 0.
    Body(i64),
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
    pub(crate) facets: Vec<Facet>,
    removed: Vec<Removed>,
    fields: Vec<Field>,
    pub(crate) labels: Labels,
    pub(crate) notices: Vec<String>,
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
        self.retain_fields(|field| field.on != SetKind::Nodes || nodes.is_empty());
        Ok(())
    }

    /// Appends elements of one shape, all or none, from their nodes counted from 0. The mesh loses its face ids.
    pub fn add_elements(&mut self, shape: Shape, connectivity: &[u32]) -> Result<()> {
        let (width, nodes) = (shape.node_count(), self.nodes.len());
        let count = connectivity.len() / width;
        ensure!(count * width == connectivity.len(), Argument, "each {shape:?} element needs {width} nodes");
        ensure!(self.shapes.len() + count < NONE as usize, Limit, "a mesh holds fewer than {NONE} elements");
        for (index, &node) in connectivity.iter().enumerate() {
            ensure!(
                (node as usize) < nodes,
                Argument,
                "element {} names node {node} (both counted from 0), but there are {nodes} nodes",
                index / width
            );
        }
        self.connectivity.try_reserve(connectivity.len())?;
        self.shapes.try_reserve(count)?;
        self.ends.try_reserve(count)?;
        self.ends.extend((1..=count).map(|element| self.connectivity.len() + element * width));
        self.shapes.extend(std::iter::repeat_n(shape, count));
        self.connectivity.extend_from_slice(connectivity);
        self.faces.clear();
        self.facets.clear();
        self.retain_fields(|field| field.on != SetKind::Elements || count == 0);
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

    /// The id of the face under each element's centre; empty unless the built-in mesher made the mesh, of shells.
    pub fn element_faces(&self) -> &[i64] {
        &self.faces
    }

    /// The features of the part that the mesh does not show; empty unless the built-in mesher made the mesh.
    pub fn removed(&self) -> &[Removed] {
        &self.removed
    }

    /// What reading the mesh from a file skipped or changed.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// The lowest and the highest corner of the box round all nodes; zeros without any.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        let Bounds { low, high } = Bounds::of(self.nodes.iter().map(|&node| node.into()));
        if self.nodes.is_empty() { [[0.0; 3]; 2] } else { [low.into(), high.into()] }
    }

    pub(crate) fn without(self, removed: Vec<Removed>) -> Self {
        Self { removed, ..self }
    }

    #[inline]
    pub(crate) fn element(&self, index: usize) -> Element<'_> {
        let (shape, end) = (self.shapes[index], self.ends[index]);
        Element { shape, nodes: &self.connectivity[end - shape.node_count()..end] }
    }

    #[inline]
    pub(crate) fn point(&self, node: u32) -> Vec3 {
        self.nodes[node as usize].into()
    }

    #[inline]
    pub(crate) fn corners(&self, element: usize) -> smallvec::SmallVec<[Vec3; 4]> {
        match *self.element(element).corners() {
            [a, b, c] => smallvec::SmallVec::from_buf_and_len([a, b, c, c].each(|node| self.point(node)), 3),
            [a, b, c, d] => [a, b, c, d].each(|node| self.point(node)).into(),
            ref nodes => nodes.iter().map(|&node| self.point(node)).collect(),
        }
    }

    pub(crate) fn centre(&self, element: usize) -> Vec3 {
        crate::math::simplex::centre(&self.corners(element))
    }

    /// The points of a shell's nodes, in the order in which they stand round it.
    pub(crate) fn outline(&self, element: usize) -> smallvec::SmallVec<[Vec3; 8]> {
        let element = self.element(element);
        self.outline_of((element.shape, element.nodes))
    }

    pub(crate) fn outline_of(&self, (shape, nodes): (Shape, impl AsRef<[u32]>)) -> smallvec::SmallVec<[Vec3; 8]> {
        let (corners, middles) = nodes.as_ref().split_at(shape.corner_count());
        // Nested iterators compile to a branch that Valgrind reports in the host's process.
        let mut outline = smallvec::SmallVec::new();
        for (side, &corner) in corners.iter().enumerate() {
            outline.push(self.point(corner));
            if let Some(&middle) = middles.get(side) {
                outline.push(self.point(middle));
            }
        }
        outline
    }

    /// The elements of a mesh of shells, with quads split along a diagonal that lies inside them.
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
        debug_assert!(ties.len() == self.nodes.len() && [0, self.shapes.len()].contains(&faces.len()));
        (self.ties, self.faces) = (ties, faces);
    }

    pub(crate) fn move_node(&mut self, node: usize, point: Vec3, tie: Tie) {
        (self.nodes[node], self.ties[node]) = (point.into(), tie);
    }

    /// Off its tie, so the mesh loses those.
    pub(crate) fn shift_node(&mut self, node: u32, point: Vec3) {
        self.nodes[node as usize] = point.into();
        self.ties.clear();
    }

    /// Of its nodes and elements.
    pub(crate) fn digest(&self) -> Digest {
        let points: Vec<Vec3> = self.nodes.iter().map(|&node| node.into()).collect();
        let numbers = |element: Element| [element.shape.corner_count() as i64, element.nodes.len() as i64];
        Digest::default()
            .points(&points)
            .wholes(self.elements().flat_map(numbers))
            .wholes(self.connectivity.iter().map(|&node| node.into()))
    }

    /// A copy that fails where `clone` would abort.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            nodes: copied(&self.nodes)?,
            shapes: copied(&self.shapes)?,
            ends: copied(&self.ends)?,
            connectivity: copied(&self.connectivity)?,
            ties: copied(&self.ties)?,
            faces: copied(&self.faces)?,
            facets: copied(&self.facets)?,
            removed: copied(&self.removed)?,
            fields: self.fields.iter().map(Field::try_clone).collect::<Result<_>>()?,
            labels: self.labels.try_clone()?,
            notices: self.notices.clone(),
        })
    }
}
