//! Finds missing cases and redundant rows by splitting from the left, as Rocq compiles a match.

use super::error::{Problem, Result, over_limit};
use super::tree::{Pattern, Program};
use super::types::{CtorId, DataId};
use crate::diagnostic::Span;
use crate::typed::limits;
use std::collections::BTreeMap;

/// How many steps of this check count as one subterm of the program.
const STEPS_PER_SUBTERM: usize = 20;

/// A pattern without names, numerals or alternatives.
#[derive(Clone)]
enum Shape {
    Any,
    Con(CtorId, Vec<Shape>),
}

/// A row's index, and its columns with the leftmost last.
type Line<'s> = (usize, Vec<&'s Shape>);

struct Coverage<'a> {
    program: &'a Program,
    reached: Vec<bool>,
    steps: usize,
    span: Span,
}

/// Gives the outcome, and the work done as a number of subterms.
pub fn check<'p>(
    rows: impl Iterator<Item = (&'p [Pattern], Span)>,
    width: usize,
    program: &Program,
    span: Span,
) -> (Result<()>, usize) {
    let mut coverage = Coverage {
        program,
        reached: Vec::new(),
        steps: 0,
        span,
    };
    let outcome = coverage.check(rows, width);
    (outcome, coverage.steps / STEPS_PER_SUBTERM)
}

