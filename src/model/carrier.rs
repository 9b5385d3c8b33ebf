//! The surface that carries faces of primitives which coincide, in the form that a host gives.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use super::patch::{Kind, Patch};
use super::primitive::unrevolved;
use super::segment::Segment;
use crate::error::Result;
use crate::geometry::{ExactSurface, Form, Frame, Nurbs, Surface};
use crate::math::Vec3;
use crate::math::plane::axes_across;

pub struct Carrier {
    pub exact: ExactSurface,
    pub surface: Surface,
    /// Whether its normal is opposite to that of its first patch.
    pub is_turned: bool,
}

/// With a margin.
fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] = values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)]);
    [low - 0.02 * (high - low), high + 0.02 * (high - low)]
}

fn frame(origin: Vec3, axes: [Vec3; 3]) -> Frame {
    Frame { origin: origin.into(), axes: axes.map(Into::into) }
}

fn closed_form(patches: &[&Patch]) -> (ExactSurface, [[f64; 2]; 2]) {
    let (first, place) = (patches[0], &patches[0].primitive.place);
    let points = || patches.iter().flat_map(|patch| patch.grid.iter().flatten());
    let own = || points().map(|point| first.primitive.back.map(point));
    let placed = |origin: Vec3, z: f64| {
        frame(place.map(&origin), [Vec3::x(), Vec3::y(), Vec3::z() * z].map(|axis| place.linear() * axis))
    };
    let control = |point: Vec3, weight: f64| place.map(&point).push(weight).into();
    match first.kind {
        Kind::Wall(&Segment::Arc { centre, radius, .. }, _) => {
            (ExactSurface::Cone(placed(centre, 1.0), radius, 0.0), [[0.0, TAU], range(own().map(|point| point.z))])
        }
        Kind::Wall(Segment::Spline(track), _) => {
            let ((knots, points), [low, high]) = (track.spline(), range(own().map(|point| point.z)));
            let row = |z: f64| points.iter().map(move |point| control(point + Vec3::z() * z, 1.0));
            let (intervals, points) =
                ([[0.0, knots[knots.len() - 1]], [low, high]], row(low).chain(row(high)).collect());
            (
                ExactSurface::Nurbs(Nurbs { degrees: [3, 1], knots: [knots, vec![low, low, high, high]], points }),
                intervals,
            )
        }
        Kind::Turn(line @ Segment::Line([a, b]), _) if !first.is_planar() => {
            let [low, high] = range(own().map(|point| line.gauge(&unrevolved(&point)).0));
            let within = |share: f64| if a.x + share * (b.x - a.x) < 0.0 { a.x / (a.x - b.x) } else { share };
            let cone = ExactSurface::Cone(placed(Vec3::z() * a.y, b.y - a.y), a.x, b.x - a.x);
            (cone, [[0.0, TAU], [within(low), within(high)]])
        }
        Kind::Turn(&Segment::Arc { centre, radius, .. }, _) => {
            let reach = if centre.x >= radius { PI } else { (-centre.x / radius).acos() };
            (ExactSurface::Torus(placed(Vec3::z() * centre.y, 1.0), centre.x, radius), [[0.0, TAU], [-reach, reach]])
        }
        Kind::Turn(Segment::Spline(track), _) => {
            const SQUARE: [[f64; 2]; 9] =
                [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];
            let (knots, points) = track.spline();
            let weight = |x: f64, y: f64| if x * y == 0.0 { 1.0 } else { FRAC_1_SQRT_2 };
            let ring = |at: &Vec3| SQUARE.map(|[x, y]| control(Vec3::new(x * at.x, y * at.x, at.y), weight(x, y)));
            let (intervals, points) =
                ([[0.0, 4.0], [0.0, knots[knots.len() - 1]]], points.iter().flat_map(ring).collect());
            let quarters = vec![0., 0., 0., 1., 1., 2., 2., 3., 3., 4., 4., 4.];
            (ExactSurface::Nurbs(Nurbs { degrees: [2, 3], knots: [quarters, knots], points }), intervals)
        }
        Kind::Sheet(sheet) => {
            let points = sheet.nurbs.points.iter().map(|&[x, y, z, weight]| control(Vec3::new(x, y, z), weight));
            (ExactSurface::Nurbs(Nurbs { points: points.collect(), ..sheet.nurbs.clone() }), sheet.surface.intervals)
        }
        _ => {
            let (origin, normal) = (first.grid[0][0], first.gauge(&first.grid[1][1]).1);
            let [x, y] = axes_across(&normal);
            let intervals = [x, y].map(|axis| range(points().map(|point| (point - origin).dot(&axis))));
            (ExactSurface::Plane(frame(origin, [x, y, normal])), intervals)
        }
    }
}

impl Carrier {
    pub fn new(patches: &[&Patch], tolerance: f64) -> Result<Self> {
        let (exact, intervals) = closed_form(patches);
        let surface = Surface::new(Form::new(exact.clone())?, intervals, tolerance);
        let sample = patches[0].point([0.43, 0.57]);
        let is_turned = surface.normal(surface.search(&sample).0).dot(&patches[0].gauge(&sample).1) < 0.0;
        Ok(Self { exact, surface, is_turned })
    }
}
