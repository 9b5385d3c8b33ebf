//! `meshfront draw`.

use std::path::PathBuf;

use meshfront::{Mesh, Result};
use serde_json::json;

use crate::common::{Common, check_picture, read_mesh, with_caption};
use crate::part;
use crate::progress::Bar;
use crate::reference::Edits;
use crate::terminal::{inert, print};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Subject {
    /// Its edges and outlines.
    Part,
    /// Its reference lines over those.
    Reference,
    /// The sides of its elements.
    Mesh,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront draw bracket.step -o bracket.svg --set draw.hidden=dashed
  meshfront draw bracket.step --show reference --size 4 -o lines.svg
  meshfront draw bracket.bdf -o top.svg --set draw.azimuth=-90 --set draw.elevation=90")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to draw [default: mesh for a solver's or a mesher's file, reference with --reference or modes, and else part].
    #[arg(long)]
    show: Option<Subject>,
    #[command(flatten)]
    edits: Edits,
    /// The drawing to write.
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
}

pub fn run(Arguments { common, show, edits, output }: &Arguments) -> Result<()> {
    let (options, mut bar, mut notices) =
        (with_caption(common.options(&[])?, &common.part, "")?, Bar::new(), Vec::new());
    check_picture(output, &["svg"])?;
    let natural = if part::is_shape(&common.part) { Subject::Part } else { Subject::Mesh };
    let subject = show.or(edits.are_given().then_some(Subject::Reference)).unwrap_or(natural);
    if subject == Subject::Mesh {
        read_mesh(&common.part, &mut notices)
            .and_then(|mesh| Mesh::write_drawing(&mesh, output, &options, &mut bar))?;
    } else {
        let geometry = part::open(&common.part, &options, &mut bar)?.geometry;
        notices.extend_from_slice(geometry.notices());
        match subject {
            Subject::Part => geometry.write_drawing(output, &options, &mut bar)?,
            _ => edits.reference(&geometry, &options, &mut bar)?.write_drawing(output, &options, &mut bar)?,
        }
    }
    drop(bar);
    if common.settings.json {
        print(json!({ "notices": notices }))
    } else {
        print(format!("Wrote {}.", inert(output.display())))
    }
}
