//! Closed polygons.

use rustc_hash::FxHashSet;

use crate::math::{Bounds, Tree, Vec2, Vec3, locate, orientation, running_totals};

/// The length of the side after each point.
pub fn lengths(points: &[Vec3]) -> Vec<f64> {
    (0..points.len()).map(|i| (points[(i + 1) % points.len()] - points[i]).norm()).collect()
}

/// Blurs values along a ring, each over about its reach. What rises along the ring still does.
pub fn blurred(values: &[Vec3], lengths: &[f64], reaches: &[f64]) -> Vec<Vec3> {
    let count = values.len();
    // An implicit step of diffusion. The ring is unrolled three times, so that its middle turn feels no end.
    let step = |values: &[Vec3]| {
        let (mut sweep, mut last) = (Vec::with_capacity(3 * count), (0.0, values[0]));
        for i in (0..3 * count).map(|i| i % count) {
            let sides = [lengths[(i + count - 1) % count], lengths[i]];
            let [before, after] = sides.map(|side| 0.5 * reaches[i].powi(2) / (side * (sides[0] + sides[1])));
            let pivot = 1.0 + before * (1.0 - last.0) + after;
            last = (after / pivot, (values[i] + last.1 * before) / pivot);
            sweep.push(last);
        }
        let mut next = values[0];
        for entry in sweep.iter_mut().rev() {
            next = entry.1 + next * entry.0;
            entry.1 = next;
        }
        sweep[count..2 * count].iter().map(|entry| entry.1).collect::<Vec<_>>()
    };
    step(&step(values))
}

/// Makes values change by no more than `slope` along a ring: by raising them, or if it is negative by lowering them.
pub fn ease(values: &mut [f64], lengths: &[f64], slope: f64) {
    let count = values.len();
    let sides = (0..2 * count).map(|i| (i % count, (i + 1) % count, lengths[i % count]));
    for (from, to, length) in sides.clone().chain(sides.rev().map(|(a, b, length)| (b, a, length))) {
        let bound = values[from] - slope * length;
        values[to] = if slope > 0.0 { values[to].max(bound) } else { values[to].min(bound) };
    }
}

/// So many points at equal steps along a ring.
pub fn resampled(points: &[Vec3], count: usize) -> Vec<Vec3> {
    let arcs = running_totals(lengths(points));
    let at = |step: usize| {
        let (side, share) = locate(&arcs, arcs[points.len()] * step as f64 / count as f64);
        points[side].lerp(&points[(side + 1) % points.len()], share)
    };
    (0..count).map(at).collect()
}

/// The sides that meet another than their neighbours, as seen along z.
pub fn crossings(points: &[Vec3]) -> FxHashSet<usize> {
    let count = points.len();
    let ends = |side: usize| [side, (side + 1) % count].map(|i| points[i].xy());
    let bounds = |side: usize| Bounds::of(ends(side).map(|end| end.push(0.0)));
    let straddles = |[a, b]: [Vec2; 2], [c, d]: [Vec2; 2]| orientation(&a, &b, &c) * orientation(&a, &b, &d) <= 0.0;
    let tree = Tree::new((0..count).map(bounds));
    let crosses = |&side: &usize| {
        let others = tree.near(&bounds(side)).into_iter().filter(|other| (other + count + 1 - side) % count > 2);
        others
            .filter(|&other| bounds(other).meets(&bounds(side)))
            .any(|other| straddles(ends(side), ends(other)) && straddles(ends(other), ends(side)))
    };
    (0..count).filter(crosses).collect()
}
