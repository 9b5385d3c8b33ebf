//! Finds the points that lie on no surface.

use super::cloud::{Cloud, each, median};
use super::noise::Survey;
use super::patch::Patch;
use crate::error::Result;
use crate::math::{Vec3, unit};
use crate::workers::Crew;

const NEIGHBOURS: usize = 16;
/// Points are sparse if they lie this many times as far apart as others.
const SPARSE: f64 = 2.5;
/// Outliers hide each other, so those that are left are looked at again.
const ROUNDS: usize = 5;

#[derive(Clone, Copy, Default)]
struct Look {
    /// The distance to the middle one of its neighbours.
    reach: f64,
    /// That of its neighbours' plane.
    normal: Vec3,
    /// Whether it and its neighbours are thicker than noise makes them.
    is_thick: bool,
    /// Whether they fill a volume.
    is_adrift: bool,
    /// Whether it stands alone over a surface that its neighbours agree on.
    is_off: bool,
}

fn look(cloud: &Cloud, survey: &Survey, near: &[usize]) -> Look {
    let (point, near) = (&cloud.points[near[0]], cloud.at(&near[1..]));
    let (reach, noise) = ((near[near.len() / 2] - point).norm(), survey.at(point).noise);
    let plain = Look { reach, ..Look::default() };
    let Some(plane) = Patch::plane(&near, |_| 1.0) else { return plain };
    let plain = Look { normal: plane.axes[2], ..plain };
    let above = plane.height(point).abs();
    if above.max(2.0 * plane.spread[2]) <= (4.0 * noise).max(0.2 * reach) {
        return plain;
    }
    let Some((patch, scatter)) = Patch::robust(&near) else { return plain };
    let height = patch.height(point).abs().min(above);
    // With close company, it belongs to the other side of a thin wall, or lies beyond an edge.
    let is_alone = (near[3] - point).norm() > 0.7 * reach;
    Look {
        is_thick: true,
        is_adrift: above.max(2.0 * plane.spread[2]) > (4.0 * noise).max(0.4 * plane.spread[1]),
        is_off: is_alone && !patch.is_narrow() && height > (5.0 * noise).max(8.0 * scatter).max(0.4 * reach),
        ..plain
    }
}

/// The indices of the other points.
pub fn without(cloud: &Cloud, survey: &Survey, crew: &mut Crew) -> Result<Vec<usize>> {
    let mut suspects: Vec<usize> = (0..cloud.len()).collect();
    let (mut looks, mut is_left, mut usual) = (vec![Look::default(); cloud.len()], vec![true; cloud.len()], 0.0);
    let mut left = cloud.len();
    for round in 0..ROUNDS {
        if left < 4 * NEIGHBOURS {
            break;
        }
        let near = |index: usize| cloud.nearest_of(&cloud.points[index], NEIGHBOURS + 1, |other| is_left[other]);
        let fresh = each(crew, "finding outliers", suspects.len(), |i| look(cloud, survey, &near(suspects[i])))?;
        suspects.iter().zip(fresh).for_each(|(&index, look)| looks[index] = look);
        if round == 0 {
            usual = median(looks.iter().map(|look| look.reach));
        }
        suspects.retain(|&index| looks[index].is_thick || looks[index].reach > SPARSE * usual);
        let is_outlier = |index: usize| {
            let (own, near) = (&looks[index], near(index));
            let others = || near[1..].iter().map(|&other| &looks[other]);
            let around = median(others().map(|other| other.reach));
            let strays = others().filter(|other| other.is_adrift && other.reach > SPARSE * usual).count();
            let rise = |&other: &usize| unit(cloud.points[index] - cloud.points[other]).dot(&looks[other].normal).abs();
            own.is_off
                || own.reach > SPARSE * around && (own.is_adrift || median(near[1..].iter().map(rise)) > 0.25)
                || own.reach > 4.0 * SPARSE * around
                || own.reach > SPARSE * usual && 3 * strays >= 2 * NEIGHBOURS
        };
        let marks = each(crew, "finding outliers", suspects.len(), |i| is_outlier(suspects[i]))?;
        suspects.iter().zip(marks).for_each(|(&index, is_outlier)| is_left[index] = !is_outlier);
        let before = suspects.len();
        suspects.retain(|&index| is_left[index]);
        if suspects.len() == before {
            break;
        }
        left -= before - suspects.len();
    }
    Ok((0..cloud.len()).filter(|&index| is_left[index]).collect())
}
