//! Where modes strain a shell.

use super::shell::{Motion, Shell};
use super::sparse::filled;
use crate::error::{Result, ensure, reserved};
use crate::workers::Stop;

/// The densities are those of the strain energy. Each mode counts alike, and their mean over the area is 1.
pub struct Energies {
    /// For each mode, Rayleigh's quotient.
    pub eigenvalues: Vec<f64>,
    pub on_elements: Vec<f64>,
    /// Each with its area first.
    pub on_cells: Vec<[f64; 2]>,
}

impl Energies {
    pub fn new(shell: &Shell, element_count: usize, motions: &[Motion], stop: &Stop) -> Result<Self> {
        let count = motions.len();
        let (mut strains, mut areas) = (filled(shell.cells.len() * count, 0.0)?, Vec::new());
        let (mut totals, mut masses) = (vec![0.0; count], vec![0.0; count]);
        for (cell, strains) in shell.cells.iter().zip(strains.chunks_mut(count)) {
            stop.check()?;
            let element = shell.element(cell);
            let (strain, mass) = (element.strain(), element.mass());
            for (mode, motion) in motions.iter().map(|motion| cell.gather(motion)).enumerate() {
                strains[mode] = strain.at(&motion);
                totals[mode] += strains[mode];
                masses[mode] += mass.at(&motion);
            }
            areas.push(element.area());
        }
        ensure!(
            totals.iter().all(|total| total.is_normal()),
            Argument,
            "a mode has no strain energy that can be computed; are its rotations in radians, to the scale of its translations?"
        );

        let whole = areas.iter().sum::<f64>() / count as f64;
        let (mut on_elements, mut on_cells) = (filled(element_count, [0.0; 2])?, reserved(areas.len())?);
        for ((cell, strains), area) in shell.cells.iter().zip(strains.chunks(count)).zip(areas) {
            let energy = whole * strains.iter().zip(&totals).map(|(own, total)| own / total).sum::<f64>();
            let sums = &mut on_elements[cell.element];
            *sums = [sums[0] + energy, sums[1] + area];
            on_cells.push([area, energy / area]);
        }
        let density = |&[energy, area]: &[f64; 2]| if area > 0.0 { energy / area } else { 0.0 };
        Ok(Self {
            eigenvalues: totals.iter().zip(&masses).map(|(strain, mass)| strain / mass).collect(),
            on_elements: on_elements.iter().map(density).collect(),
            on_cells,
        })
    }
}
