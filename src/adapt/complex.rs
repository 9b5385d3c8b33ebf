//! Segments, triangles and tetrahedra in one list, with the one change from which all others are made.

use smallvec::SmallVec;

use super::fabric::{Cell, Class, Element, Fabric, Node, pair};
use crate::error::{Result, ensure};
use crate::math::{NONE, Vec3, show, simplex};
use crate::mesh::{Mesh, Shape, Simplex};

pub type List = SmallVec<[u32; 32]>;

/// The cells that have all of some nodes, and those that take their place.
pub struct Change {
    pub old: List,
    pub new: SmallVec<[Cell; 32]>,
}

pub struct Complex {
    pub nodes: Vec<Node>,
    pub classes: Vec<Class>,
    /// With the tag `NONE` if they have gone.
    cells: Vec<Cell>,
    stars: Vec<Vec<u32>>,
    spare: Vec<u32>,
    pub element_count: usize,
}

impl Complex {
    pub fn new(nodes: Vec<Node>, classes: Vec<Class>, cells: impl Iterator<Item = Cell>) -> Self {
        let stars = vec![Vec::new(); nodes.len()];
        let mut complex = Self { nodes, classes, cells: Vec::new(), stars, spare: Vec::new(), element_count: 0 };
        cells.for_each(|cell| complex.add(cell));
        complex
    }

    /// `fabric` is the outline of `mesh`.
    pub fn of(mesh: &Mesh, fabric: Fabric) -> Result<Self> {
        let (tets, elements) = mesh.all_simplices(Shape::is_solid)?;
        for corners in tets.iter().map(|&tet| fabric.corners(tet)) {
            ensure!(
                simplex::content(&corners) > 0.0,
                Geometry,
                "the solid at {} is too warped to be cut into tets",
                show(&corners[0])
            );
        }
        let tets = tets
            .into_iter()
            .zip(elements)
            .map(|(nodes, element)| Cell { nodes, tag: fabric.elements[element as usize].tag });
        Ok(Self::new(fabric.nodes, fabric.classes, fabric.cells.into_iter().chain(tets)))
    }

