//! A source that has been read, and the calls and demands that can be written in its scope.

use super::development::Development;
use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::typed::tree::{Expr, FunId, Pattern, Program, Variable};
use crate::typed::types::Type;

/// Errors after this many are only counted.
pub const MOST_ERRORS: usize = 50;

#[derive(Debug)]
pub struct Loaded {
    pub program: Program,
    pub development: Development,
    pub warnings: Vec<Diagnostic>,
    /// What `keep_going` left out.
    pub skipped: Vec<Skipped>,
    pub(super) scope: Box<dyn Scope>,
}

#[derive(Clone, Debug)]
pub struct Skipped {
    pub name: String,
    pub reason: Diagnostic,
}

/// The names at the end of a source, and the syntax of its language.
pub(super) trait Scope: std::fmt::Debug {
    fn call(
        &self,
        program: &Program,
        text: &str,
        sources: &mut Sources,
    ) -> Result<Call, Diagnostic>;

    fn demand(
        &self,
        program: &Program,
        text: &str,
        ty: &Type,
        sources: &mut Sources,
    ) -> Result<Demand, Diagnostic>;
}

/// A function with all its arguments, which are closed and have exactly its parameters' types.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: FunId,
    pub type_args: Vec<Type>,
    /// They may call any function of the program, also one of Rocq's that is in no item.
    pub args: Vec<Expr>,
    /// The variables bound inside `args`.
    pub variables: Vec<Variable>,
    pub result: Type,
    /// The program that it speaks of, if that has more than the source's.
    pub program: Option<Program>,
}

#[derive(Clone, Debug)]
pub struct Demand {
    /// Made of `Wild`, `Nat` and `Con` only.
    pub pattern: Pattern,
    /// The place of each node of the pattern, in preorder.
    pub spans: Vec<Span>,
}

impl Loaded {
    /// Reads a call such as `insert 2 [1; 3]`. A type that nothing determines is that of numbers.
    pub fn call(&self, text: &str, sources: &mut Sources) -> Result<Call, Diagnostic> {
        self.scope.call(&self.program, text, sources)
    }

    /// Reads a demand on the result of a call.
    pub fn demand_on(
        &self,
        call: &Call,
        text: &str,
        sources: &mut Sources,
    ) -> Result<Demand, Diagnostic> {
        self.scope.demand(
            call.program.as_ref().unwrap_or(&self.program),
            text,
            &call.result,
            sources,
        )
    }

    /// Reads a demand such as `1 :: _` on a value of type `ty`, looking through its thunks.
    pub fn demand(
        &self,
        text: &str,
        ty: &Type,
        sources: &mut Sources,
    ) -> Result<Demand, Diagnostic> {
        self.scope.demand(&self.program, text, ty, sources)
    }
}
