//! The Jacobian of a tetrahedron or a hexahedron of second order.

use nalgebra::Matrix3;

use super::Shape;
use crate::math::Vec3;

/// The Jacobian is sampled on a grid with this many steps, in a tet and in a hex.
const STEPS: [usize; 2] = [6, 4];
const HEX_CORNERS: [[f64; 3]; 8] =
    [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.], [0., 0., 1.], [1., 0., 1.], [1., 1., 1.], [0., 1., 1.]];

/// The gradients of the linear shape functions, and of the bubbles of the edges, at a point of the unit tet.
fn in_tet(at: Vec3) -> (impl Fn(usize) -> Vec3, impl Fn([u8; 2]) -> Vec3) {
    let shares = [1.0 - at.sum(), at.x, at.y, at.z];
    let linear = |corner: usize| if corner == 0 { Vec3::repeat(-1.0) } else { Vec3::ith(corner - 1, 1.0) };
    (linear, move |[a, b]: [u8; 2]| {
        let [a, b] = [a, b].map(usize::from);
        4.0 * (linear(a) * shares[b] + linear(b) * shares[a])
    })
}

/// The same in the unit cube.
fn in_hex(at: Vec3) -> (impl Fn(usize) -> Vec3, impl Fn([u8; 2]) -> Vec3) {
    // Each is a product of one factor along each axis, which peaks at the node.
    let of_node = move |node: Vec3| {
        let factor = |axis: usize| match (node[axis], at[axis]) {
            (0.0, t) => [1.0 - t, -1.0],
            (1.0, t) => [t, 1.0],
            (_, t) => [4.0 * t * (1.0 - t), 4.0 - 8.0 * t],
        };
        let [x, y, z] = [0, 1, 2].map(factor);
        Vec3::new(x[1] * y[0] * z[0], x[0] * y[1] * z[0], x[0] * y[0] * z[1])
    };
    let corner = |corner: u8| Vec3::from(HEX_CORNERS[usize::from(corner)]);
    (move |own: usize| of_node(corner(own as u8)), move |[a, b]: [u8; 2]| of_node(0.5 * (corner(a) + corner(b))))
}

/// The least share that the mid-nodes leave of the Jacobian. `bulges` lead from the edges' middles to their nodes.
pub fn least_share(shape: Shape, corners: &[Vec3], bulges: &[Vec3]) -> f64 {
    let share = |linear: &dyn Fn(usize) -> Vec3, bubble: &dyn Fn([u8; 2]) -> Vec3| {
        let straight: Matrix3<f64> =
            (1..corners.len()).map(|own| (corners[own] - corners[0]) * linear(own).transpose()).sum();
        let bent = shape.edges().iter().zip(bulges).filter(|entry| *entry.1 != Vec3::zeros());
        let bend: Matrix3<f64> = bent.map(|(&edge, bulge)| bulge * bubble(edge).transpose()).sum();
        (straight + bend).determinant() / straight.determinant().abs().max(f64::MIN_POSITIVE)
    };
    let steps = match shape {
        Shape::Tet10 => STEPS[0],
        Shape::Hex20 => STEPS[1],
        _ => return 1.0,
    };
    let grid = (0..=steps).flat_map(|i| (0..=steps).flat_map(move |j| (0..=steps).map(move |k| [i, j, k])));
    let at = |place: [usize; 3]| {
        let point = Vec3::from(place.map(|step| step as f64 / steps as f64));
        if shape == Shape::Tet10 {
            let (linear, bubble) = in_tet(point);
            share(&linear, &bubble)
        } else {
            let (linear, bubble) = in_hex(point);
            share(&linear, &bubble)
        }
    };
    grid.filter(|place| shape == Shape::Hex20 || place.iter().sum::<usize>() <= steps).map(at).fold(1.0, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_dent_shrinks_the_jacobian_as_in_a_shell() {
        let mut bulges = [Vec3::zeros(); 12];
        bulges[0] = Vec3::new(0.0, 0.2, 0.0);
        let corners = HEX_CORNERS.map(Vec3::from);
        assert_near(least_share(Shape::Hex20, &corners, &bulges), 0.8);
        assert_near(least_share(Shape::Tet10, &[0, 1, 3, 4].map(|corner| corners[corner]), &bulges[..6]), 0.2);
    }
}
