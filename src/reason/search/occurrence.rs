//! The places on a path where facts apply, and whether one that is not proved yet may be assumed
//! there without going round in a circle or past Rocq's guard checker.

use super::context::Search;
use super::topic::{Subject, Topic};
use crate::reason::logic::sort;
use crate::reason::logic::term::{Origin, Symbol, Term};
use crate::reason::path::proof::{Head, Proof};
use crate::reason::path::state::{Called, Lineage, Place, State};
use crate::typed::types::{DataId, Type};

pub struct Occurrence {
    pub subject: Subject,
    pub types: Vec<Type>,
    /// For the topic's variables, and for its outputs.
    pub args: Vec<Term>,
    pub outputs: Vec<Term>,
    fits: Vec<Proof>,
    /// The proof of the equation that names the outputs.
    equation: Option<Proof>,
    /// The call, the demand or the value.
    pub about: Term,
}

impl Occurrence {
    fn new(subject: Subject, types: &[Type], args: Vec<Term>, about: Term) -> Occurrence {
        Occurrence {
            subject,
            types: types.to_vec(),
            args,
            outputs: Vec::new(),
            fits: Vec::new(),
            equation: None,
            about,
        }
    }

    pub fn of_run(state: &State, called: &Called) -> Option<Occurrence> {
        let call = &called.invocation;
        let about = state.terms.call(
            call.function,
            &call.types,
            &call.args[..call.args.len() - 1],
        );
        Some(Occurrence {
            outputs: called.outputs.clone(),
            fits: vec![Proof::Term(called.fits?)],
            equation: Some(Proof::Term(called.equation)),
            ..Occurrence::new(
                Subject::Run(call.function),
                &call.types,
                call.args.clone(),
                about,
            )
        })
    }

    /// A call under the least demand on its result.
    pub fn of_unused(state: &State, called: &Called) -> Option<Occurrence> {
        let (terms, call) = (state.terms, &called.invocation);
        let (demand, args) = call
            .args
            .split_last()
            .filter(|(demand, _)| terms.symbol(**demand) == Some(Symbol::Least))?;
        let about = terms.call(call.function, &call.types, args);
        let same = state.equality(*demand, terms.normal(terms.with_arg(*demand, 0, about)))?;
        Some(Occurrence {
            outputs: called.outputs.clone(),
            equation: Some(Proof::step(
                "Step.under_demand",
                [Proof::Term(called.equation), same],
            )),
            ..Occurrence::new(
                Subject::Unused(call.function),
                &call.types,
                args.to_vec(),
                about,
            )
        })
    }

    /// Those that a part of a proposition is.
    pub fn of_term(state: &State, term: Term) -> Vec<Occurrence> {
        let (terms, mut found) = (state.terms, Vec::new());
        let sort = terms.sort(term);
        if let Some((id, definition)) = terms.called(term)
            && matches!(
                definition.origin,
                Origin::Code(_) | Origin::Typed(..) | Origin::Local(_) | Origin::Helper(_)
            )
            && terms.is_pure(Symbol::Def(id))
        {
            found.push(Occurrence::new(
                Subject::Call(id),
                &terms.type_args(term),
                terms.args(term),
                term,
            ));
        }
        let is_open = sort.has_parts() && !terms.is_constructed(term);
        let Some((data, thunks, types)) =
            sort::head(sort.ty()).filter(|(data, ..)| is_open && !data.is_flat())
        else {
            return found;
        };
        if !sort.is_demand() {
            let is_recursive = sort::is_recursive(terms.data, data);
            found.extend(
                is_recursive
                    .then(|| Occurrence::new(Subject::Value(data), types, vec![term], term)),
            );
            return found;
        }
        let is_join = terms.symbol(term) == Some(Symbol::Lub);
        let Some((value, fits)) = (is_join || terms.is_variable(term))
            .then(|| state.value_of(term).ok())
            .flatten()
        else {
            return found;
        };
        let approx = Occurrence::new(
            Subject::Approx(data, thunks),
            types,
            vec![value, term],
            term,
        );
        found.push(Occurrence {
            fits: vec![fits],
            ..approx
        });
        let sides = terms.args(term);
        if let (true, Ok(fits)) = (
            is_join,
            sides.iter().map(|side| state.fit(*side, value)).collect(),
        ) {
            let join = Occurrence::new(
                Subject::Join(data, thunks),
                types,
                vec![value, sides[0], sides[1]],
                term,
            );
            found.push(Occurrence { fits, ..join });
        }
        found
    }

