//! Geometry deviations, and SDG.

use super::condense::{Condenser, Deviation, Pile};
use super::nearby::{MeshIndex, Segments, facets};
use crate::error::Result;
use crate::geometry::{Part, Spot};
use crate::math::{Bounds, Each, NONE, Tree, Vec3, area_vector, blend, longest_side, show, steps};
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::reference::{Line, Reference};
use crate::workers::Stop;

/// Elements longer than this many sizes get more samples, so that none bridges a gap unnoticed.
const LONGEST_FACET: f64 = 1.6;
/// Bounds the samples of an absurdly large element.
const MOST_DIVISIONS: usize = 16;

/// A walk from the last sample's foot needs no search after it, if it ends within this many sizes of the next sample,
const CLOSE: f64 = 0.05;
/// and within so many times the distances of late. One sample in so many gets a search anyway.
const LIKE_THE_LAST: f64 = 4.0;
const SEARCH_EVERY: usize = 16;

/// Says how near a walk must come to each of a run of samples.
struct Trust {
    size: f64,
    /// The largest distance of late.
    recent: f64,
    count: usize,
}

impl Trust {
    fn new(reference: &Reference) -> Self {
        Self { size: reference.geometry.resolution(), recent: 0.0, count: 0 }
    }

    fn measure(&mut self, distance_within: impl FnOnce(f64) -> f64) -> f64 {
        let close = if self.count.is_multiple_of(SEARCH_EVERY) { 0.0 } else { LIKE_THE_LAST * self.recent };
        let distance = distance_within(close.clamp(1e-11 * self.size, CLOSE * self.size));
        (self.recent, self.count) = (distance.max(0.8 * self.recent), self.count + 1);
        distance
    }
}

struct FaceSample {
    point: Vec3,
    area: f64,
    face: u32,
}

/// Measures the distance from points to the part, each starting from the last.
pub struct Prober<'a> {
    part: &'a Part,
    hint: usize,
}

impl<'a> Prober<'a> {
    pub fn new(part: &'a Part) -> Self {
        Self { part, hint: 0 }
    }

    pub fn distance(&mut self, point: &Vec3) -> f64 {
        self.arrive(point, &self.part.nearest(point, self.hint).0)
    }

    fn arrive(&mut self, point: &Vec3, spot: &Spot) -> f64 {
        self.hint = spot.triangle;
        (point - blend(&self.part.corners(spot.triangle), spot.weights) - self.part.bulge(spot)).norm()
    }

    /// For a point beside the last. If a walk ends within `close` under it, no nearer foot is sought.
    fn onward(&mut self, point: &Vec3, close: f64) -> f64 {
        let (spot, squared) = self.part.walk(point, self.hint);
        if squared < close * close && !spot.weights.contains(&0.0) {
            return self.arrive(point, &spot);
        }
        self.arrive(point, &self.part.nearest(point, spot.triangle).0)
    }

    pub fn measure(mut self) -> impl FnMut(&Vec3) -> f64 {
        move |point| self.distance(point)
    }

    /// Whether a walk alone shows that a point lies within half of a distance.
    fn is_well_within(&mut self, point: &Vec3, limit: f64) -> bool {
        let (spot, squared) = self.part.walk(point, self.hint);
        self.hint = spot.triangle;
        squared.sqrt() + self.part.bulge(&spot).norm() < 0.5 * limit
    }
}

/// The deviations one way between part and mesh, and the largest beyond the limit with its place.
struct Survey<T> {
    pile: Pile,
    worst: (f64, Option<T>),
}

impl<T> Survey<T> {
    fn note(&mut self, distance: f64, place: Option<T>) {
        if distance > self.worst.0 {
            self.worst = (distance, place);
        }
    }

    fn join(mut self, other: Self) -> Self {
        self.pile.join(&other.pile);
        self.note(other.worst.0, other.worst.1);
        self
    }
}

/// What all candidates' geometry is measured with.
pub struct Fidelity {
    samples: Vec<FaceSample>,
    holes: Tree,
    /// Each line as segments, where nodes are measured against lines.
    polylines: Vec<Segments>,
    line_distance: &'static str,
    surface_share: f64,
    condenser: Condenser,
    /// Beyond this distance, the part is bare or the mesh is off it.
    pub limit: f64,
}

