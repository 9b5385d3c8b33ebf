//! The faces of primitives. Each knows on which side of its true surface a point lies, and how far.

use std::f64::consts::TAU;

use super::primitive::{Primitive, Sweep, revolved, unrevolved};
use super::segment::{Segment, angle_near};
use super::sheet::Sheet;
use crate::math::plane::axes_across;
use crate::math::{Bounds, Vec2, Vec3, lerp, unit};

/// The cells along each side of a face's grid, unless it is on a spline.
const CELLS: usize = 20;

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    /// A segment, extruded to a height.
    Wall(&'a Segment, f64),
    /// A segment, revolved by an angle.
    Turn(&'a Segment, f64),
    /// The region itself, by its origin, its x and y, and its outward normal.
    Cap([Vec3; 4]),
    Sheet(&'a Sheet),
}

pub struct Patch<'a> {
    pub kind: Kind<'a>,
    pub primitive: &'a Primitive,
    /// The index of the primitive.
    pub leaf: usize,
    /// Points of the surface in rows, which cover the face.
    pub grid: Vec<Vec<Vec3>>,
    pub bounds: Bounds,
    /// A length over which the surface has no more than one bump.
    pub step: f64,
}

pub fn patches(primitive: &Primitive, leaf: usize) -> Vec<Patch<'_>> {
    let (segments, [x, y, z]) = (primitive.region.segments.iter(), [Vec3::x(), Vec3::y(), Vec3::z()]);
    let kinds: Vec<Kind> = match &primitive.sweep {
        &Sweep::Extrusion(height) => {
            let caps = [[Vec3::zeros(), x, y, -z], [z * height, x, y, z]].map(Kind::Cap);
            caps.into_iter().chain(segments.map(|segment| Kind::Wall(segment, height))).collect()
        }
        &Sweep::Revolution(angle) => {
            let is_axis = |segment: &Segment| [0.0, 0.3, 1.0].iter().all(|&t| primitive.is_on_axis(&segment.point(t)));
            let radial = revolved(&x, angle);
            let caps = [[Vec3::zeros(), x, z, -y], [Vec3::zeros(), radial, z, z.cross(&radial)]].map(Kind::Cap);
            let turns = segments.filter(|segment| !is_axis(segment)).map(|segment| Kind::Turn(segment, angle));
            caps.into_iter().filter(|_| angle < TAU).chain(turns).collect()
        }
        Sweep::Sheet(sheet) => vec![Kind::Sheet(sheet)],
    };
    kinds.into_iter().map(|kind| Patch::new(kind, primitive, leaf)).collect()
}

impl<'a> Patch<'a> {
    fn new(kind: Kind<'a>, primitive: &'a Primitive, leaf: usize) -> Self {
        let along = |segment: &Segment| match segment {
            Segment::Spline(track) => (2 * track.spans.len()).max(CELLS),
            _ => CELLS,
        };
        let cells = match kind {
            Kind::Wall(Segment::Line(_), _) | Kind::Cap(_) => [2, 2],
            Kind::Wall(segment, _) | Kind::Turn(segment, _) => [along(segment), CELLS],
            Kind::Sheet(sheet) => sheet.cells,
        };
        let mut patch = Self { kind, primitive, leaf, grid: Vec::new(), bounds: Bounds::EMPTY, step: f64::INFINITY };
        // The inner lines avoid the places of symmetry, where other surfaces like to pass.
        let share = |line: usize, axis: usize| ((line as f64 - 0.3819) / (cells[axis] as f64 - 0.7)).clamp(0.0, 1.0);
        let row = |i: usize| (0..=cells[1]).map(|j| patch.point([share(i, 0), share(j, 1)])).collect();
        patch.grid = (0..=cells[0]).map(row).collect();
        let tight = Bounds::of(patch.grid.iter().flatten().copied());
        patch.bounds = tight.grown(0.03 * tight.diagonal());
        if !patch.is_planar() {
            patch.step = tight.diagonal() / cells[0].max(cells[1]) as f64;
        }
        patch
    }

    pub fn is_planar(&self) -> bool {
        match self.kind {
            Kind::Wall(Segment::Line(_), _) | Kind::Cap(_) => true,
            Kind::Turn(Segment::Line([a, b]), _) => (a.y - b.y).abs() <= 1e-12 * (a.x - b.x).abs(),
            _ => false,
        }
    }

