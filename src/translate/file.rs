//! Puts the translations of a program's items in order.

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

pub struct Translation {
    /// The contents of `Defs.v`.
    pub defs: Vec<Unit>,
    /// The contents of `Correct.v`.
    pub correct: Vec<Unit>,
    /// The correctness theorems of the functions that the source names.
    pub theorems: Vec<(FunId, Global)>,
}

/// The translation in instalments, so that each proof can be printed and dropped before the next
/// is built.
pub fn translate<'a>(cx: &'a Context) -> impl Iterator<Item = Translation> + 'a {
    let mut instances = Instances::default();
    let mut groups = cx.core.groups.iter().peekable();
    let item = move |(index, item): (usize, &Item)| {
        let mut translation = Translation::of(pure::item(cx, index), Vec::new());
        if let Item::Data(group) = item {
            translation.defs.push(approx::definitions(cx, group));
            translation.correct.push(approx::facts(cx, group));
        }
        while let Some(group) = groups.next_if(|group| group.item == index) {
            translation.add(cx, group, &mut instances);
        }
        translation
    };
    let first = Translation::of(approx::preamble(cx), approx::preamble_facts(cx));
    let last = || Translation::of(Vec::from_iter(amortized::definitions(cx)), Vec::new());
    std::iter::once(first)
        .chain(cx.typed.items.iter().enumerate().map(item))
        .chain(std::iter::once_with(last))
}

impl Translation {
    fn of(defs: Vec<Unit>, correct: Vec<Unit>) -> Translation {
        Translation {
            defs,
            correct,
            theorems: Vec::new(),
        }
    }

    fn add(&mut self, cx: &Context, group: &Group, instances: &mut Instances) {
        let recursion = Recursion::of(cx.core, group);
        let ids = || group.nested.iter().chain(&group.roots).copied();
        let subjects: Vec<Subject> = ids().map(|id| Subject::new(cx, &recursion, id)).collect();
        let plans: Vec<Plan> = subjects.iter().map(Plan::of).collect();
        instances.add(&plans);
        let (nested, roots) = plans.split_at(group.nested.len());

        let name = cx.function(group.roots[0]);
        let unit = |sentences: Vec<Sentence>| Unit {
            modules: cx.item_modules(group.item).to_vec(),
            ..cx.unit(name, sentences)
        };
        self.defs
            .extend(ids().rev().filter_map(|id| pure::lifted(cx, id)));
        self.defs
            .push(unit(demand::definitions(nested, roots, instances)));
        self.correct
            .push(unit(proof::sentences(nested, roots, instances)));
        let (nested, roots) = subjects.split_at(group.nested.len());
        self.defs
            .push(unit(clairvoyant::definitions(nested, roots)));
        for id in ids().filter(|id| matches!(cx.core.function(*id).source, Source::Written(_))) {
            self.theorems
                .extend(Lemma::THEOREMS.map(|lemma| (id, lemma.name(cx, id))));
        }
    }
}
