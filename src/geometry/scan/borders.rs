//! Moves ragged borders onto the smooth curves around their outermost points, and keeps their corners.

use nalgebra::Matrix3;

use super::cloud::median;
use super::sheet::Sheet;
use crate::math::{Vec3, angle, unit};

/// A curve is fitted to so many nodes on either side.
const WINDOW: usize = 10;
/// A border that turns by this many radians within a window, and runs straight on both sides, has a corner.
const CORNER: f64 = 0.75;
/// The weight of a node within the curve, against one outside it, where no noise has carried points outward.
const INSIDE: f64 = 0.05;

/// A parabola in space.
struct Curve {
    origin: Vec3,
    /// Along the chord, and outward.
    axes: [Vec3; 2],
    /// The terms of the offset from the chord, by the distance along it in units of `length`.
    terms: [Vec3; 3],
    length: f64,
}

impl Curve {
    fn new(points: &[Vec3], normal: &Vec3, inside: f64, is_straight: bool) -> Option<Self> {
        let chord = points[points.len() - 1] - points[0];
        let along = chord.try_normalize(0.0)?;
        let origin = points[0] + chord * 0.5;
        let axes = [along, unit(along.cross(normal))];
        let mut curve = Self { origin, axes, terms: [Vec3::zeros(); 3], length: 0.5 * chord.norm() };
        for round in 0..6 {
            let (mut products, mut right) = (Matrix3::zeros(), Matrix3::zeros());
            for point in points {
                let weight = if round > 0 && curve.outside(point) < 0.0 { inside } else { 1.0 };
                let t = curve.place(point);
                let powers = Vec3::new(1.0, t, t * t);
                products += powers * weight * powers.transpose();
                right += powers * weight * (point - origin - along * t * curve.length).transpose();
            }
            products[(2, 2)] += products[(0, 0)] * if is_straight { 1e9 } else { 1e-9 };
            let solved = products.cholesky()?.solve(&right);
            curve.terms = [0, 1, 2].map(|row| solved.row(row).transpose());
        }
        Some(curve)
    }

    fn place(&self, point: &Vec3) -> f64 {
        (point - self.origin).dot(&self.axes[0]) / self.length
    }

    fn beside(&self, point: &Vec3) -> Vec3 {
        let t = self.place(point);
        self.origin + self.axes[0] * t * self.length + self.terms[0] + self.terms[1] * t + self.terms[2] * t * t
    }

    fn outside(&self, point: &Vec3) -> f64 {
        (point - self.beside(point)).dot(&self.axes[1])
    }

    fn direction(&self) -> Vec3 {
        unit(self.axes[0] * self.length + self.terms[1])
    }
}

struct Border {
    points: Vec<Vec3>,
    normals: Vec<Vec3>,
    window: usize,
    /// The weight of nodes within a curve.
    inside: f64,
}

impl Border {
    /// The points from `back` before one to `ahead` after it.
    fn stretch(&self, at: usize, back: usize, ahead: usize) -> Vec<Vec3> {
        let count = self.points.len();
        (at + count - back..=at + count + ahead).map(|i| self.points[i % count]).collect()
    }

    /// The places where it turns most, each with the point where its two sides meet.
    fn corners(&self) -> Vec<Option<Vec3>> {
        let (count, window) = (self.points.len(), self.window);
        let step = |at: usize, by: usize| self.points[(at + by) % count] - self.points[at % count];
        let turn = |at: usize, by: usize| angle(&step(at + count - by, by), &step(at, by));
        let turns: Vec<f64> = (0..count).map(|at| turn(at, window)).collect();
        let corner = |at: usize| {
            let rivals = (1..=window * 2 / 3).flat_map(|by| [(at + by) % count, (at + count - by) % count]);
            if window < 4
                || turns[at] < CORNER
                || rivals.into_iter().any(|other| (turns[other], other) > (turns[at], at))
            {
                return None;
            }
            let (point, normal) = (self.points[at], &self.normals[at]);
            let line = |back, ahead| Curve::new(&self.stretch(at, back, ahead), normal, self.inside, true);
            let (before, after) = (line(window, 0)?, line(0, window)?);
            let whole = self.stretch(at, window, window);
            let misfit = |curve: &Curve, points: &[Vec3]| points.iter().map(|p| curve.outside(p).powi(2)).sum::<f64>();
            let bent = misfit(&before, &whole[..=window]) + misfit(&after, &whole[window..]);
            if Curve::new(&whole, normal, self.inside, false).is_some_and(|round| misfit(&round, &whole) < 2.5 * bent) {
                return None;
            }
            let (start, [u, v]) = (before.beside(&point), [before.direction(), after.direction()]);
            let across = u.cross(&v).try_normalize(0.3).map(|normal| v.cross(&normal));
            let met = across.map(|across| start + u * (after.beside(&point) - start).dot(&across) / u.dot(&across));
            let met = met.filter(|met| (met - point).norm() < 0.7 * before.length.min(after.length)).unwrap_or(point);
            Some(met - normal * (met - point).dot(normal))
        };
        (0..count).map(corner).collect()
    }

    /// Whether the nodes around one already make a clean curve, or clean curves and a corner.
    fn is_clean(&self, at: usize) -> bool {
        let near = self.stretch(at, self.window.min(6), self.window.min(6));
        let turn = |p: &[Vec3]| unit(p[1] - p[0]).cross(&unit(p[2] - p[1])).dot(&self.normals[at]);
        let turns: Vec<f64> = near.windows(3).map(turn).collect();
        let wavering = turns.windows(2).filter(|pair| (pair[0] - pair[1]).abs() > 0.08).count();
        wavering <= 2 && median(turns.iter().map(|turn| turn.abs())) < 0.7
    }

