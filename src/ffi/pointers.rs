//! Reads and writes the caller's memory. Each function needs its pointer to be null or valid for what it says.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::path::PathBuf;

use libc::c_char;

use super::status::{mf_error, text_of};
use crate::error::{Result, ensure, error};

/// A struct that begins with its size as a `u64`, and for which zero bytes are a value.
///
/// # Safety
/// Both must hold.
pub unsafe trait Growable {}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_error {}

const SIZE_FIELD: usize = size_of::<u64>();

pub fn check<T>(name: &str, pointer: *const T) -> Result<()> {
    ensure!(!pointer.is_null(), Argument, "the argument {name} is null");
    ensure!(pointer.is_aligned(), Argument, "the argument {name} is not aligned");
    Ok(())
}

/// A struct with its size set and all else zero.
pub fn blank<T: Growable>() -> T {
    let mut value = MaybeUninit::<T>::zeroed();
    // SAFETY: by `Growable`, zeros are a value and the first field is the size.
    unsafe {
        value.as_mut_ptr().cast::<u64>().write(size_of::<T>() as u64);
        value.assume_init()
    }
}

/// How many bytes the caller's version of a struct and ours have in common.
pub unsafe fn shared_size<T: Growable>(name: &str, pointer: *const T) -> Result<usize> {
    check(name, pointer)?;
    // SAFETY: every version of the struct begins with its size.
    let size = unsafe { pointer.cast::<u64>().read() };
    ensure!(
        size > SIZE_FIELD as u64 && size % 8 == 0,
        Argument,
        "{name}.struct_size is {size}; set it to the size of the struct"
    );
    Ok(size.min(size_of::<T>() as u64) as usize)
}

/// Copies the caller's struct. Fields that its version lacks are zero.
pub unsafe fn take_struct<T: Growable>(name: &str, pointer: *const T) -> Result<T> {
    let mut value = blank::<T>();
    // SAFETY: both structs hold the shared bytes.
    unsafe { (&raw mut value).cast::<u8>().copy_from(pointer.cast(), shared_size(name, pointer)?) };
    Ok(value)
}

/// Fills the fields that the caller's version of a struct has, except its size.
pub unsafe fn give_struct<T: Growable>(name: &str, pointer: *mut T, value: T) -> Result<()> {
    // SAFETY: both structs hold the shared bytes, which are more than the size field.
    unsafe {
        let count = shared_size(name, pointer)? - SIZE_FIELD;
        pointer.cast::<u8>().add(SIZE_FIELD).copy_from((&raw const value).cast::<u8>().add(SIZE_FIELD), count);
    }
    Ok(())
}

pub unsafe fn give<T>(name: &str, pointer: *mut T, value: T) -> Result<()> {
    check(name, pointer)?;
    // SAFETY: it is neither null nor misaligned.
    unsafe { pointer.write(value) };
    Ok(())
}

/// `count` groups of `width` items.
pub unsafe fn array<'a, T>(name: &str, pointer: *const T, count: i64, width: usize) -> Result<&'a [T]> {
    let length = usize::try_from(count).ok().and_then(|count| count.checked_mul(width));
    let length = length.filter(|&length| length <= isize::MAX as usize / size_of::<T>());
    match length.ok_or_else(|| error!(Argument, "the count for {name} is {count}"))? {
        0 => Ok(&[]),
        // SAFETY: the caller's array has that length, which is one that memory can have.
        length => check(name, pointer).map(|()| unsafe { std::slice::from_raw_parts(pointer, length) }),
    }
}

/// # Safety
/// `pointer` is null or points to three numbers.
pub unsafe fn triple(name: &str, pointer: *const f64) -> Result<[f64; 3]> {
    // SAFETY: passed on from the caller.
    Ok(unsafe { array(name, pointer, 1, 3) }?.as_chunks().0[0])
}

/// An array of the caller's that has been found large enough. All are checked before any is filled.
pub struct Buffer<T>(*mut T, usize);

impl<T> Buffer<T> {
    /// `needed` groups of `width` items must fit into the `capacity`, which counts groups.
    pub unsafe fn new(name: &str, pointer: *mut T, capacity: i64, needed: usize, width: usize) -> Result<Self> {
        ensure!(capacity >= needed as i64, Argument, "{name} has room for {capacity}, but {needed} are needed");
        if needed > 0 {
            check(name, pointer)?;
        }
        Ok(Self(pointer, needed * width))
    }

    pub fn fill(self, values: impl Iterator<Item = T>) {
        // SAFETY: the caller of `new` vouched for that many items.
        values.take(self.1).enumerate().for_each(|(index, value)| unsafe { self.0.add(index).write(value) });
    }
}

unsafe fn bytes<'a>(name: &str, pointer: *const c_char) -> Result<&'a [u8]> {
    check(name, pointer)?;
    // SAFETY: the caller's text is terminated.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

pub unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    // SAFETY: passed on from the caller.
    std::str::from_utf8(unsafe { bytes(name, pointer) }?)
        .map_err(|_| error!(Argument, "the argument {name} is not UTF-8"))
}

pub unsafe fn path(name: &str, pointer: *const c_char) -> Result<PathBuf> {
    // SAFETY: passed on from the caller.
    path_of(unsafe { bytes(name, pointer) }?)
}

pub fn path_of(bytes: &[u8]) -> Result<PathBuf> {
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into());
    #[cfg(not(unix))]
    return std::str::from_utf8(bytes).map(PathBuf::from).map_err(|_| error!(Argument, "the path is not UTF-8"));
}

/// The item at an index that the caller gave.
pub fn item<'a, T>(name: &str, items: &'a [T], index: i64) -> Result<&'a T> {
    let found = usize::try_from(index).ok().and_then(|index| items.get(index));
    found.ok_or_else(|| error!(Argument, "there is no {name} {index}; there are {}, counted from 0", items.len()))
}

/// The error for a callback that returned `status`, with the host's own words if it has any.
pub fn callback_error(callback: &str, status: i32, message: &[c_char]) -> crate::Error {
    let words = text_of(message);
    error!(Callback, "the callback {callback} returned {status}{}{words}", if words.is_empty() { "" } else { ": " })
}
