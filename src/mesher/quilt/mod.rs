//! The mesh of quads and triangles that the optimiser works on. Each change is priced, and can be taken back.

mod all_quads;
mod changes;
mod journal;
mod moves;
mod optimise;
mod pairing;
mod price;
mod step;
mod strain;

use smallvec::SmallVec;

use super::site::{Site, Vertex};
use crate::math::{Each, NONE, Vec3};
use crate::score::Pricer;
use journal::{Mark, Old};

type Nodes = SmallVec<[u32; 20]>;
type Cells = SmallVec<[u32; 24]>;

/// Appends what a short list does not have yet.
#[inline]
fn include<const N: usize>(list: &mut SmallVec<[u32; N]>, new: u32) {
    if !list.iter().fold(false, |has, &own| has | (own == new)) {
        list.push(new);
    }
}

#[derive(Clone, Copy)]
pub struct Node {
    /// Its place on the part.
    pub anchor: Vertex,
    /// From there to where it is: zero, unless that mends a failing element.
    pub offset: Vec3,
}

#[derive(Clone, Copy)]
pub struct Cell {
    /// A triangle's last is `NONE`, and so are all of a cell that has gone.
    corners: [u32; 4],
    pub patch: u32,
    /// The ground triangle under its centre.
    pub home: u32,
    normal: Vec3,
    cost: f64,
    /// How far it is from sound: inverted, not lying on its patch, or too far from that or a line.
    astray: f64,
    fails: bool,
    /// Whether a node has moved since it was priced.
    is_stale: bool,
}

/// An edge that stands for a stretch of a line.
#[derive(Clone, Copy)]
pub struct Seam {
    pub line: u32,
    /// A length along the line near the edge.
    pub arc: f64,
}

pub struct Quilt<'a> {
    pub site: Site<'a>,
    pricer: &'a Pricer,
    nodes: Vec<Node>,
    /// Of each node; anchor plus offset.
    points: Vec<Vec3>,
    /// The cells at each node; none if it has gone.
    stars: Vec<SmallVec<[u32; 8]>>,
    /// For each node, the other end of each of its seams.
    seams: Vec<SmallVec<[(u32, Seam); 2]>>,
    cells: Vec<Cell>,
    /// Of all cells, of triangles side by side, and of the seams that were given up.
    cost: f64,
    /// Whether a change may make triangles.
    allows_triangles: bool,
    journal: Vec<Old>,
    /// Those that the journal's entries have replaced. They would make every entry twice as large.
    old_nodes: Vec<Node>,
    /// For each node, whether one of its cells has changed since it was smoothed.
    is_restless: Vec<bool>,
    /// Whether changes are only sketched, so that nobody asks for the cost.
    is_sketch: bool,
}

impl Node {
    pub fn on(anchor: Vertex) -> Self {
        Self { anchor, offset: Vec3::zeros() }
    }

    #[inline]
    fn is_off(&self) -> bool {
        self.offset != Vec3::zeros()
    }
}

impl Cell {
    const GONE: Self = Self {
        corners: [NONE; 4],
        patch: 0,
        home: 0,
        normal: Vec3::new(0.0, 0.0, 0.0),
        cost: 0.0,
        astray: 0.0,
        fails: false,
        is_stale: false,
    };

    #[inline]
    pub fn nodes(&self) -> &[u32] {
        &self.corners[..if self.is_quad() { 4 } else { 3 * usize::from(self.is_alive()) }]
    }

    #[inline]
    fn is_alive(&self) -> bool {
        self.corners[0] != NONE
    }

    #[inline]
    fn is_quad(&self) -> bool {
        self.corners[3] != NONE
    }

    #[inline]
    fn has(&self, node: u32) -> bool {
        let [a, b, c, d] = self.corners;
        (a == node) | (b == node) | (c == node) | (d == node)
    }

    #[inline]
    pub fn sides(&self) -> impl Iterator<Item = [u32; 2]> + use<> {
        let [a, b, c, d] = self.corners;
        [[a, b], [b, c], [c, if d == NONE { a } else { d }], [d, a]].into_iter().take(self.nodes().len())
    }

    #[inline]
    fn has_side(&self, a: u32, b: u32) -> bool {
        let [p, q, r, s] = self.corners;
        let is_diagonal = |p: u32, r: u32| ((p == a) & (r == b)) | ((p == b) & (r == a));
        self.has(a) & self.has(b) & (a != b) & !(self.is_quad() & (is_diagonal(p, r) | is_diagonal(q, s)))
    }

