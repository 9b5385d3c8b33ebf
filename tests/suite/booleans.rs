//! Boolean operations on operands that coincide, touch or graze, and on seeded pairs against OpenCASCADE.

use std::f64::consts::PI;

use meshfront::Operation::{Difference, Intersection, Union};
use meshfront::{Geometry, Model};
use rand_core::{RngCore, SeedableRng};

use crate::common::inspect::figures;
use crate::common::*;
use crate::modelling::{ORIGIN, combined, counts, cuboid, mesh, summary};

fn rod(base: [i32; 3], axis: [i32; 3], radius: f64) -> Model {
    Model::cylinder(base.map(f64::from), axis.map(f64::from), radius).unwrap()
}

/// Each operand on its own, so that what coincided is now apart by rounding.
fn askew(model: &Model) -> Model {
    model
        .clone()
        .rotate([0.3, 0.1, 0.7], [1.0, 2.0, 3.5], 37.0)
        .unwrap()
        .translate([100.0, -20.0, 7.0])
        .unwrap()
        .clone()
}

#[test]
fn operands_that_coincide_or_touch_leave_nothing_between_them() {
    let (cube, pin, ball) = (cuboid([0; 3], [2; 3]), rod([0; 3], [0, 0, 2], 1.0), Model::sphere(ORIGIN, 1.0).unwrap());
    let mut circle = meshfront::Profile::new();
    let drawn_pin = Model::extrusion(circle.circle([0.0; 2], 1.0).unwrap(), [0.0, 0.0, 1.0]).unwrap();
    let cases = [
        (&cube, Union, cuboid([2, 0, 0], [4, 2, 2]), [8, 12, 6, 1, 0, 0], 16.0),
        (&cube, Union, cuboid([2, 0, 0], [4, 1, 2]), [12, 18, 8, 1, 0, 0], 12.0),
        (&cube, Union, cuboid([2, 2, 0], [4, 4, 2]), [16, 24, 12, 2, 0, 0], 16.0),
        (&cube, Union, cuboid([2; 3], [4; 3]), [16, 24, 12, 2, 0, 0], 16.0),
        (&cube, Union, cube.clone(), [8, 12, 6, 1, 0, 0], 8.0),
        (&cube, Difference, cuboid([2, 1, 0], [4, 3, 1]), [8, 12, 6, 1, 0, 0], 8.0),
        (&cube, Difference, cuboid([1; 3], [2; 3]), [14, 21, 9, 1, 0, 0], 7.0),
        (&cube, Difference, cube.clone(), [0; 6], 0.0),
        (&cube, Intersection, cuboid([2, 0, 0], [4, 2, 2]), [0; 6], 0.0),
        (&cube, Union, rod([2, 1, 0], [0, 0, 2], 1.0), [8, 12, 6, 1, 0, 0], 8.0 + PI),
        (&cube, Intersection, rod([1, 1, 0], [0, 0, 2], 1.0), [2, 2, 3, 1, 0, 1], 2.0 * PI),
        (&pin, Union, rod([0, 0, 5], [0, 0, -4], 1.0), [2, 2, 3, 1, 0, 1], 5.0 * PI),
        (&pin, Difference, drawn_pin, [2, 2, 3, 1, 0, 1], PI),
        (&pin, Union, ball.clone(), [2, 2, 3, 1, 0, 1], 8.0 * PI / 3.0),
        (&ball, Difference, ball.clone().rotate(ORIGIN, [1.0; 3], 70.0).unwrap().clone(), [0; 6], 0.0),
        (&ball, Union, Model::sphere([2.0, 0.0, 0.0], 1.0).unwrap(), [2, 0, 2, 2, 0, 0], 8.0 * PI / 3.0),
        // Steinmetz's solid, whose edges cross where the cylinders are tangent.
        (
            &rod([0, 0, -2], [0, 0, 4], 1.0),
            Intersection,
            rod([-2, 0, 0], [4, 0, 0], 1.0),
            [2, 4, 4, 1, 0, 0],
            16.0 / 3.0,
        ),
    ];
    for (index, (first, operation, second, expected, volume)) in cases.into_iter().enumerate() {
        for model in [combined(first, operation, &second), combined(&askew(first), operation, &askew(&second))] {
            assert_eq!(counts(&model), expected, "case {index}");
            if volume > 0.0 {
                assert_within(summary(&model).volume, volume, 1e-4);
            }
        }
    }
}

