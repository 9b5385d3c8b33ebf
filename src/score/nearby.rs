//! Distances to a mesh and to sets of segments.

use crate::math::{
    Bounds, Each, NONE, Tree, Vec3, barycentric, blend, lightest, nearest_in_triangle, nearest_on_segment,
    segment_distance,
};
use crate::mesh::{Element, Mesh, Sides};

/// A walk that has not arrived after this many elements gives way to a search.
const LONGEST_WALK: usize = 6;
/// A point within this share of an element's side lies on it, and no other is sought.
const TOUCHING: f64 = 1e-11;

/// A mesh's elements as triangles, searchable.
pub struct MeshIndex<'a> {
    pub mesh: &'a Mesh,
    tree: Tree,
    /// For each element, the one beyond the side that leaves each corner, or `NONE`.
    neighbours: Vec<[u32; 4]>,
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
    corners.iter().map(move |corners| corners.each(|i| outline.get(i).copied().unwrap_or_else(centre)))
}

impl<'a> MeshIndex<'a> {
    /// The mesh must have an element. `sides` may lack the last elements.
    pub fn new(mesh: &'a Mesh, sides: Sides) -> Self {
        let mut neighbours = vec![[NONE; 4]; mesh.elements().len()];
        for group in sides.edges() {
            if let [a, b] = group {
                neighbours[a.element as usize][a.corner as usize] = b.element;
                neighbours[b.element as usize][b.corner as usize] = a.element;
            }
        }
        drop(sides);
        let bounds = |element: Element| Bounds::of(element.nodes.iter().map(|&node| mesh.point(node)));
        Self { mesh, tree: Tree::new(mesh.elements().map(bounds)), neighbours }
    }

    /// The least of a squared distance from the elements' outlines, as a distance. `hint` is an element that is likely
    /// to be near, and becomes the nearest.
    fn nearest(&self, point: &Vec3, hint: &mut usize, squared: impl Fn(&[Vec3]) -> f64) -> f64 {
        let to = |element: usize| match *self.mesh.element(element).nodes {
            [a, b, c] => squared(&[a, b, c].each(|node| self.mesh.point(node))),
            [a, b, c, d] => squared(&[a, b, c, d].each(|node| self.mesh.point(node))),
            _ => squared(&self.mesh.outline(element)),
        };
        let (first, nodes) = (*hint, self.mesh.element(*hint).nodes);
        let mut least = Some(to(first)).filter(|own| !own.is_nan()).unwrap_or(f64::INFINITY);
        if least > TOUCHING * TOUCHING * (self.mesh.point(nodes[0]) - self.mesh.point(nodes[1])).norm_squared() {
            let to_other = |element: usize| if element == first { f64::INFINITY } else { to(element) };
            (*hint, least) = self.tree.nearest(point, least, to_other).unwrap_or((first, least));
        }
        least.sqrt()
    }

    /// Walks over elements of first order towards the one under a point. Returns the squared distance if it arrives.
    fn walk(&self, point: &Vec3, element: &mut usize) -> Option<f64> {
        let over = |nodes: [u32; 3]| {
            let corners = nodes.each(|node| self.mesh.point(node) - point);
            let weights = barycentric(&Vec3::zeros(), &corners)?;
            Some((weights, blend(&corners, weights).norm_squared()))
        };
        for _ in 0..LONGEST_WALK {
            // With the element's side that lies opposite each corner of the triangle.
            let ((weights, squared), sides) = match *self.mesh.element(*element).nodes {
                [a, b, c] => (over([a, b, c])?, [1, 2, 0]),
                [a, b, c, d] => match over([a, b, c])? {
                    first if first.0[1] >= 0.0 => (first, [1, 1, 0]),
                    _ => (over([a, c, d])?, [2, 3, 3]),
                },
                _ => return None,
            };
            let least = lightest(&weights);
            if weights[least] >= 0.0 {
                return Some(squared);
            }
            *element = Some(self.neighbours[*element][sides[least]]).filter(|&next| next != NONE)? as usize;
        }
        None
    }

    /// If a walk from the element `hint` ends within `close` of the point, no nearer element is sought.
    pub fn to_surface(&self, point: &Vec3, hint: &mut usize, close: f64) -> f64 {
        if let Some(squared) = self.walk(point, hint).filter(|&squared| squared < close * close) {
            return squared.sqrt();
        }
        let to = |facet: [Vec3; 3]| nearest_in_triangle(point, &facet).1;
        let squared = |outline: &[Vec3]| match *outline {
            [a, b, c] => to([a, b, c]),
            [a, b, c, d] => to([a, b, c]).min(to([a, c, d])),
            _ => facets(outline).map(to).fold(f64::INFINITY, f64::min),
        };
        self.nearest(point, hint, squared)
    }

    pub fn to_edge(&self, point: &Vec3, hint: &mut usize) -> f64 {
        let squared = |outline: &[Vec3]| {
            let (mut least, mut from) = (f64::INFINITY, &outline[outline.len() - 1]);
            for to in outline {
                let squared = (point - from - (to - from) * nearest_on_segment(point, from, to)).norm_squared();
                (least, from) = (least.min(squared), to);
            }
            least
        };
        self.nearest(point, hint, squared)
    }

    /// The nearest node that an element uses.
    pub fn node(&self, point: &Vec3) -> u32 {
        let mut element = 0;
        self.nearest(point, &mut element, |corners| {
            corners.iter().map(|corner| (corner - point).norm_squared()).fold(f64::INFINITY, f64::min)
        });
        let distance = |node: u32| (self.mesh.point(node) - point).norm_squared();
        let nodes = self.mesh.element(element).nodes;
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
