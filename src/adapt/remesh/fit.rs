//! How well the cells of lines and faces lie on their support.

use super::Remesher;
use crate::adapt::complex::Change;
use crate::adapt::fabric::Cell;
use crate::math::{Vec3, simplex, unit};

/// A cell fits its support if it sags by at most this share of its length, and if their normals are within this cosine.
const SAG: f64 = 0.05;
const UPRIGHT: f64 = 0.95;
/// Beyond this cosine it is folded over.
const FOLDED: f64 = 0.15;
/// The normals of neighbours are within these cosines, in a face and across a line. At a hem, each could else fit a
/// different layer.
const BLUNT: [f64; 2] = [-0.3, -0.85];
/// Rounding must not stop changes along a fold that is sharper.
const SAME_SHARPNESS: f64 = 1e-6;

/// By how much the worst cells miss each of those demands, or 0.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Misfit {
    sag: f64,
    pub tilt: f64,
    sharpness: f64,
    pub is_folded: bool,
}

impl Misfit {
    fn is_as_blunt(self, old: Self) -> bool {
        self.sharpness <= old.sharpness + SAME_SHARPNESS
    }

    /// Whether it is nothing, or at least no more than before.
    pub fn is_bearable(self, before: impl FnOnce() -> Self) -> bool {
        let is_within =
            |old: Self| old.is_folded || self.sag <= old.sag && self.tilt <= old.tilt && self.is_as_blunt(old);
        self == Self::default() || !self.is_folded && is_within(before())
    }
}

impl Remesher<'_> {
    fn direction(&self, cell: &Cell) -> Vec3 {
        unit(simplex::direction(&self.complex.corners(cell.nodes)))
    }

    /// Towards the neighbours of a triangle, which are among `cells` or else in the mesh.
    fn sharpness<'c>(&'c self, cell: &Cell, cells: impl Iterator<Item = &'c Cell> + Clone) -> f64 {
        let of_side = |corner: usize| {
            let back = [cell.nodes[(corner + 1) % 3], cell.nodes[corner]];
            let runs_back = |other: &&Cell| {
                other.nodes.len() == 3 && (0..3).any(|i| [other.nodes[i], other.nodes[(i + 1) % 3]] == back)
            };
            let other = cells.clone().find(runs_back).or_else(|| self.complex.star(back[0]).find(runs_back))?;
            Some(BLUNT[usize::from(other.tag != cell.tag)] - self.direction(other).dot(&self.direction(cell)))
        };
        (0..3).filter_map(of_side).fold(0.0, f64::max)
    }

    pub(super) fn misfit<'c>(&'c self, cells: impl Iterator<Item = &'c Cell> + Clone) -> Misfit {
        let mut worst = Misfit::default();
        for cell in cells.clone().filter(|cell| cell.nodes.len() < 4) {
            let corners = self.complex.corners(cell.nodes);
            let (centre, direction, is_line) = (simplex::centre(&corners), self.direction(cell), corners.len() == 2);
            let foot = self.support.project(cell.tag, &centre, &direction, false);
            let cosine = foot.as_ref().map_or(0.0, |foot| foot.direction.dot(&direction));
            let cosine = if is_line { cosine.abs() } else { cosine };
            let Some(foot) = foot.filter(|_| cosine > FOLDED) else { return Misfit { is_folded: true, ..worst } };
            let allowed = self.tolerance.min(SAG * simplex::longest_edge(&corners));
            worst.sag = worst.sag.max((foot.point - centre).norm() / allowed - 1.0);
            worst.tilt = worst.tilt.max(UPRIGHT - cosine);
            if !is_line {
                worst.sharpness = worst.sharpness.max(self.sharpness(cell, cells.clone()));
            }
        }
        worst
    }

    pub(super) fn old<'c>(&'c self, change: &'c Change) -> impl Iterator<Item = &'c Cell> + Clone {
        change.old.iter().map(|&cell| self.complex.cell(cell))
    }

    /// Whether the new cells lie on their support well, or at least as well as the old ones.
    pub(super) fn fits(&self, change: &Change) -> bool {
        self.misfit(change.new.iter()).is_bearable(|| self.misfit(self.old(change)))
    }

    /// The same, but they may sag and tilt.
    pub(super) fn is_unfolded(&self, change: &Change, misfit: Misfit) -> bool {
        !misfit.is_folded && (misfit.sharpness == 0.0 || misfit.is_as_blunt(self.misfit(self.old(change))))
    }
}
