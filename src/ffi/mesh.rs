//! `mf_mesh`.

use libc::c_char;

use super::boundary::call;
use super::handle::{Object, create, free, or_default, read, write};
use super::monitor::{logging, mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{self, Buffer, Growable, array, give, give_struct, item};
use super::status::{mf_error, mf_status};
use crate::error::{Result, ensure, error, reserved};
use crate::{Feature, Mesh, Monitor, Removed, Shape, Tie};

/// A triangle with three nodes, anticlockwise about its normal.
pub const MF_TRI3: i32 = 1;
/// A quadrilateral with four nodes, anticlockwise about its normal.
pub const MF_QUAD4: i32 = 2;
/// A triangle with three corners, and then a node on the side that leaves each.
pub const MF_TRI6: i32 = 3;
/// A quadrilateral with four corners, and then a node on the side that leaves each.
pub const MF_QUAD8: i32 = 4;
/// A tetrahedron: a triangle, anticlockwise as seen from its apex, and the apex.
pub const MF_TET4: i32 = 5;
/// A tetrahedron with further nodes on the edges 01, 12, 20, 03, 13 and 23.
pub const MF_TET10: i32 = 6;
/// A hexahedron: a quadrilateral, anticlockwise as seen from above, and the corner above each of its own.
pub const MF_HEX8: i32 = 7;
/// A hexahedron with further nodes on the edges 01, 12, 23, 30, 45, 56, 67, 74, 04, 15, 26 and 37.
pub const MF_HEX20: i32 = 8;
/// A wedge: a triangle, anticlockwise as seen from above, and the corner above each of its own.
pub const MF_WEDGE6: i32 = 9;
/// A wedge with further nodes on the edges 01, 12, 20, 34, 45, 53, 03, 14 and 25.
pub const MF_WEDGE15: i32 = 10;
/// A pyramid: a quadrilateral, anticlockwise as seen from its apex, and the apex.
pub const MF_PYRAMID5: i32 = 11;
/// A pyramid with further nodes on the edges 01, 12, 23, 30, 04, 14, 24 and 34.
pub const MF_PYRAMID13: i32 = 12;

/// A hole that was closed. Its id is that of one edge of its rim, and its size is its diameter.
pub const MF_REMOVED_HOLE: i32 = 1;
/// A sharp edge, a border or a reference line that no edges follow for most of its length. Its size is its length.
pub const MF_REMOVED_LINE: i32 = 2;
/// A face that lies under no element's centre. Its size is its area.
pub const MF_REMOVED_FACE: i32 = 3;
/// A washer that is not as its rule asks, with the id and size of its hole.
pub const MF_REMOVED_WASHER: i32 = 4;

/// A node on a vertex. It has no parameters.
pub const MF_ON_VERTEX: i32 = 0;
/// A node on an edge. Its first parameter is t.
pub const MF_ON_EDGE: i32 = 1;
/// A node on a face. Its parameters are u and v.
pub const MF_ON_FACE: i32 = 2;
/// The node lies within a body. Its id is the index of that, counted from 0.
pub const MF_IN_BODY: i32 = 3;

/// Nodes and elements.
pub struct mf_mesh(());

impl Object for mf_mesh {
    type Value = Mesh;
    const NAME: &'static str = "mesh";
    const TAG: &'static [u8; 8] = b"mf:mesh.";
}

/// The sizes of a mesh's arrays.
#[repr(C)]
pub struct mf_mesh_info {
    pub struct_size: u64,
    pub node_count: i64,
    pub element_count: i64,
    /// The nodes of all elements together.
    pub connectivity_length: i64,
    /// 1 if the mesh has ties and face ids, as those of the built-in mesher do; else 0.
    pub has_ties: i32,
    pub reserved: i32,
    /// The features of the part that the built-in mesher has left out.
    pub removed_count: i64,
    /// If all shells have the same, as on a mid-surface; else 0.
    pub thickness: f64,
    pub part_count: i64,
    pub set_count: i64,
    /// The lowest corner of the box round all nodes, and then the highest.
    pub bounds: [f64; 6],
    /// Faces of solids that lie on faces of the part.
    pub facet_count: i64,
    pub field_count: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_mesh_info {}

/// A feature of the part that a mesh does not show.
#[repr(C)]
pub struct mf_removed_info {
    pub struct_size: u64,
    /// MF_REMOVED_HOLE, MF_REMOVED_LINE, MF_REMOVED_FACE or MF_REMOVED_WASHER.
    pub feature: i32,
    pub reserved: i32,
    /// The host's id of its face or edge.
    pub id: i64,
    /// A hole's centre, the middle of a line, or a point of a face.
    pub point: [f64; 3],
    pub size: f64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_removed_info {}

fn shape_of(code: i32) -> Result<Shape> {
    Shape::all().find(|&shape| code_of(shape) == code).ok_or_else(|| error!(Argument, "{code} is no element shape"))
}

fn code_of(shape: Shape) -> i32 {
    match shape {
        Shape::Tri3 => MF_TRI3,
        Shape::Quad4 => MF_QUAD4,
        Shape::Tri6 => MF_TRI6,
        Shape::Quad8 => MF_QUAD8,
        Shape::Tet4 => MF_TET4,
        Shape::Tet10 => MF_TET10,
        Shape::Hex8 => MF_HEX8,
        Shape::Hex20 => MF_HEX20,
        Shape::Wedge6 => MF_WEDGE6,
        Shape::Wedge15 => MF_WEDGE15,
        Shape::Pyramid5 => MF_PYRAMID5,
        Shape::Pyramid13 => MF_PYRAMID13,
    }
}

pub fn checked_base(base: i32) -> Result<i64> {
    ensure!(base == 0 || base == 1, Argument, "the index base is {base}; it must be 0 or 1");
    Ok(base.into())
}

fn connectivity_length(mesh: &Mesh) -> usize {
    mesh.elements().map(|element| element.nodes.len()).sum()
}

fn from_base(connectivity: &[i64], base: i64, shape: Shape, node_count: usize) -> Result<Vec<u32>> {
    let (mut nodes, last) = (reserved(connectivity.len())?, base + node_count as i64 - 1);
    for (index, &node) in connectivity.iter().enumerate() {
        let element = (index / shape.node_count()) as i64 + base;
        ensure!(
            (base..=last).contains(&node),
            Argument,
            "element {element} names node {node}, but the nodes are {base} to {last}"
        );
        nodes.push((node - base) as u32);
    }
    Ok(nodes)
}

fn tie_parts(tie: &Tie) -> (i32, i64, [f64; 2]) {
    match *tie {
        Tie::Vertex(id) => (MF_ON_VERTEX, id, [0.0; 2]),
        Tie::Edge(id, t) => (MF_ON_EDGE, id, [t, 0.0]),
        Tie::Face(id, uv) => (MF_ON_FACE, id, uv),
        Tie::Body(body) => (MF_IN_BODY, body, [0.0; 2]),
    }
}

fn has_ties(mesh: &Mesh) -> bool {
    !mesh.ties().is_empty() && mesh.element_faces().len() + mesh.facets().len() > 0
}

fn check_ties(mesh: &Mesh) -> Result<()> {
    ensure!(has_ties(mesh), Argument, "the mesh has no ties; only the built-in mesher gives them");
    Ok(())
}

/// Gives the number of nodes that an element of a shape has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_shape_get_node_count(shape: i32, count: *mut i64, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || give("count", count, shape_of(shape)?.node_count() as i64)) }
}

/// Makes a mesh without nodes. Free it with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new(mesh: *mut *mut mf_mesh, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(mesh, || Ok(Mesh::new()))) }
}

/// Reads Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit, I-DEAS, STL, OBJ, PLY or OFF, by the suffix. The log of
/// `monitor`, which may be NULL, hears what was skipped or changed. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_from_file(
    path: *const c_char,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(mesh, || {
                let (mut monitor, mesh) = (watcher(monitor)?, Mesh::read(pointers::path("path", path)?)?);
                mesh.notices().iter().for_each(|notice| monitor.log(notice));
                Ok(mesh)
            })
        })
    }
}

