//! Claims, the potential and the invariant.

use super::apply::{Arg, Env};
use super::frame::{ERROR, Frame, Mode, type_names, uses};
use super::lowerer::{Committed, Lowerer};
use super::natural::{clamped, proposition};
use crate::front::haskell::error::{Problem, Result};
use crate::front::haskell::infer::term::{LocalId, Term};
use crate::front::haskell::infer::ty::{Substitution, Ty};
use crate::front::haskell::infer::world::{self, Spec};
use crate::front::haskell::syntax::tree::ClaimKind;
use crate::typed::instance::takes_comparisons;
use crate::typed::standin::{approximation, slot_approximation};
use crate::typed::termination::check_measure;
use crate::typed::tree::{
    ClaimScope, Claims, Dialect, Expr, ExprKind, Measure, StructureSpec, VarId,
};
use crate::typed::types::{DataId, Passing, Type, TypeParam};
use crate::typed::visit::{children, subterms};

impl<'w> Lowerer<'w> {
    pub fn claims(
        &mut self,
        draft: usize,
        committed: &Committed,
        written: &'w world::Claims,
    ) -> Result<()> {
        let function = self.program.functions[committed.id.0].clone();
        let span = function.span;
        if function
            .parameters()
            .any(|param| matches!(param.ty, Type::Fun(..)))
            && !takes_comparisons(&function)
        {
            return Err(Problem::Claim(
                "a function that takes a function has no cost of its own",
                "put the claim on a definition that gives it a particular function",
            )
            .at(span));
        }
        let mut types = Substitution::new();
        written.ty.matches(
            &self.closed(
                &self.scheme(self.drafts[draft].def)?.ty,
                &self.types_of(draft)?,
                span,
            )?,
            &mut types,
        );
        self.frame = Frame {
            mode: Mode::Claim,
            variables: function.variables.clone(),
            added: committed.added.clone(),
        };
        let out = self
            .frame
            .variable(Some("out".to_owned()), function.result.clone());
        let out_demand = self.frame.variable(
            Some("outD".to_owned()),
            approximation(&function.result, Type::ApproxVar, &self.standins),
        );
        let demands = Vec::from_iter(function.parameters().map(|param| {
            let ty =
                slot_approximation(&param.ty, Type::ApproxVar, Dialect::Haskell, &self.standins);
            (!matches!(param.ty, Type::Fun(..)) && !ty.is_flat()).then(|| {
                self.frame
                    .variable(param.name.as_ref().map(|name| format!("{name}D")), ty)
            })
        }));
        let own = Vec::from_iter(
            function
                .params
                .iter()
                .zip(&demands)
                .filter(|(param, _)| committed.added.values().all(|added| added != *param)),
        );
        let mut meanings: Vec<(LocalId, VarId)> =
            vec![(written.out[0], out), (written.out[1], out_demand)];
        meanings.extend(
            written
                .params
                .iter()
                .zip(&own)
                .map(|(local, (param, _))| (*local, **param)),
        );
        meanings.extend(
            written
                .demands
                .iter()
                .zip(&own)
                .map(|(local, (param, demand))| (*local, demand.unwrap_or(**param))),
        );
        let env = meanings
            .into_iter()
            .fold(Env::new(types), |env, (local, var)| {
                env.with(local, Arg::Ready(self.frame.var(var, span)))
            });
        let results = Vec::from_iter(demands.iter().flatten().copied().chain([out, out_demand]));
        let mut claims = Claims {
            scope: Some(ClaimScope {
                out,
                out_demand,
                demands,
            }),
            ..Claims::default()
        };
        for (kind, term) in &written.stated {
            let claim = self.statement(
                term,
                &env,
                Vec::new(),
                matches!(kind, ClaimKind::Cost | ClaimKind::Amortized),
                &[],
            )?;
            match kind {
                ClaimKind::Requires => claims.requires.push(claim),
                ClaimKind::Cost => claims.costs.push(claim),
                ClaimKind::Ensures => claims.ensures.push(claim),
                ClaimKind::Amortized if claims.amortized.is_some() => {
                    return Err(Problem::Duplicate("amortized".to_owned()).at(term.span));
                }
                ClaimKind::Amortized
                    if subterms(&claim).any(|part| results.iter().any(|var| uses(part, *var))) =>
                {
                    return Err(Problem::Claim(
                        "a budget cannot name the result or a demand",
                        "use the parameters",
                    )
                    .at(term.span));
                }
                ClaimKind::Amortized => claims.amortized = Some(claim),
            }
        }
        let function = &mut self.program.functions[committed.id.0];
        (function.claims, function.variables) = (claims, std::mem::take(&mut self.frame.variables));
        Ok(())
    }

    /// A number or a proposition. `own` is the potential or invariant that it defines, with its type.
    fn statement(
        &mut self,
        term: &'w Term,
        env: &Env<'w>,
        stack: Vec<Arg<'w>>,
        is_number: bool,
        own: &[(Measure, DataId)],
    ) -> Result<Expr> {
        let given = self.frame.added.clone();
        let mut value = self.value(term, env, stack)?;
        self.close(&mut value)?;
        let statement = Expr {
            span: term.span,
            ..if is_number {
                clamped(&value)
            } else {
                proposition(&value)
            }
        };
        self.check_claim(&statement, own)?;
        let is_missing = |part: &&Expr| {
            self.frame
                .added
                .iter()
                .any(|(need, var)| !given.contains_key(need) && uses(part, *var))
        };
        if let Some(part) = subterms(&statement).find(is_missing) {
            return Err(Problem::Claim("this needs a comparison, a value for `error` or fuel, which the function does not take", "define what the claim needs in a comment, without those").at(part.span));
        }
        self.frame.added = given;
        Ok(statement)
    }

