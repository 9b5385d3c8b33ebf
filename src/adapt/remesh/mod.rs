//! Splits, collapses, flips and smooths triangles and tetrahedra until their edges have length 1 in a metric.

mod changes;
mod fit;
mod smooth;

use std::f64::consts::SQRT_2;

use smallvec::SmallVec;

use super::complex::{Change, Complex};
use super::fabric::{Cell, Fabric};
use super::finish::{Form, carry};
use super::outline::outline;
use super::skin::Skin;
use super::support::Support;
use crate::error::{Result, ensure};
use crate::field::{Manner, Sizes};
use crate::geometry::Geometry;
use crate::math::{Bounds, Metric, NONE, Vec3, simplex};
use crate::mesh::{Mesh, Simplex};
use crate::options::{Key, Options};
use crate::workers::{Monitor, Stop, on_worker};

/// Edges beyond this are split, and those below its inverse collapsed.
const LONGEST: f64 = SQRT_2;
const MOST_ROUNDS: usize = 120;
/// The share to which the least size falls in each round.
const FALL: f64 = 0.85;
/// Rounds that add or remove less than this share of the nodes are calm, and so many of them end the work.
const CALM: (f64, usize) = (0.004, 4);
/// So is one below this share that does little less than the last.
const STALLED: f64 = 0.03;
const POLISHINGS: usize = 3;
/// By default the mesh may stray from its support by this share of L.
const TOLERANCE: f64 = 0.1;

/// What a remeshing aims at.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub sizes: &'a Sizes,
    /// On all sizes.
    pub factor: f64,
    /// For each node, whether its cells stay as they are; or empty.
    pub frozen: &'a [bool],
    /// L.
    pub size: f64,
    pub options: &'a Options,
}

#[derive(Clone, Copy)]
struct State {
    metric: Metric,
    hint: u32,
    /// The least height of the old elements there, and whether that still holds the metric back.
    height: f64,
    is_held: bool,
    /// Whether it lies on a chord, since on its support it would fold an element.
    is_short: bool,
    /// The last round that changed something at it.
    touched: usize,
}

struct Remesher<'a> {
    complex: Complex,
    states: Vec<State>,
    support: &'a Support<'a>,
    goal: Goal<'a>,
    tolerance: f64,
    round: usize,
    stop: &'a Stop,
}

