//! What stands between the host and every call: no panic crosses or prints, and no floating-point trap fires.

use once_cell::sync::OnceCell;

use super::arithmetic::QuietArithmetic;
use super::pointers::{give_struct, shared_size};
use super::status::{MF_OK, field, mf_error, mf_status, shortened, status_of};
use crate::Result;
use crate::workers::{catching, is_catching};

/// The library's only global state: a hook that is silent for the panics that it catches, and else defers.
fn silence_panics() {
    static INSTALLED: OnceCell<()> = OnceCell::new();
    // Changing the hook on a thread that is unwinding would abort.
    if !std::thread::panicking() {
        INSTALLED.get_or_init(|| {
            let previous = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |info| {
                if !is_catching() {
                    previous(info);
                }
            }));
        });
    }
}

/// Runs the body of an exported function and reports its outcome.
///
/// # Safety
/// `error` is null or points to an `mf_error` with its size set.
pub unsafe fn call(error: *mut mf_error, body: impl FnOnce() -> Result<()>) -> mf_status {
    let _quiet = QuietArithmetic::new();
    silence_panics();
    let (status, message) =
        catching(body).map_or_else(|cause| (status_of(&cause), cause.to_string()), |()| (MF_OK, String::new()));
    // SAFETY: the caller vouches for `error`. If it is null or has no size, the status alone tells.
    let _ = unsafe { give_error(error, status, &message) };
    status
}

/// However short the caller's struct, its message ends within it.
unsafe fn give_error(error: *mut mf_error, status: mf_status, message: &str) -> Result<()> {
    // SAFETY: passed on from the caller.
    unsafe {
        let room = shared_size("error", error)? - std::mem::offset_of!(mf_error, message);
        give_struct("error", error, mf_error { struct_size: 0, status, message: field(shortened(message, room)) })
    }
}

#[cfg(test)]
mod tests {
    use super::super::status::{MF_INTERNAL, text_of};
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        let mut error = mf_error { struct_size: size_of::<mf_error>() as u64, status: 0, message: field("") };
        // SAFETY: `error` is whole and has its size.
        let status = unsafe { call(&mut error, || panic!("on purpose")) };
        assert_eq!((status, error.status), (MF_INTERNAL, MF_INTERNAL));
        assert!(text_of(&error.message).contains("on purpose"));
    }
}
