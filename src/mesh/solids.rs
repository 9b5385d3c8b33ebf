//! Solid elements: which way round they are, and their free faces.

use rustc_hash::FxHashMap;

use super::{Element, Mesh, Shape};
use crate::error::{Result, push};
use crate::math::{NONE, unit};

/// Corners, each with three neighbours that form a right-handed set.
fn tripods(shape: Shape) -> &'static [[usize; 4]] {
    match shape.first_order() {
        Shape::Tet4 => &[[0, 1, 2, 3]],
        Shape::Hex8 => &[
            [0, 1, 3, 4],
            [1, 2, 0, 5],
            [2, 3, 1, 6],
            [3, 0, 2, 7],
            [4, 7, 5, 0],
            [5, 4, 6, 1],
            [6, 5, 7, 2],
            [7, 6, 4, 3],
        ],
        Shape::Wedge6 => &[[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]],
        Shape::Pyramid5 => &[[0, 1, 3, 4], [1, 2, 0, 4], [2, 3, 1, 4], [3, 0, 2, 4]],
        _ => &[],
    }
}

/// The surface of a mesh with solids: their free faces, and the shells that lie on no face of a solid.
pub(crate) struct Skin {
    pub mesh: Mesh,
    /// For each of its elements, the one that it comes from.
    pub owners: Vec<u32>,
}

fn key(corners: impl Iterator<Item = u32>) -> [u32; 4] {
    let mut key = [NONE; 4];
    key.iter_mut().zip(corners).for_each(|(slot, node)| *slot = node);
    key.sort_unstable();
    key
}

impl Skin {
    /// It has all the mesh's nodes.
    pub fn empty(mesh: &Mesh) -> Result<Self> {
        let mut skin = Self { mesh: Mesh::new(), owners: Vec::new() };
        skin.mesh.add_nodes(&mesh.nodes).map(|()| skin)
    }

    pub fn add_shell(&mut self, shell: Element, owner: u32) -> Result<()> {
        self.mesh.add_elements(shell.shape, shell.nodes).and_then(|()| push(&mut self.owners, owner))
    }

    pub fn add_face(&mut self, solid: Element, face: &[u8], owner: u32) -> Result<()> {
        let shape = if face.len() == 3 { Shape::Tri3 } else { Shape::Quad4 };
        let (shape, nodes) = solid.shape.recast(solid.nodes, shape, face);
        self.add_shell(Element { shape, nodes: &nodes }, owner)
    }
}

impl Mesh {
    pub(crate) fn has_solids(&self) -> bool {
        self.shapes.iter().any(|shape| shape.is_solid())
    }

    /// At a solid's corners, the determinant of the directions of three edges. None for a shell.
    pub(crate) fn corner_jacobians(&self, index: usize) -> impl Iterator<Item = f64> {
        let element = self.element(index);
        tripods(element.shape).iter().map(move |tripod| {
            let [corner, a, b, c] = tripod.map(|i| self.point(element.nodes[i]));
            unit(a - corner).cross(&unit(b - corner)).dot(&unit(c - corner))
        })
    }

    /// Whether an element is a solid that is inside out at every corner.
    pub(crate) fn is_left_handed(&self, index: usize) -> bool {
        self.shapes[index].is_solid() && self.corner_jacobians(index).all(|jacobian| jacobian < 0.0)
    }

    pub(crate) fn turn(&mut self, index: usize) {
        let (element, end) = (self.element(index), self.ends[index]);
        let turned = element.shape.turned(element.nodes);
        self.connectivity[end - turned.len()..end].copy_from_slice(&turned);
        if let Some(corners) = self.labels.thicknesses.get_mut(index) {
            corners[1..self.shapes[index].corner_count().min(4)].reverse();
        }
    }

    /// `None` for a mesh of shells alone, which is its own skin.
    pub(crate) fn skin(&self) -> Result<Option<Skin>> {
        if !self.has_solids() {
            return Ok(None);
        }
        let face_key = |nodes: &[u32], face: &[u8]| key(face.iter().map(|&corner| nodes[usize::from(corner)]));
        let mut uses = FxHashMap::<[u32; 4], u32>::default();
        for element in self.elements() {
            uses.try_reserve(element.shape.faces().len())?;
            element.shape.faces().iter().for_each(|face| *uses.entry(face_key(element.nodes, face)).or_default() += 1);
        }
        let mut skin = Skin::empty(self)?;
        for (element, index) in self.elements().zip(0..) {
            if !element.shape.is_solid()
                && !uses.contains_key(&key(element.nodes[..element.shape.corner_count()].iter().copied()))
            {
                skin.add_shell(element, index)?;
            }
            for face in element.shape.faces().iter().filter(|face| uses[&face_key(element.nodes, face)] != 2) {
                skin.add_face(element, face, index)?;
            }
        }
        Ok(Some(skin))
    }
}
