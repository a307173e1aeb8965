//! The text so far, and what is in scope at its end.

use super::names::Names;
use crate::core::tree::{FunId, Program, Type};
use crate::typed::tree as typed;

/// Deeper code is not indented further, so that the text stays linear in the program.
const MAX_INDENT: usize = 40;

pub struct Printer<'a> {
    pub source: &'a typed::Program,
    pub core: &'a Program,
    pub names: Names,
    pub text: String,
    pub indent: usize,
    /// Those of the declaration being printed.
    pub type_params: Vec<String>,
    /// The nested functions of the group being printed.
    pub nested: Vec<FunId>,
    /// Those of them that are in scope as local definitions, innermost last.
    pub locals: Vec<Local>,
}

/// A nested function as a local definition.
pub struct Local {
    pub function: FunId,
    /// A local definition has one type. `None` for a `fix`, which is in scope only inside itself.
    pub type_args: Option<Vec<Type>>,
    pub name: String,
    /// How many leading arguments it takes from its surroundings.
    pub captured: usize,
}

impl Printer<'_> {
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text.push('\n');
        let indent = 2 * self.indent.min(MAX_INDENT);
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.append(text);
    }

    pub fn append(&mut self, text: impl AsRef<str>) {
        self.text.push_str(text.as_ref());
    }

    pub fn paragraph(&mut self, text: impl AsRef<str>) {
        self.text.push('\n');
        self.line(text);
    }

    pub fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.indent += 1;
        print(self);
        self.indent -= 1;
    }
}
