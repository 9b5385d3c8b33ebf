//! Every write to a quilt, recorded so that it can be taken back.

use smallvec::SmallVec;

use super::{Cell, Cells, Node, Quilt, Seam};
use crate::mesher::site::Vertex;

/// What one change has replaced.
pub enum Old {
    Node(u32),
    Cell(u32, Cell),
    Seam([u32; 2], Option<Seam>),
}

/// A state to which the quilt can return.
#[derive(Clone, Copy)]
pub struct Mark {
    pub entries: usize,
    pub nodes: usize,
    pub cells: usize,
    pub cost: f64,
}

/// The outcome of some changes.
pub struct Record {
    /// The new ones.
    nodes: Vec<Node>,
    cells: usize,
    entries: Vec<Old>,
    /// For those of the entries that name a node, from the last to the first.
    moved: Vec<Node>,
}

impl Quilt<'_> {
    pub(super) fn mark(&self) -> Mark {
        Mark { entries: self.journal.len(), nodes: self.nodes.len(), cells: self.cells.len(), cost: self.cost }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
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
    pub(super) fn commit(&mut self) {
        self.is_restless.resize(self.nodes.len(), true);
        for entry in self.journal.drain(..) {
            if let Old::Cell(index, _) = entry {
                self.cells[index as usize].nodes().iter().for_each(|&node| self.is_restless[node as usize] = true);
            }
        }
        self.forget();
    }

    /// The same without making any node restless.
    pub(super) fn forget(&mut self) {
        self.journal.clear();
        self.old_nodes.clear();
        self.cost = 0.0;
    }

    /// What has changed since a mark, so that it can be undone and done again.
    pub(super) fn record(&self, mark: Mark) -> Record {
        let now = |entry: &Old| match *entry {
            Old::Node(index) => Old::Node(index),
            Old::Cell(index, _) => Old::Cell(index, *self.cell(index)),
            Old::Seam(ends, _) => Old::Seam(ends, self.seam(ends[0], ends[1])),
        };
        let moved = |entry: &Old| if let Old::Node(index) = *entry { Some(*self.node(index)) } else { None };
        Record {
            moved: self.journal[mark.entries..].iter().rev().filter_map(moved).collect(),
            nodes: self.nodes[mark.nodes..].to_vec(),
            cells: self.cells.len(),
            entries: self.journal[mark.entries..].iter().map(now).collect(),
        }
    }

    pub(super) fn replay(&mut self, record: Record) {
        record.nodes.iter().for_each(|node| _ = self.add_node(node.anchor));
        self.cells.resize(record.cells, Cell::GONE);
        self.old_nodes.extend(record.moved);
        for entry in record.entries {
            // So that `commit` hears of it.
            self.journal.extend(if let Old::Cell(index, cell) = entry { Some(Old::Cell(index, cell)) } else { None });
            self.put(entry);
        }
    }

    fn put(&mut self, entry: Old) {
        match entry {
            Old::Node(index) => {
                let node = self.old_nodes.pop().expect("each such entry has one");
                self.put_node(index, node);
            }
            Old::Cell(index, cell) => self.put_cell(index, cell),
            Old::Seam(ends, seam) => self.put_seam(ends, seam),
        }
    }

    /// The living cells that have changed since a mark.
    pub(super) fn changed(&self, mark: Mark) -> Cells {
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

    #[inline]
    pub(super) fn put_node(&mut self, index: u32, node: Node) {
        (self.nodes[index as usize], self.points[index as usize]) = (node, node.anchor.point + node.offset);
    }

    fn put_cell(&mut self, index: u32, new: Cell) {
        let old = std::mem::replace(&mut self.cells[index as usize], new);
        self.cost += new.cost - old.cost;
        if old.corners != new.corners {
            if !self.is_sketch {
                self.cost += self.crowding(index, &new) - self.crowding(index, &old);
            }
            for &node in old.nodes().iter().filter(|&&node| !new.has(node)) {
                let star = &mut self.stars[node as usize];
                star.iter().position(|&cell| cell == index).into_iter().for_each(|place| _ = star.remove(place));
            }
            for &node in new.nodes().iter().filter(|&&node| !old.has(node)) {
                // In ascending order, so that a change that was taken back leaves no trace.
                let star = &mut self.stars[node as usize];
                star.insert(star.iter().filter(|&&cell| cell < index).count(), index);
            }
        }
    }

    pub(super) fn put_seam(&mut self, [a, b]: [u32; 2], seam: Option<Seam>) {
        for (end, other) in [(a, b), (b, a)] {
            self.seams[end as usize].retain(|entry| entry.0 != other);
            self.seams[end as usize].extend(seam.map(|seam| (other, seam)));
        }
    }

    /// The caller prices its cells anew.
    pub(super) fn set_node(&mut self, index: u32, node: Node) {
        self.journal.push(Old::Node(index));
        self.old_nodes.push(*self.node(index));
        self.put_node(index, node);
    }

    pub(super) fn set_cell(&mut self, index: u32, cell: Cell) {
        self.journal.push(Old::Cell(index, *self.cell(index)));
        self.put_cell(index, cell);
    }

    pub(super) fn set_seam(&mut self, ends: [u32; 2], seam: Option<Seam>) {
        self.journal.push(Old::Seam(ends, self.seam(ends[0], ends[1])));
        self.put_seam(ends, seam);
    }

    pub(super) fn add_node(&mut self, anchor: Vertex) -> u32 {
        self.nodes.push(Node::on(anchor));
        self.points.push(anchor.point);
        self.stars.push(SmallVec::new());
        self.seams.push(SmallVec::new());
        self.nodes.len() as u32 - 1
    }

    /// The caller prices it.
    pub(super) fn add_cell(&mut self, cell: Cell) {
        self.cells.push(Cell::GONE);
        self.set_cell(self.cells.len() as u32 - 1, cell);
    }
}
