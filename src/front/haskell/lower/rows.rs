//! Rows that may fail, overlap or miss cases, as matches that Rocq accepts.

use super::frame::{Frame, branch, matching, uses};
use crate::diagnostic::Span;
use crate::front::haskell::error::Result;
use crate::typed::coverage;
use crate::typed::error::Problem;
use crate::typed::tree::{Expr, ExprKind, MatchStyle, Pattern, Program, VarId};
use crate::typed::types::{CtorId, Type};
use crate::typed::visit::subterms;
use std::collections::HashSet;

pub struct Row {
    pub patterns: Vec<Pattern>,
    pub body: Expr,
    /// Stands in the body for going on with the next row.
    pub fallback: VarId,
}

impl Row {
    fn can_fail(&self) -> bool {
        subterms(&self.body).any(|part| uses(part, self.fallback))
    }
}

/// How many rows come before the first that adds no case, and whether those cover every value.
fn useful(program: &Program, mut rows: &[Row], span: Span) -> Result<(usize, bool)> {
    let anything = vec![Pattern::Wild; rows[0].patterns.len()];
    loop {
        let all = rows
            .iter()
            .map(|row| &row.patterns[..])
            .chain([&anything[..]])
            .zip((0..).map(|start| Span { start, ..span }));
        match coverage::check(all, anything.len(), program, span).0 {
            Ok(()) => return Ok((rows.len(), false)),
            Err(error) if !matches!(error.problem, Problem::Redundant) => {
                return Err(error.problem.at(span).into());
            }
            Err(error) if error.span.start as usize == rows.len() => return Ok((rows.len(), true)),
            Err(error) => rows = &rows[..error.span.start as usize],
        }
    }
}

fn prune(pattern: &mut Pattern, used: &HashSet<VarId>) {
    match pattern {
        Pattern::Var(var) if !used.contains(var) => *pattern = Pattern::Wild,
        Pattern::As(inner, var) if !used.contains(var) => {
            *pattern = (**inner).clone();
            prune(pattern, used);
        }
        Pattern::As(inner, _) => prune(inner, used),
        Pattern::Con(_, fields) => fields.iter_mut().for_each(|field| prune(field, used)),
        _ => {}
    }
}

impl Frame {
    /// A `match` ends after a row that can fail. It also ends before a row that adds no case, since
    /// trying that row may still force something. The later rows are then tried on their own.
    pub fn first_of(
        &mut self,
        program: &Program,
        subjects: &[Option<Expr>],
        mut rows: Vec<Row>,
        otherwise: Expr,
        span: Span,
    ) -> Result<Expr> {
        let mut matches = Vec::new();
        while !rows.is_empty() {
            let most = rows
                .iter()
                .position(Row::can_fail)
                .map_or(rows.len(), |last| last + 1);
            let (count, is_exhaustive) = useful(program, &rows[..most], span)?;
            let (fallback, is_last) = (
                rows[count - 1].fallback,
                is_exhaustive && !rows[count - 1].can_fail(),
            );
            let mut own = Vec::from_iter(rows.drain(..count).map(|row| (row.patterns, row.body)));
            own.extend((!is_exhaustive).then(|| {
                (
                    vec![Pattern::Wild; subjects.len()],
                    self.var(fallback, span),
                )
            }));
            matches.push((fallback, one_match(subjects, own, span)));
            if is_last {
                break;
            }
        }
        Ok(matches
            .into_iter()
            .rfold(otherwise, |rest, (fallback, body)| {
                self.bind_fallback(fallback, rest, body)
            }))
    }
}

/// Without the columns that no row looks at.
fn one_match(subjects: &[Option<Expr>], mut rows: Vec<(Vec<Pattern>, Expr)>, span: Span) -> Expr {
    for (patterns, body) in &mut rows {
        let used = subterms(body)
            .filter_map(|part| {
                if let ExprKind::Var(var) = part.kind {
                    Some(var)
                } else {
                    None
                }
            })
            .collect();
        patterns
            .iter_mut()
            .for_each(|pattern| prune(pattern, &used));
    }
    let columns = Vec::from_iter((0..subjects.len()).filter(|column| {
        rows.iter()
            .any(|(patterns, _)| !matches!(patterns[*column], Pattern::Wild))
    }));
    let mut scrutinees = Vec::from_iter(
        columns
            .iter()
            .filter_map(|column| subjects[*column].clone()),
    );
    rows.iter_mut().for_each(|(patterns, _)| {
        *patterns = columns
            .iter()
            .map(|column| patterns[*column].clone())
            .collect()
    });
    match (&scrutinees[..], &rows[0].0[..]) {
        ([], _) => rows.remove(0).1,
        ([test], [Pattern::Con(first, _)]) if test.ty == Type::BOOL => {
            if *first == CtorId::FALSE {
                rows.reverse();
            }
            branch(scrutinees.remove(0), rows.remove(0).1, rows.remove(0).1)
        }
        (_, [Pattern::Con(CtorId::PAIR, fields)]) if rows.len() == 1 => {
            let is_result = |field: &Pattern| matches!((field, &rows[0].1.kind), (Pattern::Var(var), ExprKind::Var(result)) if var == result);
            match fields
                .iter()
                .position(is_result)
                .filter(|index| matches!(fields[1 - index], Pattern::Wild))
            {
                Some(index) => Expr {
                    kind: ExprKind::Project(CtorId::PAIR, index, Box::new(scrutinees.remove(0))),
                    ..rows.remove(0).1
                },
                None => matching(MatchStyle::Let, scrutinees, rows, span),
            }
        }
        _ => matching(MatchStyle::Match, scrutinees, rows, span),
    }
}
