//! Sorts a face's edges into directed loops, for hosts that know only which edges bound it.

use super::brep::{Edge, Face, Use, Vertex};
use crate::error::{Result, ensure, error};
use crate::math::{Vec2, Vec3, lerp, show};

/// The chords that stand for one edge in the parameter plane.
const CHORDS: usize = 32;

/// An edge in the parameter plane. Its two ends are numbered 2 i and 2 i + 1.
struct Piece {
    trace: Vec<Vec2>,
    ends: [Vec3; 2],
    /// How far an end may lie from that of its neighbour.
    tolerance: f64,
}

struct Sorter<'a> {
    face: &'a Face,
    pieces: Vec<Piece>,
    /// All ends, by their `level`.
    by_level: Vec<(f64, usize)>,
    widest_tolerance: f64,
}

/// Along a direction in which a part's vertices hardly ever line up.
fn level(point: &Vec3) -> f64 {
    point.dot(&Vec3::new(0.48, 0.6, 0.64))
}

fn trace(face: &Face, edge_use: &Use, edge: &Edge) -> Result<Vec<Vec2>> {
    let ts = (0..=CHORDS).map(|i| lerp(edge.interval, i as f64 / CHORDS as f64));
    if let Some(pcurve) = &edge_use.pcurve {
        return Ok(ts.map(|t| pcurve.evaluate(t)[0].xy()).collect());
    }
    ensure!(
        !face.surface.closed.contains(&true),
        Geometry,
        "its edges are unsorted and its surface is closed, so only pcurves can tell on which side of edge {} it lies",
        edge.id
    );
    let curve = edge.curve.as_ref().expect("a degenerate edge has no uses");
    Ok(ts.map(|t| face.surface.search(&curve.point(t)).0).collect())
}

fn twice_the_area(polygon: &[Vec2]) -> f64 {
    polygon.windows(2).map(|pair| (pair[0] - polygon[0]).perp(&(pair[1] - polygon[0]))).sum()
}

