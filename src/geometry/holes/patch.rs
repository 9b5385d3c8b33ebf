//! The triangles in one hole, and their refinement to the density of its rim (after Liepa 2003).

use std::f64::consts::{PI, SQRT_2};

use rustc_hash::FxHashMap;

use super::STAGE;
use super::span::Taken;
use crate::error::Result;
use crate::math::{Bounds, Tree, Vec3, angle, area_vector, centroid, unit};
use crate::workers::{Monitor, report};

/// Away from the rim, the triangles of a large hole grow so that about this many fill it.
const MOST_TRIANGLES: f64 = 4000.0;
/// Each round of refinement cuts triangles in three.
const MOST_ROUNDS: usize = 24;
/// On a curved patch flips could go round in a circle.
const MOST_FLIPS_PER_TRIANGLE: usize = 200;

#[derive(Clone)]
pub struct Patch {
    pub points: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// So many points come first, and are the rim.
    pub rim: usize,
    /// The wanted length of sides at each point.
    sizes: Vec<f64>,
}

impl Patch {
    pub fn new(points: Vec<Vec3>, triangles: Vec<[u32; 3]>) -> Self {
        let rim = points.len();
        let length = |side: usize| (points[(side + 1) % rim] - points[side % rim]).norm();
        let sizes =
            (0..rim).map(|node| (0..4).map(|step| length(node + 2 * rim + step - 2)).sum::<f64>() / 4.0).collect();
        Self { points, triangles, rim, sizes }
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|node| self.points[node as usize])
    }

    pub fn normals(&self) -> Vec<Vec3> {
        let mut sums = vec![Vec3::zeros(); self.points.len()];
        for &triangle in &self.triangles {
            let area = area_vector(&self.corners(triangle));
            triangle.iter().for_each(|&node| sums[node as usize] += area);
        }
        sums.into_iter().map(unit).collect()
    }

    /// For each directed side, its triangle and the node opposite.
    fn lefts(&self) -> FxHashMap<[u32; 2], (usize, u32)> {
        let sides = |(index, &[a, b, c]): (usize, &[u32; 3])| {
            [([a, b], (index, c)), ([b, c], (index, a)), ([c, a], (index, b))]
        };
        self.triangles.iter().enumerate().flat_map(sides).collect()
    }

    /// Whether two neighbours face away from each other.
    pub fn is_folded(&self) -> bool {
        let (lefts, normal) = (self.lefts(), |index: usize| area_vector(&self.corners(self.triangles[index])));
        let is_fold = |(&[a, b], own): (&[u32; 2], &(usize, u32))| {
            lefts.get(&[b, a]).is_some_and(|other| normal(own.0).dot(&normal(other.0)) < 0.0)
        };
        lefts.iter().any(is_fold)
    }

    /// Flips sides until the angles opposite each add up to no more than π.
    fn flip(&mut self, is_taken: Taken) {
        let mut lefts = self.lefts();
        let mut pending: Vec<[u32; 2]> =
            self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        let mut flips_left = MOST_FLIPS_PER_TRIANGLE * self.triangles.len();
        while let Some([a, b]) = pending.pop().filter(|_| flips_left > 0) {
            let (Some(&(left, c)), Some(&(right, d))) = (lefts.get(&[a, b]), lefts.get(&[b, a])) else { continue };
            let [pa, pb, pc, pd] = [a, b, c, d].map(|node| self.points[node as usize]);
            if angle(&(pa - pc), &(pb - pc)) + angle(&(pa - pd), &(pb - pd)) <= PI + 1e-6
                || lefts.contains_key(&[c, d])
                || (c.max(d) < self.rim as u32 && is_taken(c, d))
            {
                continue;
            }
            flips_left -= 1;
            lefts.remove(&[a, b]);
            lefts.remove(&[b, a]);
            for (index, [x, y, z]) in [(left, [c, a, d]), (right, [d, b, c])] {
                self.triangles[index] = [x, y, z];
                lefts.extend([([x, y], (index, z)), ([y, z], (index, x)), ([z, x], (index, y))]);
                pending.extend([[x, y], [y, z]]);
            }
        }
    }

    /// Moves the inner points along the patch, towards the middle of their neighbours.
    fn relax(&mut self) {
        let (normals, mut sums) = (self.normals(), vec![(Vec3::zeros(), 0.0); self.points.len()]);
        for &triangle in &self.triangles {
            let corners = self.corners(triangle);
            let size: f64 = triangle.iter().map(|&node| self.sizes[node as usize]).sum();
            let weight = area_vector(&corners).norm() / (size * size);
            for node in triangle.map(|node| node as usize) {
                sums[node] = (sums[node].0 + (centroid(&corners) - self.points[node]) * weight, sums[node].1 + weight);
            }
        }
        for node in (self.rim..self.points.len()).filter(|&node| sums[node].1 > 0.0) {
            let step = sums[node].0 / sums[node].1;
            self.points[node] += step - normals[node] * normals[node].dot(&step);
        }
    }

    pub fn refine(&mut self, is_taken: Taken, monitor: &mut dyn Monitor) -> Result<()> {
        let area: f64 = self.triangles.iter().map(|&triangle| area_vector(&self.corners(triangle)).norm()).sum();
        let coarse = (area / MOST_TRIANGLES / 0.433).sqrt();
        let tree = Tree::new(self.points[..self.rim].iter().map(|&point| Bounds::around(point, 0.0)));
        for round in 0..MOST_ROUNDS {
            report(monitor, STAGE, round, MOST_ROUNDS)?;
            self.flip(is_taken);
            let before = self.triangles.len();
            for index in 0..before {
                let triangle @ [a, b, c] = self.triangles[index];
                let (corners, centre) = (self.corners(triangle), centroid(&self.corners(triangle)));
                let to_rim = tree.nearest(&centre, f64::INFINITY, |node| (self.points[node] - centre).norm_squared());
                let mean = triangle.iter().map(|&node| self.sizes[node as usize]).sum::<f64>() / 3.0;
                let size = mean.max(coarse.min(0.5 * to_rim.map_or(0.0, |found| found.1.sqrt())));
                let has_room = corners.iter().all(|corner| 1.1 * SQRT_2 * (corner - centre).norm() > size);
                if has_room && area_vector(&corners).norm() > 0.65 * size * size {
                    let node = self.points.len() as u32;
                    self.points.push(centre);
                    self.sizes.push(size);
                    self.triangles[index] = [a, b, node];
                    self.triangles.extend([[b, c, node], [c, a, node]]);
                }
            }
            if self.triangles.len() == before {
                break;
            }
        }
        for _ in 0..4 {
            self.relax();
            self.flip(is_taken);
        }
        Ok(())
    }
}
