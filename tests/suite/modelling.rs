//! Primitives, profiles, transforms, sheets and the model file, against closed forms.

use std::f64::consts::PI;

use meshfront::{Counts, Criteria, Geometry, Location, Mesh, Model, Nurbs, Operation, Profile, Reference, Summary};
use nalgebra::{Matrix3, Rotation3};

use crate::common::command::Folder;
use crate::common::inspect::figures;
use crate::common::*;

pub const ORIGIN: [f64; 3] = [0.0; 3];

pub fn cuboid(from: [i32; 3], to: [i32; 3]) -> Model {
    Model::cuboid(from.map(f64::from), to.map(f64::from)).unwrap()
}

pub fn combined(first: &Model, operation: Operation, second: &Model) -> Model {
    first.clone().combine(operation, second).unwrap().clone()
}

pub fn part(model: &Model, settings: &str) -> Geometry {
    Geometry::from_model(model, &options(&format!("threads=1 {settings}")), &mut ()).unwrap()
}

pub fn summary(model: &Model) -> Summary {
    *part(model, "size=1e6").summary()
}

pub fn counts(model: &Model) -> [usize; 6] {
    let Counts { vertices, edges, faces, shells, genus, rings, .. } = model.counts(&mut ()).unwrap();
    [vertices, edges, faces, shells, genus, rings]
}

pub fn mesh(model: &Model, settings: &str) -> Mesh {
    let reference = Reference::new(&part(model, settings), &options(settings), &mut ()).unwrap();
    first_of(&reference, &Criteria::default(), settings).0
}

fn polygon(profile: &mut Profile, corners: &[[f64; 2]]) {
    profile.start(corners[0]).unwrap();
    corners[1..].iter().for_each(|&corner| _ = profile.line(corner).unwrap());
}

#[test]
fn the_counts_are_those_of_the_textbook() {
    let cube = cuboid([0; 3], [6; 3]);
    let without = |from, to| combined(&cube, Operation::Difference, &cuboid(from, to));
    assert_eq!(counts(&cube), [8, 12, 6, 1, 0, 0]);
    // Each tool once flush with the cube, and once standing out.
    for top in [6, 9] {
        assert_eq!(counts(&without([2, 2, 3], [4, 4, top])), [16, 24, 11, 1, 0, 1]);
        assert_eq!(counts(&without([2, 2, 6 - top], [4, 4, top])), [16, 24, 10, 1, 1, 2]);
    }
    let hollow = without([2; 3], [4; 3]);
    assert_eq!(counts(&hollow), [16, 24, 12, 2, 0, 0]);
    let Summary { bodies, shells, genus, volume, .. } = summary(&hollow);
    assert_eq!((bodies, shells, genus, volume.round()), (1, 2, 0, 208.0));

    let (up, ring) = ([0.0, 0.0, 2.0], Model::torus(ORIGIN, [1.0, 2.0, 3.0], 3.0, 1.0).unwrap());
    assert_eq!(counts(&Model::sphere(ORIGIN, 1.0).unwrap()), [1, 0, 1, 1, 0, 0]);
    assert_eq!(counts(&Model::cylinder(ORIGIN, up, 1.0).unwrap()), [2, 2, 3, 1, 0, 1]);
    assert_eq!(counts(&Model::cone(ORIGIN, up, 1.0, 0.0).unwrap()), [1, 1, 2, 1, 0, 0]);
    assert_eq!((counts(&ring), summary(&ring).genus), ([1, 2, 1, 1, 1, 0], 1));
}

