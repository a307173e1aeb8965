//! Reads and writes the output folder.

use super::outcome::{Failure, Outcome};
use super::terminal;
use crate::project::manifest::{self, Manifest};
use crate::project::{self, Action, Existing, Project, Role, library, stamp};
use crate::toolchain::files::write_atomically;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::thread;

/// Makes other runs on this folder wait until the result is dropped. A system that cannot lock a
/// folder gives `None`.
pub fn lock(root: &Path) -> Option<File> {
    let directory = File::open(root).ok()?;
    if let Err(fs::TryLockError::WouldBlock) = directory.try_lock() {
        terminal::err(format!("waiting for another run in {}\n", root.display()));
        directory.lock().ok()?;
    }
    Some(directory)
}

pub fn create(root: &Path) -> Outcome {
    if root.exists() && !root.is_dir() {
        return Err(Failure::io("write to", root, "it is not a folder"));
    }
    fs::create_dir_all(root).map_err(|error| Failure::io("create", root, error))
}

/// A file that cannot be read is an error, never taken for absent: it may be the user's.
fn read(path: &Path) -> Outcome<Option<Vec<u8>>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Failure::io("read", path, error)),
    }
}

/// `_CoqProject`, the files that it lists, and the Rocq files of the library and of `modules`.
pub fn survey<'a>(root: &Path, modules: impl Iterator<Item = &'a str>) -> Outcome<Existing> {
    let mut paths = vec![manifest::PATH.to_owned()];
    if let Some(manifest) =
        read(&root.join(manifest::PATH))?.and_then(|bytes| Manifest::parse(&bytes))
    {
        paths.extend(manifest.files().map(str::to_owned));
    }
    let folders = modules.flat_map(|module| [module.to_owned(), format!("{module}/Proofs")]);
    for folder in folders.chain([library::DIRECTORY.to_owned()]) {
        let entries = match fs::read_dir(root.join(&folder)) {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            entries => entries.map_err(|error| Failure::io("read", &root.join(&folder), error))?,
        };
        let names = entries
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let sources = names.filter(|name| name.ends_with(".v") && !name.starts_with('.'));
        paths.extend(sources.map(|name| format!("{folder}/{name}")));
    }
    let mut existing = Existing::new();
    for path in paths {
        if !existing.contains_key(&path)
            && let Some(bytes) = read(&root.join(&path))?
        {
            existing.insert(path, bytes);
        }
    }
    Ok(existing)
}

/// Brings the folder up to date, and gives the number of files written. Each file is looked at
/// again just before it is replaced, since the user may have saved it in the meantime.
pub fn update(root: &Path, project: &Project) -> Outcome<usize> {
    let with_role = |role: Role| {
        let files = project.files().filter(|file| file.role == role);
        files
            .map(|file| replace(root, file).map(usize::from))
            .sum::<Outcome<usize>>()
    };
    // The stubs are many and the other files large, so each takes about as long.
    let (generated, stubs) = thread::scope(|scope| {
        let stubs = thread::Builder::new().spawn_scoped(scope, || with_role(Role::Stub));
        let generated = with_role(Role::Generated);
        (generated, stubs.ok().and_then(|stubs| stubs.join().ok()))
    });
    let mut written = generated? + stubs.unwrap_or_else(|| with_role(Role::Stub))?;
    // Last, so that it never lists a file not yet written.
    written += with_role(Role::Manifest)?;
    for path in project.obsolete.iter().map(|path| root.join(path)) {
        if read(&path)?.is_some_and(|bytes| stamp::is_intact(&bytes)) {
            fs::remove_file(&path).map_err(|error| Failure::io("remove", &path, error))?;
            for compiled in ["vo", "vos", "vok", "glob"] {
                fs::remove_file(path.with_extension(compiled)).ok();
            }
        }
    }
    Ok(written)
}

/// Gives whether the file had to be written.
fn replace(root: &Path, file: &project::File) -> Outcome<bool> {
    let path = root.join(&file.path);
    match file.action(read(&path)?.as_deref()) {
        Action::Keep => return Ok(false),
        Action::Write => {}
        Action::SaveAndWrite => set_aside(&path)?,
    }
    write_atomically(&path, file.text.as_bytes())
        .map_err(|error| Failure::io("write", &path, error))?;
    Ok(true)
}

fn set_aside(path: &Path) -> Outcome {
    let name = |number: usize| path.with_extension(format!("v.edited-{number}"));
    let saved: PathBuf = (1..)
        .map(name)
        .find(|saved| !saved.exists())
        .unwrap_or_default();
    fs::rename(path, &saved).map_err(|error| Failure::io("move", path, error))?;
    terminal::err(format!(
        "warning: {} is generated, but was edited; the edited file is now {}\n",
        path.display(),
        saved.display()
    ));
    Ok(())
}
