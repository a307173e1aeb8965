//! Checks inductive types, records and type aliases, and takes them out of their sections.

use super::checker::{Checker, Local};
use super::finish::{Numbering, check_storable};
use super::function::{distinct, note_section_types};
use super::proposition::conclusion;
use super::resolve::Resolved;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result, TypeProblem, over_limit};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Alias, Signature, inferred_passing, passing_of};
use crate::front::rocq::syntax::tree::{
    Binder, Constructor, Definition, Inductive, Operator, Term, TermKind,
};
use crate::typed::limits;
use crate::typed::positivity;
use crate::typed::types::{Ctor, DataDecl, DataId, Field, Name, Passing, Type, TypeParam};
use std::collections::BTreeSet;

/// A field with the place of its type.
type Placed = (Option<String>, Type, Span);

/// Type parameters, each with its index as a `Type::Var`.
type Parameters = Vec<(usize, TypeParam)>;

pub fn type_params(binders: &[Binder]) -> Result<Vec<TypeParam>> {
    let param = |binder: &Binder| match binder.ty.as_deref().map(|ty| &ty.kind) {
        None | Some(TermKind::Sort | TermKind::Hole) => Ok(TypeParam {
            name: binder.name.text.clone(),
            passing: passing_of(binder.brackets),
        }),
        Some(_) => Err(Construct::ValueParameter.at(binder.name.span)),
    };
    binders.iter().map(param).collect()
}

fn check_sort(sort: Option<&Term>) -> Result<()> {
    match sort {
        None
        | Some(Term {
            kind: TermKind::Sort,
            ..
        }) => Ok(()),
        Some(other) => Err(Construct::IndexedType.at(other.span)),
    }
}