    /// What the loose types of the measures let through.
    pub fn check_claim(&self, statement: &Expr, own: &[(Measure, DataId)]) -> Result<()> {
        for part in subterms(statement) {
            let refuse = |title: &'static str, hint: &'static str| {
                Err(Problem::Claim(title, hint).at(part.span))
            };
            let takes_propositions = matches!(
                part.kind,
                ExprKind::Logic(..) | ExprKind::Match(_) | ExprKind::Let(..)
            ) && part.ty == Type::Prop;
            let tested = match &part.kind {
                ExprKind::Match(matching) => Vec::from_iter(&matching.scrutinees),
                ExprKind::Let(_, value, _) => vec![&**value],
                _ if takes_propositions => Vec::new(),
                _ => children(part),
            };
            if tested.iter().any(|inner| inner.ty == Type::Prop)
                || part.ty != Type::Prop
                    && matches!(part.kind, ExprKind::Match(_) | ExprKind::Let(..))
                    && children(part).iter().any(|inner| inner.ty == Type::Prop)
            {
                return refuse(
                    "`invariant`, and `==` on data, cannot be tested or passed on in a claim",
                    "join them with `&&`, `||`, `not` and `==>` only",
                );
            }
            let ExprKind::Measure(measure, args) = &part.kind else {
                if let ExprKind::Call(ERROR, ..) = part.kind {
                    return refuse(
                        "a claim has to have a value in every case",
                        "add a last case with `_`, and leave out `error`",
                    );
                }
                continue;
            };
            let (subject, spec) = (
                self.program.measured(&args[args.len() - 1].ty),
                if *measure == Measure::Potential {
                    &self.program.potential
                } else {
                    &self.program.invariant
                },
            );
            let structure = own
                .iter()
                .find(|(own, _)| own == measure)
                .map(|(_, data)| *data)
                .or(spec.as_ref().map(|spec| spec.data));
            let is_demand_on_first = || {
                let demand = approximation(&args[0].ty, Type::ApproxVar, &self.standins);
                args[1].ty == demand || args[1].ty == Type::Data(DataId::T, vec![demand])
            };
            let fits = match measure {
                Measure::SizeX | Measure::SizeXForced => true,
                Measure::Spine => subject.is_some_and(|(_, is_demand)| is_demand),
                Measure::Constructors | Measure::Depth => subject.is_some(),
                Measure::Potential => {
                    subject.is_some()
                        && subject == structure.map(|data| (data, true))
                        && is_demand_on_first()
                }
                Measure::Invariant => {
                    subject.is_some() && subject == structure.map(|data| (data, false))
                }
            };
            if !fits {
                return refuse(
                    "this measure is not defined for its arguments",
                    "`spine` takes a demand, `invariant` a version, and `potential` a version and the demand on it",
                );
            }
        }
        Ok(())
    }

    pub fn spec(&mut self, spec: &'w Spec, measure: Measure) -> Result<StructureSpec> {
        let (span, is_potential) = (spec.span, measure == Measure::Potential);
        let env = Env::new(
            spec.version
                .variables
                .iter()
                .copied()
                .zip((0..).map(Ty::Param))
                .collect(),
        );
        let ty = self.ty(&self.closed(&spec.version.ty, &env.types, span)?, span)?;
        let Some((data, args)) = (if let Type::Data(data, args) = &ty {
            Some((*data, args.clone()))
        } else {
            None
        })
        .filter(|(data, _)| !data.is_flat()) else {
            return Err(Problem::Expected("a data structure").at(span));
        };
        self.frame = Frame {
            mode: Mode::Claim,
            ..Frame::default()
        };
        let mut params = vec![self.frame.variable(Some("q".to_owned()), ty.clone())];
        params.extend(is_potential.then(|| {
            self.frame.variable(
                Some("d".to_owned()),
                approximation(&ty, Type::ApproxVar, &self.standins),
            )
        }));
        let stack = params
            .iter()
            .map(|param| Arg::Ready(self.frame.var(*param, span)))
            .collect();
        let body = self.statement(&spec.body, &env, stack, is_potential, &[(measure, data)])?;
        let variables = std::mem::take(&mut self.frame.variables);
        let named = |suffix: &str| {
            Vec::from_iter(
                type_names(spec.version.variables.len())
                    .into_iter()
                    .map(|name| TypeParam {
                        name: name + suffix,
                        passing: Passing::Maximal,
                    }),
            )
        };
        Ok(StructureSpec {
            span,
            data,
            args,
            type_params: named(if is_potential { "D" } else { "" }),
            version: is_potential.then(|| (params[0], named(""))),
            param: params[params.len() - 1],
            decreasing: check_measure(measure, &params, &body, &variables, &self.program)?,
            body,
            variables,
        })
    }
}
