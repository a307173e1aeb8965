//! Records how Rocq has a definition that we have read with other parameters, so that it can confirm
//! the reading.

use super::loader::{Loader, Role};
use crate::front::rocq::infer::decision::decided;
use crate::front::rocq::infer::function::Group;
use crate::front::rocq::infer::proposition::conclusion;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::Source;
use crate::front::rocq::syntax::tree::Definition;
use crate::front::rocq::syntax::tree::TermKind;
use crate::typed::foreign::Leading;
use crate::typed::foreign::{Foreign, Quoted, Stand};
use crate::typed::tree::Expr;
use crate::typed::tree::ExprKind;
use crate::typed::tree::FunId;
use crate::typed::tree::VarId;
use crate::typed::types::{DataId, Origin, Type};
use crate::typed::visit::subterms;

impl Loader<'_> {
    pub fn note_foreign_function(&mut self, id: FunId, definition: &Definition, group: &Group) {
        let Group {
            captured,
            has_decision,
            takes_decision,
            ..
        } = group;
        let (has_decision, takes_decision) = (*has_decision, *takes_decision);
        let is_lifted = self.env.lifted_from.is_some()
            || captured
                .iter()
                .any(|at| self.env.section[*at].source != Source::Plain);
        let is_padded = |expr: &Expr| matches!(expr.kind, ExprKind::Call(callee, ..) if self.checker().is_foreign(Entity::Function(callee)));
        let calls_such = !self.env.is_linked
            && !self.program.foreign.is_empty()
            && subterms(&self.program.functions[id.0].body).any(is_padded);
        let function = &mut self.program.functions[id.0];
        // The proof that a measure falls may use any hypothesis of the section.
        let is_open =
            function.descent.is_some() && !self.env.section.is_empty() && !self.env.is_linked;
        if !(has_decision || is_lifted || is_open || calls_such) {
            return;
        }
        let mut path = None;
        if self.file.role == Role::Prelude {
            path = Some(
                [
                    &function.name.modules[..],
                    std::slice::from_ref(&function.name.base),
                ]
                .concat(),
            );
            (function.name.origin, function.name.modules) = (Origin::Derived, Vec::new());
        }
        let is_function = |param: &VarId| matches!(function.variables[param.0].ty, Type::Fun(..));
        let functions = function
            .params
            .iter()
            .rposition(is_function)
            .filter(|_| takes_decision)
            .map_or(0, |last| last + 1);
        let count = function
            .type_param_places
            .iter()
            .copied()
            .chain([function.fixed, functions])
            .max()
            .unwrap_or(0);
        let stands = |is_type: bool, names: Vec<&str>| {
            let mut sources = captured
                .iter()
                .map(|at| &self.env.section[*at])
                .filter(|variable| variable.ty.is_none() == is_type);
            let stand =
                |name: &str| match sources.next().and_then(|variable| variable.source.member()) {
                    Some(member) => Stand::Constant(
                        self.env.members[member].0.clone(),
                        self.env.members[member].1,
                    ),
                    None => Stand::Named(name.to_owned()),
                };
            names.into_iter().map(stand).collect()
        };
        let values = captured
            .iter()
            .map(|at| &self.env.section[*at])
            .filter(|variable| variable.ty.is_some());
        let own = function
            .params
            .iter()
            .skip(function.fixed)
            .map(|param| is_function(param) && takes_decision);
        let leading = Some(Leading {
            decisions: values
                .map(|variable| variable.is_decision)
                .chain(own)
                .take(count)
                .collect(),
            types: stands(
                true,
                function
                    .type_params
                    .iter()
                    .map(|param| param.name.as_str())
                    .collect(),
            ),
            values: stands(
                false,
                (0..count)
                    .map(|position| function.param_name(position).unwrap_or("_"))
                    .collect(),
            ),
        });
        let is_decision = definition.result.as_ref().is_some_and(|result| {
            let mut result = conclusion(result);
            while let TermKind::Forall(_, inner) = &result.kind {
                result = conclusion(inner);
            }
            decided(result).is_some()
        });
        self.program.foreign.insert(
            function.name.clone(),
            Foreign {
                path,
                leading,
                is_decision,
                args: Vec::new(),
            },
        );
        self.development.compiled.extend(has_decision.then_some(id));
    }

    /// A type takes a bundle for its members, and nothing for a `Parameter`.
    pub fn note_foreign_data(&mut self, id: DataId, captured: &[usize]) {
        let variables = Vec::from_iter(captured.iter().map(|at| &self.env.section[*at]));
        if variables
            .iter()
            .all(|variable| variable.source == Source::Plain)
            && self.env.lifted_from.is_none()
        {
            return;
        }
        let data = &self.program.data[id.0];
        let mut taken = Vec::from_iter(
            variables
                .iter()
                .enumerate()
                .filter(|(_, variable)| !matches!(variable.source, Source::Parameter(_))),
        );
        taken.sort_by_key(|(index, _)| captured[*index]);
        taken.dedup_by_key(|(_, variable)| variable.declared);
        let taken = taken
            .into_iter()
            .map(|(index, variable)| match variable.source {
                Source::Member(_) => Quoted::Word("_".to_owned()),
                _ => Quoted::Type(index),
            });
        let args = taken
            .chain((captured.len()..data.params.len()).map(Quoted::Type))
            .collect();
        self.program.foreign.insert(
            data.name.clone(),
            Foreign {
                args,
                leading: Some(Leading::default()),
                ..Foreign::default()
            },
        );
    }
}
