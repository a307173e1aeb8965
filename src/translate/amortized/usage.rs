//! One operation as a trace uses it: its names, and its function at the trace's types.

use crate::app;
use crate::gallina::tree::{Global, LetKind, Local, Pattern, Term};
use crate::translate::context::TypeScope;
use crate::translate::cost::files::COST;
use crate::translate::cost::potential::operation::Operation;
use crate::translate::cost::potential::places::library;
use crate::translate::cost::statement::Signature;
use crate::translate::subject::mentions;
use crate::typed::types::Type;

/// An operation in a trace. Its terms speak of the parameters of `signature`.
pub struct Use<'a> {
    pub operation: Operation<'a>,
    pub signature: Signature<'a>,
    pub scope: TypeScope,
    pub type_args: Vec<Type>,
}

/// A definition that takes the types of a trace, on them.
pub fn at(scope: &TypeScope, name: Global) -> Term {
    Term::from(name).app(scope.pure.iter().chain(&scope.approx).map(Term::from))
}

impl Use<'_> {
    /// A name at the top of `Cost.v`, so with the function's modules in it.
    pub fn name(&self, suffix: &str) -> Global {
        let name = &self.signature.function.name;
        let path = [&name.modules[..], std::slice::from_ref(&name.base)]
            .concat()
            .join("_");
        self.signature.cx.top_level(COST, &(path + suffix))
    }

    pub fn constructor(&self) -> Global {
        let name = self.name("Op");
        self.signature.cx.names.mark_constructor(&name);
        name
    }

    pub fn places_name(&self) -> Global {
        self.name("_places")
    }

    pub fn places(&self) -> Term {
        at(&self.scope, self.places_name())
    }

    pub fn is_version(&self, position: usize) -> bool {
        self.operation
            .inputs
            .iter()
            .any(|(input, _)| *input == position)
    }

    pub fn versions(&self) -> impl Iterator<Item = &Local> {
        self.operation
            .inputs
            .iter()
            .map(|(position, _)| &self.signature.params[*position])
    }

    pub fn version_list(&self) -> Term {
        Term::List(self.versions().map(Term::from).collect())
    }

    pub fn param_type(&self, position: usize) -> Type {
        self.signature
            .param_type(position)
            .instantiate(&self.type_args)
    }

    pub fn pattern(&self, binds: impl Fn(usize) -> bool) -> Pattern {
        let field = |(position, local)| {
            if binds(position) {
                Pattern::from(local)
            } else {
                Pattern::Wild
            }
        };
        Pattern::Con(
            self.constructor(),
            self.signature
                .params
                .iter()
                .enumerate()
                .map(field)
                .collect(),
        )
    }

    fn is_shown(&self, param: usize) -> bool {
        (0..self.signature.params.len())
            .any(|position| mentions(self.signature.param_type(position), param))
    }

    /// `(A := ..)` for the type parameters that no argument shows.
    fn pure_types(&self) -> impl Iterator<Item = Term> {
        let named = |param: usize| {
            let ty = self
                .signature
                .cx
                .pure_type(&self.scope, &self.type_args[param]);
            Term::named(&self.signature.scope.pure[param], ty)
        };
        (0..self.type_args.len())
            .filter(|param| !self.is_shown(*param))
            .map(named)
    }

    /// `(B := ..)` for all.
    fn approx_types(&self) -> impl Iterator<Item = Term> {
        let named = |(name, ty)| Term::named(name, self.signature.cx.approx_type(&self.scope, ty));
        self.signature
            .scope
            .approx
            .iter()
            .zip(&self.type_args)
            .map(named)
    }

    fn arguments(&self) -> Vec<Term> {
        self.signature.params.iter().map(Term::from).collect()
    }

    /// Something about the pure function alone, on the arguments.
    pub fn about_result(&self, name: Global) -> Term {
        Term::from(name)
            .app(self.pure_types())
            .app(self.arguments())
    }

    /// Something with the parameters of the demand function, on the arguments.
    pub fn about_demand(&self, name: Global) -> Term {
        Term::from(name)
            .app(self.pure_types())
            .app(self.approx_types())
            .app(self.arguments())
    }

    pub fn result(&self) -> Term {
        let spelled = !(0..self.type_args.len()).all(|param| self.is_shown(param));
        self.signature.cx.pure_call(
            self.signature.id,
            self.scope.args(&self.type_args).spelled(spelled),
            self.arguments(),
        )
    }

    /// The budget may name the function's type parameters, which a `let` gives where they are not the trace's.
    pub fn budget(&self) -> Term {
        let mut scope = self.signature.scope.clone();
        let mut given = Vec::new();
        for (name, ty) in scope.pure.iter_mut().zip(&self.type_args) {
            match ty {
                Type::Var(index) => *name = self.scope.pure[*index].clone(),
                _ => given.push((name.clone(), self.signature.cx.pure_type(&self.scope, ty))),
            }
        }
        let budget = self.operation.budget(&scope, &self.signature.params);
        given.into_iter().fold(budget, |body, (name, ty)| {
            Term::let_in(LetKind::Plain, name, ty, body)
        })
    }

    pub fn demand(&self, output: &Local) -> Term {
        let demands = Local::new("inputsD");
        let own = self.operation.inputs.iter().map(|(position, path)| {
            let demand = self.signature.component(*position, Term::from(&demands));
            match path.thunks() {
                0 => Term::thunk(demand),
                count => (1..count).fold(demand, |demand, _| {
                    app!(Term::lib("AmortizedCall", "flatten"), demand)
                }),
            }
        });
        let own = app!(Term::lib("Demand", "Tick.ret"), Term::List(own.collect()));
        let out = app!(
            library("result_demand"),
            self.places(),
            self.result(),
            output
        );
        let call = self.about_demand(self.signature.cx.demand(self.signature.id).clone());
        Term::let_in(LetKind::Tick, demands, call.app([out]), own)
    }

    /// A plain argument is given fully evaluated.
    pub fn exec(&self) -> Term {
        let mut args = self.arguments();
        for (position, arg) in args.iter_mut().enumerate() {
            if !self.is_version(position) && !self.signature.param_type(position).is_flat() {
                *arg = app!(Term::lib("Approx", "exact"), &*arg);
            }
        }
        let mut forced = Vec::new();
        for (position, path) in &self.operation.inputs {
            let version = args[*position].clone();
            args[*position] = match path.thunks() {
                0 => {
                    let value = Local::new(self.signature.params[*position].hint());
                    forced.push((value.clone(), version));
                    value.into()
                }
                count => (1..count).fold(version, |version, _| Term::thunk(version)),
            };
        }
        let out = Local::new("out");
        let call = Term::from(self.signature.cx.clairvoyant(self.signature.id))
            .app(self.approx_types())
            .app(args);
        let made = app!(
            Term::lib("Clairvoyance", "ret"),
            app!(library("versionsA"), self.places(), &out)
        );
        let run = Term::let_in(LetKind::Bind, out, call, made);
        forced.into_iter().rfold(run, |run, (value, version)| {
            Term::let_in(LetKind::Force, value, version, run)
        })
    }
}
