//! The monadic translation of a body: `let!` for what runs now, `let~` for what is suspended, and
//! `let$` for a force.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::{Entry, Members};
use crate::app;
use crate::core::tree::{Call, Type, Value, VarId};
use crate::gallina::tree::{Binder, Infix, LetKind, Local, Pattern, Term};
use crate::translate::recursion::{Route, Target};
use crate::translate::shape::{End, Op, Path, Run, Work, forced};
use crate::translate::subject::{Form, Links, Side, Subject, bind};

pub struct Body<'a> {
    subject: &'a Subject<'a>,
    members: &'a Members,
    links: &'a Links,
    form: Form,
    terms: Vec<Term>,
    /// The structural argument is `Undefined`, so no recursive call can be reached.
    unforced: bool,
    /// The values from which an argument of a recursive call is taken.
    descended: FxHashSet<VarId>,
}

impl<'a> Body<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        members: &'a Members,
        links: &'a Links,
        form: Form,
        params: Vec<Term>,
    ) -> Body<'a> {
        let unforced = params.contains(&Term::undefined());
        let mut terms = vec![Term::Hole; subject.shape.variables.len()];
        for (var, term) in subject.function.params.iter().zip(params) {
            terms[var.0] = term;
        }
        let mut descent = Descent {
            subject,
            links,
            parents: FxHashMap::default(),
            found: FxHashSet::default(),
        };
        descent.path(&subject.shape.body.path);
        Body {
            subject,
            members,
            links,
            form,
            terms,
            unforced,
            descended: descent.found,
        }
    }

    fn declare(&mut self, var: VarId) -> Local {
        let name = self.subject.local(var);
        self.terms[var.0] = Term::from(&name);
        name
    }

    fn value(&self, value: &Value, alone: bool) -> Term {
        self.subject.value(Side::Approx, value, alone, &mut |var| {
            self.terms[var.0].clone()
        })
    }

    pub fn path(&mut self, path: &Path) -> Term {
        let last = path.returned_run();
        let mut layers: Vec<Box<dyn FnOnce(Term) -> Term>> = Vec::new();
        let mut end = None;
        for op in &path.ops[..path.ops.len() - usize::from(last.is_some())] {
            match self.op(op) {
                Some(layer) => layers.push(layer),
                None => {
                    end = Some(fail());
                    break;
                }
            }
        }
        let end = end.unwrap_or_else(|| self.end(path, last));
        layers.into_iter().rfold(end, |body, layer| layer(body))
    }

    fn end(&mut self, path: &Path, last: Option<&Run>) -> Term {
        match (&path.end, last) {
            (_, Some(run)) if run.suspended => {
                app!(Term::lib("Clairvoyance", "thunk"), self.work(&run.work))
            }
            (_, Some(run)) => self.work(&run.work),
            (End::Return(value), None) => returning(self.value(value, false)),
            (End::Case(scrutinee, branches), None) => {
                let arms = branches.iter().map(|branch| {
                    let fields = branch
                        .fields
                        .iter()
                        .map(|field| self.declare(*field))
                        .collect();
                    (fields, self.path(&branch.path))
                });
                let arms = arms.collect();
                self.subject.case(
                    Side::Approx,
                    self.form,
                    self.value(scrutinee, false),
                    branches,
                    arms,
                )
            }
        }
    }

    /// What a step puts around the steps after it; `None` if it is known to fail.
    fn op(&mut self, op: &Op) -> Option<Box<dyn FnOnce(Term) -> Term>> {
        let form = self.form;
        Some(match op {
            Op::Tick => Box::new(|body| {
                Term::let_in(
                    LetKind::Bind,
                    Pattern::Wild,
                    Term::lib("Clairvoyance", "tick"),
                    body,
                )
            }),
            Op::Value(var, value) => {
                let (value, name) = (self.value(value, true), self.declare(*var));
                Box::new(move |body| bind(form, name, value, body))
            }
            Op::Force(var, thunk) => {
                let thunk = self.terms[thunk.0].clone();
                if thunk == Term::undefined() {
                    return None;
                }
                if let Some(value) = evaluated(&thunk) {
                    self.terms[var.0] = value.clone();
                    return Some(Box::new(|body| body));
                }
                // The guard checker looks through `forcing` only by trial and error, which takes
                // time exponential in the number of steps up to the call.
                let (name, exposed) = (self.declare(*var), self.descended.contains(var));
                Box::new(move |body| match body {
                    body if exposed => on_thunk(thunk, name, body, fail()),
                    body if form == Form::Plain && body == returning(Term::from(&name)) => {
                        app!(Term::lib("Clairvoyance", "force"), thunk)
                    }
                    body => Term::let_in(LetKind::Force, name, thunk, body),
                })
            }
            Op::Run(run) => {
                let mut work = self.work(&run.work);
                if matches!(&run.work, Work::Scope(scope) if self.unforced || !self.subject.path_shows_type(&scope.path))
                {
                    let ty = self.subject.shape.ty(run.var);
                    work = work.cast(monadic(
                        self.subject,
                        if run.suspended { forced(ty) } else { ty },
                    ));
                }
                let kind = if run.suspended {
                    LetKind::Thunk
                } else {
                    LetKind::Bind
                };
                let name = self.declare(run.var);
                Box::new(move |body| Term::let_in(kind, name, work, body))
            }
        })
    }

    fn work(&mut self, work: &Work) -> Term {
        match work {
            Work::Call(call) => {
                let target = self.subject.recursion.target(call);
                self.call(
                    call,
                    self.subject.recursion.route(self.links.within, &target),
                )
            }
            Work::Scope(scope) => self.path(&scope.path),
        }
    }

    pub fn call(&self, call: &Call, route: Route) -> Term {
        let target = self.subject.recursion.target(call);
        let free = call.args[target.fixed.len()..]
            .iter()
            .map(|arg| self.value(arg, false));
        let open = self.subject.open_types(call);
        self.dispatch(&target, route, free.collect(), &|param| {
            open[param] || self.unforced
        })
    }

    /// Inside its group, a function that recurses on a thunk has no name yet, so its callers look
    /// into the thunk themselves.
    fn dispatch(
        &self,
        target: &Target,
        route: Route,
        mut free: Vec<Term>,
        open: &dyn Fn(usize) -> bool,
    ) -> Term {
        let subject = self.subject;
        let named = |suffix: &str, open: &dyn Fn(usize) -> bool| {
            let name = subject.cx.clairvoyant(target.function);
            let name = if suffix.is_empty() {
                name.clone()
            } else {
                subject.cx.derived(name, suffix)
            };
            let fixed = target.fixed.iter().map(|value| self.value(value, false));
            Term::from(name)
                .app(subject.named_types(Side::Approx, target, open))
                .app(fixed)
        };
        let entry = self
            .members
            .get(&target.function)
            .copied()
            .unwrap_or(Entry::Direct);
        let passed: Vec<Term> = match &route {
            Route::Closed => return named("", open).app(free),
            Route::Enclosing(position) => {
                return Term::from(&self.links.enclosing[*position]).app(free);
            }
            Route::Member | Route::Own if self.unforced => {
                let result = subject
                    .cx
                    .core
                    .function(target.function)
                    .result
                    .instantiate(&target.type_args);
                return fail().cast(monadic(subject, &result));
            }
            Route::Member => Vec::new(),
            Route::Own => self.links.enclosing.iter().map(Term::from).collect(),
            Route::Open(passed) => passed.iter().map(|target| self.function(target)).collect(),
        };
        let worker = match (&route, entry) {
            (Route::Own, _) => Term::from(&self.links.own),
            (Route::Member, Entry::Direct) => named("", open),
            _ => named("_", open).app(passed.clone()),
        };
        let (Entry::Forcing(position) | Entry::Optional(position)) = entry else {
            return worker.app(free);
        };
        let position = position - target.fixed.len();
        let thunk = free.remove(position);
        let skipped = match entry {
            Entry::Optional(_) => named("_unforced", &|_| true).app(passed).app(free.clone()),
            _ => fail(),
        };
        let with = |value: Term| {
            let mut args = free.clone();
            args.insert(position, value);
            worker.clone().app(args)
        };
        let name = Local::new(if let Term::Local(name) = &thunk {
            name.hint()
        } else {
            "z"
        });
        match (evaluated(&thunk), entry) {
            (Some(value), _) => with(value.clone()),
            (None, Entry::Optional(_)) if thunk == Term::undefined() => skipped,
            (None, Entry::Optional(_)) => on_thunk(thunk, name.clone(), with(name.into()), skipped),
            (None, _) if position == free.len() => {
                Term::infix(Infix::Strict, worker.clone().app(free.clone()), thunk)
            }
            (None, _) => Term::let_in(LetKind::Force, name.clone(), thunk, with(name.into())),
        }
    }

    /// `target` as the argument of an open function.
    fn function(&self, target: &Target) -> Term {
        let subject = self.subject;
        let callee = subject.cx.core.function(target.function);
        let hint = |var: &VarId| Local::new(callee.variables[var.0].name.as_deref().unwrap_or("z"));
        let names: Vec<Local> = callee.params[target.fixed.len()..]
            .iter()
            .map(hint)
            .collect();
        let route = subject.recursion.route(self.links.within, target);
        let body = self.dispatch(
            target,
            route,
            names.iter().map(Term::from).collect(),
            &|_| true,
        );
        let types = subject.free_types(target);
        Term::fun(
            names
                .iter()
                .zip(&types)
                .map(|(name, ty)| Binder::typed(name, subject.ty(Side::Approx, ty))),
            body,
        )
    }
}

