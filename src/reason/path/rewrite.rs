//! Evaluation beyond conversion: by the equations of the path and by `f_eq`, with its proof.

use crate::reason::logic::normal::LONGEST_COUNT;
use std::rc::Rc;

use super::proof::Proof;
use super::state::State;
use crate::reason::logic::build::TermMap;
use crate::reason::logic::term::{Body, Symbol, Term};
use crate::typed::tree::Logic;

/// The most steps in which two terms are shown equal.
const STEPS_TO_EQUALITY: usize = 200;

/// A term that is as far evaluated as it can be, and the proof that it equals the first.
pub struct Head {
    pub term: Term,
    pub proof: Proof,
    /// What would have to be taken apart, unless it is a constructor.
    pub blocker: Option<Term>,
}

impl State<'_> {
    /// One step on a normal term that is no constructor, or what it waits for.
    pub fn step(&self, term: Term) -> Result<(Term, Proof), Term> {
        let terms = self.terms;
        let (mut around, mut inner) = (Vec::new(), term);
        let (value, proof) = loop {
            terms.spend(4);
            if terms.is_exhausted() {
                return Err(term);
            }
            if let Some((_, value, proof)) = self.known.iter().find(|known| known.0 == inner) {
                break (*value, proof.clone());
            }
            match terms.awaited(inner) {
                Some(position) => {
                    around.push((inner, position));
                    inner = terms.args(inner)[position];
                }
                None => {
                    // Taking apart the argument of a recursion would never give its result.
                    let is_recursion = |call: &Term| {
                        terms.called(*call).is_some_and(|(_, called)| {
                            matches!(called.body.get(), Some(Body::Reduces(_)))
                        })
                    };
                    let blocker = || {
                        around
                            .iter()
                            .map(|(outer, _)| *outer)
                            .find(is_recursion)
                            .unwrap_or(inner)
                    };
                    break (
                        self.unfolded(inner).ok_or_else(blocker)?,
                        Proof::Unfold(inner),
                    );
                }
            }
        };
        if around.is_empty() {
            return Ok((value, proof));
        }
        let plug = |filling: Term| {
            let outwards = around.iter().rev();
            outwards.fold(filling, |inner, (outer, position)| {
                terms.with_arg(*outer, *position, inner)
            })
        };
        let hole = terms.placeholder(usize::MAX, "y", (*terms.sort(inner)).clone());
        Ok((
            terms.normal(plug(value)),
            Proof::Congruence(hole, plug(hole), Rc::new(proof)),
        ))
    }

    /// The body of a call, if it is to be used.
    fn unfolded(&self, call: Term) -> Option<Term> {
        if let Some(known) = self.bodies.0.borrow().get(&call) {
            return *known;
        }
        let body = self.useful_body(call);
        self.bodies.0.borrow_mut().insert(call, body);
        body
    }

    fn useful_body(&self, call: Term) -> Option<Term> {
        let terms = self.terms;
        let (id, definition) = terms.called(call)?;
        let Some(Body::Equals(body)) = definition.body.get() else {
            return None;
        };
        let args = terms.args(call);
        let body = || {
            terms.normal(terms.instance(*body, &definition.params, &args, &terms.type_args(call)))
        };
        if self.opened.contains(&call) || (self.unfolds)(id) {
            return Some(body());
        }
        // A recursion is followed only as far as that asks for no further case.
        let subject = self.head(args[definition.decreasing?]);
        let is_short = terms
            .number(subject.term)
            .is_none_or(|count| count <= LONGEST_COUNT);
        (subject.blocker.is_none() && is_short).then_some(())?;
        let body = body();
        let Head { term, blocker, .. } = self.head(body);
        let is_test = |blocker: Term| !terms.is_variable(blocker) && !definition.result.has_parts();
        blocker
            .is_none_or(|blocker| blocker == term || is_test(blocker))
            .then_some(body)
    }

    pub fn head(&self, start: Term) -> Head {
        let (mut term, mut proof) = (start, Proof::same(start));
        while !self.terms.is_constructed(term) {
            match self.step(term) {
                Ok((next, step)) => (term, proof) = (next, proof.then(step)),
                Err(blocker) => {
                    return Head {
                        term,
                        proof,
                        blocker: Some(blocker),
                    };
                }
            }
        }
        Head {
            term,
            proof,
            blocker: None,
        }
    }

    /// What to take apart for a term to become a constructor. A recursion that is stuck inside its
    /// body is taken apart itself, since its arguments might have to be for ever.
    pub fn choice(&self, term: Term) -> Option<Term> {
        let (terms, blocker) = (self.terms, self.head(term).blocker?);
        let (mut whole, mut inner) = (term, term);
        while terms.is_variable(blocker) {
            let is_recursion = terms.called(inner).is_some_and(|(_, called)| {
                called.decreasing.is_some() && matches!(called.body.get(), Some(Body::Reduces(_)))
            });
            let is_known = self.known.iter().any(|known| known.0 == inner);
            if is_recursion
                && !is_known
                && !self.opened.contains(&inner)
                && self.head(inner).blocker.is_some()
            {
                return Some(inner);
            }
            match (terms.awaited(inner).filter(|_| !is_known), self.step(whole)) {
                (Some(position), _) => inner = terms.args(inner)[position],
                (None, Ok((next, _))) => (whole, inner) = (next, next),
                (None, Err(_)) => break,
            }
        }
        Some(blocker)
    }

    /// A proof that two normal terms are equal by evaluation.
    pub fn equality(&self, a: Term, b: Term) -> Option<Proof> {
        self.equality_within(a, b, &mut STEPS_TO_EQUALITY.clone())
    }

    fn equality_within(&self, a: Term, b: Term, steps: &mut usize) -> Option<Proof> {
        if a == b {
            return Some(Proof::same(a));
        }
        *steps = steps.checked_sub(1)?;
        if let Some(proof) = self.equal_arguments(a, b, steps) {
            return Some(proof);
        }
        let step = |term: Term| (!self.terms.is_constructed(term)).then(|| self.step(term).ok())?;
        match (step(a), step(b)) {
            (Some((next, proof)), _) => Some(proof.then(self.equality_within(next, b, steps)?)),
            (_, Some((next, proof))) => {
                Some(self.equality_within(a, next, steps)?.then(proof.reversed()))
            }
            _ => None,
        }
    }

    fn equal_arguments(&self, a: Term, b: Term, steps: &mut usize) -> Option<Proof> {
        let terms = self.terms;
        if terms.symbol(a)? != terms.symbol(b)? || terms.type_args(a) != terms.type_args(b) {
            return None;
        }
        let (mut current, mut proof) = (a, Proof::same(a));
        for (position, (left, right)) in terms.args(a).into_iter().zip(terms.args(b)).enumerate() {
            if left != right {
                let inner = Rc::new(self.equality_within(left, right, steps)?);
                let hole = terms.placeholder(usize::MAX, "y", (*terms.sort(left)).clone());
                let context = terms.with_arg(current, position, hole);
                proof = proof.then(Proof::Congruence(hole, context, inner));
                current = terms.with_arg(current, position, right);
            }
        }
        Some(proof)
    }

    /// A proof of `wanted`, if that is a conjunct of what `statement` evaluates to.
    pub fn conjunct(&self, statement: Term, proof: &Proof, wanted: Term) -> Option<Proof> {
        if statement == wanted {
            return Some(proof.clone());
        }
        if self.terms.symbol(statement) == Some(Symbol::Logic(Logic::And)) {
            let mut sides = self
                .terms
                .args(statement)
                .into_iter()
                .zip(["proj1", "proj2"]);
            return sides.find_map(|(side, name)| {
                self.conjunct(side, &Proof::logic(name, [proof.clone()]), wanted)
            });
        }
        let (next, equation) = self.step(statement).ok()?;
        self.conjunct(
            next,
            &Proof::step("Step.carry", [equation, proof.clone()]),
            wanted,
        )
    }

    /// A call with the calls in its arguments evaluated. Its variables stay, so that the hypothesis
    /// of a recursion still applies.
    pub fn with_evaluated_arguments(&self, call: Term) -> Term {
        let terms = self.terms;
        terms.spend(8);
        let args = terms.args(call).into_iter().enumerate();
        let args = args.filter(|(_, arg)| !terms.is_variable(*arg) && !terms.is_exhausted());
        terms.normal(args.fold(call, |call, (position, arg)| {
            let head = self.head(arg);
            let is_known = self.known.iter().any(|known| known.0 == arg);
            terms.with_arg(
                call,
                position,
                self.with_evaluated_arguments(if is_known { arg } else { head.term }),
            )
        }))
    }

    /// A term with all its parts evaluated, for people to read.
    pub fn evaluated(&self, term: Term, done: &mut TermMap) -> Term {
        if let Some(known) = done.get(&term) {
            return *known;
        }
        done.insert(term, term);
        let head = self.head(term).term;
        let args = self.terms.args(head).into_iter().enumerate();
        let whole = args.fold(head, |whole, (position, arg)| {
            self.terms
                .with_arg(whole, position, self.evaluated(arg, done))
        });
        let whole = self.terms.normal(whole);
        done.insert(term, whole);
        whole
    }
}
