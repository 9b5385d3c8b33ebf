//! What reports and diagrams hold. `tests/browser` tests what a reader can do with a page.

use meshfront::{Check, Criteria, Mesh, Study};
use serde_json::{Value, json};

use crate::common::command::Folder;
use crate::common::meshers::{GRID, with_mesher};
use crate::common::pictures::{page_data, tags};
use crate::common::shapes::{cube, flat, grid, holed_plate, mesh_of, plate, sphere};
use crate::common::solids::SPECIMENS;
use crate::common::*;

fn report(study: &Study, name: &str) -> String {
    let folder = Folder::new();
    study.write_report(folder.path(name), &mut ()).unwrap();
    folder.read(name)
}

fn report_of_check(mesh: Mesh, criteria: &Criteria, settings: &str) -> Value {
    let folder = Folder::new();
    Check::new(mesh, criteria, &options(settings)).unwrap().write_report(folder.path("a.html"), &mut ()).unwrap();
    page_data(&folder.read("a.html"))
}

/// The start of each class that is not empty, with how many pass and fail in it.
fn bars(data: &Value, candidate: &str, name: &str) -> Vec<(f64, u64, u64)> {
    let column = data["classes"].as_array().unwrap().iter().position(|own| own["name"] == name).unwrap();
    let (classes, counts) = (&data["classes"][column], &data["exhibits"][candidate]["histograms"][column]);
    let bar = |place: usize| {
        let start = classes["low"].as_f64().unwrap() + place as f64 * classes["step"].as_f64().unwrap();
        let [passed, failed] = ["passed", "failed"].map(|key| counts[key][place].as_u64().unwrap());
        ((1e6 * start).round() / 1e6, passed, failed)
    };
    (0..classes["count"].as_u64().unwrap() as usize).map(bar).filter(|bar| bar.1 + bar.2 > 0).collect()
}

/// Of 100 by 60, and lifted off that plate.
fn lifted_grid(columns: u32, rows: u32, lift: f64) -> Mesh {
    let (nodes, quads) = grid(columns, rows, |u, v| flat(100.0 * u, 60.0 * v) + Vec3::z() * lift);
    mesh_of(&nodes, &quads)
}

#[test]
fn histograms_count_each_element_and_the_worst_come_first() {
    let ends = [0.0, 1.0, 2.0, 4.0, 9.0, 15.0, 1015.0];
    let (nodes, quads) = grid(6, 1, |u, v| flat(ends[(6.0 * u).round() as usize], v));
    let criteria =
        criteria("criterion = [{ measure = 'aspect', target = 1, max = 5 }, { measure = 'element_count', max = 4 }]");
    let data = report_of_check(mesh_of(&nodes, &quads), &criteria, "size=1");
    // The outlier is in the last class, which ends half the distance from target to limit beyond the limit.
    assert_eq!(bars(&data, "0", "aspect"), [(1.0, 2, 0), (2.0, 1, 0), (5.0, 1, 0), (6.0, 0, 1), (6.8, 0, 1)]);
    let exhibit = &data["exhibits"]["0"];
    let worst: Vec<Value> =
        exhibit["worst"].as_array().unwrap().iter().map(|own| json!([own["id"], own["reasons"][0]])).collect();
    assert_eq!(
        json!(worst),
        json!([["6", "aspect 1000 > 5"], ["5", "aspect 6 > 5"], ["4", "aspect 5"], ["3", "aspect 2"]])
    );
    assert_eq!(json!([exhibit["mesh_wide"][0]["value"], exhibit["mesh_wide"][0]["is_broken"]]), json!([6.0, true]));
}

#[test]
fn an_inverted_solid_is_the_worst_and_only_criteria_of_solids_are_shown() {
    let (mut mesh, tet) = (Mesh::new(), &SPECIMENS[2]);
    tet.add_to(&mut mesh, 1, |point| point);
    tet.add_to(&mut mesh, 1, |point| -point);
    let data = report_of_check(mesh, &Criteria::default(), "");
    let exhibit = &data["exhibits"]["0"];
    assert_eq!(
        json!([exhibit["elements"], exhibit["worst"][0]["id"], exhibit["worst"][1]["failed"]]),
        json!([2, "2", false])
    );
    // The corner of a cube has a radius ratio of √3 - 1.
    assert_eq!(bars(&data, "0", "radius_ratio (tet)").last().map(|bar| ((10.0 * bar.0) as i32, bar.1)), Some((7, 1)));
    assert!(!data["classes"].to_string().contains("warpage"));
    assert_says(&exhibit["worst"][0]["reasons"], &["inverted"]);
}

