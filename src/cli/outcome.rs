//! How a command ends.

use crate::toolchain;

/// Why a command does not end with status 0.
#[derive(Debug)]
pub enum Failure {
    /// The input is wrong or a claim is false, and the user has been told. Status 1.
    Reported,
    /// The work could not be done, for this reason. Status 1.
    Error(String),
    /// The call is wrong, for this reason. Status 2.
    Usage(String),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// `cannot <action> <path>: <reason>`
    pub fn io(action: &str, path: &std::path::Path, reason: impl std::fmt::Display) -> Failure {
        toolchain::Error::io(action, path, reason).into()
    }
}

impl From<toolchain::Error> for Failure {
    fn from(error: toolchain::Error) -> Failure {
        Failure::Error(error.0)
    }
}
