//! Which type arguments are implicit: by a binder, by `Set Implicit Arguments` or by `Arguments`.

use demandgen::typed::types::Type;

use super::Generator;
use super::modules::base;

/// A type, constructor, projection or function, with how it takes its type arguments.
#[derive(Clone)]
pub struct Head {
    pub path: String,
    /// One for each type parameter. A local function has none, and shares those around it.
    pub implicit: Vec<bool>,
}

impl Head {
    pub fn new(path: &str, implicit: bool, arity: usize) -> Head {
        Head {
            path: path.to_owned(),
            implicit: vec![implicit; arity],
        }
    }

    pub fn arity(&self) -> usize {
        self.implicit.len()
    }
}

/// Whether arguments of these types show a type parameter.
pub fn shows(types: &[Type], param: usize) -> bool {
    types
        .iter()
        .any(|ty| ty.any(&|part| *part == Type::Var(param)))
}

impl Generator<'_> {
    pub fn maybe_switch_implicits(&mut self) {
        if self.choices.one_in(3) {
            self.infers_implicits ^= true;
            let verb: &str = if self.infers_implicits {
                "Set"
            } else {
                "Unset"
            };
            self.text += &format!("{verb} Implicit Arguments.\n");
        }
    }

    /// A new global with the type parameters in scope as plain binders, and arguments of `types`.
    pub fn head(&mut self, names: &[&str], types: &[Type]) -> Head {
        let params = 0..self.type_params.len();
        Head {
            implicit: params
                .map(|param| self.infers_implicits && shows(types, param))
                .collect(),
            path: self.global_name(names),
        }
    }

    /// Perhaps an `Arguments` command for a global that was just declared with arguments of `types`.
    pub fn maybe_arguments(&mut self, head: &mut Head, types: &[Type]) {
        if head.implicit.is_empty() || self.choices.one_in(2) {
            return;
        }
        let is_global: bool = self.sections.are_open() && self.choices.one_in(3);
        if !is_global {
            self.sections.restore_at_end(head);
        }
        let mut binders: String = String::new();
        for (param, name) in self.type_params.iter().enumerate() {
            let choice: usize = self.choices.below(4);
            head.implicit[param] = choice != 3;
            binders += &match choice {
                3 => format!(" {name}"),
                2 if shows(types, param) => format!(" [{name}]"),
                _ => format!(" {{{name}}}"),
            };
        }
        binders += &" _".repeat(types.len());
        if !head.implicit.contains(&true) {
            binders = " : clear implicits".to_owned();
        }
        let locality: &str = if is_global { "#[global] " } else { "" };
        self.text += &format!("{locality}Arguments {}{binders}.\n", base(&head.path));
    }

    /// The name of a head, with those of its type arguments that are explicit.
    pub fn with_types(&self, head: &Head, types: impl Iterator<Item = String>) -> Vec<String> {
        let explicit = types
            .zip(&head.implicit)
            .filter(|(_, implicit)| !**implicit);
        let name: String = self.modules.spell(&head.path);
        std::iter::once(name)
            .chain(explicit.map(|(ty, _)| ty))
            .collect()
    }
}
