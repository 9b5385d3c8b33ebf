//! The sizes that curvature, proximity and the host ask for.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::common::inspect::{edge_length, polygons};
use crate::common::model::Model;
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{Mesh, Reference};

/// Triangles, under criteria that leave their lengths to the metric.
fn sized(model: &Model, settings: &str) -> Mesh {
    let settings = format!("elements=tri mesher.min_size=0.1 {settings}");
    first_of(&reference(model, &settings), &criteria("criterion = [{ measure = 'min_angle', min = 10 }]"), &settings).0
}

#[test]
fn curvature_sets_the_size_and_gradation_lets_it_grow() {
    let bend = extrusion(&[(20.0, 0.0), (PI, FRAC_PI_2), (20.0, 0.0)], 10.0);
    let mesh = sized(&bend, "size=2 mesher.curvature_angle=15 mesher.gradation=0.1");
    let on_bend = 2.0 * 15f64.to_radians();
    assert_within(edge_length(&mesh, |centre| centre.x > 20.0 && centre.z < 2.0), on_bend, 0.1);
    assert_within(edge_length(&mesh, |centre| (12.0..14.0).contains(&centre.x)), on_bend + 0.7, 0.12);
    assert_within(edge_length(&mesh, |centre| centre.x < 4.0), 2.0, 0.12);
}

#[test]
fn proximity_sets_the_size_in_a_narrow_strip() {
    assert_within(edge_length(&sized(&plate(40.0, 0.8), "size=2"), |_| true), 0.8 / 0.866, 0.1);
}

#[test]
fn a_stretched_metric_gives_long_elements_along_a_tube() {
    let model = Model::default().face(tube(2.0), [[0.0, TAU], [0.0, 60.0]], rims(0.0, 60.0));
    let count = |stretch: f64| {
        let mesh = sized(&model, &format!("size=4 mesher.curvature_angle=20 mesher.stretch={stretch}"));
        polygons(&mesh).filter(|corners| (20.0..40.0).contains(&corners[0].z)).count() as f64
    };
    let across = 2.0 * 20f64.to_radians();
    assert_within(count(3.0), 80.0 * PI / (0.433 * across * 3.0 * across), 0.12);
    assert_within(count(1.0), 80.0 * PI / (0.433 * across * across), 0.12);
}

#[test]
fn the_refinement_round_a_pinhole_stays_beside_it() {
    let mesh = first_mesh(&holed_plate(0.1), "size=1 elements=tri features.hole_rim=0");
    let is_short = |corners: &Vec<Vec3>| (0..3).any(|i| (corners[i] - corners[(i + 1) % 3]).norm() < 0.5);
    let short: Vec<Vec3> = polygons(&mesh).filter(is_short).flatten().collect();
    let middle = short.iter().sum::<Vec3>() / short.len() as f64;
    assert!(!short.is_empty() && short.iter().all(|corner| (corner - middle).norm() < 1.5));
}

fn wished(elements: &str, wish: impl Fn(&mut Reference) -> meshfront::Result<()>) -> Mesh {
    let mut reference = reference(&plate(30.0, 30.0).patch(flat, [[30.0, 60.0], [0.0, 30.0]]), "size=2");
    wish(&mut reference).unwrap();
    first_of(&reference, &Default::default(), &format!("elements={elements}")).0
}

#[test]
fn local_sizes_hold_where_the_host_asks_even_below_the_criteria() {
    for elements in ["tri", "quad"] {
        let on_face = wished(elements, |reference| reference.size_face(0, 0.7));
        assert_within(edge_length(&on_face, |centre| centre.x < 29.0), 0.7, 0.06);
        assert_within(edge_length(&on_face, |centre| centre.x > 40.0), 2.0, 0.1);

        let near = wished(elements, |reference| reference.size_near([15.0, 15.0, 0.0], 6.0, 0.5));
        assert_within(edge_length(&near, |centre| (centre - flat(15.0, 15.0)).norm() < 4.0), 0.5, 0.1);

        let on_edge = wished(elements, |reference| reference.size_edge(3, 0.6));
        assert_within(on_edge.nodes().iter().filter(|node| node[0] < 1e-9).count() as f64, 51.0, 0.1);

        let coarse = wished(elements, |reference| reference.size_face(1, 5.0));
        assert_within(edge_length(&coarse, |centre| centre.x > 48.0), 5.0, 0.15);
    }
}
