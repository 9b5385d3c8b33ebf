//! Studies under a field of sizes or a metric.

use meshfront::{Check, Criteria, Error, ErrorKind, Mesh, SetKind, Shape, Study, Wanted};

use crate::common::command::Folder;
use crate::common::fields::*;
use crate::common::inspect::{figures, offsets};
use crate::common::model::Model;
use crate::common::shapes::*;
use crate::common::volumes::volumes;
use crate::common::*;

fn sized(model: &Model, settings: &str, backgrounds: &[Mesh]) -> Study<'static> {
    let settings = format!("candidates=1 {settings}");
    let mut study = new_study(&reference(model, &settings), &settings);
    backgrounds.iter().for_each(|background| study.add_sizes(background, &mut ()).unwrap());
    study.run(Some(model), &mut ()).unwrap();
    assert_eq!(study.candidates()[0].reason(), None);
    study
}

fn best<'a>(study: &'a Study) -> &'a Mesh {
    selected(study).mesh().unwrap()
}

fn thesis_size(at: Vec3) -> f64 {
    match at.y {
        y @ ..=2.0 => 1.0 - 0.475 * y,
        y @ ..=4.5 => 0.05 * 20f64.powf((y - 2.0) / 2.5),
        y @ ..=7.0 => 0.2f64.powf((y - 4.5) / 2.5),
        y => 0.2 + 0.8 * ((y - 7.0) / 2.0).powi(4),
    }
}

fn ratios(mesh: &Mesh, size: impl Fn(Vec3) -> f64) -> Vec<f64> {
    chords(mesh).into_iter().map(|(at, edge)| edge.norm() / size(at)).collect()
}

fn share_within(ratios: &[f64], tolerance: f64) -> f64 {
    ratios.iter().filter(|ratio| (*ratio - 1.0).abs() <= tolerance).count() as f64 / ratios.len() as f64
}

#[test]
fn the_rectangle_of_the_thesis_from_a_background_and_from_a_function() {
    let (model, given) = (plate(7.0, 9.0), with_size(triangles(7, 180, |u, v| flat(7.0 * u, 9.0 * v)), thesis_size));
    let function = &mut |at: [f64; 3]| Ok(Wanted::Size(thesis_size(at.into())));
    let sampled = geometry(&model, "").sample_sizes(function, &options(""), &mut ()).unwrap();
    for background in [given.clone(), sampled] {
        let study = sized(&model, "elements=tri candidates=8", &[background]);
        let (all, share) = (figures(best(&study)), share_within(&ratios(best(&study), thesis_size), 0.2));
        println!("worst {}, mean {}, within 20 % {share}", all.worst_quality, all.mean_quality);
        assert!(all.worst_quality >= 0.6 && all.mean_quality >= 0.98 && share >= 0.9, "{all:?} {share}");
        assert_eq!(selected(&study).score().unwrap().failed, 0);
    }
    let quads = sized(&model, "", &[given]);
    assert!(
        share_within(&ratios(best(&quads), thesis_size), 0.2) > 0.85
            && figures(best(&quads)).triangles * 5 < best(&quads).elements().len()
    );
}

#[test]
fn solids_follow_a_size_inside_too() {
    let size = |at: Vec3| 0.04 + 0.3 * (at - Vec3::repeat(0.5)).norm();
    let function = &mut |at: [f64; 3]| Ok(Wanted::Size(size(at.into())));
    let background =
        geometry(&cube(1.0), "size=0.2").sample_sizes(function, &options("elements=tet"), &mut ()).unwrap();
    let tets = sized(&cube(1.0), "size=0.2 elements=tet", std::slice::from_ref(&background));
    assert!(unit_share(best(&tets), |at| Tensor::identity() / size(at).powi(2)) > 0.9);
    // Hexes from tets have edges of about 0.6 sizes.
    let hexes = sized(&cube(1.0), "size=0.2 elements=hex", &[background]);
    let all = ratios(best(&hexes), size);
    assert_within(all.iter().sum::<f64>() / all.len() as f64, 0.6, 0.15);
    [tets, hexes].iter().for_each(|study| assert_within(volumes(best(study)).total(), 1.0, 1e-9));
}

fn on_cylinder(height: f64, metric: impl Fn(Vec3) -> Tensor) -> Mesh {
    let model = Model::default().face(tube(1.0), [[0.0, std::f64::consts::TAU], [0.0, height]], rims(0.0, height));
    let around = with_metric(block(1, Shape::Hex8, |at| at * 3.0 - Vec3::new(1.0, 1.0, 0.0)), metric);
    let mesh = best(&sized(&model, "elements=tri size=0.2", &[around])).clone();
    assert!(offsets(&model, &mesh).iter().all(|&offset| offset < 1e-9));
    mesh
}

