//! Measures a mesh without the library's help.

use std::collections::HashMap;

use meshfront::{Element, Host, Mesh, Shape, Tie};

use super::Vec3;

#[derive(Debug, Default)]
pub struct Figures {
    /// Corner nodes - edges + elements.
    pub euler: i64,
    pub free_length: f64,
    /// Of edges with more than two elements.
    pub branch_length: f64,
    /// Edges that two elements run through the same way.
    pub flipped: usize,
    pub area: f64,
    pub volume: f64,
    /// 2r/R of a triangle, and the smallest sine of a quad's corners.
    pub worst_quality: f64,
    pub mean_quality: f64,
    pub mean_edge: f64,
    pub triangles: usize,
    /// Edges between two triangles.
    pub triangle_pairs: usize,
}

pub fn point(mesh: &Mesh, node: u32) -> Vec3 {
    mesh.nodes()[node as usize].into()
}

pub fn corner_nodes(element: Element<'_>) -> &[u32] {
    &element.nodes[..if matches!(element.shape, Shape::Tri3 | Shape::Tri6) { 3 } else { 4 }]
}

pub fn polygons(mesh: &Mesh) -> impl Iterator<Item = Vec<Vec3>> {
    mesh.elements().map(|element| corner_nodes(element).iter().map(|&node| point(mesh, node)).collect())
}

pub fn centre(corners: &[Vec3]) -> Vec3 {
    corners.iter().sum::<Vec3>() / corners.len() as f64
}

pub fn sides(corners: &[Vec3]) -> Vec<Vec3> {
    (0..corners.len()).map(|i| corners[(i + 1) % corners.len()] - corners[i]).collect()
}

/// In degrees, for a convex element.
pub fn angles(corners: &[Vec3]) -> Vec<f64> {
    let sides = sides(corners);
    (0..sides.len()).map(|i| 180.0 - sides[i].angle(&sides[(i + 1) % sides.len()]).to_degrees()).collect()
}

fn quality(corners: &[Vec3]) -> f64 {
    match sides(corners)[..] {
        [a, b, c] => {
            4.0 * a.cross(&b).norm_squared() / ((a.norm() + b.norm() + c.norm()) * a.norm() * b.norm() * c.norm())
        }
        _ => angles(corners).iter().map(|angle| angle.to_radians().sin()).fold(1.0, f64::min),
    }
}

/// For each edge, of each of its elements whether it runs the edge upward and whether it is a triangle.
pub fn edges(mesh: &Mesh) -> HashMap<[u32; 2], Vec<(bool, bool)>> {
    let mut edges: HashMap<_, Vec<_>> = HashMap::new();
    for nodes in mesh.elements().map(corner_nodes) {
        for (a, b) in (0..nodes.len()).map(|i| (nodes[i], nodes[(i + 1) % nodes.len()])) {
            edges.entry([a.min(b), a.max(b)]).or_default().push((a < b, nodes.len() == 3));
        }
    }
    edges
}

/// The length of the edges whose two ends pass a test.
pub fn length_along(mesh: &Mesh, is_on: impl Fn(Vec3) -> bool) -> f64 {
    let ends = edges(mesh).into_keys().map(|ends| ends.map(|end| point(mesh, end)));
    ends.filter(|ends| ends.iter().all(|&end| is_on(end))).map(|[a, b]| (a - b).norm()).sum()
}

/// The mean length of the sides of the elements whose centre passes a test.
pub fn edge_length(mesh: &Mesh, is_wanted: impl Fn(Vec3) -> bool) -> f64 {
    let wanted = polygons(mesh).filter(|corners| is_wanted(centre(corners)));
    let lengths: Vec<f64> = wanted.flat_map(|corners| sides(&corners)).map(|side| side.norm()).collect();
    lengths.iter().sum::<f64>() / lengths.len() as f64
}

/// For each node, how far it lies from the host's point at its tie.
pub fn offsets(host: &impl Host, mesh: &Mesh) -> Vec<f64> {
    let host_point = |tie: &Tie| match *tie {
        Tie::Face(face, uv) => host.surface_point(face, uv),
        Tie::Edge(edge, t) => host.curve_point(edge, t),
        _ => panic!("the model has no vertices"),
    };
    assert_eq!(mesh.ties().len(), mesh.nodes().len());
    mesh.ties()
        .iter()
        .zip(mesh.nodes())
        .map(|(tie, &node)| (Vec3::from(host_point(tie).unwrap()) - Vec3::from(node)).norm())
        .collect()
}

pub fn figures(mesh: &Mesh) -> Figures {
    let (origin, count) = (point(mesh, 0), mesh.elements().len());
    let mut figures = Figures { worst_quality: 1.0, ..Figures::default() };
    for corners in polygons(mesh) {
        for i in 2..corners.len() {
            let normal = (corners[i - 1] - corners[0]).cross(&(corners[i] - corners[0]));
            figures.area += normal.norm() / 2.0;
            figures.volume += normal.dot(&(corners[0] - origin)) / 6.0;
        }
        figures.worst_quality = figures.worst_quality.min(quality(&corners));
        figures.mean_quality += quality(&corners) / count as f64;
        figures.triangles += usize::from(corners.len() == 3);
    }
    let edges = edges(mesh);
    for (&[a, b], users) in &edges {
        let length = (point(mesh, a) - point(mesh, b)).norm();
        figures.mean_edge += length / edges.len() as f64;
        match users[..] {
            [_] => figures.free_length += length,
            [first, second] => {
                figures.flipped += usize::from(first.0 == second.0);
                figures.triangle_pairs += usize::from(first.1 && second.1);
            }
            _ => figures.branch_length += length,
        }
    }
    let middles = if mesh.elements().any(|element| element.nodes.len() > 4) { edges.len() } else { 0 };
    Figures { euler: (mesh.nodes().len() - middles + count) as i64 - edges.len() as i64, ..figures }
}
