//! Corrects transferred fields so that their integrals are kept: locally by how the elements overlap, and then as a whole.

use super::locate::Locator;
use crate::error::{Result, ensure};
use crate::math::simplex::{self, Weights};
use crate::math::{Bounds, Vec3, unit};
use crate::mesh::{Field, Mesh, SetKind, Shape};
use crate::workers::Stop;

/// Triangles overlap only within this cosine of parallel, and within this share of their size of each other.
const PARALLEL: f64 = 0.7;
const GAP: f64 = 0.15;

/// A piece of a new simplex: its share of that, and its corners' weights in that and in an old one.
#[derive(Clone, Copy)]
struct Piece {
    share: f64,
    corners: [[Weights; 2]; 4],
}

/// Calls `keep` for simplices that together are the part of a piece where no weight in the old simplex is negative.
fn clip(piece: Piece, count: usize, side: usize, keep: &mut impl FnMut(&Piece)) {
    if side == count {
        return keep(&piece);
    }
    let height = |corner: usize| piece.corners[corner][1][side];
    match [1.0, -1.0].map(|sign| (0..count).find(|&corner| sign * height(corner) > 1e-14)) {
        [None, _] => {}
        [_, None] => clip(piece, count, side + 1, keep),
        [Some(inner), Some(outer)] => {
            let way = height(inner) / (height(inner) - height(outer));
            let between = |of: usize| {
                let [from, to] = [inner, outer].map(|end| piece.corners[end][of]);
                std::array::from_fn(|i| if (of, i) == (1, side) { 0.0 } else { from[i] + way * (to[i] - from[i]) })
            };
            for (corner, share) in [(outer, way), (inner, 1.0 - way)] {
                let mut half = Piece { share: piece.share * share, ..piece };
                half.corners[corner] = [between(0), between(1)];
                clip(half, count, side, keep);
            }
        }
    }
}

/// Over the common part of a new and an old simplex, the integrals of each new corner's weight times each new and
/// each old corner's.
fn products(new: &[Vec3], old: &[Vec3]) -> Option<[[Weights; 2]; 4]> {
    let (count, slopes) = (new.len(), simplex::slopes(old)?);
    let mut whole = Piece { share: simplex::content(new).abs(), corners: Default::default() };
    for (corner, point) in new.iter().enumerate() {
        whole.corners[corner][0][corner] = 1.0;
        whole.corners[corner][1] = slopes.map(|slope| slope.dot(&(point - old[0])));
        whole.corners[corner][1][0] += 1.0;
    }
    let mut sums: Option<[[Weights; 2]; 4]> = None;
    clip(whole, count, 0, &mut |piece| {
        let (corners, factor) = (&piece.corners[..count], piece.share / (count * (count + 1)) as f64);
        let totals: [Weights; 2] = [0, 1].map(|of| std::array::from_fn(|i| corners.iter().map(|own| own[of][i]).sum()));
        for (i, row) in sums.get_or_insert_default().iter_mut().enumerate() {
            for (of, j) in (0..2).flat_map(|of| (0..count).map(move |j| (of, j))) {
                let at_corners: f64 = corners.iter().map(|own| own[0][i] * own[of][j]).sum();
                row[of][j] += factor * (at_corners + totals[0][i] * totals[of][j]);
            }
        }
    });
    sums
}

fn lie_on_each_other(new: &[Vec3], old: &[Vec3]) -> bool {
    let normal = unit(simplex::direction(old));
    let gap = normal.dot(&(simplex::centre(new) - old[0])).abs();
    normal.dot(&unit(simplex::direction(new))).abs() > PARALLEL
        && gap <= GAP * simplex::longest_edge(new).max(simplex::longest_edge(old))
}

/// What each node and each element counts in an integral.
fn shares(mesh: &Mesh, stop: &Stop) -> Result<[Vec<f64>; 2]> {
    let (mut nodes, mut elements) = (vec![0.0; mesh.nodes().len()], Vec::new());
    for (index, element) in mesh.elements().enumerate() {
        stop.check()?;
        let own = mesh.node_shares(index);
        element.nodes.iter().zip(&own).for_each(|(&node, share)| nodes[node as usize] += share);
        elements.push(own.iter().sum());
    }
    Ok([nodes, elements])
}

