//! Notices a mesh that fits its part only in other units, or at another place.

use crate::geometry::Summary;
use crate::math::{Bounds, Vec3, area_vector, show};
use crate::mesh::Mesh;

use super::nearby::facets;

/// How much larger a part in millimetres is than its mesh in another unit.
const UNITS: [(&str, f64); 4] = [("metres", 1000.0), ("centimetres", 10.0), ("inches", 25.4), ("feet", 304.8)];
/// A coarse mesh may miss the part's extent by this share.
const SLACK: f64 = 0.06;

fn is_near(ratio: f64, expected: f64) -> bool {
    (ratio / expected - 1.0).abs() <= SLACK
}

fn unit_hint(ratio: f64) -> String {
    let named = |ratio: f64| UNITS.iter().find(|unit| is_near(ratio, unit.1)).map(|unit| unit.0);
    match (named(1.0 / ratio), named(ratio)) {
        (Some(unit), _) => format!(", as if the mesh were in {unit} and the part in millimetres"),
        (_, Some(unit)) => format!(", as if the part were in {unit} and the mesh in millimetres"),
        _ => String::new(),
    }
}

/// What is wrong with a mesh of shells whose box is further than `limit` from the part's, if it is a whole copy.
pub fn misplacement(mesh: &Mesh, part: &Summary, limit: f64) -> Option<String> {
    let elements = 0..mesh.elements().len();
    let own = Bounds::of(elements.clone().flat_map(|element| mesh.outline(element)));
    let wanted = Bounds::of(part.bounds.map(Vec3::from));
    if (own.low - wanted.low).amax().max((own.high - wanted.high).amax()) <= limit {
        return None;
    }
    let area: f64 = elements
        .map(|element| facets(&mesh.outline(element)).map(|facet| area_vector(&facet).norm()).sum::<f64>())
        .sum();
    let (by_area, by_box) = ((area / part.area).sqrt(), own.diagonal() / wanted.diagonal());
    let has_proportions =
        ((own.high - own.low) / by_box - (wanted.high - wanted.low)).amax() <= SLACK * wanted.diagonal();
    let shift = own.centre() - wanted.centre();
    let scale = if has_proportions { by_box } else { by_area };
    let is_outside = (own.low - wanted.low).min() < -limit || (own.high - wanted.high).max() > limit;
    if (has_proportions && is_near(by_area, by_box) && !is_near(scale, 1.0))
        || (!unit_hint(scale).is_empty() && by_box.ln().abs() > 1.5)
    {
        Some(format!(
            "the mesh seems to be in other units: it is {} times as large as the part{}",
            format!("{scale:.3e}").parse().unwrap_or(scale),
            unit_hint(scale)
        ))
    } else if !is_outside || !is_near(by_area, 1.0) {
        (!own.grown(limit).meets(&wanted))
            .then(|| format!("the mesh is in another place: its centre is {} from the part's", show(&shift)))
    } else if has_proportions {
        (shift.amax() > limit)
            .then(|| format!("the mesh is in another place: it is moved by {} from the part", show(&shift)))
    } else {
        Some(format!(
            "the mesh seems to be in another place: it has the part's area, but is turned, and moved by {}",
            show(&shift)
        ))
    }
}
