//! Tells the openings of a part from the gaps that chance leaves between its points.

use super::cloud::{median, quantile};
use super::sheet::Sheet;
use crate::math::angle;

/// A piece of fewer nodes is a speck, unless it is a good share of the scan.
const FEWEST_NODES: usize = 20;

/// For each node, the radius of a usual triangle there, from a surface that spans the openings too.
pub fn scales(sheet: &Sheet) -> Vec<f64> {
    // On the rim of an opening the true triangles still fill a good part of the angle around a node.
    let own = |node: u32| {
        let opening = |[a, b, c]: [_; 3]| angle(&(b - a), &(c - a));
        let mut fan: Vec<_> = sheet.around(node).map(|t| (sheet.radius(t), opening(sheet.corners(t)))).collect();
        fan.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = 0.3 * fan.iter().map(|entry| entry.1).sum::<f64>();
        let reached = fan.into_iter().find(|entry| {
            left -= entry.1;
            left <= 0.0
        });
        reached.map_or(0.0, |entry| entry.0)
    };
    let own: Vec<f64> = sheet.indices().map(own).collect();
    // Where points crowd, a gap that would be usual elsewhere is no opening.
    let least = 0.7 * median(own.iter().copied());
    // This heeds a sparse region beside a dense one, but not a lone point.
    let shared = |node: u32| {
        let near = sheet.around(node).map(|triangle| triangle[1]).chain([node]).map(|other| own[other as usize]);
        quantile(near, 0.72).min(3.0 * own[node as usize]).max(least)
    };
    sheet.indices().map(shared).collect()
}

/// How many times its scale a triangle may be, before it spans an opening. Chance leaves no large gaps in a grid.
pub fn widest_ratio(sheet: &Sheet, scales: &[f64]) -> f64 {
    let ratio = |triangle: [u32; 3]| sheet.radius(triangle) / largest(scales, triangle);
    let ratios: Vec<f64> = sheet.triangles().map(ratio).filter(|ratio| ratio.is_finite()).collect();
    let unevenness = quantile(ratios.iter().copied(), 0.85) / median(ratios);
    (2.0 + 6.0 * (unevenness - 1.0)).clamp(2.0, 3.6)
}

fn largest(values: &[f64], triangle: [u32; 3]) -> f64 {
    triangle.into_iter().map(|node| values[node as usize]).fold(0.0, f64::max)
}

/// Takes slivers off the borders, and triangles beyond the limits of their nodes.
pub fn peel(sheet: &mut Sheet, limits: &[f64]) {
    let mut pending: Vec<u32> = sheet.borders().concat();
    while let Some(a) = pending.pop() {
        let Some((b, c)) = sheet.next(a).and_then(|b| Some((b, sheet.apex(a, b)?))) else { continue };
        let [p, q, r] = sheet.corners([a, b, c]);
        let is_large = sheet.radius([a, b, c]) > largest(limits, [a, b, c]);
        let tilt = |node: u32| sheet.nodes[node as usize].normal.cross(&sheet.normal([a, b, c])).norm();
        // Across the open end of a sharp bend, triangles stand on both faces like a web.
        let is_web = tilt(a).min(tilt(b)) > 0.65;
        let goes = if sheet.next(c).is_none() {
            is_web
                || is_large && (q - p).norm() >= (r - p).norm().max((r - q).norm())
                || angle(&(p - r), &(q - r)) > 2.0
        } else {
            let inner = [[b, c], [c, a]].into_iter().filter_map(|[from, to]| Some([to, from, sheet.apex(to, from)?]));
            let is_sharp = |node: u32| sheet.nodes[node as usize].is_sharp;
            let is_bent = |other: [u32; 3]| {
                sheet.normal(other).dot(&sheet.normal([a, b, c])) < 0.5 && !(is_sharp(other[0]) && is_sharp(other[1]))
            };
            let inner: Vec<_> = inner.collect();
            inner.len() < 2 && (is_large || is_web || inner.into_iter().any(is_bent))
        };
        if goes {
            sheet.remove([a, b, c]);
            pending.extend([a, b, c]);
        }
    }
}

/// Removes the pieces that are too small to be surfaces, and small ones that are nowhere smooth.
pub fn drop_specks(sheet: &mut Sheet) {
    let (labels, count) = sheet.pieces();
    let (mut sizes, mut smooth) = (vec![0; count], vec![0; count]);
    for node in sheet.indices().filter(|&node| sheet.is_used(node)).map(|node| node as usize) {
        sizes[labels[node] as usize] += 1;
        smooth[labels[node] as usize] += usize::from(sheet.nodes[node].normal.norm_squared() > 0.0);
    }
    let largest = sizes.iter().copied().max().unwrap_or(0);
    let is_speck = |piece: usize| {
        let size = sizes[piece];
        size < FEWEST_NODES.min(largest / 4) || size < (10 * FEWEST_NODES).min(largest / 20) && 4 * smooth[piece] < size
    };
    let specks: Vec<_> = sheet.triangles().filter(|triangle| is_speck(labels[triangle[0] as usize] as usize)).collect();
    specks.into_iter().for_each(|triangle| sheet.remove(triangle));
}
