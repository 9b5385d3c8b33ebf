//! The rules that make an edge a line, and the caller's edits.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::common::model::{Model, rectangle};
use crate::common::shapes::*;
use crate::common::*;
use meshfront::Reference;

/// Strips of 10 by 10 that fold by these degrees. Each has three free edges or two, and the ends one more.
fn folded(degrees: &[f64]) -> Model {
    let steps = degrees.iter().flat_map(|degrees| [(0.0, degrees.to_radians()), (10.0, 0.0)]);
    extrusion(&[(10.0, 0.0)].into_iter().chain(steps).collect::<Vec<_>>(), 10.0)
}

/// Which of an extrusion's inner edges are lines. Each is the second edge of the face before it.
fn inner_lines(reference: &Reference, count: usize) -> Vec<bool> {
    (0..count as i64).map(|face| reference.lines().iter().any(|line| line.edge() == Some(4 * face + 1))).collect()
}

#[test]
fn a_cube_has_twelve_lines() {
    for settings in ["", "size=100", "reference.always_angle=180", "reference.rule=mean", "reference.rule=section"] {
        let reference =
            reference(&cube(10.0).moved(|point| nalgebra::Rotation3::new(Vec3::new(0.3, 0.5, 0.7)) * point), settings);
        assert_eq!(reference.lines().len(), 12, "{settings}");
        assert_within(reference.length(), 120.0, 1e-9);
        assert_within(reference.global_edge_value(), 90.0, 1e-6);
    }
}

#[test]
fn the_split_of_a_flat_plate_is_no_line() {
    let reference = reference(&folded(&[0.0]), "");
    assert_within(reference.length(), 60.0, 1e-9);
    assert!(reference.global_edge_value() < 1e-6);
}

#[test]
fn the_splits_of_a_tube_are_no_lines_however_narrow_a_part() {
    for (radius, split) in [(10.0, PI), (1.0, PI), (3.0, 0.1)] {
        let model = Model::default()
            .patch(tube(radius), [[0.0, split], [0.0, 30.0]])
            .patch(tube(radius), [[split, TAU], [0.0, 30.0]]);
        assert_within(reference(&model, "size=2 features.hole_rim=0").length(), 2.0 * TAU * radius, 1e-5);
    }
}

#[test]
fn a_seam_is_no_line_even_when_all_edges_are() {
    let model = Model::default().patch(tube(5.0), [[0.0, TAU], [0.0, 30.0]]).with_pcurves(true);
    assert_within(reference(&model, "reference.lines=all").length(), 20.0 * PI, 1e-5);
    assert_eq!(inner_lines(&reference(&folded(&[0.0]), "reference.lines=all"), 1), [true]);
}

#[test]
fn the_fillets_of_a_hat_section_are_bordered_by_lines() {
    // Within the reach of 4, a fillet of radius 2 turns through all its 90°, and one of radius 5 by 0.8 radians.
    for (radius, global) in [(2.0, 90.0), (5.0, 0.8f64.to_degrees())] {
        let reference = reference(&hat(radius), "size=8");
        assert_eq!(inner_lines(&reference, 8), [true; 8]);
        assert_within(reference.global_edge_value(), global, 0.005);
    }
    assert_eq!(inner_lines(&reference(&hat(2.0), "size=8 reference.reach=0"), 8), [false; 8]);
}

#[test]
fn a_split_beside_a_fillet_is_no_line() {
    let model = extrusion(&[(10.0, 0.0), (0.5, 0.0), (PI, FRAC_PI_2), (10.0, 0.0)], 30.0);
    assert_eq!(inner_lines(&reference(&model, "size=4"), 3), [false, true, true]);
}

#[test]
fn a_sphere_has_no_lines() {
    let reference = reference(&sphere(10.0), "");
    assert_eq!((reference.lines().len(), reference.length(), reference.global_edge_value()), (0, 0.0, 0.0));
}

#[test]
fn the_global_value_decides_between_five_and_thirty_degrees() {
    let lines = |degrees: &[f64], settings: &str| inner_lines(&reference(&folded(degrees), settings), degrees.len());
    assert_within(reference(&folded(&[10.0, -20.0, 24.0]), "").global_edge_value(), 18.0, 1e-6);
    assert_eq!(lines(&[10.0, -20.0, 24.0], ""), [false, true, true]);
    assert_eq!(lines(&[10.0, -20.0, 24.0], "reference.factor=1.2"), [false, false, true]);
    assert_eq!(lines(&[0.0, 4.5, 0.0, -5.0, 0.0], ""), [false, false, false, true, false]);
    assert_eq!(lines(&[90.0, -29.0, -90.0, 30.0], ""), [true, false, true, true]);
}

