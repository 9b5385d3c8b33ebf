//! The structure analyser, and the reference that it produces: the lines of a part that matter mechanically.

mod edits;
mod holes;
mod inclination;
mod modal;
mod ruler;
pub(crate) mod strips;
mod wishes;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::error::Result;
use crate::field::Sizes;
use crate::geometry::{EdgeKind, Geometry};
use crate::math::{Vec3, lerp, running_totals};
use crate::options::{Key, Options};
use crate::workers::{Crew, Monitor};
pub(crate) use edits::{Edit, Edits};
pub(crate) use holes::Hole;
pub(crate) use inclination::inward;
use ruler::{Ruler, middles};
pub(crate) use wishes::{Region, Wishes};

/// Faces whose normals differ by more than this many degrees meet at an acute angle.
const KNIFE_EDGE: f64 = 91.0;
/// A bend within this many resolutions of an edge is as sharp as a fold.
const CLOSE_BY: f64 = 0.008;

/// What the analyser measured along one edge of the part. Angles are in degrees.
pub(crate) struct EdgeSurvey {
    ruler: Ruler,
    /// γ at the middles of equal pieces; none on a free or branch edge.
    inclinations: Vec<f64>,
    /// The largest angle between the normals on the edge itself.
    fold: f64,
    /// The same, but a fillet too tight for any element to show counts as a fold.
    pub sharpness: f64,
}

/// The stretch of one of the part's edges that a line follows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub edge: usize,
    id: i64,
    pub parameters: [f64; 2],
    /// Whether it leaves some of the edge out.
    pub is_section: bool,
}

/// One line of a [`Reference`].
#[derive(Clone, Debug)]
pub struct Line {
    points: Vec<[f64; 3]>,
    length: f64,
    weight: f64,
    /// At the middles of equal pieces.
    pub(crate) samples: Vec<Vec3>,
    pub(crate) stretch: Option<Stretch>,
}

impl Line {
    /// A polyline that follows it closely.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// How much it counts beside the other lines, per unit of length.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The id of the edge that it follows, unless it was supplied as a polyline.
    pub fn edge(&self) -> Option<i64> {
        self.stretch.map(|stretch| stretch.id)
    }
}

/// The lines of a part that meshes are scored against.
#[derive(Clone)]
pub struct Reference {
    pub(crate) geometry: Geometry,
    pub(crate) surveys: Arc<[EdgeSurvey]>,
    pub(crate) closed_holes: Vec<Hole>,
    pub(crate) open_holes: Vec<Hole>,
    pub(crate) wishes: Wishes,
    /// Those of a study's fields.
    pub(crate) sizes: Sizes,
    pub(crate) edits: Edits,
    /// By the edge's id. 0 drops its lines.
    pub(crate) modal_weights: BTreeMap<i64, f64>,
    /// For each edge, the shares of its length between which the analyser found a line.
    found: Arc<[Vec<[f64; 2]>]>,
    lines: Vec<Line>,
    global_edge_value: f64,
    spacing: f64,
}

/// The shares of an edge's length between which it is a line.
fn important_stretches(inclinations: &[f64], global: f64, options: &Options) -> Vec<[f64; 2]> {
    let threshold = global.max(options.real(Key::NeverAngle)).min(options.real(Key::AlwaysAngle));
    let counts = |inclination: f64| inclination >= threshold - options.real(Key::AngleTolerance);
    let count = inclinations.len() as f64;
    let whole = |is_line: bool| is_line.then_some([0.0, 1.0]).into_iter().collect();
    match options.choice(Key::Rule) {
        "max" => whole(inclinations.iter().copied().any(counts)),
        "mean" => whole(counts(inclinations.iter().sum::<f64>() / count)),
        _ => {
            let runs = || inclinations.chunk_by(|&a, &b| counts(a) == counts(b));
            let ends = running_totals(runs().map(|run| run.len() as f64));
            runs()
                .zip(ends.windows(2))
                .filter(|(run, _)| counts(run[0]))
                .map(|(_, ends)| [ends[0] / count, ends[1] / count])
                .collect()
        }
    }
}

