//! Opaque handles. Each is tagged with its kind and locked while in use, so that a handle of the wrong kind and a
//! callback into a busy object are errors.

use std::sync::{RwLock, RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult};

use super::pointers::{check, give};
use crate::error::{Result, ensure, error};

/// A type that C sees only through pointers. Those really point to a `Handle`.
pub trait Object: Sized {
    type Value;
    const NAME: &'static str;
    /// Eight bytes that no other kind has.
    const TAG: &'static [u8; 8];
}

#[repr(C)]
pub struct Handle<O: Object> {
    tag: [u8; 8],
    /// False for one that the library lends to a callback.
    is_callers: bool,
    value: RwLock<O::Value>,
}

impl<O: Object> Handle<O> {
    pub fn lent(value: O::Value) -> Self {
        Self { tag: *O::TAG, is_callers: false, value: RwLock::new(value) }
    }

    pub fn pointer(&self) -> *mut O {
        (&raw const *self).cast_mut().cast()
    }

    pub fn into_value(self) -> O::Value {
        self.value.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

/// A panic that was caught leaves the object usable: no method leaves its value half changed.
fn acquired<O: Object, G>(attempt: TryLockResult<G>) -> Result<G> {
    attempt.or_else(|cause| match cause {
        TryLockError::Poisoned(poisoned) => Ok(poisoned.into_inner()),
        TryLockError::WouldBlock => Err(error!(Busy, "the {} is in use by a call that has not returned", O::NAME)),
    })
}

/// # Safety
/// Here and below, `pointer` is null or a live handle of any kind.
unsafe fn handle<'a, O: Object>(pointer: *const O) -> Result<&'a Handle<O>> {
    check(O::NAME, pointer.cast::<Handle<O>>())?;
    // SAFETY: every handle begins with its tag, and a matching tag proves the type.
    unsafe {
        ensure!(pointer.cast::<[u8; 8]>().read() == *O::TAG, Argument, "the argument {0} is no mf_{0}", O::NAME);
        Ok(&*pointer.cast())
    }
}

pub unsafe fn read<'a, O: Object + 'a>(pointer: *const O) -> Result<RwLockReadGuard<'a, O::Value>> {
    // SAFETY: passed on from the caller.
    acquired::<O, _>(unsafe { handle(pointer) }?.value.try_read())
}

/// For an argument that is not named after its kind.
pub unsafe fn read_as<'a, O: Object + 'a>(name: &str, pointer: *const O) -> Result<RwLockReadGuard<'a, O::Value>> {
    // SAFETY: passed on from the caller.
    check(name, pointer).and_then(|()| unsafe { read(pointer) })
}

pub unsafe fn write<'a, O: Object + 'a>(pointer: *mut O) -> Result<RwLockWriteGuard<'a, O::Value>> {
    // SAFETY: passed on from the caller.
    acquired::<O, _>(unsafe { handle(pointer) }?.value.try_write())
}

/// A copy of the value, or the default where the pointer is null.
pub unsafe fn or_default<O: Object<Value: Clone + Default>>(pointer: *const O) -> Result<O::Value> {
    // SAFETY: passed on from the caller.
    if pointer.is_null() { Ok(O::Value::default()) } else { Ok(unsafe { read(pointer) }?.clone()) }
}

/// Hands the caller a new object. `out` is checked before the work of making it.
pub unsafe fn create<O: Object>(out: *mut *mut O, make: impl FnOnce() -> Result<O::Value>) -> Result<()> {
    check(O::NAME, out)?;
    let handle = Box::new(Handle::<O> { is_callers: true, ..Handle::lent(make()?) });
    // SAFETY: the caller vouches for `out`.
    unsafe { give(O::NAME, out, Box::into_raw(handle).cast()) }
}

pub unsafe fn free<O: Object>(pointer: *mut O) -> Result<()> {
    if pointer.is_null() {
        return Ok(());
    }
    // SAFETY: a handle that is the caller's came from `create`, and the lock shows that no call is using it.
    unsafe {
        ensure!(handle(pointer)?.is_callers, Argument, "this {} is the library's, and is not to be freed", O::NAME);
        drop(write(pointer)?);
        pointer.cast::<[u8; 8]>().write_volatile([0; 8]);
        drop(Box::from_raw(pointer.cast::<Handle<O>>()));
    }
    Ok(())
}
