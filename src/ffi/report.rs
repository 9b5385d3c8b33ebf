//! Reports, diagrams and drawings of the other objects.

use libc::c_char;

use super::boundary::call;
use super::check::mf_check;
use super::geometry::mf_geometry;
use super::handle::{or_default, read};
use super::mesh::mf_mesh;
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers;
use super::reference::mf_reference;
use super::status::{mf_error, mf_status};
use super::study::mf_study;
use crate::Study;

/// Writes the last run as one page that needs no network (.html), or its Pareto diagram alone (.svg). The study's
/// options "report.*" and "draw.*" apply. `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_write_report(
    study: *const mf_study,
    path: *const c_char,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || read(study)?.value.write_report(pointers::path("path", path)?, &mut watcher(monitor)?)) }
}

/// Does what mf_study_write_report does for a study in a folder, under the options of its last run. It needs nothing
/// but the folder. `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_write_stored_report(
    folder: *const c_char,
    path: *const c_char,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            Study::write_stored_report(
                pointers::path("folder", folder)?,
                pointers::path("path", path)?,
                &mut watcher(monitor)?,
            )
        })
    }
}

/// Writes the mesh and its failures as one page that needs no network (.html). The options "report.*" and "draw.*"
/// that the check was made with apply. `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_write_report(
    check: *const mf_check,
    path: *const c_char,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || read(check)?.write_report(pointers::path("path", path)?, &mut watcher(monitor)?)) }
}

/// Draws the edges and outlines as SVG, without the hidden ones. The options "draw.*" and "report.title" apply.
/// `options` and `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_write_drawing(
    geometry: *const mf_geometry,
    path: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            read(geometry)?.0.write_drawing(
                pointers::path("path", path)?,
                &or_default(options)?,
                &mut watcher(monitor)?,
            )
        })
    }
}

/// Draws the part like mf_geometry_write_drawing, and the lines over it, the wider the more they weigh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_write_drawing(
    reference: *const mf_reference,
    path: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            read(reference)?.value.write_drawing(
                pointers::path("path", path)?,
                &or_default(options)?,
                &mut watcher(monitor)?,
            )
        })
    }
}

/// Draws the edges of the shells, and of the free faces of solids, like mf_geometry_write_drawing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_write_drawing(
    mesh: *const mf_mesh,
    path: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            read(mesh)?.write_drawing(pointers::path("path", path)?, &or_default(options)?, &mut watcher(monitor)?)
        })
    }
}
