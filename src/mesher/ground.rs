//! The part as the mesher sees it, prepared once for all candidates.
//!
//! Its coordinates are centred, in units of the resolution, and rounded to a binary grid. The same part in another
//! unit or place therefore gives the same numbers, and so the same mesh.

use super::caps;
use super::tile::Tile;
use crate::geometry::{EdgeKind, Part};
use crate::math::{Bounds, Each, NONE, Sets, Tree, Vec3, angle, blend, lightest, nearest_in_triangle, snap, unit};
use crate::mesh::Sides;
use crate::reference::Reference;

/// Folds of this many degrees are followed whatever the reference says: an element across one lies on neither face.
const SHARP: f64 = 29.0;
/// A point where the normals spread by this many radians is a tip, such as a cone's apex.
const TIP: f64 = 0.75;
/// A walk that has not arrived after this many triangles gives way to a search.
const LONGEST_WALK: usize = 32;

/// One chord of one of the part's edges.
#[derive(Clone, Copy)]
pub struct Chord {
    pub nodes: [u32; 2],
    pub edge: usize,
    pub index: usize,
    /// The patches on its first and its last side.
    pub patches: [u32; 2],
    /// Whether the part itself may fold flat here.
    pub is_knife: bool,
    /// Whether the host or a rule wants edges on it.
    pub is_kept: bool,
    pub is_free: bool,
}

/// A point of the ground.
#[derive(Clone, Copy)]
pub struct Foot {
    pub triangle: u32,
    pub weights: [f64; 3],
    pub point: Vec3,
}

pub struct Ground {
    /// The model's point at the origin, and its length for a length of 1.
    origin: Vec3,
    unit: f64,
    pub points: Vec<Vec3>,
    /// The part's, and after them those that cap holes.
    pub triangles: Vec<[u32; 3]>,
    /// At the corners of each triangle.
    pub normals: Vec<[Vec3; 3]>,
    /// For each triangle, its patch: a region between sharp edges.
    pub patches: Vec<u32>,
    /// For each patch, its normal if it is flat.
    pub planes: Vec<Option<Vec3>>,
    /// For each node, a triangle that has it; `NONE` if there is none.
    pub homes: Vec<u32>,
    /// Zero on sharp edges and at tips.
    pub node_normals: Vec<Vec3>,
    pub tips: Vec<bool>,
    /// The chords of free, branch and sharp edges.
    pub hard: Vec<Chord>,
    /// The chords of the other reference lines.
    pub soft: Vec<Chord>,
    /// For each triangle of a cap, one of the part's beside it.
    caps: Vec<u32>,
    /// The indices of the reference's closed holes that have a cap.
    pub capped: Vec<usize>,
    tiles: Vec<Tile>,
    tree: Tree,
}

