//! `meshfront refine`.

use meshfront::Result;
use serde_json::json;

use crate::change::{Change, OnPart};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront refine plate.inp --scheme bisect --marks hot_spot --levels 3 -o fine.inp
  meshfront refine bracket.bdf --scheme split --part bracket.step -o fine.bdf
  meshfront refine patch.iges --scheme butterfly --levels 2 -o patch.vtu

For a CAD file in the place of the mesh, the corners of its Bézier patches are the start.")]
pub struct Arguments {
    #[command(flatten)]
    change: Change,
    #[command(flatten)]
    part: OnPart,
    /// Longest-edge bisection, splitting into four or eight, or smooth subdivision [default: bisect].
    #[arg(long, value_name = "bisect|split|butterfly")]
    scheme: Option<String>,
    /// A set, or a field that is above 0 where the mesh is to be refined [default: all of it].
    #[arg(long, value_name = "NAME")]
    marks: Option<String>,
    /// How often [default: 1].
    #[arg(long, value_name = "N")]
    levels: Option<String>,
}

pub fn run(Arguments { change, part, scheme, marks, levels }: &Arguments) -> Result<()> {
    change.run(&[("refine.scheme", scheme), ("refine.levels", levels)], Some(part), |mesh, part, options, log| {
        Ok((mesh.refine(marks.as_deref(), part, options, log)?, json!({}), None))
    })
}
