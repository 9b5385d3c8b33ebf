//! `meshfront options`.

use meshfront::{OptionInfo, Options, Result};
use serde_json::json;

use crate::terminal::{STRONG, print, print_styled, styled};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront options
  meshfront options hole")]
pub struct Arguments {
    /// Lists only those with this in their name or help.
    word: Option<String>,
    /// Prints one JSON object.
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let word = arguments.word.as_deref().unwrap_or_default().to_lowercase();
    let mentions = |option: &&OptionInfo| option.name().contains(&word) || option.help().to_lowercase().contains(&word);
    let listed: Vec<&OptionInfo> = Options::list().iter().filter(mentions).collect();
    if listed.is_empty() {
        // This is the error that suggests a name.
        Options::default().get(&word)?;
    }
    if arguments.json {
        let entry = |option: &OptionInfo| {
            json!({
                "name": option.name(), "kind": option.kind(), "default": option.default(),
                "allowed": option.allowed(), "help": option.help(),
            })
        };
        return print(json!({ "options": listed.into_iter().map(entry).collect::<Vec<_>>() }));
    }
    let describe = |option: &OptionInfo| {
        format!(
            "{} = {}  ({})\n    {}",
            styled(STRONG, option.name()),
            option.default(),
            option.allowed(),
            option.help()
        )
    };
    listed.into_iter().try_for_each(|option| print_styled(&describe(option)))
}
