//! Writes a derivation as the body of a demand function.

use rustc_hash::FxHashSet;

use super::derivation::{Bind, Demand, Derivation, Leaf};
use crate::app;
use crate::core::tree::{Call, Type, VarId};
use crate::gallina::tree::{Binder, Infix, LetKind, Local, Pattern, Term};
use crate::translate::forward::Forward;
use crate::translate::recursion::{Route, Target};
use crate::translate::shape::{End, Op, Path, Run, Scope, Work, forced};
use crate::translate::subject::{Links, Side, Subject, bind, choice, mentions};

pub struct Body<'a> {
    pub forward: Forward<'a>,
    links: &'a Links,
    /// The variables whose pure value the body computes.
    pub computed: FxHashSet<VarId>,
}

impl<'a> Body<'a> {
    pub fn new(forward: Forward<'a>, links: &'a Links) -> Body<'a> {
        Body {
            forward,
            links,
            computed: FxHashSet::default(),
        }
    }

    pub fn scope(&mut self, scope: &Scope, derivation: &Derivation) -> Term {
        self.path(scope, &scope.path, derivation)
    }

    /// The forward half: ticks, the values that later steps need, and cases.
    fn path(&mut self, scope: &Scope, path: &Path, derivation: &Derivation) -> Term {
        self.forward.declare_all(&path.ops);
        let end = match (&path.end, derivation) {
            (End::Case(scrutinee, branches), Derivation::Cases(derivations)) => {
                let arms = branches
                    .iter()
                    .zip(derivations)
                    .map(|(branch, derivation)| {
                        (
                            self.forward.declare_fields(branch),
                            self.path(scope, &branch.path, derivation),
                        )
                    });
                let mut arms: Vec<_> = arms.collect();
                match branches.as_slice() {
                    // Taking a value apart is pointless if that neither chooses nor names anything.
                    [only]
                        if !only.fields.is_empty()
                            && !only.fields.iter().any(|var| self.forward.is_used(*var)) =>
                    {
                        arms.remove(0).1
                    }
                    _ => {
                        self.computed
                            .extend(branches.iter().flat_map(|branch| &branch.fields));
                        self.forward.case(scrutinee, branches, arms)
                    }
                }
            }
            (_, Derivation::Leaf(leaf)) => self.leaf(scope, leaf),
            (End::Return(_), Derivation::Cases(_)) => {
                unreachable!("a derivation has its path's form")
            }
        };
        path.ops.iter().rfold(end, |body, op| match op {
            Op::Tick => Term::infix(Infix::Then, Term::lib("Demand", "Tick.tick"), body),
            _ => {
                let (term, computed) = self.forward.define(op, false, body);
                self.computed.extend(computed);
                term
            }
        })
    }

    /// The backward half.
    fn leaf(&mut self, scope: &Scope, leaf: &Leaf) -> Term {
        let form = self.forward.form;
        let mut binds = leaf.binds.iter().rev();
        let mut body = match binds.clone().next() {
            Some(Bind::Run {
                run, demand, inner, ..
            }) if leaf.ends_in_call() => {
                binds.next();
                self.run(run, demand, inner.as_ref(), true)
            }
            _ => returning(Term::tuple(
                leaf.result.iter().map(|demand| self.demand(demand)),
            )),
        };
        for step in binds {
            body = match step {
                Bind::Name(name, ty, demand) => {
                    bind(form, name.clone(), self.alone(demand, ty), body)
                }
                Bind::Run {
                    run,
                    demand,
                    outputs,
                    inner,
                } => {
                    let pattern = Pattern::tuple(outputs.iter().map(Pattern::from));
                    Term::let_in(
                        LetKind::Tick,
                        pattern,
                        self.run(run, demand, inner.as_ref(), false),
                        body,
                    )
                }
            };
        }
        let Some((ctor, fields)) = &leaf.matched else {
            return body;
        };
        let cx = self.forward.subject.cx;
        let fields = fields
            .iter()
            .map(|name| name.as_ref().map_or(Pattern::Wild, Pattern::from));
        let mut rows = vec![(cx.approx_pattern(*ctor, fields.collect()), body)];
        if cx.core.data[ctor.data.0].ctors.len() > 1 {
            rows.push((
                Pattern::Wild,
                self.idle(&scope.inputs)
                    .map_or(Term::lib("Approx", "bottom"), returning),
            ));
        }
        choice(form, self.demand(&leaf.given), rows, false)
    }

    /// The demand on `inputs` when nothing runs, unless that is `bottom`.
    fn idle(&mut self, inputs: &[VarId]) -> Option<Term> {
        let shape = &self.forward.subject.shape;
        let least = |var: &VarId| {
            if shape.ty(*var).is_thunk() {
                Demand::Undefined
            } else {
                Demand::Least(*var)
            }
        };
        (!shape.all_lazy(inputs))
            .then(|| Term::tuple(inputs.iter().map(|var| self.demand(&least(var)))))
    }

    /// If `typed`, the context gives the type of the result.
    fn run(
        &mut self,
        run: &Run,
        demand: &Demand,
        inner: Option<&(Option<Local>, Derivation)>,
        typed: bool,
    ) -> Term {
        let subject = self.forward.subject;
        let known = run.known(demand);
        let (term, inputs) = match (&run.work, inner) {
            (Work::Call(call), _) => {
                let head = self.call(call, shows_type(subject, demand));
                (head.app(known.map(|known| self.demand(known))), None)
            }
            (Work::Scope(scope), Some((binder, derivation))) => {
                let body = self.scope(scope, derivation);
                let ty = || subject.ty(Side::Approx, forced(subject.shape.ty(run.var)));
                let binder = binder.iter().map(|name| {
                    if shows_type(subject, demand) {
                        Binder::bare(name)
                    } else {
                        Binder::typed(name, ty())
                    }
                });
                (Term::fun(binder, body), Some((&scope.inputs, derivation)))
            }
            (Work::Scope(_), None) => unreachable!("a scope has a derivation"),
        };
        let term = match (known, inputs.and_then(|(inputs, _)| self.idle(inputs))) {
            (Some(_), _) => term,
            (None, None) => app!(Term::lib("Demand", "thunkD"), term, self.demand(demand)),
            (None, Some(idle)) => app!(
                Term::lib("Demand", "lazyD"),
                idle,
                term,
                self.demand(demand)
            ),
        };
        match inputs {
            Some((inputs, derivation))
                if !typed && !result_shows_type(subject, derivation, inputs.len()) =>
            {
                let types: Vec<Type> = inputs
                    .iter()
                    .map(|var| subject.shape.ty(*var).clone())
                    .collect();
                term.cast(result_type(subject, &types))
            }
            _ => term,
        }
    }

    /// `fD` on its arguments, ready for a demand that `shown` says shows its own type.
    pub fn call(&mut self, call: &Call, shown: bool) -> Term {
        let target = self.forward.subject.recursion.target(call);
        let route = self
            .forward
            .subject
            .recursion
            .route(self.links.within, &target);
        self.call_by(call, route, shown)
    }

    pub fn call_by(&mut self, call: &Call, route: Route, shown: bool) -> Term {
        let subject = self.forward.subject;
        let (cx, called) = (subject.cx, subject.recursion.target(call));
        let open = subject.open_types(call);
        let result = &cx.core.function(call.function).result;
        let name = |target: &Target, is_open: bool| {
            // A function that is passed on has no arguments yet to show its types.
            let passed = *target != called;
            let name = cx.demand(target.function);
            Term::from(if is_open {
                cx.derived(name, "_")
            } else {
                name.clone()
            })
            .app(subject.named_types(Side::Pure, target, |param| passed || open[param]))
            .app(subject.named_types(Side::Approx, target, |param| {
                passed || !(shown && mentions(result, param))
            }))
        };
        let head = subject.reach(self.links, &called, route, &name, &mut |value| {
            self.forward.value(value, false)
        });
        head.app(self.forward.values(&call.args[called.fixed.len()..]))
    }

    pub fn demand(&mut self, demand: &Demand) -> Term {
        let subject = self.forward.subject;
        match demand {
            Demand::Var(name) => Term::from(name),
            Demand::Undefined => Term::undefined(),
            Demand::Thunk(inner) => Term::thunk(self.demand(inner)),
            Demand::Con(ctor, types, fields) => {
                let fields = fields.iter().map(|field| self.demand(field)).collect();
                subject
                    .cx
                    .approx_con(*ctor, subject.types.args(types), fields)
            }
            Demand::Flat(var) => self.forward.var(*var),
            Demand::Least(var) => app!(Term::lib("Approx", "least"), self.forward.var(*var)),
            Demand::Lub(_, left, right) => app!(
                Term::lib("Approx", "lub"),
                self.demand(left),
                self.demand(right)
            ),
            Demand::Field(ctor, field, whole) => {
                app!(subject.cx.projection(*ctor, *field), self.demand(whole))
            }
            Demand::Forced(value, thunk) => {
                app!(
                    Term::lib("Demand", "forceD"),
                    self.forward.value(value, true),
                    self.demand(thunk)
                )
            }
        }
    }

    /// A demand of type `ty` in a place that does not give its type.
    pub fn alone(&mut self, demand: &Demand, ty: &Type) -> Term {
        let subject = self.forward.subject;
        let term = self.demand(demand);
        if shows_type(subject, demand) {
            term
        } else {
            term.cast(subject.ty(Side::Approx, ty))
        }
    }
}