impl Reference {
    pub(crate) fn without_wishes(&self) -> Self {
        Self { wishes: Wishes::default(), ..self.clone() }
    }

    /// Whether it has the same wishes and weights, and lines that differ by no more than their division could make them.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let tolerance = 0.01 * self.geometry.size();
        let is_near = |a: &[f64; 3], b: &[f64; 3]| (Vec3::from(*a) - Vec3::from(*b)).norm() <= tolerance;
        let is_same = |(a, b): (&Line, &Line)| {
            let compared = if a.points.len() == b.points.len() { a.points.len() } else { 1 };
            let is_as_long = (a.length - b.length).abs() <= tolerance + 0.01 * a.length;
            a.weight == b.weight
                && is_as_long
                && a.points.iter().zip(&b.points).take(compared).all(|(a, b)| is_near(a, b))
        };
        self.wishes == other.wishes
            && self.lines.len() == other.lines.len()
            && self.lines.iter().zip(&other.lines).all(is_same)
    }

    /// Analyses a part under the options `reference.*` and `features.*`.
    pub fn new(geometry: &Geometry, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        geometry.check_options(options)?;
        let part = &geometry.part;
        let spacing = options.real(Key::Spacing) * geometry.resolution();
        let reach = options.real(Key::Reach) * geometry.size();
        let surveys =
            Crew { threads: options.threads(), monitor }.map("analysing edges", part.edges.len(), |index| {
                let (edge, ruler) = (&part.edges[index], Ruler::new(part, &part.edges[index]));
                let at = |share| inclination::at(part, edge, ruler.parameter(share), reach);
                let samples: Vec<_> = middles(ruler.length(), spacing).filter_map(at).collect();
                let fold = samples.iter().map(|sample| sample.fold.to_degrees()).fold(0.0, f64::max);
                let inclinations = samples.iter().map(|sample| (sample.fold + sample.bend).to_degrees()).collect();
                let close_by = inclination::at(part, edge, ruler.parameter(0.5), CLOSE_BY * geometry.resolution());
                let sharpness = close_by.map_or(fold, |sample| fold.max((sample.fold + sample.bend).to_degrees()));
                Ok(EdgeSurvey { ruler, inclinations, fold, sharpness })
            })?;

        // Weighted by length, since an edge shorter than the spacing still has a sample.
        let (mut integral, mut length) = (0.0, 0.0);
        for (survey, _) in surveys.iter().zip(&part.kinds).filter(|entry| *entry.1 == EdgeKind::Shared) {
            integral +=
                survey.ruler.length() * survey.inclinations.iter().sum::<f64>() / survey.inclinations.len() as f64;
            length += survey.ruler.length();
        }
        let global_edge_value = if length > 0.0 { options.real(Key::Factor) * integral / length } else { 0.0 };

        let stretches = |(edge, survey): (usize, &EdgeSurvey)| match part.kinds[edge] {
            EdgeKind::Seam => Vec::new(),
            EdgeKind::Shared if options.choice(Key::Lines) == "important" && !part.partings.contains(&edge) => {
                important_stretches(&survey.inclinations, global_edge_value, options)
            }
            _ => vec![[0.0, 1.0]],
        };
        let mut reference = Self {
            geometry: geometry.clone(),
            open_holes: holes::find(part, &surveys),
            closed_holes: Vec::new(),
            wishes: Wishes::default(),
            sizes: Sizes::default(),
            edits: Edits::default(),
            modal_weights: BTreeMap::new(),
            found: surveys.iter().enumerate().map(stretches).collect(),
            surveys: surveys.into(),
            lines: Vec::new(),
            global_edge_value,
            spacing,
        };
        reference.lines = (0..part.edges.len()).flat_map(|edge| reference.found_lines(edge)).collect();
        reference.close_holes(options);
        Ok(reference)
    }

    /// Applies the rule for holes: the rims of those that it closes are no lines, and those that it opens are again.
    /// The caller's edits stand.
    pub(crate) fn close_holes(&mut self, options: &Options) {
        let (usual, sizes) = (self.geometry.size(), self.sizes.clone());
        let size = |hole: &Hole| if sizes.is_empty() { usual } else { usual.min(sizes.size_at(&hole.centre)) };
        let opened: Vec<Hole> =
            self.closed_holes.extract_if(.., |hole| !hole.is_closed_by(options, size(hole))).collect();
        let mut is_gone = vec![false; self.surveys.len()];
        for hole in self.open_holes.extract_if(.., |hole| hole.is_closed_by(options, size(hole))) {
            hole.edges.iter().for_each(|&edge| is_gone[edge] = true);
            self.closed_holes.push(hole);
        }
        // A reference that the caller has supplied whole gains no line.
        let is_analysed = self.lines.iter().any(|line| line.stretch.is_some());
        let is_edited = self.edited_pieces();
        for &edge in opened.iter().flat_map(|hole| &hole.edges).filter(|&&edge| is_analysed && !is_edited[edge]) {
            self.lines.retain(|line| !Self::follows(line, &[edge]));
            self.lines.extend(self.found_lines(edge));
        }
        self.lines.retain(|line| line.stretch.is_none_or(|stretch| !is_gone[stretch.edge] || is_edited[stretch.edge]));
        self.open_holes.extend(opened);
    }

    /// The analyser's lines along an edge, as modes have weighted them.
    fn found_lines(&self, edge: usize) -> Vec<Line> {
        let weight = self.modal_weights.get(&self.geometry.part.edges[edge].id).copied().unwrap_or(1.0);
        self.found[edge].iter().filter(|_| weight > 0.0).map(|&shares| self.line_along(edge, shares, weight)).collect()
    }

    /// The line along an edge, between two shares of its length.
    fn line_along(&self, index: usize, shares: [f64; 2], weight: f64) -> Line {
        let (part, ruler) = (&self.geometry.part, &self.surveys[index].ruler);
        let (edge, length) = (&part.edges[index], ruler.length() * (shares[1] - shares[0]));
        let parameters = shares.map(|share| ruler.parameter(share));
        let sampled: Vec<f64> =
            middles(length, self.spacing).map(|share| ruler.parameter(lerp(shares, share))).collect();
        let nodes = edge.parameters.iter().filter(|&&t| parameters[0] < t && t < parameters[1]);
        let mut drawn: Vec<f64> = sampled.iter().chain(nodes).chain(&parameters).copied().collect();
        drawn.sort_by(f64::total_cmp);
        drawn.dedup_by(|a, b| *a - *b < 1e-9 * (parameters[1] - parameters[0]));
        Line {
            points: drawn.iter().map(|&t| part.on_edge(edge, t)[0].into()).collect(),
            samples: sampled.iter().map(|&t| part.on_edge(edge, t)[0]).collect(),
            stretch: Some(Stretch { edge: index, id: edge.id, parameters, is_section: shares != [0.0, 1.0] }),
            length,
            weight,
        }
    }

    /// The lines.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The length of all lines.
    pub fn length(&self) -> f64 {
        self.lines.iter().fold(0.0, |sum, line| sum + line.length)
    }

    /// Γ in degrees; 0 for a part with no edge between two faces.
    pub fn global_edge_value(&self) -> f64 {
        self.global_edge_value
    }

    /// Whether a mesh may fold sharply along one of the part's edges.
    pub(crate) fn is_knife_edge(&self, edge: usize) -> bool {
        self.geometry.part.kinds[edge] == EdgeKind::Branch || self.surveys[edge].fold > KNIFE_EDGE
    }
}
