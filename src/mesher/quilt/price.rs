//! What a cell costs: by the user's criteria, by its shape and size, and by how far it lies from the part.

use super::{Cell, Quilt, Seam};
use crate::math::lanes::Real;
use crate::math::{Each, Metric, NONE, Vec3, unit};
use crate::mesher::site::{BEHIND, STEEPEST};
use crate::mesher::unfold::FOLDED;

/// A cell that is inverted or does not lie on its patch costs this and more.
pub const UNSOUND: f64 = 1e3;
/// What a broken limit costs, and each scale beyond it.
const FAILURE: f64 = 10.0;
const EXCESS: f64 = 20.0;
/// The weights on the share by which a cell misses the ideal shape (the second under a field), and on its sides' squared misses of the size.
const SHAPE: [f64; 2] = [15.0, 30.0];
const SIZE: f64 = 0.5;
/// What a triangle costs among quads, and two of them side by side.
const TRIANGLE: f64 = 4.0;
const TRIANGLE_PAIR: f64 = 5.0;
/// The weights on the mean squared distance from the surface, from a hard line and from a soft one.
const SURFACE: f64 = 200.0;
const HARD_LINE: f64 = 200.0;
pub const SOFT_LINE: f64 = 40.0;
/// What each corner costs that has left the part.
const OFF_PART: f64 = 0.3;
/// Beyond these distances from the surface and from a hard line, each further unit of length costs `UNSOUND`.
const FURTHEST_FROM_SURFACE: f64 = 0.25;
const FURTHEST_FROM_LINE: f64 = 0.2;
/// So does an edge that is not within this cosine of its line, or that cuts more than this share of its length off a loop.
const ALONG: f64 = 0.7;
const FLATTEST_LOOP: f64 = 0.1;
/// A stretch of a line is straight if it is not this much longer than its chord.
const STRAIGHT_LINE: f64 = 1e-9;
/// A cell whose normal is within this cosine of the surface's at its corners lies on an even bend.
const EVEN: f64 = 0.98;
/// A corner within this sine of straight counts as flat, since the last move onto the exact part could make it so.
pub const STRAIGHT: f64 = 0.04;

/// 1 for a rectangle, or a triangle that is equilateral in the metric; 0 or less for a flat or inverted cell.
fn quality(points: &[Vec3], normal: &Vec3, metric: &Metric) -> f64 {
    if let [a, b, c] = points {
        let (first, second) = (metric.apply(&(b - a)), metric.apply(&(c - b)));
        let (a, b, c) = (first.norm(), second.norm(), (first + second).norm());
        return 4.0 * first.cross(&second).norm_squared() / ((a + b + c) * a * b * c).max(f64::MIN_POSITIVE);
    }
    let sides = [0, 1, 2, 3].each(|i| points[(i + 1) % 4] - points[i]);
    let scales = sides.each(|side| side.norm().greater(1e-100).recip());
    let corner = |i: usize, j: usize| {
        let (a, b, scale) = (&sides[i], &sides[j], scales[i] * scales[j]);
        a.cross(b).dot(normal) * scale - STRAIGHT * (a.dot(b) * scale).greater(0.0).powi(2)
    };
    corner(0, 1).lesser(corner(1, 2)).lesser(corner(2, 3).lesser(corner(3, 0)))
}

/// Of a cell from its patch, or of a side from its line.
pub struct Deviation {
    cost: f64,
    astray: f64,
}

impl Deviation {
    pub fn total(&self) -> f64 {
        self.cost + UNSOUND * self.astray
    }
}

