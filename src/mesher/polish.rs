//! Improves the triangles that the front has left: all by smoothing, and the worst by whatever helps.

use super::draft::{Draft, sides};
use super::site::{Corners, Vertex};
use super::web::Face;
use crate::error::Result;
use crate::math::{NONE, Vec3, unit};

const SWEEPS: usize = 3;
const MENDING_ROUNDS: usize = 4;
/// A triangle that costs more than this is worth the search for a remedy.
const POOR: f64 = 0.55;
/// Edges outside these lengths in the metric are closed or halved.
const SHORTEST: f64 = 0.58;
const LONGEST: f64 = 1.5;
/// A flip to an edge this many times as long is not priced.
const LONGER_DIAGONAL: f64 = 1.4;
/// A sweep leaves shorter edges as they are.
const SHORTEST_FLIPPED: f64 = 1.05;
/// Neighbours within this factor of one length from their middle make that a hub.
const SPOKE: f64 = 1.3;
/// Stepping past a hub spreads a mismatch further in as many sweeps.
const OVERSHOOT: f64 = 1.3;
/// In the metric.
const SHORTEST_STEP: f64 = 0.02;

/// 0 for the unit equilateral triangle. Grows so fast with a poor shape that sums of it care most for the worst.
fn cost(corners: Corners) -> f64 {
    let sides = sides(corners);
    let off_size = |side: &Vec3| {
        let squared = side.norm_squared().max(1e-12);
        squared + 1.0 / squared - 2.0
    };
    let squares: f64 = sides.iter().map(Vec3::norm_squared).sum();
    (squares * squares / (12.0 * sides[0].cross(&sides[1]).norm_squared())).min(1e12) - 1.0
        + 0.05 * sides.iter().map(off_size).sum::<f64>()
}

