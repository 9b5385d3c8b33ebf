//! The damage step.

use std::f64::consts::PI;

use meshfront::SetKind::{Elements, Nodes};
use meshfront::{ErrorKind, Mesh, Shape};

use crate::common::fields::*;
use crate::common::inspect::{edges, figures, point};
use crate::common::shapes::*;
use crate::common::volumes::volumes;
use crate::common::*;

#[track_caller]
fn step(mesh: Mesh, damage: impl Fn(Vec3) -> f64, settings: &str) -> Mesh {
    with_field(mesh, "damage", Nodes, damage).damage("damage", &options(settings), &mut ()).unwrap()
}

/// Upright, conforming, without a pinch, and with a border that does not cross itself.
#[track_caller]
fn assert_valid(mesh: &Mesh) {
    let all = figures(mesh);
    assert_tiles(mesh, all.area, all.free_length);
    let border: Vec<[u32; 2]> = edges(mesh).into_iter().filter(|edge| edge.1.len() == 1).map(|edge| edge.0).collect();
    let mut ends = border.concat();
    ends.sort_unstable();
    assert!(ends.chunk_by(|a, b| a == b).all(|same| same.len() == 2), "the border touches itself");
    let parts = |[a, b]: [u32; 2], others: [u32; 2]| {
        others
            .map(|other| (point(mesh, b) - point(mesh, a)).cross(&(point(mesh, other) - point(mesh, a))).z)
            .iter()
            .product::<f64>()
            < -1e-24
    };
    assert!(
        !border.iter().any(|&one| border.iter().any(|&other| parts(one, other) && parts(other, one))),
        "the border crosses itself"
    );
}

#[test]
fn two_hundred_steps_of_a_growing_crack() {
    let (linear, path) =
        (|at: Vec3| 3.0 + at.x - at.y, |share: f64| flat(0.9 * share, 0.5 + 0.15 * (5.4 * share).sin()));
    let mut mesh =
        with_set(with_field(square(24), "u", Nodes, linear), "grips", Nodes, |at| at.y == 0.0 || at.y == 1.0);
    let (mut worst, mut most) = (1f64, 0);
    for tip in (0..200).map(|count| path(f64::from(count) / 200.0)) {
        mesh = step(mesh, |at| 1.3 * (-(at - tip).norm_squared() / 0.0009).exp(), "damage.fixed=grips");
        assert_valid(&mesh);
        assert_eq!(
            (mesh.locate(&[tip.into()], &options("transfer.reach=0")).unwrap(), figures(&mesh).euler),
            (vec![None], 1)
        );
        (worst, most) = (worst.min(figures(&mesh).worst_quality), most.max(mesh.elements().len()));
    }
    println!("worst {worst}, at most {most} elements");
    assert!(worst > 0.2 && most < 6000);
    // The damage is above 0.95 within 0.0168 of the tip, whose path is 1.04 long.
    assert_within(1.0 - figures(&mesh).area, 2.0 * 0.0168 * 1.04, 0.25);
    assert!(
        places(&mesh, Nodes)
            .iter()
            .zip(&mesh.field("u").unwrap().values)
            .all(|(&at, value)| (linear(at) - value).abs() < 1e-9)
    );
    assert!(
        square(24).nodes().iter().filter(|node| node[1] < 0.1).all(|node| mesh.nodes().contains(node)),
        "far from the crack nothing changes"
    );
}

#[test]
fn the_new_boundary_is_smooth_and_chips_go() {
    let ring = |at: Vec3| 1.9 - 20.0 * ((at - flat(0.5, 0.5)).norm() - 0.2).abs();
    let start = || with_set(square(60), "base", Nodes, |at| at.y == 0.0);
    let [loose, held] =
        ["", "damage.fixed=base"].map(|fixed| step(start(), ring, &format!("damage.size=0.012 {fixed}")));
    [&loose, &held].into_iter().for_each(assert_valid);
    assert_within(figures(&loose).area, 1.0 - PI * (0.2475f64.powi(2) - 0.1525f64.powi(2)), 0.005);
    assert_within(figures(&held).area, 1.0 - PI * 0.2475f64.powi(2), 0.005);
    // The sides of whole triangles would be a tenth longer than the circle.
    assert_within(figures(&held).free_length - 4.0, 2.0 * PI * 0.2475, 0.03);
}

#[test]
fn pieces_that_hang_by_a_node_are_parted() {
    let is_failed = |at: Vec3| (at.x > 0.5) == (at.y > 0.5) && (at - flat(0.5, 0.5)).amax() < 0.2;
    let mesh = with_field(square(10), "damage", Elements, |at| f64::from(is_failed(at)));
    let mesh = mesh.damage("damage", &options("damage.size=0.1"), &mut ()).unwrap();
    assert_valid(&mesh);
    assert_eq!(figures(&mesh).euler, 0);
}

#[test]
fn lips_that_have_passed_through_each_other_are_drawn_back() {
    let mut nodes =
        vec![[0., 0., 0.], [1., 0.3, 0.], [2., -0.02, 0.], [3., 0.3, 0.], [3., 1., 0.], [0., 1., 0.], [-1., 0., 0.]];
    nodes.extend([[0., -1., 0.], [3., -1., 0.], [3., 0., 0.], [1., 0., 0.]]);
    let triangles =
        [[0, 1, 5], [1, 4, 5], [1, 2, 4], [2, 3, 4], [0, 5, 6], [0, 6, 7], [0, 7, 10], [7, 8, 10], [8, 9, 10]];
    assert_valid(&step(mesh_of(&nodes, &triangles.map(Vec::from)), |_| 0.0, ""));
}

#[test]
fn a_void_grows_in_tets() {
    let mut mesh = block(6, Shape::Tet4, |at| at);
    for radius in [0.15, 0.2, 0.25] {
        mesh = step(mesh, |at| 0.95 + 6.0 * (radius - (at - Vec3::repeat(0.5)).norm()), "damage.size=0.06");
        assert!(volumes(&mesh).worst > 0.05);
    }
    assert_within(1.0 - volumes(&mesh).total(), 4.0 / 3.0 * PI * 0.25f64.powi(3), 0.15);
}

#[test]
fn a_bad_step_is_refused() {
    let refusal = |damage: f64, settings| {
        with_field(square(3), "damage", Nodes, |_| damage).damage("damage", &options(settings), &mut ()).unwrap_err()
    };
    assert_eq!(refusal(1.0, "damage.size=0.2").kind(), ErrorKind::NoMesh);
    assert_says(refusal(f64::NAN, ""), &["NaN at node 1"]);
    assert_says(refusal(0.0, "damage.fixed=grips"), &["no set of nodes \"grips\""]);
    assert_says(refusal(0.0, "damage.refine=2"), &["above damage.fail"]);
}