impl Quilt<'_> {
    /// The normal of its patch, if that is flat and all its nodes lie within it. It then needs no projecting.
    fn plane(&self, cell: &Cell) -> Option<&Vec3> {
        let is_inner = |&node: &u32| self.node(node).anchor.line == NONE && !self.node(node).is_off();
        let plane = self.site.ground.planes[cell.patch as usize].as_ref()?;
        (cell.nodes().iter().all(is_inner) && !self.site.is_ruled(cell.home)).then_some(plane)
    }

    /// With the triangle under its centre, which pricing does not follow on a plane.
    pub(super) fn homed(&self, cell: Cell) -> Cell {
        if !cell.is_alive() || self.plane(&cell).is_none() {
            return cell;
        }
        let centre = cell.nodes().iter().map(|&node| self.point(node)).sum::<Vec3>() / cell.nodes().len() as f64;
        let foot = self.site.ground.project(&centre, cell.patch, &Vec3::zeros(), cell.home, 1.0);
        Cell { home: foot.map_or(cell.home, |foot| foot.triangle), ..cell }
    }

    /// Also finds the triangle under the cell.
    fn off_surface(&self, cell: &mut Cell, points: &[Vec3]) -> Deviation {
        if self.plane(cell).is_some_and(|plane| plane.dot(&cell.normal) > EVEN) {
            return Deviation { cost: 0.0, astray: 0.0 };
        }
        let (ground, centre) = (self.site.ground, points.iter().sum::<Vec3>() / points.len() as f64);
        let reach = (points[0] - centre).norm_squared().greater((points[1] - centre).norm_squared()).sqrt() + 0.5;
        let project = |point: &Vec3, home: u32| ground.project(point, cell.patch, &Vec3::zeros(), home, reach);
        let Some(foot) = project(&centre, cell.home) else { return Deviation { cost: 0.0, astray: 4.0 } };
        let (normal, from_centre) = (ground.normal(&foot), (foot.point - centre).norm());
        let normals =
            cell.nodes().iter().map(|&node| &self.node(node).anchor.normal).filter(|normal| **normal != Vec3::zeros());
        let (upright, least) =
            (normal.dot(&cell.normal), normals.map(|normal| normal.dot(&cell.normal)).fold(1.0, f64::min));
        let misfit = (STEEPEST - upright).max(0.0) + (BEHIND - least).max(0.0);

        let (mut mean_square, mut furthest) = (0.6 * from_centre * from_centre, from_centre);
        if upright.min(least) < EVEN {
            mean_square *= 0.5;
            for [a, b] in cell.sides().filter(|&[a, b]| !self.is_hard(a, b)) {
                let middle = (self.point(a) + self.point(b)) * 0.5;
                let distance = project(&middle, foot.triangle).map_or(reach, |foot| (foot.point - middle).norm());
                mean_square += 0.5 * distance * distance / points.len() as f64;
                furthest = furthest.max(distance);
            }
        }
        cell.home = foot.triangle;
        let astray = (furthest - FURTHEST_FROM_SURFACE).max(0.0) + if misfit > 0.0 { 1.0 + misfit } else { 0.0 };
        Deviation { cost: SURFACE * self.site.settings.fidelity * mean_square, astray }
    }

    pub(super) fn off_line(&self, ends: [u32; 2], seam: Seam) -> Option<Deviation> {
        let (line, points) = (self.site.lines.get(seam.line as usize)?, ends.each(|end| self.point(end)));
        let anchors = ends.each(|end| {
            let anchor = &self.node(end).anchor;
            let at_end = || [0, line.chords.len()].into_iter().find(|&i| line.points[i] == anchor.point);
            if anchor.line == seam.line { Some(anchor.arc) } else { at_end().map(|i| line.arcs[i]) }
        });
        if let [Some(first), Some(last)] = anchors
            && !ends.iter().any(|&end| self.node(end).is_off())
            && (last - first).abs() < (points[1] - points[0]).norm() + STRAIGHT_LINE
        {
            return Some(Deviation { cost: 0.0, astray: 0.0 });
        }
        let (arc, middle) = line.descend(&((points[0] + points[1]) * 0.5), seam.arc);
        let [(first, from), (last, to)] = [0, 1].each(|end| match anchors[end] {
            Some(own) if !self.node(ends[end]).is_off() => (own, 0.0),
            own => line.descend(&points[end], own.unwrap_or(arc)),
        });
        // The other way round too, or an edge could cut off a narrow tongue unnoticed.
        let middle = if line.hard { middle.max(line.sag([first, last], points).powi(2)) } else { middle };
        let mean_square = self.site.settings.fidelity * (from + 3.0 * middle + to) / 5.0;
        let mut too_far = (from.max(middle).max(to).sqrt() - FURTHEST_FROM_LINE).max(0.0);
        if line.hard && (from + to > 0.0 || line.length() * FLATTEST_LOOP < FURTHEST_FROM_LINE) {
            // Within that distance a short edge could still turn across its line, and a small loop could close.
            let feet = [first, last].each(|arc| line.point(arc));
            too_far += (ALONG - unit(feet[1] - feet[0]).dot(&unit(points[1] - points[0]))).max(0.0);
            too_far += if line.is_closed() {
                (line.sag([first, last], feet) / line.length() - FLATTEST_LOOP).max(0.0) * 10.0
            } else {
                0.0
            };
        }
        let (weight, astray) = if line.hard { (HARD_LINE, too_far) } else { (SOFT_LINE, 0.0) };
        Some(Deviation { cost: weight * mean_square, astray })
    }

    fn metric(&self, cell: &Cell) -> Metric {
        let [a, b, c] = [0, 1, 2].each(|corner| self.node(cell.corners[corner]).anchor.metric);
        let mean = match cell.is_quad() {
            true => (a + b + c + self.node(cell.corners[3]).anchor.metric) * 0.25,
            false => (a + b + c) * (1.0 / 3.0),
        };
        self.site.with_rows(mean, cell.home)
    }

    /// Its corners, a triangle's last twice, and its normal.
    #[inline]
    pub(super) fn figure(&self, cell: &Cell) -> ([Vec3; 4], Vec3) {
        let [a, b, c, d] = cell.corners;
        let points @ [a, b, c, d] = [a, b, c, if d == NONE { c } else { d }].each(|node| self.point(node));
        (points, unit((c - a).cross(&(d - b))))
    }

    pub(super) fn priced(&self, mut cell: Cell) -> Cell {
        let mut corners;
        (corners, cell.normal) = self.figure(&cell);
        cell.is_stale = false;
        let points = &mut corners[..cell.nodes().len()];
        let mut off = self.off_surface(&mut cell, points);
        for [a, b] in cell.sides() {
            if let Some(side) = self.seam(a, b).and_then(|seam| self.off_line([a, b], seam)) {
                off = Deviation { cost: off.cost + side.cost, astray: off.astray + side.astray };
            }
        }
        let metric = self.metric(&cell);
        let quality = quality(points, &cell.normal, &metric);
        off.astray += if quality < 1e-6 { 3.0 - quality } else { 0.0 };
        (cell.cost, cell.astray) = (off.total(), off.astray);
        if quality < 1e-6 {
            return Cell { fails: true, ..cell };
        }

        let off_size = |[a, b]: [u32; 2]| {
            let squared = metric.apply(&(self.point(a) - self.point(b))).norm_squared();
            0.25 * (squared + 1.0 / squared - 2.0)
        };
        cell.cost += SHAPE[usize::from(self.site.has_graded_triangles())] * (1.0 / quality.max(0.02) - 1.0)
            + SIZE * cell.sides().map(off_size).sum::<f64>();
        cell.cost += OFF_PART * cell.nodes().iter().filter(|&&node| self.node(node).is_off()).count() as f64;
        if !cell.is_quad() && self.site.settings.wants_quads() {
            cell.cost += TRIANGLE;
        }

        // Where a rule sets the size, the criteria judge the cell as if that were L.
        let (is_ruled, ground) = (self.site.is_ruled(cell.home), self.site.ground);
        if is_ruled {
            points.iter_mut().for_each(|point| *point = metric.apply(point) * self.site.settings.size);
        }
        let mut distance = |point: &Vec3| {
            let foot = ground.project(point, cell.patch, &Vec3::zeros(), cell.home, 1.0).filter(|_| !is_ruled);
            foot.map_or(0.0, |foot| (foot.point - point).norm())
        };
        let price = self.pricer.price(points, &mut distance);
        // Criteria that nothing can meet must not outweigh soundness. `min` also takes the place of a NaN.
        let criteria =
            (price.off_target + EXCESS * price.excess).min(0.2 * UNSOUND) + if price.fails { FAILURE } else { 0.0 };
        Cell { cost: cell.cost + criteria, fails: price.fails || cell.cost >= UNSOUND, ..cell }
    }

    /// What a cell in the place `index` costs for the triangles beside it.
    pub(super) fn crowding(&self, index: u32, cell: &Cell) -> f64 {
        if cell.is_quad() || !self.site.settings.wants_quads() {
            return 0.0;
        }
        let beside = |[a, b]: [u32; 2]| {
            let is_triangle = |&&other: &&u32| other != index && !self.cell(other).is_quad() && self.cell(other).has(b);
            self.star(a).iter().filter(is_triangle).count()
        };
        TRIANGLE_PAIR * cell.sides().map(beside).sum::<usize>() as f64
    }

    pub(super) fn reprice(&mut self, cells: &[u32]) {
        cells.iter().for_each(|&cell| self.set_cell(cell, self.priced(*self.cell(cell))));
    }

    /// Whether one of these cells lies on top of a neighbour where the part does not fold flat.
    pub(super) fn is_folded(&self, cells: &[u32]) -> bool {
        let centre = |cell: u32| {
            self.cell(cell).nodes().iter().map(|&node| self.point(node)).sum::<Vec3>()
                / self.cell(cell).nodes().len() as f64
        };
        let folds = |cell: u32, [a, b]: [u32; 2]| {
            let across = |cell: u32| unit((self.point(b) - self.point(a)).cross(&(centre(cell) - self.point(a))));
            let faces_away = |&&other: &&u32| self.cell(other).normal.dot(&self.cell(cell).normal) < -0.7;
            self.star(a).iter().filter(faces_away).any(|&other| {
                self.cell(other).has_side(a, b)
                    && across(cell).dot(&across(other)) > -FOLDED
                    && !self.seam(a, b).is_some_and(|seam| self.site.is_knife(seam.line))
            })
        };
        cells.iter().any(|&cell| self.cell(cell).sides().any(|side| folds(cell, side)))
    }
}
