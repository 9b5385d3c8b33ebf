//! The triangulation that is being meshed, and the changes to it. It is whole after every change.
//!
//! Each vertex lists its triangles, so an edge can have any number of them. Nothing here knows about shape.

use smallvec::SmallVec;

use crate::math::{Each, NONE};

pub type Star = SmallVec<[u32; 10]>;

#[derive(Clone, Copy, Debug)]
pub struct Face {
    pub vertices: [u32; 3],
    /// The line along the side that leaves each corner, or `NONE`.
    pub lines: [u32; 3],
    pub patch: u32,
}

impl Face {
    #[inline]
    pub fn is_alive(&self) -> bool {
        self.vertices[0] != NONE
    }

    #[inline]
    pub fn has(&self, vertex: u32) -> bool {
        let [a, b, c] = self.vertices;
        (a == vertex) | (b == vertex) | (c == vertex)
    }

    /// The same face with one of its vertices first.
    #[inline]
    pub fn from(&self, vertex: u32) -> Self {
        self.turned(usize::from(self.vertices[1] == vertex) + 2 * usize::from(self.vertices[2] == vertex))
    }

    /// Without a branch, which no processor could foresee.
    #[inline]
    fn turned(&self, first: usize) -> Self {
        let order = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 1, 2]][first % 4];
        Self { vertices: order.each(|i| self.vertices[i]), lines: order.each(|i| self.lines[i]), patch: self.patch }
    }

    /// The same face with the side between two of its vertices first.
    #[inline]
    pub fn along(&self, a: u32, b: u32) -> Self {
        let is_apex = |corner: usize| usize::from((self.vertices[corner] != a) & (self.vertices[corner] != b));
        self.turned(is_apex(0) + 2 * is_apex(1))
    }

    pub fn with(&self, old: u32, new: u32) -> Self {
        Self { vertices: self.vertices.each(|vertex| if vertex == old { new } else { vertex }), ..*self }
    }
}

#[derive(Clone)]
pub struct Web {
    pub faces: Vec<Face>,
    stars: Vec<Star>,
    /// For each vertex, the last pass in which one of its faces has changed.
    stirred: Vec<u8>,
    pass: u8,
}

impl Web {
    pub fn new(vertex_count: usize, faces: Vec<Face>) -> Self {
        let mut stars = vec![Star::new(); vertex_count];
        for (face, index) in faces.iter().zip(0..) {
            face.vertices.iter().for_each(|&vertex| stars[vertex as usize].push(index));
        }
        Self { faces, stars, stirred: vec![0; vertex_count], pass: 0 }
    }

    pub fn add_vertex(&mut self) -> u32 {
        self.stars.push(Star::new());
        self.stirred.push(self.pass);
        self.stars.len() as u32 - 1
    }

    fn add(&mut self, face: Face) {
        face.vertices.iter().for_each(|&vertex| self.stars[vertex as usize].push(self.faces.len() as u32));
        self.faces.push(face);
    }

    fn replace(&mut self, index: u32, new: Face) {
        let old = std::mem::replace(&mut self.faces[index as usize], new);
        old.vertices.into_iter().for_each(|vertex| self.stirred[vertex as usize] = self.pass);
        for vertex in old.vertices.into_iter().filter(|&vertex| !new.has(vertex)) {
            let star = &mut self.stars[vertex as usize];
            star.remove(star.iter().position(|&face| face == index).expect("a star lists its faces"));
        }
        for vertex in new.vertices.into_iter().filter(|&vertex| vertex != NONE && !old.has(vertex)) {
            self.stars[vertex as usize].push(index);
            self.stirred[vertex as usize] = self.pass;
        }
    }

    /// Begins a pass of some work, which `last` remembers. Returns the previous one, which has dealt with all before it.
    pub fn begin_pass(&mut self, last: &mut u8) -> u8 {
        self.pass = self.pass.saturating_add(1);
        std::mem::replace(last, self.pass)
    }

    pub fn has_changed(&self, vertex: u32, since: u8) -> bool {
        self.stirred[vertex as usize] >= since
    }

    /// Notes that a vertex has moved.
    pub fn stir(&mut self, vertex: u32) {
        for &face in &self.stars[vertex as usize] {
            self.faces[face as usize].vertices.into_iter().for_each(|other| self.stirred[other as usize] = self.pass);
        }
    }

    #[inline]
    pub fn face(&self, index: u32) -> &Face {
        &self.faces[index as usize]
    }

    /// The faces at a vertex; none if it has been removed.
    #[inline]
    pub fn star(&self, vertex: u32) -> &[u32] {
        &self.stars[vertex as usize]
    }

    /// The faces at a vertex, each with that vertex first.
    #[inline]
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = Face> + Clone {
        self.star(vertex).iter().map(move |&face| self.face(face).from(vertex))
    }

    #[inline]
    pub fn on_edge(&self, a: u32, b: u32) -> impl Iterator<Item = u32> + Clone {
        self.star(a).iter().copied().filter(move |&face| self.face(face).has(b))
    }

