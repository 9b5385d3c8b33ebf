//! Loads the OpenCASCADE adapter at run time. This is a foreign boundary.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::{Path, PathBuf};

use libloading::Library;
use meshfront::for_command::decode;
use meshfront::{CallbackHost, Error, ErrorKind, Result};

use crate::adapter::{self, Own, VARIABLE};

// As `meshfront.h` and `adapters/occt/meshfront_occt.h` declare them.
#[repr(C)]
struct Outcome {
    struct_size: u64,
    status: i32,
    message: [u8; 1020],
}
#[repr(C)]
struct PartInfo {
    struct_size: u64,
    name: *const c_char,
    instance_count: i64,
    placements: *const Placement,
}
type NewModel = unsafe extern "C" fn(*const c_char, *mut *mut c_void, *mut Outcome) -> i32;
type GetHost = unsafe extern "C" fn(*const c_void) -> *const c_void;
type CountParts = unsafe extern "C" fn(*const c_void) -> i64;
type GetPart = unsafe extern "C" fn(*const c_void, i64, *mut PartInfo, *mut Outcome) -> i32;
type WritePart = unsafe extern "C" fn(*const c_void, i64, *const c_char, *mut Outcome) -> i32;

/// An origin, and an x, y and z axis.
pub type Placement = [[f64; 3]; 4];

fn checked(call: impl FnOnce(&mut Outcome) -> i32) -> Result<()> {
    let mut outcome = Outcome { struct_size: size_of::<Outcome>() as u64, status: 0, message: [0; 1020] };
    if call(&mut outcome) == 0 {
        return Ok(());
    }
    Err(Error::new(ErrorKind::File, CStr::from_bytes_until_nul(&outcome.message).unwrap_or_default().to_string_lossy()))
}

fn c_name(path: &Path) -> Result<CString> {
    CString::new(path.as_os_str().as_encoded_bytes())
        .map_err(|_| Error::new(ErrorKind::File, "the name holds a zero byte"))
}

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

/// Loads the adapter, or builds it. It stays until the process ends.
pub fn adapter() -> Result<&'static Library> {
    Ok(Box::leak(Box::new(load()?)))
}

/// Has the kernel read a file. The model stays until the process ends.
fn read(adapter: &Library, path: &Path) -> Result<*const c_void> {
    let (name, mut model) = (c_name(path)?, std::ptr::null_mut());
    #[cfg(unix)]
    let _guard = CrashGuard::new(path);
    // SAFETY: the library is the adapter, whose function has this type.
    unsafe {
        let new_model = adapter.get::<NewModel>("mf_occt_new_from_file").map_err(unusable)?;
        checked(|outcome| new_model(name.as_ptr(), &mut model, outcome))?;
    }
    Ok(model)
}

pub fn open(path: &Path) -> Result<CallbackHost> {
    let adapter = adapter()?;
    let model = read(adapter, path)?;
    // SAFETY: as in `read`. The adapter is never unloaded and the model never freed, so the callbacks stay valid.
    unsafe { CallbackHost::new(adapter.get::<GetHost>("mf_occt_get_host").map_err(unusable)?(model)) }
}

/// The name and the instances of each part of a STEP file. One that has any is written to `file_of` its index.
pub fn split(path: &Path, file_of: impl Fn(usize) -> PathBuf) -> Result<Vec<(String, Vec<Placement>)>> {
    let adapter = adapter()?;
    let model = read(adapter, path)?;
    // SAFETY: as in `read`. A part's name and its placements, of the stated number, are the model's.
    unsafe {
        let count_parts = adapter.get::<CountParts>("mf_occt_get_part_count").map_err(unusable)?;
        let get_part = adapter.get::<GetPart>("mf_occt_get_part").map_err(unusable)?;
        let write_part = adapter.get::<WritePart>("mf_occt_write_part").map_err(unusable)?;
        let part = |index: i64| {
            let mut info = PartInfo { struct_size: size_of::<PartInfo>() as u64, ..std::mem::zeroed() };
            checked(|outcome| get_part(model, index, &mut info, outcome))?;
            let name = decode(CStr::from_ptr(info.name).to_bytes()).into_owned();
            if info.instance_count == 0 {
                return Ok((name, Vec::new()));
            }
            let file = c_name(&file_of(index as usize))?;
            checked(|outcome| write_part(model, index, file.as_ptr(), outcome))?;
            Ok((name, std::slice::from_raw_parts(info.placements, info.instance_count as usize).to_vec()))
        };
        (0..count_parts(model)).map(part).collect()
    }
}
