//! What equations between values mean for arithmetic.

use std::rc::Rc;

use super::proof::Proof;
use super::state::State;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::Term;
use crate::typed::types::{DataId, Type};

impl State<'_> {
    /// What is known of an equation that is no case of the path: that it holds, or else that its
    /// sides would have the same constructor and length.
    pub fn about_equation(&self, a: Term, b: Term) -> Vec<(Proof, Term)> {
        let (terms, sort) = (self.terms, self.terms.sort(a));
        let is_case = self.known.iter().any(|known| (known.0, known.1) == (a, b));
        if is_case
            || !sort.has_parts()
            || terms.constructors(&sort).is_none_or(|all| all.is_empty())
        {
            return Vec::new();
        }
        if let Some(proof) = self.equality(a, b) {
            return vec![(proof, terms.equal(a, b))];
        }
        let hole = terms.placeholder(usize::MAX, "y", (*sort).clone());
        let tag = terms.by_cases(hole, Sort::NAT, |ctor, _| terms.nat(ctor.index as u64));
        let length = matches!(*sort, Sort::Value(Type::Data(DataId::LIST, _)))
            .then(|| terms.through_thunks(terms.length(), vec![hole]));
        let respects = |measure: Term| {
            let of = |side: Term| {
                terms.normal(terms.substitute(
                    measure,
                    &mut [(hole, side)].into_iter().collect(),
                    None,
                ))
            };
            (
                Proof::Respects(hole, measure, [a, b]),
                terms.implies(&[terms.equal(a, b)], terms.equal(of(a), of(b))),
            )
        };
        [tag].into_iter().chain(length).map(respects).collect()
    }

    /// For each call that has been taken apart, and has since come to evaluate to another
    /// constructor, the proof of `1 = 0`.
    pub fn conflicts(&self) -> Vec<Proof> {
        let terms = self.terms;
        let calls = self.known.iter().enumerate();
        let calls = calls.filter(|(_, known)| terms.called(known.0).is_some());
        let conflict = |(place, (call, value, proof)): (usize, &(Term, Term, Proof))| {
            let (ctor, _) = terms.constructed(*value)?;
            let later = &self.known[place + 1..];
            later
                .iter()
                .find(|known| terms.args(*call).contains(&known.0))?;
            let mut others = self.clone();
            others.known.remove(place);
            others.opened.push(*call);
            let head = others.head(*call);
            (terms.constructed(head.term)?.0 != ctor).then(|| {
                let hole = terms.placeholder(usize::MAX, "y", (*terms.sort(*call)).clone());
                let tells = terms.indicator(hole, ctor);
                Proof::Congruence(
                    hole,
                    tells,
                    Rc::new(proof.clone().reversed().then(head.proof)),
                )
            })
        };
        calls.filter_map(conflict).collect()
    }
}
