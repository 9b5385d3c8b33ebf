//! What `mesh` and `rank` share: running a study of a part, and showing its outcome.

use std::path::{Path, PathBuf};
use std::time::Instant;

use meshfront::{Addendum, Candidate, Ending, Error, ErrorKind, Host, Mesh, Options, Removed, Result, Study};
use serde_json::{Map, Value, json};

use crate::common::{Common, CriteriaName, check_apart, check_picture, in_file, read_mesh, tell, with_caption};
use crate::interrupt::Interruptible;
use crate::part::{self, Part};
use crate::progress::Bar;
use crate::reference::Edits;
use crate::summary::{self, removed};
use crate::terminal::print;

#[derive(clap::Args)]
pub struct StudyArguments {
    #[command(flatten)]
    criteria: CriteriaName,
    #[command(flatten)]
    edits: Edits,
    /// A background mesh with the field size or metric on its nodes, to mesh to and to judge in. May be repeated.
    #[arg(long, value_name = "FIELD.vtu")]
    sizes: Vec<PathBuf>,
    /// Keeps the study in a folder, and goes on with the one that is there.
    #[arg(long, value_name = "DIR")]
    study: Option<PathBuf>,
    /// Writes the selected mesh: .bdf, .k, .inp, .msh, .vtk, .vtu, .mesh or .unv.
    #[arg(short, long, value_name = "MESH")]
    output: Option<PathBuf>,
    /// Writes a page with the Pareto diagram and the meshes in 3D, or with .svg the diagram alone. May be repeated.
    #[arg(long, value_name = "FILE.html|FILE.svg")]
    pub report: Vec<PathBuf>,
    /// Where a batch wants the selected mesh once more, to join it with others.
    #[arg(skip)]
    pub copy: Option<PathBuf>,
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
    /// The command that repeats the study.
    pub invocation: &'a str,
}

/// What is meshed.
#[derive(PartialEq)]
pub enum Subject {
    Part,
    /// The part with its addendum and binder.
    DieFace,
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

fn removed_as_json(removed: &Removed) -> Value {
    json!({ "feature": removed.feature.name(), "id": removed.id, "point": removed.point, "size": removed.size })
}

fn ending(study: &Study) -> &'static str {
    match study.ending() {
        Some(Ending::Time) => "time",
        Some(Ending::GoodEnough) => "good_enough",
        Some(Ending::Stalled) => "stalled",
        Some(Ending::Cancelled) => "cancelled",
        _ => "count",
    }
}

impl StudyArguments {
    /// Returns what it wrote. The mesh comes first, as it matters most.
    fn write_files(&self, study: &Study, notices: &mut Vec<String>) -> Result<Vec<(&str, &Path)>> {
        let mut files = Vec::new();
        if let (Some(path), Some(selected)) = (&self.output, study.selected()) {
            notices.extend(tell(path, &study.candidates()[selected].write(path, study.options())?));
            files.push(("Mesh", path.as_path()));
            if let Some(copy) = &self.copy {
                study.candidates()[selected].write(copy, &Options::default())?;
            }
        }
        for path in self.report.iter().filter(|_| !study.candidates().is_empty()) {
            study.write_report(path, &mut Bar::new())?;
            files.push(("Report", path));
        }
        files.extend(self.study.as_deref().map(|folder| ("Study", folder)));
        Ok(files)
    }

    /// `fill` adds the meshes and meshers.
    pub fn run(&self, plan: Plan, fill: impl FnOnce(&mut Study, &Part) -> Result<()>) -> Result<()> {
        self.run_on(Subject::Part, plan, fill)
    }

    pub fn run_on(
        &self,
        subject: Subject,
        plan: Plan,
        fill: impl FnOnce(&mut Study, &Part) -> Result<()>,
    ) -> Result<()> {
        let Plan { common, meshes, options, start, mut notices, advice, invocation } = plan;
        let options = with_caption(options, &common.part, invocation)?;
        let criteria = self.criteria.read()?;
        self.output.iter().try_for_each(Mesh::check_writable)?;
        self.output.iter().try_for_each(|path| {
            check_apart(path, meshes.iter().chain(&self.sizes).chain(&self.edits.modes).chain([&common.part]))
        })?;
        self.report.iter().try_for_each(|path| check_picture(path, &["html", "htm", "svg"]))?;

        let backgrounds = self.sizes.iter().map(|path| read_mesh(path, &mut notices)).collect::<Result<Vec<_>>>()?;

        let mut bar = Bar::new();
        let mut part = part::open(&common.part, &options, &mut bar)?;
        let opened = start.elapsed().as_secs_f64();
        let addendum = (subject == Subject::DieFace).then(|| Addendum::new(&part.geometry, &options, &mut bar));
        let addendum = addendum.transpose().map_err(in_file(&common.part))?;
        if let Some(addendum) = &addendum {
            part.geometry = addendum.geometry().clone();
        }
        let mut study = Study::new(&self.edits.reference(&part.geometry, &options, &mut bar)?, &criteria, &options)?;
        for (path, background) in self.sizes.iter().zip(backgrounds) {
            study.add_sizes(&background, &mut bar).map_err(in_file(path))?;
        }
        fill(&mut study, &part)?;
        self.study.iter().for_each(|folder| study.store_in(folder));
        let analysed = start.elapsed().as_secs_f64();
        let outcome = study.run(part.host.as_ref().map(|host| host as &dyn Host), &mut Interruptible::new(&mut bar));
        outcome.or_else(|error| if error.kind() == ErrorKind::Cancelled { Ok(()) } else { Err(error) })?;
        drop(bar);
        notices.extend_from_slice(part.geometry.notices());
        let made =
            study.selected().filter(|&selected| selected >= meshes.len()).map(|selected| &study.candidates()[selected]);
        notices
            .extend(made.iter().flat_map(|made| tell(made.source().as_ref(), made.mesh().map_or(&[], Mesh::notices))));
        let writing = Instant::now();
        let files = self.write_files(&study, &mut notices)?;

        let (size, thickness) = (part.geometry.size(), part.geometry.thickness());
        if common.settings.json {
            let own = [
                ("geometry", opened - part.read_seconds),
                ("reference", analysed - opened),
                ("writing", writing.elapsed().as_secs_f64()),
            ];
            let stages: Map<_, _> =
                own.iter().chain(study.stages()).map(|&(stage, seconds)| (stage.into(), json!(seconds))).collect();
            let mut outcome = json!({
                "selected": study.selected(),
                "candidates": study.candidates().iter().map(as_json).collect::<Vec<_>>(),
                "reused": study.reused(),
                "seconds": { "read": part.read_seconds, "total": start.elapsed().as_secs_f64(), "stages": stages },
                "size": size,
                "thickness": thickness,
                "removed": removed(&study).iter().map(removed_as_json).collect::<Vec<_>>(),
                "ending": ending(&study),
                "notices": notices,
            });
            if let Some(addendum) = &addendum {
                (outcome["direction"], outcome["draft"]) = (json!(addendum.direction()), json!(addendum.draft()));
            }
            print(outcome)?;
        } else {
            summary::print(&study, &part.geometry, addendum.as_ref(), meshes.len(), &files)?;
        }
        let advice = if study.ending() == Some(Ending::Cancelled) { "the study was interrupted" } else { advice };
        study
            .selected()
            .map(drop)
            .ok_or_else(|| Error::new(ErrorKind::NoMesh, format!("no candidate is valid; {advice}")))
    }
}
