//! The callback table as a `Host`.

use libc::c_void;

use super::pointers::{array, blank, callback_error, take_struct};
use super::status::{MF_OK, MF_UNAVAILABLE, mf_status};
use super::table::{
    MF_CONE, MF_ELLIPSE, MF_LINE, MF_NURBS, MF_PLANE, MF_TORUS, mf_edge, mf_exact, mf_face, mf_host, mf_vertex,
};
use crate::error::{Result, ensure, error, reserved};
use crate::{EdgeInfo, EdgeUse, ExactCurve, ExactSurface, FaceInfo, Frame, Host, Nurbs, VertexInfo};

/// A count above this is taken for rubbish.
const LARGEST_COUNT: i64 = 10_000_000;

/// A [`Host`] that answers through the C interface's table `mf_host`.
pub struct CallbackHost(mf_host);

/// Calls one of the table's callbacks. Gives whether it answered, or its failure.
macro_rules! ask {
    ($host:ident.$callback:ident($($argument:expr),*)) => {{
        // SAFETY: the caller of `new` vouched for the callbacks, and each pointer is to a local of the stated size.
        let status = $host.0.$callback.map(|callback| unsafe { callback($host.0.user, $($argument),*) });
        $host.answered(stringify!($callback), status)
    }};
}

/// The same for a callback that has to answer.
macro_rules! require {
    ($host:ident.$callback:ident($($argument:expr),*)) => {
        ensure!(ask!($host.$callback($($argument),*))?, Callback, "the callback {} is needed, but is NULL or has no answer", stringify!($callback))
    };
}

/// Each of `count` items.
fn list<T>(what: &str, count: i64, item: impl Fn(i64) -> Result<T>) -> Result<Vec<T>> {
    ensure!(
        (0..=LARGEST_COUNT).contains(&count),
        Geometry,
        "the host counts {count} {what}; it must be 0 to {LARGEST_COUNT}"
    );
    let mut items = reserved(count as usize)?;
    for index in 0..count {
        items.push(item(index)?);
    }
    Ok(items)
}

impl mf_exact {
    fn frame(&self) -> Frame {
        Frame { origin: self.origin, axes: [0, 3, 6].map(|start| [0, 1, 2].map(|i| self.axes[start + i])) }
    }

    pub(super) fn nurbs<const N: usize>(&self) -> Result<Nurbs<N>> {
        let (degrees, counts) = (&self.degrees[..N], &self.counts[..N]);
        let total: i64 = counts.iter().map(|&count| i64::from(count)).product();
        let sound =
            degrees.iter().zip(counts).all(|(degree, count)| (1..*count).contains(degree)) && total <= LARGEST_COUNT;
        ensure!(sound, Geometry, "its NURBS has the degrees {degrees:?} and {counts:?} control points");
        let mut knots = [const { Vec::new() }; N];
        for (axis, knots) in knots.iter_mut().enumerate() {
            // SAFETY: the host's array has as many knots as its own counts say.
            let given = unsafe { array("knots", self.knots[axis], i64::from(counts[axis] + degrees[axis] + 1), 1) }?;
            knots.try_reserve(given.len())?;
            knots.extend(given);
        }
        let mut points = reserved(total as usize)?;
        // SAFETY: likewise, with four numbers for each point.
        points.extend(unsafe { array("points", self.points, total, 4) }?.as_chunks::<4>().0);
        Ok(Nurbs { degrees: std::array::from_fn(|axis| degrees[axis] as usize), knots, points })
    }
}

impl CallbackHost {
    /// Copies a table.
    ///
    /// # Safety
    /// `table` is null or points to an `mf_host`, whose callbacks and user pointer stay valid, and keep the rules of
    /// `meshfront.h`, for as long as the result is used.
    pub unsafe fn new(table: *const c_void) -> Result<Self> {
        // SAFETY: passed on from the caller.
        unsafe { take_struct("host", table.cast()) }.map(Self)
    }

    fn answered(&self, callback: &str, status: Option<mf_status>) -> Result<bool> {
        match status {
            None | Some(MF_UNAVAILABLE) => Ok(false),
            Some(MF_OK) => Ok(true),
            Some(status) => {
                let mut message = [0; 512];
                if let Some(describe) = self.0.describe_failure {
                    // SAFETY: the caller of `new` vouched for the callback, and the buffer has that capacity.
                    unsafe { describe(self.0.user, message.as_mut_ptr(), message.len() as i64) };
                }
                Err(callback_error(callback, status, &message))
            }
        }
    }

    fn body(&self, body: i64) -> Result<Vec<i64>> {
        let mut count = -1;
        require!(self.face_count(body, &mut count));
        list("faces", count, |index| {
            let mut face = 0;
            require!(self.face_id(body, index, &mut face));
            Ok(face)
        })
    }

    fn edge_loop(&self, face: i64, number: i64) -> Result<Vec<EdgeUse>> {
        let mut count = -1;
        require!(self.use_count(face, number, &mut count));
        list("edge uses", count, |index| {
            let (mut edge, mut reversed) = (0, 0);
            require!(self.edge_use(face, number, index, &mut edge, &mut reversed));
            Ok(EdgeUse { edge, reversed: reversed != 0 })
        })
    }
}

