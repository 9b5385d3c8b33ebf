//! Sorts readings into classes, which are the bars of the histograms and the colours of the view.

use serde::Serialize;

use super::markup::{round_step, rounded};
use crate::score::{Column, Readings};

/// There are between 0.4 and 1 times as many classes, and a few for rounding.
const MOST_CLASSES: f64 = 48.0;
/// The class of a face that the criterion does not apply to.
const NO_CLASS: u8 = u8::MAX;

/// The same for every mesh of a report. The first and the last class take all that lies beyond them.
#[derive(Serialize)]
pub struct Classes {
    name: String,
    min: Option<f64>,
    target: Option<f64>,
    max: Option<f64>,
    low: f64,
    step: f64,
    count: usize,
}

#[derive(Serialize)]
pub struct Histogram {
    passed: Vec<usize>,
    failed: Vec<usize>,
    /// `None` where it is not finite.
    least: Option<f64>,
    most: Option<f64>,
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

impl Classes {
    /// They span the target and the limits, and of the values those that are no outliers.
    pub fn new(column: Column, values: impl Iterator<Item = f32>) -> Self {
        let Column { name, min, target, max, scale } = column;
        let [first, last] = extremes([min, target, max].into_iter().flatten());
        let reach = if last > first { 0.5 * (last - first) } else { scale.max(3.0 * last.abs()) };
        // Single precision must not make a class of its own.
        let [least, most] = extremes(values.map(f64::from)).map(|value| rounded(value, 5));
        let margin = if last > first { 0.15 * reach } else { 0.02 * scale };
        let low = least.max(first - reach).min(min.map_or(first, |min| min - margin));
        let high = most.min(last + reach).max(max.map_or(last, |max| max + margin)).max(low + margin);
        let step = round_step(((high - low) / MOST_CLASSES).max(1e-6 * high.abs()).clamp(1e-300, 1e300));
        let low = rounded((low / step + 1e-9).floor() * step, 12);
        let count = (((high - low) / step - 1e-9).ceil() as usize).clamp(1, NO_CLASS.into());
        Self { name, min, target, max, low, step, count }
    }

    pub fn of(&self, value: f32) -> u8 {
        // A value on a border belongs above it, though single precision may have put it below.
        let place = ((f64::from(value) - self.low) / self.step + 1e-4) as usize;
        if value.is_nan() { NO_CLASS } else { place.min(self.count - 1) as u8 }
    }

    pub fn histogram(&self, readings: &Readings, column: usize) -> Histogram {
        let mut counts = [vec![0; self.count], vec![0; self.count]];
        for reading in readings.column(column).filter(|reading| !reading.value.is_nan()) {
            counts[usize::from(reading.is_broken)][usize::from(self.of(reading.value))] += 1;
        }
        let extremes = extremes(readings.column(column).map(|reading| reading.value.into()));
        let ([passed, failed], [least, most]) = (counts, extremes.map(|x| x.is_finite().then(|| rounded(x, 5))));
        Histogram { passed, failed, least, most }
    }
}
