//! Tetrahedra and hexahedra from the built-in mesher. Every candidate must be valid.

use std::f64::consts::{PI, TAU};

use meshfront::{Criteria, Host, Mesh, Reference, Study, Tie};
use proptest::prelude::*;
use serde_json::json;

use crate::command::BOX;
use crate::common::command::Folder;
use crate::common::model::Model;
use crate::common::shapes::*;
use crate::common::solids::points_of;
use crate::common::volumes::{Volumes, area_vector, faces, jacobian, volumes};
use crate::common::*;

#[track_caller]
fn solid(reference: &Reference, settings: &str) -> (Mesh, Volumes) {
    let mesh = first_of(reference, &Criteria::default(), settings).0;
    let measured = volumes(&mesh);
    (mesh, measured)
}

/// Checks the volume of tets and of hexes, and returns the tets.
#[track_caller]
fn fills(model: &Model, size: f64, volume: f64, share: f64) -> (Mesh, Volumes) {
    let reference = reference(model, &format!("size={size}"));
    let [_, tets] = ["hex", "tet"].map(|elements| {
        let (mesh, measured) = solid(&reference, &format!("elements={elements}"));
        assert!(mesh.elements().all(|element| element.shape.name() == elements));
        assert_within(measured.total(), volume, share);
        (mesh, measured)
    });
    tets
}

fn refusal(model: &Model, settings: &str) -> String {
    new_study(&reference(model, settings), settings).run(None, &mut ()).unwrap_err().to_string()
}

fn mean_edge(mesh: &Mesh, is_counted: impl Fn(Vec3) -> bool) -> f64 {
    let edges = mesh.elements().map(|element| points_of(mesh, element)).filter(|p| is_counted(p[0]));
    let lengths: Vec<f64> = edges.flat_map(|p| [1, 3].map(|other| (p[other] - p[0]).norm())).collect();
    lengths.iter().sum::<f64>() / lengths.len() as f64
}

#[test]
fn round_solids_fill_with_good_tets_of_the_size() {
    for (model, volume) in [(sphere(7.0), 4.0 / 3.0 * PI * 343.0), (torus(8.0, 3.0), 2.0 * PI * PI * 72.0)] {
        let (mesh, measured) = fills(&model, 1.0, volume, 0.02);
        assert!(measured.worst > 0.4 && measured.mean > 0.85, "{} {}", measured.worst, measured.mean);
        assert_within(mean_edge(&mesh, |_| true), 1.0, 0.1);
    }
}

#[test]
fn cones_voids_and_unsewn_faces_fill() {
    for height in [3.0, 12.0, 60.0] {
        fills(&cone(6.0, height), 1.0, 12.0 * PI * height, 0.02);
    }
    fills(&with_box(cube(10.0), [3.0; 3], [4.0; 3]), 1.0, 936.0, 1e-9);
    fills(&cube(10.0).flipped(1).flipped(4).parallelogram([0.0; 3], [10., 0., 0.], [0., 10., 0.]), 2.0, 1000.0, 1e-9);
    fills(&sphere(5.0).moved(|point| point + Vec3::repeat(1e6)), 1.0, 500.0 * PI / 3.0, 0.03);
    for size in [15.0, 1e6] {
        fills(&cube(10.0), size, 1000.0, 1e-9);
        fills(&sphere(5.0), size, 500.0 * PI / 3.0, 0.15);
    }
}

fn slotted_block() -> Model {
    prism(&[[0., 0.], [8., 0.], [8., 4.], [4.02, 4.], [4.02, 1.], [4., 1.], [4., 4.], [0., 4.]], 4.0)
}

#[test]
fn every_candidate_of_hexes_is_valid_beside_a_hairline_slot() {
    let mut study = new_study(&reference(&slotted_block(), "size=1"), "elements=hex candidates=12");
    study.run(None, &mut ()).unwrap();
    assert_eq!(study.candidates().iter().map(|candidate| candidate.reason()).collect::<Vec<_>>(), vec![None; 12]);
}