impl Ground {
    /// `kept` says of each edge whether it is followed whatever its inclination.
    pub fn new(reference: &Reference, kept: &[bool]) -> Self {
        let (geometry, part) = (&reference.geometry, &reference.geometry.part);
        let [low, high] = geometry.summary().bounds.each(Vec3::from);
        let (origin, unit) = ((low + high) * 0.5, geometry.resolution());
        let points: Vec<Vec3> = part.points.iter().map(|p| ((p - origin) / unit).map(snap)).collect();

        let (mut cover, mut capped, mut is_covered) = (Vec::new(), Vec::new(), vec![false; part.edges.len()]);
        for (index, hole) in reference.closed_holes.iter().enumerate() {
            if !hole.edges.iter().any(|&edge| kept[edge])
                && let Some(cap) = caps::cap(part, hole, |node| points[node as usize])
            {
                cover.extend(cap);
                capped.push(index);
                hole.edges.iter().for_each(|&edge| is_covered[edge] = true);
            }
        }
        let all = || part.triangles.iter().chain(cover.iter().map(|cap| &cap.0));
        let is_hard = |edge: usize| {
            let is_border = matches!(part.kinds[edge], EdgeKind::Free | EdgeKind::Branch);
            !is_covered[edge] && (is_border || kept[edge] || reference.surveys[edge].sharpness >= SHARP)
        };

        let mut neighbours = part.neighbours.clone();
        neighbours.resize(all().count(), [NONE; 3]);
        if !cover.is_empty() {
            for group in Sides::new(all().map(|triangle| &triangle.nodes[..])).edges() {
                if let [a, b] = group
                    && a.from == b.to
                {
                    neighbours[a.element as usize][a.corner as usize] = b.element;
                    neighbours[b.element as usize][b.corner as usize] = a.element;
                }
            }
        }
        for pair in
            (0..part.edges.len()).filter(|&edge| is_hard(edge)).flat_map(|edge| part.edges[edge].nodes.windows(2))
        {
            part.sides
                .between(pair[0], pair[1])
                .iter()
                .for_each(|side| neighbours[side.element as usize][side.corner as usize] = NONE);
        }
        let mut joined = Sets::new(neighbours.len());
        for (triangle, others) in neighbours.iter().enumerate() {
            for &other in others.iter().filter(|&&other| other != NONE) {
                joined.join(triangle, other as usize);
            }
        }
        let (patches, patch_count) = joined.labels();

        let chord = |edge: usize, index: usize| {
            let nodes = [index, index + 1].each(|i| part.edges[edge].nodes[i]);
            let sides = part.sides.between(nodes[0], nodes[1]);
            Chord {
                nodes,
                edge,
                index,
                is_knife: reference.is_knife_edge(edge),
                is_kept: kept[edge],
                is_free: sides.len() == 1,
                patches: [0, sides.len() - 1].each(|side| patches[sides[side].element as usize]),
            }
        };
        let chords = |edge: usize| (0..part.edges[edge].nodes.len() - 1).map(move |index| chord(edge, index));
        let hard = (0..part.edges.len()).filter(|&edge| is_hard(edge)).flat_map(chords).collect();
        let mut soft = Vec::new();
        for stretch in reference.lines().iter().filter(|line| line.weight() > 0.0).filter_map(|line| line.stretch) {
            let (ts, [from, to]) = (&part.edges[stretch.edge].parameters, stretch.parameters);
            let is_within = |chord: &Chord| (from..to).contains(&(0.5 * (ts[chord.index] + ts[chord.index + 1])));
            soft.extend(
                chords(stretch.edge)
                    .filter(|chord| !is_hard(chord.edge) && !is_covered[chord.edge] && is_within(chord)),
            );
        }

        let triangles: Vec<[u32; 3]> = all().map(|triangle| triangle.nodes).collect();
        let tile = |index: usize| {
            Tile::new(triangles[index].each(|node| points[node as usize]), neighbours[index], patches[index])
        };
        let mut ground = Self {
            tiles: (0..triangles.len()).map(tile).collect(),
            tree: Tree::new(triangles.iter().map(|nodes| Bounds::of(nodes.each(|node| points[node as usize])))),
            origin,
            unit,
            capped,
            caps: cover.iter().map(|cap| cap.1).collect(),
            normals: all().map(|triangle| triangle.normals.each(|normal| normal.map(snap))).collect(),
            planes: Vec::new(),
            homes: vec![NONE; points.len()],
            node_normals: vec![Vec3::zeros(); points.len()],
            tips: vec![false; points.len()],
            points,
            triangles,
            patches,
            hard,
            soft,
        };
        ground.find_planes(patch_count);
        ground.describe_nodes(part);
        ground
    }

    fn find_planes(&mut self, patch_count: usize) {
        self.planes = Vec::with_capacity(patch_count);
        for (normals, &patch) in self.normals.iter().zip(&self.patches) {
            if patch as usize == self.planes.len() {
                self.planes.push(Some(normals[0]));
            }
            self.planes[patch as usize].take_if(|plane| normals.iter().any(|normal| (normal - *plane).norm() > 1e-3));
        }
    }

    /// For faceted input, whose normals are averaged, what the angles round each node lack of a full turn.
    fn defects(&self) -> Vec<f64> {
        let mut defects = vec![std::f64::consts::TAU; self.points.len()];
        for nodes in &self.triangles {
            let corners = nodes.each(|node| self.point(node));
            for i in 0..3 {
                defects[nodes[i] as usize] -=
                    angle(&(corners[(i + 1) % 3] - corners[i]), &(corners[(i + 2) % 3] - corners[i]));
            }
        }
        defects
    }

    fn describe_nodes(&mut self, part: &Part) {
        let mut first = vec![Vec3::zeros(); self.points.len()];
        for (triangle, (nodes, normals)) in self.triangles.iter().zip(&self.normals).enumerate() {
            for (node, normal) in nodes.iter().map(|&node| node as usize).zip(normals) {
                if self.homes[node] == NONE {
                    (self.homes[node], first[node]) = (triangle as u32, *normal);
                }
                self.node_normals[node] += normal;
                self.tips[node] |= angle(normal, &first[node]) > TIP
                    || self.patches[self.homes[node] as usize] != self.patches[triangle];
            }
        }
        if part.brep.is_none() {
            let defects = self.defects();
            self.tips.iter_mut().zip(defects).for_each(|(tip, defect)| *tip |= defect.abs() > TIP);
        }
        for (normal, &tip) in self.node_normals.iter_mut().zip(&self.tips) {
            *normal = if tip { Vec3::zeros() } else { unit(*normal) };
        }
        for node in self.hard.iter().flat_map(|chord| chord.nodes) {
            (self.node_normals[node as usize], self.tips[node as usize]) = (Vec3::zeros(), false);
        }
    }

