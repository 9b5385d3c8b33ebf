//! The inclination γ at a point of an edge.

use crate::geometry::{Part, Polyline, Spot};
use crate::math::{Each, NONE, Vec3, angle, blend, locate, unit};
use crate::mesh::Side;

/// A jump of the normal by this many radians between two triangles is a crease, which ends a face of faceted input.
const CREASE: f64 = 0.2;

/// In radians.
#[derive(Clone, Copy)]
pub struct Inclination {
    /// The angle between the two normals on the edge itself.
    pub fold: f64,
    /// The difference between how far the normal turns on one side and on the other.
    pub bend: f64,
}

/// What a walk away from an edge has seen.
pub struct Walk {
    pub start: Vec3,
    pub start_normal: Vec3,
    pub end: Vec3,
    pub end_normal: Vec3,
    pub length: f64,
    pub turn: f64,
    /// The side through which it left the face, unless it ended before.
    pub exit: Option<Side>,
}

fn on_side(triangle: usize, corner: usize, share: f64) -> Spot {
    let mut weights = [0.0; 3];
    (weights[corner], weights[(corner + 1) % 3]) = (1.0 - share, share);
    Spot { triangle, weights }
}

/// Follows the cut of the side's face with the plane through `origin` at right angles to `tangent`.
fn walk(part: &Part, side: &Side, share: f64, origin: &Vec3, tangent: &Vec3, reach: f64) -> Walk {
    let (mut triangle, mut entry) = (side.element as usize, side.corner as usize);
    let (mut point, mut normal) = (*origin, part.normal(&on_side(triangle, entry, share)));
    let mut walk =
        Walk { start: point, start_normal: normal, end: point, end_normal: normal, length: 0.0, turn: 0.0, exit: None };
    for _ in 0..part.triangles.len() {
        let corners = part.corners(triangle);
        let heights = corners.each(|corner| (corner - origin).dot(tangent));
        let crosses = |&corner: &usize| (heights[corner] < 0.0) != (heights[(corner + 1) % 3] < 0.0);
        let Some(exit) = [(entry + 1) % 3, (entry + 2) % 3].into_iter().find(crosses) else { break };
        let share = heights[exit] / (heights[exit] - heights[(exit + 1) % 3]);
        let spot = on_side(triangle, exit, share);
        let (next_point, next_normal) = (blend(&corners, spot.weights), part.normal(&spot));
        let step = (next_point - point).norm();
        let used = if walk.length + step >= reach { (reach - walk.length) / step.max(f64::MIN_POSITIVE) } else { 1.0 };
        walk.turn += used * angle(&normal, &next_normal);
        walk.length += used * step;
        (walk.end, walk.end_normal) = (point.lerp(&next_point, used), next_normal);
        let (here, next) = (&part.triangles[triangle], part.neighbours[triangle][exit]);
        if used < 1.0 || next == NONE || next == side.element || part.triangles[next as usize].face != here.face {
            let [from, to] = [exit, (exit + 1) % 3].each(|corner| here.nodes[corner]);
            walk.exit = (used == 1.0).then_some(Side { from, to, element: triangle as u32, corner: exit as u32 });
            break;
        }
        (triangle, point, normal) = (next as usize, next_point, next_normal);
        entry = part.triangles[triangle].nodes.iter().position(|&node| node == here.nodes[(exit + 1) % 3]).unwrap_or(0);
        if angle(&normal, &part.normal(&on_side(triangle, entry, 1.0 - share))) > CREASE {
            break;
        }
    }
    walk
}

/// Walks from the middle of a side into its face, over `reach` at most.
pub fn across(part: &Part, side: &Side, reach: f64) -> Walk {
    let [from, to] = [side.from, side.to].each(|node| part.points[node as usize]);
    walk(part, side, 0.5, &((from + to) * 0.5), &(to - from), reach)
}

/// The other side of an edge that has two.
pub fn beyond(part: &Part, side: &Side) -> Option<Side> {
    let [a, b] = part.sides.between(side.from, side.to) else { return None };
    Some(if a.element == side.element { *b } else { *a })
}

/// The way from the middle of a side into its face, over `reach`. One triangle alone can be too thin to tell.
pub fn inward(part: &Part, side: &Side, reach: f64) -> Vec3 {
    let walk = across(part, side, reach);
    unit(walk.end - walk.start)
}

/// `None` unless the edge has two sides.
pub fn at(part: &Part, edge: &Polyline, t: f64, reach: f64) -> Option<Inclination> {
    let (chord, share) = locate(&edge.parameters, t);
    // On a node, the plane would pass between no two corners.
    let share = share.clamp(1e-3, 1.0 - 1e-3);
    let [from, to] = [edge.nodes[chord], edge.nodes[chord + 1]];
    let origin = part.points[from as usize].lerp(&part.points[to as usize], share);
    let tangent = part.on_edge(edge, t)[1];
    let [first, second] = part.sides.between(from, to) else { return None };
    let [a, b] = [first, second]
        .each(|side| walk(part, side, if side.from == from { share } else { 1.0 - share }, &origin, &tangent, reach));
    // A face narrower than the reach is compared by its rate of turning, so that being narrow is no bend.
    let rate = |walk: &Walk| if walk.length > 0.0 { walk.turn / walk.length } else { 0.0 };
    let tighter = if rate(&a) > rate(&b) { &a } else { &b };
    Some(Inclination {
        fold: angle(&a.start_normal, &b.start_normal),
        bend: (rate(&a) - rate(&b)).abs() * tighter.length,
    })
}
