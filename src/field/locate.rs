//! Finds the element that holds a point: by a walk that backtracks, and where that takes long by a tree.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::error::{Result, ensure, reserved};
use crate::math::simplex::{self, Weights};
use crate::math::{Bounds, NONE, Tree, Vec3, is_usable};
use crate::mesh::{Mesh, Shape, Simplex, neighbours};
use crate::options::{Key, Options};

/// Beyond this many simplices the tree is faster than the walk.
const LONGEST_WALK: usize = 12;
/// A weight above this counts as inside.
const INSIDE: f64 = -1e-12;

/// The point of a mesh that is nearest to another.
#[derive(Clone, Copy)]
pub struct Place {
    pub cell: u32,
    pub weights: Weights,
    pub distance: f64,
}

/// The elements of a mesh as triangles and tetrahedra.
pub struct Locator {
    pub points: Vec<Vec3>,
    pub cells: Vec<Simplex>,
    /// For each cell.
    pub elements: Vec<u32>,
    pub beyond: Vec<[u32; 4]>,
    tree: Tree,
}

impl Locator {
    /// Fails if no element is wanted.
    pub fn new(mesh: &Mesh, is_wanted: impl Fn(Shape) -> bool) -> Result<Self> {
        let ((cells, elements), mut points) = (mesh.all_simplices(is_wanted)?, reserved(mesh.nodes().len())?);
        ensure!(!cells.is_empty(), Argument, "the mesh has no elements");
        points.extend(mesh.nodes().iter().map(|&node| Vec3::from(node)));
        let tree = Tree::new(cells.iter().map(|cell| Bounds::of(cell.points(|node| mesh.point(node)))));
        Ok(Self { beyond: neighbours(&cells)?, points, cells, elements, tree })
    }

    pub fn corners(&self, cell: u32) -> SmallVec<[Vec3; 4]> {
        self.cells[cell as usize].points(|node| self.points[node as usize])
    }

    /// Every cell that meets a box, and some that only lie near it.
    pub fn near(&self, region: &Bounds) -> Vec<usize> {
        self.tree.near(region)
    }

    /// The first cell that holds the point, or on a surface its shadow. Each cell is left through the sides that the
    /// point lies furthest beyond, then through the others, and at last backwards. So no hole or bay stops the walk.
    fn walk(&self, point: &Vec3, start: u32, most_steps: usize) -> Option<(u32, Weights)> {
        let (mut pending, mut seen) = (SmallVec::<[u32; 32]>::from_slice(&[start]), SmallVec::<[u32; 16]>::new());
        let mut seen_later = FxHashSet::default();
        while let Some(cell) = pending.pop().filter(|_| seen.len() + seen_later.len() < most_steps) {
            if seen.contains(&cell) || (seen.len() == seen.inline_size() && !seen_later.insert(cell)) {
                continue;
            }
            seen.extend((seen.len() < seen.inline_size()).then_some(cell));
            let weights = simplex::weights(point, &self.corners(cell)).unwrap_or([-1.0; 4]);
            if weights.iter().all(|&weight| weight > INSIDE) {
                return Some((cell, weights));
            }
            let mut sides = [0, 1, 2, 3];
            sides.sort_unstable_by(|&a, &b| weights[b].total_cmp(&weights[a]));
            pending.extend(sides.map(|side| self.beyond[cell as usize][side]).into_iter().filter(|&next| next != NONE));
        }
        None
    }

    /// `hint` is a cell that is likely to be near, or `NONE`.
    pub fn find(&self, point: &Vec3, hint: u32) -> Place {
        let walked = (hint != NONE).then(|| self.walk(point, hint, LONGEST_WALK)).flatten();
        if let Some((cell, weights)) = walked {
            let corners = self.corners(cell);
            let off = (simplex::point_at(&corners, &weights) - point).norm_squared();
            if corners.len() == 4 || off <= 1e-20 * (corners[1] - corners[0]).norm_squared() {
                return Place { cell, weights, distance: 0.0 };
            }
        }
        let on = |cell: usize| simplex::nearest(point, &self.corners(cell as u32));
        let first = walked.map_or(if hint == NONE { 0 } else { hint }, |found| found.0) as usize;
        let cell = self.tree.nearest(point, on(first).1, |cell| on(cell).1).map_or(first, |found| found.0);
        let (weights, squared) = on(cell);
        Place { cell: cell as u32, weights, distance: squared.sqrt() }
    }

    /// Whether a place is at most so many of its cell's longest edges from its point.
    pub fn is_within(&self, place: &Place, reach: f64) -> bool {
        place.distance <= (reach + 1e-9) * simplex::longest_edge(&self.corners(place.cell))
    }
}

impl Mesh {
    /// For each point, the element that holds it or is nearest, counted from 0; `None` beyond the option
    /// `transfer.reach`.
    pub fn locate(&self, points: &[[f64; 3]], options: &Options) -> Result<Vec<Option<usize>>> {
        let (locator, mut found, mut hint) = (Locator::new(self, |_| true)?, reserved(points.len())?, NONE);
        for (index, point) in points.iter().enumerate() {
            ensure!(is_usable(point), Argument, "point {index} (counted from 0) has the coordinates {point:?}");
            let place = locator.find(&Vec3::from(*point), hint);
            let is_near = locator.is_within(&place, options.real(Key::TransferReach));
            found.push(is_near.then(|| locator.elements[place.cell as usize] as usize));
            hint = place.cell;
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_walk_alone_finds_every_cell_of_a_maze_from_every_other() {
        let rows = ["#######", "#.....#", "#.###.#", "#.#.#.#", "#.###.#", "#...#.#", "#####.#"];
        let mut mesh = Mesh::new();
        mesh.add_nodes(&(0..64).map(|node| [f64::from(node % 8), f64::from(node / 8), 0.0]).collect::<Vec<_>>())
            .unwrap();
        for (row, y) in rows.iter().zip(0..) {
            for at in row.chars().zip(8 * y..).filter(|entry| entry.0 == '#').map(|entry| entry.1) {
                mesh.add_elements(Shape::Quad4, &[at, at + 1, at + 9, at + 8]).unwrap();
            }
        }
        let locator = Locator::new(&mesh, |_| true).unwrap();
        let cells = 0..locator.cells.len() as u32;
        for (start, goal) in cells.clone().flat_map(|start| cells.clone().map(move |goal| (start, goal))) {
            let point = simplex::centre(&locator.corners(goal));
            assert_eq!(locator.walk(&point, start, usize::MAX).map(|found| found.0), Some(goal));
            assert_eq!(locator.find(&point, start).cell, goal);
        }
        let in_the_hole = Vec3::new(3.5, 3.25, 0.0);
        assert!(locator.walk(&in_the_hole, 0, usize::MAX).is_none());
        assert_eq!(locator.find(&in_the_hole, 0).distance, 0.25);
    }
}
