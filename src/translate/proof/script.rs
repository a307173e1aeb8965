//! The script that proves one scope: a rule of `Walk.v` for each construct, and no search.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chain::{Chains, Matched, order, tupled};
use crate::core::tree::{Call, Value, VarId};
use crate::gallina::tree::{Binder, Local, Piece, Script, Tactic, Term};
use crate::translate::context::CtorLemma;
use crate::translate::demand::body::Body;
use crate::translate::demand::derivation::{Bind, Demand, Derivation, Leaf, Move};
use crate::translate::shape::{Branch, End, Op, Path, Run, Scope, Work};
use crate::translate::subject::{Links, Side, Subject};
use crate::{app, pieces, tactic};

pub struct Prover<'a> {
    subject: &'a Subject<'a>,
    links: &'a Links,
    /// Writes pure values and demands over the names in the proof's context.
    terms: Body<'a>,
    /// The variables whose value the demand function computes.
    computed: FxHashSet<VarId>,
    /// The hypotheses that every scope may need.
    ambient: Vec<Term>,
    /// For each variable that is not flat: its approximation, and the proof that it is one.
    approximations: FxHashMap<VarId, (Term, Term)>,
    /// The equation that defines the pure value of each variable.
    definitions: FxHashMap<VarId, Term>,
}

/// What the script has passed on its way to a leaf.
#[derive(Clone)]
enum Event<'p> {
    Op(&'p Op),
    /// With the equation between the scrutinee and its pattern.
    Case(&'p Value, &'p Branch, Local),
}

fn rule(name: &'static str) -> Term {
    Term::lib("Walk", name)
}

/// `refine (term _)`, then `intros` with these patterns if there are any.
fn refine(term: Term, intros: Vec<Piece>) -> Tactic {
    let mut pieces = pieces!["refine", term.app([Term::Hole])];
    if !intros.is_empty() {
        pieces.extend(pieces![";", "intros"].into_iter().chain(intros));
    }
    Tactic::Run(pieces)
}

/// The intro pattern of [`Term::tuple`].
pub fn tuple_pattern(names: &[Local]) -> Vec<Piece> {
    let Some((first, others)) = names.split_first() else {
        return pieces!["[", "]"];
    };
    let mut pieces = vec![Piece::Word("("); others.len()];
    pieces.push(Piece::bind(first));
    pieces.extend(
        others
            .iter()
            .flat_map(|name| pieces![",", Piece::bind(name), ")"]),
    );
    pieces
}

fn pose(name: &Local, value: Term) -> Tactic {
    tactic!["pose", value, "as", Piece::bind(name)]
}

fn itself(name: &Local) -> Term {
    app!(Term::rocq("Logic", "eq_refl"), name)
}

