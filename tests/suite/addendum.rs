//! The die face round a stamping.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use meshfront::{Addendum, Geometry, Mesh, Reference, Result};
use proptest::prelude::*;

use crate::common::command::Folder;
use crate::common::inspect::{centre, edges, point, polygons};
use crate::common::model::{Model, circle, polygon};
use crate::common::shapes::{cube, extrusion, flat, grid, hat, holed_plate, mesh_of, plate, square_grid};
use crate::common::*;

fn build(model: &Model, settings: &str) -> Result<Addendum> {
    Addendum::new(&geometry(model, settings), &options(settings), &mut ())
}

struct Facet {
    zone: String,
    corners: Vec<Vec3>,
    /// As long as the area, on the side of the press direction.
    normal: Vec3,
}

/// The triangles of a mesh, which must be one disc that ends on the binder.
fn facets(addendum: &Addendum) -> (Mesh, Vec<Facet>) {
    let reference = Reference::new(addendum.geometry(), &options(""), &mut ()).unwrap();
    let mesh = first_of(&reference, &Default::default(), "elements=tri mesher.leave_part=off").0;
    let area = |corners: &[Vec3]| (corners[1] - corners[0]).cross(&(corners[2] - corners[0])) / 2.0;
    let side =
        polygons(&mesh).map(|corners| area(&corners)).sum::<Vec3>().dot(&Vec3::from(addendum.direction())).signum();
    let facet = |(index, corners): (usize, Vec<Vec3>)| Facet {
        zone: mesh.parts()[mesh.element_part(index).unwrap()].name.clone(),
        normal: area(&corners) * side,
        corners,
    };
    let facets: Vec<Facet> = polygons(&mesh).enumerate().map(facet).collect();
    assert_eq!(mesh.nodes().len() + facets.len(), edges(&mesh).len() + 1);
    for ends in edges(&mesh).iter().filter(|edge| edge.1.len() == 1).map(|edge| edge.0.map(|node| point(&mesh, node))) {
        assert!(zone(&facets, "binder").any(|facet| facet.corners.contains(&ends[0])));
    }
    (mesh, facets)
}

fn zone<'a>(facets: &'a [Facet], name: &'a str) -> impl Iterator<Item = &'a Facet> {
    facets.iter().filter(move |facet| facet.zone == name)
}

fn area(facets: &[Facet], name: &str) -> f64 {
    zone(facets, name).map(|facet| facet.normal.norm()).sum()
}

/// The least draft, and the largest fold between the part and what is added, in degrees.
fn draft_and_fold(addendum: &Addendum, facets: &[Facet]) -> [f64; 2] {
    let direction = Vec3::from(addendum.direction());
    let draft = facets.iter().map(|facet| 90.0 - facet.normal.angle(&direction).to_degrees()).fold(90.0, f64::min);
    let middles = |facet: &Facet| [0, 1, 2].map(|i| (facet.corners[i] + facet.corners[(i + 1) % 3]).map(f64::to_bits));
    let own: HashMap<_, _> = zone(facets, "part").flat_map(|own| middles(own).map(|at| (at, own.normal))).collect();
    let folds = |other: &Facet| middles(other).map(|at| Some(own.get(&at)?.angle(&other.normal).to_degrees()));
    [draft, zone(facets, "addendum").flat_map(folds).flatten().reduce(f64::max).unwrap()]
}

#[test]
fn the_profile_round_a_disc_is_the_one_asked_for() {
    let model = Model::default().face(
        flat,
        [[-20.0, 20.0]; 2],
        vec![vec![circle([0.0; 2], 20.0)], vec![circle([3.0, 0.0], -5.0)]],
    );
    let settings = "size=2 addendum.extension=4 addendum.punch_radius=5 addendum.draft=30 addendum.die_radius=3 \
                    addendum.depth=10 addendum.binder_width=6";
    let addendum = build(&model, settings).unwrap();
    assert_eq!((addendum.direction(), addendum.draft()), ([0.0, 0.0, 1.0], 90.0));
    // Each radius turns by 60°, so it falls by half of itself, and the wall by the remaining 6.
    let (sin, tan) = (0.75f64.sqrt(), 3f64.sqrt());
    let [wall, foot, end] = [24.0 + 5.0 * sin, 24.0 + 5.0 * sin + 6.0 / tan, 24.0 + 8.0 * sin + 6.0 / tan];
    let off = |point: &Vec3| match (point.xy().norm(), point.z) {
        (r, z) if r < 24.0 => z,
        (r, z) if r < wall => (r - 24.0).hypot(z + 5.0) - 5.0,
        (r, z) if r < foot => (z + 2.5 + tan * (r - wall)) / 2.0,
        (r, z) if r < end => (r - end).hypot(z + 7.0) - 3.0,
        (_, z) => z + 10.0,
    };
    let (mesh, facets) = facets(&addendum);
    let worst = mesh.nodes().iter().map(|&node| off(&node.into()).abs()).fold(0.0, f64::max);
    assert!(worst < 0.1, "{worst}");
    assert_within(mesh.bounds()[1][0], end + 6.0, 0.003);
    assert_within(area(&facets, "part"), PI * 375.0, 0.005);
    assert_within(area(&facets, "filling"), PI * 25.0, 0.04);
    assert_within(area(&facets, "binder"), 4.0 * (end + 6.0).powi(2) - PI * end * end, 0.01);
}

