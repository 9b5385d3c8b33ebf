//! Placing one mesh in another.

use meshfront::{Mesh, SetKind, Shape};
use nalgebra::{Rotation3, Vector3};
use proptest::prelude::*;

use crate::common::command::Folder;
use crate::common::{assert_says, seeded};

const AXES: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A tet of the volume 4 without a part, and on it a triangle that faces along z, with the thicknesses 1, 2 and 3.
fn source() -> Mesh {
    let deck = "BEGIN BULK\nGRID,11,,0.,0.,0.\nGRID,12,,2.,0.,0.\nGRID,13,,0.,3.,0.\nGRID,14,,0.,0.,4.\n\
        CTRIA3,50,7,11,12,13,,,,+\n+,,,1.,2.,3.\nSET3,9,GRID,14\nENDDATA\n";
    let folder = Folder::new();
    let mut mesh = Mesh::read(folder.write("source.bdf", deck)).unwrap();
    mesh.add_elements(Shape::Tet4, &[0, 1, 2, 3]).unwrap();
    mesh
}

#[test]
fn a_copy_gets_new_ids_and_its_own_names() {
    let (mut mesh, source) = (source(), source());
    mesh.append(&source, "copy", [0.0; 3], AXES).unwrap();
    assert!(mesh.node_ids().eq(11..=18) && mesh.element_ids().eq(50..=53));
    let parts: Vec<_> = (0..4).map(|element| mesh.element_part(element).map(|part| &mesh.parts()[part])).collect();
    let parts: Vec<_> = parts.iter().map(|part| part.map(|part| (part.id, &*part.name))).collect();
    assert_eq!(parts, [Some((7, "")), None, Some((8, "copy.part_1")), Some((9, "copy.part_2"))]);
    let set = &mesh.sets()[1];
    assert_eq!((set.id, &*set.name, set.kind, &set.members[..]), (10, "copy.set_9", SetKind::Nodes, &[7][..]));

    let before = mesh.clone();
    for (name, point, axes, words) in [
        ("copy", [0.0; 3], AXES, "already has a set \"copy.set_9\""),
        (" ", [0.0; 3], AXES, "needs a name"),
        ("far", [f64::NAN; 3], AXES, "no place"),
        ("flat", [0.0; 3], [[0.0; 3]; 3], "equally long"),
        ("skew", [0.0; 3], [AXES[0], [0.6, 0.8, 0.0], AXES[2]], "at right angles"),
        ("huge", [0.0; 3], AXES.map(|axis| axis.map(|x| x * 1e30)), "coordinates"),
    ] {
        assert_says(mesh.append(&source, name, point, axes).unwrap_err(), &[words]);
        assert_eq!(mesh, before);
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_place_keeps_solids_right_handed_and_carries_normals_along(
        turn in prop::array::uniform3(-3.0..3.0f64),
        point in prop::array::uniform3(-100.0..100.0f64),
        scale in 0.1..10.0f64,
        mirrors: bool,
    ) {
        let linear = Rotation3::new(Vector3::from(turn)).into_inner() * if mirrors { -scale } else { scale };
        let mut mesh = Mesh::new();
        mesh.append(&source(), "copy", point, linear.into()).unwrap();
        let sides = |element: usize| -> Vec<Vector3<f64>> {
            let nodes = mesh.elements().nth(element).unwrap().nodes;
            let at = |node: u32| Vector3::from(mesh.nodes()[node as usize]);
            nodes[1..].iter().map(|&node| at(node) - at(nodes[0])).collect()
        };
        let (shell, solid) = (sides(0), sides(1));
        prop_assert_eq!(mesh.nodes()[0], point);
        prop_assert!((solid[0].cross(&solid[1]).dot(&solid[2]) / scale.powi(3) - 24.0).abs() < 1e-8);
        prop_assert!((shell[0].cross(&shell[1]).normalize() - linear * Vector3::z() / scale).norm() < 1e-9);
        prop_assert!((mesh.element_thickness(0).unwrap() / scale - 2.0).abs() < 1e-4);
    }
}
