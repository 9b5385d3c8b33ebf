//! How much the points scatter about their surface, and how far apart scan lines are.

use super::cloud::{Cloud, each, median, quantile};
use super::patch::Patch;
use crate::error::Result;
use crate::math::Vec3;
use crate::workers::Crew;

const PROBES: usize = 400;
/// So many probes around a place decide on it.
const JURY: usize = 41;
/// The sizes of the neighbourhoods that a probe looks at.
const COUNTS: [usize; 7] = [16, 32, 64, 128, 256, 512, 1024];
/// A neighbourhood shows a surface if it is at most this thick for its width.
const THICKEST: f64 = 0.3;
/// Noise is the same among twice as many points; what grows by more than this factor is shape.
const STEADY: f64 = 1.3;

#[derive(Clone, Copy, Default)]
pub struct Grain {
    /// The standard deviation across the surface.
    pub noise: f64,
    /// The distance between scan lines; 0 without them.
    pub line_gap: f64,
    /// Whether no neighbourhood, however large, looks like a surface.
    pub is_shapeless: bool,
}

/// One neighbourhood of a probe.
struct View {
    scatter: f64,
    thickness: f64,
    is_narrow: bool,
    radius: f64,
}

fn views(cloud: &Cloud, probe: &Vec3) -> Vec<View> {
    let near = cloud.at(&cloud.nearest(probe, COUNTS[COUNTS.len() - 1]));
    let view = |count: usize| {
        let radius = (near[count - 1] - probe).norm();
        let line = View { scatter: 0.0, thickness: 0.0, is_narrow: true, radius };
        Patch::robust(&near[..count]).filter(|fit| fit.0.spread[1] > 0.0).map_or(line, |(patch, scatter)| View {
            scatter,
            thickness: scatter / patch.spread[1],
            is_narrow: patch.spread[1] < 0.52 * patch.spread[0],
            radius,
        })
    };
    COUNTS.into_iter().filter(|&count| 2 * count <= cloud.len()).map(view).collect()
}

fn verdict(jury: &[&Vec<View>]) -> Grain {
    let levels = jury[0].len();
    let middle = |level: usize, value: fn(&View) -> f64| median(jury.iter().map(|views| value(&views[level])));
    let is_narrow = |level: usize| middle(level, |view| f64::from(view.is_narrow)) > 0.5;
    // One noisy scan line is a ribbon, which looks like a surface from close by.
    let first = (1..levels).find(|&level| is_narrow(level - 1) && !is_narrow(level)).unwrap_or(0);
    let line_gap = first.checked_sub(1).map_or(0.0, |level| {
        quantile(jury.iter().map(|views| (views[level].radius * views[level + 1].radius).sqrt()), 0.3)
    });
    let [scatter, thickness] = [|view: &View| view.scatter, |view: &View| view.thickness]
        .map(|value| (0..levels).map(|level| middle(level, value)).collect::<Vec<_>>());
    let thinnest = (first..levels).min_by(|&a, &b| thickness[a].total_cmp(&thickness[b]));
    let Some(level) = (first..levels).find(|&level| thickness[level] <= THICKEST).or(thinnest) else {
        return Grain::default();
    };
    let is_steady = |level: usize| level + 1 < levels && scatter[level + 1] <= STEADY * scatter[level];
    let steady = (level.saturating_sub(1).max(first)..=level + 1).filter(|&level| is_steady(level));
    let noise = steady.min_by_key(|other| other.abs_diff(level)).map_or(0.0, |other| scatter[(other + 1).max(level)]);
    Grain { noise, line_gap, is_shapeless: levels >= 3 && thickness[level] > 2.0 * THICKEST }
}

fn typical_noise(grains: &[Grain]) -> f64 {
    quantile(grains.iter().map(|grain| grain.noise), 0.7)
}

/// The grain all over a scan.
pub struct Survey {
    probes: Cloud,
    grains: Vec<Grain>,
}

impl Survey {
    pub fn new(cloud: &Cloud, crew: &mut Crew) -> Result<Self> {
        let count = PROBES.min(cloud.len());
        let probes = Cloud::new((0..count).map(|probe| cloud.points[probe * cloud.len() / count]).collect());
        let views = each(crew, "measuring the noise", count, |probe| views(cloud, &probes.points[probe]))?;
        let grain = |probe: &Vec3| {
            verdict(&probes.nearest(probe, JURY).into_iter().map(|other| &views[other]).collect::<Vec<_>>())
        };
        let grains: Vec<Grain> = probes.points.iter().map(grain).collect();
        // Where edges are many, shape hides the noise that the rest of the scan shows.
        let least = median(grains.iter().map(|grain| grain.noise));
        let is_noisy = typical_noise(&grains) > 0.0;
        // Where the noise changes, too much smoothing does less harm than too little.
        let raised = |(probe, grain): (&Vec3, &Grain)| {
            let near = probes.nearest(probe, JURY / 5).into_iter().map(|other| grains[other].noise);
            let noise = near.filter(|&noise| is_noisy && noise > 1.5 * grain.noise).fold(grain.noise, f64::max);
            Grain { noise: if grain.noise > 0.0 { noise } else { noise.max(least) }, ..*grain }
        };
        Ok(Self { grains: probes.points.iter().zip(&grains).map(raised).collect(), probes })
    }

    pub fn at(&self, point: &Vec3) -> Grain {
        self.grains[self.probes.nearest(point, 1)[0]]
    }

    pub fn is_shapeless(&self) -> bool {
        5 * self.grains.iter().filter(|grain| grain.is_shapeless).count() > 4 * self.grains.len()
    }

    pub fn typical_noise(&self) -> f64 {
        typical_noise(&self.grains)
    }
}
