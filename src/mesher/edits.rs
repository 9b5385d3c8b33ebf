//! Changes to a draft that are made only if it stays on the part.

use smallvec::SmallVec;

use super::draft::{Draft, quality};
use super::lines::LARGEST_SAG;
use super::site::{Vertex, points};
use super::web::Face;
use crate::math::{Each, NONE, Vec3, area_vector, is_thin, segment_distance, unit};

/// A flip may lift an edge's middle this far off the surface.
const FLIP_SAG: f64 = 0.09;
/// Two triangles within this cosine of each other are flat enough for any flip.
const FLAT: f64 = 0.96;
/// A vertex may leave a line if the line stays within this share of the new edge's length of it.
const LINE_SAG: f64 = 0.16;
/// For a better shape alone, a vertex may slide along its line until that strays this far from an edge.
const SLIDING_SAG: f64 = 0.1;
/// A soft line gives way to another line within this length in the metric.
const SOFT_REACH: f64 = 0.5;
/// Faces within this cosine of opposite are the two sides of a thin wall or slot, which must not be pinched.
const OPPOSITE: f64 = -0.75;

/// A shorter move in the metric gives the neighbours no reason to follow.
const NEWS: f64 = 0.05;

/// The ground is not exact enough to tell which way a triangle lower than this faces.
const HAIRLINE: f64 = 0.005;

/// How firmly a vertex is bound.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bond {
    Free,
    Soft,
    Hard,
    Corner,
}

