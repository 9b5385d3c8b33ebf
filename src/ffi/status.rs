//! Statuses and error messages.

use libc::c_char;

use crate::{Error, ErrorKind};

/// What a call returns: MF_OK, or one of the codes below. Later versions may add codes.
pub type mf_status = i32;

/// Success.
pub const MF_OK: mf_status = 0;
/// An argument or option is null, unknown, of the wrong kind or out of range, or a buffer is too short.
pub const MF_BAD_ARGUMENT: mf_status = 1;
/// The part is inconsistent.
pub const MF_BAD_GEOMETRY: mf_status = 2;
/// One of the host's callbacks failed.
pub const MF_CALLBACK_FAILED: mf_status = 3;
/// A file cannot be read or written, or its content is malformed.
pub const MF_BAD_FILE: mf_status = 4;
/// The work would pass a stated limit, or memory is short.
pub const MF_LIMIT: mf_status = 5;
/// The monitor cancelled.
pub const MF_CANCELLED: mf_status = 6;
/// The mesh asked for does not exist.
pub const MF_NO_MESH: mf_status = 7;
/// A fault in the library.
pub const MF_INTERNAL: mf_status = 8;
/// The object is in use by a call that has not returned.
pub const MF_BUSY: mf_status = 9;
/// An optional geometry callback returns this where it has no answer. The library never returns it.
pub const MF_UNAVAILABLE: mf_status = -1;

/// The outcome of a call, in the caller's memory.
#[repr(C)]
pub struct mf_error {
    pub struct_size: u64,
    /// As the call returned it.
    pub status: mf_status,
    /// What went wrong, where, and what to do; empty after success.
    pub message: [c_char; 1020],
}

pub fn status_of(error: &Error) -> mf_status {
    match error.kind() {
        ErrorKind::Argument => MF_BAD_ARGUMENT,
        ErrorKind::Geometry => MF_BAD_GEOMETRY,
        ErrorKind::Callback => MF_CALLBACK_FAILED,
        ErrorKind::File => MF_BAD_FILE,
        ErrorKind::Limit => MF_LIMIT,
        ErrorKind::Cancelled => MF_CANCELLED,
        ErrorKind::NoMesh => MF_NO_MESH,
        ErrorKind::Internal => MF_INTERNAL,
        ErrorKind::Busy => MF_BUSY,
    }
}

/// The whole characters that fit into `room` bytes beside a terminator.
pub fn shortened(text: &str, room: usize) -> &str {
    (0..room.min(text.len() + 1)).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

/// A text in a field of fixed length, cut if need be, and terminated.
pub fn field<const N: usize>(text: &str) -> [c_char; N] {
    let bytes = shortened(text, N).as_bytes();
    std::array::from_fn(|i| bytes.get(i).map_or(0, |&byte| byte as c_char))
}

/// The text in a field that the host has filled, which may lack its terminator.
pub fn text_of(field: &[c_char]) -> String {
    let bytes: Vec<u8> = field.iter().take_while(|&&byte| byte != 0).map(|byte| byte.to_ne_bytes()[0]).collect();
    String::from_utf8_lossy(&bytes).into_owned()
}