fn fail() -> Term {
    Term::lib("Clairvoyance", "fail")
}

fn returning(value: Term) -> Term {
    app!(Term::lib("Clairvoyance", "ret"), value)
}

fn on_thunk(thunk: Term, name: Local, forced: Term, skipped: Term) -> Term {
    Term::case(
        thunk,
        [
            (Pattern::thunk(name), forced),
            (Pattern::undefined(), skipped),
        ],
    )
}

/// `value`, of `Thunk value`.
fn evaluated(thunk: &Term) -> Option<&Term> {
    match thunk {
        Term::App(head, args) if **head == Term::lib("Approx", "Thunk") => args.first(),
        _ => None,
    }
}

/// Finds the values from which the arguments of calls within the group are taken.
struct Descent<'a> {
    subject: &'a Subject<'a>,
    links: &'a Links,
    parents: FxHashMap<VarId, VarId>,
    found: FxHashSet<VarId>,
}

impl Descent<'_> {
    fn path(&mut self, path: &Path) {
        for op in &path.ops {
            match op {
                Op::Force(var, thunk) => _ = self.parents.insert(*var, *thunk),
                Op::Run(Run {
                    work: Work::Scope(scope),
                    ..
                }) => self.path(&scope.path),
                Op::Run(Run {
                    work: Work::Call(call),
                    ..
                }) => self.call(call),
                Op::Tick | Op::Value(..) => {}
            }
        }
        let End::Case(scrutinee, branches) = &path.end else {
            return;
        };
        for branch in branches {
            if let Value::Var(var) = scrutinee {
                self.parents
                    .extend(branch.fields.iter().map(|field| (*field, *var)));
            }
            self.path(&branch.path);
        }
    }

    fn call(&mut self, call: &Call) {
        let recursion = self.subject.recursion;
        let decreasing = self.subject.cx.core.function(call.function).decreasing;
        let args = match (
            recursion.route(self.links.within, &recursion.target(call)),
            decreasing,
        ) {
            (Route::Closed, _) => return,
            (Route::Open(_), _) | (_, None) => &call.args[..],
            (_, Some(position)) => &call.args[position..=position],
        };
        for var in args.iter().flat_map(Value::free_variables) {
            let mut next = Some(var);
            while let Some(var) = next.filter(|var| self.found.insert(*var)) {
                next = self.parents.get(&var).copied();
            }
        }
    }
}

/// `M` of the approximations of `ty`.
pub fn monadic(subject: &Subject, ty: &Type) -> Term {
    app!(Term::lib("Clairvoyance", "M"), subject.ty(Side::Approx, ty))
}
