//! Against the real Gmsh, Netgen, meshio and pyNastran, which `make test` installs and puts on the PATH.

use std::path::Path;
use std::process::Command;

use meshfront::Mesh;
use serde_json::{Value, json};

use crate::common::command::Folder;
use crate::common::solids::{SPECIMENS, points_of, volume};
use crate::common::*;
use crate::round_trips::TARGETS;

fn python(folder: &Folder, script: &str, arguments: &[&str]) -> String {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/python").join(script);
    let output = Command::new("python3").arg(script).args(arguments).current_dir(folder.root()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The programs that can read a file with these shapes. `docs/formats.md` lists the gaps.
fn readers(file: &str, shapes: &str, order: usize) -> Vec<&'static str> {
    let suffix = file.rsplit('.').next().unwrap();
    let gmsh_lacks = file == "binary.vtk"
        || matches!(
            (suffix, shapes, order),
            ("mesh", "wedge" | "pyramid", _) | ("bdf", "pyramid", 2) | ("vtk", _, 2) | ("vtk", "wedge", 1)
        );
    let able = [
        ("gmsh", matches!(suffix, "bdf" | "msh" | "vtk" | "mesh" | "unv") && !gmsh_lacks),
        (
            "meshio",
            matches!((suffix, order), ("bdf" | "inp" | "msh" | "vtk" | "vtu", _) | ("mesh", 1)) && file != "ccx.inp",
        ),
        ("pynastran", suffix == "bdf"),
    ];
    able.into_iter().filter(|reader| reader.1).map(|reader| reader.0).collect()
}

#[test]
#[ignore = "needs the Python packages; make test runs it"]
fn other_programs_read_every_shape_rightly() {
    let (folder, mut requests, mut expected) = (Folder::new(), Vec::new(), Vec::new());
    let kinds =
        [("mixed", 0..4, &[18.0, 36.0, 36.0, 216.0][..]), ("wedge", 4..5, &[108.0]), ("pyramid", 5..6, &[72.0])];
    for (order, (shapes, specimens, sizes)) in
        [1, 2].into_iter().flat_map(|order| kinds.clone().map(|kind| (order, kind)))
    {
        let mut mesh = Mesh::new();
        for index in specimens {
            SPECIMENS[index]
                .add_to(&mut mesh, order, |point| point * 6.0 + Vec3::new(10.0 * index as f64, 1.0 / 3.0, -1e-3 / 7.0));
        }
        mesh.write(folder.path("plain.bdf"), &options("")).unwrap();
        let labels = "BEGIN BULK\n$HMNAME PROP 1\"a <name>\"\nPSHELL,1,1,1.5\n$HMSET 3 2 \"some\"\nSET3,3,ELEM,1,4\nSET3,4,GRID,1,2";
        let mesh =
            Mesh::read(folder.write("plain.bdf", folder.read("plain.bdf").replace("BEGIN BULK", labels))).unwrap();
        for (file, settings, _) in TARGETS.into_iter().chain([("binary.vtu", "write.encoding=binary", &[][..])]) {
            let name = format!("{shapes}_{order}_{file}");
            mesh.write(folder.path(&name), &options(settings)).unwrap();
            // Of these four, Medit's format has the second order of two.
            let second_order = (order - 1) * if file == "m.mesh" { 2 } else { sizes.len() };
            for reader in readers(file, shapes, order) {
                requests.push(format!("{reader}:{name}"));
                expected.push(json!({ "sizes": sizes, "mid_node_offset": 0.0, "second_order": second_order }));
            }
        }
    }
    python(&folder, "read_back.py", &requests.iter().map(String::as_str).collect::<Vec<_>>());
    let readings: Value = serde_json::from_str(&folder.read("readings.json")).unwrap();
    assert!(requests.len() > 100);
    requests.iter().zip(expected).for_each(|(request, expected)| assert_eq!(readings[request], expected, "{request}"));
}

#[test]
#[ignore = "needs the Python packages; make test runs it"]
fn what_gmsh_and_meshio_write_is_read_rightly() {
    let folder = Folder::new();
    let files = python(&folder, "write_blocks.py", &[]);
    assert!(files.lines().count() > 20);
    for file in files.lines() {
        let mesh = Mesh::read(folder.path(file)).unwrap();
        let solids = || mesh.elements().filter(|element| element.shape.is_solid());
        assert!(solids().all(|element| volume(&mesh, element) > 0.0), "{file}");
        assert_within(solids().map(|element| volume(&mesh, element)).sum(), 3.0, 1e-5);
        for element in mesh.elements() {
            let (specimen, points) = (
                SPECIMENS.iter().find(|known| known.orders.contains(&element.shape)).unwrap(),
                points_of(&mesh, element),
            );
            assert_eq!(element.shape == specimen.orders[1], file.starts_with('2'), "{file}");
            for (edge, middle) in specimen.edges.split(' ').zip(&points[specimen.corners.len()..]) {
                let ends: Vec3 = edge.bytes().map(|digit| points[usize::from(digit - b'0')]).sum();
                assert!((ends / 2.0 - middle).norm() < 1e-5, "{file}: {:?}", element.shape);
            }
        }
    }
}

#[test]
#[ignore = "needs the Python packages and OpenCASCADE; make test runs it"]
fn gmsh_and_netgen_compete_on_cad_files_and_on_facets() {
    let folder = crate::kernel::parts();
    folder.write("sheet.off", crate::command::BOX.replace(" 30\n", " 1.5\n"));
    std::fs::rename(folder.path("rounded.step"), folder.path("it's\"odd\";.step")).unwrap();
    for (arguments, area) in [
        ("it's\"odd\";.step --size 2", 1990.0),
        ("metre.iges --size 2 --elements tri --order 2", 2200.0 / 0.433),
        ("sheet.off --size 2 --midsurface", 200.0),
    ] {
        let study = folder.json(&format!("mesh {arguments} --mesher gmsh --mesher netgen --candidates 2 -o best.bdf"));
        for (index, source) in ["gmsh", "netgen"].into_iter().enumerate() {
            let candidate = &study["candidates"][index];
            assert_eq!(json!([candidate["source"], candidate["reason"]]), json!([source, null]), "{arguments}");
            assert_within(candidate["elements"].as_f64().unwrap(), area / 4.0, 0.5);
        }
        assert_eq!(folder.read("best.bdf").contains("CTRIA6"), arguments.contains("--order 2"));
        assert_eq!(folder.json("check best.bdf")["parts"][0]["thickness"], study["thickness"]);
    }
}

#[test]
#[ignore = "needs the Python packages and OpenCASCADE; make test runs it"]
fn gmsh_and_netgen_make_solids() {
    let folder = crate::kernel::parts();
    folder.write("box.off", crate::command::BOX);
    for (arguments, shape) in [
        ("inch.step --elements tet --order 2 --mesher gmsh --mesher netgen", "tet"),
        ("box.off --elements tet --mesher gmsh --mesher netgen", "tet"),
        ("inch.step --elements hex --mesher gmsh", "hex"),
    ] {
        let study = folder.json(&format!("mesh {arguments} --size 4 --candidates 2 -o best.bdf"));
        assert_eq!(json!([study["candidates"][0]["reason"], study["candidates"][1]["reason"]]), json!([null, null]));
        assert!(folder.json("check best.bdf")["counts"][shape].as_u64().unwrap() > 200, "{arguments}");
    }
}
