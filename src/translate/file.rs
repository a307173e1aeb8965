//! Puts the translations of a program's items in order.

use std::ops::Range;

use super::context::Context;
use super::demand::instances::Instances;
use super::demand::{self, Plan};
use super::proof::{self, theorems::Lemma};
use super::recursion::Recursion;
use super::subject::Subject;
use super::{amortized, approx, clairvoyant, pure};
use crate::core::tree::{FunId, Group, Source};
use crate::gallina::tree::{Global, Sentence, Unit};
use crate::typing::tree::Item;

#[derive(Default)]
pub struct Translation {
    /// The contents of `Defs.v`.
    pub defs: Vec<Unit>,
    /// The contents of `Correct.v`.
    pub correct: Vec<Unit>,
}

/// The translation in instalments, so that each proof can be printed and dropped before the next
/// is built. It has the definitions if `with_defs`, and the proofs for the items in `proved`.
///
/// Whatever these two say, a context gives out the same names, so that threads can share the work.
pub fn translate<'a>(
    cx: &'a Context,
    with_defs: bool,
    proved: Range<usize>,
) -> impl Iterator<Item = Translation> + 'a {
    for group in &cx.core.groups {
        for id in group.nested.iter().chain(&group.roots) {
            let open = group.nested.contains(id).then_some(Lemma::DerivedOpen);
            let lemmas = [Lemma::PureEq, Lemma::DemandEq, Lemma::Derived]
                .into_iter()
                .chain(open);
            Lemma::THEOREMS
                .into_iter()
                .chain(lemmas)
                .for_each(|lemma| _ = lemma.name(cx, *id));
        }
    }
    let mut first = Translation {
        defs: approx::preamble(cx),
        correct: approx::preamble_facts(cx),
    };
    first.keep(with_defs, proved.start == 0);
    let mut instances = Instances::default();
    let mut groups = cx.core.groups.iter().peekable();
    let item = move |(index, item): (usize, &Item)| {
        let with_proofs = proved.contains(&index);
        let mut translation = Translation::default();
        if with_defs {
            translation.defs = pure::item(cx, index);
        }
        if let Item::Data(group) = item {
            translation.defs.push(approx::definitions(cx, group));
            translation.correct.push(approx::facts(cx, group));
            translation.keep(with_defs, with_proofs);
        }
        while let Some(group) = groups.next_if(|group| group.item == index) {
            translation.add(cx, group, &mut instances, with_defs, with_proofs);
        }
        translation
    };
    let last = move || Translation {
        defs: Vec::from_iter(
            with_defs
                .then(|| amortized::definitions(cx))
                .into_iter()
                .flatten(),
        ),
        correct: Vec::new(),
    };
    std::iter::once(first)
        .chain(cx.typed.items.iter().enumerate().map(item))
        .chain(std::iter::once_with(last))
}

/// The correctness theorems of the functions that the source names.
pub fn theorems<'a>(cx: &'a Context) -> impl Iterator<Item = (FunId, Global)> + 'a {
    let ids = cx
        .core
        .groups
        .iter()
        .flat_map(|group| group.nested.iter().chain(&group.roots));
    let written = ids.filter(|id| matches!(cx.core.function(**id).source, Source::Written(_)));
    written.flat_map(|id| Lemma::THEOREMS.map(|lemma| (*id, lemma.name(cx, *id))))
}

impl Translation {
    fn keep(&mut self, defs: bool, proofs: bool) {
        self.defs.retain(|_| defs);
        self.correct.retain(|_| proofs);
    }

    fn add(
        &mut self,
        cx: &Context,
        group: &Group,
        instances: &mut Instances,
        with_defs: bool,
        with_proofs: bool,
    ) {
        let ids = || group.nested.iter().chain(&group.roots).copied();
        // Later groups need to know only the instances that this one takes.
        if !with_defs && !with_proofs && ids().all(|id| cx.core.function(id).type_params.is_empty())
        {
            return;
        }
        let recursion = Recursion::of(cx.core, group);
        let subjects: Vec<Subject> = ids().map(|id| Subject::new(cx, &recursion, id)).collect();
        let plans: Vec<Plan> = subjects.iter().map(Plan::of).collect();
        instances.add(&plans);
        let (nested, roots) = plans.split_at(group.nested.len());

        let name = cx.function(group.roots[0]);
        let unit = |sentences: Vec<Sentence>| Unit {
            modules: cx.item_modules(group.item).to_vec(),
            ..cx.unit(name, sentences)
        };
        if with_proofs {
            self.correct
                .push(unit(proof::sentences(nested, roots, instances)));
        }
        if with_defs {
            self.defs
                .extend(ids().rev().filter_map(|id| pure::lifted(cx, id)));
            self.defs
                .push(unit(demand::definitions(nested, roots, instances)));
            let (nested, roots) = subjects.split_at(group.nested.len());
            self.defs
                .push(unit(clairvoyant::definitions(nested, roots)));
        }
    }
}