#[test]
fn an_edge_whose_fold_grows_is_judged_by_each_rule() {
    // The second face lifts by an angle that grows from 0° to 40° along the edge: the mean, and Γ, is 20°.
    let fan = |u: f64, v: f64| Vec3::new(10.0 + u * (v * PI / 90.0).cos(), v, u * (v * PI / 90.0).sin());
    let model = plate(10.0, 20.0).patch(fan, [[0.0, 5.0], [0.0, 20.0]]);
    let inner_length = |settings: &str| {
        let reference = reference(&model, &format!("size=1 reference.reach=0 {settings}"));
        reference.lines().iter().filter(|line| line.edge() == Some(1)).map(|line| line.length()).sum::<f64>()
    };
    assert_within(inner_length("reference.factor=1.25"), 20.0, 1e-9);
    assert_eq!(inner_length("reference.factor=1.25 reference.rule=mean"), 0.0);
    assert_within(inner_length("reference.factor=1.25 reference.rule=section"), 7.5, 0.02);
}

#[test]
fn free_and_branch_edges_are_lines_and_stay_out_of_the_global_value() {
    let model = folded(&[0.0, 20.0]).parallelogram([10.0, 0.0, 0.0], [0.0, 10.0, 0.0], [1.0, 0.0, 5.0]);
    let reference = reference(&model, "");
    assert_eq!(inner_lines(&reference, 2), [true, true]);
    assert_within(reference.global_edge_value(), 20.0, 1e-6);
}

#[test]
fn small_holes_are_left_out_but_a_small_outline_is_not() {
    assert_within(reference(&holed_plate(0.9), "size=2").length(), 80.0, 1e-9);
    assert_within(reference(&holed_plate(1.0), "size=2").length(), 80.0 + TAU, 1e-6);
    assert_within(reference(&holed_plate(1.0), "size=2 features.hole_rim=4").length(), 80.0, 1e-9);
    let tab = [[30.0, 31.0], [0.0, 1.0]];
    assert_within(reference(&plate(20.0, 20.0).face(flat, tab, vec![rectangle(tab)]), "size=2").length(), 84.0, 1e-9);
}

#[test]
fn edits_add_suppress_and_weight_lines_under_either_id_of_a_sewn_edge() {
    let mut reference = reference(&folded(&[0.0, 90.0]), "");
    reference.add_edge(7, 2.0).unwrap();
    reference.suppress_edge(5).unwrap();
    reference.weight_edge(0, 0.5).unwrap();
    assert_eq!(inner_lines(&reference, 2), [true, false]);
    assert_within(reference.lines().iter().map(|line| line.weight() * line.length()).sum(), 80.0 + 20.0 - 5.0, 1e-9);

    assert_says(reference.add_edge(99, 1.0).unwrap_err(), &["no edge 99"]);
    assert_says(reference.weight_edge(5, 1.0).unwrap_err(), &["edge 5 is no line"]);
    assert_says(reference.weight_edge(0, f64::NAN).unwrap_err(), &["weight"]);
    assert_says(reference.add_polyline(&[[0.0; 3], [f64::NAN; 3]], 1.0).unwrap_err(), &["point 1"]);
    assert_says(reference.add_polyline(&[[0.0; 3], [1e20; 3]], 1.0).unwrap_err(), &["unit"]);
}

#[test]
fn a_reference_file_applies_whole_or_not_at_all_and_what_is_written_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lines.toml");
    let mut edited = reference(&folded(&[0.0, 90.0]), "");
    let edits =
        "version = 1\nadd = [1]\nweight = [{ edge = 1, weight = 3 }]\n[[polyline]]\npoints = [[0, 0, 0], [3, 4, 0]]";

    std::fs::write(&path, edits.replace("edge = 1", "edge = 77")).unwrap();
    assert_says(edited.edit_from_file(&path).unwrap_err(), &["lines.toml: line 3", "no edge 77"]);
    assert_within(edited.length(), 90.0, 1e-9);

    std::fs::write(&path, edits).unwrap();
    edited.edit_from_file(&path).unwrap();
    edited.write(&path).unwrap();
    let mut other = reference(&cube(1.0), "");
    other.edit_from_file(&path).unwrap();
    assert_within(other.lines().iter().map(|line| line.weight() * line.length()).sum(), 90.0 + 30.0 + 5.0, 1e-9);
}
