//! `meshfront damage`.

use meshfront::Result;
use serde_json::json;

use crate::change::Change;

#[derive(clap::Args)]
#[command(after_help = "Example:
  meshfront damage step_17.vtu --field damage --refine 0.3 --fail 0.99 --size 0.05 -o step_18.vtu")]
pub struct Arguments {
    #[command(flatten)]
    change: Change,
    /// The damage, on the nodes or on the elements.
    #[arg(long, value_name = "NAME", default_value = "damage")]
    field: String,
    /// The damage from which elements are refined [default: 0.5].
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    refine: Option<String>,
    /// The damage above which elements are removed [default: 0.95].
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    fail: Option<String>,
    /// The size where there is damage [default: the diagonal / 200].
    #[arg(long, value_name = "H", allow_negative_numbers = true)]
    size: Option<String>,
    /// The set of nodes that holds the body. Pieces without any of them are removed.
    #[arg(long, value_name = "SET")]
    fixed: Option<String>,
}

pub fn run(Arguments { change, field, refine, fail, size, fixed }: &Arguments) -> Result<()> {
    let flags = [("damage.refine", refine), ("damage.fail", fail), ("damage.size", size), ("damage.fixed", fixed)];
    change.run(&flags, None, |mesh, _, options, log| Ok((mesh.damage(field, options, log)?, json!({}), None)))
}
