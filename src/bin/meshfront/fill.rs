//! `meshfront fill`.

use std::path::PathBuf;

use meshfront::{Mesh, Result};
use serde_json::json;

use crate::common::{Settings, check_apart, in_file, read_mesh, tell};
use crate::contents;
use crate::progress::Bar;
use crate::terminal::{inert, print};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront fill skin.bdf -o solid.bdf
  meshfront fill skin.stl --size 5 --order 2 -o solid.inp

For facets with gaps or needles, `meshfront mesh --elements tet` sews them and makes a better surface.")]
pub struct Arguments {
    /// A closed surface of triangles, in any format.
    surface: PathBuf,
    /// The size inside [default: that of the triangles].
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    size: Option<String>,
    /// 2 adds a node in the middle of each edge [default: that of the triangles].
    #[arg(long, value_name = "1|2")]
    order: Option<String>,
    /// The mesh to write: .bdf, .k, .inp, .msh, .vtk, .vtu, .mesh or .unv.
    #[arg(short, long, value_name = "MESH")]
    output: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(Arguments { surface, size, order, output, settings }: &Arguments) -> Result<()> {
    let (options, mut notices) = (settings.options(&[("size", size), ("order", order)])?, Vec::new());
    Mesh::check_writable(output)?;
    check_apart(output, [surface])?;
    let mesh = read_mesh(surface, &mut notices)?.fill(&options, &mut Bar::new());
    let mesh = mesh.map_err(in_file(surface))?;
    notices.extend(tell(output, &mesh.write(output, &options)?));
    if settings.json {
        return print(contents::as_json(&mesh, json!({ "notices": notices })));
    }
    print(format!("Wrote {}: {}.", inert(output.display()), contents::in_words(&mesh)))
}
