//! The metric at each node of the ground, from curvature, proximity and gradation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::curvature::Bend;
use super::ground::Ground;
use super::lines::{ChordIndex, Line};
use super::rules::Rules;
use super::settings::Settings;
use crate::math::{Each, Groups, Metric, Sets, Vec3};
use crate::mesh::Sides;

/// A small hole keeps this many edges, and the second number where they would be shorter than `SHORT_RIM`.
const LOOP_EDGES: [f64; 2] = [5.0, 3.3];
const SHORT_RIM: f64 = 0.6;
/// A shorter loop of sharp edges that is no border gets no size of its own, and may be merged away.
const SPECK: f64 = 0.6;
/// Quads stay square-cornered when they are stretched, so they may be this much longer than triangles.
const QUAD_STRETCH: f64 = 1.5;
/// Rows are at most this much longer than they are wide.
const LONGEST_ROW: f64 = 4.0;
/// Between these shares of the size, an element whose size was asked for can still meet usual criteria.
const USUAL: std::ops::Range<f64> = 0.7..1.4;
/// In radii: five or six elements go round a tube; three or four if that brings them up to `SHORT_RIM`; and five
/// round one so thin that nothing can.
const TUBE_SIZES: [f64; 3] = [1.1, 1.7, 1.2];
/// The radius of the thinnest tube round which three edges can be half the size, without and with leaving it.
const THINNEST_TUBE: [f64; 2] = [0.29, 0.2];
/// In radii: the two sides of a hem meet at 14° or more.
const HEM_SIZE: f64 = 8.0;
/// Tubes and holes refine down to this size and no further, which bounds what a pinhole can cost.
const SMALLEST: f64 = 0.04;
/// Round them the size grows at this rate, and along a tube it is this much larger, so that few elements are too short.
const STEEP: f64 = 1.5;
const TUBE_STRETCH: f64 = 2.5;

/// At a size beyond this the whole part is shorter than two elements, and has to keep its shape whatever their lengths.
const DWARFED: f64 = 4.0;

pub struct Sizes {
    /// At each node of the ground.
    pub metrics: Vec<Metric>,
    /// For each triangle, whether the host or a shape that must stay has set a size that the criteria do not allow for.
    pub is_ruled: Vec<bool>,
}

/// Each node's neighbours, with the distances to them.
pub struct Links(Groups<(u32, f64)>);

impl Links {
    pub fn new(ground: &Ground) -> Self {
        let sides = Sides::new(ground.triangles.iter().map(|nodes| &nodes[..]));
        let pairs = || sides.edges().flat_map(|group| [(group[0].from, group[0].to), (group[0].to, group[0].from)]);
        let link = |(from, to): (u32, u32)| (from as usize, (to, (ground.point(from) - ground.point(to)).norm()));
        Self(Groups::new(ground.points.len(), || pairs().map(link)))
    }

    /// Lowers sizes until none grows faster than `gradation`. Returns the node from which each size stems.
    /// Below `floor` they may grow at `STEEP`.
    fn grade(&self, sizes: &mut [f64], gradation: f64, floor: f64) -> Vec<u32> {
        let grown = |size: f64, distance: f64| {
            let steep_way = ((floor - size) / STEEP).clamp(0.0, distance);
            size + STEEP.max(gradation) * steep_way + gradation * (distance - steep_way)
        };
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        let mut sources: Vec<u32> = (0..sizes.len() as u32).collect();
        let small = sources.iter().filter(|&&node| sizes[node as usize] < largest);
        let mut queue: BinaryHeap<_> =
            small.map(|&node| Reverse((sizes[node as usize].to_bits(), node as usize))).collect();
        while let Some(Reverse((bits, node))) = queue.pop() {
            if bits != sizes[node].to_bits() {
                continue;
            }
            for &(other, distance) in self.0.at(node) {
                let (other, size) = (other as usize, grown(sizes[node], distance));
                if size < sizes[other] {
                    (sizes[other], sources[other]) = (size, sources[node]);
                    queue.push(Reverse((size.to_bits(), other)));
                }
            }
        }
        sources
    }
}

/// Tells `limit` of the sizes that bends of the lines, gaps between them and short ones ask for.
fn sizes_from_lines(ground: &Ground, lines: &[Line], settings: &Settings, mut limit: impl FnMut(u32, f64)) {
    let index = ChordIndex::new(ground, lines.iter().flat_map(|line| &line.chords).copied().collect());
    for line in lines {
        for (i, chord) in line.chords.iter().enumerate() {
            let curvature = line.turn(i).min(line.turn(i + 1)) / (line.arcs[i + 1] - line.arcs[i]);
            // Quads can be narrow without being short.
            let gap = if settings.wants_quads() {
                None
            } else {
                index.gap(chord, settings.size, |_| true).filter(|&gap| gap > settings.merge)
            };
            let own = if line.length() > settings.merge { line.length() } else { f64::INFINITY };
            let size = (settings.curvature_angle / curvature).min(gap.map_or(f64::INFINITY, |gap| gap / 0.87)).min(own);
            chord.nodes.iter().for_each(|&node| limit(node, size.max(settings.min_size)));
        }
    }
}

