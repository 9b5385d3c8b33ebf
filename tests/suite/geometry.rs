//! Reading a host: measures, sewing, and the errors for what does not fit together.

use std::cell::Cell;
use std::f64::consts::{PI, TAU};
use std::rc::Rc;

use crate::common::model::{Model, line, polygon};
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{EdgeInfo, ErrorKind, ExactSurface, FaceInfo, Frame, Geometry, Host, Reference, Result, VertexInfo};

#[track_caller]
fn assert_refused(model: &Model, settings: &str, kind: ErrorKind, parts: &[&str]) {
    let error = Geometry::from_host(model, &options(settings), &mut ()).unwrap_err();
    assert_says(&error, parts);
    assert_eq!(error.kind(), kind);
}

#[test]
fn areas_and_volumes_match_theory() {
    for (model, area, volume) in [
        (cube(10.0), 600.0, 1000.0),
        (sphere(3.0), 36.0 * PI, 36.0 * PI),
        (torus(5.0, 2.0), 40.0 * PI * PI, 40.0 * PI * PI),
        (cone(3.0, 4.0), 24.0 * PI, 12.0 * PI),
        (holed_plate(4.0), 400.0 - 16.0 * PI, 0.0),
        (with_box(cube(10.0), [3.0; 3], [4.0; 3]), 696.0, 936.0),
    ] {
        let geometry = geometry(&model, "");
        assert_within(geometry.summary().area, area, 1e-4);
        // The surfaces are fitted to within 0.001 L.
        assert!((geometry.summary().volume - volume).abs() <= area * 1e-3 * geometry.size());
    }
}

#[test]
fn a_body_inside_another_is_no_void_and_a_shared_face_bounds_both_bodies() {
    let nested =
        Model { bodies: vec![(0..6).collect(), (6..12).collect()], ..with_box(cube(10.0), [3.0; 3], [4.0; 3]) };
    assert_within(geometry(&nested, "").summary().volume, 1064.0, 1e-9);
    let stacked = Model {
        bodies: vec![(0..6).collect(), vec![1, 7, 8, 9, 10, 11]],
        ..with_box(cube(10.0), [10., 0., 0.], [5., 10., 10.])
    };
    let summary = *geometry(&stacked, "").summary();
    assert_eq!((summary.bodies, summary.faces, summary.edges), (2, 11, 20));
    assert_within(summary.volume, 1500.0, 1e-9);
}

#[test]
fn the_default_size_is_a_fiftieth_of_the_diagonal() {
    assert_within(geometry(&plate(30.0, 40.0), "").size(), 1.0, 1e-9);
    assert_within(geometry(&sphere(25.0), "").size(), 3f64.sqrt(), 1e-3);
}

#[test]
fn sewing_follows_its_tolerance_and_the_hosts() {
    let mut model = plate(10.0, 10.0).patch(flat, [[10.02, 20.0], [0.0, 10.0]]);
    assert_eq!(geometry(&model, "").summary().edges, 8);
    assert_eq!(geometry(&model, "geometry.sewing=0.03").summary().edges, 7);
    model.edges[1].info.tolerance = 0.02;
    assert_eq!(geometry(&model, "").summary().edges, 7);
    assert_eq!(geometry(&cube(1.0), "geometry.sewing=0").summary().edges, 24);
}

#[test]
fn a_face_narrower_than_the_sewing_is_named() {
    let geometry = geometry(&extrusion(&[(10.0, 0.0), (1e-4, 0.0), (10.0, 0.0)], 10.0), "");
    assert_eq!((geometry.summary().faces, geometry.summary().edges), (2, 7));
    assert_says(&geometry.notices()[0], &["face 1: left out"]);
}

