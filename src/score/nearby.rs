//! Distances to a mesh and to sets of segments.

use std::cell::Cell;

use crate::math::{Bounds, Tree, Vec3, nearest_in_triangle, segment_distance};
use crate::mesh::Mesh;

/// A mesh's elements as triangles, searchable. Queries are fastest when each lies near the one before.
pub struct MeshIndex<'a> {
    mesh: &'a Mesh,
    tree: Tree,
    last: Cell<usize>,
}

/// The triangles that stand for an element with this outline. Mid-nodes halve their size.
pub fn facets(outline: &[Vec3]) -> impl Iterator<Item = [Vec3; 3]> {
    // The ninth point is the centre of a quad with eight nodes.
    let corners: &[[usize; 3]] = match outline.len() {
        3 => &[[0, 1, 2]],
        4 => &[[0, 1, 2], [0, 2, 3]],
        6 => &[[5, 0, 1], [1, 2, 3], [3, 4, 5], [1, 3, 5]],
        _ => &[[7, 0, 1], [1, 2, 3], [3, 4, 5], [5, 6, 7], [7, 1, 8], [1, 3, 8], [3, 5, 8], [5, 7, 8]],
    };
    let centre = || outline.chunks(2).map(|pair| pair[1] * 0.5 - pair[0] * 0.25).sum();
    corners.iter().map(move |corners| corners.map(|i| outline.get(i).copied().unwrap_or_else(centre)))
}

impl<'a> MeshIndex<'a> {
    /// The mesh must have an element.
    pub fn new(mesh: &'a Mesh) -> Self {
        let tree = Tree::new((0..mesh.elements().len()).map(|element| Bounds::of(mesh.outline(element))));
        Self { mesh, tree, last: Cell::new(0) }
    }

    fn nearest(&self, point: &Vec3, squared: impl Fn(&[Vec3]) -> f64) -> f64 {
        let to = |element: usize| squared(&self.mesh.outline(element));
        let hint = (self.last.get(), to(self.last.get()));
        let (element, least) = self.tree.nearest(point, hint.1, to).unwrap_or(hint);
        self.last.set(element);
        least.sqrt()
    }

    pub fn to_surface(&self, point: &Vec3) -> f64 {
        self.nearest(point, |corners| {
            facets(corners).map(|facet| nearest_in_triangle(point, &facet).1).fold(f64::INFINITY, f64::min)
        })
    }

    pub fn to_edge(&self, point: &Vec3) -> f64 {
        self.nearest(point, |corners| {
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            sides.map(|(a, b)| segment_distance(point, a, b)).fold(f64::INFINITY, f64::min).powi(2)
        })
    }

    /// The nearest node that an element uses.
    pub fn node(&self, point: &Vec3) -> u32 {
        self.nearest(point, |corners| {
            corners.iter().map(|corner| (corner - point).norm_squared()).fold(f64::INFINITY, f64::min)
        });
        let distance = |node: u32| (self.mesh.point(node) - point).norm_squared();
        let nodes = self.mesh.element(self.last.get()).nodes;
        nodes.iter().copied().fold(nodes[0], |best, node| if distance(node) < distance(best) { node } else { best })
    }
}

pub struct Segments {
    ends: Vec<[Vec3; 2]>,
    tree: Tree,
}

impl Segments {
    pub fn new(ends: Vec<[Vec3; 2]>) -> Self {
        Self { tree: Tree::new(ends.iter().map(|&ends| Bounds::of(ends))), ends }
    }

    /// The distance to the nearest of the segments that `counts`, if that is below `bound`.
    pub fn distance(&self, point: &Vec3, bound: f64, counts: impl Fn(usize) -> bool) -> Option<f64> {
        let squared = |i: usize| {
            if counts(i) { segment_distance(point, &self.ends[i][0], &self.ends[i][1]).powi(2) } else { f64::INFINITY }
        };
        self.tree.nearest(point, bound * bound, squared).map(|found| found.1.sqrt())
    }

    pub fn is_near(&self, point: &Vec3, bound: f64) -> bool {
        self.distance(point, bound, |_| true).is_some()
    }
}
