//! The three proofs that end a path: the moves of its derivation, run once against the exact
//! values, once forwards and once backwards against the values of a clairvoyant run.

use rustc_hash::FxHashMap;

use crate::core::tree::{CtorId, Value};
use crate::gallina::tree::{Local, Piece, Script, Tactic, Term};
use crate::translate::context::{Context, CtorLemma};
use crate::translate::demand::derivation::{Fact, Move};
use crate::{app, tactic};

/// The hypotheses about one case on a variable.
#[derive(Clone)]
pub struct Matched {
    /// The approximation approximates the value.
    pub approximates: Term,
    /// The value is the constructor on its fields.
    pub pure: Term,
    /// So is the approximation.
    pub approx: Term,
}

pub struct Chains<'a> {
    pub cx: &'a Context<'a>,
    pub moves: &'a [Move],
    pub cases: &'a [Matched],
    /// Proves that a value's approximation approximates it.
    pub witness: &'a dyn Fn(&Value) -> Term,
}

pub fn order(lemma: &'static str) -> Term {
    Term::lib("Order", lemma)
}

/// A proof about the tuple of the things that `proofs` are about.
pub fn tupled(proofs: impl IntoIterator<Item = Term>) -> Term {
    let pair = |left, right| app!(order("args_le"), left, right);
    proofs
        .into_iter()
        .reduce(pair)
        .unwrap_or_else(|| order("no_args_le"))
}

/// A proof under construction. It is a tactic a step, since Rocq takes time exponential in the depth
/// of one term with this many implicit arguments.
struct Proof {
    /// Begins the name of each hypothesis.
    prefix: &'static str,
    script: Script,
    facts: FxHashMap<Fact, Term>,
}

impl Proof {
    fn new(prefix: &'static str) -> Proof {
        Proof {
            prefix,
            script: Vec::new(),
            facts: FxHashMap::default(),
        }
    }

    fn name(&self) -> Local {
        Local::new(format!("{}{}", self.prefix, self.script.len() + 1))
    }

    fn get(&self, fact: &Fact) -> Term {
        self.facts[fact].clone()
    }

    fn set(&mut self, fact: &Fact, proof: Term) {
        self.facts.insert(*fact, proof);
    }

    fn named(&mut self, proof: Term) -> Term {
        if let Term::Local(_) = proof {
            return proof;
        }
        let name = self.name();
        self.script
            .push(tactic!["pose proof", proof, "as", Piece::bind(&name)]);
        name.into()
    }

    /// Proves one half of a link, and gives the hypothesis that the other half may assume.
    fn link(&mut self, proof: Term) -> Term {
        let name = self.name();
        self.script
            .push(tactic!["link", proof, "as", Piece::bind(&name)]);
        name.into()
    }

    /// Takes apart `a /\ b /\ ... /\ True`.
    fn set_conjuncts(&mut self, facts: &[Fact], proof: Term) {
        let mut rest = if facts.len() > 1 {
            self.named(proof)
        } else {
            proof
        };
        for fact in facts {
            self.set(fact, first(rest.clone()));
            rest = second(rest);
        }
    }

    /// The reverse of [`tupled`].
    fn set_components(&mut self, facts: &[Fact], mut proof: Term) {
        let Some((leftmost, others)) = facts.split_first() else {
            return;
        };
        for fact in others.iter().rev() {
            let both = self.named(app!(order("args_le_inv"), proof));
            self.set(fact, second(both.clone()));
            proof = first(both);
        }
        self.set(leftmost, proof);
    }

    fn tupled(&self, facts: &[Fact]) -> Term {
        tupled(facts.iter().map(|fact| self.get(fact)))
    }

    fn finish(mut self, last: Term) -> Script {
        self.script.push(tactic!["exact", last]);
        self.script
    }
}

fn first(both: Term) -> Term {
    app!(Term::rocq("Logic", "proj1"), both)
}

fn second(both: Term) -> Term {
    app!(Term::rocq("Logic", "proj2"), both)
}

