//! The optimiser: smooths all nodes, then tries changes on the dearest cells first, giving up more for those that fail.

use super::changes::Attempt;
use super::moves::Licence;
use super::price::{STRAIGHT, UNSOUND};
use super::strain::Known;
use super::{Cell, Cells, Mark, Quilt, include};
use crate::error::Result;
use crate::math::{Each, unit};
use crate::mesher::settings::Elements;

/// What is spent on the cells that pass.
struct Effort {
    /// One that costs more is worth a search for a better topology.
    dear: f64,
    /// A change is tried only if it adds less to the strain, and if it is among so many that add the least.
    most_strain: f64,
    tried: usize,
    rounds: usize,
}

const ON_QUADS: Effort = Effort { dear: 3.9, most_strain: 0.2, tried: 2, rounds: 2 };
const ON_TRIANGLES: Effort = Effort { dear: 2.5, most_strain: 0.6, tried: 3, rounds: 2 };
const UNDER_FIELD: Effort = Effort { dear: 1.5, most_strain: 0.6, tried: 4, rounds: 3 };

/// The same for a cell that fails: at first, and then under a licence. Of the latter, some get a search too.
const MOST_STRAIN: f64 = 2.5;
const TRIED: [usize; 2] = [6, 14];
const SEARCHED: usize = 3;
/// Smoothing rarely wins back more than this after gliding.
const SLACK: f64 = 2.0;
/// A search rarely wins back more than this, so a change that is dearer by more gets none.
const PROMISING: f64 = 45.0;
/// How often the nodes round a change are smoothed, and all nodes before a round.
const PASSES: usize = 2;
const SWEEPS: usize = 3;
/// Among cells that cost less, nodes glide.
const CHEAP: f64 = 1.5;
/// A shorter move in the metric gives the neighbours no reason to follow.
const NEWS: f64 = 0.03;
/// A cell that passes, or one that fails, is tried again once its cost has changed by this share.
const CHANGED: [f64; 2] = [0.3, 0.1];
/// The rounds under each licence.
const SOFT_ROUNDS: usize = 2;
const OFF_PART_ROUNDS: usize = 3;
/// One round works on at most this share of the cells, or this many, which bounds the time for impossible criteria.
const ROUND_SHARE: f64 = 0.15;
const ROUND_LEAST: usize = 400;

