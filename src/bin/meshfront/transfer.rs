//! `meshfront transfer`.

use std::path::PathBuf;

use meshfront::{Error, ErrorKind, Monitor, Result};
use serde_json::json;

use crate::change::Change;
use crate::common::{check_apart, has_suffix, in_file};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront transfer forming.vtu crash.k -o crash.vtu
  meshfront transfer old.vtu new.vtu --conserve -o both.vtu")]
pub struct Arguments {
    /// The mesh with the fields: .vtu or .vtk.
    from: PathBuf,
    #[command(flatten)]
    change: Change,
    /// Keeps the integral of each field.
    #[arg(long)]
    conserve: bool,
}

pub fn run(Arguments { from, change, conserve }: &Arguments) -> Result<()> {
    let unpacked =
        if has_suffix(&change.output, &["gz"]) { change.output.with_extension("") } else { change.output.clone() };
    if !has_suffix(&unpacked, &["vtu", "vtk"]) {
        return Err(Error::new(
            ErrorKind::File,
            format!("{}: only .vtu and .vtk hold fields", change.output.display()),
        ));
    }
    check_apart(&change.output, [from])?;
    let source = meshfront::Mesh::read(from)?;
    if source.fields().is_empty() {
        return Err(in_file(from)(Error::new(ErrorKind::Argument, "has no fields; those are read from .vtu and .vtk")));
    }
    change.run(&[("transfer.conserve", &conserve.then(|| "on".into()))], None, |mut mesh, _, options, log| {
        source.notices().iter().for_each(|notice| log.log(&format!("{}: {notice}", from.display())));
        mesh.transfer_from(&source, options, log).map(|()| (mesh, json!({}), None))
    })
}
