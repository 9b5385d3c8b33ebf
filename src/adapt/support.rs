//! What the nodes of lines and faces lie on: the old mesh, perhaps lifted to a smooth surface, and then the part.

use rustc_hash::FxHashMap;

use super::fabric::{Cell, Fabric, pair};
use super::outline::Directions;
use super::skin::Skin;
use crate::error::{Result, ensure};
use crate::math::{Bounds, Tree, Vec3, blend, simplex, unit};
use crate::mesh::{Mesh, Tie};
use crate::workers::Stop;

/// A point goes onto the part if that is within this share of the old cell's longest edge.
const REACH: f64 = 0.4;
/// A line or a face lies on the part if this share of its cells does.
const CARRIED: f64 = 0.8;

pub struct Foot {
    pub point: Vec3,
    /// Along a line, or the normal of a face; of length 1.
    pub direction: Vec3,
    pub tie: Option<Tie>,
}

/// The old cells of one line or face.
#[derive(Default)]
struct Piece {
    cells: Vec<u32>,
    tree: Option<Tree>,
    is_on_part: bool,
    /// A point and the direction, if it is straight or plane.
    flat: Option<[Vec3; 2]>,
}

pub struct Support<'a> {
    points: Vec<Vec3>,
    cells: Vec<Cell>,
    normals: Vec<[Vec3; 3]>,
    /// From the middle of an edge to the curve that it stands for.
    bulges: FxHashMap<[u32; 2], Vec3>,
    /// By tag.
    pieces: Vec<Piece>,
    skin: Option<&'a Skin<'a>>,
}

/// That of the cubic with these unit tangents at its ends, which is nearly a circle's where they turn evenly.
fn bulge(chord: &Vec3, [first, last]: [Vec3; 2]) -> Vec3 {
    let offset = (first - last) * chord.norm() / (4.0 + 2.0 * (first + last).dot(&unit(*chord)));
    offset - chord * (offset.dot(chord) / chord.norm_squared())
}

fn bulges(fabric: &Fabric, directions: &Directions) -> FxHashMap<[u32; 2], Vec3> {
    let mut bulges = FxHashMap::default();
    for (index, cell) in fabric.cells.iter().enumerate() {
        for ends in cell.nodes.edges() {
            let chord = fabric.point(ends[1]) - fabric.point(ends[0]);
            let along = unit(chord);
            let tangent = |end: u32| match directions.normals.get(index) {
                Some(normals) => {
                    let normal = normals[cell.nodes.iter().position(|&node| node == end)?];
                    (!fabric.nodes[end as usize].is_corner).then(|| unit(along - normal * normal.dot(&along)))
                }
                None => directions.tangents.get(&end).map(|tangent| tangent * tangent.dot(&along).signum()),
            };
            let mirrored = |tangent: Vec3| 2.0 * along * tangent.dot(&along) - tangent;
            let tangents = match ends.map(tangent) {
                [Some(first), Some(last)] => [first, last],
                [Some(first), None] => [first, mirrored(first)],
                [None, Some(last)] => [mirrored(last), last],
                _ => [along; 2],
            };
            // The lines come last, and so prevail.
            bulges.insert(pair(ends), bulge(&chord, tangents));
        }
    }
    bulges
}

impl<'a> Support<'a> {
    /// The mid-nodes of `mesh` curve its edges. Where it has none, `is_lifted` lets the directions curve them.
    pub fn new(
        mesh: &Mesh,
        (fabric, directions): (&Fabric, Directions),
        is_lifted: bool,
        skin: Option<&'a Skin<'a>>,
        stop: &Stop,
    ) -> Result<Self> {
        let mut bulges = if is_lifted { bulges(fabric, &directions) } else { FxHashMap::default() };
        for element in mesh.elements() {
            for (edge, &middle) in element.shape.edges().iter().zip(&element.nodes[element.corners().len()..]) {
                let ends = edge.map(|end| element.nodes[usize::from(end)]);
                bulges.insert(pair(ends), mesh.point(middle) - 0.5 * (mesh.point(ends[0]) + mesh.point(ends[1])));
            }
        }
        bulges.retain(|&[a, b], bulge| bulge.norm() > 1e-7 * (fabric.point(a) - fabric.point(b)).norm());
        let (points, cells) = (fabric.nodes.iter().map(|node| node.point).collect(), fabric.cells.clone());
        let mut support = Self { points, cells, normals: directions.normals, bulges, pieces: Vec::new(), skin };
        let mut lists = vec![Vec::new(); fabric.classes.len()];
        fabric.cells.iter().zip(0..).for_each(|(cell, index)| lists[cell.tag as usize].push(index));
        support.pieces = lists.into_iter().map(|cells| support.piece(cells, stop)).collect::<Result<_>>()?;
        ensure!(
            skin.is_none()
                || support.pieces.iter().any(|piece| piece.is_on_part && support.corners(piece.cells[0]).len() == 3),
            Argument,
            "the mesh does not lie on the part; check the units and the places of both"
        );
        Ok(support)
    }

