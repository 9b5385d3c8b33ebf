//! Holes in facets are filled.

use std::f64::consts::{PI, TAU};

use meshfront::{Geometry, Mesh};
use proptest::prelude::*;

use crate::common::inspect::polygons;
use crate::common::shapes::{flat, geodesic, grid, mesh_of, tube};
use crate::common::*;

/// Without the elements whose centre is cut, and with every third turned over.
fn cut(mesh: &Mesh, is_cut: impl Fn(Vec3) -> bool) -> Mesh {
    let mut kept: Vec<Vec<u32>> = mesh.elements().map(|element| element.nodes.to_vec()).collect();
    kept.retain(|own| {
        !is_cut(own.iter().map(|&node| Vec3::from(mesh.nodes()[node as usize])).sum::<Vec3>() / own.len() as f64)
    });
    kept.iter_mut().step_by(3).for_each(|nodes| nodes.reverse());
    mesh_of(mesh.nodes(), &kept)
}

fn sheet(columns: u32, rows: u32, surface: impl Fn(f64, f64) -> Vec3) -> Mesh {
    let (nodes, quads) = grid(columns, rows, surface);
    mesh_of(&nodes, &quads)
}

fn filled(mesh: &Mesh, settings: &str) -> Geometry {
    Geometry::from_mesh(mesh, &options(&format!("geometry.fill_holes={settings}")), &mut ()).unwrap()
}

/// How far the nodes of a mesh of the geometry lie from a surface, at most.
fn furthest(geometry: &Geometry, distance: impl Fn(Vec3) -> f64) -> f64 {
    let reference = meshfront::Reference::new(geometry, &options(""), &mut ()).unwrap();
    let mesh = first_of(&reference, &Default::default(), "elements=tri").0;
    polygons(&mesh).flatten().map(|point| distance(point).abs()).fold(0.0, f64::max)
}

#[test]
fn a_cap_cut_from_a_sphere_comes_back_round() {
    let (whole, axis) = (geodesic(10.0, 4), Vec3::new(2.0, 3.0, 6.0) / 7.0);
    let geometry = filled(&cut(&whole, |centre| centre.dot(&axis) > 7.0), "20 size=2");
    assert_says(&geometry.notices()[0], &["opening", "filled"]);
    // A flat lid would lie 3 below the pole; the facets themselves sag by 0.04.
    let off = furthest(&geometry, |point| point.norm() - 10.0);
    assert!(off < 0.06, "{off}");
    assert_within(geometry.summary().volume, 4000.0 / 3.0 * PI, 0.01);
    assert_eq!(geometry.summary().edges, 0);
}

#[test]
fn patches_cut_from_a_cylinder_come_back_round() {
    let pipe = sheet(64, 30, |u, v| tube(10.0)(TAU * u, 30.0 * v));
    let place = |centre: Vec3| (centre.y.atan2(centre.x), centre.z - 15.0);
    let window = |(turn, z): (f64, f64)| turn.abs() < 0.7 && z.abs() < 7.0;
    let horseshoe = |(turn, z): (f64, f64)| window((turn, z)) && !(turn > -0.2 && z.abs() < 2.0);
    // No plane shows this rim without a crossing.
    let spiral = |(turn, z): (f64, f64)| turn.abs() < 2.8 && (z - 2.0 * turn).abs() < 2.0;
    for (index, is_cut) in [&window as &dyn Fn(_) -> bool, &horseshoe, &spiral].into_iter().enumerate() {
        let geometry = filled(&cut(&pipe, |centre| is_cut(place(centre))), "100 size=2.5");
        let off = furthest(&geometry, |point| point.xy().norm() - 10.0);
        assert!(off < 0.06, "{index}: {off} {:?}", geometry.notices());
        assert_within(geometry.summary().area, 600.0 * PI, 0.002);
        assert_eq!(geometry.summary().edges, 2, "{index}: {:?}", geometry.notices());
    }
}

#[test]
fn borders_and_wide_holes_stay_open() {
    let plate = sheet(20, 20, |u, v| flat(20.0 * u, 20.0 * v));
    let is_cut =
        |c: Vec3| (c.xy().add_scalar(-13.0)).amax() < 4.0 || ((c.x - 3.0).abs() < 1.0 && (c.y - 10.0).abs() < 8.0);
    let holed = cut(&plate, is_cut);
    for (widest, area) in [("0", 304.0), ("2.1", 336.0), ("7.9", 336.0), ("8.1", 400.0), ("1000", 400.0)] {
        assert_within(filled(&holed, widest).summary().area, area, 1e-9);
    }
    assert_says(
        filled(&holed, "1000").notices().join("\n"),
        &["2 wide at (", "8 wide at (", "20 wide", "outer border"],
    );
    for height in [5.0, 0.0] {
        let bowl = cut(&geodesic(10.0, 3), |centre| centre.z < height);
        assert_eq!(filled(&bowl, "1000").summary().area, filled(&bowl, "0").summary().area);
    }
}

#[test]
fn a_missing_plane_face_comes_back_flat() {
    let corner = |i: usize| [i & 1, i >> 1 & 1, (i >> 2) * 9].map(|x| x as f64);
    let faces = [[0, 2, 3, 1], [0, 1, 5, 4], [1, 3, 7, 5], [3, 2, 6, 7], [2, 0, 4, 6]].map(|face| face.to_vec());
    let bar = mesh_of(&(0..8).map(corner).collect::<Vec<_>>(), &faces);
    assert_within(filled(&bar, "2").summary().volume, 9.0, 1e-9);
}

#[test]
fn a_hole_with_an_island_is_not_covered() {
    let plate = sheet(12, 12, |u, v| flat(12.0 * u, 12.0 * v));
    let geometry = filled(&cut(&plate, |centre| (1.0..3.0).contains(&centre.xy().add_scalar(-6.0).amax())), "7");
    assert_within(geometry.summary().area, 112.0, 1e-9);
    assert_says(geometry.notices().join("\n"), &["6 wide", "through other facets"]);
}

proptest! {
    #![proptest_config(seeded(12))]

    /// The holes touch, overlap and have teeth.
    #[test]
    fn a_riddled_sphere_closes_in_any_unit(centres in prop::collection::vec(([-1.0..1.0, -1.0..1.0, -1.0..1.0], 0.08..0.3), 1..9)) {
        let is_cut = |point: Vec3| centres.iter().any(|&(centre, radius)| (point - Vec3::from(centre).normalize()).norm() < radius);
        let [small, large] = [1.0, 1000.0].map(|unit| {
            *filled(&cut(&geodesic(unit, 3), |centre| is_cut(centre / unit)), &format!("1e9 size={unit}")).summary()
        });
        assert_within(small.volume, filled(&geodesic(1.0, 3), "0 size=1").summary().volume, 0.003);
        assert_within(large.volume, 1e9 * small.volume, 1e-5);
    }
}