/// Gives each element the mean over what it covers, and each node what its interpolated value misses of that.
fn balance(
    source: &Mesh,
    old: &Locator,
    target: &Mesh,
    pairs: &mut [(&Field, &mut Field)],
    node_shares: &[f64],
    stop: &Stop,
) -> Result<()> {
    let is_linear =
        source.elements().chain(target.elements()).all(|own| matches!(own.shape, Shape::Tri3 | Shape::Tet4));
    let mut changes: Vec<Vec<f64>> = pairs.iter().map(|pair| vec![0.0; pair.1.values.len()]).collect();
    let mut covered = vec![0.0; target.elements().len()];
    for (element, cell) in
        (0..covered.len()).flat_map(|own| target.simplices(own).into_iter().map(move |cell| (own, cell)))
    {
        stop.check()?;
        let corners = cell.points(|node| target.point(node));
        let bounds = Bounds::of(corners.iter().copied());
        for other in old.near(&bounds.grown(if cell.len() == 3 { GAP * bounds.diagonal() } else { 0.0 })) {
            let others = old.corners(other as u32);
            let is_near = cell.len() == 4 || lie_on_each_other(&corners, &others);
            let Some(sums) = is_near.then(|| products(&corners, &others)).flatten() else { continue };
            let content: f64 = sums.iter().flat_map(|row| row[0]).sum();
            covered[element] += content;
            for ((from, to), changes) in pairs.iter().zip(&mut changes) {
                for (component, width) in (0..to.components).map(|component| (component, to.components)) {
                    if to.on == SetKind::Elements {
                        let miss = from.at(old.elements[other] as usize)[component] - to.at(element)[component];
                        changes[element * width + component] += content * miss;
                    } else if is_linear {
                        let integral = |field: &Field, nodes: &[u32], row: &Weights| -> f64 {
                            nodes
                                .iter()
                                .zip(row)
                                .map(|(&node, weight)| weight * field.at(node as usize)[component])
                                .sum()
                        };
                        for (&node, row) in cell.iter().zip(&sums) {
                            changes[node as usize * width + component] +=
                                integral(from, &old.cells[other], &row[1]) - integral(to, &cell, &row[0]);
                        }
                    }
                }
            }
        }
    }
    for ((_, to), changes) in pairs.iter_mut().zip(changes) {
        let contents = if to.on == SetKind::Nodes { node_shares } else { &covered };
        for (place, change) in changes.into_iter().enumerate().filter(|entry| entry.1 != 0.0) {
            to.values[place] += change / contents[place / to.components];
        }
    }
    Ok(())
}

/// `pairs` are the source's fields, each with its interpolated copy for the target.
pub fn conserve(
    source: &Mesh,
    old: &Locator,
    target: &Mesh,
    pairs: &mut [(&Field, &mut Field)],
    stop: &Stop,
) -> Result<()> {
    let is_solid = source.has_solids();
    ensure!(
        source.elements().chain(target.elements()).all(|element| element.shape.is_solid() == is_solid),
        Argument,
        "integrals are kept only from shells alone to shells alone, or from solids alone to solids alone"
    );
    pairs.iter().try_for_each(|pair| pair.0.check_finite(source))?;
    let (before, after) = (shares(source, stop)?, shares(target, stop)?);
    ensure!(after[1].iter().sum::<f64>() > 0.0, Argument, "the new mesh has neither area nor volume");
    balance(source, old, target, pairs, &after[0], stop)?;
    // What is left stems from borders that differ. It goes where the field is, so that zeros stay.
    for (from, to) in pairs {
        let (kind, width) = (usize::from(to.on == SetKind::Elements), to.components);
        for component in 0..width {
            let integral = |field: &Field, shares: &[f64], of: fn(f64) -> f64| -> f64 {
                field.values[component..]
                    .iter()
                    .step_by(width)
                    .zip(shares)
                    .map(|(&value, share)| of(value) * share)
                    .sum()
            };
            let miss = integral(from, &before[kind], |value| value) - integral(to, &after[kind], |value| value);
            let weight: fn(f64) -> f64 =
                if integral(to, &after[kind], f64::abs) > miss.abs() { f64::abs } else { |_| 1.0 };
            let factor = miss / integral(to, &after[kind], weight);
            to.values.iter_mut().skip(component).step_by(width).for_each(|value| *value += factor * weight(*value));
        }
    }
    Ok(())
}
