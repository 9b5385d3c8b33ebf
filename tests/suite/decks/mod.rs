//! Decks as programs and people write them. The expected figures are worked out by hand.

mod abaqus;
mod dyna;
mod nastran;
mod others;

use meshfront::{Mesh, Shape};

use crate::common::command::Folder;
use crate::common::*;

/// The first file is the deck.
fn read(files: &[(&str, &str)]) -> meshfront::Result<Mesh> {
    let folder = Folder::new();
    for (name, text) in files {
        std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
        folder.write(name, text);
    }
    Mesh::read(folder.path(files[0].0))
}

/// Each element's id, shape and node ids.
fn elements(mesh: &Mesh) -> Vec<(i64, Shape, Vec<i64>)> {
    let ids: Vec<i64> = mesh.node_ids().collect();
    let nodes = |nodes: &[u32]| nodes.iter().map(|&node| ids[node as usize]).collect();
    mesh.element_ids().zip(mesh.elements()).map(|(id, element)| (id, element.shape, nodes(element.nodes))).collect()
}

fn parts(mesh: &Mesh) -> Vec<(i64, &str, Option<f64>)> {
    mesh.parts().iter().map(|part| (part.id, part.name.as_str(), part.thickness)).collect()
}

fn sets(mesh: &Mesh) -> Vec<(&str, &[u32])> {
    mesh.sets().iter().map(|set| (set.name.as_str(), &set.members[..])).collect()
}

#[track_caller]
fn assert_points(mesh: &Mesh, expected: &[[f64; 3]]) {
    let is_near = |(a, b): (&[f64; 3], &[f64; 3])| (Vec3::from(*a) - Vec3::from(*b)).norm() < 1e-12;
    assert!(
        mesh.nodes().len() == expected.len() && mesh.nodes().iter().zip(expected).all(is_near),
        "{:?}",
        mesh.nodes()
    );
}

#[track_caller]
fn assert_refused(name: &str, cases: &[(&str, &str)]) {
    for (text, message) in cases {
        assert_says(
            read(&[(name, text)]).map(|mesh| elements(&mesh)).expect_err(text),
            &[&format!("{name}: {message}")],
        );
    }
}
