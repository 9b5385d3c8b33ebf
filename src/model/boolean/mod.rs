//! Finds the boundary of a CSG tree on the true surfaces of its primitives.
//!
//! All edges and all sections of two faces are cut into pieces at their vertices. A piece borders a face of the result
//! where the surface is boundary on one side of it and not on the other. So faces that coincide merge or cancel by
//! themselves, and surfaces that only touch leave nothing.

mod borders;
mod grouping;
mod loops;
mod network;
mod roots;
mod section;
mod seeds;

use super::carrier::Carrier;
use super::patch::{Patch, patches};
use super::track::Track;
use super::tree::CsgTree;
use crate::error::{Error, Result, error};
use crate::math::{Bounds, Sets, Tree, Vec3, show};
use crate::workers::{Monitor, report};
use network::Network;

/// A curve between two vertices.
#[derive(Clone)]
pub struct Piece {
    pub track: Track,
    pub ends: [usize; 2],
}

/// The passage of a face along a piece.
#[derive(Clone, Copy)]
pub struct Passage {
    pub piece: usize,
    pub is_reversed: bool,
    /// The passage of the face on the other side, unless the edge is free.
    pub twin: Option<usize>,
}

pub struct Face {
    pub carrier: usize,
    /// Whether its outward normal is opposite to the carrier's.
    pub is_reversed: bool,
    /// By their passages.
    pub loops: Vec<Vec<usize>>,
    /// Whether it runs round a torus in both directions.
    pub has_handle: bool,
}

pub struct Boundary {
    pub vertices: Vec<Vec3>,
    pub pieces: Vec<Piece>,
    pub passages: Vec<Passage>,
    pub faces: Vec<Face>,
    pub carriers: Vec<Carrier>,
    pub tolerance: f64,
}

/// The faces of all primitives that come near the result.
struct Scene<'a> {
    tree: &'a CsgTree,
    patches: Vec<Patch<'a>>,
    search: Tree,
    /// The patches on each surface. A sheet stands first, with the faces of tools that it lies on.
    groups: Vec<Vec<usize>>,
    /// The patches of different primitives that may cross.
    pairs: Vec<[usize; 2]>,
    tolerance: f64,
    /// How far something may be from what it lies on.
    margin: f64,
    extent: f64,
}

fn unresolved(place: &Vec3) -> Error {
    error!(
        Geometry,
        "the operands graze each other near {} in a way that cannot be resolved; let them overlap or part clearly there",
        show(place)
    )
}

fn coincide(a: &Patch, b: &Patch, tolerance: f64) -> bool {
    match [a, b].map(|patch| patch.primitive.is_sheet()) {
        [true, true] => false,
        [true, false] => a.lies_on(b, tolerance),
        [false, true] => b.lies_on(a, tolerance),
        _ if a.is_planar() != b.is_planar() || a.is_on_spline() != b.is_on_spline() => false,
        _ if a.is_on_spline() => a.lies_on(b, tolerance) && b.lies_on(a, tolerance),
        _ => a.lies_on(b, tolerance) || b.lies_on(a, tolerance),
    }
}

