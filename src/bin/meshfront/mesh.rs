//! `meshfront mesh`.

use std::time::Instant;

use meshfront::Result;

use crate::common::{Common, Flag, MesherFlags, named_mesher};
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
    #[command(flatten)]
    meshers: MesherFlags,
    #[command(flatten)]
    pub study: StudyArguments,
}

pub fn run(arguments: &Arguments, invocation: &str) -> Result<()> {
    run_on(Subject::Part, arguments, &[], invocation)
}

/// `flags` are those of another subcommand that takes these arguments too.
pub fn run_on(subject: Subject, arguments: &Arguments, flags: &[Flag], invocation: &str) -> Result<()> {
    let (start, common) = (Instant::now(), &arguments.common);
    let named = arguments.meshers.mesher.iter().map(|name| named_mesher(name)).collect::<Result<Vec<_>>>()?;
    let chosen = named.iter().any(Option::is_none).then(|| "on".into());
    let options = common.options(&[&arguments.meshers.flags()[..], &[("study.builtin", &chosen)], flags].concat())?;
    // The file shows other meshers no addendum.
    let is_in_file = subject == Subject::Part;
    let meshers: Vec<_> = named.into_iter().flatten().collect();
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
