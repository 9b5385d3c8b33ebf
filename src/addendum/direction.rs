//! The press direction, and the frame in which it is z.

use nalgebra::Matrix3;

use crate::error::{Result, error};
use crate::geometry::{Part, Soup};
use crate::math::{Bounds, Vec3, area_vector, centroid, is_thin, longest_side, plane, show, snap, unit};

/// The sine of the undercut that counts as none, 0.1°. CAD models hold upright walls no better.
const TOLERANCE: f64 = 1.75e-3;
/// The search keeps within this tangent of the part's mean normal.
const WIDEST_TILT: f64 = 4.0;
/// More draft than this sine, 5°, is not worth a deeper draw.
const ENOUGH: f64 = 0.087_156;
/// Beside the sine of the draft, the price of the squared tilt from the mean normal, and that of an undercut.
const PRICES: [f64; 2] = [0.3, 1000.0];
/// A corner's normal is singular if its cosine with those of both other corners is less than this.
const SINGULAR: f64 = 0.93;
/// The search adds the worst normal to those that it heeds, at most so often.
const MOST_HEEDED: usize = 60;

#[derive(Clone)]
pub struct Press {
    origin: Vec3,
    /// Its columns are the axes.
    axes: Matrix3<f64>,
    /// Whether the part's normals point against the direction.
    pub is_reversed: bool,
    /// In radians.
    pub draft: f64,
}

/// Where a face's sides meet without an angle, its surface has a normal that no area shares. That is replaced.
fn regular(normals: [Vec3; 3]) -> [Vec3; 3] {
    [0, 1, 2].map(|corner| {
        let [own, next, last] = [0, 1, 2].map(|step| normals[(corner + step) % 3]);
        if own.dot(&next).max(own.dot(&last)) < SINGULAR.min(next.dot(&last)) { unit(next + last) } else { own }
    })
}

/// The part's normals, each with its triangle. Those of facets are their own, unless they are too thin to tell.
fn normals(part: &Part) -> Vec<(Vec3, usize)> {
    let mut normals = Vec::new();
    for (index, triangle) in part.triangles.iter().enumerate() {
        let corners = part.corners(index);
        if part.brep.is_some() {
            normals
                .extend(regular(triangle.normals).into_iter().filter(|own| own.norm() > 0.5).map(|own| (own, index)));
        } else if !is_thin(&corners, 1e-3 * longest_side(&corners)) {
            normals.push((unit(area_vector(&corners)), index));
        }
    }
    normals
}

fn worst(normals: &[(Vec3, usize)], direction: &Vec3) -> (Vec3, usize) {
    let least = normals.iter().min_by(|a, b| a.0.dot(direction).total_cmp(&b.0.dot(direction)));
    least.copied().unwrap_or((*direction, 0))
}

/// The tilt at which a function with one peak is highest, by golden sections.
fn peak(value: &dyn Fn(f64) -> f64) -> f64 {
    let (mut near, mut far) = (-WIDEST_TILT, WIDEST_TILT);
    for _ in 0..60 {
        let step = 0.382 * (far - near);
        if value(near + step) > value(far - step) { far -= step } else { near += step }
    }
    0.5 * (near + far)
}

/// The direction near the mean normal, which gives the shallowest draw, that has enough draft or the most.
fn best(normals: &[(Vec3, usize)], mean: Vec3) -> Vec3 {
    let ([u, v], mut heeded, mut direction) = (plane::axes_across(&mean), vec![mean], mean);
    for _ in 0..MOST_HEEDED {
        let least = |way: &Vec3| heeded.iter().map(|normal| normal.dot(way)).fold(f64::INFINITY, f64::min);
        let normal = worst(normals, &direction).0;
        if normal.dot(&direction) > least(&direction).min(ENOUGH) - 1e-7 {
            break;
        }
        heeded.push(normal);
        // Left at its length where there is an undercut, the direction gives a function with one peak.
        let value = |a: f64, b: f64| {
            let way = mean + u * a + v * b;
            let least = heeded.iter().map(|normal| normal.dot(&way)).fold(f64::INFINITY, f64::min);
            least.min(least / way.norm()).min(ENOUGH) - PRICES[0] * (a * a + b * b)
                + PRICES[1] * (least + 1e-5).min(0.0)
        };
        let across = |a: f64| peak(&|b| value(a, b));
        let a = peak(&|a| value(a, across(a)));
        direction = unit(mean + u * a + v * across(a));
    }
    unit(direction.map(snap))
}

