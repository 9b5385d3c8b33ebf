//! Runs this command once more, in a process of its own that has limits and cannot outlive this one.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use meshfront::for_command::{decode, unwritable};
use meshfront::{Error, ErrorKind, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::folder::{make, takes_lock};
use super::memory::mebibytes_of_family;
use super::outcome::{Outcome, Status};
use crate::terminal::figure;

pub const LOG: &str = "log.txt";
const POLL: Duration = Duration::from_millis(20);
/// So many bytes of a log's end are searched for the reason.
const TAIL: u64 = 4000;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub struct Limits {
    pub seconds: f64,
    /// In MiB.
    pub memory: f64,
}

/// As it was when first asked, since the file may be replaced during a long batch.
pub fn this_command() -> Result<&'static Path> {
    static PATH: OnceLock<io::Result<PathBuf>> = OnceLock::new();
    let lost = |cause| Error::new(ErrorKind::File, format!("the command cannot find its own file: {cause}"));
    PATH.get_or_init(std::env::current_exe).as_deref().map_err(lost)
}

/// For the process that `Log::run` starts. Its input ends when its parent does, however that happens.
pub fn end_with_parent() {
    std::thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        // Only if it is empty: an external mesher that lost its files would be stored as one that failed.
        let _ = std::fs::remove_dir(std::env::temp_dir());
        // Destructors of the kernel must not run beside the threads that use it.
        signal_hook::low_level::exit(1);
    });
}

/// Empty if it cannot be read.
pub fn tail_of(path: &Path) -> String {
    let mut bytes = Vec::new();
    let _ = File::open(path).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
        file.read_to_end(&mut bytes)
    });
    decode(&bytes).trim().into()
}

fn is_killed(_status: ExitStatus) -> bool {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&_status) {
        return [libc::SIGKILL, libc::SIGTERM, libc::SIGINT, libc::SIGHUP].contains(&signal);
    }
    false
}

/// `Status::Meshed` stands for any success.
fn judged(status: ExitStatus, log: &str) -> Outcome {
    let complaint = log.rsplit_once("meshfront: error: ").map(|own| own.1);
    match (status.code(), complaint) {
        (Some(0), _) => Outcome { status: Status::Meshed, ..Outcome::default() },
        (Some(1), Some(reason)) => Outcome::failure(Status::Invalid, reason),
        (Some(2), Some(reason)) => Outcome::failure(Status::Error, reason),
        _ if is_killed(status) => Outcome::failure(Status::Killed, format!("it was ended from outside, by {status}")),
        _ => Outcome::failure(Status::Crashed, format!("it ended with {status}; its last output:\n{log}")),
    }
}

/// A folder's log. It is locked until this is dropped and the process that writes to it has ended.
pub struct Log {
    file: File,
    path: PathBuf,
}

impl Log {
    /// Waits for the process of an earlier run to end. `None` if stopped.
    pub fn take(folder: &Path, stop: &AtomicBool) -> Result<Option<Self>> {
        let path = folder.join(LOG);
        make(folder)?;
        let file = File::options().create(true).append(true).open(&path).map_err(unwritable(&path))?;
        while !stop.load(Ordering::SeqCst) {
            if takes_lock(&file) {
                return Ok(Some(Self { file, path }));
            }
            std::thread::sleep(POLL);
        }
        Ok(None)
    }

    fn watch(&self, child: &mut Child, limits: Limits, stop: &AtomicBool) -> io::Result<Outcome> {
        let (start, mut previous, mut peak) = (Instant::now(), 0f64, 0f64);
        let outcome = loop {
            if let Some(status) = child.try_wait()? {
                break judged(status, &tail_of(&self.path));
            }
            // A process that is being started shows its parent's memory again, so one sample alone does not count.
            let sample = mebibytes_of_family(child.id());
            peak = peak.max(std::mem::replace(&mut previous, sample).min(sample));
            if stop.load(Ordering::SeqCst) {
                break Outcome::default();
            } else if peak > limits.memory {
                let reason = format!("it was stopped at its memory limit of {} MiB", figure(limits.memory));
                break Outcome::failure(Status::MemoryLimit, reason);
            } else if start.elapsed().as_secs_f64() > limits.seconds {
                let reason = format!("it was stopped at its time limit of {} s", figure(limits.seconds));
                break Outcome::failure(Status::TimeLimit, reason);
            }
            std::thread::sleep(POLL);
        };
        Ok(Outcome { seconds: start.elapsed().as_millis() as f64 / 1000.0, memory: peak.round(), ..outcome })
    }

    /// The outcome, without figures, and the JSON that the process printed, or null.
    pub fn run(&self, arguments: &[OsString], limits: Limits, stop: &AtomicBool) -> Result<(Outcome, Value)> {
        let program = this_command()?;
        let run = || {
            // An external mesher that is stopped leaves its files here.
            let scratch = tempfile::Builder::new().prefix("meshfront-").tempdir()?;
            let mut printed = tempfile::tempfile_in(&scratch)?;
            self.file.set_len(0)?;
            let mut command = Command::new(program);
            command.args(arguments).env("TMPDIR", scratch.path()).env("NO_COLOR", "1");
            command.stdin(Stdio::piped()).stdout(printed.try_clone()?).stderr(self.file.try_clone()?);
            // Ctrl-C would make it write the best mesh so far, as if it had finished.
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
            let mut child = command.spawn()?;
            let outcome = self.watch(&mut child, limits, stop);
            // Both fail only if it has already ended.
            let _ = child.kill().and_then(|()| child.wait());
            printed.rewind()?;
            Ok((outcome?, serde_json::from_reader(io::BufReader::new(printed)).unwrap_or_default()))
        };
        run()
            .map_err(|cause: io::Error| Error::new(ErrorKind::File, format!("a part's process cannot be run: {cause}")))
    }
}
