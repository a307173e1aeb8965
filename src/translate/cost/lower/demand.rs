//! The bodies of a function, from its shape and its derivation. This follows `demand/body.rs`
//! step by step, since the two have to be convertible.

use rustc_hash::FxHashMap;

use super::lowering::Lowering;
use crate::core::tree::{Call, CtorId, Function, Type, Value, VarId};
use crate::gallina::tree::Local;
use crate::reason::logic::code::Run;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Symbol, Term};
use crate::translate::demand::derivation::{Bind, Demand, Derivation, Leaf};
use crate::translate::demand::equations::derive;
use crate::translate::shape::{self, Branch, End, Op, Path, Scope, Shape, Work, forced};

pub struct Body<'a> {
    pub(super) lowering: &'a Lowering<'a>,
    pub(super) shape: &'a Shape,
    values: FxHashMap<VarId, Term>,
    demands: FxHashMap<Local, Term>,
}

impl<'a> Body<'a> {
    pub fn new(
        lowering: &'a Lowering<'a>,
        shape: &'a Shape,
        function: &Function,
        params: &[Term],
    ) -> Body<'a> {
        let values = function
            .params
            .iter()
            .copied()
            .zip(params.iter().copied())
            .collect();
        Body {
            lowering,
            shape,
            values,
            demands: FxHashMap::default(),
        }
    }

    pub(super) fn value(&self, value: &Value) -> Term {
        let terms = self.lowering.terms;
        let all = |values: &[Value]| Vec::from_iter(values.iter().map(|value| self.value(value)));
        match value {
            Value::Var(var) => self.values[&self.shape.origin(*var)],
            Value::Nat(number) => terms.nat(*number),
            Value::Con(ctor, types, fields) => terms.apply(Symbol::Con(*ctor), types, all(fields)),
            Value::Thunk(inner) => self.value(inner),
            Value::Prim(prim, operands) => terms.prim(*prim, all(operands)),
        }
    }

    pub(super) fn arguments(&self, call: &Call) -> Vec<Term> {
        call.args.iter().map(|arg| self.value(arg)).collect()
    }

    pub(super) fn define(&mut self, ops: &[Op]) {
        for op in ops {
            let (var, term) = match op {
                Op::Tick | Op::Force(..) => continue,
                Op::Value(var, value) => (*var, self.value(value)),
                Op::Run(shape::Run {
                    var,
                    work: Work::Scope(scope),
                    ..
                }) => (*var, self.pure(&scope.path, self.shape.ty(*var))),
                Op::Run(shape::Run {
                    var,
                    work: Work::Call(call),
                    ..
                }) => {
                    let callee = self.lowering.function(call.function);
                    (
                        *var,
                        self.lowering
                            .terms
                            .call(callee, &call.type_args, self.arguments(call)),
                    )
                }
            };
            self.values.insert(var, term);
        }
    }

    pub(super) fn fields(&mut self, branch: &Branch) -> Vec<Term> {
        let (terms, shape) = (self.lowering.terms, self.shape);
        let declare = |var: &VarId| terms.variable(shape.name(*var), Sort::value(shape.ty(*var)));
        let fields = Vec::from_iter(branch.fields.iter().map(declare));
        self.values
            .extend(branch.fields.iter().copied().zip(fields.iter().copied()));
        if branch.fields.iter().all(|var| shape.is_named(*var)) {
            self.lowering
                .code
                .borrow_mut()
                .field_names
                .entry(branch.ctor)
                .or_insert_with(|| fields.clone());
        }
        fields
    }

    /// The value of a path, which is of the type `ty`.
    pub fn pure(&mut self, path: &Path, ty: &Type) -> Term {
        self.define(&path.ops);
        match &path.end {
            End::Return(value) => self.value(value),
            End::Case(scrutinee, branches) => {
                let arms = branches
                    .iter()
                    .map(|branch| (self.fields(branch), self.pure(&branch.path, ty)))
                    .collect();
                self.lowering
                    .terms
                    .case(self.value(scrutinee), Sort::value(ty), arms)
            }
        }
    }

    /// `None` if it is too large.
    pub fn demand_function(&mut self, demand: Term) -> Option<Run> {
        let (name, shape) = (Local::new("outD"), self.shape);
        self.demands.insert(name.clone(), demand);
        let derivation = derive(
            self.lowering.cx.core,
            shape,
            &shape.body,
            &Demand::Var(name),
        );
        let run = self.path(&shape.body, &shape.body.path, &derivation)?;
        self.lowering.is_small(run.terms()).then_some(run)
    }

    fn path(&mut self, scope: &Scope, path: &Path, derivation: &Derivation) -> Option<Run> {
        self.define(&path.ops);
        let end = match (&path.end, derivation) {
            (End::Case(scrutinee, branches), Derivation::Cases(derivations)) => {
                let arms = branches.iter().zip(derivations);
                let arms = arms.map(|(branch, derivation)| {
                    Some((
                        self.fields(branch),
                        self.path(scope, &branch.path, derivation)?,
                    ))
                });
                let mut arms: Vec<(Vec<Term>, Run)> = arms.collect::<Option<_>>()?;
                let is_pointless = |(fields, run): &(Vec<Term>, Run)| {
                    let used = self.lowering.terms.parts(run.terms());
                    !fields.is_empty() && !fields.iter().any(|field| used.contains(field))
                };
                match &arms[..] {
                    [only] if is_pointless(only) => arms.remove(0).1,
                    _ => Run::Case(self.value(scrutinee), arms),
                }
            }
            (_, Derivation::Leaf(leaf)) => self.leaf(scope, leaf)?,
            (End::Return(_), Derivation::Cases(_)) => return None,
        };
        let ticks = path.ops.iter().filter(|op| matches!(op, Op::Tick));
        Some(ticks.fold(end, |rest, _| Run::Tick(Box::new(rest))))
    }

    fn name(&mut self, name: &Local, sort: Sort) -> Term {
        let variable = self.lowering.terms.variable(name.hint(), sort);
        self.demands.insert(name.clone(), variable);
        variable
    }

    fn leaf(&mut self, scope: &Scope, leaf: &Leaf) -> Option<Run> {
        let terms = self.lowering.terms;
        let Some((matched, names)) = &leaf.matched else {
            return self.binds(scope, leaf, &leaf.binds);
        };
        let given = self.demand(&leaf.given, None)?;
        let sort = terms.sort(given);
        let mut arms = Vec::new();
        for ctor in terms.constructors(&sort)? {
            let mut fields = terms.field_variables(&sort, ctor);
            if ctor != *matched {
                arms.push((fields, self.idle(&scope.inputs)?));
                continue;
            }
            for (field, name) in fields.iter_mut().zip(names) {
                if let Some(name) = name {
                    *field = self.name(name, (*terms.sort(*field)).clone());
                }
            }
            arms.push((fields, self.binds(scope, leaf, &leaf.binds)?));
        }
        Some(Run::Case(given, arms))
    }

    fn binds(&mut self, scope: &Scope, leaf: &Leaf, binds: &[Bind]) -> Option<Run> {
        let (shape, core) = (self.shape, self.lowering.cx.core);
        match binds.split_first() {
            None => {
                let results = leaf.result.iter().zip(&scope.inputs);
                Some(Run::Return(
                    results
                        .map(|(demand, var)| self.demand(demand, Some(shape.ty(*var))))
                        .collect::<Option<_>>()?,
                ))
            }
            Some((Bind::Name(name, ty, demand), rest)) => {
                self.demands
                    .insert(name.clone(), self.demand(demand, Some(ty))?);
                self.binds(scope, leaf, rest)
            }
            Some((
                Bind::Run {
                    run,
                    demand,
                    outputs,
                    inner,
                },
                rest,
            )) => {
                let types: Vec<Type> = match &run.work {
                    Work::Scope(scope) => scope
                        .inputs
                        .iter()
                        .map(|var| shape.ty(*var).clone())
                        .collect(),
                    Work::Call(call) => {
                        let callee = core.function(call.function);
                        let tracked = callee
                            .params
                            .iter()
                            .map(|var| callee.var_type(*var))
                            .filter(|ty| !ty.is_flat());
                        tracked.map(|ty| ty.instantiate(&call.type_args)).collect()
                    }
                };
                let first = self.run(run, demand, inner.as_ref(), &types)?;
                if rest.is_empty() && leaf.ends_in_call() {
                    return Some(first);
                }
                let outputs = outputs
                    .iter()
                    .zip(&types)
                    .map(|(name, ty)| self.name(name, Sort::demand(ty)))
                    .collect();
                Some(Run::Bind(
                    Box::new(first),
                    outputs,
                    Box::new(self.binds(scope, leaf, rest)?),
                ))
            }
        }
    }

    /// `types` are those of its operands.
    fn run(
        &mut self,
        run: &shape::Run,
        demand: &Demand,
        inner: Option<&(Option<Local>, Derivation)>,
        types: &[Type],
    ) -> Option<Run> {
        let (terms, ty) = (self.lowering.terms, self.shape.ty(run.var));
        let result = if run.suspended { forced(ty) } else { ty };
        let given = match (run.known(demand), inner) {
            (Some(known), _) => self.demand(known, Some(result))?,
            (None, Some((Some(binder), _))) => self.name(binder, Sort::demand(result)),
            (None, _) => terms.variable("_", Sort::demand(result)),
        };
        let (work, idle) = match &run.work {
            Work::Call(call) => {
                let args = [self.arguments(call), vec![given]].concat();
                let idle = types
                    .iter()
                    .filter(|ty| ty.is_thunk())
                    .map(|ty| terms.undefined(ty))
                    .collect();
                (
                    Run::Call(
                        self.lowering.function(call.function),
                        call.type_args.clone(),
                        args,
                    ),
                    Run::Return(idle),
                )
            }
            Work::Scope(scope) => (
                self.path(scope, &scope.path, &inner?.1)?,
                self.idle(&scope.inputs)?,
            ),
        };
        match run.known(demand) {
            Some(_) => Some(work),
            None => Some(Run::Case(
                self.demand(demand, Some(ty))?,
                vec![(vec![given], work), (Vec::new(), idle)],
            )),
        }
    }

    fn idle(&self, inputs: &[VarId]) -> Option<Run> {
        let least = |var: &VarId| match self.shape.ty(*var) {
            ty if ty.is_thunk() => Some(self.lowering.terms.undefined(ty)),
            _ => self.demand(&Demand::Least(*var), None),
        };
        Some(Run::Return(
            inputs.iter().map(least).collect::<Option<_>>()?,
        ))
    }

    /// `ty` is its type, where the context gives that.
    fn demand(&self, demand: &Demand, ty: Option<&Type>) -> Option<Term> {
        let terms = self.lowering.terms;
        Some(match demand {
            Demand::Var(name) => *self.demands.get(name)?,
            Demand::Undefined => terms.undefined(ty?),
            Demand::Thunk(inner) => terms.thunk(self.demand(inner, ty.map(forced))?),
            Demand::Con(ctor, types, fields) => {
                let typed = fields
                    .iter()
                    .zip(self.lowering.cx.core.field_types(*ctor, types));
                let fields = typed
                    .map(|(field, ty)| self.demand(field, Some(&ty)))
                    .collect::<Option<_>>()?;
                terms.apply(Symbol::ConA(*ctor), types, fields)
            }
            Demand::Flat(var) => self.value(&Value::Var(*var)),
            Demand::Least(var) => terms.apply(
                Symbol::Least,
                &[self.shape.ty(*var).clone()],
                vec![self.value(&Value::Var(*var))],
            ),
            Demand::Lub(ty, left, right) => {
                terms.lub(self.demand(left, Some(ty))?, self.demand(right, Some(ty))?)
            }
            Demand::Field(ctor, field, whole) => {
                self.projection(*ctor, *field, self.demand(whole, None)?)?
            }
            Demand::Forced(value, thunk) => {
                let thunk = self.demand(thunk, ty.map(|ty| ty.clone().thunk()).as_ref())?;
                terms.apply(
                    Symbol::Forced,
                    &[forced(terms.sort(thunk).ty()).clone()],
                    vec![self.value(value), thunk],
                )
            }
        })
    }

    fn projection(&self, ctor: CtorId, field: usize, whole: Term) -> Option<Term> {
        let terms = self.lowering.terms;
        match forced(terms.sort(whole).ty()) {
            Type::Data(_, types) => {
                Some(terms.apply(Symbol::Project(ctor, field), types, vec![whole]))
            }
            _ => None,
        }
    }
}
