//! The lines that one candidate's edges follow: every hard edge, and reference lines where there is room.

use rustc_hash::FxHashSet;

use super::ground::{Chord, Ground};
use super::rules::{Rules, Washer};
use crate::math::{
    Bounds, Each, Tree, Vec3, angle, lerp, locate, nearest_on_segment, running_totals, segment_distance, unit,
};
use crate::mesh::{Chain, chains};

/// A line ends where it turns by this many radians at one node.
pub const KINK: f64 = 0.6;
/// A line stays within this distance of the edges that stand for it.
pub const LARGEST_SAG: f64 = 0.17;

pub struct Line {
    pub hard: bool,
    /// Whether the host or a rule asks for it, so that no node may leave it.
    pub kept: bool,
    /// The number of nodes that a rule sets round a hole.
    pub node_count: Option<usize>,
    /// Whether the host has set the size all along it.
    pub is_sized: bool,
    /// A closed line has its first node again at the end.
    pub nodes: Vec<u32>,
    pub points: Vec<Vec3>,
    /// The length up to each node.
    pub arcs: Vec<f64>,
    pub chords: Vec<Chord>,
}

impl Line {
    fn new(ground: &Ground, chain: &Chain, chords: &[Chord], hard: bool) -> Self {
        let points: Vec<Vec3> = chain.nodes.iter().map(|&node| ground.point(node)).collect();
        // Rounding can leave a chord without length, and each needs a stretch of its own.
        let arcs = running_totals(points.windows(2).map(|pair| (pair[1] - pair[0]).norm().max(1e-9)));
        Self {
            hard,
            kept: chords[chain.segments[0]].is_kept,
            node_count: None,
            is_sized: false,
            nodes: chain.nodes.clone(),
            points,
            arcs,
            chords: chain.segments.iter().map(|&i| chords[i]).collect(),
        }
    }

    pub fn length(&self) -> f64 {
        self.arcs[self.arcs.len() - 1]
    }

    pub fn is_closed(&self) -> bool {
        self.nodes.first() == self.nodes.last()
    }

    /// The angle by which it turns at a node; 0 at open ends.
    pub fn turn(&self, index: usize) -> f64 {
        let last = self.chords.len();
        if !self.is_closed() && index.is_multiple_of(last) {
            return 0.0;
        }
        let direction = |chord: usize| self.points[chord % last + 1] - self.points[chord % last];
        angle(&direction(index + last - 1), &direction(index))
    }

