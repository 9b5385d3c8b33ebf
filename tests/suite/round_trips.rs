//! What is written is read again, whole or with a notice; what is damaged is read or refused without a fault.

use std::collections::BTreeMap;
use std::io::Write;

use meshfront::{ErrorKind, Mesh, SetKind};
use proptest::prelude::*;

use crate::common::command::Folder;
use crate::common::solids::{SPECIMENS, points_of};
use crate::common::*;

/// Each with its options, and what it cannot hold.
pub const TARGETS: [(&str, &str, &[&str]); 17] = [
    ("m.bdf", "", &[]),
    ("m.nas.gz", "write.fields=wide", &[]),
    ("m.k", "", &["order"]),
    ("m.key", "write.fields=wide", &["order"]),
    ("m.inp", "", &[]),
    ("ccx.inp", "write.inp=calculix", &[]),
    ("m.msh", "", &["node sets"]),
    ("binary.msh", "write.encoding=binary", &["node sets"]),
    ("old.msh", "write.msh=2.2", &["node sets", "sets"]),
    ("old_binary.msh", "write.msh=2.2 write.encoding=binary", &["node sets", "sets"]),
    ("m.vtk", "", &[]),
    ("binary.vtk", "write.encoding=binary", &[]),
    ("m.vtu", "", &[]),
    ("appended.vtu", "write.encoding=appended", &[]),
    ("compressed.vtu", "write.encoding=compressed", &[]),
    ("m.mesh", "", &["order", "ids", "names", "node sets", "sets"]),
    ("m.unv", "", &["names"]),
];

/// A labelled mesh, by way of a VTK file: an element for each of `picks`, in the part 11, 12 or, for solids, 13.
fn labelled(folder: &Folder, picks: &[(usize, usize)], scale: f64, id_step: usize, name: &str) -> Mesh {
    let mut mesh = Mesh::new();
    for (index, &(specimen, order)) in picks.iter().enumerate() {
        SPECIMENS[specimen]
            .add_to(&mut mesh, order, |point| (point + Vec3::new(2.0 * index as f64, -1.0 / 3.0, 0.1)) * scale);
    }
    mesh.add_nodes(&[[scale; 3]]).unwrap();
    mesh.write(folder.path("plain.vtk"), &options("")).unwrap();
    let (nodes, cells) = (mesh.nodes().len(), picks.len());
    let array = |name: &str, count: usize, value: &dyn Fn(usize) -> f64| {
        let name: String = name.bytes().map(|byte| format!("%{byte:02X}")).collect();
        (0..count).fold(format!("{name} 1 {count} double\n"), |text, index| text + &format!("{}\n", value(index)))
    };
    let part = |cell: usize| if picks[cell].0 > 1 { 13.0 } else { 11.0 + (cell % 2) as f64 };
    let arrays = [
        format!("FIELD f 1\n{}CELL_DATA {cells}\nFIELD f 4\n", array(&format!("part:11:{name}"), 1, &|_| 11.0)),
        array("element_id", cells, &|cell| ((cells - cell) * id_step) as f64),
        array("part", cells, &part),
        array("thickness", cells, &|cell| (part(cell) - 10.0) * 0.75),
        array(&format!("set:5:{name}"), cells, &|cell| f64::from(cell == 0)),
        format!("POINT_DATA {nodes}\nFIELD f 2\n"),
        array("node_id", nodes, &|node| ((node * 7919 % 10007 + 1) * id_step) as f64),
        array("set:6:every third", nodes, &|node| f64::from(node % 3 == 0)),
    ];
    Mesh::read(folder.write("labelled.vtk", folder.read("plain.vtk") + &arrays.concat())).unwrap()
}

fn every_shape(folder: &Folder) -> Mesh {
    labelled(folder, &(0..12).map(|index| (index / 2, 1 + index % 2)).collect::<Vec<_>>(), 1.0, 3, "Tür")
}

