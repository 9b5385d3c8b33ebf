//! The `meshfront` command.

mod terminal;

mod adapter;
mod common;
mod contents;
mod occt;
mod part;

mod reference;

mod study;

mod check;
mod convert;
mod info;
mod mesh;
mod options;
mod rank;

use std::process::ExitCode;

use clap::Parser;
use meshfront::ErrorKind;

/// Meshes a CAD part many ways, scores each mesh for geometry and element quality, and selects the best.
#[derive(Parser)]
#[command(
    name = "meshfront",
    version,
    after_help = "Exit status: 0 done, 1 no valid mesh to select, 2 bad input or usage."
)]
enum Command {
    /// Makes candidate meshes of a part, and writes the best.
    Mesh(mesh::Arguments),
    /// Scores finished meshes against their part, and selects the best.
    Rank(rank::Arguments),
    /// Judges the elements of a mesh, and lists the failures by criterion.
    Check(check::Arguments),
    /// Writes a mesh in another format.
    Convert(convert::Arguments),
    /// Finds the lines of a part that matter mechanically.
    Reference(reference::Arguments),
    /// Counts and measures a part.
    Info(info::Arguments),
    /// Lists the options that --set takes.
    Options(options::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Mesh(arguments) => mesh::run(&arguments),
        Command::Rank(arguments) => rank::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Reference(arguments) => reference::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Options(arguments) => options::run(&arguments),
    };
    outcome.map_or_else(
        |error| {
            terminal::note(&format!("error: {error}"));
            ExitCode::from(if error.kind() == ErrorKind::NoMesh { 1 } else { 2 })
        },
        |()| ExitCode::SUCCESS,
    )
}
