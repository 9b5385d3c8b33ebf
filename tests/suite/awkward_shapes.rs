//! The built-in mesher on shapes that break meshers. Every candidate must be valid, and the selected mesh must have
//! the topology and measures that theory gives.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::rc::Rc;

use crate::common::inspect::{Figures, figures, offsets};
use crate::common::model::{Model, Trace, circle, line, polygon, rectangle};
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{EdgeUse, Mesh, Tie};
use proptest::prelude::*;

/// Checks the studies of each kind of element, and returns the selected triangles whose nodes all stay on the part.
#[track_caller]
fn mesh(model: &Model, size: f64, euler: i64) -> (Mesh, Figures) {
    let kinds = [("quad_only", true, "on"), ("quad", true, "on"), ("tri", false, "on"), ("tri", true, "off")];
    let [.., last] = kinds.map(|(elements, pcurves, leaves)| {
        let settings =
            format!("size={size} candidates=3 elements={elements} features.hole_rim=0 mesher.leave_part={leaves}");
        let study = study(&model.clone().with_pcurves(pcurves), &settings);
        for candidate in study.candidates() {
            assert_eq!(candidate.reason(), None, "{settings}");
        }
        let mesh = selected(&study).mesh().unwrap().clone();
        let figures = figures(&mesh);
        assert_eq!((figures.euler, figures.flipped), (euler, 0), "{settings}: {figures:?}");
        assert!(elements != "quad_only" || figures.triangles == 0);
        for (offset, tie) in offsets(model, &mesh).into_iter().zip(mesh.ties()) {
            let limit = if matches!(tie, Tie::Face(..)) { 0.1 } else { 0.2 };
            assert!(offset <= size * if leaves == "on" { limit } else { 1e-12 }, "{settings}: {offset} from {tie:?}");
        }
        (mesh, figures)
    });
    last
}

fn has_node_at(mesh: &Mesh, point: [f64; 3]) -> bool {
    mesh.nodes().iter().any(|&node| (Vec3::from(node) - Vec3::from(point)).norm() < 1e-3)
}

#[test]
fn a_sphere_without_a_loop() {
    let (_, figures) = mesh(&sphere(10.0), 1.0, 2);
    assert_eq!(figures.free_length, 0.0);
    assert_within(figures.volume, 4000.0 * PI / 3.0, 0.006);
    assert_within(figures.mean_edge, 1.0, 0.1);
    assert!(figures.worst_quality > 0.7 && figures.mean_quality > 0.98, "{figures:?}");
}

#[test]
fn a_sphere_with_a_seam_and_poles_as_edges() {
    let mut model = Model::default().patch(ring(0.0, 10.0), GLOBE);
    // One pole is marked and the other is not. The two sides of the seam are edges of their own, to be sewn.
    model.edges[0].info.degenerate = true;
    assert_within(mesh(&model, 1.5, 2).1.area, 400.0 * PI, 0.01);
}

#[test]
fn a_seam_that_is_one_edge_used_twice_needs_no_pcurves() {
    for (mut model, euler, area) in [
        (Model::default().patch(tube(5.0), [[0.0, TAU], [0.0, 12.0]]), 0, 120.0 * PI),
        (Model::default().patch(ring(0.0, 8.0), GLOBE), 2, 256.0 * PI),
        (Model::default().patch(ring(10.0, 4.0), [[0.0, TAU]; 2]), 0, 160.0 * PI * PI),
    ] {
        model.faces[0].0.loops[0][3] = EdgeUse { edge: 1, reversed: true };
        let figures = figures(selected(&study(&model, "size=1 candidates=1 elements=tri")).mesh().unwrap());
        assert_eq!((figures.euler, figures.flipped), (euler, 0));
        assert_within(figures.area, area, 0.005);
    }
}

#[test]
fn a_sphere_with_a_hole_across_its_seam_and_one_without_its_cap() {
    let holed = Model::default().face(ring(0.0, 10.0), GLOBE, vec![vec![circle([0.1, 0.0], -0.3)]]);
    // The hole is close to a cap with the angular radius 0.3.
    assert_within(mesh(&holed, 1.0, 1).1.area, 200.0 * PI * (1.0 + 0.3f64.cos()), 0.005);
    let bowl = Model::default().face(ring(0.0, 10.0), GLOBE, vec![vec![line([TAU, 0.5], [0.0, 0.5])]]);
    assert_within(mesh(&bowl, 1.0, 1).1.area, 200.0 * PI * (1.0 + 0.5f64.sin()), 0.005);
}

