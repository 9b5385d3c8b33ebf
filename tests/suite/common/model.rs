//! A host whose faces each have their own edges, without vertices: unsewn, as in an IGES file.

use std::rc::Rc;

use meshfront::{EdgeInfo, EdgeUse, Error, ErrorKind, FaceInfo, Host, Result, VertexInfo};

use super::Vec3;

pub type Surface = Rc<dyn Fn(f64, f64) -> Vec3>;
/// A curve in a face's parameters, for t from 0 to 1.
pub type Trace = Rc<dyn Fn(f64) -> [f64; 2]>;

#[derive(Clone)]
pub struct Edge {
    pub info: EdgeInfo,
    pub surface: Surface,
    pub trace: Trace,
    /// What the host gives as its pcurve.
    pub pcurve: Trace,
}

/// Ids are indices.
#[derive(Clone, Default)]
pub struct Model {
    pub faces: Vec<(FaceInfo, Surface)>,
    pub edges: Vec<Edge>,
    pub gives_pcurves: bool,
    /// One body of all faces, if empty.
    pub bodies: Vec<Vec<i64>>,
    pub knows_no_tolerances: bool,
}

pub fn line(from: [f64; 2], to: [f64; 2]) -> Trace {
    Rc::new(move |t| [0, 1].map(|i| from[i] + (to[i] - from[i]) * t))
}

/// Anticlockwise for a positive radius; a negative one makes a hole.
pub fn circle([u, v]: [f64; 2], radius: f64) -> Trace {
    Rc::new(move |t| {
        let (sin, cos) = (std::f64::consts::TAU * t).sin_cos();
        [u + radius.abs() * cos, v + radius * sin]
    })
}

pub fn polygon(corners: &[[f64; 2]]) -> Vec<Trace> {
    (0..corners.len()).map(|i| line(corners[i], corners[(i + 1) % corners.len()])).collect()
}

pub fn rectangle([[u0, u1], [v0, v1]]: [[f64; 2]; 2]) -> Vec<Trace> {
    polygon(&[[u0, v0], [u1, v0], [u1, v1], [u0, v1]])
}

impl Model {
    pub fn face(
        mut self,
        surface: impl Fn(f64, f64) -> Vec3 + 'static,
        intervals: [[f64; 2]; 2],
        loops: Vec<Vec<Trace>>,
    ) -> Self {
        let surface: Surface = Rc::new(surface);
        let mut add = |trace: Trace| {
            self.edges.push(Edge {
                info: EdgeInfo::new([0.0, 1.0], None),
                surface: surface.clone(),
                pcurve: trace.clone(),
                trace,
            });
            EdgeUse { edge: self.edges.len() as i64 - 1, reversed: false }
        };
        let loops = loops.into_iter().map(|traces| traces.into_iter().map(&mut add).collect()).collect();
        self.faces.push((FaceInfo::new(intervals, loops), surface));
        self
    }

    /// A face with four edges round its intervals.
    pub fn patch(self, surface: impl Fn(f64, f64) -> Vec3 + 'static, intervals: [[f64; 2]; 2]) -> Self {
        self.face(surface, intervals, vec![rectangle(intervals)])
    }

    pub fn parallelogram(self, origin: [f64; 3], u: [f64; 3], v: [f64; 3]) -> Self {
        self.patch(move |s, t| Vec3::from(origin) + Vec3::from(u) * s + Vec3::from(v) * t, [[0.0, 1.0]; 2])
    }

    pub fn with_pcurves(self, gives_pcurves: bool) -> Self {
        Self { gives_pcurves, ..self }
    }

    pub fn moved(mut self, motion: impl Fn(Vec3) -> Vec3 + Copy + 'static) -> Self {
        let surfaces =
            self.faces.iter_mut().map(|face| &mut face.1).chain(self.edges.iter_mut().map(|edge| &mut edge.surface));
        for surface in surfaces {
            let old = surface.clone();
            *surface = Rc::new(move |u, v| motion(old(u, v)));
        }
        self
    }

    /// Turns one face over, as a kernel would: its flag, and the way round of its loops.
    pub fn flipped(mut self, face: usize) -> Self {
        let info = &mut self.faces[face].0;
        info.reversed ^= true;
        for uses in &mut info.loops {
            uses.reverse();
            uses.iter_mut().for_each(|edge_use| edge_use.reversed ^= true);
        }
        self
    }
}

fn item<T>(items: &[T], id: i64) -> Result<&T> {
    items.get(id as usize).ok_or_else(|| Error::new(ErrorKind::Callback, "no such id"))
}

impl Host for Model {
    fn bodies(&self) -> Result<Vec<Vec<i64>>> {
        Ok(if self.bodies.is_empty() { vec![(0..self.faces.len() as i64).collect()] } else { self.bodies.clone() })
    }

    fn face(&self, face: i64) -> Result<FaceInfo> {
        Ok(item(&self.faces, face)?.0.clone())
    }

    fn edge(&self, edge: i64) -> Result<EdgeInfo> {
        Ok(item(&self.edges, edge)?.info.clone())
    }

    /// There is one vertex, at the origin.
    fn vertex(&self, vertex: i64) -> Result<VertexInfo> {
        let mut info = VertexInfo::new([0.0; 3]);
        info.has_no_tolerance = self.knows_no_tolerances;
        item(&[info], vertex).cloned()
    }

    fn surface_point(&self, face: i64, [u, v]: [f64; 2]) -> Result<[f64; 3]> {
        let (info, surface) = item(&self.faces, face)?;
        assert!(
            [u, v].iter().zip(info.intervals).all(|(x, [low, high])| (low..=high).contains(x)),
            "asked beyond the intervals"
        );
        Ok(surface(u, v).into())
    }

    fn curve_point(&self, edge: i64, t: f64) -> Result<[f64; 3]> {
        assert!((0.0..=1.0).contains(&t), "asked beyond the interval");
        let edge = item(&self.edges, edge)?;
        let [u, v] = (edge.trace)(t);
        Ok((edge.surface)(u, v).into())
    }

    fn pcurve_point(&self, _face: i64, edge_use: EdgeUse, t: f64) -> Result<Option<[f64; 2]>> {
        Ok(self.gives_pcurves.then(|| (self.edges[edge_use.edge as usize].pcurve)(t)))
    }
}
