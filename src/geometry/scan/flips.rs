//! Turns the sides that run across a ridge or a groove, so that they run along it.

use super::sheet::{Sheet, turns};
use crate::math::angle;

const ROUNDS: usize = 8;
/// Only sides of triangles that fold by this many radians are turned.
const FOLD: f64 = 0.4;

/// The angle between the triangles on a side; 0 on a border, and on a sharp edge, where it belongs.
pub fn fold(sheet: &Sheet, a: u32, b: u32) -> f64 {
    let is_sharp = sheet.nodes[a as usize].is_sharp && sheet.nodes[b as usize].is_sharp;
    let apices = sheet.apex(a, b).zip(sheet.apex(b, a)).filter(|_| !is_sharp);
    apices.map_or(0.0, |(c, d)| angle(&sheet.normal([a, b, c]), &sheet.normal([b, a, d])))
}

fn replace(sheet: &mut Sheet, old: [[u32; 3]; 2], new: [[u32; 3]; 2]) {
    old.into_iter().for_each(|triangle| sheet.remove(triangle));
    new.into_iter().for_each(|triangle| sheet.add(triangle));
}

/// Whether turning the side lessened the folds on and around it.
fn turn(sheet: &mut Sheet, a: u32, b: u32) -> bool {
    let Some((c, d)) = sheet.apex(a, b).zip(sheet.apex(b, a)) else { return false };
    let is_sharp = |node: u32| sheet.nodes[node as usize].is_sharp;
    if c == d || sheet.has_edge(c, d) || is_sharp(a) && is_sharp(b) {
        return false;
    }
    let bending = |sheet: &Sheet, diagonal: [u32; 2]| -> f64 {
        [diagonal, [a, d], [d, b], [b, c], [c, a]].into_iter().map(|[from, to]| fold(sheet, from, to).powi(2)).sum()
    };
    let (old, new) = ([[a, b, c], [b, a, d]], [[c, a, d], [d, b, c]]);
    let widest = |pair: [[u32; 3]; 2]| sheet.radius(pair[0]).max(sheet.radius(pair[1]));
    if widest(new) > 2.5 * widest(old) || sheet.normal(new[0]).dot(&sheet.normal(new[1])) < -0.5 {
        return false;
    }
    let before = bending(sheet, [a, b]);
    replace(sheet, old, new);
    let is_better = bending(sheet, [c, d]) < 0.95 * before;
    if !is_better {
        replace(sheet, new, old);
    }
    is_better
}

pub fn unfold(sheet: &mut Sheet) {
    let mut sides: Vec<[u32; 3]> = sheet.triangles().flat_map(turns).collect();
    for _ in 0..ROUNDS {
        sides.retain(|&[a, b, _]| fold(sheet, a, b) > FOLD);
        let mut changed = Vec::new();
        for [a, b, _] in sides.into_iter().flat_map(turns) {
            if turn(sheet, a, b) {
                changed.extend([a, b]);
            }
        }
        changed.sort_unstable();
        changed.dedup();
        sides = changed.into_iter().flat_map(|node| sheet.around(node)).flat_map(turns).collect();
    }
}
