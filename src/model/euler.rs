//! The topology of a B-Rep as half-edges. Only the Euler operators change it, so it is always that of closed, oriented
//! shells, and the Euler-Poincaré formula holds: v - e + f = 2 (s - g) + r.

/// How many a solid has of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// A closed edge has one, and so has a shell without edges.
    pub vertices: usize,
    /// A face that goes round a torus both ways has two seams. No other face has any.
    pub edges: usize,
    /// The connected pieces of the boundary on each surface.
    pub faces: usize,
    /// The outer boundaries and those of voids.
    pub shells: usize,
    /// The through holes of all shells.
    pub genus: usize,
    /// The loops of each face beyond its first.
    pub rings: usize,
}

/// A place in a loop where an edge can begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    /// At the origin of a half-edge, between it and the one before.
    Before(usize),
    /// A loop that is a single vertex, by its index.
    Lone(usize),
}

#[derive(Clone, Copy)]
struct HalfEdge {
    origin: usize,
    next: usize,
    previous: usize,
    /// `None` once its edge is killed.
    path: Option<usize>,
}

#[derive(Clone, Copy)]
struct Loop {
    face: usize,
    start: Corner,
    /// Of a loop without edges.
    vertex: usize,
}

/// The halves of edge `e` are `2 e` and `2 e + 1`. No index is used twice.
#[derive(Default)]
pub struct Graph {
    halves: Vec<HalfEdge>,
    loops: Vec<Loop>,
    /// The loops of each face; none once it is killed.
    faces: Vec<Vec<usize>>,
    vertices: Vec<bool>,
    shells: usize,
    genus: usize,
}

pub fn twin(half: usize) -> usize {
    half ^ 1
}

impl Graph {
    pub fn next(&self, half: usize) -> usize {
        self.halves[half].next
    }

    pub fn origin(&self, half: usize) -> usize {
        self.halves[half].origin
    }

    pub fn halves(&self) -> impl Iterator<Item = usize> {
        (0..self.halves.len()).filter(|&half| self.has(half))
    }

    pub fn has(&self, half: usize) -> bool {
        self.halves[half].path.is_some()
    }

    pub fn loop_of(&self, corner: Corner) -> usize {
        match corner {
            Corner::Before(half) => self.halves[half].path.expect("the edge has not been killed"),
            Corner::Lone(path) => path,
        }
    }

    pub fn face_of(&self, corner: Corner) -> usize {
        self.loops[self.loop_of(corner)].face
    }

    /// The half-edges of each of a face's loops.
    pub fn loops_of(&self, face: usize) -> impl Iterator<Item = Vec<usize>> {
        self.faces[face].iter().map(|&path| self.cycle(self.loops[path].start))
    }

    fn vertex_of(&self, corner: Corner) -> usize {
        match corner {
            Corner::Before(half) => self.origin(half),
            Corner::Lone(path) => self.loops[path].vertex,
        }
    }

    fn cycle(&self, start: Corner) -> Vec<usize> {
        let Corner::Before(first) = start else { return Vec::new() };
        std::iter::successors(Some(first), |&half| Some(self.next(half)).filter(|&next| next != first)).collect()
    }

    pub fn counts(&self) -> Counts {
        Counts {
            vertices: self.vertices.iter().filter(|&&is_there| is_there).count(),
            edges: self.halves().count() / 2,
            faces: self.faces.iter().filter(|loops| !loops.is_empty()).count(),
            shells: self.shells,
            genus: self.genus,
            rings: self.faces.iter().map(|loops| loops.len().saturating_sub(1)).sum(),
        }
    }

    fn link(&mut self, half: usize, next: usize) {
        (self.halves[half].next, self.halves[next].previous) = (next, half);
    }

    /// Gives a loop the cycle through a half-edge, or without one a single vertex.
    fn fill_loop(&mut self, path: usize, half: Option<usize>, vertex: usize) {
        let start = half.map_or(Corner::Lone(path), Corner::Before);
        (self.loops[path].start, self.loops[path].vertex) = (start, vertex);
        self.cycle(start).into_iter().for_each(|half| self.halves[half].path = Some(path));
    }

    fn new_loop(&mut self, face: usize, half: Option<usize>, vertex: usize) -> usize {
        let path = self.loops.len();
        self.loops.push(Loop { face, start: Corner::Lone(path), vertex });
        self.faces.resize(self.faces.len().max(face + 1), Vec::new());
        self.faces[face].push(path);
        self.fill_loop(path, half, vertex);
        path
    }

