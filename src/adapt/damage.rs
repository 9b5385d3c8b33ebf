//! One step of a growing crack: refines where there is damage, removes what has failed, and remeshes round it.

use rustc_hash::FxHashMap;

use super::finish::carry;
use super::remesh::{Goal, log_cut, remesh, usual_size};
use super::untangle::untangle;
use crate::error::{Result, ensure, error};
use crate::field::{Manner, SIZE, Sizes};
use crate::math::{NONE, Sets, Vec3, simplex};
use crate::mesh::{Field, Mesh, SetKind, Simplex, neighbours};
use crate::options::{Key, Options};
use crate::workers::{Monitor, Stop, on_worker};

/// Round the damage, sizes grow at this rate.
const GRADATION: f64 = 0.4;
/// Shares of the way to the mean of its neighbours on the new boundary. Taubin's steps back keep a hole from shrinking.
const SMOOTHING: [f64; 6] = [0.5, -0.52, 0.5, -0.52, 0.5, -0.52];
/// Smoothing may lower the cube of an element's mean ratio to this.
const LEAST_QUALITY: f64 = 0.03;

/// Each element's: its own, or the mean of its corners'.
fn damages(mesh: &Mesh, name: &str) -> Result<Vec<f64>> {
    let field = mesh.field(name)?;
    field.check_finite(mesh)?;
    ensure!(field.components == 1, Argument, "the damage {name:?} has {} components, not 1", field.components);
    let mean = |nodes: &[u32]| nodes.iter().map(|&node| field.values[node as usize]).sum::<f64>() / nodes.len() as f64;
    Ok(if field.on == SetKind::Nodes {
        mesh.elements().map(|element| mean(element.corners())).collect()
    } else {
        field.values.clone()
    })
}

/// To `damage.size` at the hot nodes. Only the nodes whose size that lowers are remeshed, with two rings round them.
fn remesh_round(mesh: &Mesh, is_hot: &[bool], size: f64, options: &Options, stop: &Stop) -> Result<Mesh> {
    let cells = mesh.all_simplices(|_| true)?.0;
    let mut sums = vec![(0.0, 0.0); is_hot.len()];
    for ends in cells.iter().flat_map(|cell| cell.edges()) {
        let length = (mesh.point(ends[0]) - mesh.point(ends[1])).norm();
        ends.iter().for_each(|&end| sums[end as usize] = (sums[end as usize].0 + length, sums[end as usize].1 + 1.0));
    }
    let present: Vec<f64> = sums.iter().map(|&(sum, count)| if sum > 0.0 { sum / count } else { size }).collect();
    let points: Vec<Vec3> = mesh.nodes().iter().map(|&node| node.into()).collect();
    let (mut background, mut grading) = (Mesh::of_simplices(&points, &cells)?, options.clone());
    let wanted = present.iter().zip(is_hot).map(|(&own, &is_hot)| if is_hot { size } else { own.max(size) });
    background.set_field(SIZE, SetKind::Nodes, 1, wanted.collect())?;
    let sizes = &Sizes::of(&background, grading.set(Key::SizesGradation.name(), GRADATION)?, stop)?;

    let mut is_free = is_hot.to_vec();
    let is_too_large = |node: u32| present[node as usize] > 1.3 * sizes.size_at(&points[node as usize]);
    // Spreads first as far as sizes are too large, and then by the rings.
    for rings in [false, true, true] {
        loop {
            stop.check()?;
            let reached = cells
                .iter()
                .filter(|cell| cell.iter().any(|&node| is_free[node as usize]))
                .flat_map(|cell| cell.iter().copied());
            let new: Vec<u32> =
                reached.filter(|&node| !is_free[node as usize] && (rings || is_too_large(node))).collect();
            new.iter().for_each(|&node| is_free[node as usize] = true);
            if rings || new.is_empty() {
                break;
            }
        }
    }
    let frozen: &Vec<bool> = &is_free.iter().map(|is_free| !is_free).collect();
    remesh(mesh, None, Goal { sizes, factor: 1.0, frozen, size: usual_size(mesh), options }, false, stop)
        .map(|made| made.0)
}

fn hot_nodes(mesh: &Mesh, name: &str, least: f64) -> Result<Vec<bool>> {
    let (mut is_hot, field) = (vec![false; mesh.nodes().len()], mesh.field(name)?);
    for (element, damage) in mesh.elements().zip(damages(mesh, name)?) {
        for node in element.corners().iter().map(|&node| node as usize) {
            is_hot[node] |= if field.on == SetKind::Nodes { field.values[node] >= least } else { damage >= least };
        }
    }
    Ok(is_hot)
}

/// Extrapolating must not take the damage beyond what it was anywhere.
fn within_range(mut mesh: Mesh, old: &Field) -> Result<Mesh> {
    let [low, high] = [f64::min, f64::max].map(|pick| old.values.iter().copied().reduce(pick).unwrap_or(0.0));
    let values = mesh.field(&old.name)?.values.iter().map(|value| value.clamp(low, high)).collect();
    mesh.set_field(&old.name, old.on, 1, values).map(|()| mesh)
}

