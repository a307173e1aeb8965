//! The options that say what to read, shared by every command that takes a source file.

use super::{Outcome, terminal};
use crate::diagnostic::Sources;
use crate::front::rocq::{self, LoadPath, Loaded};
use std::fs;
use std::path::Path;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Source options")]
pub struct SourceOptions {
    /// Take only these definitions and what they need
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Take what can be translated, and list the rest with reasons
    #[arg(long)]
    pub keep_going: bool,
    /// Look in DIR for required files under the logical name PREFIX, as Rocq does
    #[arg(short = 'Q', num_args = 2, value_names = ["DIR", "PREFIX"])]
    pub qualified: Vec<String>,
    /// Like -Q, but a file may also be required by a shorter name
    #[arg(short = 'R', num_args = 2, value_names = ["DIR", "PREFIX"])]
    pub recursive: Vec<String>,
}

impl SourceOptions {
    pub fn options(&self) -> rocq::Options {
        let mut load_paths = Vec::new();
        for (pairs, recursive) in [(&self.qualified, false), (&self.recursive, true)] {
            load_paths.extend(pairs.chunks_exact(2).map(|pair| LoadPath {
                directory: pair[0].clone().into(),
                prefix: pair[1].clone(),
                recursive,
            }));
        }
        rocq::Options {
            only: self.only.clone(),
            keep_going: self.keep_going,
            load_paths,
            ..rocq::Options::default()
        }
    }

    /// Reads and types a file, showing its warnings, what was left out, or its errors.
    pub fn load(&self, path: &Path, sources: &mut Sources) -> Outcome<Loaded> {
        let list = |directory: &Path| {
            let entries = fs::read_dir(directory).into_iter().flatten().flatten();
            entries.map(|entry| entry.path()).collect()
        };
        let loaded = rocq::load_tree(
            path,
            &self.options(),
            sources,
            &|path| fs::read(path),
            &list,
        )
        .map_err(|errors| terminal::refuse(&errors, sources))?;
        terminal::show(&crate::project::remarks(&loaded), sources);
        Ok(loaded)
    }
}