    fn new_vertex(&mut self) -> usize {
        self.vertices.push(true);
        self.vertices.len() - 1
    }

    /// An edge in a loop, whose two ends are still dead ends.
    fn new_edge(&mut self, ends: [usize; 2], path: usize) -> usize {
        let half = self.halves.len();
        let of = |origin, other| HalfEdge { origin, next: other, previous: other, path: Some(path) };
        self.halves.extend([of(ends[0], half + 1), of(ends[1], half)]);
        half
    }

    /// Lets a half-edge leave from a corner.
    fn attach(&mut self, half: usize, corner: Corner) {
        match corner {
            Corner::Before(next) => {
                self.link(self.halves[next].previous, half);
                self.link(twin(half), next);
            }
            Corner::Lone(path) => self.loops[path].start = Corner::Before(half),
        }
    }

    /// Takes a half-edge from its origin, and returns another that leaves there.
    fn detach(&mut self, half: usize) -> Option<usize> {
        let (previous, other) = (self.halves[half].previous, self.next(twin(half)));
        self.link(previous, other);
        self.link(twin(half), half);
        self.halves[half].path = None;
        (other != half).then_some(other)
    }

    fn join(&mut self, from: Corner, to: Corner) -> usize {
        let half = self.new_edge([from, to].map(|corner| self.vertex_of(corner)), self.loop_of(from));
        self.attach(half, from);
        self.attach(twin(half), if from == to && matches!(to, Corner::Lone(_)) { Corner::Before(half) } else { to });
        half
    }

    /// Makes a vertex, a face and a shell.
    pub fn mvfs(&mut self) -> Corner {
        self.shells += 1;
        let vertex = self.new_vertex();
        Corner::Lone(self.new_loop(self.faces.len(), None, vertex))
    }

    /// Makes an edge from a corner to a new vertex, and returns the half that leads there.
    pub fn mev(&mut self, from: Corner) -> usize {
        let ends = [self.vertex_of(from), self.new_vertex()];
        let half = self.new_edge(ends, self.loop_of(from));
        self.attach(half, from);
        half
    }

    /// Makes an edge between two corners of one loop, and a face. Returns the half from `from`, whose twin has the new
    /// face; if the corners are the same, that twin alone bounds it.
    pub fn mef(&mut self, from: Corner, to: Corner) -> usize {
        let path = self.loop_of(from);
        assert_eq!(path, self.loop_of(to), "mef joins corners of one loop");
        let half = self.join(from, to);
        self.loops[path].start = Corner::Before(half);
        self.new_loop(self.faces.len(), Some(twin(half)), 0);
        half
    }

    /// Makes an edge between two loops of one face, and kills a ring. Returns the half from `from`.
    pub fn mekr(&mut self, from: Corner, to: Corner) -> usize {
        let ([path, ring], face) = ([from, to].map(|corner| self.loop_of(corner)), self.face_of(from));
        assert!(path != ring && face == self.face_of(to), "mekr joins two loops of one face");
        let half = self.join(from, to);
        self.faces[face].retain(|&other| other != ring);
        self.fill_loop(path, Some(half), 0);
        half
    }

    /// Kills an edge that one loop passes twice, and makes a ring of what lies beyond the end of `half`.
    pub fn kemr(&mut self, half: usize) {
        let path = self.loop_of(Corner::Before(half));
        assert_eq!(path, self.loop_of(Corner::Before(twin(half))), "kemr needs one loop on both sides");
        let [kept, parted] = [half, twin(half)].map(|own| self.detach(own));
        self.fill_loop(path, kept, self.origin(half));
        self.new_loop(self.loops[path].face, parted, self.origin(twin(half)));
    }

    /// Kills a face whose loops become rings of another in the same shell, and so makes a hole.
    pub fn kfmrh(&mut self, kept: usize, killed: usize) {
        assert_ne!(kept, killed, "kfmrh needs two faces");
        let loops = std::mem::take(&mut self.faces[killed]);
        loops.iter().for_each(|&path| self.loops[path].face = kept);
        self.faces[kept].extend(loops);
        self.genus += 1;
    }

