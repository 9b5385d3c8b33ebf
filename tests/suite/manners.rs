//! What the command tells a person, and how it takes an interruption. `tests/hosts` has it on a terminal.

use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::common::command::Folder;
use crate::common::meshers::{GRID, wait_until, with_mesher};
use crate::common::pictures::page_data;
use crate::common::*;

fn said(folder: &Folder, arguments: &str) -> String {
    String::from_utf8(folder.run(arguments).stdout).unwrap()
}

#[test]
fn the_summary_says_what_fails_and_why_and_where_the_files_are() {
    let folder = Folder::new();
    with_mesher(&folder, "grid", GRID, "");
    // The one candidate has four columns of 15 by 10, whose nodes lie on the plate and 0.05 above it in turn.
    let limits = "{ measure = 'aspect', max = 1.2 }, { measure = 'chord_deviation', unit = 'model', max = 0.04 }";
    folder.write("own.toml", format!("version = 1\ncriterion = [{limits}]"));
    let text = said(
        &folder,
        "mesh plate.off --size 10 --mesher grid.toml --candidates 1 --criteria own.toml -o a.k --report a.html",
    );
    let reasons = ["12 with aspect above 1.2, at worst 1.5 in", "12 with chord_deviation above 0.04, at worst 0.05 in"];
    assert_says(
        &text,
        &["candidate 0 (grid) at the size 10: 12 elements, of which 12 fail.", "Mesh:   a.k\nReport: a.html"],
    );
    assert_says(&text, &reasons);
}

#[test]
fn a_long_study_has_a_small_diagram_and_lists_only_its_front() {
    let folder = Folder::new();
    with_mesher(&folder, "grid", GRID, "");
    let command = "mesh plate.off --size 10 --mesher grid.toml --candidates 12";
    let (text, study) = (said(&folder, command), folder.json(command));
    let on_front = study["candidates"].as_array().unwrap().iter().filter(|own| own["on_front"] == true).count();
    assert_says(&text, &[&format!("and {} dominated, 0 invalid", 12 - on_front)]);
    assert!(text.lines().count() < 20 + on_front && text.lines().all(|line| line.len() <= 80), "{text}");
    let rows: Vec<&str> =
        text.lines().filter_map(|line| line.split_once('|')).map(|row| &row.1[..row.1.len().min(50)]).collect();
    // Three columns lie in the plate, and six are ideal squares.
    assert!(rows.concat().matches('@').count() == 1 && rows.iter().any(|row| row.starts_with(['o', '@'])), "{text}");
    assert!(rows[9].contains(['o', '@']), "{text}");
}

/// Interrupts a study whose mesher hangs at this run.
fn interrupted_at(folder: &Folder, run: usize) -> (Option<i32>, Value) {
    let count = format!("echo >> \"$3/runs\"\nif [ \"$(wc -l < \"$3/runs\")\" -ge {run} ]; then sleep 600; fi");
    with_mesher(folder, "grid", &format!("{count}{GRID}"), "");
    folder.write("runs", "");
    let scratch = Folder::new();
    let mut command = folder.command(
        "mesh plate.off --size 10 --mesher grid.toml --threads 1 --study kept --json -o a.bdf --report a.html",
    );
    let child = command.env("TMPDIR", scratch.root()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let stored = || std::fs::read_dir(folder.path("kept/candidates")).map_or(0, Iterator::count);
    wait_until(|| {
        folder.read("runs").len() >= run && (run == 1 || folder.path("kept/candidates/000000.json").exists())
    });
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = child.wait_with_output().unwrap();
    let study: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((study["candidates"].as_array().unwrap().len(), &study["ending"]), (stored(), &json!("cancelled")));
    assert_eq!(std::fs::read_dir(scratch.root()).unwrap().count(), 0);
    (output.status.code(), study)
}

#[test]
fn ctrl_c_keeps_the_best_mesh_so_far() {
    let folder = Folder::new();
    let (status, study) = interrupted_at(&folder, 4);
    let best = &study["candidates"][study["selected"].as_u64().unwrap() as usize];
    assert_eq!((status, &best["elements"]), (Some(0), &json!(folder.read("a.bdf").matches("CQUAD4").count())));
    assert_eq!(page_data(&folder.read("a.html"))["study"]["was_cut_short"], true);

    let folder = Folder::new();
    assert_eq!((interrupted_at(&folder, 1).0, folder.path("a.bdf").exists()), (Some(1), false));
}

#[test]
fn a_shell_repeats_a_study_from_the_command_in_its_report() {
    let (folder, name) = (Folder::new(), "-a $(b) 'c\"\n\u{e9}.off");
    with_mesher(&folder, "it's", GRID, "");
    std::fs::write(
        folder.path("it's.toml"),
        folder.read("it's.toml").replace("'{folder}/it's.sh'", "\"{folder}/it's.sh\""),
    )
    .unwrap();
    std::fs::rename(folder.path("plate.off"), folder.path(name)).unwrap();
    let flags =
        "mesh --json --mesher it's.toml --seed=3 --candidates 3 --set study.search=random --report a.html -oa.k --";
    let first: Value = serde_json::from_slice(&folder.command(flags).arg(name).output().unwrap().stdout).unwrap();
    let line = page_data(&folder.read("a.html"))["command"].as_str().unwrap().to_owned();
    let script = format!("meshfront() {{ \"$0\" \"$@\" --json; }}; {line}");
    let mut shell = std::process::Command::new("bash");
    let output =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_meshfront")]).current_dir(folder.root()).output().unwrap();
    let again: Value = serde_json::from_slice(&output.stdout).expect(&line);
    assert!(
        again["candidates"] == first["candidates"] && first["selected"].is_u64() && !line.contains("a.k"),
        "{line}"
    );
}

#[test]
fn help_has_examples_that_parse_and_mistakes_get_suggestions() {
    let folder = Folder::new();
    for name in
        ["", "mesh", "batch", "rank", "check", "convert", "fill", "reference", "report", "draw", "info", "options"]
    {
        let help = said(&folder, &format!("{name} --help"));
        let examples: Vec<&str> = help.lines().filter_map(|line| line.strip_prefix("  meshfront ")).collect();
        assert!(!examples.is_empty(), "{name}");
        for example in examples {
            let complaint = String::from_utf8(folder.run(example).stderr).unwrap();
            let lacks_only_its_input = complaint.contains("cannot be read") || complaint.contains("no stored study");
            assert!(
                complaint.is_empty() || lacks_only_its_input || example.contains(".step"),
                "{example}: {complaint}"
            );
            assert!(!complaint.contains("Usage") && !complaint.contains("no option"), "{example}: {complaint}");
        }
    }
    folder.assert_refused("mesh a.off --set select.prefrence=1", &["did you mean select.preference?"]);
    folder.assert_refused("mesh a.off --canditates 1", &["--candidates"]);
    folder.assert_refused("options washr_rings", &["did you mean features.washer_rings?"]);
    assert_eq!(said(&folder, "options").lines().count(), 2 * meshfront::Options::list().len());
    assert_eq!(folder.json("options Azimuth")["options"][0]["name"], "draw.azimuth");
}