#[test]
fn nodes_lie_on_the_true_surfaces_and_on_their_sections() {
    // Viviani's window: the rod touches the ball from inside.
    let model = combined(&Model::sphere(ORIGIN, 2.0).unwrap(), Intersection, &rod([1, 0, -3], [0, 0, 6], 1.0));
    assert_within(summary(&model).volume, 16.0 / 3.0 * (PI - 4.0 / 3.0), 1e-4);
    let mesh = mesh(&model, "size=0.25 elements=tri order=2 mesher.leave_part=off");
    let distances = |&[x, y, z]: &[f64; 3]| [Vec3::new(x, y, z).norm() - 2.0, (x - 1.0).hypot(y) - 1.0];
    assert!(mesh.nodes().iter().map(distances).all(|[ball, rod]| ball.max(rod).abs() < 1e-6));
    let on_section = mesh.nodes().iter().map(distances).filter(|[ball, rod]| ball.abs().max(rod.abs()) < 1e-6);
    // The curve is 15.3 long.
    assert!(on_section.count() > 100 && figures(&mesh).euler == 2);
}

#[test]
fn many_operands_meet_in_common_points() {
    let mut three = rod([0, 0, -2], [0, 0, 4], 1.0);
    three.combine(Intersection, &rod([-2, 0, 0], [4, 0, 0], 1.0)).unwrap();
    three.combine(Intersection, &rod([0, -2, 0], [0, 4, 0], 1.0)).unwrap();
    assert_eq!(counts(&three), [14, 24, 12, 1, 0, 0]);
    assert_within(summary(&three).volume, 8.0 * (2.0 - 2f64.sqrt()), 1e-4);

    // Two plates, each with its own holes, and a ball in a void.
    let mut plates = combined(&cuboid([0; 3], [9, 4, 1]), Union, &cuboid([10, 0, 0], [19, 4, 1]));
    for (x, y) in (1..19).filter(|x| x % 10 % 9 != 0).flat_map(|x| [(x, 1), (x, 3)]) {
        plates.combine(Difference, &rod([x, y, 0], [0, 0, 1], 0.3)).unwrap();
    }
    plates.combine(Difference, &Model::sphere([5.0, 2.0, 0.5], 0.4).unwrap()).unwrap();
    plates.combine(Union, &Model::sphere([5.0, 2.0, 0.5], 0.2).unwrap()).unwrap();
    let found = summary(&plates);
    assert_eq!((found.bodies, found.shells, found.genus, &counts(&plates)[2..5]), (3, 4, 32, &[46, 4, 32][..]));
    assert_within(found.volume, 72.0 - 32.0 * 0.09 * PI - 0.056 * PI / 0.75, 1e-5);
}

