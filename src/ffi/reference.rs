//! `mf_reference`.

use std::sync::Arc;

use libc::c_char;

use super::boundary::call;
use super::geometry::{Hosted, mf_geometry};
use super::handle::{Object, create, free, or_default, read, write};
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{self, Buffer, Growable, array, give_struct, item};
use super::status::{mf_error, mf_status};
use crate::Reference;

/// The lines of a part that meshes are scored against.
pub struct mf_reference(());

impl Object for mf_reference {
    type Value = Hosted<Reference>;
    const NAME: &'static str = "reference";
    const TAG: &'static [u8; 8] = b"mf:rfrnc";
}

/// A reference in figures.
#[repr(C)]
pub struct mf_reference_info {
    pub struct_size: u64,
    pub line_count: i64,
    /// Of all lines.
    pub length: f64,
    /// The mean inclination times its factor, in degrees.
    pub global_edge_value: f64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_reference_info {}

/// One line of a reference.
#[repr(C)]
pub struct mf_line_info {
    pub struct_size: u64,
    pub point_count: i64,
    pub length: f64,
    pub weight: f64,
    /// The id of the edge that it follows.
    pub edge: i64,
    /// 1 if it follows an edge, 0 if it was supplied as a polyline.
    pub has_edge: i32,
    pub reserved: i32,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_line_info {}

/// Finds the lines of a part. `options` and `monitor` may be NULL. Free the result with mf_reference_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_new(
    geometry: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    reference: *mut *mut mf_reference,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(reference, || {
                let (geometry, host) = &*read(geometry)?;
                let value = Reference::new(geometry, &or_default(options)?, &mut watcher(monitor)?)?;
                Ok(Hosted { value, host: host.as_ref().map(Arc::downgrade).unwrap_or_default() })
            })
        })
    }
}

/// Frees a reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_free(reference: *mut mf_reference) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(reference)) }
}

/// Gives a reference in figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_get_info(
    reference: *const mf_reference,
    info: *mut mf_reference_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let reference = &read(reference)?.value;
            let (line_count, length, global_edge_value) =
                (reference.lines().len() as i64, reference.length(), reference.global_edge_value());
            give_struct("info", info, mf_reference_info { struct_size: 0, line_count, length, global_edge_value })
        })
    }
}

/// Describes one line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_get_line(
    reference: *const mf_reference,
    index: i64,
    info: *mut mf_line_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let reference = &read(reference)?.value;
            let line = item("line", reference.lines(), index)?;
            let (point_count, length, weight) = (line.points().len() as i64, line.length(), line.weight());
            let (edge, has_edge) = (line.edge().unwrap_or(0), line.edge().is_some().into());
            give_struct(
                "info",
                info,
                mf_line_info { struct_size: 0, point_count, length, weight, edge, has_edge, reserved: 0 },
            )
        })
    }
}

/// Writes x, y and z of each point of one line into `coordinates`, which holds `capacity` points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_get_points(
    reference: *const mf_reference,
    index: i64,
    capacity: i64,
    coordinates: *mut f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let reference = &read(reference)?.value;
            let points = item("line", reference.lines(), index)?.points();
            Buffer::new("coordinates", coordinates, capacity, points.len(), 3)?.fill(points.iter().flatten().copied());
            Ok(())
        })
    }
}

/// Makes the whole of an edge a line with this weight, whether or not it was one. The usual weight is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_add_edge(
    reference: *mut mf_reference,
    edge: i64,
    weight: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.add_edge(edge, weight)) }
}

/// Removes the lines along an edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_suppress_edge(
    reference: *mut mf_reference,
    edge: i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.suppress_edge(edge)) }
}

/// Sets the weight of the lines along an edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_weight_edge(
    reference: *mut mf_reference,
    edge: i64,
    weight: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.weight_edge(edge, weight)) }
}

/// Adds a line through `count` points, from x, y and z of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_add_polyline(
    reference: *mut mf_reference,
    count: i64,
    coordinates: *const f64,
    weight: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            write(reference)?.value.add_polyline(array("coordinates", coordinates, count, 3)?.as_chunks().0, weight)
        })
    }
}

/// Removes every line, so that the caller can supply the whole reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_clear(reference: *mut mf_reference, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference).map(|mut reference| reference.value.clear())) }
}

/// Has the built-in mesher put edges along the whole of an edge, and no node of them beside it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_keep_edge(
    reference: *mut mf_reference,
    edge: i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.keep_edge(edge)) }
}

/// Has the built-in mesher put a node exactly at a point, given as x, y and z, which lies within 0.1 L of the part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_fix_point(
    reference: *mut mf_reference,
    point: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.fix_point(array("point", point, 1, 3)?.as_chunks().0[0])) }
}

/// Has the built-in mesher use another size on a face, from 0.01 L to 10 L.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_size_face(
    reference: *mut mf_reference,
    face: i64,
    size: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.size_face(face, size)) }
}

/// Has the built-in mesher use another size along an edge, from 0.01 L to 10 L.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_size_edge(
    reference: *mut mf_reference,
    edge: i64,
    size: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.size_edge(edge, size)) }
}

/// Has the built-in mesher use another size, from 0.01 L to 10 L, within a radius of a centre given as x, y and z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_size_near(
    reference: *mut mf_reference,
    centre: *const f64,
    radius: f64,
    size: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || write(reference)?.value.size_near(array("centre", centre, 1, 3)?.as_chunks().0[0], radius, size))
    }
}

/// Applies a reference file, all of it or none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_edit_from_file(
    reference: *mut mf_reference,
    path: *const c_char,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(reference)?.value.edit_from_file(pointers::path("path", path)?)) }
}

/// Writes the lines as a reference file (.toml), or as segments (.vtk, .vtu, .msh, .bdf).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_write(
    reference: *const mf_reference,
    path: *const c_char,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || read(reference)?.value.write(pointers::path("path", path)?)) }
}
