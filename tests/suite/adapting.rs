//! Estimating an error, and remeshing.

use std::f64::consts::{PI, TAU};

use meshfront::SetKind::{Elements, Nodes};
use meshfront::{Mesh, Shape};
use proptest::prelude::*;

use crate::common::command::Folder;
use crate::common::fields::*;
use crate::common::inspect::{figures, length_along};
use crate::common::shapes::*;
use crate::common::volumes::volumes;
use crate::common::*;

#[track_caller]
fn remesh(mesh: &Mesh, settings: &str) -> Mesh {
    mesh.remesh(None, &options(settings), &mut ()).unwrap()
}

fn content_of_part(mesh: &Mesh, part: usize) -> f64 {
    contents(mesh).iter().enumerate().filter(|own| mesh.element_part(own.0) == Some(part)).map(|own| own.1).sum()
}

#[test]
fn the_estimate_of_a_parabola_is_its_true_error() {
    // The slope of x² misses 2x by h / √3, and its values by h² / √30, in the mean of squares.
    for mut mesh in
        [square(40), block(20, Shape::Tet4, |at| at)].map(|mesh| with_field(mesh, "u", Nodes, |at| at.x * at.x))
    {
        let h = mesh.nodes()[1][0];
        let estimate = mesh.estimate("u", &options(""), &mut ()).unwrap();
        assert_within(estimate.error, h / 3f64.sqrt(), 0.06);
        assert_within(estimate.relative, estimate.error / (4.0f64 / 3.0).sqrt(), 0.01);
        assert_within(
            mesh.field("error").unwrap().values.iter().map(|own| own * own).sum(),
            estimate.error.powi(2),
            1e-9,
        );
        assert_within(
            mesh.estimate("u", &options("adapt.estimator=hessian"), &mut ()).unwrap().error,
            h * h / 30f64.sqrt(),
            0.15,
        );
        assert!(mesh.field("size").is_err() && mesh.field("metric").is_ok());
    }
}

#[test]
fn a_kink_between_materials_is_no_error() {
    let mut mesh = with_field(with_parts(square(8), |at| at.x > 0.5), "u", Nodes, |at| at.x.max(3.0 * at.x - 1.0));
    for estimator in ["gradient", "hessian"] {
        assert_eq!(mesh.estimate("u", &options(&format!("adapt.estimator={estimator}")), &mut ()).unwrap().error, 0.0);
        assert!(remesh(&mesh, "").elements().len() < 64);
    }
}

/// After some rounds, with the root of the mean squared error of the interpolant at the elements' centres.
fn adapted(mut mesh: Mesh, solution: impl Fn(Vec3) -> f64 + Copy, settings: &str, rounds: usize) -> (Mesh, f64) {
    for _ in 0..rounds {
        mesh = with_field(mesh, "u", Nodes, solution);
        mesh.estimate("u", &options(settings), &mut ()).unwrap();
        mesh = remesh(&mesh, settings);
    }
    let mean = |element: meshfront::Element| {
        element.nodes.iter().map(|&node| solution(inspect::point(&mesh, node))).sum::<f64>()
            / element.nodes.len() as f64
    };
    let misses = mesh.elements().zip(places(&mesh, Elements)).map(|(element, at)| mean(element) - solution(at));
    let error = misses.zip(contents(&mesh)).map(|(miss, content)| content * miss * miss).sum::<f64>().sqrt();
    (with_field(mesh, "u", Nodes, solution), error)
}

#[test]
fn a_count_and_an_error_are_met_and_the_hessian_beats_the_gradient_on_a_front() {
    let front = |at: Vec3| (60.0 * (at.x + 0.4 * at.y + 0.2 * at.z - 0.7)).tanh();
    let (round, coarse) = adapted(square(20), front, "adapt.elements=2000", 5);
    let (long, fine) = adapted(square(20), front, "adapt.elements=2000 adapt.estimator=hessian", 5);
    for mesh in [&round, &long] {
        assert_within(mesh.elements().len() as f64, 2000.0, 0.2);
        assert_tiles(mesh, 1.0, 4.0);
    }
    assert!(fine < coarse / 4.0, "{fine} {coarse}");
    let mut mesh = adapted(square(20), front, "adapt.error=0.08", 5).0;
    assert_within(mesh.estimate("u", &options(""), &mut ()).unwrap().relative, 0.08, 0.2);

    let (solid, error) =
        adapted(block(8, Shape::Tet4, |at| at), front, "adapt.elements=4000 adapt.estimator=hessian", 4);
    assert_within(volumes(&solid).total(), 1.0, 1e-10);
    assert_within(solid.elements().len() as f64, 4000.0, 0.35);
    assert!(error < adapted(block(9, Shape::Tet4, |at| at), front, "", 0).1 / 8.0, "{error}");
}

