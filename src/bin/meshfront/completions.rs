//! `meshfront completions`.

use clap::{Arg, Command};
use clap_complete::Shell;
use meshfront::{OptionInfo, Options, Result};

use crate::terminal::print;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(meshfront completions bash)
  meshfront completions fish > ~/.config/fish/completions/meshfront.fish")]
pub struct Arguments {
    /// The shell that will read them.
    shell: Shell,
}

fn choices(option: &OptionInfo) -> Vec<String> {
    option.allowed().split(", ").filter(|_| option.kind() == "choice").map(String::from).collect()
}

/// The library checks these values, so only the shell's copy of the command lists them.
fn with_values(argument: Arg) -> Arg {
    let settings = |option: &OptionInfo| {
        let values = Some(choices(option)).filter(|values| !values.is_empty()).unwrap_or(vec![String::new()]);
        values.into_iter().map(|value| format!("{}={value}", option.name())).collect::<Vec<_>>()
    };
    let values: Vec<String> = match argument.get_id().as_str() {
        "set" => Options::list().iter().flat_map(settings).collect(),
        "elements" => Options::list().iter().filter(|option| option.name() == "elements").flat_map(choices).collect(),
        _ => return argument,
    };
    argument.value_parser(values)
}

pub fn run(arguments: &Arguments, command: Command) -> Result<()> {
    let (mut command, mut script) = (command.mut_subcommands(|own| own.mut_args(with_values)), Vec::new());
    clap_complete::generate(arguments.shell, &mut command, "meshfront", &mut script);
    print(String::from_utf8_lossy(&script).trim_end())
}
