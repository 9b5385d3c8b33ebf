//! New meshes from an `mf_mesh` and its fields, and sizes for a study.

use libc::{c_char, c_void};

use super::boundary::call;
use super::check::mf_check;
use super::criteria::mf_criteria;
use super::geometry::mf_geometry;
use super::handle::{create, or_default, read, read_as, write};
use super::mesh::mf_mesh;
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{Growable, blank, callback_error, give_struct, shared_size, text};
use super::status::{MF_OK, mf_error, mf_status};
use super::study::mf_study;
use crate::error::{Result, ensure};
use crate::{Check, Estimate, Geometry, Wanted};

/// How large the error of a solution is.
#[repr(C)]
pub struct mf_estimate_info {
    pub struct_size: u64,
    /// The root of the integral of its square: that of the gradient, or with the Hessian that of the values.
    pub error: f64,
    /// As a share of the same norm of the solution.
    pub relative: f64,
    /// About how many triangles or tetrahedra the new sizes need.
    pub element_count: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_estimate_info {}

/// Says what is wanted at a point: it sets either `size`, or the six entries xx, yy, zz, xy, yz and xz of `metric`. All
/// begin as 0. Any result but MF_OK ends the call, with what `error->message` then holds as the reason.
pub type mf_size_callback = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        point: *const f64,
        size: *mut f64,
        metric: *mut f64,
        error: *mut mf_error,
    ) -> mf_status,
>;

unsafe fn part_of(part: *const mf_geometry) -> Result<Option<Geometry>> {
    // SAFETY: passed on from the caller.
    (!part.is_null()).then(|| Ok(unsafe { read(part) }?.0.clone())).transpose()
}

/// Estimates the error of the solution in the field `name`, under the options "adapt.*". Sets the field "error" on the
/// elements, and on the nodes the "size" or the "metric" that mf_mesh_new_remeshed takes, in place of both. `options` and
/// `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_estimate(
    mesh: *mut mf_mesh,
    name: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    info: *mut mf_estimate_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            shared_size("info", info)?;
            let Estimate { error, relative, elements } =
                write(mesh)?.estimate(text("name", name)?, &or_default(options)?, &mut watcher(monitor)?)?;
            give_struct(
                "info",
                info,
                mf_estimate_info { struct_size: 0, error, relative, element_count: elements as i64 },
            )
        })
    }
}

/// Makes triangles or tetrahedra to the field "size" or "metric" of `source`, with its boundaries, parts, sets and fields.
/// New nodes go onto `part`, or without one onto a smooth surface through the old nodes. `part`, `options` and `monitor`
/// may be NULL. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_remeshed(
    source: *const mf_mesh,
    part: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(mesh, || {
                read_as("source", source)?.remesh(
                    part_of(part)?.as_ref(),
                    &or_default(options)?,
                    &mut watcher(monitor)?,
                )
            })
        })
    }
}

/// Refines `source` under the options "refine.*", and keeps its nodes, parts, sets and fields. `marked` names a set, or a
/// field that is above 0 where it is to be refined; without it all is. New nodes go onto `part`. `marked`, `part`,
/// `options` and `monitor` may be NULL. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_refined(
    source: *const mf_mesh,
    marked: *const c_char,
    part: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (marks, part) = ((!marked.is_null()).then(|| text("marked", marked)).transpose()?, part_of(part)?);
            create(mesh, || {
                read_as("source", source)?.refine(marks, part.as_ref(), &or_default(options)?, &mut watcher(monitor)?)
            })
        })
    }
}

/// One step of the damage in the field `name`, under the options "damage.*": refines, removes the failed elements and the
/// chips, smooths the new boundary, remeshes round it, and carries all fields over. `options` and `monitor` may be NULL.
/// Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_damaged(
    source: *const mf_mesh,
    name: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(mesh, || {
                read_as("source", source)?.damage(text("name", name)?, &or_default(options)?, &mut watcher(monitor)?)
            })
        })
    }
}

/// Makes two triangles on each Bézier patch of a part, as a start for mf_mesh_new_refined. Every face must be a whole
/// NURBS surface that the host gave exactly. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_from_patches(
    geometry: *const mf_geometry,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(mesh, || read(geometry)?.0.patch_mesh())) }
}

/// Makes a background for mf_study_add_sizes that is within about 2 % of a callback. That is asked only during this call:
/// on the faces, and inside too if the option "elements" names solids. It must show what it asks for at points about L
/// apart. `options` and `monitor` may be NULL. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_from_sizes(
    geometry: *const mf_geometry,
    callback: mf_size_callback,
    user: *mut c_void,
    options: *const mf_options,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    let mut function = |point: [f64; 3]| {
        let (mut size, mut metric, mut error) = (0.0, [0.0; 6], blank::<mf_error>());
        // SAFETY: the caller vouches for the callback, and all that it is given outlives the call.
        let status =
            unsafe { callback.map(|own| own(user, point.as_ptr(), &mut size, metric.as_mut_ptr(), &mut error)) };
        match status {
            Some(MF_OK) | None => Ok(if metric == [0.0; 6] { Wanted::Size(size) } else { Wanted::Metric(metric) }),
            Some(status) => Err(callback_error("for sizes", status, &error.message)),
        }
    };
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            ensure!(callback.is_some(), Argument, "the argument callback is null");
            create(mesh, || {
                read(geometry)?.0.sample_sizes(&mut function, &or_default(options)?, &mut watcher(monitor)?)
            })
        })
    }
}

/// Has the built-in mesher follow the field "size" or "metric" on the nodes of `background`, and has all elements judged
/// in it. Of several, the smallest size in each direction counts. The candidates of an earlier run go. `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_add_sizes(
    study: *mut mf_study,
    background: *const mf_mesh,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || write(study)?.value.add_sizes(&*read_as("background", background)?, &mut watcher(monitor)?))
    }
}

/// As mf_check_new, but in the field "size" or "metric" of `background`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_new_with_sizes(
    mesh: *const mf_mesh,
    background: *const mf_mesh,
    criteria: *const mf_criteria,
    options: *const mf_options,
    check: *mut *mut mf_check,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mesh, background) = (read(mesh)?, read_as("background", background)?);
            create(check, || {
                Check::with_sizes(mesh.try_clone()?, &background, &or_default(criteria)?, &or_default(options)?)
            })
        })
    }
}
