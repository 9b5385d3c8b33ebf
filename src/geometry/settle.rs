//! The last projection: moves nodes from fitted curves and surfaces onto the host's own.

use rustc_hash::FxHashMap;

use super::brep::{Brep, Edge, Face};
use super::checked::Checked;
use super::host::Host;
use crate::error::Result;
use crate::math::{Vec2, Vec3};
use crate::mesh::{Mesh, Tie};
use crate::workers::{Monitor, report};

fn on_face(host: &Checked, face: &Face, point: Vec3, uv: Vec2) -> Result<(Vec3, Tie)> {
    let uv = host.surface_closest(face.id, point, uv)?.map_or(uv, |closest| face.surface.within(closest));
    Ok((host.surface_point(face.id, uv)?, Tie::Face(face.id, uv.into())))
}

fn on_edge(host: &Checked, edge: &Edge, point: Vec3, t: f64) -> Result<(Vec3, Tie)> {
    let t =
        host.curve_closest(edge.id, point, t)?.map_or(t, |closest| closest.clamp(edge.interval[0], edge.interval[1]));
    Ok((host.curve_point(edge.id, t)?, Tie::Edge(edge.id, t)))
}

/// `limit` is how far a node may move: further, and the host is not the one that was read. Returns whether any has.
pub fn settle(brep: &Brep, host: &dyn Host, mesh: &mut Mesh, limit: f64, monitor: &mut dyn Monitor) -> Result<bool> {
    let host = Checked(host);
    let faces: FxHashMap<i64, &Face> =
        brep.faces.iter().filter(|face| face.fitted).map(|face| (face.id, face)).collect();
    let edges: FxHashMap<i64, &Edge> =
        brep.edges.iter().filter(|edge| edge.fitted).map(|edge| (edge.id, edge)).collect();
    let mut has_moved = false;
    for node in 0..mesh.ties().len() {
        if node % 1024 == 0 {
            report(monitor, "projecting nodes", node, mesh.ties().len())?;
        }
        let point = mesh.point(node as u32);
        // A node that has left the part for a reason stays where it is.
        let is_at = |tie: Vec3| (tie - point).norm() <= 1e-6 * limit;
        let (what, id, moved) = match mesh.ties()[node] {
            Tie::Face(id, uv) if faces.get(&id).is_some_and(|face| is_at(face.surface.point(uv.into()))) => {
                ("face", id, on_face(&host, faces[&id], point, uv.into()))
            }
            Tie::Edge(id, t)
                if edges.get(&id).and_then(|edge| edge.curve.as_ref()).is_some_and(|curve| is_at(curve.point(t))) =>
            {
                ("edge", id, on_edge(&host, edges[&id], point, t))
            }
            _ => continue,
        };
        let (target, tie) = moved.map_err(|error| error.at(format_args!("{what} {id}")))?;
        let distance = (target - point).norm();
        crate::error::ensure!(
            distance <= limit,
            Geometry,
            "{what} {id}: the host's point near {} is {distance:.3e} from what was read; if the model has changed, \
             read it again",
            crate::math::show(&point)
        );
        mesh.move_node(node, target, tie);
        has_moved = true;
    }
    Ok(has_moved)
}
