//! Hidden-line drawings. Lengths are in pixels, of which the longer side of what is drawn has 1000.

use std::f64::consts::PI;

use meshfront::{Mesh, Options};
use proptest::prelude::*;

use crate::command::BOX;
use crate::common::command::Folder;
use crate::common::model::Model;
use crate::common::pictures::{Tag, tags};
use crate::common::shapes::{cone, cube, flat, grid, mesh_of, plate, sphere, torus, with_box};
use crate::common::solids::SPECIMENS;
use crate::common::*;

const FROM_ABOVE: &str = "draw.azimuth=-90 draw.elevation=90";

fn drawn(settings: &str, write: impl FnOnce(&std::path::Path, &Options) -> meshfront::Result<()>) -> Vec<Tag> {
    let folder = Folder::new();
    write(&folder.path("a.svg"), &options(&format!("draw.hidden=dashed {settings}"))).unwrap();
    tags(&folder.read("a.svg"))
}

fn of_part(model: &Model, settings: &str) -> Vec<Tag> {
    drawn(settings, |path, options| geometry(model, "").write_drawing(path, options, &mut ()))
}

fn of_mesh(mesh: &Mesh, settings: &str) -> Vec<Tag> {
    drawn(settings, |path, options| mesh.write_drawing(path, options, &mut ()))
}

fn length(tags: &[Tag], class: &str) -> f64 {
    tags.iter().filter(|tag| tag.get("class") == class).map(Tag::length).sum()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_cube_hides_one_edge_in_each_direction(azimuth in 5.0..85.0f64, quarter in 0..4, elevation in 5.0..85.0f64) {
        let tags = of_part(&cube(7.0), &format!("draw.azimuth={} draw.elevation={elevation}", azimuth + 90.0 * f64::from(quarter)));
        let [(sin, cos), (rise, run)] = [azimuth, elevation].map(|degrees| degrees.to_radians().sin_cos());
        let scale = 1000.0 / (sin + cos).max(rise * (sin + cos) + run);
        let three = scale * [run * cos, run * sin, rise].iter().map(|along| (1.0 - along * along).sqrt()).sum::<f64>();
        assert_within(length(&tags, "edge"), 3.0 * three, 1e-3);
        assert_within(length(&tags, "hidden edge"), three, 1e-3);
        prop_assert_eq!(length(&tags, "outline"), 0.0);
    }
}

#[test]
fn curved_faces_have_outlines_and_no_seams() {
    let ball = of_part(&sphere(3.0), "");
    assert_within(length(&ball, "outline"), 1000.0 * PI, 0.01);
    assert_eq!(length(&ball, "edge"), 0.0);
    assert_within(length(&of_part(&torus(4.0, 1.0), FROM_ABOVE), "outline"), (1000.0 + 600.0) * PI, 0.01);
    // From the side it is a triangle with a base of 6 and two sides of 5.
    assert_within(length(&of_part(&cone(3.0, 4.0), "draw.elevation=0"), "outline"), 10.0 * 1000.0 / 6.0, 0.01);
}

#[test]
fn a_body_hides_a_part_of_an_edge_of_another() {
    // The block covers 30 of the plate's near side.
    let model = with_box(plate(100.0, 60.0), [20.0, -10.0, 5.0], [30.0, 20.0, 5.0]);
    let tags = of_part(&model, FROM_ABOVE);
    assert_within(length(&tags, "edge"), 10.0 * (320.0 - 30.0 + 100.0), 1e-4);
    assert!(
        of_part(&model, &format!("{FROM_ABOVE} draw.hidden=omit"))
            .iter()
            .all(|tag| !tag.get("class").contains("hidden"))
    );
}

#[test]
fn a_mesh_shows_each_side_once_and_a_solid_only_its_skin() {
    let (nodes, quads) = grid(4, 2, |u, v| flat(40.0 * u, 20.0 * v));
    let tags = of_mesh(&mesh_of(&nodes, &quads), FROM_ABOVE);
    assert_eq!([length(&tags, "border"), length(&tags, "side"), length(&tags, "hidden side")], [3000.0, 2500.0, 0.0]);

    let mut hex = Mesh::new();
    SPECIMENS[3].add_to(&mut hex, 2, |point| point);
    let tags = of_mesh(&hex, "");
    assert_within(length(&tags, "side") / length(&tags, "hidden side"), 3.0, 1e-3);
}

#[test]
fn a_reference_is_drawn_by_its_weights() {
    let mut reference = reference(&plate(100.0, 60.0), "");
    reference.clear();
    reference.add_polyline(&[[0., 30., -0.1], [100., 30., -0.1]], 4.0).unwrap();
    reference.add_polyline(&[[50., 0., -9.], [50., 60., -9.]], 1.0).unwrap();
    let tags = drawn(FROM_ABOVE, |path, options| reference.write_drawing(path, options, &mut ()));
    assert_eq!(["line", "hidden line", "edge"].map(|class| length(&tags, class).round()), [1000.0, 600.0, 3200.0]);
    assert_eq!(tags.iter().find(|tag| tag.get("class") == "line").unwrap().numbers("stroke-width"), [4.0]);
}

#[test]
fn the_command_draws_what_a_file_is_and_its_name_stays_text() {
    let (folder, name) = (Folder::new(), "<b>&\"'.off");
    folder.write(name, BOX);
    let classes = |arguments: &str| {
        folder.json(&format!("draw {arguments} -o a.svg"));
        let tags = tags(&folder.read("a.svg"));
        assert!(tags.iter().all(|tag| tag.name != "b"));
        let mut classes: Vec<&str> =
            tags.iter().map(|tag| tag.get("class")).filter(|class| !class.is_empty()).collect();
        classes.dedup();
        (tags[1].text.clone(), classes.join(" "))
    };
    assert_eq!(classes(name), (name.into(), "edge".into()));
    assert_eq!(classes(&format!("{name} --show reference")).1, "edge line");
    folder.json(&format!("convert {name} box.bdf"));
    assert_eq!(classes("box.bdf --set report.title=</script>\u{1}"), ("</script>\u{fffd}".into(), "side".into()));
    folder.assert_refused("draw box.bdf -o a.png", &["a.png", ".svg"]);
}
