//! Changes of topology. Each leaves a whole mesh, or reports that it cannot; none looks at shape.

use smallvec::{SmallVec, smallvec};

use super::moves::{Licence, OFF_LINE};
use super::price::SOFT_LINE;
use super::{Cell, Cells, Mark, Node, Nodes, Quilt, Seam};
use crate::math::{Each, Vec3};

/// A seam that is given up costs as much as one that runs this far from its soft line, on both its sides.
const LOST_SEAM: f64 = 0.2;
/// Cells within this cosine of opposite are the two sides of a thin wall or slot, which must not be pinched.
const OPPOSITE: f64 = -0.75;
/// In a cell that passes, only sides and diagonals beyond these lengths in the metric are closed or halved.
const SHORT_SIDE: f64 = 0.9;
const LONG_SIDE: f64 = 1.1;
const SHORT_DIAGONAL: f64 = 1.25;
/// In a filling, stands for a new node in the middle.
pub const C: usize = usize::MAX;

pub type Filling = &'static [&'static [usize]];

/// The ways to fill a polygon, each with the number of turns of it that differ.
fn fillings(corners: usize, quads: bool) -> &'static [(Filling, usize)] {
    match (corners, quads) {
        (3, _) => &[(&[&[0, 1, 2]], 1)],
        (4, false) => &[(&[&[0, 1, 2], &[2, 3, 0]], 2)],
        (5, false) => &[(&[&[0, 1, 2], &[0, 2, 3], &[0, 3, 4]], 5)],
        (4, true) => {
            &[(&[&[0, 1, 2, 3]], 1), (&[&[0, 1, 2], &[2, 3, 0]], 2), (&[&[0, 1, 2, C], &[2, 3, C], &[3, 0, C]], 4)]
        }
        (5, true) => &[(&[&[0, 1, 2, 3], &[3, 4, 0]], 5), (&[&[0, 1, 2, C], &[2, 3, 4, C], &[4, 0, C]], 5)],
        (6, true) => &[
            (&[&[0, 1, 2, 3], &[3, 4, 5, 0]], 3),
            (&[&[0, 1, 2, C], &[2, 3, 4, C], &[4, 5, 0, C]], 2),
            (&[&[0, 1, 2], &[2, 3, 5, 0], &[3, 4, 5]], 3),
        ],
        (7, true) => &[
            (&[&[0, 1, 2, C], &[2, 3, 4, C], &[4, 5, 6, C], &[6, 0, C]], 7),
            (&[&[0, 1, 2, 3], &[3, 4, 0], &[4, 5, 6, 0]], 7),
        ],
        (8, true) => &[
            (&[&[0, 1, 2, C], &[2, 3, 4, C], &[4, 5, 6, C], &[6, 7, 0, C]], 2),
            (&[&[0, 1, 2, 3], &[3, 4, 7, 0], &[4, 5, 6, 7]], 4),
        ],
        _ => &[],
    }
}

#[derive(Clone, PartialEq)]
pub enum Change {
    /// Fills the outline of some cells anew, from its first corner.
    Refill { cells: SmallVec<[u32; 5]>, outline: Nodes, filling: Filling },
    /// Joins the ends of a side or of a diagonal.
    Collapse { gone: u32, kept: u32 },
    /// Halves an edge. Each bit of `way` picks how one of its cells takes the new node.
    Split { ends: [u32; 2], way: usize },
}

/// A change, and whether it pairs up triangles.
pub type Attempt<'a> = (&'a Change, bool);

