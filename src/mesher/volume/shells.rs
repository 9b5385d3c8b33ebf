//! Finds what a set of triangles encloses, however they are oriented, and refuses one that is open or crosses itself.

use std::f64::consts::TAU;

use super::tets::{Face, key, reversed};
use crate::error::Result;
use crate::math::{Bounds, Each, Sets, Tree, Vec3, area_vector, centroid, side_of, solid_angle, triangles_cross, unit};
use crate::mesh::{Side, Sides};
use crate::workers::Stop;

pub fn corners(points: &[Vec3], face: Face) -> [Vec3; 3] {
    face.each(|node| points[node as usize])
}

/// Groups faces that look into the same space. Each looks to the side from which it runs anticlockwise.
pub fn shells(points: &[Vec3], faces: &[Face]) -> Vec<Vec<usize>> {
    let mut joined = Sets::new(faces.len());
    let apex = |side: &Side| faces[side.element as usize][(side.corner as usize + 2) % 3];
    for group in Sides::new(faces.iter().map(|face| &face[..])).edges() {
        for side in group.iter().filter(|side| side.from < side.to) {
            let turn_to = |other: &Side| {
                let own @ [from, to, third] = corners(points, [side.from, side.to, apex(side)]);
                let normal = unit(area_vector(&own));
                let way = points[apex(other) as usize] - from;
                let turn = way.dot(&normal).abs().atan2(way.dot(&normal.cross(&unit(to - from))));
                if side_of(&[from, to, third], &points[apex(other) as usize]) > 0.0 { turn } else { TAU - turn }
            };
            let partners = group.iter().filter(|other| other.from == side.to);
            // Its own back comes last, so where only two faces meet there is nothing to measure.
            let is_back = |other: &&Side| apex(other) == apex(side);
            let partner = match partners.clone().count() == 2 && partners.clone().filter(is_back).count() == 1 {
                true => partners.clone().find(|other| !is_back(other)),
                false => partners.min_by(|a, b| turn_to(a).total_cmp(&turn_to(b))),
            };
            if let Some(partner) = partner {
                joined.join(side.element as usize, partner.element as usize);
            }
        }
    }
    let (labels, count) = joined.labels();
    let mut shells = vec![Vec::new(); count];
    labels.into_iter().enumerate().for_each(|(face, shell)| shells[shell as usize].push(face));
    shells
}

/// What is wrong with a boundary, and where.
pub enum Flaw {
    Open(Vec3),
    Flat(Vec3),
    Doubled(Vec3),
    /// Every place.
    Crossing(Vec<Vec3>),
}

pub fn index(points: &[Vec3], faces: &[Face]) -> Tree {
    Tree::new(faces.iter().map(|&face| Bounds::of(corners(points, face))))
}

/// The pairs of faces that cross or touch, of those for which `counts` holds.
pub fn crossings(
    points: &[Vec3],
    faces: &[Face],
    counts: impl Fn(usize, usize) -> bool,
    stop: &Stop,
) -> Result<Vec<[usize; 2]>> {
    let (tree, mut pairs) = (index(points, faces), Vec::new());
    let bounds: Vec<Bounds> = faces.iter().map(|&face| Bounds::of(corners(points, face))).collect();
    for (first, &face) in faces.iter().enumerate() {
        stop.check()?;
        let mut least = faces.len();
        tree.visit_near(&bounds[first], &mut |other| {
            let is_near = (first + 1..least).contains(&other) && bounds[first].meets(&bounds[other]);
            if is_near && counts(first, other) && triangles_cross(points, face, faces[other]) {
                least = other;
            }
        });
        pairs.extend((least < faces.len()).then_some([first, least]));
    }
    Ok(pairs)
}

