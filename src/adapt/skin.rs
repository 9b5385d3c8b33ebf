//! A part, as the place where new nodes go.

use crate::geometry::{EdgeKind, Geometry, Part};
use crate::math::{Bounds, Tree, Vec3, blend, nearest_on_segment, segment_distance, simplex};
use crate::mesh::Tie;

/// A node lies on the part within these shares of the resolution and of its element's edges.
const TOLERANCES: [f64; 2] = [0.02, 0.03];
/// A node of the built-in mesher may be this many resolutions off the faces.
const LEEWAY: f64 = 0.2;

pub struct Skin<'a> {
    part: &'a Part,
    resolution: f64,
    /// Each edge, and the index of a chord of it.
    chords: Vec<(usize, usize)>,
    tree: Tree,
}

fn ends(part: &Part, (edge, chord): (usize, usize)) -> [Vec3; 2] {
    [chord, chord + 1].map(|index| part.points[part.edges[edge].nodes[index] as usize])
}

impl<'a> Skin<'a> {
    pub fn new(geometry: &'a Geometry) -> Self {
        let part = &*geometry.part;
        let edges = (0..part.edges.len()).filter(|&edge| part.kinds[edge] != EdgeKind::Seam);
        let chords: Vec<_> =
            edges.flat_map(|edge| (1..part.edges[edge].nodes.len()).map(move |end| (edge, end - 1))).collect();
        let tree = Tree::new(chords.iter().map(|&chord| Bounds::of(ends(part, chord))));
        Self { part, resolution: geometry.resolution(), chords, tree }
    }

    /// The nearest within reach, of those that do not stand across `along`.
    fn chord(&self, point: &Vec3, along: &Vec3, reach: f64) -> Option<(usize, usize)> {
        let squared = |chord: usize| {
            let [a, b] = ends(self.part, self.chords[chord]);
            let is_along = (b - a).dot(along).abs() >= 0.3 * (b - a).norm() * along.norm();
            if is_along { segment_distance(point, &a, &b).powi(2) } else { f64::INFINITY }
        };
        self.tree.nearest(point, reach * reach, squared).map(|found| self.chords[found.0])
    }

    /// Whether a segment runs along edges of the part, or a triangle lies on its faces.
    pub fn carries(&self, corners: &[Vec3]) -> bool {
        let length = simplex::longest_edge(corners);
        let &[a, b] = corners else {
            let reach = LEEWAY * self.resolution + TOLERANCES[1] * length;
            let distance = |point: &Vec3| self.part.nearest(point, 0).1;
            return corners.iter().all(|corner| distance(corner) <= reach)
                && distance(&simplex::centre(corners)) <= reach + 0.35 * length;
        };
        let reach = TOLERANCES[0] * self.resolution + TOLERANCES[1] * length;
        let is_near = |point: Vec3, reach: f64| self.chord(&point, &(b - a), reach).is_some();
        is_near(a, reach) && is_near(b, reach) && is_near(0.5 * (a + b), reach + 0.3 * length)
    }

    /// The point of an edge, and its direction there.
    pub fn on_edge(&self, point: &Vec3, along: &Vec3, reach: f64) -> Option<([Vec3; 2], Tie)> {
        let (edge, chord) = self.chord(point, along, reach + TOLERANCES[0] * self.resolution)?;
        let ([a, b], edge) = (ends(self.part, (edge, chord)), &self.part.edges[edge]);
        let t = self.part.edge_parameter(edge, chord, nearest_on_segment(point, &a, &b));
        Some((self.part.on_edge(edge, t), Tie::Edge(edge.id, t)))
    }

    /// The point of a surface, and its normal on the side of `facing`. Only an exact one has a tie.
    pub fn on_face(&self, point: &Vec3, facing: &Vec3, reach: f64, is_exact: bool) -> Option<([Vec3; 2], Option<Tie>)> {
        let spot = self.part.nearest(point, 0).0;
        let (normal, corners) = (self.part.normal(&spot), self.part.corners(spot.triangle));
        let foot = blend(&corners, spot.weights) + self.part.bulge(&spot);
        // Along the normal only, since the point may lie over a hole that was closed.
        let across = if self.part.is_curved { normal } else { crate::math::unit(simplex::direction(&corners)) };
        let near = point + across * across.dot(&(foot - point));
        let (found, tie) = is_exact.then(|| self.part.on_surface(&spot, &near)).unzip();
        let found = found.filter(|own| (own - near).norm() <= TOLERANCES[0] * self.resolution).unwrap_or(near);
        let is_own =
            normal.dot(facing).abs() > 0.5 && (found - point).norm() <= reach + TOLERANCES[0] * self.resolution;
        is_own.then(|| ([found, normal * normal.dot(facing).signum()], tie))
    }
}