#[test]
fn faults_of_the_host_are_named_with_their_face_and_edge() {
    let broken = |change: &dyn Fn(&mut Model)| {
        let mut model = cube(10.0).with_pcurves(true);
        change(&mut model);
        model
    };
    let geometry = |model: Model, parts: &[&str]| assert_refused(&model, "", ErrorKind::Geometry, parts);
    geometry(
        broken(&|model| _ = model.faces[2].0.loops[0].remove(1)),
        &["face 2: loop 0 is open", "edge 8", "edge 10"],
    );
    geometry(broken(&|model| model.faces[2].0.loops[0][1].reversed = true), &["face 2: loop 0 is open"]);
    geometry(broken(&|model| model.faces[3].1 = Rc::new(|_, _| Vec3::repeat(f64::NAN))), &["face 3", "NaN"]);
    geometry(broken(&|model| model.edges[5].trace = Rc::new(|t| [f64::INFINITY, t])), &["face 1: edge 5", "finite"]);
    geometry(
        broken(&|model| model.edges[5].pcurve = line([0.5, 0.0], [0.5, 1.0])),
        &["face 1: the pcurve of edge 5", "5.000e0"],
    );
    geometry(broken(&|model| model.faces[4].0.intervals[1] = [1.0, 0.0]), &["face 4", "v interval"]);
    geometry(broken(&|model| model.faces[4].0.periodic[0] = true), &["face 4", "periodic in u"]);
    geometry(broken(&|model| model.faces[4].0.loops.clear()), &["face 4", "no loop"]);
    geometry(broken(&|model| model.edges[6].info.tolerance = -1.0), &["edge 6", "tolerance"]);
    geometry(broken(&|model| model.edges[6].info.vertices = Some([0, 0])), &["edge 6", "vertex 0"]);
    geometry(
        broken(&|model| model.faces[0].1 = model.faces[1].1.clone()).with_pcurves(false),
        &["face 0: edge 0 lies 1.000e1 off"],
    );

    let callback = |model: Model, parts: &[&str]| assert_refused(&model, "", ErrorKind::Callback, parts);
    callback(broken(&|model| model.faces[2].0.loops[0][0].edge = 99), &["face 2: edge 99: no such id"]);
    callback(broken(&|model| model.edges[6].info.vertices = Some([0, 7])), &["face 1: edge 6: vertex 7: no such id"]);
    callback(broken(&|model| model.bodies = vec![vec![0, 41]]), &["face 41: no such id"]);
}

#[test]
fn loops_that_enclose_nothing_sensible_are_refused() {
    let bow_tie = polygon(&[[0.0, 0.0], [10.0, 10.0], [10.0, 0.0], [0.0, 7.0]]);
    assert_refused(
        &Model::default().face(flat, [[0.0, 10.0]; 2], vec![bow_tie]),
        "",
        ErrorKind::Geometry,
        &["face 0: its loops cross"],
    );
    let one_rim = Model::default().face(tube(2.0), [[0.0, TAU], [0.0, 5.0]], vec![rims(0.0, 5.0).remove(0)]);
    assert_refused(&one_rim, "", ErrorKind::Geometry, &["face 0", "both ends"]);
    assert_refused(&Model::default(), "", ErrorKind::Geometry, &["no faces"]);
}

#[test]
fn a_size_that_needs_too_many_elements_is_refused() {
    assert_refused(&sphere(10.0), "size=0.005", ErrorKind::Limit, &["1.16e8 elements", "5000000", "limit.elements"]);
    assert_refused(&cube(10.0), "size=1 limit.elements=1000", ErrorKind::Limit, &["1.39e3 elements"]);
    assert_refused(&cube(10.0), "size=1e-20", ErrorKind::Limit, &["1e-20"]);
}

#[test]
fn another_size_than_the_geometrys_is_refused() {
    let error = Reference::new(&geometry(&cube(1.0), "size=0.2"), &options("size=0.1"), &mut ()).err().unwrap();
    assert_says(error, &["size is 0.1", "read at the size 0.2"]);
}

