//! Checks the pragmas: a function's claims, and the potential and invariant of a structure.

use super::checker::{Checker, Local};
use super::env::Entity;
use super::error::{At, ClaimProblem, Error, NameProblem, Problem, Result};
use super::finish::Numbering;
use super::standin::{approximation, slot_approximation};
use super::termination::{check_inner, check_measure};
use super::tree::{
    ClaimScope, Claims, Expr, ExprKind, FunId, Function, Measure, StructureSpec, VarId, Variable,
};
use super::type_term::names_in;
use super::types::{DataId, Passing, Type, TypeParam};
use super::visit::subterms;
use crate::diagnostic::Span;
use crate::syntax::tree::{Binder, ClaimKind, StructureKind, Term};

pub type Claim = (ClaimKind, Term, Span);

/// The data type that a demand is on, under `T` or not.
fn demanded(ty: &Type, checker: &Checker) -> Option<DataId> {
    match ty {
        Type::Data(DataId::T, args) if !matches!(args[0], Type::Data(DataId::T, _)) => {
            demanded(&args[0], checker)
        }
        Type::Data(data, _) => checker.program.data[data.0].approximates,
        _ => None,
    }
}

impl Checker<'_> {
    /// The claims of a function, and its table of variables with theirs added.
    pub fn claims(mut self, id: FunId, written: &[Claim]) -> Result<(Claims, Vec<Variable>)> {
        let function = &self.program.functions[id.0];
        if function
            .params
            .iter()
            .any(|param| matches!(function.variables[param.0].ty, Type::Fun(..)))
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
            approximation(&function.result, Type::ApproxVar, self.env),
            span,
        );
        let demand = |param: &VarId| {
            let Variable { name, ty } = &function.variables[param.0];
            let ty = slot_approximation(ty, Type::ApproxVar, self.program.dialect, self.env);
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
        self.bind_named(function.params.iter());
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

    /// `own` is the measure being defined, with its structure.
    fn finish_claims(
        &mut self,
        exprs: &mut [Expr],
        kept: usize,
        own: Option<(Measure, DataId)>,
    ) -> Result<Vec<Variable>> {
        self.settle_variables(kept)?;
        let mut numbering = Numbering::keeping(self, kept);
        for expr in exprs {
            self.settle(expr)?;
            numbering.expr(expr)?;
            subterms(expr).try_for_each(|part| self.check_measured(part, own))?;
            check_inner(expr, &numbering.variables, self.program)?;
        }
        Ok(numbering.variables)
    }

    fn check_measured(&self, expr: &Expr, own: Option<(Measure, DataId)>) -> Result<()> {
        let ExprKind::Measure(measure, args) = &expr.kind else {
            return Ok(());
        };
        let structure = |spec: &Option<StructureSpec>, name: &str| {
            let own = own.filter(|(own, _)| own == measure).map(|(_, data)| data);
            let unknown = || {
                NameProblem::Unknown {
                    name: name.to_owned(),
                    similar: None,
                }
                .at(expr.span)
            };
            own.or(spec.as_ref().map(|spec| spec.data))
                .ok_or_else(unknown)
        };
        let ty = &args[0].ty;
        let (fits, what) = match measure {
            Measure::SizeX | Measure::SizeXForced => return Ok(()),
            Measure::Spine => (
                demanded(ty, self).is_some(),
                "a demand on a data type, such as `outD`",
            ),
            Measure::Potential => {
                let data = structure(&self.program.potential, "potential")?;
                (
                    demanded(ty, self) == Some(data),
                    "a demand on the data structure",
                )
            }
            Measure::Invariant => {
                let data = structure(&self.program.invariant, "invariant")?;
                (
                    matches!(ty, Type::Data(found, _) if *found == data),
                    "a value of the data structure",
                )
            }
        };
        if fits {
            Ok(())
        } else {
            Err(NameProblem::NotA(what).at(args[0].span))
        }
    }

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
        super::data::type_params(declared).map_err(|error| misfit(error.span))?;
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
        let head = super::type_term::spine(written).0;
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
