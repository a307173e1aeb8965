//! The type of a structure's operations, and its pure, demand and clairvoyant readings.

use super::instance::Unifier;
use super::usage::{Use, at};
use crate::app;
use crate::gallina::tree::{
    Binder, BinderKind, Constructor, Definition, Global, Inductive, Local, Pattern, Row, Sentence,
    Shape, Term, Unit,
};
use crate::translate::context::{Context, TypeScope};
use crate::translate::cost::files::COST;
use crate::translate::cost::potential::measures;
use crate::translate::cost::potential::operation::Operation;
use crate::translate::cost::potential::places::library;
use crate::translate::cost::statement::Signature;
use crate::translate::pure;
use crate::typed::tree::StructureSpec;
use crate::typed::types::{DataId, Passing, Type};

/// All the operations, at the types at which a trace uses them.
pub struct Operations<'a> {
    pub cx: &'a Context<'a>,
    pub structure: DataId,
    /// The type parameters of a trace.
    pub scope: TypeScope,
    /// The type of its versions.
    pub version: Type,
    pub all: Vec<Use<'a>>,
}

/// The fields of the library's `Operations`.
const READINGS: [&str; 5] = ["inputs", "eval", "budget", "demand", "exec"];

impl<'a> Operations<'a> {
    pub fn of(cx: &'a Context<'a>) -> Option<Operations<'a>> {
        let structure = cx.typed.structure()?;
        let ids = cx
            .typed
            .operations()
            .into_iter()
            .filter_map(|id| cx.core.written(id));
        let mut unifier = Unifier::default();
        let mut names: Vec<&str> = cx.typed.data[structure.0]
            .params
            .iter()
            .map(|param| param.name.as_str())
            .collect();
        let version = Type::Data(structure, unifier.fresh(names.len()));
        let mut found = Vec::new();
        for operation in ids.filter_map(|id| Operation::of(cx, id)) {
            let function = cx.core.function(operation.id);
            names.extend(function.type_params.iter().map(String::as_str));
            let type_args = unifier.fresh(function.type_params.len());
            let inputs = operation.inputs.iter().map(|(_, path)| path);
            for path in inputs.chain(&operation.result.paths()) {
                unifier.unify(&version, &path.version.instantiate(&type_args));
            }
            found.push((operation, type_args));
        }
        let names: Vec<_> = unifier.free().into_iter().map(|var| names[var]).collect();
        let scope = cx.type_scope(&names);
        let in_trace = |(operation, type_args): (Operation<'a>, Vec<Type>)| Use {
            signature: Signature::new(cx, operation.id),
            operation,
            scope: scope.clone(),
            type_args: type_args.iter().map(|ty| unifier.solution(ty)).collect(),
        };
        let all = found.into_iter().map(in_trace).collect();
        Some(Operations {
            cx,
            structure,
            version: unifier.solution(&version),
            scope,
            all,
        })
    }

    pub fn name(&self, name: &str) -> Global {
        self.cx.top_level(COST, name)
    }

    /// `op_inputs`, `op_eval`, ...
    fn reading(&self, field: &str) -> Global {
        self.name(&format!("op_{field}"))
    }

    /// `` (A B : Type) `{Approximation A B} ``
    pub fn binders(&self) -> Vec<Binder> {
        let types = self
            .scope
            .binders()
            .into_iter()
            .map(|binder| binder.with_kind(BinderKind::Explicit));
        types.chain(self.scope.instance_binders()).collect()
    }

    /// Something that has the [`Operations::binders`], on them.
    pub fn at(&self, name: Global) -> Term {
        at(&self.scope, name)
    }

    fn op_type(&self) -> Term {
        Term::from(self.name("op")).app(self.scope.pure.iter().map(Term::from))
    }

    pub fn definitions(&self) -> Unit {
        let mut sentences = self.declaration();
        sentences.extend(self.all.iter().map(|op| self.places(op).into()));
        sentences.extend(self.readings().map(Sentence::from));
        let record = Term::lib("Amortized", "MkOperations")
            .app(READINGS.map(|field| self.at(self.reading(field))));
        sentences.push(Sentence::Doc(
            "The operations, as [AmortizedCostSpec] takes them.".to_owned(),
        ));
        sentences
            .push(Definition::new(self.name("operations"), self.binders(), None, record).into());
        self.unit(sentences)
    }

    pub fn unit(&self, sentences: Vec<Sentence>) -> Unit {
        let owner = self.all.first().map(|first| {
            let name = self.cx.typed.data[self.structure.0].name.base.clone();
            (name, first.signature.function.span)
        });
        Unit {
            modules: Vec::new(),
            owner,
            sentences,
        }
    }

    fn declaration(&self) -> Vec<Sentence> {
        let constructor = |op: &Use| {
            let field = |(position, local)| {
                let ty = if op.is_version(position) {
                    Type::NAT
                } else {
                    op.param_type(position)
                };
                Binder::typed(local, self.cx.pure_type(&self.scope, &ty))
            };
            let binders = op.signature.params.iter().enumerate().map(field).collect();
            Constructor {
                name: op.constructor(),
                binders,
                result: None,
            }
        };
        let inductive = Inductive {
            name: self.name("op"),
            binders: self
                .scope
                .pure
                .iter()
                .map(|ty| Binder::typed(ty, self.scope.sort()))
                .collect(),
            arity: Term::Type,
            shape: Shape::Variants(self.all.iter().map(constructor).collect()),
        };
        let implicit = |op: &Use| {
            pure::arguments(
                &op.constructor(),
                self.scope
                    .pure
                    .iter()
                    .map(|ty| Some((ty, Passing::Maximal))),
            )
        };
        let doc = Sentence::Doc(
            "One step of a trace. It names each version that it takes by its number.".to_owned(),
        );
        [doc, Sentence::Inductives(vec![inductive])]
            .into_iter()
            .chain(self.all.iter().filter_map(implicit))
            .collect()
    }

    fn places(&self, op: &Use) -> Definition {
        let (cx, scope) = (self.cx, &self.scope);
        let both = |ty: &Type| [cx.pure_type(scope, ty), cx.approx_type(scope, ty)];
        let out = op.signature.function.result.instantiate(&op.type_args);
        let ty = library("Places").app(both(&self.version)).app(both(&out));
        Definition::new(
            op.places_name(),
            self.binders(),
            Some(ty),
            op.operation.result.term(cx),
        )
    }

    fn readings(&self) -> [Definition; 5] {
        let (cx, scope) = (self.cx, &self.scope);
        let list = |ty: Term| app!(cx.data(DataId::LIST), ty);
        let (pure, nat) = (
            cx.pure_type(scope, &self.version),
            cx.pure_type(scope, &Type::NAT),
        );
        let thunks = list(cx.approx_type(scope, &self.version.clone().thunk()));
        let (op, versions, output) = (Local::new("o"), Local::new("vs"), Local::new("output"));
        let define = |field: &str, binders: &[Binder], result: Term, body: Term| {
            let binders = [
                &self.binders(),
                &[Binder::typed(&op, self.op_type())][..],
                binders,
            ]
            .concat();
            Definition::new(self.reading(field), binders, Some(result), body)
        };
        // The last row is for a wrong number of versions, which no trace gives.
        let by_cases = |body: &dyn Fn(&Use) -> Term, otherwise: Term| {
            let row = |case: &Use| {
                let given = Pattern::List(case.versions().map(Pattern::from).collect());
                Row::new(
                    vec![case.pattern(|position| !case.is_version(position)), given],
                    body(case),
                )
            };
            let rows = self
                .all
                .iter()
                .map(row)
                .chain([Row::new(vec![Pattern::Wild; 2], otherwise)]);
            Term::Match(vec![(&op).into(), (&versions).into()], rows.collect())
        };
        let numbers = |case: &Use| {
            (
                case.pattern(|position| case.is_version(position)),
                case.version_list(),
            )
        };
        let values = Binder::typed(&versions, list(pure.clone()));
        let nothing = || Term::List(Vec::new());
        let [inputs, eval, budget, demand, exec] = READINGS;
        [
            define(
                inputs,
                &[],
                list(nat.clone()),
                Term::case(&op, self.all.iter().map(numbers)),
            ),
            define(
                eval,
                std::slice::from_ref(&values),
                list(app!(cx.data(DataId::OPTION), pure)),
                by_cases(
                    &|case| app!(library("versions"), case.places(), case.result()),
                    nothing(),
                ),
            ),
            define(
                budget,
                std::slice::from_ref(&values),
                nat,
                by_cases(&|case| case.budget(), Term::Nat(0)),
            ),
            define(
                demand,
                &[values.clone(), Binder::typed(&output, &thunks)],
                app!(Term::lib("Demand", "Tick.Tick"), &thunks),
                by_cases(
                    &|case| case.demand(&output),
                    app!(Term::lib("Demand", "Tick.ret"), nothing()),
                ),
            ),
            define(
                exec,
                &[Binder::typed(&versions, &thunks)],
                app!(Term::lib("Clairvoyance", "M"), &thunks),
                by_cases(&|case| case.exec(), Term::lib("Clairvoyance", "fail")),
            ),
        ]
    }

    /// `invariant`, and the potential of a place, at the type of the versions.
    pub fn measures(&self) -> [Term; 2] {
        let Type::Data(_, args) = &self.version else {
            unreachable!("a version has the structure's type");
        };
        let (cx, scope) = (self.cx, &self.scope);
        let at = |name: Global, types: Vec<Term>| {
            if types.is_empty() {
                name.into()
            } else {
                name.explicit().app(types)
            }
        };
        let own = |spec: &Option<StructureSpec>| {
            spec.as_ref()
                .and_then(|spec| spec.at(&self.version))
                .unwrap_or_else(|| args.clone())
        };
        let args = own(&cx.typed.potential);
        let (pure, approx) = (cx.pure_types(scope, &args), cx.approx_types(scope, &args));
        let (reading, types) = match cx.typed.potential_sees_version() {
            true => ("of_version", [pure, approx].concat()),
            false => ("of_demand", approx),
        };
        let potential = at(measures::potential_of_thunk(cx), types);
        [
            at(
                measures::invariant(cx),
                cx.pure_types(scope, &own(&cx.typed.invariant)),
            ),
            app!(Term::lib("AmortizedCall", reading), potential),
        ]
    }
}
