//! The Delaunay tetrahedra of a space's points, and which of them lie within its faces.

use rustc_hash::FxHashMap;

use super::shells::corners;
use super::tets::{EDGES, Face, List, Scratch, Tet, Tets, face, key, reversed, sides};
use crate::error::Result;
use crate::math::{Bounds, Each, NONE, Vec3, edge_crosses, is_in_sphere, side_of, solid_angle};
use crate::workers::Stop;

/// The enclosing tet is this many diagonals large.
const FAR: f64 = 64.0;

/// Rounds that each take eight times as many points, spread evenly, and in each neighbours follow each other.
fn insertion_order(points: &[Vec3], bounds: &Bounds) -> Vec<u32> {
    let round = |node: u32| ((u64::from(node) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).leading_zeros() / 3).min(6);
    let mut order: Vec<_> =
        points.iter().zip(0..).map(|(point, node)| (6 - round(node), bounds.along_curve(point), node)).collect();
    order.sort_unstable();
    order.into_iter().map(|entry| entry.2).collect()
}

/// In a Delaunay mesh this walk always arrives.
fn locate(tets: &Tets, mut tet: u32, point: &Vec3) -> u32 {
    let mut last = NONE;
    loop {
        let beyond = tets.beyond(tet);
        let leads_on =
            |&side: &usize| beyond[side] != last && side_of(&tets.points_of(face(tets.tet(tet), side)), point) > 0.0;
        let Some(side) = (0..4).find(leads_on) else { return tet };
        (last, tet) = (tet, beyond[side]);
    }
}

/// The tets whose spheres hold a point, as far as they hang together with a first one.
pub fn conflicts(tets: &mut Tets, first: u32, point: &Vec3, most: usize) -> List {
    let (mut cavity, mut next) = (List::from_slice(&[first]), 0);
    tets.begin_search();
    tets.visit(first);
    while let Some(&tet) = cavity.get(next).filter(|_| cavity.len() < most) {
        for other in tets.beyond(tet) {
            if tets.visit(other) && is_in_sphere(&tets.points_of(*tets.tet(other)), point) {
                cavity.push(other);
            }
        }
        next += 1;
    }
    cavity
}

/// The faces round some tets, looking in, each with its tet and the one beyond.
pub fn walls(tets: &Tets, cavity: &[u32]) -> impl Iterator<Item = (Face, u32, u32)> {
    let all = cavity.iter().flat_map(move |&tet| (0..4).map(move |side| (tet, side, tets.beyond(tet)[side])));
    all.filter(|entry| !cavity.contains(&entry.2))
        .map(|(tet, side, other)| (reversed(face(tets.tet(tet), side)), tet, other))
}

/// Joins all points, and four far ones that it adds.
pub fn triangulate(tets: &mut Tets, stop: &Stop) -> Result<()> {
    let bounds = Bounds::of(tets.points.iter().copied());
    let order = insertion_order(&tets.points, &bounds);
    let far = [[1., 1., 1.], [1., -1., -1.], [-1., -1., 1.], [-1., 1., -1.]];
    let far = far.each(|way| tets.add_point(bounds.centre() + Vec3::from(way) * FAR * bounds.diagonal(), 0.0));
    let (mut last, mut scratch) = (tets.add(far), Scratch::default());
    for node in order {
        stop.check()?;
        let point = tets.point(node);
        let first = locate(tets, last, &point);
        if tets.tet(first).iter().all(|&corner| tets.point(corner) != point) {
            let cavity = conflicts(tets, first, &point, usize::MAX);
            last = tets.cone(&cavity, node, &mut scratch);
        }
    }
    Ok(())
}

