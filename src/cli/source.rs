//! The options that say what to read, shared by every command that takes a source file.

use crate::front::{self, LoadPath};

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
    /// Ask Rocq about the source; the output requires it and uses its own types and functions
    #[arg(long)]
    pub link: bool,
}

impl SourceOptions {
    pub fn options(&self) -> front::Options {
        let mut load_paths = Vec::new();
        for (pairs, recursive) in [(&self.qualified, false), (&self.recursive, true)] {
            load_paths.extend(pairs.chunks_exact(2).map(|pair| LoadPath {
                directory: pair[0].clone().into(),
                prefix: pair[1].clone(),
                recursive,
            }));
        }
        front::Options {
            only: self.only.clone(),
            keep_going: self.keep_going,
            load_paths,
            ..front::Options::default()
        }
    }
}
