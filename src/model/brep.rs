//! An evaluated model: half-edges with their curves and surfaces. It answers like any host.

use rustc_hash::FxHashMap;

use super::assemble::Plan;
use super::boolean::{Boundary, Face};
use super::carrier::Carrier;
use super::euler::{Corner, Counts, Graph, twin};
use super::track::Track;
use crate::error::{Result, ensure};
use crate::geometry::{Curve, EdgeInfo, EdgeUse, ExactCurve, ExactSurface, FaceInfo, Host, VertexInfo};
use crate::math::{Vec3, angle, show};

/// Two pieces that meet at less than these radians are one edge.
const STRAIGHT: f64 = 1e-4;

struct Edge {
    exact: ExactCurve,
    curve: Curve,
    interval: [f64; 2],
    /// Indices of points. Where shells touch, their vertices have the same.
    ends: [usize; 2],
}

struct Side {
    carrier: usize,
    is_reversed: bool,
    loops: Vec<Vec<EdgeUse>>,
}

/// Ids count from 1.
pub struct Brep {
    pub counts: Counts,
    points: Vec<Vec3>,
    edges: Vec<Edge>,
    faces: Vec<Side>,
    carriers: Vec<Carrier>,
    tolerance: f64,
}

/// The curve of each half-edge that has one, and the points at its ends.
type Courses = FxHashMap<usize, (Track, [usize; 2])>;

/// Kills the vertices in the middle of smooth edges.
fn join_edges(graph: &mut Graph, courses: &mut Courses, point_count: usize) {
    let mut degrees = vec![0; point_count];
    courses.values().for_each(|course| degrees[course.1[0]] += 1);
    for half in graph.halves().collect::<Vec<_>>() {
        while graph.has(half) {
            let next = graph.next(half);
            let (Some((before, [start, point])), Some((after, [_, end]))) = (courses.get(&half), courses.get(&next))
            else {
                break;
            };
            let is_plain = degrees[*point] == 2 && next / 2 != half / 2 && graph.next(twin(next)) == twin(half);
            if !is_plain || angle(&before.at(before.end())[1], &after.at(0.0)[1]) > STRAIGHT {
                break;
            }
            let (track, ends) = (Track { spans: [&before.spans[..], &after.spans].concat() }, [*start, *end]);
            graph.kev(twin(next));
            courses.extend([(twin(half), (track.reversed(), [ends[1], ends[0]])), (half, (track, ends))]);
        }
    }
}

/// The graph, its curves, and the graph's face for each of the boundary's. A sheet's face gets a back to close it.
fn build(boundary: &Boundary) -> Result<(Graph, Courses, Vec<usize>)> {
    let (mut plan, mut halves) = (Plan::default(), Vec::new());
    for (index, passage) in boundary.passages.iter().enumerate() {
        let earlier = passage.twin.filter(|&other| other < index);
        halves.push(earlier.map_or_else(|| plan.add_edge(), |other| twin(halves[other])));
    }
    let mut marks = Vec::new();
    for Face { loops, has_handle, .. } in &boundary.faces {
        let is_free = loops.iter().flatten().any(|&passage| boundary.passages[passage].twin.is_none());
        let loops: Vec<Vec<usize>> = loops.iter().map(|path| path.iter().map(|&own| halves[own]).collect()).collect();
        marks.push(plan.add_face(&loops, *has_handle));
        for path in loops.iter().filter(|_| is_free) {
            plan.add_face(&[path.iter().rev().map(|&half| twin(half)).collect()], false);
        }
    }
    let mut graph = Graph::default();
    let made = plan.build(&mut graph);
    let mut face_of = |mark: Option<usize>| {
        let corner = mark.map_or_else(|| graph.mvfs(), |half| Corner::Before(made[half]));
        graph.face_of(corner)
    };
    let faces = marks.into_iter().map(&mut face_of).collect();
    let mut courses = Courses::default();
    for (passage, half) in halves.into_iter().map(|half| made[half]).enumerate() {
        let (track, [start, end]) = (boundary.track(passage), boundary.ends(passage));
        let gap = (track.ends()[0] - boundary.vertices[start]).norm();
        ensure!(gap <= 100.0 * boundary.tolerance, Geometry, "the edges at {} do not meet", show(&track.ends()[0]));
        courses.extend([(twin(half), (track.reversed(), [end, start])), (half, (track, [start, end]))]);
    }
    // On a free edge, a vertex also tells where a line goes over into an arc.
    if boundary.passages.iter().all(|passage| passage.twin.is_some()) {
        join_edges(&mut graph, &mut courses, boundary.vertices.len());
    }
    Ok((graph, courses, faces))
}