    /// Of its nodes between two lengths, the one furthest from the segment between two points, and how far that is.
    pub fn furthest(&self, arcs: [f64; 2], [a, b]: [Vec3; 2]) -> Option<(usize, f64)> {
        let first = self.arcs.partition_point(|&arc| arc <= arcs[0].min(arcs[1]));
        let between = (first..self.arcs.len()).take_while(|&node| self.arcs[node] < arcs[0].max(arcs[1]));
        between.map(|node| (node, segment_distance(&self.points[node], &a, &b))).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn direction(&self, arc: f64) -> Vec3 {
        let chord = locate(&self.arcs, arc).0;
        unit(self.points[chord + 1] - self.points[chord])
    }

    pub fn point(&self, arc: f64) -> Vec3 {
        let (chord, share) = locate(&self.arcs, arc);
        self.points[chord].lerp(&self.points[chord + 1], share)
    }

    /// How far it strays from the segment between two points, on the shorter way between two lengths.
    pub fn sag(&self, arcs: [f64; 2], ends: [Vec3; 2]) -> f64 {
        let over = |arcs: [f64; 2]| self.furthest(arcs, ends).map_or(0.0, |furthest| furthest.1);
        let (low, high) = (arcs[0].min(arcs[1]), arcs[0].max(arcs[1]));
        if self.is_closed() && high - low > 0.5 * self.length() {
            return over([-1.0, low]).max(over([high, f64::INFINITY]));
        }
        over(arcs)
    }

    /// Walks from a length for as long as that comes nearer to `point`. Returns the length and the squared distance.
    pub fn descend(&self, point: &Vec3, arc: f64) -> (f64, f64) {
        let on = |chord: usize| {
            let (a, b) = (&self.points[chord], &self.points[chord + 1]);
            let share = nearest_on_segment(point, a, b);
            (chord, share, (a.lerp(b, share) - point).norm_squared())
        };
        let (count, mut best) = (self.chords.len(), on(locate(&self.arcs, arc).0));
        loop {
            let next = match best.1 {
                0.0 if best.0 > 0 || self.is_closed() => on((best.0 + count - 1) % count),
                1.0 if best.0 + 1 < count || self.is_closed() => on((best.0 + 1) % count),
                _ => break,
            };
            if next.2 >= best.2 {
                break;
            }
            best = next;
        }
        (lerp([self.arcs[best.0], self.arcs[best.0 + 1]], best.1), best.2)
    }

    /// The length at which it is nearest to `point`, between two lengths. On a closed line these may pass its start.
    pub fn nearest(&self, point: &Vec3, window: [f64; 2]) -> f64 {
        let turns: &[f64] = if self.is_closed() { &[0.0, 1.0, -1.0] } else { &[0.0] };
        let windows = turns.iter().map(|turn| (turn, window.each(|arc| arc + turn * self.length())));
        let chords = windows
            .filter(|(turn, [low, high])| **turn == 0.0 || (*low < self.length() && *high > 0.0))
            .flat_map(|(_, [low, high])| locate(&self.arcs, low).0..=locate(&self.arcs, high).0);
        // With `min_by`, the optimised code reads an empty option, which Valgrind reports to the host's developers.
        let (_, chord) = chords.fold((f64::INFINITY, 0), |nearest, chord| {
            let distance = segment_distance(point, &self.points[chord], &self.points[chord + 1]);
            if distance < nearest.0 { (distance, chord) } else { nearest }
        });
        self.arcs[chord]
            + (self.arcs[chord + 1] - self.arcs[chord])
                * nearest_on_segment(point, &self.points[chord], &self.points[chord + 1])
    }
}

fn string(ground: &Ground, chords: &[Chord], hard: bool, passes: impl Fn(u32) -> bool) -> Vec<Line> {
    let continues = |[a, b, c]: [u32; 3]| {
        passes(b) && angle(&(ground.point(b) - ground.point(a)), &(ground.point(c) - ground.point(b))) < KINK
    };
    let segments: Vec<[u32; 2]> = chords.iter().map(|chord| chord.nodes).collect();
    chains(&segments, continues).iter().map(|chain| Line::new(ground, chain, chords, hard)).collect()
}

/// Chords that can be searched for a neighbour.
pub struct ChordIndex<'a> {
    ground: &'a Ground,
    chords: Vec<Chord>,
    tree: Tree,
}

impl<'a> ChordIndex<'a> {
    pub fn new(ground: &'a Ground, chords: Vec<Chord>) -> Self {
        Self {
            ground,
            tree: Tree::new(chords.iter().map(|chord| Bounds::of(chord.nodes.each(|node| ground.point(node))))),
            chords,
        }
    }

    /// The distance, if below `reach`, from a chord's middle to the nearest that runs beside it on the same patch.
    pub fn gap(&self, chord: &Chord, reach: f64, counts: impl Fn(usize) -> bool) -> Option<f64> {
        let [from, to] = chord.nodes.each(|node| self.ground.point(node));
        let (middle, along) = ((from + to) * 0.5, unit(to - from));
        let squared = |index: usize| {
            let other = &self.chords[index];
            let [a, b] = other.nodes.each(|node| self.ground.point(node));
            let way = a.lerp(&b, nearest_on_segment(&middle, &a, &b)) - middle;
            let beside = way.dot(&along).abs() < 0.6 * way.norm() && unit(b - a).dot(&along).abs() > 0.6;
            let same_patch = other.patches.iter().any(|patch| chord.patches.contains(patch));
            if beside && same_patch && other.nodes != chord.nodes && counts(index) {
                way.norm_squared()
            } else {
                f64::INFINITY
            }
        };
        self.tree.nearest(&middle, reach * reach, squared).map(|found| found.1.sqrt())
    }
}

