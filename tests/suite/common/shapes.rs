//! Parts and meshes whose measures are known.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::rc::Rc;

use meshfront::{Mesh, Shape};

use super::Vec3;
use super::model::{Model, Trace, circle, line, polygon, rectangle};

pub const GLOBE: [[f64; 2]; 2] = [[0.0, TAU], [-FRAC_PI_2, FRAC_PI_2]];

pub fn flat(u: f64, v: f64) -> Vec3 {
    Vec3::new(u, v, 0.0)
}

/// A torus about z; a sphere where `major` is 0.
pub fn ring(major: f64, minor: f64) -> impl Fn(f64, f64) -> Vec3 + Copy {
    move |u, v| Vec3::new(u.cos(), u.sin(), 0.0) * (major + minor * v.cos()) + Vec3::z() * minor * v.sin()
}

pub fn tube(radius: f64) -> impl Fn(f64, f64) -> Vec3 + Copy {
    move |u, v| Vec3::new(radius * u.cos(), radius * u.sin(), v)
}

/// The two loops of a tube without a seam.
pub fn rims(low: f64, high: f64) -> Vec<Vec<Trace>> {
    vec![vec![line([0.0, low], [TAU, low])], vec![line([TAU, high], [0.0, high])]]
}

pub fn plate(width: f64, height: f64) -> Model {
    Model::default().patch(flat, [[0.0, width], [0.0, height]])
}

pub fn holed_plate(radius: f64) -> Model {
    let intervals = [[0.0, 20.0]; 2];
    Model::default().face(flat, intervals, vec![rectangle(intervals), vec![circle([10.0, 10.0], -radius)]])
}

pub fn disc(radius: f64) -> Model {
    Model::default().face(flat, [[-radius, radius]; 2], vec![vec![circle([0.0; 2], radius)]])
}

pub fn sphere(radius: f64) -> Model {
    Model::default().face(ring(0.0, radius), GLOBE, Vec::new())
}

pub fn torus(major: f64, minor: f64) -> Model {
    Model::default().face(ring(major, minor), [[0.0, TAU]; 2], Vec::new())
}

/// Closed by its base, with the apex on z.
pub fn cone(radius: f64, height: f64) -> Model {
    let mantle = move |u: f64, v: f64| tube(radius * (1.0 - v))(u, height * v);
    disc(radius).face(mantle, [[0.0, TAU], [0.0, 1.0]], vec![vec![line([0.0, 0.0], [TAU, 0.0])]])
}

/// Adds six outward faces.
pub fn with_box(mut model: Model, low: [f64; 3], sides: [f64; 3]) -> Model {
    for axis in 0..3 {
        let [along, u, v] = [0, 1, 2].map(|i| Vec3::ith((axis + i) % 3, sides[(axis + i) % 3]));
        model = model.parallelogram(low, v.into(), u.into()).parallelogram(
            (Vec3::from(low) + along).into(),
            u.into(),
            v.into(),
        );
    }
    model
}

pub fn cube(side: f64) -> Model {
    with_box(Model::default(), [0.0; 3], [side; 3])
}

/// A profile in x and z, drawn out along y. Each step is a length and the angle by which the profile turns in it; a
/// step without length is a fold.
pub fn extrusion(steps: &[(f64, f64)], width: f64) -> Model {
    let (mut model, mut start, mut heading) = (Model::default(), Vec3::zeros(), 0.0f64);
    for &(length, turn) in steps {
        let surface = move |u: f64, v: f64| {
            let half = 0.5 * turn * u;
            let chord = length * u * if half == 0.0 { 1.0 } else { half.sin() / half };
            start + Vec3::new(chord * (heading + half).cos(), v, chord * (heading + half).sin())
        };
        if length > 0.0 {
            model = model.patch(surface, [[0.0, 1.0], [0.0, width]]);
        }
        (start, heading) = (surface(1.0, 0.0), heading + turn);
    }
    model
}

/// Five flats of 20 with four fillets between them, 60 long.
pub fn hat(radius: f64) -> Model {
    let (flat, arc) = ((20.0, 0.0), radius * FRAC_PI_2);
    let (up, down) = ((arc, FRAC_PI_2), (arc, -FRAC_PI_2));
    extrusion(&[flat, up, flat, down, flat, down, flat, up, flat], 60.0)
}

