//! Modes against theory and CalculiX, a host's own modes, and the weights that modes give to lines.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::fmt::Write;
use std::ops::ControlFlow;

use meshfront::{ErrorKind, Geometry, Line, Mesh, Modes, Monitor, Progress, Reference, SetKind, Shape};
use serde_json::json;

use crate::common::command::Folder;
use crate::common::model::Model;
use crate::common::shapes::*;
use crate::common::*;

/// Steel, in millimetres.
const YOUNG: f64 = 210_000.0;
const DENSITY: f64 = 7.85e-9;

#[track_caller]
fn modes(model: &Model, settings: &str) -> Modes {
    Modes::new(&geometry(model, settings), &options(settings), &mut ()).unwrap()
}

/// The frequency of a plate for which ω a² √(ρ t / D) is 1.
fn plate_unit(side: f64, thickness: f64) -> f64 {
    (YOUNG * thickness * thickness / (12.0 * 0.91 * DENSITY)).sqrt() / (TAU * side * side)
}

#[track_caller]
fn assert_frequencies(modes: &Modes, unit: f64, expected: &[f64], share: f64) {
    let actual: Vec<f64> = modes.frequencies().iter().map(|frequency| frequency / unit).collect();
    let is_near = |(actual, expected): (&f64, &f64)| (actual / expected - 1.0).abs() <= share;
    assert!(actual.len() >= expected.len() && actual.iter().zip(expected).all(is_near), "{actual:?} for {expected:?}");
}

/// Of a free square plate with ν = 0.3, by the Ritz method.
const FREE_SQUARE: [f64; 7] = [13.468, 19.596, 24.270, 34.801, 34.801, 61.093, 61.093];

#[test]
fn a_free_plate_has_its_frequencies_with_default_options() {
    let found = modes(&plate(100.0, 100.0), "");
    assert_eq!(found.frequencies().len(), 10);
    assert_frequencies(&found, plate_unit(100.0, 100f64.hypot(100.0) / 500.0), &FREE_SQUARE, 0.005);
}

#[test]
fn held_plates_have_their_frequencies() {
    let navier = [(1.0, 1.0), (2.0, 1.0), (1.0, 2.0), (3.0, 1.0), (2.0, 2.0)];
    let navier = navier.map(|(m, n): (f64, f64)| PI * PI * (m * m + (1.5 * n).powi(2)));
    let settings = "size=5 modal.size=5 modal.thickness=0.2 modal.count=5 modal.support";
    assert_frequencies(
        &modes(&plate(90.0, 60.0), &format!("{settings}=pinned")),
        plate_unit(90.0, 0.2),
        &navier,
        0.015,
    );
    // The squares of the roots of J I' = I J'.
    let bessel = [10.216, 21.260, 21.260, 34.877, 34.877];
    assert_frequencies(&modes(&disc(50.0), &format!("{settings}=clamped")), plate_unit(50.0, 0.2), &bessel, 0.015);
}

#[test]
fn a_closed_shell_has_each_repeated_frequency_as_often_as_theory() {
    // Lamb's membrane modes of the degree n come 2 n + 1 times.
    let lamb = |n: f64| {
        let (b, c) = (n * (n + 1.0) + 1.9, (n * (n + 1.0) - 2.0) * 0.91);
        (0.5 * (b - (b * b - 4.0 * c).sqrt())).sqrt()
    };
    let expected = [&[lamb(2.0); 5][..], &[lamb(3.0); 7]].concat();
    let found = modes(&sphere(50.0), "size=6 modal.size=6 modal.thickness=1 modal.count=12");
    assert_frequencies(&found, (YOUNG / (0.91 * DENSITY)).sqrt() / (TAU * 50.0), &expected, 0.02);
}

#[test]
fn a_short_tube_rings_like_a_ring_and_is_held_at_both_ends() {
    let model = Model::default().face(tube(50.0), [[0.0, TAU], [0.0, 10.0]], rims(0.0, 10.0));
    let settings = "size=4 modal.size=4 modal.thickness=0.5 modal.poisson=0 modal.count=2";
    let ring = 6.0 / 5f64.sqrt() * (YOUNG * 0.25 / (12.0 * DENSITY)).sqrt() / (TAU * 2500.0);
    assert_frequencies(&modes(&model, settings), ring, &[1.0, 1.0], 0.01);
    let held = modes(&model, &format!("{settings} modal.support=pinned"));
    for (node, way) in held.mesh().nodes().iter().zip(held.mesh().field("mode_1").unwrap().values.chunks(3)) {
        assert_eq!(way == [0.0; 3], (node[2] - 5.0).abs() > 4.99, "{node:?}");
    }
}

