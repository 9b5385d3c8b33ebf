//! Lengths along an edge.

use crate::geometry::{Part, Polyline};
use crate::math::{Each, interpolate, lerp, running_totals, steps};

pub struct Ruler {
    parameters: Vec<f64>,
    lengths: Vec<f64>,
}

impl Ruler {
    pub fn new(part: &Part, edge: &Polyline) -> Self {
        const MARKS_PER_CHORD: usize = 8;
        let marks = |pair: &[f64]| {
            let chord = [pair[0], pair[1]];
            (0..MARKS_PER_CHORD).map(move |mark| lerp(chord, mark as f64 / MARKS_PER_CHORD as f64))
        };
        let parameters: Vec<f64> =
            edge.parameters.windows(2).flat_map(marks).chain(edge.parameters.last().copied()).collect();
        let arc = |pair: &[f64]| {
            let [a, middle, b] = [0.0, 0.5, 1.0].each(|share| part.on_edge(edge, lerp([pair[0], pair[1]], share))[0]);
            // Huygens's rule: from one chord and from two, extrapolate to the arc.
            (4.0 * ((middle - a).norm() + (b - middle).norm()) - (b - a).norm()) / 3.0
        };
        Self { lengths: running_totals(parameters.windows(2).map(arc)), parameters }
    }

    pub fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// The parameter at a share of the length.
    pub fn parameter(&self, share: f64) -> f64 {
        let last = self.parameters[self.parameters.len() - 1];
        interpolate(&self.lengths, &self.parameters, share * self.length()).min(last)
    }
}

/// The shares of a length at the middles of equal pieces, none longer than `spacing`.
pub fn middles(length: f64, spacing: f64) -> impl ExactSizeIterator<Item = f64> {
    let count = steps(length / spacing);
    (0..count).map(move |piece| (piece as f64 + 0.5) / count as f64)
}