pub fn flaw(points: &[Vec3], faces: &[Face], stop: &Stop) -> Result<Option<Flaw>> {
    let middle = |face: Face| centroid(&corners(points, face));
    if let Some(&face) = faces.iter().find(|&&face| area_vector(&corners(points, face)) == Vec3::zeros()) {
        return Ok(Some(Flaw::Flat(middle(face))));
    }
    if let Some([side]) = Sides::new(faces.iter().map(|face| &face[..])).edges().find(|group| group.len() == 1) {
        return Ok(Some(Flaw::Open(0.5 * (points[side.from as usize] + points[side.to as usize]))));
    }
    let mut keys: Vec<Face> = faces.iter().map(|&face| key(face)).collect();
    keys.sort_unstable();
    if let Some(pair) = keys.windows(2).find(|pair| pair[0] == pair[1]) {
        return Ok(Some(Flaw::Doubled(middle(pair[0]))));
    }
    let smaller = |pair: [usize; 2]| {
        let area = |&face: &usize| area_vector(&corners(points, faces[face])).norm();
        middle(faces[if area(&pair[0]) < area(&pair[1]) { pair[0] } else { pair[1] }])
    };
    let places: Vec<Vec3> = crossings(points, faces, |_, _| true, stop)?.into_iter().map(smaller).collect();
    Ok((!places.is_empty()).then_some(Flaw::Crossing(places)))
}

/// The spaces of material, each by its faces, which look into it. What lies within a space is a void in it, what lies
/// within that is material again, and so on. The error is a point of a face with the same space on both sides.
pub fn chambers(points: &[Vec3], faces: &[Face]) -> Result<Vec<Vec<Face>>, Vec3> {
    let both: Vec<Face> = faces.iter().flat_map(|&face| [face, reversed(face)]).collect();
    let shells = shells(points, &both);
    let mut shell_of = vec![0; both.len()];
    shells.iter().enumerate().for_each(|(shell, own)| own.iter().for_each(|&face| shell_of[face] = shell));
    let mut pieces = Sets::new(shells.len());
    for (pair, &face) in shell_of.chunks(2).zip(faces) {
        if pair[0] == pair[1] {
            return Err(centroid(&corners(points, face)));
        }
        pieces.join(pair[0], pair[1]);
    }
    let pieces = pieces.labels().0;
    let triangles = |shell: usize| shells[shell].iter().map(|&face| corners(points, both[face]));
    let bounds: Vec<Bounds> = (0..shells.len()).map(|shell| Bounds::of(triangles(shell).flatten())).collect();
    let volume =
        |shell: usize| triangles(shell).map(|own| area_vector(&own).dot(&(bounds[shell].centre() - own[0]))).sum();
    let volumes: Vec<f64> = (0..shells.len()).map(volume).collect();
    let (rooms, skins): (Vec<usize>, Vec<usize>) = (0..shells.len()).partition(|&shell| volumes[shell] > 0.0);

    let tree = Tree::new(rooms.iter().map(|&room| bounds[room]));
    let (mut is_material, mut islands) = (vec![true; shells.len()], vec![Vec::new(); shells.len()]);
    for skin in skins {
        let point = centroid(&corners(points, both[shells[skin][0]]));
        let holds = |&room: &usize| {
            pieces[room] != pieces[skin] && triangles(room).map(|own| solid_angle(&point, own)).sum::<f64>().abs() > TAU
        };
        let around: Vec<usize> =
            tree.near(&Bounds::of([point])).into_iter().map(|place| rooms[place]).filter(holds).collect();
        is_material[pieces[skin] as usize] = around.len().is_multiple_of(2);
        around
            .into_iter()
            .min_by(|&a, &b| volumes[a].total_cmp(&volumes[b]))
            .iter()
            .for_each(|&room| islands[room].push(skin));
    }
    let walls = |room: usize| {
        [room].iter().chain(&islands[room]).flat_map(|&shell| &shells[shell]).map(|&face| both[face]).collect()
    };
    Ok(rooms.into_iter().filter(|&room| is_material[pieces[room] as usize]).map(walls).collect())
}
