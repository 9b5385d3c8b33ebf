//! Chooses evenly spaced points of a scan, and moves them onto the surface that the points around them show.

use rand_core::{RngCore, SeedableRng};

use super::cloud::{Cloud, each, median};
use super::noise::Survey;
use super::patch::Patch;
use crate::error::Result;
use crate::math::{Vec3, unit};
use crate::workers::Crew;

/// The surface has no more nodes than about this.
const MOST_SAMPLES: usize = 100_000;
/// Samples lie this many standard deviations of the noise apart: at least, and at best.
const NOISE_SPACING: [f64; 2] = [2.0, 5.0];
/// In sizes of the scan, the widest spacing that is chosen for the best.
const COARSEST: f64 = 0.025;
/// Where the noise is above this share of a window's radius, faces cannot be told apart, and edges stay rounded.
const NOISIEST_EDGE: f64 = 0.1;
/// The narrowest window holds this many samples,
const WINDOW_SAMPLES: usize = 16;
/// and its radius is this many standard deviations.
const NOISE_WINDOW: f64 = 6.0;
/// A smooth surface leaves its patch by less than this share of the window's radius.
const SMOOTH: f64 = 0.006;
/// More points than these tell nothing new of one patch.
const MOST_IN_WINDOW: usize = 2000;
const TRIALS: usize = 64;

#[derive(Clone, Copy)]
pub struct Sample {
    pub point: Vec3,
    /// The smooth face that it lies on, if the points show one.
    pub patch: Option<Patch>,
    /// How far that patch may be from the face.
    pub tolerance: f64,
    /// Whether its window holds more than one smooth face.
    pub is_rough: bool,
    /// The usual distance between samples here.
    pub spacing: f64,
}

/// How far apart samples must be at a point, so that they cover the surface alike in all directions.
fn even_spacing(cloud: &Cloud, point: &Vec3, noise: f64) -> f64 {
    let mut count = 8;
    let mut near = cloud.at(&cloud.nearest(point, count));
    let reach = (near[near.len() - 1] - point).norm();
    // What is left of the noise would tilt short sides.
    let close = (8.0 * noise).max(0.25 * reach).min(0.4 * reach);
    while let Some(line) = Patch::plane(&near, |_| 1.0).filter(Patch::is_narrow) {
        if count >= cloud.len().min(256) {
            return close;
        }
        count *= 2;
        near = cloud.at(&cloud.nearest(point, count));
        let is_beside = |other: &&Vec3| unit(*other - point).dot(&line.axes[0]).abs() < 0.7;
        if let Some(beside) = near[near.len() / 2..].iter().find(is_beside) {
            return close.max(0.45 * (beside - point).norm());
        }
    }
    close
}

/// The points that become samples, each with the distance that it keeps from the others.
fn choose(cloud: &Cloud, survey: &Survey, crew: &mut Crew) -> Result<(Cloud, Vec<f64>)> {
    let least = |point: &Vec3| {
        let grain = survey.at(point);
        let [least, best] = NOISE_SPACING.map(|factor| factor * grain.noise);
        best.min(COARSEST).max(least).max(0.45 * grain.line_gap)
    };
    let probes = cloud.points.iter().step_by(cloud.len() / 256 + 1);
    let spacing = median(probes.map(|point| cloud.reach(point, 13))) / 2.0;
    let share = cloud.len() as f64 / MOST_SAMPLES as f64;
    let mut floor = if share > 1.0 { 0.75 * spacing * (share - 1.0).sqrt() } else { 0.0 };
    let mut kept = Vec::new();
    for _ in 0..32 {
        kept = cloud.thinned(|index| least(&cloud.points[index]).max(floor), crew.monitor)?;
        if kept.len() <= MOST_SAMPLES {
            break;
        }
        floor = floor.max(0.5 * spacing) * 1.1 * (kept.len() as f64 / MOST_SAMPLES as f64).sqrt();
    }
    let coarse = Cloud::new(cloud.at(&kept));
    let radii = each(crew, "thinning the scan", coarse.len(), |index| {
        even_spacing(&coarse, &coarse.points[index], survey.at(&coarse.points[index]).noise)
    })?;
    let kept = coarse.thinned(|index| radii[index], crew.monitor)?;
    let apart = kept.iter().map(|&index| least(&coarse.points[index]).max(floor).max(radii[index])).collect();
    Ok((Cloud::new(coarse.at(&kept)), apart))
}

struct Window {
    patch: Patch,
    scatter: f64,
    count: f64,
}

fn points_within(cloud: &Cloud, centre: &Vec3, radius: f64, most: usize) -> Vec<Vec3> {
    let near = cloud.within(centre, radius);
    near.iter().step_by(near.len() / most + 1).map(|&index| cloud.points[index]).collect()
}

fn window(cloud: &Cloud, centre: &Vec3, radius: f64) -> Option<Window> {
    let near = points_within(cloud, centre, radius, MOST_IN_WINDOW);
    let patch = Patch::curved(&near, |point| 1.0 - (point - centre).norm_squared() / (radius * radius))?;
    (near.len() > 6).then(|| Window { patch, scatter: patch.scatter(&near), count: near.len() as f64 })
}

