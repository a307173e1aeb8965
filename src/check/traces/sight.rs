//! How far into its arguments a budget can look. One that only reads a stored size must not make
//! the search evaluate a whole version, which may be exponentially larger than its trace.

use rustc_hash::FxHashMap;

use crate::typed::tree::{Expr, ExprKind, FunId, Pattern, Program};
use crate::typed::visit;

/// A bound on how many constructors deep `expr` opens any variable, not counting numbers and
/// booleans. `None` if there may be no bound.
pub fn depth(program: &Program, expr: &Expr) -> Option<usize> {
    let mut sight = Sight {
        program,
        functions: FxHashMap::default(),
    };
    sight.expr(expr)
}

struct Sight<'p> {
    program: &'p Program,
    functions: FxHashMap<FunId, Option<usize>>,
}

impl Sight<'_> {
    fn expr(&mut self, expr: &Expr) -> Option<usize> {
        match &expr.kind {
            ExprKind::Var(_)
            | ExprKind::Nat(_)
            | ExprKind::Con(..)
            | ExprKind::Prim(..)
            | ExprKind::Lazy(_)
            | ExprKind::Force(_)
            | ExprKind::Tick(_) => self.deepest(visit::children(expr)),
            ExprKind::Project(_, _, record) => self.expr(record)?.checked_add(1),
            ExprKind::Let(_, value, body) => self.expr(value)?.checked_add(self.expr(body)?),
            ExprKind::Call(_, _, args) if args.iter().all(|arg| arg.ty.is_flat()) => {
                self.deepest(args)
            }
            ExprKind::Call(id, _, args) => self.deepest(args)?.checked_add(self.function(*id)?),
            ExprKind::Match(matching) => {
                let rows = matching.rows.iter();
                let patterns = rows
                    .clone()
                    .flat_map(|row| row.alternatives.iter().flatten());
                let bodies = self.deepest(rows.map(|row| &row.body))?;
                let opened = self
                    .deepest(&matching.scrutinees)?
                    .checked_add(nesting(patterns))?;
                opened.checked_add(bodies)
            }
            _ => None,
        }
    }

    fn deepest<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Option<usize> {
        let mut exprs = exprs.into_iter();
        exprs.try_fold(0, |most, expr| Some(most.max(self.expr(expr)?)))
    }

    fn function(&mut self, id: FunId) -> Option<usize> {
        if let Some(known) = self.functions.get(&id) {
            return *known;
        }
        // This is what a recursive call finds.
        self.functions.insert(id, None);
        let depth = self.expr(&self.program.functions[id.0].body);
        self.functions.insert(id, depth);
        depth
    }
}

fn nesting<'e>(patterns: impl IntoIterator<Item = &'e Pattern>) -> usize {
    let each = patterns.into_iter().map(|pattern| match pattern {
        Pattern::Con(ctor, fields) if !ctor.data.is_flat() => 1 + nesting(fields.as_slice()),
        Pattern::As(inner, _) => nesting(std::slice::from_ref(&**inner)),
        Pattern::Or(alternatives) => nesting(alternatives.as_slice()),
        _ => 0,
    });
    each.max().unwrap_or(0)
}
