//! The arguments that several subcommands take.

use std::path::{Path, PathBuf};

use meshfront::{Criteria, Error, ErrorKind, ExternalMesher, Mesh, Options, Result};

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

    /// The names and values that were given. Flags come last, and so win over `--set`.
    fn pairs(&self, flags: &[Flag]) -> Result<Vec<(String, String)>> {
        let split = |setting: &String| {
            let malformed = || Error::new(ErrorKind::Argument, format!("--set takes NAME=VALUE, not {setting:?}"));
            setting.split_once('=').map(|(name, value)| (name.trim().into(), value.into())).ok_or_else(malformed)
        };
        let given = flags.iter().filter_map(|&(name, value)| Some(Ok((name.into(), value.clone()?))));
        self.set.iter().map(split).chain(given).collect()
    }

    pub fn options(&self, flags: &[Flag]) -> Result<Options> {
        options_of(&self.pairs(flags)?)
    }
}

/// Later pairs win.
pub fn options_of(pairs: &[(String, String)]) -> Result<Options> {
    let mut options = Options::default();
    pairs.iter().try_for_each(|(name, value)| options.set(name, value).map(drop))?;
    Ok(options)
}

/// How a part is read.
#[derive(clap::Args)]
pub struct PartFlags {
    /// The target size L, in millimetres where the file states its unit [default: the diagonal / 50].
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    size: Option<String>,
    /// Takes a sheet-metal solid as a shell on its mid-surface.
    #[arg(long)]
    midsurface: bool,
    /// Worker threads [default: one for each core].
    #[arg(long, value_name = "T")]
    threads: Option<String>,
}

impl PartFlags {
    /// `flags` are the subcommand's own.
    pub fn pairs(&self, settings: &Settings, flags: &[Flag]) -> Result<Vec<(String, String)>> {
        let midsurface = self.midsurface.then(|| "on".into());
        settings
            .pairs(&[&[("size", &self.size), ("threads", &self.threads), ("midsurface", &midsurface)], flags].concat())
    }
}

/// For every subcommand on a part.
#[derive(clap::Args)]
pub struct Common {
    /// The part: STEP, IGES, BREP, STL, OBJ, PLY, OFF, a scan (.xyz), a model (.toml), or any mesh.
    pub part: PathBuf,
    #[command(flatten)]
    flags: PartFlags,
    #[command(flatten)]
    pub settings: Settings,
}

impl Common {
    /// `flags` are the subcommand's own.
    pub fn options(&self, flags: &[Flag]) -> Result<Options> {
        options_of(&self.flags.pairs(&self.settings, flags)?)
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
        named_criteria(&self.criteria)
    }
}

/// Criteria and meshers are presets, unless their name has a suffix.
pub fn names_file(name: &Path) -> bool {
    name.extension().is_some()
}

pub fn named_criteria(name: &Path) -> Result<Criteria> {
    if names_file(name) { Criteria::read(name) } else { Criteria::preset(&name.to_string_lossy()) }
}

/// `None` for the built-in mesher.
pub fn named_mesher(name: &Path) -> Result<Option<ExternalMesher>> {
    match name.to_string_lossy() {
        _ if names_file(name) => ExternalMesher::read(name).map(Some),
        preset if preset == "builtin" => Ok(None),
        preset => ExternalMesher::preset(&preset).map(Some),
    }
}

/// How candidates are made.
#[derive(clap::Args)]
pub struct MesherFlags {
    /// The elements to make [default: quad, which has a few triangles].
    #[arg(long, value_name = "quad|quad_only|tri|tet|hex")]
    elements: Option<String>,
    /// 2 adds a node in the middle of each side [default: 1].
    #[arg(long, value_name = "1|2")]
    order: Option<String>,
    /// How many meshes to choose from [default: 30].
    #[arg(long, value_name = "N")]
    candidates: Option<String>,
    /// builtin, gmsh, netgen, or a mesher file. Several take turns [default: builtin].
    #[arg(long, value_name = "NAME|FILE.toml")]
    pub mesher: Vec<PathBuf>,
    /// The seed of the parameter search [default: 0].
    #[arg(long, value_name = "S")]
    seed: Option<String>,
}

impl MesherFlags {
    pub fn flags(&self) -> [Flag<'_>; 4] {
        [("elements", &self.elements), ("order", &self.order), ("candidates", &self.candidates), ("seed", &self.seed)]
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
