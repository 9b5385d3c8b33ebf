//! The first strip beyond the outline. It leaves the part along its tangents, and grows smoother with the distance, so
//! that even an upright wall ends in a slope over the plan.

use super::die::{Die, Face, lean_back, overhangs};
use super::outline::Station;
use super::settings::Settings;
use super::{STAGE, ring};
use crate::error::{Result, error};
use crate::math::{Vec3, area_vector, longest_side, steps, unit};
use crate::workers::{Monitor, report};

/// A row is blurred over this share of its distance from the outline.
const BLUR: f64 = 0.6;
/// The outline climbs a wall where the sine of its slope is above this.
const WALL: f64 = 0.7;
/// The lip turns until it falls or rises outward by no more than these radians.
const STEEPEST: f64 = 0.95;
/// Its width changes by at most this much along the outline.
const TAPER: f64 = 0.5;
/// Where it folds or overhangs it is narrowed by this factor, at most so often.
const NARROWING: (f64, usize) = (0.75, 40);
/// An overhang up to this sine is mended, and not a reason to narrow the lip.
const MENDED: f64 = 0.2;
const ROWS: [usize; 2] = [6, 24];
/// The sine by which a facet may overhang.
const OVERHANG: f64 = 1e-3;

struct Lip<'a> {
    stations: &'a [Station],
    feet: Vec<Vec3>,
    /// The tangent of the angle by which each station's way turns towards its normal.
    turns: Vec<f64>,
    /// Those of the outline's sides; no more than a trace within a fan.
    lengths: Vec<f64>,
}

impl<'a> Lip<'a> {
    fn new(die: &Die, stations: &'a [Station], settings: &Settings) -> Self {
        let feet: Vec<Vec3> = stations.iter().map(|station| die.points[station.node as usize]).collect();
        let turn = |station: &Station| {
            let excess = (station.normal.z.clamp(0.0, 1.0).acos() - STEEPEST).max(0.0);
            (excess * (-1.5 * station.way.z).clamp(-1.0, 1.0)).tan()
        };
        let lengths = ring::lengths(&feet).iter().map(|length| length.max(1e-6 * settings.resolution)).collect();
        Self { stations, feet, turns: stations.iter().map(turn).collect(), lengths }
    }

    /// The row at a share of the widths.
    fn row(&self, widths: &[f64], share: f64) -> Vec<Vec3> {
        let out = |(i, station): (usize, &Station)| {
            self.feet[i] + (station.way + station.normal * (0.5 * share * self.turns[i])) * (share * widths[i])
        };
        let raw: Vec<Vec3> = self.stations.iter().enumerate().map(out).collect();
        let lengths: Vec<f64> =
            ring::lengths(&raw).iter().zip(&self.lengths).map(|(own, foot)| own.max(*foot)).collect();
        ring::blurred(&raw, &lengths, &widths.iter().map(|width| BLUR * share * width).collect::<Vec<_>>())
    }

    /// Half of the extension, and more where it must turn, or where the outline climbs a wall that needs more blurring.
    fn wanted_widths(&self, settings: &Settings) -> Vec<f64> {
        let least = |turn: &f64| (0.5 * settings.extension).max(1.5 * turn.abs() * settings.punch_radius);
        let (mut widths, count) = (self.turns.iter().map(least).collect::<Vec<_>>(), self.feet.len());
        let steep_rise = |i: usize| {
            let rise = self.feet[(i + 1) % count].z - self.feet[i].z;
            rise * ((rise.abs() / self.lengths[i] - WALL) / (1.0 - WALL)).max(0.0)
        };
        let start = (0..count).find(|&i| steep_rise(i) == 0.0).unwrap_or(0);
        let sides: Vec<usize> = (start..count).chain(0..start).collect();
        for wall in sides.chunk_by(|&a, &b| steep_rise(a) * steep_rise(b) > 0.0) {
            let height = wall.iter().map(|&i| steep_rise(i)).sum::<f64>().abs();
            wall.iter().for_each(|&i| widths[i] = widths[i].max(height));
        }
        ring::ease(&mut widths, &self.lengths, TAPER);
        widths
    }