#[test]
fn steps_knives_slots_and_thin_walls_fill() {
    let step = prism(&[[0., 0.], [10., 0.], [10., 4.], [5., 4.], [5., 4.01], [0., 4.01]], 6.0);
    assert!(fills(&step, 1.0, 240.3, 0.003).1.worst > 0.4, "the hairline step leaves no sliver");
    fills(&prism(&[[0., 0.], [12., 0.], [0., 0.5]], 5.0), 1.0, 15.0, 1e-6);
    fills(&slotted_block(), 1.0, 128.0 - 0.24, 0.01);
    // The wall is thinner than the sag of an edge.
    let (_, wall) = solid(&reference(&pipe(2.9, 3.0), "size=2.5"), "elements=tet");
    assert_within(wall.total(), 30.0 * PI * (9.0 - 2.9 * 2.9), 0.03);
}

#[test]
fn bodies_share_the_nodes_of_a_common_face_and_not_those_where_they_only_touch() {
    let mut model = with_box(with_box(cube(4.0), [4.0, 0.0, 0.0], [6.0, 4.0, 4.0]), [1.0, 1.0, 4.0], [2.0; 3]);
    model.bodies = vec![(0..6).collect(), [1].into_iter().chain(7..12).collect(), (12..18).collect()];
    let reference = reference(&model, "size=1");
    for elements in ["tet", "hex", "tet order=2"] {
        let (mesh, measured) = solid(&reference, &format!("elements={elements}"));
        measured.parts.iter().zip([64.0, 96.0, 8.0]).for_each(|(&part, expected)| assert_within(part, expected, 1e-9));
        assert_within(measured.area, 192.0 + 24.0, 1e-9);
        assert_eq!(mesh.parts().iter().map(|part| &*part.name).collect::<Vec<_>>(), ["body_1", "body_2", "body_3"]);
    }
}

#[test]
fn each_face_has_its_facets_and_its_set_and_each_node_its_tie() {
    let model = with_box(Model::default(), [0.0; 3], [3.0, 4.0, 5.0]);
    for elements in ["tet", "hex"] {
        let (mesh, _) = solid(&reference(&model, "size=1"), &format!("elements={elements}"));
        let (all, mut areas): (Vec<_>, _) = (mesh.elements().collect(), [Vec3::zeros(); 6]);
        for facet in mesh.facets() {
            let points = points_of(&mesh, all[facet.element as usize]);
            let face = faces(points.len()).nth(facet.side.into()).unwrap();
            areas[facet.face as usize] += area_vector(&face.iter().map(|&corner| points[corner]).collect::<Vec<_>>());
        }
        for (face, area) in [-20.0, 20.0, -15.0, 15.0, -12.0, 12.0].into_iter().enumerate() {
            assert!((areas[face] - Vec3::ith(face / 2, area)).norm() < 1e-9, "{areas:?}");
        }
        let on_top = (0..).zip(mesh.nodes()).filter(|entry| entry.1[2] > 5.0 - 1e-9).map(|entry| entry.0);
        assert_eq!((&*mesh.sets()[5].name, &mesh.sets()[5].members), ("face_5", &on_top.collect()));
        for (tie, &node) in mesh.ties().iter().zip(mesh.nodes()) {
            let depth = (0..3).map(|axis| node[axis].min(3.0 + axis as f64 - node[axis])).fold(1.0, f64::min);
            match *tie {
                Tie::Body(body) => assert!(body == 0 && depth > 0.01),
                Tie::Face(face, uv) => {
                    assert!((Vec3::from(model.surface_point(face, uv).unwrap()) - Vec3::from(node)).norm() < 1e-9)
                }
                _ => assert!(depth.abs() < 1e-9),
            }
        }
    }
}