/// Soft lines are taken longest first, each where no line already runs within `gap`.
pub fn choose(ground: &Ground, rules: &Rules, gap: f64) -> Vec<Line> {
    // Where two lines fall together, the earlier stays.
    let (kept, others): (Vec<Chord>, Vec<Chord>) = ground.hard.iter().partition(|chord| chord.is_kept);
    let ends_of = |chords: &[Chord]| chords.iter().flat_map(|chord| chord.nodes).collect::<FxHashSet<u32>>();
    let (on_kept, on_others) = (ends_of(&kept), ends_of(&others));
    let mut lines = string(ground, &kept, true, |node| !on_others.contains(&node));
    lines.extend(string(ground, &others, true, |node| !on_kept.contains(&node)));
    lines.sort_by_key(|line| (!line.kept, !line.chords[0].is_free));
    for line in lines.iter_mut().filter(|line| line.is_closed()) {
        let washer = rules.washers.iter().find(|washer| washer.edges.contains(&line.chords[0].edge));
        line.node_count = washer.map(|washer| washer.node_count);
    }
    let crosses = |chord: &Chord, washer: &Washer| {
        let [a, b] = chord.nodes.each(|node| ground.point(node));
        chord.patches.contains(&washer.patch) && segment_distance(&washer.centre, &a, &b) < washer.reach()
    };
    let mut strokes = strokes(ground);
    strokes.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let index = ChordIndex::new(
        ground,
        ground.hard.iter().chain(strokes.iter().flat_map(|stroke| &stroke.chords)).copied().collect(),
    );
    let mut taken = vec![true; ground.hard.len()];
    for stroke in &strokes {
        let is_free = |chord| {
            index.gap(chord, gap, |other| taken.get(other) == Some(&true)).is_none()
                && !rules.washers.iter().any(|washer| crosses(chord, washer))
        };
        let free: Vec<bool> = stroke.chords.iter().map(is_free).collect();
        let mut start = 0;
        for run in free.chunk_by(|a, b| a == b) {
            let length = stroke.arcs[start + run.len()] - stroke.arcs[start];
            let shortest = if run.len() == free.len() { 1.5 * gap } else { 4.0 * gap };
            taken.extend(std::iter::repeat_n(run[0] && length >= shortest, run.len()));
            start += run.len();
        }
    }
    let soft: Vec<Chord> =
        (ground.hard.len()..taken.len()).filter(|&chord| taken[chord]).map(|chord| index.chords[chord]).collect();
    let on_hard = ends_of(&ground.hard);
    lines.extend(string(ground, &soft, false, |node| !on_hard.contains(&node)));
    for line in &mut lines {
        line.is_sized = line.nodes.iter().all(|&node| rules.sizes[node as usize].is_finite());
    }
    lines
}

/// The soft chords as lines that run straight through junctions, so that one side of a fillet is kept as a whole.
fn strokes(ground: &Ground) -> Vec<Line> {
    let mut ends: Vec<(u32, usize, usize)> =
        ground.soft.iter().enumerate().flat_map(|(i, chord)| [0, 1].each(|end| (chord.nodes[end], i, end))).collect();
    ends.sort_unstable();
    // Each pair of chords that continue each other gets a junction of its own.
    let (mut segments, mut nodes) = (vec![[0; 2]; ground.soft.len()], Vec::new());
    let leaving = |&(node, chord, end): &(u32, usize, usize)| {
        ground.point(ground.soft[chord].nodes[1 - end]) - ground.point(node)
    };
    for junction in ends.chunk_by(|a, b| a.0 == b.0) {
        let mut open = junction.to_vec();
        while let Some(first) = open.pop() {
            let turn = |other: usize| angle(&-leaving(&first), &leaving(&open[other]));
            let straightest =
                (0..open.len()).min_by(|&a, &b| turn(a).total_cmp(&turn(b))).filter(|&other| turn(other) < KINK);
            for (_, chord, end) in [first].into_iter().chain(straightest.map(|other| open.remove(other))) {
                segments[chord][end] = nodes.len() as u32;
            }
            nodes.push(first.0);
        }
    }
    let line = |mut chain: Chain| {
        chain.nodes.iter_mut().for_each(|node| *node = nodes[*node as usize]);
        Line::new(ground, &chain, &ground.soft, false)
    };
    chains(&segments, |_| true).into_iter().map(line).collect()
}
