//! Reads the clauses of `Equations` as one `match` on the parameters.

use super::declaration::bare;
use super::measure::named;
use super::parser::{Pair, Parser, Result, Rule, part};
use super::tree::{
    Binder, Brackets, Declaration, Definition, Ident, Order, Pattern, PatternKind, Refused, Row,
    Term, TermKind,
};
use crate::diagnostic::Span;

struct Clause {
    patterns: Vec<Pattern>,
    /// It begins with `|`, and not with the function's name.
    is_short: bool,
    body: Body,
}

enum Body {
    Term(Term),
    With(Vec<Term>, Vec<Clause>),
}

impl<'a> Parser<'a> {
    pub fn equations(self) -> Result<Declaration> {
        let mut text = self.source;
        text = text
            .first()
            .filter(|mark| mark.text == "?")
            .map_or(text, |mark| text.after(mark));
        // Options such as `(noind)` stand before the name.
        text = text
            .outer_tokens()
            .find(|token| token.is_name())
            .map_or(text, |name| text.part(name.offset..text.end()));
        let (header, Some(clauses)) = text.split_at(":=") else {
            return Ok(Declaration::Refused(Refused::Clauses));
        };
        let (header, order) = header.split_at("by");
        let order = match order.and_then(|order| Some((order.first()?, order))) {
            Some((word, order)) if word.text == "wf" => Some(self.by_wf(order.after(word))?),
            Some((word, order)) => order
                .after(word)
                .first()
                .map(|name| Order::Struct(name.ident())),
            None => None,
        };
        let heading = Parser {
            source: header,
            ..self
        };
        let mut parts = heading.all(Rule::whole_signature)?;
        let name = heading.ident(&part(&mut parts));
        let (binders, result) = heading.signature(parts)?;
        let parser = Parser {
            source: clauses,
            ..self
        };
        let all = parser.clauses(parser.one(Rule::whole_clauses)?)?;
        let Some(body) = parser.function_of(&binders, all, clauses.span())? else {
            return Ok(Declaration::Refused(Refused::Clauses));
        };
        Ok(Declaration::Equations(Box::new(Definition {
            name,
            binders,
            order,
            result,
            body,
        })))
    }

    fn clauses(self, pair: Pair<'a>) -> Result<Vec<Clause>> {
        pair.into_inner()
            .map(|clause| self.clause(clause))
            .collect()
    }

    fn clause(self, pair: Pair<'a>) -> Result<Clause> {
        let mut parts = pair.into_inner();
        let (left, last) = (part(&mut parts), part(&mut parts.by_ref().rev()));
        let is_short = left.as_rule() == Rule::short_clause;
        let patterns = match is_short {
            true => left
                .into_inner()
                .map(|pattern| self.pattern(pattern))
                .collect::<Result<_>>()?,
            false => match self.pattern(left)?.kind {
                PatternKind::Apply(_, patterns) => patterns,
                _ => Vec::new(),
            },
        };
        let body = match last.as_rule() {
            Rule::clauses => Body::With(
                parts.map(|term| self.term(term)).collect::<Result<_>>()?,
                self.clauses(last)?,
            ),
            _ => Body::Term(self.term(last)?),
        };
        Ok(Clause {
            patterns,
            is_short,
            body,
        })
    }

    /// The parameters that only the result type gives are bound by a `fun`.
    fn function_of(
        self,
        binders: &[Binder],
        clauses: Vec<Clause>,
        span: Span,
    ) -> Result<Option<Term>> {
        let written = binders
            .iter()
            .filter(|binder| binder.brackets == Brackets::Round);
        let mut names = Vec::from_iter(written.map(|binder| binder.name.clone()));
        let more = (names.len()..clauses[0].patterns.len()).map(|place| Ident {
            text: format!("arg{}", place + 1),
            span,
        });
        let more = Vec::from_iter(more);
        names.extend(more.iter().cloned());
        let subjects = names
            .iter()
            .map(|name| named(&name.text, name.span))
            .collect();
        let rows = clauses
            .into_iter()
            .map(|clause| (clause.patterns.clone(), clause));
        let Some(body) = self.match_of(subjects, rows.collect(), span)? else {
            return Ok(None);
        };
        match more.is_empty() {
            true => Ok(Some(body)),
            false => self
                .node(
                    TermKind::Fun(more.into_iter().map(bare).collect(), Box::new(body)),
                    span,
                )
                .map(Some),
        }
    }

