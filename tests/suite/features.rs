//! Feature rules, the host's wishes, and the list of what a mesh leaves out.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::common::command::Folder;
use crate::common::inspect::*;
use crate::common::model::{Model, circle, rectangle};
use crate::common::shapes::*;
use crate::common::*;
use meshfront::{Criteria, Feature, Mesh, Reference};
use proptest::prelude::*;

/// Holes with the diameters 2, 6 and 12 at x = 15, 45 and 75, and the edge ids 4, 5 and 6.
fn three_holes(surface: impl Fn(f64, f64) -> Vec3 + 'static) -> Model {
    let intervals = [[0.0, 100.0], [-20.0, 20.0]];
    let holes = [(15.0, 1.0), (45.0, 3.0), (75.0, 6.0)].map(|(x, radius)| vec![circle([x, 0.0], -radius)]);
    Model::default().face(surface, intervals, [vec![rectangle(intervals)], holes.to_vec()].concat())
}

fn removed(mesh: &Mesh, feature: Feature) -> Vec<i64> {
    let mut ids: Vec<i64> = mesh.removed().iter().filter(|one| one.feature == feature).map(|one| one.id).collect();
    ids.sort_unstable();
    ids
}

/// Checks that evenly spaced nodes lie on each circle, with nothing but rings of elements between them.
#[track_caller]
fn assert_washer(mesh: &Mesh, middle: Vec3, radii: &[f64], nodes: usize, corners: usize) {
    let distance = |point: Vec3| (point - middle).norm();
    for &radius in radii {
        let is_on = |point: Vec3| (distance(point) / radius - 1.0).abs() < 0.01;
        assert_eq!(mesh.nodes().iter().filter(|&&node| is_on(node.into())).count(), nodes, "at the radius {radius}");
        assert_within(length_along(mesh, is_on), 2.0 * nodes as f64 * radius * (PI / nodes as f64).sin(), 0.01);
    }
    let within =
        polygons(mesh).filter(|corners| corners.iter().all(|&corner| distance(corner) < 1.01 * radii[radii.len() - 1]));
    let count = (radii.len() - 1) * nodes * if corners == 3 { 2 } else { 1 };
    assert_eq!(within.map(|corners| corners.len()).collect::<Vec<_>>(), vec![corners; count]);
}

#[test]
fn holes_below_the_diameter_are_closed_and_listed() {
    for (rule, closed) in [("auto", &[4][..]), ("0", &[]), ("6", &[4]), ("6.1", &[4, 5]), ("50", &[4, 5, 6])] {
        let mesh = first_mesh(&three_holes(flat), &format!("size=3 features.hole_diameter={rule}"));
        assert_eq!((removed(&mesh, Feature::Hole), figures(&mesh).euler), (closed.to_vec(), closed.len() as i64 - 2));
    }
    let hole = first_mesh(&three_holes(flat), "size=3").removed()[0];
    assert!((Vec3::from(hole.point) - flat(15.0, 0.0)).norm() < 1e-3 && (hole.size - 2.0).abs() < 1e-3);
}

#[test]
fn a_closed_hole_follows_the_surface_round_it() {
    let bent = |u: f64, v: f64| Vec3::new(u, 40.0 * (v / 40.0).sin(), 40.0 * (v / 40.0).cos());
    let mesh = first_mesh(&three_holes(bent), "size=5 features.hole_diameter=13");
    assert!(figures(&mesh).euler == 1 && mesh.nodes().iter().all(|node| (node[1].hypot(node[2]) - 40.0).abs() < 0.01));
}

#[test]
fn washers_have_the_rings_and_nodes_that_their_diameter_asks_for() {
    let rules = "features.hole_nodes=5:6,10:12 features.washer_rings=5:1,10:2 features.washer_width=0:2.5,10:3";
    for (elements, corners) in [("quad", 4), ("quad_only", 4), ("tri", 3)] {
        let mesh = first_mesh(&three_holes(flat), &format!("size=4 elements={elements} {rules}"));
        assert_washer(&mesh, flat(45.0, 0.0), &[3.0, 5.5], 6, corners);
        assert_washer(&mesh, flat(75.0, 0.0), &[6.0, 9.0, 12.0], 12, corners);
        assert!(removed(&mesh, Feature::Washer).is_empty());
    }
}

