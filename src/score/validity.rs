//! The faults that keep a mesh off the front: cracks, folds, and flipped, flat, inverted or duplicate elements.

use rustc_hash::FxHashSet;

use super::nearby::Segments;
use super::shell::Shell;
use crate::error::Result;
use crate::geometry::{EdgeKind, Part};
use crate::math::{Each, NONE, Sets, Vec3, angle, show, unit};
use crate::mesh::{Mesh, Side, Sides, curved};
use crate::options::{Key, Options};
use crate::reference::{Reference, inward};
use crate::workers::Stop;

/// A free mesh edge runs along a border if the cosine between them is above this,
const PARALLEL: f64 = 0.5;
/// and the cosine between their outward directions above this, so that it does not look back into the part.
const FACING: f64 = -0.3;

struct Border {
    along: Vec3,
    outward: Vec3,
}

pub struct Validity {
    borders: Segments,
    directions: Vec<Border>,
    border_loops: usize,
    branches: Segments,
    knife_edges: Segments,
    distance: f64,
    border_distance: f64,
    fold_angle: f64,
}

/// How often one kind of fault occurs, and where first.
struct Tally {
    what: &'static str,
    count: usize,
    first: Vec3,
}

impl Tally {
    fn new(what: &'static str) -> Self {
        Self { what, count: 0, first: Vec3::zeros() }
    }

    fn note(&mut self, occurs: bool, place: Vec3) {
        if occurs && self.count == 0 {
            self.first = place;
        }
        self.count += usize::from(occurs);
    }

    fn fault(&self) -> Option<String> {
        (self.count > 0).then(|| format!("{}: {}, the first at {}", self.what, self.count, show(&self.first)))
    }
}

fn count_loops(sides: &[Side], node_count: usize) -> usize {
    let mut joined = Sets::new(node_count);
    sides.iter().filter(|side| !joined.join(side.from as usize, side.to as usize)).count()
}

fn chords(part: &Part, is_wanted: impl Fn(usize) -> bool) -> Segments {
    let edges = (0..part.edges.len()).filter(|&edge| is_wanted(edge));
    let pairs = edges.flat_map(|edge| part.edges[edge].nodes.windows(2));
    Segments::new(pairs.map(|pair| [pair[0], pair[1]].each(|node| part.points[node as usize])).collect())
}

/// The faults of single elements. `overlaps` are solids that lie on the same side of a face as another.
pub fn of_elements(mesh: &Mesh, overlaps: &[u32], stop: &Stop) -> Result<Vec<String>> {
    let [mut shells, mut solids, mut overlapping] =
        ["flat or inverted elements", "flat or inverted solids", "faces at which solids overlap"].each(Tally::new);
    let centre = |index: usize| mesh.corners(index).iter().sum::<Vec3>() / mesh.element(index).corners().len() as f64;
    for (index, element) in mesh.elements().enumerate() {
        stop.check()?;
        let (tally, is_flat) = match element.shape.is_solid() {
            true => (&mut solids, mesh.inversion(index).is_some()),
            false => (&mut shells, Shell::new(&mesh.corners(index)).is_flat_or_inverted()),
        };
        if is_flat || curved::least_share(mesh, index) <= 0.0 {
            tally.note(true, centre(index));
        }
    }
    // An inverted solid overlaps its neighbours too.
    overlaps.iter().for_each(|&element| overlapping.note(solids.count == 0, centre(element as usize)));
    Ok([shells, solids, overlapping].iter().filter_map(Tally::fault).collect())
}

impl Validity {
    pub fn new(reference: &Reference, options: &Options) -> Self {
        let (part, size) = (&reference.geometry.part, reference.geometry.size());
        let free: Vec<Side> = part.sides.edges().filter(|group| group.len() == 1).map(|group| group[0]).collect();
        let ends = |side: &Side| [side.from, side.to].each(|node| part.points[node as usize]);
        let directions = |side: &Side| {
            let [from, to] = ends(side);
            Border { along: unit(to - from), outward: -inward(part, side, 0.25 * reference.geometry.resolution()) }
        };

        Self {
            borders: Segments::new(free.iter().map(ends).collect()),
            directions: free.iter().map(directions).collect(),
            border_loops: count_loops(&free, part.points.len()),
            branches: chords(part, |edge| part.kinds[edge] == EdgeKind::Branch),
            knife_edges: chords(part, |edge| reference.is_knife_edge(edge)),
            distance: options.real(Key::OffDistance) * size,
            border_distance: options.real(Key::BorderDistance) * size,
            fold_angle: options.real(Key::FoldAngle).to_radians(),
        }
    }

