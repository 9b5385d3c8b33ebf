//! All vertices and curves that may bound a face of the result.

use rustc_hash::FxHashMap;

use super::roots::{Root, roots};
use super::section::Pair;
use super::{Piece, Scene};
use crate::error::Result;
use crate::math::{Bounds, Tree, Vec3};
use crate::model::patch::Patch;
use crate::model::track::Track;
use crate::workers::{Monitor, report};

#[derive(Default)]
pub struct Network {
    vertices: Vec<Vec3>,
    curves: Vec<Piece>,
    /// For each curve, the primitives that made it.
    owners: Vec<[usize; 2]>,
}

impl Network {
    fn vertex(&mut self, point: Vec3, margin: f64) -> usize {
        self.vertices.iter().position(|known| (known - point).norm_squared() <= margin * margin).unwrap_or_else(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }

    /// Where a curve meets a face at a flat angle, any vertex will do up to which it stays on that face.
    fn is_known(&self, scene: &Scene, root: &Root, track: &Track, patch: &Patch) -> bool {
        let reach = (2.0 * scene.margin / root.steepness).min(2e-3 * scene.extent);
        let is_on_face = |point: &Vec3| patch.gauge(point).0.abs() <= 2.0 * scene.tolerance;
        self.vertices.iter().any(|known| {
            (known - root.point).norm_squared() <= reach * reach
                && is_on_face(known)
                && track.nearest(known).1 <= scene.margin
                && is_on_face(&track.at(track.nearest(&known.lerp(&root.point, 0.5)).0)[0])
        })
    }

    /// Adds the vertices where the curves from `first` on meet the faces of other primitives, the surest first.
    fn pierce(&mut self, scene: &Scene, first: usize, monitor: &mut dyn Monitor) -> Result<()> {
        let mut found = Vec::new();
        for (index, curve) in self.curves.iter().enumerate().skip(first) {
            report(monitor, "intersecting edges", index, self.curves.len())?;
            let (owners, bounds) = (self.owners[index], curve.track.bounds());
            let is_of_sheet = owners.iter().any(|&leaf| scene.tree.leaves[leaf].is_sheet());
            // A section ends on the other faces of its own primitives.
            let matters = |patch: &&Patch| {
                !owners.contains(&patch.leaf) && (!scene.tree.is_sheet() || is_of_sheet != patch.primitive.is_sheet())
            };
            for patch in scene.patches_near(&bounds).filter(matters) {
                let roots = roots(&curve.track, patch, scene.tolerance, scene.margin);
                found.extend(roots.into_iter().map(|root| (root, index, patch)));
            }
        }
        found.sort_by(|a, b| b.0.steepness.total_cmp(&a.0.steepness));
        for (root, curve, patch) in found {
            if !self.is_known(scene, &root, &self.curves[curve].track, patch) {
                self.vertex(root.point, scene.margin);
            }
        }
        Ok(())
    }

    pub fn of(scene: &Scene, monitor: &mut dyn Monitor) -> Result<Self> {
        let mut network = Self::default();
        for (leaf, primitive) in scene.tree.leaves.iter().enumerate() {
            report(monitor, "collecting edges", leaf, scene.tree.leaves.len())?;
            for track in primitive.edges().into_iter().filter(|track| track.length() > 2.0 * scene.margin) {
                let ends = track.ends().map(|end| network.vertex(end, scene.margin));
                network.curves.push(Piece { track, ends });
                network.owners.push([leaf; 2]);
            }
            primitive.poles().for_each(|pole| _ = network.vertex(pole, scene.margin));
        }
        network.pierce(scene, 0, monitor)?;
        let edges = network.curves.len();
        for (index, pair) in scene.pairs.iter().enumerate() {
            report(monitor, "intersecting faces", index, scene.pairs.len())?;
            let patches = pair.map(|patch| &scene.patches[patch]);
            let pair = Pair { patches, tolerance: scene.tolerance, margin: scene.margin };
            network.curves.extend(pair.sections(&mut network.vertices));
            network.owners.resize(network.curves.len(), patches.map(|patch| patch.leaf));
        }
        network.pierce(scene, edges, monitor)?;
        Ok(network)
    }

    /// The vertices, and the curves cut at them, each piece once.
    pub fn into_pieces(self, scene: &Scene, monitor: &mut dyn Monitor) -> Result<(Vec<Vec3>, Vec<Piece>)> {
        let search = Tree::new(self.vertices.iter().map(|&vertex| Bounds::around(vertex, 0.0)));
        let mut between: FxHashMap<[usize; 2], Vec<usize>> = FxHashMap::default();
        let mut pieces: Vec<Piece> = Vec::new();
        for (index, Piece { track, ends }) in self.curves.iter().enumerate() {
            report(monitor, "cutting edges", index, self.curves.len())?;
            let near =
                search.near(&track.bounds().grown(scene.margin)).into_iter().filter(|other| !ends.contains(other));
            let on_track = near.map(|vertex| (track.nearest(&self.vertices[vertex]), vertex));
            let mut cuts: Vec<(f64, usize)> =
                on_track.filter(|cut| cut.0.1 <= scene.margin).map(|((t, _), vertex)| (t, vertex)).collect();
            cuts.retain(|cut| 0.0 < cut.0 && cut.0 < track.end());
            cuts.extend([(0.0, ends[0]), (track.end(), ends[1])]);
            cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
            cuts.dedup_by(|a, b| a.0 - b.0 < 1e-12);
            for pair in cuts.windows(2) {
                let piece = Piece { track: track.between([pair[0].0, pair[1].0]), ends: [pair[0].1, pair[1].1] };
                let others = between.entry([pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1)]).or_default();
                let samples =
                    [0.3, 0.7].map(|share| piece.track.at(piece.track.after(share * piece.track.length()))[0]);
                let is_same =
                    |&other: &usize| samples.iter().all(|at| pieces[other].track.nearest(at).1 <= 2.0 * scene.margin);
                if !others.iter().any(is_same) {
                    others.push(pieces.len());
                    pieces.push(piece);
                }
            }
        }
        Ok((self.vertices, pieces))
    }
}
