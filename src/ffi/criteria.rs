//! `mf_criteria`.

use libc::c_char;

use super::boundary::call;
use super::handle::{Object, create, free};
use super::pointers::{self, text};
use super::status::{mf_error, mf_status};
use crate::Criteria;

/// What elements are judged by.
pub struct mf_criteria(());

impl Object for mf_criteria {
    type Value = Criteria;
    const NAME: &'static str = "criteria";
    const TAG: &'static [u8; 8] = b"mf:crtra";
}

/// Makes the criteria of the preset "crash", "nvh" or "general". Free them with mf_criteria_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_criteria_new(
    preset: *const c_char,
    criteria: *mut *mut mf_criteria,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(criteria, || Criteria::preset(text("preset", preset)?))) }
}

/// Makes criteria from the text of a criteria file. Free them with mf_criteria_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_criteria_new_from_text(
    toml: *const c_char,
    criteria: *mut *mut mf_criteria,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(criteria, || Criteria::from_toml(text("toml", toml)?))) }
}

/// Reads a criteria file. Free the result with mf_criteria_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_criteria_new_from_file(
    path: *const c_char,
    criteria: *mut *mut mf_criteria,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(criteria, || Criteria::read(pointers::path("path", path)?))) }
}

/// Frees criteria.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_criteria_free(criteria: *mut mf_criteria) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(criteria)) }
}
