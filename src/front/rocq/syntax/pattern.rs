//! Builds patterns.

use super::error::Problem;
use super::parser::{Pair, Parser, Result, Rule, number, part, reference, text};
use super::tree::{Ident, Pattern, PatternKind};
use crate::diagnostic::Span;
use crate::typed::limits;

impl<'a> Parser<'a> {
    pub fn pattern(self, pair: Pair<'a>) -> Result<Pattern> {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::qualified | Rule::explicit => PatternKind::Apply(reference(&pair), Vec::new()),
            Rule::hole => PatternKind::Wild,
            Rule::number => PatternKind::Number(number(&pair).into()),
            Rule::negative => {
                PatternKind::Number(-i128::from(number(&part(&mut pair.into_inner()))))
            }
            Rule::string => PatternKind::Text(text(&pair)),
            Rule::fields => {
                PatternKind::Fields(pair.into_inner().map(|p| self.ident(&p)).collect())
            }
            Rule::pattern_list => PatternKind::List(self.patterns(pair)?, None),
            Rule::pattern_record => PatternKind::Record(self.assignments(pair, Parser::pattern)?),
            Rule::pattern_operand => return self.pattern_operand(pair),
            Rule::pattern_group => return self.pattern_group(pair),
            rule => {
                let mut items = self.patterns(pair)?;
                if items.len() == 1 {
                    return Ok(items.remove(0));
                } else if rule == Rule::pattern_choice {
                    PatternKind::Or(items)
                } else {
                    let tail = items.pop().map(Box::new);
                    PatternKind::List(items, tail)
                }
            }
        };
        self.pattern_node(kind, span)
    }

    fn patterns(self, pair: Pair<'a>) -> Result<Vec<Pattern>> {
        pair.into_inner().map(|pair| self.pattern(pair)).collect()
    }

    fn pattern_group(self, pair: Pair<'a>) -> Result<Pattern> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let first = self.pattern(part(&mut parts))?;
        parts.try_fold(first, |left, pair| {
            let left = Box::new(left);
            let kind = match pair.as_rule() {
                Rule::annotation => PatternKind::Cast(left, Box::new(self.annotation(pair)?)),
                _ => PatternKind::Pair(left, Box::new(self.pattern(pair)?)),
            };
            self.pattern_node(kind, span)
        })
    }

    fn pattern_operand(self, pair: Pair<'a>) -> Result<Pattern> {
        let span = self.span(&pair);
        let (mut atoms, mut aliases) = (Vec::<Pattern>::new(), Vec::new());
        for pair in pair.into_inner() {
            match pair.as_rule() {
                Rule::alias => aliases.push(self.ident(&part(&mut pair.into_inner()))),
                Rule::scope => {
                    let inner = Box::new(part(&mut atoms.pop().into_iter()));
                    let key = self.ident(&part(&mut pair.into_inner()));
                    let span = inner.span.to(key.span);
                    atoms.push(self.pattern_node(PatternKind::Scoped(inner, key), span)?);
                }
                _ => atoms.push(self.pattern(pair)?),
            }
        }
        let mut pattern = atoms.remove(0);
        if let Some(last) = atoms.last() {
            let span = pattern.span.to(last.span);
            let PatternKind::Apply(head, mut arguments) = pattern.kind else {
                let at = atoms[0].span;
                let rest = self.source.part(at.start as usize..at.end as usize);
                let found = rest.first().map(|token| token.text.to_owned());
                return Err(Problem::Unexpected {
                    found,
                    expected: Some("`,` or `=>`"),
                }
                .at(at));
            };
            arguments.extend(atoms);
            pattern = self.pattern_node(PatternKind::Apply(head, arguments), span)?;
        }
        aliases.into_iter().try_fold(pattern, |inner, name| {
            self.pattern_node(PatternKind::As(Box::new(inner), name), span)
        })
    }

    /// The `field := value` pairs of a record.
    pub fn assignments<T>(
        self,
        pair: Pair<'a>,
        value: fn(Self, Pair<'a>) -> Result<T>,
    ) -> Result<Vec<(Ident, T)>> {
        let mut parts = pair.into_inner();
        let mut fields = Vec::new();
        while let Some(name) = parts.next() {
            fields.push((self.ident(&name), value(self, part(&mut parts))?));
        }
        Ok(fields)
    }

    fn pattern_node(self, kind: PatternKind, span: Span) -> Result<Pattern> {
        fn deepest<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> usize {
            patterns
                .into_iter()
                .map(|pattern| pattern.depth)
                .max()
                .unwrap_or(0)
        }
        let below = match &kind {
            PatternKind::Wild
            | PatternKind::Number(_)
            | PatternKind::Text(_)
            | PatternKind::Fields(_) => 0,
            PatternKind::Apply(_, parts) | PatternKind::Nth(_, parts) | PatternKind::Or(parts) => {
                deepest(parts)
            }
            PatternKind::List(items, tail) => {
                let cells = if self.is_value { 0 } else { items.len() };
                cells + deepest(items.iter().chain(tail.as_deref()))
            }
            PatternKind::Pair(left, right) => left.depth.max(right.depth),
            PatternKind::Record(fields) => deepest(fields.iter().map(|(_, field)| field)),
            PatternKind::As(inner, _)
            | PatternKind::Scoped(inner, _)
            | PatternKind::Cast(inner, _) => inner.depth,
        };
        let limit = if self.is_value {
            limits::TERM_DEPTH
        } else {
            limits::PATTERN_DEPTH
        };
        if below >= limit {
            return Err(Problem::Limit("levels in a pattern", limit).at(span));
        }
        Ok(Pattern {
            kind,
            span,
            depth: below + 1,
        })
    }
}
