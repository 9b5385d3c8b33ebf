//! The mesh of quads and triangles that the optimiser works on. Each change is priced, and can be taken back.

mod all_quads;
mod changes;
mod moves;
mod optimise;
mod pairing;
mod price;

use smallvec::SmallVec;

use super::site::{Site, Vertex};
use crate::math::{NONE, Vec3};
use crate::score::Pricer;

type Nodes = SmallVec<[u32; 12]>;
type Cells = SmallVec<[u32; 24]>;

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
    patch: u32,
    /// The ground triangle under its centre.
    pub home: u32,
    normal: Vec3,
    cost: f64,
    /// How far it is from sound: inverted, not lying on its patch, or too far from that or a line.
    astray: f64,
    fails: bool,
}

/// An edge that stands for a stretch of a line.
#[derive(Clone, Copy)]
pub struct Seam {
    pub line: u32,
    /// A length along the line near the edge.
    pub arc: f64,
}

/// What one change has replaced.
enum Old {
    Node(u32, Node),
    Cell(u32, Cell),
    Seam([u32; 2], Option<Seam>),
}

/// A state to which the quilt can return.
#[derive(Clone, Copy)]
struct Mark {
    entries: usize,
    nodes: usize,
    cells: usize,
    cost: f64,
}

/// The outcome of some changes.
struct Record {
    /// The new ones.
    nodes: Vec<Node>,
    cells: usize,
    entries: Vec<Old>,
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
    /// Of all cells, and of the seams that were given up.
    cost: f64,
    /// Whether a change may make triangles.
    allows_triangles: bool,
    journal: Vec<Old>,
}

impl Node {
    fn on(anchor: Vertex) -> Self {
        Self { anchor, offset: Vec3::zeros() }
    }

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
    };

    pub fn nodes(&self) -> &[u32] {
        &self.corners[..if self.is_quad() { 4 } else { 3 * usize::from(self.is_alive()) }]
    }

    fn is_alive(&self) -> bool {
        self.corners[0] != NONE
    }

    fn is_quad(&self) -> bool {
        self.corners[3] != NONE
    }

    fn has(&self, node: u32) -> bool {
        self.corners.contains(&node)
    }

    pub fn sides(&self) -> impl Iterator<Item = [u32; 2]> + use<> {
        let (corners, count) = (self.corners, self.nodes().len());
        (0..count).map(move |i| [corners[i], corners[if i + 1 == count { 0 } else { i + 1 }]])
    }

    fn has_side(&self, a: u32, b: u32) -> bool {
        self.has(b) && self.sides().any(|side| side == [a, b] || side == [b, a])
    }

    /// Its nodes from one of them on.
    fn from(&self, node: u32) -> SmallVec<[u32; 4]> {
        let mut nodes = SmallVec::from_slice(self.nodes());
        nodes.rotate_left(self.corners.iter().position(|&corner| corner == node).unwrap_or(0));
        nodes
    }

    /// A cell in the same place with other nodes.
    fn with(&self, nodes: &[u32]) -> Self {
        Self { corners: [0, 1, 2, 3].map(|i| nodes.get(i).copied().unwrap_or(NONE)), ..*self }
    }
}

