//! Checks a `Definition` or a group of `Fixpoint`s, and takes them out of their sections.

use super::checker::{Checker, Local, OwnType};
use super::finish::Numbering;
use super::header::Header;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Problem, Result};
use crate::front::rocq::scope::env::{inferred_passing, passing_of};
use crate::front::rocq::syntax::tree::Definition;
use crate::front::rocq::syntax::tree::Order;
use crate::typed::tree::Plugin;
use crate::typed::tree::{Claims, Expr, ExprKind, Function, VarId};
use crate::typed::types::{Name, Type, TypeParam};
use crate::typed::unify::substitute;
use crate::typed::visit::{subterms, try_each_mut};
use std::collections::BTreeSet;

/// Functions declared together. `decreasing` holds only what `{struct}` said.
pub struct Group {
    pub functions: Vec<Function>,
    /// The positions of the section variables that they take as leading parameters.
    pub captured: Vec<usize>,
    /// The measure of the only function, over its variables.
    pub measure: Option<(Expr, Plugin)>,
    /// Whether they have a decision other than one of Rocq's as the condition of an `if`.
    pub has_decision: bool,
    /// Whether their own parameters or results do.
    pub takes_decision: bool,
}

/// Adds the section variables that occur in a type, given how many there are.
pub fn note_section_types(ty: &Type, count: usize, used: &mut BTreeSet<usize>) {
    substitute(ty, &mut |variable| {
        used.extend((variable < count).then_some(variable));
        Type::Prop
    });
}

