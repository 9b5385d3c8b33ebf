//! Elements with a node in the middle of each side.

use std::f64::consts::PI;

use crate::common::command::Folder;
use crate::common::inspect::*;
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{Mesh, Shape};

/// The least determinant of a flat element in x and y, from the textbook shape functions by finite differences.
fn least_jacobian(points: &[Vec3]) -> f64 {
    let at = |u: f64, v: f64| -> Vec3 {
        let (w, x, y) = (1.0 - u - v, 2.0 * u - 1.0, 2.0 * v - 1.0);
        let corner = |(a, b): (f64, f64)| 0.25 * (1.0 + a * x) * (1.0 + b * y) * (a * x + b * y - 1.0);
        let [across, up] = [x, y].map(|t| 0.5 * (1.0 - t * t));
        let weights = match points.len() {
            6 => vec![w * (2.0 * w - 1.0), u * x, v * y, 4.0 * w * u, 4.0 * u * v, 4.0 * v * w],
            _ => [
                [(-1., -1.), (1., -1.), (1., 1.), (-1., 1.)].map(corner),
                [across * (1.0 - y), up * (1.0 + x), across * (1.0 + y), up * (1.0 - x)],
            ]
            .concat(),
        };
        points.iter().zip(weights).map(|(point, weight)| point * weight).sum()
    };
    let grid = (0..=20).flat_map(|i| (0..=20).map(move |j| (f64::from(i) / 20.0, f64::from(j) / 20.0)));
    let determinant = |(u, v): (f64, f64)| (at(u + 1e-6, v) - at(u, v)).cross(&(at(u, v + 1e-6) - at(u, v))).z;
    grid.filter(|(u, v)| points.len() == 8 || u + v < 1.001).map(determinant).fold(f64::INFINITY, f64::min)
}

#[test]
fn mid_nodes_are_shared_and_lie_on_the_surface_and_its_edges() {
    for elements in ["tri", "quad"] {
        let model = crossing_pipes();
        let [first, second] =
            [1, 2].map(|order| study(&model, &format!("size=2 candidates=1 elements={elements} order={order}")));
        let [linear, mesh] = [&first, &second].map(|study| selected(study).mesh().unwrap());
        assert!(mesh.elements().all(|element| matches!(element.shape, Shape::Tri6 | Shape::Quad8)));
        assert_eq!(mesh.nodes().len(), linear.nodes().len() + edges(linear).len());
        assert!(offsets(&model, mesh).iter().all(|&offset| offset < 1e-12));
        for element in mesh.elements() {
            let (corners, middles) = element.nodes.split_at(element.nodes.len() / 2);
            for (i, &middle) in middles.iter().enumerate() {
                let [a, b] =
                    [i, (i + 1) % corners.len()].map(|i| (point(mesh, corners[i]) - point(mesh, middle)).norm());
                assert_within(a, b, 0.05);
            }
        }
        // Half as long a chord has a quarter of the sag.
        let [coarse, fine] = [&first, &second].map(|study| selected(study).score().unwrap().sdg);
        assert_within(fine, coarse / 4.0, 0.25);
    }
}

#[test]
fn no_element_is_inverted_round_tight_holes_and_thin_rings() {
    for (elements, rules) in ["tri", "quad"].into_iter().flat_map(|elements| {
        ["", "features.hole_nodes=4", "features.hole_nodes=4 features.washer_rings=1 features.washer_width=0.2"]
            .map(|rules| (elements, rules))
    }) {
        let mesh = first_mesh(&holed_plate(1.0), &format!("size=2 order=2 elements={elements} {rules}"));
        for element in mesh.elements() {
            let points: Vec<Vec3> = element.nodes.iter().map(|&node| point(&mesh, node)).collect();
            assert!(least_jacobian(&points) > 0.0, "{elements} {rules}: {points:?}");
        }
        if rules.is_empty() {
            assert_within(length_along(&mesh, |point| (point - flat(10.0, 10.0)).norm() < 1.001), 2.0 * PI, 0.11);
        }
    }
}

/// The plate of 10 by 10 as one quad, or as two triangles whose diagonal has its mid-node at (x, x).
fn plate_mesh(diagonal: Option<f64>) -> Mesh {
    let mut mesh = Mesh::new();
    let x = diagonal.unwrap_or(5.0);
    let nodes = [[0., 0.], [10., 0.], [10., 10.], [0., 10.], [5., 0.], [10., 5.], [5., 10.], [0., 5.], [x, x]];
    mesh.add_nodes(&nodes.map(|[x, y]| [x, y, 0.0])).unwrap();
    match diagonal {
        None => mesh.add_elements(Shape::Quad8, &[0, 1, 2, 3, 4, 5, 6, 7]).unwrap(),
        Some(_) => mesh.add_elements(Shape::Tri6, &[0, 1, 3, 4, 8, 7, 1, 2, 3, 5, 6, 8]).unwrap(),
    }
    mesh
}

#[test]
fn a_supplied_mesh_that_its_mid_nodes_invert_is_invalid() {
    // The Jacobian at the acute corners vanishes at x = 2.5.
    let study = rank(&reference(&plate(10.0, 10.0), "size=10"), "", [None, Some(2.6), Some(2.4)].map(plate_mesh));
    assert_eq!(
        study.candidates().iter().map(|candidate| candidate.is_valid()).collect::<Vec<_>>(),
        [true, true, false]
    );
    assert_says(study.candidates()[2].reason().unwrap(), &["inverted"]);
}

#[test]
fn each_format_has_its_own_names_for_them() {
    let folder = Folder::new();
    let written =
        |mesh: Mesh, name: &str| mesh.write(folder.path(name), &options("")).map(|_| folder.read(name)).unwrap();
    let quad = "CQUAD8         1       1       1       2       3       4       5       6+\n+              7       8\n";
    assert_says(written(plate_mesh(None), "m.bdf"), &[quad]);
    assert_says(
        written(plate_mesh(Some(5.0)), "m.bdf"),
        &["CTRIA6         1       1       1       2       4       5       9       8\n"],
    );
    assert_says(written(plate_mesh(None), "m.vtk"), &["8 0 1 2 3 4 5 6 7\nCELL_TYPES 1\n23\n"]);
    assert_says(written(plate_mesh(Some(5.0)), "m.vtk"), &["CELL_TYPES 2\n22\n22\n"]);
    assert_says(written(plate_mesh(None), "m.msh"), &["2 1 16 1\n1 1 2 3 4 5 6 7 8\n"]);
    assert_says(written(plate_mesh(Some(5.0)), "m.msh"), &["2 1 9 2\n"]);
}
