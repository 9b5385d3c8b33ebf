//! `meshfront addendum`.

use meshfront::Result;

use crate::mesh;
use crate::study::Subject;

#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  meshfront addendum rail.iges --size 4 -o die.k
  meshfront addendum sheet.step --midsurface --direction 0,0,1 --set addendum.depth=40 -o die.bdf

The mesh has the parts 1 part, 2 filling, 3 addendum and 4 binder.")]
pub struct Arguments {
    #[command(flatten)]
    mesh: mesh::Arguments,
    /// The press direction, from the binder to the part [default: the one with the most draft].
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    direction: Option<String>,
}

pub fn run(arguments: &Arguments, invocation: &str) -> Result<()> {
    mesh::run_on(Subject::DieFace, &arguments.mesh, &[("addendum.direction", &arguments.direction)], invocation)
}
