//! Finding Rocq and running it on one file.

pub mod audit;
pub mod build;
mod cache;
pub mod complaint;
mod schedule;

use crate::cli::{Failure, Outcome};
use crate::project::library;
use crate::project::manifest::Mapping;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;

const NOT_FOUND: &str = "\
neither `rocq` nor `coqc` is on the PATH
hint: install Coq 8.16 or any later Rocq with its standard library, for example with
      `apt install coq`, `brew install rocq` or `opam install rocq-prover`;
      `demandgen translate`, `check` and `run` work without it";

/// An installed Rocq, set up for one output folder.
pub struct Rocq {
    program: PathBuf,
    subcommand: Option<&'static str>,
    /// Tells this installation from every other whose compiled files differ.
    identity: String,
    limit: Duration,
}

/// Why a file did not compile.
#[derive(Debug)]
pub enum Rejection {
    /// What Rocq printed.
    Error(String),
    TimedOut(Duration),
    Io(io::Error),
}

impl From<io::Error> for Rejection {
    fn from(error: io::Error) -> Rejection {
        Rejection::Io(error)
    }
}

/// The output folder, as Rocq is told about it.
pub struct Workspace {
    /// An absolute path.
    pub root: PathBuf,
    pub namespace: String,
    /// The user's own, from `_CoqProject`.
    pub mappings: Vec<Mapping>,
}

impl Rocq {
    /// Looks on the `PATH`. No run of what it finds may take longer than `limit`.
    pub fn find(limit: Duration) -> Outcome<Rocq> {
        let (program, subcommand) = [("rocq", Some("compile")), ("coqc", None)]
            .into_iter()
            .find_map(|(name, subcommand)| Some((which::which(name).ok()?, subcommand)))
            .ok_or_else(|| Failure::Error(NOT_FOUND.to_owned()))?;
        let mut rocq = Rocq {
            program,
            subcommand,
            identity: String::new(),
            limit,
        };
        let version = run(
            rocq.command().arg("--version"),
            limit.max(Duration::from_secs(30)),
        )
        .map_err(|rejection| Failure::io("run", &rocq.program, rejection))?;
        // A rebuilt package keeps its version, yet refuses the files compiled by the old one.
        let binary = rocq.program.metadata().ok();
        let build = binary.map(|binary| (binary.len(), binary.modified().ok()));
        rocq.identity = format!("{version} {:?} {build:?}", rocq.program);
        Ok(rocq)
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.subcommand);
        command
    }

    /// Compiles `file`, which is relative to `directory`, and gives what Rocq printed.
    fn compile(
        &self,
        workspace: &Workspace,
        directory: &Path,
        file: &str,
    ) -> Result<String, Rejection> {
        let mut command = self.command();
        command.current_dir(directory).arg("-q");
        command
            .arg("-Q")
            .arg(workspace.root.join(library::DIRECTORY))
            .arg(library::NAMESPACE);
        command
            .arg("-Q")
            .arg(&workspace.root)
            .arg(&workspace.namespace);
        for mapping in &workspace.mappings {
            command
                .arg(&mapping.flag)
                .arg(workspace.root.join(&mapping.directory))
                .arg(&mapping.name);
        }
        run(command.arg(file), self.limit)
    }
}

fn run(command: &mut Command, limit: Duration) -> Result<String, Rejection> {
    // A file, unlike a pipe, cannot fill up while we wait.
    let mut log: File = tempfile::tempfile()?;
    command
        .stdin(Stdio::null())
        .stdout(log.try_clone()?)
        .stderr(log.try_clone()?);
    let mut child = command.spawn()?;
    let Some(status) = child.wait_timeout(limit)? else {
        child.kill()?;
        child.wait()?;
        return Err(Rejection::TimedOut(limit));
    };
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

impl std::fmt::Display for Rejection {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Rejection::Error(printed) => f.write_str(printed.trim()),
            Rejection::TimedOut(limit) => write!(f, "timed out after {} s", limit.as_secs()),
            Rejection::Io(error) => error.fmt(f),
        }
    }
}
