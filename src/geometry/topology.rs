//! Reads a host's bodies, faces, edges and vertices, and checks that they fit together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::brep::Vertex;
use super::checked::Checked;
use super::host::{EdgeInfo, EdgeUse, FaceInfo};
use crate::error::{Result, ensure};
use crate::math::{Bounds, Digest, Vec2, Vec3, is_usable, lerp, show};
use crate::workers::{Monitor, report};

pub struct RawFace {
    pub id: i64,
    pub bodies: Vec<usize>,
    pub info: FaceInfo,
}

pub struct RawEdge {
    pub id: i64,
    pub info: EdgeInfo,
    /// Indices of vertices.
    pub ends: [usize; 2],
    /// Points at equal steps of the parameter; none on a degenerate edge.
    pub points: Vec<Vec3>,
}

#[derive(Default)]
pub struct Topology {
    pub body_count: usize,
    pub faces: Vec<RawFace>,
    pub edges: Vec<RawEdge>,
    pub vertices: Vec<Vertex>,
    pub edge_index: FxHashMap<i64, usize>,
    vertex_index: FxHashMap<i64, usize>,
    /// Indices of the vertices whose tolerance the host does not know.
    unmeasured: FxHashSet<usize>,
}

fn check_interval(name: &str, [low, high]: [f64; 2]) -> Result<()> {
    let usable = is_usable(&[low, high]) && low < high;
    ensure!(usable, Geometry, "its {name} interval is [{low}, {high}]; it must be finite and ascending");
    Ok(())
}

fn check_tolerance(tolerance: f64) -> Result<()> {
    ensure!(
        is_usable(&[tolerance]) && tolerance >= 0.0,
        Geometry,
        "its tolerance is {tolerance}; it must be 0 or more"
    );
    Ok(())
}

impl Topology {
    pub fn read(host: &Checked, monitor: &mut dyn Monitor) -> Result<Self> {
        let bodies = host.0.bodies()?;
        let total = bodies.iter().map(Vec::len).sum();
        ensure!(total > 0, Geometry, "the part has no faces");
        let mut topology = Self { body_count: bodies.len(), ..Self::default() };
        let mut face_index = FxHashMap::default();
        for (body, &id) in bodies.iter().enumerate().flat_map(|(body, ids)| ids.iter().map(move |id| (body, id))) {
            report(monitor, "reading the topology", topology.faces.len(), total)?;
            let index = *face_index.entry(id).or_insert(topology.faces.len());
            if index == topology.faces.len() {
                topology.read_face(host, id).map_err(|error| error.at(format_args!("face {id}")))?;
            }
            if !topology.faces[index].bodies.contains(&body) {
                topology.faces[index].bodies.push(body);
            }
        }
        Ok(topology)
    }

    fn read_face(&mut self, host: &Checked, id: i64) -> Result<()> {
        let mut info = host.0.face(id)?;
        check_interval("u", info.intervals[0])?;
        check_interval("v", info.intervals[1])?;
        check_tolerance(info.tolerance)?;
        ensure!(info.loops.iter().all(|uses| !uses.is_empty()), Geometry, "one of its loops has no edges");
        if info.unsorted {
            let mut seen = FxHashSet::default();
            info.loops.iter_mut().flatten().for_each(|edge_use| edge_use.reversed = !seen.insert(edge_use.edge));
        }
        for &EdgeUse { edge, .. } in info.loops.iter().flatten() {
            if !self.edge_index.contains_key(&edge) {
                self.read_edge(host, edge).map_err(|error| error.at(format_args!("edge {edge}")))?;
            }
        }
        self.faces.push(RawFace { id, bodies: Vec::new(), info });
        Ok(())
    }

    fn read_edge(&mut self, host: &Checked, id: i64) -> Result<()> {
        const STEPS: usize = 12;
        let info = host.0.edge(id)?;
        check_tolerance(info.tolerance)?;
        let mut edge = RawEdge { id, info, ends: [0; 2], points: Vec::new() };
        if !edge.info.degenerate {
            check_interval("parameter", edge.info.interval)?;
            let point =
                |i| host.curve_point(id, lerp(edge.info.interval, i as f64 / STEPS as f64).min(edge.info.interval[1]));
            edge.points = (0..=STEPS).map(point).collect::<Result<_>>()?;
            for end in 0..2 {
                edge.ends[end] = match edge.info.vertices {
                    Some(ids) => {
                        self.read_vertex(host, ids[end]).map_err(|e| e.at(format_args!("vertex {}", ids[end])))?
                    }
                    None => {
                        self.vertices.push(Vertex { id: None, point: edge.points[end * STEPS], tolerance: 0.0 });
                        self.vertices.len() - 1
                    }
                };
            }
        }
        self.edge_index.insert(id, self.edges.len());
        self.edges.push(edge);
        Ok(())
    }

