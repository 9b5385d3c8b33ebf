//! Where the boundary of a solid mesh folds or crosses itself, as it can in a slot that is narrow beside the size.

use super::block::Block;
use super::bodies::Group;
use super::hull::Hull;
use crate::error::Result;
use crate::math::{Each, NONE, Vec3, angle};
use crate::mesh::{Side, Sides};
use crate::mesher::volume::{Face, crossings};

/// Neighbours that enclose fewer radians are folded, unless the part has a knife edge there.
const FOLD: f64 = 0.2;

#[derive(Default)]
pub struct Trouble {
    pub places: Vec<Vec3>,
    /// Of the faces there.
    pub nodes: Vec<u32>,
}

pub fn find(block: &Block, hull: &Hull, groups: &[Group]) -> Result<Trouble> {
    let sides = block.sides_in(&hull.covers);
    let faces: Vec<_> = sides.iter().map(|&(element, side, _)| block.face(element, side)).collect();
    let point = |node: u32| block.points[node as usize];
    let centre = |face: usize| faces[face].iter().map(|&node| point(node)).sum::<Vec3>() / faces[face].len() as f64;
    let is_on_knife = |node: &u32| {
        let anchor = &hull.nodes[node].anchor;
        anchor.pinned || (anchor.line != NONE && hull.site.is_knife(anchor.line))
    };
    let mut trouble = Trouble::default();
    let mut add = |place: Vec3, pair: [usize; 2]| {
        trouble.places.push(place);
        trouble.nodes.extend(pair.iter().flat_map(|&face| &faces[face]));
    };
    for group in Sides::new(faces.iter().map(|face| &face[..])).edges() {
        let &[first @ Side { from, to, .. }, second] = group else { continue };
        let across = |side: Side| (point(to) - point(from)).cross(&(centre(side.element as usize) - point(from)));
        if angle(&across(first), &across(second)) < FOLD && ![from, to].iter().any(is_on_knife) {
            add(0.5 * (point(from) + point(to)), [first, second].each(|side| side.element as usize));
        }
    }

    let halves = |face: usize| (2..faces[face].len()).map(move |last| (face, [0, last - 1, last]));
    let (owners, triangles): (Vec<usize>, Vec<Face>) = (0..faces.len())
        .flat_map(halves)
        .map(|(face, corners)| (face, corners.each(|corner| faces[face][corner])))
        .unzip();
    let counts = |a: usize, b: usize| {
        let [a, b] = [owners[a], owners[b]];
        // The halves of warped quads may cross beside a common node though the quads do not.
        let is_clear = faces[a].len() == 3 || !faces[a].iter().any(|node| faces[b].contains(node));
        is_clear && groups.iter().any(|group| [a, b].iter().all(|&face| group.has[sides[face].2.patch as usize]))
    };
    for pair in crossings(&block.points, &triangles, counts, hull.site.stop)? {
        add(centre(owners[pair[0]]), pair.each(|triangle| owners[triangle]));
    }
    Ok(trouble)
}
