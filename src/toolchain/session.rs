//! A Rocq that stays running between scripts, so that it loads the library once, and can do so
//! before the first script is known.

use super::error::Rejection;
use super::process::{Running, Scratch};
use super::rocq::Rocq;
use super::workspace::Workspace;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::{ChildStdin, Stdio};
use std::time::{Duration, Instant};

/// Every generated file requires this, and it takes most of the time that loading one takes.
const PRELOAD: &str = "From DemandGen Require Prelude.\n";

const SCRIPT: &str = "Script.v";
/// Rocq makes this file when it is through with the script, whether or not that had an error.
const DONE: &str = "done.out";
const RUN: &str = "Load \"./Script.v\".\nRedirect \"done\" Check Set.\n";

pub struct Session {
    /// First, so that Rocq has ended when its folder is removed.
    running: Running,
    input: ChildStdin,
    scratch: Scratch,
    limit: Duration,
}

impl Session {
    /// Returns at once. The library has to be compiled already; the other files need not be.
    pub fn start(rocq: &Rocq, workspace: &Workspace) -> io::Result<Session> {
        let scratch = Scratch::new()?;
        let mut command = rocq.toplevel();
        command
            .current_dir(scratch.path())
            .arg("-q")
            .args(workspace.options())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let mut running = Running::start(&mut command)?;
        let mut input = running.input().ok_or(io::ErrorKind::BrokenPipe)?;
        input.write_all(PRELOAD.as_bytes())?;
        Ok(Session {
            running,
            input,
            scratch,
            limit: rocq.limit,
        })
    }

    /// Runs `script` up to its first error, which is not reported. Gives the folder that holds what
    /// it has written with `Redirect`.
    pub(super) fn run(&mut self, script: &str) -> Result<&Path, Rejection> {
        const POLL: Duration = Duration::from_millis(5);

        let folder = self.scratch.path();
        fs::write(folder.join(SCRIPT), script)?;
        self.input.write_all(RUN.as_bytes())?;
        let start = Instant::now();
        while fs::remove_file(folder.join(DONE)).is_err() {
            if let Some(status) = self.running.wait(POLL)? {
                return Err(Rejection::ended(status));
            }
            if start.elapsed() > self.limit {
                return Err(Rejection::TimedOut(self.limit));
            }
        }
        Ok(folder)
    }
}