#[test]
fn a_branched_section_bends_like_a_beam() {
    // A T of a flange 20 wide and a web 20 high, whose centroid lies 5 from the flange.
    let strip = |model, across| Model::parallelogram(model, [0.0; 3], across, [0.0, 800.0, 0.0]);
    let tee = [[10.0, 0.0, 0.0], [-10.0, 0.0, 0.0], [0.0, 0.0, 20.0]].into_iter().fold(Model::default(), strip);
    let found = modes(&tee, "size=10 modal.size=10 modal.thickness=1 modal.count=5");
    let moment = 20.0 * 25.0 + 8000.0 / 12.0 + 20.0 * 25.0;
    let beam = 22.373 * (YOUNG * moment / (DENSITY * 40.0)).sqrt() / (TAU * 800.0 * 800.0);
    let is_upright = |number: &usize| {
        let ways = found.mesh().field(&format!("mode_{number}")).unwrap().values.chunks(3);
        ways.map(|way| way[0].abs()).fold(0.0, f64::max) < 0.2
    };
    assert_within(found.frequencies()[(1..=5).find(is_upright).unwrap() - 1], beam, 0.015);
}

#[test]
fn pieces_are_free_of_each_other_in_any_unit_and_place() {
    let squares = |scale: f64| {
        let square = |model, (x, side)| Model::parallelogram(model, [x, 0.0, 0.0], [side, 0.0, 0.0], [0.0, side, 0.0]);
        let turn = nalgebra::Rotation3::from_euler_angles(0.3, 0.7, 1.1);
        let model = [(0.0, 100.0), (110.0, 100.0), (220.0, 80.0)].into_iter().fold(Model::default(), square);
        model.moved(move |point| (turn * point + Vec3::new(900.0, -400.0, 50.0)) * scale)
    };
    let [first, second, ..] = FREE_SQUARE;
    let millimetres = modes(&squares(1.0), "size=10 modal.size=10 modal.thickness=0.5 modal.count=5");
    assert_frequencies(&millimetres, plate_unit(100.0, 0.5), &[first, first, second, second, first / 0.64], 0.01);
    let settings = "size=0.01 modal.size=0.01 modal.thickness=0.0005 modal.young=2.1e11 modal.density=7850";
    let metres = modes(&squares(1e-3), &format!("{settings} modal.count=5 threads=1"));
    assert_frequencies(&metres, 1.0, millimetres.frequencies(), 1e-6);
}

/// The frequencies that CalculiX finds on quadratic shells, for a profile as `extrusion` takes it.
fn by_calculix(steps: &[(f64, f64)], length: f64, thickness: f64, rows: usize) -> Vec<f64> {
    let (mut profile, mut heading) = (vec![[0.0; 2]], 0.0f64);
    for &(width, turn) in steps {
        let chords = if turn == 0.0 { 6 } else { 4 };
        let step = turn / f64::from(chords);
        let chord = width / f64::from(chords) * if turn == 0.0 { 1.0 } else { (0.5 * step).sin() / (0.5 * step) };
        for _ in 0..chords {
            let ([x, z], way) = (profile[profile.len() - 1], heading + 0.5 * step);
            profile.push([x + chord * way.cos(), z + chord * way.sin()]);
            heading += step;
        }
    }
    let (id, mut deck) = (|i: usize, j: usize| 1 + i + j * profile.len(), String::from("*NODE\n"));
    for (i, j) in (0..=2 * rows).flat_map(|j| (0..profile.len()).map(move |i| (i, j))) {
        let ([x, z], y) = (profile[i], length * j as f64 / (2 * rows) as f64);
        writeln!(deck, "{},{x:.9},{y:.9},{z:.9}", id(i, j)).unwrap();
    }
    deck += "*ELEMENT,TYPE=S8R,ELSET=ALL\n";
    for (i, j) in (0..rows).flat_map(|j| (0..profile.len() / 2).map(move |i| (2 * i, 2 * j))) {
        let around = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)];
        writeln!(deck, "{},{}", id(i, j), around.map(|(a, b)| id(i + a, j + b).to_string()).join(",")).unwrap();
    }
    let material = format!("*MATERIAL,NAME=STEEL\n*ELASTIC\n{YOUNG:.1},0.3\n*DENSITY\n{DENSITY:e}\n");
    let job = format!("*SHELL SECTION,ELSET=ALL,MATERIAL=STEEL\n{thickness:.9}\n*STEP\n*FREQUENCY\n12\n*END STEP\n");
    let folder = Folder::new();
    folder.write("job.inp", deck + &material + &job);
    let output = std::process::Command::new("ccx").arg("job").current_dir(folder.root()).output().unwrap();
    assert!(!String::from_utf8_lossy(&output.stdout).contains("*ERROR"), "{}", String::from_utf8_lossy(&output.stdout));
    let table = folder.read("job.dat");
    let rows =
        table.lines().map(|line| line.split_whitespace().map_while(|word| word.parse().ok()).collect::<Vec<f64>>());
    let cycles: Vec<f64> = rows.filter(|row| row.len() == 5).map(|row| row[3]).take(11).collect();
    assert!(cycles[5] < 0.01 * cycles[6], "{cycles:?}");
    cycles[6..11].to_vec()
}

