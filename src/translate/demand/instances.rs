//! Which instances a demand function takes: `Lub B` if it joins demands that involve `B`, and
//! `Least A B` if it takes the least approximation of such a value. Most take neither.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::derivation::{Bind, Demand, Derivation};
use super::plan::Plan;
use crate::app;
use crate::core::tree::{FunId, Type, Value};
use crate::gallina::tree::{Binder, Term};
use crate::translate::shape::{Scope, Work};
use crate::translate::subject::{Subject, mentions};
use crate::typed::types::Field;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Lub,
    Least,
}

/// For each function, classes with the type parameter at which it needs them.
#[derive(Default)]
pub struct Instances(FxHashMap<FunId, BTreeSet<(usize, Class)>>);

impl Instances {
    /// Works out a group, after the groups that it calls.
    pub fn add(&mut self, plans: &[Plan]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for plan in plans
                .iter()
                .filter(|plan| !plan.subject.types.pure.is_empty())
            {
                let mut search = Search {
                    known: self,
                    subject: plan.subject,
                    found: BTreeSet::new(),
                };
                search.scope(&plan.subject.shape.body, &plan.derivation);
                let found = search.found;
                let entry = self.0.entry(plan.subject.id).or_default();
                changed |= *entry != found;
                *entry = found;
            }
        }
    }

    pub fn count(&self, id: FunId) -> usize {
        self.0.get(&id).map_or(0, BTreeSet::len)
    }

    pub fn binders(&self, subject: &Subject) -> Vec<Binder> {
        let types = &subject.types;
        let class = |&(param, class): &(usize, Class)| match class {
            Class::Lub => app!(Term::lib("Approx", "Lub"), &types.approx[param]),
            Class::Least => app!(
                Term::lib("Approx", "Least"),
                &types.pure[param],
                &types.approx[param]
            ),
        };
        self.0
            .get(&subject.id)
            .into_iter()
            .flatten()
            .map(class)
            .map(Binder::instance)
            .collect()
    }
}

struct Search<'a> {
    known: &'a Instances,
    subject: &'a Subject<'a>,
    found: BTreeSet<(usize, Class)>,
}

impl Search<'_> {
    fn need(&mut self, class: Class, ty: &Type) {
        let is_strict = |field: &Field| !field.ty.is_thunk() && !field.ty.is_flat();
        let reaches_parameters = match ty {
            Type::Data(data_id, _) => {
                let data = &self.subject.cx.core.data;
                data[data_id.0]
                    .group
                    .iter()
                    .flat_map(|member| &data[member.0].ctors)
                    .flat_map(|ctor| &ctor.fields)
                    .any(is_strict)
            }
            ty => !ty.is_thunk(),
        };
        if class == Class::Lub || reaches_parameters {
            let params = (0..self.subject.types.pure.len()).filter(|param| mentions(ty, *param));
            self.found.extend(params.map(|param| (param, class)));
        }
    }

    fn scope(&mut self, scope: &Scope, derivation: &Derivation) {
        // Absurd arms and skipped thunks give the least approximation of each strict input.
        let leaves = derivation.leaves();
        if leaves.iter().any(|leaf| leaf.matched.is_some()) {
            self.idle(scope);
        }
        for leaf in leaves {
            leaf.result.iter().for_each(|demand| self.demand(demand));
            for bind in &leaf.binds {
                let (Bind::Name(_, _, demand) | Bind::Run { demand, .. }) = bind;
                self.demand(demand);
                let Bind::Run { run, inner, .. } = bind else {
                    continue;
                };
                match (&run.work, inner) {
                    (Work::Scope(scope), Some((binder, derivation))) => {
                        if binder.is_some() {
                            self.idle(scope);
                        }
                        self.scope(scope, derivation);
                    }
                    (Work::Call(call), _) => {
                        for (param, class) in self.known.0.get(&call.function).into_iter().flatten()
                        {
                            self.need(*class, &call.type_args[*param]);
                        }
                    }
                    (Work::Scope(_), None) => {}
                }
            }
        }
    }

    fn idle(&mut self, scope: &Scope) {
        for var in &scope.inputs {
            self.need(Class::Least, self.subject.shape.ty(*var));
        }
    }

    fn demand(&mut self, demand: &Demand) {
        match demand {
            Demand::Var(_) | Demand::Undefined | Demand::Flat(_) => {}
            Demand::Thunk(inner) | Demand::Field(_, _, inner) => self.demand(inner),
            Demand::Con(_, _, fields) => fields.iter().for_each(|field| self.demand(field)),
            Demand::Least(var) => self.need(Class::Least, self.subject.shape.ty(*var)),
            Demand::Lub(ty, left, right) => {
                self.need(Class::Lub, ty);
                self.demand(left);
                self.demand(right);
            }
            Demand::Forced(value, inner) => {
                if let Value::Var(var) = value {
                    self.need(Class::Least, self.subject.shape.ty(*var));
                }
                self.demand(inner);
            }
        }
    }
}
