//! The facets that are added to a part, in the frame of the press.

use super::STAGE;
use super::direction::Press;
use crate::error::{Result, error};
use crate::geometry::Graft;
use crate::geometry::{Soup, Triangle};
use crate::math::{Vec2, Vec3, area_vector, is_thin, longest_side, plane, show, unit};
use crate::mesh::Sides;
use crate::workers::{Monitor, report};

/// Facets keep within this many resolutions of their surface.
pub const SAG: f64 = 0.01;
/// The sides of facets are at most this many resolutions long.
pub const LONGEST: f64 = 1.45;
/// A surface over the plan is refined at most so often.
const MOST_ROUNDS: usize = 24;
const MOST_SWEEPS: usize = 120;

#[derive(Clone, Copy)]
pub enum Face {
    Filling,
    Extension,
    PunchRadius,
    Wall,
    DieRadius,
    Binder,
}

/// For the part, and then for each [`Face`], the id and the name of its part in a mesh.
const ZONES: [(i64, &str); 7] =
    [(1, "part"), (2, "filling"), (3, "addendum"), (3, "addendum"), (3, "addendum"), (3, "addendum"), (4, "binder")];

pub struct Die {
    press: Press,
    /// So many of the points come first, and are the part's.
    pub given: usize,
    pub points: Vec<Vec3>,
    /// Those that new triangles take.
    pub normals: Vec<Vec3>,
    triangles: Vec<Triangle>,
    /// The new edges. A closed one has its first node again at the end.
    pub edges: Vec<Vec<u32>>,
    /// The nodes of the edges that meshes must follow.
    pub partings: Vec<u32>,
}

/// Whether a triangle faces down by more than a sine, and is not too thin to tell.
pub fn overhangs(corners: &[Vec3; 3], sine: f64) -> bool {
    unit(area_vector(corners)).z < -sine && !is_thin(corners, 1e-6 * longest_side(corners))
}

/// Shifts the points from `first` on across z, to rid triangles of an overhang up to a sine.
pub fn lean_back(points: &mut [Vec3], triangles: &[[u32; 3]], first: usize, sine: f64) {
    for _ in 0..MOST_SWEEPS {
        let mut is_done = true;
        for nodes in triangles.iter().map(|nodes| nodes.map(|node| node as usize)) {
            let corners = nodes.map(|node| points[node]);
            let area = area_vector(&corners);
            if area.z >= 0.0 || !(1e-6..sine).contains(&(-area.z / area.norm())) {
                continue;
            }
            let slope = |i: usize| Vec3::z().cross(&(corners[(i + 2) % 3] - corners[(i + 1) % 3])) * 0.5;
            let slopes = [0, 1, 2].map(|i| if nodes[i] >= first { slope(i) } else { Vec3::zeros() });
            let squared: f64 = slopes.iter().map(Vec3::norm_squared).sum();
            if squared > 1e-6 * area.norm() {
                (0..3).for_each(|i| points[nodes[i]] -= slopes[i] * (1.5 * area.z / squared));
                is_done = false;
            }
        }
        if is_done {
            break;
        }
    }
}

impl Die {
    pub fn new(part: &Soup, press: &Press) -> Self {
        let (points, given) = (part.points.clone(), part.points.len());
        let normals = vec![Vec3::z(); given];
        Self {
            press: press.clone(),
            given,
            points,
            normals,
            triangles: Vec::new(),
            edges: Vec::new(),
            partings: Vec::new(),
        }
    }

    pub fn show(&self, point: &Vec3) -> String {
        show(&self.press.to_model(point))
    }

    pub fn add(&mut self, point: Vec3, normal: Vec3) -> u32 {
        self.points.push(point);
        self.normals.push(normal);
        self.points.len() as u32 - 1
    }

    pub fn cover(&mut self, face: Face, triangles: impl IntoIterator<Item = [u32; 3]>) {
        for nodes in triangles {
            let normals = nodes.map(|node| self.normals[node as usize]);
            self.triangles.push(Triangle { nodes, face: face as u32, uvs: [Vec2::zeros(); 3], normals });
        }
    }