#[test]
fn upright_walls_go_on_along_their_tangents() {
    let addendum = build(&hat(5.0), "size=3").unwrap();
    assert_eq!((addendum.direction(), addendum.draft() < 1e-6), ([0.0, 0.0, 1.0], true));
    let facets = facets(&addendum).1;
    assert_within(area(&facets, "part"), 60.0 * (100.0 + 5.0 * TAU), 0.005);
    let [draft, fold] = draft_and_fold(&addendum, &facets);
    // Two facets of the size 3 on the radius 5 differ by up to 17° across the fillet.
    assert!(draft > -0.1 && fold < 17.0, "{draft} {fold}");
}

#[test]
fn flanges_that_hang_straight_down_lead_outward() {
    let bend = (5.0 * FRAC_PI_2, -FRAC_PI_2);
    let addendum =
        build(&extrusion(&[(0.0, FRAC_PI_2), (10.0, 0.0), bend, (30.0, 0.0), bend, (10.0, 0.0)], 50.0), "size=3")
            .unwrap();
    assert_eq!(addendum.direction(), [0.0, 0.0, 1.0]);
    let facets = facets(&addendum).1;
    assert!(draft_and_fold(&addendum, &facets)[0] > -0.1);
    assert!(zone(&facets, "binder").all(|facet| centre(&facet.corners).z < 0.0));
}

#[test]
fn a_notch_is_filled_and_a_wide_bay_is_not() {
    let corners = [[0., 0.], [60., 0.], [60., 40.], [33., 40.], [33., 10.], [27., 10.], [27., 40.], [0., 40.]];
    let model = Model::default().face(flat, [[0.0, 60.0]; 2], vec![polygon(&corners)]);
    let bay = [[0., 0.], [60., 0.], [60., 40.], [50., 40.], [50., 10.], [10., 10.], [10., 40.], [0., 40.]];
    let bay = Model::default().face(flat, [[0.0, 60.0]; 2], vec![polygon(&bay)]);
    for (model, smoothing, is_filled) in [(&model, "auto", true), (&bay, "auto", false), (&bay, "40", true)] {
        let facets = facets(&build(model, &format!("size=3 addendum.smoothing={smoothing}")).unwrap()).1;
        let inside =
            facets.iter().filter(|facet| (centre(&facet.corners) - Vec3::new(30.0, 26.0, 0.0)).xy().norm() < 3.0);
        assert_eq!(
            inside.map(|facet| centre(&facet.corners).z.abs()).fold(0.0, f64::max) < 1e-3,
            is_filled,
            "{smoothing}"
        );
    }
}

#[test]
fn the_binder_bends_with_the_part_unless_it_is_to_be_flat() {
    let arch = extrusion(&[(0.0, 0.3), (100.0, -0.6)], 40.0);
    let [curved, plane] = ["curved", "flat"].map(|binder| {
        let facets = facets(&build(&arch, &format!("size=6 addendum.binder={binder}")).unwrap()).1;
        [0, 1].map(|axis| zone(&facets, "binder").map(|facet| facet.normal.normalize()[axis].abs()).fold(0.0, f64::max))
    });
    assert!(curved[0] > 0.3f64.sin() && curved[1] < 0.02 && plane[0].max(plane[1]) < 0.01, "{curved:?} {plane:?}");
}

#[test]
fn the_direction_leaves_the_mean_normal_only_for_draft() {
    for side in [1.0, -1.0] {
        // A valley is pressed from below. An even roof has draft enough along its mean normal, while a short flange
        // that is bent by 2 radians tips the direction until it has 5°.
        for (length, turn, tilt, draft) in
            [(50.0, 1.0, 0.5f64, FRAC_PI_2 - 0.5), (4.0, 2.0, 2.0 - 85f64.to_radians(), 5f64.to_radians())]
        {
            let addendum =
                build(&extrusion(&[(50.0, 0.0), (5.0, -side * turn), (length, 0.0)], 30.0), "size=5").unwrap();
            let expected = Vec3::new(tilt.sin(), 0.0, side * tilt.cos());
            assert!((Vec3::from(addendum.direction()) - expected).norm() < 1e-4, "{:?}", addendum.direction());
            assert_within(addendum.draft(), draft.to_degrees(), 1e-3);
        }
    }
    let given = build(&holed_plate(3.0), "size=2 addendum.direction=0,-3,-4").unwrap();
    assert!((Vec3::from(given.direction()) - Vec3::new(0.0, -0.6, -0.8)).norm() < 1e-12);
    assert_within(given.draft(), 0.8f64.asin().to_degrees(), 1e-9);
}

