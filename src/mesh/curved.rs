//! Elements of second order: their Jacobian, and the remedy where mid-nodes invert them.

use std::collections::BTreeMap;

use super::{Element, Mesh, Shape, bent};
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

/// For each edge, its node, and the way to that from its middle.
fn bulges<'a>(mesh: &'a Mesh, element: Element<'a>) -> impl Iterator<Item = (u32, Vec3)> + Clone {
    let edges =
        element.shape.edges().iter().map(move |edge| edge.map(|end| mesh.point(element.nodes[usize::from(end)])));
    element.nodes[element.corners().len()..]
        .iter()
        .zip(edges)
        .map(|(&node, [a, b])| (node, mesh.point(node) - (a + b) * 0.5))
}

/// The least share that the mid-nodes leave of an element's Jacobian: 1 without any, 0 or less if they invert it.
pub fn least_share(mesh: &Mesh, index: usize) -> f64 {
    let element = mesh.element(index);
    let count = element.corners().len();
    if element.nodes.len() == count {
        return 1.0;
    }
    let corners = mesh.corners(index);
    let bulges: smallvec::SmallVec<[Vec3; 12]> = bulges(mesh, element).map(|entry| entry.1).collect();
    if element.shape.is_solid() {
        let is_straight = bulges.iter().all(|bulge| bulge.norm() <= 1e-9 * (corners[1] - corners[0]).norm());
        return if is_straight { 1.0 } else { bent::least_share(element.shape, &corners, &bulges) };
    }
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

/// Where curved faces squeeze a solid, moves its mid-nodes that are not bound, so that those which are can stay.
pub fn bend_inner_edges(mesh: &mut Mesh, is_bound: &[bool], stop: &Stop) -> Result<()> {
    let mut squeezed = Vec::new();
    for index in 0..mesh.shapes.len() {
        stop.check()?;
        squeezed.extend((least_share(mesh, index) < 2.0 * LEAST_SHARE).then_some(index));
    }
    let free = squeezed
        .iter()
        .flat_map(|&index| bulges(mesh, mesh.element(index)))
        .filter(|entry| !is_bound[entry.0 as usize]);
    let mut around: BTreeMap<u32, Vec<usize>> = free.map(|entry| (entry.0, Vec::new())).collect();
    for (index, element) in mesh.elements().enumerate().filter(|_| !squeezed.is_empty()) {
        element.nodes.iter().for_each(|&node| _ = around.entry(node).and_modify(|own| own.push(index)));
    }
    for (share, (&node, elements)) in
        [0.12, 0.12, 0.06, 0.06, 0.03].into_iter().flat_map(|share| around.iter().map(move |own| (share, own)))
    {
        stop.check()?;
        let shortfall = |mesh: &Mesh| {
            elements.iter().map(|&index| (3.0 * LEAST_SHARE - least_share(mesh, index)).max(0.0).powi(2)).sum::<f64>()
        };
        let (mut least, corners) = (shortfall(mesh), mesh.corners(elements[0]));
        let step =
            share * corners.iter().map(|corner| (corner - mesh.point(node)).norm()).fold(f64::INFINITY, f64::min);
        for (axis, way) in [0, 1, 2].into_iter().flat_map(|axis| [(axis, step), (axis, -step)]) {
            let before = mesh.nodes[node as usize];
            mesh.nodes[node as usize][axis] += way;
            match (least > 0.0).then(|| shortfall(mesh)).filter(|&now| now < least) {
                Some(now) => least = now,
                None => mesh.nodes[node as usize] = before,
            }
        }
    }
    Ok(())
}

/// Takes mid-nodes back towards the straight sides, the furthest first, until they invert no element.
pub fn straighten_inverted(mesh: &mut Mesh, stop: &Stop) -> Result<()> {
    let mut has_moved = vec![true; mesh.nodes.len()];
    for round in 0..4 * GENTLE_ROUNDS {
        let is_suspect = std::mem::replace(&mut has_moved, vec![false; mesh.nodes.len()]);
        for index in 0..mesh.shapes.len() {
            stop.check()?;
            let is_suspect = mesh.element(index).nodes.iter().any(|&node| is_suspect[node as usize]);
            if !is_suspect || least_share(mesh, index) >= LEAST_SHARE {
                continue;
            }
            let sides: Vec<_> = bulges(mesh, mesh.element(index)).collect();
            let furthest = sides.iter().map(|side| side.1.norm()).fold(0.0, f64::max);
            for (node, bulge) in sides {
                let middle = mesh.point(node) - bulge;
                if bulge.norm() > 0.5 * furthest {
                    mesh.nodes[node as usize] =
                        (middle + bulge * if round < GENTLE_ROUNDS { 0.75 } else { 0.0 }).into();
                    has_moved[node as usize] = true;
                }
            }
        }
        if !has_moved.contains(&true) {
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
