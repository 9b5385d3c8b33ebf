//! Fills the cavities that the Delaunay tets leave: by an advancing front, by inner points from linear programming,
//! and where both get stuck by rolling back and trying in another order and with lower demands.

use std::collections::VecDeque;

use super::front::{Front, Wall};
use super::kernel::best_view;
use super::quality::{circumcentre, quality};
use super::shells::shells;
use super::tets::{Face, List, over, sides};
use crate::error::Result;
use crate::math::{Bounds, Each, NONE, Vec3, area_vector, centroid, longest_side, unit};
use crate::workers::Stop;

const ROUNDS: usize = 80;
/// The least quality of a new tet, in the first round and as a share of that in the round before.
const DEMAND: [f64; 2] = [0.2, 0.55];
/// A cavity gives way to its inner point so many times,
const WIDENINGS: usize = 5;
/// and gets none if it has more faces than this.
const MOST_FACES: usize = 150;
/// So many nodes are tried for one face.
const MOST_APEXES: usize = 24;
/// The heights of a new point, in sizes of its face.
const HEIGHTS: [f64; 6] = [0.7, 0.4, 0.2, 0.07, 0.02, 0.003];

struct Round<'a, 'b> {
    front: &'a mut Front<'b>,
    number: usize,
    demand: f64,
    stop: &'a Stop,
}

