//! The advancing front.
//!
//! It starts from the lines. Each of its edges asks for the point that would make an equilateral triangle in the
//! metric, and gets it unless a placed node or a line is too near. The front moves through the scaffold and replaces
//! its vertices, so it cannot cross itself or fail to close, and it passes seams, poles and the borders of faces
//! without noticing them.

use std::collections::VecDeque;

use super::draft::{Draft, length};
use super::insertion::Clearance;
use super::site::Vertex;
use super::web::Face;
use crate::error::Result;
use crate::math::{NONE, unit};

const CLEARANCE: Clearance = Clearance { nodes: 0.72, lines: 0.5 };
/// An edge whose triangle has placed corners and no side longer than this is done.
const FINISHED: f64 = 1.35;

impl Draft<'_> {
    fn ideal_vertex(&self, face: &Face) -> Option<Vertex> {
        let [a, b, _] = self.corners(face);
        let (middle, base) = ((a.point + b.point) * 0.5, b.point - a.point);
        let (normal, metric) = (self.normal(face), (a.metric + b.metric) * 0.5);
        let height = (1.0 - 0.25 * metric.length(&base).clamp(0.8, 1.2).powi(2)).sqrt();
        let mut way = metric.left_of(&base, &normal) * height;
        let mut vertex = self.site.vertex_at(&self.site.project(&(middle + way), face.patch, &normal, &[a, b])?);
        // Where the surface bends or the metric changes, the first guess falls short or long.
        let reached = (metric + vertex.metric).length(&(vertex.point - middle)) * 0.5;
        if (reached / height - 1.0).abs() > 0.03 && reached > 0.3 {
            way = (vertex.point - middle) * (height / reached);
            vertex = self.site.vertex_at(&self.site.project(
                &(middle + way),
                face.patch,
                &unit(normal + vertex.normal),
                &[&vertex, a],
            )?);
        }
        Some(vertex)
    }

    /// Whether there is no room for a node over its first side.
    fn is_finished(&self, face: &Face) -> bool {
        let [a, b, apex] = self.corners(face);
        apex.placed && length(a, apex).max(length(b, apex)) < FINISHED
    }

    /// Advances from the first side of a face, and returns the new node.
    fn advance_from(&mut self, index: u32, face: &Face) -> Option<u32> {
        let new = self.ideal_vertex(face)?;
        self.settle_in(index, new, CLEARANCE)
    }

    /// Gives a first edge to each patch that has no line, such as a sphere.
    fn seed(&mut self) {
        let mut best: Vec<Option<(f64, [u32; 2])>> = vec![None; self.site.ground.planes.len()];
        for face in self.web.faces.iter().filter(|face| face.is_alive()) {
            let [a, b, _] = face.vertices;
            let miss = if face.lines == [NONE; 3] { (self.length(a, b) - 1.0).abs() } else { -1.0 };
            if best[face.patch as usize].is_none_or(|known| miss < known.0) {
                best[face.patch as usize] = Some((miss, [a, b]));
            }
        }
        for vertex in best.into_iter().flatten().filter(|seed| seed.0 >= 0.0).flat_map(|seed| seed.1) {
            self.vertices[vertex as usize].placed = true;
        }
    }

    fn advance_over(&mut self, patch: u32, mut front: VecDeque<[u32; 2]>) -> Result<()> {
        while let Some([a, b]) = front.pop_front() {
            self.site.stop.check()?;
            let is_open = |face: &Face| face.patch == patch && !self.is_finished(face);
            let sides = self.web.on_edge(a, b).map(|face| self.web.face(face).along(a, b)).filter(is_open);
            for first in sides.map(|side| side.vertices[0]).collect::<smallvec::SmallVec<[u32; 2]>>() {
                // The faces may have changed while the edge advanced on its other side.
                let is_same = |&index: &u32| {
                    self.web.face(index).patch == patch && self.web.face(index).along(a, b).vertices[0] == first
                };
                let Some(index) = self.web.on_edge(a, b).find(is_same) else { continue };
                if let Some(vertex) = self.advance_from(index, &self.web.face(index).along(a, b)) {
                    let others = self.web.fan(vertex).map(|face| face.vertices[1]);
                    front.extend(others.filter(|&other| self.vertex(other).placed).map(|other| [vertex, other]));
                }
            }
        }
        Ok(())
    }

    pub fn advance(&mut self) -> Result<()> {
        self.seed();
        let mut fronts = vec![VecDeque::new(); self.site.ground.planes.len()];
        let mut edges = self.edges();
        edges.retain(|ends| ends.iter().all(|&end| self.vertex(end).placed));
        // Line by line, so that each gets a whole row.
        edges.sort_by_cached_key(|&[a, b]| self.web.line(a, b));
        for [a, b] in edges {
            for face in self.web.on_edge(a, b) {
                let front = &mut fronts[self.web.face(face).patch as usize];
                front.extend((front.back() != Some(&[a, b])).then_some([a, b]));
            }
        }
        fronts.into_iter().zip(0..).try_for_each(|(front, patch)| self.advance_over(patch, front))?;
        self.compact();
        self.vertices.iter_mut().for_each(|vertex| vertex.placed = true);
        Ok(())
    }
}
