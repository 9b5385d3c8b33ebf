//! Collects the polygons of a faceted file into a mesh.

use crate::error::{Result, ensure, error};
use crate::math::{Vec3, is_usable, unit};
use crate::mesh::{Mesh, Shape};

/// Triangulating a polygon can take the square of its corners in time.
const MOST_CORNERS: usize = 10_000;

#[derive(Default)]
pub struct Polygons {
    mesh: Mesh,
    may_be_scan: bool,
}

impl Polygons {
    pub fn node_count(&self) -> usize {
        self.mesh.nodes().len()
    }

    pub fn add_node(&mut self, point: [f64; 3]) -> Result<()> {
        ensure!(is_usable(&point), File, "the coordinates {point:?} are not finite");
        self.mesh.add_nodes(&[point])
    }

    /// `first` is the number that the file gives its first node.
    pub fn add_polygon(&mut self, numbers: &[i64], first: i64) -> Result<()> {
        ensure!(numbers.len() >= 3, File, "a face needs three corners, not {}", numbers.len());
        ensure!(
            numbers.len() <= MOST_CORNERS,
            Limit,
            "a face has {} corners; the limit is {MOST_CORNERS}",
            numbers.len()
        );
        let count = self.node_count() as i64;
        let node = |&number: &i64| {
            ensure!(
                (first..first + count).contains(&number),
                File,
                "a face names vertex {number}, but there are {count} vertices"
            );
            Ok((number - first) as u32)
        };
        let nodes = numbers.iter().map(node).collect::<Result<smallvec::SmallVec<[u32; 4]>>>()?;
        match nodes.len() {
            3 => self.mesh.add_elements(Shape::Tri3, &nodes),
            4 => self.mesh.add_elements(Shape::Quad4, &nodes),
            _ => self.mesh.add_elements(Shape::Tri3, &self.triangulate(&nodes)?),
        }
    }

    fn triangulate(&self, nodes: &[u32]) -> Result<Vec<u32>> {
        let points: Vec<Vec3> = nodes.iter().map(|&node| self.mesh.point(node) - self.mesh.point(nodes[0])).collect();
        let normal = unit(points.windows(2).map(|pair| pair[0].cross(&pair[1])).sum());
        let x = unit(normal.cross(&Vec3::ith(normal.iamin(), 1.0)));
        let flat: Vec<f64> = points.iter().flat_map(|point| [point.dot(&x), point.dot(&normal.cross(&x))]).collect();
        let corners = earcutr::earcut(&flat, &[], 2).ok().filter(|corners| !corners.is_empty());
        let mut corners =
            corners.ok_or_else(|| error!(File, "a face with {} corners encloses no area", nodes.len()))?;
        for triangle in corners.chunks_exact_mut(3) {
            if (points[triangle[1]] - points[triangle[0]])
                .cross(&(points[triangle[2]] - points[triangle[0]]))
                .dot(&normal)
                < 0.0
            {
                triangle.swap(1, 2);
            }
        }
        Ok(corners.into_iter().map(|corner| nodes[corner]).collect())
    }

    /// For a format in which vertices without faces are a scan, and no sign of damage.
    pub fn allow_points(&mut self) {
        self.may_be_scan = true;
    }

    pub fn finish(self) -> Result<Mesh> {
        let (count, has_faces) = (self.node_count(), self.mesh.elements().len() > 0);
        ensure!(has_faces || self.may_be_scan, File, "the file has {count} vertices but no faces");
        ensure!(count > 0, File, "the file has no points and no faces");
        Ok(self.mesh)
    }
}
