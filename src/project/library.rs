//! The support library, as embedded from `rocq/`.

use super::file::File;

/// The logical name of the library.
pub const NAMESPACE: &str = "DemandGen";

/// Its place in the output folder. The hyphen keeps Rocq from also mapping it under the folder's
/// namespace, and keeps it apart from every source's module.
pub const DIRECTORY: &str = "demandgen-lib";

/// The name and text of each file, sorted by name.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub fn files() -> Vec<File> {
    let file =
        |(module, text): &(&str, &str)| File::generated(format!("{DIRECTORY}/{module}.v"), text);
    FILES.iter().map(file).collect()
}

/// The text of one file.
pub fn text(module: &str) -> Option<&'static str> {
    FILES
        .iter()
        .find(|(name, _)| *name == module)
        .map(|(_, text)| *text)
}

pub fn holds(path: &str) -> bool {
    path.split('/').next() == Some(DIRECTORY)
}
