//! Finding points, and moving fields from one mesh to another.

use std::f64::consts::TAU;

use meshfront::SetKind::{Elements, Nodes};
use meshfront::{Mesh, Shape};
use proptest::prelude::*;

use crate::common::fields::*;
use crate::common::shapes::*;
use crate::common::solids::SPECIMENS;
use crate::common::*;

#[track_caller]
fn moved(source: &Mesh, mut target: Mesh, settings: &str) -> Mesh {
    target.transfer_from(source, &options(settings), &mut ()).unwrap();
    target
}

fn worst_miss(mesh: &Mesh, value: impl Fn(Vec3) -> f64) -> f64 {
    places(mesh, Nodes)
        .into_iter()
        .zip(&mesh.field("u").unwrap().values)
        .map(|(at, own)| (value(at) - own).abs())
        .fold(0.0, f64::max)
}

/// Keeps the unit cube as it is, and stirs its inside.
fn stirred(at: Vec3, strength: f64) -> Vec3 {
    at + Vec3::from_fn(|axis, _| {
        strength * at[axis] * (1.0 - at[axis]) * (5.0 * at[(axis + 1) % 3] + 3.0 * at[(axis + 2) % 3]).cos()
    })
}

fn annulus(around: u32, across: u32) -> Mesh {
    triangles(around, across, |u, v| flat((TAU * u).cos(), (TAU * u).sin()) * (2.0 - v))
}

fn peak(at: Vec3) -> f64 {
    (-20.0 * (at - Vec3::new(0.4, 0.6, 0.2)).norm_squared()).exp()
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn linear_fields_are_exact_and_integrals_are_kept(counts in [1..7u32, 1..7u32], strengths in [-0.3..0.3, -0.3..0.3], slope in [-9.0..9.0, -9.0..9.0, -9.0..9.0]) {
        let linear = |at: Vec3| 2.0 + at.dot(&Vec3::from(slope));
        let plane = |own: usize| triangles(3 * counts[own], 2 * counts[own], |u, v| stirred(flat(u, v), strengths[own]));
        let solid = |own: usize, shape| block(counts[own], shape, |at| stirred(at, strengths[own]));
        for [source, target] in [[plane(0), plane(1)], [solid(0, Shape::Tet4), solid(1, Shape::Tet4)]] {
            let source = with_field(with_field(with_field(source, "u", Nodes, linear), "heat", Nodes, peak), "mass", Elements, peak);
            prop_assert!(worst_miss(&moved(&source, target.clone(), ""), linear) < 1e-12);
            let kept = moved(&source, target, "transfer.conserve=on");
            prop_assert!(worst_miss(&kept, linear) < 1e-10 && kept.field("mass").unwrap().values.iter().all(|own| (0.0..=1.0).contains(own)));
            ["heat", "mass"].iter().for_each(|name| assert_within(integral(&kept, name), integral(&source, name), 1e-12));
        }
        prop_assert!(worst_miss(&moved(&with_field(solid(0, Shape::Hex8), "u", Nodes, linear), solid(1, Shape::Tet4), ""), linear) < 1e-10);
    }

    #[test]
    fn points_are_found_round_a_hole(polar in prop::collection::vec([0.0..TAU, 0.0..2.6], 100)) {
        let (mesh, points) = (annulus(40, 6), polar.iter().map(|[turn, radius]| [radius * turn.cos(), radius * turn.sin(), 0.0]).collect::<Vec<_>>());
        let corners: Vec<Vec<Vec3>> = inspect::polygons(&mesh).collect();
        for (at, found) in points.iter().map(|&at| Vec3::from(at)).zip(mesh.locate(&points, &options("transfer.reach=0")).unwrap()) {
            let holds = |p: &Vec<Vec3>| (0..3).all(|i| (p[(i + 1) % 3] - p[i]).cross(&(at - p[i])).z >= 0.0);
            prop_assert_eq!(found, corners.iter().position(holds));
        }
    }
}

