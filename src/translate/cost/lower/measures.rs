//! What only claims call: the built-in measures, the potential, the invariant and the functions of pragmas.

use super::lowering::{Bindings, Lowering};
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Body, DefId, Gauge, Origin, Symbol, Term};
use crate::typed::tree::{ExprKind, FunId, Function, Logic, Measure, StructureSpec};
use crate::typed::types::Type;
use crate::typed::visit::try_each_mut;

impl Lowering<'_> {
    pub fn helper_call(
        &self,
        id: FunId,
        types: &[Type],
        args: Vec<Term>,
        bindings: &Bindings,
    ) -> Option<Term> {
        let kinds = self.cx.typed.approximating(id);
        let ty = |(ty, is_demand): (&Type, &bool)| {
            let sort = self.sort(ty, &bindings.types)?;
            (sort.is_demand() == *is_demand || ty.is_flat()).then(|| sort.ty().clone())
        };
        let types: Vec<Type> = types.iter().zip(&kinds).map(ty).collect::<Option<_>>()?;
        Some(self.terms.call(self.helper(id, &kinds)?, &types, args))
    }

    fn helper(&self, id: FunId, kinds: &[bool]) -> Option<DefId> {
        let function = on_demands(&self.cx.typed.functions[id.0], kinds);
        let types = sort::variables(kinds.len());
        let params = function
            .params
            .iter()
            .map(|param| &function.variables[param.0]);
        let params = params.map(|param| {
            Some((
                param.name.as_deref().unwrap_or("x"),
                self.sort(&param.ty, &types)?,
            ))
        });
        let (params, result): (Vec<_>, _) = (
            params.collect::<Option<_>>()?,
            self.sort(&function.result, &types)?,
        );
        let head = || {
            let params = params
                .into_iter()
                .map(|(name, sort)| self.terms.variable(name, sort));
            (kinds.len(), params.collect(), result, function.decreasing)
        };
        Some(self.terms.named(Origin::Helper(id), head, |_, params| {
            let bindings =
                Bindings::new(&function.variables, types.clone(), &function.params, params);
            let body = self.expr(&function.body, &bindings)?;
            self.is_small([body]).then_some(Body::Reduces(body))
        }))
    }

    pub fn measure(&self, measure: Measure, args: Vec<Term>) -> Option<Term> {
        let terms = self.terms;
        let data = sort::head(terms.sort(args[args.len() - 1]).ty())?.0;
        match measure {
            Measure::SizeX | Measure::SizeXForced => Some(terms.cells(args[0], args[1])),
            Measure::Spine => terms.spine(args[0]),
            Measure::Constructors => terms.gauge(Gauge::Constructors(data), args[0]),
            Measure::Depth => terms.gauge(Gauge::Depth(data), args[0]),
            Measure::Potential => self.potential(args[0], args[args.len() - 1]),
            Measure::Invariant => self.invariant(args[0]),
        }
    }

    /// The version counts only if the potential sees it.
    pub fn potential(&self, version: Term, demand: Term) -> Option<Term> {
        let id = self.structure_measure(Origin::Potential, self.cx.typed.potential.as_ref())?;
        let version = self.cx.typed.potential_sees_version().then_some(version);
        Some(
            self.terms
                .through_thunks(id, version.into_iter().chain([demand]).collect()),
        )
    }

    pub fn invariant(&self, value: Term) -> Option<Term> {
        Some(
            self.terms
                .through_thunks(self.invariant_definition()?, vec![value]),
        )
    }

    pub fn invariant_definition(&self) -> Option<DefId> {
        self.structure_measure(Origin::Invariant, self.cx.typed.invariant.as_ref())
    }

    /// The potential or the invariant, as its pragma has it or else by default.
    fn structure_measure(&self, origin: Origin, spec: Option<&StructureSpec>) -> Option<DefId> {
        let (terms, typed, is_potential) = (self.terms, self.cx.typed, origin == Origin::Potential);
        let data = spec.map(|spec| spec.data).or_else(|| typed.structure())?;
        let types = sort::variables(spec.map_or(typed.data[data.0].params.len(), |spec| {
            spec.type_params.len()
        }));
        let own = spec.map_or_else(|| Type::Data(data, types.clone()), StructureSpec::ty);
        let param = match spec {
            Some(spec) => self.sort(&spec.variables[spec.param.0].ty, &types)?,
            None if is_potential => Sort::demand(&own),
            None => Sort::value(&own),
        };
        let head = || {
            let result = if is_potential { Sort::NAT } else { Sort::Prop };
            let version = spec
                .and_then(|spec| spec.version.as_ref())
                .map(|_| terms.variable("v", Sort::value(&own)));
            let params = version
                .into_iter()
                .chain([terms.variable("q", param)])
                .collect();
            (
                types.len(),
                params,
                result,
                spec.and_then(|spec| spec.decreasing),
            )
        };
        Some(terms.named(origin, head, |_, params| {
            Some(Body::Reduces(match spec {
                Some(spec) => self.expr(
                    &spec.body,
                    &Bindings::new(&spec.variables, types.clone(), &spec.params(), params),
                )?,
                None if is_potential => terms.nat(0),
                None => terms.apply(Symbol::Logic(Logic::True), &[], Vec::new()),
            }))
        }))
    }
}

/// The function with `ApproxVar` for the type parameters that stand for demands.
fn on_demands(function: &Function, kinds: &[bool]) -> Function {
    let kind = |(index, is_demand): (usize, &bool)| {
        if *is_demand {
            Type::ApproxVar(index)
        } else {
            Type::Var(index)
        }
    };
    let types = Vec::from_iter(kinds.iter().enumerate().map(kind));
    let change = |ty: &mut Type| *ty = ty.instantiate(&types);
    let mut function = function.clone();
    change(&mut function.result);
    function
        .variables
        .iter_mut()
        .for_each(|variable| change(&mut variable.ty));
    let Ok(()) = try_each_mut::<std::convert::Infallible>(&mut function.body, |expr| {
        change(&mut expr.ty);
        if let ExprKind::Call(_, own, _) = &mut expr.kind {
            own.iter_mut().for_each(change);
        }
        Ok(())
    });
    function
}
