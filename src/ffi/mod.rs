//! The C interface, and the library's only `unsafe`. `include/meshfront.h` is generated from it; the rules at the
//! top of that header, which come from `cbindgen.toml`, are what every function here requires of its caller.

#![allow(unsafe_code, non_camel_case_types)]

/// cbindgen:ignore
mod arithmetic;
mod status;

mod boundary;
mod handle;
mod pointers;

mod host;
mod monitor;
mod table;

mod criteria;
mod options;

mod mesh;

mod check;
mod geometry;
mod labels;
mod mesher;
mod profile;
mod solids;

mod addendum;
mod fields;
mod inspect;
mod model;
mod reference;

mod modes;
mod study;

mod adapt;
mod report;

/// cbindgen:ignore
mod job;
/// cbindgen:ignore
mod plugin;

pub use host::CallbackHost;

/// The library's version as "major.minor.patch". The text is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn mf_library_version() -> *const libc::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
