//! `meshfront rank`.

use std::path::PathBuf;
use std::time::Instant;

use meshfront::Result;

use crate::common::{Common, read_mesh};
use crate::study::{Plan, StudyArguments};

#[derive(clap::Args)]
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

pub fn run(Arguments { common, meshes, elements, study }: &Arguments) -> Result<()> {
    let (start, options, mut notices) = (Instant::now(), common.options(&[("elements", elements)])?, Vec::new());
    let read = meshes.iter().map(|path| read_mesh(path, &mut notices)).collect::<Result<Vec<_>>>()?;
    let advice = "each has its reason above. Is --size the one that they were made for?";
    study.run(Plan { common, meshes, options, start, notices, advice }, |study, _| {
        meshes.iter().zip(read).for_each(|(path, mesh)| study.add_mesh(&path.to_string_lossy(), mesh));
        Ok(())
    })
}
