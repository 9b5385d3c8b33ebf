//! Finds the sections that no edge leads to, and the points where sections cross.

use nalgebra::Matrix2;

use super::section::Pair;
use crate::math::plane::axes_across;
use crate::math::{Vec2, Vec3};
use crate::model::patch::Patch;
use crate::model::track::bisect;

/// A point of `ground` near `point` where it is parallel to `other`, and whether their distance has a saddle there.
fn parallel_point(ground: &Patch, other: &Patch, mut point: Vec3, reach: f64) -> Option<(Vec3, bool)> {
    let (start, nudge) = (point, 1e-5 * reach);
    for _ in 0..20 {
        let axes = axes_across(&ground.gauge(&point).1);
        let tilt = |at: &Vec3| {
            let (own, normal) = (ground.gauge(at).1, other.gauge(at).1);
            Vec2::from(axes.map(|axis| (normal - own * own.dot(&normal)).dot(&axis)))
        };
        let here = tilt(&point);
        let change =
            Matrix2::from_columns(&axes.map(|axis| (tilt(&ground.settle(point + axis * nudge)) - here) / nudge));
        // The damping holds the point where the surfaces are parallel along a whole curve.
        let damped = change.tr_mul(&change) + Matrix2::identity() * (1e-9 * change.norm_squared());
        let step = (damped.try_inverse()? * change.tr_mul(&here)).cap_magnitude(reach);
        point = ground.settle(point - axes[0] * step.x - axes[1] * step.y);
        if (point - start).norm() > 4.0 * reach {
            break;
        } else if here.norm() < 1e-9 {
            return Some((point, change.determinant() < -1e-4 * change.norm_squared()));
        }
    }
    None
}

impl Pair<'_> {
    /// The saddles, and points on sections. Every closed section goes round a grid point or a bump of a curved face.
    pub fn seeds(&self) -> (Vec<Vec3>, Vec<Vec3>) {
        let (mut saddles, mut seeds) = (Vec::new(), Vec::new());
        let [a, b] = self.patches;
        for [ground, other] in [[a, b], [b, a]].into_iter().filter(|sides| !sides[0].is_planar()) {
            let grid = &ground.grid;
            let measure = |point: &Vec3| (other.gauge(point).0, self.crossing(point).norm());
            let readings: Vec<Vec<(f64, f64)>> = grid.iter().map(|row| row.iter().map(measure).collect()).collect();
            let mut sow = |from: Vec3, to: Vec3| {
                let at = |share: f64| ground.settle(from.lerp(&to, share));
                let [first, last] = [from, to].map(|end| other.gauge(&end).0);
                if first.min(last) < -self.tolerance && first.max(last) > self.tolerance {
                    seeds.extend(
                        self.settle(at(bisect([0.0, 1.0], |t| (other.gauge(&at(t)).0 < 0.0) == (first < 0.0)))),
                    );
                }
            };
            for (i, j) in (0..grid.len()).flat_map(|i| (0..grid[0].len()).map(move |j| (i, j))) {
                let around = [(i + 1, j), (i, j + 1), (i.wrapping_sub(1), j), (i, j.wrapping_sub(1))];
                let around = around.into_iter().filter(|&(i, j)| i < grid.len() && j < grid[0].len());
                let (point, (distance, sine)) = (grid[i][j], readings[i][j]);
                let cell = around.clone().map(|(i, j)| (grid[i][j] - point).norm()).fold(0.0, f64::max);
                if distance.abs() > 2.0 * cell || other.bounds.squared_distance(&point) > 4.0 * cell * cell {
                    continue;
                }
                for (i, j) in around.clone().filter(|&(i, j)| distance < 0.0 && readings[i][j].0 > 0.0) {
                    sow(point, grid[i][j]);
                }
                if around.clone().all(|(i, j)| sine <= readings[i][j].1 + 1e-12)
                    && let Some((parallel, is_saddle)) = parallel_point(ground, other, point, cell)
                {
                    saddles.extend((is_saddle && other.gauge(&parallel).0.abs() <= self.tolerance).then_some(parallel));
                    around.map(|(i, j)| grid[i][j]).chain([point]).for_each(|end| sow(parallel, end));
                }
            }
        }
        [&mut saddles, &mut seeds].into_iter().for_each(|points| points.retain(|point| self.holds(point)));
        (saddles, seeds)
    }
}
