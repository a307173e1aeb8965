//! What inference is asked to do, and what it is given to do it with.

use super::draft::Reading;

pub struct Job<'a> {
    pub only: &'a [String],
    pub operations: &'a [String],
    /// Reads another text in place of the source's, or gives its errors as they are shown. With no
    /// names it translates as much as the source's own reading has.
    pub reread: &'a Reread<'a>,
    pub progress: &'a (dyn Fn(&str) + Sync),
}

pub type Reread<'a> = dyn Fn(&str, &[String]) -> Result<Reading, Refusal> + Sync + 'a;

/// Errors, as they are shown.
pub struct Refusal(pub String);
