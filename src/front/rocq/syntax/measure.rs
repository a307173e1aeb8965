//! Reads `{measure ...}`, `{wf ...}` and `by wf ...` as a number that falls.

use super::parser::{Parser, Result};
use super::token::Text;
use super::tree::{Argument, Definition, Operator, Order, Reference, Term, TermKind};
use crate::diagnostic::Span;
use crate::typed::tree::Plugin;

/// A name or a bracket, and the text after it.
fn first_atom(text: Text) -> (Text, Text) {
    let mut starts = text.nested_tokens().filter(|(depth, _)| *depth == 0);
    let end = starts.nth(1).map_or(text.end(), |(_, next)| next.offset);
    (text.part(text.offset..end), text.part(end..text.end()))
}

impl<'a> Parser<'a> {
    fn atom_in(self, text: Text<'a>) -> Result<Option<Term>> {
        text.first()
            .map(|_| {
                Parser {
                    source: text,
                    ..self
                }
                .whole_term()
            })
            .transpose()
    }

    fn applied(self, function: Term, args: Vec<Term>) -> Result<Term> {
        let atoms = [function]
            .into_iter()
            .chain(args)
            .map(|value| Argument { name: None, value });
        self.application(atoms.collect())
    }

    /// Reads the order of a definition that `Function` or `Program` makes.
    pub fn with_measure(self, mut definition: Definition, plugin: Plugin) -> Result<Definition> {
        let Some(Order::WellFounded(span)) = definition.order else {
            return Ok(definition);
        };
        let inside = self
            .source
            .part(span.start as usize + 1..span.end as usize - 1);
        let Some(word) = inside.first() else {
            return Ok(definition);
        };
        let (first, second) = first_atom(inside.after(word));
        let last = || {
            definition
                .binders
                .last()
                .map(|binder| named(&binder.name.text, span))
        };
        let measure = match (
            word.text,
            plugin,
            self.atom_in(first)?,
            self.atom_in(second)?,
        ) {
            ("wf", _, Some(relation), subject) => match subject.or_else(last) {
                Some(subject) => self.number_under(&relation, subject)?,
                None => None,
            },
            (_, Plugin::Function, Some(function), subject) => {
                Some(self.applied(function, Vec::from_iter(subject.or_else(last)))?)
            }
            (_, _, Some(measure), Some(relation)) => self.number_under(&relation, measure)?,
            (_, _, measure, _) => measure,
        };
        definition.order = measure
            .map(|measure| Order::Measure(Box::new(measure), plugin))
            .or(definition.order);
        Ok(definition)
    }

    /// Reads what follows `by wf`.
    pub fn by_wf(self, text: Text<'a>) -> Result<Order> {
        let (measure, relation) = first_atom(text);
        let measure = match (self.atom_in(measure)?, self.atom_in(relation)?) {
            (Some(measure), Some(relation)) => self.number_under(&relation, measure)?,
            (measure, _) => measure,
        };
        Ok(measure.map_or(Order::WellFounded(text.span()), |measure| {
            Order::Measure(Box::new(measure), Plugin::Equations)
        }))
    }

    /// A `nat` that falls whenever `subject` does under the relation, if we know of one.
    fn number_under(self, relation: &Term, subject: Term) -> Result<Option<Term>> {
        let call = |name: &str, args: Vec<Term>| self.applied(named(name, relation.span), args);
        let (head, args) = match &relation.kind {
            TermKind::Apply(head, args) => (&**head, &args[..]),
            _ => (relation, &[][..]),
        };
        let name = match &head.kind {
            TermKind::Name(reference) => reference.name.as_str(),
            _ => "",
        };
        Ok(Some(match (name, args, &relation.kind) {
            ("lt" | "Nat.lt" | "Peano.lt", [], _) => subject,
            ("N.lt", [], _) => call("N.to_nat", vec![subject])?,
            ("Pos.lt", [], _) => call("Pos.to_nat", vec![subject])?,
            ("Zwf" | "Zwf.Zwf", [least], _) => call(
                "Z.to_nat",
                vec![call(
                    "Z.succ",
                    vec![call("Z.sub", vec![subject, least.value.clone()])?],
                )?],
            )?,
            ("ltof" | "Wf_nat.ltof", [_, measure], _) => {
                self.applied(measure.value.clone(), vec![subject])?
            }
            (.., TermKind::Fun(binders, body)) => match (&binders[..], &body.kind) {
                ([smaller, _], TermKind::Binary(Operator::Lt, measure, _)) => {
                    let function = self.node(
                        TermKind::Fun(vec![smaller.clone()], measure.clone()),
                        relation.span,
                    )?;
                    self.applied(function, vec![subject])?
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }
}

pub fn named(name: &str, span: Span) -> Term {
    Term {
        kind: TermKind::Name(Reference {
            name: name.to_owned(),
            explicit: false,
        }),
        span,
        depth: 1,
    }
}
