//! Makes a quilt of a draft, joining its triangles into quads, the squarest first.

use smallvec::SmallVec;

use super::{Cell, Node, Quilt, Seam};
use crate::error::Result;
use crate::math::{Each, NONE, Vec3, unit};
use crate::mesher::draft::Draft;
use crate::score::Pricer;

/// No pair is joined that would have a corner with a smaller sine. The optimiser may still join it.
const FLATTEST: f64 = 0.35;

/// 0 for a flat rectangle; `None` if the quad is not clearly convex.
fn skewness(corners: [Vec3; 4]) -> Option<f64> {
    let sides = [0, 1, 2, 3].each(|i| unit(corners[(i + 1) % 4] - corners[i]));
    let normal = unit((corners[2] - corners[0]).cross(&(corners[3] - corners[1])));
    let sines = [0, 1, 2, 3].each(|i| sides[i].cross(&sides[(i + 1) % 4]).dot(&normal));
    sines.iter().all(|&sine| sine > FLATTEST).then(|| sines.iter().map(|sine| 1.0 - sine).sum())
}

impl<'a> Quilt<'a> {
    /// The draft must be compact.
    pub fn new(draft: Draft<'a>, pricer: &'a Pricer) -> Result<Self> {
        let (site, count) = (draft.site, draft.vertices.len());
        let (mut pairs, mut seams, mut cells) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_paired = vec![false; draft.web.faces.len()];
        for [a, b] in draft.edges() {
            site.stop.check()?;
            let (line, ends) = (draft.web.line(a, b), [draft.vertex(a), draft.vertex(b)]);
            if line != NONE {
                let arc = site.arc_between(line, ends, &((ends[0].point + ends[1].point) * 0.5));
                seams.push(([a, b], Seam { line, arc }));
            } else if site.settings.wants_quads()
                && let Some((faces, [first, second])) = draft.web.flipped(a, b)
            {
                let nodes = [first.vertices[0], first.vertices[1], second.vertices[0], second.vertices[1]];
                pairs.extend(
                    skewness(nodes.each(|node| draft.vertex(node).point)).map(|skewness| (skewness, faces, nodes)),
                );
            }
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut add = |face: u32, nodes: &[u32]| {
            let patch = draft.web.face(face).patch;
            let homes = nodes.iter().map(|&node| draft.vertex(node).home);
            let home = homes.clone().find(|&home| site.ground.patches[home as usize] == patch);
            cells.push(Cell { patch, home: home.unwrap_or(draft.vertex(nodes[0]).home), ..Cell::GONE.with(nodes) });
        };
        for (_, faces, nodes) in pairs {
            if faces.iter().all(|&face| !is_paired[face as usize]) {
                faces.iter().for_each(|&face| is_paired[face as usize] = true);
                add(faces[0], &nodes);
            }
        }
        for (face, index) in draft.web.faces.iter().zip(0..).filter(|entry| !is_paired[entry.1 as usize]) {
            add(index, &face.vertices);
        }
        // Neighbours lie near each other in memory too.
        cells.sort_by_key(|cell| cell.home);
        let Draft { vertices, web, .. } = draft;
        drop(web);
        let mut quilt = Self {
            site,
            pricer,
            points: vertices.iter().map(|vertex| vertex.point).collect(),
            nodes: vertices.into_iter().map(Node::on).collect(),
            stars: vec![SmallVec::new(); count],
            seams: vec![SmallVec::new(); count],
            cells: Vec::new(),
            cost: 0.0,
            allows_triangles: true,
            journal: Vec::new(),
            old_nodes: Vec::new(),
            is_restless: vec![true; count],
            is_sketch: false,
        };
        seams.into_iter().for_each(|(ends, seam)| quilt.put_seam(ends, Some(seam)));
        for (cell, index) in cells.iter().zip(0..) {
            cell.nodes().iter().for_each(|&node| quilt.stars[node as usize].push(index));
        }
        quilt.cells = site.stop.map(cells.len(), |index| quilt.priced(cells[index]))?;
        Ok(quilt)
    }
}
