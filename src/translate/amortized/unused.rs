//! The obligation on an operation whose result is evaluated though nothing uses it.

use super::operations::Operations;
use super::usage::Use;
use crate::check::Claim;
use crate::gallina::tree::{Binder, Global, LetKind, Term, Theorem};
use crate::tactic;
use crate::translate::cost::obligation::Obligation;
use crate::translate::cost::potential::laws::least;
use crate::translate::cost::uses::Reach;
use crate::translate::proof::theorems::Lemma;

/// A version that an operation evaluates though nothing uses it brings no potential to pay with.
/// Why the operation can pay all the same:
#[derive(PartialEq, Eq)]
pub enum Unused {
    /// It evaluates no version that is not used.
    Suspended,
    /// It makes one version, and pays out of its budget when that is not used.
    Budgeted,
    /// The potential of a version that is only just evaluated is 0.
    Worthless,
}

impl Use<'_> {
    pub fn unused(&self) -> Unused {
        match &self.operation.result.paths()[..] {
            paths if !paths.iter().any(|path| path.is_eager()) => Unused::Suspended,
            [_] => Unused::Budgeted,
            _ => Unused::Worthless,
        }
    }

    pub fn unused_name(&self) -> Global {
        self.name("D_unused")
    }
}

pub fn obligations(operations: &Operations) -> Vec<Obligation> {
    let reach = Reach::new(operations.cx);
    let budgeted = operations
        .all
        .iter()
        .filter(|op| op.unused() == Unused::Budgeted);
    budgeted.map(|op| obligation(op, &reach)).collect()
}

fn obligation(op: &Use, reach: &Reach) -> Obligation {
    let (signature, cx) = (&op.signature, op.signature.cx);
    let demand = least(
        signature.result(),
        cx.approx_type(&signature.scope, &signature.function.result),
    );
    let inequality = Term::let_in(
        LetKind::Plain,
        &signature.out_demand,
        demand,
        op.operation.inequality(signature, []),
    );
    let params = signature.params.iter().enumerate();
    let params = params.map(|(position, name)| {
        Binder::typed(
            name,
            cx.pure_type(&signature.scope, signature.param_type(position)),
        )
    });
    let binders = [
        signature.scope.binders(),
        signature.scope.instance_binders(),
        params.collect(),
    ]
    .concat();
    let premises = op.operation.premises(signature);

    let name = &signature.function.name.base;
    Obligation {
        theorem: Theorem::new(
            op.unused_name(),
            binders,
            Term::arrows(premises, inequality),
        ),
        owner: (name.clone(), signature.function.span),
        doc: format!(
            "[{name}] pays out of its budget alone when nothing uses the version that it makes."
        ),
        claim: Some(Claim::Unused(op.operation.written)),
        setup: vec![tactic![
            "cbv zeta; intros; try rewrite",
            Lemma::DemandEq.name(cx, signature.id)
        ]],
        uses: reach.claims(signature.id),
    }
}
