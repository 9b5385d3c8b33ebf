//! The part as one watertight triangulation, each triangle tied to its face. It serves projection, distance and
//! curvature for every candidate.

use super::brep::Brep;
use crate::error::{Result, ensure};
use crate::math::{
    Bounds, Each, NONE, Tree, Vec2, Vec3, barycentric, blend, lerp, lightest, locate, nearest_in_triangle, show, unit,
};
use crate::mesh::{Side, Sides, Tie};

/// A walk that has not arrived after this many triangles gives way to a search.
const LONGEST_WALK: usize = 12;
/// A point within this share of a triangle's side lies on it, and no other is sought.
const TOUCHING: f64 = 1e-11;

#[derive(Clone, Copy)]
pub struct Triangle {
    pub nodes: [u32; 3],
    /// The index of its face.
    pub face: u32,
    pub uvs: [Vec2; 3],
    /// The surface's normals at the corners, on the side from which the nodes run anticlockwise.
    pub normals: [Vec3; 3],
}

impl Triangle {
    pub fn flip(&mut self) {
        self.nodes.swap(1, 2);
        self.uvs.swap(1, 2);
        self.normals = [0, 2, 1].each(|corner| -self.normals[corner]);
    }

    #[inline]
    pub fn corners(&self, points: &[Vec3]) -> [Vec3; 3] {
        self.nodes.each(|node| points[node as usize])
    }
}

/// An edge of the part, as a chain of triangle edges.
#[derive(Clone)]
pub struct Polyline {
    pub id: i64,
    /// The ids of the edges that were sewn to it.
    pub partners: Vec<i64>,
    /// The index of the host's edge whose curve it follows.
    pub source: usize,
    pub nodes: Vec<u32>,
    /// The curve's parameters at the nodes; lengths in faceted input.
    pub parameters: Vec<f64>,
}

/// A triangulation before its adjacency is known.
pub struct Soup {
    pub points: Vec<Vec3>,
    pub triangles: Vec<Triangle>,
    pub edges: Vec<Polyline>,
}

impl Soup {
    /// Splits a triangle at a node on one of its sides. The half at the side's end is appended.
    pub fn split(&mut self, side: &Side, node: u32, uv: Vec2, normal: Vec3) {
        let whole = self.triangles[side.element as usize];
        let with_node_at = |corner: u32| {
            let (mut half, corner) = (whole, corner as usize % 3);
            (half.nodes[corner], half.uvs[corner], half.normals[corner]) = (node, uv, normal);
            half
        };
        self.triangles[side.element as usize] = with_node_at(side.corner + 1);
        self.triangles.push(with_node_at(side.corner));
    }

