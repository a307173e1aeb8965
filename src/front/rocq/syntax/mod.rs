//! From the bytes of a file to the surface tree.
//!
//! A file is cut into sentences first, so that those of no interest are never parsed.

mod command;
mod declaration;
mod equations;
mod error;
mod infix;
mod mask;
mod measure;
mod module;
mod notation;
mod outline;
mod parser;
mod pattern;
mod pragma;
mod project_file;
mod split;
mod term;
mod token;
pub mod tree;
mod vernacular;

pub use command::Sentences;
pub use error::{Error, Problem};
pub use outline::binds_set;
pub use parser::{parse_call, parse_demand};
pub use project_file::{ProjectFile, parse_project_file, project_words};
pub use split::without_comments;
pub use token::find_terminals;
