//! `meshfront convert`.

use std::path::PathBuf;

use meshfront::{Mesh, Result};
use serde_json::json;

use crate::common::{Settings, check_apart, read_mesh, tell};
use crate::contents;
use crate::terminal::{inert, print};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront convert pillar.bdf pillar.k
  meshfront convert pillar.k pillar.vtu --set write.encoding=compressed")]
pub struct Arguments {
    /// The mesh to read.
    from: PathBuf,
    /// The file to write: .bdf, .k, .inp, .msh, .vtk, .vtu, .mesh or .unv, and perhaps .gz.
    to: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(Arguments { from, to, settings }: &Arguments) -> Result<()> {
    let (options, mut notices) = (settings.options(&[])?, Vec::new());
    Mesh::check_writable(to)?;
    check_apart(to, [from])?;
    let mesh = read_mesh(from, &mut notices)?;
    contents::refuse_scan(&mesh, from)?;
    notices.extend(tell(to, &mesh.write(to, &options)?));
    if settings.json {
        return print(contents::as_json(&mesh, json!({ "notices": notices })));
    }
    print(format!("Wrote {}: {}.", inert(to.display()), contents::in_words(&mesh)))
}
