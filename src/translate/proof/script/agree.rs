//! The first half of the proof of a path: it follows the demand function to the leaf.

use rustc_hash::FxHashMap;

use super::prover::{Event, Prover, Results};
use super::tactics::{itself, pose, refine, rule, tuple_pattern};
use crate::core::tree::Value;
use crate::gallina::tree::{Local, Piece, Script, Tactic, Term};
use crate::translate::context::CtorLemma;
use crate::translate::demand::derivation::{Bind, Derivation, Leaf};
use crate::translate::shape::{End, Op, Path, Scope};
use crate::{app, pieces, tactic};

impl Prover<'_> {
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
        self.walk(path, value, leaf, trail, &results, script);
    }

    /// Follows the backward half of the demand function. Gives each run's bind and equation.
    fn name_results<'l>(&mut self, leaf: &'l Leaf, script: &mut Script) -> Results<'l> {
        if let Some((ctor, fields)) = &leaf.matched {
            let (bounded, equation) = (Local::new("Shape"), Local::new("Matched"));
            let lemma = self.subject.cx.ctor_lemma(*ctor, CtorLemma::Case);
            let mut split = pieces![
                "obtain",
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
}
