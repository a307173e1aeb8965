//! Checks the claims of a function.

use crate::diagnostic::Span;
use crate::front::rocq::error::{At, ClaimProblem, Error, NameProblem, Problem, Result};
use crate::front::rocq::infer::checker::{Checker, Local};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::{ClaimKind, Term};
use crate::typed::instance::takes_comparisons;
use crate::typed::standin::{approximation, slot_approximation};
use crate::typed::tree::{ClaimScope, Claims, FunId, Function, VarId, Variable};
use crate::typed::types::Type;

pub type Claim = (ClaimKind, Term, Span);

impl Checker<'_> {
    /// The claims of a function, and its table of variables with theirs added.
    pub fn claims(mut self, id: FunId, written: &[Claim]) -> Result<(Claims, Vec<Variable>)> {
        let function = &self.program.functions[id.0];
        if function
            .params
            .iter()
            .any(|param| matches!(function.variables[param.0].ty, Type::Fun(..)))
            && !takes_comparisons(function)
        {
            return Err(ClaimProblem::HigherOrder.at(written[0].2));
        }
        self.variables = function
            .variables
            .iter()
            .map(|variable| (variable.clone(), function.span))
            .collect();
        let scope = self.claim_scope(function);
        let kept = self.variables.len();
        let mut exprs = Vec::new();
        for (kind, term, _) in written {
            let point = self.bound();
            if *kind != ClaimKind::Amortized {
                self.bind_named(
                    scope
                        .demands
                        .iter()
                        .flatten()
                        .chain([&scope.out, &scope.out_demand]),
                );
            }
            self.bind_parameters(id, function);
            let is_bound = matches!(kind, ClaimKind::Cost | ClaimKind::Amortized);
            let checked = self.check(term, &if is_bound { Type::NAT } else { Type::Prop });
            exprs.push(checked.map_err(|error| self.explain_unknown(error, *kind))?);
            self.unbind(point);
        }
        let variables = self.finish_claims(&mut exprs, kept, None)?;
        let mut claims = Claims {
            scope: Some(scope),
            ..Claims::default()
        };
        for ((kind, _, span), expr) in written.iter().zip(exprs) {
            match kind {
                ClaimKind::Requires => claims.requires.push(expr),
                ClaimKind::Cost => claims.costs.push(expr),
                ClaimKind::Ensures => claims.ensures.push(expr),
                ClaimKind::Amortized if claims.amortized.is_none() => claims.amortized = Some(expr),
                ClaimKind::Amortized => return Err(ClaimProblem::Repeated("amortized").at(*span)),
            }
        }
        Ok((claims, variables))
    }

    /// Says why a name that claims usually have is missing from this one.
    fn explain_unknown(&self, error: Box<Error>, kind: ClaimKind) -> Box<Error> {
        let Problem::Name(NameProblem::Unknown { name, .. }) = &error.problem else {
            return error;
        };
        let parameter = name
            .strip_suffix('D')
            .filter(|stem| matches!(self.local(stem), Some(Local::Value(_))));
        match parameter {
            _ if kind == ClaimKind::Amortized
                && (parameter.is_some() || name == "out" || name == "outD") =>
            {
                ClaimProblem::InBudget(name.clone()).at(error.span)
            }
            Some(parameter) => ClaimProblem::Strict(parameter.to_owned()).at(error.span),
            None => error,
        }
    }

    fn claim_scope(&mut self, function: &Function) -> ClaimScope {
        let span = function.span;
        let out = self.variable(Some("out"), function.result.clone(), span);
        let out_demand = self.variable(
            Some("outD"),
            approximation(&function.result, Type::ApproxVar, &self.env.standins),
            span,
        );
        let demand = |param: &VarId| {
            let Variable { name, ty } = &function.variables[param.0];
            if let Type::Fun(..) = ty {
                return None;
            }
            let ty = slot_approximation(
                ty,
                Type::ApproxVar,
                self.program.dialect,
                &self.env.standins,
            );
            let name = name.as_ref().map(|name| format!("{name}D"));
            (!ty.is_flat()).then(|| self.variable(name.as_deref(), ty, span))
        };
        ClaimScope {
            out,
            out_demand,
            demands: function.params.iter().map(demand).collect(),
        }
    }

    fn bind_named<'v>(&mut self, vars: impl Iterator<Item = &'v VarId>) {
        for &var in vars {
            if let Some(name) = self.variables[var.0].0.name.clone() {
                self.bind(&name, Local::Value(var));
            }
        }
    }

    fn bind_parameters(&mut self, id: FunId, function: &Function) {
        self.type_names = function
            .type_params
            .iter()
            .map(|param| param.name.clone())
            .collect();
        for (index, param) in function.type_params.iter().enumerate() {
            self.bind(&param.name, Local::Type(Type::Var(index)));
        }
        for (position, param) in function.params.iter().enumerate() {
            let is_written = function.variables[param.0].name.is_some();
            if let Some(name) = function
                .param_name(position)
                .filter(|name| is_written || self.global(name).is_none())
            {
                self.bind(name, Local::Value(*param));
            }
        }
        let mut types = (0..).map(|index| Local::Type(Type::Var(index)));
        let mut values = function.params.iter().copied().map(Local::Value);
        for position in self.env.supplied(Entity::Function(id)) {
            let local = if self.env.section[position].ty.is_some() {
                values.next()
            } else {
                types.next()
            };
            self.section.extend(local.map(|local| (position, local)));
        }
    }
}
