//! Bisection, splitting and Butterfly subdivision.

use meshfront::SetKind::{Elements, Nodes};
use meshfront::{Mesh, Shape};
use proptest::prelude::*;

use crate::common::fields::*;
use crate::common::inspect::{angles, figures, polygons};
use crate::common::shapes::*;
use crate::common::solids::{SPECIMENS, volume};
use crate::common::volumes::volumes;
use crate::common::*;

#[track_caller]
fn refine(mesh: &Mesh, marks: Option<&str>, settings: &str) -> Mesh {
    let new = mesh.refine(marks, None, &options(settings), &mut ()).unwrap();
    assert!(
        mesh.elements().any(|own| own.nodes.len() > 4 && own.shape != Shape::Hex8)
            || new.nodes().starts_with(mesh.nodes())
    );
    new
}

fn least_angle(mesh: &Mesh) -> f64 {
    polygons(mesh).flat_map(|corners| angles(&corners)).fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn bisection_never_halves_the_least_angle(shear in -2.0..2.0, height in 0.05..1.0, bend in 0.6..2.5, target in [0.0..1.0, 0.0..1.0]) {
        let map = |u: f64, v: f64| flat(f64::powf(u, 1.0 + (bend - 1.0) * v) + shear * v, height * v);
        let (mut mesh, target) = (triangles(3, 3, map), map(target[0], target[1]));
        let (start, before) = (least_angle(&mesh), figures(&mesh));
        for round in 0..14 {
            let holder = mesh.locate(&[target.into()], &options("")).unwrap()[0].unwrap();
            let (area, others) = (contents(&mesh)[holder], (0..mesh.elements().len() as u32).filter(|own| own % 23 == round));
            mesh.add_set("marked", Elements, &others.chain([holder as u32]).collect::<Vec<_>>()).unwrap();
            mesh = refine(&mesh, Some("marked"), "");
            prop_assert!(least_angle(&mesh) >= 0.5 * start - 1e-9);
            prop_assert!(contents(&mesh)[mesh.locate(&[target.into()], &options("")).unwrap()[0].unwrap()] <= 0.5 * area * (1.0 + 1e-9));
        }
        assert_tiles(&mesh, before.area, before.free_length);
    }
}

#[test]
fn tets_are_bisected_locally_and_stay_conforming() {
    let mut mesh =
        with_set(with_parts(block(2, Shape::Tet4, |at| at), |at| at.z > 0.5), "floor", Nodes, |at| at.z == 0.0);
    for _ in 0..12 {
        mesh = refine(&with_field(mesh, "near", Nodes, |at| f64::from(at.norm() == 0.0)), Some("near"), "");
    }
    let all = volumes(&mesh);
    assert!(
        all.worst > 0.4
            && mesh.elements().len() < 600
            && contents(&mesh).iter().any(|&own| own < 1.001 / 48.0 / 4096.0)
    );
    assert_within(all.area, 6.0, 1e-12);
    assert_within(all.parts[1], 0.5, 1e-12);
    assert_eq!(set(&mesh, "floor"), members(&mesh, Nodes, |at| at.z == 0.0));
}

#[test]
fn every_shape_is_split_in_either_order() {
    for ((specimen, count), order) in SPECIMENS.iter().zip([4, 4, 8, 8, 8, 10]).flat_map(|own| [(own, 1), (own, 2)]) {
        let mut mesh = Mesh::new();
        specimen.add_to(&mut mesh, order, |at| at + Vec3::new(0.3 * at.y, 0.2 * at.z, 0.0));
        let new = with_field(mesh.clone(), "u", Nodes, |at| at.sum())
            .refine(None, None, &options("refine.scheme=split"), &mut ())
            .unwrap();
        assert_eq!((new.elements().len(), new.elements().next().unwrap().shape), (count, specimen.orders[order - 1]));
        assert!(
            places(&new, Nodes)
                .iter()
                .zip(&new.field("u").unwrap().values)
                .all(|(at, value)| (at.sum() - value).abs() < 1e-10)
        );
        if specimen.orders[0].is_solid() {
            assert!(new.elements().all(|own| volume(&new, own) > 0.0));
            assert_within(
                new.elements().map(|own| volume(&new, own)).sum(),
                volume(&mesh, mesh.elements().next().unwrap()),
                1e-12,
            );
        }
    }
    for shape in [Shape::Tet4, Shape::Hex8] {
        let start = with_set(block(2, shape, |at| at), "top", Nodes, |at| at.z == 1.0);
        let mesh = refine(&start, None, "refine.scheme=split refine.levels=2");
        assert_eq!((mesh.nodes().len(), set(&mesh, "top").len()), (729, 81));
        assert!(volumes(&mesh).worst > 0.8 * volumes(&start).worst && (volumes(&mesh).area - 6.0).abs() < 1e-12);
    }
}

#[test]
fn butterfly_keeps_the_nodes_and_converges_faster_than_flat_splitting() {
    // The largest distance from the sphere, and the root of the mean square.
    let off = |scheme: &str, level: usize| {
        let mesh = refine(&geodesic(1.0, level), None, &format!("refine.scheme={scheme} refine.levels=2"));
        let squares: f64 = places(&mesh, Nodes).iter().map(|at| (at.norm() - 1.0).powi(2)).sum();
        [off_sphere(&mesh, 1.0), (squares / mesh.nodes().len() as f64).sqrt()]
    };
    let [flat, smooth] = ["split", "butterfly"].map(|scheme| [0, 2, 3, 4].map(|level| off(scheme, level)));
    println!("{flat:?} {smooth:?}");
    // Flat facets sag with the square of their size. So does Butterfly, but only along the lines where this mesh's rows
    // have a kink, which in the mean of squares adds a half to the order.
    let order = |all: [[f64; 2]; 4]| (all[2][1] / all[3][1]).log2();
    assert!((order(flat) - 2.0).abs() < 0.1 && order(smooth) > 2.4);
    assert!(flat.iter().zip(&smooth).all(|(flat, smooth)| smooth[0] < flat[0] / 2.0));
}

