//! The section profiles from the smoothed outline down to the binder: punch radius, wall and die radius.

use std::f64::consts::FRAC_PI_2;

use super::apron::Apron;
use super::binder::Binder;
use super::die::{Die, Face, SAG};
use super::settings::Settings;
use super::{STAGE, closing, ring};
use crate::error::{Result, error};
use crate::math::{Vec2, Vec3, orientation, steps, unit};
use crate::workers::{Monitor, report};

/// Where the depth is left open, the wall is at least this share of the two radii long; else the second share.
const SHORTEST_WALL: [f64; 2] = [0.25, 0.01];
/// Where profiles cross, the outline is smoothed with a disc larger by this factor, at most so often.
const GROWTH: (f64, usize) = (1.6, 10);
/// Along the outline, the wall swerves in and out by no more than about this slope.
const SWERVE: f64 = 0.3;
/// A facet of a radius turns by at most these radians.
const WIDEST_TURN: f64 = 0.2;

/// A profile in an upright plane. Its angles are in radians, up from the plan.
pub struct Section {
    start: Vec3,
    /// In the plan.
    out: Vec3,
    /// At the start, of the wall, and at the binder.
    angles: [f64; 3],
    radii: [f64; 2],
    /// The lengths of the tangent line before the punch radius, and of the wall.
    lead: f64,
    wall: f64,
}

impl Section {
    fn along(&self, angle: f64) -> Vec3 {
        self.out * angle.cos() + Vec3::z() * angle.sin()
    }

    /// The chord of a share of the punch radius (0) or the die radius (1).
    fn chord(&self, arc: usize, share: f64) -> Vec3 {
        let half = 0.5 * share * (self.angles[arc + 1] - self.angles[arc]);
        self.along(self.angles[arc] + half) * (2.0 * self.radii[arc] * half.abs().sin())
    }

    /// The point and the direction at a share of the punch radius (0), the wall (1) or the die radius (2).
    fn at(&self, piece: usize, share: f64) -> (Vec3, Vec3) {
        let [punch, wall, die] = [0, 1, 2].map(|own| if own == piece { share } else { f64::from(own < piece) });
        let [first, middle, last] = self.angles;
        // The tangent line shares the first piece with the punch radius, by their lengths.
        let arc = self.radii[0] * (middle - first).abs();
        let lead = self.lead.min(punch * (self.lead + arc));
        let punch = if arc > 0.0 { (punch * (self.lead + arc) - lead) / arc } else { punch };
        let point = self.start
            + self.along(first) * lead
            + self.chord(0, punch)
            + self.along(middle) * (wall * self.wall)
            + self.chord(1, die);
        (point, self.along(first + punch * (middle - first) + die * (last - middle)))
    }

    fn end(&self) -> Vec3 {
        self.at(2, 1.0).0
    }

    /// Turns the die radius to the binder's slope, and returns how far above the binder it ends.
    fn height_over(&mut self, binder: &Binder) -> f64 {
        for _ in 0..4 {
            self.angles[2] = binder.at(self.end().xy()).1.dot(&self.out.xy()).atan();
        }
        self.end().z - binder.at(self.end().xy()).0.z
    }

    /// Lengthens the wall until the profile ends on the binder. Returns whether it does.
    fn land(&mut self, binder: &Binder, tolerance: f64) -> bool {
        (0..40).any(|_| {
            let height = self.height_over(binder);
            let [_, wall, last] = self.angles;
            self.wall += height / (wall.cos() * last.tan() - wall.sin());
            height.abs() < tolerance
        }) && self.wall > 0.0
    }
}

/// A profile that starts upward reaches further out than one that starts downward. This lengthens the tangent lines
/// beside it, so that it leaves no rib on the wall.
fn even_out(sections: &mut [Section], lengths: &[f64], settings: &Settings) {
    let across = |own: &Section| own.along(settings.draft);
    let reach = |own: &Section| own.chord(0, 1.0).dot(&across(own)) + own.start.z * settings.draft.sin();
    let mut wanted: Vec<f64> = sections.iter().map(reach).collect();
    ring::ease(&mut wanted, lengths, SWERVE);
    for (own, wanted) in sections.iter_mut().zip(wanted) {
        own.lead = (wanted - reach(own)) / own.along(own.angles[0]).dot(&across(own)).max(0.5);
    }
}

