//! Sources of meshes, the search, the stop rules, and results that depend on neither units nor threads.

use std::ops::ControlFlow;

use crate::common::shapes::*;
use crate::common::*;
use meshfront::{Candidate, Ending, Error, ErrorKind, Mesh, Mesher, Monitor, Parameter, Progress, Result, Study};

/// Grids over the plate of 10 by 10. It fails for 13 columns.
struct Grids(std::thread::ThreadId);

impl Mesher for Grids {
    fn name(&self) -> String {
        "grids".into()
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::integer("columns", 6, 13, 7).unwrap(), Parameter::real("unused", -1.0, 3.0, 0.5).unwrap()]
    }

    fn mesh(&mut self, size: f64, values: &[f64]) -> Result<Mesh> {
        assert_eq!((size, std::thread::current().id()), (1.0, self.0));
        if values[0] == 13.0 {
            Err(Error::new(ErrorKind::Callback, "unlucky"))
        } else {
            Ok(square_grid(values[0] as u32, 10))
        }
    }
}

fn with_grids(settings: &str) -> Study<'static> {
    let mut study = new_study(&reference(&plate(10.0, 10.0), "size=1"), settings);
    study.add_mesher(Grids(std::thread::current().id())).unwrap();
    study
}

fn grids(settings: &str) -> Study<'static> {
    let mut study = with_grids(settings);
    study.run(None, &mut ()).unwrap();
    study
}

fn values(study: &Study, parameter: usize) -> Vec<f64> {
    study.candidates().iter().map(|candidate| candidate.parameters()[parameter].1).collect()
}

#[test]
fn a_failing_candidate_is_recorded_and_the_study_finds_the_perfect_grid() {
    let study = grids("");
    assert_eq!((study.candidates().len(), study.ending()), (30, Some(Ending::Count)));
    let failed = &study.candidates()[values(&study, 0).iter().position(|&columns| columns == 13.0).unwrap()];
    assert_eq!((failed.reason().as_deref(), failed.score(), failed.is_on_front()), (Some("unlucky"), None, false));
    assert_eq!(study.selected(), values(&study, 0).iter().position(|&columns| columns == 10.0));
}

#[test]
fn supplied_meshes_and_both_kinds_of_mesher_compete() {
    let mut study = with_grids("study.builtin=on candidates=4");
    study.add_mesh("mine", square_grid(10, 10));
    study.add_mesh("empty", Mesh::new());
    study.run(None, &mut ()).unwrap();
    let sources: Vec<&str> = study.candidates().iter().map(Candidate::source).collect();
    assert_eq!(sources, ["mine", "empty", "builtin", "grids", "builtin", "grids"]);
    assert_eq!(study.candidates().iter().map(Candidate::is_valid).collect::<Vec<_>>()[..4], [true, false, true, true]);
    assert_eq!(study.selected(), Some(0));
}

#[test]
fn both_searches_start_from_the_defaults_and_keep_within_the_ranges() {
    for search in ["deterministic", "random"] {
        let run = |seed: u32| values(&grids(&format!("study.search={search} candidates=17 seed={seed}")), 1);
        let unused = run(1);
        assert!(unused[0] == 0.5 && unused.iter().all(|value| (-1.0..=3.0).contains(value)));
        assert!(unused == run(1) && unused != run(2));
        // Sixteen points of a Sobol sequence fill each sixteenth of the range once.
        let mut cells: Vec<i32> = unused[1..].iter().map(|value| ((value + 1.0) * 4.0) as i32).collect();
        cells.sort_unstable();
        assert_eq!(cells == (0..16).collect::<Vec<_>>(), search == "deterministic");
    }
    let ranged = study(&plate(10.0, 10.0), "size=1 candidates=6 mesher.size=1.5..1.7");
    assert!(values(&ranged, 0).iter().all(|size| (1.5..=1.7).contains(size)));
}

/// Grids over the plate, with their nodes pushed off it and off square by as much as two parameters miss 0.7 and 0.2.
struct Spoilt;

impl Mesher for Spoilt {
    fn name(&self) -> String {
        "spoilt".into()
    }

    fn parameters(&self) -> Vec<Parameter> {
        ["lift", "lean", "idle", "spare"].map(|name| Parameter::real(name, 0.0, 1.0, 0.5).unwrap()).into()
    }

    fn mesh(&mut self, _: f64, values: &[f64]) -> Result<Mesh> {
        let (lift, lean) = (0.2 * (values[0] - 0.7).abs(), (values[1] - 0.2).abs());
        let (nodes, quads) = grid(10, 10, |u, v| Vec3::new(10.0 * u + 8.0 * lean * u * (1.0 - u), 10.0 * v, lift));
        Ok(mesh_of(&nodes, &quads))
    }
}

