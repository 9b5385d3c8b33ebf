//! What a person wants to know of a study: what was selected, what fails in it and why, and where the files are.

use std::path::Path;

use meshfront::{Addendum, Candidate, Ending, Failure, Geometry, Mesh, Removed, Result, Study};

use crate::plot;
use crate::terminal::{BAD, GOOD, STRONG, counted, figure, inert, print_styled, significant, styled};

/// Of more candidates than this, the table has only the front and those that were supplied.
const FEW: usize = 10;

/// What the selected mesh leaves out.
pub fn removed<'a>(study: &'a Study) -> &'a [Removed] {
    study.selected().and_then(|selected| study.candidates()[selected].mesh().ok()).map_or(&[], Mesh::removed)
}

fn table(study: &Study, supplied: usize) -> Vec<String> {
    let candidates = study.candidates();
    let is_listed = |&(index, candidate): &(usize, &Candidate)| {
        candidates.len() <= FEW || index < supplied || candidate.is_on_front() || study.selected().is_none()
    };
    let (listed, others): (Vec<_>, Vec<_>) = candidates.iter().enumerate().partition(is_listed);
    let sources = || listed.iter().map(|entry| entry.1.source());
    let width =
        sources().map(|source| source.chars().count()).max().filter(|_| sources().any(|source| source != "builtin"));
    let named = |source: &str| width.map_or(String::new(), |width| format!("  {:1$}", inert(source), width.max(6)));
    let mut lines = vec![format!("candidate        SDG        SDE   elements   failed{}", named("source"))];
    for &(index, candidate) in &listed {
        let figures = candidate.score().map_or(format!("{:41}", ""), |score| {
            format!("{:>10.3e} {:>10.4} {:>10} {:>8}", score.sdg, score.sde, score.elements, score.failed)
        });
        let standing = match candidate.reason() {
            Some(reason) => {
                let first = reason.lines().next().unwrap_or_default().trim_end_matches("; its last output:");
                format!("{} {}", styled(BAD, "invalid:"), inert(first))
            }
            None if study.selected() == Some(index) => styled(GOOD, "front, selected"),
            None => if candidate.is_on_front() { "front" } else { "" }.into(),
        };
        lines.push(format!("{index:>9} {figures}{}  {standing}", named(candidate.source())));
    }
    if !others.is_empty() {
        let invalid = others.iter().filter(|entry| !entry.1.is_valid()).count();
        lines.push(format!("and {} dominated, {invalid} invalid; --json lists them.", others.len() - invalid));
    }
    lines
}

fn broken_limit(failure: &Failure, ids: &[i64]) -> String {
    let Failure { measure, shapes, is_maximum, limit, worst, worst_element, elements, .. } = failure;
    let name = if ["all", "shell"].contains(shapes) { (*measure).into() } else { format!("{measure} ({shapes})") };
    let (side, limit, worst) = (if *is_maximum { "above" } else { "below" }, figure(*limit), significant(*worst, 4));
    match worst_element {
        Some(element) => {
            format!("  {} with {name} {side} {limit}, at worst {worst} in element {}", elements.len(), ids[*element])
        }
        None => format!("  the mesh's {name} is {worst}, {side} {limit}"),
    }
}

fn selection(study: &Study, selected: usize, geometry: &Geometry) -> Result<Vec<String>> {
    let (candidate, check) = (&study.candidates()[selected], study.check(selected)?);
    let source = Some(candidate.source()).filter(|&source| source != "builtin");
    let source = source.map_or(String::new(), |source| format!(" ({})", inert(source)));
    let ids: Vec<i64> = check.mesh().element_ids().collect();
    let verdict = match check.failed() {
        0 => "none fails".into(),
        1 => styled(BAD, "1 fails"),
        count => styled(BAD, format!("{count} fail")),
    };
    let (name, size) = (styled(STRONG, format!("Selected candidate {selected}{source}")), figure(geometry.size()));
    let mut lines = vec![format!("{name} at the size {size}: {}, of which {verdict}.", counted(ids.len(), "element"))];
    lines.extend(check.failures().iter().map(|failure| broken_limit(failure, &ids)));
    let kinds = removed(study).chunk_by(|a, b| a.feature == b.feature);
    let counts: Vec<String> = kinds.map(|same| counted(same.len(), same[0].feature.name())).collect();
    lines.extend((!counts.is_empty()).then(|| format!("Left out: {}; --json lists them.", counts.join(", "))));
    lines.extend(geometry.thickness().map(|thickness| format!("The sheet is {} thick.", figure(thickness))));
    Ok(lines)
}

fn press(addendum: &Addendum) -> String {
    let [x, y, z] = addendum.direction().map(|x| (x * 1e5).round() / 1e5 + 0.0);
    format!("The press direction is {x},{y},{z}; the part's least draft is {:.1}°.", addendum.draft())
}

/// `files` are those that were written, each with what it is.
pub fn print(
    study: &Study,
    geometry: &Geometry,
    addendum: Option<&Addendum>,
    supplied: usize,
    files: &[(&str, &Path)],
) -> Result<()> {
    let mut lines = [plot::lines(study), table(study, supplied), vec![String::new()]].concat();
    let stop = match study.ending() {
        Some(Ending::Cancelled) => Some("Interrupted"),
        Some(Ending::Time) => Some("Out of time"),
        Some(Ending::GoodEnough) => Some("Good enough"),
        Some(Ending::Stalled) => Some("No longer improving"),
        _ => None,
    };
    lines.extend(stop.map(|stop| format!("{stop} after {}.", counted(study.candidates().len(), "candidate"))));
    lines.extend((study.reused() > 0).then(|| format!("Candidates taken from the stored study: {}.", study.reused())));
    lines.extend(addendum.map(press));
    if let Some(selected) = study.selected() {
        lines.extend(selection(study, selected, geometry)?);
        lines.extend(files.iter().all(|file| file.0 != "Mesh").then(|| "-o MESH writes it.".into()));
    }
    lines.extend(files.iter().map(|(kind, path)| format!("{:8}{}", format!("{kind}:"), inert(path.display()))));
    print_styled(lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n").trim_end())
}
