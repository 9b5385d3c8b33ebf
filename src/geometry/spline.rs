//! Evaluates rational B-splines.

use nalgebra::Vector4;

use super::host::Nurbs;
use crate::error::{Result, ensure};
use crate::math::{Vec2, Vec3, is_usable};

/// The highest degree that the common kernels hold.
const MAX_DEGREE: usize = 25;
/// Lower degrees, which are the usual ones, get shorter tables.
const SHORT: usize = 6;

#[derive(Clone)]
struct Knots {
    degree: usize,
    values: Vec<f64>,
}

/// The basis functions that are not zero at a parameter, and their slopes.
struct Basis<const ROOM: usize> {
    first: usize,
    values: [f64; ROOM],
    slopes: [f64; ROOM],
}

impl Knots {
    fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    fn check(&self) -> Result<()> {
        let (degree, knots) = (self.degree, &self.values);
        ensure!(
            (1..=MAX_DEGREE).contains(&degree),
            Geometry,
            "the NURBS degree {degree} is not from 1 to {MAX_DEGREE}"
        );
        ensure!(knots.len() >= 2 * degree + 2, Geometry, "{} knots are too few for degree {degree}", knots.len());
        let ascending = is_usable(knots) && knots.is_sorted() && knots[degree] < knots[self.point_count()];
        ensure!(ascending, Geometry, "the NURBS knots are not finite and ascending");
        Ok(())
    }

    /// Beyond the ends, the end pieces continue.
    #[inline]
    fn basis<const ROOM: usize>(&self, t: f64) -> Basis<ROOM> {
        let (degree, knots) = (self.degree, &self.values);
        let (low, high) = (knots[degree], knots[self.point_count()]);
        let span = knots.partition_point(|&knot| knot <= t.max(low) && knot < high) - 1;
        let mut basis = Basis { first: span - degree, values: [0.0; ROOM], slopes: [0.0; ROOM] };
        basis.values[0] = 1.0;
        for level in 1..=degree {
            let (mut carried, mut previous) = (0.0, 0.0);
            for i in 0..level {
                let (start, end) = (knots[span + i + 1 - level], knots[span + i + 1]);
                let share = basis.values[i] / (end - start);
                basis.values[i] = carried + (end - t) * share;
                basis.slopes[i] = level as f64 * (previous - share);
                (carried, previous) = ((t - start) * share, share);
            }
            basis.values[level] = carried;
            basis.slopes[level] = level as f64 * previous;
        }
        basis
    }
}

#[derive(Clone)]
pub struct Spline<const PARAMETERS: usize> {
    knots: [Knots; PARAMETERS],
    /// The control points are kept relative to this, so that a distant part keeps its digits.
    origin: Vec3,
    weighted: Vec<Vector4<f64>>,
}

impl<const PARAMETERS: usize> Spline<PARAMETERS> {
    pub fn new(Nurbs { degrees, mut knots, points }: Nurbs<PARAMETERS>) -> Result<Self> {
        let knots: [Knots; PARAMETERS] =
            std::array::from_fn(|i| Knots { degree: degrees[i], values: std::mem::take(&mut knots[i]) });
        knots.iter().try_for_each(Knots::check)?;
        let needed: usize = knots.iter().map(Knots::point_count).product();
        ensure!(points.len() == needed, Geometry, "the NURBS knots need {needed} control points, not {}", points.len());
        for (index, point) in points.iter().enumerate() {
            let usable = is_usable(point) && point[3] > 0.0;
            ensure!(
                usable,
                Geometry,
                "the NURBS control point {index} is {point:?}; it must be finite, its weight positive"
            );
        }
        let origin = Vector4::from(points[0]).xyz();
        let weighted = points.iter().map(|&p| (Vector4::from(p).xyz() - origin).push(1.0) * p[3]).collect();
        Ok(Self { knots, origin, weighted })
    }

    /// The knots within an interval of one parameter, and its ends.
    pub fn breaks(&self, parameter: usize, [low, high]: [f64; 2]) -> Vec<f64> {
        let margin = 1e-9 * (high - low);
        let inner =
            self.knots[parameter].values.iter().copied().filter(|&knot| low + margin < knot && knot < high - margin);
        let mut breaks: Vec<f64> = [low].into_iter().chain(inner).chain([high]).collect();
        breaks.dedup();
        breaks
    }