#[test]
fn a_stretch_round_a_cylinder_does_not_make_a_lantern() {
    // Edges of 0.3 sag by four times the small size. Triangles that took any direction would stand out like pleats.
    let round = |_| stretched(Vec3::z(), 0.003, 0.3);
    let mesh = on_cylinder(0.25, round);
    let (area, count) = (0.5 * std::f64::consts::PI, mesh.elements().len() as f64);
    println!("share {}, area {}", unit_share(&mesh, round), figures(&mesh).area / area);
    assert_within(figures(&mesh).area, area, 0.08);
    assert_within(count, area / (0.25 * 3f64.sqrt() * 0.003 * 0.3), 0.5);
}

#[test]
fn a_stretch_of_a_hundred_on_a_plane_a_cylinder_and_in_a_cube() {
    let oblique = |_| stretched(Vec3::new(0.5, 1.0, 0.0), 0.002, 0.2);
    let plane = sized(&plate(1.0, 1.0), "elements=tri", &[with_metric(square(1), oblique)]);
    assert_tiles(best(&plane), 1.0, 4.0);

    let lengthwise = |_| stretched(Vec3::z(), 1.0, 0.01);
    let cylinder = on_cylinder(3.0, lengthwise);

    let layers = |_| stretched(Vec3::z(), 0.005, 0.5);
    let solid =
        sized(&cube(1.0), "elements=tet size=0.25 order=2", &[with_metric(block(1, Shape::Tet4, |at| at), layers)]);
    assert_within(volumes(best(&solid)).total(), 1.0, 1e-9);
    assert!(best(&solid).sets().len() == 6 && best(&solid).ties().len() == best(&solid).nodes().len());

    let shares =
        [unit_share(best(&plane), oblique), unit_share(&cylinder, lengthwise), unit_share(best(&solid), layers)];
    println!("{shares:?}");
    assert!(shares.iter().all(|&share| share >= 0.95), "{shares:?}");
}

#[test]
fn two_fields_are_intersected_and_a_jump_is_graded() {
    let [across, along] = [Vec3::x(), Vec3::y()].map(|axis| with_metric(square(1), |_| stretched(axis, 0.05, 1.0)));
    assert_within(figures(best(&sized(&plate(1.0, 1.0), "elements=tri", &[across, along]))).mean_edge, 0.05, 0.08);
    let jump = with_size(square(50), |at| if at.x < 0.01 { 0.01 } else { 1.0 });
    let study = sized(&plate(1.0, 1.0), "elements=tri sizes.gradation=0.2", &[jump]);
    assert!(share_within(&ratios(best(&study), |at| 0.01 + 0.2 * at.x), 0.25) > 0.9);
}

#[test]
fn elements_are_judged_in_the_metric_but_their_time_step_is_not() {
    let background = || with_metric(square_grid(1, 1), |_| stretched(Vec3::x(), 0.25, 5.0));
    let mut study = new_study(&reference(&plate(10.0, 10.0), "size=1"), "");
    [square_grid(10, 10), square_grid(40, 2)].into_iter().for_each(|mesh| study.add_mesh("grid", mesh));
    study.add_sizes(&background(), &mut ()).unwrap();
    study.run(None, &mut ()).unwrap();
    assert!(study.selected() == Some(1) && selected(&study).score().unwrap().sde < 1e-9);
    assert_eq!(study.candidates()[0].score().unwrap().failed, 100);

    let failed = |criteria: &Criteria| {
        Check::with_sizes(square_grid(40, 2), &background(), criteria, &options("size=1")).unwrap().failed()
    };
    let physical = criteria("criterion = [{ measure = 'min_length', unit = 'model', min = 0.3 }]");
    // Sound crosses the width of 0.25 at a speed of 1.
    let step = criteria(
        "material = { youngs_modulus = 1, density = 1, poisson_ratio = 0 }\ncriterion = [{ measure = 'time_step', min = 0.3, scale = 1 }]",
    );
    assert_eq!([failed(&Criteria::default()), failed(&physical), failed(&step)], [0, 80, 80]);
}