#[test]
#[ignore = "needs CalculiX; make test runs it"]
fn hat_sections_agree_with_calculix() {
    for (radius, length, rows) in [(3.0, 60.0, 6), (2.0, 400.0, 20)] {
        let (flat, up, down) = ((20.0, 0.0), (radius * FRAC_PI_2, FRAC_PI_2), (radius * FRAC_PI_2, -FRAC_PI_2));
        let steps = [flat, up, flat, down, flat, down, flat, up, flat];
        let found = modes(&extrusion(&steps, length), "");
        let thickness = Vec3::new(60.0 + 4.0 * radius, length, 20.0 + 2.0 * radius).norm() / 500.0;
        assert_frequencies(&found, 1.0, &by_calculix(&steps, length, thickness, rows), 0.03);
    }
}

/// A plate of 120 by 80, with a bead 6 high along its middle and an emboss 0.8 high at the corner (0, 0).
fn stamped() -> Mesh {
    let xs = [0.0, 5.0, 6.0, 14.0, 15.0, 20.0, 26.0, 94.0, 100.0, 120.0];
    let ys = [0.0, 5.0, 6.0, 14.0, 15.0, 32.0, 37.0, 43.0, 48.0, 80.0];
    let (nodes, quads) = grid(9, 9, |u, v| {
        let [i, j] = [u, v].map(|share| (9.0 * share).round() as usize);
        let height = match (i, j) {
            (2 | 3, 2 | 3) => 0.8,
            (6 | 7, 6 | 7) => 6.0,
            _ => 0.0,
        };
        Vec3::new(xs[i], ys[j], height)
    });
    // The diagonals at the corners of the two run uphill, so that their flanks are flat.
    let halves = |quad: &Vec<u32>| {
        let first = (0..4).find(|&corner| nodes[quad[corner] as usize][2] > 0.0).unwrap_or(0);
        [1, 2].map(|next| [0, next, next + 1].map(|step| quad[(first + step) % 4]).to_vec())
    };
    mesh_of(&nodes, &quads.iter().flat_map(halves).collect::<Vec<_>>())
}

fn along(reference: &Reference, is_inside: impl Fn(&[f64; 3]) -> bool) -> Vec<&Line> {
    reference.lines().iter().filter(|line| line.points().iter().all(&is_inside)).collect()
}

fn on_bead(&[x, y, _]: &[f64; 3]) -> bool {
    (19.0..101.0).contains(&x) && (31.0..49.0).contains(&y)
}

fn on_emboss(&[x, y, _]: &[f64; 3]) -> bool {
    (4.0..16.0).contains(&x) && (4.0..16.0).contains(&y)
}

fn weights(reference: &Reference) -> Vec<(Option<i64>, f64)> {
    reference.lines().iter().map(|line| (line.edge(), line.weight())).collect()
}