#[test]
fn a_criteria_file_holds_the_same_rules_and_an_option_wins() {
    let file =
        criteria("base = 'crash'\n[features]\nhole_diameter = 7\nhole_nodes = [[0, 6], [10, 16]]\nwasher_rings = 1");
    let reference = reference(&three_holes(flat), "size=3");
    let mesh = first_of(&reference, &file, "").0;
    assert_eq!(removed(&mesh, Feature::Hole), [4, 5]);
    // Without a width, the ring is as wide as the rim's nodes are apart.
    assert_washer(&mesh, flat(75.0, 0.0), &[6.0, 6.0 + 6.0 * TAU / 16.0], 16, 4);
    let mesh = first_of(&reference, &file, "features.hole_diameter=0 features.washer_rings=0").0;
    assert_washer(&mesh, flat(15.0, 0.0), &[1.0], 6, 4);

    for (rule, message) in [
        ("hole_nodes = 7", "even numbers"),
        ("hole_nodes = [[1, 6, 8]]", "pairs"),
        ("hole_diameter = [[1, 6]]", "hole_diameter cannot be"),
        ("washer_rings = 'two'", "a number"),
        ("holes = 3", "no feature rule"),
    ] {
        let error = Criteria::from_toml(&format!("version = 1\nbase = 'crash'\n[features]\n{rule}")).unwrap_err();
        assert_says(error, &["line 4", message]);
    }
}

#[test]
fn a_washer_that_cannot_be_as_asked_is_listed() {
    let mesh =
        first_mesh(&holed_plate(3.0), "size=2 features.hole_nodes=12 features.washer_rings=4 features.washer_width=2");
    assert_washer(&mesh, flat(10.0, 10.0), &[3.0, 5.0, 7.0], 12, 4);
    assert_eq!(removed(&mesh, Feature::Washer), [4]);
    // A square would cut 0.88 L off this hole, and a hexagon 0.402 L.
    let mesh = first_mesh(&holed_plate(3.0), "size=1 features.hole_nodes=4");
    assert_washer(&mesh, flat(10.0, 10.0), &[3.0], 8, 4);
    assert_eq!(removed(&mesh, Feature::Washer), [4]);
}

/// The number of rows of quads, 60 long, on a face of the hat.
fn rows_on(mesh: &Mesh, face: i64) -> usize {
    let on_face = polygons(mesh).zip(mesh.element_faces()).filter(|entry| *entry.1 == face).map(|entry| entry.0);
    let crosses = |corners: &Vec<Vec3>, y: f64| {
        corners.iter().any(|corner| corner.y < y) && corners.iter().any(|corner| corner.y >= y)
    };
    let on_face: Vec<_> = on_face.collect();
    let counts = [7.3, 28.9, 51.1].map(|y| on_face.iter().filter(|corners| crosses(corners, y)).count());
    assert_eq!(counts, [counts[0]; 3], "on face {face}");
    counts[0]
}

#[test]
fn fillets_beads_and_flanges_get_the_rows_for_their_width() {
    // The faces are a flange, a fillet, a wall, a fillet, the top, and the same backwards.
    let rules = "size=5 features.fillet_rows=0:1,4:3,9:4 features.flange_rows=0:2,15:5 features.bead_rows=3";
    for (radius, rows) in [(1.0, 1), (3.0, 3), (7.0, 4)] {
        let mesh = first_mesh(&hat(radius), rules);
        assert_eq!(
            [0, 1, 2, 3, 4, 7, 8].map(|face| rows_on(&mesh, face)),
            [5, rows, 4, rows, 3, rows, 5],
            "radius {radius}"
        );
    }
}

#[test]
fn a_kept_edge_is_followed_and_a_crossed_sliver_is_listed() {
    let model = extrusion(&[(10.3, 0.0), (0.1, 0.0), (9.6, 0.0)], 10.0);
    let mut reference = reference(&model, "size=1");
    let along = |mesh: &Mesh| length_along(mesh, |point| (point.x - 10.3).abs() < 1e-6);
    let free = first_of(&reference, &Criteria::default(), "").0;
    assert_eq!((along(&free), removed(&free, Feature::Face)), (0.0, vec![1]));
    assert_within(free.removed()[0].size, 1.0, 1e-6);
    reference.keep_edge(1).unwrap();
    for elements in ["quad", "tri"] {
        assert_within(
            along(&first_of(&reference, &Criteria::default(), &format!("elements={elements}")).0),
            10.0,
            1e-6,
        );
    }
}