impl Draft<'_> {
    fn cost(&self, faces: impl Iterator<Item = Face>) -> f64 {
        faces.map(|face| cost(self.corners(&face))).sum()
    }

    fn cost_with(&self, index: u32, vertex: &Vertex) -> f64 {
        self.web
            .fan(index)
            .map(|face| cost([vertex, self.vertex(face.vertices[1]), self.vertex(face.vertices[2])]))
            .sum()
    }

    fn move_if_better(&mut self, index: u32, target: &Vec3, to_beat: f64) -> Option<f64> {
        let new = self.moved(index, target)?;
        let cost = self.cost_with(index, &new);
        (cost < to_beat && self.shift(index, new)).then_some(cost)
    }

    /// The middle of a free vertex's neighbours, if all are about one length from there. No place is much better.
    fn hub(&self, index: u32) -> Option<Vec3> {
        let (vertex, count) = (self.vertex(index), self.web.star(index).len());
        if vertex.line != NONE || !(5..=7).contains(&count) {
            return None;
        }
        let mut rim = [Vec3::zeros(); 7];
        rim.iter_mut().zip(self.web.fan(index)).for_each(|(own, face)| *own = self.vertex(face.vertices[1]).point);
        let hub = rim.iter().sum::<Vec3>() / count as f64;
        let spoke = SPOKE.powi(2);
        rim[..count]
            .iter()
            .all(|end| (1.0 / spoke..spoke).contains(&vertex.metric.apply(&(end - hub)).norm_squared()))
            .then_some(hub)
    }

    /// Moves a vertex towards the mean of the places where each of its triangles would be equilateral.
    fn smooth(&mut self, index: u32) {
        if let Some(hub) = self.hub(index) {
            let Vertex { point, normal, metric, .. } = self.vertex(index);
            let step = (hub - point - normal * normal.dot(&(hub - point))) * OVERSHOOT;
            if metric.length(&step) > SHORTEST_STEP
                && let Some(new) = self.moved(index, &(point + step))
            {
                self.shift(index, new);
            }
            return;
        }
        let vertex = *self.vertex(index);
        let (mut pull, mut total, mut current) = (Vec3::zeros(), 0.0, 0.0);
        for face in self.web.fan(index) {
            let corners @ [_, b, c] = self.corners(&face);
            let base = c.point - b.point;
            let height = 0.75f64.sqrt() * (0.8 * vertex.metric.length(&base) + 0.2);
            let ideal = (b.point + c.point) * 0.5 + vertex.metric.left_of(&base, &self.normal(&face)) * height;
            let cost = cost(corners);
            let weight = 1.0 + cost.min(4.0);
            (pull, total, current) = (pull + (ideal - vertex.point) * weight, total + weight, current + cost);
        }
        let step = pull / total;
        if vertex.metric.length(&step) > 0.01 {
            let _ = [1.0, 0.4]
                .iter()
                .any(|share| self.move_if_better(index, &(vertex.point + step * *share), current).is_some());
        }
    }

    /// Tries steps towards and away from each neighbour, ever smaller.
    fn search(&mut self, index: u32) {
        let mut best = self.cost(self.web.fan(index));
        let on_line = self.vertex(index).line != NONE;
        for share in [0.25, 0.1, 0.04] {
            for (other, _) in self.web.neighbours(index).into_iter().filter(|entry| !on_line || entry.1 != NONE) {
                let target = self.vertex(index).point.lerp(&self.vertex(other).point, share);
                best = self.move_if_better(index, &target, best).unwrap_or(best);
            }
        }
    }

    fn smooth_all(&mut self, last: &mut u8) -> Result<()> {
        let since = self.web.begin_pass(last);
        for vertex in 0..self.vertices.len() as u32 {
            self.site.stop.check()?;
            if self.web.has_changed(vertex, since) && !self.web.star(vertex).is_empty() && self.is_mobile(vertex) {
                self.smooth(vertex);
            }
        }
        Ok(())
    }

    /// How many more triangles a vertex has, on the side of the given face, than its angle there has room for.
    fn crowding(&self, vertex: u32, face: &Face) -> f64 {
        if self.vertex(vertex).line == NONE && !self.vertex(vertex).pinned {
            return self.web.star(vertex).len() as f64 - 6.0;
        }
        let mut sector = smallvec::SmallVec::<[Face; 10]>::from_slice(&[face.from(vertex)]);
        let joins = |a: &Face, b: &Face| a.lines[2] == NONE && a.vertices[2] == b.vertices[1];
        while let Some(next) = self.web.fan(vertex).find(|other| {
            sector.iter().all(|known| known.vertices != other.vertices)
                && sector.iter().any(|known| joins(known, other) || joins(other, known))
        }) {
            sector.push(next);
        }
        let opening = |face: &Face| {
            let [out, _, back] = sides(self.corners(face));
            unit(out).dot(&-unit(back)).clamp(-1.0, 1.0).acos()
        };
        sector.len() as f64 - sector.iter().map(opening).sum::<f64>() / std::f64::consts::FRAC_PI_3
    }

    /// Flips towards six triangles round each vertex, at a price in shape that smoothing can pay back.
    fn even_out(&mut self, last: &mut u8) -> Result<()> {
        for [a, b] in self.fresh_edges(last) {
            self.site.stop.check()?;
            let is_free = |end: u32| self.vertex(end).line == NONE && !self.vertex(end).pinned;
            let count = |end: u32| self.web.star(end).len();
            let is_even = |[c, d]: [u32; 2]| match [a, b, c, d].into_iter().all(is_free) {
                true => count(a) + count(b) < count(c) + count(d) + 3,
                false => [a, b].into_iter().all(|end| is_free(end) && count(end) <= 6),
            };
            if self.web.apexes(a, b).is_none_or(is_even) {
                continue;
            }
            self.flip_if(a, b, |draft, old, new| {
                let [a, b, c] = old[0].vertices;
                let losers = draft.crowding(a, &old[0]) + draft.crowding(b, &old[0]);
                let gainers = draft.crowding(c, &old[0]) + draft.crowding(old[1].vertices[2], &old[1]);
                losers - gainers > 2.3 && draft.worst(new.iter().copied()) > 0.4
            });
        }
        Ok(())
    }

    fn flip_if_cheaper(&mut self, a: u32, b: u32) -> bool {
        let is_cheaper = |draft: &Self, old: &[Face; 2], new: &[Face; 2]| {
            draft.cost(new.iter().copied()) < draft.cost(old.iter().copied()) - 1e-9
        };
        self.web.apexes(a, b).is_some_and(|[c, d]| self.length(c, d) < LONGER_DIAGONAL * self.length(a, b))
            && self.flip_if(a, b, is_cheaper).is_some()
    }

    /// Closes short edges, halves long ones, and removes free vertices with fewer than five triangles.
    fn resize(&mut self, last: &mut u8) -> Result<()> {
        for [a, b] in self.fresh_edges(last) {
            self.site.stop.check()?;
            let length = self.length(a, b);
            if (SHORTEST..LONGEST).contains(&length) || !self.web.has_edge(a, b) {
                continue;
            }
            if length < SHORTEST {
                self.close_edge(a, b);
            } else if let Some(middle) = self.halve(a, b) {
                self.relax_around(middle);
            }
        }
        for vertex in 0..self.vertices.len() as u32 {
            if self.vertex(vertex).line == NONE
                && (1..5).contains(&self.web.star(vertex).len())
                && let Some(kept) = self.dissolve(vertex, 0.9)
            {
                self.relax_around(kept);
            }
        }
        Ok(())
    }

    fn mend(&mut self, index: u32) {
        let face = *self.web.face(index);
        let [a, b, c] = face.vertices;
        let edges = [[a, b], [b, c], [c, a]];
        if edges.iter().any(|&[from, to]| self.flip_if_cheaper(from, to)) {
            return;
        }
        for vertex in face.vertices {
            if self.is_mobile(vertex) {
                self.search(vertex);
            }
        }
        if cost(self.corners(&face)) > POOR {
            let mut ways = edges.into_iter().flat_map(|[from, to]| [[from, to], [to, from]]);
            let _ = ways.any(|[gone, kept]| {
                self.collapse_if(gone, kept, |draft, new| {
                    draft.cost(new.iter().copied()) < draft.cost(draft.web.fan(gone))
                })
            });
        }
    }

    fn mend_worst(&mut self, last: &mut u8) -> Result<()> {
        let since = self.web.begin_pass(last);
        let price = |draft: &Self, index: u32| {
            let face = draft.web.face(index);
            let is_due = face.is_alive() && face.vertices.iter().any(|&vertex| draft.web.has_changed(vertex, since));
            if is_due { cost(draft.corners(face)) } else { 0.0 }
        };
        let mut poor: Vec<(f64, u32)> = (0..self.web.faces.len() as u32)
            .map(|face| (price(self, face), face))
            .filter(|entry| entry.0 > POOR)
            .collect();
        poor.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, face) in poor {
            self.site.stop.check()?;
            if price(self, face) > POOR {
                self.mend(face);
            }
        }
        Ok(())
    }

    pub fn polish(&mut self) -> Result<()> {
        let [smoothed, resized, evened, flipped, mended] = &mut [0; 5];
        self.smooth_all(smoothed)?;
        for sweep in 0..SWEEPS {
            if sweep < SWEEPS - 1 {
                self.resize(resized)?;
                self.even_out(evened)?;
                self.smooth_all(smoothed)?;
            }
            self.smooth_all(smoothed)?;
            for [a, b] in self.fresh_edges(flipped) {
                _ = self.length(a, b) > SHORTEST_FLIPPED && self.flip_if_cheaper(a, b);
            }
        }
        self.merge_lines()?;
        (0..MENDING_ROUNDS).try_for_each(|_| self.mend_worst(mended))?;
        self.smooth_all(smoothed)?;
        if self.unfold()? {
            self.mend_worst(mended)?;
            self.smooth_all(smoothed)?;
            self.unfold()?;
        }
        self.compact();
        Ok(())
    }
}
