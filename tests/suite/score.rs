//! SDG against closed forms, and the faults that make a mesh invalid.

use std::f64::consts::{PI, TAU};

use crate::common::inspect::polygons;
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{Mesh, Reference, Score};
use proptest::prelude::*;

fn score(reference: &Reference, settings: &str, mesh: Mesh) -> Score {
    rank(reference, settings, [mesh]).candidates()[0].score().unwrap().clone()
}

/// A fan of triangles with its rim on a circle.
fn regular_polygon(corners: u32, radius: f64) -> Mesh {
    let rim = (0..corners).map(|i| tube(radius)(TAU * f64::from(i) / f64::from(corners), 0.0).into());
    let fan: Vec<_> = (0..corners).map(|i| vec![i, (i + 1) % corners, corners]).collect();
    mesh_of(&rim.chain([[0.0; 3]]).collect::<Vec<_>>(), &fan)
}

#[test]
fn each_of_two_close_sheets_is_measured_against_its_own_mesh() {
    const GAP: f64 = 0.02;
    let sheets = plate(10.0, 10.0).parallelogram([0.0, 0.0, GAP], [10.0, 0.0, 0.0], [0.0, 10.0, 0.0]);
    let (mut nodes, lower) = grid(9, 11, |u, v| flat(10.0 * u, 10.0 * v));
    let count = nodes.len() as u32;
    nodes.extend(nodes.clone().into_iter().map(|[x, y, _]| [x, y, GAP]));
    let in_turns = lower.iter().flat_map(|quad| [quad.clone(), quad.iter().map(|node| node + count).collect()]);
    let mesh = mesh_of(&nodes, &in_turns.collect::<Vec<_>>());
    let worst = score(&reference(&sheets, "size=1"), "score.condense_geometry=max", mesh);
    assert!(worst.faults.is_empty() && worst.sdg < 1e-9, "{worst:?}");
}

#[test]
fn a_regular_polygon_against_its_circle() {
    let reference = reference(&disc(10.0), "size=4 reference.spacing=0.01");
    for corners in [6, 12, 20] {
        // At the angle θ from a side's middle, the circle is R (cos θ - cos α) from that side, for |θ| ≤ α.
        let alpha = PI / f64::from(corners);
        let (mean_cos, mean_cos2) = (alpha.sin() / alpha, 0.5 + (2.0 * alpha).sin() / (4.0 * alpha));
        let mean = 10.0 * (mean_cos - alpha.cos());
        let rms = 10.0 * (mean_cos2 - 2.0 * alpha.cos() * mean_cos + alpha.cos().powi(2)).sqrt();
        let sdg = |settings: &str| {
            score(&reference, &format!("score.surface_share=0 {settings}"), regular_polygon(corners, 10.0)).sdg
        };
        assert_within(sdg(""), rms, 1e-3);
        assert_within(sdg("score.condense_geometry=mean"), mean, 1e-3);
        assert_within(sdg("score.condense_geometry=max"), 10.0 * (1.0 - alpha.cos()), 1e-3);
        assert_within(sdg("score.condense_geometry=std_dev"), (rms * rms - mean * mean).sqrt(), 1e-3);
        // The nearest node is 2 R sin(φ / 2) away, for φ from 0 to α.
        assert_within(sdg("score.line_distance=node"), 10.0 * (2.0 - 2.0 * mean_cos).sqrt(), 1e-3);
        assert!(sdg("score.line_distance=line") < 1e-4);
    }
    let shrunk = score(&reference, "score.surface_share=0 score.line_distance=line", regular_polygon(12, 9.7));
    assert_within(shrunk.sdg, 0.3, 1e-3);
}

fn lifted(height: f64) -> Mesh {
    let (nodes, quads) = grid(10, 10, |u, v| Vec3::new(10.0 * u, 10.0 * v, height));
    mesh_of(&nodes, &quads)
}

#[test]
fn lines_and_surface_count_equally_and_lines_by_their_weight() {
    let mut reference = reference(&plate(10.0, 10.0), "size=1");
    assert_within(score(&reference, "", lifted(0.1)).sdg, 0.1, 1e-6);

    // The lines are 0.3 and 0 off the lifted mesh's edges, and the surface is 0.1 off.
    reference.clear();
    reference.add_polyline(&[[0., 0., 0.4], [10., 0., 0.4]], 1.0).unwrap();
    reference.add_polyline(&[[0., 5., 0.1], [10., 5., 0.1]], 2.0).unwrap();
    let sdg = |condenser: &str| score(&reference, &format!("score.condense_geometry={condenser}"), lifted(0.1)).sdg;
    assert_within(sdg("rms"), ((0.09 / 3.0 + 0.01) / 2.0f64).sqrt(), 1e-6);
    assert_within(sdg("mean"), (0.15 + 0.1) / 2.0, 1e-6);
    assert_within(sdg("weighted_mean"), 0.1, 1e-6);
    assert_within(sdg("max"), 0.3, 1e-6);
}

#[test]
fn a_perfect_mesh_scores_zero() {
    let score = score(&reference(&plate(10.0, 10.0), "size=1"), "", square_grid(10, 10));
    assert!(score.sdg < 1e-9 && score.sde < 1e-9, "{score:?}");
    assert_eq!((score.failed, score.flagged, score.faults.len()), (0, 0, 0));
}