#[test]
fn the_distance_from_the_part_is_measured_but_not_in_a_closed_hole() {
    let furthest = |study: &Study| {
        let data = page_data(&report(study, "a.html"));
        data["exhibits"]["0"]["histograms"].as_array().unwrap().last().unwrap()["most"].as_f64().unwrap()
    };
    assert_eq!(furthest(&rank(&reference(&plate(100.0, 60.0), "size=10"), "", [lifted_grid(10, 6, 0.7)])), 0.7);
    assert!(furthest(&study(&holed_plate(1.5), "size=4 candidates=1")) < 0.04);
    // The centre of a face of an octahedron is 1/√3 from its middle.
    let ball = reference(&sphere(1.0), "size=1");
    assert_within(furthest(&rank(&ball, "", [shapes::geodesic(1.0, 0)])), 1.0 - 3f64.sqrt().recip(), 1e-3);
}

#[test]
fn the_diagram_puts_each_pair_in_its_place() {
    let meshes = [
        lifted_grid(10, 6, 0.8),
        lifted_grid(8, 5, 0.2),
        lifted_grid(8, 5, 0.4),
        lifted_grid(10, 6, 70.0),
        Mesh::new(),
    ];
    let study = rank(&reference(&plate(100.0, 60.0), "size=10"), "", meshes);
    let tags = tags(&report(&study, "a.svg"));
    let point = |index: &str| tags.iter().position(|tag| tag.get("data-candidate") == index).unwrap();
    let [x, y] = [0, 1].map(|axis| ["0", "1", "2", "3"].map(|index| tags[point(index)].numbers("transform")[axis]));
    let of_class = |class: &str| tags.iter().find(|tag| tag.get("class") == class).unwrap();
    let [origin_x, origin_y, end_x, end_y] = ["x1", "y1", "x2", "y2"].map(|name| of_class("reach").numbers(name)[0]);
    // SDG is the lift, and the first mesh's elements are ideal.
    assert_within((x[0] - origin_x) / (x[1] - origin_x), 4.0, 1e-3);
    assert_within((x[2] - origin_x) / (x[1] - origin_x), 2.0, 1e-3);
    assert!(y[0] == origin_y && y[1] == y[2] && y[1] < origin_y && x[3] > x[0]);
    assert_eq!((study.selected(), end_x, end_y), (Some(1), x[1], y[1]));
    let [rx, ry] = ["rx", "ry"].map(|name| of_class("equal").numbers(name)[0]);
    assert_within(((end_x - origin_x) / rx).hypot((end_y - origin_y) / ry), 1.0, 1e-3);
    assert_eq!(of_class("front").numbers("d").len(), 4);
    for (index, words) in [("0", "on the front"), ("2", "dominated"), ("3", "another place"), ("4", "no elements")] {
        assert_says(&tags[point(index) + 1].text, &[words]);
    }
}

#[test]
fn a_report_holds_the_selected_mesh_and_as_many_others_as_it_may() {
    let held = |settings: &str| {
        let meshes = [lifted_grid(8, 5, 0.4), lifted_grid(10, 6, 0.8), lifted_grid(8, 5, 0.2)];
        let data = page_data(&report(&rank(&reference(&plate(100.0, 60.0), "size=10"), settings, meshes), "a.html"));
        data["exhibits"].as_object().unwrap().keys().cloned().collect::<String>()
    };
    let settings = ["", "study.keep=all", "study.keep=all report.elements=100", "report.elements=0"];
    assert_eq!(settings.map(held), ["12", "012", "12", "2"]);
}