/// An open pipe of radius 10 along z, and two stubs of radius 6 along x. One hole lies across u = 0.
pub fn crossing_pipes() -> Model {
    let hole =
        |centre: f64| -> Trace { Rc::new(move |t| [centre + (0.6 * (TAU * t).cos()).asin(), -6.0 * (TAU * t).sin()]) };
    let mut loops = rims(-20.0, 20.0);
    loops.extend([vec![hole(0.0)], vec![hole(PI)]]);
    let mut model = Model::default().face(tube(10.0), [[0.0, TAU], [-20.0, 20.0]], loops);
    for side in [1.0, -1.0] {
        let foot: Trace = Rc::new(|t| [TAU * t, (100.0 - (6.0 * (TAU * t).cos()).powi(2)).sqrt()]);
        let stub = move |u: f64, v: f64| Vec3::new(side * v, 6.0 * u.cos(), 6.0 * u.sin());
        model = model.face(stub, [[0.0, TAU], [7.0, 22.0]], vec![vec![foot], vec![line([TAU, 22.0], [0.0, 22.0])]]);
    }
    model
}

pub fn mesh_of(nodes: &[[f64; 3]], elements: &[Vec<u32>]) -> Mesh {
    let mut mesh = Mesh::new();
    mesh.add_nodes(nodes).unwrap();
    for nodes in elements {
        mesh.add_elements(if nodes.len() == 3 { Shape::Tri3 } else { Shape::Quad4 }, nodes).unwrap();
    }
    mesh
}

/// The nodes and quads of a grid over the unit square of a surface.
pub fn grid(columns: u32, rows: u32, surface: impl Fn(f64, f64) -> Vec3) -> (Vec<[f64; 3]>, Vec<Vec<u32>>) {
    let places = (0..=rows)
        .flat_map(|j| (0..=columns).map(move |i| (f64::from(i) / f64::from(columns), f64::from(j) / f64::from(rows))));
    let firsts = (0..rows).flat_map(|j| (0..columns).map(move |i| j * (columns + 1) + i));
    (
        places.map(|(u, v)| surface(u, v).into()).collect(),
        firsts.map(|n| vec![n, n + 1, n + columns + 2, n + columns + 1]).collect(),
    )
}

/// Quads over `plate(10, 10)`.
pub fn square_grid(columns: u32, rows: u32) -> Mesh {
    let (nodes, quads) = grid(columns, rows, |u, v| flat(10.0 * u, 10.0 * v));
    mesh_of(&nodes, &quads)
}

/// An octahedron whose faces are halved `levels` times, with its nodes on a sphere.
pub fn geodesic(radius: f64, levels: usize) -> Mesh {
    let mut nodes: Vec<Vec3> = (0..6).map(|i| Vec3::ith(i % 3, if i < 3 { 1.0 } else { -1.0 })).collect();
    let mut triangles = vec![[0, 1, 2], [1, 3, 2], [3, 4, 2], [4, 0, 2], [1, 0, 5], [3, 1, 5], [4, 3, 5], [0, 4, 5]];
    for _ in 0..levels {
        let mut middles = std::collections::HashMap::new();
        let mut middle = |a: u32, b: u32| {
            *middles.entry((a.min(b), a.max(b))).or_insert_with(|| {
                nodes.push((nodes[a as usize] + nodes[b as usize]).normalize());
                nodes.len() as u32 - 1
            })
        };
        let quarters = |[a, b, c]: [u32; 3]| {
            let (ab, bc, ca) = (middle(a, b), middle(b, c), middle(c, a));
            [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
        };
        triangles = triangles.into_iter().flat_map(quarters).collect();
    }
    let nodes: Vec<[f64; 3]> = nodes.iter().map(|node| (node * radius).into()).collect();
    mesh_of(&nodes, &triangles.iter().map(|triangle| triangle.to_vec()).collect::<Vec<_>>())
}

/// A polygon in x and z, drawn out along y.
pub fn prism(corners: &[[f64; 2]], length: f64) -> Model {
    let end =
        |model: Model, y: f64| model.face(move |u, v| Vec3::new(u, y, v), [[-100.0, 100.0]; 2], vec![polygon(corners)]);
    (0..corners.len()).fold(end(end(Model::default(), 0.0), length), |model, i| {
        let ([x, z], [next_x, next_z]) = (corners[i], corners[(i + 1) % corners.len()]);
        model.parallelogram([x, 0.0, z], [next_x - x, 0.0, next_z - z], [0.0, length, 0.0])
    })
}

/// A pipe along z, 30 long.
pub fn pipe(inner: f64, outer: f64) -> Model {
    let wall = |model: Model, radius: f64| model.face(tube(radius), [[0.0, TAU], [0.0, 30.0]], rims(0.0, 30.0));
    let loops = || vec![vec![circle([0.0; 2], outer)], vec![circle([0.0; 2], -inner)]];
    let end = |model: Model, z: f64| model.face(move |u, v| Vec3::new(u, v, z), [[-outer, outer]; 2], loops());
    end(end(wall(wall(Model::default(), inner), outer), 0.0), 30.0)
}
