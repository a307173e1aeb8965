//! The source program as ordinary Rocq, under the user's names and implicit arguments.

mod data;
pub mod equation;
mod expr;
mod function;
mod implicit;
mod inference;
pub mod linked;
pub mod reading;

use super::context::{Context, Purpose};
use crate::core::tree as core;
use crate::gallina::tree::{Definition, Global, Home, Sentence, Term, Unit};
use crate::typed::tree::Item;
use crate::typed::types::Origin;
use crate::typed::types::{Name, Type, TypeParam};
use implicit::type_binder;

pub use data::field_local;
pub use expr::Terms;
pub(super) use implicit::arguments;

/// The pure definitions of an item of the typed program. Rocq's own need none.
pub fn item(cx: &Context, index: usize) -> Vec<Unit> {
    if matches!(&cx.typed.items[index], Item::Functions(group) if cx.typed.functions[group[0].0].instance.is_some())
    {
        return Vec::new();
    }
    let is_measure = matches!(&cx.typed.items[index], Item::Functions(group) if cx.typed.functions[group[0].0].name.origin == Origin::Derived);
    if let Purpose::Linked(_) = cx.purpose
        && !is_measure
    {
        return Vec::from_iter(linked::abbreviations(cx, index));
    }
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

/// The functions that pragmas define.
pub fn helpers<'a>(cx: &'a Context) -> impl Iterator<Item = Unit> + 'a {
    let groups = cx.typed.helpers.iter();
    groups.map(|group| cx.unit(cx.typed_function(group[0]), function::define(cx, group)))
}

/// The pure definition of a lifted function; `None` for one that the user wrote.
pub fn lifted(cx: &Context, id: core::FunId) -> Option<Unit> {
    let function = cx.core.function(id);
    let core::Source::Lifted(meaning) = &function.source else {
        return None;
    };
    let scope = cx.function_scope(id);
    let terms = Terms::of_code(cx, &scope, &meaning.variables);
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
