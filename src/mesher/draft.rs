//! A mesh in the making: the web with its vertices on the ground, and what is known of their shape.

use super::site::{Corners, RING, Site, Vertex, points};
use super::web::{Face, Web};
use crate::math::{Each, Vec3, area_vector, unit};

pub struct Draft<'a> {
    pub site: Site<'a>,
    pub web: Web,
    pub vertices: Vec<Vertex>,
}

/// The length of an edge in the metric.
#[inline]
pub fn length(a: &Vertex, b: &Vertex) -> f64 {
    0.5 * (a.metric + b.metric).length(&(b.point - a.point))
}

/// A triangle's sides in the metric.
#[inline]
pub fn sides([a, b, c]: Corners) -> [Vec3; 3] {
    let metric = (a.metric + b.metric + c.metric) * (1.0 / 3.0);
    let (first, second) = (metric.apply(&(b.point - a.point)), metric.apply(&(c.point - b.point)));
    [first, second, -first - second]
}

/// 1 for an equilateral triangle, 0 for a flat one.
#[inline]
pub fn shape(sides: &[Vec3; 3]) -> f64 {
    let squares: f64 = sides.iter().map(Vec3::norm_squared).sum();
    2.0 * 3f64.sqrt() * sides[0].cross(&sides[1]).norm() / squares.max(f64::MIN_POSITIVE)
}

pub fn quality(corners: Corners) -> f64 {
    shape(&sides(corners))
}

impl Draft<'_> {
    #[inline]
    pub fn vertex(&self, index: u32) -> &Vertex {
        &self.vertices[index as usize]
    }

    #[inline]
    pub fn corners(&self, face: &Face) -> Corners<'_> {
        face.vertices.each(|vertex| self.vertex(vertex))
    }

    #[inline]
    pub fn length(&self, a: u32, b: u32) -> f64 {
        length(self.vertex(a), self.vertex(b))
    }

    #[inline]
    pub fn normal(&self, face: &Face) -> Vec3 {
        unit(area_vector(&points(self.corners(face))))
    }

    pub fn is_in_washer(&self, face: u32) -> bool {
        let face = self.web.face(face);
        face.lines.contains(&RING) && self.corners(face).iter().all(|corner| corner.fixed)
    }

    pub fn add(&mut self, vertex: Vertex) -> u32 {
        self.vertices.push(vertex);
        self.web.add_vertex()
    }

    /// Afterwards, neighbours lie near each other in memory.
    pub fn compact(&mut self) {
        let kept = self.web.compact(|vertex| self.vertices[vertex as usize].home);
        self.vertices = kept.into_iter().map(|old| self.vertices[old as usize]).collect();
    }

    /// Whether new triangles, whose misfit is `new`, lie on the part, or at least no worse than the `old` faces.
    pub fn fits(&self, new: f64, old: &[u32]) -> bool {
        new == 0.0 || new <= self.misfits(old.iter().map(|&face| *self.web.face(face)))
    }

    pub fn misfits(&self, faces: impl Iterator<Item = Face>) -> f64 {
        faces.map(|face| self.site.misfit(self.corners(&face), face.patch)).sum()
    }
}