#[test]
fn a_bead_ranks_above_an_emboss_at_a_free_corner_and_the_callers_edits_stand() {
    let geometry = Geometry::from_mesh(&stamped(), &options(""), &mut ()).unwrap();
    let plain = Reference::new(&geometry, &options(""), &mut ()).unwrap();
    let found = Modes::new(&geometry, &options(""), &mut ()).unwrap();
    let by_modes = |reference: &Reference, settings: &str| {
        let mut reference = reference.clone();
        reference.weight_by_modes(&found, &options(settings), &mut ()).unwrap();
        reference
    };
    let weighted = by_modes(&plain, "");
    let (bead, emboss) = (along(&weighted, on_bead), along(&weighted, on_emboss));
    assert_eq!((bead.len(), emboss.len(), weighted.lines().len()), (12, 12, plain.lines().len()));
    assert!(
        bead.iter().all(|strong| emboss.iter().all(|weak| strong.weight() > weak.weight())),
        "{:?}",
        weights(&weighted)
    );
    assert_within(weighted.lines().iter().map(|line| line.weight() * line.length()).sum(), plain.length(), 0.01);

    let chosen = by_modes(&plain, "modal.use=choose");
    assert_eq!(along(&chosen, on_bead).len(), 12);
    assert!(along(&chosen, on_emboss).len() < 12);
    assert_eq!(weights(&by_modes(&chosen, "")), weights(&weighted));
    assert_within(by_modes(&plain, "modal.use=choose modal.threshold=1000").length(), 400.0, 1e-6);

    let [suppressed, heavy, added] = [bead[0], emboss[0], emboss[1]].map(|line| line.edge().unwrap());
    let edited = |mut reference: Reference| {
        reference.suppress_edge(suppressed).unwrap();
        reference.add_edge(added, 1.0).unwrap();
        reference.add_polyline(&[[1.0, 1.0, 0.0], [3.0, 1.0, 0.0]], 5.0).unwrap();
        reference
    };
    let mut own = edited(plain);
    own.weight_edge(heavy, 7.0).unwrap();
    let mut expected = weights(&chosen);
    expected.retain(|line| ![suppressed, heavy, added].contains(&line.0.unwrap()));
    expected.extend([(Some(heavy), 7.0), (Some(added), 1.0), (None, 5.0)]);
    let actual = weights(&by_modes(&own, "modal.use=choose"));
    assert!(actual.len() == expected.len() && expected.iter().all(|line| actual.contains(line)), "{actual:?}");
}

/// A grid over `plate(90, 60)` with these modes.
fn hosts_mesh(modes: &[&dyn Fn(f64, f64) -> Vec<f64>], triangles: bool) -> Mesh {
    let (nodes, quads) = grid(24, 16, |u, v| flat(90.0 * u, 60.0 * v));
    let halves: Vec<_> = quads.iter().flat_map(|quad| [quad[..3].to_vec(), vec![quad[0], quad[2], quad[3]]]).collect();
    let mut mesh = mesh_of(&nodes, if triangles { &halves } else { &quads });
    for (mode, number) in modes.iter().zip(1..) {
        let values: Vec<f64> = nodes.iter().flat_map(|node| mode(node[0], node[1])).collect();
        mesh.set_field(&format!("mode_{number}"), SetKind::Nodes, values.len() / nodes.len(), values).unwrap();
    }
    mesh
}

/// The first mode of that plate when it is pinned, with its rotations.
fn arch(x: f64, y: f64) -> Vec<f64> {
    let (a, b) = (PI / 90.0, PI / 60.0);
    let ((sin_x, cos_x), (sin_y, cos_y)) = ((a * x).sin_cos(), (b * y).sin_cos());
    [0.0, 0.0, sin_x * sin_y, b * sin_x * cos_y, -a * cos_x * sin_y, 0.0].map(|value| 1e-7 * value).into()
}

/// The same nodes and values, once for each element.
fn unjoined(mesh: &Mesh) -> Mesh {
    let used: Vec<usize> = mesh.elements().flat_map(|element| element.nodes).map(|&node| node as usize).collect();
    let mut apart = Mesh::new();
    apart.add_nodes(&used.iter().map(|&node| mesh.nodes()[node]).collect::<Vec<_>>()).unwrap();
    apart.add_elements(Shape::Tri3, &(0..used.len() as u32).collect::<Vec<_>>()).unwrap();
    for field in mesh.fields() {
        let values = used.iter().flat_map(|node| &field.values[node * field.components..][..field.components]);
        apart.set_field(&field.name, SetKind::Nodes, field.components, values.copied().collect()).unwrap();
    }
    apart
}

#[derive(Default)]
struct Listener {
    heard: String,
    cancels_at: &'static str,
}

impl Monitor for Listener {
    fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
        if progress.stage == self.cancels_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn log(&mut self, message: &str) {
        self.heard += message;
    }
}