    fn corners(&self, cell: u32) -> smallvec::SmallVec<[Vec3; 4]> {
        self.cells[cell as usize].nodes.points(|node| self.points[node as usize])
    }

    fn piece(&self, cells: Vec<u32>, stop: &Stop) -> Result<Piece> {
        let Some(&first) = cells.first() else { return Ok(Piece::default()) };
        let mut carried = 0.0;
        for (skin, &cell) in self.skin.iter().flat_map(|skin| cells.iter().map(move |cell| (skin, cell))) {
            stop.check()?;
            carried += f64::from(skin.carries(&self.corners(cell)));
        }
        let boxes = || cells.iter().map(|&cell| Bounds::of(self.corners(cell)));
        let (tree, tolerance) =
            (Tree::new(boxes()), 1e-9 * boxes().fold(Bounds::EMPTY, |all, own| all.union(&own)).diagonal());
        let (origin, direction) = (self.corners(first)[0], unit(simplex::direction(&self.corners(first))));
        let piece = Piece { is_on_part: carried >= CARRIED * cells.len() as f64, cells, tree: Some(tree), flat: None };
        let is_level = |&cell: &u32| {
            let corners = self.corners(cell);
            let foot = self.on_piece(&piece, &simplex::centre(&corners), &simplex::direction(&corners), false);
            let is_on_it =
                |point: &Vec3| (onto_flat(point, [origin, direction], corners.len()) - point).norm() <= tolerance;
            stop.check().is_ok() && corners.iter().all(is_on_it) && foot.is_some_and(|foot| is_on_it(&foot.point))
        };
        let flat = piece.cells.iter().all(is_level).then_some([origin, direction]);
        Ok(Piece { flat, ..piece })
    }

    fn on_piece(&self, piece: &Piece, point: &Vec3, facing: &Vec3, is_exact: bool) -> Option<Foot> {
        let squared = |place: usize| {
            let corners = self.corners(piece.cells[place]);
            let is_behind = corners.len() == 3 && simplex::direction(&corners).dot(facing) <= 0.0;
            if is_behind { f64::INFINITY } else { simplex::nearest(point, &corners).1 }
        };
        let index = piece.cells[piece.tree.as_ref()?.nearest(point, f64::INFINITY, squared)?.0];
        let (nodes, corners) = (self.cells[index as usize].nodes, self.corners(index));
        let (weights, mut lifted) = (simplex::nearest(point, &corners).0, Vec3::zeros());
        for (edge, [i, j]) in nodes.edges().zip([[0, 1], [0, 2], [1, 2]]) {
            lifted +=
                self.bulges.get(&pair(edge)).map_or_else(Vec3::zeros, |bulge| bulge * (4.0 * weights[i] * weights[j]));
        }
        lifted += simplex::point_at(&corners, &weights);
        let (own, reach) = (unit(simplex::direction(&corners)), REACH * simplex::longest_edge(&corners));
        let skin = self.skin.filter(|_| piece.is_on_part);
        let Some(normals) = self.normals.get(index as usize) else {
            let found = skin.and_then(|skin| skin.on_edge(&lifted, &own, reach));
            let ([point, direction], tie) = found.map_or(([lifted, own], None), |(found, tie)| (found, Some(tie)));
            return Some(Foot { point, direction: unit(direction), tie });
        };
        // Along the normal only, since a curved border must not pull the inside along.
        let normal = blend(normals, [weights[0], weights[1], weights[2]]).try_normalize(0.0).unwrap_or(own);
        let lifted = point + own * own.dot(&(lifted - point));
        let found = skin.and_then(|skin| skin.on_face(&lifted, &normal, reach, is_exact));
        let ([point, direction], tie) = found.unwrap_or(([lifted, normal], None));
        Some(Foot { point, direction, tie })
    }

    /// The point of a line or face that is near another. `facing` is about the normal of a face there.
    pub fn project(&self, tag: u32, point: &Vec3, facing: &Vec3, is_exact: bool) -> Option<Foot> {
        let piece = &self.pieces[tag as usize];
        match piece.flat.filter(|_| !(is_exact && piece.is_on_part)) {
            Some(flat) => {
                let count = self.cells[piece.cells[0] as usize].nodes.len();
                Some(Foot { point: onto_flat(point, flat, count), direction: flat[1], tie: None })
            }
            None => self.on_piece(piece, point, facing, is_exact),
        }
    }

    /// Whether it is more than the old cells themselves.
    pub fn is_curved(&self) -> bool {
        self.skin.is_some() || !self.bulges.is_empty()
    }
}

/// Onto a line for cells of two nodes, and else onto a plane.
fn onto_flat(point: &Vec3, [origin, direction]: [Vec3; 2], count: usize) -> Vec3 {
    let along = direction * direction.dot(&(point - origin));
    if count == 2 { origin + along } else { point - along }
}