/// Frees a mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_free(mesh: *mut mf_mesh) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(mesh)) }
}

/// Appends `count` nodes, all or none, from x, y and z of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_add_nodes(
    mesh: *mut mf_mesh,
    count: i64,
    coordinates: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(mesh)?.add_nodes(array("coordinates", coordinates, count, 3)?.as_chunks().0)) }
}

/// Appends `count` elements of one shape, all or none, from the nodes of each. The first node is `base`, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_add_elements(
    mesh: *mut mf_mesh,
    shape: i32,
    base: i32,
    count: i64,
    connectivity: *const i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mut mesh, shape) = (write(mesh)?, shape_of(shape)?);
            let given = array("connectivity", connectivity, count, shape.node_count())?;
            let nodes = from_base(given, checked_base(base)?, shape, mesh.nodes().len())?;
            mesh.add_elements(shape, &nodes)
        })
    }
}

/// Gives the sizes of a mesh's arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_info(
    mesh: *const mf_mesh,
    info: *mut mf_mesh_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            let bounds = mesh.bounds();
            let counts = [mesh.nodes().len(), mesh.elements().len(), connectivity_length(&mesh)];
            let ([node_count, element_count, connectivity_length], has_ties) =
                (counts.map(|count| count as i64), has_ties(&mesh).into());
            give_struct(
                "info",
                info,
                mf_mesh_info {
                    struct_size: 0,
                    node_count,
                    element_count,
                    connectivity_length,
                    has_ties,
                    reserved: 0,
                    removed_count: mesh.removed().len() as i64,
                    thickness: mesh.thickness().unwrap_or(0.0),
                    part_count: mesh.parts().len() as i64,
                    set_count: mesh.sets().len() as i64,
                    facet_count: mesh.facets().len() as i64,
                    field_count: mesh.fields().len() as i64,
                    bounds: std::array::from_fn(|i| bounds[i / 3][i % 3]),
                },
            )
        })
    }
}

