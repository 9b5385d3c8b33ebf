//! The boundary of a solid mesh on the part: where its nodes may go, and which of its faces may change.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::math::{Each, NONE, Vec3, area_vector, centroid, unit};
use crate::mesher::quilt::{Node, Quilt, Seam};
use crate::mesher::site::{Site, Vertex};
use crate::mesher::volume::{Face, key, reversed, sides};

/// A change may take the middle of a face or an edge this far from the part, or as far as it was.
const SAG: f64 = 0.07;
/// A face that seems to sag by less than this share of that is not measured.
const GENTLE: f64 = 0.8;

/// What a face of the boundary stands for.
#[derive(Clone, Copy)]
pub struct Cover {
    pub patch: u32,
    /// The ground triangle under it.
    pub home: u32,
    /// Whether the patch looks into the body.
    pub is_reversed: bool,
}

pub fn pair([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

#[derive(Clone)]
pub struct Hull<'a> {
    pub site: Site<'a>,
    pub nodes: FxHashMap<u32, Node>,
    /// By their keys.
    pub covers: FxHashMap<Face, Cover>,
    /// By their pairs.
    pub seams: FxHashMap<[u32; 2], Seam>,
    /// Nodes where bodies meet, at which nothing changes.
    pub frozen: FxHashSet<u32>,
}

/// How a node can move over the part.
pub enum Freedom {
    OnPatch(u32, Vec3),
    /// Between these two nodes.
    OnLine([u32; 2]),
}

impl<'a> Hull<'a> {
    /// With the points and the triangles of a quilt, numbered anew.
    pub fn of(quilt: &Quilt<'a>) -> (Self, Vec<Vec3>, Vec<Face>) {
        let (live, numbers) = quilt.numbering();
        let faces: Vec<Face> =
            quilt.cells().map(|cell| [0, 1, 2].each(|corner| numbers[cell.nodes()[corner] as usize])).collect();
        let covers = quilt.cells().map(|cell| Cover { patch: cell.patch, home: cell.home, is_reversed: false });
        let hull = Self {
            site: quilt.site,
            nodes: (0..).zip(live.iter().map(|&node| *quilt.node(node))).collect(),
            covers: faces.iter().map(|&face| key(face)).zip(covers).collect(),
            seams: quilt.seams().map(|(ends, seam)| (pair(ends.each(|end| numbers[end as usize])), seam)).collect(),
            frozen: FxHashSet::default(),
        };
        (hull, live.iter().map(|&node| quilt.point(node)).collect(), faces)
    }

    pub fn seam(&self, edge: [u32; 2]) -> Option<Seam> {
        self.seams.get(&pair(edge)).copied()
    }

    /// The way that the patch under some faces looks. The faces look out of the body.
    pub fn facing(&self, points: &[Vec3], faces: &[Face]) -> Vec3 {
        let own = |&face: &Face| if self.covers[&key(face)].is_reversed { reversed(face) } else { face };
        unit(faces.iter().map(|face| area_vector(&own(face).each(|node| points[node as usize]))).sum())
    }

    /// Whether the optimiser of tets may change the faces at a node. On a thin and curved wall it would thicken that, by
    /// how the edges sag.
    pub fn is_pliant(&self, node: u32) -> bool {
        let (ground, home) = (self.site.ground, self.nodes[&node].anchor.home as usize);
        let is_thin = ground.triangles[home].iter().any(|&own| self.site.rules.walls[own as usize] < 3.0 * SAG);
        !(self.frozen.contains(&node) || is_thin && ground.planes[ground.patches[home] as usize].is_none())
    }

    /// `fan` are the faces at the node.
    pub fn freedom(&self, points: &[Vec3], node: u32, fan: &[Face]) -> Option<Freedom> {
        let own =
            self.nodes.get(&node).filter(|own| !own.anchor.pinned && !own.anchor.fixed && self.is_pliant(node))?;
        let onward = fan.iter().flat_map(|&face| sides(face)).filter(|side| side[0] == node);
        let seams: SmallVec<[(u32, Seam); 4]> = onward.filter_map(|side| Some((side[1], self.seam(side)?))).collect();
        let patch = self.covers[&key(fan[0])].patch;
        match seams[..] {
            _ if own.offset != Vec3::zeros() => None,
            [] if own.anchor.line == NONE && fan.iter().all(|&face| self.covers[&key(face)].patch == patch) => {
                Some(Freedom::OnPatch(patch, self.facing(points, fan)))
            }
            [(a, first), (b, second)]
                if [first.line, second.line] == [own.anchor.line; 2] && self.site.takes_nodes(first.line) =>
            {
                Some(Freedom::OnLine([a, b]))
            }
            _ => None,
        }
    }

    /// As near to `target` as the node can go.
    pub fn slid(&self, node: u32, freedom: &Freedom, target: &Vec3) -> Option<Vertex> {
        let anchor = &self.nodes[&node].anchor;
        match freedom {
            Freedom::OnPatch(patch, facing) => {
                self.site.project(target, *patch, facing, &[anchor]).map(|foot| self.site.vertex_at(&foot))
            }
            Freedom::OnLine(_) => Some(self.site.slid(anchor, target)),
        }
    }

    /// The vertex of the part for a point on an edge or a face, which has these nodes and lies on `cover`.
    pub fn vertex_for(&self, point: &Vec3, nodes: &[u32], cover: &Cover, facing: &Vec3) -> Option<Vertex> {
        if let &[a, b] = nodes
            && let Some(seam) = self.seam([a, b])
            && let Some(line) = self.site.lines.get(seam.line as usize)
            && (line.hard || nodes.iter().all(|end| self.nodes[end].anchor.line != NONE))
        {
            let arc = self.site.arc_between(seam.line, [a, b].each(|end| &self.nodes[&end].anchor), point);
            let arc = [arc, seam.arc].each(|start| line.descend(point, start));
            return Some(self.site.vertex_on(seam.line, if arc[0].1 < arc[1].1 { arc[0].0 } else { arc[1].0 }));
        }
        let reach = (self.nodes[&nodes[0]].anchor.point - point).norm() + self.site.settings.merge;
        self.site.ground.project(point, cover.patch, facing, cover.home, reach).map(|foot| self.site.vertex_at(&foot))
    }

    /// How badly faces lie on their patches: 0 unless one is folded or cuts through the part. `moved` takes the place
    /// of a node's vertex.
    pub fn misfit(&self, faces: impl Iterator<Item = (Face, Cover)>, moved: Option<(u32, &Vertex)>) -> f64 {
        let vertex = |node: u32| match moved {
            Some((own, vertex)) if own == node => *vertex,
            _ => {
                Vertex { point: self.nodes[&node].anchor.point + self.nodes[&node].offset, ..self.nodes[&node].anchor }
            }
        };
        let of_face = |(face, cover): (Face, Cover)| {
            let corners = if cover.is_reversed { reversed(face) } else { face }.each(vertex);
            let points = corners.each(|corner| corner.point);
            let sag = |point: Vec3| {
                let foot = self.site.project(&point, cover.patch, &area_vector(&points), &corners.each_ref());
                foot.map_or(1.0, |foot| ((foot.point - point).norm() - SAG).max(0.0))
            };
            // Over an even bend, a face sags by at most a third of how far it leaves the tangent plane at a corner.
            let is_gentle = |corner: &Vertex| {
                points.iter().all(|point| (point - corner.point).dot(&corner.normal).abs() < GENTLE * 3.0 * SAG)
            };
            let is_flat = self.site.ground.planes[cover.patch as usize].is_some()
                || (corners.iter().any(|corner| corner.normal != Vec3::zeros()) && corners.iter().all(is_gentle));
            let spots = [0, 1, 2]
                .each(|side| 0.5 * (points[side] + points[(side + 1) % 3]))
                .into_iter()
                .chain([centroid(&points)]);
            self.site.misfit(corners.each_ref(), cover.patch)
                + if is_flat { 0.0 } else { spots.map(sag).fold(0.0, f64::max) }
        };
        faces.map(of_face).fold(0.0, f64::max)
    }

    pub fn covered(&self, faces: &[Face]) -> impl Iterator<Item = (Face, Cover)> + Clone {
        faces.iter().map(|&face| (face, self.covers[&key(face)]))
    }

    /// How far a node's line strays from these edges, beyond what does not count.
    pub fn line_sag(&self, node: u32, edges: &[[Vec3; 2]]) -> f64 {
        edges.iter().map(|&ends| self.site.line_sag(&self.nodes[&node].anchor, ends) - SAG).fold(0.0, f64::max)
    }

    pub fn exchange(&mut self, old: &[Face], new: &[(Face, Cover)]) {
        old.iter().for_each(|&face| _ = self.covers.remove(&key(face)));
        self.covers.extend(new.iter().map(|&(face, cover)| (key(face), cover)));
    }
}
