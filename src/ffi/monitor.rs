//! Progress and log callbacks.

use std::ffi::CString;
use std::ops::ControlFlow;

use libc::{c_char, c_void};

use super::pointers::{Growable, blank, take_struct};
use crate::{Monitor, Progress, Result};

/// Watches a long call. Either callback may be NULL. Their texts are valid until they return.
#[repr(C)]
pub struct mf_monitor {
    pub struct_size: u64,
    /// Passed to each callback.
    pub user: *mut c_void,
    /// Hears that `done` of the `total` steps of a stage are done. Any result but 0 cancels the call.
    pub progress: Option<unsafe extern "C" fn(user: *mut c_void, stage: *const c_char, done: i64, total: i64) -> i32>,
    /// Hears of what the library repaired or left out, and of invalid candidates.
    pub log: Option<unsafe extern "C" fn(user: *mut c_void, message: *const c_char)>,
}

// SAFETY: a size, then pointers that may be null.
unsafe impl Growable for mf_monitor {}

/// # Safety
/// `monitor` is null or points to a table whose callbacks stay valid while the result is used.
pub unsafe fn watcher(monitor: *const mf_monitor) -> Result<impl Monitor> {
    // SAFETY: passed on from the caller.
    if monitor.is_null() { Ok(blank()) } else { unsafe { take_struct("monitor", monitor) } }
}

/// Runs `work`, and has the monitor hear the notices that it returns.
///
/// # Safety
/// As for `watcher`.
pub unsafe fn logging(monitor: *const mf_monitor, work: impl FnOnce() -> Result<Vec<String>>) -> Result<()> {
    // SAFETY: passed on from the caller.
    let mut monitor = unsafe { watcher(monitor) }?;
    work()?.iter().for_each(|notice| monitor.log(notice));
    Ok(())
}

fn terminated(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

impl Monitor for mf_monitor {
    fn progress(&mut self, Progress { stage, done, total }: Progress) -> ControlFlow<()> {
        // SAFETY: the caller of `watcher` vouched for the callback, and the text outlives the call.
        let answer = self
            .progress
            .map(|progress| unsafe { progress(self.user, terminated(stage).as_ptr(), done as i64, total as i64) });
        if answer.unwrap_or(0) == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn log(&mut self, message: &str) {
        if let Some(log) = self.log {
            // SAFETY: as for `progress`.
            unsafe { log(self.user, terminated(message).as_ptr()) };
        }
    }
}
