//! Layers of hexahedra in a sheet, from the quads of its mid-surface.

use std::collections::BTreeMap;

use nalgebra::Matrix3;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::block::{Block, Finish, Middle, face_key};
use super::lift::{approach, check_upright};
use super::split::split;
use crate::error::Result;
use crate::geometry::{Geometry, Part, Spot, check_element_count};
use crate::math::{Each, Vec3, angle, unit};
use crate::mesh::{Feature, Mesh, Shape, Sides, Tie, least_jacobian};
use crate::options::{Key, Options};
use crate::workers::Stop;

/// The rounds of turning directors, and the scaled Jacobian that the first aims at.
const COMBINGS: usize = 20;
const LEAST_JACOBIAN: f64 = 0.3;
/// Free faces enclose at least this many radians.
const NOTCH: f64 = 0.2;

/// For each node, the step that leads the length 1 away from all its quads, or as nearly as one can.
fn directors(quads: &Mesh) -> Vec<Vec3> {
    let mut sums = vec![(Matrix3::zeros(), Vec3::zeros()); quads.nodes().len()];
    for (index, quad) in quads.elements().enumerate() {
        let corners = quads.corners(index);
        let normal = unit((corners[2] - corners[0]).cross(&(corners[3] - corners[1])));
        for &node in quad.nodes {
            let (spread, mean) = &mut sums[node as usize];
            (*spread, *mean) = (*spread + normal * normal.transpose(), *mean + normal);
        }
    }
    // Normals that hardly differ must not swing it sideways.
    let step = |(spread, mean): (Matrix3<f64>, Vec3)| {
        let ease = 0.05 * spread.trace();
        let inverse = (spread + Matrix3::identity() * ease).try_inverse().unwrap_or_default();
        (inverse * (mean + unit(mean) * ease)).cap_magnitude(2.0)
    };
    sums.into_iter().map(step).collect()
}

/// In a bend that is tight beside the thickness, turns the directors of a quad towards each other until its hexes are
/// upright, and shortens them if that is not enough.
fn comb(directors: &mut [Vec3], quads: &Mesh, thickness: f64, stop: &Stop) -> Result<()> {
    for round in 0..2 * COMBINGS {
        let mut is_done = true;
        for quad in quads.elements().map(|quad| quad.nodes) {
            stop.check()?;
            let corner = |corner: usize| {
                let node = quad[corner % 4];
                quads.point(node) + directors[node as usize] * thickness * if corner < 4 { -0.5 } else { 0.5 }
            };
            let side = |of: usize| (corner(of) - corner(of / 4 * 4 + (of + 1) % 4)).norm();
            let is_pinched = (0..4).any(|of| side(of).min(side(of + 4)) < 0.1 * side(of).max(side(of + 4)));
            if is_pinched
                || least_jacobian(Shape::Hex8, corner)
                    < LEAST_JACOBIAN * (1.0 - round as f64 / COMBINGS as f64).max(0.05)
            {
                let mean = quad.iter().map(|&node| directors[node as usize]).sum::<Vec3>() / 4.0;
                let kept = if round < COMBINGS { 1.0 } else { 0.8 };
                quad.iter()
                    .for_each(|&node| directors[node as usize] = directors[node as usize].lerp(&mean, 0.15) * kept);
                is_done = false;
            }
        }
        if is_done {
            break;
        }
    }
    Ok(())
}

fn free_faces(block: &Block) -> impl Iterator<Item = SmallVec<[u32; 4]>> {
    let mut once = FxHashMap::default();
    for key in (0..block.bodies.len() as u32).flat_map(|hex| (0..6).map(move |side| face_key(block.face(hex, side)))) {
        if once.remove(&key).is_none() {
            once.insert(key, ());
        }
    }
    block.sides_in(&once).into_iter().map(|(hex, side, ())| block.face(hex, side))
}

/// Where the mid-surface is slit and the solid is not, as beside a louvre, the rims lie on each other. This parts them.
fn open_notches(block: &mut Block, stop: &Stop) -> Result<()> {
    let faces: Vec<_> = free_faces(block).collect();
    let sides = Sides::new(faces.iter().map(|face| &face[..]));
    for _ in 0..COMBINGS {
        let (point, mut goals) = (|node: u32| block.points[node as usize], BTreeMap::new());
        for group in sides.edges().filter(|group| group.len() == 2) {
            stop.check()?;
            let (start, along) = (point(group[0].from), unit(point(group[0].to) - point(group[0].from)));
            let [first, second] = [0, 1].each(|own| &faces[group[own].element as usize]);
            let across = |face: &[u32]| along.cross(&face.iter().map(|&node| point(node) - start).sum());
            for face in [first, second].into_iter().filter(|_| angle(&across(first), &across(second)) < NOTCH) {
                let outward = unit((point(face[2]) - point(face[0])).cross(&(point(face[3]) - point(face[1]))));
                let drawn_back =
                    |node: u32| point(node) - outward * (0.2 * NOTCH * along.cross(&(point(node) - start)).norm());
                goals.extend(
                    face.iter()
                        .filter(|&node| !(first.contains(node) && second.contains(node)))
                        .map(|&node| (node, drawn_back(node))),
                );
            }
        }
        if goals.is_empty() {
            break;
        }
        approach(block, goals.into_iter(), stop)?;
    }
    Ok(())
}