impl<'a> Scene<'a> {
    fn new(tree: &'a CsgTree, tolerance: f64, monitor: &mut dyn Monitor) -> Result<Self> {
        let (reach, is_sheet) = (tree.bounds().grown(10.0 * tolerance), tree.is_sheet());
        let all = tree.leaves.iter().enumerate().flat_map(|(leaf, primitive)| patches(primitive, leaf));
        let mut patches: Vec<Patch> = all.filter(|patch| patch.bounds.meets(&reach)).collect();
        // The largest of a group stands for it, as its direction is known best.
        let rank = |patch: &Patch| crate::math::snap(patch.bounds.diagonal() / reach.diagonal());
        let mut order: Vec<usize> = (0..patches.len()).collect();
        order.sort_by(|&a, &b| rank(&patches[b]).total_cmp(&rank(&patches[a])));
        patches.iter_mut().for_each(|patch| patch.bounds = patch.bounds.grown(10.0 * tolerance));
        let search = Tree::new(patches.iter().map(|patch| patch.bounds));
        let (mut same, mut pairs, mut twins) = (Sets::new(patches.len()), Vec::new(), vec![Vec::new(); patches.len()]);
        for (index, patch) in patches.iter().enumerate() {
            report(monitor, "comparing surfaces", index, patches.len())?;
            for other in search.near(&patch.bounds).into_iter().filter(|&other| other > index) {
                let [a, b] = [patch, &patches[other]];
                if !a.bounds.meets(&b.bounds) || (is_sheet && a.primitive.is_sheet() == b.primitive.is_sheet()) {
                    continue;
                } else if coincide(a, b, tolerance) {
                    same.join(index, other);
                    twins[index].push(other);
                    twins[other].push(index);
                } else if a.leaf != b.leaf {
                    pairs.push([index, other]);
                }
            }
        }
        let mut groups = vec![Vec::new(); patches.len()];
        if is_sheet {
            for sheet in (0..patches.len()).filter(|&patch| patches[patch].primitive.is_sheet()) {
                groups[sheet] = [&[sheet], &twins[sheet][..]].concat();
            }
        } else {
            order.into_iter().for_each(|patch| groups[same.find(patch)].push(patch));
            pairs.retain(|&[a, b]| same.find(a) != same.find(b));
        }
        groups.retain(|group| !group.is_empty());
        Ok(Self { tree, patches, search, groups, pairs, tolerance, margin: 4.0 * tolerance, extent: reach.diagonal() })
    }

    fn patches_near(&self, region: &Bounds) -> impl Iterator<Item = &Patch<'a>> {
        self.search
            .near(region)
            .into_iter()
            .map(|patch| &self.patches[patch])
            .filter(|patch| patch.bounds.meets(region))
    }
}

fn attempt(tree: &CsgTree, tolerance: f64, monitor: &mut dyn Monitor) -> Result<Boundary> {
    let scene = Scene::new(tree, tolerance, monitor)?;
    let (vertices, pieces) = Network::of(&scene, monitor)?.into_pieces(&scene, monitor)?;
    let mut boundary =
        Boundary { vertices, pieces, passages: Vec::new(), faces: Vec::new(), carriers: Vec::new(), tolerance };
    let borders = borders::find(&scene, &boundary.pieces, monitor)?;
    boundary.passages = borders::pair(&scene, &boundary.pieces, &borders)?;
    for (index, group) in scene.groups.iter().enumerate() {
        report(monitor, "joining faces", index, scene.groups.len())?;
        let patches: Vec<&Patch> = group.iter().map(|&patch| &scene.patches[patch]).collect();
        let own = borders.partition_point(|border| border.group < index)..borders.partition_point(|b| b.group <= index);
        let whole = own.is_empty().then(|| borders::facing_of_whole(&scene, index)).flatten();
        if own.is_empty() && whole.is_none() {
            continue;
        }
        let carrier = Carrier::new(&patches, scene.margin)?;
        for is_inward in [false, true] {
            let passages: Vec<usize> = own.clone().filter(|&passage| borders[passage].is_inward == is_inward).collect();
            if whole == Some(is_inward) && !carrier.surface.is_whole() {
                return Err(unresolved(&patches[0].bounds.centre()));
            } else if !passages.is_empty() || whole == Some(is_inward) {
                let loops = loops::trace(&boundary, &passages, patches[0], is_inward)?;
                let faces = grouping::faces(&boundary, &carrier.surface, is_inward != carrier.is_turned, loops);
                boundary.faces.extend(faces);
            }
        }
        boundary.carriers.push(carrier);
    }
    Ok(boundary)
}

/// The boundary, once `accept` has taken it. A gap of about the tolerance is neither there nor gone, so a failure is
/// tried again with a wider and a narrower one.
pub fn evaluate<T>(tree: &CsgTree, monitor: &mut dyn Monitor, accept: impl Fn(Boundary) -> Result<T>) -> Result<T> {
    let mut with = |factor: f64| attempt(tree, factor * tree.tolerance(), monitor).and_then(&accept);
    let is_unresolved = |outcome: &Result<T>| outcome.as_ref().is_err_and(|e| e.kind() == crate::ErrorKind::Geometry);
    let first = with(1.0);
    if !is_unresolved(&first) {
        return first;
    }
    [10.0, 0.1, 100.0].into_iter().map(with).find(|outcome| !is_unresolved(outcome)).unwrap_or(first)
}