#[test]
fn mass_properties_match_closed_forms_wherever_the_solid_stands() {
    let (r, h, big) = (2.0f64, 5.0f64, 3.5f64);
    let up = [0.0, 0.0, h];
    // The area, the volume, the height of the centre, and the inertia about x and z for a mass of 1.
    let cases = [
        (
            Model::cuboid([-r, -r, 0.0], [r, r, h]),
            [8.0 * r * (r + h), 4.0 * r * r * h, h / 2.0, (4.0 * r * r + h * h) / 12.0, r * r / 1.5],
        ),
        (
            Model::cylinder(ORIGIN, up, r),
            [2.0 * PI * r * (r + h), PI * r * r * h, h / 2.0, r * r / 4.0 + h * h / 12.0, r * r / 2.0],
        ),
        (
            Model::cone(ORIGIN, up, r, 0.0),
            [PI * r * (r + r.hypot(h)), PI * r * r * h / 3.0, h / 4.0, 0.15 * r * r + 0.0375 * h * h, 0.3 * r * r],
        ),
        (Model::sphere(ORIGIN, r), [4.0 * PI * r * r, PI * r.powi(3) / 0.75, 0.0, 0.4 * r * r, 0.4 * r * r]),
        (
            Model::torus(ORIGIN, up, big, r),
            [
                4.0 * PI * PI * big * r,
                2.0 * PI * PI * big * r * r,
                0.0,
                big * big / 2.0 + 0.625 * r * r,
                big * big + 0.75 * r * r,
            ],
        ),
    ];
    let (axis, shift) = (Vec3::new(1.0, -2.0, 0.5), Vec3::new(1000.0, 20.0, -300.0));
    let turn = Rotation3::new(axis.normalize() * 50f64.to_radians());
    for (model, [area, volume, height, across, along]) in cases {
        let found = summary(model.unwrap().rotate(ORIGIN, axis.into(), 50.0).unwrap().translate(shift.into()).unwrap());
        assert_within(found.area, area, 1e-4);
        assert_within(found.volume, volume, 1e-4);
        assert!((Vec3::from(found.centre) - shift - turn * Vec3::z() * height).norm() < 1e-4, "{found:?}");
        let inertia = turn * Matrix3::from_diagonal(&Vec3::new(across, across, along)) * turn.inverse() * volume;
        assert!((Matrix3::from(found.inertia) - inertia).norm() < 3e-4 * inertia.norm(), "{found:?}");
    }
}

#[test]
fn profiles_are_extruded_and_revolved_with_their_holes() {
    // A slot of 6 by 4 with round ends, a round hole and a square one; one loop runs each way.
    let mut slot = Profile::new();
    slot.start([10.0, 0.0]).unwrap().arc([8.0, 2.0], [10.0, 4.0]).unwrap().line([16.0, 4.0]).unwrap();
    slot.arc([18.0, 2.0], [16.0, 0.0]).unwrap().circle([11.0, 2.0], 1.0).unwrap();
    polygon(&mut slot, &[[14.0, 1.0], [16.0, 1.0], [16.0, 3.0], [14.0, 3.0]]);
    let (area, moment) = (20.0 + 3.0 * PI, (24.0 + 4.0 * PI) * 13.0 - PI * 11.0 - 4.0 * 15.0);
    let leaning = Model::extrusion(&slot, [1.0, 2.0, -3.0]).unwrap();
    assert_eq!(counts(&leaning), [18, 26, 11, 1, 2, 5]);
    assert_within(summary(&leaning).volume, 3.0 * area, 1e-4);
    // Pappus.
    for (degrees, shells, genus) in [(360.0, 3, 3), (180.0, 1, 2), (250.0, 1, 2)] {
        let ring = Model::revolution(&slot, degrees).unwrap();
        let found = summary(&ring);
        assert_within(found.volume, moment * f64::to_radians(degrees), 1e-4);
        assert_eq!(
            (found.bodies, found.shells, found.genus, &counts(&ring)[3..5]),
            (1, shells, genus, &[shells, genus][..])
        );
    }
}

#[test]
fn a_spline_through_a_circle_is_nearly_round_and_can_be_cut() {
    let at = |step: i32| [5.0 + (PI * f64::from(step) / 8.0).cos(), (PI * f64::from(step) / 8.0).sin()];
    let mut profile = Profile::new();
    profile.start(at(0)).unwrap().spline(&(1..=16).map(at).collect::<Vec<_>>()).unwrap();
    let (rod, ring) =
        (Model::extrusion(&profile, [0.0, 0.0, 2.0]).unwrap(), Model::revolution(&profile, 360.0).unwrap());
    assert_within(summary(&ring).volume, 10.0 * PI * PI, 3e-4);
    let mut slope = cuboid([0, -5, 1], [10, 5, 9]);
    slope.rotate([5.0, 0.0, 1.0], [1.0, 2.0, 0.0], 20.0).unwrap();
    assert_within(summary(&combined(&rod, Operation::Difference, &slope)).volume, PI, 3e-4);
    assert_within(
        summary(&combined(&ring, Operation::Intersection, &cuboid([0, 0, -2], [9; 3]))).volume,
        2.5 * PI * PI,
        3e-4,
    );
    let longer = combined(&rod, Operation::Union, rod.clone().translate([0.0, 0.0, 1.5]).unwrap());
    assert_eq!(counts(&longer), counts(&rod));
}