#[test]
fn each_shape_interpolates_with_its_own_functions_and_has_its_own_integral() {
    // The integrals of x² over the specimens.
    for (specimen, exact) in SPECIMENS.iter().zip([1.0 / 12.0, 1.0 / 3.0, 1.0 / 60.0, 1.0 / 3.0, 1.0 / 12.0, 0.1]) {
        let (mut source, mut inner) = (Mesh::new(), Mesh::new());
        specimen.add_to(&mut source, 2, |at| at);
        specimen.add_to(&mut inner, 2, |at| 0.37 * at + 0.63 * inspect::centre(&specimen.points(1)));
        let quadratic = |at: Vec3| at.x * at.x - 2.0 * at.x * at.y + at.y * at.z + at.z;
        assert!(
            worst_miss(&moved(&with_field(source.clone(), "u", Nodes, quadratic), inner, ""), quadratic) < 1e-10,
            "{:?}",
            specimen.orders
        );

        let simplex = if specimen.orders[0].is_solid() { &SPECIMENS[2] } else { &SPECIMENS[0] };
        let mut target = Mesh::new();
        simplex.add_to(&mut target, 1, |at| at);
        let kept = moved(&with_field(source, "u", Nodes, |at| at.x * at.x), target, "transfer.conserve=on");
        assert_within(integral(&kept, "u"), exact, 1e-12);
    }
}

#[test]
fn the_integral_is_kept_where_it_is() {
    // The spike lies between the nodes of the coarse mesh, so interpolating loses it.
    let source = with_field(square(40), "u", Nodes, |at| f64::from((at - flat(0.15, 0.1)).norm() < 0.01));
    assert_eq!(integral(&moved(&source, square(4), ""), "u"), 0.0);
    let kept = moved(&source, square(4), "transfer.conserve=on");
    assert_within(integral(&kept, "u"), 1.0 / 1600.0, 1e-12);
    assert!(
        places(&kept, Nodes)
            .iter()
            .zip(&kept.field("u").unwrap().values)
            .all(|(at, &value)| value.abs() < 1e-15 || at.amax() < 0.3)
    );
}

#[test]
fn borders_that_differ_need_the_fallback() {
    let (linear, wave) = (|at: Vec3| at.x - 3.0 * at.y, |at: Vec3| 2.0 + at.x.sin());
    let source = with_field(with_field(annulus(16, 2), "u", Nodes, linear), "heat", Elements, wave);
    assert!(worst_miss(&moved(&source, annulus(50, 5), ""), linear) < 1e-12);
    let nearest = moved(&source, annulus(50, 5), "transfer.outside=nearest");
    assert!((0.01..0.13).contains(&worst_miss(&nearest, linear)));
    assert_within(
        integral(&moved(&source, annulus(50, 5), "transfer.conserve=on"), "heat"),
        integral(&source, "heat"),
        1e-12,
    );

    let ball = with_field(geodesic(1.0, 3), "u", Nodes, wave);
    let kept = moved(&ball, first_mesh(&sphere(1.0), "size=0.15 elements=tri"), "transfer.conserve=on");
    assert_within(integral(&kept, "u"), integral(&ball, "u"), 1e-12);
    assert!(worst_miss(&kept, wave) < 0.04);

    let mut far = triangles(1, 1, |u, v| flat(u + 5.0, v));
    assert_says(
        far.transfer_from(&source, &options(""), &mut ()).unwrap_err(),
        &["node 1", "outside", "transfer.reach"],
    );
    assert!(far.fields().is_empty());
    let error = block(1, Shape::Tet4, |at| at * 0.1).transfer_from(
        &with_size(square(1), |_| 1.0),
        &options("transfer.conserve=on"),
        &mut (),
    );
    assert_says(error.unwrap_err(), &["from shells alone to shells alone"]);
}
