//! The binder: a plane, or a parabolic cylinder, onto which a flat blank bends without stretching.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::{Matrix4, Vector4};

use super::apron::normal;
use super::die::{Die, Face};
use super::settings::Settings;
use crate::error::Result;
use crate::math::{Vec2, Vec3, steps};
use crate::workers::Monitor;

/// A tilt or a bend must bring the mean depth of the draw down to this share.
const WORTHWHILE: f64 = 0.8;
/// Under the part, the binder slopes by at most these radians, and by no more than a third as much as the wall.
const STEEPEST: f64 = 0.45;

#[derive(Clone, Copy)]
pub struct Binder {
    pub level: f64,
    tilt: Vec2,
    /// The direction in which it bends, and the factor on the square of the way along it.
    bend: (Vec2, f64),
}

fn heading(angle: f64) -> Vec2 {
    Vec2::new(angle.cos(), angle.sin())
}

impl Binder {
    /// Of a level plane, and a plane and a cylinder fitted to points at equal steps, the simplest with a shallow draw.
    pub fn fitted(line: &[Vec3], settings: &Settings) -> Self {
        let scale = line.iter().map(|point| point.xy().norm()).fold(0.0, f64::max);
        let fit = |across: Vec2| {
            let terms = |point: &Vec3| {
                let place = point.xy() / scale;
                Vector4::new(1.0, place.x, place.y, across.dot(&place).powi(2))
            };
            let normal: Matrix4<f64> = line.iter().map(|point| terms(point) * terms(point).transpose()).sum();
            let sums: Vector4<f64> = line.iter().map(|point| terms(point) * point.z).sum();
            let factors = (normal + Matrix4::identity() * 1e-9).try_inverse().unwrap_or_default() * sums;
            let misfit: f64 = line.iter().map(|point| (factors.dot(&terms(point)) - point.z).powi(2)).sum();
            let tilt = Vec2::new(factors.y, factors.z) / scale;
            (misfit, Self { level: factors.x, tilt, bend: (across, factors.w / (scale * scale)) })
        };
        let plane = fit(Vec2::zeros()).1;
        let bent = (0..90).filter(|_| settings.is_curved).map(|step| fit(heading(PI * f64::from(step) / 90.0)));
        let best = bent.min_by(|a, b| a.0.total_cmp(&b.0));
        let depth = |binder: &Self| {
            let heights = || line.iter().map(|point| point.z - binder.at(point.xy()).0.z);
            heights().sum::<f64>() / line.len() as f64 - heights().fold(f64::MAX, f64::min) + 1e-3 * scale
        };
        let others = [plane].into_iter().chain(best.map(|best| best.1)).map(|own| own.eased(line, settings));
        let level = Self { tilt: Vec2::zeros(), ..plane };
        others.fold(level, |best, own| if depth(&own) < WORTHWHILE * depth(&best) { own } else { best })
    }

    fn eased(self, line: &[Vec3], settings: &Settings) -> Self {
        let steepest = line.iter().map(|point| self.at(point.xy()).1.norm()).fold(0.0, f64::max);
        let share = (STEEPEST.min((FRAC_PI_2 - settings.draft) / 3.0).tan() / steepest).min(1.0);
        Self { tilt: self.tilt * share, bend: (self.bend.0, self.bend.1 * share), ..self }
    }

    /// The point over a place, and the slope there.
    pub fn at(&self, place: Vec2) -> (Vec3, Vec2) {
        let (across, factor) = self.bend;
        let way = across.dot(&place);
        (place.push(self.level + self.tilt.dot(&place) + factor * way * way), self.tilt + across * (2.0 * factor * way))
    }

    /// From the die line to the smallest rectangle round it, grown by the binder's width.
    pub fn add(&self, die: &mut Die, die_line: &[u32], settings: &Settings, monitor: &mut dyn Monitor) -> Result<()> {
        let furthest =
            |way: Vec2| die_line.iter().map(|&node| die.points[node as usize].xy().dot(&way)).fold(f64::MIN, f64::max);
        let sides = |degrees: u32| {
            let ways = [0, 90, 180, 270].map(|quarter| heading(f64::from(degrees + quarter).to_radians()));
            ways.map(|way| (way, furthest(way) + settings.binder_width))
        };
        let area = |own: &[(Vec2, f64); 4]| (own[0].1 + own[2].1) * (own[1].1 + own[3].1);
        let sides =
            (1..90).map(sides).fold(sides(0), |best, own| if area(&own) < 0.999 * area(&best) { own } else { best });
        let corner = |i: usize| [i, i + 1].iter().map(|side| sides[side % 4].0 * sides[side % 4].1).sum::<Vec2>();
        let surface = |place: Vec2| {
            let (point, slope) = self.at(place);
            (point, normal(&slope))
        };
        let (mut border, mut starts) = (Vec::new(), Vec::new());
        for (from, to) in (0..4).map(|i| (corner(i), corner(i + 1))) {
            let pieces = steps((to - from).norm() / settings.resolution);
            starts.push(border.len());
            let on_side = (0..pieces).map(|piece| surface(from.lerp(&to, piece as f64 / pieces as f64)));
            border.extend(on_side.map(|(point, normal)| die.add(point, normal)));
        }
        starts.push(border.len());
        die.edges.extend(starts.windows(2).map(|ends| (ends[0]..=ends[1]).map(|i| border[i % border.len()]).collect()));
        die.cover_between(Face::Binder, [die_line, &border], &surface, settings.resolution, monitor)
    }
}
