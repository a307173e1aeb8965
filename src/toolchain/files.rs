//! Writing and finding files.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A reader, or an interruption, finds either the old file or the new one.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let directory = path.parent().unwrap_or(Path::new("."));
    // Opened here, so that it gets the permissions of any new file rather than private ones.
    let create = || tempfile::Builder::new().make_in(directory, |path| File::create_new(path));
    let mut temporary =
        create().or_else(|_| fs::create_dir_all(directory).and_then(|()| create()))?;
    io::Write::write_all(&mut temporary, bytes)?;
    temporary.persist(path)?;
    Ok(())
}

/// Like [`write_atomically`], for a file of the user's: it keeps its permissions, and a link to it
/// stays a link.
pub fn replace_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    let mut temporary = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    io::Write::write_all(&mut temporary, bytes)?;
    temporary.as_file().set_permissions(permissions)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}

pub fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// The `.v` and `.vo` files that mapping `directory` reaches, relative to it and in order.
pub fn rocq_files(directory: &Path) -> Vec<PathBuf> {
    /// Links can make a tree endless.
    const DEEPEST: usize = 16;

    let (mut found, mut waiting) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = waiting.pop() {
        for entry in fs::read_dir(directory.join(&folder))
            .into_iter()
            .flatten()
            .flatten()
        {
            let path = folder.join(entry.file_name());
            match path.extension() {
                Some(extension) if extension == "v" || extension == "vo" => found.push(path),
                _ if entry.file_name().to_string_lossy().contains(['.', '-']) => {}
                _ if path.iter().count() < DEEPEST && entry.path().is_dir() => waiting.push(path),
                _ => {}
            }
        }
    }
    found.sort();
    found
}
