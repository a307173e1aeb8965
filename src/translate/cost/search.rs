//! `Search.v`: for each recursive group, the facts to try and the functions that they may rely on.
//! The tactics that do the trying are in `rocq/CostAuto.v`.

use super::claims::{claim_names, claims};
use super::files::SEARCH;
use super::potential::laws::{law_facts, law_names};
use super::statement::{Fact, Signature};
use super::written::{has_claims, has_costs, has_ensures, is_operation, owner, source};
use crate::core::tree::{FunId, Group, Source};
use crate::gallina::tree::{Definition, Global, Sentence, Term, Theorem, TheoremKind, Unit};
use crate::translate::context::Context;
use crate::translate::proof::theorems::Lemma;
use crate::typed::tree::{self as typed, ExprKind};
use crate::typed::visit;
use crate::{app, tactic};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

/// How many functions one search knows of. It keeps the file linear in a long chain of calls.
const REACH: usize = 48;

pub struct Search<'a> {
    cx: &'a Context<'a>,
    written: HashMap<typed::FunId, FunId>,
    /// The position of each function's group.
    groups: HashMap<FunId, usize>,
}

fn auto(name: &'static str) -> Term {
    Term::lib("CostFacts", name)
}

fn members(group: &Group) -> impl Iterator<Item = FunId> {
    group.roots.iter().chain(&group.nested).copied()
}