#[test]
fn of_a_fillet_too_narrow_for_an_element_one_border_is_listed() {
    let bend = extrusion(&[(10.0, 0.0), (0.25, FRAC_PI_2), (10.0, 0.0)], 10.0);
    let mesh = first_mesh(&bend, "size=1");
    let long: Vec<_> = mesh.removed().iter().filter(|one| one.feature == Feature::Line && one.size > 1.0).collect();
    assert_eq!(long.len(), 1);
    assert_within(long[0].size, 10.0, 1e-6);
}

#[test]
fn wishes_are_checked_and_survive_a_reference_file() {
    let (folder, mut reference) = (Folder::new(), reference(&plate(10.0, 10.0), "size=1"));
    for (entry, message) in [
        ("keep = [9]", "no edge 9"),
        ("fix = [[5, 5, 0.2]]", "from the part"),
        ("fix = [[5, nan, 0]]", "NaN"),
        ("size = [{ face = 3, size = 1 }]", "no face 3"),
        ("size = [{ face = 0, size = 0 }]", "local size cannot be 0"),
        ("size = [{ face = 0, edge = 1, size = 1 }]", "either a face"),
        ("size = [{ centre = [0, 0, 9], radius = 1, size = 1 }]", "beyond its radius"),
    ] {
        let error = reference.edit_from_file(folder.write("bad.toml", format!("version = 1\n{entry}"))).unwrap_err();
        assert_says(error, &["bad.toml", "line 2", message]);
    }
    let text = "version = 1\nkeep = [1]\nfix = [[3.25, 4.5, 0]]\n\
                size = [{ face = 0, size = 0.9 }, { edge = 0, size = 0.6 }, { centre = [7, 7, 0], radius = 1, size = 0.5 }]";
    let (plain, mut copy) = (reference.clone(), reference.clone());
    reference.edit_from_file(folder.write("wishes.toml", text)).unwrap();
    reference.write(folder.path("again.toml")).unwrap();
    copy.edit_from_file(folder.path("again.toml")).unwrap();
    let nodes = |reference: &Reference| first_of(reference, &Criteria::default(), "").0.nodes().to_vec();
    assert!(
        nodes(&copy) == nodes(&reference)
            && nodes(&copy).len() > nodes(&plain).len()
            && nodes(&copy).contains(&[3.25, 4.5, 0.0])
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_fixed_points_become_nodes(places in prop::collection::vec((0.0..12.0f64, -1.0..9.0f64), 1..8), quads: bool) {
        let wave = |u: f64, v: f64| Vec3::new(u, v, (0.5 * u).sin());
        let mut reference = reference(&Model::default().patch(wave, [[0.0, 12.0], [0.0, 8.0]]), "size=1");
        // Some lie on the border.
        let points: Vec<[f64; 3]> = places.iter().map(|&(u, v)| wave(u, v.clamp(0.0, 8.0)).into()).collect();
        points.iter().for_each(|&point| reference.fix_point(point).unwrap());
        let mesh = first_of(&reference, &Criteria::default(), if quads { "" } else { "elements=tri" }).0;
        prop_assert!(points.iter().all(|point| mesh.nodes().contains(point)));
    }

    #[test]
    fn any_washer_on_a_bent_panel(half in 2..10usize, rings in 1..3usize, width in 0.8..3.0f64, size in 1.5..6.0f64, quads: bool) {
        prop_assume!(6.0 * (1.0 - (0.5 * PI / half as f64).cos()) < 0.4 * size);
        let bent = |u: f64, v: f64| Vec3::new(u, v, v * v / 400.0);
        let rules = format!("features.hole_diameter=3 features.hole_nodes={} features.washer_rings={rings} features.washer_width={width}", 2 * half);
        let mesh = first_mesh(&three_holes(bent), &format!("size={size} elements={} {rules}", if quads { "quad" } else { "tri" }));
        for (x, radius) in [(45.0, 3.0), (75.0, 6.0)] {
            let radii: Vec<f64> = (0..=rings).map(|ring| radius + width * ring as f64).collect();
            assert_washer(&mesh, flat(x, 0.0), &radii, 2 * half, if quads { 4 } else { 3 });
        }
    }
}
