//! The surface from the lip to the punch radius, which also fills the notches of the outline. Over each place of the
//! plan it is a mean of the lip's last tangent planes, in which the nearest count by far the most.

use super::die::{Die, Face};
use super::settings::Settings;
use crate::error::Result;
use crate::math::{Vec2, Vec3, unit};
use crate::workers::Monitor;

/// No steeper slope is carried on.
const STEEPEST: f64 = 2.5;
/// A side of the lip stands as one plane from this many of its lengths away, and nearer as several.
const FAR: f64 = 4.0;
const PIECES: usize = 8;

pub struct Apron {
    lip: Vec<u32>,
    pub points: Vec<Vec3>,
    slopes: Vec<Vec2>,
}

/// Of a surface with this slope over the plan.
pub fn normal(slope: &Vec2) -> Vec3 {
    unit((-slope).push(1.0))
}

impl Apron {
    pub fn new(die: &Die, lip: Vec<u32>) -> Self {
        let slope = |normal: Vec3| (-normal.xy() / normal.z.max(1e-3)).cap_magnitude(STEEPEST);
        let slopes = lip.iter().map(|&node| slope(die.normals[node as usize])).collect();
        Self { points: lip.iter().map(|&node| die.points[node as usize]).collect(), slopes, lip }
    }

    /// The point over a place, and the slope there.
    pub fn at(&self, place: Vec2) -> (Vec3, Vec2) {
        let (mut total, mut height, mut slope, mut change) = (0.0, 0.0, Vec2::zeros(), Vec2::zeros());
        for (i, next) in (0..self.points.len()).map(|i| (i, (i + 1) % self.points.len())) {
            let (from, along) = (self.points[i], self.points[next] - self.points[i]);
            let length = along.xy().norm();
            let pieces = if (place - from.xy()).norm_squared() > (FAR * length).powi(2) { 1 } else { PIECES };
            for share in (0..pieces).map(|piece| (piece as f64 + 0.5) / pieces as f64) {
                let (foot, own_slope) = (from + along * share, self.slopes[i].lerp(&self.slopes[next], share));
                let way = place - foot.xy();
                let nearness = 1.0 / way.norm_squared().max(1e-12 * length * length);
                let (weight, own) = (length / pieces as f64 * nearness.powi(3), foot.z + own_slope.dot(&way));
                let own_change = way * (-6.0 * weight * nearness);
                (total, height) = (total + weight, height + weight * own);
                (slope, change) = (slope + own_slope * weight + own_change * own, change + own_change);
            }
        }
        (place.push(height / total), (slope - change * (height / total)) / total)
    }

    pub fn add(&self, die: &mut Die, punch_line: &[u32], settings: &Settings, monitor: &mut dyn Monitor) -> Result<()> {
        let surface = |place: Vec2| {
            let (point, slope) = self.at(place);
            (point, normal(&slope))
        };
        die.cover_between(Face::Extension, [&self.lip, punch_line], &surface, settings.resolution, monitor)
    }
}
