//! How the front end, which does no I/O, puts questions to Rocq.

/// A Rocq that has required the compiled source, and prints terms in full.
pub trait Oracle: Send + Sync + std::fmt::Debug {
    /// What Rocq prints for one command, which is nothing if the command fails.
    fn ask(&self, command: &str) -> String;

    /// The logical path of one of the source's files, by the name that it has in messages.
    fn module(&self, file: &str) -> Option<Vec<String>>;
}
