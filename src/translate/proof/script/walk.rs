//! The second half of the proof of a path: it follows the clairvoyant function to its `ret`.

use rustc_hash::FxHashMap;

use super::prover::{Event, Prover, Results};
use super::tactics::{itself, pose, refine, rule};
use crate::core::tree::{Call, Value, VarId};
use crate::gallina::tree::{Binder, Local, Piece, Script, Tactic, Term};
use crate::translate::context::CtorLemma;
use crate::translate::demand::derivation::{Bind, Demand, Leaf, Move};
use crate::translate::proof::chain::{Chains, Matched, order, tupled};
use crate::translate::proof::theorems::derived_fact;
use crate::translate::shape::{Branch, Op, Path, Run, Work};
use crate::translate::subject::Side;
use crate::{app, pieces, tactic};

impl Prover<'_> {
    pub(super) fn walk(
        &mut self,
        path: &Path,
        value: &Value,
        leaf: &Leaf,
        trail: &[Event],
        results: &Results,
        script: &mut Script,
    ) {
        let bounded = Local::new("Bounded");
        script.push(refine(rule("agree_ret"), pieces![Piece::bind(&bounded)]));
        let forced: FxHashMap<VarId, &Demand> = leaf
            .forced
            .iter()
            .map(|(var, demand)| (*var, demand))
            .collect();
        let last = path.returned_run().map(|run| run.var);
        let mut cases = Vec::new();
        for event in trail {
            match event {
                Event::Op(Op::Tick) => script.push(refine(rule("walk_tick"), Vec::new())),
                Event::Op(Op::Value(var, value)) => self.walk_value(*var, value, script),
                Event::Op(Op::Force(var, thunk)) => {
                    let step = app!(
                        rule("walk_force"),
                        self.terms.demand(forced[var]),
                        self.witness(&Value::Var(*thunk))
                    );
                    script.push(refine(step, self.intros(*var)));
                }
                Event::Op(Op::Run(run)) => {
                    if last == Some(run.var) {
                        script.push(refine(rule("walk_last"), Vec::new()));
                    }
                    self.walk_run(run, &results[&run.var], script);
                }
                Event::Case(scrutinee, branch, equation) => {
                    cases.extend(self.walk_case(scrutinee, branch, equation, script));
                }
            }
        }
        let typed = self.strict_witnesses(leaf);
        let witness = |value: &Value| {
            typed
                .get(value)
                .cloned()
                .unwrap_or_else(|| self.witness(value))
        };
        let chains = Chains {
            cx: self.subject.cx,
            moves: &leaf.moves,
            cases: &cases,
            witness: &witness,
        };
        script.push(refine(
            app!(rule("walk_ret"), self.witness(value), Term::Hole),
            Vec::new(),
        ));
        script.extend([chains.existence(&bounded), chains.minimality()].map(Tactic::Focus));
    }

    /// The witnesses, with their statements, of the strict values that are not variables.
    fn strict_witnesses(&mut self, leaf: &Leaf) -> FxHashMap<Value, Term> {
        let values = leaf.moves.iter().filter_map(|step| match step {
            Move::Strict {
                value: value @ Value::Thunk(_),
                ..
            } => Some(value),
            _ => None,
        });
        let typed = values.map(|value| {
            let statement = Term::is_approx(
                self.approximation(value),
                self.terms.forward.value(value, true),
            );
            (value.clone(), self.witness(value).cast(statement))
        });
        typed.collect()
    }

    /// The same as intro patterns, and a tactic to run after them: a flat value is its own
    /// approximation, and takes its place.
    fn introduce(&mut self, var: VarId) -> ([Piece; 2], Vec<Piece>) {
        let (name, proof) = self.approximate(var);
        let mut after = Vec::new();
        if self.subject.shape.ty(var).is_flat() {
            self.approximations.remove(&var);
            after = pieces![";", "is_flat", &proof];
        }
        ([Piece::Bind(name), Piece::Bind(proof)], after)
    }

    fn intros(&mut self, var: VarId) -> Vec<Piece> {
        let (patterns, after) = self.introduce(var);
        patterns.into_iter().chain(after).collect()
    }

    /// Proves that the approximation of a value approximates it.
    fn witness(&self, value: &Value) -> Term {
        match value {
            Value::Var(var) if self.approximations.contains_key(var) => {
                self.approximations[var].1.clone()
            }
            Value::Thunk(inner) if !self.subject.shape.is_closed(value) => {
                app!(order("Thunk_le"), self.witness(inner))
            }
            Value::Con(ctor, _, fields) if !self.subject.shape.is_closed(value) => {
                let tracked = self.subject.cx.tracked_fields(*ctor).into_iter();
                Term::from(self.subject.cx.ctor_lemma(*ctor, CtorLemma::Le))
                    .app(tracked.map(|index| self.witness(&fields[index])))
            }
            _ => order("same_le"),
        }
    }

    fn approximation(&mut self, value: &Value) -> Term {
        let mut var = |var: VarId| match self.approximations.get(&var) {
            Some((term, _)) => term.clone(),
            None => self.terms.forward.var(var),
        };
        self.subject.value(Side::Approx, value, true, &mut var)
    }

    fn walk_value(&mut self, var: VarId, value: &Value, script: &mut Script) {
        if self.subject.shape.ty(var).is_flat() {
            return script.push(refine(
                app!(rule("walk_let"), &self.definitions[&var]),
                Vec::new(),
            ));
        }
        let (term, witness) = (self.approximation(value), self.witness(value));
        let (name, proof) = self.approximate(var);
        let witness = witness.cast(Term::is_approx(&name, self.terms.forward.var(var)));
        script.extend([
            pose(&name, term),
            tactic!["pose proof", witness, "as", Piece::Bind(proof)],
        ]);
        script.push(refine(app!(rule("walk_let"), itself(&name)), Vec::new()));
    }

    fn walk_case(
        &mut self,
        scrutinee: &Value,
        branch: &Branch,
        pure: &Local,
        script: &mut Script,
    ) -> Option<Matched> {
        if branch.ctor.data.is_flat() {
            script.push(refine(app!(rule("walk_let"), pure), Vec::new()));
            return None;
        }
        let cx = self.subject.cx;
        let (approximates, approx) = (
            self.witness(scrutinee),
            Local::new(format!("{}A", pure.hint())),
        );
        let (mut names, mut proofs, mut afterwards) = (Vec::new(), Vec::new(), Vec::new());
        for index in cx.tracked_fields(branch.ctor) {
            let ([name, proof], after) = self.introduce(branch.fields[index]);
            names.push(name);
            proofs.push(proof);
            afterwards.extend(after);
        }
        let parts = names
            .into_iter()
            .chain([Piece::bind(&approx)])
            .chain(proofs);
        let mut split = pieces![
            "obtain",
            app!(
                cx.ctor_lemma(branch.ctor, CtorLemma::Case),
                &approximates,
                pure
            ),
            "as",
            "("
        ];
        split.extend(
            parts
                .flat_map(|part| [part, Piece::Word("&")])
                .chain(pieces!["_", ")"])
                .chain(afterwards),
        );
        script.extend([
            Tactic::Run(split),
            refine(app!(rule("walk_let"), &approx), Vec::new()),
        ]);
        Some(Matched {
            approximates,
            pure: pure.into(),
            approx: approx.into(),
        })
    }

    fn walk_run(&mut self, run: &Run, (bind, equation): &(&Bind, Local), script: &mut Script) {
        let Bind::Run { demand, inner, .. } = bind else {
            unreachable!("only runs have results")
        };
        let step = app!(
            rule("walk_step"),
            self.terms.demand(demand),
            &self.definitions[&run.var],
            equation
        );
        let is_known = run.known(demand).is_some();
        let (scope, binder, derivation) = match (&run.work, inner) {
            (Work::Scope(scope), Some((binder, derivation))) => (scope, binder, derivation),
            (Work::Call(call), _) => {
                let fact = match self.call(call, script) {
                    fact if !run.suspended => fact,
                    fact if is_known => app!(rule("of_forced"), fact),
                    fact => app!(
                        rule("of_thunk"),
                        Term::fun([Binder::bare(&Local::new("d"))], fact)
                    ),
                };
                return script.push(refine(step.app([fact]), self.intros(run.var)));
            }
            (Work::Scope(_), None) => unreachable!("a scope has a derivation"),
        };
        let inputs = scope
            .inputs
            .iter()
            .map(|var| self.witness(&Value::Var(*var)));
        let idle =
            |exact: bool| {
                tupled(scope.inputs.iter().zip(inputs.clone()).map(
                    |(var, witness)| match witness {
                        _ if self.subject.shape.ty(*var).is_thunk() => order("Undefined_le"),
                        witness if exact => {
                            app!(order("least_le"), app!(order("exact_le"), witness))
                        }
                        witness => app!(order("least_le"), witness),
                    },
                ))
            };
        let body = match (run.suspended, is_known) {
            (false, _) => Term::Hole,
            (true, true) => app!(rule("of_forced"), Term::Hole),
            (true, false) if self.subject.shape.all_lazy(&scope.inputs) => {
                app!(rule("of_thunk"), Term::Hole)
            }
            (true, false) => app!(rule("of_lazy"), idle(true), idle(false), Term::Hole),
        };
        script.push(refine(
            step.app([app!(rule("of_block"), tupled(inputs), body)]),
            Vec::new(),
        ));
        let mut inside: Script = binder.iter().map(|name| Tactic::intros([name])).collect();
        // Each tactic takes time in proportion to the size of the context.
        let kept = scope
            .inputs
            .iter()
            .map(|var| self.witness(&Value::Var(*var)))
            .chain(self.ambient.clone());
        let kept: Vec<Piece> = kept.map(Piece::Term).collect();
        // That a measure falls is shown from the equations of the whole path.
        if self.links.falls.is_none() {
            inside.push(Tactic::Run(
                [
                    pieces![if kept.is_empty() { "clear" } else { "clear -" }],
                    kept,
                ]
                .concat(),
            ));
        }
        inside.extend(self.scope(scope, derivation));
        script.push(Tactic::Focus(inside));
        script.push(Tactic::Run(
            pieces!["intros"]
                .into_iter()
                .chain(self.intros(run.var))
                .collect(),
        ));
    }

    fn call(&mut self, call: &Call, script: &mut Script) -> Term {
        let subject = self.subject;
        let route = subject
            .recursion
            .route(self.links.within, &subject.recursion.target(call));
        let mut derived = derived_fact(&mut self.terms.forward, self.links, call, route);
        if let Some(falls) = self
            .links
            .falls
            .as_ref()
            .filter(|_| call.function == subject.id)
        {
            let here = Local::new("Here");
            script.push(tactic![
                Term::lib("Descent", "Descent.at_call"),
                falls,
                derived,
                Piece::bind(&here)
            ]);
            derived = here.into();
        }
        let callee = subject.cx.core.function(call.function);
        let args = callee
            .params
            .iter()
            .zip(&call.args)
            .filter(|(var, _)| !callee.var_type(**var).is_flat());
        app!(
            rule("of_call"),
            derived,
            tupled(args.map(|(_, arg)| self.witness(arg)))
        )
    }
}
