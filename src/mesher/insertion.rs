//! Puts new nodes into a draft.

use super::draft::Draft;
use super::site::{Vertex, points};
use crate::math::{Each, NONE, Vec3, nearest_in_triangle, nearest_on_segment};

/// No face is sought that is nearer to a point than this.
const ON_FACE: f64 = 1e-6;
/// A survey looks beyond the sides that come within this share of the clearance.
const HORIZON: f64 = 0.7;

/// In the metric, how far a new node keeps from others that are placed, and from lines.
#[derive(Clone, Copy)]
pub struct Clearance {
    /// It takes in the scaffold's vertices within this too.
    pub nodes: f64,
    pub lines: f64,
}

/// What lies round a new node.
struct Surroundings {
    /// The face under it, and its weights there.
    face: u32,
    weights: [f64; 3],
    /// The nearest vertex of the scaffold, if one is near.
    spare: Option<u32>,
}

impl Draft<'_> {
    /// Looks over the surface from the face `start`, never across a line. `None` if there is no room.
    fn survey(&self, start: u32, new: &Vertex, clearance: Clearance) -> Option<Surroundings> {
        let (mut seen, mut next) = (smallvec::SmallVec::<[u32; 32]>::from_slice(&[start]), 0);
        let (mut under, mut spare) = ((f64::INFINITY, start, [0.0; 3]), (clearance.nodes.powi(2), None));
        while let Some(&index) = seen.get(next) {
            next += 1;
            let face = self.web.face(index);
            let corners = points(self.corners(face)).each(|point| new.metric.apply(&(point - new.point)));
            if under.0 > ON_FACE * ON_FACE {
                let (weights, squared) = nearest_in_triangle(&Vec3::zeros(), &corners);
                under = if squared < under.0 { (squared, index, weights) } else { under };
            }
            for (i, &vertex) in face.vertices.iter().enumerate() {
                let (squared, ahead) = (corners[i].norm_squared(), corners[(i + 1) % 3]);
                let to_side =
                    corners[i].lerp(&ahead, nearest_on_segment(&Vec3::zeros(), &corners[i], &ahead)).norm_squared();
                let is_near = squared < clearance.nodes.powi(2);
                if (is_near && self.vertex(vertex).placed)
                    || (face.lines[i] != NONE && to_side < clearance.lines.powi(2))
                {
                    return None;
                }
                if squared < spare.0 && self.vertex(vertex).line == NONE {
                    spare = (squared, Some(vertex));
                }
                if face.lines[i] == NONE && to_side < (HORIZON * clearance.nodes).powi(2) {
                    let beyond =
                        self.web.on_edge(vertex, face.vertices[(i + 1) % 3]).find(|other| !seen.contains(other));
                    seen.extend(beyond);
                }
            }
        }
        (under.0 < 0.3 * 0.3 && !self.is_in_washer(under.1)).then_some(Surroundings {
            face: under.1,
            weights: under.2,
            spare: spare.1,
        })
    }

    fn insert(&mut self, new: Vertex, around: &Surroundings) -> Option<u32> {
        if let Some(spare) = around.spare {
            let stays_sound = self.web.fan(spare).all(|face| {
                super::draft::quality([&new, self.vertex(face.vertices[1]), self.vertex(face.vertices[2])]) > 0.1
            });
            if stays_sound && self.shift(spare, new) {
                return Some(spare);
            }
        }
        let face = *self.web.face(around.face);
        let side = |i: usize| [face.vertices[(i + 1) % 3], face.vertices[(i + 2) % 3]];
        let least = (0..3).fold(0, |least, i| if around.weights[i] < around.weights[least] { i } else { least });
        if around.weights[least] < 0.15 && face.lines[(least + 1) % 3] == NONE {
            let [a, b] = side(least);
            return self.split(a, b, new);
        }
        let misfit =
            (0..3).map(side).map(|[a, b]| self.site.misfit([self.vertex(a), self.vertex(b), &new], face.patch)).sum();
        self.fits(misfit, &[around.face]).then(|| {
            let vertex = self.add(new);
            self.web.split_face(around.face, vertex);
            vertex
        })
    }

    /// Places a node near the face `start`, if there is room, in the stead of the scaffold's vertices round it.
    pub fn settle_in(&mut self, start: u32, new: Vertex, clearance: Clearance) -> Option<u32> {
        let vertex = self.insert(new, &self.survey(start, &new, clearance)?)?;
        self.relax_around(vertex);
        for (other, _) in self.web.neighbours(vertex) {
            let is_spare = !self.vertex(other).placed
                && self.length(vertex, other) < clearance.nodes
                && self.web.has_edge(vertex, other);
            if is_spare && self.collapse_if(other, vertex, |draft, new| draft.worst(new.iter().copied()) > 0.02) {
                self.relax_around(vertex);
            }
        }
        Some(vertex)
    }

    /// The face of a patch that is nearest to a point, and the weights there, walking from some vertices near it.
    pub fn locate(&self, point: &Vec3, patch: u32, mut near: [u32; 3]) -> Option<(u32, [f64; 3])> {
        let mut best: Option<(u32, ([f64; 3], f64))> = None;
        loop {
            let (mut found, mut least) = (None, best.map_or(f64::INFINITY, |best| best.1.1));
            for (place, &vertex) in near.iter().enumerate() {
                for &index in self.web.star(vertex) {
                    let face = self.web.face(index);
                    if face.patch != patch || near[..place].iter().any(|&earlier| face.has(earlier)) {
                        continue;
                    }
                    let (weights, squared) = nearest_in_triangle(point, &points(self.corners(face)));
                    if squared < least {
                        (found, least) = (Some((index, (weights, squared))), squared);
                    }
                    if least < ON_FACE * ON_FACE {
                        return Some((index, weights));
                    }
                }
            }
            best = found.or(best);
            match found {
                Some((face, (weights, _))) if weights.contains(&0.0) => near = self.web.face(face).vertices,
                _ => return best.map(|(face, (weights, _))| (face, weights)),
            }
        }
    }
}
