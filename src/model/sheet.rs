//! A NURBS surface that can say where a point is.

use super::track::{Span, Track, on_span};
use crate::error::Result;
use crate::geometry::{ExactSurface, Form, Nurbs, Surface};
use crate::math::{Bounds, Tree, Vec2, Vec3, lerp};

pub struct Sheet {
    pub nurbs: Nurbs<2>,
    pub surface: Surface,
    /// How many cells in u and v show every bend.
    pub cells: [usize; 2],
    extent: f64,
    samples: Vec<(Vec2, Vec3)>,
    tree: Tree,
}

impl Sheet {
    pub fn new(nurbs: &Nurbs<2>) -> Result<Self> {
        let form = Form::new(ExactSurface::Nurbs(nurbs.clone()))?;
        let intervals = [0, 1].map(|axis| {
            let (knots, degree) = (&nurbs.knots[axis], nurbs.degrees[axis]);
            [knots[degree], knots[knots.len() - degree - 1]]
        });
        let extent = Bounds::of(nurbs.points.iter().map(|&[x, y, z, _]| Vec3::new(x, y, z))).diagonal();
        let cells = [0, 1].map(|axis| (3 * nurbs.knots[axis].len()).clamp(24, 200));
        let surface = Surface::new(form, intervals, 1e-7 * extent);
        let at = |cell: [usize; 2]| {
            let uv = Vec2::from_fn(|axis, _| lerp(intervals[axis], (cell[axis] as f64 + 0.5) / cells[axis] as f64));
            (uv, surface.point(uv))
        };
        let samples: Vec<_> = (0..cells[0]).flat_map(|i| (0..cells[1]).map(move |j| [i, j])).map(at).collect();
        let tree = Tree::new(samples.iter().map(|sample| Bounds::around(sample.1, 0.0)));
        Ok(Self { nurbs: nurbs.clone(), surface, cells, extent, samples, tree })
    }

    /// The parameters nearest to a point, which may be a little beyond the surface's sides.
    pub fn locate(&self, point: &Vec3) -> Vec2 {
        let nearest = self.tree.nearest(point, f64::INFINITY, |index| (self.samples[index].1 - point).norm_squared());
        self.surface.wrapped(self.surface.project(point, self.samples[nearest.map_or(0, |found| found.0)].0).0)
    }

    fn lift_span(&self, flat: &Span, [low, high]: [f64; 2], lifted: &mut Vec<Span>) {
        let at = |share: f64| {
            let [uv, slope] = on_span(flat, lerp([low, high], share));
            let [point, du, dv] = self.surface.evaluate(uv.xy());
            [point, (du * slope.x + dv * slope.y) * ((high - low) / 3.0)]
        };
        // A little inside, so that a kink at an end does not count.
        let span = [at(0.0)[0], at(0.0)[0] + at(1e-11)[1], at(1.0)[0] - at(1.0 - 1e-11)[1], at(1.0)[0]];
        let misses = |share: f64| (on_span(&span, share)[0] - at(share)[0]).norm() > 1e-10 * self.extent;
        if high - low > 1e-7 && lifted.len() < 20_000 && [0.21, 0.5, 0.83].into_iter().any(misses) {
            let middle = 0.5 * (low + high);
            [[low, middle], [middle, high]].into_iter().for_each(|half| self.lift_span(flat, half, lifted));
        } else {
            lifted.push(span);
        }
    }

    /// The curve on the surface over one in its parameter plane.
    pub fn lift(&self, flat: &Track) -> Track {
        let mut spans = Vec::new();
        flat.spans.iter().for_each(|span| self.lift_span(span, [0.0, 1.0], &mut spans));
        Track { spans }
    }
}