impl Draft<'_> {
    pub fn bond(&self, vertex: u32) -> Bond {
        if self.vertex(vertex).pinned {
            return Bond::Corner;
        }
        if self.vertex(vertex).line == NONE {
            return Bond::Free;
        }
        match self.web.neighbours(vertex).iter().filter(|entry| self.site.is_hard(entry.1)).count() {
            0 => Bond::Soft,
            2 => Bond::Hard,
            _ => Bond::Corner,
        }
    }

    fn sag(&self, a: u32, b: u32, patch: u32) -> f64 {
        let ends = [self.vertex(a), self.vertex(b)];
        let middle = (ends[0].point + ends[1].point) * 0.5;
        self.site.project(&middle, patch, &Vec3::zeros(), &ends).map_or(1.0, |foot| (foot.point - middle).norm())
    }

    /// Flips an edge if `is_better` prefers the new pair of faces to the old. Returns the four edges round it.
    pub fn flip_if(
        &mut self,
        a: u32,
        b: u32,
        is_better: impl Fn(&Self, &[Face; 2], &[Face; 2]) -> bool,
    ) -> Option<[[u32; 2]; 4]> {
        let (indices, new) = self.web.flipped(a, b)?;
        let old = indices.each(|index| self.web.face(index).along(a, b));
        let [c, _, d] = new[0].vertices;
        if !is_better(self, &old, &new) || self.web.has_edge(c, d) {
            return None;
        }
        let misfit = self.misfits(new.into_iter());
        let patch = new[0].patch;
        let cuts_corner = || {
            self.site.ground.planes[patch as usize].is_none()
                && self.normal(&old[0]).dot(&self.normal(&old[1])).min(self.normal(&new[0]).dot(&self.normal(&new[1])))
                    < FLAT
                && self.sag(c, d, patch) > FLIP_SAG.max(self.sag(a, b, patch))
                && old.iter().all(|face| quality(self.corners(face)) > 0.3)
        };
        if !self.fits(misfit, &indices) || cuts_corner() {
            return None;
        }
        self.web.flip(indices, new);
        Some([[a, c], [c, b], [b, d], [d, a]])
    }

    /// By Delaunay's rule in the metric: whether the angles opposite an edge are too open, and whether its faces fold.
    #[inline]
    fn faults_of(&self, [a, b, c, d]: [u32; 4]) -> (bool, bool) {
        let [a, b, c, d] = [a, b, c, d].each(|vertex| self.vertex(vertex));
        let metric = a.metric + b.metric + c.metric + d.metric;
        let [edge, left, right] = [b, c, d].each(|end| metric.apply(&(end.point - a.point)));
        let (squared, along) = (edge.norm_squared(), [edge.dot(&left), edge.dot(&right)]);
        let [cos_c, cos_d] = [left.norm_squared() - along[0], right.norm_squared() - along[1]];
        let is_too_open = || {
            let [sin_c, sin_d] = [left, right].each(|side| side.cross(&edge).norm());
            cos_c * sin_d + cos_d * sin_c < -1e-3 * sin_c * sin_d
        };
        ((cos_c < 0.0 || cos_d < 0.0) && is_too_open(), squared * left.dot(&right) >= along[0] * along[1])
    }

    /// Flips these edges, and those that the flips disturb, towards a Delaunay triangulation.
    pub fn relax(&mut self, mut edges: Vec<[u32; 2]>) {
        // On a curved surface, flips can go round in a circle.
        let mut allowed = 16 + 4 * edges.len();
        while let Some([a, b]) = edges.pop() {
            let Some([c, d]) = self.web.apexes(a, b) else { continue };
            let (is_too_open, is_folded) = self.faults_of([a, b, c, d]);
            let is_better = |draft: &Self, old: &[Face; 2], new: &[Face; 2]| {
                is_too_open || draft.misfits(new.iter().copied()) < draft.misfits(old.iter().copied())
            };
            if (is_too_open || is_folded)
                && let Some(around) = self.flip_if(a, b, is_better).filter(|_| allowed > 0)
            {
                allowed -= 1;
                edges.extend(around);
            }
        }
    }

    pub fn relax_around(&mut self, vertex: u32) {
        let mut edges = Vec::with_capacity(32);
        self.web.fan(vertex).for_each(|Face { vertices: [a, b, c], .. }| edges.extend([[a, b], [b, c]]));
        self.relax(edges);
    }

    /// Each edge once.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        self.edges_since(0)
    }

    /// Begins a pass of some work, with the edges at which something has changed since its `last`.
    pub fn fresh_edges(&mut self, last: &mut u8) -> Vec<[u32; 2]> {
        let since = self.web.begin_pass(last);
        self.edges_since(since)
    }

    fn edges_since(&self, since: u8) -> Vec<[u32; 2]> {
        let mut edges = Vec::with_capacity(2 * self.web.faces.len());
        for (face, index) in self.web.faces.iter().zip(0..).filter(|entry| entry.0.is_alive()) {
            for (i, line) in face.lines.into_iter().enumerate() {
                let [a, b] = [face.vertices[i], face.vertices[(i + 1) % 3]];
                let is_fresh = self.web.has_changed(a, since) & self.web.has_changed(b, since);
                if is_fresh && if line == NONE { a < b } else { self.web.on_edge(a, b).min() == Some(index) } {
                    edges.push([a, b]);
                }
            }
        }
        edges
    }

    /// Whether the line stays close when a vertex on it joins its neighbour `kept`.
    fn keeps_line(&self, gone: u32, kept: u32, hard: bool) -> bool {
        let [gone_at, kept_at] = [gone, kept].each(|vertex| self.vertex(vertex).point);
        let others = self
            .web
            .neighbours(gone)
            .into_iter()
            .filter(|&(other, line)| other != kept && line != NONE && self.site.is_hard(line) == hard);
        others.map(|(other, _)| self.vertex(other).point).all(|other| {
            let leeway = if hard { 1.0 } else { 2.0 };
            segment_distance(&gone_at, &kept_at, &other) <= leeway * LINE_SAG * (other - kept_at).norm()
                && self.site.line_sag(self.vertex(gone), [kept_at, other]) <= leeway * LARGEST_SAG
        })
    }

    fn pinches_wall(&self, gone: u32, kept: u32) -> bool {
        let normals =
            |vertex, other| self.web.fan(vertex).filter(move |face| !face.has(other)).map(|face| self.normal(&face));
        normals(gone, kept).any(|first| normals(kept, gone).any(|second| first.dot(&second) < OPPOSITE))
    }

    /// If the lines allow `gone` to join `kept`, how far that moves a hard line or corner.
    pub fn release(&self, gone: u32, kept: u32) -> Option<f64> {
        let bond = self.bond(gone);
        if bond == Bond::Free {
            return Some(0.0);
        }
        if self.vertex(gone).fixed {
            return None;
        }
        let (line, from, to) = (self.web.line(gone, kept), self.vertex(gone), self.vertex(kept));
        let is_along = line != NONE && bond != Bond::Corner && self.site.is_hard(line) == (bond == Bond::Hard);
        if is_along && (!from.placed || self.keeps_line(gone, kept, bond == Bond::Hard)) {
            return Some(from.drift);
        }
        if !from.placed || !to.placed || self.bond(kept) < bond {
            return None;
        }
        if self.site.is_kept(from.line) && !(to.fixed || (line != NONE && self.site.is_kept(line))) {
            return None;
        }
        if bond == Bond::Soft {
            return (self.length(gone, kept) < SOFT_REACH).then_some(0.0);
        }
        let drift = from.drift + (to.point - from.point).norm();
        let is_small = drift <= self.site.settings.merge && self.length(gone, kept) < SOFT_REACH;
        (is_small && !self.pinches_wall(gone, kept)).then_some(drift)
    }

    /// The faces of `gone` as they would be after it has joined `kept`.
    pub fn collapsed(&self, gone: u32, kept: u32) -> SmallVec<[Face; 10]> {
        self.web.fan(gone).filter(|face| !face.has(kept)).map(|face| face.with(gone, kept)).collect()
    }

    /// Where a face is thinner than the part's tolerances, its triangles face any way. Removing some is progress, so
    /// long as every wider one lies well.
    fn thins_tangle(&self, gone: u32, new: &[Face]) -> bool {
        let is_wide = |face: &Face| !is_thin(&points(self.corners(face)), HAIRLINE);
        self.misfits(self.web.fan(gone).filter(|face| !is_wide(face))) > 0.1
            && self.misfits(new.iter().copied().filter(is_wide)) == 0.0
    }

    /// Joins `gone` to `kept`, if lines, topology and surface allow it and `is_wanted` likes the new faces.
    pub fn collapse_if(&mut self, gone: u32, kept: u32, is_wanted: impl Fn(&Self, &[Face]) -> bool) -> bool {
        let Some(drift) = self.release(gone, kept) else { return false };
        let new = self.collapsed(gone, kept);
        let allowed = is_wanted(self, &new)
            && self.web.can_collapse(gone, kept)
            && (self.fits(self.misfits(new.iter().copied()), self.web.star(gone)) || self.thins_tangle(gone, &new));
        if allowed {
            self.web.collapse(gone, kept);
            self.vertices[kept as usize].drift = self.vertex(kept).drift.max(drift);
        }
        allowed
    }

    /// The worst quality among some faces.
    pub fn worst(&self, faces: impl Iterator<Item = Face>) -> f64 {
        faces.map(|face| quality(self.corners(&face))).fold(1.0, f64::min)
    }

    /// The vertex that would split an edge nearest to `point`.
    pub fn vertex_between(&self, a: u32, b: u32, point: &Vec3) -> Option<Vertex> {
        let face = self.web.face(self.web.on_edge(a, b).next()?).along(a, b);
        let (line, ends) = (face.lines[0], [self.vertex(a), self.vertex(b)]);
        if line == NONE {
            let facing = self.web.on_edge(a, b).map(|face| self.normal(self.web.face(face))).sum();
            return self.site.project(point, face.patch, &facing, &ends).map(|foot| self.site.vertex_at(&foot));
        }
        self.site.vertex_along(line, ends, point)
    }

    pub fn split(&mut self, a: u32, b: u32, middle: Vertex) -> Option<u32> {
        let old: SmallVec<[u32; 2]> = self.web.on_edge(a, b).collect();
        let halves = |&index: &u32| {
            let face = self.web.face(index).along(a, b);
            let [from, to, apex] = self.corners(&face);
            self.site.misfit([from, &middle, apex], face.patch) + self.site.misfit([&middle, to, apex], face.patch)
        };
        self.fits(old.iter().map(halves).sum(), &old).then(|| {
            let vertex = self.add(middle);
            self.web.split_edge(a, b, vertex);
            vertex
        })
    }

    pub fn halve(&mut self, a: u32, b: u32) -> Option<u32> {
        if self.web.on_edge(a, b).any(|face| self.is_in_washer(face)) {
            return None;
        }
        let middle = self.vertex_between(a, b, &((self.vertex(a).point + self.vertex(b).point) * 0.5))?;
        self.split(a, b, middle)
    }

    /// Whether a vertex may move: over its patch, or along the one line that passes it.
    pub fn is_mobile(&self, vertex: u32) -> bool {
        let Vertex { pinned, line, .. } = *self.vertex(vertex);
        !pinned && (line == NONE || self.web.neighbours(vertex).iter().filter(|entry| entry.1 != NONE).count() == 2)
    }

    /// A mobile vertex as it would be after moving as near to `target` as it can.
    pub fn moved(&self, index: u32, target: &Vec3) -> Option<Vertex> {
        let vertex = self.vertex(index);
        if vertex.line == NONE {
            let patch = self.web.face(self.web.star(index)[0]).patch;
            let of_faces = || unit(self.web.fan(index).map(|face| area_vector(&points(self.corners(&face)))).sum());
            let facing = self.site.ground.planes[patch as usize].unwrap_or_else(of_faces);
            return self.site.project(target, patch, &facing, &[vertex]).map(|foot| self.site.vertex_at(&foot));
        }
        let new = self.site.slid(vertex, target);
        let keeps_line = |&(other, line): &(u32, u32)| {
            let sag = |end: &Vertex| self.site.line_sag(end, [end.point, self.vertex(other).point]);
            line == NONE || {
                let after = sag(&new);
                after <= SLIDING_SAG || after <= sag(vertex)
            }
        };
        self.web.neighbours(index).iter().all(keeps_line).then_some(new)
    }

    /// Puts `new` in the place of a vertex, if its faces stay on the part.
    pub fn shift(&mut self, index: u32, new: Vertex) -> bool {
        let misfit = |face: Face| {
            self.site.misfit([&new, self.vertex(face.vertices[1]), self.vertex(face.vertices[2])], face.patch)
        };
        let allowed = self.fits(self.web.fan(index).map(misfit).sum(), self.web.star(index));
        if allowed {
            if new.metric.length(&(new.point - self.vertex(index).point)) > NEWS {
                self.web.stir(index);
            }
            self.vertices[index as usize] = new;
        }
        allowed
    }
}