impl Checker<'_> {
    pub fn functions(
        mut self,
        definitions: &[Definition],
        names: Vec<Name>,
        is_fixpoint: bool,
    ) -> Result<Group> {
        for position in Vec::from_iter(self.lifted()) {
            self.section_variable(position, definitions[0].name.span)?;
        }
        let mut headers = Vec::new();
        for definition in definitions {
            headers.push(self.header(definition, is_fixpoint)?);
        }
        let takes_decision = self.decision.is_some();
        for (index, header) in headers.iter().enumerate() {
            self.members.push(header.member.clone());
            header
                .recursive
                .into_iter()
                .for_each(|name| self.bind(&name.text, Local::Member(index)));
        }
        let mut measure = None;
        for header in &headers {
            if let Some(Order::Measure(term, plugin)) = header.order {
                if headers.len() > 1 {
                    return Err(Construct::WellFounded.at(term.span));
                }
                measure = Some((term, header.names.clone(), *plugin));
            }
        }
        let mut bodies = Vec::new();
        for (header, definition) in headers.iter_mut().zip(definitions) {
            bodies.push(self.body(header).map_err(|error| {
                match &error.problem {
                    Problem::Name(NameProblem::Unknown { name, .. })
                        if *name == definition.name.text =>
                    {
                        NameProblem::NeedsKeyword {
                            name: name.clone(),
                            keyword: "Fixpoint",
                        }
                        .at(error.span)
                    }
                    _ => error,
                }
            })?);
        }
        self.confirm_recursive_calls()?;
        // It goes with the bodies until they are discharged.
        if let Some((term, names, _)) = &measure {
            self.rebind(names.clone());
            bodies.push(self.check(term, &Type::NAT)?);
        }
        for (header, definition) in headers.iter_mut().zip(definitions) {
            self.settle_header(header, definition)?;
        }
        self.settle_variables(0)?;
        bodies.iter_mut().try_for_each(|body| self.settle(body))?;

        let captured = self.captured(&bodies);
        let mut measure = measure.and_then(|(.., plugin)| Some((bodies.pop()?, plugin)));
        let parts = headers
            .iter()
            .zip(bodies)
            .zip(definitions.iter().zip(names));
        let functions = parts.map(|((header, body), (definition, name))| {
            self.discharge(
                header,
                (body, measure.as_mut().map(|(measure, _)| measure)),
                &captured,
                name,
                definition,
            )
        });
        let functions = functions.collect::<Result<_>>()?;
        let has_decision =
            self.decision.is_some() || captured.iter().any(|at| self.env.section[*at].is_decision);
        Ok(Group {
            functions,
            captured,
            measure,
            has_decision,
            takes_decision,
        })
    }

    fn body(&mut self, header: &mut Header) -> Result<Expr> {
        let point = self.bound();
        self.rebind(std::mem::take(&mut header.names));
        self.own_types = header
            .member
            .type_params
            .iter()
            .map(|own| Type::Var(own.variable))
            .collect();
        let (unbound, expected) = self.body_type(header, header.body.span)?;
        let bound = &header.member.params[..header.member.params.len() - unbound.len()];
        let mut body = self.destructured(bound, &header.patterns, header.body, &expected)?;
        self.unbind(point);
        self.saturate(&mut body, &unbound, &header.member.result)?;
        if header.recursive.is_some() || !self.is_function(&body.ty) {
            return Ok(body);
        }
        // A definition such as `fold_right Nat.add 0` gets the parameters that its type shows.
        let (params, body) = self.expand(body)?;
        header.member.params.extend(params);
        header.member.result = body.ty.clone();
        Ok(body)
    }

    fn settle_header(&self, header: &mut Header, definition: &Definition) -> Result<()> {
        for param in &header.member.params {
            let (variable, span) = &self.variables[param.0];
            self.settle_declared(&variable.ty, *span)?;
        }
        let span = definition
            .result
            .as_ref()
            .map_or(definition.name.span, |result| result.span);
        header.member.result = self.settle_declared(&header.member.result, span)?;
        match header.member.result {
            Type::Fun(..) => Err(Construct::ReturnedFunction.at(span)),
            _ => Ok(()),
        }
    }

    fn captured(&self, bodies: &[Expr]) -> Vec<usize> {
        let count = self.env.section.len();
        let mut used: BTreeSet<_> = self.section.keys().copied().collect();
        if count > 0 {
            let variables = self.variables.iter().map(|(variable, _)| &variable.ty);
            let exprs = bodies.iter().flat_map(subterms).map(|expr| &expr.ty);
            variables
                .chain(exprs)
                .for_each(|ty| note_section_types(ty, count, &mut used));
        }
        self.env.in_order(used)
    }

    fn discharge(
        &self,
        header: &Header,
        (mut body, measure): (Expr, Option<&mut Expr>),
        captured: &[usize],
        name: Name,
        definition: &Definition,
    ) -> Result<Function> {
        let (mut types, mut params) = (Vec::new(), Vec::<VarId>::new());
        for &position in captured {
            match self.section.get(&position) {
                Some(Local::Value(var)) => params.push(*var),
                _ => {
                    let declared = passing_of(self.env.section[position].brackets);
                    // A member comes first, but not before a type that it may mention.
                    let is_needed = captured.iter().any(|at| {
                        *at > position && self.env.section[*at].source.member().is_some()
                    });
                    let place = if is_needed { 0 } else { params.len() };
                    types.push(OwnType {
                        variable: position,
                        declared,
                        place,
                    });
                }
            }
        }
        let fixed = params.len();
        try_each_mut(&mut body, |expr| -> Result<()> {
            if let ExprKind::Call(callee, type_args, args) = &mut expr.kind
                && callee.0 >= self.program.functions.len()
            {
                type_args.splice(..0, types.iter().map(|own| Type::Var(own.variable)));
                args.splice(
                    ..0,
                    params.iter().map(|&param| self.use_of(param, expr.span)),
                );
            }
            Ok(())
        })?;
        let member = &header.member;
        let decreasing = self
            .structural_argument(header.order, &member.params)?
            .map(|at| at + fixed);
        types.extend(member.type_params.iter().map(|own| OwnType {
            place: own.place + fixed,
            ..*own
        }));
        params.extend(&member.params);

        let param_types: Vec<_> = params
            .iter()
            .map(|&param| self.type_of(param).clone())
            .collect();
        let type_param = |own: &OwnType| {
            let (later, settings) = (&param_types[own.place..], self.env.scope.settings());
            let passing =
                inferred_passing(own.declared, own.variable, later, &member.result, settings);
            TypeParam {
                name: self.type_names[own.variable].clone(),
                passing,
            }
        };
        let mut numbering = Numbering::new(self, types.iter().map(|own| own.variable).collect());
        let mut result = member.result.clone();
        params
            .iter_mut()
            .for_each(|param| numbering.variable(param));
        numbering.ty(&mut result);
        numbering.expr(&mut body)?;
        measure
            .into_iter()
            .try_for_each(|measure| numbering.expr(measure))?;
        Ok(Function {
            name,
            span: definition.name.span,
            type_params: distinct(types.iter().map(type_param).collect()),
            type_param_places: types.iter().map(|own| own.place).collect(),
            params,
            fixed,
            decreasing,
            result,
            body,
            variables: numbering.variables,
            free: false,
            claims: Claims::default(),
            descent: None,
            instance: None,
        })
    }
}

/// Renames type parameters that are `_` or that a later one hides.
pub fn distinct(mut params: Vec<TypeParam>) -> Vec<TypeParam> {
    for index in 0..params.len() {
        let name = params[index].name.clone();
        if name == "_" || params[index + 1..].iter().any(|later| later.name == name) {
            let stem = if name == "_" { "A" } else { &name };
            let mut candidates = (0..).map(|number| format!("{stem}{number}"));
            let unused =
                candidates.find(|candidate| params.iter().all(|param| param.name != *candidate));
            params[index].name = unused.unwrap_or(name);
        }
    }
    params
}