impl<'a> Prover<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        links: &'a Links,
        terms: Body<'a>,
        computed: FxHashSet<VarId>,
        ambient: Vec<Term>,
    ) -> Prover<'a> {
        Prover {
            subject,
            links,
            terms,
            computed,
            ambient,
            approximations: FxHashMap::default(),
            definitions: FxHashMap::default(),
        }
    }

    fn hint(&self, before: &str, var: VarId, after: &str) -> Local {
        Local::new([before, self.subject.shape.name(var), after].concat())
    }

    /// Names the approximation of a variable and the hypothesis that it is one.
    pub fn approximate(&mut self, var: VarId) -> (Local, Local) {
        let (name, proof) = (self.hint("", var, "A"), self.hint("H", var, ""));
        self.approximations
            .insert(var, (Term::from(&name), Term::from(&proof)));
        (name, proof)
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

    pub fn scope(&mut self, scope: &Scope, derivation: &Derivation) -> Script {
        let mut script = Vec::new();
        self.path(&scope.path, derivation, &mut Vec::new(), &mut script);
        script
    }

    /// Follows the pure term and the forward half of the demand function.
    fn path<'p>(
        &mut self,
        path: &'p Path,
        derivation: &Derivation,
        trail: &mut Vec<Event<'p>>,
        script: &mut Script,
    ) {
        for op in &path.ops {
            self.define(op, script);
            trail.push(Event::Op(op));
        }
        let (scrutinee, branches, derivations) = match (&path.end, derivation) {
            (End::Case(scrutinee, branches), Derivation::Cases(derivations)) => {
                (scrutinee, branches, derivations)
            }
            (End::Return(value), Derivation::Leaf(leaf)) => {
                return self.leaf(path, value, leaf, trail, script);
            }
            _ => unreachable!("a derivation has its path's form"),
        };
        let is_skipped = matches!(&branches[..], [only] if only.fields.iter().any(|var| !self.computed.contains(var)));
        script.push(tactic![if is_skipped {
            "by_pure_cases"
        } else {
            "by_cases"
        }]);
        let before = trail.len();
        let arms = branches
            .iter()
            .zip(derivations)
            .map(|(branch, derivation)| {
                let equation = match scrutinee {
                    Value::Var(var) => self.hint("E", *var, ""),
                    _ => Local::new("Test"),
                };
                let fields = self.terms.forward.declare_fields(branch);
                let mut arm = vec![Tactic::intros(fields.iter().chain([&equation]))];
                trail.truncate(before);
                trail.push(Event::Case(scrutinee, branch, equation));
                self.path(&branch.path, derivation, trail, &mut arm);
                arm
            });
        match <[Script; 1]>::try_from(Vec::from_iter(arms)) {
            Ok([only]) => script.extend(only),
            Err(arms) => script.push(Tactic::Bullets(arms)),
        }
    }

    fn define(&mut self, op: &Op, script: &mut Script) {
        let (var, equation) = match op {
            Op::Tick => return script.push(refine(rule("agree_tick"), Vec::new())),
            Op::Force(..) => return,
            Op::Value(var, value) => {
                let (value, name) = (
                    self.terms.forward.value(value, true),
                    self.terms.forward.declare(*var),
                );
                script.extend([
                    pose(&name, value),
                    refine(app!(rule("agree_pure_let"), itself(&name)), Vec::new()),
                ]);
                (*var, itself(&name))
            }
            Op::Run(run) => {
                let (name, equation) = (
                    self.terms.forward.declare(run.var),
                    self.hint("E", run.var, ""),
                );
                script.push(refine(
                    rule("agree_name"),
                    pieces![Piece::Bind(name), Piece::bind(&equation)],
                ));
                (run.var, equation.into())
            }
        };
        if self.computed.contains(&var) {
            script.push(refine(app!(rule("agree_let"), &equation), Vec::new()));
        }
        self.definitions.insert(var, equation);
    }

    fn leaf(
        &mut self,
        path: &Path,
        value: &Value,
        leaf: &Leaf,
        trail: &[Event],
        script: &mut Script,
    ) {
        let results = self.name_results(leaf, script);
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

    /// Follows the backward half of the demand function. Gives each run's bind and equation.
    fn name_results<'l>(
        &mut self,
        leaf: &'l Leaf,
        script: &mut Script,
    ) -> FxHashMap<VarId, (&'l Bind<'l>, Local)> {
        if let Some((ctor, fields)) = &leaf.matched {
            let (bounded, equation) = (Local::new("Shape"), Local::new("Matched"));
            let lemma = self.subject.cx.ctor_lemma(*ctor, CtorLemma::Case);
            let mut split = pieces![
                "destruct",
                app!(lemma, &bounded, Term::rocq("Logic", "eq_refl")),
                "as",
                "("
            ];
            split.extend(
                fields
                    .iter()
                    .flatten()
                    .flat_map(|name| pieces![Piece::bind(name), "&"]),
            );
            split.extend(pieces![Piece::bind(&equation), "&", "_", ")"]);
            script.push(refine(rule("agree_assume"), pieces![Piece::Bind(bounded)]));
            script.extend([
                Tactic::Run(split),
                refine(app!(rule("agree_demand"), equation), Vec::new()),
            ]);
        }
        let mut results = FxHashMap::default();
        for (position, bind) in leaf.binds.iter().enumerate() {
            match bind {
                Bind::Name(name, ty, demand) => {
                    script.push(pose(name, self.terms.alone(demand, ty)));
                    script.push(refine(app!(rule("agree_let"), itself(name)), Vec::new()));
                }
                Bind::Run { run, outputs, .. } => {
                    if position + 1 == leaf.binds.len() && leaf.ends_in_call() {
                        script.push(refine(rule("agree_last"), Vec::new()));
                    }
                    let equation = self.hint("D", run.var, "");
                    let mut intros = tuple_pattern(outputs);
                    intros.extend(pieces![
                        Piece::Bind(Local::new("cost")),
                        Piece::bind(&equation)
                    ]);
                    script.push(refine(rule("agree_bind"), intros));
                    results.insert(run.var, (bind, equation));
                }
            }
        }
        results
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
            "destruct",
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
                let fact = match self.call(call) {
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
        inside.push(Tactic::Run(
            [
                pieces![if kept.is_empty() { "clear" } else { "clear -" }],
                kept,
            ]
            .concat(),
        ));
        inside.extend(self.scope(scope, derivation));
        script.push(Tactic::Focus(inside));
        script.push(Tactic::Run(
            pieces!["intros"]
                .into_iter()
                .chain(self.intros(run.var))
                .collect(),
        ));
    }

    fn call(&mut self, call: &Call) -> Term {
        let subject = self.subject;
        let route = subject
            .recursion
            .route(self.links.within, &subject.recursion.target(call));
        let derived = super::derived_fact(&mut self.terms.forward, self.links, call, route);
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
