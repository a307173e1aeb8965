//! Finds the parameters of a top-level function, whether they are written as binders, in its type
//! or by `fun` and `fix` in its body.

use super::apply::{Head, Target};
use super::checker::{Checker, Local, Member, OwnType};
use super::closure::evident_binders;
use super::shape::{binds_type, names_in};
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Result, over_limit};
use crate::front::rocq::scope::env::{inferred_passing, passing_of};
use crate::front::rocq::syntax::tree::{
    Binder, Definition, Ident, Operator, Order, Pattern, Term, TermKind,
};
use crate::typed::limits;
use crate::typed::tree::{FunId, VarId};
use crate::typed::types::{Type, TypeParam};
use crate::typed::unify::{function_type, has_unknown, substitute};
use std::collections::VecDeque;

pub struct Header<'t> {
    pub member: Member,
    /// The name by which the body can call the function.
    pub recursive: Option<&'t Ident>,
    pub order: Option<&'t Order>,
    pub names: Vec<(String, Local)>,
    pub patterns: Vec<(VarId, &'t Pattern)>,
    /// The last parameters, for which the body has no binder.
    pub unbound: VecDeque<Local>,
    pub body: &'t Term,
}

impl<'t> Checker<'_> {
    pub fn header(&mut self, definition: &'t Definition, is_fixpoint: bool) -> Result<Header<'t>> {
        let point = self.bound();
        self.own_types.clear();
        let member = Member {
            type_params: Vec::new(),
            outside: 0,
            params: Vec::new(),
            result: self.fresh(),
        };
        let mut header = Header {
            member,
            recursive: is_fixpoint.then_some(&definition.name),
            order: definition.order.as_ref(),
            names: Vec::new(),
            patterns: Vec::new(),
            unbound: VecDeque::new(),
            body: &definition.body,
        };
        self.add_binders(&mut header, &definition.binders, definition.result.as_ref())?;
        let mut is_open = definition.result.is_none();
        if let Some(result) = &definition.result {
            self.add_result(&mut header, result)?;
        }
        loop {
            let can_take = |binders: &[Binder]| is_open || binders.len() <= header.unbound.len();
            let unbound_values = header
                .unbound
                .iter()
                .filter(|slot| matches!(slot, Local::Value(_)))
                .count();
            let has_values = header.member.params.len() > unbound_values;
            match &header.body.kind {
                TermKind::Fun(binders, body) if can_take(binders) => {
                    self.add_binders(&mut header, binders, None)?;
                    header.body = body;
                }
                // Entering a definition without value parameters is free, so this is a `Fixpoint`.
                TermKind::Fix(fix)
                    if header.recursive.is_none() && !has_values && can_take(&fix.binders) =>
                {
                    let unbound_types = header.unbound.len() - unbound_values;
                    header.member.outside = header.member.type_params.len() - unbound_types;
                    self.add_binders(&mut header, &fix.binders, fix.result.as_ref())?;
                    match &fix.result {
                        Some(result) if is_open => self.add_result(&mut header, result)?,
                        Some(result) => {
                            let declared = self.ty(result)?;
                            self.unify(
                                &self.body_type(&header, result.span)?.1,
                                &declared,
                                result.span,
                            )?;
                        }
                        None => {}
                    }
                    is_open &= fix.result.is_none();
                    (header.recursive, header.order, header.body) =
                        (Some(&fix.name), fix.order.as_ref(), &fix.body);
                }
                _ => break,
            }
        }
        // Recursive calls need to know how many parameters there are.
        if is_open && header.recursive.is_some() {
            for name in evident_binders(header.body) {
                let ty = self.fresh();
                let var = self.variable(Some(&name.text), ty, name.span);
                header.member.params.push(var);
                header.unbound.push_back(Local::Value(var));
            }
        }
        header.names = self.unbind(point);
        Ok(header)
    }

    /// The parameters that the body has yet to take, and so the type of the body.
    pub fn body_type(&self, header: &Header, span: Span) -> Result<(Vec<VarId>, Type)> {
        let value = |slot: &Local| match slot {
            Local::Value(var) => Ok(*var),
            _ => Err(Construct::PolymorphicLocal.at(span)),
        };
        let params = header
            .unbound
            .iter()
            .map(value)
            .collect::<Result<Vec<_>>>()?;
        let types = params
            .iter()
            .map(|&param| self.type_of(param).clone())
            .collect();
        Ok((params, function_type(types, header.member.result.clone())))
    }

    fn add_binders(
        &mut self,
        header: &mut Header<'t>,
        binders: &'t [Binder],
        result: Option<&Term>,
    ) -> Result<()> {
        let types = binders
            .iter()
            .filter_map(|binder| binder.ty.as_deref())
            .chain(result);
        let later: Vec<_> = types.flat_map(names_in).collect();
        for binder in binders {
            let slot = match header.unbound.pop_front() {
                Some(Local::Value(var)) => {
                    let ty = self.binder_type(binder)?;
                    self.unify(self.type_of(var), &ty, binder.name.span)?;
                    let name = Some(binder.name.text.clone()).filter(|name| name != "_");
                    self.variables[var.0].0.name = name;
                    Local::Value(var)
                }
                Some(ty) => ty,
                None => self.add_parameter(&mut header.member, binder, &later)?,
            };
            if let (Local::Value(var), Some(pattern)) = (&slot, &binder.pattern) {
                header.patterns.push((*var, pattern));
            }
            self.bind(&binder.name.text, slot);
        }
        Ok(())
    }

    fn add_parameter(
        &mut self,
        member: &mut Member,
        binder: &Binder,
        later: &[&str],
    ) -> Result<Local> {
        if member.params.len() + member.type_params.len() >= limits::WIDTH {
            return Err(over_limit("parameters", limits::WIDTH, binder.name.span));
        }
        if binds_type(binder, later) {
            let variable = self.new_type(&binder.name.text);
            let (declared, place) = (passing_of(binder.brackets), member.params.len());
            member.type_params.push(OwnType {
                variable,
                declared,
                place,
            });
            self.own_types.push(Type::Var(variable));
            return Ok(Local::Type(Type::Var(variable)));
        }
        let ty = self.binder_type(binder)?;
        let var = self.variable(Some(&binder.name.text), ty, binder.name.span);
        member.params.push(var);
        Ok(Local::Value(var))
    }

    /// Reads `forall A, list A -> nat` as two more parameters and a result.
    fn add_result(&mut self, header: &mut Header<'t>, mut result: &'t Term) -> Result<()> {
        let point = self.bound();
        loop {
            match &result.kind {
                TermKind::Forall(binders, body) => {
                    let later = names_in(result);
                    for binder in binders {
                        let slot = self.add_parameter(&mut header.member, binder, &later)?;
                        self.bind(&binder.name.text, slot.clone());
                        header.unbound.push_back(slot);
                    }
                    result = body;
                }
                TermKind::Binary(Operator::Arrow, param, rest)
                    if header.member.params.len() < limits::WIDTH =>
                {
                    let ty = self.ty(param)?;
                    let var = self.variable(None, ty, param.span);
                    header.member.params.push(var);
                    header.unbound.push_back(Local::Value(var));
                    result = rest;
                }
                _ => break,
            }
        }
        // An alias can hide further arrows.
        let declared = self.ty(result)?;
        let (params, ty) = self.parameters_of(&declared, result.span);
        header
            .unbound
            .extend(params.iter().copied().map(Local::Value));
        header.member.params.extend(params);
        header.member.result = ty;
        self.unbind(point);
        Ok(())
    }

    /// A member's parameter and result types, as far as they are known, at some type arguments.
    fn member_type(&self, index: usize, types: &[Type], span: Span) -> Result<(Vec<Type>, Type)> {
        let member = &self.members[index];
        let mut argument = |variable| {
            let own = member
                .type_params
                .iter()
                .position(|own| own.variable == variable);
            own.map_or(Type::Var(variable), |at| types[at].clone())
        };
        let mut instance = |ty: &Type| Ok(substitute(&self.resolve(ty, span)?, &mut argument));
        let params = member
            .params
            .iter()
            .map(|&param| instance(self.type_of(param)))
            .collect::<Result<_>>()?;
        Ok((params, instance(&member.result)?))
    }

    pub fn member_head(&mut self, index: usize, span: Span) -> Result<Head> {
        let Member {
            type_params: own,
            outside,
            ..
        } = self.members[index].clone();
        let mut types: Vec<_> = own.iter().map(|own| Type::Var(own.variable)).collect();
        let (params, result) = self.member_type(index, &types, span)?;
        let param = |own: &OwnType| {
            let settings = self.env.scope.settings();
            let passing = inferred_passing(
                own.declared,
                own.variable,
                &params[own.place..],
                &result,
                settings,
            );
            (
                TypeParam {
                    name: self.type_names[own.variable].clone(),
                    passing,
                },
                own.place,
            )
        };
        let type_params = own[outside..].iter().map(param).collect();
        let is_incomplete = params.iter().chain([&result]).any(has_unknown);

        types[outside..].fill_with(|| self.unknowns.fresh());
        let (params, result) = self.member_type(index, &types, span)?;
        if is_incomplete {
            let assumed = function_type(params.clone(), result.clone());
            self.recursive_calls
                .push((index, types.clone(), assumed, span));
        }
        let target = Target::Member(FunId(self.program.functions.len() + index));
        Ok(Head {
            target,
            types,
            type_params,
            supplied: Vec::new(),
            params,
            result,
        })
    }

    /// Confirms the calls that were checked while their function's types were partly unknown.
    pub fn confirm_recursive_calls(&self) -> Result<()> {
        self.recursive_calls
            .iter()
            .try_for_each(|(index, types, assumed, span)| {
                let (params, result) = self.member_type(*index, types, *span)?;
                self.unify(assumed, &function_type(params, result), *span)
            })
    }
}
