//! Makes a triangulation of about the right size from the ground, with the final nodes on its lines.

use super::draft::Draft;
use super::lines::KINK;
use super::site::{Site, Vertex};
use super::stations;
use super::web::{Face, Web};
use crate::error::Result;
use crate::math::{Each, NONE, locate, nearest_on_segment};

/// Edges shorter than these lengths in the metric go, in this order, which keeps the triangles from growing thin.
const LIMITS: [f64; 3] = [0.25, 0.45, 0.7];
/// A longer edge is split, and no collapse may make one. The second is for quads, whose field costs by the face.
const LONGEST: [f64; 2] = [1.7, 2.3];
/// No collapse may make a triangle worse than this, unless there was one before.
const POOREST: f64 = 0.05;
/// An edge this short between two lines, or along one, is removed where the lines allow it.
const SHORT: f64 = 0.5;

impl<'a> Draft<'a> {
    /// Starts from the ground's own triangles.
    pub fn lay_out(site: Site<'a>) -> Self {
        let ground = site.ground;
        let face = |(&vertices, &patch)| Face { vertices, lines: [NONE; 3], patch };
        let web = Web::new(ground.points.len(), ground.triangles.iter().zip(&ground.patches).map(face).collect());
        let vertex = |node: usize| Vertex {
            point: ground.points[node],
            metric: site.with_field(site.sizes.metrics[node], &ground.points[node]),
            normal: ground.node_normals[node],
            home: ground.homes[node],
            line: NONE,
            arc: 0.0,
            pinned: ground.tips[node],
            fixed: false,
            wish: NONE,
            placed: ground.tips[node],
            drift: 0.0,
        };
        let mut draft = Self { site, web, vertices: (0..ground.points.len()).map(vertex).collect() };
        draft.mark_lines();
        (0..site.lines.len() as u32).for_each(|line| draft.place_stations(line));
        draft.plant_fixed_points();
        draft.plant_rings();
        draft
    }

    fn longest(&self) -> f64 {
        LONGEST[usize::from(self.site.settings.wants_quads())]
    }

    fn mark_lines(&mut self) {
        // Hard lines come first, and keep the vertices that they share with soft ones.
        for (line, index) in self.site.lines.iter().zip(0..) {
            line.nodes.windows(2).for_each(|pair| self.web.set_line(pair[0], pair[1], index));
            for (&node, &arc) in line.nodes.iter().zip(&line.arcs) {
                let vertex = &mut self.vertices[node as usize];
                if vertex.line == NONE {
                    (vertex.line, vertex.arc) = (index, arc);
                }
            }
            for end in [0, line.chords.len()] {
                let vertex = &mut self.vertices[line.nodes[end] as usize];
                vertex.placed = true;
                vertex.pinned |= line.hard && !(line.is_closed() && line.turn(0) < KINK);
            }
        }
    }

    fn place_stations(&mut self, index: u32) {
        let line = &self.site.lines[index as usize];
        let mut behind = (0, line.nodes[0]);
        for station in stations::along(&self.site, line, |node| self.vertex(node).placed) {
            let (chord, share) = locate(&line.arcs, station.arc);
            let new = self.site.vertex_on(index, station.arc);
            let nearer = line.nodes[chord + usize::from(share > 0.5)];
            let is_at_node = super::draft::length(&new, self.vertex(nearer)) < 0.01;
            let vertex = if is_at_node { nearer } else { self.add(new) };
            if !is_at_node {
                self.web.split_edge(
                    if behind.0 == chord { behind.1 } else { line.nodes[chord] },
                    line.nodes[chord + 1],
                    vertex,
                );
                behind = (chord, vertex);
            }
            let vertex = &mut self.vertices[vertex as usize];
            (vertex.placed, vertex.fixed) = (true, line.node_count.is_some());
            vertex.pinned |= vertex.fixed || (station.is_corner && line.hard);
        }
    }

    /// Joins a vertex to its nearest neighbour within `limit` that can take it, and returns that one.
    pub fn dissolve(&mut self, vertex: u32, limit: f64) -> Option<u32> {
        let on_line = self.vertex(vertex).line != NONE;
        let neighbours = self.web.neighbours(vertex).into_iter().filter(|entry| !on_line || entry.1 != NONE);
        let mut targets: smallvec::SmallVec<[(f64, u32); 8]> = neighbours
            .map(|(other, _)| (self.length(vertex, other), other))
            .filter(|target| target.0 < limit)
            .collect();
        targets.sort_by(|a, b| a.0.total_cmp(&b.0));
        targets.into_iter().map(|target| target.1).find(|&kept| {
            self.collapse_if(vertex, kept, |draft, new| {
                let stays_short = |face: &Face| {
                    let length = draft.length(kept, face.vertices[1]);
                    on_line || length < draft.longest() || length < 1.1 * draft.length(vertex, face.vertices[1])
                };
                let worst = draft.worst(new.iter().copied());
                new.iter().all(stays_short) && (worst > POOREST || worst >= 0.5 * draft.worst(draft.web.fan(vertex)))
            })
        })
    }

