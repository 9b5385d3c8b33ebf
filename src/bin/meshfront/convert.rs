//! `meshfront convert`.

use std::path::PathBuf;

use meshfront::{Mesh, Result};
use serde_json::json;

use crate::common::{Settings, check_apart, read_mesh, tell};
use crate::contents;
use crate::terminal::print;

#[derive(clap::Args)]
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
    notices.extend(tell(to, &mesh.write(to, &options)?));
    if settings.json {
        return print(contents::as_json(&mesh, json!({ "notices": notices })));
    }
    print(format!("Wrote {}: {}.", to.display(), contents::in_words(&mesh)))
}
