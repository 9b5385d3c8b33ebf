//! Writes VTK's unstructured grid as text, in the legacy format and in XML.

use std::io::{Result, Write};

use super::cells::{Cells, Kind, Values, write_nodes};
use crate::mesh::Shape;

fn write_types(cells: &Cells, out: &mut dyn Write) -> Result<()> {
    let code = |kind: Kind| match kind {
        Kind::Segment => 3,
        Kind::Shell(Shape::Tri3) => 5,
        Kind::Shell(Shape::Quad4) => 9,
        Kind::Shell(Shape::Tri6) => 22,
        Kind::Shell(Shape::Quad8) => 23,
    };
    cells.cells.iter().try_for_each(|cell| writeln!(out, "{}", code(cell.0)))
}

pub fn write_legacy(cells: &Cells, out: &mut dyn Write) -> Result<()> {
    let count = cells.cells.len();
    writeln!(
        out,
        "# vtk DataFile Version 4.2\nmeshfront\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} double",
        cells.points.len()
    )?;
    cells.write_points(out)?;
    writeln!(out, "CELLS {count} {}", cells.cells.iter().map(|cell| cell.1.len() + 1).sum::<usize>())?;
    for (_, nodes) in &cells.cells {
        write!(out, "{}", nodes.len())?;
        write_nodes(out, nodes, 0)?;
    }
    writeln!(out, "CELL_TYPES {count}")?;
    write_types(cells, out)?;
    if !cells.fields.is_empty() {
        writeln!(out, "CELL_DATA {count}\nFIELD FieldData {}", cells.fields.len())?;
    }
    for (name, values) in &cells.fields {
        writeln!(out, "{name} 1 {count} {}", if matches!(values, Values::Whole(_)) { "long" } else { "double" })?;
        values.write(out)?;
    }
    Ok(())
}

fn write_array(
    out: &mut dyn Write,
    kind: &str,
    attribute: &str,
    values: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    writeln!(out, r#"<DataArray type="{kind}" {attribute} format="ascii">"#)?;
    values(out)?;
    writeln!(out, "</DataArray>")
}

pub fn write_xml(cells: &Cells, out: &mut dyn Write) -> Result<()> {
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    writeln!(out, r#"<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">"#)?;
    writeln!(
        out,
        r#"<UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">"#,
        cells.points.len(),
        cells.cells.len()
    )?;
    writeln!(out, "<Points>")?;
    write_array(out, "Float64", r#"NumberOfComponents="3""#, |out| cells.write_points(out))?;
    writeln!(out, "</Points>\n<Cells>")?;
    write_array(out, "Int64", r#"Name="connectivity""#, |out| {
        cells.cells.iter().try_for_each(|cell| write_nodes(out, &cell.1, 0))
    })?;
    let mut end = 0;
    write_array(out, "Int64", r#"Name="offsets""#, |out| {
        cells.cells.iter().try_for_each(|cell| {
            end += cell.1.len();
            writeln!(out, "{end}")
        })
    })?;
    write_array(out, "UInt8", r#"Name="types""#, |out| write_types(cells, out))?;
    writeln!(out, "</Cells>\n<CellData>")?;
    for (name, values) in &cells.fields {
        let kind = if matches!(values, Values::Whole(_)) { "Int64" } else { "Float64" };
        write_array(out, kind, &format!(r#"Name="{name}""#), |out| values.write(out))?;
    }
    writeln!(out, "</CellData>\n</Piece></UnstructuredGrid>\n</VTKFile>")
}
