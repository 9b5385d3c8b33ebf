//! Joins faces whose edges meet within tolerance.
//!
//! Vertices that coincide become one. An edge that passes a vertex is cut there into spans, which resolves T-joints.
//! Spans that coincide become one joint. Only free edges start any of this, so solids that touch stay apart.

use rustc_hash::FxHashMap;

use super::brep::Brep;
use super::curve::{Chords, Curve};
use super::division::Fineness;
use crate::math::{Bounds, Sets, Tree, lerp};

/// A host's tolerance widens the sewing up to this share of the diagonal.
pub const WIDEST: f64 = 5e-3;

/// A piece of a host's edge.
pub struct Span {
    pub edge: usize,
    pub interval: [f64; 2],
    pub joint: usize,
    /// Whether it runs against its joint.
    pub reversed: bool,
}

/// An edge of the sewn part. It has the geometry of its first span.
pub struct Joint {
    pub edge: usize,
    pub interval: [f64; 2],
    /// Indices of vertices.
    pub ends: [usize; 2],
}

pub struct Sewn {
    pub joints: Vec<Joint>,
    /// For each of the host's edges, its spans in order; none where it shrank to a point.
    pub spans: Vec<Vec<Span>>,
}

impl Joint {
    pub fn curve<'a>(&self, brep: &'a Brep) -> &'a Curve {
        brep.edges[self.edge].curve.as_ref().expect("a degenerate edge has no spans")
    }
}

struct Sewer<'a> {
    brep: &'a Brep,
    fineness: Fineness,
    same: Sets,
    /// How far each edge reaches for partners; zero unless it is free.
    edge_reach: Vec<f64>,
    vertex_reach: Vec<f64>,
}

pub fn sew(brep: &Brep) -> Sewn {
    let mut uses = vec![0; brep.edges.len()];
    let mut same = Sets::new(brep.vertices.len());
    for uses_of_loop in brep.faces.iter().flat_map(|face| &face.loops) {
        for (before, after) in uses_of_loop.iter().zip(uses_of_loop.iter().cycle().skip(1)) {
            uses[before.edge] += 1;
            same.join(before.ends(&brep.edges)[1], after.ends(&brep.edges)[0]);
        }
    }
    let mut vertex_reach = vec![0.0f64; brep.vertices.len()];
    let mut edge_reach = vec![0.0; brep.edges.len()];
    for (index, edge) in brep.edges.iter().enumerate().filter(|&(index, _)| uses[index] == 1 && brep.sewing > 0.0) {
        let widened = |tolerance: f64| brep.sewing.max((2.0 * tolerance).min(WIDEST * brep.extent));
        edge_reach[index] = widened(edge.tolerance);
        for end in edge.ends {
            vertex_reach[end] = vertex_reach[end].max(edge_reach[index]).max(widened(brep.vertices[end].tolerance));
        }
    }
    let mut sewer = Sewer { brep, fineness: Fineness::coarse(brep.extent), same, edge_reach, vertex_reach };
    let tree =
        Tree::new(brep.vertices.iter().zip(&sewer.vertex_reach).map(|(v, &reach)| Bounds::around(v.point, reach)));
    sewer.join_vertices(&tree);
    let any_free = sewer.edge_reach.iter().any(|&reach| reach > 0.0);
    let cuts = (0..brep.edges.len()).map(|edge| if any_free { sewer.cuts(edge, &tree) } else { Vec::new() }).collect();
    sewer.join_spans(cuts)
}

