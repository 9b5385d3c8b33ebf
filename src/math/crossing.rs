//! Exact tests in space: sides of planes and spheres, and whether the simplices of a mesh cross.

use super::Each;
use super::{Vec2, Vec3, area_vector, orientation};

fn coord(point: &Vec3) -> robust::Coord3D<f64> {
    robust::Coord3D { x: point.x, y: point.y, z: point.z }
}

/// Positive where the triangle runs anticlockwise as seen from `point`; the sign is exact.
#[inline]
pub fn side_of([a, b, c]: &[Vec3; 3], point: &Vec3) -> f64 {
    -robust::orient3d(coord(a), coord(b), coord(c), coord(point))
}

/// Whether a point lies strictly within the sphere through the corners of a tetrahedron of positive volume.
pub fn is_in_sphere([a, b, c, d]: &[Vec3; 4], point: &Vec3) -> bool {
    let [p, q, r, s] = [a, b, c, d].each(|corner| corner - point);
    let ([pp, qq, rr, ss], pq, rs) = ([p, q, r, s].each(|way| way.norm_squared()), p.cross(&q), r.cross(&s));
    let power = pp * q.dot(&rs) - qq * p.dot(&rs) + rr * s.dot(&pq) - ss * r.dot(&pq);
    // The four terms are less than the fifth power of the longest way, and far less than this is lost to rounding.
    let squares = pp + qq + rr + ss;
    if power * power > 1e-28 * squares.powi(5) && squares > 1e-50 {
        return power > 0.0;
    }
    robust::insphere(coord(b), coord(a), coord(c), coord(d), coord(point)) > 0.0
}

/// Drops the coordinate that leaves the most of a triangle, which then runs anticlockwise.
fn flattening(corners: &[Vec3; 3]) -> impl Fn(&Vec3) -> Vec2 + use<> {
    let axis = area_vector(corners).iamax();
    let along = |[u, v]: [usize; 2], point: &Vec3| Vec2::new(point[u % 3], point[v % 3]);
    let [a, b, c] = corners.each(|corner| along([axis + 1, axis + 2], &corner));
    let axes = if orientation(&a, &b, &c) < 0.0 { [axis + 2, axis + 1] } else { [axis + 1, axis + 2] };
    move |point| along(axes, point)
}

fn meets_in_plane(ends: [Vec3; 2], corners: &[Vec3; 3]) -> bool {
    let flat = flattening(corners);
    let (ends, corners) = (ends.each(|end| flat(&end)), corners.each(|corner| flat(&corner)));
    let is_beyond =
        |side: usize| ends.iter().all(|end| orientation(&corners[side], &corners[(side + 1) % 3], end) < 0.0);
    let turns = corners.each(|corner| orientation(&ends[0], &ends[1], &corner));
    !((0..3).any(is_beyond) || turns.iter().all(|&turn| turn > 0.0) || turns.iter().all(|&turn| turn < 0.0))
}

/// Whether an edge and a triangle have any point in common beside their common nodes and sides.
pub fn edge_crosses(points: &[Vec3], edge: [u32; 2], triangle: [u32; 3]) -> bool {
    let (ends, corners) = (edge.each(|node| points[node as usize]), triangle.each(|node| points[node as usize]));
    let (shared, free) = match edge.each(|end| triangle.iter().position(|&corner| corner == end)) {
        [Some(_), Some(_)] => return false,
        [Some(corner), None] => (corner, &ends[1]),
        [None, Some(corner)] => (corner, &ends[0]),
        [None, None] => {
            let [first, second] = ends.each(|end| side_of(&corners, &end));
            if (first > 0.0 && second > 0.0) || (first < 0.0 && second < 0.0) {
                return false;
            } else if first == 0.0 && second == 0.0 {
                return meets_in_plane(ends, &corners);
            }
            let turns = [0, 1, 2].each(|side| side_of(&[ends[0], ends[1], corners[side]], &corners[(side + 1) % 3]));
            return turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0);
        }
    };
    side_of(&corners, free) == 0.0 && {
        let flat = flattening(&corners);
        let ([at, next, last], free) = ([0, 1, 2].each(|step| flat(&corners[(shared + step) % 3])), flat(free));
        orientation(&at, &next, &free) >= 0.0 && orientation(&at, &free, &last) >= 0.0
    }
}

