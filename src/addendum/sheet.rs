//! Checks that a part is one sheet, and finds its outline and its holes.

use crate::error::{Result, ensure, error};
use crate::geometry::holes::{self, Rim};
use crate::geometry::{Part, Soup};
use crate::math::{Sets, show};

pub fn check(part: &Part) -> Result<()> {
    ensure!(
        part.sides.edges().any(|group| group.len() == 1),
        Geometry,
        "the part is closed, and an addendum needs an outline; for a sheet-metal solid, use --midsurface (the option \
         midsurface)"
    );
    let mut pieces = Sets::new(part.triangles.len());
    for group in part.sides.edges() {
        match group {
            [_] => {}
            [a, b] if a.from == b.to => _ = pieces.join(a.element as usize, b.element as usize),
            _ => {
                let place = show(&part.points[group[0].from as usize]);
                return Err(error!(
                    Geometry,
                    "the part is no single sheet with two sides: it branches or twists at {place}"
                ));
            }
        }
    }
    let (labels, count) = pieces.labels();
    let named = |triangle: usize| {
        format!("face {} at {}", part.face_id(part.triangles[triangle].face), show(&part.corners(triangle)[0]))
    };
    match labels.iter().position(|&label| label > 0) {
        None => Ok(()),
        Some(other) => Err(error!(
            Geometry,
            "the part has {count} pieces, and an addendum needs one: {} is not joined to {}",
            named(other),
            named(0)
        )),
    }
}

/// The outline and the holes of a sheet that faces along z.
pub fn rims(soup: &Soup) -> Result<(Rim, Vec<Rim>)> {
    let mut rims = holes::rims(soup, &soup.sides());
    // A rim runs as its filling would, so the outline runs clockwise.
    let area = |rim: &Rim| {
        let point = |i: usize| soup.points[rim.nodes[i % rim.nodes.len()] as usize].xy();
        (0..rim.nodes.len()).map(|i| point(i).perp(&point(i + 1))).sum::<f64>()
    };
    let outermost = (0..rims.len()).min_by(|&a, &b| area(&rims[a]).total_cmp(&area(&rims[b])));
    let outline = outermost.filter(|&rim| area(&rims[rim]) < 0.0).map(|rim| rims.remove(rim));
    let outline = outline.ok_or_else(|| error!(Geometry, "the part has no area as seen along the press direction"))?;
    Ok((outline, rims))
}