#[test]
fn values_on_elements_serve_as_a_gradient() {
    let mut mesh = with_field(square(40), "stress", Elements, |at| 2.0 * at.x);
    // A triangle of this grid has a variance of h² / 18 in x.
    assert_within(mesh.estimate("stress", &options(""), &mut ()).unwrap().error, 2.0 / 40.0 / 18f64.sqrt(), 0.1);
}

#[test]
fn interfaces_sets_and_fields_survive_refining_and_coarsening() {
    let is_held = |at: Vec3| at.y < 1e-12 && at.x < 0.75 + 1e-12 || at.x < 1e-12;
    let is_probe = |at: Vec3| (at - Vec3::new(0.75, 0.75, 0.0)).norm() < 1e-12;
    for start in [square(8), block(4, Shape::Tet4, |at| at), block(4, Shape::Hex8, |at| at)] {
        let start = with_set(
            with_set(with_parts(start, |at| at.x > 0.5 && at.y < 0.25), "held", Nodes, is_held),
            "probe",
            Nodes,
            is_probe,
        );
        let mut mesh = with_field(with_set(start, "upper", Elements, |at| at.y > 0.5), "u", Nodes, |at| {
            1.0 + at.x - 2.0 * at.y + at.z
        });
        for size in [0.08, 0.4] {
            mesh = remesh(&with_size(mesh, |_| size), "");
            assert_within(content_of_part(&mesh, 1), 0.125, 1e-10);
            assert_within(content_of_part(&mesh, 0), 0.875, 1e-10);
            assert_eq!((set(&mesh, "held"), set(&mesh, "probe").len()), (&members(&mesh, Nodes, is_held)[..], 1));
            assert!(is_probe(inspect::point(&mesh, set(&mesh, "probe")[0])));
            let all = contents(&mesh);
            assert_within(set(&mesh, "upper").iter().map(|&own| all[own as usize]).sum(), 0.5, 0.25);
            let pairs = places(&mesh, Nodes).into_iter().zip(&mesh.field("u").unwrap().values);
            assert!(pairs.into_iter().all(|(at, value)| (1.0 + at.x - 2.0 * at.y + at.z - value).abs() < 1e-12));
            assert!(unit_share(&mesh, |_| Tensor::identity() / (size * size)) > if size < 0.1 { 0.95 } else { 0.5 });
        }
    }
}

#[test]
fn without_a_part_the_old_mesh_is_lifted_and_keeps_its_sharp_lines() {
    let ball = with_size(geodesic(1.0, 3), |_| 0.06);
    // The old facets sag by 0.015.
    assert!(
        off_sphere(&remesh(&ball, ""), 1.0) < 5e-4 && off_sphere(&remesh(&ball, "adapt.surface=facets"), 1.0) > 0.01
    );
    assert_eq!(figures(&remesh(&ball, "")).euler, 2);
    let coarse = remesh(&with_size(geodesic(1.0, 4), |_| 5.0), "adapt.tolerance=0.02");
    assert!(places(&coarse, Elements).iter().all(|at| at.norm() > 0.979) && coarse.elements().len() < 700);

    let ring =
        remesh(&with_size(triangles(12, 2, |u, v| flat((PI * u).cos(), (PI * u).sin()) * (2.0 - v)), |_| 0.05), "");
    assert_within(figures(&ring).area, 1.5 * PI, 3e-4);
    assert_within(length_along(&ring, |at| at.y.abs() < 1e-12), 2.0, 1e-12);

    // A fold of 10° between planes, and a step of 20° in a straight border.
    let roof = |u: f64, v: f64| {
        Vec3::new(
            2.0 * u - 1.0,
            v * (1.0 + 0.36 * (2.0 * u - 1.0).max(0.0)),
            (2.0 * u - 1.0).abs() * 5f64.to_radians().tan(),
        )
    };
    let (old, new) = (triangles(8, 4, roof), remesh(&with_size(triangles(8, 4, roof), |_| 0.07), ""));
    assert_within(figures(&new).area, figures(&old).area, 1e-10);
    assert_within(length_along(&new, |at| at.x.abs() < 1e-12), 1.0, 1e-10);
}

