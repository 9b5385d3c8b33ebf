//! `check`, `convert` and `rank`.

use meshfront::{Check, Criteria, Mesh};
use serde_json::json;

use crate::common::command::Folder;
use crate::common::shapes::{cube, grid, mesh_of, plate};
use crate::common::solids::SPECIMENS;
use crate::common::*;

/// A unit square, a strip of 6 by 1, a right triangle, and a tet that is inside out.
const DECK: &str = "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n5,7,0\n6,7,1\n7,0,0,1\n\
    *ELEMENT_SHELL\n10,1,1,2,3,4\n20,1,2,5,6,3\n30,1,1,2,7,7\n*ELEMENT_SOLID\n40,2,1,4,2,7,7,7,7,7\n*MAT_ELASTIC\n";

#[test]
fn check_lists_failures_by_criterion_and_writes_them_as_sets() {
    let folder = Folder::new();
    folder.write("a.k", DECK);
    let check = folder.json("check a.k --size 1 --failed failed.inp -o marked.bdf");
    assert_eq!(json!([check["nodes"], check["bbox"], check["failed"]]), json!([7, [[0., 0., 0.], [7., 1., 1.]], 2]));
    assert_eq!(check["counts"], json!({ "tri": 1, "quad": 2, "tet": 1, "hex": 0, "wedge": 0, "pyramid": 0 }));
    let row = |failure: &serde_json::Value| {
        json!(["measure", "bound", "limit", "count", "worst", "worst_element"].map(|key| &failure[key]))
    };
    assert_eq!(
        check["failures"].as_array().unwrap().iter().map(row).collect::<Vec<_>>(),
        [
            json!(["length", "max", 2.0, 1, 6.0, 20]),
            json!(["aspect", "max", 5.0, 1, 6.0, 20]),
            json!(["inverted", "min", 0.0, 1, -1.0, 40]),
            json!(["triangle_share", "max", 10.0, 0, 100.0 / 3.0, null]),
        ]
    );
    assert_says(&check["notices"], &["a.k: skipped: *MAT_ELASTIC (1)"]);
    assert_says(folder.read("failed.inp"), &["*ELSET, ELSET=failed\n20, 40\n", "*ELSET, ELSET=failed_aspect\n20\n"]);
    assert_eq!(
        folder.json("check marked.bdf")["sets"][0],
        json!({ "id": 90001, "name": "failed", "kind": "elements", "members": 2 })
    );

    assert_says(
        String::from_utf8(folder.run("check a.k --size 1 --failed ids.txt").stdout).unwrap(),
        &["aspect", "2 of 4 elements fail (50.00 %)"],
    );
    assert_eq!(folder.read("ids.txt"), "20\n40\n");
    // The edges of the four elements: 4, 14, 2 + √2, and 3 + 3 √2.
    assert_within(folder.json("check a.k")["size"].as_f64().unwrap(), (23.0 + 4.0 * 2f64.sqrt()) / 17.0, 1e-12);
    folder.assert_refused("check a.k --failed a.vtk", &["a.vtk", "for sets alone"]);
    folder.assert_refused("check a.k --failed ./a.k", &["is read by this command"]);
}

#[test]
fn every_sound_solid_passes_and_its_mirror_image_fails() {
    for (specimen, order) in SPECIMENS[2..].iter().flat_map(|specimen| [(specimen, 1), (specimen, 2)]) {
        let mut mesh = Mesh::new();
        specimen.add_to(&mut mesh, order, |point| point);
        specimen.add_to(&mut mesh, order, |point| -point);
        let check = Check::new(mesh, &Criteria::default(), &options("")).unwrap();
        assert_eq!((check.failed(), &check.failures()[0].elements[..]), (1, &[1][..]));
    }
}

