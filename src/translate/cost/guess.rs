//! Facts that often hold of functions on lists, for callers whose claims need more than was claimed.
//!
//! Each inner list holds alternatives, strongest first. The search keeps the first that it proves,
//! so a wrong guess costs only time.

use super::statement::{Fact, Signature};
use crate::app;
use crate::core::tree::{DataId, Step, Type};
use crate::gallina::tree::{Infix, Term};
use crate::translate::shape::forced;

fn is_list(ty: &Type) -> bool {
    matches!(forced(ty), Type::Data(DataId::LIST, _))
}

fn length(list: impl Into<Term>) -> Term {
    Term::rocq("Datatypes", "length").app([list.into()])
}

fn plus(term: &Term, constant: u64) -> Term {
    Term::infix(Infix::Add, term, constant)
}

/// The size of a demand on a list of this type.
fn size(ty: &Type, demand: Term) -> Option<Term> {
    match ty {
        Type::Data(DataId::LIST, _) => Some(app!(Term::lib("Data", "sizeX'"), 1, demand)),
        Type::Thunk(inner) if !inner.is_thunk() && is_list(inner) => {
            Some(app!(Term::lib("Data", "sizeX"), 1, demand))
        }
        _ => None,
    }
}

/// The lengths of the lists in a value, through pairs.
fn lengths(ty: &Type, value: Term) -> Vec<Term> {
    match forced(ty) {
        Type::Data(DataId::LIST, _) => vec![length(value)],
        Type::Data(DataId::PROD, sides) => {
            let side = |(ty, name)| lengths(ty, app!(Term::rocq("Datatypes", name), &value));
            sides.iter().zip(["fst", "snd"]).flat_map(side).collect()
        }
        _ => Vec::new(),
    }
}

impl Signature<'_> {
    fn list_params(&self) -> impl Iterator<Item = usize> {
        (0..self.params.len()).filter(|position| is_list(self.param_type(*position)))
    }

    fn input_lengths(&self) -> Vec<Term> {
        self.list_params()
            .map(|position| length(&self.params[position]))
            .collect()
    }

    /// The number on which the function recurses.
    fn counter(&self) -> Option<Term> {
        let position = self
            .function
            .decreasing
            .filter(|position| *forced(self.param_type(*position)) == Type::NAT)?;
        Some(Term::from(&self.params[position]))
    }

    fn output_size(&self) -> Option<Term> {
        size(&self.function.result, Term::from(&self.out_demand))
    }

    /// How long the result is, or how large if it is a number.
    pub fn result_guesses(&self) -> Vec<Vec<Fact>> {
        let out = match lengths(&self.function.result, self.result()) {
            _ if self.function.result == Type::NAT => self.result(),
            lengths if lengths.is_empty() => return Vec::new(),
            lengths => Term::sum(lengths),
        };
        let is = |relation, bound: &Term| Fact::on_result(Term::infix(relation, &out, bound));
        let inputs = self.input_lengths();
        let total = Term::sum(inputs.clone());
        let mut guesses = Vec::new();
        if !inputs.is_empty() {
            let more = plus(&total, 1);
            guesses.push(vec![
                is(Infix::Eq, &total),
                is(Infix::Eq, &more),
                is(Infix::Le, &total),
                is(Infix::Le, &more),
            ]);
        }
        if inputs.len() > 1 {
            guesses.extend(inputs.iter().map(|input| vec![is(Infix::Le, input)]));
        }
        if let Some(counter) = self.counter() {
            guesses.push(vec![
                is(Infix::Eq, &Term::infix(Infix::Add, &counter, total)),
                is(Infix::Le, &counter),
            ]);
        }
        guesses
    }

    /// How much of each list is demanded.
    pub fn demand_guesses(&self) -> Vec<Vec<Fact>> {
        let mut guesses = Vec::new();
        let mut earlier = Vec::new();
        for position in self.list_params() {
            let Some(input) = size(self.param_type(position), self.input_demand(position)) else {
                continue;
            };
            let at_most = |bound: &Term| Fact::on_demand(Term::infix(Infix::Le, &input, bound));
            // As with `++`, a list may be reached only once the earlier ones are used up.
            let beyond = self.output_size().filter(|_| !earlier.is_empty());
            let mut beyond = beyond
                .map(|size| at_most(&Term::infix(Infix::Sub, size, Term::sum(earlier.clone()))));
            for bound in self.output_size().into_iter().chain(self.counter()) {
                guesses.push(
                    beyond
                        .take()
                        .into_iter()
                        .chain([at_most(&bound), at_most(&plus(&bound, 1))])
                        .collect(),
                );
            }
            earlier.push(length(&self.params[position]));
        }
        guesses
    }

    /// No cost at all, or one tick for each step of the recursion; or for each pair of steps, if a
    /// step makes other calls.
    pub fn cost_guesses(&self) -> Vec<Vec<Fact>> {
        let at_most = |bound: Term| Fact::on_demand(self.cost_at_most(bound));
        let (mut ticks, mut calls_others) = (false, false);
        self.function
            .body
            .each_block(&mut |block| ticks |= block.steps.contains(&Step::Tick));
        self.function
            .body
            .each_call(&mut |call| calls_others |= call.function != self.id);
        if !ticks && !calls_others {
            return vec![vec![at_most(Term::Nat(0))]];
        }
        let linear = |steps: Term| {
            let mut alternatives = vec![at_most(steps.clone()), at_most(plus(&steps, 1))];
            if calls_others {
                let times = |left: Term, right: Term| Term::infix(Infix::Mul, left, right);
                let pairs = times(plus(&steps, 1), plus(&steps, 2));
                alternatives.push(at_most(plus(&times(Term::Nat(2), steps), 1)));
                alternatives.push(Fact::on_demand(Term::infix(
                    Infix::Le,
                    times(Term::Nat(2), self.cost()),
                    pairs,
                )));
            }
            alternatives
        };
        let mut guesses: Vec<_> = self
            .input_lengths()
            .into_iter()
            .chain(self.counter())
            .map(linear)
            .collect();
        guesses.extend(self.output_size().map(|size| vec![at_most(size)]));
        guesses
    }
}
