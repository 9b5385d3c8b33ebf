//! Runs a program so that nothing of it outlives the run.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::error::{Result, error};
use crate::text::decode;
use crate::workers::Stop;

const POLL: Duration = Duration::from_millis(5);
/// So many bytes of the output's end are kept,
const TAIL: u64 = 700;
/// and the log is emptied whenever it passes so many.
const LARGEST_LOG: u64 = 1 << 22;
/// Holds the run's folder in the environment of all its processes.
const MARK: &str = "MESHFRONT_RUN";

fn is_program(path: &Path) -> bool {
    let Ok(metadata) = path.metadata() else { return false };
    #[cfg(unix)]
    return metadata.is_file() && std::os::unix::fs::PermissionsExt::mode(&metadata.permissions()) & 0o111 != 0;
    #[cfg(not(unix))]
    return metadata.is_file();
}

/// A bare name is sought on the PATH, and any other from `folder`.
pub fn programs(name: &Path, folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let on_path =
        || std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).map(|entry| entry.join(name)).collect();
    let places: Vec<PathBuf> = if name.components().count() > 1 { vec![folder.join(name)] } else { on_path() };
    let spellings = |path: PathBuf| -> [PathBuf; 2] {
        [[path.as_os_str(), std::env::consts::EXE_SUFFIX.as_ref()].into_iter().collect::<OsString>().into(), path]
    };
    places
        .into_iter()
        .flat_map(spellings)
        .filter(|path| is_program(path))
        .filter_map(|path| std::path::absolute(path).ok())
}

/// The program's processes. Dropping it kills them.
struct Family {
    child: Option<Child>,
    /// Leads their process group, and kills that when its input ends, which it does even if the host is killed.
    watchdog: Option<Child>,
    mark: OsString,
}

impl Family {
    fn start(mut command: Command, mark: &Path) -> io::Result<Self> {
        let mut family = Self { child: None, watchdog: None, mark: mark.into() };
        #[cfg(unix)]
        {
            use std::os::unix::process::CommandExt;
            let mut watchdog = Command::new("/bin/sh");
            watchdog.args(["-c", "read -r line; kill -s KILL 0"]).env_clear().process_group(0);
            family.watchdog = watchdog.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok();
            command.process_group(family.watchdog.as_ref().map_or(0, |watchdog| watchdog.id() as i32));
        }
        family.child = Some(command.env(MARK, mark).spawn()?);
        Ok(family)
    }

    /// Kills those that have left the group, where /proc shows their environment. Returns whether there were any.
    #[cfg(unix)]
    fn kill_strays(&self) -> bool {
        let entry = [MARK.as_bytes(), b"=", self.mark.as_encoded_bytes()].concat();
        let stray = |folder: io::Result<std::fs::DirEntry>| {
            let folder = folder.ok()?;
            let id = rustix::process::Pid::from_raw(folder.file_name().to_str()?.parse().ok()?)?;
            std::fs::read(folder.path().join("environ"))
                .ok()?
                .split(|&byte| byte == 0)
                .any(|own| own == entry)
                .then_some(id)
        };
        let strays = std::fs::read_dir("/proc").into_iter().flatten().filter_map(stray);
        strays.filter(|&id| rustix::process::kill_process(id, rustix::process::Signal::KILL).is_ok()).count() > 0
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        // Each step fails only if its process has already ended.
        #[cfg(unix)]
        if let Some(leader) = self.watchdog.as_ref().or(self.child.as_ref()) {
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(leader),
                rustix::process::Signal::KILL,
            );
        }
        for process in self.child.iter_mut().chain(&mut self.watchdog) {
            let _ = process.kill().and_then(|()| process.wait());
        }
        #[cfg(unix)]
        for _ in (0..200).take_while(|_| self.kill_strays()) {
            std::thread::sleep(POLL);
        }
    }
}

/// Standard output and error, in a file without a name. A pipe would need a thread to drain it.
struct Log {
    file: File,
    /// The end of what was there when it was last emptied.
    earlier: Vec<u8>,
}

impl Log {
    fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self { file: tempfile::Builder::new().append(true).tempfile_in(folder)?.into_file(), earlier: Vec::new() })
    }

    fn take_tail(&mut self) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.file.metadata()?.len().saturating_sub(TAIL)))?;
        (&self.file).take(TAIL).read_to_end(&mut self.earlier)?;
        self.earlier.drain(..self.earlier.len().saturating_sub(TAIL as usize));
        self.file.set_len(0)
    }

    /// Without the characters that would steer a terminal.
    fn into_text(mut self) -> String {
        // What could not be read is merely missing from a message.
        let _ = self.take_tail();
        let mut is_in_escape = false;
        let is_shown = |&letter: &char| {
            let was_in_escape = std::mem::replace(&mut is_in_escape, letter == '\x1b');
            is_in_escape |= was_in_escape && !letter.is_ascii_alphabetic();
            !was_in_escape && (letter == '\n' || !letter.is_control())
        };
        decode(&self.earlier).chars().filter(is_shown).collect::<String>().trim().into()
    }
}

pub struct Launch {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    pub environment: Vec<(String, OsString)>,
    pub folder: PathBuf,
    pub timeout: Duration,
}

impl Launch {
    fn command(&self, log: &Log) -> io::Result<Command> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).envs(self.environment.iter().cloned()).current_dir(&self.folder);
        command.stdin(Stdio::null()).stdout(log.file.try_clone()?).stderr(log.file.try_clone()?);
        Ok(command)
    }

    /// `None` if the status is lost, as it is in a host that ignores its children's ends.
    fn wait(&self, log: &mut Log, stop: &Stop) -> Result<Option<ExitStatus>> {
        let started = self.command(log).and_then(|command| Family::start(command, &self.folder));
        let (mut family, start) = (
            started.map_err(|cause| error!(NoMesh, "{} cannot be started: {cause}", self.program.display()))?,
            Instant::now(),
        );
        while let Some(child) = &mut family.child {
            match child.try_wait() {
                Ok(None) => stop.check()?,
                ended => return Ok(ended.ok().flatten()),
            }
            if start.elapsed() > self.timeout {
                return Err(error!(NoMesh, "it was stopped at its timeout of {} s", self.timeout.as_secs_f64()));
            }
            if log.file.metadata().is_ok_and(|metadata| metadata.len() > LARGEST_LOG) {
                log.take_tail().map_err(|cause| error!(File, "its output cannot be kept: {cause}"))?;
            }
            std::thread::sleep(POLL);
        }
        Ok(None)
    }

    /// The outcome, and the end of the program's output.
    pub fn run(&self, stop: &Stop) -> (Result<()>, String) {
        let mut log = match Log::new(&self.folder) {
            Ok(log) => log,
            Err(cause) => return (Err(error!(File, "its output cannot be kept: {cause}")), String::new()),
        };
        let outcome = self.wait(&mut log, stop).and_then(|status| match status {
            Some(status) if !status.success() => Err(error!(NoMesh, "it ended with {status}")),
            _ => Ok(()),
        });
        (outcome, log.into_text())
    }
}