impl Remesher<'_> {
    /// Sizes fall from the old heights round by round. At once, splitting would make many times the elements that are
    /// needed before they had turned along a stretch.
    fn state_at(&self, point: &Vec3, State { mut hint, height, touched, .. }: State) -> State {
        let wanted = self.goal.sizes.at(point, &mut hint) * self.goal.factor.recip();
        let held =
            wanted.at_least(height * FALL.powi(self.round as i32 + 1)).filter(|_| !self.goal.sizes.is_isotropic());
        State { metric: held.unwrap_or(wanted), hint, height, is_held: held.is_some(), is_short: false, touched }
    }

    /// Returns whether any metric is still held back.
    fn lower_sizes(&mut self) -> Result<bool> {
        let mut is_held = false;
        for node in 0..self.states.len() {
            if self.states[node].is_held && self.complex.star(node as u32).next().is_some() {
                self.stop.check()?;
                let old = State { touched: self.round, ..self.states[node] };
                self.states[node] =
                    State { is_short: old.is_short, ..self.state_at(&self.complex.point(node as u32), old) };
                is_held = true;
            }
        }
        Ok(is_held)
    }

    fn is_frozen(&self, node: u32) -> bool {
        self.goal.frozen.get(node as usize) == Some(&true)
    }

    fn is_awake(&self, node: u32) -> bool {
        self.states[node as usize].touched + 1 >= self.round && !self.is_frozen(node)
    }

    /// In the metric of each end.
    fn lengths(&self, ends: [u32; 2]) -> [f64; 2] {
        let edge = self.complex.point(ends[1]) - self.complex.point(ends[0]);
        ends.map(|end| self.states[end as usize].metric.length(&edge))
    }

    /// Exact where the size changes linearly, to within 1 % up to a ratio of 8.
    fn length(&self, ends: [u32; 2]) -> f64 {
        let [a, b] = self.lengths(ends);
        (6.0 * a * b / (a + b + 4.0 * (a * b).sqrt())).max(1e-12)
    }

    /// The cube of the mean ratio in the mean metric.
    fn quality(&self, nodes: Simplex) -> f64 {
        let metric = |corner: usize| self.states[nodes[corner] as usize].metric;
        let (three, is_tet) = (metric(0) + metric(1) + metric(2), nodes.len() == 4);
        let metric = if is_tet { three + metric(3) } else { three };
        let edge = |corner: usize| metric.apply(&(self.complex.point(nodes[corner]) - self.complex.point(nodes[0])));
        simplex::cubed_ratio(edge(1), edge(2), is_tet.then(|| edge(3)))
    }

    fn worst<'c>(&self, cells: impl IntoIterator<Item = &'c Cell>) -> f64 {
        let elements = cells.into_iter().filter(|cell| self.complex.is_element(cell));
        elements.map(|cell| self.quality(cell.nodes)).fold(1.0, f64::min)
    }

    fn apply(&mut self, change: &Change) {
        let nodes: SmallVec<[u32; 128]> = change.new.iter().flat_map(|cell| cell.nodes.iter().copied()).collect();
        nodes.into_iter().for_each(|node| self.states[node as usize].touched = self.round);
        self.complex.apply(change);
    }

    /// The edges at nodes that are awake and whose length is wanted, the most extreme first.
    fn edges(&self, is_wanted: impl Fn(f64) -> bool) -> Result<Vec<[u32; 2]>> {
        let mut edges = Vec::new();
        for edge in self.complex.edges(|node| self.is_awake(node)) {
            self.stop.check()?;
            let length = self.length(edge);
            edges.extend(is_wanted(length).then_some((length.min(length.recip()).to_bits(), edge)));
        }
        edges.sort_unstable();
        Ok(edges.into_iter().map(|entry| entry.1).collect())
    }

    fn polish(&mut self) -> Result<()> {
        self.flip_all()?;
        for node in 0..self.states.len() as u32 {
            self.stop.check()?;
            if self.is_awake(node) {
                self.smooth(node);
            }
        }
        self.round += 1;
        Ok(())
    }

    fn run(&mut self) -> Result<()> {
        let (mut calm_rounds, mut last_count, most) = (0, 0, self.goal.options.integer(Key::ElementLimit) as usize);
        while calm_rounds < CALM.1 && self.round < MOST_ROUNDS {
            let (mut count, mut is_far) = (0, self.lower_sizes()?);
            for edge in self.edges(|length| length * LONGEST < 1.0)? {
                self.stop.check()?;
                count += usize::from(self.collapse(edge));
            }
            for edge in self.edges(|length| length > LONGEST)? {
                self.stop.check().and_then(|()| self.complex.check_count(most))?;
                let is_split = self.split(edge);
                (count, is_far) =
                    (count + usize::from(is_split), is_far || is_split && self.length(edge) > 1.5 * LONGEST);
            }
            self.polish()?;
            let free = (0..self.states.len() as u32)
                .filter(|&node| !self.is_frozen(node) && self.complex.star(node).next().is_some());
            // A few long edges may be all there is of a place that needs many more.
            let share = if count >= std::mem::replace(&mut last_count, count) * 9 / 10 { STALLED } else { CALM.0 };
            let is_calm = count as f64 <= share * free.count() as f64 && !is_far;
            calm_rounds = if is_calm { calm_rounds + 1 } else { 0 };
        }
        (0..POLISHINGS).try_for_each(|_| {
            self.remove_short_nodes();
            self.polish()
        })
    }
}

/// Refuses at once what the sizes at the centres of the old cells show to be too much.
fn check_count(complex: &Complex, goal: &Goal, stop: &Stop) -> Result<()> {
    let (mut needed, mut hint, most) = (0.0, NONE, goal.options.integer(Key::ElementLimit));
    for cell in complex.cells().filter(|cell| complex.is_element(cell)) {
        stop.check()?;
        needed += goal.sizes.count_in(&complex.corners(cell.nodes), &mut hint)
            / goal.factor.powi(cell.nodes.len() as i32 - 1);
    }
    ensure!(
        needed <= most as f64,
        Limit,
        "the sizes would need about {needed:.2e} elements, more than the limit of {most}; raise them, or the option limit.elements"
    );
    Ok(())
}

