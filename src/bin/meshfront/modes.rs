//! `meshfront modes`.

use std::path::PathBuf;

use meshfront::{Mesh, Modes, Result};
use serde_json::json;

use crate::common::{Common, check_apart, in_file, tell};
use crate::part;
use crate::progress::Bar;
use crate::terminal::{figure, inert, print, significant};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront modes pillar.step --thickness 1.2 -o modes.vtu
  meshfront modes sheet.step --midsurface --count 5 --set modal.support=clamped

The material is steel in millimetres, unless modal.young, modal.poisson and modal.density say otherwise.")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The shell's thickness [default: the sheet's with --midsurface, else the diagonal / 500].
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    thickness: Option<String>,
    /// How many modes to compute, without the rigid ones [default: 10].
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    count: Option<String>,
    /// Writes the mesh with the modes as fields: .vtu or .vtk.
    #[arg(short, long, value_name = "MODES")]
    output: Option<PathBuf>,
}

pub fn run(Arguments { common, thickness, count, output }: &Arguments, _invocation: &str) -> Result<()> {
    let (options, mut bar) = (common.options(&[("modal.thickness", thickness), ("modal.count", count)])?, Bar::new());
    output.iter().try_for_each(|path| Mesh::check_writable(path).and_then(|()| check_apart(path, [&common.part])))?;
    let geometry = part::open(&common.part, &options, &mut bar)?.geometry;
    let modes = Modes::new(&geometry, &options, &mut bar).map_err(in_file(&common.part))?;
    drop(bar);
    let (mesh, mut notices) = (modes.mesh(), geometry.notices().to_vec());
    if let Some(path) = output {
        notices.extend(tell(path, &mesh.write(path, &options)?));
    }
    let (elements, thickness) = (mesh.elements().len(), mesh.thickness());
    if common.settings.json {
        return print(json!({
            "frequencies": modes.frequencies(), "thickness": thickness, "nodes": mesh.nodes().len(),
            "elements": elements, "size": geometry.size(), "notices": notices,
        }));
    }
    let (support, thickness) = (options.get("modal.support")?, thickness.map(figure).unwrap_or_default());
    let mut lines =
        vec![format!("A {support} shell of thickness {thickness}, on {elements} elements.\n\nmode  frequency")];
    let row = |(&frequency, number): (&f64, usize)| format!("{number:>4}  {}", significant(frequency, 4));
    lines.extend(modes.frequencies().iter().zip(1..).map(row));
    lines.extend(output.iter().map(|path| format!("\nWrote {}.", inert(path.display()))));
    print(lines.join("\n"))
}
