//! Triangles that close a hole.

use crate::geometry::{Part, Triangle};
use crate::math::{Each, Vec3, area_vector, barycentric, unit};
use crate::mesh::{Side, chains};
use crate::reference::Hole;

/// A cap's normal is within this cosine of the surface's all round it. The end of a tube or collar stays open.
const FLUSH: f64 = 0.7;
/// A hole with less area than this share of its rim's length squared is a slit, whose cap faces no way.
const SLIT: f64 = 0.004;

/// The rim's sides in the order in which the cap passes their ends; `None` unless it is one simple loop.
fn rim(part: &Part, hole: &Hole) -> Option<Vec<Side>> {
    let pairs = hole.edges.iter().flat_map(|&edge| part.edges[edge].nodes.windows(2));
    let sides: Vec<Side> = pairs.map(|pair| part.sides.between(pair[0], pair[1])[0]).collect();
    let segments: Vec<[u32; 2]> = sides.iter().map(|side| [side.to, side.from]).collect();
    let [chain] = &chains(&segments, |_| true)[..] else { return None };
    let rim: Vec<Side> = chain.segments.iter().map(|&side| sides[side]).collect();
    (rim.len() > 2 && (0..rim.len()).all(|i| rim[i].from == rim[(i + 1) % rim.len()].to)).then_some(rim)
}

/// Each triangle with one of the part's beside it. `place` gives a node's point.
pub fn cap(part: &Part, hole: &Hole, place: impl Fn(u32) -> Vec3) -> Option<Vec<(Triangle, u32)>> {
    let mut rim = rim(part, hole)?;
    let normal_at = |side: &Side| part.triangles[side.element as usize].normals[(side.corner as usize + 1) % 3];
    let origin = place(rim[0].to);
    let area: Vec3 = rim.iter().map(|side| area_vector(&[origin, place(side.to), place(side.from)])).sum();
    let length: f64 = rim.iter().map(|side| (place(side.to) - place(side.from)).norm()).sum();
    let is_slit = area.norm() < SLIT * length * length;
    if !is_slit && rim.iter().any(|side| normal_at(side).dot(&unit(area)) < FLUSH) {
        return None;
    }
    let mut triangles = Vec::new();
    while rim.len() > 2 {
        let ear = |i: usize| [i + rim.len() - 1, i, i + 1].each(|i| rim[i % rim.len()]);
        let opening = |i: usize| {
            let [a, b, c] = ear(i).each(|side| place(side.to));
            let opening = crate::math::angle(&(a - b), &(c - b));
            let is_convex = is_slit || area_vector(&[a, b, c]).dot(&area) > 0.0;
            (if is_convex { opening } else { std::f64::consts::TAU - opening }, i)
        };
        let is_empty = |i: usize| {
            let nodes = ear(i).each(|side| side.to);
            let holds = |side: &Side| {
                barycentric(&place(side.to), &nodes.each(&place))
                    .is_some_and(|weights| weights.iter().all(|&w| w >= 0.0))
            };
            (rim.len() == 3 || part.sides.between(nodes[0], nodes[2]).is_empty())
                && (is_slit || !rim.iter().any(|side| !nodes.contains(&side.to) && holds(side)))
        };
        let mut ears: Vec<(f64, usize)> = (0..rim.len()).map(opening).collect();
        ears.sort_by(|a, b| a.0.total_cmp(&b.0));
        let sharpest = ears.into_iter().map(|ear| ear.1).find(|&i| is_empty(i))?;
        let (sides, beside) = (ear(sharpest), rim[sharpest].element);
        let (nodes, normals) = (sides.each(|side| side.to), sides.each(|side| normal_at(&side)));
        triangles.push((Triangle { nodes, normals, ..part.triangles[beside as usize] }, beside));
        rim.remove(sharpest);
    }
    Some(triangles)
}
