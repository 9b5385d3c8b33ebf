//! `mf_model`.

use libc::c_char;

use super::boundary::call;
use super::geometry::mf_geometry;
use super::handle::{Object, create, free, or_default, read, read_as, write};
use super::monitor::{mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{self, Buffer, Growable, array, give_struct, shared_size, take_struct, triple};
use super::profile::mf_profile;
use super::status::{mf_error, mf_status};
use super::table::{MF_NURBS, mf_exact};
use crate::error::{ensure, error, reserved};
use crate::{Counts, Geometry, Location, Model, Operation};

/// What is in either of two models.
pub const MF_UNION: i32 = 1;
/// What is in both.
pub const MF_INTERSECTION: i32 = 2;
/// What is in the first and not in the second.
pub const MF_DIFFERENCE: i32 = 3;

/// A point that is not in a solid.
pub const MF_OUTSIDE: i32 = 0;
/// A point on its boundary.
pub const MF_ON_BOUNDARY: i32 = 1;
/// A point in its material.
pub const MF_INSIDE: i32 = 2;

/// A solid or a set of sheets, as a tree of primitives and Boolean operations. Free each with mf_model_free. Points and
/// vectors are three numbers.
pub struct mf_model(());

impl Object for mf_model {
    type Value = Model;
    const NAME: &'static str = "model";
    const TAG: &'static [u8; 8] = b"mf:model";
}

/// The counts of a solid's B-Rep, for which vertices - edges + faces = 2 (shells - genus) + rings.
#[repr(C)]
pub struct mf_model_info {
    pub struct_size: u64,
    pub vertex_count: i64,
    pub edge_count: i64,
    pub face_count: i64,
    pub shell_count: i64,
    pub genus: i64,
    /// The loops of each face beyond its first.
    pub ring_count: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_model_info {}

/// Makes a box along the axes, between two opposite corners.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_box(
    corner: *const f64,
    opposite: *const f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(model, || Model::cuboid(triple("corner", corner)?, triple("opposite", opposite)?))) }
}

/// Makes a cylinder. `axis` leads from the centre of its base to that of its top.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_cylinder(
    centre: *const f64,
    axis: *const f64,
    radius: f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || create(model, || Model::cylinder(triple("centre", centre)?, triple("axis", axis)?, radius)))
    }
}

/// Makes a cone in the same way. One of its radii may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_cone(
    centre: *const f64,
    axis: *const f64,
    radius: f64,
    top_radius: f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(model, || Model::cone(triple("centre", centre)?, triple("axis", axis)?, radius, top_radius))
        })
    }
}

/// Makes a ball.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_sphere(
    centre: *const f64,
    radius: f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(model, || Model::sphere(triple("centre", centre)?, radius))) }
}

/// Makes a ring about an axis. `radius` leads to the middle of its tube.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_torus(
    centre: *const f64,
    axis: *const f64,
    radius: f64,
    tube_radius: f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(model, || Model::torus(triple("centre", centre)?, triple("axis", axis)?, radius, tube_radius))
        })
    }
}

/// Sweeps a profile in the xy plane along a vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_extrusion(
    profile: *const mf_profile,
    vector: *const f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(model, || Model::extrusion(&*read(profile)?, triple("vector", vector)?))) }
}

/// Turns a profile about the z axis, from x towards y. Its first coordinate is the radius, and its second z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_revolution(
    profile: *const mf_profile,
    degrees: f64,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(model, || Model::revolution(&*read(profile)?, degrees))) }
}

/// Makes a sheet: the part of a surface of the kind MF_NURBS that a profile in its parameters u and v bounds. If
/// `outline` is NULL, it is all of the surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_nurbs_face(
    surface: *const mf_exact,
    outline: *const mf_profile,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(model, || {
                let surface = take_struct("surface", surface)?;
                ensure!(
                    surface.kind == MF_NURBS,
                    Argument,
                    "the surface has the kind {}; it must be MF_NURBS",
                    surface.kind
                );
                let outline = (!outline.is_null()).then(|| read(outline)).transpose()?;
                Model::nurbs_face(&surface.nurbs()?, outline.as_deref())
            })
        })
    }
}

