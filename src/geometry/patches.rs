//! A start mesh for subdivision, on the corners of a part's Bézier patches.

use super::Geometry;
use super::surface::Surface;
use super::weld::weld;
use crate::error::{Result, ensure, error};
use crate::math::{Bounds, Tree, Vec2, Vec3};
use crate::mesh::{Mesh, Sides, Simplex};

/// Patches are halved, at most so often, until their normals turn by no more than these radians along a side. Else the
/// triangles would meet in folds.
const HALVINGS: (usize, f64) = (4, 0.8);

fn halved(breaks: &[f64], halvings: usize) -> Vec<f64> {
    let count = 1 << halvings;
    let of_span = |span: &[f64]| {
        let (start, step) = (span[0], (span[1] - span[0]) / f64::from(count));
        (0..count).map(move |index| start + step * f64::from(index))
    };
    breaks.windows(2).flat_map(of_span).chain(breaks.last().copied()).collect()
}

fn is_gentle(surface: &Surface, halvings: usize) -> bool {
    let [us, vs] = [0, 1].map(|axis| halved(&surface.breaks(axis).unwrap_or_default(), halvings));
    us.windows(2).flat_map(|u| vs.windows(2).map(move |v| (u, v))).all(|(u, v)| {
        // Just inside, where poles and kinks between patches do not count.
        let normal = |[s, t]: [f64; 2]| surface.normal(Vec2::new(u[0] + s * (u[1] - u[0]), v[0] + t * (v[1] - v[0])));
        let across = [[[0.01, 0.5], [0.99, 0.5]], [[0.5, 0.01], [0.5, 0.99]]];
        across.iter().all(|&[from, to]| normal(from).dot(&normal(to)) >= HALVINGS.1.cos())
    })
}

impl Geometry {
    /// Two triangles on each Bézier patch, parted by its shorter diagonal. Every face must be a whole NURBS surface that
    /// the host gave exactly, and neighbours must share the corners of their patches. If one turns by more than about 45°,
    /// all are halved.
    pub fn patch_mesh(&self) -> Result<Mesh> {
        let (part, mut points, mut triangles) = (&self.part, Vec::<[f64; 3]>::new(), Vec::new());
        let brep =
            part.brep.as_ref().ok_or_else(|| error!(Argument, "the part is faceted, and has no Bézier patches"))?;
        let is_enough = |&halvings: &usize| brep.faces.iter().all(|face| is_gentle(&face.surface, halvings));
        let halvings = (0..HALVINGS.0).find(is_enough).unwrap_or(HALVINGS.0);
        for (face, index) in brep.faces.iter().zip(0..) {
            let own = || part.triangles.iter().filter(move |triangle| triangle.face == index);
            let [us, vs] =
                [0, 1].map(|axis| face.surface.breaks(axis).filter(|_| !face.fitted).map(|own| halved(&own, halvings)));
            let (us, vs) = us
                .zip(vs)
                .ok_or_else(|| error!(Argument, "face {} is no NURBS surface, and has no Bézier patches", face.id))?;
            let covered: f64 = own()
                .map(|triangle| 0.5 * (triangle.uvs[1] - triangle.uvs[0]).perp(&(triangle.uvs[2] - triangle.uvs[0])))
                .sum();
            let is_whole =
                covered.abs() > 0.99 * face.surface.width(0) * face.surface.width(1) || face.surface.is_whole();
            ensure!(
                is_whole,
                Argument,
                "face {} is trimmed, so its Bézier patches are not the face; mesh the part instead",
                face.id
            );
            let (first, width) = (points.len() as u32, us.len() as u32);
            points.extend(
                vs.iter().flat_map(|&v| us.iter().map(move |&u| <[f64; 3]>::from(face.surface.point(Vec2::new(u, v))))),
            );
            for at in (0..vs.len() as u32 - 1).flat_map(|j| (0..width - 1).map(move |i| first + j * width + i)) {
                let [a, b, c, d] = if covered > 0.0 {
                    [at, at + 1, at + width + 1, at + width]
                } else {
                    [at, at + width, at + width + 1, at + 1]
                };
                let length =
                    |from: u32, to: u32| (Vec3::from(points[from as usize]) - Vec3::from(points[to as usize])).norm();
                triangles.extend(if length(a, c) <= length(b, d) {
                    [[a, b, c], [a, c, d]]
                } else {
                    [[a, b, d], [b, c, d]]
                });
            }
        }
        // Rounding parts the corners at a pole, and welding keeps the two ends of any side apart.
        let tree = Tree::new(points.iter().map(|&point| Bounds::around(point.into(), 0.0)));
        for node in 0..points.len() {
            let same = tree.near(&Bounds::around(points[node].into(), brep.sewing)).into_iter();
            let is_near = |&other: &usize| (Vec3::from(points[other]) - Vec3::from(points[node])).norm() <= brep.sewing;
            points[node] = points[same.filter(is_near).min().unwrap_or(node)];
        }
        let soup = weld(&points, &triangles, brep.sewing).0;
        let free = |sides: &Sides, points: &[Vec3]| -> f64 {
            let edges = sides.edges().filter(|group| group.len() == 1);
            edges.map(|group| (points[group[0].from as usize] - points[group[0].to as usize]).norm()).sum()
        };
        let is_closed =
            !soup.triangles.is_empty() && free(&soup.sides(), &soup.points) <= 1.001 * free(&part.sides, &part.points);
        ensure!(
            is_closed,
            Geometry,
            "the Bézier patches are too few, or those of neighbouring faces do not share their corners"
        );
        Mesh::of_simplices(
            &soup.points,
            &soup.triangles.iter().map(|triangle| Simplex::of(&triangle.nodes)).collect::<Vec<_>>(),
        )
    }
}