#[test]
fn a_hosts_modes_have_the_energy_of_theory_with_and_without_rotations() {
    let (settings, plate) = (options("modal.thickness=0.2"), reference(&plate(90.0, 60.0), ""));
    let geometry = geometry(&shapes::plate(90.0, 60.0), "");
    let (rigid, bare) = (|x: f64, y: f64| vec![1.0 - y, x, 2.0 * x - y], |x, y| arch(x, y)[..3].to_vec());
    let [quads, triangles] = [false, true].map(|triangles| hosts_mesh(&[&rigid, &bare], triangles));
    for mesh in [hosts_mesh(&[&rigid, &arch], false), hosts_mesh(&[&rigid, &arch], true), quads, unjoined(&triangles)] {
        let mut listener = Listener::default();
        let found = Modes::from_mesh(&geometry, &mesh, &settings, &mut listener).unwrap();
        assert_says(listener.heard, &["mode_1", "rigid"]);
        assert_eq!(found.frequencies().len(), 1);
        assert_frequencies(&found, plate_unit(90.0, 0.2), &[PI * PI * 3.25], 0.01);
        // Pinned edges carry twist alone, 2 (1 - ν) a² b² cos², where the mean over the plate is (a² + b²)² / 4.
        let densities = &found.mesh().field("strain_energy").unwrap().values;
        assert_within(densities[0], 4.0 * 1.4 * 2.25 / (3.25 * 3.25), 0.05);
        let mut weighted = plate.clone();
        weighted.weight_by_modes(&found, &settings, &mut ()).unwrap();
        weighted.lines().iter().for_each(|line| assert_within(line.weight(), 1.0, 0.05));
    }
}

#[test]
fn a_count_that_splits_a_repeated_frequency_weights_a_square_evenly() {
    let settings = "size=10 modal.size=10 modal.support=clamped modal.count=2";
    let (mut square, found) = (reference(&plate(100.0, 100.0), settings), modes(&plate(100.0, 100.0), settings));
    assert_eq!(found.frequencies().len(), 2);
    square.weight_by_modes(&found, &options(settings), &mut ()).unwrap();
    assert_eq!(square.lines().len(), 4);
    square.lines().iter().for_each(|line| assert_within(line.weight(), 1.0, 0.01));
}

#[test]
fn bad_modes_are_refused_with_their_cause() {
    let part = geometry(&plate(90.0, 60.0), "");
    let refusal = |part: &Geometry, mesh: &Mesh| Modes::from_mesh(part, mesh, &options(""), &mut ()).unwrap_err();
    let with = |mode: &dyn Fn(f64, f64) -> Vec<f64>| refusal(&part, &hosts_mesh(&[mode], false));
    assert_says(refusal(&part, &hosts_mesh(&[], false)), &["no field", "mode_1"]);
    assert_says(with(&|x, y| vec![x, y]), &["mode_1", "2 components"]);
    assert_says(with(&|x, y| vec![0.0, 0.0, x / (x + y)]), &["mode_1", "NaN", "(0, 0, 0)"]);
    assert_says(with(&|_, _| vec![0.0; 6]), &["mode_1", "moves no"]);
    assert_says(with(&|x, _| vec![0.0, 0.0, x]), &["rigid"]);
    let good = hosts_mesh(&[&arch], false);
    let mut on_elements = good.clone();
    on_elements.set_field("mode_2", SetKind::Elements, 3, vec![1.0; 3 * 24 * 16]).unwrap();
    assert_says(refusal(&part, &on_elements), &["mode_2", "on the elements"]);

    let lifted = plate(90.0, 60.0).moved(|point| point + Vec3::z() * 3.0);
    assert_says(refusal(&geometry(&lifted, ""), &good), &["3.000e0 off the part"]);
    assert_says(refusal(&geometry(&plate(0.09, 0.06), ""), &good), &["off the part", "unit"]);
    assert_says(refusal(&geometry(&plate(120.0, 60.0), ""), &good), &["bare at"]);
    let found = Modes::from_mesh(&part, &good, &options(""), &mut ()).unwrap();
    assert_says(reference(&lifted, "").weight_by_modes(&found, &options(""), &mut ()).unwrap_err(), &["off the part"]);
}