/// The elements' indices from left to right, since formats may sort them.
fn in_order(mesh: &Mesh) -> Vec<usize> {
    let lefts: Vec<f64> = mesh.elements().map(|element| points_of(mesh, element)[0].x).collect();
    let mut order: Vec<usize> = (0..lefts.len()).collect();
    order.sort_by(|&a, &b| lefts[a].total_cmp(&lefts[b]));
    order
}

fn sets_by_id(mesh: &Mesh, kind: SetKind) -> BTreeMap<i64, (String, Vec<i64>)> {
    let ids: Vec<i64> = if kind == SetKind::Nodes { mesh.node_ids().collect() } else { mesh.element_ids().collect() };
    let sets = mesh.sets().iter().filter(|set| set.kind == kind);
    sets.map(|set| {
        (set.id, (set.name.replace('"', "'"), set.members.iter().map(|&member| ids[member as usize]).collect()))
    })
    .collect()
}

#[track_caller]
fn assert_same(before: &Mesh, after: &Mesh, (file, _, lacks): (&str, &str, &[&str]), notices: &[String]) {
    let holds = |what: &str| !lacks.contains(&what);
    let told = |words: &str| assert_says(notices.join("\n"), &[words]);
    assert_eq!(
        (before.nodes().len(), before.elements().len()),
        (after.nodes().len(), after.elements().len()),
        "{file}"
    );
    for (old, new) in in_order(before).into_iter().zip(in_order(after)) {
        let (one, other) = (before.elements().nth(old).unwrap(), after.elements().nth(new).unwrap());
        if one.shape != other.shape {
            assert!(
                !holds("order") && one.shape.name() == other.shape.name() && other.shape < one.shape,
                "{file}: {other:?}"
            );
            told("written as first order");
        }
        for (a, b) in points_of(before, one).into_iter().zip(points_of(after, other)) {
            assert!((a - b).amax() <= 1e-9 * a.amax(), "{file}: {a:?} became {b:?}");
        }
        let (part, same) =
            (&before.parts()[before.element_part(old).unwrap()], &after.parts()[after.element_part(new).unwrap()]);
        assert_eq!(part.id, same.id, "{file}");
        if holds("names") {
            assert_eq!(
                (part.name.replace('"', "'"), part.thickness),
                (same.name.replace('"', "'"), same.thickness),
                "{file}"
            );
        } else if part.thickness.is_some() {
            told("without their thickness");
        }
        assert!(!holds("ids") || before.element_ids().nth(old) == after.element_ids().nth(new), "{file}");
    }
    assert!(!holds("ids") || before.node_ids().eq(after.node_ids()), "{file}");
    for (kind, what) in [(SetKind::Nodes, "node sets"), (SetKind::Elements, "sets")] {
        if holds(what) {
            assert_eq!(sets_by_id(before, kind), sets_by_id(after, kind), "{file}")
        } else {
            told("sets left out")
        }
    }
}

#[test]
fn every_shape_survives_every_format_in_every_encoding_of_text() {
    let folder = Folder::new();
    let mesh = every_shape(&folder);
    for target @ (file, settings, _) in TARGETS {
        let notices = mesh.write(folder.path(file), &options(settings)).unwrap();
        assert_same(&mesh, &Mesh::read(folder.path(file)).unwrap(), target, &notices);
        if !file.starts_with("m.") || file.ends_with(".gz") {
            continue;
        }
        let text = folder.read(file);
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        packed.write_all(text.as_bytes()).unwrap();
        for bytes in [
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', "\n\n").into_bytes(),
            text.chars().map(|letter| letter as u8).collect(),
            "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
            packed.finish().unwrap(),
        ] {
            assert_same(&mesh, &Mesh::read(folder.write(file, bytes)).unwrap(), target, &notices);
        }
    }
}