#[test]
fn ten_node_tets_lie_on_the_surface_and_are_upright_throughout() {
    let ring = |model: &Model, size: f64| {
        solid(&reference(model, &format!("size={size}")), "elements=tet order=2 mesher.leave_part=off").0
    };
    let (round, hollow) = (ring(&torus(5.0, 2.0), 1.5), ring(&pipe(1.0, 2.0), 2.0));
    let steps = || {
        (0..=7).flat_map(|i| {
            (0..=7 - i).flat_map(move |j| (0..=7 - i - j).map(move |k| Vec3::new(i.into(), j.into(), k.into()) / 7.0))
        })
    };
    for (mesh, volume) in [(&round, 40.0 * PI * PI), (&hollow, 90.0 * PI)] {
        let mut sum = 0.0;
        for points in mesh.elements().map(|element| points_of(mesh, element)) {
            assert!(steps().all(|at| jacobian(&points, at) > 0.0));
            // A rule of degree 3, which is exact.
            let off_centre =
                (0..4).map(|i| Vec3::repeat(1.0 / 6.0) + if i < 3 { Vec3::ith(i, 1.0 / 3.0) } else { Vec3::zeros() });
            sum += (0.45 * off_centre.map(|at| jacobian(&points, at)).sum::<f64>()
                - 0.8 * jacobian(&points, Vec3::repeat(0.25)))
                / 6.0;
        }
        assert_within(sum, volume, 0.004);
    }
    for node in round.sets()[0].members.iter().map(|&node| round.nodes()[node as usize]) {
        assert_within((node[0].hypot(node[1]) - 5.0).hypot(node[2]), 2.0, 1e-3);
    }
}

#[test]
fn a_sheet_gets_layers_of_nearly_square_hexes() {
    let reference = reference(&pipe(9.0, 10.5), "size=2");
    let (mesh, measured) = solid(&reference, "elements=hex hex.layers=3");
    assert!(measured.worst > 0.9, "{}", measured.worst);
    assert_within(measured.total(), 30.0 * PI * (10.5 * 10.5 - 81.0), 0.01);
    let mut levels: Vec<i64> =
        mesh.nodes().iter().map(|node| (100.0 * node[0].hypot(node[1])).round() as i64).collect();
    levels.sort_unstable();
    levels.dedup();
    assert_eq!(levels, [900, 950, 1000, 1050]);
    let (finer, _) = solid(&reference, "elements=hex hex.layers=3 hex.splits=1 order=2");
    assert_eq!((finer.elements().len(), finer.sets().len()), (8 * mesh.elements().len(), 4));
}

#[test]
fn splitting_makes_eight_of_each_hex_and_comes_nearer_to_the_part() {
    let reference = reference(&sphere(3.0), "size=1");
    let [coarse, fine] = [0, 1].map(|splits| solid(&reference, &format!("elements=hex hex.splits={splits}")));
    assert_eq!(fine.0.elements().len(), 8 * coarse.0.elements().len());
    assert_within((36.0 * PI - coarse.1.total()) / (36.0 * PI - fine.1.total()), 4.0, 0.2);
}

#[test]
fn local_sizes_reach_the_inside_by_finer_tets_or_by_templates() {
    let mut reference = reference(&cube(16.0), "size=2");
    let plain = solid(&reference, "elements=hex").0;
    reference.size_near([8.0; 3], 3.0, 0.7).and_then(|()| reference.size_near([0.0; 3], 5.0, 0.7)).unwrap();
    let is_near = |point: Vec3| (point - Vec3::repeat(8.0)).norm() < 2.5;
    let tets = solid(&reference, "elements=tet").0;
    assert_within(mean_edge(&tets, is_near), 0.7, 0.25);
    assert_within(mean_edge(&tets, |point| point.min() > 13.0), 2.0, 0.2);
    for local in ["tets", "templates"] {
        let (mesh, measured) = solid(&reference, &format!("elements=hex hex.local={local}"));
        assert_within(measured.total(), 4096.0, 1e-9);
        assert_within(measured.area, 6.0 * 256.0, 1e-9);
        let count =
            |mesh: &Mesh, is_in: &dyn Fn(Vec3) -> bool| mesh.nodes().iter().filter(|&&node| is_in(node.into())).count();
        for is_in in [&is_near as &dyn Fn(Vec3) -> bool, &|point: Vec3| point.norm() < 5.0 && point.min() < 1e-9] {
            assert!(2 * count(&mesh, is_in) > 3 * count(&plain, is_in), "{local}");
        }
    }
}

