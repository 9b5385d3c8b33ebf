//! The callback table through which a host gives its B-Rep.

use libc::{c_char, c_void};

use super::pointers::Growable;
use super::status::mf_status;

/// A face. The library zeroes it, sets its size, and has the host fill the rest.
#[repr(C)]
pub struct mf_face {
    pub struct_size: u64,
    /// 0 only for a whole sphere, torus or other closed surface.
    pub loop_count: i64,
    /// The lowest and highest u: finite, and covering the face.
    pub u_interval: [f64; 2],
    /// The same for v.
    pub v_interval: [f64; 2],
    /// How far its edges may lie from its surface.
    pub tolerance: f64,
    /// Not 0 to have it checked that the surface repeats itself in u, with the interval as its period.
    pub u_periodic: i32,
    /// The same for v.
    pub v_periodic: i32,
    /// Not 0 if the face's normal is opposite to dS/du x dS/dv.
    pub reversed: i32,
    /// Not 0 if its loops merely list its edges, in any grouping, order and direction, with each seam twice. A closed
    /// surface then needs pcurves, which are asked for with `reversed` set for a seam's second use alone.
    pub unsorted: i32,
}

/// An edge. The library zeroes it, sets its size, and has the host fill the rest.
#[repr(C)]
pub struct mf_edge {
    pub struct_size: u64,
    /// The lowest and highest parameter of its curve.
    pub interval: [f64; 2],
    /// How far it may lie from its faces and vertices.
    pub tolerance: f64,
    /// The ids of the vertices at its start and end.
    pub vertices: [i64; 2],
    /// Not 0 if `vertices` is filled. Without them, loops are joined by the ends of their curves.
    pub has_vertices: i32,
    /// Not 0 if it is a single point, such as a pole. Nothing else is then asked of it. A curve that stays at one
    /// point is noticed without this.
    pub degenerate: i32,
}

/// A vertex. The library zeroes it, sets its size, and has the host fill the rest.
#[repr(C)]
pub struct mf_vertex {
    pub struct_size: u64,
    pub point: [f64; 3],
    /// How far the ends of its edges may lie from it.
    pub tolerance: f64,
    /// Not 0 if the host does not know that. It is then measured, up to 0.5 % of the part's diagonal.
    pub has_no_tolerance: i32,
    pub reserved: i32,
}

/// The curve O + t X.
pub const MF_LINE: i32 = 1;
/// The curve O + a X cos t + b Y sin t; a circle has a = b.
pub const MF_ELLIPSE: i32 = 2;
/// The surface O + u X + v Y.
pub const MF_PLANE: i32 = 3;
/// The surface O + (a + b v) (X cos u + Y sin u) + v Z; a cylinder has b = 0.
pub const MF_CONE: i32 = 4;
/// The surface O + (a + b cos v) (X cos u + Y sin u) + b Z sin v; a sphere has a = 0.
pub const MF_TORUS: i32 = 5;
/// A rational B-spline curve or surface.
pub const MF_NURBS: i32 = 6;

/// A curve or surface in closed form, under the same parameters as its points. The library zeroes it, sets its size,
/// and has the host fill what its kind needs. The arrays stay the host's, and must last until its next callback.
#[repr(C)]
pub struct mf_exact {
    pub struct_size: u64,
    /// MF_LINE to MF_NURBS.
    pub kind: i32,
    pub reserved: i32,
    /// O.
    pub origin: [f64; 3],
    /// X, Y and Z, one after the other. They need be neither of unit length nor right-handed.
    pub axes: [f64; 9],
    pub a: f64,
    pub b: f64,
    /// The degree in u (or t) and in v, from 1 to 25.
    pub degrees: [i32; 2],
    /// The number of control points in u (or t) and in v.
    pub counts: [i32; 2],
    /// For u (or t) and for v, count + degree + 1 knots, each repeated by its multiplicity.
    pub knots: [*const f64; 2],
    /// x, y, z and the weight of each control point, not multiplied by it; u runs fastest.
    pub points: *const f64,
}

