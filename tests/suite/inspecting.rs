//! Questions about any geometry: shells, voxels, faults and healing.

use std::f64::consts::PI;

use meshfront::FaultKind::{Duplicate, Flipped, Gap, Intersection, Opening};
use meshfront::{Fault, FaultKind, Geometry, Mesh};

use crate::common::command::Folder;
use crate::common::inspect::{figures, point};
use crate::common::model::{Model, circle, rectangle};
use crate::common::shapes::*;
use crate::common::*;

fn kinds(geometry: &Geometry) -> Vec<(FaultKind, bool)> {
    faults(geometry).iter().map(|fault| (fault.kind, fault.is_healed)).collect()
}

fn faults(geometry: &Geometry) -> Vec<Fault> {
    geometry.faults(&mut ()).unwrap()
}

fn faceted(mesh: &Mesh, settings: &str) -> Geometry {
    Geometry::from_mesh(mesh, &options(settings), &mut ()).unwrap()
}

fn parted_plates(gap: f64) -> Model {
    let intervals = [[10.0 + gap, 20.0], [0.0, 10.0]];
    plate(10.0, 10.0).face(flat, intervals, vec![rectangle(intervals)])
}

#[test]
fn open_shells_have_the_moments_of_their_area_and_no_genus() {
    let sheet = *geometry(&plate(6.0, 4.0), "").summary();
    assert!((Vec3::from(sheet.centre) - Vec3::new(3.0, 2.0, 0.0)).norm() < 1e-9);
    [32.0, 72.0, 104.0]
        .into_iter()
        .enumerate()
        .for_each(|(axis, own)| assert_within(sheet.inertia[axis][axis], own, 1e-9));
    let topology =
        |model: Model| (geometry(&model, "size=99").summary().shells, geometry(&model, "size=99").summary().genus);
    assert_eq!(
        [holed_plate(2.0), crossing_pipes(), pipe(3.0, 5.0), parted_plates(1.0)].map(topology),
        [(1, 0), (1, 0), (1, 1), (2, 0)]
    );
    let (nodes, mut quads) = grid(12, 12, |u, v| ring(5.0, 2.0)(2.0 * PI * u, 2.0 * PI * v));
    quads.remove(30);
    assert_eq!(faceted(&mesh_of(&nodes, &quads), "").summary().genus, 1);
}

#[test]
fn voxels_fill_the_material_and_an_octree_merges_them() {
    let hollow = with_box(cube(8.0), [4.0; 3], [2.0; 3]);
    let cubes = |model: &Model, settings: &str| geometry(model, settings).voxels(&options(settings), &mut ()).unwrap();
    let volume = |mesh: &Mesh| -> f64 {
        mesh.elements().map(|cube| (point(mesh, cube.nodes[6]) - point(mesh, cube.nodes[0])).product()).sum()
    };
    assert_eq!(cubes(&hollow, "size=1").elements().len(), 504);
    let octree = cubes(&hollow, "size=1 voxels.octree=on");
    assert_eq!((octree.elements().len(), volume(&octree).round()), (7 + 7, 504.0));
    assert_within(volume(&cubes(&torus(5.0, 2.0), "size=0.25")), 40.0 * PI * PI, 0.01);
    assert_eq!(cubes(&plate(6.0, 4.0), "size=1").elements().len(), 24);
}

#[test]
fn sound_parts_have_no_faults() {
    let touching =
        Model { bodies: vec![(0..6).collect(), (6..12).collect()], ..with_box(cube(4.0), [4.0, 1.0, 1.0], [2.0; 3]) };
    for model in
        [cube(4.0), hat(3.0), holed_plate(0.01), plate(100.0, 0.1), torus(5.0, 2.0), parted_plates(0.5), touching]
    {
        assert_eq!(faults(&geometry(&model, "size=99")), []);
    }
}

#[test]
fn a_pin_intersects_its_hole_only_if_it_is_too_thick() {
    let fit = |radius: f64| {
        let turned = move |u: f64, v: f64| tube(radius)(u + 0.3, v);
        let pair = pipe(3.0, 5.0).face(turned, [[0.0, 2.0 * PI], [-9.0, 40.0]], rims(-9.0, 40.0));
        faults(&geometry(&pair, "size=99")).iter().filter(|fault| fault.kind == Intersection).count()
    };
    assert_eq!([3.0, 3.1].map(fit), [0, 2]);

    // Half a pin, much thinner than the size, in a plate with a hole for it and in one without.
    let with_pin = |plate: Model| {
        let pin = |u: f64, v: f64| tube(1.0)(u, v) + Vec3::new(50.0, 30.0, 0.0);
        kinds(&geometry(&plate.patch(pin, [[0.3, 0.3 + PI], [-7.0, 9.0]]), "size=8"))
    };
    let intervals = [[0.0, 110.0], [0.0, 70.0]];
    let holed = Model::default().face(flat, intervals, vec![rectangle(intervals), vec![circle([50.0, 30.0], -1.0)]]);
    assert_eq!([holed, plate(110.0, 70.0)].map(with_pin), [vec![], vec![(Intersection, false)]]);
}