#[test]
fn scaled_and_mirrored_solids_keep_their_true_surfaces() {
    let mut egg = combined(&Model::sphere(ORIGIN, 1.0).unwrap(), Operation::Difference, &cuboid([0; 3], [2; 3]));
    egg.scale([2.0, -3.0, 4.0]).unwrap().mirror([1.0, 0.0, 0.0], [1.0, 0.0, 0.0]).unwrap();
    egg.transform([-2.0, 0.0, 0.0], [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]]).unwrap();
    assert_within(summary(&egg).volume, 28.0 * PI, 1e-4);
    let mesh = mesh(&egg, "size=0.7 elements=tri mesher.leave_part=off");
    for &[x, y, z] in mesh.nodes() {
        let is_on_cut = (x.abs().min(y.abs()).min(z.abs()) < 1e-7) && x < 1e-7 && y > -1e-7 && z < 1e-7;
        assert!(is_on_cut || (Vec3::new(x / 2.0, y / 4.0, z / 3.0).norm() - 1.0).abs() < 1e-7, "{x} {y} {z}");
    }
    assert!(figures(&mesh).euler == 2 && figures(&mesh).volume > 80.0);
}

#[test]
fn a_trimmed_nurbs_face_is_a_sheet_that_solids_cut() {
    // A quarter of a cylinder of radius 10 about z, 20 high.
    let arc = |z: f64| [[10.0, 0.0, z, 1.0], [10.0, 10.0, z, 0.5f64.sqrt()], [0.0, 10.0, z, 1.0]];
    let knots = [vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0], vec![0.0, 0.0, 20.0, 20.0]];
    let surface = Nurbs { degrees: [2, 1], knots, points: [arc(0.0), arc(20.0)].concat() };
    let mut trim = Profile::new();
    polygon(&mut trim, &[[0.0, 0.0], [1.0, 0.0], [1.0, 20.0], [0.5, 20.0], [0.5, 10.0], [0.0, 10.0]]);
    let sheet = Model::nurbs_face(&surface, Some(&trim)).unwrap();
    assert_within(summary(&sheet).area, 75.0 * PI, 1e-4);
    let window = cuboid([5, 5, 2], [20, 20, 6]);
    // It spans 30° to 60°.
    assert_within(summary(&combined(&window, Operation::Intersection, &sheet)).area, 20.0 * PI / 3.0, 1e-4);
    let mut both = combined(&sheet, Operation::Difference, &window);
    both.combine(Operation::Union, Model::nurbs_face(&surface, None).unwrap().mirror(ORIGIN, [1.0, 0.0, 0.0]).unwrap())
        .unwrap();
    let mesh = mesh(&both, "size=2 mesher.leave_part=off");
    assert!(mesh.nodes().iter().all(|node| (node[0].hypot(node[1]) - 10.0).abs() < 1e-7));
    assert_eq!(figures(&mesh).euler, 0, "one piece with one hole");
    assert_within(figures(&mesh).area, (175.0 - 20.0 / 3.0) * PI, 0.01);
    assert_says(window.clone().combine(Operation::Difference, &sheet).unwrap_err(), &["a sheet can only"]);
    trim.circle([0.9, 5.0], 0.05).unwrap().circle([2.0, 5.0], 0.5).unwrap();
    assert_says(Model::nurbs_face(&surface, Some(&trim)).unwrap_err(), &["u = 0.000000 to 2.5", "only from 0 to 1"]);
}