    /// Its nodes from one of them on, and in a triangle that one again.
    #[inline]
    fn turned(&self, node: u32) -> [u32; 4] {
        let [a, b, c, d] = self.corners;
        let first = usize::from(b == node) + 2 * usize::from(c == node) + 3 * usize::from(d == node);
        let (twice, first) = (if d == NONE { [a, b, c, a, b, c, a] } else { [a, b, c, d, a, b, c] }, first % 4);
        [0, 1, 2, 3].each(|step| twice[first + step])
    }

    /// The same with each node once.
    #[inline]
    fn from(&self, node: u32) -> SmallVec<[u32; 4]> {
        SmallVec::from_buf_and_len(self.turned(node), self.nodes().len())
    }

    /// A cell in the same place with other nodes.
    #[inline]
    fn with(&self, nodes: &[u32]) -> Self {
        Self { corners: [0, 1, 2, 3].each(|i| nodes.get(i).copied().unwrap_or(NONE)), ..*self }
    }
}

impl Quilt<'_> {
    fn live_nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.nodes.len() as u32).filter(|&node| !self.star(node).is_empty())
    }

    /// The live nodes, and for each node its place among them.
    pub fn numbering(&self) -> (Vec<u32>, Vec<u32>) {
        let (live, mut numbers): (Vec<u32>, _) = (self.live_nodes().collect(), vec![NONE; self.nodes.len()]);
        live.iter().zip(0..).for_each(|(&node, number)| numbers[node as usize] = number);
        (live, numbers)
    }

    #[inline]
    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn point(&self, node: u32) -> Vec3 {
        self.points[node as usize]
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.is_alive())
    }

    pub fn seams(&self) -> impl Iterator<Item = ([u32; 2], Seam)> {
        let all = self.seams.iter().zip(0..).flat_map(|(seams, a)| seams.iter().map(move |&(b, seam)| ([a, b], seam)));
        all.filter(|([a, b], _)| a < b)
    }

    #[inline]
    fn cell(&self, cell: u32) -> &Cell {
        &self.cells[cell as usize]
    }

    #[inline]
    fn star(&self, node: u32) -> &[u32] {
        &self.stars[node as usize]
    }

    #[inline]
    fn on_edge(&self, a: u32, b: u32) -> impl Iterator<Item = u32> {
        self.star(a).iter().copied().filter(move |&cell| self.cell(cell).has_side(a, b))
    }

    /// The one other cell on a side that is not on a hard line.
    fn beyond(&self, cell: u32, [a, b]: [u32; 2]) -> Option<u32> {
        self.on_edge(a, b).find(|&other| other != cell).filter(|_| !self.is_hard(a, b))
    }

    fn neighbours(&self, node: u32) -> Nodes {
        let mut neighbours = Nodes::new();
        for &cell in self.star(node) {
            let nodes = self.cell(cell).from(node);
            [nodes[1], nodes[nodes.len() - 1]].into_iter().for_each(|other| include(&mut neighbours, other));
        }
        neighbours
    }

    #[inline]
    fn seam(&self, a: u32, b: u32) -> Option<Seam> {
        self.seams[a as usize].iter().find(|entry| entry.0 == b).map(|entry| entry.1)
    }

    #[inline]
    fn is_hard(&self, a: u32, b: u32) -> bool {
        self.seam(a, b).is_some_and(|seam| self.site.is_hard(seam.line))
    }

    #[inline]
    fn hard_seams(&self, node: u32) -> usize {
        self.seams[node as usize].iter().filter(|entry| self.site.is_hard(entry.1.line)).count()
    }

    /// Whether a node can slide neither over a patch nor along a line.
    #[inline]
    fn is_corner(&self, node: u32) -> bool {
        self.node(node).anchor.pinned || !matches!(self.hard_seams(node), 0 | 2)
    }

    /// The vertex of the part for the middle of a cell's side.
    pub fn middle(&self, a: u32, b: u32, cell: &Cell) -> Option<Vertex> {
        let point = (self.point(a) + self.point(b)) * 0.5;
        if let Some(seam) = self.seam(a, b)
            && let Some(line) = self.site.lines.get(seam.line as usize)
            && (line.hard || [a, b].iter().all(|&end| self.node(end).anchor.line != NONE))
        {
            return Some(self.site.vertex_on(seam.line, line.descend(&point, seam.arc).0));
        }
        let reach = (self.point(a) - point).norm() + self.site.settings.merge;
        let facing = self.on_edge(a, b).map(|cell| self.cell(cell).normal).sum();
        self.site.ground.project(&point, cell.patch, &facing, cell.home, reach).map(|foot| self.site.vertex_at(&foot))
    }

    fn nodes_of(&self, cells: &[u32]) -> Nodes {
        let mut nodes = Nodes::new();
        for &cell in cells {
            self.cell(cell).nodes().iter().for_each(|&node| include(&mut nodes, node));
        }
        nodes
    }
}