/// Whether a tet and a face have any point in common beside common nodes, edges and faces.
pub fn clashes(points: &[Vec3], tet: &Tet, wall: Face) -> bool {
    let (own, corners) = (tet.each(|node| points[node as usize]), corners(points, wall));
    if !Bounds::of(own).meets(&Bounds::of(corners)) {
        return false;
    }
    let strangers = || (0..3).filter(|&corner| !tet.contains(&wall[corner]));
    let heights = |side: usize| {
        let plane = super::shells::corners(points, face(tet, side));
        strangers().map(move |corner| side_of(&plane, &corners[corner]))
    };
    // Beyond the plane of one face, it can touch only at the nodes that it shares.
    let is_apart = |side: usize| !wall.contains(&tet[side]) && heights(side).all(|height| height > 0.0);
    if strangers().count() == 0 || (0..4).any(is_apart) {
        return false;
    }
    let is_inside = |place: usize| (0..4).all(|side| heights(side).nth(place).is_some_and(|height| height <= 0.0));
    EDGES.iter().any(|edge| edge_crosses(points, [tet[edge[0]], tet[edge[1]]], wall))
        || (0..4).any(|side| sides(wall).into_iter().any(|edge| edge_crosses(points, edge, face(tet, side))))
        || (0..3).any(is_inside)
}

/// The tets that a missing face cuts or touches. They hang together with those at its corners.
fn in_the_way(tets: &mut Tets, wall: Face) -> Vec<u32> {
    let mut pending: Vec<u32> = wall.into_iter().flat_map(|node| tets.star(node)).collect();
    let mut found = Vec::new();
    tets.begin_search();
    while let Some(tet) = pending.pop() {
        if tets.visit(tet) && clashes(&tets.points, tets.tet(tet), wall) {
            found.push(tet);
            pending.extend(tets.beyond(tet));
        }
    }
    found
}

/// Removes the tets outside the faces, which look into the space, and those in the way of a face that is missing.
/// Only the first `boundary` points are nodes of faces.
pub fn carve(tets: &mut Tets, faces: &[Face], boundary: u32, stop: &Stop) -> Result<()> {
    let mut behind: FxHashMap<Face, (Face, [u32; 2])> =
        faces.iter().map(|&wall| (key(wall), (wall, [NONE; 2]))).collect();
    let mut cuts = Vec::new();
    for tet in tets.alive().filter(|&tet| tets.tet(tet).iter().filter(|&&node| node < boundary).count() > 2) {
        stop.check()?;
        for side in 0..4 {
            let own = face(tets.tet(tet), side);
            if own.iter().all(|&node| node < boundary)
                && let Some((wall, both)) = behind.get_mut(&key(own))
            {
                both[usize::from(sides(own).contains(&[wall[0], wall[1]]))] = tet;
                cuts.push((tet, side));
            }
        }
    }
    let mut doomed = Vec::new();
    for &wall in faces.iter().filter(|&&wall| behind[&key(wall)].1[0] == NONE) {
        stop.check()?;
        doomed.extend(in_the_way(tets, wall));
    }
    cuts.into_iter().for_each(|(tet, side)| tets.link(tet, side, NONE));
    for tet in doomed {
        if tets.is_alive(tet) {
            tets.remove(tet);
        }
    }

    // What hangs together is all inside or all outside. A face tells which, or else how the faces wind round it.
    let known = faces.iter().flat_map(|&wall| behind[&key(wall)].1.into_iter().zip([Some(true), Some(false)]));
    let far = tets.points.len() as u32 - 4;
    let outermost: Vec<u32> = tets.alive().filter(|&tet| tets.tet(tet).iter().any(|&node| node >= far)).collect();
    let starts = known
        .chain(outermost.into_iter().map(|tet| (tet, Some(false))))
        .chain((0..tets.slots()).map(|tet| (tet, None)));
    let mut outside = Vec::new();
    tets.begin_search();
    for (first, is_inside) in starts {
        if first == NONE || !tets.is_alive(first) || !tets.visit(first) {
            continue;
        }
        stop.check()?;
        let is_inside = is_inside.unwrap_or_else(|| {
            let centre = tets.points_of(*tets.tet(first)).iter().sum::<Vec3>() / 4.0;
            faces.iter().map(|&wall| solid_angle(&centre, tets.points_of(wall))).sum::<f64>() < -12.0
        });
        let mut pending = vec![first];
        while let Some(tet) = pending.pop() {
            outside.extend((!is_inside).then_some(tet));
            pending.extend(tets.beyond(tet).into_iter().filter(|&other| tets.visit(other)));
        }
    }
    outside.into_iter().for_each(|tet| tets.remove(tet));
    tets.find_homes();
    Ok(())
}