#[test]
fn the_guided_search_comes_nearer_to_a_hosts_best_parameters_than_chance() {
    let run = |settings: String| {
        let mut study = new_study(&reference(&plate(10.0, 10.0), "size=1"), &settings);
        study.add_mesher(Spoilt).unwrap();
        study.run(None, &mut ()).unwrap();
        study
    };
    let total = |search: &str| {
        (0..6).map(|seed| selected(&run(format!("study.search={search} seed={seed}"))).distance().unwrap()).sum::<f64>()
    };
    let (guided, random) = (total("guided"), total("random"));
    assert!(guided < 0.6 * random, "{guided} and {random}");
    assert_eq!(values(&run("threads=1".into()), 0), values(&run("threads=7".into()), 0));
}

#[test]
fn each_stop_rule_ends_the_study_where_it_should_at_any_thread_count() {
    let columns = values(&grids(""), 0);
    let perfect = columns.iter().position(|&columns| columns == 10.0).unwrap();
    for threads in [1, 3] {
        let good = grids(&format!("threads={threads} stop.sde=1e-6 stop.sdg=1e-6"));
        assert_eq!((good.ending(), good.candidates().len()), (Some(Ending::GoodEnough), perfect + 1));
        // Nothing improves on the perfect grid, and eight candidates try every number of columns.
        let stalled = grids(&format!("threads={threads} stop.stall=9"));
        assert_eq!((stalled.ending(), stalled.candidates().len()), (Some(Ending::Stalled), perfect + 10));
        let hurried = grids(&format!("threads={threads} stop.seconds=1e-9"));
        assert_eq!((hurried.ending(), hurried.candidates().len()), (Some(Ending::Time), 1));
    }
}

#[test]
fn dominated_meshes_are_dropped_unless_asked_for() {
    let study = grids("");
    assert!(study.candidates().iter().all(|candidate| candidate.mesh().is_ok() == candidate.is_on_front()));
    assert_says(study.candidates()[0].mesh().unwrap_err(), &["study.keep"]);
    assert_eq!(grids("study.keep=all").candidates()[0].element_scores().unwrap().len(), 70);
}

struct CancelAt(usize);

impl Monitor for CancelAt {
    fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
        if progress.total == 30 && progress.done >= self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn cancelling_keeps_what_is_finished_and_the_study_can_run_again() {
    let mut study = with_grids("");
    assert_eq!(study.run(None, &mut CancelAt(3)).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!((study.candidates().len(), study.ending()), (3, Some(Ending::Cancelled)));
    assert!(selected(&study).mesh().is_ok());
    study.run(None, &mut ()).unwrap();
    assert_eq!(study.candidates().len(), 30);
}

#[test]
fn a_candidate_beyond_the_element_limit_fails_alone() {
    let study = study(&plate(10.0, 10.0), "size=1 candidates=9 mesher.size=0.2..1 limit.elements=500");
    let reasons: Vec<String> = study.candidates().iter().filter_map(Candidate::reason).collect();
    assert!(
        !reasons.is_empty()
            && reasons.iter().all(|reason| reason.contains("limit.elements"))
            && study.selected().is_some()
    );
}

#[test]
fn millimetres_and_metres_select_the_same_candidate() {
    for (model, size) in
        [(hat(3.0), 6.0), (crossing_pipes(), 2.5), (holed_plate(3.0), 1.5), (sphere(10.0), 2.0), (cone(6.0, 9.0), 1.0)]
    {
        let millimetres = study(&model, &format!("size={size} candidates=12"));
        let metres = study(&model.moved(|point| point / 1000.0), &format!("size={} candidates=12", size / 1000.0));
        assert_eq!(millimetres.selected(), metres.selected());
        for (a, b) in millimetres.candidates().iter().zip(metres.candidates()) {
            assert_eq!(a.is_on_front(), b.is_on_front());
            assert_within(1000.0 * b.score().unwrap().sdg, a.score().unwrap().sdg, 1e-4);
            assert_within(b.score().unwrap().sde, a.score().unwrap().sde, 1e-4);
        }
    }
}

#[test]
fn threads_that_share_one_mesh_change_nothing() {
    for elements in ["quad", "tri"] {
        let [one, three] = [1, 3].map(|threads| {
            let study =
                study(&crossing_pipes(), &format!("size=0.5 candidates=1 elements={elements} threads={threads}"));
            let only = selected(&study);
            (only.mesh().unwrap().clone(), only.score().cloned(), only.element_scores().unwrap().to_vec())
        });
        assert!(one.2.len() > 4000 && one == three);
    }
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let [one, two] = [1, 2].map(|threads| {
        let (study, path) = (
            study(&crossing_pipes(), &format!("size=2 candidates=14 threads={threads}")),
            folder.path().join("mesh.vtu"),
        );
        selected(&study).write(&path, study.options()).unwrap();
        (
            std::fs::read(path).unwrap(),
            study.candidates().iter().map(|candidate| candidate.score().cloned()).collect::<Vec<_>>(),
        )
    });
    assert!(one == two);
}
