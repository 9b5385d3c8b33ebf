//! Puts nodes on the sharp edges and corners, where the patches of two or three faces meet.

use nalgebra::Matrix3;

use super::cloud::{Cloud, each};
use super::patch::Patch;
use super::samples::Sample;
use crate::error::Result;
use crate::math::{Vec3, unit};
use crate::workers::Crew;

/// Samples are paired with so many around them.
const NEIGHBOURS: usize = 20;
/// In spacings: the least distance between nodes on an edge, and from them to others.
const ALONG: f64 = 0.75;
const CLEAR: f64 = 0.6;

/// A point of the surface.
#[derive(Clone, Copy)]
pub struct Node {
    pub point: Vec3,
    /// To either side; zero where it is unknown or there are several.
    pub normal: Vec3,
    pub is_sharp: bool,
    /// The usual distance between nodes here.
    pub spacing: f64,
}

#[derive(Clone, Copy)]
struct Meeting {
    point: Vec3,
    /// That of the edge; zero at a corner.
    direction: Vec3,
    spacing: f64,
}

/// Where two or three patches meet near `point`, unless their angles have a sine below `flattest`.
fn intersect(patches: &[&Patch], mut point: Vec3, flattest: f64) -> Option<(Vec3, Vec3)> {
    let mut direction = Vec3::zeros();
    for _ in 0..3 {
        let [a, b] = [0, 1].map(|i| patches[i].normal(&point));
        direction = a.cross(&b).try_normalize(flattest)?;
        let (third, height) = patches.get(2).map_or((direction, 0.0), |c| (c.normal(&point), c.height(&point)));
        if third.dot(&direction).abs() < flattest {
            return None;
        }
        let heights = Vec3::new(patches[0].height(&point), patches[1].height(&point), height);
        point -= Matrix3::from_columns(&[a, b, third]).transpose().try_inverse()? * heights;
    }
    Some((point, if patches.len() == 2 { direction } else { Vec3::zeros() }))
}

/// Whether the faces of some samples reach a point, and no other face or fillet comes between.
fn reaches(cloud: &Cloud, samples: &[Sample], own: &[&Sample], point: &Vec3, spacing: f64) -> bool {
    let is_on_own = |other: &Sample| {
        own.iter().any(|own| own.patch.is_some_and(|patch| patch.height(&other.point).abs() <= 1.5 * own.tolerance))
    };
    let is_between = |other: &Sample| {
        let Some(patch) = other.patch else { return (other.point - point).norm() < spacing };
        let (beyond, margin) = (patch.height(point), other.tolerance);
        beyond.abs() > margin && own.iter().any(|own| patch.height(&own.point) * beyond.signum() < -margin)
    };
    own.iter().all(|own| (own.point - point).norm() <= 2.5 * spacing)
        && !cloud.nearest(point, 10).into_iter().any(|other| !is_on_own(&samples[other]) && is_between(&samples[other]))
}

fn meetings(cloud: &Cloud, samples: &[Sample], own: &Sample, flattest: f64) -> Vec<Meeting> {
    let Some(patch) = own.patch.as_ref().filter(|_| own.is_rough) else { return Vec::new() };
    let near = cloud.nearest(&own.point, NEIGHBOURS);
    let spacing = (cloud.points[near[near.len() - 1]] - own.point).norm() / 2.5;
    let (mut found, mut faces) = (Vec::new(), Vec::<(&Sample, &Patch)>::new());
    let mut add = |members: &[&Sample], patches: &[&Patch]| {
        let middle = members.iter().map(|member| member.point).sum::<Vec3>() / members.len() as f64;
        let met = intersect(patches, middle, flattest).filter(|met| reaches(cloud, samples, members, &met.0, spacing));
        found.extend(met.map(|(point, direction)| Meeting { point, direction, spacing }));
    };
    let differ = |a: &Patch, b: &Patch| a.normal(&own.point).cross(&b.normal(&own.point)).norm() >= flattest;
    for other in near.into_iter().map(|other| &samples[other]) {
        let Some(second) = other.patch.as_ref().filter(|second| differ(patch, second)) else { continue };
        add(&[own, other], &[patch, second]);
        if faces.iter().all(|face| differ(face.1, second)) {
            faces.iter().for_each(|face| add(&[own, other, face.0], &[patch, second, face.1]));
            faces.push((other, second));
        }
    }
    found
}