/// Also returns the number of nodes that stay short of their support.
pub fn remeshed(complex: Complex, support: &Support, goal: Goal, stop: &Stop) -> Result<(Fabric, usize)> {
    check_count(&complex, &goal, stop)?;
    let tolerance = goal.options.real_or_auto(Key::AdaptTolerance).unwrap_or(TOLERANCE * goal.size);
    let mut remesher = Remesher { complex, states: Vec::new(), support, goal, tolerance, round: 0, stop };
    for node in 0..remesher.complex.nodes.len() as u32 {
        stop.check()?;
        let hint = remesher.states.last().map_or(NONE, |state| state.hint);
        let elements = remesher.complex.star(node).filter(|cell| remesher.complex.is_element(cell));
        let slopes = elements.filter_map(|cell| simplex::slopes(&remesher.complex.corners(cell.nodes))).flatten();
        let height = slopes.map(|slope| slope.norm().recip()).reduce(f64::min).unwrap_or(0.0);
        let first = State { metric: Metric::isotropic(1.0), hint, height, is_held: false, is_short: false, touched: 0 };
        remesher.states.push(remesher.state_at(&remesher.complex.point(node), first));
    }
    remesher.run()?;
    let mut fabric = remesher.complex.into_fabric();
    fabric.lift(support, stop).map(|short| (fabric, short))
}

/// L by default, for a mesh without a part.
pub fn usual_size(mesh: &Mesh) -> f64 {
    Bounds::of(mesh.elements().flat_map(|element| element.nodes).map(|&node| mesh.point(node))).diagonal() / 50.0
}

/// A new mesh with the labels of the nodes but without the fields, and how many nodes stay short of their support.
pub fn remesh(mesh: &Mesh, part: Option<&Geometry>, goal: Goal, is_lifted: bool, stop: &Stop) -> Result<(Mesh, usize)> {
    let (skin, options) = (part.map(Skin::new), goal.options);
    let crease = options.real_or_auto(Key::AdaptCreaseAngle).unwrap_or(options.real(Key::CreaseAngle));
    let (fabric, directions) = outline(mesh, skin.as_ref(), crease.to_radians(), stop)?;
    let support = Support::new(mesh, (&fabric, directions), is_lifted, skin.as_ref(), stop)?;
    let (fabric, short) = remeshed(Complex::of(mesh, fabric)?, &support, goal, stop)?;
    Ok((fabric.into_mesh(mesh, &support, Form::like(mesh, false), stop)?.0, short))
}

pub fn log_short(short: usize, monitor: &mut dyn Monitor) {
    if short > 0 {
        monitor.log(&format!("new nodes that stay short of the surface, as it would spoil their elements: {short}"));
    }
}

pub fn log_cut(mesh: &Mesh, monitor: &mut dyn Monitor) {
    if let count @ 1.. = mesh.elements().filter(|element| !["tri", "tet"].contains(&element.shape.name())).count() {
        monitor.log(&format!("elements that became triangles or tetrahedra: {count}"));
    }
}

impl Mesh {
    /// A mesh of triangles or tetrahedra to its own field `size` or `metric`, with its boundaries, parts, sets and fields.
    /// New nodes go onto the part, or without one onto a smooth surface through the old nodes.
    pub fn remesh(&self, part: Option<&Geometry>, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let (mesh, short) = on_worker("remeshing", monitor, |stop| {
            let (sizes, size) =
                (&Sizes::of(self, options, stop)?, part.map_or_else(|| usual_size(self), Geometry::size));
            let goal = Goal { sizes, factor: 1.0, frozen: &[], size, options };
            let (mesh, short) = remesh(self, part, goal, options.choice(Key::AdaptSurface) == "smooth", stop)?;
            Ok((carry(self, mesh, Manner::of(options), stop)?, short))
        })?;
        log_cut(self, monitor);
        log_short(short, monitor);
        Ok(mesh)
    }
}
