//! Obligations, as the premises and the conclusion of a fact about a topic.

use super::lowering::{Bindings, Lowering};
use crate::check::Claim;
use crate::reason::logic::code::Structure;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Symbol, Term};
use crate::reason::{Subject, Topic};
use crate::translate::cost::potential::operation::Operation;
use crate::translate::cost::potential::places::{Path, Turn};
use crate::translate::cost::statement::names_demand;
use crate::typed::tree::{self as typed, Logic};
use crate::typed::types::{CtorId, Origin, Type};

impl Lowering<'_> {
    /// Lowers the function that the claim is about.
    pub fn subject(&self, claim: Claim) -> Option<Subject> {
        let typed = self.cx.typed;
        Some(match claim {
            Claim::Ensures(id, index) if !names_demand(&typed.functions[id.0], index) => {
                Subject::Call(self.typed_function(id))
            }
            Claim::KeepsInvariant(id) => Subject::Call(self.typed_function(id)),
            Claim::Cost(id, _) | Claim::Ensures(id, _) | Claim::Inequality(id) => {
                Subject::Run(self.typed_function(id))
            }
            Claim::Unused(id) => Subject::Unused(self.typed_function(id)),
            Claim::Subadditive => Subject::Join(typed.structure()?, 0),
            Claim::PotentialZero => Subject::Least(typed.structure()?),
            Claim::Amortized => return None,
        })
    }

    /// Adds the user's measures and the structure to the code.
    pub fn survey(&self) {
        let (cx, typed) = (self.cx, self.cx.typed);
        let is_measure = |function: &typed::Function| {
            let has_parts =
                |param: &typed::VarId| Sort::value(&function.variables[param.0].ty).has_parts();
            let is_shown = |index: usize| {
                function.variables[function.params[0].0]
                    .ty
                    .any(&|ty| *ty == Type::Var(index))
            };
            matches!(&function.params[..], [param] if has_parts(param))
                && (0..function.type_params.len()).all(is_shown)
                && function.result == Type::NAT
                && function.name.origin == Origin::User
        };
        let functions =
            crate::eval::translated(typed).filter(|id| is_measure(&typed.functions[id.0]));
        let measures = functions
            .take(64)
            .map(|id| self.typed_function(id))
            .collect();
        let structure = typed.structure().map(|data| Structure {
            data,
            invariant: cx
                .typed
                .invariant
                .as_ref()
                .and_then(|_| self.invariant_definition()),
            operations: typed
                .operations()
                .into_iter()
                .map(|id| self.typed_function(id))
                .collect(),
        });
        let mut code = self.code.borrow_mut();
        (code.measures, code.structure) = (measures, structure);
    }

    pub fn statement(&self, claim: Claim, topic: &Topic) -> Option<(Vec<Term>, Term)> {
        let terms = self.terms;
        let invariants = |values: &[Term]| -> Option<Vec<Term>> {
            values
                .iter()
                .filter(|_| self.cx.typed.invariant.is_some())
                .map(|value| self.invariant(*value))
                .collect()
        };
        let id = match (claim, &topic.vars[..]) {
            (Claim::Subadditive, &[version, a, b]) => {
                let apart = terms.add(self.potential(version, a)?, self.potential(version, b)?);
                return Some((
                    invariants(&[version])?,
                    terms.le(self.potential(version, terms.lub(a, b))?, apart),
                ));
            }
            (Claim::PotentialZero, &[version]) => {
                let ty = Type::Data(topic.subject.data()?.0, topic.types.clone());
                let least = terms.apply(Symbol::Least, &[ty], vec![version]);
                return Some((
                    invariants(&[version])?,
                    terms.equal(self.potential(version, least)?, terms.nat(0)),
                ));
            }
            (
                Claim::Cost(id, _)
                | Claim::Ensures(id, _)
                | Claim::KeepsInvariant(id)
                | Claim::Inequality(id)
                | Claim::Unused(id),
                _,
            ) => id,
            _ => return None,
        };
        let function = &self.cx.typed.functions[id.0];
        let bindings = self.bindings(id, topic);
        let requires = || {
            function
                .claims
                .requires
                .iter()
                .map(|expr| self.expr(expr, &bindings))
                .collect::<Option<_>>()
        };
        let operation = || Operation::of(self.cx, *self.reach.written.get(&id)?);
        let versions = |operation: &Operation| {
            invariants(&Vec::from_iter(
                operation
                    .inputs
                    .iter()
                    .map(|(position, _)| topic.vars[*position]),
            ))
        };
        match claim {
            Claim::Cost(_, index) => Some((
                requires()?,
                terms.le(
                    topic.outputs[0],
                    self.expr(&function.claims.costs[index], &bindings)?,
                ),
            )),
            Claim::Ensures(_, index) => Some((
                requires()?,
                self.expr(&function.claims.ensures[index], &bindings)?,
            )),
            Claim::KeepsInvariant(_) => {
                let (operation, otherwise) = (operation()?, terms.logic(Logic::True, []));
                let kept = operation.result.paths().into_iter().map(|path| {
                    terms.reach(
                        &steps(&path.fields()),
                        topic.calls[0],
                        otherwise,
                        &|version| self.invariant(version),
                    )
                });
                Some((
                    versions(&operation)?,
                    terms.all(&kept.collect::<Option<Vec<_>>>()?),
                ))
            }
            _ => {
                let operation = operation()?;
                let passed = operation.inputs.iter().map(|(position, path)| {
                    self.potential_at(path, topic.vars[*position], self.input(topic, *position)?)
                });
                let spent: Vec<Term> = passed
                    .chain([Some(topic.outputs[0])])
                    .collect::<Option<_>>()?;
                let paths = operation
                    .result
                    .paths()
                    .into_iter()
                    .filter(|_| claim == Claim::Inequality(id));
                let credit =
                    paths.map(|path| self.potential_at(&path, topic.calls[0], *topic.vars.last()?));
                let budget = self.expr(function.claims.amortized.as_ref()?, &bindings);
                let earned: Vec<Term> =
                    [budget].into_iter().chain(credit).collect::<Option<_>>()?;
                Some((
                    versions(&operation)?,
                    terms.le(terms.sum(spent), terms.sum(earned)),
                ))
            }
        }
    }

    /// The demand on a parameter.
    fn input(&self, topic: &Topic, position: usize) -> Option<Term> {
        let code = self.code.borrow();
        let place = code
            .functions
            .get(&topic.subject.function()?)?
            .tracked()
            .position(|other| other == position)?;
        topic.outputs.get(place + 1).copied()
    }

    fn bindings(&self, id: typed::FunId, topic: &Topic) -> Bindings<'_> {
        let function = &self.cx.typed.functions[id.0];
        let mut bindings = Bindings::new(
            &function.variables,
            sort::variables(topic.generics),
            &function.params,
            &topic.vars,
        );
        if let Some(scope) = &function.claims.scope {
            let inputs = scope
                .demands
                .iter()
                .enumerate()
                .filter_map(|(position, var)| Some(((*var)?, self.input(topic, position)?)));
            for (var, term) in inputs.chain([(scope.out, topic.calls[0])]) {
                bindings.bind(var, term);
                bindings.abbreviations.push(var);
            }
            topic
                .fits
                .iter()
                .for_each(|(demand, _)| bindings.bind(scope.out_demand, *demand));
        }
        bindings
    }

    fn potential_at(&self, path: &Path, value: Term, demand: Term) -> Option<Term> {
        let (terms, nothing) = (self.terms, self.terms.nat(0));
        let turns = path
            .turns
            .strip_suffix(&[Turn::Thunk])
            .unwrap_or(&path.turns);
        terms.reach(&steps(turns), demand, nothing, &|demand| match self
            .cx
            .typed
            .potential_sees_version()
        {
            true => terms.reach(&steps(&path.fields()), value, nothing, &|version| {
                self.potential(version, demand)
            }),
            false => self.potential(value, demand),
        })
    }
}

fn steps(turns: &[Turn]) -> Vec<(CtorId, usize)> {
    let step = |turn: &Turn| match *turn {
        Turn::Thunk => (CtorId::THUNK, 0),
        Turn::Field(ctor, field) => (ctor, field),
    };
    turns.iter().map(step).collect()
}
