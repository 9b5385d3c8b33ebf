//! Filling an `mf_mesh`, and the faces of its solids.

use super::boundary::call;
use super::handle::{create, or_default, read, read_as};
use super::mesh::{checked_base, mf_mesh};
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::Buffer;
use super::status::{mf_error, mf_status};

/// Fills a closed surface of triangles with tetrahedra, whose boundary is just those triangles. The nodes keep their
/// places, order and ids, and the new ones follow; of several at one point, the first serves. The option "size" is the
/// size inside, by default that of the triangles. `options` and `monitor` may be NULL. Free the result with mf_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_new_filled(
    surface: *const mf_mesh,
    options: *const mf_options,
    monitor: *const mf_monitor,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(mesh, || read_as("surface", surface)?.fill(&or_default(options)?, &mut watcher(monitor)?))
        })
    }
}

/// Writes the faces of solids that lie on the part: the element, which of its faces, and the id of the part's face.
/// Elements and their faces count from `base`, 0 or 1. A tet's faces are 021, 013, 123 and 203, and a hex's 0321, 4567,
/// 0154, 1265, 2376 and 3047. Each array holds `capacity` facets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_mesh_get_facets(
    mesh: *const mf_mesh,
    base: i32,
    capacity: i64,
    elements: *mut i64,
    sides: *mut i32,
    faces: *mut i64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mesh, base) = (read(mesh)?, checked_base(base)?);
            let facets = mesh.facets().iter();
            let elements = Buffer::new("elements", elements, capacity, facets.len(), 1)?;
            let sides = Buffer::new("sides", sides, capacity, facets.len(), 1)?;
            Buffer::new("faces", faces, capacity, facets.len(), 1)?.fill(facets.clone().map(|facet| facet.face));
            elements.fill(facets.clone().map(|facet| i64::from(facet.element) + base));
            sides.fill(facets.map(|facet| i32::from(facet.side) + base as i32));
            Ok(())
        })
    }
}
