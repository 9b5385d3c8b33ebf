//! Adds points where tets are larger than their size, without changing the boundary.

use std::collections::VecDeque;

use super::delaunay::{conflicts, walls};
use super::quality::{circumcentre, quality};
use super::seeds::Sizing;
use super::tets::{Tet, Tets, face, over};
use crate::error::{Result, ensure};
use crate::math::{Each, NONE, Vec3, area_vector, side_of, unit};
use crate::workers::Stop;

/// In sizes: the radius of a tet's sphere that asks for a point,
const LARGEST_RADIUS: f64 = 0.9;
/// and how near that may come to a node and to the boundary.
const CLEARANCES: [f64; 2] = [0.7, 0.4];
/// No walk and no cavity has more tets.
const MOST_TETS: usize = 200;

/// `None` if the boundary is in the way.
fn walk(tets: &Tets, mut tet: u32, point: &Vec3) -> Option<u32> {
    for step in 0..MOST_TETS {
        let is_beyond = |&side: &usize| side_of(&tets.points_of(face(tets.tet(tet), side)), point) > 0.0;
        let Some(side) = (step..step + 4).map(|side| side % 4).find(is_beyond) else { return Some(tet) };
        tet = Some(tets.beyond(tet)[side]).filter(|&next| next != NONE)?;
    }
    None
}

/// Returns the new tets.
fn insert(tets: &mut Tets, near: u32, point: Vec3, sizing: &Sizing) -> Option<impl Iterator<Item = u32> + use<>> {
    let first = walk(tets, near, &point)?;
    let distance = |node: u32| (tets.point(node) - point).norm();
    let grown = |node: u32| sizing.grown(tets.sizes[node as usize], distance(node), &point);
    let size = tets.tet(first).each(grown).into_iter().fold(f64::INFINITY, f64::min);
    let mut cavity = conflicts(tets, first, &point, MOST_TETS);
    let whole: Vec<u32> = cavity.iter().flat_map(|&tet| *tets.tet(tet)).collect();
    if whole.iter().any(|&node| (tets.point(node) - point).norm() < CLEARANCES[0] * size) {
        return None;
    }
    // The mesh is not Delaunay everywhere, so the point may not see all of its cavity.
    loop {
        let is_blind = |&(wall, _, beyond): &([u32; 3], u32, u32)| {
            let base @ [a, b, c] = tets.points_of(wall);
            let is_too_near =
                beyond == NONE && unit(area_vector(&base)).dot(&(point - a)) < CLEARANCES[1] * tets.mean_size(&wall);
            is_too_near || quality(&[a, b, c, point]) < 1e-4
        };
        let Some((_, tet, _)) = walls(tets, &cavity).find(is_blind) else { break };
        (tet != first).then(|| cavity.retain(|other| *other != tet))?;
    }
    let faces: Vec<_> = walls(tets, &cavity).map(|wall| wall.0).collect();
    let keeps_nodes = cavity.iter().flat_map(|&tet| tets.tet(tet)).all(|node| faces.as_flattened().contains(node));
    let node = keeps_nodes.then(|| tets.add_point(point, size))?;
    Some(tets.replace(&cavity, &faces.into_iter().map(|wall| over(wall, node)).collect::<Vec<Tet>>()).into_iter())
}

pub fn refine(tets: &mut Tets, sizing: &Sizing, most: usize, stop: &Stop) -> Result<()> {
    let mut queue: VecDeque<u32> = tets.alive().collect();
    while let Some(tet) = queue.pop_front() {
        stop.check()?;
        if !tets.is_alive(tet) {
            continue;
        }
        let corners = tets.points_of(*tets.tet(tet));
        let (centre, middle) = (circumcentre(&corners), corners.iter().sum::<Vec3>() / 4.0);
        let size = sizing.grown(tets.mean_size(tets.tet(tet)), 0.5 * (middle - corners[0]).norm(), &middle);
        if (centre - corners[0]).norm() > LARGEST_RADIUS * size && centre.norm().is_finite() {
            queue.extend(
                insert(tets, tet, centre, sizing).or_else(|| insert(tets, tet, middle, sizing)).into_iter().flatten(),
            );
            ensure!(
                tets.slots() as usize <= most,
                Limit,
                "the sizes need more than {most} tets; raise the option limit.elements"
            );
        }
    }
    Ok(())
}
