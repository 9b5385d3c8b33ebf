//! The lowest modes of K x = λ M x, by Lanczos's iteration on (K + s M)⁻¹ M. Its values are θ = 1 / (λ + s).
//!
//! One run finds only one mode of a repeated frequency, so runs follow each other, each orthogonal to the modes so far,
//! until one finds nothing new.

use nalgebra::DMatrix;
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::sparse::{Factor, Matrix, add_scaled, dot, filled};
use crate::error::{Result, copied, ensure, error};
use crate::workers::Stop;

/// The residual, as a share of θ, at which a mode is taken; and at which one that is not wanted is known well enough.
const TOLERANCES: [f64; 2] = [1e-7, 1e-2];
/// Values within this share of each other are one repeated value, which the mesh has split.
const REPEATED: f64 = 0.006;
/// The most modes beyond the count that are taken for repeating the last.
const MOST_TWINS: usize = 16;
/// No run ends sooner, so that a mode which its start hardly holds has time to show.
const FEWEST_STEPS: usize = 12;

/// How many of these descending values are wanted: `count`, and those that repeat the last of them.
pub fn wanted(values: &[f64], count: usize) -> usize {
    let least = values.get(count - 1).map_or(f64::NEG_INFINITY, |last| last * (1.0 - REPEATED));
    values.iter().take(count + MOST_TWINS).take_while(|&&value| value >= least).count()
}

/// Vectors that are orthonormal under the mass, each with its product by the mass.
struct Basis<'a> {
    mass: &'a Matrix<'a>,
    vectors: Vec<[Vec<f64>; 2]>,
}

impl Basis<'_> {
    /// Adds what is new in a vector, and returns the norm of that; 0 if nothing is.
    fn extend(&mut self, mut vector: Vec<f64>) -> Result<f64> {
        let mut known = 0.0;
        // The second pass removes the rounding errors of the first.
        for [other, weighted] in self.vectors.iter().rev().chain(&self.vectors) {
            let share = dot(weighted, &vector);
            add_scaled(&mut vector, -share, other);
            known += share * share;
        }
        let mut weighted = self.mass.times(&vector)?;
        let norm = dot(&weighted, &vector).sqrt();
        if norm.is_nan() || norm <= 1e-12 * known.sqrt() || self.vectors.len() == vector.len() {
            return Ok(0.0);
        }
        vector.iter_mut().chain(&mut weighted).for_each(|value| *value /= norm);
        self.vectors.push([vector, weighted]);
        Ok(norm)
    }
}

/// An estimate of a mode, as a combination of a run's vectors.
struct Ritz {
    value: f64,
    /// As a share of the value.
    residual: f64,
    shares: Vec<f64>,
}

/// From a tridiagonal matrix, as each diagonal entry with the one below it. The largest value comes first.
fn estimates(steps: &[[f64; 2]]) -> Result<Vec<Ritz>> {
    let count = steps.len();
    let entry = |i: usize, j: usize| steps[i.min(j)].get(i.abs_diff(j)).copied().unwrap_or(0.0);
    let eigen = DMatrix::from_fn(count, count, entry).try_symmetric_eigen(f64::EPSILON, 100 * count);
    let eigen = eigen.ok_or_else(|| error!(Geometry, "the modes do not converge; try another modal.size"))?;
    let estimate = |(&value, shares): (&f64, &[f64])| Ritz {
        value,
        residual: (steps[count - 1][1] * shares[count - 1] / value).abs(),
        shares: shares.to_vec(),
    };
    let mut all: Vec<Ritz> =
        eigen.eigenvalues.iter().zip(eigen.eigenvectors.as_slice().chunks(count)).map(estimate).collect();
    all.sort_by(|a, b| b.value.total_cmp(&a.value));
    Ok(all)
}

struct Search<'a> {
    factor: &'a Factor,
    /// The rigid motions, then the modes that were found, then the vectors of this run.
    basis: Basis<'a>,
    /// Of the modes that were found.
    values: Vec<f64>,
    count: usize,
    stop: &'a Stop,
}

impl Search<'_> {
    /// How many of a run's estimates are wanted beside the modes so far.
    fn newcomers(&self, estimates: &[Ritz]) -> usize {
        let mut all: Vec<f64> = estimates.iter().map(|ritz| ritz.value).chain(self.values.iter().copied()).collect();
        all.sort_by(|a, b| b.total_cmp(a));
        let least = all[wanted(&all, self.count) - 1];
        estimates.iter().take_while(|ritz| ritz.value >= least).count()
    }

    fn is_settled(&self, estimates: &[Ritz]) -> bool {
        let (new, rest) = estimates.split_at(self.newcomers(estimates));
        new.iter().all(|ritz| ritz.residual <= TOLERANCES[0]) && (!new.is_empty() || rest[0].residual <= TOLERANCES[1])
    }

    /// Returns whether it found a mode that is wanted.
    fn run(&mut self, start: Vec<f64>) -> Result<bool> {
        let (first, size, most_steps) = (self.basis.vectors.len(), start.len(), 3 * self.count + 150);
        if self.basis.extend(start)? == 0.0 {
            return Ok(false);
        }
        let (mut steps, mut due) = (Vec::new(), FEWEST_STEPS);
        let mut found = loop {
            self.stop.check()?;
            let weighted = &self.basis.vectors[first + steps.len()][1];
            let mut next = copied(weighted)?;
            self.factor.solve(&mut next);
            let step = [dot(weighted, &next), self.basis.extend(next)?];
            steps.push(step);
            let is_last = step[1] == 0.0 || steps.len() == most_steps;
            if is_last || steps.len() == due {
                let estimates = estimates(&steps)?;
                if is_last || self.is_settled(&estimates) {
                    break estimates;
                }
                due += 2 + steps.len() / 16;
            }
        };
        found.truncate(self.newcomers(&found));
        let (has_news, run) = (!found.is_empty(), self.basis.vectors.split_off(first));
        found.retain(|ritz| ritz.residual <= TOLERANCES[0]);
        ensure!(!has_news || !found.is_empty(), Geometry, "the modes do not converge; try another modal.size");
        for ritz in found {
            self.stop.check()?;
            let mut mode = filled(size, 0.0)?;
            ritz.shares.iter().zip(&run).for_each(|(&share, [vector, _])| add_scaled(&mut mode, share, vector));
            if self.basis.extend(mode)? > 0.0 {
                self.values.push(ritz.value);
            }
        }
        Ok(has_news)
    }
}

/// The modes with the `count` largest θ and their twins, and maybe others; fewer if there are no more.
pub fn lowest(
    factor: &Factor,
    mass: &Matrix,
    rigid: Vec<Vec<f64>>,
    count: usize,
    stop: &Stop,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let mut search = Search { factor, basis: Basis { mass, vectors: Vec::new() }, values: Vec::new(), count, stop };
    rigid.into_iter().try_for_each(|motion| search.basis.extend(motion).map(drop))?;
    let (first, diagonal, mut random) = (search.basis.vectors.len(), mass.diagonal(), Pcg64Mcg::seed_from_u64(0));
    let mut start = |mass: &f64| (f64::from(random.next_u32()) / f64::from(u32::MAX) - 0.5) / mass.sqrt();
    // Each run but the last finds at least the lowest mode that is missing.
    for _ in 0..count + MOST_TWINS {
        if !search.run(diagonal.iter().map(&mut start).collect())? {
            break;
        }
    }
    Ok(search.values.into_iter().zip(search.basis.vectors.drain(first..).map(|[vector, _]| vector)).collect())
}
