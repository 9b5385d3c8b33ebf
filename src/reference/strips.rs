//! Finds the faces that are fillets, beads and flanges, and measures their widths.

use super::inclination::{Walk, across, beyond};
use crate::geometry::Part;
use crate::math::{Vec3, angle, unit};
use crate::mesh::Side;

/// A face that turns by this many radians from side to side is a bend, and so is a fold of as much.
const BEND: f64 = 0.25;
/// The far side of a strip runs within this cosine of the near one.
const PARALLEL: f64 = 0.9;
/// A face is a strip if it is crossed in the same manner from this share of its outline.
const SHARE: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StripKind {
    Fillet,
    Bead,
    Flange,
}

/// One way across a strip.
pub(crate) struct Crossing {
    pub middle: Vec3,
    pub along: Vec3,
    pub width: f64,
    /// The index of the edge that it starts from.
    pub edge: usize,
}

pub(crate) struct Strip {
    pub face: u32,
    pub kind: StripKind,
    /// The median of its crossings.
    pub width: f64,
    pub crossings: Vec<Crossing>,
}

/// What lies beyond one side of a face.
#[derive(Clone, Copy, PartialEq)]
enum Border {
    Free,
    /// A flat face, or one that goes on as this one does.
    Smooth,
    /// A fillet or fold, and whether it turns towards the normal.
    Bend(bool),
}

/// Whether a walk ends on the side to which its first normal points.
fn rises(walk: &Walk) -> bool {
    (walk.end - walk.start).dot(&walk.start_normal) > 0.0
}

fn border(part: &Part, side: &Side, normal: &Vec3, curvature: f64, reach: f64) -> Border {
    let Some(other) = beyond(part, side) else { return Border::Free };
    let walk = across(part, &other, reach);
    if angle(normal, &walk.start_normal) > BEND {
        Border::Bend((walk.end - walk.start).dot(normal) > 0.0)
    } else if walk.turn > BEND && walk.turn > 0.3 * curvature * walk.length {
        Border::Bend(rises(&walk))
    } else {
        Border::Smooth
    }
}

fn cross(part: &Part, side: &Side, edge: usize, reach: f64) -> Option<(StripKind, Crossing)> {
    let direction = |side: &Side| unit(part.points[side.to as usize] - part.points[side.from as usize]);
    let walk = across(part, side, reach);
    let exit = walk.exit.filter(|exit| direction(exit).dot(&direction(side)).abs() > PARALLEL)?;
    let curvature = walk.turn / walk.length;
    let borders = [(side, &walk.start_normal), (&exit, &walk.end_normal)]
        .map(|(side, normal)| border(part, side, normal, curvature, reach));
    let is_round = walk.turn > BEND;
    let kind = match borders {
        [Border::Bend(a), Border::Bend(b)] if a == b && !(is_round && a == rises(&walk)) => StripKind::Bead,
        _ if is_round => StripKind::Fillet,
        [Border::Free, Border::Bend(_)] | [Border::Bend(_), Border::Free] => StripKind::Flange,
        _ => return None,
    };
    Some((kind, Crossing { middle: (walk.start + walk.end) * 0.5, along: direction(side), width: walk.length, edge }))
}

/// The strips that are narrower than `reach`, by ascending face.
pub(crate) fn find(part: &Part, reach: f64) -> Vec<Strip> {
    let mut sides = Vec::new();
    for (index, edge) in part.edges.iter().enumerate() {
        for side in edge.nodes.windows(2).flat_map(|pair| part.sides.between(pair[0], pair[1])) {
            let length = (part.points[side.to as usize] - part.points[side.from as usize]).norm();
            sides.push((part.triangles[side.element as usize].face, length, cross(part, side, index, reach)));
        }
    }
    sides.sort_by_key(|side| side.0);
    let mut strips = Vec::new();
    for outline in sides.chunk_by_mut(|a, b| a.0 == b.0) {
        let length_of = |kind: Option<StripKind>| -> f64 {
            let counts =
                |found: &Option<(StripKind, Crossing)>| kind.is_none() || found.as_ref().map(|found| found.0) == kind;
            outline.iter().filter(|side| counts(&side.2)).map(|side| side.1).sum()
        };
        let kinds = [StripKind::Flange, StripKind::Bead, StripKind::Fillet].map(|kind| (kind, length_of(Some(kind))));
        let (kind, length) = kinds.into_iter().fold(kinds[0], |best, next| if next.1 > best.1 { next } else { best });
        if length < SHARE * length_of(None) {
            continue;
        }
        let mut crossings: Vec<Crossing> = outline
            .iter_mut()
            .filter_map(|side| side.2.take())
            .filter(|found| found.0 == kind)
            .map(|found| found.1)
            .collect();
        // A strip can be crossed from end to end too.
        let mut widths: Vec<f64> = crossings.iter().map(|crossing| crossing.width).collect();
        widths.sort_by(f64::total_cmp);
        let width = widths[widths.len() / 2];
        crossings.retain(|crossing| (0.5..2.0).contains(&(crossing.width / width)));
        strips.extend((!crossings.is_empty()).then_some(Strip { face: outline[0].0, kind, width, crossings }));
    }
    strips
}
