//! Joins nodes into a surface.

use std::f64::consts::FRAC_PI_2;

use super::creases::Node;
use super::delaunay::Choices;
use super::front::{Costs, grow};
use super::sheet::{Sheet, turns};
use super::{borders, flaws, flips, gaps};
use crate::error::Result;
use crate::workers::{Crew, Monitor, report};

/// Where points are too few for the shape, small changes of the costs decide on its topology. The first are the usual.
const FOLD_COSTS: [f64; 4] = [2.0, 3.0, 1.3, 4.5];
const TILT_COSTS: [f64; 4] = [6.0, 3.0, 10.0, 1.0];
/// All attempts together join no more nodes than this.
const MOST_WORK: usize = 100_000;
/// A border or an end of a handle counts as much as so many nodes that are left out or lie on borders.
const LOOP_WEIGHT: i64 = 20;
/// The same for a side of the usual length that folds by one radian, from each of its triangles.
const BENDING_WEIGHT: f64 = 0.2;
/// Of their limit, the share that triangles on a border may have.
const BORDER_SHARE: f64 = 0.6;

/// Whether a side folds by more than a right angle where no sharp edge was found.
fn is_tangled(sheet: &Sheet) -> bool {
    sheet.triangles().flat_map(turns).any(|[a, b, _]| a < b && flips::fold(sheet, a, b) > FRAC_PI_2)
}

/// Least for the surface that explains most nodes with the fewest borders, handles, pieces and folds.
fn complexity(sheet: &Sheet) -> i64 {
    let used = sheet.indices().filter(|&node| sheet.is_used(node)).count() as i64;
    let (unused, on_borders) = (sheet.nodes.len() as i64 - used, sheet.borders().concat().len() as i64);
    let euler = used - (sheet.triangles().count() as i64 + on_borders) / 2;
    let pieces = sheet.pieces().1 as i64 - unused;
    let bend =
        |[a, b, _]: [u32; 3]| flips::fold(sheet, a, b).powi(2) * sheet.length(a, b) / sheet.nodes[a as usize].spacing;
    let bending: f64 = sheet.triangles().flat_map(turns).map(bend).sum();
    unused + on_borders + (BENDING_WEIGHT * bending) as i64 + LOOP_WEIGHT * (3 * pieces - euler)
}

/// `gap` is the widest gap that is closed, unless the spacing of the nodes decides.
pub fn join(nodes: &[Node], gap: Option<f64>, noise: f64, crew: &mut Crew) -> Result<Sheet> {
    let choices = Choices::new(&nodes.iter().map(|node| node.point).collect::<Vec<_>>(), crew.monitor)?;
    let costs = |attempt: usize| Costs { fold: FOLD_COSTS[attempt % 4], tilt: TILT_COSTS[attempt / 4] };
    let (limits, border_limits) = if let Some(gap) = gap {
        (vec![0.5 * gap; nodes.len()], vec![0.5 * gap; nodes.len()])
    } else {
        let spanning = grow(nodes, &choices, &vec![f64::INFINITY; nodes.len()], costs(0), crew.monitor)?;
        let scales = gaps::scales(&spanning);
        report(crew.monitor, "closing gaps", 0, 1)?;
        let ratio = gaps::widest_ratio(&spanning, &scales);
        scales.iter().map(|scale| (ratio * scale, BORDER_SHARE * ratio * scale)).unzip()
    };
    let attempt = |attempt: usize, monitor: &mut dyn Monitor| -> Result<Sheet> {
        let mut sheet = grow(nodes, &choices, &limits, costs(attempt), monitor)?;
        flaws::close_narrow(&mut sheet, &limits, monitor)?;
        gaps::peel(&mut sheet, &border_limits);
        gaps::drop_specks(&mut sheet);
        flips::unfold(&mut sheet);
        Ok(sheet)
    };
    let mut sheet = attempt(0, crew.monitor)?;
    let further = (MOST_WORK / nodes.len().max(1)).clamp(1, FOLD_COSTS.len() * TILT_COSTS.len()) - 1;
    if further > 0 && is_tangled(&sheet) {
        let others = crew.map_with_stop("growing the surface", further, |i, mut stop| attempt(i + 1, &mut stop))?;
        sheet = others.into_iter().fold(sheet, |a, b| std::cmp::min_by_key(a, b, complexity));
    }
    report(crew.monitor, "smoothing the borders", 0, 1)?;
    borders::trim_ears(&mut sheet);
    borders::smooth(&mut sheet, noise);
    Ok(sheet)
}
