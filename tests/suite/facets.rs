//! Faceted files as parts.

use std::f64::consts::PI;

use crate::common::command::Folder;
use crate::common::inspect::{figures, polygons};
use crate::common::shapes::{geodesic, mesh_of};
use crate::common::*;
use meshfront::{Geometry, Mesh, Reference};
use proptest::prelude::*;

/// A tetrahedron with the volume 4.
const NODES: [[f32; 3]; 4] = [[0., 0., 0.], [2., 0., 0.], [0., 3., 0.], [0., 0., -4.]];
const FACES: [[usize; 3]; 4] = [[0, 1, 2], [0, 3, 1], [1, 3, 2], [0, 2, 3]];

fn rows<T: ToString, const N: usize>(prefix: &str, rows: impl IntoIterator<Item = [T; N]>, suffix: &str) -> String {
    rows.into_iter().map(|row| format!("{prefix}{}{suffix}\n", row.map(|value| value.to_string()).join(" "))).collect()
}

fn text_stl() -> String {
    let facet = |face: [usize; 3]| {
        format!(
            "facet normal 0 0 -1.#IND\nouter loop\n{}endloop\nendfacet\n",
            rows("vertex ", face.map(|i| NODES[i]), "")
        )
    };
    format!("solid my facet\n{}endsolid my facet\n", FACES.map(facet).concat())
}

fn binary_stl() -> Vec<u8> {
    let mut bytes = [format!("{:80}", "solid in name only").as_bytes(), &4u32.to_le_bytes()].concat();
    for face in FACES {
        bytes.extend(
            [[0.0; 3]].into_iter().chain(face.map(|i| NODES[i])).flatten().flat_map(f32::to_le_bytes).chain([0, 0]),
        );
    }
    bytes
}

fn ply_header(format: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\ncomment not the end_header\nelement vertex 4\nproperty float x\nproperty float y\n\
         property float z\nproperty uchar red\nelement face 4\nproperty list uchar short vertex_indices\nend_header\n"
    )
}

fn binary_ply(big: bool) -> Vec<u8> {
    let mut bytes = ply_header(if big { "binary_big_endian" } else { "binary_little_endian" }).into_bytes();
    bytes.extend(
        NODES
            .iter()
            .flat_map(|node| node.iter().flat_map(|x| if big { x.to_be_bytes() } else { x.to_le_bytes() }).chain([10])),
    );
    let index = |&i: &usize| if big { [0, i as u8] } else { [i as u8, 0] };
    bytes.extend(FACES.iter().flat_map(|face| [3].into_iter().chain(face.iter().flat_map(index))));
    bytes
}

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let obj = format!(
        "# note\no tet\n{}vn 0 0 1\nf 1/1/1 2//1 3/1\nf -4 -1 \\\n -3\nf 2 4 3\nf 1 3 4\n",
        rows("v ", NODES, "")
    );
    vec![
        ("text.stl", text_stl().into()),
        ("upper.STL", text_stl().to_uppercase().replace('\n', "\r\n").into()),
        ("wide.stl", "\u{feff}".encode_utf16().chain(text_stl().encode_utf16()).flat_map(u16::to_le_bytes).collect()),
        ("binary.stl", binary_stl()),
        ("part.obj", obj.into()),
        (
            "part.off",
            format!("COFF 4 4 6 # counts\n{}\n{}", rows("", NODES, " 1 1 1 1"), rows("3 ", FACES, " 255 0 0")).into(),
        ),
        ("text.ply", format!("{}{}{}", ply_header("ascii"), rows("", NODES, " 10"), rows("3 ", FACES, "")).into()),
        ("little.ply", binary_ply(false)),
        ("big.ply", binary_ply(true)),
    ]
}

