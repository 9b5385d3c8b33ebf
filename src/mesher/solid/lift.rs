//! Takes a solid mesh from the ground onto the part.

use rustc_hash::FxHashMap;

use super::block::{Block, Finish, Middle, face_key};
use super::bodies::face_id;
use super::hull::Hull;
use super::split::facing;
use crate::error::{Result, ensure};
use crate::geometry::Geometry;
use crate::math::{Vec3, show};
use crate::mesh::{Mesh, inversion, least_jacobian};
use crate::mesher::output::{lift_node, on_part};
use crate::workers::Stop;

/// Lifting may leave an element this share of its least Jacobian.
const KEPT_SHARE: f64 = 0.5;

/// Moves nodes to their goals, but for those of the elements that this would spoil.
pub fn approach(block: &mut Block, goals: impl Iterator<Item = (u32, Vec3)>, stop: &Stop) -> Result<()> {
    let before = block.points.clone();
    goals.for_each(|(node, goal)| block.points[node as usize] = goal);
    let least = |points: &[Vec3], nodes: &[u32]| least_jacobian(block.shape, |corner| points[nodes[corner] as usize]);
    let has_moved =
        |points: &[Vec3], nodes: &[u32]| nodes.iter().any(|&node| points[node as usize] != before[node as usize]);
    let mut suspects: Vec<&[u32]> = block.corners.chunks(block.shape.corner_count()).collect();
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        suspects.retain(|nodes| has_moved(&block.points, nodes));
        for &nodes in &suspects {
            stop.check()?;
            if has_moved(&block.points, nodes) && least(&block.points, nodes) <= KEPT_SHARE * least(&before, nodes) {
                nodes.iter().for_each(|&node| block.points[node as usize] = before[node as usize]);
                is_settled = false;
            }
        }
    }
    Ok(())
}

/// The last check of every solid mesh.
pub fn check_upright(block: &Block) -> Result<()> {
    let is_flat = |nodes: &&[u32]| inversion(block.shape, |corner| block.points[nodes[corner] as usize]).is_some();
    let flat = block.elements().find(is_flat).map(|nodes| show(&block.points[nodes[0] as usize]));
    ensure!(flat.is_none(), NoMesh, "an element at {} stays flat", flat.unwrap_or_default());
    Ok(())
}

pub fn lift(mut block: Block, hull: &Hull, geometry: &Geometry, is_second_order: bool) -> Result<Mesh> {
    let (site, ground, grounded) = (&hull.site, hull.site.ground, block.points.clone());
    let mut ways = FxHashMap::default();
    let mut faces = FxHashMap::default();
    for (element, side, cover) in block.sides_in(&hull.covers) {
        site.stop.check()?;
        let nodes = block.face(element, side);
        let (key, centre) = (
            face_key(nodes.iter().copied()),
            nodes.iter().map(|&node| grounded[node as usize]).sum::<Vec3>() / nodes.len() as f64,
        );
        let way = if hull.frozen.contains(&nodes[0]) { Vec3::zeros() } else { facing(&grounded, &nodes, &cover) };
        let home = hull.vertex_for(&centre, &nodes, &cover, &way).map_or(cover.home, |vertex| vertex.home);
        faces.insert(key, face_id(ground, &geometry.part, home));
        ways.insert(key, way);
    }
    block.points.iter_mut().for_each(|point| *point = ground.to_model(point));
    let lifted =
        hull.nodes.iter().map(|(&node, own)| site.stop.check().map(|()| (node, lift_node(site, geometry, own))));
    let lifted: Vec<_> = lifted.collect::<Result<_>>()?;
    approach(&mut block, lifted.iter().map(|(node, own)| (*node, own.0)), site.stop)?;
    check_upright(&block)?;

    let middle = |edge @ [a, b]: [u32; 2], key| {
        let point = 0.5 * (grounded[a as usize] + grounded[b as usize]);
        let (point, tie) = on_part(site, geometry, &hull.vertex_for(&point, &edge, &hull.covers[&key], &ways[&key])?);
        Some(Middle::New(point, tie))
    };
    let ties = Some(lifted.iter().map(|(node, own)| (*node, own.1)).collect());
    block.finish(Finish { kept: 0, ties, faces, middle: is_second_order.then_some(&middle) }, site.stop)
}