#[test]
fn a_hole_stays_open_where_the_field_can_show_it() {
    let model = holed_plate(0.5);
    let [low, high] = geometry(&model, "size=2").summary().bounds.map(Vec3::from);
    let background = triangles(20, 20, |u, v| low + (high - low).component_mul(&flat(u, v)));
    let study = sized(&model, "size=2 elements=tri", &[with_size(background, |_| 0.5)]);
    assert_eq!([figures(&first_mesh(&model, "size=2 elements=tri")).euler, figures(best(&study)).euler], [1, 0]);
}

#[test]
fn a_bad_field_is_refused_with_its_node() {
    let refusal = |background: Mesh, settings: &str| {
        let mut study = new_study(&reference(&plate(1.0, 1.0), ""), settings);
        study.add_sizes(&background, &mut ()).and_then(|()| study.run(None, &mut ())).unwrap_err()
    };
    let is_last = |at: Vec3| at.x + at.y > 1.9;
    for wrong in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let error = refusal(with_size(square(2), |at| if is_last(at) { wrong } else { 0.1 }), "");
        assert_says(error, &["node 9 (index 8), at (1, 1, 0)", "must be positive"]);
    }
    let twisted = Tensor::new(1.0, 2.0, 0.0, 2.0, 1.0, 0.0, 0.0, 0.0, 1.0);
    for (wrong, words) in [
        (twisted, "not positive definite"),
        (Tensor::zeros(), "not positive definite"),
        (twisted.upper_triangle(), "not symmetric"),
        (twisted * f64::NAN, "not finite"),
    ] {
        assert_says(
            refusal(with_metric(square(2), |at| if is_last(at) { wrong } else { Tensor::identity() }), ""),
            &["node 9", words],
        );
    }
    assert_says(refusal(square(2), ""), &["no field \"size\" or \"metric\""]);
    assert_says(refusal(with_size(triangles(1, 1, |u, v| flat(u, v) / 1000.0), |_| 1.0), ""), &["units"]);
    assert_says(
        refusal(with_metric(square(1), |_| stretched(Vec3::x(), 0.1, 1.0)), ""),
        &["only the elements tri and tet"],
    );

    let sample = |function: &mut dyn FnMut([f64; 3]) -> meshfront::Result<Wanted>| {
        geometry(&plate(1.0, 1.0), "").sample_sizes(function, &options(""), &mut ())
    };
    assert_says(sample(&mut |at| Ok(Wanted::Size(0.5 - at[0]))).unwrap_err(), &["at the point (", "must be positive"]);
    assert_says(sample(&mut |_| Err(Error::new(ErrorKind::Callback, "no licence"))).unwrap_err(), &["no licence"]);
    for background in [with_size(square(1), |_| 1e-5), with_metric(square(1), |_| stretched(Vec3::x(), 1e-6, 1e-3))] {
        let mut study = new_study(&reference(&plate(1.0, 1.0), "size=0.2"), "candidates=1 elements=tri");
        study.add_sizes(&background, &mut ()).and_then(|()| study.run(None, &mut ())).unwrap();
        assert_says(study.candidates()[0].reason().unwrap(), &["limit.elements"]);
    }
}

#[test]
fn the_command_meshes_checks_and_stores_under_a_field() {
    let (folder, write) = (Folder::new(), options(""));
    square(1).write(folder.path("part.vtk"), &write).unwrap();
    with_size(square(1), |at| 0.03 + 0.2 * at.x).write(folder.path("sizes.vtu"), &write).unwrap();
    with_size(square(1), |_| 0.1).write(folder.path("other.vtu"), &write).unwrap();
    with_field(square(1), "size", SetKind::Nodes, |at| 1.0 - at.x).write(folder.path("bad.vtu"), &write).unwrap();
    let command = "mesh part.vtk --elements tri --candidates 1 --study stored";
    assert_eq!(
        folder.json(&format!("{command} --sizes sizes.vtu -o mesh.vtu --report direct.html"))["candidates"][0]["failed"],
        0
    );
    assert_eq!(folder.json(&format!("{command} --sizes sizes.vtu"))["reused"], 1);
    assert_eq!(folder.json("check mesh.vtu --sizes sizes.vtu")["failed"], 0);
    assert!(folder.json("check mesh.vtu")["failed"].as_u64().unwrap() > 10);
    folder.assert_refused(&format!("{command} --sizes other.vtu"), &["the field of sizes has changed"]);
    folder.assert_refused("mesh part.vtk --sizes bad.vtu -o none.vtu", &["bad.vtu: node 2 (index 1)"]);
    assert!(folder.run("report stored -o again.html").status.success());
    std::fs::remove_file(folder.path("stored/sizes_0.vtu")).unwrap();
    folder.assert_refused("report stored -o none.html", &["sizes_0.vtu"]);
}