// Answers start as NaN, so that a callback that forgets to give one is noticed.
impl Host for CallbackHost {
    fn bodies(&self) -> Result<Vec<Vec<i64>>> {
        let mut count = -1;
        require!(self.body_count(&mut count));
        list("bodies", count, |body| self.body(body).map_err(|error| error.at(format_args!("body {body}"))))
    }

    fn face(&self, face: i64) -> Result<FaceInfo> {
        let mut info: mf_face = blank();
        require!(self.face(face, &mut info));
        Ok(FaceInfo {
            intervals: [info.u_interval, info.v_interval],
            periodic: [info.u_periodic != 0, info.v_periodic != 0],
            reversed: info.reversed != 0,
            tolerance: info.tolerance,
            unsorted: info.unsorted != 0,
            loops: list("loops", info.loop_count, |number| self.edge_loop(face, number))?,
        })
    }

    fn edge(&self, edge: i64) -> Result<EdgeInfo> {
        let mut info: mf_edge = blank();
        require!(self.edge(edge, &mut info));
        let vertices = (info.has_vertices != 0).then_some(info.vertices);
        Ok(EdgeInfo { interval: info.interval, vertices, tolerance: info.tolerance, degenerate: info.degenerate != 0 })
    }

    fn vertex(&self, vertex: i64) -> Result<VertexInfo> {
        let mut info: mf_vertex = blank();
        require!(self.vertex(vertex, &mut info));
        Ok(VertexInfo { point: info.point, tolerance: info.tolerance, has_no_tolerance: info.has_no_tolerance != 0 })
    }

    fn surface_point(&self, face: i64, [u, v]: [f64; 2]) -> Result<[f64; 3]> {
        let mut point = [f64::NAN; 3];
        require!(self.surface_point(face, u, v, point.as_mut_ptr()));
        Ok(point)
    }

    fn curve_point(&self, edge: i64, t: f64) -> Result<[f64; 3]> {
        let mut point = [f64::NAN; 3];
        require!(self.curve_point(edge, t, point.as_mut_ptr()));
        Ok(point)
    }

    fn surface_derivatives(&self, face: i64, [u, v]: [f64; 2]) -> Result<Option<[[f64; 3]; 2]>> {
        let [mut du, mut dv] = [[f64::NAN; 3]; 2];
        Ok(ask!(self.surface_derivatives(face, u, v, du.as_mut_ptr(), dv.as_mut_ptr()))?.then_some([du, dv]))
    }

    fn curve_derivative(&self, edge: i64, t: f64) -> Result<Option<[f64; 3]>> {
        let mut slope = [f64::NAN; 3];
        Ok(ask!(self.curve_derivative(edge, t, slope.as_mut_ptr()))?.then_some(slope))
    }

    fn pcurve_point(&self, face: i64, edge_use: EdgeUse, t: f64) -> Result<Option<[f64; 2]>> {
        let mut uv = [f64::NAN; 2];
        Ok(ask!(self.pcurve_point(face, edge_use.edge, edge_use.reversed.into(), t, uv.as_mut_ptr()))?.then_some(uv))
    }

    fn surface_closest(&self, face: i64, point: [f64; 3], mut uv: [f64; 2]) -> Result<Option<[f64; 2]>> {
        Ok(ask!(self.surface_closest(face, point.as_ptr(), uv.as_mut_ptr()))?.then_some(uv))
    }

    fn curve_closest(&self, edge: i64, point: [f64; 3], mut t: f64) -> Result<Option<f64>> {
        Ok(ask!(self.curve_closest(edge, point.as_ptr(), &mut t))?.then_some(t))
    }

    fn exact_surface(&self, face: i64) -> Result<Option<ExactSurface>> {
        let mut exact: mf_exact = blank();
        if !ask!(self.exact_surface(face, &mut exact))? {
            return Ok(None);
        }
        Ok(Some(match exact.kind {
            MF_PLANE => ExactSurface::Plane(exact.frame()),
            MF_CONE => ExactSurface::Cone(exact.frame(), exact.a, exact.b),
            MF_TORUS => ExactSurface::Torus(exact.frame(), exact.a, exact.b),
            MF_NURBS => ExactSurface::Nurbs(exact.nurbs()?),
            kind => return Err(error!(Geometry, "its exact data has the kind {kind}, which is no surface")),
        }))
    }

    fn exact_curve(&self, edge: i64) -> Result<Option<ExactCurve>> {
        let mut exact: mf_exact = blank();
        if !ask!(self.exact_curve(edge, &mut exact))? {
            return Ok(None);
        }
        Ok(Some(match exact.kind {
            MF_LINE => ExactCurve::Line(exact.frame()),
            MF_ELLIPSE => ExactCurve::Ellipse(exact.frame(), exact.a, exact.b),
            MF_NURBS => ExactCurve::Nurbs(exact.nurbs()?),
            kind => return Err(error!(Geometry, "its exact data has the kind {kind}, which is no curve")),
        }))
    }
}
