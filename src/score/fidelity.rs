//! Geometry deviations, and SDG.

use super::condense::{Condenser, Deviation};
use super::nearby::{MeshIndex, Segments, facets};
use crate::error::Result;
use crate::geometry::{Part, Spot};
use crate::math::{Bounds, Tree, Vec3, area_vector, blend, longest_side, show, steps};
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::reference::{Line, Reference};
use crate::workers::Stop;

/// Elements longer than this many sizes get more samples, so that none bridges a gap unnoticed.
const LONGEST_FACET: f64 = 1.6;
/// Bounds the samples of an absurdly large element.
const MOST_DIVISIONS: usize = 16;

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
        let spot = self.part.nearest(point, self.hint).0;
        self.hint = spot.triangle;
        (point - blend(&self.part.corners(spot.triangle), spot.weights) - self.part.bulge(&spot)).norm()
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
                let [u, v] = STEPS.map(|step| (0.5 + step * samples.len() as f64).fract());
                let weights = if u + v > 1.0 { [u + v - 1.0, 1.0 - u, 1.0 - v] } else { [1.0 - u - v, u, v] };
                samples.push(FaceSample {
                    point: part.on_face(&Spot { triangle, weights }).0,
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
        [[1.0, 1.0], [4.0, 1.0], [1.0, 4.0]].map(|[a, b]| {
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
        self.holes.nearest(point, f64::MIN_POSITIVE, |hole| if within(hole) { 0.0 } else { f64::INFINITY }).is_some()
    }

    fn along_lines(
        &self,
        reference: &Reference,
        mesh: &Mesh,
        index: &MeshIndex,
        stop: &Stop,
    ) -> Result<Vec<Deviation>> {
        let mut deviations = Vec::new();
        for (number, line) in reference.lines().iter().enumerate() {
            stop.check()?;
            let samples = line.samples.iter();
            let distances: Vec<f64> = match self.line_distance {
                "edge" => samples.map(|sample| index.to_edge(sample)).collect(),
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
            deviations.extend(distances.into_iter().map(|value| Deviation { value, share, weight: line.weight() }));
        }
        Ok(deviations)
    }

    fn part_to_mesh(
        &self,
        reference: &Reference,
        index: &MeshIndex,
        faults: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<Vec<Deviation>> {
        let (mut deviations, mut worst) = (Vec::with_capacity(self.samples.len()), (self.limit, None));
        for sample in &self.samples {
            stop.check()?;
            let distance = index.to_surface(&sample.point);
            if distance > worst.0 {
                worst = (distance, Some(sample));
            }
            deviations
                .extend((!self.is_in_hole(reference, &sample.point)).then_some(Deviation::new(distance, sample.area)));
        }
        if let (distance, Some(sample)) = worst {
            let face = reference.geometry.part.face_id(sample.face);
            faults.push(format!("face {face} is bare at {}, {distance:.3e} from the mesh", show(&sample.point)));
        }
        Ok(deviations)
    }

    fn mesh_to_part(
        &self,
        reference: &Reference,
        mesh: &Mesh,
        most_divisions: usize,
        faults: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<Vec<Deviation>> {
        let mut prober = Prober::new(&reference.geometry.part);
        let mut deviations = crate::error::reserved(3 * mesh.elements().len())?;
        let mut worst = (self.limit, None);
        let mut probe = |point: Vec3| {
            let distance = (!self.is_in_hole(reference, &point)).then(|| prober.distance(&point))?;
            if distance > worst.0 {
                worst = (distance, Some(point));
            }
            Some(distance)
        };
        let mut seen = vec![false; mesh.nodes().len()];
        for (index, element) in mesh.elements().enumerate() {
            stop.check()?;
            for &node in element.nodes.iter().filter(|&&node| !std::mem::replace(&mut seen[node as usize], true)) {
                probe(mesh.point(node));
            }
            for facet in facets(&mesh.outline(index)) {
                let divisions =
                    steps(longest_side(&facet) / (LONGEST_FACET * reference.geometry.size())).min(most_divisions);
                let share = area_vector(&facet).norm() / (3 * divisions * divisions) as f64;
                let distances = quadrature(divisions).filter_map(|weights| probe(blend(&facet, weights)));
                deviations.extend(distances.map(|distance| Deviation::new(distance, share)));
            }
        }
        if let (distance, Some(point)) = worst {
            faults.push(format!("the mesh lies {distance:.3e} off the part at {}", show(&point)));
        }
        Ok(deviations)
    }

    /// SDG. Adds a fault if the part is bare or the mesh lies off it. A misplaced mesh is not worth many samples.
    pub fn score(
        &self,
        reference: &Reference,
        mesh: &Mesh,
        is_misplaced: bool,
        faults: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<f64> {
        let (index, size) = (MeshIndex::new(mesh), reference.geometry.size());
        let groups = [
            (self.along_lines(reference, mesh, &index, stop)?, 1.0 - self.surface_share),
            (self.part_to_mesh(reference, &index, faults, stop)?, 0.5 * self.surface_share),
            (
                self.mesh_to_part(reference, mesh, if is_misplaced { 1 } else { MOST_DIVISIONS }, faults, stop)?,
                0.5 * self.surface_share,
            ),
        ];
        let condensed = |(deviations, weight): &(Vec<Deviation>, f64)| {
            let value = self.condenser.condense(deviations, size)?;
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
