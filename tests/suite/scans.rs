//! Surfaces from points.

use std::f64::consts::{PI, TAU};
use std::io::Write;
use std::ops::ControlFlow;

use crate::common::command::Folder;
use crate::common::inspect::{figures, point};
use crate::common::*;
use meshfront::{Criteria, ErrorKind, Geometry, Mesh, Monitor, Progress, Reference};
use proptest::prelude::*;
use rand_core::{RngCore, SeedableRng};

struct Dice(rand_pcg::Pcg64);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(rand_pcg::Pcg64::seed_from_u64(seed))
    }

    fn share(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 0.5) / 2f64.powi(32)
    }

    fn gaussian(&mut self) -> Vec3 {
        Vec3::from_fn(|_, _| (-2.0 * self.share().ln()).sqrt() * (TAU * self.share()).cos())
    }

    /// The points that `place` gives for random pairs from the unit square, with noise.
    fn scan(&mut self, count: usize, noise: f64, place: impl Fn(f64, f64) -> Option<Vec3>) -> Vec<Vec3> {
        (0..count).filter_map(|_| Some(place(self.share(), self.share())? + self.gaussian() * noise)).collect()
    }

    fn sphere(&mut self, count: usize, radius: f64, noise: f64) -> Vec<Vec3> {
        (0..count).map(|_| self.gaussian().normalize() * radius + self.gaussian() * noise).collect()
    }
}

fn cloud(points: &[Vec3]) -> Mesh {
    let mut mesh = Mesh::new();
    mesh.add_nodes(&points.iter().map(|&point| point.into()).collect::<Vec<_>>()).unwrap();
    mesh
}

#[track_caller]
fn part(points: &[Vec3], settings: &str) -> Geometry {
    Geometry::from_mesh(&cloud(points), &options(settings), &mut ()).unwrap()
}

fn lines(geometry: &Geometry) -> Reference {
    Reference::new(geometry, &options("features.hole_rim=0"), &mut ()).unwrap()
}

fn triangles(geometry: &Geometry) -> Mesh {
    first_of(&lines(geometry), &Criteria::default(), "elements=tri features.hole_rim=0").0
}

/// A plate of 40 by 30 with a hole of the radius 6.
fn plate(u: f64, v: f64) -> Option<Vec3> {
    Some(Vec3::new(40.0 * u - 20.0, 30.0 * v - 15.0, 0.0)).filter(|point| point.norm() >= 6.0)
}
const PLATE_AREA: f64 = 1200.0 - 36.0 * PI;
const PLATE_BORDER: f64 = 140.0 + 12.0 * PI;

fn grid(columns: u32, rows: u32) -> impl Iterator<Item = [f64; 2]> {
    let share = |step: u32, steps: u32| f64::from(step) / f64::from(steps);
    (0..=rows).flat_map(move |row| (0..=columns).map(move |column| [share(column, columns), share(row, rows)]))
}

#[test]
fn a_noisy_uneven_torus_gives_a_closed_mesh_of_genus_one() {
    let points = Dice::new(1).scan(40_000, 0.25, |u, v| {
        let (u, v) = (TAU * u + 0.5 * (TAU * u).sin(), TAU * v);
        Some(Vec3::new(u.cos(), u.sin(), 0.0) * (30.0 + 10.0 * v.cos()) + Vec3::z() * 10.0 * v.sin())
    });
    let geometry = part(&points, "size=2.5");
    assert_eq!((geometry.summary().faces, geometry.summary().edges), (1, 0));
    assert_within(geometry.summary().volume, 2.0 * PI * PI * 30.0 * 100.0, 0.01);
    let mesh = triangles(&geometry);
    let figures = figures(&mesh);
    assert_eq!((figures.euler, figures.free_length, figures.branch_length), (0, 0.0, 0.0));
    let off = |point: Vec3| (point.xy().norm() - 30.0).hypot(point.z) - 10.0;
    let squares: f64 = (0..mesh.nodes().len() as u32).map(|node| off(point(&mesh, node)).powi(2)).sum();
    let rms = (squares / mesh.nodes().len() as f64).sqrt();
    assert!(rms < 0.05 * 2.5, "{rms}");
}