    /// Kills an edge and the vertex at the end of `half`, whose other edges move to its origin.
    pub fn kev(&mut self, half: usize) {
        let [kept, killed] = [half, twin(half)].map(|own| self.origin(own));
        assert_ne!(kept, killed, "kev needs an edge between two vertices");
        let mut other = self.next(half);
        while other != twin(half) {
            self.halves[other].origin = kept;
            other = self.next(twin(other));
        }
        for own in [half, twin(half)] {
            let (HalfEdge { previous, next, .. }, path) = (self.halves[own], self.loop_of(Corner::Before(own)));
            self.link(previous, next);
            self.halves[own].path = None;
            self.loops[path].start = if next == own { Corner::Lone(path) } else { Corner::Before(next) };
            self.loops[path].vertex = kept;
        }
        self.vertices[killed] = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Sets;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn corners(graph: &Graph) -> Vec<Corner> {
        let of_loop = |&path: &usize| match graph.loops[path].start {
            Corner::Lone(path) => vec![Corner::Lone(path)],
            start => graph.cycle(start).into_iter().map(Corner::Before).collect(),
        };
        graph.faces.iter().flatten().flat_map(of_loop).collect()
    }

    /// Counts by walking the structure, and returns the shell of each face.
    fn check(graph: &Graph) -> Vec<usize> {
        let (all, counts) = (corners(graph), graph.counts());
        let (mut shells, mut fans) = (Sets::new(graph.faces.len()), Sets::new(graph.halves.len()));
        for half in graph.halves() {
            let next = graph.next(half);
            assert_eq!((graph.halves[next].previous, graph.halves[next].path), (half, graph.halves[half].path));
            assert_eq!(graph.origin(next), graph.origin(twin(half)));
            shells.join(graph.face_of(Corner::Before(half)), graph.face_of(Corner::Before(twin(half))));
            fans.join(twin(half), next);
        }
        let lone = all.iter().filter(|corner| matches!(corner, Corner::Lone(_))).count();
        assert_eq!(all.len() - lone, 2 * counts.edges);
        assert_eq!(graph.halves().filter(|&half| fans.find(half) == half).count() + lone, counts.vertices);
        let mut roots: Vec<usize> = all.iter().map(|&corner| shells.find(graph.face_of(corner))).collect();
        roots.sort_unstable();
        roots.dedup();
        assert_eq!(roots.len(), counts.shells);
        let Counts { vertices, edges, faces, genus, rings, .. } = counts;
        assert_eq!(vertices + faces + 2 * genus, edges + 2 * roots.len() + rings);
        (0..graph.faces.len()).map(|face| shells.find(face)).collect()
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn the_formula_holds_after_every_operator(draws in prop::collection::vec(any::<[u16; 3]>(), 120)) {
            let (mut graph, mut used) = (Graph::default(), [false; 7]);
            graph.mvfs();
            let mut shells = check(&graph);
            for [operator, first, second] in draws.into_iter().map(|draw| draw.map(usize::from)) {
                let all = corners(&graph);
                let from = all[first % all.len()];
                let (path, face) = (graph.loop_of(from), graph.face_of(from));
                let choose = |fits: &dyn Fn(Corner) -> bool| {
                    let fitting: Vec<Corner> = all.iter().copied().filter(|&corner| fits(corner)).collect();
                    fitting.get(second % fitting.len().max(1)).copied()
                };
                let open_edge = |is_bridge: bool| match choose(&|corner| {
                    matches!(corner, Corner::Before(half) if match is_bridge {
                        true => graph.loop_of(corner) == graph.loop_of(Corner::Before(twin(half))),
                        false => graph.origin(half) != graph.origin(twin(half)),
                    })
                }) {
                    Some(Corner::Before(half)) => Some(half),
                    _ => None,
                };
                let operator = [0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 6][operator % 14];
                let done = match operator {
                    0 => Some(_ = graph.mvfs()),
                    1 => Some(_ = graph.mev(from)),
                    2 => choose(&|to| graph.loop_of(to) == path).map(|to| _ = graph.mef(from, to)),
                    3 => choose(&|to| graph.loop_of(to) != path && graph.face_of(to) == face).map(|to| _ = graph.mekr(from, to)),
                    4 => open_edge(true).map(|half| graph.kemr(half)),
                    5 => choose(&|to| graph.face_of(to) != face && shells[graph.face_of(to)] == shells[face])
                        .map(|to| graph.kfmrh(face, graph.face_of(to))),
                    _ => open_edge(false).map(|half| graph.kev(half)),
                };
                used[operator] |= done.is_some();
                shells = check(&graph);
            }
            prop_assert!(used.iter().filter(|&&used| used).count() >= 6);
        }
    }
}
