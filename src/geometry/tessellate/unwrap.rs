//! Closes a border that does not close in the parameter plane, because seams or pcurves are absent.
//!
//! The surface is cut open where the fewest segments cross. The border then ends on the sides of a rectangle, and
//! the parts of those sides that belong to the face complete it.

use rustc_hash::FxHashMap;

use super::border::{Context, Course, Node, Segment, Site, region, signed_area};
use super::samples::Request;
use crate::error::{Result, ensure};
use crate::geometry::surface::{Surface, on_axis};
use crate::math::{Each, Vec2, Vec3, lerp, nearest_on_segment, snap};

/// A sample within this share of a chord from the cut is moved onto it, in the parameter plane only.
const SNAP_SHARE: f64 = 0.02;
/// A chord that spans more than this share of a period passes close to a pole, and is refined.
const WIDEST_CHORD: f64 = 0.15;

type Rectangle = [[f64; 2]; 2];

struct Pole {
    axis: usize,
    end: usize,
    point: Vec3,
}

pub struct Unwrapper<'a> {
    context: &'a Context<'a>,
    surface: &'a Surface,
    poles: Vec<Pole>,
    pub requests: Vec<Request>,
}

impl<'a> Unwrapper<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let surface = &context.face.surface;
        let point = |axis: usize, end: usize| {
            surface.point(on_axis(axis, surface.intervals[axis][end], surface.intervals[1 - axis][0]))
        };
        let sides = (0..4).map(|side| (side / 2, side % 2)).filter(|&(axis, end)| surface.poles[axis][end]);
        let poles = sides.map(|(axis, end)| Pole { axis, end, point: point(axis, end) }).collect();
        Self { context, surface, poles, requests: Vec::new() }
    }

    /// Segments that close in the parameter plane. They are of no use if requests were made.
    pub fn close(&mut self, mut segments: Vec<Segment>) -> Result<Vec<Segment>> {
        let mut places: FxHashMap<Node, Vec2> = FxHashMap::default();
        for segment in &mut segments {
            for site in [&mut segment.from, &mut segment.to] {
                site.uv = *places.entry(site.node).or_insert(site.uv);
            }
        }
        self.meet_poles(&mut segments);
        let covered = region(segments.iter());
        let mut rectangle = self.surface.intervals;
        for (axis, interval) in rectangle.iter_mut().enumerate() {
            if self.surface.closed[axis] {
                *interval = self.cut_open(axis, &mut segments);
            }
            for end in (0..2).filter(|&end| self.surface.is_open_at(axis, end)) {
                interval[end] = covered[axis][end] + [-1.0, 1.0][end] * self.surface.width(axis);
            }
        }
        if self.requests.is_empty() { self.complete(segments, &rectangle) } else { Ok(segments) }
    }

    fn request(&mut self, segment: &Segment, share: f64) -> bool {
        let length = (self.context.point(&segment.from) - self.context.point(&segment.to)).norm();
        let useful = self.context.can_refine && length > self.context.fineness.shortest;
        match segment.course {
            Course::Edge(chord) if useful && (SNAP_SHARE..1.0 - SNAP_SHARE).contains(&share) => {
                self.requests.push(Request(chord, share));
                true
            }
            _ => false,
        }
    }

    /// A segment meets a pole at right angles to the pole's side.
    fn meet_poles(&mut self, segments: &mut [Segment]) {
        for index in 0..self.poles.len() {
            let Pole { axis, end, point } = self.poles[index];
            let distance = |site: &Site| (self.context.point(site) - point).norm();
            let nearest =
                segments.iter().map(|segment| segment.from).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            let tolerance = self.context.fineness.sag.max(self.context.brep.sewing);
            let node = nearest.filter(|site| distance(site) <= tolerance).map(|site| site.node);
            let level = self.surface.intervals[axis][end];
            for segment in segments.iter_mut() {
                let (from, to) = (segment.from.uv[1 - axis], segment.to.uv[1 - axis]);
                if Some(segment.from.node) == node {
                    segment.from.uv = on_axis(axis, level, to);
                } else if Some(segment.to.node) == node {
                    segment.to.uv = on_axis(axis, level, from);
                } else if self.surface.closed[1 - axis] {
                    let [a, b] = [segment.from, segment.to].each(|site| self.context.point(&site));
                    if self.surface.step(1 - axis, from, to).abs() > WIDEST_CHORD * self.surface.width(1 - axis) {
                        self.request(segment, nearest_on_segment(&point, &a, &b).clamp(0.1, 0.9));
                    }
                }
            }
        }
    }

    /// The share of a segment at which it crosses the cut at `start`, if it does.
    fn crossing(&self, axis: usize, segment: &Segment, start: f64) -> Option<f64> {
        // Each end is judged by itself, so that two segments agree about a sample on the cut.
        let [from, to] = [segment.from, segment.to].each(|site| self.surface.step(axis, start, site.uv[axis]));
        ((from < 0.0) != (to < 0.0) && (to - from).abs() < 0.5 * self.surface.width(axis)).then(|| from / (from - to))
    }

    /// The place that the fewest segments cross and, among such, the furthest from any vertex.
    fn best_cut(&self, axis: usize, segments: &[Segment]) -> f64 {
        const PLACES: usize = 61;
        let vertex_count = self.context.brep.vertices.len() as u32;
        let is_vertex = |site: &Site| matches!(site.node, Node::Shared(node) if node < vertex_count);
        let rank = |&start: &f64| {
            let crossings = segments.iter().filter(|segment| self.crossing(axis, segment, start).is_some()).count();
            let vertices = segments.iter().map(|segment| segment.from).filter(is_vertex);
            let room = vertices
                .map(|site| self.surface.step(axis, start, site.uv[axis]).abs())
                .fold(self.surface.width(axis), f64::min);
            (crossings, -(snap(room / self.surface.width(axis)) * 1e6) as i64)
        };
        let places = (0..PLACES).map(|place| lerp(self.surface.intervals[axis], (place as f64 + 0.37) / PLACES as f64));
        places.min_by_key(rank).expect("there are places")
    }

    /// Brings the segments into one period, none crossing its ends, and returns that period.
    fn cut_open(&mut self, axis: usize, segments: &mut [Segment]) -> [f64; 2] {
        let (start, period) = (self.best_cut(axis, segments), self.surface.width(axis));
        let mut on_cut = Vec::new();
        for segment in segments.iter() {
            if let Some(share) = self.crossing(axis, segment, start).filter(|&share| !self.request(segment, share)) {
                on_cut.push(if share < 0.5 { segment.from.node } else { segment.to.node });
            }
        }
        let inside = |x: f64| start + (x - start).rem_euclid(period);
        for segment in segments {
            let (from, to) = (inside(segment.from.uv[axis]), inside(segment.to.uv[axis]));
            let side_of = |other: f64| if other < start + 0.5 * period { start } else { start + period };
            [segment.from.uv[axis], segment.to.uv[axis]] =
                match [segment.from, segment.to].each(|s| on_cut.contains(&s.node)) {
                    [true, true] => [start, start],
                    [true, false] => [side_of(to), to],
                    [false, true] => [from, side_of(from)],
                    [false, false] => [from, to],
                };
        }
        [start, start + period]
    }

    /// The sites on one side of the rectangle, corners included, in ascending order.
    fn side(&self, segments: &[Segment], rectangle: &Rectangle, axis: usize, end: usize) -> Vec<Site> {
        let sites = || segments.iter().flat_map(|segment| [segment.from, segment.to]);
        let level = rectangle[axis][end];
        // A site on a cut lies on both of its sides.
        let is_on = |site: &Site| {
            site.uv[axis] == level || (self.surface.closed[axis] && site.uv[axis] == rectangle[axis][1 - end])
        };
        let moved = |site: Site| Site { uv: on_axis(axis, level, site.uv[1 - axis]), ..site };
        let mut side: Vec<Site> = sites().filter(is_on).map(moved).collect();
        for other_end in 0..2 {
            let poles = [(axis, end), (1 - axis, other_end)];
            let node = poles.into_iter().find(|&(axis, end)| self.surface.poles[axis][end]).map_or(
                Node::Crossing,
                |(axis, end)| {
                    sites()
                        .find(|site| site.uv[axis] == rectangle[axis][end])
                        .map_or(Node::Pole(axis, end), |site| site.node)
                },
            );
            side.push(Site { node, uv: on_axis(axis, level, rectangle[1 - axis][other_end]) });
        }
        side.sort_by(|a, b| a.uv[1 - axis].total_cmp(&b.uv[1 - axis]));
        side.dedup_by_key(|site| site.uv);
        side
    }

    /// Walks round the rectangle, which belongs to the face from where the border arrives to where it leaves.
    fn complete(&self, mut segments: Vec<Segment>, rectangle: &Rectangle) -> Result<Vec<Segment>> {
        let mut pieces: Vec<(Segment, i32, bool)> = Vec::new();
        let mut depth = 0;
        for (axis, end, ascending) in [(1, 0, true), (0, 1, true), (1, 1, false), (0, 0, false)] {
            let mut side = self.side(&segments, rectangle, axis, end);
            if !ascending {
                side.reverse();
            }
            let course = if self.surface.closed[axis] { Course::Cut } else { Course::Gap };
            for pair in side.windows(2) {
                let balance = |segment: &Segment| {
                    i32::from(segment.to.uv == pair[0].uv) - i32::from(segment.from.uv == pair[0].uv)
                };
                depth += segments.iter().map(balance).sum::<i32>();
                pieces.push((
                    Segment { from: pair[0], to: pair[1], course },
                    depth,
                    self.surface.is_open_at(axis, end),
                ));
            }
        }
        let (low, high) =
            pieces.iter().fold((i32::MAX, i32::MIN), |(low, high), piece| (low.min(piece.1), high.max(piece.1)));
        let mut inside = high;
        if low == high && !(self.surface.is_whole() && signed_area(&segments) <= 0.0) {
            return Ok(segments);
        }
        // No face reaches an open side, so the host has its loops the wrong way round.
        if pieces.iter().any(|piece| piece.2 && piece.1 == high) {
            segments = segments.iter().map(Segment::reversed).collect();
            inside = low;
        }
        ensure!(
            high - low <= 1 && !pieces.iter().any(|piece| piece.2 && piece.1 == inside),
            Geometry,
            "its loops enclose no region; each must have the face on its left, and a tube needs a loop at both ends"
        );
        segments.extend(pieces.iter().filter(|piece| piece.1 == inside).map(|piece| piece.0));
        Ok(segments)
    }
}
