//! Runs other programs, and sees to it that neither they nor their scratch folders outlive this one.

use super::error::Rejection;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use tempfile::TempDir;
use wait_timeout::ChildExt;

/// What a signal has to clear away.
struct Live {
    children: Vec<u32>,
    folders: Vec<PathBuf>,
}

fn live() -> MutexGuard<'static, Live> {
    static LIVE: Mutex<Live> = Mutex::new(Live {
        children: Vec::new(),
        folders: Vec::new(),
    });
    static WATCH: Once = Once::new();
    WATCH.call_once(signals::watch);
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder for Rocq to work in, since a file that it compiles may write others.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> io::Result<Scratch> {
        let mut live = live();
        let folder = tempfile::tempdir()?;
        live.folders.push(folder.path().to_owned());
        Ok(Scratch(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        live().folders.retain(|folder| folder != self.0.path());
    }
}

/// Gives what the program printed.
pub fn run(command: &mut Command, limit: Duration) -> Result<String, Rejection> {
    // A file, unlike a pipe, cannot fill up while we wait.
    let mut log: File = tempfile::tempfile()?;
    command
        .stdin(Stdio::null())
        .stdout(log.try_clone()?)
        .stderr(log.try_clone()?);
    let mut child = {
        let mut live = live();
        let child = command.spawn()?;
        live.children.push(child.id());
        child
    };
    let status = child.wait_timeout(limit);
    if !matches!(status, Ok(Some(_))) {
        signals::kill_tree(child.id());
        child.kill().and_then(|()| child.wait()).ok();
    }
    live().children.retain(|id| *id != child.id());
    let status = status?.ok_or(Rejection::TimedOut(limit))?;
    let mut bytes = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut bytes)?;
    let printed = String::from_utf8_lossy(&bytes).into_owned();
    match status.success() {
        true => Ok(printed),
        false if printed.trim().is_empty() => {
            Err(Rejection::Error(format!("Rocq ended with {status}")))
        }
        false => Err(Rejection::Error(printed)),
    }
}

#[cfg(unix)]
mod signals {
    use rustix::process::{Pid, Signal, kill_process};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use std::fs;

    /// A signal that is ignored, as under `nohup`, stays so. Where the system does not say which
    /// are, that one is taken to be.
    fn is_ignored(signal: i32) -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
        mask.map_or(signal == SIGHUP, |mask| mask >> (signal - 1) & 1 == 1)
    }

    pub fn watch() {
        let watched = [SIGTERM, SIGINT, SIGHUP]
            .into_iter()
            .filter(|signal| !is_ignored(*signal));
        let Ok(mut signals) = Signals::new(Vec::from_iter(watched)) else {
            return;
        };
        std::thread::spawn(move || {
            let Some(signal) = signals.forever().next() else {
                return;
            };
            // Held to the end, so that nothing more is started.
            let live = super::live();
            live.children.iter().copied().for_each(kill_tree);
            for folder in &live.folders {
                fs::remove_dir_all(folder).ok();
            }
            signal_hook::low_level::emulate_default_handler(signal).ok();
        });
    }

    /// `coqc` may be a script that starts the real one.
    pub fn kill_tree(id: u32) {
        let children =
            fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap_or_default();
        if let Some(pid) = i32::try_from(id).ok().and_then(Pid::from_raw) {
            kill_process(pid, Signal::KILL).ok();
        }
        children
            .split_whitespace()
            .filter_map(|child| child.parse().ok())
            .for_each(kill_tree);
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn watch() {}

    pub fn kill_tree(_: u32) {}
}