/// The face through a point that most points near it lie on, within `band`, if it stands out from the rest.
fn consensus(near: &[Vec3], point: &Vec3, radius: f64, band: f64, noise: f64) -> Option<Patch> {
    let closeness = |other: &Vec3| (1.0 - 0.7 * (other - point).norm() / radius).max(0.0);
    let mut random = rand_pcg::Pcg32::seed_from_u64(near.len() as u64);
    let mut pick = || near[random.next_u32() as usize % near.len()];
    let weights: Vec<f64> = near.iter().map(closeness).collect();
    let trial = |_| {
        let [a, b] = [pick() - point, pick() - point];
        let normal = a.cross(&b).try_normalize(0.3 * a.norm() * b.norm())?;
        let vote = |other: &Vec3| (1.0 - ((other - point).dot(&normal) / band).powi(2)).max(0.0);
        Some((near.iter().zip(&weights).map(|(other, weight)| vote(other) * weight).sum::<f64>(), normal))
    };
    let normal = (0..TRIALS).filter_map(trial).max_by(|a, b| a.0.total_cmp(&b.0))?.1;
    let start: Vec<Vec3> = near.iter().copied().filter(|other| (other - point).dot(&normal).abs() < band).collect();
    let on = |patch: &Patch, band: f64| -> Vec<Vec3> {
        near.iter().copied().filter(|other| patch.height(other).abs() < band).collect()
    };
    let refined = |is_curved: bool| {
        let fit =
            |points: &[Vec3]| if is_curved { Patch::curved(points, |_| 1.0) } else { Patch::plane(points, |_| 1.0) };
        let patch = (0..3).try_fold(fit(&start)?, |patch, _| fit(&on(&patch, band)))?;
        // Points of the next face lie within the band as well, and would tilt a patch of exact points.
        let tight = (4.0 * median(on(&patch, band).iter().map(|other| patch.height(other).abs()))).max(0.05 * band);
        let patch = fit(&on(&patch, tight.min(band)))?;
        let votes = near.iter().map(|other| (1.0 - (patch.height(other) / band).powi(2)).max(0.0)).sum::<f64>();
        Some((patch, votes))
    };
    let (plane, curved) = (refined(false)?, refined(true)?);
    let (patch, fewest) =
        if curved.1 > (1.1 + 2.0 * noise / radius) * plane.1 + 3.0 { (curved.0, 14) } else { (plane.0, 8) };
    let [inside, around] = [band, 2.0 * band].map(|band| on(&patch, band).len());
    let stands_out = inside >= fewest.max(near.len() / 6) && 3 * (around - inside) <= inside;
    let holds_point = patch.height(point).abs() <= band + noise;
    (stands_out && holds_point && patch.spread[1] > 0.12 * patch.spread[0]).then_some(patch)
}

fn settle(cloud: &Cloud, seeds: &Cloud, point: &Vec3, noise: f64, neighbours: usize) -> Sample {
    let reach = 1.01 * seeds.reach(point, WINDOW_SAMPLES);
    let radius = if neighbours > 0 { 1.01 * cloud.reach(point, neighbours) } else { reach.max(NOISE_WINDOW * noise) };
    let band = (2.0 * noise).hypot(2.0 * SMOOTH * radius);
    let onto = |patch: &Patch| if noise > 0.0 || neighbours > 0 { patch.project(point) } else { *point };
    let sample = |point, patch, is_rough| Sample { point, patch, tolerance: band, is_rough, spacing: reach / 2.3 };
    let Some(mut narrow) = window(cloud, point, radius) else { return sample(*point, None, true) };
    // A window about a point far out in the noise holds too much of that side.
    if narrow.patch.height(point).abs() > 0.15 * radius {
        narrow = window(cloud, &narrow.patch.project(point), radius).unwrap_or(narrow);
    }
    // The scatter that noise alone may show, within so many standard errors.
    let allowed = |window: &Window, errors: f64| noise * (1.04 + errors / (2.0 * (window.count - 6.0)).sqrt());
    let is_smooth = narrow.scatter <= allowed(&narrow, 3.0).hypot(SMOOTH * radius);
    let (mut best, mut has_edge) = (narrow.patch, !is_smooth);
    // Wider windows average more noise away. Among few points, chance alone can also look like an edge.
    if neighbours == 0 && noise > 0.002 * reach * narrow.count.sqrt() {
        let centre = narrow.patch.project(point);
        for wider in [2.0, 1.45] {
            let Some(wide) = window(cloud, &centre, wider * radius) else { break };
            if wide.scatter <= allowed(&wide, 2.0).max(narrow.scatter.min(allowed(&wide, 4.0))) {
                (best, has_edge) = (wide.patch, false);
                break;
            }
            has_edge |= noise > 0.04 * radius && wide.scatter > allowed(&wide, 4.0);
        }
    }
    if !has_edge || noise > NOISIEST_EDGE * radius {
        return sample(onto(&best), Some(best), false);
    }
    let wide = 1.8 * radius;
    let near = points_within(cloud, point, wide, 200);
    // A few strays close to the surface make no edge.
    if let Some((patch, scatter)) = (noise > 0.0).then(|| Patch::robust(&near)).flatten()
        && scatter <= 1.25 * noise
        && 8 * near.iter().filter(|other| patch.height(other).abs() > 4.0 * noise).count() <= near.len()
    {
        return sample(onto(&patch), Some(patch), true);
    }
    match consensus(&near, point, wide, band, noise) {
        Some(patch) => sample(onto(&patch), Some(patch), true),
        None => sample(onto(&best), is_smooth.then_some(best), true),
    }
}

/// Each is fitted to as many points as `neighbours` says, unless that is 0.
pub fn take(cloud: &Cloud, survey: &Survey, neighbours: usize, crew: &mut Crew) -> Result<Vec<Sample>> {
    let (seeds, apart) = choose(cloud, survey, crew)?;
    let samples = each(crew, "smoothing the scan", seeds.len(), |index| {
        let point = &seeds.points[index];
        settle(cloud, &seeds, point, survey.at(point).noise, neighbours)
    })?;
    // Seeds that lay over each other in the noise have come together.
    let settled = Cloud::new(samples.iter().map(|sample| sample.point).collect());
    Ok(settled.thinned(|index| 0.8 * apart[index], crew.monitor)?.into_iter().map(|index| samples[index]).collect())
}
