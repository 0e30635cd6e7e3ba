//! Runs a prover within a time limit, and leaves none of its processes behind.

use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::witness::Interrupt;

pub struct Limits<'a> {
    pub time: Duration,
    pub interrupt: Interrupt<'a>,
}

pub enum Run {
    /// With all that it printed.
    Ended {
        success: bool,
        output: String,
    },
    Stopped,
}

/// The program that `variable` names, or else the first of `names` on the `PATH`.
pub fn locate(variable: &str, names: &[&str]) -> Option<PathBuf> {
    let folders: Vec<PathBuf> =
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    let search = |name: OsString| {
        let with_extension = Path::new(&name).with_extension(std::env::consts::EXE_EXTENSION);
        let candidates = match Path::new(&name).components().count() {
            1 => folders
                .iter()
                .flat_map(|folder| [folder.join(&name), folder.join(&with_extension)])
                .collect(),
            _ => vec![PathBuf::from(&name), Path::new(&name).join("bin").join(names[0])],
        };
        std::path::absolute(candidates.into_iter().find(|path: &PathBuf| path.is_file())?).ok()
    };
    match std::env::var_os(variable).filter(|value| !value.is_empty()) {
        Some(chosen) => search(chosen),
        None => names.iter().find_map(|name| search(name.into())),
    }
}

pub fn run(command: &mut Command, limits: &Limits<'_>) -> io::Result<Run> {
    // A file, unlike a pipe, never fills up and has no other end to wait for.
    let mut log = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let (mut child, start) = (command.spawn()?, Instant::now());
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed() > limits.time || (limits.interrupt)() {
            stop(&mut child)?;
            return Ok(Run::Stopped);
        }
        std::thread::sleep(Duration::from_millis(5));
    };
    let mut output = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut output)?;
    Ok(Run::Ended { success: status.success(), output: String::from_utf8_lossy(&output).into() })
}

/// Isabelle starts its prover in another group, and ends it when it is asked to stop.
#[cfg(unix)]
fn stop(child: &mut Child) -> io::Result<()> {
    use rustix::process::{Pid, Signal, kill_process_group};
    let group = Pid::from_child(child);
    for signal in [Signal::TERM, Signal::KILL] {
        // The group is gone if all of it has ended.
        let _ = kill_process_group(group, signal);
        let start = Instant::now();
        while child.try_wait()?.is_none() && start.elapsed() < Duration::from_millis(800) {
            std::thread::sleep(Duration::from_millis(5));
        }
    }
    Ok(())
}

#[cfg(not(unix))]
fn stop(child: &mut Child) -> io::Result<()> {
    child.kill()?;
    child.wait().map(drop)
}