    pub fn place_of(&self, model: &Vec3) -> Vec3 {
        ((model - self.origin) / self.unit).map(snap)
    }

    pub fn length_of(&self, model: f64) -> f64 {
        snap(model / self.unit)
    }

    pub fn to_model(&self, point: &Vec3) -> Vec3 {
        self.origin + point * self.unit
    }

    /// If a triangle belongs to a cap, one of the part's beside it.
    pub fn beside_cap(&self, triangle: u32) -> Option<u32> {
        (triangle as usize + self.caps.len()).checked_sub(self.triangles.len()).map(|cap| self.caps[cap])
    }

    /// The ground's point nearest to `point`, on any patch.
    pub fn nearest(&self, point: &Vec3) -> Foot {
        let on = |triangle: usize| nearest_in_triangle(point, &self.corners(triangle as u32));
        let triangle = self.tree.nearest(point, f64::INFINITY, |triangle| on(triangle).1).map_or(0, |found| found.0);
        self.foot(triangle as u32, on(triangle).0)
    }

    /// Every triangle whose box meets this one.
    pub fn triangles_near(&self, region: &Bounds) -> Vec<usize> {
        let meets = |&triangle: &usize| Bounds::of(self.corners(triangle as u32)).meets(region);
        self.tree.near(region).into_iter().filter(meets).collect()
    }

    #[inline]
    pub fn point(&self, node: u32) -> Vec3 {
        self.points[node as usize]
    }

    #[inline]
    pub fn corners(&self, triangle: u32) -> [Vec3; 3] {
        self.triangles[triangle as usize].each(|node| self.point(node))
    }

    #[inline]
    pub fn normal(&self, foot: &Foot) -> Vec3 {
        unit(blend(&self.normals[foot.triangle as usize], foot.weights))
    }

    #[inline]
    fn foot(&self, triangle: u32, weights: [f64; 3]) -> Foot {
        Foot { triangle, weights, point: blend(&self.corners(triangle), weights) }
    }

    /// The point of a patch nearest to `point`, within `reach`, on a triangle that does not look away from `facing`.
    /// `hint` is a triangle that is likely to be near.
    pub fn project(&self, point: &Vec3, patch: u32, facing: &Vec3, hint: u32, reach: f64) -> Option<Foot> {
        let faces_any_way = *facing == Vec3::zeros();
        let counts = |triangle: u32| {
            self.tiles[triangle as usize].patch == patch
                && (faces_any_way || self.normals[triangle as usize][0].dot(facing) >= 0.0)
        };
        let (mut triangle, mut best) = (hint, None);
        for _ in 0..LONGEST_WALK {
            if triangle == NONE || !counts(triangle) {
                break;
            }
            let (last, tile) = (best.replace(triangle), &self.tiles[triangle as usize]);
            let mut weights = tile.weights(point);
            if weights[0].is_nan() {
                break;
            }
            let least = lightest(&weights);
            let next = tile.neighbours[[1, 2, 0][least]];
            let is_over_ridge = weights[least] < 0.0 && Some(next) == last;
            if is_over_ridge {
                weights = nearest_in_triangle(point, &self.corners(triangle)).0;
            }
            if weights[least] >= 0.0 {
                let foot = self.foot(triangle, weights);
                // From further off, another piece of the patch may be nearer than the one below the point.
                let is_sure = !is_over_ridge || !weights.contains(&1.0);
                if is_sure && (foot.point - point).norm_squared() < (0.15 * reach).powi(2) {
                    return Some(foot);
                }
                break;
            }
            triangle = next;
        }
        let on = |triangle: u32| nearest_in_triangle(point, &self.corners(triangle));
        let walked = best.map(|triangle| (triangle as usize, on(triangle).1)).filter(|found| found.1 < reach * reach);
        let squared = |triangle: usize| if counts(triangle as u32) { on(triangle as u32).1 } else { f64::INFINITY };
        let (triangle, _) =
            self.tree.nearest(point, walked.map_or(reach * reach, |found| found.1), squared).or(walked)?;
        Some(self.foot(triangle as u32, on(triangle as u32).0))
    }
}
