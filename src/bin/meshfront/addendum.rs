//! `meshfront addendum`.

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments, _invocation: &str) -> meshfront::Result<()> {
    Err(meshfront::Error::new(meshfront::ErrorKind::Argument, "this subcommand is not built yet"))
}
