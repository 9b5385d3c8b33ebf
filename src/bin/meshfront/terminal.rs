//! Standard output for results, standard error for notes. Styles reach only a terminal, and none under `NO_COLOR`.

use std::fmt::Display;
use std::io::{ErrorKind as IoKind, Write};

use clap::builder::styling::{AnsiColor, Style};
use meshfront::{Error, ErrorKind, Result};

pub const STRONG: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Cyan.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

pub fn styled(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// A user's text, without what would steer a terminal.
pub fn inert(text: impl Display) -> String {
    text.to_string().replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
}

/// A reader that has left, such as `head`, is no error.
fn written(outcome: std::io::Result<()>) -> Result<()> {
    match outcome {
        Err(cause) if cause.kind() != IoKind::BrokenPipe => {
            Err(Error::new(ErrorKind::File, format!("standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

pub fn print(text: impl Display) -> Result<()> {
    written(writeln!(std::io::stdout(), "{text}"))
}

/// For text that `styled` had a part in.
pub fn print_styled(text: &str) -> Result<()> {
    written(writeln!(anstream::stdout(), "{text}"))
}

fn complain(label: &str, text: &str) {
    // With standard error gone, there is nowhere to complain.
    let _ = writeln!(anstream::stderr(), "meshfront: {label}{}", inert(text));
}

pub fn note(text: &str) {
    complain("", text);
}

pub fn note_error(error: &Error) {
    complain(&(styled(BAD, "error:") + " "), &error.to_string());
}

pub fn significant(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-6..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

pub fn figure(value: f64) -> String {
    significant(value, 6)
}

pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
