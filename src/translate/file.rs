//! Puts the translations of a program's items in order. They come in instalments, so that each can
//! be printed and dropped before the next is built.

use super::context::Context;
use super::demand::instances::Instances;
use super::demand::{self, Plan};
use super::proof::{self, theorems::Lemma};
use super::recursion::Recursion;
use super::subject::Subject;
use super::{amortized, approx, clairvoyant, pure};
use crate::core::tree::{FunId, Group, Source};
use crate::fault;
use crate::gallina::tree::{Global, Sentence, Unit};
use crate::typed::tree::Item;
use rustc_hash::FxHashMap;

/// The contents of `Defs.v`.
pub fn definitions<'a>(cx: &'a Context) -> impl Iterator<Item = Unit> + 'a {
    name_lemmas(cx);
    let mut instances = Instances::default();
    let item = move |(index, item, groups): (usize, &Item, &[Group])| {
        let mut units = pure::item(cx, index);
        if let Item::Data(group) = item {
            units.push(approx::definitions(cx, group));
        }
        for group in groups {
            with_plans(cx, group, &mut instances, |subjects, plans, instances| {
                units.extend(members(group).rev().filter_map(|id| pure::lifted(cx, id)));
                let (nested, roots) = plans.split_at(group.nested.len());
                units.push(unit(
                    cx,
                    group,
                    demand::definitions(nested, roots, instances),
                ));
                let (nested, roots) = subjects.split_at(group.nested.len());
                units.push(unit(cx, group, clairvoyant::definitions(nested, roots)));
            });
        }
        units
    };
    let last = std::iter::once_with(|| {
        fault::working_on(None);
        amortized::definitions(cx)
    });
    approx::preamble(cx)
        .into_iter()
        .chain(super::given::definitions(cx))
        .chain(items(cx).flat_map(item))
        .chain(last.flatten())
}

/// The contents of `Correct.v`, once those of `Defs.v` have been made. `descents` settle that each
/// measure falls.
pub fn proofs<'a>(
    cx: &'a Context,
    mut descents: FxHashMap<FunId, Vec<Sentence>>,
) -> impl Iterator<Item = Unit> + 'a {
    let mut instances = Instances::default();
    let item = move |(_, item, groups): (usize, &Item, &[Group])| {
        let mut units = Vec::new();
        if let Item::Data(group) = item {
            units.push(approx::facts(cx, group));
        }
        for group in groups {
            with_plans(cx, group, &mut instances, |_, plans, instances| {
                let (nested, roots) = plans.split_at(group.nested.len());
                units.extend(
                    descents
                        .remove(&group.roots[0])
                        .map(|sentences| unit(cx, group, sentences)),
                );
                units.push(unit(cx, group, proof::sentences(nested, roots, instances)));
            });
        }
        units
    };
    let first = pure::linked::transparency(cx).into_iter();
    first
        .chain(approx::preamble_facts(cx))
        .chain(items(cx).flat_map(item))
}

/// The correctness theorems of the functions that the source names.
pub fn theorems<'a>(cx: &'a Context) -> impl Iterator<Item = (FunId, Global)> + 'a {
    let ids = cx.core.groups.iter().flat_map(members);
    let written = ids.filter(|id| matches!(cx.core.function(*id).source, Source::Written(_)));
    written.flat_map(|id| Lemma::THEOREMS.map(|lemma| (id, lemma.name(cx, id))))
}

/// Before any other name is derived, so that these have the first claim.
fn name_lemmas(cx: &Context) {
    for group in &cx.core.groups {
        for id in members(group) {
            let open = group.nested.contains(&id).then_some(Lemma::DerivedOpen);
            let lemmas = [Lemma::PureEq, Lemma::DemandEq, Lemma::Derived];
            for lemma in Lemma::THEOREMS.into_iter().chain(lemmas).chain(open) {
                lemma.name(cx, id);
            }
        }
    }
}

/// Each item with its position and the groups of core functions that come from it.
fn items<'a>(cx: &'a Context) -> impl Iterator<Item = (usize, &'a Item, &'a [Group])> + 'a {
    let mut later = cx.core.groups.as_slice();
    cx.typed.items.iter().enumerate().map(move |(index, item)| {
        fault::working_on(Some(cx.typed.place_of(item)));
        let count = later.iter().take_while(|group| group.item == index).count();
        let groups;
        (groups, later) = later.split_at(count);
        (index, item, groups)
    })
}

fn members(group: &Group) -> impl DoubleEndedIterator<Item = FunId> {
    group.nested.iter().chain(&group.roots).copied()
}

/// Runs the demand equations on a group, and records the instances that it takes.
fn with_plans(
    cx: &Context,
    group: &Group,
    instances: &mut Instances,
    write: impl FnOnce(&[Subject], &[Plan], &Instances),
) {
    let recursion = Recursion::of(cx.core, group);
    let subjects: Vec<Subject> = members(group)
        .map(|id| Subject::new(cx, &recursion, id))
        .collect();
    let plans: Vec<Plan> = subjects.iter().map(Plan::of).collect();
    instances.add(&plans);
    write(&subjects, &plans, instances);
}

fn unit(cx: &Context, group: &Group, sentences: Vec<Sentence>) -> Unit {
    Unit {
        modules: cx.item_modules(group.item).to_vec(),
        ..cx.unit(cx.function(group.roots[0]), sentences)
    }
}
