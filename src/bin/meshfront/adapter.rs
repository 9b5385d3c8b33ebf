//! Where the OpenCASCADE adapter is. A command that came alone, as from `cargo install`, builds its own.

use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::terminal::note;

/// Names the adapter's file, in place of the usual places.
pub const VARIABLE: &str = "MESHFRONT_OCCT";

macro_rules! embedded {
    ($($folder:literal $name:literal),*) => { [$(($name, include_str!(concat!("../../../", $folder, "/", $name)))),*] };
}

const SOURCES: [(&str, &str); 11] = embedded![
    "include" "meshfront.h",
    "adapters/occt" "meshfront_occt.h",
    "adapters/occt" "assembly.hpp",
    "adapters/occt" "assembly.cpp",
    "adapters/occt" "exact.hpp",
    "adapters/occt" "exact.cpp",
    "adapters/occt" "model.hpp",
    "adapters/occt" "model.cpp",
    "adapters/occt" "read.hpp",
    "adapters/occt" "read.cpp",
    "adapters/occt" "host.cpp"
];
const LIBRARIES: &str = include_str!("../../../adapters/occt/libraries.txt");

fn file_name() -> OsString {
    libloading::library_filename("meshfront_occt")
}

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// The one that the user has named, or that was installed with the command.
pub fn provided() -> Option<PathBuf> {
    variable(VARIABLE).or_else(|| {
        let command = std::env::current_exe().ok()?;
        let folders = ["", "../lib", "../lib64"].map(|folder| command.with_file_name(folder).join(file_name()));
        folders.into_iter().find(|path| path.exists())
    })
}

/// The system looks for it.
pub fn on_library_path() -> PathBuf {
    file_name().into()
}

/// An adapter in the user's cache, built from the sources in this command.
pub struct Own {
    headers: PathBuf,
    pub path: PathBuf,
}

impl Own {
    pub fn new() -> io::Result<Self> {
        let headers = variable("OCCT_INCLUDE").unwrap_or("/usr/include/opencascade".into());
        let cache = variable("XDG_CACHE_HOME").or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let cache = cache.filter(|cache| cache.is_absolute());
        let cache = cache.ok_or_else(|| io::Error::other("neither XDG_CACHE_HOME nor HOME names a folder for it"))?;
        let mut digest = DefaultHasher::new();
        (SOURCES, LIBRARIES, &headers).hash(&mut digest);
        Ok(Self { path: cache.join(format!("meshfront/{:016x}", digest.finish())).join(file_name()), headers })
    }

    /// The file appears whole or not at all, so commands may do this side by side.
    pub fn build(&self) -> io::Result<()> {
        if !self.headers.join("STEPControl_Reader.hxx").exists() {
            return Err(io::Error::other(format!("OpenCASCADE's headers are not in {}", self.headers.display())));
        }
        let folder = self.path.parent().expect("it lies in the cache");
        note(&format!("building the OpenCASCADE adapter, once, in {}", folder.display()));
        let scratch = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempdir_in(folder));
        let scratch = scratch.map_err(|cause| io::Error::other(format!("{}: {cause}", folder.display())))?;
        SOURCES.iter().try_for_each(|(name, text)| std::fs::write(scratch.path().join(name), text))?;
        self.compile(scratch.path())?;
        std::fs::rename(scratch.path().join(file_name()), &self.path)
    }

    fn compile(&self, folder: &Path) -> io::Result<()> {
        let words = |name: &str, default: &str| -> Vec<String> {
            let text = std::env::var(name).ok().filter(|text| !text.trim().is_empty());
            text.as_deref().unwrap_or(default).split_whitespace().map(String::from).collect()
        };
        let compiler = words("CXX", "c++");
        let output = Command::new(&compiler[0])
            .args(&compiler[1..])
            .args(["-std=c++17", "-shared", "-fPIC", "-fvisibility=hidden", "-w"])
            .args(words("CXXFLAGS", "-O2"))
            .arg("-isystem")
            .arg(std::path::absolute(&self.headers)?)
            .args(SOURCES.iter().map(|source| source.0).filter(|name| name.ends_with(".cpp")))
            .args(words("LDFLAGS", ""))
            .args(LIBRARIES.split_whitespace())
            .arg("-o")
            .arg(file_name())
            .current_dir(folder)
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| io::Error::other(format!("the compiler {} cannot be run: {cause}", compiler[0])))?;
        let complaints = String::from_utf8_lossy(&output.stderr);
        let first = complaints.lines().find(|line| line.contains("error") || line.contains("cannot"));
        match output.status.success() {
            true => Ok(()),
            false => Err(io::Error::other(format!("the compiler failed: {}", first.unwrap_or(complaints.trim())))),
        }
    }
}
