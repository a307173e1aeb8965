//! A `fix` inside a claim, or inside a function that only claims call.

use super::lowering::{Bindings, Lowering, Meaning};
use crate::reason::logic::sort;
use crate::reason::logic::term::{Body, DefId, Origin, Term};
use crate::typed::tree::{ExprKind, LocalFix};
use crate::typed::visit::subterms;

impl Lowering<'_> {
    pub fn local_fix(&self, local: &LocalFix, bindings: &Bindings) -> Option<Meaning> {
        let terms = self.terms;
        let mut captured = Vec::new();
        for expr in subterms(&local.body) {
            let (ExprKind::Var(var) | ExprKind::Apply(var, _)) = &expr.kind else {
                continue;
            };
            let (bound, term) = match bindings.meanings.get(var) {
                Some(Meaning::Term(term)) => (&[][..], *term),
                Some(Meaning::Closure(params, body)) => (&params[..], *body),
                None => continue,
            };
            for free in terms.free_variables([term]) {
                captured
                    .extend((!bound.contains(&free) && !captured.contains(&free)).then_some(free));
            }
        }
        let mut inner = bindings.clone();
        let mut own = Vec::new();
        for param in &local.params {
            let variable = &bindings.variables[param.0];
            let sort = self.sort(&variable.ty, &bindings.types)?;
            own.push(terms.variable(variable.name.as_deref().unwrap_or("x"), sort));
            inner.bind(*param, own[own.len() - 1]);
        }
        let (params, result) = (
            [&captured[..], &own].concat(),
            self.sort(&local.body.ty, &bindings.types)?,
        );

        // It takes the type parameters around it as they are.
        let mut found = Vec::new();
        bindings
            .types
            .iter()
            .for_each(|ty| sort::parameters(ty, &mut found));
        params
            .iter()
            .for_each(|param| sort::parameters(terms.sort(*param).ty(), &mut found));
        let generics = found.iter().max().map_or(0, |last| last + 1);
        let meaning = |id: DefId| {
            Meaning::Closure(
                own.clone(),
                terms.call(id, &sort::variables(generics), params.clone()),
            )
        };
        let head = || {
            (
                generics,
                params.clone(),
                result,
                Some(captured.len() + local.decreasing),
            )
        };
        let id = terms.named(Origin::Local(own[0]), head, |id, _: &[Term]| {
            inner.meanings.insert(local.name, meaning(id));
            let body = self.expr(&local.body, &inner)?;
            self.is_small([body]).then_some(Body::Reduces(body))
        });
        terms.definition(id).body.get().map(|_| meaning(id))
    }
}