impl<'a> Search<'a> {
    pub fn new(cx: &'a Context<'a>) -> Search<'a> {
        let functions = cx.core.functions.iter().enumerate();
        let written = functions.filter_map(|(index, function)| match function.source {
            Source::Written(source) => Some((source, FunId(index))),
            Source::Lifted(_) => None,
        });
        let groups = cx
            .core
            .groups
            .iter()
            .enumerate()
            .flat_map(|(index, group)| members(group).map(move |id| (id, index)));
        Search {
            cx,
            written: written.collect(),
            groups: groups.collect(),
        }
    }

    /// The name of what the search finds about a group.
    pub fn facts(&self, group: &Group) -> Global {
        self.cx
            .derived_in(SEARCH, self.cx.demand(group.roots[0]), "_facts")
    }

    fn entry_name(&self, id: FunId) -> Global {
        self.cx.derived_in(SEARCH, self.cx.demand(id), "_entry")
    }

    fn is_unfolded(&self, id: FunId) -> bool {
        self.cx.core.function(id).decreasing.is_none() && !has_costs(self.cx, id)
    }

    /// The group's functions, what they call, and what their claims name: nearest first.
    pub fn reach(&self, group: &Group) -> IndexSet<FunId> {
        let mut reached: IndexSet<FunId> = members(group).collect();
        let (own, mut next) = (reached.len(), 0);
        while let Some(&id) = reached
            .get_index(next)
            .filter(|_| next < own || reached.len() < REACH)
        {
            self.cx
                .core
                .function(id)
                .body
                .each_call(&mut |call| _ = reached.insert(call.function));
            let typed = self.cx.typed;
            let measures = typed
                .invariant
                .iter()
                .chain(&typed.potential)
                .map(|spec| &spec.body);
            let claims = source(self.cx, id).into_iter().flat_map(visit::claims);
            for expr in claims
                .chain(measures.filter(|_| is_operation(self.cx, id)))
                .flat_map(visit::subterms)
            {
                if let ExprKind::Call(callee, ..) = &expr.kind {
                    let helps = |id: &&FunId| has_ensures(self.cx, **id) || self.is_unfolded(**id);
                    reached.extend(self.written.get(callee).filter(helps));
                }
            }
            next += 1;
        }
        // A claim may name a function that comes later, of which nothing is known yet.
        reached.retain(|id| self.groups[id] <= self.groups[&group.roots[0]]);
        reached
    }

    /// The claims of a function and of those in its reach, callees first.
    pub fn claims_in_reach(&self, id: FunId) -> Vec<Global> {
        let mut reach = self.reach(&self.cx.core.groups[self.groups[&id]]);
        reach.sort_by_key(|id| self.groups[id]);
        let claims = reach.into_iter().flat_map(|id| claim_names(self.cx, id));
        law_names(self.cx).into_iter().chain(claims).collect()
    }

    /// The functions in reach of one that has claims, and what the search finds about them.
    pub fn scope_of(&self, id: FunId) -> (Term, Term) {
        let groups = &self.cx.core.groups;
        let reach = self.reach(&groups[self.groups[&id]]);
        let is_searched = |group: &&Group| {
            let has_candidates = |root: &FunId| {
                let is_called = reach.contains(root) && self.groups[root] != self.groups[&id];
                has_claims(self.cx, *root)
                    || !self
                        .guesses(&Signature::new(self.cx, *root), is_called)
                        .is_empty()
            };
            group.roots.iter().any(has_candidates)
        };
        let searched = reach
            .iter()
            .map(|id| &groups[self.groups[id]])
            .filter(is_searched);
        let known = searched.map(|group| self.facts(group));
        let known: IndexSet<_> = known.chain(law_facts(self.cx)).collect();
        let functions = reach.iter().map(|id| self.entry_name(*id).into()).collect();
        (
            Term::List(functions),
            Term::List(known.into_iter().map(Term::from).collect()),
        )
    }

    pub fn units(&self, proofs: &HashMap<Global, Global>) -> Vec<Unit> {
        let groups = &self.cx.core.groups;
        // A group is searched for its own claims, or for those of a caller.
        let (mut reaches, mut called) = (Vec::new(), HashSet::new());
        for group in groups.iter().rev() {
            if members(group).any(|id| has_claims(self.cx, id) || called.contains(&id)) {
                let reach = self.reach(group);
                called.extend(reach.iter().skip(members(group).count()).copied());
                reaches.push((group, reach));
            }
        }
        let mut searched = HashSet::new();
        let unit = |(group, reach): (&Group, IndexSet<FunId>)| {
            let mut sentences: Vec<_> = members(group).map(|id| self.entry(id)).collect();
            let candidates = self.candidates(group, &called, proofs);
            if !candidates.is_empty() {
                let known: IndexSet<_> = reach
                    .iter()
                    .map(|id| &groups[self.groups[id]])
                    .filter(|group| searched.contains(&group.roots[0]))
                    .map(|group| self.facts(group))
                    .chain(law_facts(self.cx))
                    .collect();
                let functions =
                    Term::List(reach.iter().map(|id| self.entry_name(*id).into()).collect());
                let known = Term::List(known.into_iter().map(Term::from).collect());
                let script = vec![tactic!["search", functions, known, Term::List(candidates)]];
                let facts = Theorem::new(self.facts(group), Vec::new(), auto("Auto.Facts"));
                sentences.push(facts.proved(TheoremKind::Transparent, script));
                searched.insert(group.roots[0]);
            }
            let modules = self.facts(group).modules().to_vec();
            Unit {
                modules,
                owner: Some(owner(self.cx, group.roots[0])),
                sentences,
            }
        };
        reaches.into_iter().rev().map(unit).collect()
    }

    /// The `Auto.Function` that describes a function to the tactics.
    fn entry(&self, id: FunId) -> Sentence {
        let (cx, function) = (self.cx, self.cx.core.function(id));
        let count = function.params.len() as u64;
        let role = match function.decreasing {
            _ if self.is_unfolded(id) => auto("Auto.unfolded"),
            Some(position) if !has_costs(cx, id) && !is_operation(cx, id) => {
                app!(
                    auto("Auto.inner"),
                    count - 1 - position as u64,
                    count - function.fixed as u64
                )
            }
            _ => auto("Auto.summarised"),
        };
        let recursive = Term::rocq(
            "Datatypes",
            if function.decreasing.is_some() {
                "true"
            } else {
                "false"
            },
        );
        let (pure, demand) = (cx.function(id), cx.demand(id));
        let lemma = |lemma: Lemma| lemma.name(cx, id).explicit();
        let entry = app!(
            auto("Auto.function"),
            role,
            recursive,
            count + function.type_params.len() as u64,
            pure.explicit(),
            demand.explicit(),
            lemma(Lemma::PureEq),
            lemma(Lemma::DemandEq),
            lemma(Lemma::DemandApprox),
        );
        Definition::new(self.entry_name(id), Vec::new(), None, entry).into()
    }

    /// Facts about results come first, since those about demands may need them and not conversely.
    fn candidates(
        &self,
        group: &Group,
        called: &HashSet<FunId>,
        proofs: &HashMap<Global, Global>,
    ) -> Vec<Term> {
        let mut candidates: Vec<(bool, Term)> = Vec::new();
        for &id in &group.roots {
            let signature = Signature::new(self.cx, id);
            for guess in self.guesses(&signature, called.contains(&id)) {
                let alternatives = guess.iter().map(|fact| signature.candidate(fact)).collect();
                candidates.push((
                    guess[0].on_demand,
                    app!(auto("Auto.guess"), Term::List(alternatives)),
                ));
            }
            for (name, fact) in claim_names(self.cx, id).iter().zip(claims(&signature)) {
                let statement = signature.candidate(&fact);
                let candidate = match proofs.get(name) {
                    Some(proof) => app!(auto("Auto.written"), statement, proof.explicit()),
                    None => app!(auto("Auto.claim"), statement),
                };
                candidates.push((fact.on_demand, candidate));
            }
        }
        candidates.sort_by_key(|(on_demand, _)| *on_demand);
        candidates
            .into_iter()
            .map(|(_, candidate)| candidate)
            .collect()
    }

    /// We guess only facts of a kind that the user has not claimed, and that something may need.
    fn guesses(&self, signature: &Signature, is_called: bool) -> Vec<Vec<Fact>> {
        let (cx, id) = (self.cx, signature.id);
        let mut guesses = Vec::new();
        if self.is_unfolded(id) {
            return guesses;
        }
        let (mut recurses, mut calls_others) = (false, false);
        signature
            .function
            .body
            .each_call(&mut |call| match call.function == id {
                true => recurses = true,
                false => calls_others = true,
            });
        // The result of a recursive call may be the argument of another function.
        if !has_ensures(cx, id) && (is_called || (recurses && calls_others)) {
            guesses.extend(signature.result_guesses());
        }
        if is_called && !has_ensures(cx, id) {
            guesses.extend(signature.demand_guesses());
        }
        if is_called && !has_costs(cx, id) && !is_operation(cx, id) {
            guesses.extend(signature.cost_guesses());
        }
        guesses
    }
}
