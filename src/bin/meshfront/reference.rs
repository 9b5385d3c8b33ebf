//! `meshfront reference`.

use std::path::PathBuf;

use meshfront::{Geometry, Line, Monitor, Options, Reference, Result};
use serde_json::json;

use crate::common::Common;
use crate::part;
use crate::progress::Bar;
use crate::terminal::{figure, print};

#[derive(clap::Args)]
pub struct Edits {
    /// Adds, suppresses, weights or replaces lines by a reference file.
    #[arg(long, value_name = "FILE.toml")]
    pub reference: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront reference pillar.step --size 4 -o lines.vtu")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    edits: Edits,
    /// Writes the lines: .toml as a reference file, or .vtk, .vtu, .msh or .bdf.
    #[arg(short, long, value_name = "LINES")]
    output: Option<PathBuf>,
}

impl Edits {
    pub fn reference(&self, geometry: &Geometry, options: &Options, monitor: &mut dyn Monitor) -> Result<Reference> {
        let mut reference = Reference::new(geometry, options, monitor)?;
        self.reference.iter().try_for_each(|path| reference.edit_from_file(path))?;
        Ok(reference)
    }
}

pub fn run(Arguments { common, edits, output }: &Arguments) -> Result<()> {
    let (options, mut bar) = (common.options(&[])?, Bar::new());
    let geometry = part::open(&common.part, &options, &mut bar)?.geometry;
    let reference = edits.reference(&geometry, &options, &mut bar)?;
    drop(bar);
    output.iter().try_for_each(|path| reference.write(path))?;
    let (lines, length, global) = (reference.lines().len(), reference.length(), reference.global_edge_value());
    if common.settings.json {
        let edges: Vec<_> = reference.lines().iter().map(Line::edge).collect();
        let (size, notices) = (geometry.size(), geometry.notices());
        return print(json!({
            "lines": lines, "length": length, "global_edge_value": global, "edges": edges, "size": size, "notices": notices,
        }));
    }
    print(format!("lines              {lines}\nlength             {}\nglobal edge value  {global:.2}°", figure(length)))
}
