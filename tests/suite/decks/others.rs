use super::*;
use meshfront::Shape::*;

const MSH_2: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const VTK: &str = "# vtk DataFile Version 5.1\n\nASCII\nDATASET UNSTRUCTURED_GRID\n";

#[test]
fn gmsh_groups_become_parts_and_sets() {
    let text = format!(
        "{MSH_2}$PhysicalNames\n3\n1 5 \"rim\"\n2 5 \"the skin\"\n2 6 \"loaded\"\n$EndPhysicalNames\n\
         $Nodes\n3\n30 0 0 0\n10 1 0 0\n20 0 1 0\n$EndNodes\n\
         $Elements\n3\n1 1 2 5 1 10 20\n2 2 2 5 1 30 10 20\n3 2 2 6 1 30 10 20\n$EndElements\n$Periodic\n0\n$EndPeriodic\n"
    );
    let mesh = read(&[("a.msh", &text)]).unwrap();
    assert_eq!(elements(&mesh), [(2, Tri3, vec![30, 10, 20])]);
    assert_eq!(
        (parts(&mesh), sets(&mesh)),
        (vec![(5, "the skin", None)], vec![("rim", &[1, 2][..]), ("loaded", &[0])])
    );
    assert_says(mesh.notices().join("\n"), &["$Periodic (1), lines (1)"]);
}

#[test]
fn vtk_voxels_strips_and_arrays_of_no_interest() {
    let corners: String = (0..8).map(|i| format!("{} {} {} ", i & 1, i >> 1 & 1, i >> 2)).collect();
    let text = format!(
        "{VTK}FIELD f 1\nnote 1 2 string\ntwo%20words\n\nPOINTS 8 float\n{corners}\nMETADATA\nINFORMATION 1\nNAME x LOCATION y\nDATA 2 0 1\n\n\
         CELLS 4 14\nOFFSETS vtktypeint64\n0 8 12 14\nCONNECTIVITY vtktypeint64\n0 1 2 3 4 5 6 7 0 1 2 3 0 1\nCELL_TYPES 3\n11 6 3\n\
         CELL_DATA 3\nVECTORS v double\nnan 0 0 0 0 0 0 0 0\nSCALARS mat_id int\nLOOKUP_TABLE default\n4 7 7\n"
    );
    let mesh = read(&[("a.vtk", &text)]).unwrap();
    assert_eq!(
        elements(&mesh),
        [(1, Hex8, vec![1, 2, 4, 3, 5, 6, 8, 7]), (2, Tri3, vec![1, 2, 3]), (2, Tri3, vec![3, 2, 4])]
    );
    assert_eq!(parts(&mesh), [(4, "", None), (7, "", None)]);
}

fn vtu(attributes: &str, pieces: &str) -> String {
    format!("<VTKFile type='UnstructuredGrid' {attributes}>\n<UnstructuredGrid>\n{pieces}</UnstructuredGrid></VTKFile>")
}

fn piece(points: usize, coordinates: &str) -> String {
    let array = |name: &str, text: &str| format!("<DataArray type='Int32' Name='{name}'>{text}</DataArray>");
    format!(
        "<Piece NumberOfPoints='{points}' NumberOfCells='1'>\n<Points><DataArray Name='p' {coordinates}</DataArray></Points>\n\
         <Cells>{}{}{}</Cells></Piece>\n",
        array("connectivity", "0 1 2"),
        array("offsets", "3"),
        array("types", "5")
    )
}

#[test]
fn vtu_pieces_in_text_and_in_big_endian_base_64() {
    // The bytes 0 0 0 9, and apart from them 0 0 7 1 0 7 0 255 7.
    let pieces =
        piece(3, "type='Float32'>0 0 0 1 0 0 0 1 0") + &piece(3, "type='Int8' format='binary'>AAAACQ==\n AAAHAQAHAP8H");
    let mesh = read(&[("a.vtu", &vtu("byte_order='BigEndian'", &pieces))]).unwrap();
    assert_points(&mesh, &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 7.], [1., 0., 7.], [0., -1., 7.]]);
    assert_eq!(elements(&mesh)[1], (2, Tri3, vec![4, 5, 6]));
}

