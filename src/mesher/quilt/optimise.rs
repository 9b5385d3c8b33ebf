//! The optimiser: smooths all nodes, then tries changes on the dearest cells first, giving up more for those that fail.

use super::changes::Attempt;
use super::moves::Licence;
use super::price::{STRAIGHT, UNSOUND};
use super::{Mark, Quilt};
use crate::error::Result;
use crate::math::unit;
use crate::mesher::settings::Elements;

/// A cell that costs more than this is worth a search for a better topology. The second is under a field.
const DEAR: [f64; 2] = [2.5, 1.5];
/// A change is smoothed and priced only if it adds less than this to the strain, for a cell that passes or fails.
const MOST_STRAIN: [f64; 2] = [0.6, 2.5];
/// Of those, this many are tried, for a cell that passes or fails; and this many get a search after the smoothing.
const TRIED: [usize; 2] = [8, 14];
const SEARCHED: usize = 3;
/// A search rarely wins back more than this, so a change that is dearer by more gets none.
const PROMISING: f64 = 45.0;
/// How often the nodes round a change are smoothed, and all nodes before a round.
const PASSES: usize = 2;
const SWEEPS: usize = 4;
/// The rounds under each licence.
const TIDY_ROUNDS: usize = 3;
const SOFT_ROUNDS: usize = 2;
const OFF_PART_ROUNDS: usize = 3;
/// One round works on at most this share of the cells, or this many, which bounds the time for impossible criteria.
const ROUND_SHARE: f64 = 0.15;
const ROUND_LEAST: usize = 400;

impl Quilt<'_> {
    /// Makes a change and smooths round it. Returns whether it could be made.
    fn attempt(&mut self, (change, pairs): &Attempt, licence: Licence) -> bool {
        let mark = self.mark();
        let Some(cells) = self.apply(change, *pairs, licence) else { return false };
        self.reprice(&cells);
        let mut nodes = self.nodes_of(&cells);
        // New nodes have the furthest to go.
        nodes.sort_by_key(|&node| (node as usize) < mark.nodes);
        for _ in 0..PASSES {
            nodes.iter().for_each(|&node| _ = self.smooth(node));
        }
        true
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
        let pairings: &[bool] = if self.site.settings.wants_quads() { &[false, true] } else { &[false] };
        let mut attempts: Vec<(f64, Attempt)> = Vec::new();
        for change in self.changes(index, licence) {
            for &pairs in pairings {
                let attempt = (change.clone(), pairs);
                attempts.extend(self.added_strain(&attempt, licence).map(|strain| (strain, attempt)));
            }
        }
        attempts.retain(|attempt| attempt.0 < MOST_STRAIN[usize::from(fails)] || self.cell(index).cost > UNSOUND);
        attempts.sort_by(|a, b| a.0.total_cmp(&b.0));
        attempts.truncate(if self.cell(index).cost > UNSOUND { usize::MAX } else { TRIED[usize::from(fails)] });
        for (cost, attempt) in &mut attempts {
            *cost = if self.attempt(attempt, licence) && self.is_gain(mark, f64::INFINITY) {
                self.cost
            } else {
                f64::INFINITY
            };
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
            let is_new = tried.get(index as usize).is_none_or(|cost| (cost - cell.cost).abs() > 0.1 * cell.cost);
            (cell.fails
                || (licence == Licence::Nothing && cell.cost > DEAR[usize::from(quilt.site.has_graded_triangles())]))
                && is_new
                && !is_set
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

    /// Smooths every node, and again those beside one that has moved.
    fn smooth_all(&mut self, sweeps: usize) -> Result<()> {
        let mut is_restless = vec![true; self.nodes.len()];
        for node in (0..sweeps).flat_map(|_| 0..is_restless.len() as u32).collect::<Vec<_>>() {
            self.site.stop.check()?;
            if std::mem::take(&mut is_restless[node as usize]) && self.smooth(node) {
                self.star(node)
                    .iter()
                    .flat_map(|&cell| self.cell(cell).nodes())
                    .for_each(|&other| is_restless[other as usize] = true);
                self.commit();
            }
        }
        Ok(())
    }

    fn work_through(&mut self, licences: &[(Licence, usize)]) -> Result<()> {
        for &(licence, rounds) in licences {
            let mut tried = Vec::new();
            for round in 0..rounds {
                if licence == Licence::Nothing || round == 0 {
                    self.smooth_all(SWEEPS)?;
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
                let [ahead, back] = [1, 3].map(|i| unit(self.point(nodes[i]) - self.point(node)));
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
        let tidy = (Licence::Nothing, TIDY_ROUNDS);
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