#[test]
fn an_open_scan_keeps_its_hole_and_gets_smooth_borders() {
    for noise in [0.0, 0.1, 0.4] {
        let geometry = part(&Dice::new(2).scan(4000, noise, plate), "size=3");
        assert_eq!(geometry.summary().faces, 1, "{noise}");
        assert_within(geometry.summary().area, PLATE_AREA, 0.05);
        assert_within(lines(&geometry).length(), PLATE_BORDER, 0.03);
        assert_eq!(figures(&triangles(&geometry)).euler, 0, "{noise}");
    }
}

#[test]
fn scan_lines_are_joined_though_each_is_a_noisy_ribbon() {
    let mut dice = Dice::new(3);
    let noisy = |[u, v]: [f64; 2]| Some(plate(u, v)? + Vec3::z() * dice.gaussian().z * 0.1);
    let geometry = part(&grid(600, 25).filter_map(noisy).collect::<Vec<_>>(), "");
    assert_within(geometry.summary().area, PLATE_AREA, 0.03);
    assert_within(lines(&geometry).length(), PLATE_BORDER, 0.03);
}

#[test]
fn clean_borders_stay_exact() {
    let geometry = part(&grid(20, 12).map(|[u, v]| Vec3::new(40.0 * u, 30.0 * v, 0.0)).collect::<Vec<_>>(), "");
    assert_eq!((geometry.summary().edges, geometry.notices().len()), (4, 0));
    assert_within(geometry.summary().area, 1200.0, 1e-6);
}

#[test]
fn a_gap_among_crowded_points_is_no_hole_if_it_is_usual_elsewhere() {
    let crowd = grid(20, 20).map(|[u, v]| Vec3::new(2.0 * u - 1.0, 2.0 * v - 1.0, 0.0));
    let wide = grid(30, 30).map(|[u, v]| Vec3::new(30.0 * u - 15.0, 30.0 * v - 15.0, 0.0));
    let points: Vec<Vec3> = crowd.chain(wide).filter(|point| point.norm() > 0.55).collect();
    assert_within(lines(&part(&points, "")).length(), 120.0, 1e-6);
}

#[test]
fn gaps_and_holes_close_as_the_options_say() {
    let points: Vec<Vec3> = grid(40, 30).filter_map(|[u, v]| plate(u, v)).collect();
    for setting in ["scan.gap=14", "geometry.fill_holes=16"] {
        assert_within(part(&points, setting).summary().area, 1200.0, 1e-5);
    }
    for setting in ["", "scan.gap=3", "geometry.fill_holes=8"] {
        assert_within(part(&points, setting).summary().area, PLATE_AREA, 0.02);
    }
    let error = Geometry::from_mesh(&cloud(&points), &options("scan.gap=0.5"), &mut ()).unwrap_err();
    assert_says(error, &["no surface", "scan.gap"]);
}

#[test]
fn more_neighbours_leave_less_noise() {
    let points = Dice::new(4).scan(2000, 0.1, |u, v| Some(Vec3::new(30.0 * u, 30.0 * v, 0.0)));
    let [few, many] = [10, 300].map(|count| {
        let [low, high] = part(&points, &format!("scan.neighbours={count}")).summary().bounds;
        high[2] - low[2]
    });
    assert!(many < 0.5 * few, "{many} {few}");
}

#[test]
fn a_box_and_a_thin_plate_keep_their_edges() {
    for (sides, noise) in [(Vec3::new(20.0, 16.0, 12.0), 0.04), (Vec3::new(30.0, 20.0, 2.5), 0.0)] {
        let (mut dice, mut points) = (Dice::new(5), Vec::new());
        for (axis, end) in (0..3).flat_map(|axis| [(axis, 0.0), (axis, 1.0)]) {
            let on_face = |u, v| Some(Vec3::from_fn(|i, _| [end, u, v][(i + 3 - axis) % 3] * sides[i]));
            points.extend(dice.scan((3.0 * sides.product() / sides[axis]) as usize, noise, on_face));
        }
        let geometry = part(&points, "");
        assert_within(geometry.summary().volume, sides.product(), 0.01);
        assert_within(lines(&geometry).length(), 4.0 * sides.sum(), 0.03);
    }
}

