//! Solid elements: which way round they are, and their free faces.

use super::{Mesh, Shape};
use crate::error::{Result, reserved};
use crate::math::{Each, NONE, Vec3};

impl Shape {
    /// Corners, each with three neighbours that form a right-handed set. None for a shell.
    pub(crate) fn tripods(self) -> &'static [[usize; 4]] {
        match self.first_order() {
            Shape::Tet4 => &[[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3], [3, 0, 2, 1]],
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
}

/// At each corner of a solid, the determinant of the directions of its edges.
fn jacobians(shape: Shape, point: impl Fn(usize) -> Vec3) -> impl Iterator<Item = f64> {
    shape.tripods().iter().map(move |&[at, a, b, c]| {
        let [a, b, c] = [a, b, c].each(|end| point(end) - point(at));
        a.cross(&b).dot(&c) / (a.norm_squared() * b.norm_squared() * c.norm_squared()).sqrt().max(f64::MIN_POSITIVE)
    })
}

pub(crate) fn least_jacobian(shape: Shape, point: impl Fn(usize) -> Vec3) -> f64 {
    jacobians(shape, point).fold(f64::INFINITY, f64::min)
}

/// The least of a solid's corner Jacobians, if it is flat or inverted.
pub(crate) fn inversion(shape: Shape, point: impl Fn(usize) -> Vec3) -> Option<f64> {
    if shape.first_order() == Shape::Tet4 {
        let [u, v, w] = [1, 2, 3].each(|corner| point(corner) - point(0));
        let (volume, squares) = (u.cross(&v).dot(&w), u.norm_squared() + v.norm_squared() + w.norm_squared());
        // No edge's square is more than twice their sum.
        if volume > 1e-11 * squares * squares.sqrt() {
            return None;
        }
    }
    Some(least_jacobian(shape, point)).filter(|&least| least <= 1e-12)
}

/// How the solids of a mesh meet.
pub(crate) struct Contacts {
    /// For each element, a bit for each face that no other solid has. For a shell, 1 unless it lies on a solid's face.
    pub free: Vec<u8>,
    /// The element and the face, once for each face between two parts.
    pub between_parts: Vec<(u32, u8)>,
    /// An element at each face that more than two solids have, or two from the same side.
    pub overlaps: Vec<u32>,
}

/// A face, among those with the same least node.
#[derive(Clone, Copy, Default)]
struct Entry {
    others: [u32; 3],
    is_shell: bool,
    is_ascending: bool,
    element: u32,
    side: u8,
}

impl Entry {
    fn rank(&self) -> (u64, u64, u64) {
        let [a, b, c] = self.others.each(u64::from);
        (
            a << 32 | b,
            c << 2 | u64::from(self.is_shell) << 1 | u64::from(self.is_ascending),
            u64::from(self.element) << 8 | u64::from(self.side),
        )
    }
}

impl Mesh {
    pub(crate) fn has_solids(&self) -> bool {
        self.shapes.iter().any(|shape| shape.is_solid())
    }

    fn corner_jacobians(&self, index: usize) -> impl Iterator<Item = f64> {
        let element = self.element(index);
        jacobians(element.shape, move |corner| self.point(element.nodes[corner]))
    }

