//! Takes a mesh of the built-in mesher to a metric that stretches.

use super::complex::Complex;
use super::finish::Form;
use super::outline::outline;
use super::remesh::{Goal, remeshed};
use super::skin::Skin;
use super::support::Support;
use crate::error::Result;
use crate::geometry::Geometry;
use crate::math::{Vec3, simplex};
use crate::mesh::{Facet, Mesh, SetKind, Tie};
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::workers::Stop;

/// `start` has triangles or tets of first order. `factor` is on all sizes.
pub fn conform(mut start: Mesh, reference: &Reference, factor: f64, options: &Options, stop: &Stop) -> Result<Mesh> {
    let (geometry, removed): (&Geometry, _) = (&reference.geometry, start.removed().to_vec());
    // Elements cross the smooth edges between faces, so the borders of those sets are no lines to keep.
    start.labels.sets.clear();
    start.facets.iter_mut().for_each(|facet| facet.face = 0);
    let is_kept = |tie: &Tie| match *tie {
        Tie::Edge(id, _) => reference.wishes.kept_edges.contains(&id),
        _ => false,
    };
    let is_fixed = |node: u32| reference.wishes.fixed_points.contains(&start.point(node));
    let nodes = 0..start.nodes().len() as u32;
    let kept: Vec<u32> = nodes.filter(|&node| is_kept(&start.ties()[node as usize]) || is_fixed(node)).collect();
    start.add_set("kept", SetKind::Nodes, &kept)?;

    let skin = Skin::new(geometry);
    let (mut fabric, directions) = outline(&start, Some(&skin), options.real(Key::CreaseAngle).to_radians(), stop)?;
    kept.iter().for_each(|&node| {
        fabric.nodes[node as usize].is_corner |= reference.wishes.fixed_points.contains(&start.point(node))
    });
    let support = Support::new(&start, (&fabric, directions), true, Some(&skin), stop)?;
    let goal = Goal { sizes: &reference.sizes, factor, frozen: &[], size: geometry.size(), options };
    let fabric = remeshed(Complex::of(&start, fabric)?, &support, goal, stop)?.0;
    let form = Form { is_second_order: options.integer(Key::Order) == 2, keeps_nodes: false };
    let (mut mesh, nodes) = fabric.into_mesh(&start, &support, form, stop)?;
    mesh.labels.sets.clear();

    let (part, mut hint) = (&geometry.part, 0);
    let mut spot = |point: Vec3| {
        let spot = part.nearest(&point, hint).0;
        hint = spot.triangle;
        stop.check().map(|()| spot)
    };
    let face_id = |triangle: usize| part.face_id(part.triangles[triangle].face);
    let bodies: Vec<u32> = (0..mesh.elements().len())
        .map(|own| mesh.element_part(own).map_or(0, |part| mesh.parts()[part].id as u32 - 1))
        .collect();
    let (mut ties, mut faces, mut facets): (Vec<_>, _, _) =
        (nodes.iter().map(|node| node.tie).collect(), Vec::new(), Vec::new());
    for facet in mesh.facets() {
        let nodes = mesh.face_of(facet.element as usize, facet.side.into()).1;
        let centre = simplex::centre(&[0, 1, 2].map(|corner| mesh.point(nodes[corner])));
        facets.push(Facet { face: face_id(spot(centre)?.triangle), ..*facet });
    }
    for (index, element) in mesh.elements().enumerate() {
        let is_solid = element.shape.is_solid();
        faces.extend((!is_solid).then(|| spot(mesh.centre(index))).transpose()?.map(|own| face_id(own.triangle)));
        for &node in element.nodes {
            if ties[node as usize].is_none() {
                ties[node as usize] = Some(if is_solid {
                    Tie::Body(bodies[index].into())
                } else {
                    part.on_face(&spot(mesh.point(node))?).1
                });
            }
        }
    }
    mesh.tie(ties.into_iter().flatten().collect(), faces);
    if mesh.has_solids() {
        mesh.label_solids(&bodies, facets);
    }
    Ok(mesh.without(removed))
}
