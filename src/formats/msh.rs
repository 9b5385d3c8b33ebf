//! Writes Gmsh's format 4.1 as text, with everything in one entity.

use std::io::{Result, Write};

use super::cells::{Cells, Kind, write_nodes};
use crate::math::{Bounds, Vec3};
use crate::mesh::Shape;

pub fn write(cells: &Cells, out: &mut dyn Write) -> Result<()> {
    let (nodes, count) = (cells.points.len(), cells.cells.len());
    writeln!(out, "$MeshFormat\n4.1 0 8\n$EndMeshFormat")?;
    let Some(first) = cells.cells.first() else { return Ok(()) };
    let (dimension, entities) = if first.0 == Kind::Segment { (1, "0 1 0 0") } else { (2, "0 0 1 0") };
    let Bounds { low, high } = Bounds::of(cells.points.iter().map(|&point| Vec3::from(point)));
    writeln!(
        out,
        "$Entities\n{entities}\n1 {:?} {:?} {:?} {:?} {:?} {:?} 0 0\n$EndEntities",
        low.x, low.y, low.z, high.x, high.y, high.z
    )?;
    writeln!(out, "$Nodes\n1 {nodes} 1 {nodes}\n{dimension} 1 0 {nodes}")?;
    (1..=nodes).try_for_each(|tag| writeln!(out, "{tag}"))?;
    cells.write_points(out)?;
    let of_kind = |kind: Kind| cells.cells.iter().zip(1..).filter(move |(cell, _)| cell.0 == kind);
    let shells = [(Shape::Tri3, 2), (Shape::Quad4, 3), (Shape::Tri6, 9), (Shape::Quad8, 16)];
    let mut blocks = vec![(Kind::Segment, 1)];
    blocks.extend(shells.map(|(shape, code)| (Kind::Shell(shape), code)));
    blocks.retain(|block| of_kind(block.0).next().is_some());
    writeln!(out, "$EndNodes\n$Elements\n{} {count} 1 {count}", blocks.len())?;
    for (kind, code) in blocks {
        writeln!(out, "{dimension} 1 {code} {}", of_kind(kind).count())?;
        for ((_, nodes), tag) in of_kind(kind) {
            write!(out, "{tag}")?;
            write_nodes(out, nodes, 1)?;
        }
    }
    writeln!(out, "$EndElements")?;
    let Some(thickness) = cells.thickness else { return Ok(()) };
    writeln!(out, "$ElementData\n1\n\"thickness\"\n1\n0\n3\n0\n1\n{count}")?;
    (1..=count).try_for_each(|tag| writeln!(out, "{tag} {thickness:?}"))?;
    writeln!(out, "$EndElementData")
}
