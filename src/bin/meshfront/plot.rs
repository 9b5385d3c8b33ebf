//! The Pareto diagram, small and in plain letters.

use meshfront::{Candidate, Study};

use crate::terminal::{BAD, GOOD, STRONG, significant, styled};

const CELLS: [usize; 2] = [50, 10];
/// It reaches to at most this many times the front's largest value; what is beyond stands at its border.
const REACH: f64 = 3.0;

/// Of two in one cell, the later in this list is seen.
fn symbols() -> [(String, &'static str); 5] {
    [
        (" ".into(), ""),
        (styled(BAD, 'x'), "invalid"),
        (".".into(), "dominated"),
        (styled(STRONG, 'o'), "front"),
        (styled(GOOD, '@'), "selected"),
    ]
}

/// No lines if nothing is valid, or if all valid candidates have one pair.
pub fn lines(study: &Study) -> Vec<String> {
    let pair = |candidate: &Candidate| candidate.score().map(|score| [score.sdg, score.sde]);
    let values = |axis: usize, wanted: fn(&Candidate) -> bool| {
        study.candidates().iter().filter(move |own| wanted(own)).filter_map(pair).map(move |pair| pair[axis])
    };
    let ranges = [0, 1].map(|axis| {
        let reach = REACH * values(axis, Candidate::is_on_front).fold(0.0, f64::max);
        let near = values(axis, Candidate::is_valid).filter(|&value| value <= reach || reach < 1e-9);
        near.fold([f64::INFINITY, 0.0], |[low, high], value| [low.min(value), f64::max(high, value)])
    });
    let is_spread = |&[low, high]: &[f64; 2]| high - low > 1e-3 * high && high > 1e-9;
    if !ranges.iter().any(is_spread) {
        return Vec::new();
    }
    let mut cells = [[0; CELLS[0]]; CELLS[1]];
    for (index, candidate) in study.candidates().iter().enumerate() {
        let Some(pair) = pair(candidate) else { continue };
        let [column, row] = [0, 1].map(|axis| {
            let ([low, high], last) = (ranges[axis], CELLS[axis] - 1);
            let share = if is_spread(&ranges[axis]) { (pair[axis] - low) / (high - low) } else { 0.0 };
            ((share * last as f64).round() as usize).min(last)
        });
        let merits = [true, candidate.is_valid(), candidate.is_on_front(), study.selected() == Some(index)];
        cells[row][column] = cells[row][column].max(merits.into_iter().filter(|&holds| holds).count());
    }
    let ([across, upwards], symbols) = (ranges.map(|range| range.map(|end| significant(end, 3))), symbols());
    let rows = cells.iter().enumerate().rev().map(|(row, cells)| {
        let label = [(0, &*upwards[0]), (CELLS[1] / 2, "SDE"), (CELLS[1] - 1, &*upwards[1])]
            .into_iter()
            .find(|own| own.0 == row);
        let marks: String = cells.iter().map(|&symbol| symbols[symbol].0.as_str()).collect();
        let key = symbols.get((row + symbols.len()).wrapping_sub(CELLS[1])).filter(|entry| !entry.1.is_empty());
        let key = key.map_or(String::new(), |(symbol, meaning)| format!("   {symbol} {meaning}"));
        format!("{:>9} |{marks}{key}", label.map_or("", |own| own.1)).trim_end().to_owned()
    });
    let axis = format!("{:>9} +{}", "", "-".repeat(CELLS[0]));
    rows.chain([axis, format!("{:>9}  {:<23}SDG{:>24}", "", across[0], across[1]), String::new()]).collect()
}