#[test]
fn with_a_part_the_nodes_go_onto_it() {
    let model = pipe(2.0, 4.0);
    let (part, start) =
        (geometry(&model, "size=1.5"), first_mesh(&model, "size=1.5 elements=tet order=2 mesher.leave_part=off"));
    let mesh = with_size(start, |at| 0.5 + 0.1 * at.z).remesh(Some(&part), &options(""), &mut ()).unwrap();
    let all = volumes(&mesh);
    let off = |at: Vec3| {
        [at.xy().norm() - 2.0, at.xy().norm() - 4.0, at.z, at.z - 30.0].map(f64::abs).into_iter().fold(1.0, f64::min)
    };
    assert!(all.skin.iter().flatten().all(|&node| off(inspect::point(&mesh, node)) < 1e-3) && all.worst > 0.1);
    assert!(mesh.elements().all(|element| element.shape == Shape::Tet10) && mesh.facets().len() == all.skin.len());
    assert_within(all.total(), 360.0 * PI, 0.02);
    assert_says(
        with_size(square(2), |_| 0.2).remesh(Some(&geometry(&sphere(50.0), "")), &options(""), &mut ()).unwrap_err(),
        &["does not lie on the part"],
    );
}

#[test]
fn a_slit_and_a_branch_stay() {
    // The two lips of the slit lie on each other, and the field differs between them.
    let slit = triangles(16, 2, |u, v| flat((TAU * u).cos(), (TAU * u).sin()) * (2.0 - v));
    let mut slit = with_size(slit, |_| 0.15);
    slit.set_field("turn", Nodes, 1, (0..51).map(|node| f64::from(node % 17)).collect()).unwrap();
    let mesh = remesh(&slit, "");
    let lips = members(&mesh, Nodes, |at| at.x > 0.0 && at.y.abs() < 1e-9)
        .into_iter()
        .map(|node| mesh.field("turn").unwrap().values[node as usize]);
    assert!(lips.clone().all(|turn| !(1e-6..16.0 - 1e-6).contains(&turn)) && figures(&mesh).euler == 1);
    assert!([0.0, 16.0].iter().all(|own| lips.clone().filter(|turn| (turn - own).abs() < 1e-6).count() > 5));

    let nodes = [
        [0., 0., 0.],
        [0., 1., 0.],
        [1., 0., 0.],
        [1., 1., 0.],
        [-1., 0., 0.],
        [-1., 1., 0.],
        [0., 0., 1.],
        [0., 1., 1.],
    ];
    let tee = remesh(&with_size(mesh_of(&nodes, &[vec![0, 2, 3, 1], vec![0, 1, 5, 4], vec![0, 6, 7, 1]]), |_| 0.1), "");
    assert_within(figures(&tee).area, 3.0, 1e-10);
    assert_within(figures(&tee).branch_length, 1.0, 1e-10);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_metric_leaves_a_sound_mesh(direction in [-1.0..1.0, -1.0..1.0, 0.1..1.0], across in 0.02..0.3, along in 0.2..2.0, slope in 0.0..0.5) {
        let metric = |at: Vec3| stretched(direction.into(), across + slope * (at.x - 0.4).abs(), along);
        assert_tiles(&remesh(&with_metric(square(5), metric), ""), 1.0, 4.0);
        let all = volumes(&remesh(&with_metric(with_parts(block(3, Shape::Tet4, |at| at), |at| at.amax() < 0.66), metric), ""));
        assert_within(all.parts[1], 8.0 / 27.0, 1e-10);
        assert_within(all.total(), 1.0, 1e-10);
        assert_within(all.area, 6.0, 1e-10);
    }
}

