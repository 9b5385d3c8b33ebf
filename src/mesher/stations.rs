//! Where the nodes of a line go: at its corners, and between them at equal lengths in the metric.

use super::lines::{LARGEST_SAG, Line};
use super::site::Site;
use crate::math::{Each, interpolate, lerp, running_totals, steps};

/// A bend counts as a corner if it turns by this many radians within `TIGHT` to either side, in the metric,
const CORNER_TURN: f64 = 0.85;
const TIGHT: f64 = 0.2;
/// and by little more within this.
const WIDE: f64 = 0.45;
/// No edge spans more of a turn than this, so that a hole stays open.
const MOST_TURN: f64 = 1.6;

/// A field is measured so often on each chord.
const FIELD_PIECES: usize = 16;

/// To reach an even number, a loop takes one node more only if its edges stay longer than this.
const SHORTEST_ON_LOOP: f64 = 0.6;

pub struct Station {
    pub arc: f64,
    pub is_corner: bool,
}

/// The nodes in the middle of tight bends.
fn rounded_corners(lengths: &[f64], turns: &[f64]) -> Vec<usize> {
    let within = |node: usize, reach: f64| {
        let first = lengths.partition_point(|&length| length < lengths[node] - reach);
        [turns[first], turns[lengths.partition_point(|&length| length <= lengths[node] + reach)]]
    };
    let mut corners: Vec<usize> = Vec::new();
    let last = lengths.len() - 1;
    for node in (1..last).filter(|&node| lengths[node] > WIDE && lengths[last] - lengths[node] > WIDE) {
        let [tight, wide] = [TIGHT, WIDE].each(|reach| within(node, reach));
        let is_tight = tight[1] - tight[0] >= CORNER_TURN.max(0.7 * (wide[1] - wide[0]));
        let is_middle = (turns[node]..=turns[node + 1]).contains(&lerp(wide, 0.5));
        if is_tight && is_middle && corners.last().is_none_or(|&before| lengths[node] - lengths[before] > WIDE) {
            corners.push(node);
        }
    }
    corners
}

/// The stations after the line's start, up to its end. Each node for which `is_junction` holds gets one.
/// For quads, a line that closes on itself gets an even number, since an odd one forces a triangle.
pub fn along(site: &Site, line: &Line, is_junction: impl Fn(u32) -> bool) -> Vec<Station> {
    if let Some(count) = line.node_count {
        return (1..=count)
            .map(|step| Station { arc: line.length() * step as f64 / count as f64, is_corner: false })
            .collect();
    }
    let (last, pieces) = (line.chords.len(), if site.rules.has_field() { FIELD_PIECES } else { 1 });
    let metric = |i: usize| site.sizes.metrics[line.nodes[i] as usize];
    let share = |piece: usize, within: f64| ((piece % pieces) as f64 + within) / pieces as f64;
    let length = |piece: usize| {
        let (i, share) = (piece / pieces, share(piece, 0.5));
        let own = site.with_field(
            metric(i) * (1.0 - share) + metric(i + 1) * share,
            &line.points[i].lerp(&line.points[i + 1], share),
        );
        own.length(&(line.points[i + 1] - line.points[i])).max(1e-9) / pieces as f64
    };
    let arc = |piece: usize| lerp([line.arcs[piece / pieces], line.arcs[piece / pieces + 1]], share(piece, 0.0));
    let table = [
        running_totals((0..last * pieces).map(length)),
        (0..last * pieces).map(arc).chain([line.arcs[last]]).collect(),
    ];
    let lengths: Vec<f64> = table[0].iter().copied().step_by(pieces).collect();
    // The turn before each node; one more entry holds the whole.
    let turns = running_totals((0..=last).map(|node| if node % last == 0 { 0.0 } else { line.turn(node) }));
    let mut corners = rounded_corners(&lengths, &turns);
    loop {
        let stops = (1..=last).filter(|&node| node == last || corners.contains(&node) || is_junction(line.nodes[node]));
        let stations = spread(line, [&lengths, &turns], &table, stops, &corners, site.settings.wants_quads());
        let starts = [0.0].into_iter().chain(stations.iter().map(|station| station.arc));
        let edges = starts.zip(&stations).map(|(start, station)| [start, station.arc]);
        let cut_off = edges
            .filter_map(|arcs| line.furthest(arcs, arcs.each(|arc| line.point(arc))))
            .filter(|tip| tip.1 > LARGEST_SAG);
        // A tip that an edge would cut off is a corner too.
        let count = corners.len();
        corners.extend(cut_off.map(|tip| tip.0));
        if corners.len() == count {
            return stations;
        }
    }
}

/// Divides the line evenly up to each stop. `lengths` and `turns` are its running totals, and `table` gives
/// the arcs at some lengths.
fn spread(
    line: &Line,
    [lengths, turns]: [&[f64]; 2],
    table: &[Vec<f64>; 2],
    stops: impl Iterator<Item = usize>,
    corners: &[usize],
    for_quads: bool,
) -> Vec<Station> {
    let (mut stations, mut from) = (Vec::new(), 0);
    for to in stops {
        let range = [lengths[from], lengths[to]];
        let for_turn = steps((turns[to] - turns[from + 1]) / MOST_TURN).min(steps((range[1] - range[0]) / 0.5));
        let is_loop = line.is_closed() && to - from == line.chords.len();
        // Of two counts, the one whose edges are off by the smaller factor.
        let mut count = ((0.25 + (range[1] - range[0]).powi(2)).sqrt().round() as usize)
            .max(for_turn)
            .max(if is_loop { 3 } else { 1 });
        if is_loop && for_quads && count % 2 == 1 {
            let has_room = line.length() / (count + 1) as f64 > SHORTEST_ON_LOOP;
            count =
                if count == 3 || (has_room && (count < 8 || range[1] > count as f64)) { count + 1 } else { count - 1 };
        }
        let arc = |step: usize| interpolate(&table[0], &table[1], lerp(range, step as f64 / count as f64));
        stations.extend((1..count).map(|step| Station { arc: arc(step), is_corner: false }));
        stations.push(Station { arc: line.arcs[to], is_corner: corners.contains(&to) });
        from = to;
    }
    stations
}
