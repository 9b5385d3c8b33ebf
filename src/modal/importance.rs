//! How much a place matters to some modes: the strain energy round it, times the stiffening by the relief there.
//!
//! The energy alone would not do. A deep bead is so stiff that it hardly strains, and the sheet beside it does.

use nalgebra::Matrix3;

use super::overlay::Overlay;
use super::shell::Shell;
use crate::math::{Bounds, Tree, Vec3, simplex};

/// The radius of a place's surroundings, as a share of the root of its piece's area. It spans a bead and its feet.
const REACH: f64 = 0.15;
/// On a coarse mesh the radius is this many elements.
const LEAST_REACH: f64 = 1.5;
/// The surroundings of neighbouring samples are nearly the same, so this many of them stand for a line.
const MOST_SAMPLES: usize = 32;

pub struct Importance<'a> {
    shell: &'a Shell,
    overlay: Overlay<'a>,
    /// The area and the density of strain energy of each cell.
    loads: &'a [[f64; 2]],
    centres: Vec<Vec3>,
    tree: Tree,
    /// For each cell.
    pieces: Vec<usize>,
    /// By the piece.
    areas: Vec<f64>,
}

impl<'a> Importance<'a> {
    pub fn new(shell: &'a Shell, loads: &'a [[f64; 2]]) -> Self {
        let centres: Vec<Vec3> = shell.cells.iter().map(|cell| simplex::centre(&shell.corners(cell))).collect();
        let (pieces, mut areas) = (shell.piece_names(), vec![0.0; shell.points.len()]);
        pieces.iter().zip(loads).for_each(|(&piece, [area, _])| areas[piece] += area);
        let tree = Tree::new(centres.iter().map(|&centre| Bounds::around(centre, 0.0)));
        Self { shell, overlay: Overlay::new(shell), loads, centres, tree, pieces, areas }
    }

    fn at(&self, point: &Vec3) -> f64 {
        let (home, foot) = self.overlay.foot(point);
        let (cell, piece) = (&self.shell.cells[home], self.pieces[home]);
        let reach =
            (REACH * self.areas[piece].sqrt()).max(LEAST_REACH * simplex::longest_edge(&self.shell.corners(cell)));
        let (mut total, mut energy, mut first, mut second) = (0.0, 0.0, Vec3::zeros(), Matrix3::zeros());
        for other in
            self.tree.near(&Bounds::around(foot, reach)).into_iter().filter(|&other| self.pieces[other] == piece)
        {
            let (arm, [area, density]) = (self.centres[other] - foot, self.loads[other]);
            let share = area * (1.0 - arm.norm_squared() / (reach * reach)).max(0.0).powi(2);
            total += share;
            energy += share * density;
            first += arm * share;
            second += arm * arm.transpose() * share;
        }
        let spread = (second - first * first.transpose() / total) / total;
        // The mean square of the heights over the best plane, beside that of a flat sheet's own material.
        let relief =
            spread.try_symmetric_eigen(f64::EPSILON, 100).map_or(0.0, |eigen| eigen.eigenvalues.min().max(0.0));
        energy / total * (1.0 + 12.0 * relief / cell.thickness.powi(2)).sqrt()
    }

    /// The mean over evenly spaced points of the part.
    pub fn along(&self, samples: &[Vec3]) -> f64 {
        let count = samples.len().min(MOST_SAMPLES);
        (0..count).map(|index| self.at(&samples[(2 * index + 1) * samples.len() / (2 * count)])).sum::<f64>()
            / count as f64
    }
}
