//! The command on faceted parts, which need no kernel.

use crate::common::command::Folder;
use crate::common::*;
use serde_json::{Value, json};

/// A box of 10 by 20 by 30.
pub const BOX: &str = "OFF\n8 6 0\n0 0 0\n10 0 0\n10 20 0\n0 20 0\n0 0 30\n10 0 30\n10 20 30\n0 20 30\n\
                   4 0 3 2 1\n4 4 5 6 7\n4 0 1 5 4\n4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7\n";

fn with_box() -> Folder {
    let folder = Folder::new();
    folder.write("box.off", BOX);
    folder
}

fn selected(study: &Value) -> &Value {
    &study["candidates"][study["selected"].as_u64().unwrap() as usize]
}

#[test]
fn info_and_reference_report_the_box() {
    let folder = with_box();
    let info = folder.json("info box.off");
    assert_eq!(json!([info["bodies"], info["faces"], info["edges"]]), json!([1, 6, 12]));
    assert_within(info["area"].as_f64().unwrap(), 2200.0, 1e-12);
    assert_within(info["volume"].as_f64().unwrap(), 6000.0, 1e-12);

    let reference = folder.json("reference box.off -o lines.toml");
    assert_eq!(reference["lines"], 12);
    assert_within(reference["length"].as_f64().unwrap(), 240.0, 1e-12);
    assert_within(reference["global_edge_value"].as_f64().unwrap(), 90.0, 1e-12);
    assert_eq!(folder.read("lines.toml").matches("[[polyline]]").count(), 12);
    folder.write("edits.toml", "version = 1\nsuppress = [1, 2]");
    assert_eq!(folder.json("reference box.off --reference edits.toml")["lines"], 10);
}

#[test]
fn mesh_lists_the_candidates_and_writes_the_selected_one() {
    let folder = with_box();
    let study = folder.json("mesh box.off --size 3 --elements tri --candidates 5 --seed 2 -o box.bdf");
    assert_eq!(study["candidates"].as_array().unwrap().len(), 5);
    let best = selected(&study);
    assert_eq!(json!([best["valid"], best["on_front"], best["failed"]]), json!([true, true, 0]));
    assert!(best["sdg"].as_f64().unwrap() < 1e-9 && best["sde"].as_f64().unwrap() > 0.0);
    assert_within(best["elements"].as_f64().unwrap(), 2200.0 / (0.433 * 9.0), 0.15);
    assert_eq!(best["elements"], folder.read("box.bdf").matches("CTRIA3").count());
    assert!(study["seconds"]["read"].as_f64().unwrap() <= study["seconds"]["total"].as_f64().unwrap());
    let stages: Vec<&String> = study["seconds"]["stages"].as_object().unwrap().keys().collect();
    assert_eq!(
        stages,
        [
            "front",
            "geometry",
            "lifting",
            "optimiser",
            "preparing",
            "reference",
            "scaffold",
            "scoring",
            "sizes",
            "writing"
        ]
    );
    let table = folder.run("mesh box.off --size 3 --candidates 2").stdout;
    assert_says(String::from_utf8(table).unwrap(), &["SDG", "front, selected"]);
}

#[test]
fn a_sheet_gives_its_thickness_second_order_quads_and_what_was_left_out() {
    let folder = Folder::new();
    folder.write("sheet.off", BOX.replace(" 30\n", " 1.5\n"));
    let study = folder.json("mesh sheet.off --size 2 --midsurface --order 2 --candidates 1 -o sheet.bdf");
    assert_eq!(json!([study["thickness"], study["removed"], selected(&study)["elements"]]), json!([1.5, [], 5 * 10]));
    assert_eq!(folder.read("sheet.bdf").matches("CQUAD8").count(), 50);
    assert_eq!(folder.json("info sheet.off --midsurface")["thickness"], 1.5);
    with_box().assert_refused("mesh box.off --midsurface -o out.bdf", &["box.off", "no sheet"]);

    let ring = "OFF\n8 4 0\n0 0 0\n9 0 0\n9 9 0\n0 9 0\n4 4 0\n5 4 0\n5 5 0\n4 5 0\n4 0 1 5 4\n4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7\n";
    folder.write("ring.off", ring);
    let removed = &folder.json("mesh ring.off --size 2 --candidates 1")["removed"];
    assert_eq!(json!([removed[0]["feature"], removed[0]["point"], removed[1]]), json!(["hole", [4.5, 4.5, 0.0], null]));
    assert_says(
        String::from_utf8(folder.run("mesh ring.off --size 2 --candidates 1").stdout).unwrap(),
        &["Left out: 1 hole;"],
    );
}