impl Coverage<'_> {
    fn check<'p>(
        &mut self,
        rows: impl Iterator<Item = (&'p [Pattern], Span)>,
        width: usize,
    ) -> Result<()> {
        let mut expanded = Vec::new();
        for (patterns, span) in rows {
            expanded.extend(
                self.expand_all(patterns, span)?
                    .into_iter()
                    .map(|shapes| (shapes, span)),
            );
        }
        self.reached = vec![false; expanded.len()];
        let lines = expanded
            .iter()
            .map(|(shapes, _)| shapes.iter().rev().collect())
            .enumerate();
        if let Some(missing) = self.split(lines.collect(), width, 0)? {
            let cases: Vec<_> = missing
                .iter()
                .rev()
                .map(|shape| self.show(shape, 2))
                .collect();
            return Err(Problem::Missing(cases.join(", ")).at(self.span));
        }
        match self.reached.iter().position(|reached| !reached) {
            Some(row) => Err(Problem::Redundant.at(expanded[row].1)),
            None => Ok(()),
        }
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > limits::COVERAGE_STEPS {
            return Err(over_limit(
                "steps to check that a match covers every case",
                limits::COVERAGE_STEPS,
                self.span,
            ));
        }
        Ok(())
    }

    /// Every way to choose among the or-patterns in a sequence.
    fn expand_all(&mut self, patterns: &[Pattern], span: Span) -> Result<Vec<Vec<Shape>>> {
        let mut rows = vec![Vec::new()];
        for pattern in patterns {
            let mut choices = self.expand(pattern, span)?;
            if rows.len() * choices.len() > limits::ALTERNATIVES {
                return Err(over_limit(
                    "combinations of or-patterns in a row",
                    limits::ALTERNATIVES,
                    span,
                ));
            }
            if let ([row], [_]) = (&mut rows[..], &choices[..]) {
                row.append(&mut choices);
                continue;
            }
            let size = rows.iter().flatten().map(size).sum::<usize>() * choices.len()
                + choices.iter().map(size).sum::<usize>() * rows.len();
            self.spend(size)?;
            let extended =
                |row: &Vec<Shape>, choice: &Shape| row.iter().chain([choice]).cloned().collect();
            rows = rows
                .iter()
                .flat_map(|row| choices.iter().map(move |choice| extended(row, choice)))
                .collect();
        }
        Ok(rows)
    }

    fn expand(&mut self, pattern: &Pattern, span: Span) -> Result<Vec<Shape>> {
        Ok(match pattern {
            Pattern::Wild | Pattern::Var(_) => vec![Shape::Any],
            Pattern::As(inner, _) => self.expand(inner, span)?,
            Pattern::Nat(value) => {
                self.spend(*value as usize)?;
                let zero = Shape::Con(CtorId::ZERO, Vec::new());
                vec![(0..*value).fold(zero, |inner, _| Shape::Con(CtorId::SUCC, vec![inner]))]
            }
            Pattern::Con(ctor, fields) => self
                .expand_all(fields, span)?
                .into_iter()
                .map(|fields| Shape::Con(*ctor, fields))
                .collect(),
            Pattern::Or(choices) => {
                let mut shapes = Vec::new();
                for choice in choices {
                    shapes.extend(self.expand(choice, span)?);
                }
                shapes
            }
        })
    }

    /// Marks the rows that some value reaches, and returns values that reach none.
    fn split(
        &mut self,
        lines: Vec<Line>,
        width: usize,
        depth: usize,
    ) -> Result<Option<Vec<Shape>>> {
        let Some((first, columns)) = lines.first() else {
            return Ok(Some(vec![Shape::Any; width]));
        };
        if columns.iter().all(|shape| matches!(shape, Shape::Any)) {
            self.reached[*first] = true;
            return Ok(None);
        }
        if depth > limits::TERM_DEPTH {
            return Err(over_limit(
                "parts in the patterns of a row",
                limits::TERM_DEPTH,
                self.span,
            ));
        }
        self.spend(lines.len() * width)?;
        let (mut named, mut others) = (BTreeMap::<CtorId, Vec<Line>>::new(), Vec::new());
        for (row, mut columns) in lines {
            match columns.pop() {
                Some(Shape::Con(ctor, fields)) => {
                    columns.extend(fields.iter().rev());
                    named.entry(*ctor).or_default().push((row, columns));
                }
                _ => others.push((row, columns)),
            }
        }
        let absent = self.absent(&named);
        for (ctor, mut lines) in named {
            let arity = self.arity(ctor);
            self.spend(others.len() * (width + arity))?;
            let padding = std::iter::repeat_n(&Shape::Any, arity);
            lines.extend(
                others.iter().map(|(row, rest)| {
                    (*row, rest.iter().copied().chain(padding.clone()).collect())
                }),
            );
            lines.sort_by_key(|(row, _)| *row);
            if let Some(mut missing) = self.split(lines, width - 1 + arity, depth + 1)? {
                let fields = missing.drain(width - 1..).rev().collect();
                missing.push(Shape::Con(ctor, fields));
                return Ok(Some(missing));
            }
        }
        let Some(absent) = absent else {
            return Ok(None);
        };
        let missing = self.split(others, width - 1, depth + 1)?;
        Ok(missing.map(|rest| rest.into_iter().chain([absent]).collect()))
    }

    /// Values that none of the named constructors build, if there are any.
    fn absent(&self, named: &BTreeMap<CtorId, Vec<Line>>) -> Option<Shape> {
        let Some(CtorId { data, .. }) = named.keys().next() else {
            return Some(Shape::Any);
        };
        let mut all = (0..self.program.data[data.0].ctors.len()).map(|index| data.ctor(index));
        let ctor = all.find(|ctor| !named.contains_key(ctor))?;
        Some(Shape::Con(ctor, vec![Shape::Any; self.arity(ctor)]))
    }

    fn arity(&self, ctor: CtorId) -> usize {
        self.program.data[ctor.data.0].ctors[ctor.index]
            .fields
            .len()
    }

    /// `room` is 2 where `::` needs no brackets, and 1 where an application needs none.
    fn show(&self, shape: &Shape, room: u8) -> String {
        let Shape::Con(ctor, fields) = shape else {
            return "_".to_owned();
        };
        let (level, text) = match (ctor.data, &fields[..]) {
            (DataId::NAT, []) => (0, "0".to_owned()),
            (DataId::LIST, []) => (0, "[]".to_owned()),
            (DataId::LIST, [head, tail]) => (
                2,
                format!("{} :: {}", self.show(head, 1), self.show(tail, 2)),
            ),
            (DataId::PROD, [left, right]) => (
                0,
                format!("({}, {})", self.show(left, 2), self.show(right, 2)),
            ),
            _ => {
                let mut words = vec![
                    self.program.data[ctor.data.0].ctors[ctor.index]
                        .name
                        .base
                        .clone(),
                ];
                words.extend(fields.iter().map(|field| self.show(field, 0)));
                (u8::from(!fields.is_empty()), words.join(" "))
            }
        };
        if level > room {
            format!("({text})")
        } else {
            text
        }
    }
}

fn size(shape: &Shape) -> usize {
    match shape {
        Shape::Any => 1,
        Shape::Con(_, fields) => 1 + fields.iter().map(size).sum::<usize>(),
    }
}
