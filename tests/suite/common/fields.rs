//! Meshes of simplices with fields, and measures of them by the textbook.

use std::collections::BTreeSet;

use meshfront::{Mesh, SetKind, Shape};

use super::Vec3;
use super::inspect::{centre, figures, point, polygons};
use super::shapes::{flat, grid, mesh_of};
use super::solids::points_of;

pub type Tensor = nalgebra::Matrix3<f64>;

/// Over the unit square of a surface.
pub fn triangles(columns: u32, rows: u32, surface: impl Fn(f64, f64) -> Vec3) -> Mesh {
    let (nodes, quads) = grid(columns, rows, surface);
    mesh_of(&nodes, &quads.iter().flat_map(|q| [vec![q[0], q[1], q[2]], vec![q[0], q[2], q[3]]]).collect::<Vec<_>>())
}

pub fn square(count: u32) -> Mesh {
    triangles(count, count, flat)
}

/// The unit cube in hexes, or in six tets for each.
pub fn block(count: u32, shape: Shape, map: impl Fn(Vec3) -> Vec3) -> Mesh {
    let (mut mesh, [x, y, z]) = (Mesh::new(), [1, count + 1, (count + 1) * (count + 1)]);
    let place = |node: u32| [node % y, node / y % y, node / z];
    mesh.add_nodes(
        &(0..y * z)
            .map(|node| map(Vec3::from(place(node).map(f64::from)) / f64::from(count)).into())
            .collect::<Vec<_>>(),
    )
    .unwrap();
    for at in (0..y * z).filter(|&node| place(node).iter().all(|&step| step < count)) {
        let ring = [x, x + y, y, y + z, z, z + x];
        let tets = (0..6).flat_map(|i| [0, ring[i], ring[(i + 1) % 6], x + y + z]).collect();
        let steps = if shape == Shape::Tet4 { tets } else { vec![0, x, x + y, y, z, z + x, z + x + y, z + y] };
        mesh.add_elements(shape, &steps.iter().map(|step| at + step).collect::<Vec<_>>()).unwrap();
    }
    mesh
}

pub fn places(mesh: &Mesh, on: SetKind) -> Vec<Vec3> {
    match on {
        SetKind::Nodes => mesh.nodes().iter().map(|&node| node.into()).collect(),
        _ => mesh.elements().map(|element| centre(&points_of(mesh, element))).collect(),
    }
}

pub fn with_field(mut mesh: Mesh, name: &str, on: SetKind, value: impl Fn(Vec3) -> f64) -> Mesh {
    mesh.set_field(name, on, 1, places(&mesh, on).into_iter().map(value).collect()).unwrap();
    mesh
}

pub fn with_size(mesh: Mesh, size: impl Fn(Vec3) -> f64) -> Mesh {
    with_field(mesh, "size", SetKind::Nodes, size)
}

pub fn with_metric(mut mesh: Mesh, metric: impl Fn(Vec3) -> Tensor) -> Mesh {
    let values =
        places(&mesh, SetKind::Nodes).into_iter().flat_map(|at| metric(at).data.0.into_iter().flatten()).collect();
    mesh.set_field("metric", SetKind::Nodes, 9, values).unwrap();
    mesh
}

pub fn with_set(mut mesh: Mesh, name: &str, on: SetKind, holds: impl Fn(Vec3) -> bool) -> Mesh {
    mesh.add_set(name, on, &members(&mesh, on, holds)).unwrap();
    mesh
}

pub fn members(mesh: &Mesh, on: SetKind, holds: impl Fn(Vec3) -> bool) -> Vec<u32> {
    (0..).zip(places(mesh, on)).filter(|entry| holds(entry.1)).map(|entry| entry.0).collect()
}

pub fn set<'a>(mesh: &'a Mesh, name: &str) -> &'a [u32] {
    &mesh.sets().iter().find(|set| set.name == name).unwrap().members
}

/// Part 2 where it holds at the centre, and else part 1.
pub fn with_parts(mut mesh: Mesh, holds: impl Fn(Vec3) -> bool) -> Mesh {
    mesh.set_parts(
        &places(&mesh, SetKind::Elements).into_iter().map(|at| 1 + i64::from(holds(at))).collect::<Vec<_>>(),
    )
    .unwrap();
    mesh
}

/// The size `across` in a direction, and `along` at right angles to it.
pub fn stretched(direction: Vec3, across: f64, along: f64) -> Tensor {
    let outer = direction * direction.transpose() / direction.norm_squared();
    outer / (across * across) + (Tensor::identity() - outer) / (along * along)
}

/// The middle of each edge, and the edge.
pub fn chords(mesh: &Mesh) -> Vec<(Vec3, Vec3)> {
    let mut edges = BTreeSet::new();
    for element in mesh.elements() {
        let listed = super::solids::SPECIMENS.iter().find(|own| own.orders.contains(&element.shape)).unwrap().edges;
        let ends =
            listed.split(' ').map(|edge| [0, 1].map(|end| element.nodes[usize::from(edge.as_bytes()[end] - b'0')]));
        edges.extend(ends.map(|[a, b]| [a.min(b), a.max(b)]));
    }
    edges.into_iter().map(|ends| ends.map(|end| point(mesh, end))).map(|[a, b]| ((a + b) / 2.0, b - a)).collect()
}

/// The share of the edges whose length in a metric is between 1/√2 and √2.
pub fn unit_share(mesh: &Mesh, metric: impl Fn(Vec3) -> Tensor) -> f64 {
    let all = chords(mesh);
    all.iter().filter(|(at, edge)| (0.5..=2.0).contains(&edge.dot(&(metric(*at) * edge)))).count() as f64
        / all.len() as f64
}

/// The area or the volume of each triangle or tet.
pub fn contents(mesh: &Mesh) -> Vec<f64> {
    let content = |p: Vec<Vec3>, is_solid: bool| {
        let normal = (p[1] - p[0]).cross(&(p[2] - p[0]));
        if is_solid { normal.dot(&(p[3] - p[0])) / 6.0 } else { normal.norm() / 2.0 }
    };
    mesh.elements().map(|element| content(points_of(mesh, element), element.shape.is_solid())).collect()
}

/// Of a field of one component, over triangles or tets of first order.
pub fn integral(mesh: &Mesh, name: &str) -> f64 {
    let field = mesh.field(name).unwrap();
    let mean = |(index, element): (usize, meshfront::Element)| match field.on {
        SetKind::Nodes => {
            element.nodes.iter().map(|&node| field.values[node as usize]).sum::<f64>() / element.nodes.len() as f64
        }
        _ => field.values[index],
    };
    mesh.elements().enumerate().map(mean).zip(contents(mesh)).map(|(value, content)| value * content).sum()
}

/// Fails unless a mesh in the xy plane is anticlockwise and conforming, with this area and this length of border.
#[track_caller]
pub fn assert_tiles(mesh: &Mesh, area: f64, border: f64) {
    let all = figures(mesh);
    assert!(
        polygons(mesh).all(|p| (p[1] - p[0]).cross(&(p[2] - p[0])).z > 0.0)
            && all.flipped == 0
            && all.branch_length == 0.0
    );
    super::assert_within(all.area, area, 1e-10);
    super::assert_within(all.free_length, border, 1e-10);
}

/// The furthest that a node is from a sphere round the origin.
pub fn off_sphere(mesh: &Mesh, radius: f64) -> f64 {
    places(mesh, SetKind::Nodes).iter().map(|at| (at.norm() - radius).abs()).fold(0.0, f64::max)
}
