//! Divides a parameter interval so that chords follow a curve, or several parallel curves of a surface.

use smallvec::SmallVec;

use crate::math::{Each, Vec3, angle, interpolate, lerp, running_totals, steps};

/// How closely a triangulation follows the part. Angles are in radians.
#[derive(Clone, Copy)]
pub struct Fineness {
    /// The largest distance between a chord and its arc.
    pub sag: f64,
    pub longest: f64,
    /// Curvature makes no chord shorter than this.
    pub shortest: f64,
    pub most_turn: f64,
    /// The sag makes no chord turn less than this.
    pub least_turn: f64,
}

impl Fineness {
    /// For the triangulation that candidates are meshed on and measured against.
    pub fn fine(size: f64) -> Self {
        let (sag, longest, shortest) = (0.005 * size, 1.45 * size, 0.003 * size);
        Self { sag, longest, shortest, most_turn: 19f64.to_radians(), least_turn: 1e-9 }
    }

    /// For a first look, whose cost does not depend on any size.
    pub fn coarse(diagonal: f64) -> Self {
        let (sag, shortest) = (2e-4 * diagonal, 2e-5 * diagonal);
        Self { sag, longest: f64::INFINITY, shortest, most_turn: 13f64.to_radians(), least_turn: 2.3f64.to_radians() }
    }

    /// How many chords an arc of this length and turn is worth.
    fn chords(&self, (length, turn): (f64, f64)) -> f64 {
        let for_sag = (length * turn / (8.0 * self.sag)).sqrt().min(turn / self.least_turn);
        for_sag.max(turn / self.most_turn).min(length / self.shortest).max(length / self.longest)
    }
}

#[derive(Clone, Copy)]
pub struct Probe {
    pub point: Vec3,
    pub tangent: Vec3,
    /// Zero for a curve that lies on no surface.
    pub normal: Vec3,
}

pub type Probes = SmallVec<[Probe; 1]>;

/// Between two probes the curve may turn this far, so that it is close to a circular arc.
const PROBE_TURN: f64 = 0.1;
/// A turn of this much within no length is a kink, which gets a point of its own.
const KINK_TURN: f64 = 0.2;

fn arcs<'a>(from: &'a Probes, to: &'a Probes) -> impl Iterator<Item = (f64, f64)> + 'a {
    let turn = |a: &Probe, b: &Probe| angle(&a.tangent, &b.tangent).max(angle(&a.normal, &b.normal));
    from.iter().zip(to).map(move |(a, b)| ((b.point - a.point).norm(), turn(a, b)))
}

struct Scan<'a> {
    fineness: &'a Fineness,
    probe: &'a dyn Fn(f64) -> Probes,
    parameters: Vec<f64>,
    chords: Vec<f64>,
    /// Indices into `parameters`.
    kinks: Vec<usize>,
}

impl Scan<'_> {
    fn scan(&mut self, [low, high]: [f64; 2], from: &Probes, to: &Probes, depth: usize) {
        let turns = |limit: f64, length: f64| arcs(from, to).any(|arc| arc.1 > limit && arc.0 > length);
        if depth < 24 && turns(PROBE_TURN, self.fineness.shortest / 8.0) {
            let middle = 0.5 * (low + high);
            let between = (self.probe)(middle);
            self.scan([low, middle], from, &between, depth + 1);
            self.scan([middle, high], &between, to, depth + 1);
            return;
        }
        if arcs(from, to).all(|arc| arc.0 <= self.fineness.shortest / 8.0) && turns(KINK_TURN, 0.0) {
            self.kinks.push(self.parameters.len());
            self.parameters.push(self.kink([low, high], from, to));
            self.chords.push(0.0);
        }
        self.parameters.push(high);
        self.chords.push(arcs(from, to).map(|arc| self.fineness.chords(arc)).fold(0.0, f64::max));
    }

    fn kink(&self, mut interval: [f64; 2], from: &Probes, to: &Probes) -> f64 {
        let turn = |a: &Probes, b: &Probes| arcs(a, b).map(|arc| arc.1).fold(0.0, f64::max);
        for _ in 0..20 {
            let middle = lerp(interval, 0.5);
            let between = (self.probe)(middle);
            interval[usize::from(turn(from, &between) > turn(&between, to))] = middle;
        }
        lerp(interval, 0.5)
    }
}

/// Ascending parameters from one end of the interval to the other, at least `fewest` chords apart.
/// The scan starts from `seeds` equal steps, which must be fine enough to notice every bend.
pub fn divide(
    interval: [f64; 2],
    seeds: usize,
    fewest: usize,
    fineness: &Fineness,
    probe: &dyn Fn(f64) -> Probes,
) -> Vec<f64> {
    let mut scan = Scan { fineness, probe, parameters: vec![interval[0]], chords: Vec::new(), kinks: Vec::new() };
    let mut from = probe(interval[0]);
    for step in 0..seeds {
        let piece = [step, step + 1].each(|i| lerp(interval, i as f64 / seeds as f64));
        let to = probe(piece[1]);
        scan.scan(piece, &from, &to, 0);
        from = to;
    }
    // A trace of the parameter itself keeps the totals ascending where the curve asks for nothing.
    let widths = scan.parameters.windows(2).map(|pair| 1e-5 * (pair[1] - pair[0]) / (interval[1] - interval[0]));
    let totals = running_totals(scan.chords.iter().zip(widths).map(|(chords, width)| chords + width));
    let last = totals.len() - 1;
    let apart = |i: usize, j: usize| {
        let [a, b] = [i, j].each(|index| probe(scan.parameters[index]));
        totals[j] - totals[i] > 1.0 || arcs(&a, &b).any(|arc| arc.0 > fineness.shortest)
    };
    let mut stops = vec![0];
    for &kink in &scan.kinks {
        if apart(stops[stops.len() - 1], kink) && apart(kink, last) {
            stops.push(kink);
        }
    }
    stops.push(last);
    let mut division = Vec::new();
    for pair in stops.windows(2) {
        let range = [totals[pair[0]], totals[pair[1]]];
        let count = steps(range[1] - range[0]).max(fewest.div_ceil(stops.len() - 1));
        division.push(scan.parameters[pair[0]]);
        division
            .extend((1..count).map(|i| interpolate(&totals, &scan.parameters, lerp(range, i as f64 / count as f64))));
    }
    division.push(interval[1]);
    division
}
