//! Makes a hexahedron at each corner of each element: four of a tetrahedron, and eight of a hexahedron.

use rustc_hash::FxHashMap;

use super::block::{Block, face_key};
use super::hull::{Cover, Hull, pair};
use crate::error::{Result, reserved};
use crate::math::{Each, NONE, Vec3, area_vector, unit};
use crate::mesh::Shape;
use crate::mesher::quilt::Node;
use crate::mesher::volume::Face;
use crate::workers::Stop;

/// The new node of each edge and face, by its key.
pub type Centres = FxHashMap<Face, u32>;

fn between(points: &mut Vec<Vec3>, centres: &mut Centres, nodes: &[u32]) -> u32 {
    *centres.entry(face_key(nodes.iter().copied())).or_insert_with(|| add_mean(points, nodes))
}

fn add_mean(points: &mut Vec<Vec3>, nodes: &[u32]) -> u32 {
    points.push(nodes.iter().map(|&node| points[node as usize]).sum::<Vec3>() / nodes.len() as f64);
    points.len() as u32 - 1
}

/// The way that the patch under a face looks. The face looks out of its body.
pub fn facing(points: &[Vec3], face: &[u32], cover: &Cover) -> Vec3 {
    unit(area_vector(&[0, 1, 2].each(|corner| points[face[corner] as usize])))
        * if cover.is_reversed { -1.0 } else { 1.0 }
}

/// Gives a new node on an edge or a face of the boundary its anchor. It stays where it is, off the part.
pub fn anchor(hull: &mut Hull, points: &[Vec3], node: u32, on: &[u32], cover: &Cover, facing: &Vec3) {
    let point = points[node as usize];
    let vertex = hull.vertex_for(&point, on, cover, facing).unwrap_or(hull.nodes[&on[0]].anchor);
    if on.iter().all(|end| hull.frozen.contains(end)) {
        hull.frozen.insert(node);
    }
    hull.nodes.insert(node, Node { anchor: vertex, offset: point - vertex.point });
}

fn split_boundary(block: &mut Block, hull: &mut Hull, centres: &mut Centres, stop: &Stop) -> Result<()> {
    let (mut covers, mut seams) = (FxHashMap::default(), FxHashMap::default());
    for (element, side, cover) in block.sides_in(&hull.covers) {
        stop.check()?;
        let nodes = block.face(element, side);
        // A face between two bodies comes twice, and looks out of only one as its cover says.
        let facing = hull.site.ground.normals[cover.home as usize][0] + 2.0 * facing(&block.points, &nodes, &cover);
        let facing = if hull.frozen.contains(&nodes[0]) { Vec3::zeros() } else { facing };
        let edges: Vec<[u32; 2]> =
            (0..nodes.len()).map(|side| [nodes[side], nodes[(side + 1) % nodes.len()]]).collect();
        let mut new = Vec::new();
        for on in edges.iter().map(|edge| &edge[..]).chain([&nodes[..]]) {
            new.push(between(&mut block.points, centres, on));
            if !hull.nodes.contains_key(&new[new.len() - 1]) {
                anchor(hull, &block.points, new[new.len() - 1], on, &cover, &facing);
            }
        }
        for (side, edge) in edges.into_iter().enumerate() {
            covers.insert(face_key([edge[1], new[side], new[(side + 1) % nodes.len()], new[nodes.len()]]), cover);
            seams.extend(hull.seam(edge).into_iter().flat_map(|seam| edge.each(|end| (pair([end, new[side]]), seam))));
        }
    }
    (hull.covers, hull.seams) = (covers, seams);
    Ok(())
}

/// The hexes of one element follow each other, and each has the old corner first.
pub fn split(block: &mut Block, hull: Option<&mut Hull>, stop: &Stop) -> Result<Centres> {
    let mut centres = Centres::default();
    hull.into_iter().try_for_each(|hull| split_boundary(block, hull, &mut centres, stop))?;
    let (shape, mut hexes) = (block.shape, reserved(8 * block.corners.len())?);
    for corners in block.corners.chunks(shape.corner_count()) {
        stop.check()?;
        let middle = add_mean(&mut block.points, corners);
        for &[at, a, b, c] in shape.tripods() {
            let mut node = |among: &[usize]| {
                let has_all = |face: &&&[u8]| among.iter().all(|&corner| face.contains(&(corner as u8)));
                let mut own = [NONE; 4];
                match shape.faces().iter().find(has_all).filter(|_| among.len() > 2) {
                    Some(face) => {
                        own.iter_mut().zip(*face).for_each(|(slot, &corner)| *slot = corners[usize::from(corner)])
                    }
                    None => own.iter_mut().zip(among).for_each(|(slot, &corner)| *slot = corners[corner]),
                }
                between(&mut block.points, &mut centres, &own[..own.iter().take_while(|&&node| node != NONE).count()])
            };
            let bottom = [corners[at], node(&[at, a]), node(&[at, a, b]), node(&[at, b])];
            hexes.extend(bottom.into_iter().chain([node(&[at, c]), node(&[at, a, c]), middle, node(&[at, b, c])]));
        }
    }
    block.bodies = block.bodies.iter().flat_map(|&body| std::iter::repeat_n(body, shape.corner_count())).collect();
    (block.shape, block.corners) = (Shape::Hex8, hexes);
    Ok(centres)
}
