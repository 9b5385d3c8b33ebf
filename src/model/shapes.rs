//! The models that consist of one primitive.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::Matrix3;

use super::primitive::{Primitive, Sweep};
use super::region::Region;
use super::sheet::Sheet;
use super::tree::CsgTree;
use super::{Model, Profile, check_length, direction, vector};
use crate::error::{Result, ensure};
use crate::geometry::Nurbs;
use crate::math::plane::axes_across;
use crate::math::{Motion, Vec3};

fn rectangle([x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) -> Result<Profile> {
    Ok(Profile::new().start([x0, y0])?.line([x1, y0])?.line([x1, y1])?.line([x0, y1])?.clone())
}

/// Takes z to an axis through a point.
fn upright(name: &str, origin: [f64; 3], axis: [f64; 3]) -> Result<Motion> {
    let z = direction("axis", axis)?.normalize();
    let [x, y] = axes_across(&z);
    Ok(Motion::new(Matrix3::from_columns(&[x, y, z]), vector(name, origin)?))
}

impl Model {
    fn of(sweep: Sweep, region: Region, place: Motion) -> Result<Self> {
        Ok(Self(CsgTree { leaves: vec![Primitive::new(sweep, Arc::new(region), place)?], steps: vec![None] }))
    }

    /// A box along the axes, between two opposite corners.
    pub fn cuboid(from: [f64; 3], to: [f64; 3]) -> Result<Self> {
        let [from, to] = [vector("corner", from)?, vector("corner", to)?];
        let size = (to - from).abs();
        ["x", "y", "z"]
            .iter()
            .zip(&size)
            .try_for_each(|(axis, &side)| check_length(&format!("box's side in {axis}"), side))?;
        let region = Region::new(&rectangle([0.0, size.x], [0.0, size.y])?)?;
        Self::of(Sweep::Extrusion(size.z), region, Motion::translation(from.inf(&to)))
    }

    /// `axis` leads from the centre of its base to that of its top.
    pub fn cylinder(base: [f64; 3], axis: [f64; 3], radius: f64) -> Result<Self> {
        check_length("radius", radius)?;
        Self::cone(base, axis, radius, radius)
    }

    /// The same with two radii, of which one may be 0.
    pub fn cone(base: [f64; 3], axis: [f64; 3], base_radius: f64, top_radius: f64) -> Result<Self> {
        let (place, height, mut profile) = (upright("base", base, axis)?, Vec3::from(axis).norm(), Profile::new());
        check_length("larger radius", base_radius.max(top_radius))?;
        profile.start([0.0, 0.0])?;
        for [radius, z] in [[base_radius, 0.0], [top_radius, height]].into_iter().filter(|corner| corner[0] != 0.0) {
            check_length("radius", radius)?;
            profile.line([radius, z])?;
        }
        Self::of(Sweep::Revolution(TAU), Region::new(profile.line([0.0, height])?)?, place)
    }

    /// A ball.
    pub fn sphere(centre: [f64; 3], radius: f64) -> Result<Self> {
        check_length("radius", radius)?;
        let region = Region::new(Profile::new().start([0.0, -radius])?.arc([radius, 0.0], [0.0, radius])?)?;
        Self::of(Sweep::Revolution(TAU), region, Motion::translation(vector("centre", centre)?))
    }

    /// A ring about an axis. `radius` leads to the middle of its tube.
    pub fn torus(centre: [f64; 3], axis: [f64; 3], radius: f64, tube_radius: f64) -> Result<Self> {
        check_length("radius", radius).and(check_length("tube's radius", tube_radius))?;
        ensure!(
            tube_radius < radius,
            Argument,
            "the tube's radius {tube_radius} must be less than the ring's {radius}"
        );
        let region = Region::new(Profile::new().circle([radius, 0.0], tube_radius)?)?;
        Self::of(Sweep::Revolution(TAU), region, upright("centre", centre, axis)?)
    }

    /// A profile in the xy plane, swept along a vector.
    pub fn extrusion(profile: &Profile, along: [f64; 3]) -> Result<Self> {
        let way = direction("extrusion", along)?;
        ensure!(way.z.abs() > 1e-6 * way.norm(), Argument, "the extrusion {along:?} does not leave the xy plane");
        let place = Motion::new(Matrix3::from_columns(&[Vec3::x(), Vec3::y(), way.normalize()]), Vec3::zeros());
        Self::of(Sweep::Extrusion(way.norm()), Region::new(profile)?, place)
    }

    /// A profile turned about the z axis, from x towards y. Its first coordinate is the radius, and its second z.
    pub fn revolution(profile: &Profile, degrees: f64) -> Result<Self> {
        ensure!((1e-3..=360.0).contains(&degrees), Argument, "a revolution takes 0.001 to 360 degrees, not {degrees}");
        let region = Region::new(profile)?;
        let least = region.reach().low.x;
        ensure!(
            least >= -1e-9 * region.bounds.diagonal(),
            Geometry,
            "the profile crosses the axis, to the radius {least:.6}"
        );
        let angle = if degrees > 360.0 - 1e-6 { TAU } else { degrees.to_radians() };
        Self::of(Sweep::Revolution(angle), region, Motion::identity())
    }

    /// A sheet: the part of a NURBS surface that a profile in its parameters u and v bounds, or all of it.
    pub fn nurbs_face(surface: &Nurbs<2>, trim: Option<&Profile>) -> Result<Self> {
        let sheet = Sheet::new(surface)?;
        let [us, vs] = sheet.surface.intervals;
        let region = trim.map_or_else(|| Region::new(&rectangle(us, vs)?), Region::new)?;
        for (axis, name) in ["u", "v"].iter().enumerate() {
            let ([low, high], reach) = (sheet.surface.intervals[axis], region.reach());
            let slack = 1e-9 * (high - low);
            ensure!(
                reach.low[axis] >= low - slack && reach.high[axis] <= high + slack,
                Geometry,
                "the trim reaches from {name} = {:.6} to {:.6}, but the surface only from {low} to {high}",
                reach.low[axis],
                reach.high[axis]
            );
        }
        Self::of(Sweep::Sheet(Arc::new(sheet)), region, Motion::identity())
    }
}