/// Whether a plane clearly parts two triangles but for their common nodes. Neighbours in one plane would else all need
/// exact arithmetic.
fn are_apart(points: &[Vec3], first: [u32; 3], second: [u32; 3]) -> bool {
    let at = |node: u32| points[node as usize];
    let is_ahead = |way: Vec3, normal: &Vec3, noise: f64| {
        let height = way.dot(normal);
        height > 0.0 && height * height > 1e-18 * noise * way.norm_squared()
    };
    let lies_beside = |own: [u32; 3], other: [u32; 3]| {
        (0..3).any(|side| {
            let [from, to, apex] = [0, 1, 2].each(|step| own[(side + step) % 3]);
            let (along, back) = (at(to) - at(from), at(from) - at(apex));
            let outward = back * along.norm_squared() - along * along.dot(&back);
            let noise = back.norm_squared() * along.norm_squared().powi(2);
            is_ahead(back, &outward, noise)
                && other.iter().all(|&node| {
                    node == from
                        || node == to
                        || is_ahead(at(node) - at(from), &outward, 2.0 * noise)
                            && is_ahead(at(node) - at(to), &outward, 2.0 * noise)
                })
        })
    };
    let are_opposite = |&common: &u32| {
        let normal = first.each(at).iter().sum::<Vec3>() - second.each(at).iter().sum::<Vec3>();
        let is_on = |nodes: [u32; 3], normal: Vec3| {
            nodes.iter().all(|&node| node == common || is_ahead(at(node) - at(common), &normal, normal.norm_squared()))
        };
        is_on(first, normal) && is_on(second, -normal)
    };
    first.iter().find(|node| second.contains(node)).is_some_and(are_opposite)
        || lies_beside(first, second)
        || lies_beside(second, first)
}

/// The same of two triangles.
pub fn triangles_cross(points: &[Vec3], first: [u32; 3], second: [u32; 3]) -> bool {
    !are_apart(points, first, second) && pierce(points, first, second)
}

fn pierce(points: &[Vec3], first: [u32; 3], second: [u32; 3]) -> bool {
    let pierces =
        |[a, b, c]: [u32; 3], other| [[a, b], [b, c], [c, a]].into_iter().any(|edge| edge_crosses(points, edge, other));
    pierces(first, second) || pierces(second, first)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn touching_counts_and_sharing_does_not() {
        let points = [
            [0., 0., 0.],
            [4., 0., 0.],
            [0., 4., 0.],
            [1., 1., 0.],
            [1., 1., 3.],
            [-1., 2., 0.],
            [8., 0., 0.],
            [3., 3., 0.],
        ];
        let crosses = |edge| edge_crosses(&points.map(Vec3::from), edge, [0, 1, 2]);
        assert_eq!([[0, 1], [0, 4], [0, 5], [1, 6], [6, 7], [4, 7]].map(crosses), [false; 6]);
        assert_eq!([[3, 4], [0, 3], [0, 7], [0, 6], [5, 7], [5, 3]].map(crosses), [true; 6]);
    }

    #[test]
    fn a_sphere_holds_its_centre_but_not_its_surface() {
        let corners = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]].map(Vec3::from);
        assert!(side_of(&[corners[0], corners[1], corners[2]], &corners[3]) > 0.0);
        assert_eq!([0.5, 1.0].map(|x| is_in_sphere(&corners, &Vec3::repeat(x))), [true, false]);
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_quick_tests_agree_with_the_exact_ones(points in prop::array::uniform6(prop::array::uniform3(-2..3)), common in 0..3usize) {
            let points @ [a, b, c, d, e, _] = points.map(|point| Vec3::from(point.map(f64::from)) * 0.1);
            let second = [[3, 4, 5], [0, 4, 5], [1, 0, 5]][common];
            prop_assert!(!(are_apart(&points, [0, 1, 2], second) && pierce(&points, [0, 1, 2], second)));
            let exact = robust::insphere(coord(&b), coord(&a), coord(&c), coord(&d), coord(&e)) > 0.0;
            prop_assert_eq!(is_in_sphere(&[a, b, c, d], &e), exact);
        }

        #[test]
        fn an_edge_crosses_where_the_equations_have_a_solution(points in prop::array::uniform5(prop::array::uniform3(-1.0..1.0f64))) {
            let points @ [a, b, c, p, q] = points.map(Vec3::from);
            let [u, v, t]: [f64; 3] = nalgebra::Matrix3::from_columns(&[b - a, c - a, p - q]).lu().solve(&(p - a)).unwrap().into();
            prop_assert_eq!(edge_crosses(&points, [3, 4], [0, 1, 2]), u.min(v).min(t) > 0.0 && t.max(u + v) < 1.0);
        }
    }
}
