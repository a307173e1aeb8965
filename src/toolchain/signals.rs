//! Sees to it that a signal which ends this process also ends those that it has started.

#[cfg(unix)]
use rustix::process::{Pid, Signal, kill_process};
#[cfg(unix)]
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
#[cfg(unix)]
use signal_hook::iterator::Signals;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// What a signal has to clear away.
pub struct Live {
    pub children: Vec<u32>,
    pub folders: Vec<PathBuf>,
}

pub fn live() -> MutexGuard<'static, Live> {
    static LIVE: Mutex<Live> = Mutex::new(Live {
        children: Vec::new(),
        folders: Vec::new(),
    });
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A signal that is ignored, as under `nohup`, stays so. Where the system does not say which
/// are, that one is taken to be.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    mask.map_or(signal == SIGHUP, |mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(unix)]
fn watch() {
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
        let live = live();
        live.children.iter().copied().for_each(kill_tree);
        for folder in &live.folders {
            std::fs::remove_dir_all(folder).ok();
        }
        signal_hook::low_level::emulate_default_handler(signal).ok();
    });
}

/// `coqc` may be a script that starts the real one.
#[cfg(unix)]
pub fn kill_tree(id: u32) {
    let children =
        std::fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap_or_default();
    if let Some(pid) = i32::try_from(id).ok().and_then(Pid::from_raw) {
        kill_process(pid, Signal::KILL).ok();
    }
    children
        .split_whitespace()
        .filter_map(|child| child.parse().ok())
        .for_each(kill_tree);
}

#[cfg(not(unix))]
fn watch() {}

#[cfg(not(unix))]
pub fn kill_tree(_: u32) {}