    /// Each row has a pattern for each subject.
    fn match_of(
        self,
        mut subjects: Vec<Term>,
        rows: Vec<(Vec<Pattern>, Clause)>,
        span: Span,
    ) -> Result<Option<Term>> {
        let mut checked = Vec::new();
        for (patterns, clause) in rows {
            let body = match clause.body {
                _ if patterns.len() != subjects.len() => None,
                Body::Term(term) => Some(term),
                Body::With(terms, inner) => {
                    self.refinement(&clause.patterns, terms, inner, span)?
                }
            };
            let Some(body) = body else { return Ok(None) };
            checked.push(Row {
                alternatives: vec![patterns],
                body,
            });
        }
        // A column that only names its subject is no `match`, and may be of a type or a function.
        for column in (0..subjects.len()).rev() {
            let patterns = checked.iter().map(|row| &row.alternatives[0][column]);
            let patterns = Vec::from_iter(
                patterns.filter(|pattern| !matches!(pattern.kind, PatternKind::Wild)),
            );
            let name = patterns
                .first()
                .and_then(|first| variable(first))
                .map(str::to_owned);
            if !patterns
                .iter()
                .all(|pattern| name.is_some() && variable(pattern) == name.as_deref())
            {
                continue;
            }
            let subject = subjects.remove(column);
            for row in &mut checked {
                let pattern = row.alternatives[0].remove(column);
                let is_same =
                    |name: &&str| matches!(&subject.kind, TermKind::Name(own) if own.name == *name);
                if let Some(name) = variable(&pattern).filter(|name| !is_same(name)) {
                    let name = Ident {
                        text: name.to_owned(),
                        span: pattern.span,
                    };
                    row.body = self.node(
                        TermKind::Let(name, Box::new(subject.clone()), Box::new(row.body.clone())),
                        row.body.span,
                    )?;
                }
            }
        }
        match subjects.is_empty() {
            true => Ok(Some(checked.remove(0).body)),
            false => self
                .node(TermKind::Match(subjects, checked), span)
                .map(Some),
        }
    }

    /// The clauses under a `with` may repeat its patterns, and then look into their variables.
    fn refinement(
        self,
        outer: &[Pattern],
        terms: Vec<Term>,
        clauses: Vec<Clause>,
        span: Span,
    ) -> Result<Option<Term>> {
        let mut variables = Vec::new();
        outer
            .iter()
            .for_each(|pattern| leaves(pattern, &mut variables));
        let mut rows = Vec::new();
        for clause in clauses {
            let Some(place) = clause.patterns.len().checked_sub(terms.len()) else {
                return Ok(None);
            };
            let (repeated, own) = clause.patterns.split_at(place);
            let mut patterns = Vec::new();
            if clause.is_short && repeated.is_empty() {
                patterns.extend(variables.iter().map(wild));
            } else if !align(outer, repeated, &mut patterns) {
                return Ok(None);
            }
            patterns.extend(own.iter().cloned());
            let whole = if repeated.is_empty() {
                [outer, own].concat()
            } else {
                clause.patterns.clone()
            };
            rows.push((
                patterns,
                Clause {
                    patterns: whole,
                    ..clause
                },
            ));
        }
        let subjects = variables
            .iter()
            .filter_map(|leaf| Some(named(variable(leaf)?, leaf.span)));
        self.match_of(subjects.chain(terms).collect(), rows, span)
    }
}

/// A name alone, which may also be a constructor.
fn variable(pattern: &Pattern) -> Option<&str> {
    match &pattern.kind {
        PatternKind::Apply(reference, args) if args.is_empty() => Some(&reference.name),
        _ => None,
    }
}

fn wild(pattern: &Pattern) -> Pattern {
    Pattern {
        kind: PatternKind::Wild,
        ..*pattern
    }
}

fn parts(pattern: &Pattern) -> Vec<Pattern> {
    match &pattern.kind {
        PatternKind::Apply(_, args) => args.clone(),
        PatternKind::List(items, tail) => items.iter().chain(tail.as_deref()).cloned().collect(),
        PatternKind::Pair(left, right) => vec![(**left).clone(), (**right).clone()],
        _ => Vec::new(),
    }
}

fn leaves(pattern: &Pattern, found: &mut Vec<Pattern>) {
    found.extend(variable(pattern).map(|_| pattern.clone()));
    parts(pattern).iter().for_each(|part| leaves(part, found));
}

/// Adds what `inner` has at each of the [`leaves`] of `outer`, if they agree elsewhere.
fn align(outer: &[Pattern], inner: &[Pattern], found: &mut Vec<Pattern>) -> bool {
    let one = |(outer, inner): (&Pattern, &Pattern)| match (variable(outer), &inner.kind) {
        (Some(name), _) => {
            found.push(if variable(inner) == Some(name) {
                wild(inner)
            } else {
                inner.clone()
            });
            true
        }
        (None, PatternKind::Wild) => align(
            &parts(outer),
            &Vec::from_iter(parts(outer).iter().map(wild)),
            found,
        ),
        (None, kind) => {
            std::mem::discriminant(kind) == std::mem::discriminant(&outer.kind)
                && align(&parts(outer), &parts(inner), found)
        }
    };
    outer.len() == inner.len() && outer.iter().zip(inner).all(one)
}
