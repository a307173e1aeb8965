//! What is to be shown of each operation's function: that it keeps the invariant, and its inequality.

use super::measures;
use super::places::{Path, Places};
use crate::app;
use crate::core::tree::{FunId, Source};
use crate::gallina::tree::{Global, Infix, Local, Term};
use crate::translate::context::{Context, TypeScope};
use crate::translate::cost::files::COST;
use crate::translate::cost::statement::{Fact, Signature};
use crate::translate::pure::Terms;
use crate::typed::tree as typed;

/// A function with an `amortized` claim.
pub struct Operation<'a> {
    pub cx: &'a Context<'a>,
    pub id: FunId,
    pub written: typed::FunId,
    source: &'a typed::Function,
    budget: &'a typed::Expr,
    /// The positions of the parameters that are versions, each with the way through its thunks.
    pub inputs: Vec<(usize, Path)>,
    pub result: Places,
}

impl<'a> Operation<'a> {
    pub fn of(cx: &'a Context<'a>, id: FunId) -> Option<Operation<'a>> {
        let function = cx.core.function(id);
        let Source::Written(written) = function.source else {
            return None;
        };
        let source = &cx.typed.functions[written.0];
        let budget = source.claims.amortized.as_ref()?;
        let structure = cx.typed.structure()?;
        let input = |position: usize| {
            let places = Places::of(cx, structure, function.var_type(function.params[position]));
            Some((position, places.paths().pop()?))
        };
        let inputs = cx
            .typed
            .version_params(written)
            .into_iter()
            .filter_map(input)
            .collect();
        Some(Operation {
            cx,
            id,
            written,
            source,
            budget,
            inputs,
            result: Places::of(cx, structure, &function.result),
        })
    }

    /// The theorem that the invariant is kept, if there is anything to keep.
    pub fn keeps(&self) -> Option<Global> {
        let is_needed = self.cx.typed.invariant.is_some() && !self.result.paths().is_empty();
        is_needed.then(|| {
            self.cx
                .derived_in(COST, self.cx.function(self.id), "_invariant")
        })
    }

    /// The theorem of the operation's inequality.
    pub fn pays(&self) -> Global {
        self.cx
            .derived_in(COST, self.cx.demand(self.id), "_amortized")
    }

    pub fn budget(&self, scope: &TypeScope, params: &[Local]) -> Term {
        let mut terms = Terms::new(self.cx, scope, &self.source.variables);
        for (param, local) in self.source.params.iter().zip(params) {
            terms.define(*param, local);
        }
        terms.term(self.budget)
    }

    /// The invariant of each version that it takes, if the file has an invariant.
    pub fn premises(&self, signature: &Signature) -> Vec<Term> {
        let holds = |(position, _): &(usize, Path)| {
            app!(measures::invariant(self.cx), &signature.params[*position])
        };
        self.inputs
            .iter()
            .filter(|_| self.cx.typed.invariant.is_some())
            .map(holds)
            .collect()
    }

    /// `potential of the inputs + cost <= budget + credit`
    pub fn inequality(
        &self,
        signature: &Signature,
        credit: impl IntoIterator<Item = Term>,
    ) -> Term {
        let passed = self.inputs.iter().map(|(position, path)| {
            path.potential(
                self.cx,
                Term::from(&signature.params[*position]),
                signature.input_demand(*position),
            )
        });
        let budget = self.budget(&signature.scope, &signature.params);
        Term::infix(
            Infix::Le,
            Term::sum(passed.chain([signature.cost()])),
            Term::sum([budget].into_iter().chain(credit)),
        )
    }
}

/// `f_invariant` and `fD_amortized`, if the function is an operation.
pub fn claim_names(cx: &Context, id: FunId) -> Vec<Global> {
    let names = |operation: Operation| {
        operation
            .keeps()
            .into_iter()
            .chain([operation.pays()])
            .collect()
    };
    Operation::of(cx, id).map_or_else(Vec::new, names)
}

/// The statements of [`claim_names`].
pub fn claims(signature: &Signature) -> Vec<Fact> {
    let cx = signature.cx;
    let Some(operation) = Operation::of(cx, signature.id) else {
        return Vec::new();
    };
    let (requires, paths) = (operation.premises(signature), operation.result.paths());
    let kept = paths
        .iter()
        .map(|path| path.invariant(cx, signature.result()));
    let kept = kept
        .rev()
        .reduce(|rest, first| Term::infix(Infix::And, first, rest));
    let credit = paths
        .iter()
        .map(|path| path.potential(cx, signature.result(), Term::from(&signature.out_demand)));
    let keeps = operation.keeps().and(kept).map(Fact::on_result);
    let pays = Fact::on_demand(operation.inequality(signature, credit));
    keeps
        .into_iter()
        .chain([pays])
        .map(|fact| Fact {
            requires: requires.clone(),
            ..fact
        })
        .collect()
}
