//! `meshfront rank`.

use std::path::PathBuf;
use std::time::Instant;

use meshfront::Result;

use crate::common::{Common, read_mesh};
use crate::study::{Plan, StudyArguments};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront rank pillar.step a.bdf b.k c.inp --size 4 --report pillar.html")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The meshes of the part, in any formats.
    #[arg(required = true, value_name = "MESH")]
    meshes: Vec<PathBuf>,
    /// With tri, a mesh of triangles alone is not blamed for their share [default: quad].
    #[arg(long, value_name = "quad|tri")]
    elements: Option<String>,
    #[command(flatten)]
    study: StudyArguments,
}

pub fn run(Arguments { common, meshes, elements, study }: &Arguments, invocation: &str) -> Result<()> {
    // The meshes are in memory anyway, so a report can show the losers too.
    let keep = (!study.report.is_empty() && !common.settings.sets("study.keep")).then(|| "all".into());
    let (start, mut notices) = (Instant::now(), Vec::new());
    let options = common.options(&[("elements", elements), ("study.keep", &keep)])?;
    let read = meshes.iter().map(|path| read_mesh(path, &mut notices)).collect::<Result<Vec<_>>>()?;
    let advice = "each has its reason above. Is --size the one that they were made for?";
    study.run(Plan { common, meshes, options, start, notices, advice, invocation }, |study, _| {
        meshes.iter().zip(read).for_each(|(path, mesh)| study.add_mesh(&path.to_string_lossy(), mesh));
        Ok(())
    })
}