#[test]
fn the_faults_of_a_brep_are_listed_with_their_faces_and_healed() {
    let narrow = faults(&geometry(&parted_plates(0.001), ""));
    assert_eq!((narrow.len(), narrow[0].kind, narrow[0].faces, narrow[0].is_healed), (1, Gap, [0, 1], true));
    assert_within(narrow[0].size, 0.001, 1e-6);
    let wide = geometry(&parted_plates(0.03), "");
    assert_eq!((kinds(&wide), wide.summary().shells), (vec![(Gap, false)], 2));
    assert_within(faults(&wide)[0].size, 0.03, 1e-6);
    assert_within(faults(&wide)[0].point[0], 10.0, 0.004);
    let healed = wide.healed(&options(""), &mut ()).unwrap();
    assert_eq!((kinds(&healed), healed.summary().shells), (vec![(Gap, true)], 1));

    let mut spoiled = cube(4.0);
    let (info, _) = &mut spoiled.faces[2];
    info.reversed = !info.reversed;
    info.loops[0].reverse();
    info.loops[0].iter_mut().for_each(|edge_use| edge_use.reversed = true);
    let turned = faults(&geometry(&spoiled, ""));
    assert_eq!((turned.len(), turned[0].kind, turned[0].faces, turned[0].size.round()), (1, Flipped, [2, 2], 16.0));
    spoiled.faces.pop();
    let open = geometry(&spoiled, "size=1");
    assert_eq!(kinds(&open), [(Flipped, true), (Opening, false)]);

    // Three faces of each cube pass through two of the other, along the lines of their triangles.
    let crossing = faults(&geometry(&with_box(cube(4.0), [2.0; 3], [4.0; 3]), "size=1"));
    assert_eq!(crossing.len(), 6);
    assert!(crossing.iter().all(|fault| fault.kind == Intersection && fault.faces[0] < 6 && fault.faces[1] >= 6));
}

#[test]
fn the_command_checks_and_heals_facets() {
    // A ball whose upper half is lifted, with one triangle turned, one twice and one missing.
    let ball = geodesic(10.0, 3);
    let (mut nodes, mut triangles) = (Vec::new(), Vec::new());
    for corners in inspect::polygons(&ball) {
        let lift = if inspect::centre(&corners).z > 0.0 { 0.05 } else { 0.0 };
        triangles.push((nodes.len() as u32..).take(3).collect::<Vec<_>>());
        nodes.extend(corners.iter().map(|corner| [corner.x, corner.y, corner.z + lift]));
    }
    triangles[21].reverse();
    triangles[42] = triangles[63].clone();
    let spoiled = mesh_of(&nodes, &triangles);
    let found = kinds(&faceted(&spoiled, ""));
    assert!([(Flipped, true), (Duplicate, true), (Gap, false)].iter().all(|own| found.contains(own)), "{found:?}");

    let folder = Folder::new();
    spoiled.write(folder.path("ball.vtu"), &options("")).unwrap();
    let listed = String::from_utf8(folder.run("info ball.vtu --check").stdout).unwrap();
    assert_says(listed, &["shells   2", "faces 1 and 2: a gap with the width 5.000e-2", "; turned over"]);
    let sewn = folder.json("heal ball.vtu");
    let left: Vec<_> = sewn["faults"].as_array().unwrap().iter().filter(|fault| fault["healed"] == false).collect();
    assert!(left.len() == 1 && left[0]["kind"] == "opening", "{sewn}");
    let healed = folder.json("heal ball.vtu --holes 5 -o whole.vtu");
    let faults = healed["faults"].as_array().unwrap();
    assert!(faults.iter().all(|fault| fault["healed"] == true), "{healed}");
    assert!(
        ["gap", "flipped", "duplicate", "opening"].iter().all(|kind| faults.iter().any(|fault| fault["kind"] == *kind))
    );
    let whole = figures(&Mesh::read(folder.path("whole.vtu")).unwrap());
    assert_eq!((whole.euler, whole.free_length, whole.flipped), (2, 0.0, 0));
    assert_within(whole.volume, figures(&ball).volume, 0.005);
    // The whole i, j and k whose squares sum to 5 at most.
    assert_eq!(folder.json("info whole.vtu --size 4.1 --voxels cubes.k")["voxels"], 57);
}
