//! The source program as ordinary Rocq, under the user's names and implicit arguments.

mod data;
mod expr;
mod function;
mod inference;

use super::context::Context;
use crate::core::tree as core;
use crate::gallina::tree::{
    Binder, BinderKind, Definition, Global, Home, Local, Piece, Sentence, Term, Unit,
};
use crate::pieces;
use crate::typed::tree::Item;
use crate::typed::types::{Name, Passing, Type, TypeParam};

pub use data::field_local;
pub use expr::Terms;

/// The pure definitions of an item of the typed program. Rocq's own need none.
pub fn item(cx: &Context, index: usize) -> Vec<Unit> {
    let (name, build): (Global, Box<dyn FnOnce() -> Vec<Sentence>>) = match &cx.typed.items[index] {
        Item::Data(group) => (
            cx.data(group[0]).clone(),
            Box::new(|| data::declare(cx, group)),
        ),
        Item::Functions(group) => {
            let name = cx.typed_function(group[0]).clone();
            (name, Box::new(|| function::define(cx, group)))
        }
        Item::Alias {
            name, params, ty, ..
        } => return vec![alias(cx, name, params, ty)],
    };
    let is_ours = name.home() != Home::Rocq;
    Vec::from_iter(is_ours.then(|| cx.unit(&name, build())))
}

/// The pure definition of a lifted function; `None` for one that the user wrote.
pub fn lifted(cx: &Context, id: core::FunId) -> Option<Unit> {
    let function = cx.core.function(id);
    let core::Source::Lifted(meaning) = &function.source else {
        return None;
    };
    let scope = cx.function_scope(id);
    let terms = Terms::new(cx, &scope, &meaning.variables);
    let mut binders = scope.pure_binders();
    binders.extend(meaning.params.iter().map(|param| terms.binder(*param)));
    let result = cx.pure_type(&scope, &function.result);
    let name = cx.function(id);
    let definition = Definition::new(
        name.clone(),
        binders,
        Some(result),
        terms.term(&meaning.body),
    );
    Some(cx.unit(name, vec![definition.into()]))
}

fn alias(cx: &Context, name: &Name, params: &[TypeParam], ty: &Type) -> Unit {
    let scope = cx.scope_of(params);
    let binders = params.iter().zip(&scope.pure);
    let binders = binders.map(|(param, local)| type_binder(local, param.passing));
    let name = cx.alias(name);
    let body = cx.pure_type(&scope, ty);
    let definition = Definition::new(name.clone(), binders.collect(), Some(Term::Type), body);
    cx.unit(&name, vec![definition.into()])
}

fn type_binder(name: &Local, passing: Passing) -> Binder {
    Binder::typed(name, Term::Type).with_kind(match passing {
        Passing::Explicit => BinderKind::Explicit,
        Passing::Implicit | Passing::Maximal => BinderKind::Implicit,
    })
}

/// `Arguments name {A} _ [B]`, if any argument is implicit. `None` stands for a value.
pub(super) fn arguments<'a>(
    name: &Global,
    params: impl IntoIterator<Item = Option<(&'a Local, Passing)>>,
) -> Option<Sentence> {
    let params = Vec::from_iter(params);
    let implicit =
        |param: &Option<(_, Passing)>| param.is_some_and(|(_, p)| p != Passing::Explicit);
    let last = params.iter().rposition(implicit)?;
    // Rocq refuses `[A]` with no explicit argument after it.
    let last_explicit = params.iter().rposition(|param| !implicit(param));
    let mut pieces = pieces!["Arguments", name];
    for (index, param) in params.iter().enumerate().take(last + 1) {
        match param {
            None | Some((_, Passing::Explicit)) => pieces.push(Piece::Word("_")),
            Some((local, Passing::Implicit)) if Some(index) < last_explicit => {
                pieces.extend(pieces!["[", *local, "]"]);
            }
            Some((local, _)) => pieces.extend(pieces!["{", *local, "}"]),
        }
    }
    let is_open = |piece: &Piece| *piece == Piece::Word("[");
    if pieces.iter().any(is_open) && last + 1 < params.len() {
        pieces.push(Piece::Word("_"));
    }
    Some(Sentence::Command(pieces))
}
