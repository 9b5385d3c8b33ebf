//! `meshfront report`.

use std::path::PathBuf;

use meshfront::{Result, Study};
use serde_json::json;

use crate::progress::Bar;
use crate::terminal::{inert, print};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront mesh pillar.step --size 4 --study pillar
  meshfront report pillar -o pillar.html")]
pub struct Arguments {
    /// The folder of a stored study.
    #[arg(value_name = "DIR")]
    study: PathBuf,
    /// The page to write, or with .svg the Pareto diagram.
    #[arg(short, long, visible_alias = "report", value_name = "FILE.html|FILE.svg")]
    output: PathBuf,
    /// Prints one JSON object.
    #[arg(long)]
    json: bool,
}

pub fn run(Arguments { study, output, json }: &Arguments) -> Result<()> {
    Study::write_stored_report(study, output, &mut Bar::new())?;
    if *json { print(json!({ "notices": [] })) } else { print(format!("Wrote {}.", inert(output.display()))) }
}