    /// Whether a free mesh edge runs along a border, or cuts across the end of a narrow tongue or slot. The side of a
    /// notch that a deleted element has left does neither.
    fn is_border(&self, ends: [Vec3; 2], inward: &Vec3) -> bool {
        let (middle, along) = ((ends[0] + ends[1]) * 0.5, unit(ends[1] - ends[0]));
        let is_near = |counts: &dyn Fn(&Border) -> bool| {
            self.borders.distance(&middle, self.distance, |i| counts(&self.directions[i])).is_some()
        };
        let follows =
            |border: &Border| border.along.dot(&along).abs() > PARALLEL && -inward.dot(&border.outward) > FACING;
        let has_flank = |way: Vec3| is_near(&|border| border.outward.dot(&way) > PARALLEL);
        ends.iter().all(|end| self.borders.is_near(end, self.border_distance))
            && (is_near(&follows) || (has_flank(along) && has_flank(-along)))
    }

    /// Of how shells meet each other and the part's borders.
    pub fn faults(&self, mesh: &Mesh) -> Vec<String> {
        self.faults_at(mesh, &Sides::new(mesh.elements().map(|element| element.corners())))
    }

    pub fn faults_at(&self, mesh: &Mesh, sides: &Sides) -> Vec<String> {
        let mut duplicate = Tally::new("duplicate elements");
        let mut seen = FxHashSet::with_capacity_and_hasher(mesh.elements().len(), Default::default());
        let mut centres = Vec::with_capacity(mesh.elements().len());
        for (index, element) in mesh.elements().enumerate() {
            centres.push(mesh.corners(index).iter().sum::<Vec3>() / element.corners().len() as f64);
            let mut nodes = [0, 1, 2, 3].each(|corner| element.corners().get(corner).copied().unwrap_or(NONE));
            nodes.sort_unstable();
            duplicate.note(!seen.insert(nodes), centres[index]);
        }

        let [mut cracks, mut branches, mut flipped, mut folds] = [
            "cracks (free edges where the part has none)",
            "edges with more than two elements",
            "edges between elements flipped against each other",
            "folds",
        ]
        .each(Tally::new);
        drop(seen);
        let mut free = Vec::new();
        let middle_node = |side: &Side| {
            let element = mesh.element(side.element as usize);
            element.nodes.get(element.corners().len() + side.corner as usize)
        };
        for group in sides.edges() {
            let ends = [group[0].from, group[0].to].each(|node| mesh.point(node));
            let (middle, along) = ((ends[0] + ends[1]) * 0.5, ends[1] - ends[0]);
            let inward = |side: &Side| along.cross(&(centres[side.element as usize] - middle)).cross(&along);
            match group {
                [side] => {
                    cracks.note(!self.is_border(ends, &unit(inward(side))), middle);
                    free.push(*side);
                }
                [a, b] => {
                    cracks.note(middle_node(a) != middle_node(b), middle);
                    flipped.note(a.from == b.from && !self.branches.is_near(&middle, self.distance), middle);
                    let [first, second] = [a, b].each(inward);
                    let is_blunt = first.dot(&second) < 0.0 && self.fold_angle <= std::f64::consts::FRAC_PI_2;
                    let closed = !is_blunt && angle(&first, &second) < self.fold_angle;
                    folds.note(closed && !self.knife_edges.is_near(&middle, self.distance), middle);
                }
                _ => branches.note(!self.branches.is_near(&middle, self.distance), middle),
            }
        }
        let mut faults: Vec<String> =
            [&cracks, &folds, &flipped, &duplicate, &branches].into_iter().filter_map(Tally::fault).collect();
        let loops = count_loops(&free, mesh.nodes().len());
        if cracks.count == 0 && loops > self.border_loops {
            faults.push(format!("cracks: the mesh has {loops} free loops, the part only {}", self.border_loops));
        }
        faults
    }
}
