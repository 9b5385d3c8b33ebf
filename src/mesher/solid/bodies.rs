//! Which patches of a part bound which body, and whether those are closed and do not cross themselves.

use crate::error::{Error, Result, error};
use crate::geometry::Part;
use crate::math::{Each, Vec3, area_vector, centroid, show, unit};
use crate::mesh::{Side, Sides};
use crate::mesher::ground::Ground;
use crate::mesher::volume::{Face, crossings};
use crate::workers::Stop;

/// Faces that reach through each other by less than this many resolutions may do so only as they are triangulated.
const DEPTH: f64 = 0.02;

/// Patches that are filled together. Bodies that touch or overlap are filled apart.
pub struct Group {
    /// `None` where the host names none, and each chamber is a body.
    pub body: Option<u32>,
    /// For each patch.
    pub has: Vec<bool>,
}

impl Group {
    fn triangles(&self, ground: &Ground) -> (Vec<u32>, Vec<Face>) {
        let own = (0..).zip(&ground.triangles).filter(|entry| self.has[ground.patches[entry.0 as usize] as usize]);
        own.map(|(triangle, &nodes)| (triangle, nodes)).unzip()
    }

    /// A triangle and a side of it that no other has.
    fn gap(&self, ground: &Ground) -> Option<(u32, Side)> {
        let (numbers, faces) = self.triangles(ground);
        let sides = Sides::new(faces.iter().map(|face| &face[..]));
        sides.edges().find(|group| group.len() == 1).map(|group| (numbers[group[0].element as usize], group[0]))
    }

    fn check_apart(&self, ground: &Ground, part: &Part, stop: &Stop) -> Result<()> {
        let (numbers, faces) = self.triangles(ground);
        let reaches_through = |first: usize, second: usize| {
            let (plane, corners) = (ground.corners(numbers[first]), ground.corners(numbers[second]));
            let heights = corners.each(|corner| unit(area_vector(&plane)).dot(&(corner - plane[0])));
            heights.iter().any(|&height| height > DEPTH) && heights.iter().any(|&height| height < -DEPTH)
        };
        let counts = |first, second| reaches_through(first, second) && reaches_through(second, first);
        let Some(pair) =
            crossings(&ground.points, &faces, counts, stop)?.first().map(|pair| pair.each(|own| numbers[own]))
        else {
            return Ok(());
        };
        let ([first, second], place) = (
            pair.each(|own| face_id(ground, part, own)),
            centroid(&ground.triangles[pair[0] as usize].each(|node| part.points[node as usize])),
        );
        let place = show(&place);
        Err(error!(Geometry, "the boundary crosses itself: face {first} meets face {second} near {place}"))
    }
}

pub fn face_id(ground: &Ground, part: &Part, triangle: u32) -> i64 {
    part.face_id(part.triangles[ground.beside_cap(triangle).unwrap_or(triangle) as usize].face)
}

fn open(ground: &Ground, part: &Part, (triangle, side): (u32, Side)) -> Error {
    let place: Vec3 = 0.5 * (part.points[side.from as usize] + part.points[side.to as usize]);
    let is_side = |pair: &[u32]| pair.contains(&side.from) && pair.contains(&side.to);
    let edge = part.edges.iter().find(|edge| edge.nodes.windows(2).any(is_side));
    error!(
        Geometry,
        "the boundary is open: face {} has no neighbour{} near {}; solid elements need a closed part, so mend it or \
         raise geometry.sewing",
        face_id(ground, part, triangle),
        edge.map_or(String::new(), |edge| format!(" at edge {}", edge.id)),
        show(&place)
    )
}

pub fn groups(ground: &Ground, part: &Part, stop: &Stop) -> Result<Vec<Group>> {
    let nothing = || vec![false; ground.planes.len()];
    let (mut groups, mut rest) = (Vec::new(), Group { body: None, has: nothing() });
    if let Some(brep) = part.brep.as_ref().filter(|brep| brep.body_count > 1) {
        groups.extend((0..brep.body_count as u32).map(|body| Group { body: Some(body), has: nothing() }));
        for (triangle, &patch) in part.triangles.iter().zip(&ground.patches) {
            brep.faces[triangle.face as usize].bodies.iter().for_each(|&body| groups[body].has[patch as usize] = true);
        }
        // Sheets that the host holds apart may close only together.
        for open in groups.extract_if(.., |group| group.gap(ground).is_some()) {
            rest.has.iter_mut().zip(open.has).for_each(|(all, own)| *all |= own);
        }
    } else {
        rest.has.fill(true);
    }
    rest.gap(ground).map_or(Ok(()), |gap| Err(open(ground, part, gap)))?;
    groups.push(rest);
    groups.retain(|group| group.has.contains(&true));
    groups.iter().try_for_each(|group| group.check_apart(ground, part, stop)).map(|()| groups)
}
