//! Gmsh's formats 2.2 and 4.1, as text and binary.

mod read;
mod write;

pub use read::read;
pub use write::write;

use super::deck::Orders;
use crate::mesh::Shape::{self, *};

/// Each shape, with the codes and node counts of the types that are read as it. The first is written.
const TYPES: [(Shape, &[(i64, usize)]); 12] = [
    (Tri3, &[(2, 3), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
    (Quad4, &[(3, 4), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20)]),
    (Tet4, &[(4, 4), (29, 20), (30, 35), (31, 56), (32, 22), (33, 28), (137, 16)]),
    (Hex8, &[(5, 8), (92, 64), (93, 125), (94, 216), (99, 32), (100, 44), (101, 56)]),
    (Wedge6, &[(6, 6), (90, 40), (91, 75), (106, 126), (111, 24), (112, 33), (113, 42)]),
    (Pyramid5, &[(7, 5), (118, 30), (119, 55), (120, 91), (125, 21), (126, 29), (127, 37)]),
    (Tri6, &[(9, 6)]),
    (Quad8, &[(16, 8), (10, 9)]),
    (Tet10, &[(11, 10)]),
    (Hex20, &[(17, 20), (12, 27)]),
    (Wedge15, &[(18, 15), (13, 18)]),
    (Pyramid13, &[(19, 13), (14, 14)]),
];
/// A section like `$ElementData` that is text even in a binary file. Other programs pass over it.
const OWN_DATA: &str = "MeshfrontData";
const POINT: i64 = 15;
const LINES: [(i64, usize); 5] = [(1, 2), (8, 3), (26, 4), (27, 5), (28, 6)];

fn orders() -> Orders {
    Orders::new(&[
        (Tet10, "0 1 2 3 01 12 20 03 23 13"),
        (Hex20, "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67"),
        (Wedge15, "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45"),
        (Pyramid13, "0 1 2 3 4 01 03 04 12 14 23 24 34"),
    ])
}
