//! Triangles written as quads, and tets, wedges and pyramids written as hexes, by repeating nodes.

use crate::mesh::{Nodes, Shape};

/// For each corner of a hex, the corner of the shape that stands there. The first of each shape is the one written.
const PATTERNS: [(Shape, [u8; 8]); 4] = [
    (Shape::Tet4, [0, 1, 2, 3, 3, 3, 3, 3]),
    (Shape::Wedge6, [1, 0, 3, 4, 2, 2, 5, 5]),
    (Shape::Pyramid5, [0, 1, 2, 3, 4, 4, 4, 4]),
    (Shape::Tet4, [0, 1, 2, 2, 3, 3, 3, 3]),
];

/// The 24 ways to number one hex: each face as the first, from each of its corners.
fn rotations() -> impl Iterator<Item = [usize; 8]> {
    const ON_EACH_FACE: [[usize; 8]; 6] = [
        [0, 1, 2, 3, 4, 5, 6, 7],
        [4, 7, 6, 5, 0, 3, 2, 1],
        [0, 4, 5, 1, 3, 7, 6, 2],
        [1, 5, 6, 2, 0, 4, 7, 3],
        [2, 6, 7, 3, 1, 5, 4, 0],
        [3, 7, 4, 0, 2, 6, 5, 1],
    ];
    let turns =
        |corners: [usize; 8]| (0..4).map(move |turn| std::array::from_fn(|i| corners[i / 4 * 4 + (i + turn) % 4]));
    ON_EACH_FACE.into_iter().flat_map(turns)
}

/// The family and corners of what a quad or hex with repeated nodes stands for.
fn true_corners(shape: Shape, corners: &[i64]) -> Option<(Shape, Nodes<i64>)> {
    let distinct = (0..corners.len()).filter(|&i| !corners[..i].contains(&corners[i])).count();
    match shape.first_order() {
        Shape::Quad4 if distinct == 3 => {
            let repeated = (0..4).find(|&i| corners[i] == corners[(i + 1) % 4])?;
            Some((Shape::Tri3, (0..4).filter(|&i| i != (repeated + 1).min(3)).map(|i| corners[i]).collect()))
        }
        Shape::Hex8 if distinct < 7 => rotations().find_map(|rotation| {
            PATTERNS.iter().filter(|entry| entry.0.corner_count() == distinct).find_map(|(new, pattern)| {
                let mut own = Nodes::from_elem(0, distinct);
                (0..8).for_each(|i| own[usize::from(pattern[i])] = corners[rotation[i]]);
                (0..8).all(|i| own[usize::from(pattern[i])] == corners[rotation[i]]).then_some((*new, own))
            })
        }),
        _ => None,
    }
}

/// The element that one with repeated nodes stands for, or else itself.
pub fn collapsed(shape: Shape, nodes: &[i64]) -> (Shape, Nodes<i64>) {
    let (corners, middles) = nodes.split_at(shape.corner_count());
    let Some((new, mut own)) = true_corners(shape, corners) else { return (shape, nodes.into()) };
    if !shape.is_second_order() {
        return (new, own);
    }
    let middle = |edge: &[u8; 2]| {
        let [a, b] = edge.map(|end| own[usize::from(end)]);
        let joins = |old: &[u8; 2]| [[a, b], [b, a]].contains(&old.map(|end| corners[usize::from(end)]));
        shape.edges().iter().position(joins).map(|edge| middles[edge])
    };
    match new.edges().iter().map(middle).collect::<Option<Nodes<i64>>>() {
        Some(middles) => own.extend(middles),
        None => return (shape, nodes.into()),
    }
    (new.second_order(), own)
}

/// A solid as a hex of the same order.
pub fn as_hexahedron<T: Copy>(shape: Shape, nodes: &[T]) -> (Shape, Nodes<T>) {
    match PATTERNS.iter().find(|entry| entry.0 == shape.first_order()) {
        Some((_, pattern)) => shape.recast(nodes, Shape::Hex8, pattern),
        None => (shape, nodes.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Vec3;

    #[test]
    fn every_rotation_keeps_the_cube_right_handed() {
        let cube = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
        let all: std::collections::BTreeSet<_> = rotations().collect();
        assert_eq!(all.len(), 24);
        for rotation in all {
            let p = rotation.map(|corner| Vec3::from(cube[corner].map(f64::from)));
            assert_eq!((p[1] - p[0]).cross(&(p[3] - p[0])).dot(&(p[4] - p[0])), 1.0);
            assert_eq!((p[6], p[5]), (p[1] + p[3] + p[4] - p[0] * 2.0, p[1] + p[4] - p[0]));
        }
    }

    #[test]
    fn the_usual_spellings_are_recognised() {
        let read = |shape, nodes: &[i64]| {
            let (shape, nodes) = collapsed(shape, nodes);
            (shape, nodes.to_vec())
        };
        assert_eq!(read(Shape::Quad4, &[1, 2, 3, 3]), (Shape::Tri3, vec![1, 2, 3]));
        assert_eq!(read(Shape::Quad4, &[1, 2, 3, 1]), (Shape::Tri3, vec![1, 2, 3]));
        assert_eq!(read(Shape::Quad4, &[1, 2, 1, 3]).0, Shape::Quad4);
        assert_eq!(read(Shape::Quad8, &[1, 2, 3, 3, 4, 5, 3, 6]), (Shape::Tri6, vec![1, 2, 3, 4, 5, 6]));
        assert_eq!(read(Shape::Hex8, &[1, 2, 3, 3, 4, 4, 4, 4]), (Shape::Tet4, vec![1, 2, 3, 4]));
        assert_eq!(read(Shape::Hex8, &[1, 2, 3, 4, 4, 4, 4, 4]), (Shape::Tet4, vec![1, 2, 3, 4]));
        assert_eq!(read(Shape::Hex8, &[1, 2, 3, 3, 4, 5, 6, 6]).0, Shape::Wedge6);
        for shape in [Shape::Wedge6, Shape::Wedge15, Shape::Pyramid5, Shape::Pyramid13, Shape::Tet4] {
            let nodes: Vec<i64> = (1..=shape.node_count() as i64).collect();
            let (hex, repeated) = as_hexahedron(shape, &nodes);
            assert_eq!(read(hex, &repeated), (shape, nodes));
        }
    }
}