/// Points spread evenly over the area of each face, at least one on each.
fn sample_faces(part: &Part, spacing: f64) -> Vec<FaceSample> {
    // Steps of the two-dimensional golden sequence, which fills a square evenly.
    const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    let mut order: Vec<usize> = (0..part.triangles.len()).collect();
    order.sort_by_key(|&triangle| part.triangles[triangle].face);
    let area_of = |triangle: usize| area_vector(&part.corners(triangle)).norm();
    let mut samples = Vec::new();
    for triangles in order.chunk_by(|&a, &b| part.triangles[a].face == part.triangles[b].face) {
        let total: f64 = triangles.iter().map(|&triangle| area_of(triangle)).sum();
        let area = total / steps(total / (spacing * spacing)) as f64;
        let mut owed = 0.437 * area;
        for &triangle in triangles {
            owed += area_of(triangle);
            while owed > area {
                owed -= area;
                let [u, v] = STEPS.each(|step| (0.5 + step * samples.len() as f64).fract());
                let weights = if u + v > 1.0 { [u + v - 1.0, 1.0 - u, 1.0 - v] } else { [1.0 - u - v, u, v] };
                samples.push(FaceSample {
                    point: blend(&part.corners(triangle), weights) + part.bulge(&Spot { triangle, weights }),
                    area,
                    face: part.triangles[triangle].face,
                });
            }
        }
    }
    samples
}

/// The weights of a rule of degree 2 on each of the `divisions`² pieces of a triangle.
fn quadrature(divisions: usize) -> impl Iterator<Item = [f64; 3]> {
    let cells = (0..divisions).flat_map(move |i| (0..divisions).map(move |j| (i, j)));
    cells.flat_map(move |(i, j)| {
        [[1.0, 1.0], [4.0, 1.0], [1.0, 4.0]].each(|[a, b]| {
            let [u, v] = [(i as f64 + a / 6.0) / divisions as f64, (j as f64 + b / 6.0) / divisions as f64];
            if i + j >= divisions { [u + v - 1.0, 1.0 - u, 1.0 - v] } else { [1.0 - u - v, u, v] }
        })
    })
}

impl Fidelity {
    pub fn new(reference: &Reference, options: &Options) -> Self {
        let geometry = &reference.geometry;
        let line_distance = options.choice(Key::LineDistance);
        let segments = |line: &Line| {
            Segments::new(line.points().windows(2).map(|pair| [pair[0].into(), pair[1].into()]).collect())
        };
        Self {
            samples: sample_faces(&geometry.part, options.real(Key::SurfaceSpacing) * geometry.resolution()),
            holes: Tree::new(reference.closed_holes.iter().map(|hole| Bounds::around(hole.centre, hole.radius))),
            polylines: reference.lines().iter().filter(|_| line_distance == "line").map(segments).collect(),
            line_distance,
            surface_share: options.real(Key::SurfaceShare),
            condenser: Condenser::named(options.choice(Key::CondenseGeometry)),
            limit: options.real(Key::OffDistance) * geometry.size(),
        }
    }

    fn is_in_hole(&self, reference: &Reference, point: &Vec3) -> bool {
        let within =
            |hole: usize| (reference.closed_holes[hole].centre - point).norm() <= reference.closed_holes[hole].radius;
        !reference.closed_holes.is_empty()
            && self
                .holes
                .nearest(point, f64::MIN_POSITIVE, |hole| if within(hole) { 0.0 } else { f64::INFINITY })
                .is_some()
    }

    fn survey<T>(&self, reference: &Reference) -> Survey<T> {
        Survey { pile: self.condenser.pile(reference.geometry.size()), worst: (self.limit, None) }
    }

    fn along_lines(&self, reference: &Reference, mesh: &Mesh, index: &MeshIndex, stop: &Stop) -> Result<Pile> {
        let mut pile = self.condenser.pile(reference.geometry.size());
        for (number, line) in reference.lines().iter().enumerate() {
            stop.check()?;
            let (samples, hint) = (line.samples.iter(), &mut 0);
            let distances: Vec<f64> = match self.line_distance {
                "edge" => samples.map(|sample| index.to_edge(sample, hint)).collect(),
                "node" => samples.map(|sample| (mesh.point(index.node(sample)) - sample).norm()).collect(),
                _ => {
                    let mut nodes: Vec<u32> = samples.map(|sample| index.node(sample)).collect();
                    nodes.sort_unstable();
                    nodes.dedup();
                    nodes
                        .iter()
                        .filter_map(|&node| self.polylines[number].distance(&mesh.point(node), f64::INFINITY, |_| true))
                        .collect()
                }
            };
            let share = line.length() / distances.len() as f64;
            distances.into_iter().for_each(|value| pile.add(Deviation { value, share, weight: line.weight() }));
        }
        Ok(pile)
    }