/// The middle of the meetings that stand for the same edge or corner as one does, if there are enough.
fn agreed(all: &Cloud, meetings: &[Meeting], own: &Meeting) -> Option<Vec3> {
    let is_corner = |meeting: &Meeting| meeting.direction == Vec3::zeros();
    let near = all.within(&own.point, if is_corner(own) { 0.7 } else { 2.0 } * own.spacing);
    let is_alike = |other: &&Meeting| {
        if is_corner(own) { is_corner(other) } else { other.direction.dot(&own.direction).abs() > 0.9 }
    };
    let across = |other: &Meeting| {
        let (offset, direction) = (other.point - own.point, other.direction * other.direction.dot(&own.direction));
        let along = unit(own.direction + unit(direction));
        offset - along * offset.dot(&along)
    };
    let offsets = near.into_iter().map(|other| &meetings[other]).filter(is_alike).map(across);
    let offsets: Vec<Vec3> = offsets.filter(|offset| offset.norm() < 0.7 * own.spacing).collect();
    let middle = |axis: usize| super::cloud::median(offsets.iter().map(|offset| offset[axis]));
    (offsets.len() >= if is_corner(own) { 2 } else { 5 }).then(|| own.point + Vec3::from([0, 1, 2].map(middle)))
}

/// The nodes on edges of `crease` radians or more, and the samples that keep clear of them.
pub fn nodes(samples: &[Sample], crease: f64, crew: &mut Crew) -> Result<Vec<Node>> {
    // Gentle edges are put right too, though they end no face.
    let flattest = (0.8 * crease).clamp(0.25, 0.42).sin();
    let cloud = Cloud::new(samples.iter().map(|sample| sample.point).collect());
    let stage = "finding sharp edges";
    let mut meetings =
        each(crew, stage, samples.len(), |own| meetings(&cloud, samples, &samples[own], flattest))?.concat();
    meetings.sort_by_key(|meeting| meeting.direction != Vec3::zeros());
    let all = Cloud::new(meetings.iter().map(|meeting| meeting.point).collect());
    let some = all.thinned(|index| 0.2 * meetings[index].spacing, crew.monitor)?;
    let middles = each(crew, stage, some.len(), |index| agreed(&all, &meetings, &meetings[some[index]]))?;
    let (points, spacings): (Vec<Vec3>, Vec<f64>) =
        middles.into_iter().zip(some).filter_map(|(point, index)| Some((point?, meetings[index].spacing))).unzip();
    let sharp = Cloud::new(points);
    let (mut nodes, mut is_clear) = (Vec::new(), vec![true; samples.len()]);
    for index in sharp.thinned(|index| ALONG * spacings[index], crew.monitor)? {
        nodes.push(Node {
            point: sharp.points[index],
            normal: Vec3::zeros(),
            is_sharp: true,
            spacing: spacings[index],
        });
    }
    for (point, spacing) in sharp.points.iter().zip(spacings) {
        cloud.within(point, CLEAR * spacing).into_iter().for_each(|sample| is_clear[sample] = false);
    }
    let plain = |sample: &Sample| Node {
        point: sample.point,
        normal: sample.patch.map_or(Vec3::zeros(), |patch| patch.normal(&sample.point)),
        is_sharp: false,
        spacing: sample.spacing,
    };
    nodes.extend(samples.iter().zip(is_clear).filter(|entry| entry.1).map(|entry| plain(entry.0)));
    Ok(nodes)
}
