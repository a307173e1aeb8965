//! The names that a pragma can use at some place of the source.

use super::haskell;
use super::phrase::{Operator, Phrase, relative};
use crate::diagnostic::Span;
use crate::typed::tree::Dialect;
use crate::typed::tree::{FunId, Function, Program};
use crate::typed::types::{CtorId, Name, Origin, Passing, TypeParam};

/// Those of Rocq's prelude that look like the name of a field.
const CONSTRUCTORS: [&str; 6] = ["left", "right", "pair", "cons", "nil", "exist"];

/// The names in scope in the pragmas of one function.
#[derive(Clone, Copy)]
pub struct Vocabulary<'p> {
    pub typed: &'p Program,
    pub at: FunId,
    pub place: Place,
    /// The variables of the open sections, and where each is declared.
    pub section: &'p [(String, Span)],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// In a claim, which can name the function and its parameters.
    Claim,
    Before,
    EndOfFile,
}

impl<'p> Vocabulary<'p> {
    pub fn function(self) -> &'p Function {
        &self.typed.functions[self.at.0]
    }

    pub fn is_haskell(self) -> bool {
        self.typed.dialect == Dialect::Haskell
    }

    /// On one line.
    pub fn show(self, phrase: &Phrase) -> String {
        if self.is_haskell() {
            haskell::text(phrase, 0)
        } else {
            phrase.to_string()
        }
    }

    /// The pragma `cost <= ...` or `amortized <= ...`.
    pub fn bound(self, keyword: &str, bound: &Phrase) -> String {
        self.typed
            .dialect
            .pragma(format_args!("{keyword} <= {}", self.show(bound)))
    }

    pub fn modules(self) -> &'p [String] {
        match self.place {
            Place::EndOfFile => &[],
            _ => &self.function().name.modules,
        }
    }

    pub fn earlier(self) -> impl Iterator<Item = (FunId, &'p Function)> {
        let functions = self.typed.functions.iter().enumerate();
        let earlier = functions.take(match self.place {
            _ if self.is_haskell() => usize::MAX,
            Place::Claim => self.at.0 + 1,
            Place::Before => self.at.0,
            Place::EndOfFile => usize::MAX,
        });
        let written = earlier.filter(move |(index, function)| {
            function.name.origin == Origin::User
                && self
                    .typed
                    .surface
                    .spelling(&function.name)
                    .is_none_or(|spelt| spelt == function.name.base)
                && !self.typed.is_helper(FunId(*index))
        });
        written.map(|(index, function)| (FunId(index), function))
    }

    pub fn is_parameter(self, name: &str) -> bool {
        let function = self.function();
        let mut names = function
            .params
            .iter()
            .map(|var| &function.variables[var.0].name);
        self.place == Place::Claim && names.any(|own| own.as_deref() == Some(name))
    }

    /// Whether the user has given this name a meaning.
    pub fn is_taken(self, name: &str) -> bool {
        let data = self
            .typed
            .data
            .iter()
            .filter(|decl| decl.name.origin == Origin::User);
        let mut ctors = data.flat_map(|decl| decl.ctors.iter().map(move |ctor| (decl, ctor)));
        self.is_parameter(name)
            || CONSTRUCTORS.contains(&name)
            || self
                .earlier()
                .any(|(_, function)| function.name.base == name)
            || ctors.any(|(decl, ctor)| {
                let mut fields = ctor.fields.iter().filter(|_| decl.is_record);
                ctor.name.base == name || fields.any(|field| field.name.as_deref() == Some(name))
            })
    }

    /// A function of one of Rocq's modules, with the module only if the user has hidden it.
    pub fn standard(
        self,
        module: &str,
        name: &str,
        args: impl IntoIterator<Item = Phrase>,
    ) -> Phrase {
        match self.is_taken(name) {
            true => Phrase::apply(
                [if self.is_haskell() { "Prelude" } else { module }, name].join("."),
                args,
            ),
            false => Phrase::apply(name, args),
        }
    }

    /// A `_` for each type that has to be given to what is declared at `span`.
    pub fn holes(
        self,
        span: Span,
        params: &[TypeParam],
        passings: impl IntoIterator<Item = Passing>,
    ) -> Vec<Phrase> {
        let is_supplied = |param: &TypeParam| {
            self.section.iter().any(|(name, declared)| {
                *name == param.name && declared.file == span.file && declared.start < span.start
            })
        };
        let given = params
            .iter()
            .zip(passings)
            .filter(|(param, passing)| *passing == Passing::Explicit && !is_supplied(param));
        given.map(|_| Phrase::wildcard()).collect()
    }

    /// A constructor of the user's, or of one of Rocq's types, as a pattern.
    pub fn pattern(self, ctor: CtorId, fields: impl IntoIterator<Item = Phrase>) -> Phrase {
        let (decl, mut fields) = (&self.typed.data[ctor.data.0], fields.into_iter());
        let own = &decl.ctors[ctor.index];
        if ctor == CtorId::CONS
            && let (Some(head), Some(tail)) = (fields.next(), fields.next())
        {
            return head.infix(Operator::Cons, tail);
        }
        if ctor == CtorId::NIL && self.is_haskell() {
            return Phrase::name("[]");
        }
        let implied = self.holes(decl.span, &decl.params, own.passing.iter().copied());
        Phrase::apply(self.name(&own.name), implied.into_iter().chain(fields))
    }

    pub fn name(self, name: &Name) -> String {
        if let Some(spelt) = self.typed.surface.spelling(name) {
            return spelt.to_owned();
        }
        match name.origin {
            Origin::Rocq => name.base.clone(),
            _ => relative(name, self.modules()),
        }
    }

    /// The first of `wanted`, `wanted2`, ... that means nothing yet.
    pub fn fresh(self, wanted: &str, used: &[Phrase]) -> Phrase {
        let names = [wanted.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{wanted}{number}")));
        let mut free = names.filter(|name| !self.is_taken(name)).map(Phrase::name);
        free.find(|name| !used.contains(name))
            .expect("there is no end of names")
    }

    /// A field of a record or a pair.
    pub fn project(self, ctor: CtorId, index: usize, whole: Phrase) -> Option<Phrase> {
        let decl = &self.typed.data[ctor.data.0];
        if ctor == CtorId::PAIR {
            return Some(self.standard("Datatypes", ["fst", "snd"][index], [whole]));
        }
        let field = &decl.ctors[ctor.index].fields[index];
        let mut name = decl.name.clone();
        name.base = field
            .name
            .clone()
            .filter(|name| decl.is_record && !self.is_parameter(name))?;
        let implied = self
            .holes(decl.span, &decl.params, field.passing.iter().copied())
            .into_iter();
        Some(Phrase::apply(
            relative(&name, self.modules()),
            implied.chain([whole]),
        ))
    }

    /// The name of the approximation of a type or a constructor.
    pub fn approximation(self, name: &Name) -> String {
        let own = self.name(name);
        match (name.origin, name.base.as_str(), own.strip_suffix(')')) {
            (Origin::Rocq, "nil", _) => "NilA".to_owned(),
            (Origin::Rocq, "cons", _) => "ConsA".to_owned(),
            (.., Some(commas)) if commas.ends_with(',') => format!("Tuple{}A", commas.len()),
            (.., Some(operator)) => format!("{operator}~)"),
            _ => own + "A",
        }
    }

    /// The demand on a field of a record or a pair.
    pub fn project_demand(self, ctor: CtorId, index: usize, whole: Phrase) -> Option<Phrase> {
        if self.is_haskell() {
            let (part, declared) = (
                self.fresh("part", &[]),
                &self.typed.data[ctor.data.0].ctors[ctor.index],
            );
            let fields = (0..declared.fields.len()).map(|at| {
                if at == index {
                    part.clone()
                } else {
                    Phrase::wildcard()
                }
            });
            let pattern = Phrase::apply(self.approximation(&declared.name), fields);
            return Some(Phrase::Match(vec![whole], vec![(vec![pattern], part)]));
        }
        let Phrase::Apply(name, _) = self.project(ctor, index, whole.clone())? else {
            return None;
        };
        Some(Phrase::apply(name + "A", [whole]))
    }
}