#[test]
fn the_normal_at_a_corner_without_an_angle_is_no_undercut() {
    // Flat but for a thousandth of its width. The sides meet in line at the origin, where the normal lies along y.
    let model = Model::default().patch(|u, v| Vec3::new(u - v, u * v, 1e-3 * (u + v)) * 30.0, [[0.0, 1.0]; 2]);
    let addendum = build(&model, "size=3").unwrap();
    assert!(addendum.direction()[2].abs() > 0.9999 && addendum.draft() > 45.0, "{addendum:?}");
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refused =
        |model: &Model, settings: &str, parts: &[&str]| assert_says(build(model, settings).unwrap_err(), parts);
    refused(&extrusion(&[(40.0, 4.0)], 30.0), "", &["undercut in every direction", "24.6° on face", "near ("]);
    refused(&hat(5.0), "addendum.direction=1,0,1", &["undercut of 45.0° on face", "none along (0, 0, 1)"]);
    refused(&cube(10.0), "", &["closed", "--midsurface"]);
    refused(&plate(10.0, 10.0).patch(flat, [[20.0, 30.0], [0.0, 10.0]]), "", &["2 pieces", "is not joined to face"]);
    for text in ["0,0,0", "1,2", "up", "nan,0,1"] {
        refused(&plate(10.0, 10.0), &format!("addendum.direction={text}"), &["addendum.direction", text]);
    }
    refused(&plate(10.0, 10.0), "addendum.depth=1e20", &["addendum.depth", "at most"]);
    let (nodes, quads) =
        grid(60, 3, |u, v| Vec3::new((8.0 * u).cos(), (8.0 * u).sin(), 0.0) * (10.0 + 5.0 * v) + Vec3::z() * 8.0 * u);
    let ramp = Geometry::from_mesh(&mesh_of(&nodes, &quads), &options(""), &mut ()).unwrap();
    assert_says(Addendum::new(&ramp, &options(""), &mut ()).unwrap_err(), &["runs over itself", "at ("]);
}

#[test]
fn the_command_says_the_direction_and_writes_the_parts() {
    let folder = Folder::new();
    square_grid(2, 2).write(folder.path("plate.vtk"), &options("")).unwrap();
    let command = "addendum plate.vtk --size 1 --candidates 1 --direction -0,0,-2";
    let json = folder.json(&format!("{command} -o die.k"));
    assert_eq!((json["direction"][2].as_f64(), json["draft"].as_f64()), (Some(-1.0), Some(90.0)));
    let mesh = Mesh::read(folder.path("die.k")).unwrap();
    let parts: Vec<_> = mesh.parts().iter().map(|part| (part.id, part.name.as_str())).collect();
    assert_eq!(parts, [(1, "part"), (3, "addendum"), (4, "binder")]);
    assert!(mesh.bounds()[0][2] > -1e-6 && mesh.bounds()[1][2] > 0.0);
    assert_says(String::from_utf8_lossy(&folder.run(command).stdout), &["press direction is 0,0,-1", "90.0°"]);
    folder.assert_refused("addendum plate.vtk --direction 1,1 -o other.k", &["addendum.direction"]);
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn wavy_stars_get_a_tangent_addendum_without_undercut_in_any_unit(
        radii in prop::collection::vec(12.0..30.0, 5..12), height in 0.0..6.0, lean in -1.0..1.0f64,
    ) {
        let corner = |(i, radius): (usize, &f64)| [f64::cos, f64::sin].map(|of| radius * of(TAU * i as f64 / radii.len() as f64));
        let corners: Vec<[f64; 2]> = radii.iter().enumerate().map(corner).collect();
        let [addendum, large] = [1.0, 1000.0].map(|unit| {
            let surface = move |u: f64, v: f64| Vec3::new(u, v, lean * u + height * (u / 15.0).sin() * (v / 20.0).cos()) * unit;
            let model = Model::default().face(surface, [[-30.0, 30.0]; 2], vec![polygon(&corners)]);
            build(&model, &format!("size={} addendum.extension={} addendum.punch_radius={1}", 2.5 * unit, 5.0 * unit)).unwrap()
        });
        assert_within(large.geometry().summary().area, 1e6 * addendum.geometry().summary().area, 1e-4);
        let [draft, fold] = draft_and_fold(&addendum, &facets(&addendum).1);
        prop_assert!(draft > 0.0 && fold < 10.0, "{draft} {fold}");
    }
}
