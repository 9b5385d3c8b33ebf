//! Decides which pieces border the result's faces.

use std::f64::consts::TAU;

use super::{Passage, Piece, Scene, unresolved};
use crate::error::Result;
use crate::math::plane::axes_across;
use crate::math::{Bounds, Tree, Vec3};
use crate::model::patch::Patch;
use crate::workers::{Monitor, report};

/// Where a piece is judged. It avoids the middle, where other surfaces like to touch.
const SHARE: f64 = 0.4371;

/// A piece with a face of the result on one side.
pub struct Border {
    pub group: usize,
    /// Whether that face looks against the normal of the group's first patch.
    pub is_inward: bool,
    piece: usize,
    is_reversed: bool,
    /// From the piece into the face, and not so far as to meet another piece.
    aside: Vec3,
}

fn probe(piece: &Piece, share: f64) -> [Vec3; 2] {
    piece.track.at(piece.track.after(share * piece.track.length()))
}

/// Whether the result's boundary at a point of a group's surface looks against its normal. `None` if there is none.
fn facing(scene: &Scene, group: usize, point: &Vec3, margin: f64) -> Option<bool> {
    let patches = || scene.groups[group].iter().map(|&patch| &scene.patches[patch]);
    let first = patches().next()?;
    let normal = first.gauge(point).1;
    let holds =
        |patch: &&Patch| patch.bounds.squared_distance(point) == 0.0 && patch.holds(&patch.settle(*point), margin);
    let on: Vec<(usize, bool)> =
        patches().filter(holds).map(|own| (own.leaf, own.gauge(point).1.dot(&normal) > 0.0)).collect();
    let is_filled = |is_behind: bool| {
        scene.tree.holds(|leaf| match on.iter().find(|entry| entry.0 == leaf) {
            // A tool's own face cuts a sheet like its inside.
            Some(_) if first.primitive.is_sheet() && leaf != first.leaf => true,
            Some(&(_, agrees)) => agrees == is_behind,
            None => scene.tree.leaves[leaf].contains(point),
        })
    };
    (!on.is_empty())
        .then(|| [false, true].map(is_filled))
        .and_then(|[before, behind]| (before != behind).then_some(before))
}

/// The same for a surface that no piece borders, by a vote, as a point may be one of contact.
pub fn facing_of_whole(scene: &Scene, group: usize) -> Option<bool> {
    let first = &scene.patches[scene.groups[group][0]];
    let votes =
        [[0.31, 0.17], [0.58, 0.44], [0.83, 0.71]].map(|at| facing(scene, group, &first.point(at), scene.margin));
    if votes[0] == votes[1] { votes[0] } else { votes[2] }
}

/// In the order of the groups.
pub fn find(scene: &Scene, pieces: &[Piece], monitor: &mut dyn Monitor) -> Result<Vec<Border>> {
    let bounds: Vec<Bounds> = pieces.iter().map(|piece| piece.track.bounds()).collect();
    let search = Tree::new(bounds.iter().copied());
    let mut borders = Vec::new();
    for (group, members) in scene.groups.iter().enumerate() {
        let first = &scene.patches[members[0]];
        let mut own = Vec::new();
        for patch in members.iter().map(|&patch| &scene.patches[patch]) {
            let lies_on = |&piece: &usize| {
                [SHARE, 0.12, 0.85]
                    .iter()
                    .all(|&share| patch.gauge(&probe(&pieces[piece], share)[0]).0.abs() <= scene.margin)
                    && patch.holds(&probe(&pieces[piece], SHARE)[0], scene.margin)
            };
            own.extend(search.near(&patch.bounds).into_iter().filter(lies_on));
        }
        own.sort_unstable();
        own.dedup();
        for &piece in &own {
            report(monitor, "classifying edges", group, scene.groups.len())?;
            let [point, direction] = probe(&pieces[piece], SHARE);
            let mut room =
                (0.1 * pieces[piece].track.length()).min(0.1 / first.curvature(&point)).min(0.01 * scene.extent);
            for &other in own.iter().filter(|&&other| other != piece) {
                if bounds[other].squared_distance(&point) < room * room {
                    room = room.min(pieces[other].track.nearest(&point).1);
                }
            }
            let left = first.gauge(&point).1.cross(&direction) * (0.4 * room);
            let margin = scene.margin.min(0.1 * room);
            let sides = [left, -left].map(|aside| (aside, facing(scene, group, &first.settle(point + aside), margin)));
            for (is_right, (aside, is_inward)) in
                [false, true].into_iter().zip(sides).filter(|_| sides[0].1 != sides[1].1)
            {
                let border = |is_inward| Border { group, is_inward, piece, is_reversed: is_right != is_inward, aside };
                borders.extend(is_inward.map(border));
            }
        }
    }
    Ok(borders)
}

/// A passage for each border. Where more than two faces meet, those that have material between them are twins.
pub fn pair(scene: &Scene, pieces: &[Piece], borders: &[Border]) -> Result<Vec<Passage>> {
    let passage = |border: &Border| Passage { piece: border.piece, is_reversed: border.is_reversed, twin: None };
    let mut passages: Vec<Passage> = borders.iter().map(passage).collect();
    if scene.tree.is_sheet() {
        return Ok(passages);
    }
    let mut order: Vec<usize> = (0..borders.len()).collect();
    order.sort_by_key(|&border| borders[border].piece);
    for fan in order.chunk_by(|&a, &b| borders[a].piece == borders[b].piece) {
        let [point, direction] = probe(&pieces[borders[fan[0]].piece], SHARE);
        let [x, y] = axes_across(&direction);
        // At the same distance, so that faces which are tangent fall into order by their curvature.
        let distance = fan.iter().map(|&border| borders[border].aside.norm()).fold(f64::INFINITY, f64::min);
        let turn = |border: usize| {
            let Border { group, aside, .. } = borders[border];
            let patch = &scene.patches[scene.groups[group][0]];
            let arm = patch.settle(point + aside.normalize() * distance) - patch.settle(point);
            arm.dot(&y).atan2(arm.dot(&x))
        };
        for &forward in fan.iter().filter(|&&border| !borders[border].is_reversed) {
            let clockwise = |other: &usize| (turn(forward) - turn(*other)).rem_euclid(TAU);
            let twin = fan
                .iter()
                .copied()
                .filter(|&other| other != forward)
                .min_by(|a, b| clockwise(a).total_cmp(&clockwise(b)));
            let twin = twin.filter(|&twin| borders[twin].is_reversed && passages[twin].twin.is_none());
            (passages[forward].twin, passages[twin.ok_or_else(|| unresolved(&point))?].twin) = (twin, Some(forward));
        }
        if fan.iter().any(|&border| passages[border].twin.is_none()) {
            return Err(unresolved(&point));
        }
    }
    Ok(passages)
}
