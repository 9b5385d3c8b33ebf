//! Sheet-metal solids as shells.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::rc::Rc;

use crate::common::command::Folder;
use crate::common::inspect::figures;
use crate::common::model::{Model, Trace, circle};
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{Geometry, Reference, Study};
use proptest::prelude::*;

/// A pipe with a wall of 2, whose outside has a ridge with the radius 0.3² / (2 · 0.5) = 0.09 at its crest.
fn ridged_pipe() -> Model {
    let outline = |turn: f64| {
        let radius = 10.0 + 0.5 * (-(10.0 * (turn - PI) / 0.3).powi(2)).exp();
        [radius * turn.cos(), radius * turn.sin()]
    };
    let outside = move |u: f64, v: f64| Vec3::new(outline(u)[0], outline(u)[1], v);
    let walls = Model::default().patch(outside, [[0.0, TAU], [0.0, 30.0]]).face(
        tube(8.0),
        [[0.0, TAU], [0.0, 30.0]],
        rims(0.0, 30.0),
    );
    [0.0, 30.0].into_iter().fold(walls, |model, z| {
        let rim: Trace = Rc::new(move |t| outline(TAU * t));
        model.face(move |u, v| Vec3::new(u, v, z), [[-11.0, 11.0]; 2], vec![vec![rim], vec![circle([0.0; 2], -8.0)]])
    })
}

fn refusal(model: &Model) -> String {
    Geometry::from_host(model, &options("size=2 midsurface=on"), &mut ()).unwrap_err().to_string()
}

#[test]
fn a_pipe_becomes_the_tube_between_its_walls_and_the_deck_has_its_thickness() {
    let study = study(&pipe(9.0, 10.5), "size=2 midsurface=on candidates=1 order=2");
    let (folder, mesh) = (Folder::new(), selected(&study).mesh().unwrap());
    assert_within(mesh.thickness().unwrap(), 1.5, 1e-3);
    mesh.nodes().iter().for_each(|node| assert_within(node[0].hypot(node[1]), 9.75, 1e-3));
    assert_within(figures(mesh).area, TAU * 9.75 * 30.0, 0.005);

    mesh.write(folder.path("pipe.bdf"), &options("")).unwrap();
    let deck = folder.read("pipe.bdf");
    let card = deck.lines().find(|line| line.starts_with("PSHELL*")).unwrap();
    assert_within(card[40..56].trim().parse().unwrap(), 1.5, 1e-3);
    for name in ["pipe.vtk", "pipe.vtu", "pipe.msh"] {
        mesh.write(folder.path(name), &options("")).unwrap();
        assert_says(folder.read(name), &["thickness"]);
    }
}

#[test]
fn a_tab_as_wide_as_the_sheet_is_thick_has_two_skins_and_not_four() {
    let outline = [[0., 0.], [30., 0.], [30., 9.], [50., 9.], [50., 11.], [30., 11.], [30., 20.], [0., 20.]];
    let geometry = geometry(&prism(&outline, 2.0), "size=2 midsurface=on");
    assert_eq!(geometry.summary().faces, 1);
    assert_within(geometry.summary().area, 640.0, 1e-6);
    assert!(geometry.summary().bounds.iter().all(|corner| (corner[1] - 1.0).abs() < 1e-6));
}

#[test]
fn a_chamfer_on_a_bend_is_passed_over() {
    let chamfered = prism(&[[0.3, 0.], [30., 0.], [30., 2.], [2., 2.], [2., 30.], [0., 30.], [0., 0.3]], 30.0);
    assert_within(geometry(&chamfered, "size=2 midsurface=on").summary().area, 2.0 * 29.0 * 30.0, 1e-6);
}

#[test]
fn two_sheets_of_one_thickness_are_both_there() {
    let two = with_box(with_box(Model::default(), [0.0; 3], [20.0, 30.0, 1.0]), [0.0, 0.0, 5.0], [1.0, 30.0, 10.0]);
    assert_within(geometry(&two, "size=2 midsurface=on").summary().area, 900.0, 1e-6);
}

#[test]
fn what_is_no_sheet_is_refused_with_the_reason() {
    let stepped = prism(&[[0., 0.], [60., 0.], [60., 2.], [40., 2.], [40., 1.], [0., 1.]], 30.0);
    let ribbed = prism(
        &[[0., 0.], [200., 0.], [200., 1.], [41., 1.], [41., 5.], [40., 5.], [40., 1.], [0., 1.]]
            .map(|[x, z]| [x - 100.0, z]),
        30.0,
    );
    let wedge = prism(&[[0., 0.], [60., 0.], [60., 3.], [0., 1.]], 30.0);
    let unequal = with_box(with_box(Model::default(), [0.0; 3], [20.0, 30.0, 1.0]), [0.0, 0.0, 5.0], [10.0, 10.0, 1.5]);
    for model in [cube(10.0), sphere(10.0), cone(6.0, 9.0), stepped, wedge, unequal] {
        assert_says(refusal(&model), &["no sheet of constant thickness"]);
    }
    assert_says(refusal(&ribbed), &["no sheet", "mostly 1.0000 thick", "face"]);
    assert_says(refusal(&ridged_pipe()), &["face 0 bends too tightly"]);
    assert_says(refusal(&hat(3.0)), &["a shell already"]);

    let solid = Reference::new(&geometry(&pipe(9.0, 10.0), "size=2"), &options(""), &mut ()).unwrap();
    let late = Study::new(&solid, &Default::default(), &options("midsurface=on")).err().unwrap();
    assert_says(late, &["read it again"]);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_sharp_bend_is_mitred(thickness in 0.5..3.0f64, turn in 0.3..FRAC_PI_2 + 0.2, size in 0.6..4.0f64) {
        // The mid-surface runs 20 along x to the origin, turns, and runs on for 15.
        let (sin, cos) = turn.sin_cos();
        let side = |h: f64| [[-20.0, h], [-h * (0.5 * turn).tan(), h], [15.0 * cos - h * sin, 15.0 * sin + h * cos]];
        let outline: Vec<[f64; 2]> = side(-0.5 * thickness).into_iter().chain(side(0.5 * thickness).into_iter().rev()).collect();
        let mesh = first_mesh(&prism(&outline, 25.0), &format!("size={size} midsurface=on"));
        assert_within(mesh.thickness().unwrap(), thickness, 1e-6);
        assert_within(figures(&mesh).area, 35.0 * 25.0, 2e-3);
        prop_assert!(mesh.nodes().iter().all(|&[x, _, z]| z.abs().min((z * cos - x * sin).abs()) < 1e-3 * thickness));
    }

    #[test]
    fn any_pipe_has_its_wall(radius in 5.0..12.0f64, share in 0.03..0.3f64) {
        let geometry = geometry(&pipe(radius, radius * (1.0 + share)), "size=2 midsurface=on");
        assert_within(geometry.thickness().unwrap(), radius * share, 5e-3);
        assert_within(geometry.summary().area, 30.0 * PI * radius * (2.0 + share), 1e-3);
    }
}
