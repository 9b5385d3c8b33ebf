//! The command line that repeats this run, as a POSIX shell reads it.

use std::ffi::OsStr;
use std::fmt::Write;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

/// They say where results go or how fast they come, and change none.
const INCIDENTAL: [&str; 6] = ["output", "report", "failed", "study", "json", "threads"];

pub fn quoted(word: &OsStr) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "+,-./:=@_%".contains(letter);
    match word.to_str().filter(|text| !text.contains(char::is_control)) {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.into(),
        Some(text) => format!("'{}'", text.replace('\'', r"'\''")),
        None => {
            let escape = |mut text: String, &byte: &u8| {
                let _ = if is_plain(byte.into()) { text.write_char(byte.into()) } else { write!(text, "\\{byte:03o}") };
                text
            };
            format!("$'{}'", word.as_encoded_bytes().iter().fold(String::new(), escape))
        }
    }
}

pub fn repeating(command: &Command, matches: &ArgMatches) -> String {
    let mut words = vec![command.get_name().to_owned()];
    let Some((name, matches)) = matches.subcommand() else { return words.concat() };
    words.push(name.into());
    let mut arguments: Vec<_> = command.find_subcommand(name).into_iter().flat_map(Command::get_arguments).collect();
    arguments.sort_by_key(|argument| !argument.is_positional());
    for argument in arguments {
        let id = argument.get_id().as_str();
        let is_given =
            matches.try_contains_id(id).is_ok() && matches.value_source(id) == Some(ValueSource::CommandLine);
        for value in is_given.then(|| matches.get_raw(id)).flatten().into_iter().flatten() {
            let is_like_a_flag = value.as_encoded_bytes().starts_with(b"-");
            words.push(match argument.get_long() {
                _ if INCIDENTAL.contains(&id) => continue,
                None => format!("{}{}", if is_like_a_flag { "./" } else { "" }, quoted(value)),
                Some(flag) if !argument.get_action().takes_values() => format!("--{flag}"),
                Some(flag) => format!("--{flag}{}{}", if is_like_a_flag { '=' } else { ' ' }, quoted(value)),
            });
        }
    }
    words.join(" ")
}
