//! What names and notations mean at each point of a file.

pub mod builtin;
pub mod entity;
pub mod env;
pub mod library;
pub mod module;
pub mod names;
pub mod notation;
pub mod standard;
pub mod standin;