#[test]
fn what_cannot_be_adapted_is_refused() {
    let refusal = |mesh: Mesh| mesh.remesh(None, &options(""), &mut ()).unwrap_err();
    assert_says(refusal(with_size(square(4), |_| 1e-6)), &["limit.elements"]);
    assert_says(refusal(with_size(block(1, Shape::Tet4, |at| -at), |_| 0.5)), &["element 1 (index 0)", "inverted"]);
    assert_says(refusal(with_size(triangles(1, 1, |u, _| flat(u, 0.0)), |_| 0.5)), &["element 1", "flat"]);
    let mut mesh = with_field(square(2), "u", Nodes, |at| 1.0 / (at.x - 0.5));
    assert_says(mesh.estimate("u", &options(""), &mut ()).unwrap_err(), &["\"u\" is inf at node 2"]);
    assert_says(mesh.estimate("v", &options(""), &mut ()).unwrap_err(), &["no field \"v\"", "[\"u\"]"]);
    assert_eq!(mesh.fields().len(), 1);
}

#[test]
fn the_commands_adapt_refine_transfer_and_damage() {
    let (folder, write) = (Folder::new(), options(""));
    let bump = |at: Vec3| (-30.0 * (at - flat(0.5, 0.5)).norm_squared()).exp();
    with_field(with_field(square(16), "heat", Nodes, bump), "deviation", Elements, |_| 0.0)
        .write(folder.path("one.vtu"), &write)
        .unwrap();
    with_field(with_field(square(16), "heat", Nodes, bump), "damage", Nodes, |at| 1.2 * bump(at))
        .write(folder.path("two.vtk"), &write)
        .unwrap();
    let read = |name: &str| Mesh::read(folder.path(name)).unwrap();

    let told = folder.json("adapt one.vtu --count 900 --conserve -o adapted.vtu");
    assert_within(told["counts"]["tri"].as_f64().unwrap(), 900.0, 0.2);
    assert!(told["relative_error"].as_f64().unwrap() > 0.05 && told["fields"][0]["name"] == "heat");
    assert_within(integral(&read("adapted.vtu"), "heat"), integral(&read("one.vtu"), "heat"), 1e-10);
    assert_eq!(folder.json("refine one.vtu --scheme split --levels 2 -o fine.inp")["counts"]["tri"], 512 * 16);
    assert_says(&folder.json("refine one.vtu -o fine.k")["notices"], &["fields left out"]);
    folder.json("transfer two.vtk fine.inp -o fine.vtu");
    assert_within(integral(&read("fine.vtu"), "heat"), integral(&read("one.vtu"), "heat"), 1e-6);
    assert_says(&folder.json("damage two.vtk --size 0.02 -o holed.vtu")["notices"], &["elements removed"]);
    assert_eq!(figures(&read("holed.vtu")).euler, 0);

    folder.assert_refused("adapt two.vtk -o none.vtu", &["two.vtk", "--field", "\"heat\", \"damage\""]);
    folder.assert_refused("adapt fine.inp -o none.vtu", &["no solution"]);
    folder.assert_refused("adapt one.vtu -o one.vtu", &["write to another file"]);
    folder.assert_refused("transfer one.vtu fine.inp -o none.k", &["only .vtu and .vtk"]);
    folder.assert_refused("transfer fine.inp one.vtu -o none.vtu", &["fine.inp: has no fields"]);
    folder.assert_refused("refine one.vtu --marks hot -o none.vtu", &["no set has the name \"hot\""]);
}

#[test]
fn a_hem_is_coarsened_without_a_fold() {
    let model = extrusion(&[(12.0, 0.0), (0.55 * PI, PI), (6.0, 0.0)], 40.0);
    let (part, start) = (geometry(&model, "size=3"), first_mesh(&model, "size=3 elements=tri"));
    let metrics = [Vec3::x(), Vec3::y(), Vec3::z()].map(|axis| stretched(axis, 0.3, 30.0));
    for metric in metrics.into_iter().chain([Tensor::identity() / 36.0]) {
        let mesh = with_metric(start.clone(), |_| metric).remesh(Some(&part), &options(""), &mut ()).unwrap();
        let mut normals = std::collections::HashMap::new();
        for (element, p) in mesh.elements().zip(inspect::polygons(&mesh)) {
            let normal = (p[1] - p[0]).cross(&(p[2] - p[0])).normalize();
            normals.extend((0..3).map(|i| ([element.nodes[i], element.nodes[(i + 1) % 3]], normal)));
        }
        assert!(normals.iter().all(|(&[a, b], own)| normals.get(&[b, a]).is_none_or(|other| own.dot(other) > -0.9)));
        assert_within(figures(&mesh).area, 40.0 * (18.0 + 0.55 * PI), 0.03);
    }
}
