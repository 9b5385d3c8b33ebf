//! Judges a mesh's elements, and lists the limits that they break.

use std::sync::Arc;

use super::criteria::Criteria;
use super::elements::ElementScore;
use super::gauge::Gauge;
use super::judge::Judge;
use crate::error::{Result, ensure};
use crate::field::Sizes;
use crate::mesh::{Mesh, MeshSet, SetKind, curved};
use crate::options::{Key, Options};
use crate::workers::Stop;

/// Sets of failed elements get ids from here on, or above the mesh's own.
const FIRST_SET_ID: i64 = 90_001;

/// The elements that break one limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The measure's name, or `inverted`.
    pub measure: &'static str,
    /// The elements that the limit is for: a `shape` of the criteria file, or `second_order` for `inverted`.
    pub shapes: &'static str,
    /// Whether the limit is a maximum.
    pub is_maximum: bool,
    /// In the mesh's units.
    pub limit: f64,
    /// The value furthest beyond it.
    pub worst: f64,
    /// The element with that value, counted from 0; `None` for a measure of the whole mesh.
    pub worst_element: Option<usize>,
    /// Ascending, and counted from 0; empty for a measure of the whole mesh.
    pub elements: Vec<u32>,
}

impl Failure {
    fn new(measure: &'static str, shapes: &'static str, is_maximum: bool, limit: f64) -> Self {
        Self { measure, shapes, is_maximum, limit, worst: limit, worst_element: None, elements: Vec::new() }
    }

    fn note(&mut self, element: usize, value: f64) {
        if self.elements.is_empty() || (value > self.worst) == self.is_maximum && value != self.worst {
            (self.worst, self.worst_element) = (value, Some(element));
        }
        if self.elements.last() != Some(&(element as u32)) {
            self.elements.push(element as u32);
        }
    }
}

/// A mesh, and what the criteria say of its elements.
#[derive(Clone, Debug)]
pub struct Check {
    mesh: Arc<Mesh>,
    pub(crate) judge: Arc<Judge>,
    sde: f64,
    scores: Vec<ElementScore>,
    failures: Vec<Failure>,
}

/// Each element counts its own edges.
fn mean_edge_length(mesh: &Mesh) -> f64 {
    let (mut sum, mut count) = (0.0, 0);
    for element in mesh.elements() {
        let (edges, point) = (element.shape.edges(), |end: u8| mesh.point(element.nodes[usize::from(end)]));
        sum = edges.iter().fold(sum, |sum, &[a, b]| sum + (point(a) - point(b)).norm());
        count += edges.len();
    }
    sum / count as f64
}

fn broken_limits(judge: &Judge, mesh: &Mesh, failed: impl Iterator<Item = usize>) -> Vec<Failure> {
    let (gauges, mut distance) = (&judge.gauges, judge.distance());
    let ends = |gauge: &Gauge| {
        let (criterion, name) = (&gauge.criterion, gauge.criterion.measure.names[0]);
        let shapes = criterion.measure.name_of(criterion.shapes);
        [Failure::new(name, shapes, false, criterion.min), Failure::new(name, shapes, true, criterion.max)]
    };
    let mut failures: Vec<[Failure; 2]> = gauges.list().iter().map(ends).collect();
    let end =
        |ends: &[Failure; 2], value: f64| usize::from(value > ends[1].limit || ends[0].limit == f64::NEG_INFINITY);
    for element in failed {
        let figure = gauges.figure(mesh, element);
        for (gauge, ends) in gauges.list().iter().zip(&mut failures) {
            for value in
                gauge.values(&figure, gauges.sound_speed, &mut distance).filter(|&value| gauge.excess(value) > 0.0)
            {
                ends[end(ends, value)].note(element, value);
            }
        }
    }
    failures.into_iter().flatten().collect()
}

impl Check {
    /// The option `size` is the target size; by default that is the mean length of the elements' edges. Criteria that
    /// need a part are left out.
    pub fn new(mesh: Mesh, criteria: &Criteria, options: &Options) -> Result<Self> {
        Self::under(mesh, &Sizes::default(), criteria, options)
    }

