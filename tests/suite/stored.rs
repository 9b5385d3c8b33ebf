//! Studies in a folder.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::common::command::Folder;
use crate::common::meshers::{GRID, wait_until, with_mesher};
use crate::common::*;

const BOTH: &str = "mesh plate.off --size 10 --mesher builtin --mesher grid.toml";

/// The mesher notes each of its runs, and hangs at the one that the file `stop` names.
fn with_counting_mesher() -> Folder {
    let folder = Folder::new();
    let count = "echo >> \"$3/runs\"\nif [ \"$(wc -l < \"$3/runs\")\" -ge \"$(cat \"$3/stop\")\" ]; then sleep 600; fi";
    with_mesher(&folder, "grid", &format!("{count}{GRID}"), "");
    folder.write("stop", "999");
    folder.write("runs", "");
    folder
}

fn runs(folder: &Folder) -> usize {
    folder.read("runs").lines().count()
}

fn files(study: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries =
        ["", "candidates", "meshes"].into_iter().flat_map(|inner| std::fs::read_dir(study.join(inner)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    paths.map(|path| (path.strip_prefix(study).unwrap().display().to_string(), std::fs::read(&path).unwrap())).collect()
}

fn outcome(study: &Value) -> Value {
    json!([study["selected"], study["candidates"], study["removed"], study["ending"]])
}

#[test]
fn a_study_killed_again_and_again_ends_as_one_that_was_not() {
    let folder = with_counting_mesher();
    let whole = folder.json(&format!("{BOTH} --candidates 30 --study whole -o whole.vtu"));
    assert_eq!(outcome(&whole), outcome(&folder.json(&format!("{BOTH} --candidates 30"))));
    let scratch = Folder::new();
    for stop in [1, 3, 6, 5] {
        folder.write("runs", "");
        folder.write("stop", stop.to_string());
        let mut command = folder.command(&format!("{BOTH} --candidates 30 --study killed --threads {}", 1 + stop % 2));
        let mut child =
            command.env("TMPDIR", scratch.root()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        wait_until(|| runs(&folder) >= stop);
        folder.assert_refused(&format!("{BOTH} --study killed"), &["another run is using this study"]);
        child.kill().and_then(|()| child.wait()).unwrap();
    }
    // What a kill between the writes of one candidate leaves.
    let next = std::fs::read_dir(folder.path("killed/candidates")).unwrap().count();
    folder.write(&format!("killed/meshes/{next:06}.json.gz"), "without its record");
    folder.write("killed/candidates/.meshfrontAb12", "half a rec");
    folder.write("stop", "999");
    let resumed = folder.json(&format!("{BOTH} --candidates 30 --study killed -o killed.vtu"));
    assert!((1..30).contains(&resumed["reused"].as_u64().unwrap()));
    assert_eq!((outcome(&resumed), folder.read("killed.vtu")), (outcome(&whole), folder.read("whole.vtu")));
    assert_eq!(files(&folder.path("killed")), files(&folder.path("whole")));
    let on_front = whole["candidates"].as_array().unwrap().iter().filter(|candidate| candidate["on_front"] == true);
    assert_eq!(std::fs::read_dir(folder.path("whole/meshes")).unwrap().count(), on_front.count());
}

#[test]
fn a_study_is_extended_and_selected_from_again_without_meshing_again() {
    let (folder, command) = (with_counting_mesher(), "mesh plate.off --size 10 --mesher grid.toml --study s");
    folder.json(&format!("{command} --candidates 4"));
    let extended = folder.json(&format!("{command} --candidates 20"));
    assert_eq!((&extended["reused"], runs(&folder)), (&json!(4), 20));
    // Three columns lie flat on the plate; six make squares, but zigzag.
    for (preference, quads) in [(1, 9), (0, 18)] {
        let study = folder.json(&format!("{command} --candidates 2 --set select.preference={preference} -o again.bdf"));
        assert_eq!((&study["reused"], runs(&folder)), (&json!(20), 20));
        assert_eq!(folder.json("check again.bdf")["counts"]["quad"], quads);
    }
}

#[test]
fn whatever_changes_the_candidates_is_noticed_and_harms_nothing() {
    let folder = with_counting_mesher();
    let command = format!("{BOTH} --candidates 2 --study s");
    folder.json(&command);
    let before = files(&folder.path("s"));
    folder.write("dented.off", folder.read("plate.off").replace("60 30 0", "60 30 0.01"));
    folder.write("fewer.toml", "version = 1\nsuppress = [1]");
    folder.write("fixed.toml", "version = 1\nfix = [[5, 5, 0]]");
    std::fs::create_dir(folder.path("other")).unwrap();
    folder.write("other/grid.toml", folder.read("grid.toml").replace("max = 12", "max = 13"));
    for (changed, message) in [
        (command.replace("plate.off", "dented.off"), "the part has changed"),
        (command.replace("--size 10", "--size 9"), "the size was 10 and is now 9"),
        (format!("{command} --seed 4"), "the option seed was 0 and is now 4"),
        (format!("{command} --criteria nvh"), "the criteria had `length shell target=1 min=0.5 max=2"),
        (format!("{command} --reference fewer.toml"), "the reference differs"),
        (format!("{command} --reference fixed.toml"), "the reference differs"),
        (command.replace(" --mesher builtin", ""), "the meshers were [\"builtin\", \"grid\"] and are now [\"grid\"]"),
        (command.replace("grid.toml", "other/grid.toml"), "the mesher \"grid\" has changed"),
        (command.replace("--study s", "--study other"), "holds other files"),
    ] {
        folder.assert_refused(&changed, &[message]);
    }
    assert_eq!(files(&folder.path("s")), before);

    for (file, content, message) in [
        ("s/meshes/000000.json.gz", "{\"nodes\": [", "000000.json.gz: is damaged"),
        ("s/candidates/000001.json", "{}", "000001.json: is damaged: missing field"),
        ("s/study.json", "{\"version\": 2}", "the study has the format version 2"),
    ] {
        folder.write(file, content);
        folder.assert_refused(&command, &[message]);
    }
}

#[test]
fn a_hosts_part_is_known_again_and_its_meshes_come_back_whole() {
    let folder = Folder::new();
    let run = |radius: f64| {
        let model = shapes::holed_plate(radius);
        let mut study = new_study(&reference(&model, "size=4"), "candidates=3 order=2 study.keep=all");
        study.store_in(folder.root());
        study.run(Some(&model), &mut ()).map(|()| study)
    };
    let (first, second) = (run(1.0).unwrap(), run(1.0).unwrap());
    assert_eq!((first.reused(), second.reused(), selected(&first).mesh().unwrap().removed().len()), (0, 3, 1));
    for (made, stored) in first.candidates().iter().zip(second.candidates()) {
        assert_eq!((made.mesh().unwrap(), made.score()), (stored.mesh().unwrap(), stored.score()));
        assert_eq!(made.element_scores().unwrap().len(), stored.element_scores().unwrap().len());
    }
    assert_says(run(1.001).err().unwrap(), &["the part has changed"]);
}

/// The folder was written by format version 1, and must open in every later release.
#[test]
fn a_study_of_version_1_opens() {
    let folder = Folder::new();
    for (name, bytes) in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/version_1")) {
        std::fs::create_dir_all(folder.path(&name).parent().unwrap()).unwrap();
        folder.write(&name, bytes);
    }
    let pages = Folder::new();
    meshfront::Study::write_stored_report(folder.root(), pages.path("a.html"), &mut ()).unwrap();
    let data = pictures::page_data(&pages.read("a.html"));
    assert_eq!(json!([data["exhibits"]["0"]["elements"], data["study"]["sketch"]["edits"][1][0]]), json!([2, "9"]));
    assert_says(pages.read("a.html"), &["<h1>Plate</h1>"]);

    let mut study = new_study(&reference(&shapes::plate(20.0, 10.0), "size=10"), "candidates=3");
    study.store_in(folder.root());
    study.run(None, &mut ()).unwrap();
    assert_eq!((study.reused(), study.candidates().len(), study.selected()), (2, 3, Some(0)));
    assert_eq!(
        (selected(&study).mesh().unwrap().elements().len(), selected(&study).mesh().unwrap().ties().len()),
        (2, 6)
    );
}
