//! Checks the potential and the invariant of a structure.

use crate::diagnostic::Span;
use crate::front::rocq::error::{At, ClaimProblem, Result};
use crate::front::rocq::infer::checker::{Checker, Local};
use crate::front::rocq::infer::data::type_params;
use crate::front::rocq::infer::type_term::{names_in, spine};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::{Binder, StructureKind, Term};
use crate::typed::termination::check_measure;
use crate::typed::tree::{Measure, StructureSpec};
use crate::typed::types::{DataId, Passing, Type, TypeParam};

impl Checker<'_> {
    pub fn structure_spec(
        mut self,
        kind: StructureKind,
        binders: &[Binder],
        body: &Term,
        span: Span,
    ) -> Result<StructureSpec> {
        let (measure, result, variable, form): (_, _, fn(usize) -> Type, _) = match kind {
            StructureKind::Potential => (
                Measure::Potential,
                Type::NAT,
                Type::ApproxVar,
                "write `potential (q : QueueA B) := ...` for a `Queue A`",
            ),
            StructureKind::Invariant => (
                Measure::Invariant,
                Type::Prop,
                Type::Var,
                "write `invariant (q : Queue A) := ...` for a `Queue A`",
            ),
        };
        let misfit = |span| ClaimProblem::StructureParameter(form).at(span);
        let (binder, declared) = binders.split_last().ok_or_else(|| misfit(span))?;
        type_params(declared).map_err(|error| misfit(error.span))?;
        let written = binder
            .ty
            .as_deref()
            .ok_or_else(|| misfit(binder.name.span))?;

        // The names in the parameter's type that are no types are its variables.
        let is_type = |name: &&str| {
            matches!(
                self.global(name),
                Some(Entity::Data(_) | Entity::Alias(_) | Entity::Failed(_))
            )
        };
        let names: Vec<_> = names_in(written)
            .into_iter()
            .filter(|name| !is_type(name))
            .collect();
        let head = spine(written).0;
        let captured = names_in(head)
            .into_iter()
            .filter_map(|name| match self.global(name)? {
                Entity::Data(data) => Some(Entity::Data(
                    self.program.data[data.0].approximates.unwrap_or(data),
                )),
                other => Some(other),
            });
        let supplied: Vec<_> = captured
            .flat_map(|entity| self.env.supplied(entity))
            .collect();
        self.type_names.clear();
        for position in supplied {
            let index = self.new_type(&self.env.section[position].name);
            self.section.insert(position, Local::Type(variable(index)));
        }
        for name in names {
            let index = self.new_type(name);
            self.bind(name, Local::Type(variable(index)));
        }
        let ty = self.ty(written)?;
        let ty = self.settle_declared(&ty, written.span)?;
        let generic: Vec<_> = (0..self.type_names.len()).map(variable).collect();
        let data = match (&ty, kind) {
            (Type::Data(DataId::T, _), _) => None,
            (Type::Data(data, args), _) if *args != generic || data.is_flat() => None,
            (Type::Data(data, _), StructureKind::Potential) => {
                self.program.data[data.0].approximates
            }
            (Type::Data(data, _), _) => {
                Some(*data).filter(|data| self.program.data[data.0].approximates.is_none())
            }
            _ => None,
        };
        let data = data.ok_or_else(|| misfit(written.span))?;

        let param = self.bind_value(&binder.name, ty);
        let mut exprs = [self.check(body, &result)?];
        let variables = self.finish_claims(&mut exprs, 1, Some((measure, data)))?;
        let [body] = exprs;
        check_measure(measure, param, &body, &variables, self.program)?;
        let type_params = self.type_names.into_iter().map(|name| TypeParam {
            name,
            passing: Passing::Maximal,
        });
        Ok(StructureSpec {
            span,
            data,
            type_params: type_params.collect(),
            param,
            body,
            variables,
        })
    }
}
