//! Programs as meshers: good ones, and ones that hang, crash or write rubbish.

use std::ops::ControlFlow;
use std::process::Stdio;

use meshfront::{ErrorKind, ExternalMesher, Monitor, Progress};
use serde_json::{Value, json};

use crate::common::command::Folder;
use crate::common::meshers::{GRID, wait_until, with_mesher};
use crate::common::*;

/// Notes its own process and two children, of which one leaves the process group, and then hangs.
const HANGING: &str = "sleep 600 & echo $! >> \"$3/pids\"\nsetsid sleep 600 & echo $! >> \"$3/pids\"\necho $$ >> \"$3/pids\"\necho still at it\nwait\n";

fn living(folder: &Folder) -> Vec<String> {
    let lives =
        |pid: &&str| std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|state| !state.contains(") Z "));
    folder.read("pids").lines().filter(lives).map(Into::into).collect()
}

fn has_started(folder: &Folder, processes: usize) -> bool {
    folder.path("pids").exists() && folder.read("pids").lines().count() == processes
}

fn of_each(study: &Value, key: &str) -> Vec<Value> {
    study["candidates"].as_array().unwrap().iter().map(|candidate| candidate[key].clone()).collect()
}

#[test]
fn the_study_finds_better_parameters_than_the_default_at_any_thread_count() {
    let folder = Folder::new();
    with_mesher(&folder, "grid", &GRID.replace("(n - 3) / 20", "0"), "");
    let study = folder.json("mesh plate.off --size 10 --mesher grid.toml --candidates 14 -o best.k");
    let best = &study["candidates"][study["selected"].as_u64().unwrap() as usize];
    assert_eq!(json!([best["source"], best["parameters"], best["elements"]]), json!(["grid", { "columns": 6.0 }, 18]));
    assert_eq!(
        (&study["candidates"][0]["elements"], &folder.json("check best.k")["counts"]["quad"]),
        (&json!(12), &json!(18))
    );
    assert_eq!(
        study["candidates"],
        folder.json("mesh plate.off --size 10 --mesher grid.toml --candidates 14 --threads 1")["candidates"]
    );
}

#[test]
fn shells_that_face_against_their_neighbours_are_turned() {
    let folder = Folder::new();
    with_mesher(&folder, "grid", &format!("{GRID}sed -i 's/^1, 1, 2, 7, 6$/1, 1, 6, 7, 2/' \"$2\""), "");
    let study = folder.json("mesh plate.off --size 10 --mesher grid.toml --candidates 1 -o best.inp");
    assert_eq!(study["notices"], json!(["grid: shells turned to agree with their neighbours: 1"]));
    assert_says(folder.read("best.inp"), &["\n1, 1, 2, 7, 6\n"]);
}

#[test]
fn each_bad_mesher_costs_one_candidate_and_leaves_its_last_words() {
    let folder = Folder::new();
    let cases = [
        ("hang", HANGING, &["timeout of 2 s", "still at it"][..]),
        ("flood", "yes again", &["timeout of 2 s", "again\nagain"]),
        ("crash", "echo out of luck >&2\nkill -SEGV $$", &["SIGSEGV", "out of luck"]),
        ("refuse", "printf '\\033[31mno licence\\033[0m'\nexit 3", &["exit status: 3", "output:\nno licence"]),
        (
            "rubbish",
            "printf '*NODE\\n1, x' > \"$2\"\necho done",
            &["read: out.inp: line 2: expected a coordinate", "done"],
        ),
        (
            "stray",
            "printf '*NODE\\n1,0\\n2,1\\n3,0,1\\n*ELEMENT,TYPE=S3\\n1,1,2,3\\n' > \"$2\"\necho gave up",
            &["is bare", "gave up"],
        ),
        ("idle", "read -r answer\nexit 0", &["it wrote no out.inp"]),
        ("pipe", "mkfifo \"$2\"", &["no regular file"]),
    ];
    cases.iter().for_each(|(name, script, _)| with_mesher(&folder, name, script, "timeout = 2"));
    let meshers: String = cases.iter().map(|case| format!(" --mesher {}.toml", case.0)).collect();
    std::fs::create_dir(folder.path("tmp")).unwrap();
    let mut command =
        folder.command(&format!("mesh plate.off --size 10 --candidates 9 --json --mesher builtin{meshers}"));
    let study: Value =
        serde_json::from_slice(&command.env("TMPDIR", folder.path("tmp")).output().unwrap().stdout).unwrap();
    assert_eq!((&study["selected"], &study["candidates"][0]["source"]), (&json!(0), &json!("builtin")));
    for (reason, (_, _, words)) in of_each(&study, "reason")[1..].iter().zip(cases) {
        assert_says(reason.as_str().unwrap(), words);
        assert!(reason.as_str().unwrap().len() < 1000);
    }
    assert!(has_started(&folder, 3) && living(&folder).is_empty());
    assert_eq!(std::fs::read_dir(folder.path("tmp")).unwrap().count(), 0);
    assert_eq!(folder.run("mesh plate.off --mesher idle.toml --candidates 1").status.code(), Some(1));
}