    /// Two calls together, if they recurse on the same argument.
    pub fn of_both(state: &State, first: &Occurrence, second: &Occurrence) -> Option<Occurrence> {
        let recursion = |call: &Occurrence| {
            let Subject::Call(id) = call.subject else {
                return None;
            };
            let function = state
                .code
                .functions
                .get(&id)
                .filter(|function| function.nested.is_none())?;
            Some((id, call.args[function.decreasing?]))
        };
        let ((left, on), (right, other)) = (recursion(first)?, recursion(second)?);
        let is_measure =
            |call: &Occurrence| call.args.len() == 1 && !state.terms.sort(call.about).has_parts();
        if on != other || is_measure(first) || is_measure(second) {
            return None;
        }
        if left > right {
            return Occurrence::of_both(state, second, first);
        }
        let shared = Vec::from_iter(
            second
                .args
                .iter()
                .map(|arg| first.args.iter().position(|own| own == arg)),
        );
        let own = second
            .args
            .iter()
            .zip(&shared)
            .filter(|(_, shared)| shared.is_none());
        let args = first
            .args
            .iter()
            .copied()
            .chain(own.map(|(arg, _)| *arg))
            .collect();
        let types = [&first.types[..], &second.types].concat();
        Some(Occurrence::new(
            Subject::Both(left, right, shared),
            &types,
            args,
            first.about,
        ))
    }

    /// The topic's type arguments here.
    pub fn types_of(&self, topic: &Topic) -> Option<Vec<Type>> {
        Type::matching(&topic.types, &self.types, topic.generics)
    }

    /// A term of the topic, here.
    pub fn instance(&self, state: &State, topic: &Topic, types: &[Type], term: Term) -> Term {
        let values = [&self.args[..], &self.outputs].concat();
        state
            .terms
            .normal(state.terms.instance(term, &topic.names(), &values, types))
    }

    pub fn cite(&self, fact: Head) -> Proof {
        let cited = Proof::Apply(fact, self.fits.clone());
        match &self.equation {
            Some(equation) => Proof::step("Step.at_call", [equation.clone(), cited]),
            None => cited,
        }
    }
}

impl Search<'_, '_> {
    pub fn may_assume(&self, state: &State, topic: &Topic, at: &Occurrence) -> bool {
        let own = &self.topic;
        if topic.rank != own.rank {
            return topic.rank < own.rank;
        }
        if own.descent.is_some() {
            return topic.id == own.id;
        }
        let lineage = |term: &Term| state.terms.is_variable(*term).then(|| state.lineage(*term));
        let recursed = own.decreasing.map(|position| own.vars[position]);
        let smaller = topic
            .decreasing
            .and_then(|position| lineage(&at.args[position]));
        let is_part = |part: &Lineage| Some(part.origin) == recursed && part.depth > 0;
        let is_smaller = smaller.is_some_and(|part| is_part(&part) && part.place != Place::Element);
        if let (Some((data, thunks)), Some((other, more))) =
            (own.subject.data(), topic.subject.data())
        {
            return match thunks {
                0 if self.is_apart(&Type::Data(other, at.types.clone())) => true,
                // An element is a part only in the recursion on a type that is nested in this one.
                0 => {
                    more == 0
                        && (is_smaller
                            || smaller.is_some_and(|part| {
                                is_part(&part) && self.is_nested_in(other, data)
                            }))
                }
                _ => more < thunks,
            };
        }
        if matches!(own.subject, Subject::Both(..)) {
            return topic.id == own.id && is_smaller;
        }
        let is_related =
            |term: &Term| lineage(term).is_some_and(|part| part.place != Place::Unrelated);
        match (own.nested, topic.nested) {
            (None, None) => is_smaller,
            (Some(own_place), Some(_)) if topic.id == own.id => {
                is_smaller && at.args[..own_place.fixed] == own.vars[..own_place.fixed]
            }
            (Some(own), Some(other)) if other.place >= own.place => false,
            (_, Some(other)) => {
                let recursive = topic.decreasing.map(|position| &at.args[position]);
                recursive.is_some()
                    && at.args[..other.fixed]
                        .iter()
                        .chain(recursive)
                        .any(is_related)
            }
            // What a nested function has captured may be a part already.
            (Some(_), None) => smaller.is_some_and(|part| {
                part.place != Place::Unrelated
                    && (part.depth > 0
                        || topic.run.is_some()
                        || topic.vars.len() > 1
                        || state.terms.sort(at.about).has_parts())
            }),
        }
    }

    /// Whether no fact about this type can lead back to the type at hand.
    pub fn is_apart(&self, ty: &Type) -> bool {
        let data = self.terms.data;
        self.topic
            .subject
            .data()
            .is_none_or(|(own, _)| !sort::reaches(data, ty, &|id| data[own.0].group.contains(&id)))
    }

    fn is_nested_in(&self, inner: DataId, container: DataId) -> bool {
        inner > container && !self.terms.data[container.0].group.contains(&inner)
    }
}