#[test]
fn the_writers_follow_their_formats() {
    let nodes = [[0., 0., 0.], [1.5, 0., 0.], [1. / 3., 1., 0.], [0., 1., -1e-20], [-1e6, 0.5, 0.]];
    let (folder, mesh) = (Folder::new(), shapes::mesh_of(&nodes, &[vec![0, 1, 2, 3], vec![0, 3, 4]]));
    let written = |name: &str| mesh.write(folder.path(name), &options("")).map(|_| folder.read(name)).unwrap();
    let points = "0.0 0.0 0.0\n1.5 0.0 0.0\n0.3333333333333333 1.0 0.0\n0.0 1.0 -1e-20\n-1000000.0 0.5 0.0\n";
    assert_says(
        written("m.vtk"),
        &[&format!("POINTS 5 double\n{points}CELLS 2 9\n4 0 1 2 3\n3 0 3 4\nCELL_TYPES 2\n9\n5\n")],
    );
    assert_says(
        written("m.vtu"),
        &[points, "NumberOfPoints=\"5\" NumberOfCells=\"2\"", ">\n0\n1\n2\n3\n0\n3\n4\n<", ">\n4\n7\n<", ">\n9\n5\n<"],
    );
    assert_says(
        written("m.msh"),
        &[&format!("1 5 1 5\n2 1 0 5\n1\n2\n3\n4\n5\n{points}"), "2 2 1 2\n2 1 2 1\n2 1 4 5\n2 1 3 1\n1 1 2 3 4\n"],
    );
    assert_says(
        written("m.bdf"),
        &[
            "GRID*                  3                .333333333333333             1.0*\n*                    0.0\n",
            "*                 -1.-20\n",
            "CQUAD4         1       1       1       2       3       4\nCTRIA3         2       1       1       4       5\nENDDATA\n",
        ],
    );
}

#[test]
fn wide_fields_are_taken_where_they_are_needed_and_ids_never_overflow() {
    let folder = Folder::new();
    let written =
        |mesh: &Mesh, file: &str| (mesh.write(folder.path(file), &options("")).unwrap().join("\n"), folder.read(file));
    let triangle = |x: f64| shapes::mesh_of(&[[x, 0., 0.], [x + 1.5, 0., 0.], [x, 1., -1e-20]], &[vec![0, 1, 2]]);
    assert_says(written(&triangle(0.0), "m.bdf").1, &["GRID           3             0.0     1.0  -1.-20\n"]);
    assert_says(
        written(&triangle(1.0 / 3.0), "m.bdf").1,
        &["GRID*                  1                .333333333333333             0.0*\n*                    0.0\n"],
    );
    assert_says(
        written(&triangle(1.0 / 3.0), "m.k").1,
        &["*KEYWORD\n", "\n       1.333333333333333             0.0             0.0\n"],
    );
    assert_says(written(&triangle(1e7 / 3.0), "m.k").1, &["*KEYWORD LONG=Y\n", "  3333333.3333333335 "]);

    let large = labelled(&folder, &[(1, 1)], 1.0, 100_000_000, "a");
    assert_eq!(written(&large, "m.k").0, "");
    assert!(Mesh::read(folder.path("m.k")).unwrap().node_ids().eq(large.node_ids()));
    assert_says(written(&large, "m.bdf").0, &["nodes given a new id", ": 5"]);
    assert_eq!(Mesh::read(folder.path("m.bdf")).unwrap().nodes().len(), 5);
}

#[test]
fn a_name_with_line_ends_adds_no_card() {
    let folder = Folder::new();
    let mesh = labelled(&folder, &[(1, 1)], 1.0, 1, "a\n*NODE\n77,1,1,1\r\nGRID,77\n$End");
    for (file, settings, lacks) in TARGETS {
        let notices = mesh.write(folder.path(file), &options(settings)).unwrap().join("\n");
        assert_eq!(Mesh::read(folder.path(file)).unwrap().nodes().len(), 5, "{file}");
        assert!(lacks.contains(&"names") || notices.contains("names cut to one line"), "{file}");
    }
}