#[test]
fn an_octant_with_a_corner_at_the_pole_and_a_half_whose_edge_passes_both_poles() {
    let corners = [[-0.5, 0.0], [FRAC_PI_2 - 0.5, 0.0], [FRAC_PI_2 - 0.5, FRAC_PI_2], [-0.5, FRAC_PI_2]];
    let mut sides = polygon(&corners);
    sides.remove(2);
    assert_within(mesh(&Model::default().face(ring(0.0, 10.0), GLOBE, vec![sides]), 1.0, 1).1.area, 50.0 * PI, 0.005);

    let meridian: Trace = Rc::new(|t| [0.0, -TAU * t]);
    let study =
        study(&Model::default().face(ring(0.0, 10.0), GLOBE, vec![vec![meridian]]), "size=1 candidates=1 elements=tri");
    let half = selected(&study).mesh().unwrap();
    assert_within(figures(half).area, 200.0 * PI, 0.005);
    assert!(half.nodes().iter().all(|node| node[1] > -1e-6), "the face lies on the left of its loop");
}

#[test]
fn a_torus_whole_and_with_a_hole() {
    let (_, figures) = mesh(&torus(10.0, 3.0), 1.0, 0);
    assert_eq!(figures.free_length, 0.0);
    assert_within(figures.volume, 2.0 * PI * PI * 90.0, 0.02);
    assert!(figures.worst_quality >= 0.7 && figures.mean_quality >= 0.98, "{figures:?}");
    mesh(&Model::default().face(ring(10.0, 3.0), [[0.0, TAU]; 2], vec![vec![circle([0.0, 0.0], -0.5)]]), 1.0, -1);
}

#[test]
fn cones_keep_their_apex() {
    for height in [3.0, 12.0, 60.0] {
        let (mesh, figures) = mesh(&cone(6.0, height), 1.0, 2);
        assert!(has_node_at(&mesh, [0.0, 0.0, height]), "height {height}");
        assert_within(figures.volume, 12.0 * PI * height, 0.02);
    }
}

#[test]
fn crossing_pipes_are_joined() {
    let (_, figures) = mesh(&crossing_pipes(), 1.5, -2);
    assert_within(figures.free_length, TAU * 32.0, 0.005);
    assert!(figures.worst_quality >= 0.7 && figures.mean_quality >= 0.98, "{figures:?}");
}

#[test]
fn a_thin_tube_stays_open() {
    let model = Model::default().face(tube(0.2), [[0.0, TAU], [0.0, 20.0]], rims(0.0, 20.0));
    // A square in the circle has 90 % of its circumference.
    assert_within(mesh(&model, 1.0, 0).1.area, 8.0 * PI, 0.1);
}

#[test]
fn a_void_faces_inward() {
    let (_, figures) = mesh(&with_box(cube(10.0), [3.0; 3], [4.0; 3]), 1.0, 4);
    assert_within(figures.volume, 1000.0 - 64.0, 1e-9);
}

#[test]
fn a_hairline_step_leaves_no_sliver() {
    let step = extrusion(&[(10.0, 0.0), (0.0, FRAC_PI_2), (0.01, 0.0), (0.0, -FRAC_PI_2), (10.0, 0.0)], 10.0);
    let (_, figures) = mesh(&step, 1.0, 1);
    assert_within(figures.area, 200.0, 0.002);
    assert!(figures.worst_quality > 0.6, "{figures:?}");
}

#[test]
fn a_sliver_face_is_meshed_across() {
    let (_, figures) = mesh(&extrusion(&[(10.0, 0.0), (0.02, 0.0), (10.0, 0.0)], 10.0), 1.0, 1);
    assert!(figures.worst_quality > 0.7, "{figures:?}");
}

#[test]
fn a_knife_edge_and_a_needle_point_stay_sharp() {
    let (_, knife) = mesh(&extrusion(&[(10.0, 0.0), (0.0, PI - 0.03), (10.0, 0.0)], 10.0), 1.0, 1);
    assert_within(knife.area, 200.0, 1e-6);
    let needle =
        Model::default().face(flat, [[0.0, 30.0], [0.0, 1.0]], vec![polygon(&[[0.0, 0.0], [30.0, 0.0], [0.0, 1.0]])]);
    let (mesh, figures) = mesh(&needle, 1.0, 1);
    assert!(has_node_at(&mesh, [30.0, 0.0, 0.0]));
    assert_within(figures.area, 15.0, 1e-6);
}

#[test]
fn a_narrow_round_tongue_keeps_its_tip() {
    for (width, length) in [(0.2, 1.1), (0.45, 1.4), (0.45, 2.3), (0.6, 0.9)] {
        let (left, right, top) = (5.0 - width / 2.0, 5.0 + width / 2.0, 4.0 + length);
        let mut outline =
            polygon(&[[left, top], [left, 4.], [0., 4.], [0., 0.], [10., 0.], [10., 4.], [right, 4.], [right, top]]);
        let round = circle([5.0, top], width / 2.0);
        outline[7] = Rc::new(move |t| round(t / 2.0));
        let (mesh, _) = mesh(&Model::default().face(flat, [[0.0, 10.0]; 2], vec![outline]), 1.0, 1);
        assert!(mesh.nodes().iter().any(|node| node[1] > top + width / 2.0 - 0.2), "{width} by {length}");
    }
}