impl Chains<'_> {
    /// Given `bounded`, that the scope's demand approximates its result: so does every demand on
    /// the way; and if the inputs meet their demands, so does each step in turn.
    pub fn existence(&self, bounded: &Local) -> Script {
        let (mut exact, inputs) = self.backward(bounded, true);
        let enough = exact.link(inputs);
        let forward = self.forward(&exact, enough);
        [exact.script, forward].concat()
    }

    /// If a run meets the scope's demand, its inputs met theirs.
    pub fn minimality(&self) -> Script {
        let met = Local::new("Met");
        let (run, inputs) = self.backward(&met, false);
        [vec![Tactic::intros([&met])], run.finish(inputs)].concat()
    }

    fn lemma(&self, ctor: &CtorId, lemma: CtorLemma) -> Term {
        self.cx.ctor_lemma(*ctor, lemma).into()
    }

    fn backward(&self, start: &Local, exact: bool) -> (Proof, Term) {
        let mut proof = Proof::new(if exact { "Fits" } else { "Met" });
        let witness = |value: &Value| match (self.witness)(value) {
            witness if exact => app!(order("exact_le"), witness),
            witness => witness,
        };
        for step in self.moves {
            let (out, term) = match step {
                Move::Start(out) => (out, start.into()),
                Move::Nothing(out) => (out, order("Undefined_le")),
                Move::Whole(out) => (out, order("same_le")),
                Move::Least(var, out) => (out, app!(order("least_le"), witness(&Value::Var(*var)))),
                Move::Join { left, right, out } => {
                    let join = app!(order("lub_le"), proof.get(left), proof.get(right));
                    // The forward pass needs it again.
                    (out, if exact { proof.named(join) } else { join })
                }
                Move::Absorb { .. } | Move::Drop(_) | Move::Vacuous(_) => continue,
                Move::Unwrap { fact, out } => (out, app!(order("Thunk_le_inv"), proof.get(fact))),
                Move::Wrap { fact, out } => (out, app!(order("Thunk_le"), proof.get(fact))),
                Move::Split { ctor, fact, outs } => {
                    proof.set_conjuncts(
                        outs,
                        app!(self.lemma(ctor, CtorLemma::LeInv), proof.get(fact)),
                    );
                    continue;
                }
                Move::Project { ctor, fact, outs } => {
                    proof.set_conjuncts(
                        outs,
                        app!(self.lemma(ctor, CtorLemma::Parts), proof.get(fact)),
                    );
                    continue;
                }
                Move::Strict { value, fact, out } => (
                    out,
                    app!(order("forceD_le"), witness(value), proof.get(fact)),
                ),
                Move::Build {
                    ctor,
                    case,
                    facts,
                    out,
                } => {
                    let built = self
                        .lemma(ctor, CtorLemma::Le)
                        .app(facts.iter().map(|fact| proof.get(fact)));
                    let case = &self.cases[*case];
                    let moved = if exact {
                        app!(order("approx_matched"), &case.approximates, &case.pure)
                    } else {
                        app!(order("le_matched"), &case.approx)
                    };
                    (out, moved.app([built]))
                }
                Move::Link { fact, outs } => {
                    let operands = proof.link(proof.get(fact));
                    proof.set_components(outs, operands);
                    continue;
                }
                Move::Finish(facts) => {
                    let inputs = proof.tupled(facts);
                    return (proof, inputs);
                }
            };
            proof.set(out, term);
        }
        unreachable!("a derivation ends in `Finish`")
    }

    fn forward(&self, exact: &Proof, enough: Term) -> Script {
        let mut proof = Proof::new("Has");
        for step in self.moves.iter().rev() {
            let (fact, term) = match step {
                Move::Start(fact) => {
                    let met = proof.get(fact);
                    return proof.finish(met);
                }
                Move::Nothing(_) | Move::Whole(_) | Move::Least(..) => continue,
                Move::Join { left, right, out } => {
                    let both = proof.named(app!(
                        order("joined_le_inv"),
                        exact.get(left),
                        exact.get(right),
                        proof.get(out)
                    ));
                    proof.set(left, first(both.clone()));
                    (right, second(both))
                }
                Move::Absorb { dropped, by } => (
                    dropped,
                    app!(order("le_through"), exact.get(dropped), proof.get(by)),
                ),
                Move::Drop(fact) => (fact, exact.get(fact)),
                Move::Vacuous(fact) => (fact, order("Undefined_le")),
                Move::Unwrap { fact, out } => (fact, app!(order("Thunk_le"), proof.get(out))),
                Move::Wrap { fact, out } => (fact, app!(order("Thunk_le_inv"), proof.get(out))),
                Move::Split { ctor, fact, outs } => (
                    fact,
                    self.lemma(ctor, CtorLemma::Le)
                        .app(outs.iter().map(|out| proof.get(out))),
                ),
                Move::Project { ctor, fact, outs } => {
                    let whole = app!(self.lemma(ctor, CtorLemma::Whole), exact.get(fact));
                    (fact, whole.app(outs.iter().map(|out| proof.get(out))))
                }
                Move::Strict { fact, out, .. } => {
                    (fact, app!(order("forceD_le_inv"), proof.get(out)))
                }
                Move::Build {
                    ctor,
                    case,
                    facts,
                    out,
                } => {
                    let built = app!(
                        order("le_matched_inv"),
                        &self.cases[*case].approx,
                        proof.get(out)
                    );
                    proof.set_conjuncts(facts, app!(self.lemma(ctor, CtorLemma::LeInv), built));
                    continue;
                }
                Move::Link { fact, outs } => (fact, proof.link(proof.tupled(outs))),
                Move::Finish(facts) => {
                    proof.set_components(facts, enough.clone());
                    continue;
                }
            };
            proof.set(fact, term);
        }
        unreachable!("a derivation begins with `Start`")
    }
}