fn encloses(polygon: &[Vec2], point: &Vec2) -> bool {
    let crosses = |(a, b): &(&Vec2, &Vec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    polygon.iter().zip(polygon.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}

impl Sorter<'_> {
    fn point(&self, end: usize) -> Vec3 {
        self.pieces[end / 2].ends[end % 2]
    }

    fn uv(&self, end: usize) -> Vec2 {
        self.pieces[end / 2].trace[end % 2 * CHORDS]
    }

    fn gap_in_plane(&self, a: usize, b: usize) -> f64 {
        (self.uv(a) - self.uv(b)).component_mul(&self.face.surface.speeds).norm()
    }

    /// Whether two ends that meet lie on either side of a seam, and not along a pole.
    fn jumps_a_period(&self, a: usize, b: usize) -> bool {
        let (surface, from, to) = (&self.face.surface, self.uv(a), self.uv(b));
        let is_far = |axis: usize| surface.closed[axis] && (to[axis] - from[axis]).abs() > 0.5 * surface.width(axis);
        (0..2).any(is_far) && (surface.point(from.lerp(&to, 0.5)) - self.point(a)).norm() > self.face.allowed_gap
    }

    /// The ends that lie at the same point in space.
    fn meeting(&self, end: usize) -> impl Iterator<Item = usize> {
        let (point, own) = (self.point(end), self.pieces[end / 2].tolerance);
        let (middle, reach) = (level(&point), own + self.widest_tolerance);
        let first = self.by_level.partition_point(|entry| entry.0 < middle - reach);
        let near = self.by_level[first..].iter().take_while(move |entry| entry.0 <= middle + reach);
        near.map(|entry| entry.1)
            .filter(move |&other| (self.point(other) - point).norm() <= own + self.pieces[other / 2].tolerance)
    }

    /// Each loop as the ends by which it enters its edges, or else an end that meets no other.
    ///
    /// Where more than two ends meet, as at a seam or a pole, the nearest in the plane goes on. A path that comes back
    /// to one of its own vertices closes there, so a hole that touches the border is a loop of its own.
    fn chain(&self) -> Result<Vec<Vec<usize>>, usize> {
        let (mut loops, mut path) = (Vec::new(), Vec::new());
        let (mut is_used, mut place) = (vec![false; self.pieces.len()], vec![None; 2 * self.pieces.len()]);
        for first in 0..self.pieces.len() {
            let mut next = (!is_used[first]).then_some(2 * first);
            while next.is_some() || !path.is_empty() {
                if let Some(entry) = next.take() {
                    (is_used[entry / 2], place[entry]) = (true, Some(path.len()));
                    path.push(entry);
                }
                let exit = path[path.len() - 1] ^ 1;
                let is_open = |&other: &usize| !is_used[other / 2] || place[other].is_some();
                let gap = |other: usize| self.gap_in_plane(exit, other) + (self.point(exit) - self.point(other)).norm();
                // Rounding must not decide between closing and going on.
                let cost = |other: usize| gap(other) - place[other].map_or(0.0, |_| 1e-6 * self.widest_tolerance);
                let best = self.meeting(exit).filter(is_open).min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
                match best.map(|best| (best, place[best])).ok_or(exit)? {
                    (_, Some(start)) => {
                        path[start..].iter().for_each(|&entry| place[entry] = None);
                        loops.push(path.split_off(start));
                    }
                    (entry, None) => next = Some(entry),
                }
            }
        }
        Ok(loops)
    }

    fn polygon(&self, entries: &[usize]) -> Vec<Vec2> {
        let points = |&entry: &usize| {
            let trace = &self.pieces[entry / 2].trace;
            (0..=CHORDS).map(move |i| trace[if entry % 2 == 0 { i } else { CHORDS - i }])
        };
        entries.iter().flat_map(points).collect()
    }

    /// Turns the loops so that the face lies to their left, seen against its normal.
    fn direct(&self, loops: &mut [Vec<usize>]) -> Result<()> {
        let polygons: Vec<Vec<Vec2>> = loops.iter().map(|entries| self.polygon(entries)).collect();
        let areas: Vec<f64> = polygons.iter().map(|polygon| twice_the_area(polygon)).collect();
        let Some(outer) = (0..loops.len()).max_by(|&a, &b| areas[a].abs().total_cmp(&areas[b].abs())) else {
            return Ok(());
        };
        let surface = &self.face.surface;
        // A kernel may draw a hole a whole period away.
        let is_inside = |point: &Vec2| {
            let shifts = |axis: usize| [0.0, -1.0, 1.0].into_iter().take(if surface.closed[axis] { 3 } else { 1 });
            let shifted = |u: f64, v: f64| point + Vec2::new(u * surface.width(0), v * surface.width(1));
            shifts(0).any(|u| shifts(1).any(|v| encloses(&polygons[outer], &shifted(u, v))))
        };
        for (index, entries) in loops.iter_mut().enumerate() {
            let polygon = &polygons[index];
            let mut joints = entries.iter().zip(entries.iter().cycle().skip(1));
            ensure!(
                joints.all(|(&before, &after)| !self.jumps_a_period(before ^ 1, after)),
                Geometry,
                "its edges are unsorted, and those through {} run round its surface; give its seam twice, or sort them",
                show(&self.point(entries[0]))
            );
            // Its ends may touch the outer loop, so the samples lie between them.
            let mut samples = polygon.iter().skip(CHORDS / 4).step_by(CHORDS / 2 + 1).take(8);
            let is_hole = index != outer && samples.any(is_inside);
            if (areas[index] < 0.0) ^ is_hole ^ self.face.reversed {
                entries.reverse();
                entries.iter_mut().for_each(|entry| *entry ^= 1);
            }
        }
        Ok(())
    }
}

/// `slack` is the gap that any two ends may leave, beside their tolerances.
pub fn sort(face: &mut Face, edges: &[Edge], vertices: &[Vertex], slack: f64) -> Result<()> {
    let uses: Vec<Use> = face.loops.drain(..).flatten().collect();
    let mut pieces = Vec::new();
    for (edge_use, edge) in uses.iter().map(|edge_use| (edge_use, &edges[edge_use.edge])) {
        let ends = edge.ends.map(|end| &vertices[end]);
        let tolerance = 0.5 * slack + 2.0 * (edge.tolerance + ends[0].tolerance.max(ends[1].tolerance));
        pieces.push(Piece { trace: trace(face, edge_use, edge)?, ends: ends.map(|end| end.point), tolerance });
    }
    let mut by_level: Vec<(f64, usize)> = pieces.iter().flat_map(|piece| &piece.ends).map(level).zip(0..).collect();
    by_level.sort_by(|a, b| a.0.total_cmp(&b.0));
    let widest_tolerance = pieces.iter().map(|piece| piece.tolerance).fold(0.0, f64::max);
    let sorter = Sorter { face, pieces, by_level, widest_tolerance };

    let mut loops = sorter.chain().map_err(|end| {
        let (id, point) = (edges[uses[end / 2].edge].id, show(&sorter.point(end)));
        error!(Geometry, "its edges do not close: edge {id} meets no other at {point}")
    })?;
    sorter.direct(&mut loops)?;
    let mut uses: Vec<Option<Use>> = uses.into_iter().map(Some).collect();
    let mut directed =
        |entry: &usize| Use { reversed: entry % 2 == 1, ..uses[entry / 2].take().expect("each edge is passed once") };
    face.loops = loops.iter().map(|entries| entries.iter().map(&mut directed).collect()).collect();
    Ok(())
}