impl Sewer<'_> {
    fn join_vertices(&mut self, tree: &Tree) {
        let vertices = &self.brep.vertices;
        for (index, &reach) in self.vertex_reach.iter().enumerate().filter(|entry| *entry.1 > 0.0) {
            for other in tree.near(&Bounds::around(vertices[index].point, reach)) {
                if (vertices[other].point - vertices[index].point).norm() <= reach {
                    self.same.join(index, other);
                }
            }
        }
        // An edge without length is a degenerate one that the host did not mark.
        for edge in &self.brep.edges {
            if edge.curve.as_ref().is_some_and(|curve| stays_within(curve, edge.interval, 1e-8 * self.brep.extent)) {
                self.same.join(edge.ends[0], edge.ends[1]);
            }
        }
    }

    /// The parameters at which an edge passes other vertices, ascending, with those vertices.
    fn cuts(&mut self, index: usize, tree: &Tree) -> Vec<(f64, usize)> {
        let (edge, vertices) = (&self.brep.edges[index], &self.brep.vertices);
        let Some(curve) = &edge.curve else { return Vec::new() };
        let chords = Chords::new(curve, edge.interval, &self.fineness);
        let around = |pair: &[_]| Bounds::of(pair.iter().copied());
        let regions =
            chords.points.windows(2).map(around).map(|b| b.grown(0.05 * b.diagonal() + self.edge_reach[index]));
        let mut near: Vec<usize> = regions.flat_map(|region| tree.near(&region)).collect();
        near.sort_unstable();
        near.dedup();
        let mut cuts: Vec<(f64, usize)> = Vec::new();
        for vertex in near {
            let reach = self.edge_reach[index].max(self.vertex_reach[vertex]);
            let stops = || edge.ends.into_iter().chain(cuts.iter().map(|cut| cut.1));
            if reach == 0.0 || stops().any(|stop| self.same.find(stop) == self.same.find(vertex)) {
                continue;
            }
            let (t, distance) = chords.nearest(&vertices[vertex].point);
            if distance <= reach {
                let at_end = edge.interval.iter().position(|&end| end == t).map(|end| edge.ends[end]);
                match at_end.or(stops().find(|&stop| (vertices[stop].point - curve.point(t)).norm() <= reach)) {
                    Some(stop) => _ = self.same.join(stop, vertex),
                    None => cuts.push((t, vertex)),
                }
            }
        }
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        cuts
    }

    fn join_spans(mut self, cuts: Vec<Vec<(f64, usize)>>) -> Sewn {
        let mut sewn = Sewn { joints: Vec::new(), spans: Vec::new() };
        let mut between: FxHashMap<[usize; 2], Vec<usize>> = FxHashMap::default();
        for (index, (edge, mut stops)) in self.brep.edges.iter().zip(cuts).enumerate() {
            sewn.spans.push(Vec::new());
            let Some(curve) = &edge.curve else { continue };
            stops.insert(0, (edge.interval[0], edge.ends[0]));
            stops.push((edge.interval[1], edge.ends[1]));
            for pair in stops.windows(2) {
                let ends = [pair[0].1, pair[1].1];
                let joint =
                    Joint { edge: index, interval: [pair[0].0, pair[1].0], ends: ends.map(|end| self.same.find(end)) };
                let [start, end] = ends.map(|end| self.brep.vertices[end].point);
                // A pole that the host did not mark is only nearly a point, and its curve need not close.
                let opening = (curve.point(joint.interval[1]) - curve.point(joint.interval[0])).norm();
                let radius = 2.0 * (end - start).norm().max(opening) + edge.tolerance + 1e-6 * self.brep.extent;
                if joint.ends[0] == joint.ends[1] && stays_within(curve, joint.interval, radius) {
                    continue;
                }
                let others =
                    between.entry([joint.ends[0].min(joint.ends[1]), joint.ends[0].max(joint.ends[1])]).or_default();
                let partner =
                    others.iter().find_map(|&other| Some((other, self.runs_against(&joint, &sewn.joints[other])?)));
                let (number, reversed) = partner.unwrap_or((sewn.joints.len(), false));
                sewn.spans[index].push(Span { edge: index, interval: joint.interval, joint: number, reversed });
                if partner.is_none() {
                    others.push(number);
                    sewn.joints.push(joint);
                }
            }
        }
        sewn
    }

    /// If two pieces between the same vertices coincide, whether they run against each other.
    fn runs_against(&self, piece: &Joint, other: &Joint) -> Option<bool> {
        // Each of the two may be off by the tolerance, somewhat more between the vertices.
        let reach = 1.5 * self.edge_reach[piece.edge].max(self.edge_reach[other.edge]);
        if reach == 0.0 {
            return None;
        }
        let chords = Chords::new(other.curve(self.brep), other.interval, &self.fineness);
        let mut agreement = 0.0;
        for step in 1..10 {
            let [point, tangent] = piece.curve(self.brep).evaluate(lerp(piece.interval, f64::from(step) / 10.0));
            let (t, distance) = chords.nearest(&point);
            if distance > reach {
                return None;
            }
            agreement += tangent.dot(&chords.curve.evaluate(t)[1]).signum();
        }
        Some(if piece.ends[0] == piece.ends[1] { agreement < 0.0 } else { piece.ends != other.ends })
    }
}

fn stays_within(curve: &Curve, interval: [f64; 2], radius: f64) -> bool {
    let start = curve.point(interval[0]);
    (1..=7).all(|step| (curve.point(lerp(interval, f64::from(step) / 7.0)) - start).norm() <= radius)
}
