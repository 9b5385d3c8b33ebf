//! The fields of an `mf_mesh`, finding points in it, and transferring.

use libc::c_char;

use super::boundary::call;
use super::handle::{or_default, read, read_as, write};
use super::labels::{code_of, kind_of};
use super::mesh::{checked_base, mf_mesh};
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{Buffer, Growable, array, give_struct, item, text};
use super::status::{field, mf_error, mf_status};
use crate::error::{copied, ensure, error};

/// Values under a name, on each node or on each element.
#[repr(C)]
pub struct mf_field_info {
    pub struct_size: u64,
    /// The nodes or the elements.
    pub item_count: i64,
    /// MF_SET_OF_NODES or MF_SET_OF_ELEMENTS.
    pub kind: i32,
    /// The values that each has.
    pub components: i32,
    pub name: [c_char; 256],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_field_info {}

/// Adds a field, or replaces the one of that name and kind, which is MF_SET_OF_NODES or MF_SET_OF_ELEMENTS. `values` has
/// `components` numbers, one after the other, for each of the `count` nodes or elements. Adding nodes or elements drops the
/// fields on them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_set_field(
    mesh: *mut mf_mesh,
    name: *const c_char,
    kind: i32,
    components: i32,
    count: i64,
    values: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mut mesh, name, kind) = (write(mesh)?, text("name", name)?, kind_of(kind)?);
            let (needed, width) = (mesh.count_of(kind), usize::try_from(components).unwrap_or(0));
            ensure!(
                count == needed as i64,
                Argument,
                "the field {name:?} has values for {count}, but the mesh has {needed}"
            );
            ensure!(
                (1..=crate::mesh::MOST_COMPONENTS).contains(&width),
                Argument,
                "a field cannot have {components} components"
            );
            mesh.set_field(name, kind, width, copied(array("values", values, count, width)?)?)
        })
    }
}

/// Describes one field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_field(
    mesh: *const mf_mesh,
    index: i64,
    info: *mut mf_field_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mesh = read(mesh)?;
            let own = item("field", mesh.fields(), index)?;
            let (item_count, kind, components) = (mesh.count_of(own.on) as i64, code_of(own.on), own.components as i32);
            give_struct(
                "info",
                info,
                mf_field_info { struct_size: 0, item_count, kind, components, name: field(&own.name) },
            )
        })
    }
}

/// Writes the field of that name and kind into `values`, which holds `capacity` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_field_values(
    mesh: *const mf_mesh,
    name: *const c_char,
    kind: i32,
    capacity: i64,
    values: *mut f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mesh, name, kind) = (read(mesh)?, text("name", name)?, kind_of(kind)?);
            mesh.field(name)?;
            let own = mesh.fields().iter().find(|own| own.name == name && own.on == kind);
            let own = &own.ok_or_else(|| error!(Argument, "the field {name:?} is of the other kind"))?.values;
            Buffer::new("values", values, capacity, own.len(), 1).map(|values| values.fill(own.iter().copied()))
        })
    }
}

/// For each of `count` points, writes into `elements` the element that holds it or is nearest. The first element is
/// `base`, 0 or 1. A point beyond the option "transfer.reach" gets one less than that. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_locate(
    mesh: *const mf_mesh,
    count: i64,
    coordinates: *const f64,
    options: *const mf_options,
    base: i32,
    elements: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (points, base) = (array("coordinates", coordinates, count, 3)?.as_chunks().0, checked_base(base)?);
            let elements = Buffer::new("elements", elements, count, points.len(), 1)?;
            let found = read(mesh)?.locate(points, &or_default(options)?)?;
            elements.fill(found.into_iter().map(|own| own.map_or(-1, |own| own as i64) + base));
            Ok(())
        })
    }
}

/// Gives a mesh all fields of another of the same body, under the options "transfer.*", in place of its own of the same
/// names. `options` and `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_transfer_from(
    mesh: *mut mf_mesh,
    source: *const mf_mesh,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            ensure!(mesh.is_null() || mesh.cast_const() != source, Argument, "the mesh and the source are the same");
            write(mesh)?.transfer_from(&*read_as("source", source)?, &or_default(options)?, &mut watcher(monitor)?)
        })
    }
}
