//! A face's border as directed segments in its parameter plane.

use rustc_hash::FxHashMap;

use super::samples::{Chord, Samples};
use crate::error::{Result, ensure};
use crate::geometry::brep::{Brep, Face, Use};
use crate::geometry::curve::Chords;
use crate::geometry::division::Fineness;
use crate::geometry::sew::{Sewn, Span};
use crate::math::{Each, Vec2, Vec3, lerp, show};

/// A point in space. Several places in the parameter plane can be one node: along a pole, and across a seam.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A sample on an edge.
    Shared(u32),
    /// The pole at one end of one parameter.
    Pole(usize, usize),
    /// Where the two cuts of a torus cross.
    Crossing,
    /// On the cut that runs along a parameter, at one of its grid lines.
    Cut(usize, usize),
    Inner(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub node: Node,
    pub uv: Vec2,
}

#[derive(Clone, Copy, Debug)]
pub enum Course {
    Edge(Chord),
    /// Along a pole, or over a small gap between two pcurves: all of it is one node.
    Gap,
    /// Along the line where a closed surface is cut open.
    Cut,
}

/// The face lies to its left in the parameter plane.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub from: Site,
    pub to: Site,
    pub course: Course,
}

impl Segment {
    pub fn reversed(&self) -> Self {
        let course = match self.course {
            Course::Edge(chord) => Course::Edge(Chord { reversed: !chord.reversed, ..chord }),
            other => other,
        };
        Self { from: self.to, to: self.from, course }
    }
}

/// Twice the area to the left of closed loops.
pub fn signed_area<'a>(segments: impl IntoIterator<Item = &'a Segment>) -> f64 {
    let mut segments = segments.into_iter().peekable();
    let origin = segments.peek().map_or(Vec2::zeros(), |segment| segment.from.uv);
    segments.map(|segment| (segment.from.uv - origin).perp(&(segment.to.uv - origin))).sum()
}

/// What the triangulation of one face works from.
pub struct Context<'a> {
    pub brep: &'a Brep,
    pub sewn: &'a Sewn,
    pub samples: &'a Samples,
    pub fineness: &'a Fineness,
    pub face: &'a Face,
    /// Whether edges can still be refined. If not, a face must make do.
    pub can_refine: bool,
}

/// A face's passage along one joint.
pub struct Passage {
    pub joint: usize,
    pub segments: Vec<Segment>,
}

