//! The snapshot of a host's B-Rep, which all threads share.

use super::curve::Curve;
use super::spline::Spline;
use super::surface::Surface;
use crate::math::Vec3;

#[derive(Clone)]
pub struct Vertex {
    /// `None` at the end of an edge that has no vertices.
    pub id: Option<i64>,
    pub point: Vec3,
    pub tolerance: f64,
}

#[derive(Clone)]
pub struct Edge {
    pub id: i64,
    /// `None` for a degenerate edge.
    pub curve: Option<Curve>,
    pub fitted: bool,
    pub interval: [f64; 2],
    /// Indices of vertices.
    pub ends: [usize; 2],
    pub tolerance: f64,
}

#[derive(Clone)]
pub struct Use {
    /// The index of an edge.
    pub edge: usize,
    pub reversed: bool,
    /// Gives (u, v, 0).
    pub pcurve: Option<Spline<1>>,
}

#[derive(Clone)]
pub struct Face {
    pub id: i64,
    /// Indices of the bodies that hold it.
    pub bodies: Vec<usize>,
    pub surface: Surface,
    pub fitted: bool,
    pub reversed: bool,
    /// An edge further than this from the surface is an error.
    pub allowed_gap: f64,
    pub loops: Vec<Vec<Use>>,
}

#[derive(Clone)]
pub struct Brep {
    pub body_count: usize,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// A rough bounding-box diagonal, for tolerances.
    pub extent: f64,
    /// The tolerance of sewing.
    pub sewing: f64,
}

impl Use {
    /// The vertices where it starts and ends.
    pub fn ends(&self, edges: &[Edge]) -> [usize; 2] {
        let [start, end] = edges[self.edge].ends;
        if self.reversed { [end, start] } else { [start, end] }
    }
}

impl Face {
    pub fn uses(&self) -> impl Iterator<Item = &Use> {
        self.loops.iter().flatten()
    }
}