#[test]
fn outliers_and_duplicates_are_counted_and_pieces_stay_apart() {
    let mut dice = Dice::new(6);
    let mut points = dice.sphere(2500, 10.0, 0.02);
    points.extend(dice.sphere(600, 5.0, 0.02).iter().map(|point| point + Vec3::x() * 20.0));
    points.extend_from_within(..70);
    points.extend(dice.sphere(40, 40.0, 4.0));
    points.extend([Vec3::zeros(), Vec3::z() * 12.0, Vec3::y() * 1e9]);
    let geometry = part(&points, "");
    assert_eq!((geometry.summary().bodies, geometry.summary().edges), (2, 0));
    assert_within(geometry.summary().volume, 4.0 / 3.0 * PI * 1125.0, 0.015);
    assert_says(geometry.notices().join("\n"), &["as duplicates: 70\n", "as outliers: 43\n", "noise"]);
}

#[test]
fn unit_place_order_and_threads_change_nothing() {
    let points = Dice::new(7).scan(1500, 0.1, plate);
    let moved: Vec<Vec3> = points.iter().rev().map(|point| point * 1e-3 + Vec3::new(5.0, -7.0, 9.0)).collect();
    let area = part(&points, "threads=1").summary().area;
    assert_eq!(part(&points, "threads=3").summary().area, area);
    assert_within(part(&moved, "").summary().area, area * 1e-6, 1e-6);
}

#[test]
fn points_that_cover_no_surface_are_refused() {
    let mut dice = Dice::new(8);
    let along = |u: f64, _| Some(Vec3::new(3.0, 2.0, 1.0) * u);
    for (points, message) in [
        (dice.sphere(9, 1.0, 0.0), "too few points"),
        (vec![Vec3::x(); 100], "too few points"),
        (dice.scan(200, 0.0, along), "a line"),
        (dice.scan(600, 0.01, along), "a line"),
        (grid(400, 1).map(|[u, _]| Vec3::new((TAU * u).cos(), (TAU * u).sin(), 0.0)).collect(), "a line"),
        (dice.sphere(600, 0.0, 1.0), "fill a volume"),
    ] {
        let error = Geometry::from_mesh(&cloud(&points), &options(""), &mut ()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Geometry);
        assert_says(error, &[message]);
    }
}