    pub fn left_over(&self) -> Vec<u32> {
        (0..self.vertices.len() as u32)
            .filter(|&vertex| !self.vertex(vertex).placed && !self.web.star(vertex).is_empty())
            .collect()
    }

    pub fn coarsen(&mut self) -> Result<()> {
        let mut relaxed = 0;
        for limit in LIMITS {
            // A vertex that has just taken another waits a round, or one would swallow a whole row.
            let mut busy = vec![false; self.vertices.len()];
            for vertex in self.left_over() {
                self.site.stop.check()?;
                if !busy[vertex as usize]
                    && let Some(kept) = self.dissolve(vertex, limit)
                {
                    busy[kept as usize] = limit < 0.7;
                }
            }
            let edges = self.fresh_edges(&mut relaxed);
            self.relax(edges);
            if limit == LIMITS[1] {
                self.compact();
            }
        }
        self.compact();
        self.clear_lines()?;
        self.refine()?;
        self.merge_lines()
    }

    /// Removes what is left of the ground's nodes on lines, and whatever stands in the way of that.
    pub fn clear_lines(&mut self) -> Result<()> {
        for round in 0..4 {
            for vertex in self.left_over() {
                self.site.stop.check()?;
                if self.vertex(vertex).line == NONE || self.web.star(vertex).is_empty() {
                    continue;
                }
                if let Some(kept) = self.dissolve(vertex, f64::INFINITY) {
                    self.relax_around(kept);
                    continue;
                }
                for (other, _) in self.web.neighbours(vertex) {
                    if !self.vertex(other).placed && self.vertex(other).line == NONE {
                        self.dissolve(other, 1.2);
                    }
                }
                self.relax_around(vertex);
                self.vertices[vertex as usize].placed = round == 3;
            }
        }
        Ok(())
    }

    /// Halves long edges where the metric is finer than the ground.
    fn refine(&mut self) -> Result<()> {
        let mut halved = 0;
        for _ in 0..16 {
            let count = self.vertices.len();
            for [a, b] in self.fresh_edges(&mut halved) {
                self.site.stop.check()?;
                if self.length(a, b) > self.longest()
                    && let Some(middle) = self.halve(a, b)
                {
                    self.vertices[middle as usize].placed = self.vertex(middle).line != NONE;
                    self.relax_around(middle);
                }
            }
            if self.vertices.len() == count {
                break;
            }
        }
        Ok(())
    }

    /// Joins the ends of a short edge, moving the less firmly bound.
    pub fn close_edge(&mut self, a: u32, b: u32) -> bool {
        let mut ways = [[a, b], [b, a]]
            .each(|[gone, kept]| (self.bond(gone), -self.worst(self.collapsed(gone, kept).into_iter()), gone, kept));
        ways.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        ways.into_iter().any(|(_, worst, gone, kept)| {
            let is_no_worse =
                |draft: &Self, _: &[Face]| -worst > POOREST || -worst >= 0.2 * draft.worst(draft.web.fan(gone));
            self.collapse_if(gone, kept, is_no_worse) && {
                self.relax_around(kept);
                true
            }
        })
    }

    /// Where a vertex on one line lies close beside an edge of another, gives it a partner there and joins them.
    fn close_gap(&mut self, [a, b, apex]: [u32; 3]) -> bool {
        let [from, to, tip] = [a, b, apex].each(|vertex| *self.vertex(vertex));
        let share = nearest_on_segment(&tip.point, &from.point, &to.point);
        let gap = from.point.lerp(&to.point, share) - tip.point;
        let is_hard = self.site.is_hard(self.web.line(a, b)) && self.site.is_hard(tip.line);
        let is_close =
            tip.metric.length(&gap) < 0.6 * SHORT && (!is_hard || gap.norm() + tip.drift < self.site.settings.merge);
        if !(is_close && (0.02..0.98).contains(&share)) {
            return false;
        }
        let Some(partner) = self.vertex_between(a, b, &tip.point).and_then(|partner| self.split(a, b, partner)) else {
            return false;
        };
        let closed = self.close_edge(partner, apex);
        if !closed {
            self.web.collapse(partner, a);
        }
        closed
    }

    /// Removes short edges on lines, and zips up lines that run too close.
    pub fn merge_lines(&mut self) -> Result<()> {
        let mut merged = 0;
        for _ in 0..6 {
            let mut changed = false;
            for [a, b] in self.fresh_edges(&mut merged) {
                self.site.stop.check()?;
                if [a, b].iter().any(|&end| self.vertex(end).line == NONE) || !self.web.has_edge(a, b) {
                    continue;
                }
                if self.length(a, b) < SHORT && self.close_edge(a, b) {
                    changed = true;
                } else if self.web.line(a, b) != NONE {
                    let mut wings =
                        self.web.on_edge(a, b).map(|face| self.web.face(face).along(a, b).vertices).collect::<Vec<_>>();
                    wings.retain(|wing| self.vertex(wing[2]).line != NONE);
                    changed |= wings.into_iter().any(|wing| self.close_gap(wing));
                }
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }
}