    #[inline]
    pub fn has_edge(&self, a: u32, b: u32) -> bool {
        self.on_edge(a, b).next().is_some()
    }

    /// Each neighbour with the line that leads to it, or `NONE`.
    pub fn neighbours(&self, vertex: u32) -> SmallVec<[(u32, u32); 12]> {
        let mut neighbours = SmallVec::<[(u32, u32); 12]>::new();
        for face in self.fan(vertex) {
            // Without a line, the next face has the same neighbour on its first side.
            if face.lines[0] == NONE && face.lines[2] == NONE {
                neighbours.push((face.vertices[1], NONE));
                continue;
            }
            let last = (face.lines[2] != NONE).then_some((face.vertices[2], face.lines[2]));
            for entry in [(face.vertices[1], face.lines[0])].into_iter().chain(last) {
                if entry.1 == NONE || !neighbours.contains(&entry) {
                    neighbours.push(entry);
                }
            }
        }
        neighbours
    }

    pub fn line(&self, a: u32, b: u32) -> u32 {
        self.on_edge(a, b).next().map_or(NONE, |face| self.face(face).along(a, b).lines[0])
    }

    pub fn set_line(&mut self, a: u32, b: u32, line: u32) {
        for index in self.on_edge(a, b).collect::<Star>() {
            let face = &mut self.faces[index as usize];
            *face = face.along(a, b);
            face.lines[0] = line;
        }
    }

    /// The two faces on an edge, if it has as many.
    #[inline]
    fn pair_on(&self, a: u32, b: u32) -> Option<[u32; 2]> {
        let (mut found, mut count) = ([0; 4], 0);
        for &face in self.star(a) {
            found[count.min(3)] = face;
            count += usize::from(self.face(face).has(b));
        }
        (count > 1).then_some([found[0], found[1]])
    }

    /// The third vertices of those.
    #[inline]
    pub fn apexes(&self, a: u32, b: u32) -> Option<[u32; 2]> {
        let apex = |face: u32| self.face(face).vertices.into_iter().fold(a ^ b, |rest, vertex| rest ^ vertex);
        self.pair_on(a, b).map(|faces| faces.each(apex))
    }

    /// The two faces on an edge that is no line, and what a flip would make of them.
    pub fn flipped(&self, a: u32, b: u32) -> Option<([u32; 2], [Face; 2])> {
        let indices = self.pair_on(a, b)?;
        let [first, second] = indices.each(|index| self.face(index).along(a, b));
        let ([a, b, c], d, patch) = (first.vertices, second.vertices[2], first.patch);
        (first.lines[0] == NONE && c != d).then_some((
            indices,
            [
                Face { vertices: [c, a, d], lines: [first.lines[2], second.lines[1], NONE], patch },
                Face { vertices: [d, b, c], lines: [second.lines[2], first.lines[1], NONE], patch },
            ],
        ))
    }

    /// Carries out what `flipped` gave. The new edge must not exist yet.
    pub fn flip(&mut self, indices: [u32; 2], faces: [Face; 2]) {
        self.replace(indices[0], faces[0]);
        self.replace(indices[1], faces[1]);
    }

    pub fn split_edge(&mut self, a: u32, b: u32, middle: u32) {
        for index in self.on_edge(a, b).collect::<Star>() {
            let Face { vertices: [from, to, apex], lines, patch } = self.face(index).along(a, b);
            self.replace(index, Face { vertices: [from, middle, apex], lines: [lines[0], NONE, lines[2]], patch });
            self.add(Face { vertices: [middle, to, apex], lines: [lines[0], lines[1], NONE], patch });
        }
    }

    pub fn split_face(&mut self, index: u32, centre: u32) {
        let Face { vertices, lines, patch } = *self.face(index);
        let part = |i: usize| Face {
            vertices: [vertices[i], vertices[(i + 1) % 3], centre],
            lines: [lines[i], NONE, NONE],
            patch,
        };
        self.replace(index, part(0));
        self.add(part(1));
        self.add(part(2));
    }

    fn is_on_border(&self, vertex: u32) -> bool {
        self.neighbours(vertex).iter().any(|&(other, line)| line != NONE && self.on_edge(vertex, other).count() == 1)
    }

    /// Whether merging two neighbours keeps the topology: the link condition, and the same for borders.
    pub fn can_collapse(&self, gone: u32, kept: u32) -> bool {
        let wings: SmallVec<[Face; 2]> =
            self.on_edge(gone, kept).map(|face| self.face(face).along(gone, kept)).collect();
        let is_apex = |vertex: u32| wings.iter().any(|wing| wing.vertices[2] == vertex);
        let pinches = |face: Face| {
            let [_, b, c] = face.vertices;
            [b, c].iter().any(|&other| other != kept && !is_apex(other) && self.has_edge(kept, other))
                || (is_apex(b) && is_apex(c) && self.on_edge(kept, b).any(|twin| self.face(twin).has(c)))
        };
        let is_ear = |wing: &Face| {
            wing.lines[1] != NONE
                && wing.lines[2] != NONE
                && [gone, kept].iter().all(|&end| self.on_edge(end, wing.vertices[2]).count() == 1)
        };
        let joins_borders = wings.len() > 1 && self.is_on_border(gone) && self.is_on_border(kept);
        !(wings.is_empty() || joins_borders || wings.iter().any(is_ear) || self.fan(gone).any(pinches))
    }

