//! Goes through a file and those that it requires. Most files add methods to [`loader::Loader`].

mod arguments;
mod asking;
mod blocks;
mod bundles;
mod declare;
mod foreign;
pub mod library;
pub mod loader;
mod needs;
mod pragmas;
mod require;
pub mod select;
mod variables;
mod vernacular;
