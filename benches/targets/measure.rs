//! Runs demandgen and Rocq in a scratch folder, and measures what they use.

use std::cell::OnceCell;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};

use wait4::Wait4;

const RUNS: usize = 3;

pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// What a process used, together with the processes that it started. Times are in seconds.
#[derive(Clone, Copy)]
pub struct Usage {
    pub wall: f64,
    pub cpu: f64,
    pub peak_bytes: u64,
}

impl Usage {
    /// The two times, as cells of the table.
    pub fn cells(self) -> String {
        format!("{:.3} s | {:.3} s ", self.wall, self.cpu)
    }
}

impl std::ops::Add for Usage {
    type Output = Usage;

    fn add(self, next: Usage) -> Usage {
        Usage {
            wall: self.wall + next.wall,
            cpu: self.cpu + next.cpu,
            peak_bytes: self.peak_bytes.max(next.peak_bytes),
        }
    }
}

/// A scratch folder, to which paths are relative. Output goes to `out` in it.
pub struct Bench {
    folder: tempfile::TempDir,
    yardstick: OnceCell<Usage>,
}

impl Bench {
    pub fn new() -> Bench {
        Bench {
            folder: tempfile::tempdir().expect("a temporary folder"),
            yardstick: OnceCell::new(),
        }
    }

    /// L: compiling the installed `Lists/List.v`.
    pub fn yardstick(&self) -> Usage {
        *self.yardstick.get_or_init(|| {
            let found = rocq().arg("-where").output().expect("Rocq to be installed");
            let root = PathBuf::from(String::from_utf8_lossy(&found.stdout).trim());
            let places = ["user-contrib/Stdlib", "theories"];
            let places = places.map(|library| root.join(library).join("Lists/List.v"));
            let source = places.iter().find(|path| path.exists());
            // Under its own name, a source beside it would require this copy.
            self.copy(
                source.expect("the source of Lists/List.v"),
                "Yardstick.v".as_ref(),
            );
            self.median(|| self.measure(rocq().arg("Yardstick.v"), ""))
        })
    }

    /// The run with the median wall time.
    pub fn median(&self, mut run: impl FnMut() -> Usage) -> Usage {
        let mut runs: Vec<_> = (0..RUNS).map(|_| run()).collect();
        runs.sort_by(|a, b| a.wall.total_cmp(&b.wall));
        runs[RUNS / 2]
    }

    pub fn demandgen(&self, args: &[&str]) -> Usage {
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("library");
        let mut command = Command::new(env!("CARGO_BIN_EXE_demandgen"));
        self.measure(command.args(args).env("DEMANDGEN_CACHE", cache), "")
    }

    /// A copy of a source that differs from every earlier one, so that its reading is not cached.
    /// A comment counts as a difference only if it holds a string.
    pub fn unseen(&self, source: &str) -> String {
        let name = Path::new(source).file_name().unwrap().display().to_string();
        let text = fs::read_to_string(source).unwrap();
        self.write(
            &name,
            &format!("{text}\n(* \"{:?}\" *)\n", SystemTime::now()),
        );
        name
    }

    /// One run, with the crates downloaded already.
    pub fn clean_build(&self) -> Usage {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--release",
            "--offline",
            "--manifest-path",
            &repository("Cargo.toml"),
        ]);
        self.measure(cargo.arg("--target-dir").arg(self.path("target")), "")
    }

    /// Compiles one file of `out`, whose imports are compiled.
    pub fn compile(&self, file: &str) -> Usage {
        let project = fs::read_to_string(self.path("out/_CoqProject")).unwrap();
        let mappings = project.lines().filter(|line| line.starts_with("-Q "));
        self.measure(
            rocq()
                .args(mappings.flat_map(str::split_whitespace))
                .arg(file),
            "out",
        )
    }

    /// A failure ends the benchmark, since its time would mean nothing.
    fn measure(&self, command: &mut Command, directory: &str) -> Usage {
        let log = File::create(self.path("log")).unwrap();
        command
            .current_dir(self.path(directory))
            .stdin(Stdio::null());
        command.stdout(log.try_clone().unwrap()).stderr(log);
        let start = Instant::now();
        let ended = command.spawn().and_then(|mut child| child.wait4());
        let wall = start.elapsed().as_secs_f64();
        let ended = ended.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let log = || fs::read_to_string(self.path("log")).unwrap_or_default();
        assert!(ended.status.success(), "{command:?} failed:\n{}", log());
        Usage {
            wall,
            cpu: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            peak_bytes: ended.rusage.maxrss,
        }
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::write(self.path(path), text).unwrap();
    }

    /// Removes `out`.
    pub fn clear(&self) {
        if self.path("out").exists() {
            fs::remove_dir_all(self.path("out")).unwrap();
        }
    }

    /// Copies a file or a folder, if there is one.
    pub fn copy(&self, from: &Path, to: &Path) {
        for file in files_in(from) {
            let inside = file.strip_prefix(from).unwrap();
            let target: PathBuf = self.path(to).iter().chain(inside).collect();
            fs::create_dir_all(target.parent().unwrap()).unwrap();
            fs::write(target, fs::read(&file).unwrap()).unwrap();
        }
    }

    pub fn bytes_in(&self, folder: &Path) -> u64 {
        let files = files_in(&self.path(folder)).into_iter();
        files.map(|file| file.metadata().unwrap().len()).sum()
    }
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| files_in(&entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(path.is_file().then(|| path.to_owned())),
    }
}

fn rocq() -> Command {
    let Ok(rocq) = which::which("rocq") else {
        return Command::new("coqc");
    };
    let mut command = Command::new(rocq);
    command.arg("compile");
    command
}
