//! `mf_check`.

use libc::c_char;

use super::boundary::call;
use super::criteria::mf_criteria;
use super::handle::{Object, create, free, or_default, read};
use super::mesh::{checked_base, mf_mesh};
use super::monitor::{logging, mf_monitor};
use super::options::mf_options;
use super::pointers::{self, Buffer, Growable, give_struct, item};
use super::status::{field, mf_error, mf_status};
use crate::{Check, ElementScore, Result};

/// The bit for an element whose value exceeds the mesh's SDE.
pub const MF_FLAGGED: i32 = 1;
/// The bit for an element that breaks a limit.
pub const MF_FAILED: i32 = 2;

/// A mesh, and what the criteria say of its elements.
pub struct mf_check(());

impl Object for mf_check {
    type Value = Check;
    const NAME: &'static str = "check";
    const TAG: &'static [u8; 8] = b"mf:check";
}

/// The outcome of a check.
#[repr(C)]
pub struct mf_check_info {
    pub struct_size: u64,
    /// The target size L.
    pub size: f64,
    /// The elements' deviations, condensed.
    pub sde: f64,
    /// Elements that break a limit.
    pub failed_count: i64,
    /// Limits that are broken.
    pub failure_count: i64,
    pub element_count: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_check_info {}

/// The elements that break one limit.
#[repr(C)]
pub struct mf_failure_info {
    pub struct_size: u64,
    /// In the mesh's units.
    pub limit: f64,
    /// The value furthest beyond it.
    pub worst: f64,
    /// The element with that value, counted from 0; -1 for a measure of the whole mesh.
    pub worst_element: i64,
    pub element_count: i64,
    /// 1 if the limit is a maximum; 0 for a minimum.
    pub is_maximum: i32,
    pub reserved: i32,
    /// The measure's name, or "inverted".
    pub measure: [c_char; 64],
    /// The elements that the limit is for: a shape of the criteria file, such as "all" or "tet", or "second_order".
    pub shapes: [c_char; 32],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_failure_info {}

/// # Safety
/// Each array is null or holds `capacity` items.
pub unsafe fn give_scores(scores: &[ElementScore], capacity: i64, values: *mut f64, marks: *mut i32) -> Result<()> {
    // SAFETY: passed on from the caller.
    let (values, marks) = unsafe {
        (
            Buffer::new("values", values, capacity, scores.len(), 1)?,
            Buffer::new("marks", marks, capacity, scores.len(), 1)?,
        )
    };
    values.fill(scores.iter().map(|score| score.value));
    marks.fill(scores.iter().map(|score| MF_FLAGGED * i32::from(score.flagged) + MF_FAILED * i32::from(score.failed)));
    Ok(())
}

/// Judges the elements of a copy of a mesh, without a part. The option "size" is the target size; by default that is
/// the mean edge length. NULL `criteria` are the preset "crash", NULL `options` the defaults. Free the result with
/// mf_check_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_new(
    mesh: *const mf_mesh,
    criteria: *const mf_criteria,
    options: *const mf_options,
    check: *mut *mut mf_check,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(check, || Check::new(read(mesh)?.try_clone()?, &or_default(criteria)?, &or_default(options)?))
        })
    }
}

/// Frees a check.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_free(check: *mut mf_check) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(check)) }
}

/// Gives the outcome.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_get_info(
    check: *const mf_check,
    info: *mut mf_check_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let check = read(check)?;
            let (failed_count, failure_count) = (check.failed() as i64, check.failures().len() as i64);
            let (size, sde, element_count) = (check.size(), check.sde(), check.element_scores().len() as i64);
            give_struct(
                "info",
                info,
                mf_check_info { struct_size: 0, size, sde, failed_count, failure_count, element_count },
            )
        })
    }
}

/// Describes one broken limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_get_failure(
    check: *const mf_check,
    index: i64,
    info: *mut mf_failure_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let check = read(check)?;
            let failure = item("failure", check.failures(), index)?;
            let described = mf_failure_info {
                struct_size: 0,
                limit: failure.limit,
                worst: failure.worst,
                worst_element: failure.worst_element.map_or(-1, |element| element as i64),
                element_count: failure.elements.len() as i64,
                is_maximum: failure.is_maximum.into(),
                reserved: 0,
                measure: field(failure.measure),
                shapes: field(failure.shapes),
            };
            give_struct("info", info, described)
        })
    }
}

/// Writes the elements that break one limit into `elements`, which holds `capacity`. The first is `base`, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_get_failure_elements(
    check: *const mf_check,
    index: i64,
    base: i32,
    capacity: i64,
    elements: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (check, base) = (read(check)?, checked_base(base)?);
            let own = &item("failure", check.failures(), index)?.elements;
            Buffer::new("elements", elements, capacity, own.len(), 1)?
                .fill(own.iter().map(|&element| i64::from(element) + base));
            Ok(())
        })
    }
}

/// Writes each element's condensed deviation, and its bits MF_FLAGGED and MF_FAILED. Each array holds `capacity`
/// elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_get_element_scores(
    check: *const mf_check,
    capacity: i64,
    values: *mut f64,
    marks: *mut i32,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || give_scores(read(check)?.element_scores(), capacity, values, marks)) }
}

/// Writes the mesh like mf_mesh_write, with the set "failed" and a set for each measure that some elements break.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_write_mesh(
    check: *const mf_check,
    path: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || logging(monitor, || read(check)?.write(pointers::path("path", path)?, &or_default(options)?)))
    }
}

/// Writes those sets alone, as a file to include in a Nastran, LS-DYNA or Abaqus deck. With the suffix .txt, writes
/// the id of each failed element on a line. `options` and `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_check_write_failed(
    check: *const mf_check,
    path: *const c_char,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            logging(monitor, || read(check)?.write_failed(pointers::path("path", path)?, &or_default(options)?))
        })
    }
}
