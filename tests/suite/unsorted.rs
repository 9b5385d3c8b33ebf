//! Hosts that know less: which edges bound a face but not how, and neither poles nor tolerances.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::rc::Rc;

use meshfront::{EdgeUse, ErrorKind, Geometry};
use proptest::prelude::*;

use crate::common::model::{Model, Trace, circle, polygon, rectangle};
use crate::common::shapes::*;
use crate::common::{Vec3, assert_says, assert_within, geometry, options, seeded};

/// Each face's edges as one list in another order, and some of their curves the other way round.
fn shuffled(mut model: Model, keys: &[u32]) -> Model {
    let key = |edge: usize| keys[edge % keys.len()];
    for (_, edge) in model.edges.iter_mut().enumerate().filter(|entry| key(entry.0) % 2 == 1) {
        let trace = edge.trace.clone();
        edge.trace = Rc::new(move |t| trace(1.0 - t));
        edge.pcurve = edge.trace.clone();
    }
    for (info, _) in &mut model.faces {
        let mut uses: Vec<EdgeUse> = info.loops.concat();
        uses.sort_by_key(|edge_use| key(edge_use.edge as usize));
        (info.loops, info.unsorted) = (vec![uses], true);
    }
    model
}

fn plate_with(holes: Vec<Vec<Trace>>) -> Model {
    let intervals = [[0.0, 20.0]; 2];
    Model::default().face(flat, intervals, [vec![rectangle(intervals)], holes].concat())
}

fn refusal(model: &Model) -> String {
    let error = Geometry::from_host(model, &options(""), &mut ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Geometry);
    error.to_string()
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn open_faces_keep_their_area(keys in prop::collection::vec(any::<u32>(), 31), gives_pcurves: bool) {
        let triangle = polygon(&[[2.0, 2.0], [2.0, 6.0], [5.0, 2.0]]);
        let corners = [[0.0, 0.0], [10.0, 0.0], [20.0, 0.0], [20.0, 20.0], [0.0, 20.0]];
        let touching = vec![polygon(&corners), polygon(&[[10.0, 0.0], [8.0, 4.0], [12.0, 4.0]])];
        for (model, area) in [
            (plate_with(vec![vec![circle([12.0, 12.0], -4.0)], triangle]), 400.0 - 16.0 * PI - 6.0),
            (Model::default().face(flat, [[0.0, 20.0]; 2], touching), 400.0 - 8.0),
            (hat(3.0).flipped(2), 60.0 * (100.0 + 6.0 * PI)),
            (cube(10.0), 600.0),
        ] {
            let read = geometry(&shuffled(model, &keys).with_pcurves(gives_pcurves), "");
            assert_within(read.summary().area, area, 1e-4);
        }
    }

    #[test]
    fn closed_faces_keep_their_side(keys in prop::collection::vec(any::<u32>(), 31)) {
        let north = [[0.0, TAU], [-0.5, FRAC_PI_2]];
        // Its pole has no edge.
        let mut cap = rectangle(north);
        cap.remove(2);
        let window = polygon(&[[1.0, 2.0], [1.0, 4.0], [2.0, 4.0], [2.0, 2.0]]);
        let wall = [[0.0, TAU], [0.0, 8.0]];
        for (model, area) in [
            (Model::default().patch(ring(0.0, 10.0), GLOBE), 400.0 * PI),
            (Model::default().patch(ring(10.0, 3.0), [[0.0, TAU]; 2]), TAU * TAU * 30.0),
            (Model::default().face(ring(0.0, 10.0), north, vec![cap]), TAU * 100.0 * (1.0 + 0.5f64.sin())),
            (Model::default().face(tube(5.0), wall, vec![rectangle(wall), window]), 5.0 * (8.0 * TAU - 2.0)),
        ] {
            assert_within(geometry(&shuffled(model, &keys).with_pcurves(true), "").summary().area, area, 1e-4);
        }
    }
}

#[test]
fn what_cannot_be_sorted_is_refused() {
    let mut open = cube(10.0);
    open.faces[2].0.loops[0].remove(1);
    assert_says(refusal(&shuffled(open, &[0])), &["face 2", "do not close", "edge 8"]);
    let seamless = shuffled(Model::default().face(tube(5.0), [[0.0, TAU], [0.0, 8.0]], rims(0.0, 8.0)), &[0]);
    assert_says(refusal(&seamless), &["face 0", "only pcurves"]);
    assert_says(refusal(&seamless.with_pcurves(true)), &["face 0", "seam twice"]);
}

#[test]
fn a_pole_that_is_nearly_a_point_is_noticed() {
    let triangle = |u: f64, v: f64| Vec3::new(10.0 * v, 10.0 * u * (v + 3e-7), 0.0);
    let mut model = Model::default().patch(triangle, [[0.0, 1.0]; 2]).with_pcurves(true);
    model.edges[0].info.vertices = Some([0, 0]);
    let read = geometry(&model, "geometry.sewing=0");
    assert_eq!(read.summary().edges, 3);
    assert_within(read.summary().area, 50.0, 1e-4);
}

#[test]
fn an_unknown_tolerance_is_measured_within_reason() {
    // The rim starts and ends `gap` from its vertex at the origin; the diagonal is about 28.
    let disc = |gap: f64, knows_no_tolerances| {
        let mut model = disc(10.0).moved(move |point| point - Vec3::x() * (10.0 + gap));
        model.edges[0].info.vertices = Some([0, 0]);
        Model { knows_no_tolerances, ..model }
    };
    assert_says(refusal(&disc(0.02, false)), &["edge 0", "away from its vertex"]);
    assert_within(geometry(&disc(0.02, true), "").summary().area, 100.0 * PI, 1e-3);
    assert_says(refusal(&disc(0.5, true)), &["edge 0", "away from its vertex"]);
}