    pub fn is_on_spline(&self) -> bool {
        matches!(self.kind, Kind::Wall(Segment::Spline(_), _) | Kind::Turn(Segment::Spline(_), _))
    }

    /// At shares of the rectangle of parameters that covers the face.
    pub fn point(&self, [s, t]: [f64; 2]) -> Vec3 {
        let Bounds { low, high } = self.primitive.region.bounds;
        let flat = Vec2::new(lerp([low.x, high.x], s), lerp([low.y, high.y], t));
        self.primitive.place.map(&match self.kind {
            Kind::Wall(segment, height) => segment.point(s) + Vec3::z() * (t * height),
            Kind::Turn(segment, angle) => revolved(&segment.point(s), t * angle),
            Kind::Cap([origin, x, y, _]) => origin + x * flat.x + y * flat.y,
            Kind::Sheet(sheet) => sheet.surface.point(sheet.surface.within(flat)),
        })
    }

    /// How far a point is outside the surface, which goes on beyond the face, and the outward normal. Near the surface,
    /// both are exact.
    pub fn gauge(&self, point: &Vec3) -> (f64, Vec3) {
        let own = self.primitive.back.map(point);
        let (distance, gradient) = match self.kind {
            Kind::Wall(segment, _) => {
                let (_, distance, right) = segment.gauge(&own.xy().push(0.0));
                (distance, right)
            }
            Kind::Turn(segment, _) => {
                let (_, distance, right) = segment.gauge(&unrevolved(&own));
                (distance, (own.xy().try_normalize(0.0).unwrap_or(Vec2::x()) * right.x).push(right.y))
            }
            Kind::Cap([origin, _, _, normal]) => ((own - origin).dot(&normal), normal),
            Kind::Sheet(sheet) => {
                let uv = sheet.locate(&own);
                let normal = sheet.surface.normal(uv);
                ((own - sheet.surface.point(uv)).dot(&normal), normal)
            }
        };
        let gradient = self.primitive.back.linear().tr_mul(&gradient);
        (distance / gradient.norm(), unit(gradient))
    }

    /// The point of the surface under one that is near it.
    pub fn settle(&self, mut point: Vec3) -> Vec3 {
        for _ in 0..6 {
            let (distance, normal) = self.gauge(&point);
            point -= normal * distance;
            if distance.abs() <= 1e-13 * self.bounds.diagonal() {
                break;
            }
        }
        point
    }

    /// Whether a point is within `margin` of the face itself.
    pub fn holds(&self, point: &Vec3, margin: f64) -> bool {
        if self.bounds.squared_distance(point) > 0.0 || self.gauge(point).0.abs() > margin {
            return false;
        }
        let (own, region) = (self.primitive.back.map(point), &self.primitive.region);
        let on = |segment: &Segment, flat: Vec3| segment.point(segment.gauge(&flat).0.clamp(0.0, 1.0));
        let foot = match self.kind {
            Kind::Wall(segment, height) => on(segment, own.xy().push(0.0)) + Vec3::z() * own.z.clamp(0.0, height),
            Kind::Turn(segment, angle) => {
                revolved(&on(segment, unrevolved(&own)), angle_near(own.y.atan2(own.x), [0.0, angle]).clamp(0.0, angle))
            }
            Kind::Cap([origin, x, y, _]) => {
                let flat = region.clamp(&Vec3::new((own - origin).dot(&x), (own - origin).dot(&y), 0.0));
                origin + x * flat.x + y * flat.y
            }
            Kind::Sheet(sheet) => sheet.surface.point(region.clamp(&sheet.locate(&own).push(0.0)).xy()),
        };
        (self.primitive.place.map(&foot) - point).norm() <= 1.5 * margin
    }

    /// About the largest curvature at a point of the surface. At an apex it is huge.
    pub fn curvature(&self, point: &Vec3) -> f64 {
        let (normal, step) = (self.gauge(point).1, 1e-5 * self.bounds.diagonal());
        let [x, y] = axes_across(&normal);
        [x, y, -x, -y]
            .iter()
            .map(|way| (self.gauge(&(point + way * step)).1 - normal).norm() / step)
            .fold(0.0, f64::max)
    }

    /// Whether this face lies on the other's surface.
    pub fn lies_on(&self, other: &Self, tolerance: f64) -> bool {
        self.grid.iter().flatten().all(|point| other.gauge(point).0.abs() <= tolerance)
    }
}
