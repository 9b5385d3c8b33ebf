//! Replaces the scaffold's vertices by nodes in rows, on the lines and between them, where the field puts them.

use super::draft::Draft;
use super::field::Cross;
use super::insertion::Clearance;
use super::lines::LARGEST_SAG;
use super::site::{RING, Vertex, points};
use crate::error::Result;
use crate::math::{Each, NONE, Vec3, barycentric, locate, running_totals};
use crate::mesh::chains;

const CLEARANCE: Clearance = Clearance { nodes: 0.62, lines: 0.48 };
/// A face proposes the nodes within this share of its size beyond it too, since its neighbours' rows differ a little.
const BESIDE: f64 = 0.25;
/// Proposals are ranked by their squared distance from their face's centre, in so many steps to a row.
const RANKS: f64 = 4.0;
/// A vertex of the scaffold stays if no node is within this length in the metric.
const GAP: f64 = 0.85;
/// The nodes of a line follow the rows only if that leaves their edges within these lengths in the metric.
const SPACING: std::ops::Range<f64> = 0.72..1.35;
const WISHED_SPACING: std::ops::Range<f64> = 0.94..1.06;
/// A loop with fewer edges keeps its even spacing.
const SMALL_LOOP: usize = 13;

fn wrapped(rows: f64) -> f64 {
    rows - rows.round()
}