/// The triangles or the tets of a mesh, as they fall away.
struct Wreck {
    cells: Vec<Simplex>,
    beyond: Vec<[u32; 4]>,
    damages: Vec<f64>,
    is_gone: Vec<bool>,
}

impl Wreck {
    fn left(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&cell| !self.is_gone[cell])
    }

    /// Each cell that is left, with a corner and the cell that is left opposite it.
    fn joints(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let all = self
            .left()
            .flat_map(move |cell| (0..4).map(move |corner| (cell, corner, self.beyond[cell][corner] as usize)));
        all.filter(|&(.., other)| self.is_gone.get(other) == Some(&false))
    }

    /// Where pieces hang together by only a node, or tets by only an edge, all but the least damaged go there.
    fn open_pinches(&mut self) -> bool {
        let mut is_exposed = FxHashMap::default();
        for cell in (0..self.cells.len()).filter(|&cell| self.is_gone[cell]).map(|cell| self.cells[cell]) {
            let edges = cell.edges().filter(|_| cell.len() == 4).map(|edge| Simplex::of(&edge).key());
            is_exposed
                .extend(cell.iter().map(|&node| Simplex::of(&[node])).chain(edges).map(|core| (core, Vec::new())));
        }
        for (index, cell) in self.left().map(|cell| (cell, self.cells[cell])) {
            let cores =
                cell.iter().map(|&node| Simplex::of(&[node])).chain(cell.edges().map(|edge| Simplex::of(&edge).key()));
            cores.for_each(|core| _ = is_exposed.entry(core).and_modify(|star| star.push(index)));
        }
        let mut loose = Vec::new();
        for star in is_exposed.into_values() {
            let mut fans = Sets::new(star.len());
            for (place, other) in
                star.iter().enumerate().flat_map(|(place, &cell)| self.beyond[cell].map(|other| (place, other)))
            {
                star.binary_search(&(other as usize)).into_iter().for_each(|other| _ = fans.join(place, other));
            }
            let (fans, count) = fans.labels();
            let soundness = |fan: &u32| {
                star.iter()
                    .zip(&fans)
                    .filter(|own| own.1 == fan)
                    .map(|own| 1.0 / (1e-3 + self.damages[*own.0].abs()))
                    .sum::<f64>()
            };
            let kept = (0..count as u32).max_by(|a, b| soundness(a).total_cmp(&soundness(b)));
            loose.extend(star.iter().zip(&fans).filter(|own| Some(*own.1) != kept).map(|own| *own.0));
        }
        loose.iter().for_each(|&cell| self.is_gone[cell] = true);
        !loose.is_empty()
    }

    /// Removes the damaged cells that stand out of the new boundary by a node of their own. No smoothing could flatten them.
    fn pull_teeth(&mut self, least: f64) {
        let is_tooth = |&cell: &usize| {
            let others = &self.beyond[cell][..self.cells[cell].len()];
            let gone = others.iter().filter(|&&other| self.is_gone.get(other as usize) == Some(&true)).count();
            gone + 1 == others.len() && self.damages[cell] >= least
        };
        let teeth: Vec<usize> = self.left().filter(is_tooth).collect();
        teeth.into_iter().for_each(|cell| self.is_gone[cell] = true);
    }

    /// Removes the pieces in which no cell holds. Returns whether there were any.
    fn drop_chips(&mut self, holds: impl Fn(usize) -> bool) -> bool {
        let (mut pieces, mut is_held) = (Sets::new(self.cells.len()), vec![false; self.cells.len()]);
        self.joints().for_each(|(cell, _, other)| _ = pieces.join(cell, other));
        self.left().filter(|&cell| holds(cell)).for_each(|cell| is_held[pieces.find(cell)] = true);
        let chips: Vec<usize> = self.left().filter(|&cell| !is_held[pieces.find(cell)]).collect();
        chips.iter().for_each(|&cell| self.is_gone[cell] = true);
        !chips.is_empty()
    }

    /// Evens out the sides that have become free. Nodes of the older boundary and between parts stay. Returns their nodes.
    fn smooth(&self, mesh: &mut Mesh) -> Vec<u32> {
        let (mut links, mut is_fixed): (FxHashMap<u32, Vec<u32>>, _) =
            (FxHashMap::default(), vec![false; mesh.nodes().len()]);
        for (cell, corner) in self.left().flat_map(|cell| (0..self.cells[cell].len()).map(move |corner| (cell, corner)))
        {
            let (side, other) = (self.cells[cell].side(corner), self.beyond[cell][corner]);
            if other != NONE && self.is_gone[other as usize] {
                side.edges()
                    .flat_map(|[a, b]| [(a, b), (b, a)])
                    .for_each(|(node, next)| links.entry(node).or_default().push(next));
            } else if other == NONE || mesh.element_part(cell) != mesh.element_part(other as usize) {
                side.iter().for_each(|&node| is_fixed[node as usize] = true);
            }
        }
        let mut stars: std::collections::BTreeMap<u32, Vec<Simplex>> =
            links.keys().map(|&node| (node, Vec::new())).collect();
        for cell in self.left().map(|cell| self.cells[cell]) {
            cell.iter().for_each(|&node| _ = stars.entry(node).and_modify(|star| star.push(cell)));
        }
        for (share, (&node, star)) in SMOOTHING.into_iter().flat_map(|share| stars.iter().map(move |own| (share, own)))
        {
            let (from, link) = (mesh.point(node), &links[&node]);
            let to = from.lerp(&(link.iter().map(|&next| mesh.point(next)).sum::<Vec3>() / link.len() as f64), share);
            let stays_sound = |cell: &Simplex| {
                let [old, new] = [from, to].map(|at| cell.points(|own| if own == node { at } else { mesh.point(own) }));
                simplex::regularity(&new) >= LEAST_QUALITY.min(simplex::regularity(&old))
                    && simplex::direction(&old).dot(&simplex::direction(&new)) >= 0.0
            };
            if !is_fixed[node as usize] && star.iter().all(stays_sound) {
                mesh.shift_node(node, to);
            }
        }
        stars.into_keys().collect()
    }
}

