//! Proofs, as trees of the steps of `rocq/Steps.v`.

use crate::reason::logic::law::Lemma;
use std::rc::Rc;

use crate::reason::arith::certificate::Certificate;
use crate::reason::logic::term::{DefId, Term};
use crate::typed::types::{CtorId, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FactId(pub usize);

/// A proof term. A hypothesis is a variable of the sort `Prop`.
#[derive(Clone, Debug)]
pub enum Proof {
    Term(Term),
    /// Left to the next subtree.
    Hole,
    /// `f_eq` at a call.
    Unfold(Term),
    /// `f_equal (fun variable => context)`
    Congruence(Term, Term, Rc<Proof>),
    /// The same as an implication, from the equation between the last two.
    Respects(Term, Term, [Term; 2]),
    Apply(Head, Vec<Proof>),
    /// States that the demand approximates the value.
    Fits(Term, Term, Rc<Proof>),
}

#[derive(Clone, Debug)]
pub enum Head {
    Logic(&'static str),
    Step(&'static str),
    Law(Lemma),
    /// `CA_le`
    Below(CtorId),
    /// `CA_parts`
    Parts(CtorId),
    /// `fD_approx`
    Inputs(Invocation),
    /// At these types and values of its topic's variables.
    Fact(FactId, Vec<Type>, Vec<Term>),
    /// The same for a function with a measure, on condition that this is below the bound.
    Smaller(FactId, Vec<Type>, Vec<Term>),
    /// `f_falls`, for this call.
    Falls(Term),
    /// A proof of an implication.
    Proof(Rc<Proof>),
}

impl Proof {
    pub fn logic(name: &'static str, args: impl Into<Vec<Proof>>) -> Proof {
        Proof::Apply(Head::Logic(name), args.into())
    }

    pub fn step(name: &'static str, args: impl Into<Vec<Proof>>) -> Proof {
        Proof::Apply(Head::Step(name), args.into())
    }

    pub fn same(term: Term) -> Proof {
        Proof::logic("eq_refl", [Proof::Term(term)])
    }

    pub fn is_same(&self) -> bool {
        matches!(self, Proof::Apply(Head::Logic("eq_refl"), _))
    }

    /// The same equation with `term` for its right side, which is convertible with that.
    pub fn ending_in(self, term: Term) -> Proof {
        match self {
            Proof::Term(_) => self,
            _ if self.is_same() => Proof::same(term),
            _ => Proof::logic("eq_trans", [self, Proof::same(term)]),
        }
    }

    /// Transitivity of equality.
    pub fn then(self, next: Proof) -> Proof {
        match (self.is_same(), next.is_same()) {
            (true, _) => next,
            (_, true) => self,
            _ => Proof::logic("eq_trans", [self, next]),
        }
    }

    pub fn reversed(self) -> Proof {
        if self.is_same() {
            self
        } else {
            Proof::logic("eq_sym", [self])
        }
    }

    pub fn each(&self, visit: &mut impl FnMut(&Proof)) {
        visit(self);
        match self {
            Proof::Congruence(_, _, inner) | Proof::Fits(_, _, inner) => inner.each(visit),
            Proof::Apply(head, args) => {
                if let Head::Proof(function) = head {
                    function.each(visit);
                }
                args.iter().for_each(|arg| arg.each(visit));
            }
            Proof::Term(_) | Proof::Hole | Proof::Unfold(_) | Proof::Respects(..) => {}
        }
    }
}

/// A demand function on its types, its arguments and last the demand.
#[derive(Clone, Debug)]
pub struct Invocation {
    pub function: DefId,
    pub types: Vec<Type>,
    pub args: Vec<Term>,
}

/// A step, and a proof of each goal that it leaves.
pub struct Tree {
    pub step: Step,
    pub next: Vec<Tree>,
}

pub enum Step {
    /// Replaces a variable by each constructor on new variables.
    Destruct(Term, Vec<Vec<Term>>),
    /// The same for any term, which stays as it is; the last is the equation's name.
    Inspect(Term, Vec<Vec<Term>>, Term),
    /// Replaces a demand by the constructor of its value, with a variable and a hypothesis for
    /// each field that is not flat.
    Shape(Proof, CtorId, Vec<(Term, Term)>),
    /// Passes a `match` of the body, by the equation of its scrutinee.
    Follow(Proof),
    /// Names the cost and the results of the call that comes next, and their equation.
    Call(Term, Vec<Term>, Term),
    /// Runs the body of the call that comes next.
    Enter(Invocation),
    /// Names a proof, if anything needs it.
    Have(Term, Proof),
    /// Names a proposition, which the first subtree proves.
    Assert(Term, Term),
    Introduce(Term),
    /// The same for a premise of what is said of a run.
    Assume(Term),
    Refine(Proof),
    Certified(Leaf),
    Open(Rc<Gap>),
}

/// An arithmetic proof of `premises -> goal`.
pub struct Leaf {
    pub premises: Vec<Proof>,
    pub formula: Term,
    pub unknowns: Vec<Term>,
    pub certificate: Certificate,
}

/// A path on which the goal did not follow.
pub struct Gap {
    pub variables: Vec<Term>,
    /// What the case distinctions made of the topic's variables.
    pub shapes: Vec<(Term, Term)>,
    /// Each call with its cost, its results and their equation.
    pub calls: Vec<(Invocation, Term, Vec<Term>, Term)>,
    /// The demands that are still variables, each with its value and the proof that it fits.
    pub fits: Vec<(Term, Term, Proof)>,
    pub premises: Vec<Premise>,
    pub goal: Term,
    /// The goal with the calls evaluated as far as the path allows.
    pub evaluated: Term,
    /// Values of its unknowns that go against it and not against what is known.
    pub example: Vec<(Term, u64)>,
    /// The work ran out before the reasoning did.
    pub is_cut_short: bool,
}

pub struct Premise {
    pub proof: Proof,
    pub statement: Term,
    pub evaluated: Term,
    /// The pure call, the demand or the value that it is a fact about; `None` for a condition.
    pub about: Option<Term>,
}

impl Tree {
    pub fn last(step: Step) -> Tree {
        Tree {
            step,
            next: Vec::new(),
        }
    }

    pub fn after(self, step: Step) -> Tree {
        Tree {
            step,
            next: vec![self],
        }
    }

    pub fn paths(&self) -> usize {
        self.next.iter().map(Tree::paths).sum::<usize>().max(1)
    }

    pub fn each_step<'a>(&'a self, visit: &mut impl FnMut(&'a Step)) {
        visit(&self.step);
        self.next.iter().for_each(|next| next.each_step(visit));
    }

    /// Visits every proof term and its parts.
    pub fn each_proof(&self, visit: &mut impl FnMut(&Proof)) {
        self.each_step(&mut |step| match step {
            Step::Shape(proof, ..)
            | Step::Follow(proof)
            | Step::Have(_, proof)
            | Step::Refine(proof) => {
                proof.each(visit);
            }
            Step::Certified(leaf) => leaf.premises.iter().for_each(|proof| proof.each(visit)),
            Step::Open(gap) => {
                gap.fits.iter().for_each(|(.., proof)| proof.each(visit));
                gap.premises
                    .iter()
                    .for_each(|premise| premise.proof.each(visit));
            }
            _ => {}
        });
    }

    /// The same under a name for `proof`, unless it does not use that.
    pub fn having(self, name: Term, proof: Proof) -> Tree {
        let mut is_used = false;
        self.each_proof(&mut |part| is_used |= matches!(part, Proof::Term(term) if *term == name));
        if is_used {
            self.after(Step::Have(name, proof))
        } else {
            self
        }
    }

    /// The facts that it cites, each once.
    pub fn facts(&self) -> Vec<FactId> {
        let mut facts = Vec::new();
        self.each_proof(&mut |proof| match proof {
            Proof::Apply(Head::Fact(fact, ..) | Head::Smaller(fact, ..), _)
                if !facts.contains(fact) =>
            {
                facts.push(*fact)
            }
            _ => {}
        });
        facts
    }

    pub fn gaps(&self) -> Vec<Rc<Gap>> {
        let mut gaps = Vec::new();
        self.each_step(&mut |step| {
            if let Step::Open(gap) = step {
                gaps.push(gap.clone());
            }
        });
        gaps
    }
}
