//! What the host asks of the built-in mesher at places of the part: kept edges, fixed points and local sizes.

use super::Reference;
use crate::error::{Result, ensure};
use crate::math::{Vec3, is_usable, show, solid_angle};

/// A fixed point may lie this many L off the part, as may any node.
const FURTHEST_POINT: f64 = 0.1;
/// Local sizes lie between these multiples of L.
const SIZES: [f64; 2] = [0.01, 10.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Region {
    Face(i64),
    Edge(i64),
    Ball(Vec3, f64),
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Wishes {
    pub kept_edges: Vec<i64>,
    pub fixed_points: Vec<Vec3>,
    pub sizes: Vec<(Region, f64)>,
}

impl Reference {
    /// Has the built-in mesher put edges along the whole of an edge of the part, and no node of them beside it.
    pub fn keep_edge(&mut self, id: i64) -> Result<()> {
        self.pieces(id)?;
        self.wishes.kept_edges.push(id);
        Ok(())
    }

    /// Has the built-in mesher put a node exactly at a point, which lies within 0.1 L of the part.
    pub fn fix_point(&mut self, point: [f64; 3]) -> Result<()> {
        ensure!(is_usable(&point), Argument, "a fixed point cannot be {point:?}");
        let (point, limit) = (Vec3::from(point), FURTHEST_POINT * self.geometry.size());
        let distance = self.geometry.part.nearest(&point, 0).1;
        ensure!(
            distance <= limit,
            Argument,
            "the fixed point {} is {distance:.3e} from the part; it must lie within {limit:.3e}",
            show(&point)
        );
        self.wishes.fixed_points.push(point);
        Ok(())
    }

    /// Has the built-in mesher use another size on a face.
    pub fn size_face(&mut self, id: i64, size: f64) -> Result<()> {
        let part = &self.geometry.part;
        ensure!(
            part.triangles.iter().any(|triangle| part.face_id(triangle.face) == id),
            Argument,
            "the part has no face {id}"
        );
        self.add_size(Region::Face(id), size)
    }

    /// Has the built-in mesher use another size along an edge.
    pub fn size_edge(&mut self, id: i64, size: f64) -> Result<()> {
        self.pieces(id)?;
        self.add_size(Region::Edge(id), size)
    }

    /// Has the built-in mesher use another size within a radius of a point, which may lie inside a solid.
    pub fn size_near(&mut self, centre: [f64; 3], radius: f64, size: f64) -> Result<()> {
        ensure!(is_usable(&centre), Argument, "the centre of a local size cannot be {centre:?}");
        ensure!((0.0..=1e30).contains(&radius), Argument, "the radius of a local size cannot be {radius}");
        let centre = Vec3::from(centre);
        let (part, is_solid) = (&self.geometry.part, self.geometry.summary().volume > 0.0);
        let distance = part.nearest(&centre, 0).1;
        let winding =
            || (0..part.triangles.len()).map(|triangle| solid_angle(&centre, part.corners(triangle))).sum::<f64>();
        ensure!(
            is_solid && winding() > std::f64::consts::TAU || distance <= radius + FURTHEST_POINT * self.geometry.size(),
            Argument,
            "the local size at {} is {distance:.3e} from the part, beyond its radius of {radius}",
            show(&centre)
        );
        self.add_size(Region::Ball(centre, radius), size)
    }

    fn add_size(&mut self, region: Region, size: f64) -> Result<()> {
        let [least, most] = SIZES.map(|factor| factor * self.geometry.size());
        ensure!(
            (least..=most).contains(&size),
            Argument,
            "a local size cannot be {size}; it must be from {least:.3e} to {most:.3e}"
        );
        self.wishes.sizes.push((region, size));
        Ok(())
    }
}
