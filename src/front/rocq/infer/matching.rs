//! Checks `match`, `if` and destructuring `let`.

use super::checker::{Checker, Local};
use super::pattern::{Bound, constructed};
use super::shape::spine;
use crate::diagnostic::Span;
use crate::front::rocq::error::{At, MatchProblem, Result};
use crate::front::rocq::scope::entity::{Decision, Entity};
use crate::front::rocq::syntax::tree::{self as surface, PatternKind, Reference, Term, TermKind};
use crate::typed::coverage;
use crate::typed::tree::{Expr, ExprKind, Match, MatchStyle, Pattern, Row, VarId, Written};
use crate::typed::types::{DataId, Type};

fn node(style: MatchStyle, scrutinees: Vec<Expr>, rows: Vec<Row>, ty: &Type, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Match(Match {
            style,
            written: Written::default(),
            scrutinees,
            rows,
        }),
        ty: ty.clone(),
        span,
    }
}

fn as_written(mut expr: Expr, written: Written) -> Expr {
    if let ExprKind::Match(matching) = &mut expr.kind {
        matching.written = written;
    }
    expr
}

fn row_span(patterns: &[surface::Pattern]) -> Span {
    patterns
        .iter()
        .map(|pattern| pattern.span)
        .reduce(Span::to)
        .unwrap_or_default()
}

