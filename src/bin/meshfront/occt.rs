//! Loads the OpenCASCADE adapter at run time. This is a foreign boundary.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::{Path, PathBuf};

use libloading::Library;
use meshfront::{CallbackHost, Error, ErrorKind, Result};

use crate::adapter::{self, Own, VARIABLE};

// As `meshfront.h` and `adapters/occt/meshfront_occt.h` declare them.
#[repr(C)]
struct Outcome {
    struct_size: u64,
    status: i32,
    message: [u8; 1020],
}
type NewModel = unsafe extern "C" fn(*const c_char, *mut *mut c_void, *mut Outcome) -> i32;
type GetHost = unsafe extern "C" fn(*const c_void) -> *const c_void;

fn unusable(cause: impl std::error::Error) -> Error {
    let cause = cause.source().map_or(cause.to_string(), ToString::to_string);
    let advice = format!(
        "STEP, IGES and BREP need the OpenCASCADE adapter, which cannot be had ({cause}). Install Debian's g++ and \
         libocct-data-exchange-dev, and the command builds it, as does `make` in meshfront's source; or name the \
         adapter's file in {VARIABLE}"
    );
    Error::new(ErrorKind::File, advice)
}

fn load() -> Result<Library> {
    // SAFETY: a library of this name is the adapter, whose start-up code is that of OpenCASCADE.
    let open = |path: &PathBuf| unsafe { Library::new(path) }.map_err(unusable);
    if let Some(path) = adapter::provided() {
        return open(&path);
    }
    open(&adapter::on_library_path()).or_else(|_| {
        let own = Own::new().map_err(unusable)?;
        // One that no longer loads was built for another OpenCASCADE.
        open(&own.path).or_else(|_| own.build().map_err(unusable).and_then(|()| open(&own.path)))
    })
}

/// OpenCASCADE crashes on some damaged files. While this lives, that ends the command as any bad input does.
#[cfg(unix)]
struct CrashGuard(libc::sigaction);

#[cfg(unix)]
impl CrashGuard {
    fn new(path: &Path) -> Self {
        static MESSAGE: std::sync::OnceLock<String> = std::sync::OnceLock::new();
        extern "C" fn report(_signal: libc::c_int) {
            let message = MESSAGE.get().map_or("", String::as_str);
            // SAFETY: both calls are allowed in a signal handler, and the text is never freed.
            unsafe {
                libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
                libc::_exit(2);
            }
        }
        MESSAGE.get_or_init(|| {
            format!("meshfront: error: {}: OpenCASCADE crashed on it; is it damaged?\n", path.display())
        });
        // SAFETY: zeros are a valid `sigaction`, and the handler has the type that its flags call for.
        unsafe {
            let [mut action, mut previous]: [libc::sigaction; 2] = std::mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (report as *const () as usize, libc::SA_ONSTACK);
            libc::sigaction(libc::SIGSEGV, &action, &mut previous);
            Self(previous)
        }
    }
}

#[cfg(unix)]
impl Drop for CrashGuard {
    fn drop(&mut self) {
        // SAFETY: this is the action that `sigaction` gave.
        unsafe { libc::sigaction(libc::SIGSEGV, &self.0, std::ptr::null_mut()) };
    }
}

/// Has the kernel read a file. The model and the adapter stay until the process ends.
pub fn open(path: &Path) -> Result<CallbackHost> {
    let name = CString::new(path.as_os_str().as_encoded_bytes())
        .map_err(|_| Error::new(ErrorKind::File, "the name holds a zero byte"))?;
    let adapter = Box::leak(Box::new(load()?));
    #[cfg(unix)]
    let _guard = CrashGuard::new(path);
    let mut model = std::ptr::null_mut();
    let mut outcome = Outcome { struct_size: size_of::<Outcome>() as u64, status: 0, message: [0; 1020] };
    // SAFETY: the library is the adapter, whose functions have these types. It is never unloaded and the model never
    // freed, so the table's callbacks stay valid.
    unsafe {
        let new_model = adapter.get::<NewModel>("mf_occt_new_from_file").map_err(unusable)?;
        let get_host = adapter.get::<GetHost>("mf_occt_get_host").map_err(unusable)?;
        if new_model(name.as_ptr(), &mut model, &mut outcome) != 0 {
            return Err(Error::new(
                ErrorKind::File,
                CStr::from_bytes_until_nul(&outcome.message).unwrap_or_default().to_string_lossy(),
            ));
        }
        CallbackHost::new(get_host(model))
    }
}
