//! The ids, parts, sets and thickness of an `mf_mesh`.

use libc::c_char;

use super::boundary::call;
use super::handle::{read, read_as, write};
use super::mesh::{checked_base, mf_mesh};
use super::pointers::{Buffer, Growable, array, give_struct, item, text, triple};
use super::status::{field, mf_error, mf_status};
use crate::SetKind;
use crate::error::{Result, ensure, error, reserved};

/// A set of nodes.
pub const MF_SET_OF_NODES: i32 = 1;
/// A set of elements.
pub const MF_SET_OF_ELEMENTS: i32 = 2;

/// Elements that share a property. They are all shells or all solids.
#[repr(C)]
pub struct mf_part_info {
    pub struct_size: u64,
    /// Its id in the file.
    pub id: i64,
    /// Of those of its shells that have none of their own; 0 if it has none.
    pub thickness: f64,
    pub name: [c_char; 256],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_part_info {}

/// Nodes or elements under a name or an id.
#[repr(C)]
pub struct mf_set_info {
    pub struct_size: u64,
    /// Its id in the file; 0 if it has none.
    pub id: i64,
    pub member_count: i64,
    /// MF_SET_OF_NODES or MF_SET_OF_ELEMENTS.
    pub kind: i32,
    pub reserved: i32,
    pub name: [c_char; 256],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_set_info {}

pub fn code_of(kind: SetKind) -> i32 {
    if kind == SetKind::Nodes { MF_SET_OF_NODES } else { MF_SET_OF_ELEMENTS }
}

pub fn kind_of(code: i32) -> Result<SetKind> {
    let found = [SetKind::Nodes, SetKind::Elements].into_iter().find(|&kind| code_of(kind) == code);
    found.ok_or_else(|| error!(Argument, "the kind {code} is neither MF_SET_OF_NODES nor MF_SET_OF_ELEMENTS"))
}

/// Writes the id of each node into `ids`, which holds `capacity`. Nodes that no file gave one count from 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_node_ids(
    mesh: *const mf_mesh,
    capacity: i64,
    ids: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            Buffer::new("ids", ids, capacity, mesh.nodes().len(), 1).map(|ids| ids.fill(mesh.node_ids()))
        })
    }
}

/// Writes each element's id, the index of its part (counted from 0; -1 for none) and its thickness (0 for none).
/// Each array holds `capacity` elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_element_labels(
    mesh: *const mf_mesh,
    capacity: i64,
    ids: *mut i64,
    parts: *mut i64,
    thicknesses: *mut f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            let count = mesh.elements().len();
            let (ids, parts) =
                (Buffer::new("ids", ids, capacity, count, 1)?, Buffer::new("parts", parts, capacity, count, 1)?);
            Buffer::new("thicknesses", thicknesses, capacity, count, 1)?
                .fill((0..count).map(|element| mesh.element_thickness(element).unwrap_or(0.0)));
            parts.fill((0..count).map(|element| mesh.element_part(element).map_or(-1, |part| part as i64)));
            ids.fill(mesh.element_ids());
            Ok(())
        })
    }
}

/// Describes one part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_part(
    mesh: *const mf_mesh,
    index: i64,
    info: *mut mf_part_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            let part = item("part", mesh.parts(), index)?;
            give_struct(
                "info",
                info,
                mf_part_info {
                    struct_size: 0,
                    id: part.id,
                    thickness: part.thickness.unwrap_or(0.0),
                    name: field(&part.name),
                },
            )
        })
    }
}

/// Describes one set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_set(
    mesh: *const mf_mesh,
    index: i64,
    info: *mut mf_set_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            let set = item("set", mesh.sets(), index)?;
            let kind = code_of(set.kind);
            let (member_count, name) = (set.members.len() as i64, field(&set.name));
            give_struct("info", info, mf_set_info { struct_size: 0, id: set.id, member_count, kind, reserved: 0, name })
        })
    }
}

/// Writes the members of a set into `members`, which holds `capacity`. The first node or element is `base`, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_set_members(
    mesh: *const mf_mesh,
    index: i64,
    base: i32,
    capacity: i64,
    members: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mesh, base) = (read(mesh)?, checked_base(base)?);
            let own = &item("set", mesh.sets(), index)?.members;
            Buffer::new("members", members, capacity, own.len(), 1)?
                .fill(own.iter().map(|&member| i64::from(member) + base));
            Ok(())
        })
    }
}

/// Adds a set of `count` members, or replaces the one of that name and kind. The first node or element is `base`, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_add_set(
    mesh: *mut mf_mesh,
    name: *const c_char,
    kind: i32,
    base: i32,
    count: i64,
    members: *const i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mut mesh, kind, base) = (write(mesh)?, kind_of(kind)?, checked_base(base)?);
            let (members, last) = (array("members", members, count, 1)?, mesh.count_of(kind) as i64 + base - 1);
            let (mut indices, what) =
                (reserved(members.len())?, if kind == SetKind::Nodes { "node" } else { "element" });
            for &member in members {
                ensure!(
                    (base..=last).contains(&member),
                    Argument,
                    "the set names {what} {member}, but those are {base} to {last}"
                );
                indices.push((member - base) as u32);
            }
            mesh.add_set(text("name", name)?, kind, &indices)
        })
    }
}

/// Puts each of the `count` elements into the part with an id, or with 0 into none. Remeshing keeps the borders of parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_set_parts(
    mesh: *mut mf_mesh,
    count: i64,
    ids: *const i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(mesh)?.set_parts(array("ids", ids, count, 1)?)) }
}

/// Appends a copy of `source`, with its origin at `point` and its axes along three vectors that are equally long and at
/// right angles. If they mirror, solids stay right-handed. The copy's nodes, elements, parts and sets get the ids after
/// the largest in the mesh. Its one part is called `name`; several parts, and its sets, have that and a dot before their
/// own names. The mesh loses its fields, ties and facets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_append(
    mesh: *mut mf_mesh,
    source: *const mf_mesh,
    name: *const c_char,
    point: *const f64,
    x_axis: *const f64,
    y_axis: *const f64,
    z_axis: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            ensure!(mesh.is_null() || mesh.cast_const() != source, Argument, "the mesh and the source are the same");
            let axes = [triple("x_axis", x_axis)?, triple("y_axis", y_axis)?, triple("z_axis", z_axis)?];
            write(mesh)?.append(&*read_as("source", source)?, text("name", name)?, triple("point", point)?, axes)
        })
    }
}
