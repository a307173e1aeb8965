//! Compiles a `match` as Rocq does: column by column, from the left.

use super::lowering::{Bindings, Lowering};
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::Term;
use crate::typed::tree::{Expr, ExprKind, Match, Pattern, VarId};
use crate::typed::types::CtorId;

#[derive(Clone)]
struct Row<'e> {
    patterns: Vec<Pattern>,
    bound: Vec<(VarId, Term)>,
    body: &'e Expr,
}

#[derive(Clone, Copy)]
struct Column {
    term: Term,
    /// Rocq binds a variable to the constructor that was found, unless it matched a variable.
    is_rebuilt: bool,
}

/// The constructor that a pattern asks for with its fields, or none, and the names for the whole.
type Choice = (Option<(usize, Vec<Pattern>)>, Vec<VarId>);

fn choices(pattern: &Pattern) -> Vec<Choice> {
    match pattern {
        Pattern::Wild => vec![(None, Vec::new())],
        Pattern::Var(var) => vec![(None, vec![*var])],
        Pattern::Nat(0) => vec![(Some((CtorId::ZERO.index, Vec::new())), Vec::new())],
        Pattern::Nat(number) => vec![(
            Some((CtorId::SUCC.index, vec![Pattern::Nat(number - 1)])),
            Vec::new(),
        )],
        Pattern::Con(ctor, fields) => vec![(Some((ctor.index, fields.clone())), Vec::new())],
        Pattern::As(inner, var) => choices(inner)
            .into_iter()
            .map(|(asked, names)| (asked, [names, vec![*var]].concat()))
            .collect(),
        Pattern::Or(alternatives) => alternatives.iter().flat_map(choices).collect(),
    }
}

/// The most arms that one `match` is compiled into.
const MOST_ARMS: usize = 2000;

impl Lowering<'_> {
    pub fn matching(&self, cases: &Match, result: Sort, bindings: &Bindings) -> Option<Term> {
        let column = |scrutinee: &Expr| {
            let is_variable = matches!(scrutinee.kind, ExprKind::Var(var) if !bindings.abbreviations.contains(&var));
            Some(Column {
                term: self.expr(scrutinee, bindings)?,
                is_rebuilt: !is_variable,
            })
        };
        let columns: Vec<Column> = cases.scrutinees.iter().map(column).collect::<Option<_>>()?;
        let rows = cases.rows.iter().flat_map(|row| {
            row.alternatives.iter().map(|patterns| Row {
                patterns: patterns.clone(),
                bound: Vec::new(),
                body: &row.body,
            })
        });
        self.compile(
            &columns,
            rows.collect(),
            &result,
            bindings,
            &mut MOST_ARMS.clone(),
        )
    }

    fn is_irrefutable(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Wild | Pattern::Var(_) => true,
            Pattern::Nat(_) => false,
            Pattern::Con(ctor, fields) => {
                self.cx.typed.data[ctor.data.0].ctors.len() == 1
                    && fields.iter().all(|field| self.is_irrefutable(field))
            }
            Pattern::As(inner, _) => self.is_irrefutable(inner),
            Pattern::Or(alternatives) => self.is_irrefutable(&alternatives[0]),
        }
    }

    fn compile(
        &self,
        columns: &[Column],
        mut rows: Vec<Row>,
        result: &Sort,
        bindings: &Bindings,
        arms: &mut usize,
    ) -> Option<Term> {
        let terms = self.terms;
        *arms = arms.checked_sub(1)?;
        let Some((column, others)) = columns.split_first() else {
            let (row, mut bindings) = (rows.first()?, bindings.clone());
            row.bound
                .iter()
                .for_each(|(var, term)| bindings.bind(*var, *term));
            return self.expr(row.body, &bindings);
        };
        if rows.first().is_some_and(|row| {
            row.patterns
                .iter()
                .all(|pattern| self.is_irrefutable(pattern))
        }) {
            rows.truncate(1);
        }
        let rows = Vec::from_iter(rows.iter().flat_map(|row| {
            choices(&row.patterns[0])
                .into_iter()
                .map(move |choice| (choice, row))
        }));
        // The rows for one constructor, or for a column that nothing inspects.
        let remaining = |ctor: Option<CtorId>, whole: Term, fields: usize| {
            let rows = rows.iter().filter_map(|((asked, names), row)| {
                let patterns = match asked {
                    None => vec![Pattern::Wild; fields],
                    Some((index, patterns)) => Some(patterns.clone())
                        .filter(|_| ctor.is_some_and(|ctor| ctor.index == *index))?,
                };
                let bound = row
                    .bound
                    .iter()
                    .copied()
                    .chain(names.iter().map(|name| (*name, whole)));
                Some(Row {
                    patterns: [&patterns, &row.patterns[1..]].concat(),
                    bound: bound.collect(),
                    body: row.body,
                })
            });
            Vec::from_iter(rows)
        };
        if !rows.is_empty() && rows.iter().all(|((asked, _), _)| asked.is_none()) {
            return self.compile(
                others,
                remaining(None, column.term, 0),
                result,
                bindings,
                arms,
            );
        }
        let sort = terms.sort(column.term);
        let mut compiled = Vec::new();
        for ctor in terms.constructors(&sort)? {
            let fields = terms.field_variables(&sort, ctor);
            let whole = if column.is_rebuilt {
                terms.construct(&sort, ctor, fields.clone())
            } else {
                column.term
            };
            let inner = fields.iter().map(|field| Column {
                term: *field,
                is_rebuilt: false,
            });
            let columns = Vec::from_iter(inner.chain(others.iter().copied()));
            let body = self.compile(
                &columns,
                remaining(Some(ctor), whole, fields.len()),
                result,
                bindings,
                arms,
            )?;
            compiled.push((fields, body));
        }
        Some(terms.case(column.term, result.clone(), compiled))
    }
}
