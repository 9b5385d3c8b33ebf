//! What `mesh` and `rank` share: running a study of a part, and showing its outcome.

use std::path::PathBuf;
use std::time::Instant;

use meshfront::{Candidate, Ending, Error, ErrorKind, Host, Mesh, Options, Removed, Result, Study};
use serde_json::{Map, Value, json};

use crate::common::{Common, CriteriaName, check_apart, tell};
use crate::part::{self, Part};
use crate::reference::Edits;
use crate::terminal::{Bar, figure, print};

#[derive(clap::Args)]
pub struct StudyArguments {
    #[command(flatten)]
    criteria: CriteriaName,
    #[command(flatten)]
    edits: Edits,
    /// Keeps the study in a folder, and goes on with the one that is there.
    #[arg(long, value_name = "DIR")]
    study: Option<PathBuf>,
    /// Writes the selected mesh: .bdf, .k, .inp, .msh, .vtk, .vtu, .mesh or .unv.
    #[arg(short, long, value_name = "MESH")]
    output: Option<PathBuf>,
}

/// What a subcommand brings to the study.
pub struct Plan<'a> {
    pub common: &'a Common,
    /// The files that it reads beside the part.
    pub meshes: &'a [PathBuf],
    pub options: Options,
    pub start: Instant,
    pub notices: Vec<String>,
    /// What to try if no candidate is valid.
    pub advice: &'static str,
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
    let sources = || study.candidates().iter().map(Candidate::source);
    let width =
        sources().map(|source| source.chars().count()).max().filter(|_| sources().any(|source| source != "builtin"));
    let named = |source: &str| width.map_or(String::new(), |width| format!("  {source:width$}", width = width.max(6)));
    print(format!("candidate        SDG        SDE   elements   failed{}", named("source")).trim_end())?;
    for (index, candidate) in study.candidates().iter().enumerate() {
        let figures = candidate.score().map_or(format!("{:41}", ""), |score| {
            format!("{:>10.3e} {:>10.4} {:>10} {:>8}", score.sdg, score.sde, score.elements, score.failed)
        });
        let standing = match candidate.reason() {
            Some(reason) => format!(
                "  invalid: {}",
                reason.lines().next().unwrap_or_default().trim_end_matches("; its last output:")
            ),
            None if study.selected() == Some(index) => "  front, selected".into(),
            None => if candidate.is_on_front() { "  front" } else { "" }.into(),
        };
        print(format!("{index:>9} {figures}{}{standing}", named(candidate.source())).trim_end())?;
    }
    Ok(())
}

impl StudyArguments {
    /// `fill` adds the meshes and meshers.
    pub fn run(&self, plan: Plan, fill: impl FnOnce(&mut Study, &Part) -> Result<()>) -> Result<()> {
        let Plan { common, meshes, options, start, mut notices, advice } = plan;
        let criteria = self.criteria.read()?;
        self.output.iter().try_for_each(Mesh::check_writable)?;
        self.output.iter().try_for_each(|path| check_apart(path, meshes.iter().chain([&common.part])))?;

        let mut bar = Bar::new();
        let part = part::open(&common.part, &options, &mut bar)?;
        let mut study = Study::new(&self.edits.reference(&part.geometry, &options, &mut bar)?, &criteria, &options)?;
        fill(&mut study, &part)?;
        self.study.iter().for_each(|folder| study.store_in(folder));
        study.run(part.host.as_ref().map(|host| host as &dyn Host), &mut bar)?;
        drop(bar);
        notices.extend_from_slice(part.geometry.notices());
        let made =
            study.selected().filter(|&selected| selected >= meshes.len()).map(|selected| &study.candidates()[selected]);
        notices
            .extend(made.iter().flat_map(|made| tell(made.source().as_ref(), made.mesh().map_or(&[], Mesh::notices))));
        if let (Some(path), Some(selected)) = (&self.output, study.selected()) {
            notices.extend(tell(path, &study.candidates()[selected].write(path, &options)?));
        }

        let (size, thickness) = (part.geometry.size(), part.geometry.thickness());
        if common.settings.json {
            print(json!({
                "selected": study.selected(),
                "candidates": study.candidates().iter().map(as_json).collect::<Vec<_>>(),
                "reused": study.reused(),
                "seconds": { "read": part.read_seconds, "total": start.elapsed().as_secs_f64() },
                "size": size,
                "thickness": thickness,
                "removed": removed(&study).iter().map(removed_as_json).collect::<Vec<_>>(),
                "ending": ending(&study),
                "notices": notices,
            }))?;
        } else {
            self.print_outcome(&study, size, thickness)?;
        }
        study
            .selected()
            .map(drop)
            .ok_or_else(|| Error::new(ErrorKind::NoMesh, format!("no candidate is valid; {advice}")))
    }

    fn print_outcome(&self, study: &Study, size: f64, thickness: Option<f64>) -> Result<()> {
        print_table(study)?;
        print_removed(removed(study))?;
        thickness.map_or(Ok(()), |thickness| print(format!("The sheet is {} thick.", figure(thickness))))?;
        if let Some(folder) = self.study.as_ref().filter(|_| study.reused() > 0) {
            print(format!("Candidates taken from {}: {}.", folder.display(), study.reused()))?;
        }
        let Some(selected) = study.selected() else { return Ok(()) };
        let source = Some(study.candidates()[selected].source()).filter(|&source| source != "builtin");
        let source = source.map_or(String::new(), |source| format!(" ({source})"));
        let written = self
            .output
            .as_ref()
            .map_or("; -o MESH writes it".into(), |path| format!(", written to {}", path.display()));
        print(format!("Selected candidate {selected}{source} at the size {}{written}.", figure(size)))
    }
}