#[test]
fn points_are_classified_by_their_surroundings() {
    let mut model = combined(&cuboid([0; 3], [2; 3]), Operation::Union, &cuboid([2, 0, 0], [4, 2, 2]));
    model.combine(Operation::Difference, &cuboid([0, 0, 1], [1, 2, 2])).unwrap();
    model.combine(Operation::Union, &Model::cone([3.0, 1.0, 2.0], [0.0, 0.0, 9.0], 0.2, 0.0).unwrap()).unwrap();
    let at = |point| model.classify(point).unwrap();
    assert_eq!([[2.0, 1.0, 1.0], [3.0, 1.0, 2.0], [0.5, 1.0, 0.99999]].map(at), [Location::Inside; 3]);
    assert_eq!([[0.5, 1.0, 1.0], [4.0, 2.0, 0.0], [2.0, 0.0, 1.0], [3.0, 1.0, 11.0]].map(at), [Location::Boundary; 4]);
    assert_eq!([[0.5, 1.0, 2.0], [0.0, 0.0, 2.0], [4.00001, 1.0, 1.0]].map(at), [Location::Outside; 3]);
}

const FLANGE: &str = r#"version = 1

[[shape]]
name = "disc"
revolution.profile = [{ start = [4, 0] }, { line = [20, 0] }, { line = [20, 3] }, { line = [4, 3] }]

[[shape]]
name = "hole"
cylinder = { base = [14, 0, 0], axis = [0, 0, 3], radius = 2.5 }

[[shape]]
name = "other"
copy = "hole"
moves = [{ rotate = { axis = [0, 0, 1], degrees = 180 } }]

[[shape]]
difference = ["disc", "hole", "other"]
"#;

#[test]
fn the_command_meshes_a_model_file_and_names_the_line_of_a_fault() {
    let folder = Folder::new();
    folder.write("flange.toml", FLANGE);
    let info = folder.json("info flange.toml");
    assert_within(info["volume"].as_f64().unwrap(), 3.0 * PI * (400.0 - 16.0 - 12.5), 1e-4);
    assert_eq!([&info["faces"], &info["genus"], &info["shells"]], [6, 3, 1]);
    let study = folder.json("mesh flange.toml --midsurface --size 2 --candidates 1 -o flange.bdf");
    assert_within(study["thickness"].as_f64().unwrap(), 3.0, 1e-6);
    for (from, to, words) in [
        ("\"hole\", \"other\"", "\"hole\", \"othr\"", &["line 16", "\"othr\" (did you mean other?)"][..]),
        (", \"other\"]", "]", &["line 11", "no later shape uses"]),
        ("radius = 2.5", "radius = nan", &["line 7", "radius is NaN"]),
        ("radius = 2.5", "diameter = 5", &["line 9", "diameter"]),
        ("[20, 0]", "[4, 0]", &["line 5", "[4, 0] twice"]),
        ("[20, 3] }, { line = [4, 3]", "[4, 3] }, { line = [20, 3]", &["line 3", "crosses or touches itself"]),
        ("start = [4, 0]", "start = [-4, 0]", &["line 3", "crosses the axis"]),
        ("name = \"other\"", "name = \"hole\"", &["line 11", "named \"hole\" too"]),
        ("copy = \"hole\"", "copy = \"hole\"\nunion = [\"hole\", \"disc\"]", &["line 11", "just one of"]),
        ("axis = [0, 0, 1]", "axis = [0, 0, 0]", &["line 14", "no length"]),
        ("difference", "intersection", &["the model is empty"]),
        ("version = 1", "version = 2", &["format version 2"]),
    ] {
        folder.write("bad.toml", FLANGE.replace(from, to));
        folder.assert_refused("mesh bad.toml -o bad.bdf", &[&["bad.toml"], words].concat());
    }
    let doubling: String =
        (0..40).map(|i| format!("[[shape]]\nname = '{}'\nunion = ['{i}', '{i}']\n", i + 1)).collect();
    folder.write(
        "huge.toml",
        format!("version = 1\n[[shape]]\nname = '0'\nsphere = {{ centre = [0, 0, 0], radius = 1 }}\n{doubling}"),
    );
    folder.assert_refused("info huge.toml", &["2000 primitives"]);
}
