//! The shapes of elements, and how their corners, edges and faces are numbered.

/// The nodes of one element.
pub(crate) type Nodes<T = u32> = smallvec::SmallVec<[T; 20]>;

/// The shape of an element. The corners come first; a shape of second order then has a node on each edge.
///
/// A shell's corners run anticlockwise about its normal. A solid's first face runs anticlockwise as seen from its
/// other corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// A tetrahedron: a triangle and its apex.
    Tet4,
    /// A tetrahedron with nodes on the edges 01, 12, 20, 03, 13 and 23.
    Tet10,
    /// A hexahedron: a quadrilateral, and then the corner above each of its own.
    Hex8,
    /// A hexahedron with nodes on the edges 01, 12, 23, 30, 45, 56, 67, 74, 04, 15, 26 and 37.
    Hex20,
    /// A wedge: a triangle, and then the corner above each of its own.
    Wedge6,
    /// A wedge with nodes on the edges 01, 12, 20, 34, 45, 53, 03, 14 and 25.
    Wedge15,
    /// A pyramid: a quadrilateral and its apex.
    Pyramid5,
    /// A pyramid with nodes on the edges 01, 12, 23, 30, 04, 14, 24 and 34.
    Pyramid13,
}

/// What the two orders of a shape share.
struct Family {
    name: &'static str,
    orders: [Shape; 2],
    edges: &'static [[u8; 2]],
    /// Anticlockwise from outside.
    faces: &'static [&'static [u8]],
    /// The corners of the mirror image.
    mirrored: &'static [u8],
}

static FAMILIES: [Family; 6] = [
    Family {
        name: "tri",
        orders: [Shape::Tri3, Shape::Tri6],
        edges: &[[0, 1], [1, 2], [2, 0]],
        faces: &[],
        mirrored: &[0, 2, 1],
    },
    Family {
        name: "quad",
        orders: [Shape::Quad4, Shape::Quad8],
        edges: &[[0, 1], [1, 2], [2, 3], [3, 0]],
        faces: &[],
        mirrored: &[0, 3, 2, 1],
    },
    Family {
        name: "tet",
        orders: [Shape::Tet4, Shape::Tet10],
        edges: &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
        faces: &[&[0, 2, 1], &[0, 1, 3], &[1, 2, 3], &[2, 0, 3]],
        mirrored: &[0, 2, 1, 3],
    },
    Family {
        name: "hex",
        orders: [Shape::Hex8, Shape::Hex20],
        edges: &[[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
        faces: &[&[0, 3, 2, 1], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]],
        mirrored: &[0, 3, 2, 1, 4, 7, 6, 5],
    },
    Family {
        name: "wedge",
        orders: [Shape::Wedge6, Shape::Wedge15],
        edges: &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
        faces: &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
        mirrored: &[0, 2, 1, 3, 5, 4],
    },
    Family {
        name: "pyramid",
        orders: [Shape::Pyramid5, Shape::Pyramid13],
        edges: &[[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4], [2, 4], [3, 4]],
        faces: &[&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
        mirrored: &[0, 3, 2, 1, 4],
    },
];

impl Shape {
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        FAMILIES.iter().flat_map(|family| family.orders)
    }

    fn family(self) -> &'static Family {
        &FAMILIES[match self {
            Self::Tri3 | Self::Tri6 => 0,
            Self::Quad4 | Self::Quad8 => 1,
            Self::Tet4 | Self::Tet10 => 2,
            Self::Hex8 | Self::Hex20 => 3,
            Self::Wedge6 | Self::Wedge15 => 4,
            Self::Pyramid5 | Self::Pyramid13 => 5,
        }]
    }

    /// `tri`, `quad`, `tet`, `hex`, `wedge` or `pyramid`, of either order.
    pub fn name(self) -> &'static str {
        self.family().name
    }

    /// How many nodes an element of this shape has.
    #[inline]
    pub fn node_count(self) -> usize {
        self.corner_count() + if self.is_second_order() { self.edges().len() } else { 0 }
    }

    /// Whether it fills a volume.
    #[inline]
    pub fn is_solid(self) -> bool {
        !self.faces().is_empty()
    }

    #[inline]
    pub(crate) fn corner_count(self) -> usize {
        self.family().mirrored.len()
    }

    pub(crate) fn is_second_order(self) -> bool {
        self == self.second_order()
    }

    #[inline]
    pub(crate) fn first_order(self) -> Self {
        self.family().orders[0]
    }

    pub(crate) fn second_order(self) -> Self {
        self.family().orders[1]
    }

    /// In the order of their nodes.
    pub(crate) fn edges(self) -> &'static [[u8; 2]] {
        self.family().edges
    }

    /// Anticlockwise from outside; none for a shell.
    pub(crate) fn faces(self) -> &'static [&'static [u8]] {
        self.family().faces
    }

    /// The place of the node on the edge between two corners, or of the corner if they are the same.
    pub(crate) fn node_between(self, a: u8, b: u8) -> Option<usize> {
        let edge = self.edges().iter().position(|&edge| edge == [a, b] || edge == [b, a]);
        if a == b { Some(a.into()) } else { Some(self.corner_count() + edge?) }
    }

    /// An element of the same order and the family of `new`, on some corners of one of this shape. Each of its edges
    /// must be an edge or a corner of this one.
    pub(crate) fn recast<T: Copy>(self, nodes: &[T], new: Self, corners: &[u8]) -> (Self, Nodes<T>) {
        let mut recast: Nodes<T> = corners.iter().map(|&corner| nodes[usize::from(corner)]).collect();
        if !self.is_second_order() {
            return (new.first_order(), recast);
        }
        let middle = |edge: &[u8; 2]| {
            let [a, b] = edge.map(|end| corners[usize::from(end)]);
            nodes[self.node_between(a, b).expect("the corners share an edge")]
        };
        recast.extend(new.edges().iter().map(middle));
        (new.second_order(), recast)
    }

    /// The nodes of an element turned inside out.
    pub(crate) fn turned<T: Copy>(self, nodes: &[T]) -> Nodes<T> {
        self.recast(nodes, self, self.family().mirrored).1
    }
}

/// One element of a [`Mesh`](super::Mesh).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Element<'a> {
    /// Its shape.
    pub shape: Shape,
    /// Its nodes, counted from 0.
    pub nodes: &'a [u32],
}

impl<'a> Element<'a> {
    #[inline]
    pub(crate) fn corners(&self) -> &'a [u32] {
        &self.nodes[..self.shape.corner_count()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_faces_of_a_solid_pass_each_edge_once_each_way() {
        for shape in Shape::all().filter(|shape| shape.is_solid()) {
            let sides = |face: &&'static [u8]| {
                (0..face.len()).map(|i| [face[i], face[(i + 1) % face.len()]]).collect::<Vec<_>>()
            };
            let mut passed: Vec<[u8; 2]> = shape.faces().iter().flat_map(sides).collect();
            let mut edges: Vec<[u8; 2]> = shape.edges().iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
            passed.sort_unstable();
            edges.sort_unstable();
            assert_eq!(passed, edges, "{shape:?}");
        }
    }

    #[test]
    fn turning_takes_the_mid_nodes_along() {
        assert_eq!(Shape::Tet10.turned(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9])[..], [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]);
    }
}
