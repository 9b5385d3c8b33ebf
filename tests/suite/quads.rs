//! Quads in rows, and the optimiser's work on the user's criteria.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::common::inspect::*;
use crate::common::model::{Model, circle, polygon, rectangle};
use crate::common::shapes::*;
use crate::common::*;
use meshfront::Criteria;

#[test]
fn a_rectangle_gets_its_grid_whichever_way_it_lies() {
    let turn = nalgebra::Rotation3::new(Vec3::new(0.3, -0.8, 0.5));
    let mesh = first_mesh(&plate(12.0, 7.0).moved(move |point| turn * point), "size=1");
    assert_eq!((mesh.elements().len(), mesh.nodes().len()), (12 * 7, 13 * 8));
    assert!(figures(&mesh).worst_quality > 0.999);
}

#[test]
fn rows_run_the_whole_length_of_a_hat_section_and_round_a_tube() {
    let mesh = first_mesh(&hat(4.0), "size=5");
    assert_eq!(figures(&mesh).triangles, 0);
    // Each node lies on one of 13 cuts across the section.
    assert!(mesh.nodes().iter().all(|node| (node[1] / 5.0 - (node[1] / 5.0).round()).abs() < 0.1));
    let tube = first_mesh(&Model::default().face(tube(10.0 / PI), [[0.0, TAU], [0.0, 8.0]], rims(0.0, 8.0)), "size=1");
    assert_eq!((tube.elements().len(), figures(&tube).triangles), (20 * 8, 0));
}

#[test]
fn a_tapering_strip_ends_each_row_in_one_triangle() {
    let outline = polygon(&[[0.0, -4.0], [60.0, -2.0], [60.0, 2.0], [0.0, 4.0]]);
    let figures =
        figures(&first_mesh(&Model::default().face(flat, [[0.0, 60.0], [-4.0, 4.0]], vec![outline]), "size=1"));
    assert!(figures.triangles <= 8 - 4 + 2 && figures.triangle_pairs == 0, "{figures:?}");
}

#[test]
fn smooth_parts_get_few_triangles_no_failed_element_and_no_node_off_them() {
    for (model, size) in
        [(torus(10.0, 4.0), 1.0), (sphere(10.0), 1.0), (crossing_pipes(), 1.5), (holed_plate(3.0), 1.0)]
    {
        let study = study(&model, &format!("size={size} candidates=2"));
        let (mesh, score) = (selected(&study).mesh().unwrap(), selected(&study).score().unwrap());
        let figures = figures(mesh);
        assert!(figures.triangles * 10 < score.elements && figures.triangle_pairs == 0, "{figures:?}");
        assert!(score.failed == 0 && figures.mean_quality > 0.96, "{figures:?}");
        assert_within(figures.mean_edge, size, 0.1);
        assert!(offsets(&model, mesh).iter().all(|&offset| offset < 1e-12));
    }
}

#[test]
fn quads_alone_keep_the_size() {
    for (model, size) in [(sphere(10.0), 1.0), (crossing_pipes(), 1.5), (holed_plate(3.0), 1.0)] {
        let figures = figures(&first_mesh(&model, &format!("size={size} elements=quad_only")));
        assert!(figures.triangles == 0 && figures.worst_quality > 0.5, "{figures:?}");
        assert_within(figures.mean_edge, size, 0.2);
    }
}

#[test]
fn quads_alone_keep_the_size_round_many_small_holes() {
    let intervals = [[0.0, 40.0], [0.0, 12.0]];
    let mut loops = vec![rectangle(intervals)];
    let hole = |i: f64| vec![circle([2.5 + 3.1 * i, 2.0 + (2.7 * i) % 8.0], -0.5 - 0.04 * i)];
    loops.extend((0..12).map(|i| hole(f64::from(i))));
    let figures = figures(&first_mesh(&Model::default().face(flat, intervals, loops), "size=1 elements=quad_only"));
    assert_eq!((figures.triangles, figures.euler), (0, 1 - 12));
    assert_within(figures.mean_edge, 1.0, 0.2);
}

#[test]
fn a_half_round_hem_is_not_refined_like_a_tube() {
    for radius in [0.15, 0.183, 0.25] {
        let hem = extrusion(&[(6.0, 0.0), (PI * radius, PI), (3.0, 0.0)], 20.0);
        assert_eq!(first_of(&reference(&hem, "size=1"), &Criteria::default(), "").1, 0, "radius {radius}");
    }
}

#[test]
fn the_optimiser_meets_the_limits_that_the_user_sets() {
    let reference = reference(&crossing_pipes(), "size=1.5");
    let outside = |criteria: &Criteria| {
        let (mesh, failed) = first_of(&reference, criteria, "");
        let is_outside = |corners: &Vec<Vec3>| corners.len() == 4 && angles(corners).iter().any(|&angle| angle > 106.0);
        (polygons(&mesh).filter(is_outside).count(), failed)
    };
    let (strict, failed) = outside(&criteria("criterion = [{ measure = 'max_angle', shape = 'quad', max = 106 }]"));
    let lenient = outside(&Criteria::default()).0;
    assert!(strict == failed && 5 * strict < lenient, "{strict} and {lenient}");
}

#[test]
fn nodes_leave_the_part_only_to_mend_a_failing_element() {
    // A step of 0.4 L is too high to be merged away and too low for an element.
    let step = extrusion(&[(6.0, 0.0), (0.0, FRAC_PI_2), (0.4, 0.0), (0.0, -FRAC_PI_2), (6.0, 0.0)], 8.0);
    let moved = |criteria: &Criteria| {
        let (mesh, failed) = first_of(&reference(&step, "size=1"), criteria, "");
        assert_eq!(failed, 0);
        let off = offsets(&step, &mesh).into_iter().zip(mesh.nodes().to_vec()).filter(|entry| entry.0 > 0.002);
        off.inspect(|(offset, node)| assert!(*offset <= 0.2 && (node[0] - 6.0).abs() <= 0.2)).count()
    };
    assert!(moved(&Criteria::default()) >= 5);
    assert_eq!(moved(&Criteria::preset("general").unwrap()), 0);
}

#[test]
fn criteria_that_nothing_meets_still_give_a_sound_mesh() {
    let impossible = criteria("criterion = [{ measure = 'min_angle', min = 91 }, { measure = 'length', min = 1e9 }]");
    let (mesh, failed) = first_of(&reference(&holed_plate(3.0), "size=1"), &impossible, "");
    assert_eq!(failed, mesh.elements().len());
    assert_within(figures(&mesh).area, 400.0 - 9.0 * PI, 0.01);
}
