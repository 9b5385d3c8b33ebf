//! Meshes a part, and finds the modes of that mesh.

use nalgebra::DMatrix;

use super::element::Element;
use super::lanczos::{lowest, wanted};
use super::shell::{Motion, Shell};
use super::sparse::{Layout, dot, filled};
use crate::error::{Result, ensure};
use crate::geometry::Geometry;
use crate::math::{Vec3, simplex};
use crate::mesh::Mesh;
use crate::mesher::{Builtin, PARAMETERS};
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::score::Criteria;
use crate::workers::{Crew, Monitor, Stop, on_worker};

/// Where L would give fewer or more squares on the part's area, the automatic size gives that many.
const USUAL_COUNTS: [f64; 2] = [1000.0, 6000.0];
/// Beyond this the factorisation takes minutes.
const MOST_ELEMENTS: f64 = 100_000.0;
/// The shift is the square of the thickness, which is near a plate's lowest λ, but well above the rounding errors.
const LEAST_SHIFT: f64 = 1e-9;

fn size(geometry: &Geometry, options: &Options) -> Result<f64> {
    let area = geometry.summary().area;
    let [largest, least] = USUAL_COUNTS.map(|count| (area / count).sqrt());
    let size = options.real_or_auto(Key::ModalSize).unwrap_or(geometry.size().clamp(least, largest));
    let (needed, limit) = (area / (size * size), MOST_ELEMENTS.min(options.integer(Key::ElementLimit) as f64));
    ensure!(
        needed <= limit,
        Limit,
        "modes at the size {size} would need about {needed:.2e} elements, more than the limit of {limit}; \
         raise the option modal.size"
    );
    Ok(size.min(geometry.summary().diagonal()))
}

/// The caller's rules for the study's meshes have no say, so that they do not change the reference.
pub fn mesh(geometry: &Geometry, options: &Options, monitor: &mut dyn Monitor) -> Result<Mesh> {
    let mut own = Options::default();
    own.set("threads", options.threads())?.set("mesher.leave_part", "off")?;
    own.set("limit.elements", options.integer(Key::ElementLimit).min(2 * MOST_ELEMENTS as u64))?;
    let reference = Reference::new(&geometry.at_size(size(geometry, options)?), &own, monitor)?;
    let values = PARAMETERS.map(|(key, usual)| match key {
        // A fillet that is cut off, or a bead that is merged away, changes the stiffness far more than a long element does.
        Key::MesherMinSize => 0.3,
        Key::MesherGradation => 0.5,
        Key::MesherStretch => 3.0,
        Key::MesherLineGap => 0.15,
        Key::MesherMerge => 0.05,
        _ => usual,
    });
    // The default criteria forbid short sides, and would have the optimiser struggle against every fillet.
    let criteria = Criteria::preset("general")?;
    on_worker("meshing for modes", monitor, |stop| Builtin::new(&reference, &criteria, &own, stop)?.mesh(&values, stop))
}

/// One of the six rigid motions about a centre, at a point.
fn rigid(index: usize, arm: Vec3) -> [f64; 6] {
    let axis = Vec3::ith(index % 3, 1.0);
    let [way, turn] = if index < 3 { [axis, Vec3::zeros()] } else { [axis.cross(&arm), axis] };
    [way.x, way.y, way.z, turn.x, turn.y, turn.z]
}

/// The rigid motions that the supports leave: all six, none, or the swing about a straight hinge.
fn rigid_motions(piece: &Shell, layout: &Layout, is_held: impl Fn(usize, usize) -> bool) -> Vec<Vec<f64>> {
    let centre = simplex::centre(&piece.points);
    let at =
        |node: usize, component: usize| [0, 1, 2, 3, 4, 5].map(|i| rigid(i, piece.points[node] - centre)[component]);
    let mut products = DMatrix::<f64>::zeros(6, 6);
    for (node, component) in (0..6 * piece.points.len()).map(|i| (i / 6, i % 6)).filter(|&(a, b)| is_held(a, b)) {
        let own = at(node, component);
        products.iter_mut().enumerate().for_each(|(i, product)| *product += own[i / 6] * own[i % 6]);
    }
    let Some(eigen) = products.try_symmetric_eigen(f64::EPSILON, 1000) else { return Vec::new() };
    let all = eigen.eigenvalues.iter().zip(eigen.eigenvectors.as_slice().chunks(6));
    let left = all.filter(|entry| *entry.0 <= 1e-14 * eigen.eigenvalues.sum());
    left.map(|(_, shares)| layout.gather(|node, component| dot(&at(node, component), shares))).collect()
}

/// `held` is how many components the outer nodes lose.
fn of_piece(piece: &Shell, outer: &[bool], held: usize, count: usize, stop: &Stop) -> Result<Vec<(f64, Motion)>> {
    let is_held = |node: usize, component: usize| outer[node] && component < held;
    let layout = Layout::new(piece, is_held)?;
    if layout.len() == 0 {
        return Ok(Vec::new());
    }
    let (mass, shift) =
        (layout.assemble(piece, Element::mass, stop)?, piece.least_thickness().powi(2).max(LEAST_SHIFT));
    let shifted = layout.assemble(piece, Element::stiffness, stop)?.plus(shift, &mass);
    let modes = lowest(&shifted.factor()?, &mass, rigid_motions(piece, &layout, is_held), count, stop)?;
    Ok(modes.into_iter().map(|(value, mode)| (value, layout.scatter(&mode))).collect())
}

/// The lowest `modal.count` modes of all pieces together, and after them the twins of the last.
pub fn modes(shell: &Shell, options: &Options, monitor: &mut dyn Monitor) -> Result<Vec<Motion>> {
    let (count, support, pieces) =
        (options.integer(Key::ModalCount) as usize, options.choice(Key::ModalSupport), shell.pieces());
    let held = match support {
        "pinned" => 3,
        "clamped" => 6,
        _ => 0,
    };
    let outer: Vec<Vec<bool>> = pieces.iter().map(|piece| piece.shell.outer_nodes()).collect();
    ensure!(
        held == 0 || outer.iter().any(|own| own.contains(&true)),
        Argument,
        "the option modal.support is {support}, but the part has no free edge to hold"
    );
    let found =
        Crew { threads: options.threads(), monitor }.map_with_stop("finding modes", pieces.len(), |index, stop| {
            of_piece(&pieces[index].shell, &outer[index], held, count, stop)
        })?;
    let mut all: Vec<_> =
        found.iter().zip(&pieces).flat_map(|(modes, piece)| modes.iter().map(move |mode| (mode, piece))).collect();
    ensure!(
        all.len() >= count,
        Argument,
        "the option modal.count is {count}, but the mesh has only {} modes; lower that or modal.size",
        all.len()
    );
    all.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));
    all.truncate(wanted(&all.iter().map(|entry| entry.0.0).collect::<Vec<_>>(), count));
    let mut motions = Vec::new();
    for ((_, own), piece) in all {
        let mut motion = filled(shell.points.len(), [0.0; 6])?;
        piece.nodes.iter().zip(own).for_each(|(&node, own)| motion[node as usize] = *own);
        motions.push(motion);
    }
    Ok(motions)
}
