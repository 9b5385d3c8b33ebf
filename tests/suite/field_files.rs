//! Fields in VTK's files.

use meshfront::SetKind::{Elements, Nodes};
use meshfront::{Mesh, Shape};

use crate::common::command::Folder;
use crate::common::fields::*;
use crate::common::*;

#[test]
fn fields_come_back_to_the_last_digit_in_every_encoding() {
    let mut mesh = with_metric(with_field(square(3), "<σ> & \"τ\" 100%", Elements, |at| at.x / 7.0), |at| {
        stretched(at.add_scalar(1.0), 0.1, 0.3)
    });
    mesh = with_field(with_field(mesh, "u", Nodes, |at| 1.0 / at.y), "u", Elements, |at| at.y);
    let folder = Folder::new();
    for (name, encoding) in ["a.vtk", "a.vtu"]
        .into_iter()
        .flat_map(|name| ["text", "binary", "appended", "compressed"].map(|own| (name, own)))
    {
        assert!(mesh.write(folder.path(name), &options(&format!("write.encoding={encoding}"))).unwrap().is_empty());
        let read = Mesh::read(folder.path(name)).unwrap();
        assert!(
            read.fields().len() == 4 && mesh.fields().iter().all(|field| read.fields().contains(field)),
            "{name} {encoding}"
        );
    }
    assert_says(mesh.write(folder.path("a.bdf"), &options("")).unwrap().concat(), &["fields left out", ": 4"]);
    let clash = with_field(square(1), "part", Elements, |_| 0.5).write(folder.path("a.vtu"), &options("")).unwrap();
    assert_says(clash.concat(), &["that of a label"]);
}

#[test]
fn values_follow_their_cells_past_lines_and_into_strips() {
    let text = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 0 1 0 1 1 0\n\
        CELLS 2 8\n2 0 1\n4 0 1 2 3\nCELL_TYPES 2\n3 6\nCELL_DATA 2\nVECTORS flux int\n1 2 3 4 5 6\n\
        POINT_DATA 4\nSCALARS size float\nLOOKUP_TABLE own\n1 nan 3 4\nLOOKUP_TABLE own 1\n0 0 0 1\n";
    let folder = Folder::new();
    let mesh = Mesh::read(folder.write("a.vtk", text)).unwrap();
    assert_eq!((&mesh.field("flux").unwrap().values[..], mesh.fields().len()), (&[4., 5., 6., 4., 5., 6.][..], 2));
    folder.assert_refused("adapt a.vtk -o b.vtk", &["a.vtk: node 2", "NaN"]);
    assert_says(
        Mesh::read(folder.write("a.vtk", text.replace("POINT_DATA 4", "POINT_DATA 3").replace(" 3 4\nL", " 3\nL")))
            .unwrap_err(),
        &["\"size\" has 3 values, not 4"],
    );
}

#[test]
fn a_field_fits_its_mesh_or_goes() {
    let mut mesh = with_field(with_size(square(1), |_| 1.0), "e", Elements, |_| 1.0);
    assert_says(mesh.set_field("u", Nodes, 2, vec![0.0; 7]).unwrap_err(), &["7 values, but 4 nodes need 8"]);
    assert_says(mesh.add_set("s", Elements, &[2]).unwrap_err(), &["names 2"]);
    assert_says(mesh.set_parts(&[1, -1]).unwrap_err(), &["element 1", "the part -1"]);
    mesh.add_elements(Shape::Tri3, &[0, 1, 2]).unwrap();
    assert!(mesh.field("e").is_err() && mesh.field("size").is_ok());
}
