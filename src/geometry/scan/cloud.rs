//! Points, and the search for their neighbours.

use std::collections::BinaryHeap;

use crate::error::Result;
use crate::math::{Bounds, Tree, Vec3};
use crate::workers::{Crew, Monitor, report};

/// So many points make one job of a worker, or one step between two reports.
pub const BATCH: usize = 1024;

pub struct Cloud {
    pub points: Vec<Vec3>,
    tree: Tree,
}

impl Cloud {
    pub fn new(points: Vec<Vec3>) -> Self {
        Self { tree: Tree::new(points.iter().map(|&point| Bounds::around(point, 0.0))), points }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn at(&self, indices: &[usize]) -> Vec<Vec3> {
        indices.iter().map(|&index| self.points[index]).collect()
    }

    /// The `count` points nearest to `centre`, the nearest first.
    pub fn nearest(&self, centre: &Vec3, count: usize) -> Vec<usize> {
        self.nearest_of(centre, count, |_| true)
    }

    pub fn nearest_of(&self, centre: &Vec3, count: usize, counts: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut found = BinaryHeap::with_capacity(count);
        self.tree.nearest(centre, f64::INFINITY, |index| {
            if !counts(index) {
                return f64::INFINITY;
            }
            let entry = ((self.points[index] - centre).norm_squared().to_bits(), index);
            if found.len() < count {
                found.push(entry);
            } else if let Some(mut farthest) = found.peek_mut().filter(|farthest| entry < **farthest) {
                *farthest = entry;
            }
            found.peek().filter(|_| found.len() == count).map_or(f64::INFINITY, |farthest| f64::from_bits(farthest.0))
        });
        let mut found = found.into_vec();
        found.sort_unstable();
        found.into_iter().map(|entry| entry.1).collect()
    }

    /// The radius of the ball that holds `count` points.
    pub fn reach(&self, centre: &Vec3, count: usize) -> f64 {
        self.nearest(centre, count).last().map_or(0.0, |&index| (self.points[index] - centre).norm())
    }

    pub fn within(&self, centre: &Vec3, radius: f64) -> Vec<usize> {
        let mut found = Vec::new();
        self.tree.nearest(centre, radius * radius, |index| {
            if (self.points[index] - centre).norm_squared() < radius * radius {
                found.push(index);
            }
            f64::INFINITY
        });
        found
    }

    /// Points in their order, without those that lie within the radius of one taken before.
    pub fn thinned(&self, radius: impl Fn(usize) -> f64, monitor: &mut dyn Monitor) -> Result<Vec<usize>> {
        let (mut covered, mut kept) = (vec![false; self.len()], Vec::new());
        for (index, point) in self.points.iter().enumerate() {
            if index.is_multiple_of(16 * BATCH) {
                report(monitor, "thinning the scan", index, self.len())?;
            }
            if !covered[index] {
                kept.push(index);
                self.within(point, radius(index)).into_iter().for_each(|other| covered[other] = true);
            }
        }
        Ok(kept)
    }
}

/// `work` for each index below `total`, in order.
pub fn each<T: Send>(
    crew: &mut Crew,
    stage: &'static str,
    total: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>> {
    let step = (total / 64).clamp(1, BATCH / 4);
    let batch = |batch: usize| Ok((batch * step..total.min((batch + 1) * step)).map(&work).collect::<Vec<T>>());
    Ok(crew.map(stage, total.div_ceil(step), batch)?.into_iter().flatten().collect())
}

/// The value that a share of the others lies below; 0 of none.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((share * last as f64).round() as usize, f64::total_cmp).1
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(values, 0.5)
}

/// A place on a curve that fills the box, so that near places are near in space.
pub fn along_curve(point: &Vec3, bounds: &Bounds) -> u64 {
    let cell = ((point - bounds.low) * (f64::from(1 << 20) / bounds.diagonal())).map(|x| x as u64);
    (0..21).rev().fold(0, |place, bit| (0..3).fold(place, |place, axis| place << 1 | (cell[axis] >> bit) & 1))
}