/// A sphere that counts how it is asked.
struct Ball {
    exact_radius: Option<f64>,
    gives_extras: bool,
    points: Cell<usize>,
    projections: Cell<usize>,
}

impl Ball {
    fn new(exact_radius: Option<f64>, gives_extras: bool) -> Self {
        Self { exact_radius, gives_extras, points: Cell::new(0), projections: Cell::new(0) }
    }

    fn read(&self) -> Geometry {
        Geometry::from_host(self, &options("size=2"), &mut ()).unwrap()
    }
}

impl Host for Ball {
    fn bodies(&self) -> Result<Vec<Vec<i64>>> {
        Ok(vec![vec![-7]])
    }

    fn face(&self, _: i64) -> Result<FaceInfo> {
        Ok(FaceInfo::new(GLOBE, Vec::new()))
    }

    fn edge(&self, _: i64) -> Result<EdgeInfo> {
        unreachable!("a sphere has no edges")
    }

    fn vertex(&self, _: i64) -> Result<VertexInfo> {
        unreachable!("a sphere has no vertices")
    }

    fn curve_point(&self, _: i64, _: f64) -> Result<[f64; 3]> {
        unreachable!("a sphere has no edges")
    }

    fn surface_point(&self, _: i64, [u, v]: [f64; 2]) -> Result<[f64; 3]> {
        self.points.set(self.points.get() + 1);
        Ok(ring(0.0, 10.0)(u, v).into())
    }

    fn surface_derivatives(&self, _: i64, [u, v]: [f64; 2]) -> Result<Option<[[f64; 3]; 2]>> {
        let point = ring(0.0, 10.0);
        Ok(self.gives_extras.then(|| [Vec3::z().cross(&point(u, v)).into(), point(u, v + PI / 2.0).into()]))
    }

    fn surface_closest(&self, _: i64, [x, y, z]: [f64; 3], _: [f64; 2]) -> Result<Option<[f64; 2]>> {
        self.projections.set(self.projections.get() + 1);
        Ok(self.gives_extras.then(|| [y.atan2(x), z.atan2(x.hypot(y))]))
    }

    fn exact_surface(&self, _: i64) -> Result<Option<ExactSurface>> {
        let frame = Frame { origin: [0.0; 3], axes: [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.]] };
        Ok(self.exact_radius.map(|radius| ExactSurface::Torus(frame, 0.0, radius)))
    }
}

#[test]
fn exact_data_and_derivatives_spare_the_host_and_wrong_exact_data_is_noticed() {
    let [exact, sloped, plain, wrong] =
        [(Some(10.0), false), (None, true), (None, false), (Some(9.0), false)].map(|(radius, extras)| {
            let ball = Ball::new(radius, extras);
            let geometry = ball.read();
            assert_within(geometry.summary().area, 400.0 * PI, 1e-4);
            (ball.points.get(), geometry.notices().join(""))
        });
    assert!(exact.0 < 50 && sloped.0 < plain.0 / 2, "{exact:?} {sloped:?} {plain:?}");
    assert_eq!(exact.1, "");
    assert_says(wrong.1, &["face -7: its exact data is 1.000e0 off"]);
}

#[test]
fn nodes_lie_within_the_fit_without_the_host_and_on_the_surface_with_it() {
    let ball = Ball::new(None, true);
    let mut study = new_study(&Reference::new(&ball.read(), &options(""), &mut ()).unwrap(), "candidates=1");
    let mut off = |host: Option<&dyn Host>| {
        study.run(host, &mut ()).unwrap();
        let nodes = selected(&study).mesh().unwrap().nodes();
        (nodes.len(), nodes.iter().map(|&node| (Vec3::from(node).norm() - 10.0).abs()).fold(0.0, f64::max))
    };
    assert!(off(None).1 <= 0.002 && ball.projections.get() == 0);
    let (nodes, furthest) = off(Some(&ball));
    assert!(furthest < 1e-12 && ball.projections.get() == nodes);
}