/// A number from 0 to 1 that depends on nothing but its arguments.
fn lot(nodes: &[u32], round: usize) -> f64 {
    let mix = |state: u64, word: &u32| (state.rotate_left(29) ^ u64::from(*word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (nodes.iter().fold(mix(1, &(round as u32)), mix) >> 40) as f64 / f64::from(1 << 24)
}

/// 1 for an equilateral triangle.
fn roundness(corners: &[Vec3; 3]) -> f64 {
    area_vector(corners).norm() / (0.433 * longest_side(corners).powi(2))
}

impl Round<'_, '_> {
    /// No tet is much better than its worst face.
    fn is_good(&self, base: &[Vec3; 3], apex: &Vec3) -> bool {
        quality(&[base[0], base[1], base[2], *apex]) > self.demand * roundness(base).powi(2)
    }

    /// The order changes with the round, so that a rollback does not end where the last try did.
    fn queue(&self) -> VecDeque<Face> {
        let rank = |face: Face| {
            let corners = self.front.tets.points_of(face);
            let (area, shape) = (area_vector(&corners).norm(), roundness(&corners));
            [area, shape, -area, lot(&face, self.number), area * shape][self.number % 5]
        };
        let mut ranked: Vec<(f64, Face)> = self.front.walls().iter().map(|wall| (rank(wall.face), wall.face)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|entry| entry.1).collect()
    }

    /// A node of the front that makes a tet with a face: by turns the one of the Delaunay rule, and the best.
    fn old_apex(&self, face: Face, reach: f64) -> Option<u32> {
        let (tets, base) = (&*self.front.tets, self.front.tets.points_of(face));
        let region = Bounds::of(base).grown(reach * longest_side(&base));
        let near = self.front.near(&region);
        let mut nodes: Vec<u32> = near.as_flattened().into();
        nodes.sort_unstable();
        nodes.dedup();
        nodes.retain(|&node| {
            region.squared_distance(&tets.point(node)) == 0.0 && self.is_good(&base, &tets.point(node))
        });
        let rank = |node: u32| {
            let corners = tets.points_of(over(face, node));
            match self.number % 3 {
                0 => (circumcentre(&corners) - base[0]).dot(&area_vector(&base)),
                1 => -quality(&corners),
                _ => -quality(&corners) * (0.3 + lot(&[node], self.number)),
            }
        };
        let mut ranked: Vec<(f64, u32)> = nodes.into_iter().map(|node| (rank(node), node)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let neighbours = near.iter().filter(|&&other| sides(face).iter().any(|&[a, b]| sides(other).contains(&[b, a])));
        let closing: List = neighbours.flatten().copied().collect();
        let tried =
            ranked.into_iter().enumerate().filter(|(place, entry)| *place < MOST_APEXES || closing.contains(&entry.1));
        tried.map(|entry| entry.1.1).find(|&node| self.front.has_room_for(&over(face, node), &near))
    }

    /// A new point over a face's centre or the middle of its longest side, with as much room beyond it.
    fn new_apex(&mut self, face: Face) -> Option<u32> {
        let base = self.front.tets.points_of(face);
        let (normal, size) = (unit(area_vector(&base)), area_vector(&base).norm().sqrt() * 1.5);
        let length = |side: &usize| (base[*side] - base[(side + 1) % 3]).norm();
        let longest = (0..3).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
        let foot =
            centroid(&base).lerp(&(0.5 * (base[longest] + base[(longest + 1) % 3])), lot(&face, self.number + 1));
        let near = self.front.near(&Bounds::of(base).grown(2.0 * size));
        let node = self.front.tets.add_point(foot, self.front.tets.mean_size(&face));
        for height in HEIGHTS.each(|height| height * size) {
            let mut fits = |height: f64| {
                self.front.tets.points[node as usize] = foot + normal * height;
                self.is_good(&base, &(foot + normal * height)) && self.front.has_room_for(&over(face, node), &near)
            };
            if fits(1.8 * height) && fits(height) {
                return Some(node);
            }
        }
        None
    }

    /// With `adds_points`, the faces that are there at the start may get new points.
    fn advance(&mut self, adds_points: bool) -> Result<()> {
        let mut queue = self.queue();
        let mut first_ones = queue.len();
        while let Some(face) = queue.pop_front() {
            self.stop.check()?;
            let may_add = adds_points && first_ones > 0;
            first_ones = first_ones.saturating_sub(1);
            if !self.front.has(face) {
                continue;
            }
            let old = self.old_apex(face, 1.0).or_else(|| self.old_apex(face, 6.0).filter(|_| self.number > 3));
            let Some(apex) = old.or_else(|| may_add.then(|| self.new_apex(face)).flatten()) else { continue };
            let mut new: Vec<Face> = self.front.place(over(face, apex)).into_vec();
            // A new point serves the faces round it at once, before they get points of their own.
            while let Some(face) = new.pop() {
                match (old.is_none() && self.front.has(face)).then(|| self.old_apex(face, 1.0)).flatten() {
                    Some(apex) => new.extend(self.front.place(over(face, apex))),
                    None => queue.push_back(face),
                }
            }
        }
        Ok(())
    }

    /// Fills a cavity from its inner point, or returns the tets that keep any point from seeing it all.
    fn cone(&mut self, cavity: &[Wall]) -> Vec<u32> {
        let bases: Vec<[Vec3; 3]> = cavity.iter().map(|wall| self.front.tets.points_of(wall.face)).collect();
        let Some((point, heights)) = best_view(&bases) else { return Vec::new() };
        if !bases.iter().all(|base| self.is_good(base, &point)) {
            let least = heights.iter().copied().fold(f64::INFINITY, f64::min);
            let blocking = cavity.iter().zip(heights).filter(|entry| entry.1 < least + 1e-6);
            return blocking.map(|entry| entry.0.behind).filter(|&tet| tet != NONE).collect();
        }
        let nodes: Vec<u32> = cavity.iter().flat_map(|wall| wall.face).collect();
        let node = self.front.tets.add_point(point, self.front.tets.mean_size(&nodes));
        // An island of tets may lie within.
        let near = self.front.near(&Bounds::of(bases.into_iter().flatten()));
        if cavity.iter().all(|wall| self.front.has_room_for(&over(wall.face, node), &near)) {
            cavity.iter().for_each(|wall| drop(self.front.place(over(wall.face, node))));
        }
        Vec::new()
    }

    fn cone_all(&mut self, widenings: usize) -> Result<()> {
        for widening in 0..=widenings {
            let (walls, mut blocking) = (self.front.walls(), Vec::new());
            let faces: Vec<Face> = walls.iter().map(|wall| wall.face).collect();
            for shell in shells(&self.front.tets.points, &faces).into_iter().filter(|shell| shell.len() <= MOST_FACES) {
                self.stop.check()?;
                blocking.extend(self.cone(&shell.into_iter().map(|place| walls[place]).collect::<Vec<_>>()));
            }
            if blocking.is_empty() || widening == widenings {
                break;
            }
            blocking.into_iter().for_each(|tet| self.front.take_back(tet));
        }
        Ok(())
    }

    /// Takes back the tets behind the walls, and in later rounds also those behind these.
    fn roll_back(&mut self) {
        for _ in 0..1 + self.number % 4 / 2 + self.number / 16 % 3 {
            self.front.walls().into_iter().for_each(|wall| self.front.take_back(wall.behind));
        }
        self.front.index();
    }
}

/// Returns a place that stays empty, if there is one.
pub fn close(front: &mut Front, stop: &Stop) -> Result<Option<Vec3>> {
    for number in 0..ROUNDS {
        // The demands rise again now and then, as poor tets leave poor cavities.
        let demand = DEMAND[0] * DEMAND[1].powi((number % 16 * (1 + number / 16)) as i32);
        let mut round = Round { front, number, demand, stop };
        if number > 0 {
            round.roll_back();
        }
        round.advance(false)?;
        round.cone_all(WIDENINGS)?;
        for _ in 0..2 {
            round.advance(number > 1)?;
            round.cone_all(0)?;
        }
        if front.is_closed() {
            front.tets.find_homes();
            return Ok(None);
        }
    }
    Ok(front.walls().first().map(|wall| centroid(&front.tets.points_of(wall.face))))
}
