//! Polygons in a plane.

use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use super::{Vec2, Vec3, unit};

/// Two directions that make a right-handed frame with a third of length 1.
pub fn axes_across(direction: &Vec3) -> [Vec3; 2] {
    let nearest = if direction.x.abs() < 0.8 { Vec3::x() } else { Vec3::y() };
    let first = unit(nearest - direction * direction.dot(&nearest));
    [first, direction.cross(&first)]
}

/// The constrained Delaunay triangles to the left of closed loops of points, through the other points there. `None` if
/// points coincide, or the loops touch, cross or leave their left side open.
pub fn triangulate(points: &[Vec2], loops: &[Vec<u32>]) -> Option<Vec<[u32; 3]>> {
    let mut plane = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    for (index, point) in points.iter().enumerate() {
        plane.insert(mitigate_underflow(Point2::new(point.x, point.y))).ok().filter(|new| new.index() == index)?;
    }
    let handle = |node: u32| FixedVertexHandle::from_index(node as usize);
    let sides = || loops.iter().flat_map(|own| (0..own.len()).map(|i| [own[i], own[(i + 1) % own.len()]].map(handle)));
    if !sides().all(|[from, to]| plane.try_add_constraint(from, to).len() == 1) {
        return None;
    }
    let mut pending = sides().map(|[from, to]| plane.get_edge_from_neighbors(from, to)).collect::<Option<Vec<_>>>()?;
    let (mut is_seen, mut triangles) = (vec![false; plane.num_all_faces()], Vec::new());
    while let Some(side) = pending.pop() {
        let face = side.face().as_inner()?;
        if !std::mem::replace(&mut is_seen[face.index()], true) {
            triangles.push(face.vertices().map(|vertex| vertex.index() as u32));
            pending.extend(face.adjacent_edges().iter().filter(|own| !own.is_constraint_edge()).map(|own| own.rev()));
        }
    }
    Some(triangles)
}
