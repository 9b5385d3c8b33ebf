//! Filling a host's own surface mesh.

use std::f64::consts::{PI, TAU};

use meshfront::{Mesh, Shape};
use proptest::prelude::*;

use crate::common::command::Folder;
use crate::common::shapes::{geodesic, mesh_of, sphere};
use crate::common::volumes::{Volumes, faces, volumes};
use crate::common::*;

#[derive(Default)]
struct Surface(Vec<[f64; 3]>, Vec<Vec<u32>>);

impl Surface {
    /// Twelve triangles on nodes of their own.
    fn with_box(mut self, low: [f64; 3], sides: [f64; 3]) -> Self {
        let first = self.0.len() as u32;
        let corners = [
            [0., 0., 0.],
            [1., 0., 0.],
            [1., 1., 0.],
            [0., 1., 0.],
            [0., 0., 1.],
            [1., 0., 1.],
            [1., 1., 1.],
            [0., 1., 1.],
        ];
        self.0.extend(corners.map(|corner| [0, 1, 2].map(|axis| low[axis] + sides[axis] * corner[axis])));
        let halves =
            faces(8).flat_map(|face| [[0, 1, 2], [0, 2, 3]].map(|half| half.map(|i| first + face[i] as u32).to_vec()));
        self.1.extend(halves);
        self
    }

    /// A prism whose top is turned, and whose sides fold inwards.
    fn twisted(corners: u32, turn: f64, height: f64) -> Self {
        let node = |i: u32, turn: f64, z: f64| {
            let angle = TAU * f64::from(i) / f64::from(corners) + turn;
            [angle.cos(), angle.sin(), z]
        };
        let nodes = (0..corners).map(|i| node(i, 0.0, 0.0)).chain((0..corners).map(|i| node(i, turn, height)));
        let next = |i: u32| (i + 1) % corners;
        let sides =
            (0..corners).flat_map(|i| [vec![i, next(i), corners + next(i)], vec![i, corners + next(i), corners + i]]);
        let ends = (2..corners).flat_map(|i| [vec![0, i, i - 1], vec![corners, corners + i - 1, corners + i]]);
        Self(nodes.collect(), sides.chain(ends).collect())
    }

    fn mesh(&self) -> Mesh {
        mesh_of(&self.0, &self.1)
    }

    fn refusal(&self) -> String {
        self.mesh().fill(&options(""), &mut ()).unwrap_err().to_string()
    }
}

/// Checks that the nodes are the same, and that the boundary is just the triangles.
#[track_caller]
fn filled(surface: &Mesh, settings: &str) -> (Mesh, Volumes) {
    let mesh = surface.fill(&options(settings), &mut ()).unwrap();
    let (measured, sorted) = (volumes(&mesh), |face: &[u32]| {
        let mut nodes = face[..3].to_vec();
        nodes.sort_unstable();
        nodes
    });
    assert_eq!(&mesh.nodes()[..surface.nodes().len()], surface.nodes());
    let mut both: [Vec<_>; 2] = [
        measured.skin.iter().map(|face| sorted(face)).collect(),
        surface.elements().map(|own| sorted(own.nodes)).collect(),
    ];
    both.iter_mut().for_each(|faces| faces.sort());
    assert!(both[0] == both[1]);
    (mesh, measured)
}

#[test]
fn schoenhardts_prism_gets_an_inner_point() {
    let surface = Surface::twisted(3, PI / 6.0, 1.0).mesh();
    let (mesh, measured) = filled(&surface, "size=100");
    assert!(mesh.nodes().len() > 6);
    assert_within(measured.total(), inspect::figures(&surface).volume, 1e-12);
}

#[test]
fn a_void_stays_empty_and_what_lies_in_it_is_another_body() {
    let nested =
        Surface::default().with_box([0.0; 3], [10.0; 3]).with_box([1.0; 3], [8.0; 3]).with_box([3.0; 3], [2.0; 3]);
    let measured = filled(&nested.with_box([20.0; 3], [1.0, 2.0, 3.0]).mesh(), "").1;
    assert_eq!(measured.parts.iter().map(|part| (1e6 * part).round() / 1e6).collect::<Vec<_>>(), [488.0, 8.0, 6.0]);
}

#[test]
fn an_inner_wall_parts_two_bodies_which_share_its_nodes() {
    let mut surface = Surface::default().with_box([0.0; 3], [1.0; 3]).with_box([0.0, 0.0, 1.0], [1.0, 1.0, 2.0]);
    surface.1.drain(12..14);
    let mesh = surface.mesh().fill(&options(""), &mut ()).unwrap();
    let measured = volumes(&mesh);
    assert_eq!((measured.skin.len(), mesh.facets().len()), (20, 24));
    measured.parts.iter().zip([1.0, 2.0]).for_each(|(&part, expected)| assert_within(part, expected, 1e-12));
}