#[test]
fn convert_says_what_was_skipped_and_what_is_lost() {
    let folder = Folder::new();
    folder.write("a.k", DECK);
    assert_says(
        &folder.json("convert a.k b.mesh")["notices"],
        &["a.k: skipped: *MAT_ELASTIC", "b.mesh: elements numbered anew"],
    );
    assert_eq!(folder.json("check b.mesh")["counts"], folder.json("check a.k")["counts"]);
    folder.assert_refused("convert a.k b.xyz", &["b.xyz", "use .bdf"]);
    folder.assert_refused("convert a.k a.k", &["is read by this command"]);
    folder.write("cut.k", format!("*KEYWORD\n{}", &DECK[..70]));
    folder.assert_refused("convert cut.k c.vtk", &["cut.k: line 11"]);
}

fn sheet(columns: u32, rows: u32, map: impl Fn(Vec3) -> Vec3) -> Mesh {
    let (nodes, quads) = grid(columns, rows, |u, v| map(Vec3::new(100.0 * u, 60.0 * v, 0.0)));
    mesh_of(&nodes, &quads)
}

#[test]
fn rank_selects_among_decks_and_exits_with_1_if_none_fits() {
    let folder = Folder::new();
    for (file, mesh) in [
        ("part.unv", sheet(1, 1, |point| point)),
        ("strips.inp", sheet(40, 2, |point| point)),
        ("squares.k", sheet(10, 6, |point| point)),
        ("metres.bdf", sheet(10, 6, |point| point / 1000.0)),
    ] {
        mesh.write(folder.path(file), &options("")).unwrap();
    }
    let study = folder.json("rank part.unv strips.inp squares.k metres.bdf --size 10 -o best.msh");
    let of_each = |key: &str| json!([0, 1, 2].map(|index| &study["candidates"][index][key]));
    assert_eq!(
        (&study["selected"], of_each("valid"), of_each("failed")),
        (&json!(1), json!([true, true, false]), json!([80, 0, 60]))
    );
    assert_eq!(of_each("source"), json!(["strips.inp", "squares.k", "metres.bdf"]));
    assert_eq!(folder.json("check best.msh")["counts"]["quad"], 60);
    let alone = folder.run("rank part.unv metres.bdf --size 10");
    assert_eq!(alone.status.code(), Some(1));
    assert_says(String::from_utf8(alone.stdout).unwrap(), &["other units", "metres"]);
}

#[test]
fn a_mesh_in_other_units_or_another_place_is_called_so_and_a_partial_one_is_not() {
    let reference = reference(&plate(100.0, 60.0), "size=10");
    let reason =
        |map: &dyn Fn(Vec3) -> Vec3| rank(&reference, "", [sheet(10, 6, map)]).candidates()[0].reason().unwrap();
    assert_says(reason(&|point| point / 25.4), &["other units", "0.03937 times", "mesh were in inches"]);
    assert_says(reason(&|point| point * 1000.0), &["other units", "part were in metres"]);
    assert_says(reason(&|point| point + Vec3::new(0.0, 20.0, -700.0)), &["another place", "moved by (0, 20, -700)"]);
    assert_says(reason(&|point| Vec3::new(point.x, 0.0, point.y)), &["another place", "turned"]);
    assert!(reason(&|point| Vec3::new(0.5 * point.x, point.y, 0.0)).contains("is bare"));
}

#[test]
fn solids_are_ranked_by_their_skin() {
    let block = |side: f64, mirrored: bool| {
        let mut mesh = Mesh::new();
        SPECIMENS[3].add_to(&mut mesh, 1, |p| Vec3::new(if mirrored { 1.0 - p.x } else { p.x }, p.y, p.z) * side);
        mesh
    };
    let mut skinned = block(10.0, false);
    skinned.add_elements(meshfront::Shape::Quad4, &[0, 1, 2, 3]).unwrap();
    let study = rank(&reference(&cube(10.0), "size=10"), "", [block(9.5, false), block(10.0, true), skinned]);
    assert_eq!((study.selected(), study.candidates()[0].is_valid()), (Some(2), true));
    assert!(selected(&study).score().unwrap().sdg < 1e-12 && selected(&study).element_scores().unwrap().len() == 2);
    assert_says(study.candidates()[1].reason().unwrap(), &["flat or inverted solids: 1"]);
}
