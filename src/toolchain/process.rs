//! Runs other programs under a time limit, in folders of their own if need be.

use super::error::Rejection;
use super::signals::{kill_tree, live};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::time::Duration;
use tempfile::TempDir;
use wait_timeout::ChildExt;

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

/// A program that is stopped when this value is dropped, or by a signal that ends us.
pub struct Running(Child);

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Running> {
        let mut live = live();
        let child = command.spawn()?;
        live.children.push(child.id());
        Ok(Running(child))
    }

    pub fn input(&mut self) -> Option<ChildStdin> {
        self.0.stdin.take()
    }

    pub fn output(&mut self) -> Option<std::process::ChildStdout> {
        self.0.stdout.take()
    }

    /// `None` if it is still running after `limit`.
    pub fn wait(&mut self, limit: Duration) -> io::Result<Option<ExitStatus>> {
        self.0.wait_timeout(limit)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let child = &mut self.0;
        if !matches!(child.try_wait(), Ok(Some(_))) {
            kill_tree(child.id());
            child.kill().and_then(|()| child.wait()).ok();
        }
        live().children.retain(|id| *id != child.id());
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
    let status = Running::start(command)?.wait(limit);
    let status = status?.ok_or(Rejection::TimedOut(limit))?;
    let mut bytes = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut bytes)?;
    let printed = String::from_utf8_lossy(&bytes).into_owned();
    match status.success() {
        true => Ok(printed),
        false if printed.trim().is_empty() => Err(Rejection::ended(status)),
        false => Err(Rejection::Error(printed)),
    }
}
