//! A cheap guess at what a change of topology is worth, which spares most changes their smoothing and pricing.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, TAU};

use smallvec::SmallVec;

use super::changes::{C, Change, Filling};
use super::moves::Licence;
use super::{Cell, Cells, Mark, Nodes, Old, Quilt, include};
use crate::math::{Each, Metric, Vec3, angle_of};

/// In the strain, what a triangle among quads counts, and an edge's squared miss of its length.
const TRIANGLE_STRAIN: f64 = 0.5;
const LENGTH_STRAIN: f64 = 0.3;

/// The strain that a change leaves, and the cells and nodes whose strain it replaces.
struct Sketch {
    strain: f64,
    cells: Cells,
    nodes: Nodes,
}

/// The cells at a node.
#[derive(Clone, Copy)]
struct Fit {
    count: f64,
    /// The sum of their angles, less that of their ideal angles.
    miss: f64,
    /// On a line inside the mesh, a change acts on the cells of one of two sides.
    sides: f64,
}

impl Fit {
    /// How badly they fit, however they are smoothed: their squared misses in radians.
    fn strain(&self) -> f64 {
        if self.count > 0.0 { self.miss * self.miss * self.sides * 2.0 / self.count } else { 0.0 }
    }

    /// Takes in a cell of so many corners, or with the sign -1 gives it up.
    fn add(&mut self, corners: usize, sign: f64) {
        self.count += sign;
        self.miss -= sign * if corners == 4 { FRAC_PI_2 } else { FRAC_PI_3 };
    }
}

/// What has been found out about the unchanged mesh.
#[derive(Default)]
pub struct Known {
    cells: SmallVec<[(u32, f64); 32]>,
    nodes: SmallVec<[(u32, Fit); 32]>,
}

fn recalled<T: Copy>(known: &mut SmallVec<[(u32, T); 32]>, index: u32, find: impl FnOnce() -> T) -> T {
    let place = known.iter().position(|entry| entry.0 == index).unwrap_or_else(|| {
        known.push((index, find()));
        known.len() - 1
    });
    known[place].1
}

#[inline]
fn side_strain(metric: &Metric, side: Vec3) -> f64 {
    let squared = metric.apply(&side).norm_squared().max(1e-3);
    LENGTH_STRAIN * 0.25 * (squared + 1.0 / squared - 2.0)
}

