//! Finding Rocq and running it on one file.

use super::error::{Error, Rejection};
use super::process::run;
use crate::front::LoadPath;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

const NOT_FOUND: &str = "\
neither `rocq` nor `coqc` is on the PATH
hint: install Coq 8.16 or any later Rocq with its standard library, for example with
      `apt install coq`, `brew install rocq` or `opam install rocq-prover`;
      `demandgen translate`, `check` and `run` work without it, unless they are given --link";

/// An installed Rocq.
#[derive(Clone)]
pub struct Rocq {
    program: PathBuf,
    subcommand: Option<&'static str>,
    /// Tells this installation from every other whose compiled files differ.
    pub(super) identity: String,
    pub(super) limit: Duration,
    /// Is told what is being done, in whole lines.
    pub(super) progress: fn(String),
}

impl Rocq {
    /// Looks on the `PATH`. No run of what it finds may take longer than `limit`.
    pub fn find(limit: Duration, progress: fn(String)) -> Result<Rocq, Error> {
        let (program, subcommand) = [("rocq", Some("compile")), ("coqc", None)]
            .into_iter()
            .find_map(|(name, subcommand)| Some((which::which(name).ok()?, subcommand)))
            .ok_or_else(|| Error(NOT_FOUND.to_owned()))?;
        let mut rocq = Rocq {
            program,
            subcommand,
            identity: String::new(),
            limit,
            progress,
        };
        let version = run(
            rocq.command().arg("--version"),
            limit.max(Duration::from_secs(30)),
        )
        .map_err(|rejection| Error::io("run", &rocq.program, rejection))?;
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

    /// The Rocq that reads its commands from standard input.
    pub(super) fn toplevel(&self) -> Command {
        if self.subcommand.is_none() {
            return Command::new(self.program.with_file_name("coqtop"));
        }
        let mut command = Command::new(&self.program);
        command.arg("repl");
        command
    }

    /// Compiles `file` from `directory`, and gives what Rocq printed.
    pub(super) fn compile(
        &self,
        directory: &Path,
        options: &[OsString],
        file: &Path,
    ) -> Result<String, Rejection> {
        let mut command = self.command();
        command
            .current_dir(directory)
            .arg("-q")
            .args(options)
            .arg(file);
        match run(&mut command, self.limit) {
            Ok(printed) => Ok(without_remapping(&printed)),
            Err(Rejection::Error(printed)) => Err(Rejection::Error(without_remapping(&printed))),
            failed => failed,
        }
    }
}

/// The options that give Rocq a load path, whose directory is relative to `root`.
pub fn mapping(root: &Path, path: &LoadPath) -> [OsString; 3] {
    let flag = if path.recursive { "-R" } else { "-Q" };
    [
        flag.into(),
        root.join(&path.directory).into(),
        path.prefix.clone().into(),
    ]
}

/// An output folder may lie inside one of the user's load paths. Rocq warns of that before it reads
/// the option that would silence it.
fn without_remapping(mut printed: &str) -> String {
    let mut kept = String::new();
    while let Some((before, after)) = printed.split_once("[overriding-logical-loadpath") {
        kept += &before[..before.rfind("Warning:").unwrap_or(before.len())];
        printed = after.split_once('\n').map_or("", |(_, rest)| rest);
    }
    kept + printed
}