/// Reads a model file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_from_file(
    path: *const c_char,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(model, || Model::read(pointers::path("path", path)?))) }
}

/// Copies a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_new_copy(
    original: *const mf_model,
    model: *mut *mut mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || create(model, || Ok(read_as("original", original)?.clone()))) }
}

/// Frees a model. What was made from it stays usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_free(model: *mut mf_model) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(model)) }
}

/// Combines a model with another by MF_UNION, MF_INTERSECTION or MF_DIFFERENCE. The other stays as it is. Sheets can be
/// united with sheets, and intersected with or cut by solids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_combine(
    model: *mut mf_model,
    operation: i32,
    other: *const mf_model,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let operation = match operation {
                MF_UNION => Operation::Union,
                MF_INTERSECTION => Operation::Intersection,
                MF_DIFFERENCE => Operation::Difference,
                _ => return Err(error!(Argument, "there is no operation {operation}")),
            };
            let other = read_as("other", other)?.clone();
            write(model)?.combine(operation, &other).map(drop)
        })
    }
}

/// Shifts a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_translate(
    model: *mut mf_model,
    vector: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(model)?.translate(triple("vector", vector)?).map(drop)) }
}

/// Turns a model about an axis through a point, by the right-hand rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_rotate(
    model: *mut mf_model,
    point: *const f64,
    axis: *const f64,
    degrees: f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(model)?.rotate(triple("point", point)?, triple("axis", axis)?, degrees).map(drop)) }
}

/// Scales a model about the origin, by a factor for each axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_scale(model: *mut mf_model, factors: *const f64, error: *mut mf_error) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(model)?.scale(triple("factors", factors)?).map(drop)) }
}

/// Reflects a model in the plane through a point with that normal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_mirror(
    model: *mut mf_model,
    point: *const f64,
    normal: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(model)?.mirror(triple("point", point)?, triple("normal", normal)?).map(drop)) }
}

/// Maps the origin to a point, and the unit vectors to three others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_transform(
    model: *mut mf_model,
    point: *const f64,
    x_axis: *const f64,
    y_axis: *const f64,
    z_axis: *const f64,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let axes = [triple("x_axis", x_axis)?, triple("y_axis", y_axis)?, triple("z_axis", z_axis)?];
            write(model)?.transform(triple("point", point)?, axes).map(drop)
        })
    }
}

/// Writes MF_OUTSIDE, MF_ON_BOUNDARY or MF_INSIDE for each of `count` points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_classify(
    model: *const mf_model,
    count: i64,
    coordinates: *const f64,
    locations: *mut i32,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (model, points) = (read(model)?, array("coordinates", coordinates, count, 3)?.as_chunks().0);
            let (locations, mut found) =
                (Buffer::new("locations", locations, count, points.len(), 1)?, reserved(points.len())?);
            for &point in points {
                found.push(match model.classify(point)? {
                    Location::Outside => MF_OUTSIDE,
                    Location::Boundary => MF_ON_BOUNDARY,
                    Location::Inside => MF_INSIDE,
                });
            }
            locations.fill(found.into_iter());
            Ok(())
        })
    }
}

/// Evaluates a solid, and gives its counts. All are 0 if nothing is left of it. `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_model_get_info(
    model: *const mf_model,
    monitor: *const mf_monitor,
    info: *mut mf_model_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            shared_size("info", info)?;
            let Counts { vertices, edges, faces, shells, genus, rings } =
                read(model)?.counts(&mut watcher(monitor)?)?;
            let [vertex_count, edge_count, face_count, shell_count, genus, ring_count] =
                [vertices, edges, faces, shells, genus, rings].map(|count| count as i64);
            give_struct(
                "info",
                info,
                mf_model_info { struct_size: 0, vertex_count, edge_count, face_count, shell_count, genus, ring_count },
            )
        })
    }
}

/// Evaluates a model as a part. `options` and `monitor` may be NULL. Free the result with mf_geometry_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_geometry_new_from_model(
    model: *const mf_model,
    options: *const mf_options,
    monitor: *const mf_monitor,
    geometry: *mut *mut mf_geometry,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(geometry, || {
                Ok((Geometry::from_model(&*read(model)?, &or_default(options)?, &mut watcher(monitor)?)?, None))
            })
        })
    }
}
