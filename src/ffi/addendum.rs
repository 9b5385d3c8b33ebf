//! `mf_addendum`.

use super::boundary::call;
use super::geometry::mf_geometry;
use super::handle::{Object, create, free, or_default, read, write};
use super::mesh::mf_mesh;
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{Growable, give_struct};
use super::status::{mf_error, mf_status};
use crate::Addendum;

/// A stamping with the surfaces that a drawing die needs round it.
pub struct mf_addendum(());

impl Object for mf_addendum {
    type Value = Addendum;
    const NAME: &'static str = "addendum";
    const TAG: &'static [u8; 8] = b"mf:addnd";
}

/// How a stamping is pressed.
#[repr(C)]
pub struct mf_addendum_info {
    pub struct_size: u64,
    /// The press direction, of length 1. It points from the binder to the part.
    pub direction: [f64; 3],
    /// The least angle between the part and that direction, in degrees.
    pub draft: f64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_addendum_info {}

/// Builds the die face round a shell of one piece, under the options "addendum.*". `options` and `monitor` may be NULL.
/// Free the result with mf_addendum_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_addendum_new(
    geometry: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    addendum: *mut *mut mf_addendum,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(addendum, || Addendum::new(&read(geometry)?.0, &or_default(options)?, &mut watcher(monitor)?))
        })
    }
}

/// Frees an addendum. What was made from it stays usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_addendum_free(addendum: *mut mf_addendum) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(addendum)) }
}

/// Gives the press direction and the draft.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_addendum_get_info(
    addendum: *const mf_addendum,
    info: *mut mf_addendum_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let addendum = read(addendum)?;
            give_struct(
                "info",
                info,
                mf_addendum_info { struct_size: 0, direction: addendum.direction(), draft: addendum.draft() },
            )
        })
    }
}

/// Gives the whole die face as a part, which never calls the host. Free the result with mf_geometry_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_new_from_addendum(
    addendum: *const mf_addendum,
    geometry: *mut *mut mf_geometry,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(geometry, || Ok((read(addendum)?.geometry().clone(), None)))) }
}

/// Puts each element of a mesh of the die face into the part that lies under its centre: 1 "part", 2 "filling",
/// 3 "addendum" or 4 "binder". The meshes that a study makes have those parts already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_addendum_label(
    addendum: *const mf_addendum,
    mesh: *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            read(addendum)?.label(&mut *write(mesh)?);
            Ok(())
        })
    }
}