fn fixed_nodes<'a>(mesh: &'a Mesh, options: &Options) -> Result<Option<&'a [u32]>> {
    let name = options.text(Key::DamageFixed);
    let set = mesh.sets().iter().find(|set| {
        set.kind == SetKind::Nodes && (set.name == name || set.name.is_empty() && set.id.to_string() == name)
    });
    let missing = || error!(Argument, "the mesh has no set of nodes {name:?}, which damage.fixed names");
    (!name.is_empty()).then(|| set.map(|set| &set.members[..]).ok_or_else(missing)).transpose()
}

/// Also returns the numbers of elements that failed, and that went with them.
fn step(source: &Mesh, name: &str, options: &Options, stop: &Stop) -> Result<(Mesh, [usize; 2])> {
    let [least, fatal] = [Key::DamageRefine, Key::DamageFail].map(|key| options.real(key));
    ensure!(least <= fatal, Argument, "damage.refine is {least}, above damage.fail at {fatal}");
    fixed_nodes(source, options)?;
    let size = options.real_or_auto(Key::DamageSize).unwrap_or(0.25 * usual_size(source));
    let manner = Manner { conserves: false, ..Manner::of(options) };
    let carry = |old: &Mesh, new: Mesh| within_range(carry(old, new, manner, stop)?, source.field(name)?);
    let mut mended = source.try_clone()?;
    untangle(&mut mended, stop)?;
    let mut mesh = carry(&mended, remesh_round(&mended, &hot_nodes(source, name, least)?, size, options, stop)?)?;

    let (cells, damages) = (mesh.all_simplices(|_| true)?.0, damages(&mesh, name)?);
    let is_gone: Vec<bool> = damages.iter().map(|&damage| damage > fatal).collect();
    let (failed, mut wreck) = (
        is_gone.iter().filter(|&&is_gone| is_gone).count(),
        Wreck { beyond: neighbours(&cells)?, cells, damages, is_gone },
    );
    if failed == 0 {
        return Ok((mesh, [0; 2]));
    }
    let fixed = fixed_nodes(&mesh, options)?;
    let holds = |cell: usize| match fixed {
        Some(nodes) => wreck.cells[cell].iter().any(|node| nodes.binary_search(node).is_ok()),
        None => wreck.damages[cell] < least,
    };
    let holding: Vec<bool> = (0..wreck.cells.len()).map(holds).collect();
    wreck.pull_teeth(least);
    while wreck.open_pinches() || wreck.drop_chips(|cell| holding[cell]) {
        stop.check()?;
    }
    let left = wreck.left().count();
    ensure!(left > 0, NoMesh, "no element is left: all have failed, or have lost their hold");
    let mut is_hot = hot_nodes(&mesh, name, least)?;
    let before = mesh.try_clone()?;
    wreck.smooth(&mut mesh).into_iter().for_each(|node| is_hot[node as usize] = true);
    let new = remesh_round(&mesh.with_only(|element| !wreck.is_gone[element])?, &is_hot, size, options, stop)?;
    Ok((carry(&before, new)?, [failed, wreck.cells.len() - left - failed]))
}

impl Mesh {
    /// One step of damage under the options `damage.*`: refines by a field, removes the failed elements and the chips,
    /// smooths the new boundary, remeshes round it, and carries all fields over.
    pub fn damage(&self, field: &str, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let (mesh, [failed, loose]) =
            on_worker("removing what has failed", monitor, |stop| step(self, field, options, stop))?;
        log_cut(self, monitor);
        if failed > 0 {
            monitor.log(&format!("elements removed: {failed} that failed, and {loose} in teeth, chips and pinches"));
        }
        Ok(mesh)
    }
}