#[test]
fn thickness_at_the_corners_survives_nastran_and_ls_dyna() {
    let folder = Folder::new();
    let nodes: String =
        SPECIMENS[1].points(2).iter().zip(1..).map(|(p, id)| format!("GRID,{id},,{:?},{:?}\n", p.x, p.y)).collect();
    let cards =
        "CQUAD8,1,1,1,2,3,4,5,6\n,7,8,1.,2.,3.,4.\nCTRIA3,2,1,1,2,3\n,,,1.,2.,6.\nCTRIA3,3,1,1,3,4\nPSHELL,1,1,0.5\n";
    let mut mesh = Mesh::read(folder.write("a.bdf", nodes + cards)).unwrap();
    for file in ["b.k", "c.bdf", "d.vtu"] {
        let notices = mesh.write(folder.path(file), &options("")).unwrap();
        mesh = Mesh::read(folder.path(file)).unwrap();
        assert_eq!([0, 1, 2].map(|element| mesh.element_thickness(element).unwrap()), [2.5, 3.0, 0.5], "{file}");
        assert_eq!(notices.concat().contains("thickness varies"), file == "d.vtu");
    }
    assert_says(folder.read("c.bdf"), &["       7       8     1.0     2.0     3.0     4.0\n"]);
}

#[test]
fn a_file_cut_anywhere_is_refused_or_told_or_has_all_its_elements() {
    let folder = Folder::new();
    let mesh = labelled(&folder, &[(0, 1), (2, 1), (1, 1)], 1.0, 11, "a");
    for (file, settings, _) in TARGETS {
        mesh.write(folder.path(file), &options(settings)).unwrap();
        let bytes = std::fs::read(folder.path(file)).unwrap();
        for kept in 0..bytes.len() {
            match Mesh::read(folder.write(file, &bytes[..kept])) {
                Ok(read) => assert!(
                    read.elements().len() == 3 || read.notices().concat().contains("truncated"),
                    "{file} cut to {kept}"
                ),
                Err(error) => {
                    let message = error.to_string();
                    assert!(
                        message.contains(file)
                            && (kept == 0 || message.contains(": line ") || message.contains(": byte ")),
                        "{message}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(&[b' '; 1 << 20]).unwrap();
    let error = Mesh::read(Folder::new().write("m.bdf.gz", packed.finish().unwrap().repeat(200))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_mesh_survives_every_format(
        picks in prop::collection::vec((0..6usize, 1..3usize), 1..8),
        power in -9.0..9.0f64,
        id_step in 1..9000usize,
        name in "[!-~ä€]([ -~ä€]{0,18}[!-~])?",
    ) {
        let folder = Folder::new();
        let mesh = labelled(&folder, &picks, 10f64.powf(power), id_step, &name);
        for target @ (file, settings, _) in TARGETS {
            let notices = mesh.write(folder.path(file), &options(settings)).unwrap();
            assert_same(&mesh, &Mesh::read(folder.path(file)).unwrap(), target, &notices);
        }
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_without_a_fault() {
    let folder = Folder::new();
    let mesh = every_shape(&folder);
    let insertions = prop::sample::select(
        &["", "\n", ",", "-", "9999999999999", "0", " ", "*", "+", "\t", "\u{e4}", "1e300", "\"", "<"][..],
    );
    let damage = prop::collection::vec((any::<prop::sample::Index>(), 0..12usize, any::<u8>(), insertions), 1..4);
    for (file, settings, _) in TARGETS {
        mesh.write(folder.path(file), &options(settings)).unwrap();
        let whole = std::fs::read(folder.path(file)).unwrap();
        let case = |changes: Vec<(prop::sample::Index, usize, u8, &str)>| {
            let mut bytes = whole.clone();
            for (place, length, byte, text) in changes {
                let start = place.index(bytes.len());
                match length {
                    0..4 => bytes[start] = byte,
                    _ => drop(bytes.splice(start..(start + length - 4).min(bytes.len()), text.bytes())),
                }
            }
            let checked = Mesh::read(folder.write(file, bytes))
                .and_then(|mesh| meshfront::Check::new(mesh, &Default::default(), &options("")));
            prop_assert!(
                checked.err().is_none_or(|error| matches!(error.kind(), ErrorKind::File | ErrorKind::Limit)
                    && error.to_string().contains(file))
            );
            Ok(())
        };
        proptest::test_runner::TestRunner::new(seeded(600)).run(&damage, case).unwrap();
    }
}