    fn smoothed(&mut self) -> Vec<Vec3> {
        let (count, corners) = (self.points.len(), self.corners());
        let is_clean: Vec<bool> = (0..count).map(|at| self.is_clean(at)).collect();
        for at in (0..count).filter(|&at| !is_clean[at]) {
            self.points[at] = corners[at].unwrap_or(self.points[at]);
        }
        let is_free = |at: usize| corners[at].is_none() && !is_clean[at];
        let fitted = |at: usize| {
            let room = |place: &dyn Fn(usize) -> usize| {
                (1..count / 3).take(2 * self.window).find(|&by| corners[place(by)].is_some())
            };
            let [back, ahead] = [room(&|by| (at + count - by) % count), room(&|by| (at + by) % count)]
                .map(|room| room.unwrap_or(2 * self.window));
            // Beside a corner, the window reaches farther to the other side.
            let share = |own: usize, other: usize| own.min(2 * self.window - other.min(self.window));
            let points = self.stretch(at, share(back, ahead), share(ahead, back));
            let curve = Curve::new(&points, &self.normals[at], self.inside, points.len() < 6)?;
            let (point, normal) = (self.points[at], self.normals[at]);
            let shift = curve.beside(&point) - point;
            Some(point + shift - normal * shift.dot(&normal)).filter(|_| shift.norm() < 0.5 * curve.length)
        };
        let mut points: Vec<Vec3> =
            (0..count).map(|at| is_free(at).then(|| fitted(at)).flatten().unwrap_or(self.points[at])).collect();
        // Each node had a curve of its own. Smoothing and then roughening removes their steps without shrinking.
        for factor in [0.5, -0.52].repeat(8) {
            let middle = |at: usize| (points[(at + 1) % count] + points[(at + count - 1) % count]) * 0.5;
            let eased = |at: usize| points[at].lerp(&middle(at), if is_free(at) { factor } else { 0.0 });
            points = (0..count).map(eased).collect();
        }
        points
    }
}

pub fn smooth(sheet: &mut Sheet, noise: f64) {
    let mut moved = Vec::new();
    for nodes in sheet.borders().into_iter().filter(|nodes| nodes.len() >= 12) {
        let normal = |&node: &u32| {
            let (own, mean) = (sheet.nodes[node as usize].normal, sheet.normal_at(node));
            if own.dot(&mean).abs() > 0.5 { own * own.dot(&mean).signum() } else { mean }
        };
        let (points, normals) =
            (nodes.iter().map(|&node| sheet.point(node)).collect(), nodes.iter().map(normal).collect());
        let step = median(nodes.windows(2).map(|pair| sheet.length(pair[0], pair[1])));
        let inside = (INSIDE + (4.0 * noise / step).powi(2)).min(1.0);
        let mut border = Border { points, normals, inside, window: (nodes.len() / 8).clamp(2, WINDOW) };
        let targets = nodes.iter().zip(border.smoothed()).filter(|entry| !sheet.nodes[*entry.0 as usize].is_sharp);
        moved.extend(targets.map(|(&node, target)| (node, sheet.point(node), target)));
    }
    let triangles = moved.iter().flat_map(|entry| sheet.around(entry.0));
    let triangles: Vec<_> = triangles.map(|triangle| (triangle, sheet.normal(triangle))).collect();
    let mut origins = rustc_hash::FxHashMap::default();
    for (node, from, to) in moved {
        origins.insert(node, from);
        sheet.nodes[node as usize].point = to;
    }
    // Nodes that have turned a triangle go back, half the way at a time and at last all of it.
    for round in 0..64 {
        let turned = triangles.iter().filter(|(triangle, normal)| sheet.normal(*triangle).dot(normal) < 0.8);
        let turned: Vec<u32> = turned.map(|entry| entry.0[0]).collect();
        if turned.is_empty() {
            break;
        }
        for node in turned {
            let point = &mut sheet.nodes[node as usize].point;
            *point = origins[&node].lerp(point, if round < 6 { 0.6 } else { 0.0 });
        }
    }
}

/// Removes the triangles with two sides on a border whose middle node juts out but little. Smoothing would turn them.
pub fn trim_ears(sheet: &mut Sheet) {
    for node in sheet.borders().concat() {
        let Some(ear) = sheet.around(node).next().filter(|_| sheet.around(node).count() == 1) else { continue };
        let [tip, a, b] = sheet.corners(ear);
        let Some(apex) = sheet.apex(ear[2], ear[1]) else { continue };
        if sheet.next(apex).is_none() {
            // Turning its third side keeps the node.
            let halves = [[node, ear[1], apex], [node, apex, ear[2]]];
            let normal = sheet.normal([ear[2], ear[1], apex]);
            if halves.iter().all(|&half| sheet.normal(half).dot(&normal) > 0.9) {
                sheet.remove(ear);
                sheet.remove([ear[2], ear[1], apex]);
                halves.into_iter().for_each(|half| sheet.add(half));
                continue;
            }
        }
        if angle(&(a - tip), &(b - tip)) > 1.8 {
            sheet.remove(ear);
        }
    }
}
