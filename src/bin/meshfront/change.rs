//! What the subcommands share that read a mesh and write a changed one.

use std::ops::ControlFlow;
use std::path::PathBuf;

use meshfront::{Geometry, Mesh, Monitor, Options, Progress, Result};
use serde_json::{Value, json};

use crate::common::{Flag, Settings, check_apart, in_file, read_mesh, tell};
use crate::progress::Bar;
use crate::terminal::{inert, print};
use crate::{contents, part};

#[derive(clap::Args)]
pub struct Change {
    /// The mesh, in any format. Fields are read from .vtu and .vtk.
    mesh: PathBuf,
    /// The mesh to write. Only .vtu and .vtk hold fields.
    #[arg(short, long, value_name = "MESH")]
    pub output: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

#[derive(clap::Args)]
pub struct OnPart {
    /// The part that new nodes go onto.
    #[arg(long, value_name = "PART")]
    part: Option<PathBuf>,
    /// Takes that part, a sheet-metal solid, as its mid-surface.
    #[arg(long, requires = "part")]
    midsurface: bool,
}

/// Shows progress, and keeps what it hears for the JSON.
pub struct Log(Bar, Vec<String>);

impl Monitor for Log {
    fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
        self.0.progress(progress)
    }

    fn log(&mut self, message: &str) {
        self.0.log(message);
        self.1.push(message.into());
    }
}

/// The new mesh, further keys for the JSON, and a further sentence for people.
pub type Outcome = (Mesh, Value, Option<String>);

impl Change {
    /// With `on`, a CAD file may stand for the mesh of its Bézier patches.
    pub fn run(
        &self,
        flags: &[Flag],
        on: Option<&OnPart>,
        work: impl FnOnce(Mesh, Option<&Geometry>, &Options, &mut Log) -> Result<Outcome>,
    ) -> Result<()> {
        let midsurface = on.is_some_and(|on| on.midsurface).then(|| "on".into());
        let (options, path) = (
            self.settings.options(&[flags, &[("midsurface", &midsurface)]].concat())?,
            on.and_then(|on| on.part.as_ref()),
        );
        Mesh::check_writable(&self.output)?;
        check_apart(&self.output, [&self.mesh].into_iter().chain(path))?;
        let mut log = Log(Bar::new(), Vec::new());
        let is_start = on.is_some() && part::needs_kernel(&self.mesh);
        let given = (!is_start).then(|| read_mesh(&self.mesh, &mut log.1)).transpose()?;
        let part =
            path.or(is_start.then_some(&self.mesh)).map(|path| part::open(path, &options, &mut log)).transpose()?;
        let geometry = part.as_ref().map(|part| &part.geometry);
        let mesh = given.map_or_else(|| geometry.expect("it is the start").patch_mesh(), Ok);
        let (mesh, mut keys, told) =
            mesh.and_then(|mesh| work(mesh, geometry, &options, &mut log)).map_err(in_file(&self.mesh))?;
        let Log(bar, mut notices) = log;
        drop(bar);
        notices.extend(tell(&self.output, &mesh.write(&self.output, &options)?));
        if self.settings.json {
            keys["notices"] = json!(notices);
            return print(contents::as_json(&mesh, keys));
        }
        told.into_iter().try_for_each(print)?;
        print(format!("Wrote {}: {}.", inert(self.output.display()), contents::in_words(&mesh)))
    }
}