#[test]
fn a_ball_gets_good_tets_and_a_smaller_size_inside() {
    let (mesh, measured) = filled(&geodesic(10.0, 4), "");
    assert!(measured.worst > 0.4 && measured.mean > 0.85, "{} {}", measured.worst, measured.mean);
    assert!(filled(&geodesic(10.0, 4), "size=0.6").0.elements().len() > 2 * mesh.elements().len());
    assert_says(geodesic(10.0, 1).fill(&options("size=0.001"), &mut ()).unwrap_err(), &["limit.elements"]);
}

#[test]
fn six_node_triangles_keep_their_mid_nodes() {
    let study = study(&sphere(3.0), "size=2 elements=tri order=2 candidates=1");
    let (mesh, _) = filled(selected(&study).mesh().unwrap(), "");
    assert!(mesh.elements().all(|element| element.shape == Shape::Tet10));
    assert_eq!(mesh.sets()[0].members.len(), selected(&study).mesh().unwrap().nodes().len());
}

#[test]
fn a_faulty_surface_is_refused_with_the_place() {
    let cube = || Surface::default().with_box([0.0; 3], [2.0; 3]);
    let changed = |change: fn(&mut Surface)| {
        let mut surface = cube();
        change(&mut surface);
        surface.refusal()
    };
    assert_says(changed(|own| drop(own.1.remove(0))), &["is open", "(1, 1, 0)"]);
    assert_says(changed(|own| own.1.push(vec![0, 2, 3])), &["twice"]);
    assert_says(changed(|own| own.1[0][1] = 0), &["without area"]);
    assert_says(changed(|own| own.1[0] = vec![0, 3, 2, 1]), &["element 1 is a quad"]);
    assert_says(changed(|own| own.0[6] = [1.0, 1.0, -5.0]), &["crosses or touches itself near ("]);
    assert_says(cube().with_box([1.0, 0.5, 0.5], [3.0, 1.0, 1.0]).refusal(), &["crosses or touches itself"]);
    assert_says(Surface::default().refusal(), &["no triangles"]);
}

#[test]
fn the_command_fills_loose_facets_and_keeps_ids() {
    let folder = Folder::new();
    let nodes = "*NODE\n11,0,0,0\n12,1,0,0\n13,0,1,0\n14,0,0,1\n15,0,0,1\n";
    folder.write(
        "skin.k",
        format!("{nodes}*ELEMENT_SHELL\n1,7,11,12,13,13\n2,8,11,12,14,14\n3,8,12,13,15,15\n4,8,11,13,14,14\n*END\n"),
    );
    let answer = folder.json("fill skin.k -o solid.inp");
    assert_eq!([&answer["nodes"], &answer["counts"]["tet"], &answer["sets"][0]["members"]], [4, 1, 3]);
    assert_says(folder.read("solid.inp"), &["\n14, 0", "NSET=face_7\n11, 12, 13\n", "NAME=face_8_surface"]);
    folder.assert_refused("fill solid.inp -o again.inp", &["solid.inp", "element 1 is a tet"]);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_twisted_prism_fills(corners in 3..12u32, share in 0.05..0.9f64, height in 0.02..8.0f64) {
        let surface = Surface::twisted(corners, share * (PI - TAU / f64::from(corners)), height).mesh();
        assert_within(filled(&surface, "").1.total(), inspect::figures(&surface).volume, 1e-9);
    }

    #[test]
    fn any_spiky_ball_fills_however_its_triangles_face(
        radii in prop::collection::vec(0.15..1.0f64, 66),
        turned in prop::collection::vec(any::<bool>(), 128),
        stretch in prop::array::uniform3(0.1..1.0f64),
    ) {
        let ball = geodesic(1.0, 2);
        let nodes: Vec<[f64; 3]> = ball.nodes().iter().zip(radii).map(|(node, radius)| [0, 1, 2].map(|i| node[i] * radius * stretch[i])).collect();
        let mut triangles: Vec<Vec<u32>> = ball.elements().map(|own| own.nodes.into()).collect();
        let volume = inspect::figures(&mesh_of(&nodes, &triangles)).volume;
        triangles.iter_mut().zip(turned).filter(|entry| entry.1).for_each(|entry| entry.0.reverse());
        assert_within(filled(&mesh_of(&nodes, &triangles), "").1.total(), volume, 1e-9);
    }
}
