//! The compiled library and the confirmed readings, kept between output folders.
//!
//! The cache only saves time, so a cache that cannot be read or written is no error.

use super::files::write_atomically;
use crate::project::stamp::digest;
use std::fs::{self, File};
use std::path::PathBuf;

/// The place of one compiled file. Other processes wait for it while this value lives, so that
/// only one of them compiles the file.
pub struct Entry {
    path: PathBuf,
    _lock: File,
}

impl Entry {
    pub fn lock(key: &str) -> Option<Entry> {
        let directory = match std::env::var_os("DEMANDGEN_CACHE").filter(|path| !path.is_empty()) {
            Some(path) => PathBuf::from(path),
            None => dirs::cache_dir()?.join("demandgen"),
        };
        fs::create_dir_all(&directory).ok()?;
        let path = directory.join(key);
        let lock = File::create(path.with_extension("lock")).ok()?;
        // Without locks the work may be done twice, but each write is still atomic.
        lock.lock().ok();
        Some(Entry { path, _lock: lock })
    }

    /// The compiled file, unless it is missing or damaged.
    pub fn read(&self) -> Option<Vec<u8>> {
        let bytes = fs::read(&self.path).ok()?;
        let (sum, compiled) = bytes.split_at_checked(digest("").len())?;
        (sum == digest(compiled).as_bytes()).then(|| compiled.to_vec())
    }

    pub fn write(&self, compiled: &[u8]) {
        write_atomically(
            &self.path,
            &[digest(compiled).as_bytes(), compiled].concat(),
        )
        .ok();
    }
}
