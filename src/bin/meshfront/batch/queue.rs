//! Slurm's commands.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use meshfront::{Error, ErrorKind, Result};

/// Slurm's default, less one.
const USUAL_ARRAY: usize = 1000;

fn answer(command: &mut Command) -> Result<String> {
    // Ctrl-C must not end `sbatch` half way, or pass for a failure of `squeue`.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let program = command.get_program().display().to_string();
    let refusal = |words: String| Error::new(ErrorKind::File, format!("Slurm's {program} {words}"));
    let output = command.stdin(Stdio::null()).output().map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => refusal("is not on the PATH".into()),
        _ => refusal(format!("cannot be run: {cause}")),
    })?;
    if !output.status.success() {
        return Err(refusal(format!("failed: {}", String::from_utf8_lossy(&output.stderr).trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

pub fn is_installed() -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join("squeue").is_file())
}

/// How many tasks an array may have.
pub fn largest_array() -> usize {
    let setting = |line: &str| line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse().ok();
    let settings = answer(Command::new("scontrol").args(["show", "config"])).unwrap_or_default();
    settings.lines().find_map(setting).unwrap_or(USUAL_ARRAY).max(1)
}

/// The pattern for the files `0.log`, `1.log` and so on in a folder, to which Slurm adds why it ended a task.
fn logs_in(folder: &Path) -> String {
    // A backslash turns Slurm's placeholders off.
    let folder = folder.to_str().filter(|folder| !folder.contains('\\'));
    folder.map_or("/dev/null".into(), |folder| format!("{}/%a.log", folder.replace('%', "%%")))
}

/// The logs go beside the script. Returns the job's id.
pub fn submit(script: &Path, name: &str, arguments: &[String]) -> Result<String> {
    let mut command = Command::new("sbatch");
    command.args(["--open-mode=append", "--output", &logs_in(script.parent().unwrap_or(script))]);
    // The last flags win, and the batch finds its tasks by that name.
    answer(command.args(arguments).args(["--parsable", "--job-name", name]).arg(script))
}

/// For each task under that name that has not ended: why it has not begun, or `None`.
pub fn tasks(name: &str) -> Result<Vec<Option<String>>> {
    let mut command = Command::new("squeue");
    // The user's own defaults could hide tasks.
    for (variable, _) in std::env::vars_os().filter(|entry| entry.0.as_encoded_bytes().starts_with(b"SQUEUE_")) {
        command.env_remove(variable);
    }
    let lines = answer(command.args(["--all", "--array", "--noheader", "--format=%T %r", "--name", name]))?;
    Ok(lines.lines().map(|line| line.strip_prefix("PENDING ").map(String::from)).collect())
}
