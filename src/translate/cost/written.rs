//! What the user wrote of a core function.

use crate::core::tree::{FunId, Source};
use crate::diagnostic::Span;
use crate::translate::context::Context;
use crate::typed::tree as typed;

/// The typed function behind a core function that was written as it stands.
pub fn source<'a>(cx: &Context<'a>, id: FunId) -> Option<&'a typed::Function> {
    match cx.core.function(id).source {
        Source::Written(source) => Some(&cx.typed.functions[source.0]),
        Source::Lifted(_) => None,
    }
}

pub fn is_operation(cx: &Context, id: FunId) -> bool {
    source(cx, id).is_some_and(|function| function.claims.amortized.is_some())
}

pub fn has_claims(cx: &Context, id: FunId) -> bool {
    let states = |claims: &typed::Claims| !claims.costs.is_empty() || !claims.ensures.is_empty();
    is_operation(cx, id) || source(cx, id).is_some_and(|function| states(&function.claims))
}

pub fn owner(cx: &Context, id: FunId) -> (String, Span) {
    let function = cx.core.function(id);
    (function.name.base.clone(), function.span)
}