fn returning(result: Term) -> Term {
    app!(Term::lib("Demand", "Tick.ret"), result)
}

/// `Tick` of the demands on values of these types.
pub fn result_type(subject: &Subject, tracked: &[Type]) -> Term {
    app!(
        Term::lib("Demand", "Tick"),
        Term::product(tracked.iter().map(|ty| subject.ty(Side::Approx, ty)))
    )
}

/// Whether Rocq can tell the whole type of a demand from the demand alone.
fn shows_type(subject: &Subject, demand: &Demand) -> bool {
    match demand {
        Demand::Var(_) | Demand::Flat(_) => true,
        Demand::Undefined | Demand::Least(_) => false,
        Demand::Thunk(inner) | Demand::Field(_, _, inner) | Demand::Forced(_, inner) => {
            shows_type(subject, inner)
        }
        Demand::Lub(_, left, right) => shows_type(subject, right) || shows_type(subject, left),
        Demand::Con(ctor, types, fields) => subject.fields_show_type(*ctor, types.len(), |index| {
            shows_type(subject, &fields[index])
        }),
    }
}

fn result_shows_type(subject: &Subject, derivation: &Derivation, inputs: usize) -> bool {
    let leaves = derivation.leaves();
    !leaves.is_empty()
        && (0..inputs).all(|input| {
            leaves
                .iter()
                .any(|leaf| shows_type(subject, &leaf.result[input]))
        })
}