impl Context<'_> {
    pub fn point(&self, site: &Site) -> Vec3 {
        match site.node {
            Node::Shared(node) => self.samples.points[node as usize],
            _ => self.face.surface.point(site.uv),
        }
    }

    pub fn passages(&self) -> Result<Vec<Passage>> {
        let mut passages = Vec::new();
        for edge_use in self.face.uses() {
            for span in &self.sewn.spans[edge_use.edge] {
                let uvs = self.trace(edge_use, span)?;
                let site = |i: usize| Site { node: Node::Shared(self.samples.nodes[span.joint][i]), uv: uvs[i] };
                let backward = edge_use.reversed ^ span.reversed ^ self.face.reversed;
                let segments = (0..uvs.len() - 1).map(|index| {
                    let course = Course::Edge(Chord { joint: span.joint, index, reversed: false });
                    let segment = Segment { from: site(index), to: site(index + 1), course };
                    if backward { segment.reversed() } else { segment }
                });
                passages.push(Passage { joint: span.joint, segments: segments.collect() });
            }
        }
        Ok(passages)
    }

    /// The face's parameters at the samples of a span's joint.
    fn trace(&self, edge_use: &Use, span: &Span) -> Result<Vec<Vec2>> {
        let edge = &self.brep.edges[span.edge];
        let curve = edge.curve.as_ref().expect("a degenerate edge has no spans");
        let joint = &self.sewn.joints[span.joint];
        let mut ts = self.samples.parameters[span.joint].clone();
        if (joint.edge, joint.interval) != (span.edge, span.interval) {
            let chords = Chords::new(curve, span.interval, &Fineness::coarse(self.brep.extent));
            for (t, &node) in ts.iter_mut().zip(&self.samples.nodes[span.joint]) {
                *t = chords.nearest(&self.samples.points[node as usize]).0;
            }
            let last = ts.len() - 1;
            (ts[0], ts[last]) = (span.interval[usize::from(span.reversed)], span.interval[usize::from(!span.reversed)]);
        }
        if let Some(pcurve) = &edge_use.pcurve {
            return Ok(ts.iter().map(|&t| pcurve.evaluate(t)[0].xy()).collect());
        }
        let surface = &self.face.surface;
        let mut uvs: Vec<Vec2> = Vec::new();
        let mut usual_gap = 0.0;
        for point in ts.iter().map(|&t| curve.point(t)) {
            // Each sample is sought from the last, unless that ends further off than the edge has been.
            let followed = uvs.last().map(|&last| surface.project(&point, last));
            let (uv, gap) = match followed {
                Some(found) if found.1 <= 2.0 * usual_gap + 0.2 * self.fineness.sag => found,
                _ => followed
                    .into_iter()
                    .chain([surface.search(&point)])
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                    .expect("one"),
            };
            ensure!(
                gap <= self.face.allowed_gap,
                Geometry,
                "edge {} lies {gap:.3e} off the surface at {}, beyond their tolerances; \
                 check the edge's id and the face's intervals",
                edge.id,
                show(&point)
            );
            usual_gap = gap.max(usual_gap);
            uvs.push(uv);
        }
        Ok(uvs)
    }

    /// Whether the straight line between two places of one node stays at that node.
    fn is_gap(&self, from: &Site, to: &Site) -> bool {
        let surface = &self.face.surface;
        let start = surface.point(from.uv);
        let radius = 2.0 * (surface.point(to.uv) - start).norm() + self.fineness.shortest.max(self.brep.sewing);
        let small = (to.uv - from.uv).iter().enumerate().all(|(axis, step)| step.abs() < 0.4 * surface.width(axis));
        let at_pole = |axis: usize, end: usize| {
            let distance = |uv: Vec2| (uv[axis] - surface.intervals[axis][end]).abs() * surface.speeds[axis];
            surface.poles[axis][end] && distance(from.uv).max(distance(to.uv)) <= self.face.allowed_gap
        };
        (small && !surface.closed.contains(&true))
            || (0..4).any(|side| at_pole(side / 2, side % 2))
            || [0.25, 0.5, 0.75]
                .iter()
                .all(|&share| (surface.point(from.uv.lerp(&to.uv, share)) - start).norm() <= radius)
    }

    /// The segments, without joints that the face passes there and back. `seams` keeps those whose two passages lie
    /// apart in the parameter plane.
    pub fn without_slits(&self, passages: &[Passage], seams: bool) -> Vec<Segment> {
        let mut dropped = vec![false; passages.len()];
        let mut earlier: FxHashMap<usize, usize> = FxHashMap::default();
        for (index, passage) in passages.iter().enumerate() {
            let Some(other) = earlier.insert(passage.joint, index) else { continue };
            let middle = passage.segments.len() / 2;
            let (there, back) = (&passages[other].segments[middle], &passage.segments[middle]);
            let surface = &self.face.surface;
            let apart = |axis: usize| (there.from.uv[axis] - back.to.uv[axis]).abs() > 0.5 * surface.width(axis);
            let is_seam = (apart(0) || apart(1)) && !self.is_gap(&there.from, &back.to);
            if there.from.node == back.to.node && !(seams && is_seam) {
                (dropped[other], dropped[index]) = (true, true);
                earlier.remove(&passage.joint);
            }
        }
        passages
            .iter()
            .zip(dropped)
            .filter(|entry| !entry.1)
            .flat_map(|entry| entry.0.segments.iter().copied())
            .collect()
    }

    /// Joins segments into loops, bridging gaps. `None` if they do not close in the parameter plane.
    pub fn link(&self, segments: &[Segment]) -> Option<Vec<Vec<Segment>>> {
        let mut leaving: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
        for (index, segment) in segments.iter().enumerate() {
            leaving.entry(segment.from.node).or_default().push(index);
        }
        let mut used = vec![false; segments.len()];
        let mut loops = Vec::new();
        for first in 0..segments.len() {
            let mut path: Vec<Segment> = Vec::new();
            let mut current = first;
            while !std::mem::replace(&mut used[current], true) {
                let end = segments[current].to;
                path.push(segments[current]);
                let distance =
                    |i: usize| (segments[i].from.uv - end.uv).component_mul(&self.face.surface.speeds).norm();
                let open = leaving.get(&end.node)?.iter().copied().filter(|&i| !used[i] || i == first);
                current = open.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
                let start = segments[current].from;
                if start.uv != end.uv {
                    self.is_gap(&end, &start)
                        .then(|| path.push(Segment { from: end, to: start, course: Course::Gap }))?;
                }
            }
            loops.extend((!path.is_empty()).then_some(path));
        }
        Some(loops)
    }

    /// Moves holes by whole periods into the largest loop.
    pub fn gather(&self, loops: &mut [Vec<Segment>]) {
        let surface = &self.face.surface;
        let Some(outer) = loops.iter().max_by(|a, b| signed_area(*a).abs().total_cmp(&signed_area(*b).abs())) else {
            return;
        };
        let target = region(outer.iter()).each(|interval| lerp(interval, 0.5));
        for (path, axis) in
            (0..loops.len()).flat_map(|path| [(path, 0), (path, 1)]).filter(|entry| surface.closed[entry.1])
        {
            let centre = lerp(region(loops[path].iter())[axis], 0.5);
            let shift = ((target[axis] - centre) / surface.width(axis)).round() * surface.width(axis);
            for segment in &mut loops[path] {
                segment.from.uv[axis] += shift;
                segment.to.uv[axis] += shift;
            }
        }
    }
}

/// The intervals of u and v that the segments cover.
pub fn region<'a>(segments: impl Iterator<Item = &'a Segment>) -> [[f64; 2]; 2] {
    let mut region = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
    for uv in segments.flat_map(|segment| [segment.from.uv, segment.to.uv]) {
        region = [0, 1].each(|axis| [region[axis][0].min(uv[axis]), region[axis][1].max(uv[axis])]);
    }
    region
}
