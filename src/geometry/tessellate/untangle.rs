//! Removes the crossings from a face's loops.
//!
//! Chords cross where two edges run closer than a chord's sag, which finer chords cure. Edges themselves cross within
//! their tolerance, mostly where two of them meet at a tangent; there, thin ears are cut off as triangles of their own.

use super::border::Context;
use super::chart::Chart;
use super::samples::Request;
use crate::error::{Result, error};
use crate::math::{Bounds, Each, Tree, Vec2, is_thin, orientation, show};

/// A loop and a position in it.
type Position = (usize, usize);

fn touch(places: &[Vec2], first: [usize; 2], second: [usize; 2]) -> bool {
    let ([a, b], [c, d]) = (first.each(|point| places[point]), second.each(|point| places[point]));
    if let Some(&shared) = first.iter().find(|point| second.contains(point)) {
        let [p, q] = [first, second].each(|side| side[0] + side[1] - shared);
        let [o, a, b] = [shared, p, q].each(|point| places[point]);
        return p != q && orientation(&o, &a, &b) == 0.0 && (a - o).dot(&(b - o)) >= 0.0;
    }
    let overlap =
        (0..2).all(|axis| a[axis].min(b[axis]) <= c[axis].max(d[axis]) && c[axis].min(d[axis]) <= a[axis].max(b[axis]));
    overlap
        && orientation(&a, &b, &c) * orientation(&a, &b, &d) <= 0.0
        && orientation(&c, &d, &a) * orientation(&c, &d, &b) <= 0.0
}

fn positions(chart: &Chart) -> impl Iterator<Item = Position> {
    chart.loops.iter().enumerate().flat_map(|(path, corners)| (0..corners.len()).map(move |i| (path, i)))
}

fn crossings(chart: &Chart) -> Vec<[Position; 2]> {
    let sides: Vec<[usize; 2]> = chart.sides().collect();
    let positions: Vec<Position> = positions(chart).collect();
    let boxes: Vec<Bounds> =
        sides.iter().map(|side| Bounds::of(side.each(|point| chart.places[point].push(0.0)))).collect();
    let tree = Tree::new(boxes.iter().copied());
    let pairs =
        (0..sides.len()).flat_map(|i| tree.near(&boxes[i]).into_iter().filter(move |&j| j > i).map(move |j| (i, j)));
    pairs
        .filter(|&(i, j)| touch(&chart.places, sides[i], sides[j]))
        .map(|(i, j)| [positions[i], positions[j]])
        .collect()
}

/// Asks for crossing chords to be halved, and for chords that pass many cells to be quartered: in space, inner points
/// beside such a chord can lie on its wrong side.
pub fn requests(context: &Context, chart: &Chart) -> Vec<Request> {
    const MOST_CELLS: f64 = 4.0;
    let ends = |(path, i): Position| [i, (i + 1) % chart.loops[path].len()].each(|i| chart.loops[path][i].point);
    let divide = |(position, pieces): (Position, u32)| {
        let [a, b] = ends(position).each(|point| context.point(&chart.sites[point]));
        let is_long = (b - a).norm() > 2.0 * f64::from(pieces) * context.fineness.shortest;
        let chord = chart.loops[position.0][position.1].chord.filter(|_| is_long);
        (1..pieces).filter_map(move |piece| Some(Request(chord?, f64::from(piece) / f64::from(pieces))))
    };
    let is_coarse = |&position: &Position| {
        let [a, b] = ends(position).each(|point| chart.places[point]);
        (b - a).amax() > MOST_CELLS
    };
    let coarse = positions(chart).filter(is_coarse).map(|position| (position, 4));
    crossings(chart).into_iter().flatten().map(|position| (position, 2)).chain(coarse).flat_map(divide).collect()
}

fn ear(chart: &Chart, (path, i): Position) -> [usize; 3] {
    let corners = &chart.loops[path];
    [i + corners.len() - 1, i, i + 1].each(|i| corners[i % corners.len()].point)
}

/// Of the thin ears at a crossing, the one that leaves the shortest new side.
fn best_ear(context: &Context, chart: &Chart, [(path, i), (other, j)]: [Position; 2]) -> Option<Position> {
    const SHORT_LOBE: usize = 12;
    let count = chart.loops[path].len();
    let ends = [(path, i), (path, (i + 1) % count), (other, j), (other, (j + 1) % chart.loops[other].len())];
    let lobe = match path == other {
        true if j - i <= SHORT_LOBE.min(count / 2) => i + 1..j + 1,
        true if i + count - j <= SHORT_LOBE => j + 1..i + count + 1,
        _ => 0..0,
    };
    let thickest = context.face.allowed_gap + 4.0 * context.fineness.sag;
    let new_side = |position: Position| {
        let [a, b, c] = ear(chart, position).each(|point| context.point(&chart.sites[point]));
        is_thin(&[a, b, c], thickest).then_some((position, (c - a).norm()))
    };
    let best = |positions: Vec<Position>| positions.into_iter().filter_map(new_side).min_by(|a, b| a.1.total_cmp(&b.1));
    best(lobe.map(|i| (path, i % count)).collect()).or_else(|| best(ends.to_vec())).map(|found| found.0)
}

/// Cuts off ears until nothing crosses.
pub fn clip(context: &Context, chart: &mut Chart) -> Result<()> {
    loop {
        let crossings = crossings(chart);
        let Some(&[(path, i), _]) = crossings.first() else { return Ok(()) };
        let mut ears: Vec<Position> = crossings.iter().filter_map(|&pair| best_ear(context, chart, pair)).collect();
        if ears.is_empty() {
            let corner = chart.loops[path][i];
            let place = show(&context.point(&chart.sites[corner.point]));
            let edge = corner.chord.map(|chord| context.brep.edges[context.sewn.joints[chord.joint].edge].id);
            let edge = edge.map_or(String::new(), |id| format!(" on edge {id}"));
            return Err(error!(Geometry, "its loops cross{edge} near {place}; repair the face in the CAD system"));
        }
        // From the back, so that positions stay right; neighbouring ears wait for the next round.
        ears.sort_unstable_by(|a, b| b.cmp(a));
        ears.dedup_by(|later, kept| later.0 == kept.0 && later.1 + 1 >= kept.1);
        for (path, i) in ears {
            let count = chart.loops[path].len();
            if count > 2 {
                chart.triangles.push(ear(chart, (path, i)));
                chart.loops[path][(i + count - 1) % count].chord = None;
                chart.loops[path].remove(i);
            }
        }
        chart.loops.retain(|corners| corners.len() > 2);
    }
}