#[test]
fn the_meshes_of_a_sphere_are_ranked_by_its_surface() {
    let study = rank(&reference(&sphere(10.0), "size=2"), "", (2..=4).map(|levels| geodesic(10.0, levels)));
    for (candidate, levels) in study.candidates().iter().zip(2..) {
        // Over a triangle with the sides s, the depth is Σ bᵢ bⱼ s² / 2R in its barycentric coordinates b.
        let (mut integral, mut total) = (0.0, 0.0);
        for [a, b, c] in polygons(&geodesic(10.0, levels)).map(|corners| [0, 1, 2].map(|i| corners[i])) {
            let (area, [x, y, z]) =
                ((b - a).cross(&(c - a)).norm(), [b - a, c - b, a - c].map(|side| side.norm_squared() / 20.0));
            (integral, total) =
                (integral + area * (x * x + y * y + z * z + x * y + y * z + z * x) / 90.0, total + area);
        }
        assert_within(candidate.score().unwrap().sdg, (integral / total).sqrt(), 0.04);
    }
    assert_eq!(study.selected(), Some(1), "its edges are 1.9 long, the others' 3.7 and 0.9");
}

#[test]
fn each_fault_is_named_and_keeps_its_mesh_off_the_front() {
    let reference = reference(&plate(10.0, 10.0), "size=1");
    type Damage = fn(&mut Vec<[f64; 3]>, &mut Vec<Vec<u32>>);
    let damages: [(&str, Damage); 9] = [
        ("cracks", |_, quads| drop(quads.remove(44))),
        ("cracks", |nodes, quads| {
            nodes.push(nodes[quads[44][0] as usize]);
            quads[44][0] = 121;
        }),
        ("face 0 is bare", |_, quads| quads.truncate(70)),
        ("off the part", |nodes, _| nodes[60][2] = 0.6),
        ("flipped", |_, quads| quads[44].reverse()),
        ("duplicate", |_, quads| quads.push(quads[44].clone())),
        ("flat or inverted", |nodes, _| nodes[60] = [5.6, 5.6, 0.0]),
        ("more than two elements", |nodes, quads| {
            nodes.push([5.5, 5.0, 0.2]);
            quads.push(vec![60, 61, 121]);
        }),
        ("folds", |nodes, quads| {
            *quads = quads.iter().flat_map(|q| [vec![q[0], q[1], q[2]], vec![q[0], q[2], q[3]]]).collect();
            nodes[60] = [6.3, 5.2, 0.0];
        }),
    ];
    for (fault, damage) in damages {
        let (mut nodes, mut quads) = grid(10, 10, |u, v| flat(10.0 * u, 10.0 * v));
        damage(&mut nodes, &mut quads);
        let study = rank(&reference, "", [mesh_of(&nodes, &quads), square_grid(3, 3)]);
        let damaged = &study.candidates()[0];
        assert_says(damaged.reason().unwrap_or_default(), &[fault]);
        assert!(damaged.score().is_some() && !damaged.is_valid() && !damaged.is_on_front());
        assert_eq!(study.selected(), Some(1));
    }
}

#[test]
fn a_small_hole_may_be_closed_and_a_large_one_may_not() {
    let closed = || {
        let (nodes, quads) = grid(10, 10, |u, v| flat(20.0 * u, 20.0 * v));
        mesh_of(&nodes, &quads)
    };
    assert_says(score(&reference(&holed_plate(3.0), "size=2"), "", closed()).faults.join(""), &["off the part"]);
    let allowed = score(&reference(&holed_plate(3.0), "size=2 features.hole_rim=10"), "", closed());
    assert!(allowed.faults.is_empty() && allowed.sdg < 1e-6, "{allowed:?}");
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_mesh_with_its_bad_elements_deleted_is_never_selected(column in 0..10usize, width in 0.001..0.45f64, along_border: bool) {
        // Without a whole strip at the border, the mesh is one whose nodes lie off the line by as much as is allowed.
        prop_assume!(along_border || column % 9 != 0 || width > 0.25);
        // One thin column of failing quads; or one thin row at the border, of which only one quad is deleted.
        let (mut nodes, quads) = grid(10, 10, |u, v| flat(10.0 * u, 10.0 * v));
        let (moved, towards) = if column == 9 { (9, 10.0 - width) } else { (column + 1, column as f64 + width) };
        for (index, node) in nodes.iter_mut().enumerate() {
            match along_border {
                true if index / 11 == 1 => node[1] = width,
                false if index % 11 == moved => node[0] = towards,
                _ => {}
            }
        }
        let is_deleted = |index: usize| if along_border { index == column.clamp(1, 8) } else { index % 10 == column };
        let kept: Vec<_> = (0..100).filter(|&index| !is_deleted(index)).map(|index| quads[index].clone()).collect();
        let study = rank(&reference(&plate(10.0, 10.0), "size=1"), "", [mesh_of(&nodes, &kept), mesh_of(&nodes, &quads)]);
        prop_assert_eq!(study.selected(), Some(1));
    }
}