impl Draft<'_> {
    /// The rows that pass a chain of vertices, counted up to each.
    fn rows_along(&self, chain: &[u32], crosses: &[Cross]) -> Option<Vec<f64>> {
        let mut rows: Vec<f64> = Vec::with_capacity(chain.len());
        for pair in chain.windows(2) {
            let ends = [pair[0], pair[1]].each(|end| self.vertex(end).point);
            let cross = &crosses[self.web.on_edge(pair[0], pair[1]).next()? as usize];
            let (axis, against) = cross.axis_along(&(ends[1] - ends[0]));
            let [from, to] =
                ends.each(|end| (cross.phases[axis] + cross.rows_to(&end, axis)) * if against { -1.0 } else { 1.0 });
            let expected = rows.pop().unwrap_or(from);
            let miss = wrapped(from - expected);
            rows.extend([expected + 0.5 * miss, expected + miss + to - from]);
        }
        Some(rows)
    }

    /// Where the rows meet a chain, as numbers of its edges with fractions; `None` if its nodes had better stay.
    fn stations(&self, chain: &[u32], crosses: &[Cross]) -> Option<Vec<f64>> {
        let (last, is_loop) = (chain.len() - 1, chain[0] == chain[chain.len() - 1]);
        let mut rows = self.rows_along(chain, crosses).filter(|_| last >= if is_loop { SMALL_LOOP } else { 2 })?;
        let lengths = running_totals(chain.windows(2).map(|pair| self.length(pair[0], pair[1])));
        (1..=last).for_each(|i| rows[i] = rows[i].max(rows[i - 1] + 0.3 * (lengths[i] - lengths[i - 1])));
        let (first, end) = (
            rows[0].round(),
            if is_loop { rows[0].round() + (rows[last] - rows[0]).round() } else { rows[last].round() },
        );

        let spacing = if self.site.is_sized(self.web.line(chain[0], chain[1])) { WISHED_SPACING } else { SPACING };
        if !spacing.contains(&(lengths[last] / (end - first))) {
            return None;
        }
        let place = |row: i64| {
            let (edge, share) = locate(&rows, row as f64);
            edge as f64 + share
        };
        Some((first as i64 + 1..end as i64).map(place).collect())
    }

    /// The new nodes of a chain with the edge that each lies on, unless they would cut a bend off the line.
    fn line_nodes(&self, chain: &[u32], stations: &[f64]) -> Option<Vec<(usize, Vertex)>> {
        let node = |&station: &f64| {
            let edge = (station as usize).min(chain.len() - 2);
            let [a, b] = [chain[edge], chain[edge + 1]];
            let point = self.vertex(a).point.lerp(&self.vertex(b).point, station - edge as f64);
            Some((edge, self.vertex_between(a, b, &point)?))
        };
        let nodes: Vec<(usize, Vertex)> = stations.iter().map(node).collect::<Option<_>>()?;
        let ends = [chain[0], chain[chain.len() - 1]].each(|end| self.vertex(end));
        let all: Vec<&Vertex> =
            [ends[0]].into_iter().chain(nodes.iter().map(|node| &node.1)).chain([ends[1]]).collect();
        let keeps_line = |(i, pair): (usize, &[&Vertex])| {
            let on = pair[usize::from(i == 0)];
            on.line == NONE || self.site.line_sag(on, [pair[0].point, pair[1].point]) <= LARGEST_SAG
        };
        all.windows(2).enumerate().all(keeps_line).then_some(nodes)
    }

    /// Adds the new nodes of a chain, and leaves its old ones to be cleared.
    fn restation(&mut self, chain: &[u32], nodes: Vec<(usize, Vertex)>) {
        chain[1..chain.len() - 1].iter().for_each(|&vertex| self.vertices[vertex as usize].placed = false);
        let mut behind = (usize::MAX, NONE);
        for (edge, new) in nodes {
            let [a, b] = [if behind.0 == edge { behind.1 } else { chain[edge] }, chain[edge + 1]];
            let distance = |vertex: u32| super::draft::length(self.vertex(vertex), &new);
            let nearer = if distance(a) < distance(b) { a } else { b };
            let is_near = distance(nearer) < 0.3;
            let is_done = is_near && (self.vertex(nearer).placed || self.shift(nearer, new));
            if !is_done {
                match self.split(a, b, new) {
                    Some(vertex) => behind = (edge, vertex),
                    None => self.vertices[nearer as usize].placed = true,
                }
            }
        }
    }

    /// The runs of line edges between corners and junctions.
    fn line_chains(&self) -> Vec<Vec<u32>> {
        let mut edges = self.edges();
        edges.retain(|&[a, b]| self.web.line(a, b) < RING);
        let passes = |[a, b, c]: [u32; 3]| !self.vertex(b).pinned && self.web.line(a, b) == self.web.line(b, c);
        chains(&edges, passes).into_iter().map(|chain| chain.nodes).collect()
    }

    /// The nodes of the lattice in and just beside each face, the surest first, with the face's corners and patch.
    fn proposals(&self, crosses: &[Cross]) -> Vec<(f64, Vec3, [u32; 3], u32)> {
        let mut proposals = Vec::new();
        for (cross, face) in crosses.iter().zip(&self.web.faces) {
            let [first, second] = [0, 1].each(|axis| {
                let rows = self.corners(face).each(|corner| cross.phases[axis] + cross.rows_to(&corner.point, axis));
                let [low, high] =
                    [rows.into_iter().fold(0.5, f64::min) - BESIDE, rows.into_iter().fold(-0.5, f64::max) + BESIDE];
                (low.ceil() as i32..=high.floor() as i32).map(move |row| f64::from(row) - cross.phases[axis])
            });
            for (u, v) in first.flat_map(|u| second.clone().map(move |v| (u, v))) {
                let point = cross.centre + cross.axes[0] * (u / cross.rates[0]) + cross.axes[1] * (v / cross.rates[1]);
                let is_near = barycentric(&point, &points(self.corners(face)))
                    .is_some_and(|weights| weights.iter().all(|&w| w > -BESIDE));
                proposals.extend(is_near.then_some((u * u + v * v, point, face.vertices, face.patch)));
            }
        }
        // Roughly, so that neighbours still follow each other.
        proposals.sort_by_key(|proposal| (proposal.0 * RANKS) as u32);
        proposals
    }

    pub fn weave(&mut self) -> Result<()> {
        self.compact();
        let crosses = self.field()?;
        let proposals = self.proposals(&crosses);
        self.site.stop.check()?;
        let plan = |chain: Vec<u32>| Some((self.line_nodes(&chain, &self.stations(&chain, &crosses)?)?, chain));
        let plans: Vec<_> = self.line_chains().into_iter().filter_map(plan).collect();
        for (nodes, chain) in plans {
            self.site.stop.check()?;
            self.restation(&chain, nodes);
        }
        drop(crosses);
        self.clear_lines()?;

        for (_, point, near, patch) in proposals {
            self.site.stop.check()?;
            // Most nodes are proposed by several faces.
            let is_there = |vertex: u32| {
                let own = self.vertex(vertex);
                own.placed
                    && own.line == NONE
                    && own.metric.apply(&(own.point - point)).norm_squared() < (0.8 * CLEARANCE.nodes).powi(2)
            };
            let is_taken = |&corner: &u32| {
                is_there(corner) || self.web.fan(corner).any(|face| face.patch == patch && is_there(face.vertices[1]))
            };
            if near.iter().any(is_taken) {
                continue;
            }
            let Some((face, _)) = self.locate(&point, patch, near) else { continue };
            let (corners, normal) = (self.corners(self.web.face(face)), self.normal(self.web.face(face)));
            if let Some(foot) = self.site.project(&point, patch, &normal, &corners) {
                self.settle_in(face, self.site.vertex_at(&foot), CLEARANCE);
            }
        }
        for _ in 0..2 {
            for vertex in self.left_over() {
                self.site.stop.check()?;
                if let Some(kept) = self.dissolve(vertex, GAP) {
                    self.relax_around(kept);
                }
            }
        }
        self.vertices.iter_mut().for_each(|vertex| vertex.placed = true);
        self.relax(self.edges());
        self.merge_lines()?;
        self.unfold()?;
        self.compact();
        Ok(())
    }
}