    /// Covers the plan between two anticlockwise rings with a surface that gives its point and normal over each place.
    pub fn cover_between(
        &mut self,
        face: Face,
        [inner, outer]: [&[u32]; 2],
        surface: &dyn Fn(Vec2) -> (Vec3, Vec3),
        resolution: f64,
        monitor: &mut dyn Monitor,
    ) -> Result<()> {
        let mut nodes: Vec<u32> = inner.iter().rev().chain(outer).copied().collect();
        let loops = [0..inner.len() as u32, inner.len() as u32..nodes.len() as u32].map(Iterator::collect::<Vec<_>>);
        for round in 0.. {
            report(monitor, STAGE, round, MOST_ROUNDS)?;
            let points: Vec<Vec3> = nodes.iter().map(|&node| self.points[node as usize]).collect();
            let plan: Vec<Vec2> = points.iter().map(|point| point.xy() / resolution).collect();
            let triangles = plane::triangulate(&plan, &loops).ok_or_else(|| {
                error!(
                    Geometry,
                    "the addendum runs into itself beyond {}; raise addendum.smoothing",
                    self.show(&points[0])
                )
            })?;
            let (before, mut is_split) = (nodes.len(), vec![false; triangles.len()]);
            let sides = Sides::new(triangles.iter().map(|triangle| &triangle[..]));
            let mut wanted = Vec::new();
            for group in sides.edges().filter(|group| group.len() == 2 && round < MOST_ROUNDS) {
                let [a, b] = [group[0].from, group[0].to].map(|node| node as usize);
                let (chord, middle) = (points[b] - points[a], (points[a] + points[b]) * 0.5);
                let normals = [a, b].map(|node| self.normals[nodes[node] as usize]);
                let sag = normals.iter().map(|normal| normal.dot(&chord).abs() / 4.0).fold(0.0, f64::max);
                // A node close to a side of the rings would make a sliver.
                let has_room = |nodes: &[u32; 3]| {
                    (0..3).map(|i| [nodes[i], nodes[(i + 1) % 3]]).all(|ends| {
                        let [from, to] = ends.map(|end| (points[end as usize] - middle).xy());
                        sides.between(ends[0], ends[1]).len() == 2 || from.dot(&to) > 0.0
                    })
                };
                let is_coarse = chord.norm() > LONGEST * resolution || sag > SAG * resolution;
                if is_coarse
                    && chord.xy().norm() > 0.1 * resolution
                    && group.iter().all(|side| has_room(&triangles[side.element as usize]))
                {
                    wanted.push((
                        crate::math::snap(chord.norm() / resolution),
                        middle,
                        [group[0].element, group[1].element],
                    ));
                }
            }
            wanted.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, middle, beside) in wanted {
                if beside.iter().all(|&triangle| !is_split[triangle as usize]) {
                    beside.iter().for_each(|&triangle| is_split[triangle as usize] = true);
                    let (point, normal) = surface(middle.xy());
                    nodes.push(self.add(point, normal));
                }
                if nodes.len().is_multiple_of(256) {
                    report(monitor, STAGE, round, MOST_ROUNDS)?;
                }
            }
            if nodes.len() == before {
                self.cover(face, triangles.iter().map(|triangle| triangle.map(|node| nodes[node as usize])));
                break;
            }
        }
        Ok(())
    }

    pub fn into_graft(self) -> Graft {
        let Self { press, given, points, mut triangles, edges, partings, .. } = self;
        for triangle in &mut triangles {
            triangle.normals = triangle.normals.map(|normal| press.normal_in_model(&normal));
            if press.is_reversed {
                triangle.flip();
            }
        }
        let points = points[given..].iter().map(|point| press.to_model(point)).collect();
        Graft { points, triangles, edges, partings, zones: &ZONES }
    }
}
