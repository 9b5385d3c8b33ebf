//! The weights that modes give to the analyser's lines. They lie under the caller's edits, whichever came first.

use std::collections::BTreeMap;

use super::Reference;
use super::edits::check_weight;
use crate::error::{Result, ensure};
use crate::geometry::EdgeKind;
use crate::math::Vec3;
use crate::workers::{Monitor, report};

/// A line that the modes leave at rest still counts this much, since the mesher ignores one without weight.
const LEAST_WEIGHT: f64 = 0.01;

/// The sums over the lines of one of the host's edges.
#[derive(Default)]
struct Tally {
    integral: f64,
    length: f64,
    is_border: bool,
}

/// To three digits, which hides the rounding errors that depend on the unit.
fn rounded(weight: f64) -> f64 {
    format!("{weight:.2e}").parse().unwrap_or(weight)
}

impl Reference {
    fn closed_rims(&self) -> Vec<bool> {
        let mut is_closed = vec![false; self.found.len()];
        self.closed_holes.iter().flat_map(|hole| &hole.edges).for_each(|&edge| is_closed[edge] = true);
        is_closed
    }

    /// Weights the analyser's lines by the `importance` of the samples of each, over its mean along all. Those below
    /// `threshold` go, unless they are free or branch edges.
    pub(crate) fn weight_by(
        &mut self,
        importance: impl Fn(&[Vec3]) -> f64,
        threshold: f64,
        monitor: &mut dyn Monitor,
    ) -> Result<()> {
        if self.edits.is_cleared {
            monitor.log("the modes weight no line, as the reference was cleared and its lines supplied");
            return Ok(());
        }
        let (part, is_closed) = (&self.geometry.part, self.closed_rims());
        let (mut tallies, mut all) = (BTreeMap::<i64, Tally>::new(), Tally::default());
        for (edge, stretches) in self.found.iter().enumerate() {
            report(monitor, "weighting lines", edge, self.found.len())?;
            for line in stretches.iter().map(|&shares| self.line_along(edge, shares, 1.0)) {
                let mean = importance(&line.samples);
                // A closed hole gets a weight too, since a study's rules may open it.
                let own = tallies.entry(part.edges[edge].id).or_default();
                for tally in [own].into_iter().chain((!is_closed[edge]).then_some(&mut all)) {
                    tally.integral += mean * line.length;
                    tally.length += line.length;
                    tally.is_border |= matches!(part.kinds[edge], EdgeKind::Free | EdgeKind::Branch);
                }
            }
        }
        let weight = |tally: &Tally| {
            let share = rounded(tally.integral / tally.length * all.length / all.integral);
            match share {
                _ if !share.is_finite() => 1.0,
                _ if share < threshold && !tally.is_border => 0.0,
                _ => share.max(LEAST_WEIGHT),
            }
        };
        self.set_modal_weights(tallies.iter().map(|(&id, tally)| (id, weight(tally))).collect());
        Ok(())
    }

    pub(crate) fn check_modal_weight(&self, id: i64, weight: f64) -> Result<()> {
        check_weight(weight)?;
        let own = self.geometry.part.edges[self.pieces(id)?[0]].id;
        let is_own = self.geometry.part.edges.iter().any(|edge| edge.id == id);
        ensure!(is_own, Argument, "edge {id} was sewn to edge {own}; name that one");
        Ok(())
    }

    /// Replaces the weights of earlier modes, and brings back the lines that those dropped.
    pub(crate) fn set_modal_weights(&mut self, weights: BTreeMap<i64, f64>) {
        if self.edits.is_cleared {
            return;
        }
        self.modal_weights = weights;
        let (is_edited, is_closed) = (self.edited_pieces(), self.closed_rims());
        let untouched = (0..self.found.len()).filter(|&edge| !is_edited[edge] && !is_closed[edge]);
        let mut lines: Vec<_> = untouched.flat_map(|edge| self.found_lines(edge)).collect();
        lines.extend(self.lines.drain(..).filter(|line| line.stretch.is_none_or(|stretch| is_edited[stretch.edge])));
        lines.sort_by_key(|line| line.stretch.map_or(usize::MAX, |stretch| stretch.edge));
        self.lines = lines;
    }
}