    pub fn into_fabric(self) -> Fabric {
        let element = |cell: &Cell| {
            let shape = if cell.nodes.len() == 4 { Shape::Tet4 } else { Shape::Tri3 };
            Element { shape, nodes: cell.nodes[..].into(), tag: cell.tag }
        };
        let elements = self.cells().filter(|cell| self.is_element(cell)).map(element).collect();
        let cells = self.cells().filter(|cell| cell.nodes.len() < 4).copied().collect();
        Fabric { nodes: self.nodes, elements, cells, classes: self.classes }
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.tag != NONE)
    }

    pub fn cell(&self, cell: u32) -> &Cell {
        &self.cells[cell as usize]
    }

    pub fn is_element(&self, cell: &Cell) -> bool {
        self.classes[cell.tag as usize].is_element
    }

    pub fn point(&self, node: u32) -> Vec3 {
        self.nodes[node as usize].point
    }

    pub fn corners(&self, nodes: Simplex) -> SmallVec<[Vec3; 4]> {
        nodes.points(|node| self.point(node))
    }

    pub fn add_node(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.stars.push(Vec::new());
        self.nodes.len() as u32 - 1
    }

    /// Of one that no cell has.
    pub fn take_back_node(&mut self) {
        self.nodes.pop();
        self.stars.pop();
    }

    pub fn star(&self, node: u32) -> impl Iterator<Item = &Cell> + Clone {
        self.stars[node as usize].iter().map(|&cell| self.cell(cell))
    }

    /// The cells that have all these nodes.
    pub fn around(&self, core: &[u32]) -> impl Iterator<Item = &Cell> + Clone {
        self.star(core[0]).filter(move |cell| core[1..].iter().all(|&node| cell.nodes.has(node)))
    }

    /// Of those, one with the fewest nodes: the line, the face or the body that they lie in.
    pub fn carrier(&self, core: &[u32]) -> Option<Cell> {
        self.around(core).min_by_key(|cell| cell.nodes.len()).copied()
    }

    /// The other nodes of the cells round some nodes, ascending.
    pub fn link(&self, core: &[u32]) -> List {
        // Each node comes in several cells. A small table of those seen last spares most of the sorting.
        let (mut link, mut seen) = (List::new(), [NONE; 64]);
        for cell in self.around(core) {
            for &node in cell.nodes.iter() {
                if std::mem::replace(&mut seen[node as usize % 64], node) != node {
                    link.push(node);
                }
            }
        }
        link.sort_unstable();
        link.dedup();
        link.retain(|node| !core.contains(node));
        link
    }

    /// Each once, of those at the wanted nodes.
    pub fn edges(&self, is_wanted: impl Fn(u32) -> bool) -> impl Iterator<Item = [u32; 2]> {
        let at = move |node: u32| {
            let mut link = if is_wanted(node) { self.link(&[node]) } else { List::new() };
            link.retain(|other| *other > node || !is_wanted(*other));
            link.into_iter().map(move |other| pair([node, other]))
        };
        (0..self.nodes.len() as u32).flat_map(at)
    }

    /// Joins an apex to the far sides of the cells round a core. For an edge and a new node that is a split; for a node and
    /// its neighbour, a collapse; and for an edge or a face and a node beside it, a flip.
    pub fn change(&self, core: &[u32], apex: u32) -> Change {
        let has_core = |cell: &u32| core[1..].iter().all(|&node| self.cell(*cell).nodes.has(node));
        let old: List = self.stars[core[0] as usize].iter().copied().filter(has_core).collect();
        let mut new = SmallVec::new();
        for cell in old.iter().map(|&cell| self.cell(cell)).filter(|cell| !cell.nodes.has(apex)) {
            new.extend(core.iter().map(|&node| Cell { nodes: cell.nodes.with(node, apex), tag: cell.tag }));
        }
        Change { old, new }
    }

    /// Whether no edge or cell would be there twice, and no line, face or body would vanish.
    pub fn keeps_topology(&self, Change { old, new }: &Change, apex: u32) -> bool {
        let old = || old.iter().map(|&cell| self.cell(cell));
        let has_edge = |node: u32, most: usize| {
            move |cell: &Cell| cell.nodes.len() <= most && cell.nodes.has(apex) && cell.nodes.has(node)
        };
        let is_fresh = |cell: &Cell| {
            // An edge may come into a line or a face only if it is new, or lay among the cells that go.
            let is_own = |&node: &u32| {
                let is_there = |most: usize| self.star(apex).any(has_edge(node, most));
                let was_inside = |most: usize| old().any(has_edge(node, most));
                node == apex || (cell.nodes.len().max(3)..=4).all(|most| !is_there(most) || was_inside(most))
            };
            cell.nodes.iter().all(is_own) && !self.star(apex).any(|other| other.nodes.key() == cell.nodes.key())
        };
        old().all(|gone| new.iter().any(|cell| cell.tag == gone.tag)) && new.iter().all(is_fresh)
    }

    fn add(&mut self, cell: Cell) {
        let index = self.spare.pop().unwrap_or(self.cells.len() as u32);
        self.cells.resize(self.cells.len().max(index as usize + 1), cell);
        self.cells[index as usize] = cell;
        self.element_count += usize::from(self.is_element(&cell));
        cell.nodes.iter().for_each(|&node| self.stars[node as usize].push(index));
    }

    pub fn apply(&mut self, Change { old, new }: &Change) {
        for &index in old {
            let cell = *self.cell(index);
            cell.nodes.iter().for_each(|&node| self.stars[node as usize].retain(|&other| other != index));
            self.element_count -= usize::from(self.is_element(&cell));
            self.cells[index as usize].tag = NONE;
        }
        self.spare.extend(old);
        new.iter().for_each(|&cell| self.add(cell));
    }

    /// In its middle. Returns the new node.
    pub fn split(&mut self, edge: [u32; 2]) -> u32 {
        let node = self.add_node(Node::new(0.5 * (self.point(edge[0]) + self.point(edge[1]))));
        self.apply(&self.change(&edge, node));
        node
    }

    pub fn check_count(&self, most: usize) -> Result<()> {
        ensure!(
            self.element_count <= most,
            Limit,
            "more than {most} elements are needed; raise the option limit.elements"
        );
        Ok(())
    }
}
