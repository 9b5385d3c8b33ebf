//! `mf_modes`.

use super::boundary::call;
use super::geometry::mf_geometry;
use super::handle::{Object, create, free, or_default, read, write};
use super::mesh::mf_mesh;
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{Buffer, Growable, give_struct};
use super::reference::mf_reference;
use super::status::{mf_error, mf_status};
use crate::Modes;

/// The natural modes of a part as a shell, without its rigid motions. Free them with mf_modes_free.
pub struct mf_modes(());

impl Object for mf_modes {
    type Value = Modes;
    const NAME: &'static str = "modes";
    const TAG: &'static [u8; 8] = b"mf:modes";
}

/// The modes in figures.
#[repr(C)]
pub struct mf_modes_info {
    pub struct_size: u64,
    pub mode_count: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_modes_info {}

/// Meshes a part and computes its first modes, under the options "modal.*". `options` and `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_modes_new(
    geometry: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    modes: *mut *mut mf_modes,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || create(modes, || Modes::new(&read(geometry)?.0, &or_default(options)?, &mut watcher(monitor)?)))
    }
}

/// Takes a host's own modes from any shell mesh of the part: the node fields "mode_1", "mode_2" and so on, at any scale.
/// Each holds three translations, which three rotations may follow. `options` and `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_modes_new_from_mesh(
    geometry: *const mf_geometry,
    mesh: *const mf_mesh,
    options: *const mf_options,
    monitor: *const mf_monitor,
    modes: *mut *mut mf_modes,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(modes, || {
                Modes::from_mesh(&read(geometry)?.0, &*read(mesh)?, &or_default(options)?, &mut watcher(monitor)?)
            })
        })
    }
}

/// Frees modes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_modes_free(modes: *mut mf_modes) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(modes)) }
}

/// Counts the modes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_modes_get_info(
    modes: *const mf_modes,
    info: *mut mf_modes_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            give_struct(
                "info",
                info,
                mf_modes_info { struct_size: 0, mode_count: read(modes)?.frequencies().len() as i64 },
            )
        })
    }
}

/// Writes the cycles per unit of time of each mode to `frequencies`, which holds `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_modes_get_frequencies(
    modes: *const mf_modes,
    capacity: i64,
    frequencies: *mut f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let modes = read(modes)?;
            Buffer::new("frequencies", frequencies, capacity, modes.frequencies().len(), 1)?
                .fill(modes.frequencies().iter().copied());
            Ok(())
        })
    }
}

/// Copies the mesh, with the node fields "mode_1", "rotation_1" and so on. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_modes_get_mesh(
    modes: *const mf_modes,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(mesh, || read(modes)?.mesh().try_clone())) }
}

/// Weights the lines by how much they matter to the modes, and if the option "modal.use" is "choose" drops those that
/// matter little. The caller's edits stand. `options` and `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_reference_weight_by_modes(
    reference: *mut mf_reference,
    modes: *const mf_modes,
    options: *const mf_options,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            write(reference)?.value.weight_by_modes(&*read(modes)?, &or_default(options)?, &mut watcher(monitor)?)
        })
    }
}
