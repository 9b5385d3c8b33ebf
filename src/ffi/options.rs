//! `mf_options`.

use libc::c_char;

use super::boundary::call;
use super::handle::{Object, create, free, read, write};
use super::pointers::{Buffer, Growable, give, give_struct, item, text};
use super::status::{field, mf_error, mf_status};
use crate::Options;

/// Settings by name. One set serves the geometry, the reference and the study; each copies what it needs.
pub struct mf_options(());

impl Object for mf_options {
    type Value = Options;
    const NAME: &'static str = "options";
    const TAG: &'static [u8; 8] = b"mf:optns";
}

/// The description of one option.
#[repr(C)]
pub struct mf_option_info {
    pub struct_size: u64,
    pub name: [c_char; 64],
    /// "real", "integer", "choice", "range", "steps" or "text".
    pub kind: [c_char; 16],
    /// As mf_options_set takes it.
    pub default_value: [c_char; 64],
    /// The values that it takes, in words.
    pub allowed: [c_char; 256],
    pub help: [c_char; 512],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_option_info {}

/// Makes options with their defaults. Free them with mf_options_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_new(options: *mut *mut mf_options, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(options, || Ok(Options::default()))) }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_free(options: *mut mf_options) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(options)) }
}

/// Sets an option from text, such as "4.5", "auto" or "0.9..1.1". Numbers have a decimal point in any locale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_set(
    options: *mut mf_options,
    name: *const c_char,
    value: *const c_char,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(options)?.set(text("name", name)?, text("value", value)?).map(drop)) }
}

/// Sets an option from a number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_set_number(
    options: *mut mf_options,
    name: *const c_char,
    value: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(options)?.set(text("name", name)?, value).map(drop)) }
}

/// Writes an option's value into `value`, which holds `capacity` bytes. 4096 are always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_get(
    options: *const mf_options,
    name: *const c_char,
    capacity: i64,
    value: *mut c_char,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let found = read(options)?.get(text("name", name)?)?;
            Buffer::new("value", value, capacity, found.len() + 1, 1)?
                .fill(found.bytes().chain([0]).map(|byte| byte as c_char));
            Ok(())
        })
    }
}

/// Gives the number of options that exist.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_count(count: *mut i64, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || give("count", count, Options::list().len() as i64)) }
}

/// Describes one of the options that exist.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_options_describe(index: i64, info: *mut mf_option_info, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let option = item("option", Options::list(), index)?;
            let (name, kind, default_value) = (field(option.name()), field(option.kind()), field(option.default()));
            let (allowed, help) = (field(&option.allowed()), field(option.help()));
            give_struct("info", info, mf_option_info { struct_size: 0, name, kind, default_value, allowed, help })
        })
    }
}