/// How far the part stands above the middle of its free edges, on average, as a share of its diagonal.
fn bulge(part: &Part, direction: &Vec3) -> f64 {
    let mean = |weighted: &mut dyn Iterator<Item = (Vec3, f64)>| {
        let sums =
            weighted.fold([0.0; 2], |sums, (at, weight)| [sums[0] + at.dot(direction) * weight, sums[1] + weight]);
        sums[0] / sums[1]
    };
    let faces = (0..part.triangles.len()).map(|triangle| part.corners(triangle));
    let free = part.sides.edges().filter(|group| group.len() == 1);
    let free = free.map(|group| [group[0].from, group[0].to].map(|node| part.points[node as usize]));
    let inside = mean(&mut faces.clone().map(|own| (centroid(&own), area_vector(&own).norm())));
    (inside - mean(&mut free.map(|[a, b]| ((a + b) / 2.0, (b - a).norm())))) / Bounds::of(faces.flatten()).diagonal()
}

impl Press {
    pub fn new(part: &Part, given: Option<Vec3>) -> Result<Self> {
        let normals = normals(part);
        let sum: Vec3 = (0..part.triangles.len()).map(|triangle| area_vector(&part.corners(triangle))).sum();
        let mean = sum.try_normalize(0.0).unwrap_or_else(Vec3::z);
        let draft = |way: &Vec3| worst(&normals, way).0.dot(way);
        let place = |way: &Vec3| {
            let triangle = worst(&normals, way).1;
            let (degrees, face) = ((-draft(way)).min(1.0).asin().to_degrees(), part.triangles[triangle].face);
            format!("{degrees:.1}° on face {} near {}", part.face_id(face), show(&centroid(&part.corners(triangle))))
        };
        let along = given.map_or_else(|| best(&normals, mean), |way| way * 1f64.copysign(way.dot(&mean)));
        if draft(&along) < -TOLERANCE {
            let other = best(&normals, mean);
            return Err(match given.filter(|_| draft(&other) >= -TOLERANCE) {
                Some(way) => error!(
                    Geometry,
                    "along {}, the part has an undercut of {}; it has none along {}",
                    show(&way),
                    place(&along),
                    show(&(other * 1f64.copysign(other.dot(&way))))
                ),
                None => error!(
                    Geometry,
                    "the part has an undercut in every direction; along {}, for one, it is {}; unfold the flanges \
                     that later operations bend",
                    show(&other),
                    place(&other)
                ),
            });
        }
        let is_reversed = given.map_or_else(|| bulge(part, &along) < -1e-6, |way| way.dot(&along) < 0.0);
        let direction = if is_reversed { -along } else { along }.add_scalar(0.0);
        let [x, y] = plane::axes_across(&direction);
        let origin = Bounds::of(part.triangles.iter().flat_map(|triangle| triangle.corners(&part.points))).centre();
        let axes = Matrix3::from_columns(&[x, y, direction]);
        Ok(Self { origin, axes, is_reversed, draft: draft(&along).clamp(0.0, 1.0).asin() })
    }

    pub fn direction(&self) -> Vec3 {
        self.axes.column(2).into()
    }

    pub fn to_model(&self, point: &Vec3) -> Vec3 {
        self.origin + self.axes * point
    }

    pub fn normal_in_model(&self, normal: &Vec3) -> Vec3 {
        self.axes * normal
    }

    /// The part in this frame, facing along z.
    pub fn upright(&self, part: &Part) -> Soup {
        let mut triangles = part.triangles.clone();
        for triangle in &mut triangles {
            triangle.normals = regular(triangle.normals).map(|normal| self.axes.tr_mul(&normal));
            if self.is_reversed {
                triangle.flip();
            }
        }
        let points = part.points.iter().map(|point| self.axes.tr_mul(&(point - self.origin))).collect();
        Soup { points, triangles, edges: Vec::new() }
    }
}
