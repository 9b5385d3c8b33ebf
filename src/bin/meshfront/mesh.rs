//! `meshfront mesh`.

use std::path::PathBuf;
use std::time::Instant;

use meshfront::{ExternalMesher, Result};

use crate::common::{Common, Flag};
use crate::study::{Plan, StudyArguments, Subject};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront mesh pillar.step --size 4 -o pillar.k --report pillar.html
  meshfront mesh sheet.step --size 4 --midsurface --criteria nvh -o sheet.bdf
  meshfront mesh pillar.step --size 4 --mesher builtin --mesher gmsh --study pillar

Ctrl-C ends the study, and keeps the best mesh so far.")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The elements to make [default: quad, which has a few triangles].
    #[arg(long, value_name = "quad|quad_only|tri|tet|hex")]
    elements: Option<String>,
    /// 2 adds a node in the middle of each side [default: 1].
    #[arg(long, value_name = "1|2")]
    order: Option<String>,
    /// How many meshes to choose from [default: 30].
    #[arg(long, value_name = "N")]
    candidates: Option<String>,
    /// builtin, gmsh, netgen, or a mesher file. Several take turns [default: builtin].
    #[arg(long, value_name = "NAME|FILE.toml")]
    mesher: Vec<PathBuf>,
    /// The seed of the parameter search [default: 0].
    #[arg(long, value_name = "S")]
    seed: Option<String>,
    #[command(flatten)]
    study: StudyArguments,
}

pub fn run(arguments: &Arguments, invocation: &str) -> Result<()> {
    run_on(Subject::Part, arguments, &[], invocation)
}

/// `flags` are those of another subcommand that takes these arguments too.
pub fn run_on(subject: Subject, arguments: &Arguments, flags: &[Flag], invocation: &str) -> Result<()> {
    let (start, common) = (Instant::now(), &arguments.common);
    let (builtin, others): (Vec<_>, Vec<_>) = arguments.mesher.iter().partition(|name| name.as_os_str() == "builtin");
    let chosen = builtin.first().map(|_| "on".into());
    let own = [
        ("elements", &arguments.elements),
        ("order", &arguments.order),
        ("candidates", &arguments.candidates),
        ("seed", &arguments.seed),
        ("study.builtin", &chosen),
    ];
    let options = common.options(&[&own, flags].concat())?;
    // The file shows other meshers no addendum.
    let is_in_file = subject == Subject::Part;
    let named = |name: &PathBuf| {
        if name.extension().is_some() {
            ExternalMesher::read(name)
        } else {
            ExternalMesher::preset(&name.to_string_lossy())
        }
    };
    let meshers = others.into_iter().map(named).collect::<Result<Vec<_>>>()?;
    let advice = if meshers.is_empty() { "try a smaller size" } else { "each has its reason above" };
    arguments.study.run_on(
        subject,
        Plan { common, meshes: &[], options, start, notices: Vec::new(), advice, invocation },
        |study, part| {
            let file = (is_in_file && part.host.is_some()).then_some(common.part.as_path());
            meshers.iter().try_for_each(|mesher| study.add_external(mesher, file))
        },
    )
}