/// A primitive, its line for `tests/occt/volumes.cpp`, and its inequality. On the lattice, most pairs are coplanar or
/// tangent somewhere.
fn primitive<R: RngCore>(random: &mut R, is_on_lattice: bool) -> (Model, String, impl Fn(Vec3) -> bool + use<R>) {
    let mut draw = |low: i32, high: i32, is_whole: bool| {
        let share = f64::from(random.next_u32()) / 2f64.powi(32);
        f64::from(low)
            + if is_whole { (share * f64::from(high - low + 1)).floor() } else { share * f64::from(high - low) }
    };
    let (kind, point) = (draw(0, 4, true) as usize, Vec3::from_fn(|_, _| draw(-1, 1, is_on_lattice)));
    let [a, b, c] = [(); 3].map(|()| draw(1, 3, is_on_lattice));
    let way = match is_on_lattice {
        true => [Vec3::x(), Vec3::z(), -Vec3::z()][draw(0, 2, true) as usize],
        false => Vec3::from_fn(|_, _| draw(-1, 1, false)).normalize(),
    };
    let (from, along, radii) = match kind {
        0 => (point.add_scalar(-1.0), Vec3::new(a, b, c), [0.0; 2]),
        1 => (point - way, way * (a + 1.0), [b; 2]),
        2 => (point - way, way * (a + 1.0), [b, if c < 2.5 { b + 1.0 } else { 0.0 }]),
        3 => (point, way, [b; 2]),
        _ => (point, way, [b.max(2.0), 1.0]),
    };
    let model = match kind {
        0 => Model::cuboid(from.into(), (from + along).into()),
        1 => Model::cylinder(from.into(), along.into(), radii[0]),
        2 => Model::cone(from.into(), along.into(), radii[0], radii[1]),
        3 => Model::sphere(from.into(), radii[0]),
        _ => Model::torus(from.into(), along.into(), radii[0], radii[1]),
    };
    let numbers: Vec<String> = from.iter().chain(&along).chain(&radii).map(f64::to_string).collect();
    let contains = move |point: Vec3| {
        let (arm, height) = (point - from, (point - from).dot(&way));
        let (radius, share) = ((arm - way * height).norm(), height / along.norm());
        match kind {
            0 => arm.min() > 0.0 && (along - arm).min() > 0.0,
            1 | 2 => (0.0..1.0).contains(&share) && radius < radii[0] + share * (radii[1] - radii[0]),
            3 => arm.norm() < radii[0],
            _ => (radius - radii[0]).powi(2) + height * height < radii[1] * radii[1],
        }
    };
    (model.unwrap(), format!("{kind} {}", numbers.join(" ")), contains)
}

/// From evenly spread points in a cube round every primitive.
fn counted_volume(contains: &dyn Fn(Vec3) -> bool) -> f64 {
    const POINTS: u32 = 4_000_000;
    let step = Vec3::new(0.819_172_513_396_164, 0.671_043_606_703_789, 0.549_700_477_901_970);
    let points = (0..POINTS).map(|index| (step * f64::from(index)).map(|x| 13.0 * x.fract() - 6.5));
    points.filter(|&point| contains(point)).count() as f64 * 13f64.powi(3) / f64::from(POINTS)
}

#[test]
#[ignore = "needs OpenCASCADE; make test runs it"]
fn seeded_pairs_are_closed_and_have_the_volumes_of_opencascade() {
    let (mut random, mut models, mut lines) = (rand_pcg::Pcg64::seed_from_u64(1), Vec::new(), Vec::new());
    for index in 0..200 {
        let [first, second] = [(); 2].map(|()| primitive(&mut random, index % 4 != 0));
        let model = combined(&first.0, [Union, Intersection, Difference][index % 3], &second.0);
        let contains = move |point| {
            let (a, b) = (first.2(point), second.2(point));
            [a || b, a && b, a && !b][index % 3]
        };
        models.push((if index % 2 == 0 { model } else { askew(&model) }, contains));
        lines.push(format!("{} {} {}", index % 3, first.1, second.1));
    }
    let folder = command::Folder::new();
    let kernel = std::path::Path::new(env!("CARGO_BIN_EXE_meshfront")).with_file_name("volumes");
    let input = std::fs::File::open(folder.write("pairs.txt", lines.join("\n"))).unwrap();
    let output = std::process::Command::new(kernel).stdin(input).output().expect("make test builds it");
    let volumes: Vec<f64> =
        String::from_utf8(output.stdout).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(volumes.len(), 200);
    let (mut worst, mut disputed) = (0.0f64, 0);
    for (((model, contains), expected), line) in models.iter().zip(volumes).zip(lines) {
        println!("{line}");
        let part = Geometry::from_model(model, &options("size=1e6 threads=1"), &mut ());
        let volume = part.as_ref().map_or(0.0, |part| part.summary().volume);
        match part {
            Err(error) => assert_says(error, &["empty"]),
            Ok(part) => {
                let facets = figures(&part.facets().unwrap());
                assert_eq!((facets.free_length, facets.flipped, part.notices()), (0.0, 0, &[][..]));
            }
        }
        let miss = (volume - expected).abs() / expected.abs().max(1e-6);
        if miss <= 0.005 {
            worst = worst.max(miss);
        } else {
            // OpenCASCADE loses a section now and then.
            assert_within(volume, counted_volume(contains), 0.005);
            disputed += 1;
        }
    }
    println!("{disputed} are decided by counting; the others differ by {worst:e} at most");
    assert!(disputed <= 5);
}
