//! `mf_geometry`.

use std::sync::{Arc, Weak};

use super::boundary::call;
use super::handle::{Object, create, free, or_default, read};
use super::host::CallbackHost;
use super::mesh::mf_mesh;
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{Growable, give_struct};
use super::status::{mf_error, mf_status};
use super::table::mf_host;
use crate::error::ensure;
use crate::{Geometry, Summary};

/// A host's table, which only the geometry keeps alive.
pub struct SharedHost(pub CallbackHost);

// SAFETY: the table is never changed, and a callback runs only on a thread from which the host has called.
unsafe impl Send for SharedHost {}
// SAFETY: likewise.
unsafe impl Sync for SharedHost {}

/// A value that stems from a host's geometry, and can reach the host until that geometry is freed.
pub struct Hosted<T> {
    pub value: T,
    pub host: Weak<SharedHost>,
}

/// A part, read once at one target size.
pub struct mf_geometry(());

impl Object for mf_geometry {
    type Value = (Geometry, Option<Arc<SharedHost>>);
    const NAME: &'static str = "geometry";
    const TAG: &'static [u8; 8] = b"mf:gmtry";
}

/// The counts and measures of a part, after sewing.
#[repr(C)]
pub struct mf_geometry_info {
    pub struct_size: u64,
    pub body_count: i64,
    pub face_count: i64,
    /// With seams, without degenerate edges.
    pub edge_count: i64,
    pub area: f64,
    /// Within closed shells.
    pub volume: f64,
    /// The lowest corner of the bounding box, then the highest.
    pub bounds: [f64; 6],
    /// The target size L.
    pub size: f64,
    /// Of the sheet, if the option `midsurface` made this its mid-surface; else 0.
    pub thickness: f64,
    /// The centre of mass of the volume; of the faces, if they enclose none.
    pub centre: [f64; 3],
    /// The tensor of inertia about that centre, for a mass of 1 in each unit of volume, or else of area.
    pub inertia: [f64; 9],
    /// The connected pieces of the boundary, those of voids too.
    pub shell_count: i64,
    /// The through holes of all shells.
    pub genus: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_geometry_info {}

/// Reads a host's B-Rep, checks it, sews its faces and orients them alike. `options` and `monitor` may be NULL.
///
/// The table is copied. Its callbacks and user pointer must stay valid until mf_geometry_free, because mf_study_run
/// puts the nodes of its meshes onto the host's own surfaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_new(
    host: *const mf_host,
    options: *const mf_options,
    monitor: *const mf_monitor,
    geometry: *mut *mut mf_geometry,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(geometry, || {
                let host = CallbackHost::new(host.cast())?;
                Ok((
                    Geometry::from_host(&host, &or_default(options)?, &mut watcher(monitor)?)?,
                    Some(Arc::new(SharedHost(host))),
                ))
            })
        })
    }
}

/// Takes a mesh as a faceted part, or nodes without elements as a scan. `options` and `monitor` may be NULL. Free the
/// result with mf_geometry_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_new_from_mesh(
    mesh: *const mf_mesh,
    options: *const mf_options,
    monitor: *const mf_monitor,
    geometry: *mut *mut mf_geometry,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(geometry, || {
                Ok((Geometry::from_mesh(&*read(mesh)?, &or_default(options)?, &mut watcher(monitor)?)?, None))
            })
        })
    }
}

/// Frees a geometry. The host is never called again. References and studies made from it stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_free(geometry: *mut mf_geometry) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(std::ptr::null_mut(), || {
            let is_running =
                !geometry.is_null() && read(geometry)?.1.as_ref().is_some_and(|host| Arc::strong_count(host) > 1);
            ensure!(!is_running, Busy, "a study of this geometry is running");
            free(geometry)
        })
    }
}

/// Gives a part's counts and measures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_get_info(
    geometry: *const mf_geometry,
    info: *mut mf_geometry_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let geometry = &read(geometry)?.0;
            let Summary { bodies, faces, edges, area, volume, bounds, centre, inertia, shells, genus } =
                *geometry.summary();
            let [body_count, face_count, edge_count] = [bodies, faces, edges].map(|count| count as i64);
            let (bounds, size) = (std::array::from_fn(|i| bounds[i / 3][i % 3]), geometry.size());
            give_struct(
                "info",
                info,
                mf_geometry_info {
                    struct_size: 0,
                    body_count,
                    face_count,
                    edge_count,
                    area,
                    volume,
                    bounds,
                    size,
                    thickness: geometry.thickness().unwrap_or(0.0),
                    centre,
                    inertia: std::array::from_fn(|i| inertia[i / 3][i % 3]),
                    shell_count: shells as i64,
                    genus: genus as i64,
                },
            )
        })
    }
}
