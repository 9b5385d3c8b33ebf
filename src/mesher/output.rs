//! Lifts a finished mesh from the ground onto the part, and ties each node to the host's geometry.

use rustc_hash::FxHashMap;

use super::quilt::{Cell, Node, Quilt};
use super::site::{Site, Vertex};
use crate::error::{Result, reserved};
use crate::geometry::{Geometry, Part, Spot};
use crate::math::{Each, NONE, Vec3, locate, nearest_in_triangle};
use crate::mesh::{Mesh, Shape, Tie, curved};

/// The surface beside a hole stands for its cap if it passes within this many resolutions.
const NEAR_CAP: f64 = 0.1;

fn on_vertex(part: &Part, node: u32) -> Option<(Vec3, Tie)> {
    part.vertex_id(node).map(|id| (part.points[node as usize], Tie::Vertex(id)))
}

fn on_face(site: &Site, geometry: &Geometry, vertex: &Vertex) -> (Vec3, Tie) {
    let (ground, part) = (site.ground, &geometry.part);
    if let Some(beside) = ground.beside_cap(vertex.home) {
        let on_cap = ground.to_model(&vertex.point);
        let (point, tie) = part.on_surface(&Spot { triangle: beside as usize, weights: [1.0 / 3.0; 3] }, &on_cap);
        return (if (point - on_cap).norm() < NEAR_CAP * geometry.resolution() { point } else { on_cap }, tie);
    }
    let triangle = vertex.home as usize;
    let at_tip = ground.triangles[triangle].into_iter().find(|&node| ground.point(node) == vertex.point);
    let weights = nearest_in_triangle(&vertex.point, &ground.corners(vertex.home)).0;
    at_tip.and_then(|node| on_vertex(part, node)).unwrap_or_else(|| part.on_face(&Spot { triangle, weights }))
}

pub fn on_part(site: &Site, geometry: &Geometry, vertex: &Vertex) -> (Vec3, Tie) {
    let Some(line) = site.lines.get(vertex.line as usize) else { return on_face(site, geometry, vertex) };
    let (part, (index, share)) = (&geometry.part, locate(&line.arcs, vertex.arc));
    let at_node = [0.0, 1.0].iter().position(|end| (share - end).abs() < 1e-9).map(|end| line.nodes[index + end]);
    at_node.and_then(|node| on_vertex(part, node)).unwrap_or_else(|| {
        let chord = &line.chords[index];
        let edge = &part.edges[chord.edge];
        let t = part.edge_parameter(
            edge,
            chord.index,
            if chord.nodes[0] == line.nodes[index] { share } else { 1.0 - share },
        );
        (part.on_edge(edge, t)[0], Tie::Edge(edge.id, t))
    })
}

pub fn lift_node(site: &Site, geometry: &Geometry, node: &Node) -> (Vec3, Tie) {
    let (point, tie) = on_part(site, geometry, &node.anchor);
    match site.rules.fixed_points.get(node.anchor.wish as usize) {
        Some(fixed) => (fixed.model, tie),
        None => (point + node.offset * geometry.resolution(), tie),
    }
}

/// Gives each side a node in its middle, and returns the middles of each cell.
fn add_middles(
    quilt: &Quilt,
    geometry: &Geometry,
    numbers: &[u32],
    nodes: &mut Vec<(Vec3, Tie)>,
) -> Result<Vec<[u32; 4]>> {
    let (mut known, mut middles) = (FxHashMap::default(), reserved(quilt.cells().count())?);
    for cell in quilt.cells() {
        quilt.site.stop.check()?;
        nodes.try_reserve(4)?;
        let mut own = [NONE; 4];
        for (middle, [a, b]) in own.iter_mut().zip(cell.sides()) {
            *middle = *known.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                let [from, to] = [a, b].each(|end| nodes[numbers[end as usize] as usize]);
                let lifted = quilt.middle(a, b, cell).map(|vertex| on_part(&quilt.site, geometry, &vertex));
                nodes.push(lifted.unwrap_or(((from.0 + to.0) * 0.5, from.1)));
                nodes.len() as u32 - 1
            });
        }
        middles.push(own);
    }
    Ok(middles)
}

pub fn lift(quilt: &Quilt, geometry: &Geometry, second_order: bool) -> Result<Mesh> {
    let site = &quilt.site;
    let (live, numbers) = quilt.numbering();
    let mut nodes = site.stop.map(live.len(), |place| lift_node(site, geometry, quilt.node(live[place])))?;
    let middles = if second_order { add_middles(quilt, geometry, &numbers, &mut nodes)? } else { Vec::new() };

    let (mut mesh, mut faces) = (Mesh::new(), reserved(quilt.cells().count())?);
    mesh.add_nodes(&nodes.iter().map(|node| node.0.into()).collect::<Vec<_>>())?;
    for shape in if second_order { [Shape::Quad8, Shape::Tri6] } else { [Shape::Quad4, Shape::Tri3] } {
        let (mut connectivity, count) = (Vec::new(), shape.corner_count());
        let has_shape = |entry: &(usize, &Cell)| entry.1.nodes().len() == count;
        for (index, cell) in quilt.cells().enumerate().filter(has_shape) {
            connectivity.try_reserve(shape.node_count())?;
            connectivity.extend(cell.nodes().iter().map(|&node| numbers[node as usize]));
            connectivity.extend(middles.get(index).iter().flat_map(|middles| &middles[..count]));
            let triangle = site.ground.beside_cap(cell.home).unwrap_or(cell.home);
            faces.push(geometry.part.face_id(geometry.part.triangles[triangle as usize].face));
        }
        mesh.add_elements(shape, &connectivity)?;
    }
    mesh.tie(nodes.into_iter().map(|node| node.1).collect(), faces);
    let mut mesh = mesh.with_thickness(geometry.thickness());
    curved::straighten_inverted(&mut mesh, site.stop)?;
    Ok(mesh)
}