#[test]
fn an_open_or_crossed_part_is_refused_with_the_place() {
    let mut open = cube(10.0);
    open.faces.pop();
    assert_says(refusal(&open, "elements=tet"), &["boundary is open", "face ", "at edge ", ", 10)"]);
    assert_says(refusal(&crossing_pipes(), "elements=hex size=3"), &["boundary is open"]);
    let crossed = with_box(cube(10.0), [7.3, 2.1, 2.2], [6.0, 4.0, 4.0]);
    assert_says(refusal(&crossed, "elements=tet size=2"), &["crosses itself: face 1 meets face", "near (10, "]);
    assert_says(refusal(&pipe(9.0, 10.5), "elements=tet size=3 midsurface=on"), &["without midsurface"]);
    assert!(selected(&study(&cube(10.0), "elements=tet size=1 limit.elements=20000 candidates=1")).is_valid());
    assert_says(
        study(&cube(10.0), "elements=tet size=1 limit.elements=5000 candidates=1").candidates()[0].reason().unwrap(),
        &["limit.elements"],
    );
}

#[test]
fn a_study_of_solids_is_the_same_at_any_thread_count_in_any_unit_and_from_its_folder() {
    let (folder, model) = (Folder::new(), cone(4.0, 7.0));
    let run = |model: &Model, settings: &str, is_stored: bool| {
        let mut study: Study = new_study(&reference(model, settings), &format!("elements=tet candidates=3 {settings}"));
        is_stored.then(|| study.store_in(folder.root()));
        study.run(None, &mut ()).unwrap();
        selected(&study).mesh().unwrap().clone()
    };
    let first = run(&model, "size=1 threads=1", true);
    assert!(first == run(&model, "size=1 threads=3", false) && first == run(&model, "size=1", true));
    let in_metres = run(&model.moved(|point| point / 1000.0), "size=0.001", false);
    assert!(first.elements().map(|own| own.nodes).eq(in_metres.elements().map(|own| own.nodes)));
}

#[test]
fn the_command_writes_bodies_and_faces_and_its_count_of_failures_is_the_checks() {
    let folder = Folder::new();
    folder.write("box.off", BOX);
    folder.write("own.toml", "version = 1\nbase = 'crash'\ncriterion = [{ measure = 'min_dihedral', min = 45 }]");
    let study = folder.json("mesh box.off --size 5 --elements tet --candidates 1 --criteria own.toml -o box.k");
    let check = folder.json("check box.k --size 5 --criteria own.toml");
    assert_eq!(
        json!([check["failed"], check["failures"][0]["measure"]]),
        json!([study["candidates"][0]["failed"], "min_dihedral"])
    );
    assert_eq!(json!([check["parts"][0]["name"], check["sets"][5]["name"]]), json!(["body_1", "face_6"]));
    assert_eq!(folder.read("box.k").matches("*SET_SEGMENT_TITLE").count(), 6);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_star_shaped_prism_fills(radii in prop::collection::vec(1.0..5.0f64, 4..9), length in 0.3..4.0f64, size in 0.8..2.5f64) {
        let turn = TAU / radii.len() as f64;
        let corners: Vec<[f64; 2]> = radii.iter().zip(0..).map(|(r, i)| [r * (turn * f64::from(i)).cos(), r * (turn * f64::from(i)).sin()]).collect();
        let area: f64 = (0..radii.len()).map(|i| 0.5 * radii[i] * radii[(i + 1) % radii.len()] * turn.sin()).sum();
        prop_assert!(fills(&prism(&corners, length), size, area * length, 0.05).1.worst > 0.1);
    }
}
