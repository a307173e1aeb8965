//! The support library, as embedded from `rocq/`.

use super::{File, Role, stamp};

/// The logical name of the library.
pub const NAMESPACE: &str = "DemandGen";

/// Its place in the output folder. The hyphen keeps Rocq from also mapping it under the folder's
/// namespace, and keeps it apart from every source's module.
pub const DIRECTORY: &str = "demandgen-lib";

/// The name and text of each file, sorted by name.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub fn files() -> Vec<File> {
    let file = |(module, text): &(&str, &str)| File {
        path: format!("{DIRECTORY}/{module}.v"),
        text: stamp::seal(*text),
        role: Role::Generated,
        owners: Vec::new(),
    };
    FILES.iter().map(file).collect()
}

pub fn holds(path: &str) -> bool {
    path.split('/').next() == Some(DIRECTORY)
}
