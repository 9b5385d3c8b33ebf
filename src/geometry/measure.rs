//! Area, volume, mass properties and bounding box.

use nalgebra::{Matrix3, Matrix4};
use rustc_hash::FxHashMap;

use super::orient::orient;
use super::part::{Part, Spot, Triangle};
use super::shells::shells;
use crate::math::{Bounds, Each, Vec3, area_vector};

/// The counts and measures of a part, after sewing.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The host's bodies; in faceted input, the shells that bound no void.
    pub bodies: usize,
    /// The faces; in faceted input, the regions between creases.
    pub faces: usize,
    /// The edges, with seams and without degenerate ones.
    pub edges: usize,
    /// The area of all faces.
    pub area: f64,
    /// The volume within closed shells.
    pub volume: f64,
    /// The lowest and the highest corner of the bounding box.
    pub bounds: [[f64; 3]; 2],
    /// The centre of mass of the volume; of the faces, if they enclose none.
    pub centre: [f64; 3],
    /// The tensor of inertia about that centre, for a mass of 1 in each unit of volume, or else of area.
    pub inertia: [[f64; 3]; 3],
    /// The connected pieces of the boundary, those of voids too.
    pub shells: usize,
    /// The through holes of all shells. A hole in an open shell is none.
    pub genus: usize,
}

impl Summary {
    pub(crate) fn diagonal(&self) -> f64 {
        (Vec3::from(self.bounds[1]) - Vec3::from(self.bounds[0])).norm()
    }
}

/// For each triangle, the points of the true shape over the middles of its sides.
fn middles(part: &Part) -> Vec<[Vec3; 3]> {
    let mut on_edges = FxHashMap::default();
    for edge in &part.edges {
        for (chord, pair) in edge.nodes.windows(2).enumerate() {
            let middle = part.on_edge(edge, part.edge_parameter(edge, chord, 0.5))[0];
            on_edges.extend([([pair[0], pair[1]], middle), ([pair[1], pair[0]], middle)]);
        }
    }
    let middle = |triangle: usize, corner: usize| {
        let (nodes, next) = (part.triangles[triangle].nodes, (corner + 1) % 3);
        let mut weights = [0.0; 3];
        (weights[corner], weights[next]) = (0.5, 0.5);
        on_edges
            .get(&[nodes[corner], nodes[next]])
            .copied()
            .unwrap_or_else(|| part.on_face(&Spot { triangle, weights }).0)
    };
    (0..part.triangles.len()).map(|triangle| [0, 1, 2].each(|corner| middle(triangle, corner))).collect()
}

/// The integrals of the products of x, y, z and 1.
type Moments = Matrix4<f64>;

fn moments_of(point: &Vec3) -> Moments {
    point.push(1.0) * point.push(1.0).transpose()
}

/// The moments of the quadratic triangle through corners and middles: by its area, and by the volume of its cone to the
/// origin.
fn integrate([a, b, c]: [Vec3; 3], [ab, bc, ca]: [Vec3; 3], normal: &Vec3) -> [Moments; 2] {
    // A rule of degree 4, which is exact for the volume (Dunavant 1985).
    const RULE: [(f64, f64); 2] =
        [(0.445_948_490_915_965, 0.223_381_589_678_011), (0.091_576_213_509_771, 0.109_951_743_655_322)];
    let (bulge_ab, bulge_bc, bulge_ca) = (ab * 4.0 - (a + b) * 2.0, bc * 4.0 - (b + c) * 2.0, ca * 4.0 - (c + a) * 2.0);
    let mut sums = [Moments::zeros(); 2];
    for (x, weight) in RULE {
        for (u, v) in [(x, x), (x, 1.0 - 2.0 * x), (1.0 - 2.0 * x, x)] {
            let w = 1.0 - u - v;
            let point = a * w + b * u + c * v + bulge_ab * (w * u) + bulge_bc * (u * v) + bulge_ca * (v * w);
            let du = b - a + bulge_ab * (w - u) + (bulge_bc - bulge_ca) * v;
            let dv = c - a + bulge_ca * (w - v) + (bulge_bc - bulge_ab) * u;
            let area = du.cross(&dv) * (0.5 * weight);
            // Where a curved side bulges through a sliver, the area that it takes away counts negative.
            sums[0] += moments_of(&point) * area.norm().copysign(area.dot(normal));
            sums[1] += moments_of(&point) * area.dot(&point);
        }
    }
    let degree = |axis: usize| f64::from(axis < 3);
    [sums[0], sums[1].map_with_location(|i, j, sum| sum / (3.0 + degree(i) + degree(j)))]
}