    /// The same in the field `size` or `metric` of a background mesh: where that asks for an edge of any length, L stands
    /// for it.
    pub fn with_sizes(mesh: Mesh, background: &Mesh, criteria: &Criteria, options: &Options) -> Result<Self> {
        let sizes = Sizes::of(background, options, &Stop::default())?;
        sizes.check_covers(&(0..mesh.elements().len()).map(|element| mesh.centre(element)).collect::<Vec<_>>())?;
        Self::under(mesh, &sizes, criteria, options)
    }

    fn under(mesh: Mesh, sizes: &Sizes, criteria: &Criteria, options: &Options) -> Result<Self> {
        ensure!(mesh.elements().len() > 0, NoMesh, "the mesh has no elements");
        let size = options.real_or_auto(Key::Size).unwrap_or_else(|| mean_edge_length(&mesh).max(f64::MIN_POSITIVE));
        Self::by(&Judge::new(criteria, size, sizes, options, None).into(), mesh.into())
    }

    pub(crate) fn by(judge: &Arc<Judge>, mesh: Arc<Mesh>) -> Result<Self> {
        let gauges = &judge.gauges;
        let (sde, mut scores) = gauges.score(&mesh, || judge.distance(), &Stop::default())?;
        let [mut of_solids, mut by_mid_nodes] =
            ["solid", "second_order"].map(|shapes| Failure::new("inverted", shapes, false, 0.0));
        let mut failed = Vec::new();
        for (element, score) in scores.iter_mut().enumerate() {
            // An inverted solid is among those that fail, and its other measures say nothing.
            if score.failed {
                if let Some(least) = mesh.inversion(element) {
                    of_solids.note(element, least);
                    continue;
                }
                failed.push(element);
            }
            if mesh.element(element).shape.is_second_order()
                && let least @ ..=0.0 = curved::least_share(&mesh, element)
            {
                by_mid_nodes.note(element, least);
                score.failed = true;
            }
        }
        let mut failures = broken_limits(judge, &mesh, failed.into_iter());
        failures.extend([of_solids, by_mid_nodes]);
        failures.retain(|failure| !failure.elements.is_empty());
        for (gauge, value) in gauges.mesh_wide(&mesh).filter(|(gauge, value)| gauge.excess(*value) > 0.0) {
            let (criterion, is_maximum) = (&gauge.criterion, value > gauge.criterion.max);
            let limit = if is_maximum { criterion.max } else { criterion.min };
            failures
                .push(Failure { worst: value, ..Failure::new(criterion.measure.names[0], "all", is_maximum, limit) });
        }
        Ok(Self { mesh, judge: judge.clone(), sde, scores, failures })
    }

    /// The mesh that was judged.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The target size L.
    pub fn size(&self) -> f64 {
        self.judge.size
    }

    /// The elements' deviations, condensed.
    pub fn sde(&self) -> f64 {
        self.sde
    }

    /// How many elements break a limit.
    pub fn failed(&self) -> usize {
        self.scores.iter().filter(|score| score.failed).count()
    }

    /// The score of each element.
    pub fn element_scores(&self) -> &[ElementScore] {
        &self.scores
    }

    /// The limits that are broken, in the order of the criteria.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// All failed elements, and those of each measure.
    pub(crate) fn sets(&self) -> Vec<MeshSet> {
        let all = (0..).zip(&self.scores).filter(|entry| entry.1.failed).map(|entry| entry.0).collect();
        let mut lists: Vec<(String, Vec<u32>)> = vec![("failed".into(), all)];
        for failure in &self.failures {
            let name = format!("failed_{}", failure.measure.replace('.', "_"));
            match lists.iter_mut().find(|list| list.0 == name) {
                Some(list) => list.1.extend(&failure.elements),
                None => lists.push((name, failure.elements.clone())),
            }
        }
        let first = self.mesh.sets().iter().map(|set| set.id.saturating_add(1)).fold(FIRST_SET_ID, i64::max);
        let set = |((name, mut members), offset): ((String, Vec<u32>), i64)| {
            members.sort_unstable();
            members.dedup();
            MeshSet { id: first.saturating_add(offset), name, kind: SetKind::Elements, members }
        };
        lists.into_iter().zip(0..).map(set).collect()
    }
}