impl Quilt<'_> {
    fn fit_at(&self, node: u32) -> Fit {
        let turn = self.turn_at(node);
        let sides = if self.seams[node as usize].len() > 1 && turn > 5.0 { 2.0 } else { 1.0 };
        let mut fit = Fit { count: 0.0, miss: turn, sides };
        self.star(node).iter().for_each(|&cell| fit.add(self.cell(cell).nodes().len(), 1.0));
        fit
    }

    /// The sum of the angles at a node.
    fn turn_at(&self, node: u32) -> f64 {
        if self.hard_seams(node) == 0 && !self.is_corner(node) {
            return TAU;
        }
        let opening = |&cell: &u32| {
            let nodes = self.cell(cell).from(node);
            let [ahead, back] = [1, nodes.len() - 1].each(|i| self.point(nodes[i]) - self.point(node));
            let sine = ahead.cross(&back).dot(&self.cell(cell).normal);
            let opening = angle_of(sine.abs(), ahead.dot(&back));
            if sine < 0.0 { TAU - opening } else { opening }
        };
        self.star(node).iter().map(opening).sum()
    }

    fn oddness(&self, corners: usize) -> f64 {
        if corners == 3 && self.site.settings.wants_quads() { TRIANGLE_STRAIN } else { 0.0 }
    }

    fn strain_of(&self, cell: &Cell) -> f64 {
        let of_side = |[a, b]: [u32; 2]| side_strain(&self.node(a).anchor.metric, self.point(a) - self.point(b));
        cell.sides().map(of_side).sum::<f64>() + self.oddness(cell.nodes().len())
    }

    /// Whether a filling would lay a triangle beside an old one.
    fn meets_triangle(&self, cells: &[u32], outline: &[u32], filling: Filling) -> bool {
        let triangles = filling.iter().filter(|corners| corners.len() == 3 && self.site.settings.wants_quads());
        let mut sides = triangles.flat_map(|corners| [(0, 1), (1, 2), (2, 0)].each(|(i, j)| (corners[i], corners[j])));
        sides.any(|(from, to)| {
            let is_beyond = |other: u32| !self.cell(other).is_quad() && !cells.contains(&other);
            from != C && to != C && self.on_edge(outline[from], outline[to]).any(is_beyond)
        })
    }

    /// What a filling adds to the strain, without making it or asking whether it can be made.
    fn filling_strain(&self, cells: &[u32], outline: &[u32], filling: Filling, known: &mut Known) -> f64 {
        let mut old_fit = |node: u32| recalled(&mut known.nodes, node, || self.fit_at(node));
        // The last is that of the new node in the middle.
        let mut fits = [Fit { count: 0.0, miss: TAU, sides: 1.0 }; 9];
        let (mut strain, mut inner) = (0.0, Nodes::new());
        for (fit, &node) in fits.iter_mut().zip(outline) {
            *fit = old_fit(node);
            strain -= fit.strain();
        }
        for &cell in cells {
            let nodes = self.cell(cell).nodes();
            for &node in nodes {
                match outline.iter().position(|&own| own == node) {
                    Some(place) => fits[place].add(nodes.len(), -1.0),
                    None => include(&mut inner, node),
                }
            }
            strain -= recalled(&mut known.cells, cell, || self.strain_of(self.cell(cell)));
        }
        strain -= inner.into_iter().map(|node| old_fit(node).strain()).sum::<f64>();
        let centre = outline.iter().map(|&node| self.point(node)).sum::<Vec3>() / outline.len() as f64;
        let point = |place: usize| outline.get(place).map_or(centre, |&node| self.point(node));
        for corners in filling {
            let mut from = corners[corners.len() - 1];
            for &to in *corners {
                let metric = &self.node(outline[if from == C { to } else { from }]).anchor.metric;
                strain += side_strain(metric, point(to) - point(from));
                fits[to.min(8)].add(corners.len(), 1.0);
                from = to;
            }
            strain += self.oddness(corners.len());
        }
        strain + fits.iter().map(Fit::strain).sum::<f64>()
    }

    fn sketch(&self, mark: Mark) -> Option<Sketch> {
        let (cells, mut old) = (self.made(mark)?, Cells::new());
        let mut nodes = self.nodes_of(&cells);
        for entry in &self.journal[mark.entries..] {
            if let Old::Cell(index, cell) = entry
                && (*index as usize) < mark.cells
            {
                include(&mut old, *index);
                cell.nodes().iter().for_each(|&node| include(&mut nodes, node));
            }
        }
        let strain = cells.iter().map(|&cell| self.strain_of(self.cell(cell))).sum::<f64>()
            + nodes.iter().map(|&node| self.fit_at(node).strain()).sum::<f64>();
        nodes.retain(|node| (*node as usize) < mark.nodes);
        Some(Sketch { strain, cells: old, nodes })
    }

    /// What a change would add to the strain, as it is and with its triangles paired: a guess at its worth that needs no
    /// smoothing. `known` remembers the strains of the unchanged mesh.
    pub(super) fn added_strains(&mut self, change: &Change, licence: Licence, known: &mut Known) -> [Option<f64>; 2] {
        if let Change::Refill { cells, outline, filling } = change
            && self.allows_triangles
            && !self.meets_triangle(cells, outline, filling)
        {
            return [Some(self.filling_strain(cells, outline, filling, known)), None];
        }
        let (mark, mut sketches) = (self.mark(), [None, None]);
        self.is_sketch = true;
        if self.begin(change, licence).is_some() {
            sketches[0] = self.sketch(mark);
            if self.site.settings.wants_quads() && self.pair_up(mark) {
                sketches[1] = self.sketch(mark);
            }
        }
        self.undo(mark);
        self.is_sketch = false;
        sketches.each_ref().each(|sketch| {
            let Sketch { strain, cells, nodes } = sketch.as_ref()?;
            let of_cell = |&cell: &u32| recalled(&mut known.cells, cell, || self.strain_of(self.cell(cell)));
            let of_node = |&node: &u32| recalled(&mut known.nodes, node, || self.fit_at(node)).strain();
            Some(strain - cells.iter().map(of_cell).sum::<f64>() - nodes.iter().map(of_node).sum::<f64>())
        })
    }
}
