//! What names and notations mean at each point of a file.

pub mod builtin;
pub mod entity;
pub mod env;
mod import;
pub mod library;
mod lookup;
pub mod module;
pub mod names;
pub mod notation;
pub mod standard;
pub mod standin;