    /// The least of a solid's corner Jacobians, if it is flat or inverted.
    pub(crate) fn inversion(&self, element: usize) -> Option<f64> {
        let own = self.element(element);
        inversion(own.shape, |corner| self.point(own.nodes[corner]))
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

    /// Tells of each face, with its least node; a shell is its own face.
    fn each_entry(&self, mut take: impl FnMut(usize, Entry)) {
        for (own, element) in self.elements().zip(0..) {
            let whole: &[&[u8]] = if own.shape.corner_count() == 3 { &[&[0, 1, 2]] } else { &[&[0, 1, 2, 3]] };
            let (is_shell, faces) = if own.shape.is_solid() { (false, own.shape.faces()) } else { (true, whole) };
            for (face, side) in faces.iter().zip(0..) {
                let node = |place: usize| own.nodes[usize::from(face[place])];
                let (least, others, is_ascending) = if face.len() == 3 {
                    let [a, b, c] = [0, 1, 2].each(node);
                    let (low, high) = (a.min(b), a.max(b));
                    let is_ascending = u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2;
                    (low.min(c), [c.max(low).min(high), high.max(c), NONE], is_ascending)
                } else {
                    let mut nodes = [0, 1, 2, 3].each(node);
                    let least = (1..4).fold(0, |least, place| if nodes[place] < nodes[least] { place } else { least });
                    let is_ascending = nodes[(least + 1) % 4] < nodes[(least + 3) % 4];
                    nodes.sort_unstable();
                    (nodes[0], [nodes[1], nodes[2], nodes[3]], is_ascending)
                };
                take(least as usize, Entry { others, is_shell, is_ascending, element, side });
            }
        }
    }

    pub(crate) fn contacts(&self) -> Result<Contacts> {
        let mut starts = vec![0; self.nodes.len() + 1];
        self.each_entry(|node, _| starts[node] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut entries = reserved(starts[self.nodes.len()])?;
        entries.resize(starts[self.nodes.len()], Entry::default());
        self.each_entry(|node, entry| {
            starts[node] -= 1;
            entries[starts[node]] = entry;
        });
        let mut contacts =
            Contacts { free: vec![0; self.shapes.len()], between_parts: Vec::new(), overlaps: Vec::new() };
        for ends in starts.windows(2) {
            entries[ends[0]..ends[1]].sort_unstable_by_key(Entry::rank);
            for same in entries[ends[0]..ends[1]].chunk_by(|a, b| a.others == b.others) {
                let (solids, shells) = same.split_at(same.partition_point(|entry| !entry.is_shell));
                let free = if solids.is_empty() {
                    shells
                } else if solids.len() == 2 {
                    &[]
                } else {
                    solids
                };
                free.iter().for_each(|entry| contacts.free[entry.element as usize] |= 1 << entry.side);
                match solids {
                    [] | [_] => {}
                    [a, b] if a.is_ascending != b.is_ascending => {
                        let parts = [a, b].each(|entry| self.element_part(entry.element as usize));
                        contacts.between_parts.extend((parts[0] != parts[1]).then_some((a.element, a.side)));
                    }
                    _ => contacts.overlaps.push(solids[0].element),
                }
            }
        }
        Ok(contacts)
    }

    /// Appends some faces of another mesh with the same nodes.
    pub(crate) fn add_faces(&mut self, other: &Self, faces: impl IntoIterator<Item = (u32, u8)>) -> Result<()> {
        faces.into_iter().try_for_each(|(element, side)| match other.element(element as usize) {
            shell if !shell.shape.is_solid() => self.add_elements(shell.shape, shell.nodes),
            _ => {
                let (shape, nodes) = other.face_of(element as usize, side.into());
                self.add_elements(shape, &nodes)
            }
        })
    }

    /// The free faces of the solids, and the shells that lie on no face of a solid. It has all nodes.
    pub(crate) fn skin_of(&self, contacts: &Contacts) -> Result<Self> {
        let mut skin = Self::new();
        let sides = |(&free, element): (&u8, u32)| {
            (0..6).filter(move |side| free >> side & 1 == 1).map(move |side| (element, side))
        };
        let faces = contacts.free.iter().zip(0..).filter(|entry| *entry.0 != 0).flat_map(sides);
        skin.add_nodes(&self.nodes).and_then(|()| skin.add_faces(self, faces)).map(|()| skin)
    }

    /// `None` for a mesh of shells alone, which is its own skin.
    pub(crate) fn skin(&self) -> Result<Option<Self>> {
        self.has_solids().then(|| self.skin_of(&self.contacts()?)).transpose()
    }
}
