//! Strings the passages on one surface into loops.

use std::f64::consts::TAU;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Boundary, Passage, unresolved};
use crate::error::Result;
use crate::math::plane::axes_across;
use crate::math::{Vec3, unit};
use crate::model::patch::Patch;
use crate::model::track::Track;

impl Boundary {
    /// The vertices where a passage starts and ends.
    pub fn ends(&self, passage: usize) -> [usize; 2] {
        let Passage { piece, is_reversed, .. } = self.passages[passage];
        let [start, end] = self.pieces[piece].ends;
        if is_reversed { [end, start] } else { [start, end] }
    }

    /// In the passage's direction.
    pub fn track(&self, passage: usize) -> Track {
        let Passage { piece, is_reversed, .. } = self.passages[passage];
        if is_reversed { self.pieces[piece].track.reversed() } else { self.pieces[piece].track.clone() }
    }
}

/// Of the passages that leave where one arrives, that which keeps the same corner of the face on its left.
fn onward(boundary: &Boundary, arriving: usize, leaving: &[usize], patch: &Patch, is_inward: bool) -> Option<usize> {
    if leaving.len() < 2 {
        return leaving.first().copied();
    }
    let back = boundary.track(arriving).reversed();
    let tracks: Vec<Track> = leaving.iter().map(|&passage| boundary.track(passage)).chain([back]).collect();
    // At the same distance, so that curves which are tangent fall into order by their curvature.
    let distance = 0.01 * tracks.iter().map(Track::length).fold(f64::INFINITY, f64::min);
    let points: Vec<Vec3> = tracks.iter().map(|track| track.at(track.after(distance))[0]).collect();
    let normal = unit(points.iter().map(|point| patch.gauge(point).1).sum());
    let [x, y] = axes_across(&if is_inward { -normal } else { normal });
    let turn = |index: usize| {
        let arm = points[index] - tracks[index].ends()[0];
        arm.dot(&y).atan2(arm.dot(&x))
    };
    let clockwise = |index: &usize| (turn(leaving.len()) - turn(*index)).rem_euclid(TAU);
    (0..leaving.len()).min_by(|a, b| clockwise(a).total_cmp(&clockwise(b))).map(|index| leaving[index])
}

pub fn trace(boundary: &Boundary, passages: &[usize], patch: &Patch, is_inward: bool) -> Result<Vec<Vec<usize>>> {
    let mut leaving: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    passages.iter().for_each(|&passage| leaving.entry(boundary.ends(passage)[0]).or_default().push(passage));
    let (mut used, mut loops) = (FxHashSet::default(), Vec::new());
    for &first in passages {
        let (mut path, mut passage) = (Vec::new(), first);
        while used.insert(passage) {
            path.push(passage);
            let end = boundary.ends(passage)[1];
            let next = onward(boundary, passage, leaving.get(&end).map_or(&[], Vec::as_slice), patch, is_inward);
            let next = next.filter(|next| *next == first || !used.contains(next));
            passage = next.ok_or_else(|| unresolved(&boundary.vertices[end]))?;
        }
        loops.extend((!path.is_empty()).then_some(path));
    }
    Ok(loops)
}