/// A host's B-Rep under its own ids. Counts and indices start from 0.
///
/// A callback returns MF_OK, or any positive number to stop the reading. Those from `surface_derivatives` on may be
/// NULL, and may return MF_UNAVAILABLE for a face or an edge that they cannot answer for.
#[repr(C)]
pub struct mf_host {
    pub struct_size: u64,
    /// Passed to each callback.
    pub user: *mut c_void,
    /// Gives the number of bodies.
    pub body_count: Option<unsafe extern "C" fn(user: *mut c_void, count: *mut i64) -> mf_status>,
    /// Gives the number of a body's faces, in all its shells.
    pub face_count: Option<unsafe extern "C" fn(user: *mut c_void, body: i64, count: *mut i64) -> mf_status>,
    /// Gives the id of one of a body's faces. A face between two bodies appears in both.
    pub face_id: Option<unsafe extern "C" fn(user: *mut c_void, body: i64, index: i64, face: *mut i64) -> mf_status>,
    /// Describes a face.
    pub face: Option<unsafe extern "C" fn(user: *mut c_void, face: i64, info: *mut mf_face) -> mf_status>,
    /// Gives the number of edge uses in one of a face's loops.
    pub use_count:
        Option<unsafe extern "C" fn(user: *mut c_void, face: i64, loop_index: i64, count: *mut i64) -> mf_status>,
    /// Gives an edge of a loop, and not 0 if the loop runs against the edge's parameter. The uses follow each other
    /// with the face on their left, seen against its normal.
    pub edge_use: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            face: i64,
            loop_index: i64,
            index: i64,
            edge: *mut i64,
            reversed: *mut i32,
        ) -> mf_status,
    >,
    /// Describes an edge.
    pub edge: Option<unsafe extern "C" fn(user: *mut c_void, edge: i64, info: *mut mf_edge) -> mf_status>,
    /// Describes a vertex. May be NULL if no edge has vertices.
    pub vertex: Option<unsafe extern "C" fn(user: *mut c_void, vertex: i64, info: *mut mf_vertex) -> mf_status>,
    /// Gives x, y and z of a face's surface, anywhere within its intervals.
    pub surface_point:
        Option<unsafe extern "C" fn(user: *mut c_void, face: i64, u: f64, v: f64, point: *mut f64) -> mf_status>,
    /// Gives x, y and z of an edge's curve.
    pub curve_point: Option<unsafe extern "C" fn(user: *mut c_void, edge: i64, t: f64, point: *mut f64) -> mf_status>,
    /// Gives dS/du and dS/dv, three numbers each.
    pub surface_derivatives: Option<
        unsafe extern "C" fn(user: *mut c_void, face: i64, u: f64, v: f64, du: *mut f64, dv: *mut f64) -> mf_status,
    >,
    /// Gives the three numbers of dC/dt.
    pub curve_derivative: Option<unsafe extern "C" fn(user: *mut c_void, edge: i64, t: f64, dt: *mut f64) -> mf_status>,
    /// Gives the face's u and v at the edge's parameter t. The two uses of a seam differ in `reversed`.
    pub pcurve_point: Option<
        unsafe extern "C" fn(user: *mut c_void, face: i64, edge: i64, reversed: i32, t: f64, uv: *mut f64) -> mf_status,
    >,
    /// Replaces the guess in `uv` by the parameters of the surface's point nearest to `point`.
    pub surface_closest:
        Option<unsafe extern "C" fn(user: *mut c_void, face: i64, point: *const f64, uv: *mut f64) -> mf_status>,
    /// Replaces the guess in `t` by the parameter of the curve's point nearest to `point`.
    pub curve_closest:
        Option<unsafe extern "C" fn(user: *mut c_void, edge: i64, point: *const f64, t: *mut f64) -> mf_status>,
    /// Gives a face's surface in closed form.
    pub exact_surface: Option<unsafe extern "C" fn(user: *mut c_void, face: i64, exact: *mut mf_exact) -> mf_status>,
    /// Gives an edge's curve in closed form.
    pub exact_curve: Option<unsafe extern "C" fn(user: *mut c_void, edge: i64, exact: *mut mf_exact) -> mf_status>,
    /// After a callback has failed, writes why into `text`, which holds `capacity` bytes.
    pub describe_failure: Option<unsafe extern "C" fn(user: *mut c_void, text: *mut c_char, capacity: i64)>,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_face {}
// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_edge {}
// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_vertex {}
// SAFETY: a size, then plain numbers and raw pointers.
unsafe impl Growable for mf_exact {}
// SAFETY: a size, then pointers that may be null.
unsafe impl Growable for mf_host {}
