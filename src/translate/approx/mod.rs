//! The approximation type of each data type, with its order, operations and laws, in the image of
//! what `rocq/Data.v` has for lists.

mod declare;
mod facts;
mod family;
mod fold;
mod induction;
mod laws;

use super::context::Context;
use crate::core::tree::{CtorId, DataId, Type};
use crate::gallina::tree::{Home, Sentence, Unit};
use crate::pieces;
use crate::typed::tree::Item;
use family::Family;
use fold::Fold;

/// What goes at the top of `Defs`.
pub fn preamble(cx: &Context) -> Vec<Unit> {
    let strict = strict_builtins(cx).into_iter();
    let types = strict.map(|data| definitions(cx, &[data]));
    std::iter::once(settings()).chain(types).collect()
}

/// What goes at the top of `Correct`.
pub fn preamble_facts(cx: &Context) -> Vec<Unit> {
    let strict = strict_builtins(cx).into_iter();
    let types = strict.map(|data| facts(cx, &[data]));
    std::iter::once(settings()).chain(types).collect()
}

/// Silences warnings that would be about our choices and not the user's: types nested through
/// `T`, one `Fixpoint` for all the types of a group, and numerals beyond a few thousand.
pub fn settings() -> Unit {
    let silenced = "\"-register-all,-non-full-mutual,-non-recursive,-abstract-large-number\"";
    Unit {
        modules: Vec::new(),
        owner: None,
        sentences: vec![Sentence::Command(pieces!["Set Warnings", silenced])],
    }
}

/// The approximation types of types declared together, and all their instances.
pub fn definitions(cx: &Context, group: &[DataId]) -> Unit {
    let family = Family::new(cx, group);
    let mut sentences = family.types();
    sentences.extend(family.order());
    for fold in [Fold::Exact, Fold::Lub, Fold::Least, Fold::Spine] {
        sentences.extend(family.fold(fold));
        sentences.extend(group.iter().map(|data| family.instance(fold, *data)));
    }
    sentences.extend(family.projections());
    sentences.extend(family.laws());
    sentences.extend(family.induction());
    cx.unit(cx.data(group[0]), sentences)
}

/// The lemmas of [`CtorLemma`](super::context::CtorLemma) for each constructor of a group.
pub fn facts(cx: &Context, group: &[DataId]) -> Unit {
    let family = Family::new(cx, group);
    let sentences = family.all_ctors().flat_map(|ctor| family.facts(ctor));
    cx.unit(cx.data(group[0]), sentences.collect())
}

/// Those of one constructor.
pub fn ctor_facts(cx: &Context, ctor: CtorId) -> Vec<Sentence> {
    Family::new(cx, &cx.typed.data[ctor.data.0].group).facts(ctor)
}

/// The pairs and options with strict fields that the program uses, which the library lacks.
fn strict_builtins(cx: &Context) -> Vec<DataId> {
    let candidates = [DataId::PROD, DataId::OPTION].into_iter();
    let strict = candidates.filter(|data| cx.approx_data(*data).home() != Home::Library);
    strict.filter(|data| is_used(cx, *data)).collect()
}

fn is_used(cx: &Context, data: DataId) -> bool {
    let is_it = |id: DataId| id == data || cx.typed.data[id.0].approximates == Some(data);
    let mentions = |ty: &Type| ty.any(&|ty| matches!(ty, Type::Data(id, _) if is_it(*id)));
    let in_item = |item: &Item| match item {
        Item::Data(group) => {
            let ctors = group
                .iter()
                .flat_map(|member| &cx.core.data[member.0].ctors);
            ctors
                .flat_map(|ctor| &ctor.fields)
                .any(|field| mentions(&field.ty))
        }
        Item::Alias { .. } | Item::Functions(_) => false,
    };
    // Any other value's type is part of one of these.
    let mut found = cx.typed.items.iter().any(in_item);
    for function in &cx.core.functions {
        found |= mentions(&function.result) || function.variables.iter().any(|v| mentions(&v.ty));
        function
            .body
            .each_call(&mut |call| found |= call.type_args.iter().any(mentions));
    }
    found
}
