//! Counts the shells of a triangulation and their through holes.

use super::part::Triangle;
use crate::math::Sets;
use crate::mesh::{Side, Sides};

/// For each triangle its shell, and for each shell its genus. Shells end at free edges and where more than two faces meet.
pub fn shells(triangles: &[Triangle]) -> (Vec<u32>, Vec<usize>) {
    let sides = Sides::new(triangles.iter().map(|triangle| &triangle.nodes[..]));
    let (mut pieces, mut fans) = (Sets::new(triangles.len()), Sets::new(3 * triangles.len()));
    let corner = |side: &Side, node: u32| (3 * side.element + (side.corner + u32::from(side.to == node)) % 3) as usize;
    for group in sides.edges() {
        if let [a, b] = group {
            pieces.join(a.element as usize, b.element as usize);
            [a.from, a.to].into_iter().for_each(|node| _ = fans.join(corner(a, node), corner(b, node)));
        }
    }
    let (labels, count) = pieces.labels();
    // Twice the Euler characteristic, with each border closed by a face: a triangle counts 2, and its sides -1 each.
    let mut twice = vec![0i64; count];
    for (index, &label) in labels.iter().enumerate() {
        twice[label as usize] += 2 * (3 * index..3 * index + 3).filter(|&own| fans.find(own) == own).count() as i64 - 1;
    }
    for side in sides.edges().filter(|group| group.len() != 2).flatten() {
        let closes_border = !fans.join(corner(side, side.from), corner(side, side.to));
        twice[labels[side.element as usize] as usize] += 2 * i64::from(closes_border) - 1;
    }
    (labels, twice.into_iter().map(|twice| ((4 - twice) / 4).max(0) as usize).collect())
}
