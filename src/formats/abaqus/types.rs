//! The shapes behind the names of element types.

use crate::mesh::Shape;

const SOLIDS: [&str; 10] = ["C3D", "DC3D", "DCC3D", "AC3D", "EC3D", "EMC3D", "Q3D", "COH3D", "CSS", "SC"];
/// Shells and membranes, and the plane and axisymmetric continua.
const SHELLS: [&str; 20] = [
    "S", "DS", "M3D", "SFM3D", "R3D", "CPS", "CPE", "CPEG", "CAX", "CGAX", "DC2D", "DCAX", "DCC2D", "DCCAX", "AC2D",
    "ACAX", "COH2D", "COHAX", "EMC2D", "WARP2D",
];

/// The shape, and the nodes on each data line; `None` for beams, springs and the like.
pub fn shape_of(name: &str) -> Option<(Shape, usize)> {
    match name {
        "STRI3" => return Some((Shape::Tri3, 3)),
        "STRI65" => return Some((Shape::Tri6, 6)),
        // F3D4 is a tet in CalculiX, but a quad in Abaqus.
        "F3D6" => return Some((Shape::Wedge6, 6)),
        "F3D8" => return Some((Shape::Hex8, 8)),
        // These have further nodes for the pressure in their pores.
        "COH3D8P" | "COH3D6P" | "COH2D4P" | "COHAX4P" => return None,
        _ => {}
    }
    let count_after = |family: &&str| {
        let rest = name.strip_prefix(family)?;
        rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())].parse::<usize>().ok()
    };
    let shape = match (SOLIDS.iter().find_map(count_after), SHELLS.iter().find_map(count_after)) {
        (Some(4), _) => (Shape::Tet4, 4),
        (Some(5), _) => (Shape::Pyramid5, 5),
        (Some(6), _) => (Shape::Wedge6, 6),
        (Some(8), _) => (Shape::Hex8, 8),
        (Some(10), _) => (Shape::Tet10, 10),
        (Some(15), _) => (Shape::Wedge15, if name.contains('V') { 18 } else { 15 }),
        (Some(count @ (20 | 27)), _) => (Shape::Hex20, count),
        (_, Some(3)) => (Shape::Tri3, 3),
        (_, Some(4)) => (Shape::Quad4, 4),
        (_, Some(6)) => (Shape::Tri6, 6),
        (_, Some(count @ (8 | 9))) => (Shape::Quad8, count),
        _ => return None,
    };
    Some(shape)
}

/// Pyramids are written as hexes.
pub fn name_of(shape: Shape, for_calculix: bool) -> &'static str {
    match shape {
        Shape::Tri3 => "S3",
        Shape::Quad4 => "S4",
        Shape::Tri6 if for_calculix => "S6",
        Shape::Tri6 => "STRI65",
        Shape::Quad8 => "S8R",
        Shape::Tet4 => "C3D4",
        Shape::Tet10 => "C3D10",
        Shape::Hex8 | Shape::Pyramid5 => "C3D8",
        Shape::Hex20 | Shape::Pyramid13 => "C3D20",
        Shape::Wedge6 => "C3D6",
        Shape::Wedge15 => "C3D15",
    }
}
