//! The prover's terms as Rocq's. A term shows its whole type unless the context is known to.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::app;
use crate::gallina::tree::{self as rocq, Binder, Fix, Global, Local, Pattern};
use crate::reason::logic::build::TermMap;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Body, DefId, Node, Origin, Symbol, Term, Terms};
use crate::translate::context::{Context, DEFS, TypeScope, logic};
use crate::typed::types::{CtorId, DataId, Type};

/// How the gauges and the local functions are written.
#[derive(Default)]
pub struct Gauges {
    pub names: FxHashMap<DefId, Global>,
    /// One that has no name is written out as a `fix`, whose variable this is inside it.
    open: FxHashMap<DefId, Local>,
}

/// Writes the terms of one sentence.
pub struct Writer<'a> {
    pub cx: &'a Context<'a>,
    pub terms: &'a Terms<'a>,
    pub scope: TypeScope,
    gauges: &'a RefCell<Gauges>,
    locals: RefCell<FxHashMap<Term, Local>>,
    defined: RefCell<FxHashMap<Term, rocq::Term>>,
}

impl<'a> Writer<'a> {
    pub fn new(
        cx: &'a Context<'a>,
        terms: &'a Terms<'a>,
        scope: TypeScope,
        gauges: &'a RefCell<Gauges>,
    ) -> Writer<'a> {
        Writer {
            cx,
            terms,
            scope,
            gauges,
            locals: RefCell::default(),
            defined: RefCell::default(),
        }
    }

    /// The same each time.
    pub fn local(&self, variable: Term) -> Local {
        let name = || self.terms.name(variable).filter(|name| &**name != "_");
        let make = || Local::new(name().as_deref().unwrap_or("d"));
        self.locals
            .borrow_mut()
            .entry(variable)
            .or_insert_with(make)
            .clone()
    }

    /// Writes `term` wherever this one stands.
    pub fn define(&self, own: Term, term: impl Into<rocq::Term>) {
        self.defined.borrow_mut().insert(own, term.into());
    }

    pub fn sort(&self, sort: &Sort) -> rocq::Term {
        match sort {
            Sort::Demand(ty) => self.cx.approx_type(&self.scope, ty),
            _ => self.cx.pure_type(&self.scope, sort.ty()),
        }
    }

    pub fn binder(&self, variable: Term) -> Binder {
        Binder::typed(&self.local(variable), self.sort(&self.terms.sort(variable)))
    }

    pub fn binders(&self, variables: &[Term]) -> Vec<Binder> {
        variables
            .iter()
            .map(|variable| self.binder(*variable))
            .collect()
    }

    pub fn term(&self, term: Term) -> rocq::Term {
        self.write(term, false)
    }

    /// For a place that gives their types.
    pub fn known(&self, terms: &[Term]) -> Vec<rocq::Term> {
        terms.iter().map(|term| self.write(*term, true)).collect()
    }

    pub fn is_approx(&self, demand: Term, value: Term) -> rocq::Term {
        rocq::Term::is_approx(self.term(demand), self.term(value))
    }

    /// The arguments for parameters of these types, and whether they leave a type parameter open.
    fn arguments(
        &self,
        declared: &[Type],
        args: &[Term],
        generics: usize,
        mut shown: Vec<usize>,
    ) -> (Vec<rocq::Term>, bool) {
        let argument = |(ty, arg): (&Type, &Term)| {
            let before = shown.len();
            sort::parameters(ty, &mut shown);
            self.write(*arg, shown.len() == before)
        };
        let args = declared.iter().zip(args).map(argument).collect();
        (args, shown.len() < generics)
    }

    fn write(&self, term: Term, known: bool) -> rocq::Term {
        if let Some(defined) = self.defined.borrow().get(&term) {
            return defined.clone();
        }
        let (cx, node) = (self.cx, self.terms.node(term));
        let (symbol, types, args) = match &*node {
            Node::Var(..) => return self.local(term).into(),
            Node::Nat(number) => return rocq::Term::Nat(*number),
            Node::App(symbol, types, args) => (*symbol, self.terms.type_list(*types), args),
        };
        let ty = || self.sort(&self.terms.sort(term));
        match symbol {
            Symbol::ConA(CtorId::THUNK) => rocq::Term::thunk(self.write(args[0], known)),
            Symbol::ConA(CtorId::UNDEFINED) if known => rocq::Term::undefined(),
            Symbol::ConA(CtorId::UNDEFINED) => app!(
                Global::lib("Approx", "Undefined").explicit(),
                cx.approx_type(&self.scope, &types[0])
            ),
            Symbol::Con(ctor) | Symbol::ConA(ctor) => {
                let declared = Vec::from_iter(
                    cx.core
                        .ctor(ctor)
                        .fields
                        .iter()
                        .map(|field| field.ty.clone()),
                );
                let shown = (0..types.len()).filter(|_| known).collect();
                let (fields, is_open) = self.arguments(&declared, args, types.len(), shown);
                let types = self.scope.args(&types).spelled(is_open);
                if symbol == Symbol::Con(ctor) {
                    cx.pure_con(ctor, types, fields)
                } else {
                    cx.approx_con(ctor, types, fields)
                }
            }
            Symbol::Prim(op) => cx.prim(op, self.known(args)),
            Symbol::Logic(op) => logic(
                op,
                args.iter()
                    .enumerate()
                    .map(|(place, arg)| self.write(*arg, place > 0))
                    .collect(),
            ),
            Symbol::Lub => app!(
                rocq::Term::lib("Approx", "lub"),
                self.term(args[0]),
                self.write(args[1], true)
            ),
            Symbol::Least => {
                app!(rocq::Term::lib("Approx", "least"), self.term(args[0])).cast(ty())
            }
            Symbol::Forced => app!(
                rocq::Term::lib("Demand", "forceD"),
                self.term(args[0]),
                self.term(args[1])
            ),
            Symbol::Project(ctor, field) => app!(cx.projection(ctor, field), self.term(args[0])),
            Symbol::Def(id) => self.call(id, term, known),
        }
    }

    fn call(&self, id: DefId, term: Term, known: bool) -> rocq::Term {
        let (cx, terms, definition) = (self.cx, self.terms, self.terms.definition(id));
        let (types, args) = (terms.type_args(term), terms.args(term));
        let declared = Vec::from_iter(
            definition
                .params
                .iter()
                .map(|param| terms.sort(*param).ty().clone()),
        );
        // A version shows nothing of the type of the demand beside it.
        let is_paired = definition
            .params
            .iter()
            .filter(|param| terms.sort(**param).has_parts())
            .count()
            > 1
            && !terms.is_pure(Symbol::Def(id));
        let written = || match self.arguments(&declared, &args, types.len(), Vec::new()) {
            (_, is_open) if is_paired => {
                (args.iter().map(|arg| self.term(*arg)).collect(), is_open)
            }
            written => written,
        };
        let head = match &definition.origin {
            Origin::Match => return self.matching(id, term, known),
            Origin::Code(function) => {
                let (args, is_open) = written();
                return cx.pure_call(*function, self.scope.args(&types).spelled(is_open), args);
            }
            Origin::Typed(function, own, closures) => {
                let own = Vec::from_iter(own.iter().map(|ty| ty.instantiate(&types)));
                let captured =
                    args.len() + closures.len() - cx.typed.functions[function.0].params.len();
                let mut values = Vec::from_iter(args[captured..].iter().map(|arg| self.term(*arg)));
                for (position, params, body) in closures {
                    let (params, body) = self.opened(
                        &definition.params[..captured],
                        &args[..captured],
                        &types,
                        params,
                        *body,
                    );
                    values.insert(
                        *position,
                        rocq::Term::fun(self.binders(&params), self.term(body)),
                    );
                }
                let is_open = closures.is_empty() && written().1;
                return cx.typed_call(*function, self.scope.args(&own).spelled(is_open), values);
            }
            Origin::Helper(function) => {
                let kinds = cx.typed.approximating(*function);
                let own = types.iter().zip(kinds).map(|(ty, is_demand)| {
                    if is_demand {
                        self.stand_in(ty)
                    } else {
                        ty.clone()
                    }
                });
                let values = args.iter().map(|arg| self.term(*arg)).collect();
                return cx.typed_call(
                    *function,
                    self.scope.args(&Vec::from_iter(own)).spelled(written().1),
                    values,
                );
            }
            Origin::Local(first) => return self.local_fix(id, *first, term),
            Origin::Length => rocq::Term::rocq("Datatypes", "length"),
            Origin::Cells => rocq::Term::lib("Data", "sizeX'"),
            Origin::Spine(_) => rocq::Term::lib("Data", "spine"),
            Origin::Potential => cx.top_level(DEFS, "potential").into(),
            Origin::Invariant => cx.top_level(DEFS, "invariant").into(),
            Origin::Suspended(inner) => match terms.definition(*inner).origin {
                Origin::Cells => rocq::Term::lib("Data", "sizeX"),
                Origin::Spine(_) => rocq::Term::lib("Data", "spine"),
                Origin::Potential => cx.top_level(DEFS, "potentialX").into(),
                _ => return self.matching(id, term, known),
            },
            Origin::Gauge(..) => self.gauge(id, &types),
        };
        head.app(written().0)
    }

    /// The type of the demands on a core type, as claims have it.
    fn stand_in(&self, ty: &Type) -> Type {
        match ty {
            Type::Var(index) => Type::ApproxVar(*index),
            Type::Thunk(inner) => Type::Data(DataId::T, vec![self.stand_in(inner)]),
            Type::Data(data, args) => {
                let found = self
                    .cx
                    .typed
                    .data
                    .iter()
                    .position(|decl| decl.approximates == Some(*data));
                Type::Data(
                    found.map_or(*data, DataId),
                    args.iter().map(|arg| self.stand_in(arg)).collect(),
                )
            }
            _ => ty.clone(),
        }
    }

    pub fn gauge(&self, id: DefId, types: &[Type]) -> rocq::Term {
        let gauges = self.gauges.borrow();
        if let Some(name) = gauges
            .names
            .get(&id)
            .map(rocq::Term::from)
            .or(gauges.open.get(&id).map(rocq::Term::from))
        {
            return name;
        }
        drop(gauges);
        let (name, sort) = (
            Local::new("go"),
            self.terms
                .sort(self.terms.definition(id).params[0])
                .instantiate(types),
        );
        let is_recursive = sort::head(sort.ty())
            .is_some_and(|(data, ..)| sort::is_recursive(self.terms.data, data));
        let param = self.terms.variable("x", sort);
        self.gauges
            .borrow_mut()
            .open
            .extend(is_recursive.then(|| (id, name.clone())));
        let body = self.matching(id, self.terms.call(id, types, [param]), true);
        self.gauges.borrow_mut().open.remove(&id);
        if !is_recursive {
            return rocq::Term::fun([self.binder(param)], body);
        }
        let (binders, decreasing) = (vec![self.binder(param)], self.local(param));
        rocq::Term::Fix(Box::new(Fix {
            name,
            binders,
            decreasing,
            result: self.sort(&Sort::NAT),
            body,
        }))
    }

    /// A call of a `fix`, which is written out unless the call is inside it.
    fn local_fix(&self, id: DefId, first: Term, call: Term) -> rocq::Term {
        let (terms, definition) = (self.terms, self.terms.definition(id));
        let count = definition
            .params
            .iter()
            .take_while(|param| **param != first)
            .count();
        let (types, args) = (terms.type_args(call), terms.args(call));
        let open = self.gauges.borrow().open.get(&id).cloned();
        let head = open.map_or_else(
            || {
                let (captured, own) = definition.params.split_at(count);
                let (own, body) =
                    self.opened(captured, &args[..count], &types, own, terms.bodies(id)[0]);
                let name = Local::new("go");
                self.gauges.borrow_mut().open.insert(id, name.clone());
                let body = self.write(body, true);
                self.gauges.borrow_mut().open.remove(&id);
                rocq::Term::Fix(Box::new(Fix {
                    name,
                    binders: self.binders(&own),
                    decreasing: self.local(own[definition.decreasing.unwrap_or(count) - count]),
                    result: self.sort(&terms.sort(call)),
                    body,
                }))
            },
            rocq::Term::from,
        );
        head.app(self.known(&args[count..]))
    }

    /// A body under new variables for `bound`, with `args` for `params`.
    fn opened(
        &self,
        params: &[Term],
        args: &[Term],
        types: &[Type],
        bound: &[Term],
        body: Term,
    ) -> (Vec<Term>, Term) {
        let terms = self.terms;
        let fresh = |var: &Term| {
            terms.variable(
                &terms.name(*var).unwrap_or_default(),
                terms.sort(*var).instantiate(types),
            )
        };
        let fresh = Vec::from_iter(bound.iter().map(fresh));
        let mut map = TermMap::from_iter(
            params
                .iter()
                .chain(bound)
                .copied()
                .zip(args.iter().chain(&fresh).copied()),
        );
        (fresh, terms.substitute(body, &mut map, Some(types)))
    }

    /// A call of a definition by cases, written out.
    pub fn matching(&self, id: DefId, call: Term, known: bool) -> rocq::Term {
        let (terms, definition) = (self.terms, self.terms.definition(id));
        let (Some(Body::Cases(arms)), Some(position)) =
            (definition.body.get(), definition.decreasing)
        else {
            unreachable!("only a definition by cases is written out")
        };
        let (types, args) = (terms.type_args(call), terms.args(call));
        let arms = arms
            .iter()
            .map(|(fields, body)| self.opened(&definition.params, &args, &types, fields, *body));
        let arms = Vec::from_iter(arms);
        if let [(fields, body)] = &arms[..]
            && let Some(field) = fields.iter().position(|field| field == body)
            && let Some(projection) = self.projection(args[position], field)
        {
            return projection;
        }
        let used = terms.parts(arms.iter().map(|(_, body)| *body));
        let last = arms.last().map(|(_, body)| *body);
        let defaults = arms.iter().filter(|(_, body)| Some(*body) == last).count();
        let has_default = defaults > 1 && defaults < arms.len();
        let rows = arms.iter().map(|(fields, body)| {
            let is_used = fields
                .iter()
                .map(|field| used.contains(field).then_some(*field));
            (!has_default || Some(*body) != last)
                .then(|| (Vec::from_iter(is_used), self.write(*body, known)))
        });
        let whole = self.cases(
            args[position],
            rows.collect(),
            last.filter(|_| has_default)
                .map(|body| self.write(body, known)),
        );
        if arms.is_empty() {
            whole.cast(self.sort(&terms.sort(call)))
        } else {
            whole
        }
    }

    fn projection(&self, record: Term, field: usize) -> Option<rocq::Term> {
        let sort = self.terms.sort(record);
        let Type::Data(data, types) = sort.ty() else {
            return None;
        };
        if sort.is_demand() {
            return Some(app!(self.cx.approx_field(*data, field)?, self.term(record)));
        }
        self.cx.projection_name(*data, field)?;
        Some(self.cx.pure_field(
            data.ctor(0),
            field,
            self.scope.args(types),
            self.term(record),
        ))
    }

    /// For each constructor that has a row of its own, the fields that it names and its body.
    pub fn cases(
        &self,
        scrutinee: Term,
        rows: Vec<Option<(Vec<Option<Term>>, rocq::Term)>>,
        default: Option<rocq::Term>,
    ) -> rocq::Term {
        let sort = self.terms.sort(scrutinee);
        let ctors = self.terms.constructors(&sort).unwrap_or_default();
        let mut rows = Vec::from_iter(ctors.into_iter().zip(rows).filter_map(|(ctor, row)| {
            let (fields, body) = row?;
            let mut fields = Vec::from_iter(
                fields
                    .iter()
                    .map(|field| field.map_or(Pattern::Wild, |field| self.local(field).into())),
            );
            let pattern = match (ctor.data, sort.is_demand()) {
                (DataId::T, _) => fields.pop().map_or_else(Pattern::undefined, Pattern::thunk),
                (_, true) => self.cx.approx_pattern(ctor, fields),
                (_, false) => self.cx.pure_pattern(ctor, fields),
            };
            Some((pattern, body))
        }));
        if *sort == Sort::BOOL && rows.len() == 2 {
            let (no, yes) = (rows.remove(1).1, rows.remove(0).1);
            return rocq::Term::if_else(self.term(scrutinee), yes, no);
        }
        rows.extend(default.map(|body| (Pattern::Wild, body)));
        rocq::Term::case(self.term(scrutinee), rows)
    }
}
