//! Checks the potential and the invariant of a structure.

use indexmap::IndexSet;

use super::finish::{Own, approximated};
use crate::diagnostic::Span;
use crate::front::rocq::error::{At, ClaimProblem, Result};
use crate::front::rocq::infer::checker::{Checker, Local};
use crate::front::rocq::infer::data::type_params;
use crate::front::rocq::infer::shape::{names_in, spine};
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
        let is_potential = kind == StructureKind::Potential;
        let (measure, result, form) = match kind {
            StructureKind::Potential => (
                Measure::Potential,
                Type::NAT,
                "for a `Queue A`, write `potential (d : QueueA B) := ...` or `potential (q : Queue A) (d : QueueA B) := ...`",
            ),
            StructureKind::Invariant => (
                Measure::Invariant,
                Type::Prop,
                "write `invariant (q : Queue A) := ...` for a `Queue A`",
            ),
        };
        let misfit = |span| ClaimProblem::StructureParameter(form).at(span);
        let (binder, mut declared) = binders.split_last().ok_or_else(|| misfit(span))?;
        let mut version = None;
        if let Some((last, earlier)) = declared.split_last()
            && is_potential
            && type_params(std::slice::from_ref(last)).is_err()
        {
            version = Some((
                last,
                self.structure_binder(last, false)?
                    .ok_or_else(|| misfit(place(last)))?,
            ));
            declared = earlier;
        }
        type_params(declared).map_err(|error| misfit(error.span))?;
        let of_version = self.section.clone();
        let own = self.structure_binder(binder, is_potential)?;
        // In the body, a section's type is that of the version if there is one.
        self.section.extend(of_version);
        let own = own.filter(|own| {
            version
                .iter()
                .all(|(_, version)| (version.data, &version.args) == (own.data, &own.args))
        });
        let Parameter {
            data,
            args,
            ty,
            type_params,
        } = own.ok_or_else(|| misfit(place(binder)))?;
        let version = version.map(|(binder, version)| {
            (
                self.bind_value(&binder.name, version.ty),
                version.type_params,
            )
        });
        let param = self.bind_value(&binder.name, ty);
        let params = Vec::from_iter(version.iter().map(|(version, _)| *version).chain([param]));
        let (mut exprs, arity) = ([self.check(body, &result)?], params.len());
        let variables = self.finish_claims(
            &mut exprs,
            arity,
            Some(Own {
                measure,
                data,
                args: &args,
                arity,
            }),
        )?;
        let [body] = exprs;
        let decreasing = check_measure(measure, &params, &body, &variables, self.program)?;
        Ok(StructureSpec {
            span,
            data,
            args,
            type_params,
            version,
            param,
            decreasing,
            body,
            variables,
        })
    }

    /// Binds the variables in the type of a parameter. `None` unless that is a structure, or the
    /// demands on one.
    fn structure_binder(&mut self, binder: &Binder, is_demand: bool) -> Result<Option<Parameter>> {
        let variable: fn(usize) -> Type = if is_demand {
            Type::ApproxVar
        } else {
            Type::Var
        };
        let Some(written) = binder.ty.as_deref() else {
            return Ok(None);
        };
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
        let names = IndexSet::<_>::from_iter(names);
        let captured =
            names_in(spine(written).0)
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
        let own = match is_demand {
            true => approximated(&ty, self),
            false => Some(ty.clone()).filter(|ty| !ty.any(&|part| matches!(part, Type::Data(data, _) if *data == DataId::T || self.program.data[data.0].approximates.is_some()))),
        };
        let is_used = |index: usize| ty.any(&|part| *part == variable(index));
        let data = match own {
            Some(Type::Data(data, args))
                if !data.is_flat()
                    && (0..self.type_names.len()).all(is_used)
                    && !ty.any(&|part| matches!(part, Type::Fun(..))) =>
            {
                Some((data, args))
            }
            _ => None,
        };
        let param = |name: &String| TypeParam {
            name: name.clone(),
            passing: Passing::Maximal,
        };
        let type_params = self.type_names.iter().map(param).collect();
        Ok(data.map(|(data, args)| Parameter {
            data,
            args,
            ty,
            type_params,
        }))
    }
}

struct Parameter {
    data: DataId,
    args: Vec<Type>,
    ty: Type,
    type_params: Vec<TypeParam>,
}

fn place(binder: &Binder) -> Span {
    binder.ty.as_ref().map_or(binder.name.span, |ty| ty.span)
}
