//! The arguments that several subcommands take.

use std::path::{Path, PathBuf};

use meshfront::{Criteria, Error, ErrorKind, Mesh, Options, Result};

use crate::terminal::note;

/// A flag that is short for an option: the option's name, and the flag's value.
pub type Flag<'a> = (&'a str, &'a Option<String>);

#[derive(clap::Args)]
pub struct Settings {
    /// Sets any option; `meshfront options` lists them.
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Prints one JSON object.
    #[arg(long)]
    pub json: bool,
}

impl Settings {
    pub fn sets(&self, name: &str) -> bool {
        self.set.iter().any(|setting| setting.split_once('=').is_some_and(|own| own.0.trim() == name))
    }

    /// Flags win over `--set`.
    pub fn options(&self, flags: &[Flag]) -> Result<Options> {
        let mut options = Options::default();
        for setting in &self.set {
            let malformed = || Error::new(ErrorKind::Argument, format!("--set takes NAME=VALUE, not {setting:?}"));
            let (name, value) = setting.split_once('=').ok_or_else(malformed)?;
            options.set(name.trim(), value)?;
        }
        for (name, value) in flags {
            if let Some(value) = value {
                options.set(name, value)?;
            }
        }
        Ok(options)
    }
}

/// For every subcommand on a part.
#[derive(clap::Args)]
pub struct Common {
    /// The part: STEP, IGES, BREP, STL, OBJ, PLY, OFF, a scan (.xyz), a model (.toml), or any mesh.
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
    #[command(flatten)]
    pub settings: Settings,
}

impl Common {
    /// `flags` are the subcommand's own.
    pub fn options(&self, flags: &[Flag]) -> Result<Options> {
        let midsurface = self.midsurface.then(|| "on".into());
        self.settings.options(
            &[&[("size", &self.size), ("threads", &self.threads), ("midsurface", &midsurface)], flags].concat(),
        )
    }
}

#[derive(clap::Args)]
pub struct CriteriaName {
    /// crash, nvh, general, or a criteria file.
    #[arg(long, value_name = "NAME|FILE.toml", default_value = "crash")]
    criteria: PathBuf,
}

impl CriteriaName {
    pub fn read(&self) -> Result<Criteria> {
        let name = &self.criteria;
        if name.extension().is_some() { Criteria::read(name) } else { Criteria::preset(&name.to_string_lossy()) }
    }
}

/// Shows what was skipped or changed in a file, and returns those sentences with its name.
pub fn tell(path: &Path, notices: &[String]) -> Vec<String> {
    let named: Vec<String> = notices.iter().map(|notice| format!("{}: {notice}", path.display())).collect();
    named.iter().for_each(|notice| note(notice));
    named
}

/// Puts the name of a file before an error.
pub fn in_file(path: &Path) -> impl Fn(Error) -> Error + Copy {
    move |error| Error::new(error.kind(), format!("{}: {error}", path.display()))
}

/// Adds what reading skipped or changed to `notices`.
pub fn read_mesh(path: &Path, notices: &mut Vec<String>) -> Result<Mesh> {
    Mesh::read(path).inspect(|mesh| notices.extend(tell(path, mesh.notices())))
}

/// A deck holds more than its mesh, which writing over it would lose.
pub fn check_apart<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let is_output =
        |input: &PathBuf| input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|own| own == input));
    if inputs.into_iter().any(is_output) {
        return Err(Error::new(
            ErrorKind::Argument,
            format!("{}: is read by this command; write to another file", output.display()),
        ));
    }
    Ok(())
}

pub fn has_suffix(path: &Path, suffixes: &[&str]) -> bool {
    suffixes.iter().any(|suffix| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(suffix)))
}

/// Checks that a report or a drawing could be written, before the work of making it.
pub fn check_picture(path: &Path, suffixes: &[&str]) -> Result<()> {
    let refusal = |words: String| Error::new(ErrorKind::File, format!("{}: {words}", path.display()));
    if !has_suffix(path, suffixes) {
        return Err(refusal(format!("the name must end in .{}", suffixes.join(" or ."))));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let trial =
        if path.is_dir() { Err(std::io::ErrorKind::IsADirectory.into()) } else { tempfile::tempfile_in(folder) };
    trial.map(drop).map_err(|cause| refusal(format!("cannot be written: {cause}")))
}

/// Gives reports the name of their file and the command, unless the user has set others.
pub fn with_caption(mut options: Options, subject: &Path, invocation: &str) -> Result<Options> {
    let title = subject.file_name().unwrap_or_default().to_string_lossy();
    for (name, text) in [("report.title", &*title), ("report.command", invocation)] {
        if options.get(name)?.is_empty() {
            options.set(name, text)?;
        }
    }
    Ok(options)
}
