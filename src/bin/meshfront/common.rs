//! The arguments that every subcommand on a part takes.

use std::path::PathBuf;

use meshfront::{Error, ErrorKind, Options, Result};

#[derive(clap::Args)]
pub struct Common {
    /// The part: STEP, IGES, BREP, STL, OBJ, PLY or OFF.
    pub part: PathBuf,
    /// The target size L, in millimetres where the file states its unit [default: the diagonal / 50].
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    size: Option<String>,
    /// Takes a sheet-metal solid as a shell on its mid-surface.
    #[arg(long)]
    midsurface: bool,
    /// Worker threads [default: one for each core].
    #[arg(long, value_name = "T")]
    threads: Option<String>,
    /// Sets any option; `meshfront options` lists them.
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Prints one JSON object.
    #[arg(long)]
    pub json: bool,
}

impl Common {
    /// `flags` are the subcommand's own short forms of options. Like the common ones, they win over `--set`.
    pub fn options(&self, flags: &[(&str, &Option<String>)]) -> Result<Options> {
        let mut options = Options::default();
        for setting in &self.set {
            let malformed = || Error::new(ErrorKind::Argument, format!("--set takes NAME=VALUE, not {setting:?}"));
            let (name, value) = setting.split_once('=').ok_or_else(malformed)?;
            options.set(name.trim(), value)?;
        }
        if self.midsurface {
            options.set("midsurface", "on")?;
        }
        for (name, value) in [("size", &self.size), ("threads", &self.threads)].iter().chain(flags) {
            if let Some(value) = value {
                options.set(name, value)?;
            }
        }
        Ok(options)
    }
}
