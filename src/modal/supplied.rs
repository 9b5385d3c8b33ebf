//! Makes a host's modes ready: joins their mesh, finds the rigid ones, and adds missing rotations.

use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

use super::element::Element;
use super::fields::Given;
use super::shell::{Motion, Piece, Shell};
use super::sparse::{Layout, Matrix, add_scaled, dot};
use crate::error::{Result, copied, ensure};
use crate::math::{Vec3, simplex};
use crate::mesh::Mesh;
use crate::workers::Stop;

/// A mode that differs from a rigid motion by less than this share is one.
const RIGID: f64 = 1e-3;
/// The rotations are well conditioned, and take far fewer steps.
const MOST_STEPS: usize = 2000;

/// For each node, the first that lies at the same point and moves with it.
pub fn joined_nodes(mesh: &Mesh, modes: &[Given]) -> Vec<u32> {
    let mut known = FxHashMap::default();
    let first = |(point, node): (&[f64; 3], u32)| {
        let other = *known.entry(point.map(|x| (x + 0.0).to_bits())).or_insert(node);
        let is_tied = |mode: &Given| mode.motion[node as usize][..3] == mode.motion[other as usize][..3];
        if modes.iter().all(is_tied) { other } else { node }
    };
    mesh.nodes().iter().zip(0..).map(first).collect()
}

/// Brings a mode to the shell's unit, with a largest translation of 1.
pub fn scale(shell: &Shell, mode: &mut Given) -> Result<()> {
    let corners = shell.cells.iter().flat_map(|cell| &cell.nodes);
    let largest = corners.flat_map(|&node| &mode.motion[node as usize][..3]).fold(0.0, |most, x| x.abs().max(most));
    ensure!(largest > 1e-100, Argument, "the field {:?} moves no corner of any element", mode.name);
    for own in &mut mode.motion {
        own.iter_mut().for_each(|value| *value /= largest);
        own[3..].iter_mut().for_each(|value| *value *= shell.unit);
    }
    Ok(())
}

/// Whether each piece moves as a whole, by the best fit of a rigid motion.
pub fn is_rigid(pieces: &[Piece], motion: &Motion) -> bool {
    let (mut misfit, mut whole) = (0.0, 0.0);
    for Piece { shell, nodes } in pieces {
        let ways: Vec<Vec3> = nodes.iter().map(|&node| Vec3::from_column_slice(&motion[node as usize][..3])).collect();
        let (centre, mean) = (simplex::centre(&shell.points), simplex::centre(&ways));
        let arms = || shell.points.iter().zip(&ways).map(|(point, way)| (point - centre, way - mean));
        let inertia: Matrix3<f64> =
            arms().map(|(arm, _)| Matrix3::identity() * arm.norm_squared() - arm * arm.transpose()).sum();
        let turn = inertia.try_inverse().unwrap_or_default() * arms().map(|(arm, way)| arm.cross(&way)).sum::<Vec3>();
        misfit += arms().map(|(arm, way)| (way - turn.cross(&arm)).norm_squared()).sum::<f64>();
        whole += ways.iter().map(Vec3::norm_squared).sum::<f64>();
    }
    misfit <= RIGID * RIGID * whole
}

/// By conjugate gradients, whose cost grows only as the host's mesh does.
fn solve(matrix: &Matrix, mut residual: Vec<f64>, stop: &Stop) -> Result<Vec<f64>> {
    let diagonal = matrix.diagonal();
    let scaled = |residual: &[f64]| residual.iter().zip(&diagonal).map(|(own, by)| own / by).collect::<Vec<_>>();
    let (mut solution, mut direction) = (vec![0.0; residual.len()], scaled(&residual));
    let mut error = dot(&residual, &direction);
    let enough = 1e-18 * error;
    for _ in 0..MOST_STEPS {
        stop.check()?;
        if error <= enough {
            break;
        }
        let image = matrix.times(&direction)?;
        let step = error / dot(&direction, &image);
        add_scaled(&mut solution, step, &direction);
        add_scaled(&mut residual, -step, &image);
        let mut next = scaled(&residual);
        let before = std::mem::replace(&mut error, dot(&residual, &next));
        add_scaled(&mut next, error / before, &direction);
        direction = next;
    }
    ensure!(error <= 1e6 * enough, Argument, "no rotations fit the modes on so distorted a mesh; supply them too");
    Ok(solution)
}

/// Copies of modes without rotations, with those that strain the shell least.
pub fn with_rotations(pieces: &[Piece], motions: &[&Motion], stop: &Stop) -> Result<Vec<Motion>> {
    let mut completed = motions.iter().map(|motion| copied(motion)).collect::<Result<Vec<_>>>()?;
    for Piece { shell, nodes } in pieces.iter().filter(|_| !motions.is_empty()) {
        let own: Vec<Motion> =
            motions.iter().map(|motion| nodes.iter().map(|&node| motion[node as usize]).collect()).collect();
        let mut moments = vec![vec![[0.0; 6]; nodes.len()]; motions.len()];
        for cell in &shell.cells {
            stop.check()?;
            let matrix = shell.element(cell).stiffness().matrix();
            for (motion, moments) in own.iter().map(|motion| cell.gather(motion)).zip(&mut moments) {
                for (&node, lines) in cell.nodes.iter().zip(matrix.chunks(6)) {
                    (3..6).for_each(|component| moments[node as usize][component] -= dot(&lines[component], &motion));
                }
            }
        }
        let layout = Layout::new(shell, |_, component| component < 3)?;
        let matrix = layout.assemble(shell, Element::stiffness, stop)?;
        for (motion, moments) in completed.iter_mut().zip(&moments) {
            let rotations = solve(&matrix, layout.gather(|node, component| moments[node][component]), stop)?;
            for (&node, own) in nodes.iter().zip(layout.scatter(&rotations)) {
                motion[node as usize][3..].copy_from_slice(&own[3..]);
            }
        }
    }
    Ok(completed)
}