#[test]
fn medit_in_two_dimensions() {
    let text = "# note\nMeshVersionFormatted 1\nDimension\n2\nVertices 3\n0 0 1\n1 0 1\n0 1 1\nEdges\n1\n1 2 0\nTriangles\n1\n1 2 3 8\nEnd\n";
    let mesh = read(&[("a.mesh", text)]).unwrap();
    assert_points(&mesh, &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.]]);
    assert_eq!((parts(&mesh), mesh.notices()), (vec![(8, "", None)], &["skipped: Edges".to_owned()][..]));
}

#[test]
fn universal_files_with_beams_and_fortran_exponents() {
    let node = |id: i64| format!("{id} 1 1 11\n {id}.0D+00 0.0D+00 2.5D-01\n");
    let nodes: String = (1..=6).map(node).collect();
    let text = format!(
        "    -1\n  2411\n{nodes}    -1\n    -1\n  2412\n1 21 1 1 7 2\n0 1 1\n1 2\n2 92 4 1 7 6\n1 2 3 4 5 6\n    -1\n"
    );
    let mesh = read(&[("a.unv", &text)]).unwrap();
    assert_eq!((elements(&mesh), mesh.nodes()[5]), (vec![(2, Tri6, vec![1, 3, 5, 2, 4, 6])], [6., 0., 0.25]));
}

#[test]
fn counts_beyond_the_file_and_other_faults_name_their_line() {
    assert_refused(
        "a.msh",
        &[
            (
                &format!("{MSH_2}$Nodes\n4000000000\n1 0 0 0\n"),
                "line 5: the number of nodes is 4000000000, which the 9 bytes",
            ),
            (
                &format!("{MSH_2}$Nodes\n1\n1 0 0 0\n$EndNodes\n$Elements\n1\n1 2 0 1 1 2\n$EndElements"),
                "line 10: element 1 names node 2",
            ),
            (&format!("{MSH_2}$Nodes\n1\n1 0.0 0.0 0.0\n"), "line 6: the file ends where $EndNodes should be"),
            (
                "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 99999999999 1 1\n0 1 0 1\n",
                "line 5: the number of nodes is 99999999999",
            ),
            ("$MeshFormat\n4 0 8\n", "line 2: the version is \"4\""),
            ("(0 \"Fluent\")\n", "line 1: expected $MeshFormat"),
        ],
    );
    assert_refused(
        "a.vtk",
        &[
            (&format!("{VTK}POINTS 999999999999 float\n0 0 0\n"), "line 5: the number of points is 999999999999"),
            (
                &format!("{VTK}POINTS 1 float\n0 0 0\nCELLS 1 4\n3 0 0 1\nCELL_TYPES 1\n5\n"),
                "line 7: cell 0 names point 1",
            ),
            (&format!("{VTK}POINTS 1 float\n0 0 0\nCELLS 1 4\n3 0 0 0\n"), "line 7: there are 1 cells, but 0 types"),
        ],
    );
    assert_refused(
        "a.vtu",
        &[
            (
                &vtu("", &piece(999_999_999, "type='Int8'>0 0 0")),
                "line 3: NumberOfPoints is 999999999, but the piece holds 1",
            ),
            (
                &vtu("", &piece(3, "type='Int8' format='binary'>/////w==")),
                "line 4: the array \"p\": the data ends before the 4294967295 bytes",
            ),
            // One block of 2³² − 1 bytes, packed into none.
            (
                &vtu(
                    "compressor='vtkZLibDataCompressor'",
                    &piece(3, "type='Int8' format='binary'>AQAAAP////8AAAAAAAAAAA=="),
                ),
                "line 4: the array \"p\": the data would unpack to 4294967295",
            ),
            (
                "<VTKFile type='UnstructuredGrid'>\n<UnstructuredGrid>\n",
                "line 3: the file ends within \"UnstructuredGrid\"",
            ),
        ],
    );
    assert_refused(
        "a.mesh",
        &[
            ("MeshVersionFormatted 2\nVertices\n77777777777\n", "line 3: the number of vertices is 77777777777"),
            ("MeshVersionFormatted 2\nVertices 1\n0 0 0 0\n1 0 0 0\n", "line 4: expected a keyword"),
        ],
    );
    assert_refused(
        "a.unv",
        &[
            ("    -1\n  2411\n1 1 1 11\n", "line 3: the file ends within the data set \"2411\""),
            ("    -1\n  2412\n1 91 1 1 7 999999999\n    -1\n", "line 3: the number of nodes is 999999999"),
        ],
    );
}
