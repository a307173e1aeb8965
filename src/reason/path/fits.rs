//! Proofs that a demand approximates a value.

use std::rc::Rc;

use super::proof::{Head, Proof};
use super::state::State;
use crate::reason::logic::term::{Symbol, Term};
use crate::typed::types::CtorId;

/// What has to be taken apart first, if that would help.
type Fitting<T> = Result<T, Option<Term>>;

fn stated(demand: Term, value: Term, proof: Proof) -> Proof {
    Proof::Fits(demand, value, Rc::new(proof))
}

/// From a proof about the value on the left of `equation` to one about that on its right.
fn carried(proof: Proof, equation: Proof) -> Proof {
    match equation.is_same() {
        true => proof,
        false => Proof::step("Step.value_is", [proof, equation]),
    }
}

impl State<'_> {
    pub fn fit(&self, demand: Term, value: Term) -> Fitting<Proof> {
        let terms = self.terms;
        terms.spend(10);
        let given = self.fits.iter().filter(|fit| fit.0 == demand);
        let mut given = given.filter_map(|(_, own, proof)| {
            Some(carried(proof.clone(), self.equality(*own, value)?))
        });
        if let Some(proof) = given.next() {
            return Ok(proof);
        }
        let args = terms.args(demand);
        let proof = match terms.symbol(demand) {
            _ if !terms.sort(demand).is_demand() => self.equality(demand, value).ok_or(None)?,
            Some(Symbol::ConA(CtorId::UNDEFINED)) => {
                Proof::step("Step.undefined_fits", [Proof::Term(value)])
            }
            Some(Symbol::ConA(CtorId::THUNK)) => {
                Proof::step("Step.thunk_fits", [self.fit(args[0], value)?])
            }
            Some(Symbol::Lub) => Proof::step(
                "Step.lub_fits",
                [self.fit(args[0], value)?, self.fit(args[1], value)?],
            ),
            Some(Symbol::ConA(ctor)) => {
                let (whole, fields, equation) = self.fields(value, ctor)?;
                let declared = &terms.data[ctor.data.0].ctors[ctor.index].fields;
                let mut proofs = Vec::new();
                for ((demand, value), field) in args.into_iter().zip(fields).zip(declared) {
                    match field.ty.is_flat() {
                        true => (demand == value).then_some(()).ok_or(None)?,
                        false => proofs.push(self.fit(demand, value)?),
                    }
                }
                let proof = stated(demand, whole, Proof::Apply(Head::Below(ctor), proofs));
                return Ok(carried(proof, equation.reversed()));
            }
            _ => {
                let (own, proof) = self.value_of(demand)?;
                return Ok(carried(proof, self.equality(own, value).ok_or(None)?));
            }
        };
        Ok(stated(demand, value, proof))
    }

    /// The value as a constructor, its fields, and its equation.
    fn fields(&self, value: Term, ctor: CtorId) -> Fitting<(Term, Vec<Term>, Proof)> {
        let head = self.head(value);
        match self.terms.constructed(head.term) {
            Some((found, fields)) if found == ctor => Ok((head.term, fields, head.proof)),
            _ => Err(head.blocker),
        }
    }

    /// A proof that the demand approximates the constructor to which its value evaluates.
    pub fn shaped(&self, demand: Term, ctor: CtorId) -> Fitting<(Vec<Term>, Proof)> {
        let (value, proof) = self.value_of(demand)?;
        let (whole, fields, equation) = self.fields(value, ctor)?;
        Ok((fields, stated(demand, whole, carried(proof, equation))))
    }

    /// The value that a demand is known to approximate.
    pub fn value_of(&self, demand: Term) -> Fitting<(Term, Proof)> {
        let terms = self.terms;
        if let Some((_, value, proof)) = self.fits.iter().find(|fit| fit.0 == demand) {
            return Ok((*value, proof.clone()));
        }
        let args = terms.args(demand);
        let (value, proof) = match terms.symbol(demand).ok_or(None)? {
            Symbol::Least => (
                args[0],
                Proof::step("Step.least_fits", [Proof::Term(args[0])]),
            ),
            Symbol::Forced => (
                args[0],
                Proof::step("Step.forceD_fits", [self.fit(args[1], args[0])?]),
            ),
            Symbol::Lub | Symbol::ConA(CtorId::THUNK) => {
                let value = args
                    .iter()
                    .find_map(|arg| self.value_of(*arg).ok())
                    .ok_or(None)?
                    .0;
                return Ok((value, self.fit(demand, value)?));
            }
            Symbol::Project(ctor, field) => {
                let (fields, whole) = self.shaped(args[0], ctor)?;
                let before = &terms.data[ctor.data.0].ctors[ctor.index].fields[..field];
                let parts = Proof::Apply(Head::Parts(ctor), vec![whole]);
                let tracked = before.iter().filter(|field| !field.ty.is_flat());
                let rest = tracked.fold(parts, |rest, _| Proof::logic("proj2", [rest]));
                (fields[field], Proof::logic("proj1", [rest]))
            }
            _ => return Err(None),
        };
        Ok((value, stated(demand, value, proof)))
    }
}