#[test]
fn a_folder_alone_gives_the_report_of_its_study() {
    let folder = Folder::new();
    with_mesher(&folder, "grid", GRID, "");
    let material = "material = { youngs_modulus = 2e5, density = 8e-9, poisson_ratio = 0.3 }";
    let more = "criterion = [{ measure = 'time_step', min = 1e-6 }, { measure = 'chord_deviation', unit = 'model', max = 0.1 }]";
    folder.write("own.toml", format!("version = 1\nbase = 'crash'\n{material}\n{more}"));
    let command = "mesh plate.off --size 10 --mesher builtin --mesher grid.toml --criteria own.toml --candidates 8";
    folder.json(&format!(
        "{command} --set select.preference=0.3 --study kept --threads 1 --report a.html --report a.svg"
    ));
    folder.json(&format!("{command} --set select.preference=0.3 --threads 3 --report b.html"));
    std::fs::remove_file(folder.path("plate.off")).unwrap();
    folder.json("report kept -o c.html");
    folder.json("report kept -o c.svg");
    assert!(folder.read("a.html") == folder.read("b.html") && folder.read("a.html") == folder.read("c.html"));
    assert_eq!(folder.read("a.svg"), folder.read("c.svg"));

    folder.assert_refused("report kept -o c.pdf", &["c.pdf", ".html"]);
    folder.assert_refused("report kept/meshes -o d.html", &["kept/meshes", "no stored study"]);
    let sound =
        r#"{"points": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], "triangles": [[0, 1, 2]], "normals": [], "closed_holes": []}"#;
    for (old, new) in [("1, 2]", "1, 3]"), ("[[0, 1, 2]]", "[]"), ("[1, 0, 0]", "[1e300, 0, 0]"), ("}", "")] {
        folder.write("kept/part.json.gz", sound.replace(old, new));
        folder.assert_refused("report kept -o d.html", &["part.json.gz", "damaged"]);
    }
}

#[test]
fn a_stored_study_knows_the_curves_of_its_part() {
    let (folder, mut study) = (Folder::new(), new_study(&reference(&sphere(1.0), "size=1"), ""));
    study.add_mesh("ball", shapes::geodesic(1.0, 2));
    study.store_in(folder.path("kept"));
    study.run(None, &mut ()).unwrap();
    Study::write_stored_report(folder.path("kept"), folder.path("a.html"), &mut ()).unwrap();
    let [stored, direct] = [folder.read("a.html"), report(&study, "a.html")].map(|page| page_data(&page));
    assert_eq!(bars(&stored, "0", "distance from the part"), bars(&direct, "0", "distance from the part"));
}

#[test]
fn a_report_is_refused_early_and_written_even_without_a_valid_mesh() {
    let folder = Folder::new();
    with_mesher(&folder, "idle", "", "");
    folder.assert_refused("mesh plate.off --report a.pdf -o a.bdf", &["a.pdf", ".html"]);
    folder.assert_refused("mesh plate.off --report absent/a.html -o a.bdf", &["absent/a.html", "cannot be written"]);
    folder.assert_refused("check plate.off --report a.svg", &["a.svg", ".html"]);
    let output = folder.run("mesh plate.off --mesher idle.toml --candidates 2 --report a.html");
    assert_eq!(
        (output.status.code(), &page_data(&folder.read("a.html"))["study"]["choice"]["winner"]),
        (Some(1), &json!(null))
    );
    let unrun = new_study(&reference(&cube(1.0), ""), "").write_report(folder.path("b.html"), &mut ());
    assert_says(unrun.unwrap_err(), &["run it first"]);
}

#[test]
fn the_preference_changes_the_choice_and_not_the_candidates() {
    let folder = Folder::new();
    with_mesher(&folder, "grid", GRID, "");
    let pairs = |setting: &str| {
        let study = folder.json(&format!("mesh plate.off --size 7 --candidates 15 --set {setting}"));
        study["candidates"].as_array().unwrap().iter().map(|own| own["parameters"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(pairs("select.preference=0"), pairs("select.preference=1"));
    assert_ne!(pairs("study.aim=0"), pairs("study.aim=1"));
}

#[test]
fn edits_stand_when_the_criteria_open_or_close_a_hole() {
    let lines = |radius: f64, diameter: f64, edit: fn(&mut meshfront::Reference, i64) -> meshfront::Result<()>| {
        let all = reference(&holed_plate(radius), "size=4 features.hole_rim=0");
        let rim = all.lines().iter().min_by(|a, b| a.length().total_cmp(&b.length())).unwrap().edge().unwrap();
        let mut reference = reference(&holed_plate(radius), "size=4");
        edit(&mut reference, rim).unwrap();
        let rules = criteria(&format!("base = 'crash'\nfeatures.hole_diameter = {diameter}"));
        let mut study = Study::new(&reference, &rules, &options("")).unwrap();
        study.add_mesh("none", Mesh::new());
        study.run(None, &mut ()).unwrap();
        page_data(&report(&study, "a.html"))["study"]["sketch"]["lines"].as_array().unwrap().len()
    };
    assert_eq!([lines(1.0, 0.5, |_, _| Ok(())), lines(1.0, 0.5, |own, rim| own.suppress_edge(rim))], [5, 4]);
    assert_eq!([lines(3.0, 8.0, |_, _| Ok(())), lines(3.0, 8.0, |own, rim| own.add_edge(rim, 2.0))], [4, 5]);
}
