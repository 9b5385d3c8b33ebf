//! Fills holes in facets, following the curvature around them.

mod collar;
mod fair;
mod patch;
mod rims;
mod span;

use super::orient::orient;
use super::part::{Soup, Triangle};
use crate::error::Result;
use crate::math::{Bounds, Tree, Vec2, Vec3, show, triangles_cross};
use crate::mesh::Sides;
use crate::workers::{Monitor, report};
use collar::Collar;
pub(crate) use patch::Patch;
pub(crate) use rims::{Rim, find as rims};

const STAGE: &str = "filling holes";
/// A rim with more nodes than this is left open.
const MOST_RIM_NODES: usize = 5000;
/// Of each outcome, so many holes are named.
const MOST_NAMED: usize = 10;

/// The facets as they were before any filling.
pub(crate) struct Surface<'a> {
    soup: &'a Soup,
    sides: Sides,
    /// The triangles at each node.
    fans: Vec<Vec<u32>>,
    tree: Tree,
}

impl<'a> Surface<'a> {
    pub fn new(soup: &'a Soup, sides: Sides) -> Self {
        let mut fans = vec![Vec::new(); soup.points.len()];
        for (triangle, index) in soup.triangles.iter().zip(0..) {
            triangle.nodes.iter().for_each(|&node| fans[node as usize].push(index));
        }
        let tree = Tree::new(soup.triangles.iter().map(|triangle| Bounds::of(triangle.corners(&soup.points))));
        Self { soup, sides, fans, tree }
    }

    /// Whether a patch runs through triangles that do not touch its rim.
    fn is_crossed_by(&self, patch: &Patch, rim: &Rim) -> bool {
        let mut on_rim = rim.nodes.clone();
        on_rim.sort_unstable();
        patch.triangles.iter().any(|&triangle| {
            let own = patch.corners(triangle);
            let near = self.tree.near(&Bounds::of(own)).into_iter().map(|index| &self.soup.triangles[index]);
            near.filter(|other| other.nodes.iter().all(|node| on_rim.binary_search(node).is_err())).any(|other| {
                triangles_cross([own, other.corners(&self.soup.points)].as_flattened(), [0, 1, 2], [3, 4, 5])
            })
        })
    }

    /// The patch and what became of the hole; only the latter if it stays open. `amend` may change a patch, and
    /// refuses one that overhangs.
    pub fn patch(
        &self,
        rim: &Rim,
        amend: &dyn Fn(&mut Patch) -> bool,
        monitor: &mut dyn Monitor,
    ) -> Result<(Option<Patch>, &'static str)> {
        if rim.nodes.len() > MOST_RIM_NODES {
            return Ok((None, "left open, as its rim has more than 5000 nodes"));
        }
        let points: Vec<Vec3> = rim.nodes.iter().map(|&node| self.soup.points[node as usize]).collect();
        let is_taken = |a: u32, b: u32| !self.sides.between(rim.nodes[a as usize], rim.nodes[b as usize]).is_empty();
        let Some(triangles) = span::span(&points, &is_taken, monitor)? else {
            return Ok((None, "left open, as every way across it is an edge already"));
        };
        let mut taut = Patch::new(points, triangles);
        taut.refine(&is_taken, monitor)?;
        let collar = Collar::new(self, rim);
        if !collar.wants_flat
            && let Some(mut round) = fair::fair(taut.clone(), &collar, &is_taken, monitor)?
            && amend(&mut round)
            && !self.is_crossed_by(&round, rim)
        {
            return Ok((Some(round), "filled"));
        }
        if !amend(&mut taut) {
            return Ok((None, "left open, as its filling would have an undercut"));
        }
        Ok(match (self.is_crossed_by(&taut, rim), collar.wants_flat) {
            (true, _) => (None, "left open, as its filling would run through other facets"),
            (false, true) => (Some(taut), "filled"),
            (false, false) => {
                (Some(taut), "filled straight across, as a curved filling would fold or run through facets")
            }
        })
    }
}

fn append(soup: &mut Soup, rim: &Rim, patch: &Patch) {
    let first = soup.points.len() as u32;
    let number = |node: u32| rim.nodes.get(node as usize).copied().unwrap_or_else(|| first + node - patch.rim as u32);
    soup.points.extend(&patch.points[patch.rim..]);
    soup.triangles.extend(patch.triangles.iter().map(|nodes| Triangle {
        nodes: nodes.map(number),
        face: 0,
        uvs: [Vec2::zeros(); 3],
        normals: [Vec3::zeros(); 3],
    }));
}

fn notices(mut outcomes: Vec<(&Rim, &str)>, points: &[Vec3]) -> Vec<String> {
    outcomes.sort_by_key(|outcome| outcome.1);
    let named = |(rim, outcome): &(&Rim, &str)| {
        let width: f64 = format!("{:.2e}", rim.width).parse().unwrap_or(rim.width);
        format!("the opening {width} wide at {}: {outcome}", show(&points[rim.nodes[0] as usize]))
    };
    let mut notices = Vec::new();
    for alike in outcomes.chunk_by(|a, b| a.1 == b.1) {
        notices.extend(alike.iter().take(MOST_NAMED).map(named));
        let more = alike.len().saturating_sub(MOST_NAMED);
        notices.extend((more > 0).then(|| format!("further openings, each {}: {more}", alike[0].1)));
    }
    notices
}

/// Fills each hole of welded facets that is narrower than `widest`, and says what was filled or left open, and where.
/// It may turn triangles over to agree with their neighbours. New points and triangles are appended.
pub(crate) fn fill(soup: &mut Soup, widest: f64, monitor: &mut dyn Monitor) -> Result<Vec<String>> {
    if widest <= 0.0 {
        return Ok(Vec::new());
    }
    report(monitor, STAGE, 0, 1)?;
    let mut apart = soup.triangles.clone();
    apart.iter_mut().zip(0..).for_each(|(triangle, index)| triangle.face = index);
    let flips = orient(&soup.points, &apart, apart.len(), |face| face as usize).flips;
    soup.triangles.iter_mut().zip(flips).filter(|entry| entry.1).for_each(|entry| entry.0.flip());

    let sides = soup.sides();
    let mut rims = rims::find(soup, &sides);
    rims.retain(|rim| rim.width < widest);
    if rims.is_empty() {
        return Ok(Vec::new());
    }
    let (surface, mut patches, mut outcomes) = (Surface::new(soup, sides), Vec::new(), Vec::new());
    for (index, rim) in rims.iter().enumerate() {
        report(monitor, STAGE, index, rims.len())?;
        let (patch, outcome) = match rim.is_border {
            true => (None, "left open, as it is the outer border of a sheet"),
            false => surface.patch(rim, &|_| true, monitor)?,
        };
        patches.extend(patch.map(|patch| (rim, patch)));
        outcomes.push((rim, outcome));
    }
    patches.iter().for_each(|(rim, patch)| append(soup, rim, patch));
    Ok(notices(outcomes, &soup.points))
}