impl Quilt<'_> {
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn live_nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.nodes.len() as u32).filter(|&node| !self.star(node).is_empty())
    }

    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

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

    fn cell(&self, cell: u32) -> &Cell {
        &self.cells[cell as usize]
    }

    fn star(&self, node: u32) -> &[u32] {
        &self.stars[node as usize]
    }

    fn on_edge(&self, a: u32, b: u32) -> impl Iterator<Item = u32> {
        self.star(a).iter().copied().filter(move |&cell| self.cell(cell).has_side(a, b))
    }

    /// The one other cell on a side that is not on a hard line.
    fn beyond(&self, cell: u32, [a, b]: [u32; 2]) -> Option<u32> {
        self.on_edge(a, b).find(|&other| other != cell).filter(|_| !self.is_hard(a, b))
    }

    fn neighbours(&self, node: u32) -> Nodes {
        let mut neighbours = Nodes::new();
        for [a, b] in self.star(node).iter().flat_map(|&cell| self.cell(cell).sides()) {
            let other = if a == node { b } else { a };
            if (a == node || b == node) && !neighbours.contains(&other) {
                neighbours.push(other);
            }
        }
        neighbours
    }

    fn seam(&self, a: u32, b: u32) -> Option<Seam> {
        self.seams[a as usize].iter().find(|entry| entry.0 == b).map(|entry| entry.1)
    }

    fn is_hard(&self, a: u32, b: u32) -> bool {
        self.seam(a, b).is_some_and(|seam| self.site.is_hard(seam.line))
    }

    fn hard_seams(&self, node: u32) -> usize {
        self.seams[node as usize].iter().filter(|entry| self.site.is_hard(entry.1.line)).count()
    }

    /// Whether a node can slide neither over a patch nor along a line.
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

    fn mark(&self) -> Mark {
        Mark { entries: self.journal.len(), nodes: self.nodes.len(), cells: self.cells.len(), cost: self.cost }
    }

    fn undo(&mut self, mark: Mark) {
        while self.journal.len() > mark.entries
            && let Some(entry) = self.journal.pop()
        {
            self.put(entry);
        }
        self.nodes.truncate(mark.nodes);
        self.points.truncate(mark.nodes);
        self.stars.truncate(mark.nodes);
        self.seams.truncate(mark.nodes);
        self.cells.truncate(mark.cells);
        self.cost = mark.cost;
    }

    /// Forgets the way back. Costs are compared only between commits, and stay exact when they start from 0.
    fn commit(&mut self) {
        self.journal.clear();
        self.cost = 0.0;
    }

    /// What has changed since a mark, so that it can be undone and done again.
    fn record(&self, mark: Mark) -> Record {
        let now = |entry: &Old| match *entry {
            Old::Node(index, _) => Old::Node(index, *self.node(index)),
            Old::Cell(index, _) => Old::Cell(index, *self.cell(index)),
            Old::Seam(ends, _) => Old::Seam(ends, self.seam(ends[0], ends[1])),
        };
        Record {
            nodes: self.nodes[mark.nodes..].to_vec(),
            cells: self.cells.len(),
            entries: self.journal[mark.entries..].iter().map(now).collect(),
        }
    }

    fn replay(&mut self, record: Record) {
        record.nodes.iter().for_each(|node| _ = self.add_node(node.anchor));
        self.cells.resize(record.cells, Cell::GONE);
        record.entries.into_iter().for_each(|entry| self.put(entry));
    }

    fn put(&mut self, entry: Old) {
        match entry {
            Old::Node(index, node) => self.put_node(index, node),
            Old::Cell(index, cell) => self.put_cell(index, cell),
            Old::Seam(ends, seam) => self.put_seam(ends, seam),
        }
    }

    /// The living cells that have changed since a mark.
    fn changed(&self, mark: Mark) -> Cells {
        let mut cells = Cells::new();
        for entry in &self.journal[mark.entries..] {
            if let &Old::Cell(index, _) = entry
                && self.cell(index).is_alive()
                && !cells.contains(&index)
            {
                cells.push(index);
            }
        }
        cells
    }

    fn nodes_of(&self, cells: &[u32]) -> Nodes {
        let mut nodes = Nodes::new();
        for &node in cells.iter().flat_map(|&cell| self.cell(cell).nodes()) {
            if !nodes.contains(&node) {
                nodes.push(node);
            }
        }
        nodes
    }

    fn put_node(&mut self, index: u32, node: Node) {
        (self.nodes[index as usize], self.points[index as usize]) = (node, node.anchor.point + node.offset);
    }

    fn put_cell(&mut self, index: u32, new: Cell) {
        let old = std::mem::replace(&mut self.cells[index as usize], new);
        self.cost += new.cost - old.cost;
        if old.corners != new.corners {
            old.nodes().iter().for_each(|&node| self.stars[node as usize].retain(|cell| *cell != index));
            for &node in new.nodes() {
                // In ascending order, so that a change that was taken back leaves no trace.
                let star = &mut self.stars[node as usize];
                star.insert(star.partition_point(|&cell| cell < index), index);
            }
        }
    }

    fn put_seam(&mut self, [a, b]: [u32; 2], seam: Option<Seam>) {
        for (end, other) in [(a, b), (b, a)] {
            self.seams[end as usize].retain(|entry| entry.0 != other);
            self.seams[end as usize].extend(seam.map(|seam| (other, seam)));
        }
    }

    /// The caller prices its cells anew.
    fn set_node(&mut self, index: u32, node: Node) {
        self.journal.push(Old::Node(index, *self.node(index)));
        self.put_node(index, node);
    }

    fn set_cell(&mut self, index: u32, cell: Cell) {
        self.journal.push(Old::Cell(index, *self.cell(index)));
        self.put_cell(index, cell);
    }

    fn set_seam(&mut self, ends: [u32; 2], seam: Option<Seam>) {
        self.journal.push(Old::Seam(ends, self.seam(ends[0], ends[1])));
        self.put_seam(ends, seam);
    }

    fn add_node(&mut self, anchor: Vertex) -> u32 {
        self.nodes.push(Node::on(anchor));
        self.points.push(anchor.point);
        self.stars.push(SmallVec::new());
        self.seams.push(SmallVec::new());
        self.nodes.len() as u32 - 1
    }

    /// The caller prices it.
    fn add_cell(&mut self, cell: Cell) {
        self.cells.push(Cell::GONE);
        self.set_cell(self.cells.len() as u32 - 1, cell);
    }
}