/// The nearest point of the part, or of the edge where the faces beside the node stand steeply on each other.
fn on_solid(part: &Part, point: &Vec3, beside: &[Spot]) -> (Vec3, Tie) {
    let nearest = part.nearest(point, beside[0].triangle).0;
    let is_across = |spot: &&Spot| part.normal(spot).dot(&part.normal(&nearest)).abs() < 0.3;
    let onto = |(point, _): (Vec3, Tie), spot: &Spot| part.on_surface(&nearest, &part.on_surface(spot, &point).0);
    beside.iter().filter(is_across).fold(part.on_face(&nearest), onto)
}

/// `solid` is the sheet. Fails where a bend is too tight for the quads.
pub fn extrude(quads: &Mesh, thickness: f64, solid: &Geometry, options: &Options, stop: &Stop) -> Result<Mesh> {
    let layers = match options.integer(Key::HexLayers) {
        0 => (thickness / solid.size()).round().max(2.0) as u32,
        count => count as u32,
    };
    let splits = options.integer(Key::HexSplits) as i32;
    check_element_count(quads.elements().len() as f64 * f64::from(layers) * 8f64.powi(splits), solid.size(), options)?;
    let (mut directors, count) = (directors(quads), quads.nodes().len() as u32);
    comb(&mut directors, quads, thickness, stop)?;
    let level = |level: u32| {
        let height = thickness * (f64::from(level) / f64::from(layers) - 0.5);
        directors.iter().zip(0..).map(move |(director, node)| quads.point(node) + director * height)
    };
    let hex = |nodes: &[u32], layer: u32| {
        [0, 1, 2, 3, 4, 5, 6, 7].map(|corner| nodes[corner % 4] + count * (layer + corner as u32 / 4))
    };
    let corners: Vec<u32> =
        quads.elements().flat_map(|quad| (0..layers).flat_map(move |layer| hex(quad.nodes, layer))).collect();
    let bodies = vec![0; corners.len() / 8];
    let mut block = Block { points: (0..=layers).flat_map(level).collect(), shape: Shape::Hex8, corners, bodies };
    check_upright(&block)?;

    let (part, mut ties, mut faces) = (&solid.part, FxHashMap::default(), FxHashMap::default());
    let spot = |point: &Vec3| part.nearest(point, 0).0;
    for round in 0..=splits {
        if round > 0 {
            split(&mut block, None, stop)?;
        }
        let mut beside: BTreeMap<u32, Vec<Spot>> = BTreeMap::new();
        faces.clear();
        for nodes in free_faces(&block) {
            stop.check()?;
            let centre = spot(&(nodes.iter().map(|&node| block.points[node as usize]).sum::<Vec3>() / 4.0));
            nodes
                .iter()
                .filter(|node| !ties.contains_key(*node))
                .for_each(|&node| beside.entry(node).or_default().push(centre));
            faces.insert(face_key(nodes), part.face_id(part.triangles[centre.triangle].face));
        }
        let mut goals = Vec::new();
        for (node, spots) in beside {
            stop.check()?;
            let (goal, tie) = on_solid(part, &block.points[node as usize], &spots);
            goals.push((node, goal));
            ties.insert(node, tie);
        }
        approach(&mut block, goals.into_iter(), stop)?;
    }
    open_notches(&mut block, stop)?;
    let points = block.points.clone();
    let middle = |[a, b]: [u32; 2], _| {
        let (point, tie) = part.on_face(&spot(&(0.5 * (points[a as usize] + points[b as usize]))));
        Some(Middle::New(point, tie))
    };
    let is_second_order = options.integer(Key::Order) == 2;
    let mesh =
        block.finish(Finish { kept: 0, ties: Some(ties), faces, middle: is_second_order.then_some(&middle) }, stop)?;
    // The faces that the mid-surface leaves out are those of one skin only.
    Ok(mesh.without(quads.removed().iter().copied().filter(|gone| gone.feature != Feature::Face).collect()))
}
