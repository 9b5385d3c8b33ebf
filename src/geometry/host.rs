//! The common geometry interface: what a CAD kernel answers.

use crate::error::Result;

/// A face, as its host describes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FaceInfo {
    /// Finite intervals of u and v that cover the face.
    pub intervals: [[f64; 2]; 2],
    /// Whether the surface repeats itself in u and in v. The interval is then one whole period.
    pub periodic: [bool; 2],
    /// Whether the face's normal is opposite to ∂S/∂u × ∂S/∂v.
    pub reversed: bool,
    /// How far its edges may lie from its surface.
    pub tolerance: f64,
    /// Its loops, in any order. Seen against the normal, the face lies to the left of each.
    pub loops: Vec<Vec<EdgeUse>>,
    /// Whether `loops` merely lists its edges, in any grouping, order and direction, with each seam twice. A closed
    /// surface then needs pcurves, which are asked for with `reversed` set for a seam's second use alone.
    pub unsorted: bool,
}

impl FaceInfo {
    /// A face that is neither periodic nor reversed.
    pub fn new(intervals: [[f64; 2]; 2], loops: Vec<Vec<EdgeUse>>) -> Self {
        Self { intervals, periodic: [false; 2], reversed: false, tolerance: 0.0, loops, unsorted: false }
    }
}

/// One passage of a loop along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeUse {
    /// The edge's id.
    pub edge: i64,
    /// Whether the loop runs against the edge's parameter.
    pub reversed: bool,
}

/// An edge, as its host describes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EdgeInfo {
    /// The ascending interval of its curve's parameter.
    pub interval: [f64; 2],
    /// The ids of the vertices at its start and end, if it has any.
    pub vertices: Option<[i64; 2]>,
    /// How far it may lie from its faces and vertices.
    pub tolerance: f64,
    /// Whether it is a single point, such as a pole. Its curve is then never evaluated. A curve that stays at
    /// one point is noticed without this.
    pub degenerate: bool,
}

impl EdgeInfo {
    /// An exact edge.
    pub fn new(interval: [f64; 2], vertices: Option<[i64; 2]>) -> Self {
        Self { interval, vertices, tolerance: 0.0, degenerate: false }
    }
}

/// A vertex, as its host describes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VertexInfo {
    /// Its place.
    pub point: [f64; 3],
    /// How far the ends of its edges may lie from it.
    pub tolerance: f64,
    /// Whether the host does not know that. It is then measured, up to 0.5 % of the part's diagonal.
    pub has_no_tolerance: bool,
}

impl VertexInfo {
    /// An exact vertex.
    pub fn new(point: [f64; 3]) -> Self {
        Self { point, tolerance: 0.0, has_no_tolerance: false }
    }
}

/// An origin O and three axes X, Y and Z, which need be neither of unit length nor right-handed.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// O.
    pub origin: [f64; 3],
    /// X, Y and Z.
    pub axes: [[f64; 3]; 3],
}

/// A rational B-spline with one parameter or two.
#[derive(Clone, Debug)]
pub struct Nurbs<const PARAMETERS: usize> {
    /// The degree in each parameter, from 1 to 25.
    pub degrees: [usize; PARAMETERS],
    /// The knots of each parameter, each repeated by its multiplicity.
    pub knots: [Vec<f64>; PARAMETERS],
    /// x, y, z and the weight of each control point, not multiplied by it. The first parameter runs fastest.
    pub points: Vec<[f64; 4]>,
}

/// A surface in closed form, under the face's own parameters. R(u) stands for X cos u + Y sin u.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExactSurface {
    /// O + u X + v Y.
    Plane(Frame),
    /// O + (a + b v) R(u) + v Z for the numbers (a, b). A cylinder has b = 0.
    Cone(Frame, f64, f64),
    /// O + (a + b cos v) R(u) + b sin v Z for the numbers (a, b). A sphere has a = 0.
    Torus(Frame, f64, f64),
    /// A NURBS surface.
    Nurbs(Nurbs<2>),
}

/// A curve in closed form, under the edge's own parameter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExactCurve {
    /// O + t X.
    Line(Frame),
    /// O + a X cos t + b Y sin t for the numbers (a, b).
    Ellipse(Frame, f64, f64),
    /// A NURBS curve.
    Nurbs(Nurbs<1>),
}

/// A CAD kernel's B-Rep under the kernel's own ids. It is called only on the thread that called the library.
///
/// Topology and points are required. The other methods are used where they return `Some`.
pub trait Host {
    /// The ids of the faces of each body. A face between two bodies appears in both.
    fn bodies(&self) -> Result<Vec<Vec<i64>>>;

    /// Describes a face.
    fn face(&self, face: i64) -> Result<FaceInfo>;

    /// Describes an edge.
    fn edge(&self, edge: i64) -> Result<EdgeInfo>;

    /// Describes a vertex.
    fn vertex(&self, vertex: i64) -> Result<VertexInfo>;

    /// A point of a face's surface, anywhere within its intervals.
    fn surface_point(&self, face: i64, uv: [f64; 2]) -> Result<[f64; 3]>;

    /// A point of an edge's curve.
    fn curve_point(&self, edge: i64, t: f64) -> Result<[f64; 3]>;

    /// ∂S/∂u and ∂S/∂v.
    fn surface_derivatives(&self, _face: i64, _uv: [f64; 2]) -> Result<Option<[[f64; 3]; 2]>> {
        Ok(None)
    }

    /// dC/dt.
    fn curve_derivative(&self, _edge: i64, _t: f64) -> Result<Option<[f64; 3]>> {
        Ok(None)
    }

    /// The face's parameters at the edge's parameter `t`. The two uses of a seam differ in `reversed`.
    fn pcurve_point(&self, _face: i64, _edge_use: EdgeUse, _t: f64) -> Result<Option<[f64; 2]>> {
        Ok(None)
    }

    /// The parameters of the surface's point nearest to `point`, which lies near `guess`.
    fn surface_closest(&self, _face: i64, _point: [f64; 3], _guess: [f64; 2]) -> Result<Option<[f64; 2]>> {
        Ok(None)
    }

    /// The parameter of the curve's point nearest to `point`, which lies near `guess`.
    fn curve_closest(&self, _edge: i64, _point: [f64; 3], _guess: f64) -> Result<Option<f64>> {
        Ok(None)
    }

    /// The face's surface in closed form.
    fn exact_surface(&self, _face: i64) -> Result<Option<ExactSurface>> {
        Ok(None)
    }

    /// The edge's curve in closed form.
    fn exact_curve(&self, _edge: i64) -> Result<Option<ExactCurve>> {
        Ok(None)
    }
}