#[test]
fn butterfly_reproduces_cubics_inside_and_on_borders_and_keeps_creases() {
    let height = |x: f64, y: f64| 0.2 * x * x * x - 0.1 * x * y * y + 0.3 * y * y;
    let mesh = refine(&triangles(8, 8, |u, v| Vec3::new(u, v, height(u, v))), None, "refine.scheme=butterfly");
    let is_inner = |x: f64| (0.2..0.8).contains(&x);
    let regular = places(&mesh, Nodes).into_iter().filter(|at| is_inner(at.x) && (is_inner(at.y) || at.y == 0.0));
    assert!(regular.clone().count() > 80 && regular.into_iter().all(|at| (at.z - height(at.x, at.y)).abs() < 1e-14));

    let cube = first_mesh(&cube(1.0), "size=0.4 elements=tri");
    assert_within(figures(&refine(&cube, None, "refine.scheme=butterfly")).volume, 1.0, 1e-12);
}

#[test]
fn marked_triangles_are_subdivided_and_the_rest_conforms() {
    for scheme in ["split", "butterfly"] {
        let start = with_field(geodesic(1.0, 2), "cap", Elements, |at| at.z - 0.8);
        let mesh = refine(&start, Some("cap"), &format!("refine.scheme={scheme} refine.levels=3"));
        let (all, cap) =
            (figures(&mesh), |mesh: &Mesh| mesh.field("cap").unwrap().values.iter().filter(|&&own| own > 0.0).count());
        assert_eq!((all.euler, all.free_length, all.flipped, cap(&mesh)), (2, 0.0, 0, 64 * cap(&start)));
        assert!(least_angle(&mesh) > 0.45 * least_angle(&start) && mesh.elements().len() < 2 * cap(&mesh) + 128);
    }
}

#[test]
fn new_nodes_go_onto_the_part_or_onto_curved_sides() {
    for scheme in ["bisect", "split", "butterfly"] {
        let settings = options(&format!("refine.scheme={scheme} refine.levels=2"));
        assert!(
            off_sphere(
                &geodesic(5.0, 1).refine(None, Some(&geometry(&sphere(5.0), "")), &settings, &mut ()).unwrap(),
                5.0
            ) < 2e-4
        );
        let mesh = first_mesh(&disc(5.0), "size=3 elements=tri mesher.leave_part=off")
            .refine(None, Some(&geometry(&disc(5.0), "")), &settings, &mut ())
            .unwrap();
        let rim = inspect::edges(&mesh).into_iter().filter(|edge| edge.1.len() == 1).flat_map(|edge| edge.0);
        assert!(rim.into_iter().all(|node| (inspect::point(&mesh, node).norm() - 5.0).abs() < 1e-3), "{scheme}");
    }
    let curved = first_mesh(&sphere(5.0), "size=2 elements=tri order=2");
    assert!(off_sphere(&refine(&curved, None, "refine.scheme=split"), 5.0) < 0.01);
}

#[test]
fn ids_and_thickness_stay() {
    let folder = command::Folder::new();
    let deck = "*NODE\n10,0,0,0\n30,1,0,0\n20,0,1,0\n77,5,5,5\n*ELEMENT,TYPE=S3,ELSET=DOOR\n4,10,30,20\n*SHELL SECTION,ELSET=DOOR,MATERIAL=M\n1.5\n";
    let mesh = refine(&Mesh::read(folder.write("one.inp", deck)).unwrap(), None, "");
    assert_eq!((mesh.node_ids().collect::<Vec<_>>(), mesh.thickness()), (vec![10, 30, 20, 77, 78], Some(1.5)));
}

#[test]
fn what_a_scheme_cannot_take_is_refused() {
    let refusal = |mesh: Mesh, marks, settings| mesh.refine(marks, None, &options(settings), &mut ()).unwrap_err();
    assert_says(refusal(square_grid(2, 2), None, ""), &["element 1", "is a quad", "split"]);
    assert_says(refusal(block(1, Shape::Tet4, |at| at), None, "refine.scheme=butterfly"), &["is a tet"]);
    assert_says(refusal(square(2), None, "refine.scheme=split refine.levels=30"), &["limit.elements"]);
    assert_says(
        refusal(with_size(square(2), |_| 1.0), Some("size"), "refine.levels=60 limit.elements=5000"),
        &["limit.elements"],
    );
    assert_says(geometry(&sphere(1.0), "").patch_mesh().unwrap_err(), &["face 0 is no NURBS"]);
}

#[test]
#[ignore = "needs OpenCASCADE; make test runs it"]
fn the_corners_of_bezier_patches_are_a_start() {
    // OpenCASCADE makes a sphere of three by two patches, of 120° and 90°. Halved twice, they are twelve by
    // eight, with two triangles each but for those at the poles.
    let folder = crate::kernel::parts();
    assert_eq!(
        folder.json("refine nurbs_sphere.brep --scheme butterfly --levels 1 -o ball.vtu")["counts"]["tri"],
        (2 * 12 * 8 - 24) * 4
    );
    let mesh = Mesh::read(folder.path("ball.vtu")).unwrap();
    assert!(off_sphere(&mesh, 10.0) < 1e-6 && figures(&mesh).euler == 2 && figures(&mesh).volume > 3900.0);
}
