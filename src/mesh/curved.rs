//! Elements of second order: their Jacobian, and the remedy where mid-nodes invert them.

use super::{Element, Mesh, Shape};
use crate::error::Result;
use crate::math::{Vec3, unit};
use crate::workers::Stop;

/// Mid-nodes may shrink an element's Jacobian to this share of what it is without them.
const LEAST_SHARE: f64 = 0.1;
/// Each round takes mid-nodes back by a quarter, and the last rounds all the way.
const GENTLE_ROUNDS: usize = 8;
/// The Jacobian is sampled on a grid with this many steps.
const STEPS: usize = 6;

/// The two tangents at a point of the unit triangle or square. `bulges` lead from the sides' middles to their nodes.
fn tangents(corners: &[Vec3], bulges: &[Vec3], [u, v]: [f64; 2]) -> [Vec3; 2] {
    if let (&[a, b, c], &[ab, bc, ca]) = (corners, bulges) {
        let w = 1.0 - u - v;
        return [b - a + (ab * (w - u) + (bc - ca) * v) * 4.0, c - a + (ca * (w - v) + (bc - ab) * u) * 4.0];
    }
    let ([a, b, c, d], [ab, bc, cd, da]) = ([0, 1, 2, 3].map(|i| corners[i]), [0, 1, 2, 3].map(|i| bulges[i]));
    [
        (b - a).lerp(&(c - d), v) + (ab.lerp(&cd, v) * (1.0 - 2.0 * u) + (bc - da) * (v * (1.0 - v))) * 4.0,
        (d - a).lerp(&(c - b), u) + (da.lerp(&bc, u) * (1.0 - 2.0 * v) + (cd - ab) * (u * (1.0 - u))) * 4.0,
    ]
}

fn middle_of_side(mesh: &Mesh, element: &Element, side: usize) -> Vec3 {
    let corners = element.corners();
    (mesh.point(corners[side]) + mesh.point(corners[(side + 1) % corners.len()])) * 0.5
}

/// The least share that the mid-nodes leave of an element's Jacobian: 1 without any, 0 or less if they invert it.
pub fn least_share(mesh: &Mesh, index: usize) -> f64 {
    let element = mesh.element(index);
    let count = element.corners().len();
    if element.nodes.len() == count {
        return 1.0;
    }
    let corners = mesh.corners(index);
    let bulge = |side: usize| mesh.point(element.nodes[count + side]) - middle_of_side(mesh, &element, side);
    let bulges: smallvec::SmallVec<[Vec3; 4]> = (0..count).map(bulge).collect();
    let grid = (0..=STEPS).flat_map(|i| (0..=STEPS).map(move |j| [i, j]));
    let share = |steps: [usize; 2]| {
        let place = steps.map(|step| step as f64 / STEPS as f64);
        let normal = |bulges: &[Vec3]| {
            let [first, second] = tangents(&corners, bulges, place);
            first.cross(&second)
        };
        let straight = normal(&[Vec3::zeros(); 4][..count]);
        normal(&bulges).dot(&unit(straight)) / straight.norm().max(f64::MIN_POSITIVE)
    };
    grid.filter(|[i, j]| element.shape == Shape::Quad8 || i + j <= STEPS).map(share).fold(1.0, f64::min)
}

/// Takes mid-nodes back towards the straight sides, the furthest first, until they invert no element.
pub fn straighten_inverted(mesh: &mut Mesh, stop: &Stop) -> Result<()> {
    for round in 0..4 * GENTLE_ROUNDS {
        let mut changed = false;
        for index in 0..mesh.shapes.len() {
            stop.check()?;
            if least_share(mesh, index) >= LEAST_SHARE {
                continue;
            }
            let element = mesh.element(index);
            let count = element.corners().len();
            let sides: Vec<_> =
                (0..count).map(|side| (element.nodes[count + side], middle_of_side(mesh, &element, side))).collect();
            let furthest = sides.iter().map(|&(node, middle)| (mesh.point(node) - middle).norm()).fold(0.0, f64::max);
            for (node, middle) in sides {
                let bulge = mesh.point(node) - middle;
                if bulge.norm() > 0.5 * furthest {
                    mesh.nodes[node as usize] =
                        (middle + bulge * if round < GENTLE_ROUNDS { 0.75 } else { 0.0 }).into();
                    changed = true;
                }
            }
        }
        if !changed {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    /// A unit square or right triangle whose first side bulges inward.
    fn dented(shape: Shape, depth: f64) -> Mesh {
        let nodes: &[[f64; 2]] = match shape {
            Shape::Tri6 => &[[0., 0.], [1., 0.], [0., 1.], [0.5, depth], [0.5, 0.5], [0., 0.5]],
            _ => &[[0., 0.], [1., 0.], [1., 1.], [0., 1.], [0.5, depth], [1., 0.5], [0.5, 1.], [0., 0.5]],
        };
        let mut mesh = Mesh::new();
        mesh.add_nodes(&nodes.iter().map(|&[x, y]| [x, y, 0.0]).collect::<Vec<_>>()).unwrap();
        mesh.add_elements(shape, &(0..nodes.len() as u32).collect::<Vec<_>>()).unwrap();
        mesh
    }

    #[test]
    fn a_dent_shrinks_the_jacobian_as_the_shape_functions_say() {
        // In the triangle y = v + 4 d u (1 - u - v), so dy/dv is 1 - 4 d at the second corner.
        assert_near(least_share(&dented(Shape::Tri6, 0.2), 0), 0.2);
        // In the square y = v + 4 d u (1 - u) (1 - v), so dy/dv is 1 - d over the dent.
        assert_near(least_share(&dented(Shape::Quad8, 0.2), 0), 0.8);
    }

    #[test]
    fn only_the_node_that_inverts_goes_back_and_no_further_than_needed() {
        let mut mesh = dented(Shape::Tri6, 0.28);
        straighten_inverted(&mut mesh, &Stop::default()).unwrap();
        assert_eq!(mesh, dented(Shape::Tri6, 0.28 * 0.75));
    }
}
