//! Goes through a file and those that it requires. Most files add methods to [`loader::Loader`].

mod declare;
pub mod library;
pub mod loader;
mod pragmas;
mod require;
pub mod select;
mod vernacular;