impl Checker<'_> {
    fn bind_types(&mut self, params: Vec<TypeParam>) -> Parameters {
        let bind = |param: TypeParam| {
            let variable = self.new_type(&param.name);
            self.bind(&param.name, Local::Type(Type::Var(variable)));
            (variable, param)
        };
        params.into_iter().map(bind).collect()
    }

    /// The section's types that occur in `types`, followed by a definition's own parameters.
    fn with_captured<'t>(
        &self,
        own: Parameters,
        types: impl Iterator<Item = &'t Type>,
    ) -> (Vec<usize>, Parameters) {
        let mut used = BTreeSet::new();
        types.for_each(|ty| note_section_types(ty, self.env.section.len(), &mut used));
        let param = |&position: &usize| {
            let variable = &self.env.section[position];
            (
                position,
                TypeParam {
                    name: variable.name.clone(),
                    passing: passing_of(variable.brackets),
                },
            )
        };
        let used = self.env.in_order(
            used.into_iter()
                .chain(self.lifted())
                .collect::<BTreeSet<_>>()
                .into_iter()
                .filter(|at| self.env.section[*at].ty.is_none()),
        );
        let params = used.iter().map(param).chain(own).collect();
        (used, params)
    }

    /// Completes the declarations `self.declaring`, which so far have only names and parameters.
    pub fn inductives(
        mut self,
        types: &[Inductive],
        is_recursive: bool,
    ) -> Result<(Vec<DataDecl>, Vec<usize>)> {
        let first = &self.program.data[self.declaring[0].0].params;
        let own = self.bind_types(first.clone());
        let mut all = Vec::new();
        for (inductive, &id) in types.iter().zip(self.declaring) {
            check_sort(inductive.sort.as_ref())?;
            if self.program.data[id.0].params != *first {
                return Err(TypeProblem::DifferentParameters.at(inductive.name.span));
            }
            let itself = Type::Data(
                id,
                own.iter()
                    .map(|(variable, _)| Type::Var(*variable))
                    .collect(),
            );
            let fields = inductive
                .constructors
                .iter()
                .map(|ctor| self.without_decision(|checker| checker.fields(ctor, &itself)));
            all.push(fields.collect::<Result<Vec<_>>>()?);
        }
        for (_, ty, span) in all.iter().flatten().flatten() {
            if !is_recursive && ty.any(&|part| positivity::is_among(part, self.declaring)) {
                let name = types[0].name.text.clone();
                return Err(NameProblem::NeedsKeyword {
                    name,
                    keyword: "Inductive",
                }
                .at(*span));
            }
            positivity::check(ty, self.declaring, &self.program.data)
                .map_err(|problem| problem.at(*span))?;
        }
        let (captured, params) =
            self.with_captured(own, all.iter().flatten().flatten().map(|(_, ty, _)| ty));
        let declarations =
            types
                .iter()
                .zip(self.declaring)
                .zip(all)
                .map(|((inductive, &id), ctors)| {
                    let ctors = inductive.constructors.iter().zip(ctors);
                    DataDecl {
                        params: distinct(params.iter().map(|(_, param)| param.clone()).collect()),
                        ctors: ctors
                            .map(|(ctor, fields)| {
                                self.discharge_ctor(id, ctor, fields, &params, &captured)
                            })
                            .collect(),
                        ..self.program.data[id.0].clone()
                    }
                });
        Ok((declarations.collect(), captured))
    }

    fn fields(&mut self, ctor: &Constructor, itself: &Type) -> Result<Vec<Placed>> {
        let point = self.bound();
        let mut fields = Vec::new();
        self.named_fields(&ctor.binders, &mut fields)?;
        let mut rest = ctor.ty.as_ref();
        while let Some(term) = rest.take() {
            match &term.kind {
                TermKind::Forall(binders, body) => {
                    self.named_fields(binders, &mut fields)?;
                    rest = Some(body);
                }
                TermKind::Binary(Operator::Arrow, field, others) => {
                    fields.push((None, self.ty(field)?, field.span));
                    rest = Some(others);
                }
                _ => {
                    let built = self.ty(term)?;
                    self.unknowns
                        .unify(itself, &built)
                        .map_err(|_| Construct::IndexedType.at(term.span))?;
                }
            }
        }
        self.unbind(point);
        if fields.len() > limits::WIDTH {
            return Err(over_limit("fields", limits::WIDTH, ctor.name.span));
        }
        for (_, ty, span) in &mut fields {
            check_storable(&self.resolve(ty, *span)?, *span)?;
            *ty = self.settle_declared(ty, *span)?;
        }
        Ok(fields)
    }

    fn named_fields(&mut self, binders: &[Binder], fields: &mut Vec<Placed>) -> Result<()> {
        for binder in binders {
            let ty = self.binder_type(binder)?;
            let var = self.bind_value(&binder.name, ty.clone());
            let span = binder.ty.as_ref().map_or(binder.name.span, |ty| ty.span);
            fields.push((self.variables[var.0].0.name.clone(), ty, span));
        }
        Ok(())
    }

    fn discharge_ctor(
        &self,
        id: DataId,
        ctor: &Constructor,
        fields: Vec<Placed>,
        params: &Parameters,
        captured: &[usize],
    ) -> Ctor {
        let variables: Vec<_> = params.iter().map(|(variable, _)| *variable).collect();
        let itself = Type::Data(id, variables.iter().copied().map(Type::Var).collect());
        let passing = |arguments: &[Type]| -> Vec<Passing> {
            let settings = self.env.scope.settings();
            let infer = |(variable, param): &(usize, TypeParam)| {
                inferred_passing(param.passing, *variable, arguments, &itself, settings)
            };
            params.iter().map(infer).collect()
        };
        let mut types: Vec<_> = fields.iter().map(|(_, ty, _)| ty.clone()).collect();
        types.iter_mut().for_each(|ty| self.supply(ty, captured));
        let (of_ctor, of_field) = (passing(&types), passing(std::slice::from_ref(&itself)));
        let mut numbering = Numbering::new(self, variables);
        let field = |((name, ..), mut ty): (Placed, Type)| {
            numbering.ty(&mut ty);
            Field {
                name,
                ty,
                passing: of_field.clone(),
            }
        };
        Ctor {
            name: Name {
                base: ctor.name.text.clone(),
                ..self.program.data[id.0].name.clone()
            },
            passing: of_ctor,
            fields: fields.into_iter().zip(types).map(field).collect(),
        }
    }

    /// Gives the types being declared the section's variables as their first arguments.
    fn supply(&self, ty: &mut Type, captured: &[usize]) {
        match ty {
            Type::Thunk(inner) => self.supply(inner, captured),
            Type::Data(data, args) => {
                args.iter_mut().for_each(|arg| self.supply(arg, captured));
                if self.declaring.contains(data) {
                    args.splice(..0, captured.iter().copied().map(Type::Var));
                }
            }
            _ => {}
        }
    }

    pub fn is_alias(&self, definition: &Definition) -> bool {
        let is_bound = |name: &str| {
            definition
                .binders
                .iter()
                .find(|binder| binder.name.text == name)
        };
        let names = super::shape::names_in(&definition.body);
        let first = match &definition.body.kind {
            TermKind::Name(_) | TermKind::Binary(..) => names.first().copied().and_then(is_bound),
            TermKind::Apply(head, _) => super::shape::names_in(head)
                .first()
                .copied()
                .and_then(is_bound),
            _ => None,
        };
        let is_sort = |term: &Term| matches!(term.kind, TermKind::Sort);
        match (&definition.result, first) {
            (Some(result), _) => is_sort(conclusion(result)),
            (None, Some(binder)) => {
                binder.ty.as_deref().is_some_and(is_sort)
                    || matches!(definition.body.kind, TermKind::Binary(Operator::Arrow, ..))
            }
            (None, None) => self.is_type(&definition.body),
        }
    }

    /// The type that a body such as `list` names without its arguments.
    fn bare_type(&mut self, body: &Term) -> Result<Option<(Entity, Signature)>> {
        let TermKind::Name(reference) = &body.kind else {
            return Ok(None);
        };
        Ok(match self.lookup(&reference.name, body.span)? {
            Resolved::Global(entity @ (Entity::Data(_) | Entity::Alias(_))) => {
                Some((entity, self.signature(entity, body.span)?))
            }
            _ => None,
        })
    }

    pub fn alias(
        mut self,
        binders: &[Binder],
        body: &Term,
        name: Name,
    ) -> Result<(Alias, Vec<usize>)> {
        let mut own = self.bind_types(type_params(binders)?);
        let ty = match self.bare_type(body)? {
            Some((
                entity,
                Signature {
                    type_params,
                    result,
                    ..
                },
            )) => {
                let mut types = self.supplied_types(entity, body.span)?;
                let more = self.bind_types(type_params[types.len()..].to_vec());
                types.extend(more.iter().map(|(variable, _)| Type::Var(*variable)));
                own.extend(more);
                result.instantiate(&types)
            }
            None => self.ty(body)?,
        };
        let mut ty = self.settle_declared(&ty, body.span)?;
        let (captured, params) = self.with_captured(own, [&ty].into_iter());
        let (variables, params) = params.into_iter().unzip();
        Numbering::new(&self, variables).ty(&mut ty);
        Ok((
            Alias {
                name,
                span: None,
                params: distinct(params),
                ty,
                is_decision: self.decision.is_some(),
            },
            captured,
        ))
    }
}
