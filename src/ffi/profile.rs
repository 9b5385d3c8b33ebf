//! `mf_profile`.

use super::boundary::call;
use super::handle::{Object, create, free, write};
use super::pointers::array;
use super::status::{mf_error, mf_status};
use crate::Profile;

/// A region of a plane, drawn as loops of lines, arcs and splines. A loop within another is a hole. Loops may run either
/// way, and must neither cross nor touch. A line closes one that does not end where it began.
pub struct mf_profile(());

impl Object for mf_profile {
    type Value = Profile;
    const NAME: &'static str = "profile";
    const TAG: &'static [u8; 8] = b"mf:prfle";
}

/// Makes a profile without loops. Free it with mf_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_new(profile: *mut *mut mf_profile, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(profile, || Ok(Profile::new()))) }
}

/// Frees a profile. Models made from it stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_free(profile: *mut mf_profile) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(profile)) }
}

/// Begins a loop.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_start(profile: *mut mf_profile, x: f64, y: f64, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(profile)?.start([x, y]).map(drop)) }
}

/// Goes on straight to a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_add_line(
    profile: *mut mf_profile,
    x: f64,
    y: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(profile)?.line([x, y]).map(drop)) }
}

/// Goes on in a circular arc through one point to another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_add_arc(
    profile: *mut mf_profile,
    through_x: f64,
    through_y: f64,
    x: f64,
    y: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(profile)?.arc([through_x, through_y], [x, y]).map(drop)) }
}

/// Goes on in a cubic spline through `count` points of two coordinates each. One that is a whole loop closes smoothly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_add_spline(
    profile: *mut mf_profile,
    count: i64,
    places: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(profile)?.spline(array("places", places, count, 2)?.as_chunks().0).map(drop)) }
}

/// Adds a circle about a point as a loop of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_profile_add_circle(
    profile: *mut mf_profile,
    x: f64,
    y: f64,
    radius: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(profile)?.circle([x, y], radius).map(drop)) }
}
