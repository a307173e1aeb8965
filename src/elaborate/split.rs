//! Splits a `match` whose decision tree would be a product: where the first rows can fail in many
//! ways, and each way has to try the later rows again. The later rows become a `match` of their own
//! under a wildcard, and so one function. Inspecting a value twice costs nothing.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::decision::{Alternative, alternatives, paths};
use super::survey::function_items;
use crate::diagnostic::Span;
use crate::typed::tree::{
    Expr, ExprKind, FunId, Match, MatchStyle, Pattern, Program, Row, VarId, Variable,
};
use crate::typed::types::DataDecl;
use crate::typed::visit::{subterms, try_each_mut};

/// A tree with fewer paths is easier to read in one piece.
const MANY_PATHS: usize = 24;
/// Finding the best place takes time quadratic in the number of rows.
const MOST_ALTERNATIVES: usize = 64;

pub struct Split<'a> {
    pub program: Cow<'a, Program>,
    /// What stood in the place of each expression that was split, by that expression's [`label`].
    originals: HashMap<(FunId, VarId), Expr>,
    /// The bodies of the rows that have alternatives on both sides of a split.
    pub shared: HashSet<Span>,
}

impl Split<'_> {
    /// An expression of `owner` as it was written. Pure definitions are made of these, so that Rocq
    /// finds them equal to the source's by computation.
    pub fn original<'e>(&'e self, owner: FunId, expr: &'e Expr) -> &'e Expr {
        let original = label(expr).and_then(|label| self.originals.get(&(owner, label)));
        original.unwrap_or(expr)
    }
}

/// The variable that identifies an expression, since nothing else binds it. Splitting leaves a new
/// one: that of the `let` around a `match`, or an unused one in the row that holds the later rows.
fn label(expr: &Expr) -> Option<VarId> {
    match &expr.kind {
        ExprKind::Let(var, ..) => Some(*var),
        ExprKind::Match(matching) => match matching.rows.last()?.alternatives.first()?.first()? {
            Pattern::Var(var) => Some(*var),
            _ => None,
        },
        _ => None,
    }
}

pub fn split(original: &Program) -> Split<'_> {
    let (mut program, mut shared) = (Cow::Borrowed(original), HashSet::new());
    let mut originals: HashMap<(FunId, VarId), Expr> = HashMap::new();
    for (_, members) in function_items(original) {
        let place = |expr: &Expr| match &expr.kind {
            ExprKind::Match(matching) => best_place(&original.data, members, matching),
            _ => None,
        };
        for id in members
            .iter()
            .filter(|id| original.functions[id.0].descent.is_none())
        {
            if !subterms(&original.functions[id.0].body).any(|expr| place(expr).is_some()) {
                continue;
            }
            let function = &mut program.to_mut().functions[id.0];
            let Ok(()) = try_each_mut::<std::convert::Infallible>(&mut function.body, |expr| {
                if place(expr).is_none() {
                    return Ok(());
                }
                let written: Expr = expr.clone();
                // The traversal comes back to the `match` once it has only variables.
                if !name_scrutinee(expr, &mut function.variables) {
                    while let Some(place) = place(expr) {
                        shared.extend(cut(expr, place));
                    }
                    label_last_row(expr, &mut function.variables);
                }
                originals.extend(label(expr).map(|label| ((*id, label), written)));
                Ok(())
            });
        }
    }
    Split {
        program,
        originals,
        shared,
    }
}

/// How many alternatives to keep in the first part, if a split saves a third of the paths.
fn best_place(data: &[DataDecl], group: &[FunId], matching: &Match) -> Option<usize> {
    let all = alternatives(matching);
    if !(3..=MOST_ALTERNATIVES).contains(&all.len()) || loses_subterms(group, matching) {
        return None;
    }
    let whole = paths(data, all.clone()).filter(|count| *count >= MANY_PATHS)?;
    let anything = vec![Pattern::Wild; matching.scrutinees.len()];
    let otherwise: Alternative = (0, &anything);
    let parts = (1..all.len() - 1).filter_map(|place| {
        let (first, rest) = all.split_at(place);
        let count = paths(data, [first, &[otherwise]].concat())? + paths(data, rest.to_vec())?;
        Some((count, place))
    });
    let (count, place) = parts.min()?;
    (3 * count <= 2 * whole).then_some(place)
}

/// Whether the guard checker may have to see through a scrutinee that would become a parameter.
fn loses_subterms(group: &[FunId], matching: &Match) -> bool {
    let mut code = matching.rows.iter().flat_map(|row| subterms(&row.body));
    !matching.scrutinees.iter().all(is_variable)
        && code.any(|expr| match &expr.kind {
            ExprKind::Call(callee, ..) => group.contains(callee),
            kind => matches!(kind, ExprKind::Apply(..)),
        })
}

fn is_variable(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Var(_))
}

/// Puts a `let` around the `match` for its first scrutinee that is no variable, if it has one.
fn name_scrutinee(expr: &mut Expr, variables: &mut Vec<Variable>) -> bool {
    let ExprKind::Match(matching) = &mut expr.kind else {
        return false;
    };
    let Some(scrutinee) = matching.scrutinees.iter_mut().find(|s| !is_variable(s)) else {
        return false;
    };
    let var: VarId = variable_for(scrutinee, variables);
    let value = take(scrutinee, ExprKind::Var(var));
    let body = take(expr, ExprKind::Nat(0));
    expr.kind = ExprKind::Let(var, Box::new(value), Box::new(body));
    true
}

/// Has the row of wildcards that [`cut`] added bind its first scrutinee.
fn label_last_row(expr: &mut Expr, variables: &mut Vec<Variable>) {
    if let ExprKind::Match(matching) = &mut expr.kind
        && let Some(row) = matching.rows.last_mut()
    {
        row.alternatives[0][0] = Pattern::Var(variable_for(&matching.scrutinees[0], variables));
    }
}

fn variable_for(value: &Expr, variables: &mut Vec<Variable>) -> VarId {
    variables.push(Variable {
        name: None,
        ty: value.ty.clone(),
    });
    VarId(variables.len() - 1)
}

fn take(expr: &mut Expr, replacement: ExprKind) -> Expr {
    Expr {
        kind: std::mem::replace(&mut expr.kind, replacement),
        ty: expr.ty.clone(),
        span: expr.span,
    }
}

/// Moves the alternatives from `place` on under a wildcard. Gives the body that both parts need.
fn cut(expr: &mut Expr, place: usize) -> Option<Span> {
    let ExprKind::Match(matching) = &mut expr.kind else {
        return None;
    };
    let all = alternatives(matching);
    let index = all[place].0;
    let kept = all[..place].iter().filter(|(row, _)| *row == index).count();
    let mut rows = matching.rows.split_off(index);
    if kept > 0 {
        matching.rows.push(Row {
            alternatives: rows[0].alternatives.drain(..kept).collect(),
            body: rows[0].body.clone(),
        });
    }
    let shared = (kept > 0).then_some(rows[0].body.span);
    let rest = Match {
        style: MatchStyle::Rest,
        written: Default::default(),
        scrutinees: matching.scrutinees.clone(),
        rows,
    };
    matching.rows.push(Row {
        alternatives: vec![vec![Pattern::Wild; matching.scrutinees.len()]],
        body: Expr {
            kind: ExprKind::Match(rest),
            ty: expr.ty.clone(),
            span: expr.span,
        },
    });
    shared
}