impl Checker<'_> {
    pub fn matching(
        &mut self,
        scrutinees: &[Term],
        rows: &[surface::Row],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        if let ([condition], Some(branches)) = (scrutinees, self.sides(rows)) {
            return self.if_then(condition, branches, expected, span);
        }
        let mut subjects = Vec::new();
        for (column, scrutinee) in scrutinees.iter().enumerate() {
            subjects.push(match self.is_dropped(scrutinee, column, rows) {
                true => Expr {
                    kind: ExprKind::Nat(0),
                    ty: Type::NAT,
                    span: scrutinee.span,
                },
                false => self.infer(scrutinee)?,
            });
        }
        // All the patterns come first, because any of them may tell the types that the bodies need.
        let heads = self.row_patterns(&subjects, rows, span)?;
        let mut checked = Vec::new();
        for ((alternatives, bound), row) in heads.into_iter().zip(rows) {
            let point = self.enter(bound);
            checked.push(Row {
                alternatives,
                body: self.check(&row.body, expected)?,
            });
            self.unbind(point);
        }
        Ok(node(MatchStyle::Match, subjects, checked, expected, span))
    }

    /// Rocq drops a column of wildcards, so a section variable that stands there is not used.
    fn is_dropped(&self, scrutinee: &Term, column: usize, rows: &[surface::Row]) -> bool {
        let is_wild = |patterns: &Vec<surface::Pattern>| {
            matches!(
                patterns.get(column),
                Some(surface::Pattern {
                    kind: PatternKind::Wild,
                    ..
                })
            )
        };
        matches!(&scrutinee.kind, TermKind::Name(Reference { name, .. })
            if self.local(name).is_none() && matches!(self.global(name), Some(Entity::Section(_))))
            && !rows.is_empty()
            && rows.iter().flat_map(|row| &row.alternatives).all(is_wild)
    }

    fn row_patterns(
        &mut self,
        subjects: &[Expr],
        rows: &[surface::Row],
        span: Span,
    ) -> Result<Vec<(Vec<Vec<Pattern>>, Bound)>> {
        let read = |checker: &mut Self, patterns: &Vec<surface::Pattern>, bound: &mut Bound| {
            let span = row_span(patterns);
            if patterns.len() != subjects.len() {
                return Err(MatchProblem::Width {
                    expected: subjects.len(),
                    found: patterns.len(),
                }
                .at(span));
            }
            let pairs = patterns.iter().zip(subjects);
            let checked =
                pairs.map(|(pattern, subject)| checker.pattern(pattern, &subject.ty, bound));
            Ok((checked.collect::<Result<Vec<_>>>()?, span))
        };
        let mut heads = Vec::new();
        for row in rows {
            let mut bound = Bound::default();
            heads.push((
                self.alternatives(&row.alternatives, &mut bound, read)?,
                bound,
            ));
        }
        if let ([subject], []) = (subjects, rows)
            && matches!(self.head(&subject.ty), Type::Data(data, _) if self.program.data[data.0].ctors.is_empty())
        {
            return Ok(heads);
        }
        let spans = rows
            .iter()
            .flat_map(|row| &row.alternatives)
            .map(|patterns| row_span(patterns));
        let alternatives = heads
            .iter()
            .flat_map(|(alternatives, _)| alternatives)
            .map(Vec::as_slice);
        // The first line alone makes a clearer excerpt than the whole match.
        let heading = subjects.last().map_or(span, |last| Span {
            end: last.span.end.max(span.start),
            ..span
        });
        self.check_coverage(alternatives.zip(spans), subjects.len(), heading)?;
        Ok(heads)
    }

    fn check_coverage<'p>(
        &self,
        rows: impl Iterator<Item = (&'p [Pattern], Span)>,
        width: usize,
        span: Span,
    ) -> Result<()> {
        let (outcome, work) = coverage::check(rows, width, self.program, span);
        self.env.spend(work, span)?;
        Ok(outcome?)
    }

    /// Brings a row's variables into scope, and returns the point before them.
    fn enter(&mut self, bound: Bound) -> usize {
        let point = self.bound();
        bound
            .variables
            .into_iter()
            .for_each(|(name, var)| self.bind(&name, Local::Value(var)));
        point
    }

    pub fn if_then(
        &mut self,
        condition: &Term,
        branches: [&Term; 2],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let (condition, decision) = self.condition(condition)?;
        let data = self.data_with(2, DataId::BOOL, &condition.ty, condition.span)?;
        if data == DataId::BOOL {
            self.unify(&Type::BOOL, &condition.ty, condition.span)?;
        }
        let mut rows = Vec::new();
        for (index, branch) in branches.into_iter().enumerate() {
            let fields = vec![Pattern::Wild; self.program.data[data.0].ctors[index].fields.len()];
            let alternatives = vec![vec![constructed(data.ctor(index), fields)]];
            rows.push(Row {
                alternatives,
                body: self.check(branch, expected)?,
            });
        }
        let written = Written {
            decision: decision.map(|decision| decision.name),
            ..Written::default()
        };
        Ok(as_written(
            node(MatchStyle::If, vec![condition], rows, expected, span),
            written,
        ))
    }

    /// An `if` drops the proof that `Nat.eq_dec` and its like return, so they are comparisons.
    fn condition(&mut self, term: &Term) -> Result<(Expr, Option<Decision>)> {
        if let (head, [left, right]) = spine(term)
            && let TermKind::Name(Reference { name, .. }) = &head.kind
            && self.local(name).is_none()
            && let Some(Entity::Decision(decision)) = self.global(name)
        {
            self.check_visible(name, head.span)?;
            let (prim, operands) = (Entity::Prim(decision.prim), [&left.value, &right.value]);
            let comparison = self.apply_entity(prim, &operands, &Type::BOOL, term.span)?;
            return Ok((comparison, Some(decision)));
        }
        Ok((self.infer(term)?, None))
    }

    pub fn let_pattern(
        &mut self,
        pattern: &surface::Pattern,
        value: &Term,
        body: &Term,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let value = self.infer(value)?;
        let (pattern, point) = self.only_pattern(pattern, &value.ty)?;
        let body = self.check(body, expected)?;
        self.unbind(point);
        let row = Row {
            alternatives: vec![vec![pattern]],
            body,
        };
        Ok(node(
            MatchStyle::Let,
            vec![value],
            vec![row],
            expected,
            span,
        ))
    }

    /// Checks a pattern that must cover its type, and binds its variables after the point returned.
    fn only_pattern(&mut self, pattern: &surface::Pattern, ty: &Type) -> Result<(Pattern, usize)> {
        let mut bound = Bound::default();
        let checked = self.pattern(pattern, ty, &mut bound)?;
        let row = (std::slice::from_ref(&checked), pattern.span);
        self.check_coverage([row].into_iter(), 1, pattern.span)?;
        Ok((checked, self.enter(bound)))
    }

    /// Checks a function's body under the parameters that are written as patterns. `bound` are all
    /// that have a binder.
    pub fn destructured(
        &mut self,
        bound: &[VarId],
        params: &[(VarId, &surface::Pattern)],
        body: &Term,
        expected: &Type,
    ) -> Result<Expr> {
        let Some((&(param, pattern), others)) = params.split_first() else {
            return self.check(body, expected);
        };
        let subject = self.use_of(param, pattern.span);
        let (pattern, point) = self.only_pattern(pattern, &subject.ty)?;
        let row = Row {
            alternatives: vec![vec![pattern]],
            body: self.destructured(bound, others, body, expected)?,
        };
        self.unbind(point);
        // Rocq puts the later binders inside the `match`.
        let later = bound.iter().skip_while(|other| **other != param).skip(1);
        let written = Written {
            applied: later.copied().collect(),
            ..Written::default()
        };
        Ok(as_written(
            node(
                MatchStyle::Let,
                vec![subject],
                vec![row],
                expected,
                body.span,
            ),
            written,
        ))
    }
}