#[test]
fn hems_do_not_fold() {
    for radius in [0.005, 0.03, 0.1, 0.3] {
        let (_, figures) = mesh(&extrusion(&[(6.0, 0.0), (PI * radius, PI), (3.0, 0.0)], 8.0), 1.0, 1);
        assert_within(figures.area, 8.0 * (9.0 + PI * radius), 0.05);
    }
}

#[test]
fn a_surface_that_stands_still_at_its_wavy_border() {
    let hill =
        |u: f64, v: f64| Vec3::new(10.0 * u.powi(3), v, 8.0 * u.powi(3) + (0.8 * v).sin() + 0.05 * u * (3.0 * v).cos());
    mesh(&Model::default().patch(hill, [[0.0, 1.0], [0.0, 15.0]]), 1.0, 1);
}

#[test]
fn a_part_far_from_the_origin() {
    let (_, figures) = mesh(&crossing_pipes().moved(|point| point + Vec3::repeat(1e6)), 1.5, -2);
    assert!(figures.worst_quality > 0.6, "{figures:?}");
}

#[test]
fn a_t_joint_with_gaps_is_sewn() {
    let gap = 5e-4;
    let model = plate(10.0, 10.0)
        .patch(flat, [[10.0 + gap, 20.0], [0.0, 3.7]])
        .patch(flat, [[10.0 + gap, 20.0], [3.7 + gap, 10.0]]);
    assert_within(mesh(&model, 1.0, 1).1.free_length, 60.0, 1e-4);
}

#[test]
fn three_sheets_share_their_edge() {
    let model = plate(10.0, 10.0).patch(flat, [[10.0, 20.0], [0.0, 10.0]]).parallelogram(
        [10., 2., 0.],
        [0., 6., 0.],
        [0., 0., 5.],
    );
    assert_within(mesh(&model, 1.0, 1).1.branch_length, 6.0, 1e-6);
}

#[test]
fn unsewn_flipped_and_duplicate_faces_make_one_cube() {
    let model = cube(10.0).flipped(1).flipped(4).parallelogram([0.0; 3], [10., 0., 0.], [0., 10., 0.]);
    let (_, figures) = mesh(&model, 1.0, 2);
    assert_within(figures.volume, 1000.0, 1e-9);
    assert_says(
        geometry(&model, "").notices().join("\n"),
        &["face 6: left out, as it duplicates face 4", "turned over"],
    );
}

#[test]
fn a_size_larger_than_the_part() {
    for size in [15.0, 1e6] {
        assert_within(mesh(&cube(10.0), size, 2).1.volume, 1000.0, 1e-9);
        assert_within(mesh(&sphere(5.0), size, 2).1.area, 100.0 * PI, 0.07);
        assert_within(mesh(&holed_plate(3.0), size, 0).1.area, 400.0 - 9.0 * PI, 0.03);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_wavy_plate_with_holes(
        height in 0.0..2.0f64,
        holes in prop::collection::vec((0.05..2.4f64, -0.5..0.5f64), 0..4),
        size in 0.7..4.0f64,
        axis in [-2.0..2.0f64, -2.0..2.0, -2.0..2.0],
    ) {
        let intervals = [[0.0, 24.0], [0.0, 8.0]];
        let mut loops = vec![rectangle(intervals)];
        loops.extend(holes.iter().zip(0..).map(|(&(radius, shift), i)| vec![circle([4.0 + 8.0 * f64::from(i), 4.0 + shift], -radius)]));
        let turn = nalgebra::Rotation3::new(Vec3::from(axis));
        let wave = move |u: f64, v: f64| turn * Vec3::new(u, v, height * (0.5 * u).sin() * (0.4 * v).cos());
        let (_, figures) = mesh(&Model::default().face(wave, intervals, loops), size, 1 - holes.len() as i64);
        prop_assert!(figures.worst_quality > 0.2, "{figures:?}");
    }

    #[test]
    fn any_bent_profile(steps in prop::collection::vec((0.002..1.0f64, -1.5..1.5f64, 0.02..1.0f64), 1..4), size in 0.5..3.0f64) {
        // Each bend is undone by the next, so that the profile never meets itself.
        let flat = |share: f64| (6.0 * share * share, 0.0);
        let mut profile = vec![(3.0, 0.0)];
        profile.extend(steps.iter().flat_map(|&(arc, turn, share)| [(3.0 * arc * arc, turn), flat(share), (arc, -turn), flat(1.0 - share)]));
        let length: f64 = profile.iter().map(|step| step.0).sum();
        assert_within(mesh(&extrusion(&profile, 8.0), size, 1).1.area, 8.0 * length, 0.05);
    }
}