impl Quilt<'_> {
    /// The outline of some cells, if it is one simple loop and what lies within may go.
    fn outline(&self, cells: &[u32], licence: Licence) -> Option<Nodes> {
        let sides: SmallVec<[[u32; 2]; 20]> = cells.iter().flat_map(|&cell| self.cell(cell).sides()).collect();
        let mut outer = SmallVec::<[[u32; 2]; 20]>::new();
        for &[a, b] in &sides {
            if !sides.contains(&[b, a]) {
                outer.push([a, b]);
            } else if self.is_hard(a, b) || (licence == Licence::Nothing && self.seam(a, b).is_some()) {
                return None;
            }
        }
        let mut outline: Nodes = smallvec![outer.first()?[0]];
        for _ in 1..outer.len() {
            let next = outer.iter().find(|side| side[0] == outline[outline.len() - 1])?[1];
            if outline.contains(&next) {
                return None;
            }
            outline.push(next);
        }
        let may_go =
            |node: u32| !self.node(node).anchor.pinned && self.star(node).iter().all(|cell| cells.contains(cell));
        sides.iter().all(|side| outline.contains(&side[0]) || may_go(side[0])).then_some(outline)
    }

    fn refills(&self, cells: &[u32], licence: Licence, changes: &mut Vec<Change>) {
        let Some(mut outline) = self.outline(cells, licence) else { return };
        for &(filling, turns) in fillings(outline.len(), self.site.settings.wants_quads()) {
            for _ in 0..turns {
                changes.push(Change::Refill { cells: cells.into(), outline: outline.clone(), filling });
                outline.rotate_left(1);
            }
        }
    }

    /// The changes that replace a cell.
    pub(super) fn changes(&self, index: u32, licence: Licence) -> Vec<Change> {
        let (cell, mut changes) = (self.cell(index), Vec::new());
        if cell.is_quad() && cell.fails {
            self.refills(&[index], licence, &mut changes);
        }
        for [a, b] in cell.sides() {
            if let Some(other) = self.beyond(index, [a, b]) {
                self.refills(&[index, other], licence, &mut changes);
                // Two triangles with a quad between them can often become quads.
                let further = self.cell(other).sides().filter_map(|side| self.beyond(other, side));
                let triangles: Cells = further.filter(|&third| !self.cell(third).is_quad()).collect();
                if !cell.is_quad() && self.cell(other).is_quad() {
                    for &third in triangles.iter().filter(|&&third| third != index) {
                        self.refills(&[index, other, third], licence, &mut changes);
                    }
                    if triangles.len() > 2 {
                        self.refills(&[&[other], &triangles[..]].concat(), licence, &mut changes);
                    }
                }
            }
            if (3..=5).contains(&self.star(a).len())
                && self.outline(self.star(a), licence).is_some_and(|outline| !outline.contains(&a))
            {
                self.refills(self.star(a), licence, &mut changes);
            }
            let length = self.node(a).anchor.metric.length(&(self.point(a) - self.point(b)));
            if cell.fails || length < SHORT_SIDE {
                let is_even = self.bond(a) + self.bond(b) == 0;
                let ways = [Change::Collapse { gone: a, kept: b }, Change::Collapse { gone: b, kept: a }];
                // Two free nodes meet in the middle either way.
                changes.extend(ways.into_iter().take(2 - usize::from(is_even)));
            }
            if !cell.fails && length < LONG_SIDE {
                continue;
            }
            let ways = if self.site.settings.wants_quads() { 1 << self.on_edge(a, b).count().min(2) } else { 1 };
            changes.extend((0..ways).map(|way| Change::Split { ends: [a, b], way }));
        }
        if let [a, b, c, d] = *cell.nodes() {
            for [gone, kept] in [[a, c], [c, a], [b, d], [d, b]] {
                let is_new = gone < kept || self.bond(gone) + self.bond(kept) > 0;
                let length = self.node(gone).anchor.metric.length(&(self.point(gone) - self.point(kept)));
                changes.extend(
                    (is_new && (cell.fails || length < SHORT_DIAGONAL)).then_some(Change::Collapse { gone, kept }),
                );
            }
        }
        changes
    }

    fn give_up_seam(&mut self, ends: [u32; 2]) {
        self.set_seam(ends, None);
        self.cost += 2.0 * SOFT_LINE * self.site.settings.fidelity * LOST_SEAM * LOST_SEAM;
    }

    fn refill(&mut self, cells: &[u32], outline: &[u32], filling: Filling) -> Option<()> {
        let model = *self.cell(cells[0]);
        let mut centre = crate::math::NONE;
        if filling.iter().any(|corners| corners.contains(&C)) {
            let point = outline.iter().map(|&node| self.point(node)).sum::<Vec3>() / outline.len() as f64;
            let reach = (self.point(outline[0]) - point).norm() + self.site.settings.merge;
            let foot = self.site.ground.project(&point, model.patch, &model.normal, model.home, reach)?;
            centre = self.add_node(self.site.vertex_at(&foot));
        }
        let count = outline.len();
        let is_outer =
            |side: [u32; 2]| side == [outline[count - 1], outline[0]] || outline.windows(2).any(|pair| pair == side);
        for &cell in cells {
            for side @ [a, b] in self.cell(cell).sides() {
                if self.seam(a, b).is_some() && !is_outer(side) {
                    self.give_up_seam(side);
                }
            }
            self.set_cell(cell, Cell::GONE);
        }
        let cell_of = |corners: &&[usize]| {
            let node = |place: usize| {
                corners.get(place).map_or(crate::math::NONE, |&i| if i == C { centre } else { outline[i] })
            };
            Cell { corners: [0, 1, 2, 3].each(node), ..model }
        };
        let new: SmallVec<[Cell; 4]> = filling.iter().map(cell_of).collect();
        let is_taken =
            |[a, b]: [u32; 2]| a < b && b != centre && !is_outer([a, b]) && self.on_edge(a, b).next().is_some();
        if new.iter().any(|cell| cell.sides().any(is_taken)) {
            return None;
        }
        new.into_iter().for_each(|cell| self.add_cell(cell));
        Some(())
    }

    fn is_on_border(&self, node: u32) -> bool {
        self.seams[node as usize].iter().any(|entry| self.on_edge(node, entry.0).count() == 1)
    }

    /// How firmly a node is bound: not, to a soft line, to a hard one, or to a corner.
    fn bond(&self, node: u32) -> usize {
        match self.hard_seams(node) {
            _ if self.is_corner(node) => 3,
            0 => usize::from(!self.seams[node as usize].is_empty()),
            _ => 2,
        }
    }

    /// Where `kept` goes when `gone` joins it, if the lines allow that.
    fn joined(&self, gone: u32, kept: u32, licence: Licence) -> Option<Node> {
        let (bond, seam, node) = (self.bond(gone), self.seam(gone, kept), *self.node(kept));
        let thins_out = licence == Licence::Nothing && seam.is_some_and(|seam| self.site.is_sized(seam.line));
        if self.node(gone).anchor.fixed || bond > self.bond(kept) || thins_out {
            return None;
        }
        match bond {
            0 => return Some(node),
            1 => return (seam.is_some() || licence > Licence::Nothing).then_some(node),
            2 if self.is_hard(gone, kept) => return Some(node),
            _ => {}
        }
        let is_kept = |end: u32| {
            self.node(end).anchor.fixed || self.seams[end as usize].iter().any(|entry| self.site.is_kept(entry.1.line))
        };
        let normals = |end: u32, other: u32| {
            self.star(end)
                .iter()
                .map(|&cell| self.cell(cell))
                .filter(move |cell| !cell.has(other))
                .map(|cell| cell.normal)
        };
        let pinches = normals(gone, kept).any(|first| normals(kept, gone).any(|second| first.dot(&second) < OPPOSITE))
            || (self.is_on_border(gone) && self.is_on_border(kept) && self.on_edge(gone, kept).count() != 1);
        let offset = (self.node(gone).anchor.point - node.anchor.point) * 0.5;
        let drift = offset.norm() + node.anchor.drift.max(self.node(gone).anchor.drift);
        let anchor = crate::mesher::site::Vertex { drift, ..node.anchor };
        let is_allowed = licence == Licence::Part && drift <= OFF_LINE && !is_kept(gone) && !is_kept(kept) && !pinches;
        (is_allowed && anchor.line != crate::math::NONE).then_some(Node { anchor, offset })
    }

    fn collapse(&mut self, gone: u32, kept: u32, licence: Licence) -> Option<()> {
        let node = self.joined(gone, kept, licence)?;
        let (star, is_edge) = (Cells::from_slice(self.star(gone)), self.on_edge(gone, kept).next().is_some());
        let shared: SmallVec<[Cell; 2]> =
            star.iter().map(|&cell| *self.cell(cell)).filter(|cell| cell.has(kept)).collect();
        let vanishes = |cell: &Cell| !cell.is_quad() || !is_edge;
        let is_apex = |other: u32| shared.iter().any(|cell| vanishes(cell) && cell.has(other));
        let others = self.neighbours(kept);
        let is_simple = if is_edge { shared.iter().all(|cell| cell.has_side(gone, kept)) } else { shared.len() == 1 };
        let is_ear = |apex: u32| {
            self.is_hard(gone, apex)
                && self.is_hard(kept, apex)
                && (self.on_edge(gone, apex).count() == 1 && self.on_edge(kept, apex).count() == 1)
        };
        if !is_simple
            || self.neighbours(gone).iter().any(|&other| others.contains(&other) && (!is_apex(other) || is_ear(other)))
        {
            return None;
        }
        let mut lost = SmallVec::<[(u32, Seam); 2]>::new();
        for (other, seam) in self.seams[gone as usize].clone() {
            match self.seam(kept, other) {
                _ if other == kept => self.set_seam([gone, other], None),
                known => {
                    // Where two lines fall together, the one with the lower number stays.
                    self.set_seam([kept, other], known.filter(|known| known.line < seam.line).or(Some(seam)));
                    self.set_seam([gone, other], None);
                    lost.extend(known.map(|known| (other, if known.line < seam.line { seam } else { known })));
                }
            }
        }
        let is_free = self.bond(kept) == 0;
        for index in star {
            let cell = *self.cell(index);
            let others = cell.nodes().iter().filter(|&&node| node != gone || !cell.has(kept));
            let nodes: Nodes = others.map(|&node| if node == gone { kept } else { node }).collect();
            self.set_cell(index, if cell.has(kept) && vanishes(&cell) { Cell::GONE } else { cell.with(&nodes) });
        }
        let middle = (self.point(gone) + self.point(kept)) * 0.5;
        let beside = *self.cell(*self.star(kept).first()?);
        let foot = is_free
            .then(|| self.site.ground.project(&middle, beside.patch, &beside.normal, beside.home, 1.0))
            .flatten();
        self.set_node(kept, foot.map_or(node, |foot| Node::on(self.site.vertex_at(&foot))));
        self.cost += 2.0
            * lost
                .into_iter()
                .filter_map(|(other, seam)| self.off_line([kept, other], seam))
                .map(|off| off.total())
                .sum::<f64>();
        for index in Cells::from_slice(self.star(kept)) {
            self.set_cell(index, *self.cell(index));
        }
        Some(())
    }

    /// A node for the middle of an edge, with the seams to it. The caller gives it its cells.
    pub(super) fn halve(&mut self, [a, b]: [u32; 2]) -> Option<u32> {
        let seam = self.seam(a, b);
        let middle = self.middle(a, b, self.cell(self.on_edge(a, b).next()?))?;
        let middle = self.add_node(middle);
        if let Some(seam) = seam {
            self.set_seam([a, b], None);
            for end in [a, b] {
                let point = (self.point(end) + self.point(middle)) * 0.5;
                let arc = self.site.lines.get(seam.line as usize).map_or(0.0, |line| line.descend(&point, seam.arc).0);
                self.set_seam([end, middle], Some(Seam { arc, ..seam }));
            }
        }
        Some(middle)
    }

    /// Whether an edge may get a node: not where a rule has set their number.
    pub(super) fn can_halve(&self, [a, b]: [u32; 2]) -> bool {
        self.seam(a, b).is_none_or(|seam| self.site.takes_nodes(seam.line))
    }

    fn split(&mut self, [a, b]: [u32; 2], way: usize) -> Option<()> {
        let cells: Cells = self.on_edge(a, b).collect();
        let middle = self.can_halve([a, b]).then(|| self.halve([a, b]))??;
        for (bit, index) in cells.into_iter().enumerate() {
            let cell = *self.cell(index);
            let nodes = cell.from(if cell.from(a)[1] == b { a } else { b });
            let parts: [&[u32]; 2] = match (&nodes[..], way >> bit.min(2) & 1) {
                (&[from, to, apex], 0) => [&[from, middle, apex], &[middle, to, apex]],
                (&[from, to, apex], _) => [&[from, middle, to, apex], &[]],
                (&[from, to, c, d], 0) => [&[middle, to, c], &[from, middle, c, d]],
                (&[from, to, c, d], _) => [&[from, middle, d], &[middle, to, c, d]],
                _ => return None,
            };
            self.set_cell(index, cell.with(parts[0]));
            if !parts[1].is_empty() {
                self.add_cell(cell.with(parts[1]));
            }
        }
        Some(())
    }

    /// Joins each new triangle to an old one beside it. Returns whether there was any.
    pub(super) fn pair_up(&mut self, mark: Mark) -> bool {
        let (new, mut paired) = (self.changed(mark), false);
        for &index in &new {
            let cell = *self.cell(index);
            let partner = |[a, b]: [u32; 2]| {
                let other = self.beyond(index, [a, b]).filter(|&other| !self.cell(other).is_quad())?;
                let is_old = (other as usize) < mark.cells && other != index;
                (is_old && self.seam(a, b).is_none())
                    .then(|| (other, [b, cell.from(a)[2], a, self.cell(other).from(b)[2]]))
            };
            if !cell.is_quad()
                && let Some((other, nodes)) = cell.sides().find_map(partner).filter(|found| found.1[1] != found.1[3])
            {
                self.set_cell(other, Cell::GONE);
                self.set_cell(index, cell.with(&nodes));
                paired = true;
            }
        }
        paired
    }

    /// Whether a cell shares three nodes with another, so that one of them has a reflex corner or they coincide.
    fn has_twin(&self, index: u32) -> bool {
        let nodes = self.cell(index).nodes();
        let is_twin =
            |&other: &u32| other != index && nodes.iter().filter(|&&node| self.cell(other).has(node)).count() > 2;
        nodes[..2].iter().any(|&node| self.star(node).iter().any(is_twin))
    }

    pub(super) fn begin(&mut self, change: &Change, licence: Licence) -> Option<()> {
        match change {
            Change::Refill { cells, outline, filling } => self.refill(cells, outline, filling),
            Change::Collapse { gone, kept } => self.collapse(*gone, *kept, licence),
            Change::Split { ends, way } => self.split(*ends, *way),
        }
    }

    /// Makes a change and returns its cells, not yet priced. With `pairs`, triangles that it brings together become
    /// quads, and there must be some. After `None` the caller has to undo what was begun.
    pub(super) fn apply(&mut self, change: &Change, pairs: bool, licence: Licence) -> Option<Cells> {
        let mark = self.mark();
        self.begin(change, licence)?;
        (!pairs || self.pair_up(mark)).then(|| self.made(mark))?
    }

    /// The cells that have changed since a mark, if they are allowed.
    pub(super) fn made(&self, mark: Mark) -> Option<Cells> {
        let cells = self.changed(mark);
        let is_allowed = |&cell: &u32| (self.allows_triangles || self.cell(cell).is_quad()) && !self.has_twin(cell);
        cells.iter().all(is_allowed).then_some(cells)
    }
}