    fn part_to_mesh(
        &self,
        reference: &Reference,
        index: &MeshIndex,
        faults: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<Pile> {
        let pieces = stop.pieces(self.samples.len(), |range| {
            let mut survey = self.survey(reference);
            let (mut hint, mut trust) = (0, Trust::new(reference));
            for sample in &self.samples[range] {
                let distance = trust.measure(|close| index.to_surface(&sample.point, &mut hint, close));
                survey.note(distance, Some(sample));
                if !self.is_in_hole(reference, &sample.point) {
                    survey.pile.add(Deviation::new(distance, sample.area));
                }
            }
            survey
        })?;
        let Survey { pile, worst } = pieces.into_iter().fold(self.survey(reference), Survey::join);
        if let (distance, Some(sample)) = worst {
            let face = reference.geometry.part.face_id(sample.face);
            faults.push(format!("face {face} is bare at {}, {distance:.3e} from the mesh", show(&sample.point)));
        }
        Ok(pile)
    }

    fn mesh_to_part(
        &self,
        reference: &Reference,
        mesh: &Mesh,
        most_divisions: usize,
        faults: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<Pile> {
        // Each node is probed from the first element that has it.
        let mut owners = vec![NONE; mesh.nodes().len()];
        for (element, index) in mesh.elements().zip(0..) {
            element.nodes.iter().for_each(|&node| owners[node as usize] = owners[node as usize].min(index));
        }
        let pieces = stop.pieces(mesh.elements().len(), |range| {
            let (mut survey, mut prober) = (self.survey(reference), Prober::new(&reference.geometry.part));
            let mut trust = Trust::new(reference);
            for index in range {
                for facet in facets(&mesh.outline(index)) {
                    let divisions =
                        steps(longest_side(&facet) / (LONGEST_FACET * reference.geometry.size())).min(most_divisions);
                    let share = area_vector(&facet).norm() / (3 * divisions * divisions) as f64;
                    quadrature(divisions).map(|weights| blend(&facet, weights)).for_each(|point| {
                        if !self.is_in_hole(reference, &point) {
                            let distance = trust.measure(|close| prober.onward(&point, close));
                            survey.note(distance, Some(point));
                            survey.pile.add(Deviation::new(distance, share));
                        }
                    });
                }
                let own = mesh.element(index).nodes.iter().filter(|&&node| owners[node as usize] as usize == index);
                for point in own.map(|&node| mesh.point(node)) {
                    if !prober.is_well_within(&point, self.limit) && !self.is_in_hole(reference, &point) {
                        survey.note(prober.distance(&point), Some(point));
                    }
                }
            }
            survey
        })?;
        let Survey { pile, worst } = pieces.into_iter().fold(self.survey(reference), Survey::join);
        if let (distance, Some(point)) = worst {
            faults.push(format!("the mesh lies {distance:.3e} off the part at {}", show(&point)));
        }
        Ok(pile)
    }

    /// SDG. Adds a fault if the part is bare or the mesh lies off it. A misplaced mesh is not worth many samples.
    pub fn score(
        &self,
        reference: &Reference,
        index: &MeshIndex,
        is_misplaced: bool,
        faults: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<f64> {
        let (mesh, size) = (index.mesh, reference.geometry.size());
        let groups = [
            (self.along_lines(reference, mesh, index, stop)?, 1.0 - self.surface_share),
            (self.part_to_mesh(reference, index, faults, stop)?, 0.5 * self.surface_share),
            (
                self.mesh_to_part(reference, mesh, if is_misplaced { 1 } else { MOST_DIVISIONS }, faults, stop)?,
                0.5 * self.surface_share,
            ),
        ];
        let condensed = |(pile, weight): &(Pile, f64)| {
            let value = pile.value()?;
            Some(if self.condenser == Condenser::Sum {
                Deviation { value, share: 1.0, weight: *weight }
            } else {
                Deviation::new(value, *weight)
            })
        };
        let groups: Vec<Deviation> = groups.iter().filter_map(condensed).collect();
        Ok(self.condenser.for_parts().condense(&groups, size).unwrap_or(0.0))
    }
}
