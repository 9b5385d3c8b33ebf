//! Arguments as FORTRAN 77 passes them. Each function needs its pointers to be null or valid for what it says.

use std::path::PathBuf;

use libc::c_char;

use crate::error::{Result, ensure, error, reserved};
use crate::ffi::pointers::{Buffer, array, check, path_of};
use crate::options::{Key, Options};
use crate::{Mesh, Shape};

/// The length of a CHARACTER argument, which follows all others. Some compilers pass 32 bits and some 64.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Length(usize);

impl Length {
    pub fn get(self) -> i64 {
        (self.0 as i32).into()
    }
}

pub unsafe fn value<T: Copy>(name: &str, pointer: *const T) -> Result<T> {
    // SAFETY: it is neither null nor misaligned.
    check(name, pointer).map(|()| unsafe { pointer.read() })
}

/// Without the blanks that pad it.
unsafe fn bytes<'a>(name: &str, pointer: *const c_char, length: Length) -> Result<&'a [u8]> {
    // SAFETY: passed on from the caller.
    Ok(unsafe { array(name, pointer.cast::<u8>(), length.get(), 1) }?.trim_ascii_end())
}

pub unsafe fn text<'a>(name: &str, pointer: *const c_char, length: Length) -> Result<&'a str> {
    // SAFETY: passed on from the caller.
    std::str::from_utf8(unsafe { bytes(name, pointer, length) }?)
        .map_err(|_| error!(Argument, "the argument {name} is not UTF-8"))
}

pub unsafe fn path(name: &str, pointer: *const c_char, length: Length) -> Result<PathBuf> {
    // SAFETY: passed on from the caller.
    path_of(unsafe { bytes(name, pointer, length) }?)
}

/// `XYZ(3, NNODE)` and `IELEM(LD, NELEM)`.
pub struct Arrays {
    pub node_count: *const i32,
    pub coordinates: *mut f64,
    pub rows: *const i32,
    pub element_count: *const i32,
    pub elements: *mut i32,
}

/// A column holds an element's nodes, and then zeros. A quad may repeat its third node to be a triangle.
/// `wanted`, the option `elements`, tells a tet or a hex from a quad.
fn element(column: &[i32], node_count: usize, wanted: &str) -> Result<(Shape, Vec<u32>)> {
    let mut nodes = &column[..column.iter().rposition(|&node| node != 0).map_or(0, |last| last + 1)];
    if nodes.len() == 4 && nodes[2] == nodes[3] {
        nodes = &nodes[..3];
    }
    let fitting = Shape::all().filter(|shape| shape.node_count() == nodes.len());
    let is_meant = |shape: &Shape| !shape.is_solid() || shape.name() == wanted || [10, 20].contains(&nodes.len());
    let shape = fitting.filter(is_meant).last();
    let shape = shape.ok_or_else(|| {
        error!(Argument, "it has {} nodes; a shell has 3, 4, 6 or 8, and a solid 4, 8, 10 or 20", nodes.len())
    })?;
    let mut indices = reserved(nodes.len())?;
    for &node in nodes {
        ensure!(
            (1..=node_count as i64).contains(&node.into()),
            Argument,
            "it names node {node}, but the nodes are 1 to {node_count}"
        );
        indices.push(node as u32 - 1);
    }
    Ok((shape, indices))
}

impl Arrays {
    unsafe fn sizes(&self) -> Result<(i64, usize, i64)> {
        // SAFETY: passed on from the caller.
        let [nodes, rows, elements] =
            unsafe { [value("NNODE", self.node_count)?, value("LD", self.rows)?, value("NELEM", self.element_count)?] };
        ensure!(rows >= 3, Argument, "LD is {rows}; a column of IELEM must hold 3 nodes or more");
        Ok((nodes.into(), rows as usize, elements.into()))
    }

    pub unsafe fn read(&self, options: &Options) -> Result<Mesh> {
        let mut mesh = Mesh::new();
        // SAFETY: the arrays have the sizes that the caller states.
        let (coordinates, rows, elements) = unsafe {
            let (node_count, rows, element_count) = self.sizes()?;
            (array("XYZ", self.coordinates, node_count, 3)?, rows, array("IELEM", self.elements, element_count, rows)?)
        };
        mesh.add_nodes(coordinates.as_chunks().0)?;
        for (column, number) in elements.chunks(rows).zip(1u32..) {
            let (shape, nodes) = element(column, mesh.nodes().len(), options.choice(Key::Elements))
                .map_err(|error| error.at(format_args!("element {number}")))?;
            mesh.add_elements(shape, &nodes)?;
        }
        Ok(mesh)
    }

    pub unsafe fn fill(&self, mesh: &Mesh) -> Result<()> {
        // SAFETY: the arrays have the sizes that the caller states.
        let (coordinates, rows, elements) = unsafe {
            let (node_count, rows, element_count) = self.sizes()?;
            let coordinates = Buffer::new("XYZ", self.coordinates, node_count, mesh.nodes().len(), 3)?;
            (coordinates, rows, Buffer::new("IELEM", self.elements, element_count, mesh.elements().len(), rows)?)
        };
        let needed = mesh.elements().map(|element| element.nodes.len()).max().unwrap_or(0);
        ensure!(rows >= needed, Argument, "LD is {rows}, but an element has {needed} nodes");
        coordinates.fill(mesh.nodes().iter().flatten().copied());
        elements.fill(
            mesh.elements()
                .flat_map(|element| (0..rows).map(|row| element.nodes.get(row).map_or(0, |&node| node as i32 + 1))),
        );
        Ok(())
    }
}