#[test]
fn criteria_come_by_name_or_from_a_file() {
    let folder = with_box();
    folder.write("strict.toml", "\u{feff}version = 1\r\n[[criterion]]\r\nmeasure = \"min_angle\"\r\nmin = 61\r\n");
    let study = folder.json("mesh box.off --size 5 --elements tri --candidates 1 --criteria strict.toml");
    assert_eq!(selected(&study)["failed"], selected(&study)["elements"], "no triangle has three angles above 60°");
    assert_eq!(selected(&folder.json("mesh box.off --size 5 --candidates 1 --criteria general"))["failed"], 0);
}

#[test]
fn without_a_valid_mesh_the_status_is_one_and_nothing_is_written() {
    let folder = with_box();
    let output = folder
        .run("mesh box.off --size 3 --candidates 2 --set mesher.size=0.1 --set limit.elements=1000 --json -o box.vtk");
    let study: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &study["selected"], folder.path("box.vtk").exists()),
        (Some(1), &Value::Null, false)
    );
    assert_says(&study["candidates"][0]["reason"], &["limit.elements"]);
}

#[test]
fn bad_input_gets_a_clear_error_and_no_file() {
    let folder = with_box();
    folder.write("empty.stl", "");
    folder.write("cut.off", &BOX[..BOX.len() - 14]);
    folder.write("points.obj", "v 0 0 0\nv 1 0 0\n");
    folder.write("line.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n");
    for (arguments, parts) in [
        ("empty.stl", &["empty.stl: the file is empty"][..]),
        ("cut.off", &["cut.off: line 15"]),
        ("points.obj", &["points.obj", "no faces"]),
        ("line.obj", &["line.obj", "no area"]),
        ("missing.ply", &["missing.ply: cannot be read"]),
        ("box.dxf", &["box.dxf", ".step", ".stl"]),
        ("box.off --size 0", &["option size cannot be \"0\""]),
        ("box.off --size -2", &["option size cannot be \"-2\""]),
        ("box.off --size NaN", &["option size cannot be \"NaN\""]),
        ("box.off --size 0.001", &["5.08e9 elements", "limit of 5000000"]),
        ("box.off --candidates 0", &["option candidates"]),
        ("box.off --elements cubes", &["option elements", "tri"]),
        ("box.off --set sise=3", &["no option \"sise\""]),
        ("box.off --set size", &["NAME=VALUE"]),
        ("box.off --criteria crush", &["\"crush\"", "crash, nvh and general"]),
        ("box.off --frobnicate", &["--frobnicate"]),
    ] {
        folder.assert_refused(&format!("mesh {arguments} -o out.vtk"), parts);
    }
    folder.assert_refused("mesh box.off -o out.xyz", &["out.xyz", ".bdf"]);
    folder.assert_refused("mesh box.off -o nowhere/out.vtk", &["nowhere/out.vtk: cannot be written"]);
}

#[test]
fn without_the_adapter_the_command_says_what_to_install() {
    let output = Folder::new().command("info part.step").env("MESHFRONT_OCCT", "./absent.so").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_says(String::from_utf8_lossy(&output.stderr), &["libocct-data-exchange-dev", "`make`"]);
}
