//! The earlier claims that a stub has as hypotheses.

use super::claims::claim_names;
use super::potential::laws::law_names;
use super::written::{is_operation, source};
use crate::core::tree::{FunId, Source};
use crate::gallina::tree::Global;
use crate::translate::context::Context;
use crate::typed::tree::{self as typed, ExprKind};
use crate::typed::visit;
use indexmap::IndexSet;
use std::collections::HashMap;

/// How many functions a stub knows of. It keeps the stubs linear in a long chain of calls.
const REACH: usize = 48;

pub struct Reach<'a> {
    cx: &'a Context<'a>,
    pub written: HashMap<typed::FunId, FunId>,
    /// The position of each function's group.
    pub groups: HashMap<FunId, usize>,
}

impl<'a> Reach<'a> {
    pub fn new(cx: &'a Context<'a>) -> Reach<'a> {
        let functions = cx.core.functions.iter().enumerate();
        let written = functions.filter_map(|(index, function)| match function.source {
            Source::Written(source) => Some((source, FunId(index))),
            Source::Lifted(_) => None,
        });
        let groups = cx.core.groups.iter().enumerate();
        let groups = groups.flat_map(|(index, group)| {
            group
                .roots
                .iter()
                .chain(&group.nested)
                .map(move |id| (*id, index))
        });
        Reach {
            cx,
            written: written.collect(),
            groups: groups.collect(),
        }
    }

    /// The claims of a function's group, of what that calls and of what their claims name: callees
    /// first.
    pub fn claims(&self, id: FunId) -> Vec<Global> {
        let (cx, typed) = (self.cx, self.cx.typed);
        let group = &cx.core.groups[self.groups[&id]];
        let mut reached: IndexSet<FunId> =
            group.roots.iter().chain(&group.nested).copied().collect();
        let (own, mut next) = (reached.len(), 0);
        while let Some(&id) = reached
            .get_index(next)
            .filter(|_| next < own || reached.len() < REACH)
        {
            cx.core
                .function(id)
                .body
                .each_call(&mut |call| _ = reached.insert(call.function));
            let measures = typed
                .invariant
                .iter()
                .chain(&typed.potential)
                .map(|spec| &spec.body);
            let claims = source(cx, id).into_iter().flat_map(visit::claims);
            for expr in claims
                .chain(measures.filter(|_| is_operation(cx, id)))
                .flat_map(visit::subterms)
            {
                if let ExprKind::Call(callee, ..) = &expr.kind {
                    reached.extend(self.written.get(callee));
                }
            }
            next += 1;
        }
        reached.sort_by_key(|id| self.groups[id]);
        let claims = reached.into_iter().flat_map(|id| claim_names(cx, id));
        law_names(cx).into_iter().chain(claims).collect()
    }
}
