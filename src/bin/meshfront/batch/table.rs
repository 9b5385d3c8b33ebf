//! A batch's results in words, and on the terminal.

use std::path::Path;

use meshfront::Result;

use super::outcome::Figures;
use super::results::{Results, Row};
use crate::terminal::{BAD, STRONG, counted, figure, inert, print_styled, significant, styled};

/// Only so many of the meshed parts are listed.
const FEW: usize = 20;

/// The size, the elements, those that fail, SDG and SDE.
pub fn cells(mesh: &Figures) -> [String; 5] {
    let short = |value: f64| if 0.0 < value && value < 1e-3 { format!("{value:.1e}") } else { significant(value, 3) };
    let [sdg, sde] = [mesh.sdg, mesh.sde].map(|value| value.map(short).unwrap_or_default());
    [figure(mesh.size), mesh.elements.to_string(), mesh.failed.to_string(), sdg, sde]
}

pub fn verdict(results: &Results) -> String {
    let [meshed, failed, waiting] = results.tally();
    let total = |count: fn(&Figures) -> usize| -> usize {
        results.rows.iter().filter_map(|row| Some(count(row.outcome.mesh.as_ref()?) * row.instances)).sum()
    };
    let others = [(failed, "failed"), (waiting, "waiting")].into_iter().filter(|entry| entry.0 > 0);
    let others: String = others.map(|(count, what)| format!(", {count} {what}")).collect();
    let (parts, elements) = (counted(results.rows.len(), "part"), counted(total(|mesh| mesh.elements), "element"));
    format!("{meshed} of {parts} meshed{others}: {elements}, with {} outside the limits.", total(|mesh| mesh.failed))
}

fn line(row: &Row, width: usize) -> String {
    let name = format!("{:width$}", inert(&row.name).replace('\n', " "));
    match row.outcome.mesh.as_ref().map(cells) {
        Some([size, elements, failed, sdg, sde]) => {
            format!("{name} {:>9} {size:>9} {elements:>9} {failed:>7} {sdg:>9} {sde:>7}", row.instances)
        }
        None => format!("{name}  {}", styled(BAD, inert(row.outcome.in_words()))),
    }
}

/// `files` are those that were written, each with what it is.
pub fn print(results: &Results, files: &[(&str, &Path)]) -> Result<()> {
    let [_, failed, _] = results.tally();
    let (listed, others) = results.rows.split_at((failed + FEW).min(results.rows.len()));
    let width = listed.iter().map(|row| row.name.chars().count()).fold(4, usize::max).min(60);
    let mut lines = vec![format!("{:width$} instances      size  elements  failed       SDG     SDE", "part")];
    lines.extend(listed.iter().map(|row| line(row, width)));
    lines.extend((!others.is_empty()).then(|| format!("and {} more; the summary and --json list them.", others.len())));
    lines.extend([String::new(), styled(STRONG, verdict(results))]);
    let repeats = [
        ("Parts taken from an earlier run", results.count(|row| row.reused)),
        ("Parts that share another's mesh", results.count(|row| row.same_as.is_some())),
    ];
    lines.extend(repeats.iter().filter(|entry| entry.1 > 0).map(|(what, count)| format!("{what}: {count}.")));
    lines.extend(files.iter().map(|(kind, path)| format!("{:9}{}", format!("{kind}:"), inert(path.display()))));
    print_styled(&lines.join("\n"))
}
