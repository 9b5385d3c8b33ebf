//! `meshfront mesh`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use meshfront::{Candidate, Criteria, Ending, Error, ErrorKind, Host, Mesh, Removed, Result, Study};
use serde_json::{Map, Value, json};

use crate::common::Common;
use crate::part;
use crate::reference::Edits;
use crate::terminal::{Bar, figure, print};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The elements to make [default: quad, which has a few triangles].
    #[arg(long, value_name = "quad|quad_only|tri")]
    elements: Option<String>,
    /// 2 adds a node in the middle of each side [default: 1].
    #[arg(long, value_name = "1|2")]
    order: Option<String>,
    /// How many meshes to choose from [default: 30].
    #[arg(long, value_name = "N")]
    candidates: Option<String>,
    /// crash, nvh, general, or a criteria file.
    #[arg(long, value_name = "NAME|FILE.toml", default_value = "crash")]
    criteria: PathBuf,
    #[command(flatten)]
    edits: Edits,
    /// The seed of the parameter search [default: 0].
    #[arg(long, value_name = "S")]
    seed: Option<String>,
    /// Writes the selected mesh: .vtk, .vtu, .msh or .bdf.
    #[arg(short, long, value_name = "MESH")]
    output: Option<PathBuf>,
}

fn criteria(name: &Path) -> Result<Criteria> {
    if name.extension().is_some() { Criteria::read(name) } else { Criteria::preset(&name.to_string_lossy()) }
}

fn as_json(candidate: &Candidate) -> Value {
    let score = candidate.score();
    let parameters: Map<_, _> =
        candidate.parameters().iter().map(|(name, value)| (name.clone(), json!(value))).collect();
    json!({
        "sdg": score.map(|score| score.sdg),
        "sde": score.map(|score| score.sde),
        "distance": candidate.distance(),
        "valid": candidate.is_valid(),
        "on_front": candidate.is_on_front(),
        "elements": score.map_or(0, |score| score.elements),
        "failed": score.map_or(0, |score| score.failed),
        "flagged": score.map_or(0, |score| score.flagged),
        "reason": candidate.reason(),
        "source": candidate.source(),
        "parameters": parameters,
    })
}

/// What the selected mesh leaves out.
fn removed<'a>(study: &'a Study) -> &'a [Removed] {
    study.selected().and_then(|selected| study.candidates()[selected].mesh().ok()).map_or(&[], Mesh::removed)
}

fn removed_as_json(removed: &Removed) -> Value {
    json!({ "feature": removed.feature.name(), "id": removed.id, "point": removed.point, "size": removed.size })
}

fn print_removed(removed: &[Removed]) -> Result<()> {
    let kinds = removed.chunk_by(|a, b| a.feature == b.feature);
    let counts: Vec<String> = kinds
        .map(|same| format!("{} {}{}", same.len(), same[0].feature.name(), if same.len() > 1 { "s" } else { "" }))
        .collect();
    if counts.is_empty() { Ok(()) } else { print(format!("Left out: {}; --json lists them.", counts.join(", "))) }
}

fn ending(study: &Study) -> &'static str {
    match study.ending() {
        Some(Ending::Time) => "time",
        Some(Ending::GoodEnough) => "good_enough",
        Some(Ending::Stalled) => "stalled",
        _ => "count",
    }
}

fn print_table(study: &Study) -> Result<()> {
    print("candidate        SDG        SDE   elements   failed")?;
    for (index, candidate) in study.candidates().iter().enumerate() {
        let figures = candidate.score().map_or(format!("{:41}", ""), |score| {
            format!("{:>10.3e} {:>10.4} {:>10} {:>8}", score.sdg, score.sde, score.elements, score.failed)
        });
        let standing = match candidate.reason() {
            Some(reason) => format!("  invalid: {reason}"),
            None if study.selected() == Some(index) => "  front, selected".into(),
            None => if candidate.is_on_front() { "  front" } else { "" }.into(),
        };
        print(format!("{index:>9} {figures}{standing}"))?;
    }
    Ok(())
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (start, Arguments { common, output, .. }) = (Instant::now(), arguments);
    let options = common.options(&[
        ("elements", &arguments.elements),
        ("order", &arguments.order),
        ("candidates", &arguments.candidates),
        ("seed", &arguments.seed),
    ])?;
    let criteria = criteria(&arguments.criteria)?;
    output.iter().try_for_each(Mesh::check_writable)?;

    let mut bar = Bar::new();
    let part = part::open(&common.part, &options, &mut bar)?;
    let mut study = Study::new(&arguments.edits.reference(&part.geometry, &options, &mut bar)?, &criteria, &options)?;
    study.run(part.host.as_ref().map(|host| host as &dyn Host), &mut bar)?;
    drop(bar);
    if let (Some(path), Some(selected)) = (output, study.selected()) {
        study.candidates()[selected].write(path)?;
    }

    if common.json {
        print(json!({
            "selected": study.selected(),
            "candidates": study.candidates().iter().map(as_json).collect::<Vec<_>>(),
            "seconds": { "read": part.read_seconds, "total": start.elapsed().as_secs_f64() },
            "size": part.geometry.size(),
            "thickness": part.geometry.thickness(),
            "removed": removed(&study).iter().map(removed_as_json).collect::<Vec<_>>(),
            "ending": ending(&study),
            "notices": part.geometry.notices(),
        }))?;
    } else {
        print_table(&study)?;
        print_removed(removed(&study))?;
        part.geometry
            .thickness()
            .map_or(Ok(()), |thickness| print(format!("The sheet is {} thick.", figure(thickness))))?;
    }
    let selected =
        study.selected().ok_or_else(|| Error::new(ErrorKind::NoMesh, "no candidate is valid; try a smaller size"))?;
    let written =
        output.as_ref().map_or("; -o MESH writes it".into(), |path| format!(", written to {}", path.display()));
    if common.json {
        Ok(())
    } else {
        print(format!("Selected candidate {selected} at the size {}{written}.", figure(part.geometry.size())))
    }
}
