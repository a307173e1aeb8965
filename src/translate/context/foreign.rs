//! The names of a program's givens, and calls of what Rocq has with other parameters than ours.

use super::names::{Context, DEFS};
use super::terms::TypeArgs;
use crate::gallina::tree::{Global, Home, Sentence, Term, Theorem};
use crate::typed::foreign::{Foreign, Quoted};
use crate::typed::given::Kind;
use crate::typed::tree::Instance;
use crate::typed::types::DataId;
use crate::typed::types::Name;

impl Context<'_> {
    /// They stand in a module of their own, so they keep the user's names.
    pub(super) fn name_givens(&mut self) {
        let typed = self.typed;
        if typed.givens.0.is_empty() {
            return;
        }
        let functions = typed.functions.iter().map(|function| &function.name);
        let names = Vec::from_iter(functions.chain(typed.data.iter().map(|data| &data.name)));
        let mut module = vec!["Given".to_owned()];
        while names.iter().any(|name| name.modules.contains(&module[0])) {
            module[0].push('\'');
        }
        self.names
            .assume(self.names.define(DEFS, &module, "Comparisons"));
        for given in &typed.givens.0 {
            let name = self.names.define(DEFS, &module, &given.name);
            self.names.give_instance(name.clone());
            self.givens.push(name);
        }
    }

    /// Whether a statement speaks of the givens. `Defs.v` must have been printed.
    pub fn needs_instance(&self, theorem: &Theorem) -> bool {
        self.names.class().is_some()
            && self
                .printer(DEFS)
                .needs_instance(&Sentence::Assumption("Conjecture", theorem.clone()))
    }

    pub fn given(&self, index: usize) -> &Global {
        &self.givens[index]
    }

    pub(super) fn given_type(&self, data: DataId) -> Option<&Global> {
        let mut entries = self.typed.givens.0.iter();
        Some(self.given(entries.position(|given| given.kind == Kind::Type(data))?))
    }

    /// How the user's constant takes its arguments, if the output uses that. The constructors and
    /// projections of a type take what it takes.
    pub fn foreign(&self, name: &Name) -> Option<&Foreign> {
        self.purpose.link().and(self.typed.foreign.get(name))
    }

    /// A closed term in which no given is a mere abbreviation.
    pub fn unfolded(&self, quoted: &Quoted) -> Term {
        self.quoted(quoted, &|gap| match gap {
            Quoted::Given(index) => self.typed.givens.0[*index]
                .meaning
                .as_ref()
                .map(|meaning| self.unfolded(meaning)),
            _ => None,
        })
    }

    /// `fill` gives the terms for the gaps.
    pub fn quoted(&self, quoted: &Quoted, fill: &dyn Fn(&Quoted) -> Option<Term>) -> Term {
        fill(quoted).unwrap_or_else(|| match quoted {
            Quoted::Constant(path) => self.constant(path).explicit(),
            Quoted::Given(index) => self.given(*index).into(),
            Quoted::Apply(head, args) => self
                .quoted(head, fill)
                .app(args.iter().map(|arg| self.quoted(arg, fill))),
            Quoted::Word(word) => Term::Word(word.clone()),
            Quoted::Phrase(parts) => {
                Term::Phrase(parts.iter().map(|part| self.quoted(part, fill)).collect())
            }
            Quoted::Type(_) | Quoted::Value(_) => Term::Hole,
        })
    }

    /// The constant with this path where Rocq was asked about it.
    pub(super) fn constant(&self, path: &[String]) -> Global {
        let mut path = self
            .purpose
            .link()
            .map_or(path.to_vec(), |link| link.relocated(path));
        let base = path.pop().unwrap_or_default();
        Global::new(Home::User, path, base)
    }

    /// `@head` on what its constant takes, and then on the values that this does not mention.
    pub(super) fn foreign_call(
        &self,
        head: &Global,
        foreign: &Foreign,
        types: Vec<Term>,
        values: Vec<Term>,
    ) -> Term {
        let fill = |gap: &Quoted| match gap {
            Quoted::Type(index) => types.get(*index).cloned(),
            Quoted::Value(index) => values.get(*index).cloned(),
            _ => None,
        };
        let is_value = |arg: &Quoted| matches!(arg, Quoted::Value(_));
        let rest = if foreign.args.iter().any(is_value) {
            &[]
        } else {
            &values[..]
        };
        let args = foreign.args.iter().map(|arg| self.quoted(arg, &fill));
        let call = head.explicit().app(args.chain(rest.iter().cloned()));
        if foreign.is_decision {
            Term::as_boolean(call)
        } else {
            call
        }
    }

    /// A call of an instance is one of the function that it is an instance of.
    pub(super) fn instance_call(
        &self,
        instance: &Instance,
        types: TypeArgs,
        args: Vec<Term>,
    ) -> Term {
        let all = Vec::from_iter(instance.types.iter().map(|ty| ty.instantiate(types.types)));
        let mut args = args.into_iter();
        let args = instance.comparisons.iter().filter_map(|prim| match prim {
            Some(prim) => Some(self.prim(*prim, Vec::new())),
            None => args.next(),
        });
        self.typed_call(
            instance.of,
            TypeArgs {
                types: &all,
                ..types
            },
            args.collect(),
        )
    }
}
