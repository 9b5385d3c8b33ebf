//! The command on STEP, IGES and BREP. These need the OpenCASCADE adapter and `tests/occt/make_parts.cpp`, which
//! `make test` builds.

use std::f64::consts::PI;
use std::path::Path;

use crate::common::command::Folder;
use crate::common::*;
use serde_json::{Value, json};

pub fn parts() -> Folder {
    let folder = Folder::new();
    let maker = Path::new(env!("CARGO_BIN_EXE_meshfront")).with_file_name("make_parts");
    assert!(
        std::process::Command::new(maker).arg(folder.root()).output().expect("make test builds it").status.success()
    );
    folder
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
#[ignore = "needs OpenCASCADE; make test runs it"]
fn every_part_has_its_measures_and_only_valid_meshes() {
    let folder = parts();
    // The rounded box is a core of 6 by 16 by 26, grown by 2. Two equal pipes have 16 r³ / 3 and 16 r² in common.
    let rounded = (2.0 * 668.0 + 4.0 * PI * 48.0 + 16.0 * PI, 2496.0 + 4.0 * 668.0 + 4.0 * PI * 48.0 + 32.0 * PI / 3.0);
    for (name, (area, volume)) in [
        ("inch.step", (2200.0, 6000.0)),
        ("metre.iges", (2200.0, 6000.0)),
        ("rounded.step", rounded),
        ("rounded.iges", rounded),
        ("sphere.step", (400.0 * PI, 4000.0 * PI / 3.0)),
        ("nurbs_sphere.brep", (400.0 * PI, 4000.0 * PI / 3.0)),
        ("torus.step", (120.0 * PI * PI, 180.0 * PI * PI)),
        ("cone.brep", (216.0 * PI, 324.0 * PI)),
        ("void.step", (2200.0 + 36.0 * PI, 6000.0 - 36.0 * PI)),
        ("pipes.step", (700.0 * PI - 400.0, 1500.0 * PI - 2000.0 / 3.0)),
        ("dish.brep", (200.0 * PI / 3.0 * (8f64.sqrt() - 1.0), 0.0)),
        ("assembly.step", (900.0 * PI, 2000.0 * PI)),
    ] {
        let info = folder.json(&format!("info {name}"));
        assert_eq!(
            info["notices"].as_array().unwrap().iter().filter(|notice| !notice.to_string().contains("turned")).count(),
            0,
            "{info}"
        );
        assert_within(number(&info["area"]), area, 1e-4);
        assert_within(number(&info["volume"]), volume, 1e-4);
        let study = folder.json(&format!("mesh {name} --size 1.5 --candidates 3"));
        assert!(
            study["candidates"].as_array().unwrap().iter().all(|candidate| candidate["valid"] == true),
            "{name}: {study}"
        );
    }
}

#[test]
#[ignore = "needs OpenCASCADE; make test runs it"]
fn units_placements_and_sewing() {
    let folder = parts();
    assert_says(folder.read("inch.step"), &["INCH"]);
    assert_says(folder.read("assembly.step"), &["NEXT_ASSEMBLY_USAGE_OCCURRENCE"]);
    let info = folder.json("info assembly.step");
    assert_eq!((&info["bodies"], &info["faces"]), (&json!(2), &json!(6)));
    for (index, expected) in [-5.0, -5.0, -5.0, 105.0, 40.0, 40.0].into_iter().enumerate() {
        assert!((number(&info["bbox"][index / 3][index % 3]) - expected).abs() < 0.02, "{info}");
    }
    assert_eq!(folder.json("info metre.iges")["edges"], 12);
    assert_eq!(folder.json("reference metre.iges")["lines"], 12);
    assert_eq!(folder.json("reference sphere.step")["lines"], 0);
    // Each of the twelve fillets has two straight borders.
    assert_within(
        number(&folder.json("reference rounded.step --size 4 --set reference.always_angle=50")["length"]),
        8.0 * 48.0 + 24.0 * PI,
        1e-4,
    );
}

#[test]
#[ignore = "needs OpenCASCADE; make test runs it"]
fn damaged_files_are_refused() {
    let folder = parts();
    for name in ["rounded.step", "rounded.iges", "cone.brep"] {
        let whole = folder.read(name);
        for (kept, cause) in [(0, "empty"), (whole.len() / 7, ""), (whole.len() / 2, ""), (whole.len() - 100, "")] {
            folder.write(&format!("cut_{name}"), &whole[..kept]);
            folder.assert_refused(&format!("mesh cut_{name} -o out.vtk"), &["error: cut_", cause]);
        }
        folder.write(&format!("text_{name}"), "no CAD file\n");
        folder.assert_refused(&format!("info text_{name}"), &["error: text_"]);
    }
    let iges = folder.read("rounded.iges");
    folder.write("gap.iges", iges.lines().filter(|line| !line.ends_with("D0000405")).collect::<Vec<_>>().join("\n"));
    folder.assert_refused("info gap.iges", &["gap.iges: line", "record D405"]);
    let step = folder.read("inch.step");
    let plane = step.lines().find(|line| line.contains("= PLANE(")).unwrap();
    folder.write("lacking.step", step.replace(plane, ""));
    folder.assert_refused("info lacking.step", &["lacking.step", "damaged"]);
    // A face that has itself for a surface makes OpenCASCADE 7.6 crash.
    let face = step.lines().find(|line| line.contains("= ADVANCED_FACE(")).unwrap();
    let [own, surface] = [face, plane].map(|line| line.split(' ').next().unwrap());
    folder.write("circular.step", step.replace(face, &face.replace(surface, own)));
    folder.assert_refused("info circular.step", &["error: circular.step"]);
    folder.assert_refused("info point.brep", &["point.brep: the part has no faces"]);
    folder.assert_refused("info missing.step", &["missing.step: cannot be read"]);
}
