//! From where a picture is seen. The projection is parallel, and z points up.

use serde::Serialize;

use crate::math::{Vec3, area_vector};
use crate::options::{Key, Options};

/// Azimuths and elevations, the most customary first.
const OBLIQUE: [[f64; 2]; 8] =
    [[-60., 30.], [-30., 30.], [-120., 30.], [-150., 30.], [-70., 55.], [-20., 55.], [-75., 15.], [-15., 15.]];
/// A later view must show this many times the area of an earlier one.
const GAIN: f64 = 1.15;

/// The directions to the right, upwards, and to the viewer.
#[derive(Clone, Copy, Serialize)]
pub struct View([[f64; 3]; 3]);

impl View {
    pub fn at([azimuth, elevation]: [f64; 2]) -> Self {
        let [(sin, cos), (rise, run)] = [azimuth, elevation].map(|degrees| degrees.to_radians().sin_cos());
        let axes = [[-sin, cos, 0.0], [-rise * cos, -rise * sin, run], [run * cos, run * sin, rise]];
        // So that a view along an axis sees faces exactly edge-on.
        Self(axes.map(|axis| axis.map(|x| if x.abs() < 1e-15 { 0.0 } else { x })))
    }

    /// As the options say, and else so that much of these triangles is seen.
    pub fn new(options: &Options, triangles: impl Iterator<Item = [Vec3; 3]>) -> Self {
        let [azimuth, elevation] = [Key::Azimuth, Key::Elevation].map(|key| options.real_or_auto(key));
        let mut views = OBLIQUE.map(|own| (Self::at([azimuth.unwrap_or(own[0]), elevation.unwrap_or(own[1])]), 0.0));
        for area in triangles.map(|corners| area_vector(&corners)) {
            views.iter_mut().for_each(|(view, seen)| *seen += area.dot(&Vec3::from(view.0[2])).abs());
        }
        views.into_iter().fold(views[0], |best, other| if other.1 > GAIN * best.1 { other } else { best }).0
    }

    /// How far to the right, upwards and to the viewer.
    pub fn project(&self, point: &Vec3) -> Vec3 {
        self.0.map(|axis| point.dot(&Vec3::from(axis))).into()
    }
}
