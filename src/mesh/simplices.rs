//! Any element as triangles or tetrahedra on its corners.

use smallvec::SmallVec;

use super::Mesh;
use crate::error::{Result, reserved};
use crate::math::{NONE, Vec3, area_vector};

/// The nodes of a segment, a triangle or a tetrahedron.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Simplex([u32; 4]);

impl std::ops::Deref for Simplex {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.0[..1 + usize::from(self.0[1] != NONE) + usize::from(self.0[2] != NONE) + usize::from(self.0[3] != NONE)]
    }
}

impl Simplex {
    pub fn of(nodes: &[u32]) -> Self {
        Self(std::array::from_fn(|corner| nodes.get(corner).copied().unwrap_or(NONE)))
    }

    /// The same for any order of the nodes.
    pub fn key(mut self) -> Self {
        self.0.sort_unstable();
        self
    }

    pub fn has(&self, node: u32) -> bool {
        (self.0[0] == node) | (self.0[1] == node) | (self.0[2] == node) | (self.0[3] == node)
    }

    pub fn with(self, old: u32, new: u32) -> Self {
        Self(self.0.map(|node| if node == old { new } else { node }))
    }

    /// Opposite a corner: a tet's face, anticlockwise from outside, or a triangle's side.
    pub fn side(&self, corner: usize) -> Self {
        match self.len() {
            4 => Self::of(&[[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]][corner].map(|own| self.0[own])),
            _ => Self::of(&[1, 2].map(|step| self.0[(corner + step) % 3])),
        }
    }

    pub fn edges(self) -> impl Iterator<Item = [u32; 2]> {
        let pairs = [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]].into_iter();
        pairs.take(self.len() * (self.len() - 1) / 2).map(move |pair| pair.map(|corner| self.0[corner]))
    }

    pub fn points(&self, point: impl Fn(u32) -> Vec3) -> SmallVec<[Vec3; 4]> {
        SmallVec::from_buf_and_len(
            self.0.map(|node| if node == NONE { Vec3::zeros() } else { point(node) }),
            self.len(),
        )
    }
}

/// For each side of each simplex, the one other that has it, or `NONE`.
pub(crate) fn neighbours(simplices: &[Simplex]) -> Result<Vec<[u32; 4]>> {
    let (mut sides, mut beyond) = (reserved(4 * simplices.len())?, reserved(simplices.len())?);
    for (simplex, index) in simplices.iter().zip(0u32..) {
        sides.extend((0..simplex.len()).map(|corner| (simplex.side(corner).key(), index, corner as u8)));
        beyond.push([NONE; 4]);
    }
    sides.sort_unstable();
    for same in sides.chunk_by(|a, b| a.0 == b.0) {
        if let &[(_, a, i), (_, b, j)] = same {
            (beyond[a as usize][usize::from(i)], beyond[b as usize][usize::from(j)]) = (b, a);
        }
    }
    Ok(beyond)
}

/// The triangles of a solid's face, which meet at its least node, so that both its elements split it alike.
pub(crate) fn halves(face: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let least = (0..face.len()).min_by_key(|&corner| face[corner]).unwrap_or(0);
    (2..face.len()).map(move |last| [0, last - 1, last].map(|step| face[(least + step) % face.len()]))
}

impl Mesh {
    pub(crate) fn of_simplices(points: &[Vec3], simplices: &[Simplex]) -> Result<Self> {
        let mut mesh = Self::new();
        mesh.add_nodes(&points.iter().map(|&point| point.into()).collect::<Vec<_>>())?;
        for simplex in simplices {
            mesh.add_elements(if simplex.len() == 4 { super::Shape::Tet4 } else { super::Shape::Tri3 }, simplex)?;
        }
        Ok(mesh)
    }

    pub(crate) fn simplices(&self, index: usize) -> SmallVec<[Simplex; 6]> {
        let element = self.element(index);
        let normal = |triangle: [u32; 3]| area_vector(&triangle.map(|node| self.point(node)));
        match *element.corners() {
            [a, b, c, d] if !element.shape.is_solid() => {
                let is_inside = normal([a, b, c]).dot(&normal([a, c, d])) > 0.0;
                let halves = if is_inside { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] };
                halves.iter().map(|half| Simplex::of(half)).collect()
            }
            ref corners if corners.len() <= 4 => [Simplex::of(corners)].into_iter().collect(),
            ref corners => {
                let (apex, mut tets) = (corners.iter().copied().fold(NONE, u32::min), SmallVec::new());
                for face in element.shape.faces() {
                    let face: SmallVec<[u32; 4]> = face.iter().map(|&corner| corners[usize::from(corner)]).collect();
                    tets.extend(
                        halves(&face).filter(|_| !face.contains(&apex)).map(|[a, b, c]| Simplex([a, c, b, apex])),
                    );
                }
                tets
            }
        }
    }

    /// Of the elements whose shape is wanted, each with its element.
    pub(crate) fn all_simplices(&self, is_wanted: impl Fn(super::Shape) -> bool) -> Result<(Vec<Simplex>, Vec<u32>)> {
        let (mut simplices, mut elements) = (Vec::new(), Vec::new());
        for element in (0..self.shapes.len()).filter(|&element| is_wanted(self.shapes[element])) {
            simplices.try_reserve(6).and(elements.try_reserve(6))?;
            simplices.extend(self.simplices(element));
            elements.resize(simplices.len(), element as u32);
        }
        Ok((simplices, elements))
    }
}
