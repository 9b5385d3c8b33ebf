//! A small CAD kernel made of closures, the shapes built with it, and checks that share nothing with the library.

pub mod command;
pub mod fields;
pub mod inspect;
pub mod meshers;
pub mod model;
pub mod pictures;
pub mod shapes;
pub mod solids;
pub mod volumes;

use meshfront::{Candidate, Criteria, Geometry, Mesh, Options, Reference, Study};

use model::Model;

pub type Vec3 = nalgebra::Vector3<f64>;

/// Options from `name=value` words.
pub fn options(settings: &str) -> Options {
    let mut options = Options::default();
    for (name, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        options.set(name, value).unwrap();
    }
    options
}

pub fn geometry(model: &Model, settings: &str) -> Geometry {
    Geometry::from_host(model, &options(settings), &mut ()).unwrap()
}

pub fn reference(model: &Model, settings: &str) -> Reference {
    Reference::new(&geometry(model, settings), &options(settings), &mut ()).unwrap()
}

pub fn new_study(reference: &Reference, settings: &str) -> Study<'static> {
    Study::new(reference, &Criteria::default(), &options(settings)).unwrap()
}

/// A finished study of the built-in mesher.
pub fn study(model: &Model, settings: &str) -> Study<'static> {
    let mut study = new_study(&reference(model, settings), settings);
    study.run(Some(model), &mut ()).unwrap();
    study
}

/// The built-in mesher's first mesh, which must be valid, and how many of its elements fail.
#[track_caller]
pub fn first_of(reference: &Reference, criteria: &Criteria, settings: &str) -> (Mesh, usize) {
    let mut study = Study::new(reference, criteria, &options(&format!("candidates=1 {settings}"))).unwrap();
    study.run(None, &mut ()).unwrap();
    let first = &study.candidates()[0];
    assert_eq!(first.reason(), None, "{settings}");
    (first.mesh().unwrap().clone(), first.score().unwrap().failed)
}

#[track_caller]
pub fn first_mesh(model: &Model, settings: &str) -> Mesh {
    first_of(&reference(model, settings), &Criteria::default(), settings).0
}

/// Criteria from the text of a file after its version.
pub fn criteria(text: &str) -> Criteria {
    Criteria::from_toml(&format!("version = 1\n{text}")).unwrap()
}

/// A finished study of supplied meshes.
pub fn rank(reference: &Reference, settings: &str, meshes: impl IntoIterator<Item = Mesh>) -> Study<'static> {
    let mut study = new_study(reference, settings);
    meshes.into_iter().for_each(|mesh| study.add_mesh("supplied", mesh));
    study.run(None, &mut ()).unwrap();
    study
}

pub fn selected<'a>(study: &'a Study) -> &'a Candidate {
    &study.candidates()[study.selected().expect("a valid candidate")]
}

#[track_caller]
pub fn assert_within(actual: f64, expected: f64, share: f64) {
    assert!((actual - expected).abs() <= share * expected.abs(), "{actual} is not within {share} of {expected}");
}

#[track_caller]
pub fn assert_says(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}
