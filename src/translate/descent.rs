//! Recursion with a measure. Each of `f`, `fD` and `fA` is a *step*, which is the body with the
//! recursive calls left open, unrolled as in `rocq/Descent.v`.

use super::subject::{Links, Side, Subject};
use crate::app;
use crate::gallina::tree::{Binder, Definition, Global, Local, Sentence, Term};
use crate::translate::context::Context;

pub fn library(name: &'static str) -> Term {
    Term::lib("Descent", name)
}

pub fn step_name(cx: &Context, name: &Global) -> Global {
    cx.derived(name, "_step")
}

/// `step` on `fun _ ... => base`, `times` times.
pub fn unroll(step: Term, arity: usize, base: Term, times: Term) -> Term {
    app!(
        library("Descent.unroll"),
        step,
        Term::fun(vec![Binder::wild(); arity], base),
        times
    )
}

pub fn succ(number: Term) -> Term {
    app!(Term::rocq("Datatypes", "S"), number)
}

impl Subject<'_> {
    /// The measure of a call with these arguments, if the function has one.
    pub fn measure(&self, args: &[Local]) -> Option<Term> {
        let descent = self.function.descent.as_ref()?;
        let args = descent
            .args
            .iter()
            .map(|position| Term::from(&args[*position]));
        Some(self.cx.typed_call(
            descent.measure,
            self.types.args(&descent.type_args),
            args.collect(),
        ))
    }

    /// The step of `fD` or `fA`, at the function's own types.
    pub fn step(&self, name: &Global, sides: &[Side]) -> Term {
        let open = |side: &Side| {
            self.named_types(*side, &self.recursion.target(&self.own_call()), |_| true)
        };
        Term::from(step_name(self.cx, name)).app(sides.iter().flat_map(open))
    }
}

/// The step of a definition whose body has `links.own` for itself, with its last `arity` parameters.
pub fn step(cx: &Context, definition: &Definition, arity: usize, links: &Links) -> Sentence {
    let mut step = Definition {
        name: step_name(cx, &definition.name),
        ..definition.clone()
    };
    let place = step.binders.len() - arity;
    let types = step.binders[place..]
        .iter()
        .filter_map(|binder| binder.ty.clone());
    let ty = Term::arrows(types, step.result.clone().unwrap_or(Term::Hole));
    step.binders.insert(place, Binder::typed(&links.own, ty));
    step.into()
}

/// The last `arity` parameters of a definition.
pub fn last_parameters(definition: &Definition, arity: usize) -> Vec<Term> {
    let binders = &definition.binders[definition.binders.len() - arity..];
    binders
        .iter()
        .flat_map(|binder| &binder.name)
        .map(Term::from)
        .collect()
}
