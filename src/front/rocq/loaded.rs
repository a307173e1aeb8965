//! A source that has been read.

use super::development::Development;
use super::scope::env::Env;
use crate::diagnostic::Diagnostic;
use crate::typed::tree::Program;

#[derive(Debug)]
pub struct Loaded {
    pub program: Program,
    pub development: Development,
    pub warnings: Vec<Diagnostic>,
    /// What `keep_going` left out.
    pub skipped: Vec<Skipped>,
    /// The names in scope at the end of the file, for calls and demands.
    pub(super) env: Env,
}

#[derive(Clone, Debug)]
pub struct Skipped {
    pub name: String,
    pub reason: Diagnostic,
}