/// The binder, and profiles that reach it without crossing each other.
pub fn sections(
    apron: &Apron,
    outline: &[Vec3],
    settings: &Settings,
    die: &Die,
    monitor: &mut dyn Monitor,
) -> Result<(Binder, Vec<Section>)> {
    let radii = [settings.punch_radius, settings.die_radius];
    let wall = (radii[0] + radii[1]) * SHORTEST_WALL[usize::from(settings.depth.is_some())];
    let (mut disc, mut fault) = (settings.smoothing.max(radii[0] + radii[1]), outline[0]);
    for _ in 0..GROWTH.1 {
        let line = closing::closed(&apron.points, 0.5 * settings.extension, disc, settings.resolution, monitor)?;
        let (count, mut sections) = (line.len(), Vec::new());
        for i in 0..count {
            report(monitor, STAGE, i, count)?;
            let out = unit((line[(i + 1) % count] - line[(i + count - 1) % count]).cross(&Vec3::z()));
            let (start, slope) = apron.at(line[i].xy());
            let angles = [slope.dot(&out.xy()).atan(), settings.draft - FRAC_PI_2, 0.0];
            sections.push(Section { start, out, angles, radii, lead: 0.0, wall });
        }
        even_out(&mut sections, &ring::lengths(&line), settings);
        let mut binder = Binder::fitted(&sections.iter().map(|own| own.at(1, 0.0).0).collect::<Vec<_>>(), settings);
        let for_radii = sections.iter_mut().map(|own| own.height_over(&binder)).fold(f64::MAX, f64::min);
        let over_binder = outline.iter().map(|point| point.z - binder.at(point.xy()).0.z).fold(f64::MAX, f64::min);
        binder.level += for_radii.min(over_binder - settings.depth.unwrap_or(0.0));

        let stray = sections.iter_mut().position(|own| !own.land(&binder, 1e-9 * settings.resolution));
        let ends: Vec<Vec3> = sections.iter().map(Section::end).collect();
        let converges = |&i: &usize| {
            let [a, b, c, d]: [Vec2; 4] =
                [line[i], ends[i], ends[(i + 1) % count], line[(i + 1) % count]].map(|at| at.xy());
            (c - b).dot(&(d - a)) < 0.35 * (d - a).norm_squared() || orientation(&a, &b, &c) <= 0.0
        };
        match stray.or_else(|| (0..count).find(converges)).or_else(|| ring::crossings(&ends).into_iter().min()) {
            Some(i) => (disc, fault) = (disc * GROWTH.0, sections[i].start),
            None => return Ok((binder, sections)),
        }
    }
    Err(error!(
        Geometry,
        "the wall of the addendum does not reach the binder from {}; lower addendum.draft, or make addendum.binder flat",
        die.show(&fault)
    ))
}

/// The triangles between two neighbouring runs of nodes, each at equal steps.
fn stitch(left: &[u32], right: &[u32]) -> Vec<[u32; 3]> {
    let (mut i, mut j, mut triangles) = (0, 0, Vec::new());
    while i + 1 < left.len() || j + 1 < right.len() {
        if (2 * i + 1) * (right.len() - 1) <= (2 * j + 1) * (left.len() - 1) {
            triangles.push([left[i], left[i + 1], right[j]]);
            i += 1;
        } else {
            triangles.push([left[i], right[j + 1], right[j]]);
            j += 1;
        }
    }
    triangles
}

/// Returns the lines where the punch radius begins and where the die radius ends.
pub fn add(die: &mut Die, sections: &[Section], settings: &Settings) -> [Vec<u32>; 2] {
    let count = sections.len();
    let node = |die: &mut Die, i: usize, piece: usize, share: f64| {
        let (point, direction) = sections[i].at(piece, share);
        let [before, after] = [i + count - 1, i + 1].map(|other| sections[other % count].at(piece, share).0);
        die.add(point, unit(direction.cross(&(after - before))))
    };
    let for_arc = |arc: usize| {
        let turn = sections.iter().map(|own| (own.angles[arc + 1] - own.angles[arc]).abs()).fold(0.0, f64::max);
        let radius = sections[0].radii[arc] / settings.resolution;
        let lead = sections.iter().filter(|_| arc == 0).map(|own| own.lead / own.radii[0]).fold(0.0, f64::max);
        steps((turn + lead) / WIDEST_TURN.min((8.0 * SAG / radius).sqrt()).min(1.0 / radius))
    };
    let mut lines = vec![(0..count).map(|i| node(die, i, 0, 0.0)).collect::<Vec<_>>()];
    for (piece, face) in [Face::PunchRadius, Face::Wall, Face::DieRadius].into_iter().enumerate() {
        let (on_arc, mut runs) = (for_arc(piece / 2), Vec::new());
        for (i, &first) in lines[piece].iter().enumerate() {
            let pieces = if piece == 1 { steps(sections[i].wall / settings.resolution) } else { on_arc };
            let rest = (1..=pieces).map(|step| node(die, i, piece, step as f64 / pieces as f64));
            runs.push([first].into_iter().chain(rest).collect::<Vec<_>>());
        }
        die.cover(face, (0..count).flat_map(|i| stitch(&runs[i], &runs[(i + 1) % count])));
        lines.push(runs.iter().map(|run| run[run.len() - 1]).collect());
    }
    die.edges.extend(lines.iter().map(|line| [line, &line[..1]].concat()));
    die.partings.extend(&lines[3]);
    [lines[0].clone(), lines[3].clone()]
}
