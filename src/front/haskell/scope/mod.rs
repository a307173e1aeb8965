//! What names mean in a module: its own, the library's, and those that it imports.

pub mod files;
pub mod fixity;
pub mod library;
pub mod table;