/// Writes x, y and z of each node into `coordinates`, which holds `capacity` nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_nodes(
    mesh: *const mf_mesh,
    capacity: i64,
    coordinates: *mut f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            Buffer::new("coordinates", coordinates, capacity, mesh.nodes().len(), 3)?
                .fill(mesh.nodes().iter().flatten().copied());
            Ok(())
        })
    }
}

/// Writes the shape of each element, and the nodes of one element after the other. The first node is `base`, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_elements(
    mesh: *const mf_mesh,
    base: i32,
    shape_capacity: i64,
    shapes: *mut i32,
    connectivity_capacity: i64,
    connectivity: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mesh, base) = (read(mesh)?, checked_base(base)?);
            let shapes = Buffer::new("shapes", shapes, shape_capacity, mesh.elements().len(), 1)?;
            let nodes =
                Buffer::new("connectivity", connectivity, connectivity_capacity, connectivity_length(&mesh), 1)?;
            shapes.fill(mesh.elements().map(|element| code_of(element.shape)));
            nodes.fill(mesh.elements().flat_map(|element| element.nodes).map(|&node| i64::from(node) + base));
            Ok(())
        })
    }
}

/// Writes where each node lies: MF_ON_VERTEX, MF_ON_EDGE, MF_ON_FACE or MF_IN_BODY, the host's id of that, and two parameters.
/// Each array holds `capacity` nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_ties(
    mesh: *const mf_mesh,
    capacity: i64,
    kinds: *mut i32,
    ids: *mut i64,
    parameters: *mut f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            check_ties(&mesh)?;
            let ties = mesh.ties().iter().map(tie_parts);
            let kinds = Buffer::new("kinds", kinds, capacity, ties.len(), 1)?;
            let ids = Buffer::new("ids", ids, capacity, ties.len(), 1)?;
            Buffer::new("parameters", parameters, capacity, ties.len(), 2)?.fill(ties.clone().flat_map(|tie| tie.2));
            kinds.fill(ties.clone().map(|tie| tie.0));
            ids.fill(ties.map(|tie| tie.1));
            Ok(())
        })
    }
}

/// Writes the id of the face under each element's centre into `faces`, which holds `capacity` ids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_faces(
    mesh: *const mf_mesh,
    capacity: i64,
    faces: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            check_ties(&mesh)?;
            ensure!(!mesh.has_solids(), Argument, "solids lie under no face; see mf_mesh_get_facets");
            Buffer::new("faces", faces, capacity, mesh.elements().len(), 1)?.fill(mesh.element_faces().iter().copied());
            Ok(())
        })
    }
}

/// Describes one of the features that the built-in mesher has left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_removed(
    mesh: *const mf_mesh,
    index: i64,
    info: *mut mf_removed_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let Removed { feature, id, point, size } = *item("removed feature", read(mesh)?.removed(), index)?;
            let feature = match feature {
                Feature::Hole => MF_REMOVED_HOLE,
                Feature::Line => MF_REMOVED_LINE,
                Feature::Face => MF_REMOVED_FACE,
                Feature::Washer => MF_REMOVED_WASHER,
            };
            give_struct("info", info, mf_removed_info { struct_size: 0, feature, reserved: 0, id, point, size })
        })
    }
}

/// Writes Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit or I-DEAS, by the suffix and the options "write.*". The file
/// appears whole or not at all. The log of `monitor` hears what the format cannot hold. Both may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_write(
    mesh: *const mf_mesh,
    path: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || logging(monitor, || read(mesh)?.write(pointers::path("path", path)?, &or_default(options)?)))
    }
}
