//! `meshfront reference`.

use std::path::PathBuf;

use meshfront::{Geometry, Line, Mesh, Modes, Monitor, Options, Reference, Result};
use serde_json::json;

use crate::common::{Common, check_apart, in_file};
use crate::part;
use crate::progress::Bar;
use crate::terminal::{figure, print};

#[derive(clap::Args)]
pub struct Edits {
    /// Adds, suppresses, weights or replaces lines by a reference file.
    #[arg(long, value_name = "FILE.toml")]
    pub reference: Option<PathBuf>,
    /// Weights the lines by the part's first modes, under the options modal.*.
    #[arg(long)]
    modal: bool,
    /// The same by your own modes: the node fields mode_1, mode_2 and so on of a shell mesh of the part.
    #[arg(long, value_name = "FILE.vtu")]
    pub modes: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront reference pillar.step --size 4 -o lines.vtu
  meshfront reference pillar.step --size 4 --modal --set modal.thickness=1.2 -o lines.toml")]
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
        if let Some(path) = &self.modes {
            let mesh = Mesh::read(path)?;
            mesh.notices().iter().for_each(|notice| monitor.log(&format!("{}: {notice}", path.display())));
            let modes = Modes::from_mesh(geometry, &mesh, options, monitor).map_err(in_file(path))?;
            reference.weight_by_modes(&modes, options, monitor)?;
        } else if self.modal {
            reference.weight_by_modes(&Modes::new(geometry, options, monitor)?, options, monitor)?;
        }
        Ok(reference)
    }

    /// Whether the user has asked for any.
    pub fn are_given(&self) -> bool {
        self.reference.is_some() || self.modal || self.modes.is_some()
    }
}

pub fn run(Arguments { common, edits, output }: &Arguments) -> Result<()> {
    let (options, mut bar) = (common.options(&[])?, Bar::new());
    output.iter().try_for_each(|path| check_apart(path, &edits.modes))?;
    let geometry = part::open(&common.part, &options, &mut bar)?.geometry;
    let reference = edits.reference(&geometry, &options, &mut bar)?;
    drop(bar);
    output.iter().try_for_each(|path| reference.write(path))?;
    let (lines, length, global) = (reference.lines().len(), reference.length(), reference.global_edge_value());
    if common.settings.json {
        let edges: Vec<_> = reference.lines().iter().map(Line::edge).collect();
        let weights: Vec<_> = reference.lines().iter().map(Line::weight).collect();
        let (size, notices) = (geometry.size(), geometry.notices());
        return print(json!({
            "lines": lines, "length": length, "global_edge_value": global, "edges": edges, "weights": weights,
            "size": size, "notices": notices,
        }));
    }
    print(format!("lines              {lines}\nlength             {}\nglobal edge value  {global:.2}°", figure(length)))
}