#[test]
fn every_format_gives_the_same_tetrahedron() {
    let (folder, expected) = (Folder::new(), FACES.map(|face| face.map(|i| Vec3::from(NODES[i].map(f64::from)))));
    for (name, bytes) in samples() {
        let mesh = Mesh::read(folder.write(name, bytes)).unwrap();
        assert_eq!(polygons(&mesh).collect::<Vec<_>>(), expected, "{name}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused_or_still_whole() {
    let folder = Folder::new();
    // OBJ neither counts nor marks its end, so a cut between its lines cannot be noticed.
    for (name, bytes) in samples().into_iter().filter(|sample| sample.0 != "part.obj") {
        for kept in 0..bytes.len() {
            match Mesh::read(folder.write(name, &bytes[..kept])) {
                Ok(mesh) => assert_eq!(mesh.elements().len(), 4, "{name} cut to {kept}"),
                Err(error) => assert_says(error, &[name]),
            }
        }
    }
}

#[test]
fn errors_name_the_line() {
    let folder = Folder::new();
    for (name, text, message) in [
        ("a.obj", "v 0 0 0\nv 1,5 0 0\n", "a.obj: line 2: expected a coordinate, found \"1,5\""),
        ("a.obj", "v 0 0 0\n\nf 1 1 9\n", "a.obj: line 3: a face names vertex 9"),
        ("a.obj", "v 0 nan 0\n", "a.obj: line 1: the coordinates [0.0, NaN, 0.0] are not finite"),
        ("a.obj", "v 0 0 0\ncstype bspline\n", "a.obj: line 2: free-form surfaces"),
        ("a.off", "OFF\n99999999999 1 0\n0 0 0\n", "a.off: line 3: the file ends"),
        ("a.stl", "solid\nfacet normal 0 0 0\nouter loop\nvertex 0 0\n", "a.stl: line 4: the line ends"),
        (
            "a.ply",
            "ply\nformat ascii 1.0\nelement vertex 1\nproperty real x\n",
            "a.ply: line 4: \"real\" is no PLY type",
        ),
    ] {
        assert_says(Mesh::read(folder.write(name, text)).unwrap_err(), &[message]);
    }
}

fn part(mesh: &Mesh, settings: &str) -> Geometry {
    Geometry::from_mesh(mesh, &options(settings), &mut ()).unwrap()
}

#[test]
fn concave_polygons_keep_their_area() {
    let text = "v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 1 2 3 4 5 6\nv 4 0 5\nv 1 1 5\nv 0 4 5\nv 0 0 5\nf 7 8 9 10\n";
    assert_within(part(&Mesh::read(Folder::new().write("l.obj", text)).unwrap(), "").summary().area, 3.0 + 4.0, 1e-12);
}

#[test]
fn loose_flipped_and_duplicate_facets_with_a_t_joint_make_one_plate() {
    let nodes = [[0., 0., 0.], [4., 0., 0.], [0., 4., 0.], [4.00001, 0., 0.], [4., 4., 0.], [2., 2., 0.], [0., 4., 0.]];
    let mesh = mesh_of(&nodes, &[vec![0, 1, 2], vec![3, 4, 5], vec![5, 6, 4], vec![2, 1, 0], vec![0, 0, 1]]);
    let geometry = part(&mesh, "");
    assert_eq!((geometry.summary().faces, geometry.summary().edges), (1, 4));
    assert_within(Reference::new(&geometry, &options(""), &mut ()).unwrap().length(), 16.0, 1e-9);
    assert_says(&geometry.notices()[0], &["duplicates: 1"]);
}

#[test]
fn a_faceted_sphere_is_meshed_across_its_facets() {
    let reference = Reference::new(&part(&geodesic(10.0, 4), "size=2"), &options(""), &mut ()).unwrap();
    let mut study = new_study(&reference, "candidates=2");
    study.run(None, &mut ()).unwrap();
    let figures = figures(selected(&study).mesh().unwrap());
    assert!(reference.lines().is_empty() && figures.euler == 2 && figures.mean_quality > 0.97, "{figures:?}");
    assert_within(figures.area, 400.0 * PI, 0.02);
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_damaged_file_is_read_or_refused_without_a_fault(sample in 0..9usize, place: prop::sample::Index, byte: u8) {
        let (name, mut bytes) = samples().swap_remove(sample);
        *place.get_mut(&mut bytes) = byte;
        let read = Mesh::read(Folder::new().write(name, bytes)).and_then(|mesh| Geometry::from_mesh(&mesh, &options("threads=1"), &mut ()));
        prop_assert!(read.err().is_none_or(|error| error.kind() != meshfront::ErrorKind::Internal));
    }
}
