//! Closes the holes that the Delaunay triangles leave where the points are too few for the shape.

use std::f64::consts::PI;

use super::cloud::quantile;
use super::sheet::Sheet;
use crate::error::Result;
use crate::math::{angle, area_vector};
use crate::workers::{Monitor, report};

/// Closing a rim takes the square of its nodes in time.
const LONGEST_RIM: usize = 120;

/// Spans a rim by cutting off its least bent and sharpest corners, or changes nothing. No triangle is bent against its
/// neighbour by `steepest` radians, and no side is longer than `longest`.
fn close(sheet: &mut Sheet, mut rim: Vec<u32>, steepest: f64, longest: f64) -> bool {
    let mut added = Vec::new();
    while rim.len() >= 3 {
        let ear = |i: usize| [rim[(i + 1) % rim.len()], rim[i], rim[(i + rim.len() - 1) % rim.len()]];
        let cost = |i: usize| {
            let [c, b, a] = ear(i);
            let is_possible = if rim.len() == 3 { sheet.apex(a, b) != Some(c) } else { !sheet.has_edge(a, c) };
            let ([p, q, r], normal) = (sheet.corners([a, b, c]), sheet.normal([c, b, a]));
            let bend =
                |from, to| sheet.apex(from, to).map_or(0.0, |apex| angle(&normal, &sheet.normal([from, to, apex])));
            let bend = bend(a, b).max(bend(b, c));
            let fits = is_possible && bend < steepest && (p - r).norm() <= longest && normal.norm_squared() > 0.0;
            fits.then(|| (2.0 * bend + angle(&(p - q), &(r - q)), i))
        };
        let Some((_, best)) = (0..rim.len()).filter_map(cost).min_by(|a, b| a.0.total_cmp(&b.0)) else {
            added.into_iter().for_each(|triangle| sheet.remove(triangle));
            return false;
        };
        added.push(ear(best));
        sheet.add(ear(best));
        rim.remove(best);
    }
    true
}

/// The rim after the triangles on it have gone to `removed`, as far as it stays one simple loop.
fn widen(sheet: &mut Sheet, rim: &[u32], removed: &mut Vec<[u32; 3]>) -> Vec<u32> {
    let mut wider = Vec::new();
    for (&a, &b) in rim.iter().zip(rim.iter().cycle().skip(1)) {
        wider.push(a);
        if let Some(c) = sheet.apex(a, b).filter(|&c| sheet.next(c).is_none()) {
            sheet.remove([a, b, c]);
            removed.push([a, b, c]);
            wider.push(c);
        }
    }
    // A node that is left with one triangle is what stood in the way.
    for &node in rim.iter().chain(rim) {
        let Some(ear) = sheet.around(node).next().filter(|_| sheet.around(node).count() == 1) else { continue };
        if wider.len() > 3 && sheet.apex(ear[2], ear[1]).is_some() {
            sheet.remove(ear);
            removed.push(ear);
            wider.retain(|&other| other != node);
        }
    }
    wider
}

/// Closes the holes that are too narrow for a circle of their nodes' limit.
pub fn close_narrow(sheet: &mut Sheet, limits: &[f64], monitor: &mut dyn Monitor) -> Result<()> {
    let (labels, count) = sheet.pieces();
    let mut areas = vec![0.0; count];
    sheet.triangles().for_each(|t| areas[labels[t[0] as usize] as usize] += area_vector(&sheet.corners(t)).norm());
    let rims = sheet.borders();
    for (done, first) in rims.iter().enumerate().filter(|entry| entry.1.len() <= LONGEST_RIM) {
        report(monitor, "closing gaps", done, rims.len())?;
        let length: f64 = (0..first.len()).map(|i| sheet.length(first[i], first[(i + 1) % first.len()])).sum();
        // The outline of a piece is no hole.
        if areas[labels[first[0] as usize] as usize] < length * length / (2.0 * PI) {
            continue;
        }
        let limit = quantile(first.iter().map(|&node| limits[node as usize]), 0.7);
        let is_small = length < 2.0 * PI * limit;
        let longest = if is_small { f64::INFINITY } else { 1.7 * limit };
        let (mut rim, mut removed) = (first.clone(), Vec::new());
        let is_closed = [1.6, 2.0, 2.3, 2.6, 2.9].into_iter().any(|steepest| {
            close(sheet, rim.clone(), steepest, longest) || {
                rim = widen(sheet, &rim, &mut removed);
                false
            }
        });
        if !is_closed {
            removed.into_iter().for_each(|triangle| sheet.add(triangle));
            if is_small {
                close(sheet, first.clone(), PI, longest);
            }
        }
    }
    Ok(())
}