#[test]
fn what_has_no_modes_is_refused_and_the_work_can_be_cancelled() {
    let refusal = |model: &Model, settings: &str| {
        Modes::new(&geometry(model, "size=10"), &options(settings), &mut ()).unwrap_err()
    };
    let (sheet, square) = (with_box(Model::default(), [0.0; 3], [40.0, 40.0, 1.0]), plate(40.0, 40.0));
    assert_says(refusal(&cube(30.0), ""), &["solid", "--midsurface", "--thickness"]);
    assert_says(refusal(&sheet, "modal.thickness=1"), &["solid", "--midsurface"]);
    assert_says(refusal(&cube(30.0), "modal.thickness=1 modal.size=10 modal.support=pinned"), &["no free edge"]);
    assert_says(refusal(&square, "modal.thickness=30"), &["thickness cannot be 30"]);
    assert_says(refusal(&square, "modal.size=0.01"), &["limit", "modal.size"]);
    assert_says(refusal(&square, "modal.size=20 modal.count=200"), &["modal.count is 200"]);
    for cancels_at in ["meshing for modes", "finding modes", "measuring strain"] {
        let mut listener = Listener { cancels_at, ..Listener::default() };
        let outcome = Modes::new(&geometry(&square, "size=10"), &options("modal.size=10"), &mut listener);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn the_command_computes_a_sheets_modes() {
    let folder = Folder::new();
    let corners = "0 0 0\n100 0 0\n100 100 0\n0 100 0\n0 0 1\n100 0 1\n100 100 1\n0 100 1";
    let faces = "4 3 2 1 0\n4 4 5 6 7\n4 0 1 5 4\n4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7";
    folder.write("sheet.off", format!("OFF\n8 6 0\n{corners}\n{faces}\n"));
    folder.assert_refused("modes sheet.off -o modes.vtu", &["sheet.off", "solid", "--midsurface"]);
    folder.assert_refused("reference sheet.off --modal", &["solid", "--midsurface"]);
    let found = folder.json("modes sheet.off --midsurface --size 10 --count 3 --set modal.size=10 -o modes.vtu");
    assert_within(found["thickness"].as_f64().unwrap(), 1.0, 1e-6);
    assert_eq!(found["frequencies"].as_array().unwrap().len(), 3);
    assert_within(found["frequencies"][0].as_f64().unwrap(), FREE_SQUARE[0] * plate_unit(100.0, 1.0), 0.01);
    assert_eq!(Mesh::read(folder.path("modes.vtu")).unwrap().field("mode_3").unwrap().components, 3);
}

#[test]
fn written_modes_reference_files_and_stored_studies_give_the_same_weights() {
    let folder = Folder::new();
    stamped().write(folder.path("part.vtk"), &options("")).unwrap();
    let part = "part.vtk --size 6 --set modal.size=6 --set modal.use=choose";
    folder.json(&format!("modes {part} --thickness 0.6 -o modes.vtu"));
    let computed = folder.json(&format!("reference {part} --modal --set modal.thickness=0.6 -o whole.toml"));
    assert!(computed["lines"].as_u64() < folder.json(&format!("reference {part}"))["lines"].as_u64());
    for source in ["--modes modes.vtu", "--reference whole.toml"] {
        assert_eq!(folder.json(&format!("reference {part} {source}"))["weights"], computed["weights"], "{source}");
    }

    let study = format!("mesh {part} --candidates 1 --study kept");
    let weighted = folder.json(&format!("{study} --modes modes.vtu"));
    assert_eq!(folder.json(&format!("{study} --modes modes.vtu"))["reused"], json!(1));
    folder.assert_refused(&study, &["the reference differs"]);
    folder.assert_refused(&format!("mesh {part} --modes modes.vtu -o modes.vtu"), &["is read by this command"]);
    let plain = folder.json(&format!("mesh {part} --candidates 1"));
    assert_ne!(weighted["candidates"][0]["sdg"], plain["candidates"][0]["sdg"]);

    // What a report's editor saves.
    let run: serde_json::Value = serde_json::from_str(&folder.read("kept/run.json")).unwrap();
    folder.write("saved.toml", format!("version = 1\n{}", run["sketch"]["other_edits"].as_str().unwrap()));
    let saved = folder.json(&format!("reference {part} --reference saved.toml"));
    assert_eq!([&saved["edges"], &saved["weights"]], [&computed["edges"], &computed["weights"]]);
    folder.write("bad.toml", "version = 1\nmodal = [{ edge = 1, weight = -1 }]");
    folder.assert_refused(&format!("reference {part} --reference bad.toml"), &["line 2", "-1"]);
}