impl Quilt<'_> {
    fn effort(&self) -> Effort {
        match self.site.settings.wants_quads() {
            true => ON_QUADS,
            false if self.site.has_graded_triangles() => UNDER_FIELD,
            false => ON_TRIANGLES,
        }
    }

    /// Makes a change and smooths round it. Returns whether it could be made.
    fn attempt(&mut self, &(change, pairs): &Attempt, licence: Licence) -> bool {
        let mark = self.mark();
        let Some(cells) = self.apply(change, pairs, licence) else { return false };
        self.reprice(&cells);
        let mut nodes = self.nodes_of(&cells);
        // New nodes have the furthest to go.
        nodes.sort_by_key(|&node| (node as usize) < mark.nodes);
        for _ in 0..PASSES {
            nodes.iter().for_each(|&node| _ = self.smooth(node));
        }
        true
    }

    /// The same more quickly: its nodes glide, and only the outcome is priced. Returns those nodes.
    fn draft(&mut self, &(change, pairs): &Attempt, licence: Licence) -> Option<super::Nodes> {
        let mark = self.mark();
        let mut cells = self.apply(change, pairs, licence)?;
        for &cell in &cells {
            self.cells[cell as usize].normal = self.figure(self.cell(cell)).1;
        }
        let mut nodes = self.nodes_of(&cells);
        nodes.sort_by_key(|&node| (node as usize) < mark.nodes);
        for _ in 0..PASSES {
            for &node in &nodes {
                if self.glide(node).is_some() {
                    self.star(node).iter().for_each(|&cell| include(&mut cells, cell));
                }
            }
        }
        self.reprice(&cells);
        Some(nodes)
    }

    /// Makes the best of some changes, if it helps.
    fn tidy(&mut self, attempts: &[(f64, Attempt)]) {
        let mark = self.mark();
        let mut best = (mark.cost + SLACK, None);
        for (_, attempt) in attempts {
            if self.draft(attempt, Licence::Nothing).is_some() && self.is_gain(mark, best.0) {
                best = (self.cost, Some(attempt));
            }
            self.undo(mark);
        }
        if let Some(nodes) = best.1.and_then(|attempt| self.draft(attempt, Licence::Nothing)) {
            nodes.into_iter().for_each(|node| _ = self.smooth(node));
        }
        if !self.is_gain(mark, mark.cost) {
            self.undo(mark);
        }
    }

    /// Searches for better places for the nodes of those cells that fail.
    fn search_round(&mut self, cells: &[u32], licence: Licence) {
        for _ in 0..2 {
            let before = self.cost;
            for node in self.nodes_of(cells) {
                if self.star(node).iter().any(|&cell| self.cell(cell).fails && cells.contains(&cell)) {
                    self.search(node, licence);
                }
            }
            if self.cost > before - 0.05 {
                break;
            }
        }
    }

    fn is_gain(&self, mark: Mark, bound: f64) -> bool {
        self.cost < bound - 1e-3 && !self.is_folded(&self.changed(mark))
    }

    /// Makes the best change for a cell, if any helps.
    fn improve(&mut self, index: u32, licence: Licence) {
        if licence > Licence::Nothing {
            self.search_round(&[index], licence.min(Licence::SoftLines));
            if !self.cell(index).fails {
                return;
            }
        }
        let (mark, fails) = (self.mark(), self.cell(index).fails);
        let (changes, mut attempts, mut known) = (self.changes(index, licence), Vec::new(), Known::default());
        for change in &changes {
            let strains = self.added_strains(change, licence, &mut known).into_iter().zip([false, true]);
            attempts.extend(strains.filter_map(|(strain, pairs)| Some((strain?, (change, pairs)))));
        }
        let is_unsound = self.cell(index).cost > UNSOUND;
        let (most_strain, tried) = match fails {
            _ if is_unsound => (f64::INFINITY, usize::MAX),
            true => (MOST_STRAIN, TRIED[usize::from(licence > Licence::Nothing)]),
            false => (self.effort().most_strain, self.effort().tried),
        };
        attempts.retain(|attempt| attempt.0 < most_strain || is_unsound);
        attempts.sort_by(|a, b| a.0.total_cmp(&b.0));
        attempts.truncate(tried);
        if licence == Licence::Nothing && !is_unsound {
            return self.tidy(&attempts);
        }
        for (cost, attempt) in &mut attempts {
            // Among unsound cells, a node that glides can go astray.
            let is_made =
                if is_unsound { self.attempt(attempt, licence) } else { self.draft(attempt, licence).is_some() };
            *cost = if is_made && self.is_gain(mark, f64::INFINITY) { self.cost } else { f64::INFINITY };
            self.undo(mark);
        }
        attempts.sort_by(|a, b| a.0.total_cmp(&b.0));
        if licence == Licence::Nothing {
            if let Some((_, attempt)) = attempts.first().filter(|best| best.0 < mark.cost - 1e-3) {
                self.attempt(attempt, licence);
            }
            return;
        }

        let carry_out = |quilt: &mut Self, attempt: Option<&Attempt>| match attempt {
            Some(attempt) => {
                quilt.attempt(attempt, licence);
                quilt.search_round(&quilt.changed(mark), licence);
            }
            None => quilt.search_round(&[index], licence),
        };
        let mut best = (mark.cost, None);
        let promising = attempts.iter().take(SEARCHED).filter(|attempt| attempt.0 < mark.cost + PROMISING);
        for attempt in promising.map(|attempt| Some(&attempt.1)).chain((licence == Licence::Part).then_some(None)) {
            carry_out(self, attempt);
            if self.is_gain(mark, best.0) {
                if self.changed(mark).iter().all(|&cell| !self.cell(cell).fails) && licence < Licence::Part {
                    return;
                }
                best = (self.cost, Some(self.record(mark)));
            }
            self.undo(mark);
        }
        best.1.into_iter().for_each(|record| self.replay(record));
    }

    /// One round over the cells that are worth it, the dearest first. `tried` holds the cost at which each was left.
    fn round(&mut self, licence: Licence, tried: &mut Vec<f64>) -> Result<()> {
        let is_wanted = |quilt: &Self, index: u32, tried: &[f64]| {
            let cell = quilt.cell(index);
            let is_set = cell.nodes().iter().all(|&node| quilt.node(node).anchor.fixed);
            let is_new = tried
                .get(index as usize)
                .is_none_or(|cost| (cost - cell.cost).abs() > CHANGED[usize::from(cell.fails)] * cell.cost);
            (cell.fails || (licence == Licence::Nothing && cell.cost > quilt.effort().dear)) && is_new && !is_set
        };
        let mut cells: Vec<u32> = (0..self.cells.len() as u32).filter(|&cell| is_wanted(self, cell, tried)).collect();
        cells.sort_by(|&a, &b| self.cell(b).cost.total_cmp(&self.cell(a).cost));
        cells.truncate(((ROUND_SHARE * self.cells().count() as f64) as usize).max(ROUND_LEAST));
        tried.resize(self.cells.len(), 0.0);
        for cell in cells {
            self.site.stop.check()?;
            if is_wanted(self, cell, tried) {
                self.improve(cell, licence);
                tried[cell as usize] = self.cell(cell).cost;
                self.commit();
            }
        }
        Ok(())
    }

    pub(super) fn refresh(&mut self, cell: u32) {
        if self.cell(cell).is_stale {
            self.cells[cell as usize] = self.priced(*self.cell(cell));
        }
    }

    /// Smooths the restless nodes, and again those beside one that has moved far. Among cheap cells they only glide.
    fn smooth_all(&mut self, licence: Licence) -> Result<()> {
        self.commit();
        let count = self.nodes.len() as u32;
        for node in (0..SWEEPS).flat_map(|_| 0..count) {
            if !std::mem::take(&mut self.is_restless[node as usize]) {
                continue;
            }
            self.site.stop.check()?;
            let star = Cells::from_slice(self.star(node));
            let is_cheap = |cell: &Cell| cell.cost < CHEAP;
            let glides = licence == Licence::Nothing
                && self.seams[node as usize].is_empty()
                && star.iter().all(|&cell| is_cheap(self.cell(cell)));
            let moved = if glides {
                self.glide(node).inspect(|_| star.iter().for_each(|&cell| self.cells[cell as usize].is_stale = true))
            } else {
                self.smooth(node)
            };
            self.forget();
            if moved.is_some_and(|length| length > NEWS) {
                for cell in star {
                    self.cells[cell as usize].nodes().iter().for_each(|&other| self.is_restless[other as usize] = true);
                }
            }
        }
        for cell in 0..self.cells.len() as u32 {
            self.site.stop.check()?;
            self.refresh(cell);
        }
        Ok(())
    }

    fn work_through(&mut self, licences: &[(Licence, usize)]) -> Result<()> {
        for &(licence, rounds) in licences {
            let mut tried = Vec::new();
            for round in 0..rounds {
                if licence == Licence::Nothing || round == 0 {
                    self.smooth_all(licence)?;
                }
                self.round(licence, &mut tried)?;
            }
        }
        Ok(())
    }

    /// As a last resort, cuts each quad that is not convex from its worst corner, however bad the triangles are.
    fn cut_concave_quads(&mut self) {
        for index in 0..self.cells.len() as u32 {
            let cell = *self.cell(index);
            if !cell.is_quad() || cell.cost < UNSOUND {
                continue;
            }
            let sine = |&node: &u32| {
                let nodes = cell.from(node);
                let [ahead, back] = [1, 3].each(|i| unit(self.point(nodes[i]) - self.point(node)));
                (ahead.cross(&back).dot(&cell.normal), nodes)
            };
            let worst = cell.nodes().iter().map(sine).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((sine, nodes)) = worst
                && sine < STRAIGHT
                && self.on_edge(nodes[0], nodes[2]).next().is_none()
            {
                self.set_cell(index, cell.with(&nodes[..3]));
                self.add_cell(cell.with(&[nodes[2], nodes[3], nodes[0]]));
                self.reprice(&[index, self.cells.len() as u32 - 1]);
                self.commit();
            }
        }
    }

    pub fn optimise(&mut self) -> Result<()> {
        if !self.site.settings.wants_quads() && !self.site.has_graded_triangles() {
            // Triangles come smoothed.
            self.is_restless.fill(false);
            for cell in self.cells.iter().filter(|cell| cell.cost > CHEAP) {
                cell.nodes().iter().for_each(|&node| self.is_restless[node as usize] = true);
            }
        }
        let tidy = (Licence::Nothing, self.effort().rounds);
        if self.site.settings.elements == Elements::OnlyQuads {
            self.work_through(&[tidy])?;
            self.remove_triangles()?;
        }
        self.work_through(&[tidy, (Licence::SoftLines, SOFT_ROUNDS)])?;
        if self.site.settings.may_leave_part {
            self.mend_off_part()?;
        }
        if self.allows_triangles {
            self.cut_concave_quads();
        }
        (0..self.cells.len()).for_each(|cell| self.cells[cell] = self.homed(self.cells[cell]));
        Ok(())
    }

    fn mend_off_part(&mut self) -> Result<()> {
        self.work_through(&[(Licence::Part, OFF_PART_ROUNDS)])?;
        // One node's return can clear the way for its neighbour's.
        for share in [0.0, 0.0, 0.5, 0.0] {
            for node in self.live_nodes().filter(|&node| self.node(node).is_off()).collect::<Vec<_>>() {
                self.site.stop.check()?;
                self.bring_back(node, share);
                self.commit();
            }
        }
        Ok(())
    }
}