pub struct Enclosure {
    /// For each face, how often it bounds a volume, with its sign.
    pub weights: Vec<f64>,
    bodies: usize,
    /// Of each shell.
    genera: Vec<usize>,
}

pub fn enclosure(part: &Part) -> Enclosure {
    let face_count = part.triangles.iter().map(|triangle| triangle.face as usize + 1).max().unwrap_or(0);
    let faces = part.brep.as_ref().map_or(&[][..], |brep| &brep.faces);
    let (mut weights, mut genera) = (vec![0.0; face_count], Vec::new());
    let mut add = |triangles: &[Triangle], body_of: &dyn Fn(u32) -> usize| {
        let orientation = orient(&part.points, triangles, face_count, body_of);
        for face in (0..face_count).filter(|&face| orientation.closed[face]) {
            weights[face] += if orientation.flips[face] { -1.0 } else { 1.0 };
        }
        genera.extend(shells(triangles).1);
        orientation.outer_shells
    };
    let bodies = match &part.brep {
        None => add(&part.triangles, &|_| 0),
        Some(brep) if faces.iter().all(|face| face.bodies.len() == 1) => {
            add(&part.triangles, &|face| faces.get(face as usize).map_or(0, |own| own.bodies[0]));
            brep.body_count
        }
        Some(brep) => {
            for body in 0..brep.body_count {
                // Facets that were added to the host's faces have no body of their own.
                let is_own = |face: u32| faces.get(face as usize).map_or(body == 0, |own| own.bodies.contains(&body));
                let own = part.triangles.iter().filter(|triangle| is_own(triangle.face));
                add(&own.copied().collect::<Vec<_>>(), &|_| body);
            }
            brep.body_count
        }
    };
    Enclosure { weights, bodies, genera }
}

pub fn summarise(part: &Part) -> Summary {
    let middles = middles(part);
    let bounds =
        Bounds::of((0..middles.len()).flat_map(|triangle| part.corners(triangle).into_iter().chain(middles[triangle])));
    let Enclosure { weights, bodies, genera } = enclosure(part);
    let (mut present, mut area, mut volume) = (vec![false; weights.len()], Moments::zeros(), Moments::zeros());
    for (index, triangle) in part.triangles.iter().enumerate() {
        let [corners, middles] =
            [part.corners(index), middles[index]].each(|points| points.each(|point| point - bounds.centre()));
        let normal = if part.brep.is_some() { triangle.normals.iter().sum() } else { area_vector(&corners) };
        let [own_area, cone] = integrate(corners, middles, &normal);
        area += own_area;
        if weights[triangle.face as usize] != 0.0 {
            // Where the surface tapers, it misses the quadratic triangle's centre by a bubble, whose mean height is
            // 9/20 of that at the centre.
            let spot = Spot { triangle: index, weights: [1.0 / 3.0; 3] };
            let centre = (middles.iter().sum::<Vec3>() * 4.0 - corners.iter().sum::<Vec3>()) / 9.0;
            let bubble = part.on_face(&spot).0 - bounds.centre() - centre;
            volume += (cone + moments_of(&centre) * (0.45 * bubble.dot(&area_vector(&corners))))
                * weights[triangle.face as usize];
        }
        present[triangle.face as usize] = true;
    }
    let faces = present.iter().filter(|&&present| present).count();
    let moments = if volume.m44 > 1e-12 * area.m44 * bounds.diagonal() { volume } else { area };
    let centre = moments.column(3).xyz() / moments.m44;
    let spread = moments.fixed_view::<3, 3>(0, 0) - centre * centre.transpose() * moments.m44;
    Summary {
        bodies,
        faces,
        edges: part.edges.len(),
        area: area.m44,
        volume: volume.m44,
        bounds: [bounds.low.into(), bounds.high.into()],
        centre: (centre + bounds.centre()).into(),
        inertia: (Matrix3::identity() * spread.trace() - spread).into(),
        shells: genera.len(),
        genus: genera.iter().sum(),
    }
}
