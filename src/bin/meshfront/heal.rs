//! `meshfront heal`.

use std::path::PathBuf;

use meshfront::{Mesh, Result};
use serde_json::json;

use crate::common::{Common, check_apart, in_file, tell};
use crate::progress::Bar;
use crate::terminal::{inert, print};
use crate::{contents, faults, part};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront heal cracked.stl -o whole.vtu
  meshfront heal scan.ply --holes 20 -o whole.bdf

To mesh a CAD part on its true surfaces, give `meshfront mesh` the option geometry.sewing instead.")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Sews free edges within this distance [default: twice the widest gap].
    #[arg(long, value_name = "WIDTH", allow_negative_numbers = true)]
    gaps: Option<String>,
    /// Fills the holes that are narrower than this [default: none].
    #[arg(long, value_name = "WIDTH", allow_negative_numbers = true)]
    holes: Option<String>,
    /// Writes the healed part as triangles: .bdf, .k, .inp, .msh, .vtk, .vtu, .mesh or .unv.
    #[arg(short, long, value_name = "MESH")]
    output: Option<PathBuf>,
}

pub fn run(Arguments { common, gaps, holes, output }: &Arguments) -> Result<()> {
    let options = common.options(&[("geometry.sewing", gaps), ("geometry.fill_holes", holes)])?;
    output.iter().try_for_each(|path| Mesh::check_writable(path).and_then(|()| check_apart(path, [&common.part])))?;
    let mut bar = Bar::new();
    let geometry = part::open(&common.part, &common.options(&[])?, &mut bar)?.geometry;
    let healed = geometry.healed(&options, &mut bar).map_err(in_file(&common.part))?;
    let (faults, facets, mut notices) = (healed.faults(&mut bar)?, healed.facets()?, healed.notices().to_vec());
    drop(bar);
    if let Some(path) = output {
        notices.extend(tell(path, &facets.write(path, &options)?));
    }
    if common.settings.json {
        let more = json!({ "faults": faults::as_json(&faults), "volume": healed.summary().volume, "notices": notices });
        return print(contents::as_json(&facets, more));
    }
    faults::list(&faults)?;
    output
        .iter()
        .try_for_each(|path| print(format!("Wrote {}: {}.", inert(path.display()), contents::in_words(&facets))))
}