    pub fn sides(&self) -> Sides {
        Sides::new(self.triangles.iter().map(|triangle| &triangle.nodes[..]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    Free,
    /// Between two faces.
    Shared,
    /// Where a face meets itself.
    Seam,
    /// Between more than two faces, or two that cannot be oriented alike.
    Branch,
}

/// A point in one of the part's triangles.
#[derive(Clone, Copy)]
pub struct Spot {
    pub triangle: usize,
    pub weights: [f64; 3],
}

pub struct Part {
    pub points: Vec<Vec3>,
    pub triangles: Vec<Triangle>,
    pub edges: Vec<Polyline>,
    pub kinds: Vec<EdgeKind>,
    pub sides: Sides,
    /// For each triangle, the one beyond the side that leaves each corner; `NONE` at free and branch edges.
    pub neighbours: Vec<[u32; 3]>,
    /// `None` for faceted input.
    pub brep: Option<Brep>,
    /// On a mid-surface, for each point, the way to it from the host's skin; else empty.
    pub shifts: Vec<Vec3>,
    /// Whether the triangles stand for curved faces, as their normals show them.
    pub is_curved: bool,
    /// The edges that meshes follow whatever their inclination, as they part two zones.
    pub partings: Vec<usize>,
    /// For each face, the id and the name of the part that its elements form; empty if there are no such zones.
    pub zones: Vec<(i64, &'static str)>,
    /// The highest id of the host's faces. Facets that were added to them count on from it.
    last_face_id: i64,
    tree: Tree,
}

fn kind(sides: &[Side], triangles: &[Triangle], faceted: bool) -> Option<EdgeKind> {
    let face = |side: &Side| triangles[side.element as usize].face;
    Some(match sides {
        [] => return None,
        [_] => EdgeKind::Free,
        [a, b] if a.from == b.to && face(a) == face(b) && !faceted => EdgeKind::Seam,
        [a, b] if a.from == b.to => EdgeKind::Shared,
        _ => EdgeKind::Branch,
    })
}

impl Part {
    pub fn new(soup: Soup, brep: Option<Brep>) -> Result<Self> {
        let sides = soup.sides();
        let Soup { points, triangles, edges: all_edges } = soup;
        let (mut edges, mut kinds) = (Vec::new(), Vec::new());
        for edge in all_edges {
            let on = |pair: &[u32]| sides.between(pair[0], pair[1]);
            let uneven = edge.nodes.windows(2).find(|pair| on(pair).len() != on(&edge.nodes).len());
            ensure!(
                uneven.is_none(),
                Geometry,
                "edge {}: its faces do not join along its whole length near {}; check their loops",
                edge.id,
                uneven.map_or(String::new(), |pair| show(&points[pair[0] as usize]))
            );
            if let Some(kind) = kind(on(&edge.nodes), &triangles, brep.is_none()) {
                edges.push(edge);
                kinds.push(kind);
            }
        }
        let mut neighbours = vec![[NONE; 3]; triangles.len()];
        for group in sides.edges() {
            if let [a, b] = group
                && a.from == b.to
            {
                neighbours[a.element as usize][a.corner as usize] = b.element;
                neighbours[b.element as usize][b.corner as usize] = a.element;
            }
        }
        let tree = Tree::new(triangles.iter().map(|triangle| Bounds::of(triangle.corners(&points))));
        Ok(Self {
            points,
            triangles,
            edges,
            kinds,
            sides,
            neighbours,
            is_curved: brep.is_some(),
            last_face_id: brep.iter().flat_map(|brep| &brep.faces).map(|face| face.id).fold(0, i64::max),
            partings: Vec::new(),
            zones: Vec::new(),
            brep,
            shifts: Vec::new(),
            tree,
        })
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].corners(&self.points)
    }

    /// Faceted input counts its faces from 1.
    pub fn face_id(&self, face: u32) -> i64 {
        let faces = self.brep.as_ref().map_or(&[][..], |brep| &brep.faces);
        let added = || self.last_face_id.wrapping_add(i64::from(face) + 1 - faces.len() as i64);
        faces.get(face as usize).map_or_else(added, |face| face.id)
    }

    /// Walks from a triangle towards the one under `point`. Returns where that ends, and the squared distance.
    pub fn walk(&self, point: &Vec3, mut triangle: usize) -> (Spot, f64) {
        let mut last = NONE;
        for _ in 0..LONGEST_WALK {
            let corners = self.corners(triangle);
            let Some(weights) = barycentric(point, &corners) else { break };
            let least = lightest(&weights);
            if weights[least] >= 0.0 {
                return (
                    Spot { triangle, weights },
                    blend(&corners.each(|corner| corner - point), weights).norm_squared(),
                );
            }
            let next = self.neighbours[triangle][(least + 1) % 3];
            if next == NONE || next == last {
                break;
            }
            (last, triangle) = (triangle as u32, next as usize);
        }
        let (weights, squared) = nearest_in_triangle(point, &self.corners(triangle));
        (Spot { triangle, weights }, squared)
    }

    /// The point nearest to `point`, and the distance. `hint` is a triangle that is likely to be near.
    pub fn nearest(&self, point: &Vec3, hint: usize) -> (Spot, f64) {
        let mut best = self.walk(point, hint);
        let (walked, [a, b, _]) = (best.0.triangle, self.corners(best.0.triangle));
        if best.1 > TOUCHING * TOUCHING * (b - a).norm_squared() {
            let on = |triangle: usize| nearest_in_triangle(point, &self.corners(triangle));
            let squared = |triangle: usize| if triangle == walked { f64::INFINITY } else { on(triangle).1 };
            if let Some((triangle, squared)) = self.tree.nearest(point, best.1, squared) {
                best = (Spot { triangle, weights: on(triangle).0 }, squared);
            }
        }
        (best.0, best.1.sqrt())
    }

    /// Every triangle that meets a box, and some that only lie near it.
    pub fn triangles_near(&self, region: &Bounds) -> Vec<usize> {
        self.tree.near(region)
    }

    /// The shift between some nodes, as long as theirs are.
    fn shift<const N: usize>(&self, nodes: [u32; N], weights: [f64; N]) -> Vec3 {
        if self.shifts.is_empty() {
            return Vec3::zeros();
        }
        let shifts =
            nodes.into_iter().zip(weights).filter_map(|(node, weight)| Some(self.shifts.get(node as usize)? * weight));
        let [straight, round] =
            [shifts.clone().sum(), unit(shifts.clone().sum()) * shifts.map(|shift| shift.norm()).sum::<f64>()];
        // Towards a mitre the shift changes in the plane of the face, and there the straight blend is right.
        let lengths = nodes.map(|node| self.shifts.get(node as usize).map_or(0.0, Vec3::norm));
        if lengths.iter().all(|length| (length - lengths[0]).abs() <= 1e-4 * length)
            && straight.norm() > 0.98 * lengths[0]
        {
            round
        } else {
            straight
        }
    }

    #[inline]
    pub fn normal(&self, spot: &Spot) -> Vec3 {
        unit(blend(&self.triangles[spot.triangle].normals, spot.weights))
    }

    /// The way from a spot to the surface, to second order, from how the normals turn.
    pub fn bulge(&self, spot: &Spot) -> Vec3 {
        if !self.is_curved {
            return Vec3::zeros();
        }
        let (corners, normals) = (self.corners(spot.triangle), &self.triangles[spot.triangle].normals);
        let along_side = |(i, j): (usize, usize)| {
            0.5 * spot.weights[i] * spot.weights[j] * (normals[i] - normals[j]).dot(&(corners[i] - corners[j]))
        };
        let height = along_side((0, 1)) + along_side((1, 2)) + along_side((2, 0));
        if height == 0.0 { Vec3::zeros() } else { self.normal(spot) * height }
    }

    /// The point of the surface over a spot.
    pub fn on_face(&self, spot: &Spot) -> (Vec3, Tie) {
        self.on_surface(spot, &blend(&self.corners(spot.triangle), spot.weights))
    }

    /// The point nearest to `point` on the surface of a spot's face. It may lie beyond the face's loops.
    pub fn on_surface(&self, near: &Spot, point: &Vec3) -> (Vec3, Tie) {
        let triangle = &self.triangles[near.triangle];
        let Some(face) = self.brep.as_ref().and_then(|brep| brep.faces.get(triangle.face as usize)) else {
            return (*point, Tie::Face(self.face_id(triangle.face), [0.0; 2]));
        };
        let shift = self.shift(triangle.nodes, near.weights);
        let (uv, foot) = face.surface.foot(&(point - shift), blend(&triangle.uvs, near.weights));
        (foot + shift, Tie::Face(face.id, uv.into()))
    }

    /// The point of an edge at a parameter, and the direction there.
    pub fn on_edge(&self, edge: &Polyline, t: f64) -> [Vec3; 2] {
        let (chord, share) = locate(&edge.parameters, t);
        if let Some(curve) = self.brep.as_ref().and_then(|brep| brep.edges.get(edge.source)?.curve.as_ref()) {
            let [point, direction] = curve.evaluate(t);
            return [point + self.shift([edge.nodes[chord], edge.nodes[chord + 1]], [1.0 - share, share]), direction];
        }
        let [a, b] = [chord, chord + 1].each(|i| self.points[edge.nodes[i] as usize]);
        [a.lerp(&b, share), b - a]
    }

    /// The parameter of an edge over a share of one of its chords.
    pub fn edge_parameter(&self, edge: &Polyline, chord: usize, share: f64) -> f64 {
        let interval = [edge.parameters[chord], edge.parameters[chord + 1]];
        let guess = lerp(interval, share).clamp(interval[0], interval[1]);
        let Some(curve) = self.brep.as_ref().and_then(|brep| brep.edges.get(edge.source)?.curve.as_ref()) else {
            return guess;
        };
        curve.project(&curve.point(interval[0]).lerp(&curve.point(interval[1]), share), guess, interval)
    }

    pub fn vertex_id(&self, node: u32) -> Option<i64> {
        self.brep.as_ref()?.vertices.get(node as usize)?.id
    }
}
