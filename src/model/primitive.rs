//! The leaves of a CSG tree. Each is a region that is extruded, revolved, or laid on a surface, and then placed.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::region::Region;
use super::sheet::Sheet;
use super::track::Track;
use crate::error::{Result, error};
use crate::math::{Bounds, Motion, Vec3, is_usable};

#[derive(Clone)]
pub enum Sweep {
    /// Along z, from 0 to this height.
    Extrusion(f64),
    /// About z, from x, by these radians. The region's x is the radius, and its y the height.
    Revolution(f64),
    /// The region lies in the surface's parameter plane.
    Sheet(Arc<Sheet>),
}

#[derive(Clone)]
pub struct Primitive {
    pub sweep: Sweep,
    pub region: Arc<Region>,
    /// From its own coordinates to the model's.
    pub place: Motion,
    pub back: Motion,
    pub bounds: Bounds,
}

/// A point of a revolved region, at an angle.
pub fn revolved(point: &Vec3, angle: f64) -> Vec3 {
    Vec3::new(point.x * angle.cos(), point.x * angle.sin(), point.y)
}

/// The point of the region that revolves into this one.
pub fn unrevolved(point: &Vec3) -> Vec3 {
    Vec3::new(point.xy().norm(), point.z, 0.0)
}

impl Primitive {
    pub fn new(sweep: Sweep, region: Arc<Region>, place: Motion) -> Result<Self> {
        let Bounds { low, high } = region.bounds;
        let own = match &sweep {
            Sweep::Extrusion(height) => Bounds { low, high: Vec3::new(high.x, high.y, *height) },
            Sweep::Revolution(_) => Bounds::of([Vec3::new(-high.x, -high.x, low.y), Vec3::new(high.x, high.x, high.y)]),
            Sweep::Sheet(sheet) => Bounds::of(sheet.nurbs.points.iter().map(|&[x, y, z, _]| Vec3::new(x, y, z))),
        };
        let bounds = Bounds::of(own.corners().map(|corner| place.map(&corner)));
        let is_sound =
            own.corners().iter().all(|corner| is_usable(place.map(corner).as_slice())) && bounds.diagonal() > 1e-30;
        let back = place.inverse().filter(|_| is_sound);
        let back = back.ok_or_else(|| error!(Argument, "the shape would be flat, or its coordinates not finite"))?;
        Ok(Self { sweep, region, place, back, bounds })
    }

    pub fn is_sheet(&self) -> bool {
        matches!(self.sweep, Sweep::Sheet(_))
    }

    /// Whether a point of the region lies on the axis of a revolution.
    pub fn is_on_axis(&self, point: &Vec3) -> bool {
        point.x <= 1e-9 * self.region.bounds.diagonal()
    }

    /// Without any tolerance. A sheet contains nothing.
    pub fn contains(&self, point: &Vec3) -> bool {
        let own = self.back.map(point);
        self.bounds.squared_distance(point) == 0.0
            && match self.sweep {
                Sweep::Extrusion(height) => (0.0..=height).contains(&own.z) && self.region.contains(&own),
                Sweep::Revolution(angle) => {
                    own.y.atan2(own.x).rem_euclid(TAU) <= angle && self.region.contains(&unrevolved(&own))
                }
                Sweep::Sheet(_) => false,
            }
    }

    /// Where the profile meets the axis.
    pub fn poles(&self) -> impl Iterator<Item = Vec3> {
        let is_pole = |corner: &Vec3| matches!(self.sweep, Sweep::Revolution(_)) && self.is_on_axis(corner);
        let corners = self.region.tracks.iter().map(|track| track.ends()[0]);
        corners.filter(is_pole).map(|corner| self.place.map(&Vec3::new(0.0, 0.0, corner.y)))
    }

    /// The borders of its faces.
    pub fn edges(&self) -> Vec<Track> {
        let mut edges = Vec::new();
        for track in &self.region.tracks {
            let corner = track.ends()[0];
            match &self.sweep {
                Sweep::Extrusion(height) => {
                    let up = Vec3::z() * *height;
                    edges.extend([track.clone(), track.mapped(|point| point + up), Track::line(corner, corner + up)]);
                }
                &Sweep::Revolution(angle) => {
                    if !self.is_on_axis(&corner) {
                        edges.push(Track::arc(Vec3::z() * corner.y, corner.x, [0.0, angle]));
                    }
                    if angle < TAU {
                        edges.extend([0.0, angle].map(|end| track.mapped(|point| revolved(point, end))));
                    }
                }
                Sweep::Sheet(sheet) => edges.push(sheet.lift(track)),
            }
        }
        edges.iter().map(|edge| edge.mapped(|point| self.place.map(point))).collect()
    }
}