/// For each hard line, the length of all hard lines that it hangs together with, if they enclose something.
fn loop_lengths(ground: &Ground, lines: &[Line]) -> Vec<f64> {
    let (mut joined, mut lengths) =
        (Sets::new(ground.points.len()), rustc_hash::FxHashMap::<usize, (f64, bool)>::default());
    let hard = || lines.iter().filter(|line| line.hard);
    let closes: Vec<bool> =
        hard().map(|line| !joined.join(line.nodes[0] as usize, line.nodes[line.nodes.len() - 1] as usize)).collect();
    for (line, closes) in hard().zip(closes) {
        let entry = lengths.entry(joined.find(line.nodes[0] as usize)).or_default();
        *entry = (entry.0 + line.length(), entry.1 || closes);
    }
    hard()
        .map(|line| lengths[&joined.find(line.nodes[0] as usize)])
        .map(|(length, closed)| if closed { length } else { f64::INFINITY })
        .collect()
}

/// `asked` is the size that is asked for at each node, or infinity.
pub fn sizes(
    ground: &Ground,
    bends: &[Bend],
    links: &Links,
    lines: &[Line],
    rules: &Rules,
    asked: &[f64],
    settings: &Settings,
) -> Sizes {
    // A field applies at each vertex, and here only lifts the ceiling.
    let usual = rules.field_sizes.iter().map(|size| size * settings.factor).fold(settings.size, f64::max);
    let mut wished: Vec<f64> = asked.iter().map(|&size| if size.is_finite() { size } else { usual }).collect();
    links.grade(&mut wished, settings.gradation, 0.0);
    let is_hopeless = |bend: &Bend| bend.tube < THINNEST_TUBE[usize::from(settings.may_leave_part)];
    let is_ruled = |(nodes, &patch): (&[u32; 3], &u32)| {
        let is_on_tube =
            ground.planes[patch as usize].is_none() && nodes.iter().all(|&node| is_hopeless(&bends[node as usize]));
        let is_unusual = |&node: &u32| !USUAL.contains(&(wished[node as usize] / settings.size));
        settings.size > DWARFED || is_on_tube || nodes.iter().any(is_unusual)
    };
    let is_ruled = ground.triangles.iter().zip(&ground.patches).map(is_ruled).collect();
    let unflattened = |bend: &Bend| {
        let [usual, coarse, thin] = TUBE_SIZES.each(|radii| radii * bend.tube);
        if is_hopeless(bend) { thin } else { usual.max(coarse.min(SHORT_RIM)) }.min(HEM_SIZE * bend.hem).max(SMALLEST)
    };

    let for_curvature =
        |curvature: f64, node: usize| (settings.curvature_angle / curvature).max(settings.min_size).min(wished[node]);
    let nodes = 0..bends.len();
    let mut across: Vec<f64> =
        nodes.clone().map(|node| for_curvature(bends[node].most, node).min(unflattened(&bends[node]))).collect();
    let mut along: Vec<f64> = nodes.clone().map(|node| for_curvature(bends[node].least, node)).collect();
    sizes_from_lines(ground, lines, settings, |node, size| along[node as usize] = along[node as usize].min(size));
    if settings.wants_quads() {
        // Each change of the size along a row ends a row across it in a triangle, so a slight one is not made.
        let is_slight = |size: f64, wished: f64| size > USUAL.start * wished;
        along
            .iter_mut()
            .zip(&wished)
            .filter(|(size, wished)| is_slight(**size, **wished))
            .for_each(|(size, wished)| *size = *wished);
    }
    let mut limit = |node: u32, size: f64| along[node as usize] = along[node as usize].min(size);
    for (line, length) in lines.iter().filter(|line| line.hard).zip(loop_lengths(ground, lines)) {
        if length < SPECK && !line.chords[0].is_free {
            continue;
        }
        let size = (length / LOOP_EDGES[0]).max((length / LOOP_EDGES[1]).min(SHORT_RIM));
        line.nodes.iter().for_each(|&node| limit(node, size.max(SMALLEST)));
    }
    let mut rows = Vec::new();
    for (triangle, nodes) in ground.triangles.iter().enumerate() {
        for (node, row) in nodes.iter().filter_map(|&node| Some((node, rules.row(triangle as u32)?))) {
            limit(node, LONGEST_ROW * row.size);
            rows.push((node as usize, row));
        }
    }
    let floor = settings.min_size.min(SHORT_RIM);
    let sources = links.grade(&mut across, settings.gradation, floor);
    links.grade(&mut along, settings.gradation, floor);
    let stretch = if settings.wants_quads() { QUAD_STRETCH * settings.stretch } else { settings.stretch };
    let metric = |node: usize| {
        let direction: Vec3 = bends[sources[node] as usize].direction;
        if is_hopeless(&bends[node]) {
            // Sides cut through so thin a tube, so the small size has to hold along its normal too.
            let along = along[node].min(floor).min(TUBE_STRETCH * across[node]);
            return Metric::new(&bends[node].axis, along, across[node].min(along));
        }
        let along = along[node].min(across[node] * stretch);
        Metric::new(&direction, across[node].min(along), along)
    };
    let mut metrics: Vec<Metric> = nodes.map(metric).collect();
    // The nodes on a strip's borders serve its neighbours too, and keep their sizes.
    for (node, row) in rows.into_iter().filter(|entry| ground.node_normals[entry.0] != Vec3::zeros()) {
        metrics[node] = Metric::new(&row.across, settings.edge_for_row(row.size), along[node]);
    }
    Sizes { metrics, is_ruled }
}