    /// Where two lines fall together, the one with the lower number stays.
    pub fn collapse(&mut self, gone: u32, kept: u32) {
        let mut merged = SmallVec::<[(u32, u32); 2]>::new();
        for index in Star::from_slice(self.star(gone)) {
            let face = *self.face(index);
            if face.has(kept) {
                let wing = face.along(gone, kept);
                merged.push((wing.vertices[2], wing.lines[1].min(wing.lines[2])));
                self.replace(index, Face { vertices: [NONE; 3], ..face });
            } else {
                self.replace(index, face.with(gone, kept));
            }
        }
        merged.into_iter().filter(|entry| entry.1 != NONE).for_each(|(apex, line)| self.set_line(kept, apex, line));
    }

    /// Drops the faces and vertices that have been removed, puts the rest in order, and returns the old number of each
    /// vertex.
    pub fn compact(&mut self, rank: impl Fn(u32) -> u32) -> Vec<u32> {
        let alive = (0..self.stars.len() as u32).filter(|&vertex| !self.star(vertex).is_empty());
        let mut ranked: Vec<u64> = alive.map(|vertex| u64::from(rank(vertex)) << 32 | u64::from(vertex)).collect();
        ranked.sort_unstable();
        let kept: Vec<u32> = ranked.into_iter().map(|entry| entry as u32).collect();
        let mut numbers = vec![NONE; self.stars.len()];
        kept.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
        let renumber = |face: &Face| Face { vertices: face.vertices.each(|vertex| numbers[vertex as usize]), ..*face };
        let stirred = kept.iter().map(|&old| self.stirred[old as usize]).collect();
        let mut faces = Vec::with_capacity(2 * kept.len());
        for &old in &kept {
            let own = self.star(old).iter().map(|&face| self.face(face));
            own.filter(|face| face.vertices[0] == old).for_each(|face| faces.push(renumber(face)));
        }
        (self.faces, self.stars) = (Vec::new(), Vec::new());
        let web = Self::new(kept.len(), faces);
        *self = Self { stirred, pass: self.pass, ..web };
        kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::Sides;
    use crate::testing::seeded;
    use proptest::prelude::*;

    /// A square of 4 by 4 cells with the line 0 round it.
    fn square() -> Web {
        let cells = (0..4).flat_map(|j| (0..4).map(move |i| 5 * j + i));
        let faces = cells.flat_map(|n| [[n, n + 1, n + 6], [n, n + 6, n + 5]]);
        let mut web = Web::new(25, faces.map(|vertices| Face { vertices, lines: [NONE; 3], patch: 0 }).collect());
        for i in 0..4 {
            [(i, i + 1), (20 + i, 21 + i), (5 * i, 5 * i + 5), (5 * i + 4, 5 * i + 9)]
                .iter()
                .for_each(|&(a, b)| web.set_line(a, b, 0));
        }
        web
    }

    fn assert_is_disc(web: &Web) {
        let mut web = web.clone();
        let vertices = web.compact(|_| 0).len();
        let sides = Sides::new(web.faces.iter().map(|face| &face.vertices[..]));
        assert_eq!(vertices + web.faces.len(), sides.edges().count() + 1, "Euler's formula");
        for group in sides.edges() {
            let on_line = web.line(group[0].from, group[0].to) != NONE;
            assert!(if on_line { group.len() == 1 } else { group.len() == 2 && group[0].from == group[1].to });
        }
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn any_sequence_of_changes_leaves_a_disc(changes in prop::collection::vec((0..6, any::<prop::sample::Index>(), 0..3usize), 150)) {
            let mut web = square();
            for (kind, pick, corner) in changes {
                let alive: Vec<u32> = (0..web.faces.len() as u32).filter(|&face| web.face(face).is_alive()).collect();
                let face = *pick.get(&alive);
                let [a, b] = [corner, (corner + 1) % 3].map(|i| web.face(face).vertices[i]);
                match (kind, web.flipped(a, b)) {
                    (0, _) => { let middle = web.add_vertex(); web.split_edge(a, b, middle) }
                    (1, _) => { let centre = web.add_vertex(); web.split_face(face, centre) }
                    (2, Some((indices, new))) if !web.has_edge(new[0].vertices[0], new[0].vertices[2]) => web.flip(indices, new),
                    _ if web.can_collapse(a, b) => web.collapse(a, b),
                    _ => {}
                }
                assert_is_disc(&web);
            }
        }
    }
}
