//! The `meshfront` command.

mod terminal;

mod adapter;
mod common;
mod contents;
mod faults;
mod interrupt;
mod invocation;
mod occt;
mod part;
mod plot;
mod progress;

mod reference;
mod summary;

mod change;
mod study;

mod adapt;
mod addendum;
mod check;
mod completions;
mod convert;
mod damage;
mod draw;
mod fill;
mod heal;
mod info;
mod mesh;
mod modes;
mod options;
mod rank;
mod refine;
mod report;
mod transfer;

mod batch;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use meshfront::{ErrorKind, Result};

/// Meshes a CAD part many ways, scores each mesh for geometry and element quality, and selects the best.
#[derive(Parser)]
#[command(
    name = "meshfront",
    version,
    args_override_self = true,
    after_help = "Examples:
  meshfront mesh pillar.step --size 4 -o pillar.k --report pillar.html
  meshfront batch parts --into meshed --size 4 -o body.k
  meshfront rank pillar.step a.bdf b.k --size 4
  meshfront check a.bdf --report a.html

Exit status: 0 done, 1 no valid mesh to select, 2 bad input or usage."
)]
enum Command {
    /// Makes candidate meshes of a part, and writes the best.
    Mesh(mesh::Arguments),
    /// Meshes a folder, a list or an assembly of parts, here or on Slurm.
    Batch(batch::Arguments),
    /// Scores finished meshes against their part, and selects the best.
    Rank(rank::Arguments),
    /// Judges the elements of a mesh, and lists the failures by criterion.
    Check(check::Arguments),
    /// Writes a mesh in another format.
    Convert(convert::Arguments),
    /// Fills a closed surface mesh with tetrahedra, and leaves it as it is.
    Fill(fill::Arguments),
    /// Estimates the error of a solution, and remeshes to spread it evenly.
    Adapt(adapt::Arguments),
    /// Refines a mesh and keeps its nodes.
    Refine(refine::Arguments),
    /// Moves the fields of one mesh onto another.
    Transfer(transfer::Arguments),
    /// Removes the elements that have failed, and remeshes round the damage.
    Damage(damage::Arguments),
    /// Finds the lines of a part that matter mechanically.
    Reference(reference::Arguments),
    /// Computes the first modes of a part as a shell.
    Modes(modes::Arguments),
    /// Builds the binder and the addendum round a stamping, and meshes them with it.
    Addendum(addendum::Arguments),
    /// Writes the report of a stored study.
    Report(report::Arguments),
    /// Draws a part, its reference or a mesh as SVG, without the hidden lines.
    Draw(draw::Arguments),
    /// Counts, measures and checks a part.
    Info(info::Arguments),
    /// Sews the gaps of a part and fills its holes, says what it changed, and writes the facets.
    Heal(heal::Arguments),
    /// Lists the options that --set takes.
    Options(options::Arguments),
    /// Prints the script with which a shell completes this command.
    Completions(completions::Arguments),
}

fn run() -> Result<()> {
    let (definition, matches) = (Command::command(), Command::command().get_matches());
    let invocation = invocation::repeating(&definition, &matches);
    match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Mesh(arguments) => mesh::run(&arguments, &invocation),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Rank(arguments) => rank::run(&arguments, &invocation),
        Command::Check(arguments) => check::run(&arguments, &invocation),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Reference(arguments) => reference::run(&arguments),
        Command::Modes(arguments) => modes::run(&arguments, &invocation),
        Command::Addendum(arguments) => addendum::run(&arguments, &invocation),
        Command::Report(arguments) => report::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments, definition),
        Command::Fill(arguments) => fill::run(&arguments),
        Command::Adapt(arguments) => adapt::run(&arguments),
        Command::Refine(arguments) => refine::run(&arguments),
        Command::Transfer(arguments) => transfer::run(&arguments),
        Command::Damage(arguments) => damage::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Heal(arguments) => heal::run(&arguments),
        Command::Options(arguments) => options::run(&arguments),
    }
}

fn main() -> ExitCode {
    batch::Helper::asked_for().map_or_else(run, batch::Helper::run).map_or_else(
        |error| {
            terminal::note_error(&error);
            ExitCode::from(if error.kind() == ErrorKind::NoMesh { 1 } else { 2 })
        },
        |()| ExitCode::SUCCESS,
    )
}