#[test]
fn killing_the_command_kills_its_meshers() {
    let folder = Folder::new();
    with_mesher(&folder, "hang", &HANGING.replace("setsid ", ""), "");
    let mut command = folder.command("mesh plate.off --mesher hang.toml --candidates 1");
    let mut child = command.env("TMPDIR", folder.root()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| has_started(&folder, 3));
    assert_eq!(living(&folder).len(), 3);
    child.kill().and_then(|()| child.wait()).unwrap();
    wait_until(|| living(&folder).is_empty());
}

#[test]
fn cancelling_ends_a_running_mesher() {
    struct Impatient<'a>(&'a Folder);
    impl Monitor for Impatient<'_> {
        fn progress(&mut self, _: Progress) -> ControlFlow<()> {
            if has_started(self.0, 3) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }
    let folder = Folder::new();
    with_mesher(&folder, "hang", HANGING, "parallel = false");
    let mut study = new_study(&reference(&shapes::plate(60.0, 30.0), ""), "threads=2");
    study.add_external(&ExternalMesher::read(folder.path("hang.toml")).unwrap(), None).unwrap();
    assert_eq!(study.run(None, &mut Impatient(&folder)).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(has_started(&folder, 3) && living(&folder).is_empty());
}

#[test]
fn values_reach_the_program_as_text_and_never_a_shell() {
    let folder = Folder::new();
    let script = format!(
        "out=$1\nshift\nprintf '[%s]' \"$@\" \"$MODE\" \"$(cat job.txt \"$1\")\" > \"$out\"\nset -- 6 out.inp\n{GRID}"
    );
    with_mesher(&folder, "tell", &script, "");
    let file = r#"version = 1
        command = ["sh", "{folder}/tell.sh", "{folder}/told", "{part}", "$(touch hacked); *", "{length}", "{{size}}"]
        output = "out.inp"
        environment = { MODE = "{elements}-{order}" }
        files."job.txt" = """kind {kind} of {1, 2}
"""
        parameter = [
            { name = "length", min = 0.5, max = 1.0, times_size = true },
            { name = "kind", choices = [5, "a b"], default = "a b" },
        ]"#;
    let mesher = ExternalMesher::read(folder.write("tell.toml", file.replace('\n', "\r\n"))).unwrap();
    let mut study = new_study(&reference(&shapes::plate(60.0, 30.0), "size=10"), "candidates=1");
    study.add_external(&mesher, Some(&folder.write("it's a \"part\"; {size}.STEP", "content"))).unwrap();
    study.run(None, &mut ()).unwrap();
    assert_eq!(study.candidates()[0].reason(), None);
    assert_eq!(
        folder.read("told"),
        "[part.step][$(touch hacked); *][7.5][{size}][quad-1][kind a b of {1, 2}\ncontent]"
    );
}

#[test]
fn a_faulty_mesher_file_is_refused_with_its_line() {
    let folder = Folder::new();
    with_mesher(&folder, "good", GRID, "");
    let good = folder.read("good.toml");
    for (old, new, message) in [
        ("version = 1", "version = 2", "the file has the format version 2"),
        ("'sh'", "'no-such-mesher'", "the program \"no-such-mesher\" is missing"),
        ("'{output}'", "'{outptu}'", "line 2: {outptu} is no parameter"),
        ("'{columns}', ", "", "line 5: {columns} stands nowhere"),
        ("'out.inp'", "'../out.inp'", "line 3: \"../out.inp\" must be the name of a file"),
        ("'out.inp'", "'out.vol'", "line 3: out.vol: the suffix names no format"),
        (
            "default = 4",
            "default = 40",
            "line 5: parameter \"columns\" needs finite numbers with min <= default <= max",
        ),
        ("min = 3", "min = 3.5", "line 5: columns is an integer"),
        ("\n\n", "\ntimeout = 0\n", "line 4: the timeout must be above 0"),
        ("\n\n", "\nshell = true\n", "line 4: unknown field `shell`"),
    ] {
        folder.write("bad.toml", good.replace(old, new));
        folder.assert_refused("mesh plate.off --mesher bad.toml", &[&format!("bad.toml: {message}")]);
    }
    folder.assert_refused("mesh plate.off --mesher gmesh", &["no mesher \"gmesh\""]);
    for preset in ["gmsh", "netgen"] {
        let output =
            folder.command(&format!("mesh plate.off --mesher {preset}")).env("PATH", folder.root()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert_says(String::from_utf8(output.stderr).unwrap(), &["PATH", "pip install"]);
    }
}
