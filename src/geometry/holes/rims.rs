//! Finds the closed runs of free edges, and tells holes from outer borders.

use std::f64::consts::PI;

use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

use crate::geometry::Soup;
use crate::math::{Sets, Vec3, angle};
use crate::mesh::{Side, Sides};

/// A rim that reaches over this share of its piece is the piece's border, even behind a hem.
const WHOLE: f64 = 0.9;
/// A rim at which the facets neither close in nor spread out is a hole if it reaches over less than this share.
const SMALL: f64 = 1.0 / 3.0;
/// Facets close in on a rim that turns away from them by more than these radians.
const CLOSING: f64 = 0.5;

pub struct Rim {
    /// In the order in which a filling runs through them.
    pub nodes: Vec<u32>,
    /// The triangle beside the side after each node.
    pub beside: Vec<u32>,
    /// The least distance between two parallel lines that hold it, in the plane that fits it best.
    pub width: f64,
    pub is_border: bool,
}

/// The centre of a closed polygon, and the directions in which it spreads, the least first.
pub fn axes(points: &[Vec3]) -> (Vec3, [Vec3; 3]) {
    let count = points.len();
    let weight = |i: usize| [1, count - 1].map(|step| (points[(i + step) % count] - points[i]).norm()).iter().sum();
    let weights: Vec<f64> = (0..count).map(weight).collect();
    let weighted = || points.iter().zip(&weights);
    let centre = weighted().map(|(point, &weight)| point * weight).sum::<Vec3>() / weights.iter().sum::<f64>();
    let spread: Matrix3<f64> = weighted().map(|(p, &weight)| (p - centre) * (p - centre).transpose() * weight).sum();
    let Some(eigen) = (spread / spread.trace()).try_symmetric_eigen(f64::EPSILON, 100) else {
        return (centre, [Vec3::z(), Vec3::y(), Vec3::x()]);
    };
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
    (centre, order.map(|axis| eigen.eigenvectors.column(axis).into()))
}

fn width(points: &[Vec3]) -> f64 {
    let [_, short, long] = axes(points).1;
    let across = |step: i32| {
        let (sin, cos) = (PI * f64::from(step) / 180.0).sin_cos();
        let along = || points.iter().map(move |point| point.dot(&(short * cos + long * sin)));
        along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
    };
    (0..180).map(across).fold(f64::MAX, f64::min)
}

/// About the largest distance between two points.
fn reach(points: &[Vec3]) -> f64 {
    let furthest =
        |from: Vec3| *points.iter().max_by(|a, b| (*a - from).norm().total_cmp(&(*b - from).norm())).unwrap_or(&from);
    let end = furthest(furthest(points[0]));
    (furthest(end) - end).norm()
}

/// Closed runs of free sides, against their direction, each through distinct nodes. With each side comes the angle that
/// the facets fill at its end.
pub fn loops(soup: &Soup, sides: &Sides) -> Vec<Vec<(Side, f64)>> {
    // Round the start of a free side to the other end of its fan.
    let before = |mut side: Side| {
        let (node, mut filled) = (side.from, 0.0);
        loop {
            let triangle = &soup.triangles[side.element as usize];
            let [at, next, last] = [0, 1, 2].map(|step| triangle.nodes[(side.corner as usize + step) % 3]);
            let [to_next, to_last] = [next, last].map(|end| soup.points[end as usize] - soup.points[at as usize]);
            filled += angle(&to_next, &to_last);
            match *sides.between(node, last) {
                [free] => return Some((free, filled)),
                [a, b] if a.from == b.to => side = if a.from == node { a } else { b },
                _ => return None,
            }
        }
    };
    let (mut is_used, mut loops) = (vec![[false; 3]; soup.triangles.len()], Vec::new());
    for first in sides.edges().filter(|group| group.len() == 1).map(|group| group[0]) {
        let (mut path, mut places) = (Vec::<(Side, f64)>::new(), FxHashMap::default());
        let mut side = first;
        while !std::mem::replace(&mut is_used[side.element as usize][side.corner as usize], true) {
            let Some((next, filled)) = before(side) else { break };
            places.insert(side.to, path.len());
            path.push((side, filled));
            // Holes that touch at a node are walked as one, and parted here.
            if let Some(&start) = places.get(&side.from) {
                let closed = path.split_off(start);
                closed.iter().for_each(|entry| _ = places.remove(&entry.0.to));
                loops.push(closed);
            }
            side = next;
        }
    }
    loops
}

pub fn find(soup: &Soup, sides: &Sides) -> Vec<Rim> {
    let loops = loops(soup, sides);
    let mut pieces = Sets::new(soup.triangles.len());
    for pair in sides.edges().flat_map(|group| group.windows(2)) {
        pieces.join(pair[0].element as usize, pair[1].element as usize);
    }
    let (pieces, count) = pieces.labels();
    let mut points_of = vec![Vec::new(); count];
    for (triangle, &piece) in soup.triangles.iter().zip(&pieces) {
        points_of[piece as usize].extend(triangle.corners(&soup.points));
    }
    let reaches: Vec<f64> = points_of.iter().map(|points| reach(points)).collect();
    let mut filled = vec![0.0; soup.points.len()];
    loops.iter().flatten().for_each(|(side, angle)| filled[side.from as usize] += angle);
    let mut visits = vec![0u32; soup.points.len()];
    loops.iter().flatten().for_each(|(side, _)| visits[side.from as usize] += 1);

    let rim = |run: &Vec<(Side, f64)>| {
        let nodes: Vec<u32> = run.iter().map(|entry| entry.0.to).collect();
        let points: Vec<Vec3> = nodes.iter().map(|&node| soup.points[node as usize]).collect();
        // Where rims touch, the facets alone do not tell the turn, and the surface counts as flat.
        let turn = |i: usize| match visits[nodes[i] as usize] {
            1 => PI - filled[nodes[i] as usize],
            _ => {
                let [last, next] = [i + nodes.len() - 1, i + 1].map(|other| points[other % nodes.len()] - points[i]);
                angle(&last, &next) - PI
            }
        };
        // A whole turn round a flat sheet, none at the end of a tube, and minus a whole one round a hole.
        let turning: f64 = (0..nodes.len()).map(turn).sum();
        let share = reach(&points) / reaches[pieces[run[0].0.element as usize] as usize];
        let is_border = share > WHOLE || turning > PI || (turning > -CLOSING && share > SMALL);
        Rim { beside: run.iter().map(|entry| entry.0.element).collect(), width: width(&points), is_border, nodes }
    };
    loops.iter().map(rim).collect()
}
