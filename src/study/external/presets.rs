//! Gmsh and Netgen: mesher files like any other, with their scripts.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::definition::Definition;
use super::process::{Launch, programs};
use super::template::Template;
use crate::error::{Result, error};
use crate::workers::Stop;

fn has_netgen(python: &Path) -> bool {
    let Ok(folder) = super::scratch() else { return false };
    let (arguments, timeout) = (vec!["-c".into(), "import netgen.occ".into()], Duration::from_secs(60));
    let launch =
        Launch { program: python.into(), arguments, environment: Vec::new(), folder: folder.path().into(), timeout };
    launch.run(&Stop::default()).0.is_ok()
}

/// The definition, and its program.
pub fn preset(name: &str) -> Result<(Definition, PathBuf)> {
    let on_path = |name: &str| programs(Path::new(name), Path::new(""));
    match name {
        "gmsh" => {
            let advice =
                || error!(File, "there is no gmsh on the PATH; install Debian's gmsh, or run `pip install gmsh`");
            Ok((
                Definition::parse(include_str!("presets/gmsh.toml"), name)?,
                on_path("gmsh").next().ok_or_else(advice)?,
            ))
        }
        "netgen" => {
            let mut definition = Definition::parse(include_str!("presets/netgen.toml"), name)?;
            definition.files.push(("job.py".into(), Template::literal(include_str!("presets/netgen_job.py"))));
            let python = on_path("python3").chain(on_path("python")).find(|python| has_netgen(python));
            let advice = || error!(File, "no Python on the PATH has Netgen; run `pip install netgen-mesher`");
            Ok((definition, python.ok_or_else(advice)?))
        }
        _ => Err(error!(
            Argument,
            "there is no mesher {name:?}; the presets are gmsh and netgen, and a mesher file ends in .toml"
        )),
    }
}