    fn read_vertex(&mut self, host: &Checked, id: i64) -> Result<usize> {
        if !self.vertex_index.contains_key(&id) {
            let info = host.0.vertex(id)?;
            ensure!(is_usable(&info.point), Geometry, "its point is {:?}; it must be finite", info.point);
            check_tolerance(info.tolerance)?;
            self.vertex_index.insert(id, self.vertices.len());
            self.unmeasured.extend(info.has_no_tolerance.then_some(self.vertices.len()));
            self.vertices.push(Vertex { id: Some(id), point: info.point.into(), tolerance: info.tolerance });
        }
        Ok(self.vertex_index[&id])
    }

    /// Stored studies know their part by this, so it rests on the host's answers to questions that must never change.
    pub fn digest(&self, host: &Checked) -> Result<Digest> {
        const SHARES: [f64; 4] = [0.11, 0.37, 0.62, 0.89];
        let (mut ids, mut points) = (Vec::new(), Vec::new());
        for RawFace { id, info, .. } in &self.faces {
            for (u, v) in SHARES.into_iter().flat_map(|u| SHARES.map(|v| (u, v))) {
                let point = host.surface_point(*id, Vec2::new(lerp(info.intervals[0], u), lerp(info.intervals[1], v)));
                points.push(point.map_err(|error| error.at(format_args!("face {id}")))?);
            }
            ids.extend([*id].into_iter().chain(info.loops.iter().flatten().map(|edge_use| edge_use.edge)));
        }
        points.extend(self.edges.iter().flat_map(|edge| &edge.points));
        Ok(Digest::default().wholes(ids).points(&points))
    }

    /// A rough diagonal: of the edges, and of the faces that have none.
    pub fn extent(&self, host: &Checked) -> Result<f64> {
        let mut bounds = Bounds::of(self.edges.iter().flat_map(|edge| edge.points.iter().copied()));
        for RawFace { id, info, .. } in &self.faces {
            if info.loops.iter().flatten().all(|edge_use| self.edge(edge_use).points.is_empty()) {
                for cell in 0..25 {
                    let uv = Vec2::from_fn(|axis, _| {
                        lerp(info.intervals[axis], (f64::from([cell % 5, cell / 5][axis]) + 0.5) / 5.0)
                    });
                    let point = host.surface_point(*id, uv).map_err(|error| error.at(format_args!("face {id}")))?;
                    bounds = bounds.union(&Bounds::around(point, 0.0));
                }
            }
        }
        ensure!(bounds.diagonal() > 1e-30, Geometry, "the part has no extent: all its points coincide");
        Ok(bounds.diagonal())
    }

    fn edge(&self, edge_use: &EdgeUse) -> &RawEdge {
        &self.edges[self.edge_index[&edge_use.edge]]
    }

    /// Gives each vertex without a tolerance the one that reaches the ends of its edges, up to `widest`.
    pub fn measure_tolerances(&mut self, widest: f64) {
        for edge in self.edges.iter().filter(|edge| !edge.points.is_empty()) {
            for (end, point) in edge.ends.into_iter().zip([edge.points[0], edge.points[edge.points.len() - 1]]) {
                let vertex = &mut self.vertices[end];
                let gap = (vertex.point - point).norm();
                if self.unmeasured.contains(&end) && gap <= widest {
                    vertex.tolerance = vertex.tolerance.max(gap);
                }
            }
        }
    }

    /// Checks that edges end at their vertices and that loops close, to within the tolerances and `slack`.
    pub fn check_connections(&self, slack: f64) -> Result<()> {
        for edge in self.edges.iter().filter(|edge| !edge.points.is_empty()) {
            for (end, point) in [edge.points[0], edge.points[edge.points.len() - 1]].iter().enumerate() {
                let vertex = &self.vertices[edge.ends[end]];
                let gap = (vertex.point - point).norm();
                ensure!(
                    gap <= slack + 2.0 * (vertex.tolerance + edge.info.tolerance),
                    Geometry,
                    "edge {}: its curve {} {gap:.3e} away from its vertex {}, beyond their tolerances",
                    edge.id,
                    ["starts", "ends"][end],
                    vertex.id.unwrap_or_default()
                );
            }
        }
        for face in self.faces.iter().filter(|face| !face.info.unsorted) {
            for (number, uses) in face.info.loops.iter().enumerate() {
                let real: Vec<&EdgeUse> =
                    uses.iter().filter(|edge_use| !self.edge(edge_use).points.is_empty()).collect();
                for (before, after) in real.iter().zip(real.iter().cycle().skip(1)) {
                    let (from, to) = (self.edge(before), self.edge(after));
                    let end = &self.vertices[from.ends[usize::from(!before.reversed)]];
                    let start = &self.vertices[to.ends[usize::from(after.reversed)]];
                    let tolerances = end.tolerance + start.tolerance + from.info.tolerance + to.info.tolerance;
                    ensure!(
                        (end.point - start.point).norm() <= slack + 2.0 * tolerances,
                        Geometry,
                        "face {}: loop {number} is open: edge {} ends at {}, but edge {} starts at {}; \
                         check the order and direction of its edges",
                        face.id,
                        from.id,
                        show(&end.point),
                        to.id,
                        show(&start.point)
                    );
                }
            }
        }
        Ok(())
    }
}