#[test]
fn rebuilding_can_be_cancelled() {
    struct Until(&'static str);
    impl Monitor for Until {
        fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
            if progress.stage == self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }
    let points = cloud(&Dice::new(9).sphere(200, 1.0, 0.0));
    for stage in ["measuring the noise", "smoothing the scan", "joining the points"] {
        assert_eq!(
            Geometry::from_mesh(&points, &options(""), &mut Until(stage)).unwrap_err().kind(),
            ErrorKind::Cancelled
        );
    }
}

#[test]
fn every_spelling_gives_the_same_points() {
    const PLAIN: &str = "1.5 -2 30\n4 5.25 6\n";
    let ply = |format: &str, more: &str| {
        let properties = "property float x\nproperty float y\nproperty float z";
        format!("ply\nformat {format} 1.0\nelement vertex 2\n{properties}\n{more}end_header\n").into_bytes()
    };
    let binary = [1.5f32, -2.0, 30.0, 4.0, 5.25, 6.0].map(f32::to_le_bytes).concat();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(PLAIN.as_bytes()).unwrap();
    let texts = [
        PLAIN,
        "\u{feff}2\r\n1.5\t-2\t3e1\t0 0 1\r\n\r\n+4 5.25 0.6D1 0 0 1",
        "Scan of a door\nX,Y,Z,Label\n1.5, -2, 30, a b,\n\"4\",5.25,6,c\n,,,\n",
        "# by hand; really\n1.5;-2;30 // first\n4;5.25;6;\n",
        "//id;z [mm];x [mm];y [mm]\n1;30;1.5;-2\n2;6;4;5.25\n",
    ];
    let others = [
        ("a.xyz.gz", packed.finish().unwrap()),
        ("a.ply", [ply("ascii", ""), PLAIN.into()].concat()),
        (
            "a.ply",
            [ply("binary_little_endian", "element face 0\nproperty list uchar int vertex_indices\n"), binary].concat(),
        ),
    ];
    for (name, bytes) in texts.into_iter().map(|text| ("a.XYZ", text.into())).chain(others) {
        let mesh = Mesh::read(Folder::new().write(name, &bytes)).unwrap();
        assert_eq!(mesh.nodes(), [[1.5, -2.0, 30.0], [4.0, 5.25, 6.0]], "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn doubtful_tables_are_refused_with_their_line() {
    let numbered: String = (1..=12).map(|number| format!("{number} 0.5 1 2\n")).collect();
    for (text, parts) in [
        ("1,5 2,5 3,5\n", ["line 1", "decimal point"]),
        ("x;y;z\n1,5;2;3\n", ["line 2", "decimal point"]),
        ("1,5,2,5,3,5\n1,05,2,5,3,5\n", ["line 2", "decimal point"]),
        ("1 2 3\n1 2\n", ["line 2", "three coordinates"]),
        ("1 2 3 0 0 1\n\n1 2 3 0\n", ["line 3", "4 columns"]),
        ("1,,2,3\n", ["line 1", "expected a coordinate"]),
        ("l.5 2 3\n", ["line 1", "expected a coordinate"]),
        ("1 2 3\nx y z\n", ["line 2", "expected a coordinate"]),
        ("1,2,3\n#N/A,2,3\n", ["line 2", "#N/A"]),
        ("nan 2 3\n", ["line 1", "not finite"]),
        ("3\n1 2 3\n", ["counts 3 points", "holds 1"]),
        (numbered.as_str(), ["first column", "header"]),
        ("# nothing\n", ["a.xyz", "no points"]),
    ] {
        assert_says(Mesh::read(Folder::new().write("a.xyz", text)).unwrap_err(), &parts);
    }
}

#[test]
fn the_command_meshes_a_cloud_but_takes_it_for_no_mesh() {
    let folder = Folder::new();
    let row = |point: &Vec3| format!("{} {} {}\n", point.x, point.y, point.z);
    folder.write("ball.xyz", Dice::new(10).sphere(500, 10.0, 0.0).iter().map(row).collect::<String>());
    assert_eq!(folder.json("mesh ball.xyz --size 3 --candidates 1 -o ball.bdf")["candidates"][0]["valid"], true);
    folder.assert_refused("check ball.xyz", &["no elements"]);
    folder.assert_refused("convert ball.xyz a.bdf", &["ball.xyz", "no elements", "meshfront mesh"]);
    folder.assert_refused("fill ball.xyz -o a.bdf", &["ball.xyz", "no triangles"]);
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn any_ellipsoid_is_closed_and_has_no_edges(
        seed: u64, axes in [6.0..12.0, 6.0..12.0, 6.0..12.0f64], noise in 0.0..0.3
    ) {
        let (mut dice, axes) = (Dice::new(seed), Vec3::from(axes));
        let points = dice.sphere(1500, 1.0, 0.0);
        let points: Vec<_> = points.iter().map(|point| point.component_mul(&axes) + dice.gaussian() * noise).collect();
        let summary = *part(&points, "").summary();
        prop_assert_eq!((summary.bodies, summary.edges), (1, 0));
        assert_within(summary.volume, 4.0 / 3.0 * PI * axes.product(), 0.03);
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn points_of_a_small_lattice_give_a_part_or_a_reason(places in prop::collection::vec([0..5u8, 0..5, 0..3], 0..70)) {
        let points: Vec<Vec3> = places.iter().map(|place| place.map(f64::from).into()).collect();
        let read = Geometry::from_mesh(&cloud(&points), &options("threads=1 size=2"), &mut ());
        prop_assert!(read.err().is_none_or(|error| error.kind() == ErrorKind::Geometry));
    }
}
