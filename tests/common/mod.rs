//! What the integration tests share: a scratch folder in which to run the binary and Rocq.

// Each test binary uses a different part of this module.
#![allow(dead_code)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The path of a file of this repository.
pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// How a program ended.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, status, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn succeeds(self) -> Run {
        self.exits(0)
    }

    /// Asserts that standard output or standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        let all = format!("{}\n{}", self.stdout, self.stderr);
        assert!(all.contains(text), "expected {text:?} in:\n{all}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}:\n{}\n{}", self.stdout, self.stderr))
    }
}

/// A temporary folder. Paths given to its methods are relative to it.
pub struct Sandbox(tempfile::TempDir);

impl Default for Sandbox {
    fn default() -> Sandbox {
        Sandbox::new()
    }
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().expect("a temporary folder"))
    }

    /// A sandbox that holds one file.
    pub fn with(path: &str, content: impl AsRef<[u8]>) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write(path, content);
        sandbox
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    /// Replaces the first `old` in a file, which must have one.
    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) {
        let text = self.read(path);
        assert!(text.contains(old), "expected {old:?} in {path}:\n{text}");
        self.write(path, text.replacen(old, new, 1));
    }

    /// Ends the stub of a claim that has one open path.
    #[track_caller]
    pub fn finish(&self, stub: &str, tactics: &str) {
        self.edit(stub, "admit.\nAdmitted.", &format!("{tactics}\nQed."));
    }

    /// Copies a file or a folder, such as one of [`repository`], to `to`.
    pub fn copy(&self, from: impl AsRef<Path>, to: &str) {
        let from = from.as_ref();
        if from.is_dir() {
            for entry in fs::read_dir(from).unwrap() {
                let entry = entry.unwrap();
                self.copy(
                    entry.path(),
                    &format!("{to}/{}", entry.file_name().display()),
                );
            }
        } else {
            self.write(to, fs::read(from).unwrap());
        }
    }

    /// Any program, to be run here. All tests share one cache of the compiled library.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("library");
        command
            .current_dir(self.0.path())
            .env("DEMANDGEN_CACHE", cache);
        command
    }

    pub fn demandgen(&self, args: &[&str]) -> Run {
        Run::of(self.command(env!("CARGO_BIN_EXE_demandgen")).args(args))
    }

    /// Compiles one file of the output folder `folder`, whose imports `prove` has compiled.
    pub fn compile(&self, folder: &str, file: &str) -> Run {
        let project = self.read(&format!("{folder}/_CoqProject"));
        let mappings = project
            .lines()
            .filter(|line| line.starts_with("-Q ") || line.starts_with("-R "));
        let mut command = self.coqc();
        command.current_dir(self.path(folder));
        Run::of(
            command
                .args(mappings.flat_map(str::split_whitespace))
                .arg(file),
        )
    }

    /// Compiles `script` as a new file of the output folder, and gives what Rocq printed.
    pub fn script(&self, folder: &str, script: &str) -> Run {
        self.write(&format!("{folder}/Script.v"), script);
        self.compile(folder, "Script.v")
    }

    /// Builds an output folder as a user without demandgen would, library and all.
    pub fn make(&self, folder: &str) -> Run {
        let mut makefile = self.rocq_tool("coq_makefile", "makefile");
        makefile.args(["-f", "_CoqProject", "-o", "Makefile"]);
        Run::of(makefile.current_dir(self.path(folder))).succeeds();
        Run::of(self.command("make").args(["-j2", "-C", folder]))
    }

    /// The installed source of a file of Rocq's standard library.
    pub fn standard_library(&self, file: &str) -> String {
        let root = Run::of(self.coqc().arg("-where")).succeeds().stdout;
        let places = ["user-contrib/Stdlib", "theories"]
            .map(|part| format!("{}/{part}/{file}", root.trim()));
        let found = places.into_iter().find(|place| Path::new(place).exists());
        found.unwrap_or_else(|| panic!("no {file} under {root}"))
    }

    /// Rocq's compiler, to be run here.
    pub fn coqc(&self) -> Command {
        self.rocq_tool("coqc", "compile")
    }

    fn rocq_tool(&self, program: &str, subcommand: &str) -> Command {
        if which::which("rocq").is_err() {
            return self.command(program);
        }
        let mut command = self.command("rocq");
        command.arg(subcommand);
        command
    }
}