    /// How many polynomial pieces reach into the interval of one parameter.
    pub fn pieces(&self, parameter: usize, [low, high]: [f64; 2]) -> usize {
        let knots = &self.knots[parameter].values;
        knots.windows(2).filter(|pair| pair[0] < pair[1] && pair[0] < high && low < pair[1]).count()
    }
}

fn rational_slope(point: &Vector4<f64>, slope: &Vector4<f64>) -> Vec3 {
    let scale = point.w.recip();
    (slope.xyz() - point.xyz() * (slope.w * scale)) * scale
}

#[inline]
fn combine<const ROOM: usize>(points: &[Vector4<f64>], basis: &Basis<ROOM>) -> [Vector4<f64>; 2] {
    let terms = points.iter().zip(basis.values.iter().zip(&basis.slopes));
    terms.fold([Vector4::zeros(); 2], |[point, slope], (p, (value, rise))| [point + p * *value, slope + p * *rise])
}

impl Spline<1> {
    /// The point and its derivative.
    pub fn evaluate(&self, t: f64) -> [Vec3; 2] {
        if self.knots[0].degree < SHORT { self.within::<SHORT>(t) } else { self.within::<{ MAX_DEGREE + 1 }>(t) }
    }

    fn within<const ROOM: usize>(&self, t: f64) -> [Vec3; 2] {
        let basis = self.knots[0].basis::<ROOM>(t);
        let [point, slope] = combine(&self.weighted[basis.first..][..=self.knots[0].degree], &basis);
        [self.origin + point.xyz() / point.w, rational_slope(&point, &slope)]
    }
}

impl Spline<2> {
    /// The point and its two derivatives.
    pub fn evaluate(&self, uv: Vec2) -> [Vec3; 3] {
        let is_low = self.knots[0].degree.max(self.knots[1].degree) < SHORT;
        if is_low { self.within::<SHORT>(uv) } else { self.within::<{ MAX_DEGREE + 1 }>(uv) }
    }

    fn within<const ROOM: usize>(&self, uv: Vec2) -> [Vec3; 3] {
        let [u_knots, v_knots] = &self.knots;
        let (u, v) = (u_knots.basis::<ROOM>(uv.x), v_knots.basis::<ROOM>(uv.y));
        let [mut point, mut du, mut dv] = [Vector4::zeros(); 3];
        for j in 0..=v_knots.degree {
            let row = &self.weighted[(v.first + j) * u_knots.point_count() + u.first..][..=u_knots.degree];
            let [value, slope] = combine(row, &u);
            point += value * v.values[j];
            du += slope * v.values[j];
            dv += value * v.slopes[j];
        }
        [self.origin + point.xyz() / point.w, rational_slope(&point, &du), rational_slope(&point, &dv)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    /// The upper half of the unit circle as two rational arcs, lifted to the height `z`.
    fn half_circle(z: f64) -> [[f64; 4]; 5] {
        let w = 0.5f64.sqrt();
        [[1., 0., z, 1.], [1., 1., z, w], [0., 1., z, 1.], [-1., 1., z, w], [-1., 0., z, 1.]]
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn a_rational_cylinder_is_round_and_has_the_right_derivatives(u in 0.0..=2.0, v in 0.0..=1.0) {
            let knots = [vec![0., 0., 0., 1., 1., 2., 2., 2.], vec![0., 0., 1., 1.]];
            let points = [half_circle(0.0), half_circle(3.0)].concat();
            let spline = Spline::new(Nurbs { degrees: [2, 1], knots, points }).unwrap();
            let [point, du, dv] = spline.evaluate(Vec2::new(u, v));
            prop_assert!((point.xy().norm() - 1.0).abs() < 1e-12 && (point.z - 3.0 * v).abs() < 1e-12);
            prop_assert!((dv - Vec3::new(0.0, 0.0, 3.0)).norm() < 1e-12);
            let ahead = spline.evaluate(Vec2::new(u + 1e-7, v))[0];
            prop_assert!(((ahead - point) / 1e-7 - du).norm() < 1e-5);
        }
    }
}