impl Brep {
    pub fn new(boundary: Boundary) -> Result<Self> {
        let (graph, courses, own_faces) = build(&boundary)?;
        let (mut edges, mut faces, mut uses) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (face, own) in boundary.faces.iter().zip(own_faces) {
            let mut loops = Vec::new();
            for path in graph.loops_of(own) {
                let mut passed = Vec::new();
                for (half, (track, ends)) in path.into_iter().filter_map(|half| Some((half, courses.get(&half)?))) {
                    if !uses.contains_key(&half) {
                        let (exact, interval) = track.exact(0.05 * boundary.tolerance);
                        edges.push(Edge { curve: Curve::new(exact.clone())?, exact, interval, ends: *ends });
                        let edge = edges.len() as i64;
                        uses.extend(
                            [(half, false), (twin(half), true)]
                                .map(|(own, reversed)| (own, EdgeUse { edge, reversed })),
                        );
                    }
                    passed.push(uses[&half]);
                }
                loops.extend((!passed.is_empty()).then_some(passed));
            }
            faces.push(Side { carrier: face.carrier, is_reversed: face.is_reversed, loops });
        }
        let Boundary { vertices: points, carriers, tolerance, .. } = boundary;
        Ok(Self { counts: graph.counts(), points, edges, faces, carriers, tolerance })
    }

    fn carrier(&self, face: i64) -> &Carrier {
        &self.carriers[self.faces[face as usize - 1].carrier]
    }
}

impl Host for Brep {
    fn bodies(&self) -> Result<Vec<Vec<i64>>> {
        Ok(vec![(1..=self.faces.len() as i64).collect()])
    }

    fn face(&self, id: i64) -> Result<FaceInfo> {
        let (face, surface) = (&self.faces[id as usize - 1], &self.carrier(id).surface);
        let plain = FaceInfo::new(surface.intervals, face.loops.clone());
        Ok(FaceInfo { periodic: surface.closed, reversed: face.is_reversed, tolerance: self.tolerance, ..plain })
    }

    fn edge(&self, id: i64) -> Result<EdgeInfo> {
        let edge = &self.edges[id as usize - 1];
        Ok(EdgeInfo {
            tolerance: self.tolerance,
            ..EdgeInfo::new(edge.interval, Some(edge.ends.map(|end| end as i64 + 1)))
        })
    }

    fn vertex(&self, id: i64) -> Result<VertexInfo> {
        Ok(VertexInfo { tolerance: 4.0 * self.tolerance, ..VertexInfo::new(self.points[id as usize - 1].into()) })
    }

    fn surface_point(&self, face: i64, uv: [f64; 2]) -> Result<[f64; 3]> {
        Ok(self.carrier(face).surface.point(uv.into()).into())
    }

    fn curve_point(&self, edge: i64, t: f64) -> Result<[f64; 3]> {
        Ok(self.edges[edge as usize - 1].curve.point(t).into())
    }

    fn exact_surface(&self, face: i64) -> Result<Option<ExactSurface>> {
        Ok(Some(self.carrier(face).exact.clone()))
    }

    fn exact_curve(&self, edge: i64) -> Result<Option<ExactCurve>> {
        Ok(Some(self.edges[edge as usize - 1].exact.clone()))
    }
}
