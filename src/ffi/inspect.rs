//! `mf_faults`, healing, and a part as facets or voxels.

use super::boundary::call;
use super::geometry::mf_geometry;
use super::handle::{Object, create, free, or_default, read, read_as};
use super::mesh::mf_mesh;
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{Growable, give, give_struct, item};
use super::status::{mf_error, mf_status};
use crate::{Fault, FaultKind};

/// Two free edges run along each other. The size is their largest distance.
pub const MF_FAULT_GAP: i32 = 1;
/// A face looks the other way than its shell. The size is its area.
pub const MF_FAULT_FLIPPED: i32 = 2;
/// Two faces pass through each other, or one through itself. The size is the extent of the crossing.
pub const MF_FAULT_INTERSECTION: i32 = 3;
/// A face lies on another. The size is its area.
pub const MF_FAULT_DUPLICATE: i32 = 4;
/// A shell is closed but for a few holes, of which this is one. The size is its extent.
pub const MF_FAULT_OPENING: i32 = 5;

/// What is or was wrong with a part.
pub struct mf_faults(());

impl Object for mf_faults {
    type Value = Vec<Fault>;
    const NAME: &'static str = "faults";
    const TAG: &'static [u8; 8] = b"mf:fault";
}

/// One fault of a part.
#[repr(C)]
pub struct mf_fault_info {
    pub struct_size: u64,
    /// MF_FAULT_GAP to MF_FAULT_OPENING.
    pub kind: i32,
    /// 1 if reading or healing the part has mended it; else 0.
    pub is_healed: i32,
    /// The ids of its faces; the same twice if it has one.
    pub faces: [i64; 2],
    pub point: [f64; 3],
    /// A length or an area, by its kind.
    pub size: f64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_fault_info {}

/// Checks a part. The list has what reading and healing have mended, and then what is still wrong. `monitor` may be NULL.
/// Free the result with mf_faults_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_faults_new(
    geometry: *const mf_geometry,
    monitor: *const mf_monitor,
    faults: *mut *mut mf_faults,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(faults, || read(geometry)?.0.faults(&mut watcher(monitor)?))) }
}

/// Frees a list of faults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_faults_free(faults: *mut mf_faults) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(faults)) }
}

/// Gives the number of faults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_faults_count(faults: *const mf_faults, count: *mut i64, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || give("count", count, read(faults)?.len() as i64)) }
}

/// Describes a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_faults_get(
    faults: *const mf_faults,
    index: i64,
    info: *mut mf_fault_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let Fault { kind, faces, point, size, is_healed } = *item("fault", &read(faults)?, index)?;
            let kind = match kind {
                FaultKind::Gap => MF_FAULT_GAP,
                FaultKind::Flipped => MF_FAULT_FLIPPED,
                FaultKind::Intersection => MF_FAULT_INTERSECTION,
                FaultKind::Duplicate => MF_FAULT_DUPLICATE,
                FaultKind::Opening => MF_FAULT_OPENING,
            };
            give_struct(
                "info",
                info,
                mf_fault_info { struct_size: 0, kind, is_healed: is_healed.into(), faces, point, size },
            )
        })
    }
}

/// Copies a part with its gaps sewn, as wide as they are or as the option "geometry.sewing" says. If "geometry.fill_holes"
/// is set, its holes are filled too, and the copy is faceted. mf_faults_new then tells what was changed. The copy never
/// calls the host. `options` and `monitor` may be NULL. Free the result with mf_geometry_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_new_healed(
    original: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    geometry: *mut *mut mf_geometry,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(geometry, || {
                Ok((read_as("original", original)?.0.healed(&or_default(options)?, &mut watcher(monitor)?)?, None))
            })
        })
    }
}

/// Gives the fine triangulation on which a part is meshed and measured. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_from_facets(
    geometry: *const mf_geometry,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(mesh, || read(geometry)?.0.facets())) }
}

/// Gives as hexahedra the cubes of the size L whose centres are in the material, and those that an open shell passes.
/// The option "voxels.octree" merges them into an octree. `options` and `monitor` may be NULL. Free the result with
/// mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_from_voxels(
    geometry: *const mf_geometry,
    options: *const mf_options,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(mesh, || read(geometry)?.0.voxels(&or_default(options)?, &mut watcher(monitor)?))) }
}
