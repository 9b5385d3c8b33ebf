//! A face's loops in a chart: its parameter plane, stretched so that the cells of a suitable grid are unit squares.
//! A Delaunay triangulation in the chart follows the surface's curvature.

use rustc_hash::FxHashMap;

use super::border::{Context, Course, Node, Segment, Site, region};
use super::samples::Chord;
use crate::math::{Each, Vec2, lerp, locate, snap};

/// Places of one node that lie within this many cells are one place.
const SAME_PLACE: f64 = 0.25;
/// Grid lines within this many cells of a cut's end get no point on it.
const CLEARANCE: f64 = 0.4;

/// A corner of a loop.
#[derive(Clone, Copy)]
pub struct Corner {
    /// An index into the chart's sites and places.
    pub point: usize,
    /// The chord that leaves it, if the loop follows an edge there.
    pub chord: Option<Chord>,
}

pub struct Chart {
    lines: [Vec<f64>; 2],
    pub sites: Vec<Site>,
    pub places: Vec<Vec2>,
    pub loops: Vec<Vec<Corner>>,
    /// Anticlockwise, by indices into the sites.
    pub triangles: Vec<[usize; 3]>,
}

impl Chart {
    pub fn new(context: &Context, loops: &[Vec<Segment>]) -> Self {
        let surface = &context.face.surface;
        let mut covered = region(loops.iter().flatten());
        for (axis, interval) in covered.iter_mut().enumerate() {
            interval[1] = interval[1].max(interval[0] + 1e-9 * surface.width(axis));
        }
        let lines = [0, 1].each(|axis| surface.divide(axis, covered, context.fineness));
        let mut chart = Self { lines, sites: Vec::new(), places: Vec::new(), loops: Vec::new(), triangles: Vec::new() };
        let mut points_of: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
        for path in loops {
            let mut corners: Vec<Corner> = Vec::new();
            for segment in path {
                let chord = if let Course::Edge(chord) = segment.course { Some(chord) } else { None };
                for site in [segment.from].into_iter().chain(chart.between(segment)) {
                    let (place, known) = (chart.place(site.uv), points_of.entry(site.node).or_default());
                    let found = known.iter().copied().find(|&point| (chart.places[point] - place).norm() < SAME_PLACE);
                    let point = found.unwrap_or_else(|| chart.add(site, place));
                    known.extend(found.is_none().then_some(point));
                    corners.pop_if(|last| last.point == point);
                    corners.push(Corner { point, chord });
                }
            }
            let first = corners[0].point;
            corners.pop_if(|last| last.point == first);
            chart.loops.extend((corners.len() > 2).then_some(corners));
        }
        chart
    }

    pub fn add(&mut self, site: Site, place: Vec2) -> usize {
        self.sites.push(site);
        self.places.push(place);
        self.sites.len() - 1
    }

    pub fn rows(&self) -> usize {
        self.lines[1].len()
    }

    fn place(&self, uv: Vec2) -> Vec2 {
        Vec2::from_fn(|axis, _| {
            let (cell, share) = locate(&self.lines[axis], uv[axis]);
            snap(cell as f64 + share)
        })
    }

    pub fn parameters(&self, place: Vec2) -> Vec2 {
        Vec2::from_fn(|axis, _| {
            let lines = &self.lines[axis];
            let cell = (place[axis] as usize).min(lines.len() - 2);
            lerp([lines[cell], lines[cell + 1]], place[axis] - cell as f64)
        })
    }

    /// The sites where a pole or a cut crosses grid lines.
    fn between(&self, segment: &Segment) -> Vec<Site> {
        if matches!(segment.course, Course::Edge(_)) {
            return Vec::new();
        }
        let (from, to) = (self.place(segment.from.uv), self.place(segment.to.uv));
        let axis = (to - from).iamax();
        let (low, high) = (from[axis].min(to[axis]) + CLEARANCE, from[axis].max(to[axis]) - CLEARANCE);
        let (start, end) = (segment.from.uv, segment.to.uv);
        let crossed = (0..self.lines[axis].len()).filter(|&line| (low..high).contains(&(line as f64)));
        let mut sites: Vec<Site> = crossed
            .map(|line| Site {
                node: if matches!(segment.course, Course::Cut) { Node::Cut(axis, line) } else { segment.from.node },
                uv: start + (end - start) * ((self.lines[axis][line] - start[axis]) / (end[axis] - start[axis])),
            })
            .collect();
        if from[axis] > to[axis] {
            sites.reverse();
        }
        sites
    }

    /// Each side of each loop, by its two points.
    pub fn sides(&self) -> impl Iterator<Item = [usize; 2]> {
        self.loops.iter().flat_map(|path| (0..path.len()).map(|i| [path[i].point, path[(i + 1) % path.len()].point]))
    }
}
