//! The part's triangulation as a stored study holds it, to measure how far its meshes are from the part.

use serde::{Deserialize, Serialize};

use crate::error::{Result, ensure};
use crate::geometry::{Part, Soup, Triangle};
use crate::math::{Vec2, Vec3, is_usable};
use crate::reference::Reference;
use crate::score::Ground;

/// A normal's components are stored as whole multiples of one in so many.
const NORMAL_STEPS: f64 = 10_000.0;

#[derive(Deserialize, Serialize)]
pub struct PartRecord {
    points: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    /// At each triangle's corners; empty for faceted input.
    normals: Vec<[[i16; 3]; 3]>,
    closed_holes: Vec<([f64; 3], f64)>,
}

impl PartRecord {
    pub fn of(reference: &Reference) -> Self {
        let Ground { part, holes } = Ground::of(reference);
        let whole = |normal: Vec3| normal.map(|x| (x * NORMAL_STEPS).round() as i16).into();
        let curved = part.triangles.iter().filter(|_| part.is_curved);
        Self {
            points: part.points.iter().map(|&point| point.into()).collect(),
            triangles: part.triangles.iter().map(|triangle| triangle.nodes).collect(),
            normals: curved.map(|triangle| triangle.normals.map(whole)).collect(),
            closed_holes: holes.into_iter().map(|(centre, radius)| (centre.into(), radius)).collect(),
        }
    }

    pub fn into_ground(self) -> Result<Ground> {
        let Self { points, triangles, normals, closed_holes } = self;
        let is_sound = !triangles.is_empty()
            && [0, triangles.len()].contains(&normals.len())
            && is_usable(points.as_flattened())
            && triangles.as_flattened().iter().all(|&node| (node as usize) < points.len());
        ensure!(is_sound, File, "is damaged: its points, triangles and normals do not match");
        let triangle = |(index, nodes)| {
            let whole: [[i16; 3]; 3] = normals.get(index).copied().unwrap_or_default();
            let normals = whole.map(|normal| Vec3::from(normal.map(f64::from)) / NORMAL_STEPS);
            Triangle { nodes, face: 0, uvs: [Vec2::zeros(); 3], normals }
        };
        let triangles = triangles.into_iter().enumerate().map(triangle).collect();
        let points = points.into_iter().map(Vec3::from).collect();
        let mut part = Part::new(Soup { points, triangles, edges: Vec::new() }, None)?;
        part.is_curved = !normals.is_empty();
        let holes = closed_holes.into_iter().map(|(centre, radius)| (centre.into(), radius)).collect();
        Ok(Ground { part: part.into(), holes })
    }
}
