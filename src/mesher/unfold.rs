//! Opens the folds that the other stages leave: where a triangle lies upside down among tangled lines, and where two
//! lie on the two sides of a hem that is thinner than they are wide.

use super::draft::Draft;
use super::web::Face;
use crate::error::Result;
use crate::math::{Each, NONE, Vec3};

/// Neighbours whose normals are within this cosine of opposite enclose less than 12°.
pub const FOLDED: f64 = -0.978;
/// Each round halves the triangles at a hem, and so doubles the angle between them.
const ROUNDS: usize = 6;

impl Draft<'_> {
    /// The two faces on an edge, if they are folded and the part is not.
    fn fold(&self, a: u32, b: u32) -> Option<[Face; 2]> {
        let mut faces = self.web.on_edge(a, b).map(|face| self.web.face(face).along(a, b));
        let pair = [faces.next()?, faces.next()?];

        (self.normal(&pair[0]).dot(&self.normal(&pair[1])) < FOLDED && !self.site.is_knife(pair[0].lines[0]))
            .then_some(pair)
    }

    /// Takes a vertex off its soft lines, or unpins a tip.
    fn set_free(&mut self, index: u32) {
        let (vertex, neighbours) = (*self.vertex(index), self.web.neighbours(index));
        let patch = self.web.face(self.web.star(index)[0]).patch;
        let is_bound = vertex.fixed
            || neighbours.iter().any(|entry| self.site.is_hard(entry.1))
            || self.web.fan(index).any(|face| face.patch != patch);
        if !is_bound && let Some(foot) = self.site.project(&vertex.point, patch, &Vec3::zeros(), &[&vertex]) {
            neighbours.into_iter().for_each(|(other, _)| self.web.set_line(index, other, NONE));
            self.vertices[index as usize] = self.site.vertex_at(&foot);
        }
    }

    /// Removes a face that lies badly by a flip or a collapse that lies better.
    fn turn_up(&mut self, face: &Face) -> bool {
        let [a, b, c] = face.vertices;
        face.vertices.into_iter().for_each(|vertex| self.set_free(vertex));
        let is_better = |draft: &Self, old: &[Face], new: &[Face]| {
            draft.misfits(new.iter().copied()) < 0.5 * draft.misfits(old.iter().copied())
        };
        [[a, b], [b, c], [c, a], [b, a], [c, b], [a, c]].into_iter().any(|[from, to]| {
            self.flip_if(from, to, |draft, old, new| is_better(draft, old, new)).is_some()
                || self
                    .collapse_if(from, to, |draft, new| is_better(draft, &draft.web.fan(from).collect::<Vec<_>>(), new))
        })
    }

    fn open(&mut self, pair: [Face; 2]) {
        let misfits = pair.each(|face| self.site.misfit(self.corners(&face), face.patch));
        if pair.iter().zip(misfits).any(|(face, misfit)| misfit > 0.0 && self.turn_up(face)) || misfits != [0.0; 2] {
            return;
        }
        // Smaller triangles follow a bend better. On a plane they would gain nothing.
        for Face { vertices: [a, b, c], .. } in
            pair.into_iter().filter(|face| self.site.ground.planes[face.patch as usize].is_none())
        {
            let span = |[from, to]: &[u32; 2]| (self.vertex(*from).point - self.vertex(*to).point).norm();
            let mut sides = [[a, b], [b, c], [c, a]];
            sides.sort_by(|first, second| span(second).total_cmp(&span(first)));
            for [from, to] in &sides[..2] {
                self.halve(*from, *to);
            }
        }
    }

    /// Returns whether there was anything to do.
    pub fn unfold(&mut self) -> Result<bool> {
        for round in 0..ROUNDS {
            let mut folded = self.edges();
            let normal = |face: &Face| if face.is_alive() { self.normal(face) } else { Vec3::zeros() };
            let normals: Vec<Vec3> = self.web.faces.iter().map(normal).collect();
            // Two faces that fold cannot both be near a third direction.
            let is_even = |vertex: u32| {
                let star = self.web.star(vertex);
                star.iter().all(|&face| normals[face as usize].dot(&normals[star[0] as usize]) > 0.5)
            };
            let is_even: Vec<bool> = (0..self.vertices.len() as u32).map(is_even).collect();
            folded.retain(|&[a, b]| !is_even[a as usize] && !is_even[b as usize] && self.fold(a, b).is_some());
            if folded.is_empty() {
                return Ok(round > 0);
            }
            for [a, b] in folded {
                self.site.stop.check()?;
                self.fold(a, b).into_iter().for_each(|pair| self.open(pair));
            }
        }
        Ok(true)
    }
}
