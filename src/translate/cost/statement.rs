//! Claims as Rocq statements.

use super::written::source;
use crate::app;
use crate::core::tree::{FunId, Function, Type};
use crate::gallina::tree::{Binder, Global, Infix, Local, Term, Theorem};
use crate::translate::context::{Context, TypeScope};
use crate::translate::pure::Terms;
use crate::typed::tree::{self as typed, ExprKind};
use crate::typed::visit::subterms;

/// What is claimed of one call.
#[derive(Clone)]
pub struct Fact {
    /// It speaks of a demand or of the cost, and so assumes that `outD` approximates the result.
    pub on_demand: bool,
    pub requires: Vec<Term>,
    pub conclusion: Term,
}

impl Fact {
    pub fn on_demand(conclusion: Term) -> Fact {
        Fact {
            on_demand: true,
            ..Fact::on_result(conclusion)
        }
    }

    pub fn on_result(conclusion: Term) -> Fact {
        Fact {
            on_demand: false,
            requires: Vec::new(),
            conclusion,
        }
    }
}

/// A function applied to variables, of which its claims speak.
pub struct Signature<'a> {
    pub cx: &'a Context<'a>,
    pub id: FunId,
    pub function: &'a Function,
    pub scope: TypeScope,
    pub params: Vec<Local>,
    pub out_demand: Local,
}

impl<'a> Signature<'a> {
    pub fn new(cx: &'a Context<'a>, id: FunId) -> Signature<'a> {
        let function = cx.core.function(id);
        let local = |var: &typed::VarId| {
            function.variables[var.0]
                .name
                .as_ref()
                .map_or_else(|| Local::new("x"), Local::written)
        };
        Signature {
            cx,
            id,
            function,
            scope: cx.function_scope(id),
            params: function.params.iter().map(local).collect(),
            out_demand: Local::new("outD"),
        }
    }

    pub fn param_type(&self, position: usize) -> &'a Type {
        self.function.var_type(self.function.params[position])
    }

    pub fn arguments(&self) -> Vec<Term> {
        self.params.iter().map(Term::from).collect()
    }

    /// Whether Rocq can tell a type parameter from the arguments.
    fn is_inferred(&self, index: usize) -> bool {
        (0..self.params.len())
            .any(|position| self.param_type(position).any(&|ty| *ty == Type::Var(index)))
    }

    /// `f args`
    pub fn result(&self) -> Term {
        let types = self.scope.variables();
        let spelled = !(0..types.len()).all(|index| self.is_inferred(index));
        self.cx.pure_call(
            self.id,
            self.scope.args(&types).spelled(spelled),
            self.arguments(),
        )
    }

    /// `fD args outD`
    pub fn demand_call(&self) -> Term {
        let own = |local: &Local| Term::named(local, local);
        let is_demanded = |index: usize| self.function.result.any(&|ty| *ty == Type::Var(index));
        let pure = self
            .scope
            .pure
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.is_inferred(*index));
        let approx = self
            .scope
            .approx
            .iter()
            .enumerate()
            .filter(|(index, _)| !is_demanded(*index));
        let types = pure.chain(approx).map(|(_, local)| own(local));
        Term::from(self.cx.demand(self.id))
            .app(types)
            .app(self.arguments())
            .app([Term::from(&self.out_demand)])
    }

    pub fn cost(&self) -> Term {
        app!(Term::lib("Demand", "Tick.cost"), self.demand_call())
    }

    pub fn cost_at_most(&self, bound: Term) -> Term {
        Term::infix(Infix::Le, self.cost(), bound)
    }

    /// The demand on a parameter that is not flat.
    pub fn input_demand(&self, position: usize) -> Term {
        self.component(
            position,
            app!(Term::lib("Demand", "Tick.val"), self.demand_call()),
        )
    }

    /// The part for one parameter of a tuple such as `fD` returns.
    pub fn component(&self, position: usize, all: Term) -> Term {
        let is_tracked = |position: &usize| !self.param_type(*position).is_flat();
        let later = (position + 1..self.params.len()).filter(is_tracked);
        let prefix = later.fold(all, |tuple, _| app!(Term::rocq("Datatypes", "fst"), tuple));
        match (0..position).any(|earlier| is_tracked(&earlier)) {
            true => app!(Term::rocq("Datatypes", "snd"), prefix),
            false => prefix,
        }
    }

    /// The `ensures` claims, then the `cost` claims.
    pub fn written_claims(&self) -> Vec<Fact> {
        let Some((source, names)) =
            source(self.cx, self.id).and_then(|f| Some((f, f.claims.scope.as_ref()?)))
        else {
            return Vec::new();
        };
        let mut terms = Terms::new(self.cx, &self.scope, &source.variables);
        terms.define(names.out, self.result());
        terms.define(names.out_demand, Term::from(&self.out_demand));
        for (position, (param, demand)) in source.params.iter().zip(&names.demands).enumerate() {
            terms.define(*param, Term::from(&self.params[position]));
            if let Some(demand) = demand {
                terms.define(*demand, self.input_demand(position));
            }
        }
        let claims = &source.claims;
        let requires: Vec<_> = claims
            .requires
            .iter()
            .map(|expr| terms.term(expr))
            .collect();
        let mut facts = Vec::new();
        for (index, ensures) in claims.ensures.iter().enumerate() {
            facts.push(Fact {
                on_demand: names_demand(source, index),
                requires: requires.clone(),
                conclusion: terms.term(ensures),
            });
        }
        for bound in &claims.costs {
            let conclusion = self.cost_at_most(terms.term(bound));
            facts.push(Fact {
                on_demand: true,
                requires: requires.clone(),
                conclusion,
            });
        }
        facts
    }

    fn param_binder(&self, position: usize) -> Binder {
        Binder::typed(
            &self.params[position],
            self.cx.pure_type(&self.scope, self.param_type(position)),
        )
    }

    fn demand_binder(&self) -> Binder {
        Binder::typed(
            &self.out_demand,
            self.cx.approx_type(&self.scope, &self.function.result),
        )
    }

    fn statement(&self, fact: &Fact) -> Term {
        let fits = fact
            .on_demand
            .then(|| Term::is_approx(&self.out_demand, self.result()));
        Term::arrows(
            fits.into_iter().chain(fact.requires.iter().cloned()),
            fact.conclusion.clone(),
        )
    }

    pub fn theorem(&self, name: Global, fact: &Fact) -> Theorem {
        let mut binders = match fact.on_demand {
            true => [self.scope.binders(), self.scope.instance_binders()].concat(),
            false => self.scope.pure_binders(),
        };
        binders.extend((0..self.params.len()).map(|position| self.param_binder(position)));
        binders.extend(fact.on_demand.then(|| self.demand_binder()));
        Theorem::new(name, binders, self.statement(fact))
    }
}

/// Whether an `ensures` claim, or what it assumes, speaks of a demand.
pub fn names_demand(function: &typed::Function, index: usize) -> bool {
    let claims = &function.claims;
    let is_demand = |var| {
        claims
            .scope
            .iter()
            .any(|names| var == names.out_demand || names.demands.contains(&Some(var)))
    };
    let mut parts = claims
        .requires
        .iter()
        .chain([&claims.ensures[index]])
        .flat_map(subterms);
    parts.any(|expr| matches!(expr.kind, ExprKind::Var(var) if is_demand(var)))
}