    /// On points that are numbered row by row, from the outline.
    fn triangles(&self, rows: usize) -> Vec<[u32; 3]> {
        let (count, mut triangles) = (self.feet.len(), Vec::new());
        for (row, i) in (0..rows).flat_map(|row| (0..count).map(move |i| (row, i))) {
            let next = (i + 1) % count;
            let [a, b, c, d] =
                [(row, i), (row + 1, i), (row + 1, next), (row, next)].map(|(row, i)| (row * count + i) as u32);
            triangles.push([a, b, c]);
            triangles.extend((row > 0 || self.stations[i].node != self.stations[next].node).then_some([a, c, d]));
        }
        triangles
    }

    /// The stations at which the lip overhangs, folds over, or runs into itself.
    fn faults(&self, points: &[Vec3], triangles: &[[u32; 3]]) -> Vec<bool> {
        let count = self.feet.len();
        let (mut is_faulty, mut before) =
            (vec![false; count], self.stations.iter().map(|own| own.normal).collect::<Vec<_>>());
        for triangle in triangles {
            let (corners, i) = (triangle.map(|node| points[node as usize]), triangle[0] as usize % count);
            let area = area_vector(&corners);
            if overhangs(&corners, OVERHANG) || area.dot(&before[i]) <= 0.0 {
                (is_faulty[i], is_faulty[(i + 1) % count]) = (true, true);
            }
            before[i] = area;
        }
        for i in ring::crossings(&points[points.len() - count..]) {
            (is_faulty[i], is_faulty[(i + 1) % count]) = (true, true);
        }
        is_faulty
    }
}

/// Returns the nodes of the lip's outer border.
pub fn add(die: &mut Die, stations: &[Station], settings: &Settings, monitor: &mut dyn Monitor) -> Result<Vec<u32>> {
    let (lip, count) = (Lip::new(die, stations, settings), stations.len());
    let mut wanted = lip.wanted_widths(settings);
    let rows = steps(1.5 * wanted.iter().copied().fold(0.0, f64::max) / settings.resolution).clamp(ROWS[0], ROWS[1]);
    let (triangles, mut fault) = (lip.triangles(rows), 0);
    for round in 0..NARROWING.1 {
        report(monitor, STAGE, round, NARROWING.1)?;
        let spread: Vec<Vec3> = wanted.iter().map(|&width| Vec3::x() * width).collect();
        let reaches: Vec<f64> = wanted.iter().map(|width| BLUR * width).collect();
        let widths: Vec<f64> = ring::blurred(&spread, &lip.lengths, &reaches).iter().map(|width| width.x).collect();
        let mut points = lip.feet.clone();
        // The first rows are the narrowest, so that the facets too are tangent to the part.
        points.extend((1..=rows).flat_map(|row| lip.row(&widths, (row as f64 / rows as f64).powf(1.5))));
        lean_back(&mut points, &triangles, count, MENDED);
        let is_faulty = lip.faults(&points, &triangles);
        if let Some(first) = is_faulty.iter().position(|&is_faulty| is_faulty) {
            fault = first;
            (0..count).filter(|&i| is_faulty[i]).for_each(|i| wanted[i] *= NARROWING.0);
            ring::ease(&mut wanted, &lip.lengths, -TAPER);
            continue;
        }
        let mut normals = vec![Vec3::zeros(); points.len()];
        for triangle in &triangles {
            let corners = triangle.map(|node| points[node as usize]);
            let weighted = area_vector(&corners) / longest_side(&corners);
            triangle.iter().for_each(|&node| normals[node as usize] += weighted);
        }
        let mut nodes: Vec<u32> = stations.iter().map(|station| station.node).collect();
        stations.iter().for_each(|station| die.normals[station.node as usize] = station.normal);
        nodes.extend((count..points.len()).map(|node| die.add(points[node], unit(normals[node]))));
        die.cover(Face::Extension, triangles.iter().map(|triangle| triangle.map(|node| nodes[node as usize])));
        return Ok(nodes.split_off(rows * count));
    }
    Err(error!(
        Geometry,
        "the part cannot be extended without an undercut at {}, where its outline doubles back or runs over itself as \
         seen along the press direction; trim it there, or give another direction",
        die.show(&lip.feet[fault])
    ))
}
