//! A function under translation, and the terms that all of its translations share.

use super::context::{Context, TypeScope};
use super::recursion::{Recursion, Route, Target};
use super::shape::{Branch, End, Path, Shape, Work};
use crate::app;
use crate::core::tree::{Call, CtorId, DataId, FunId, Function, Type, Value, VarId};
use crate::gallina::tree::{Binder, Definition, Fix, LetKind, Local, Pattern, Term};

pub struct Subject<'a> {
    pub cx: &'a Context<'a>,
    pub recursion: &'a Recursion<'a>,
    pub id: FunId,
    pub function: &'a Function,
    pub shape: Shape,
    pub types: TypeScope,
}

/// The two ways to write a body, which Rocq sees to be equal by computation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// For people.
    Plain,
    /// For proofs: every value and every scrutinee is under a `Bind` that one rule opens.
    Stepwise,
}

/// Whether a term stands for values or for approximations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Pure,
    Approx,
}

/// How the body of a function names the functions of its own group.
pub struct Links {
    /// `None` after the group, where every function has its final name.
    pub within: Option<FunId>,
    pub own: Local,
    pub enclosing: Vec<Local>,
    /// In the proof about a function with a measure: the hypothesis that this falls.
    pub falls: Option<Local>,
}

impl Links {
    pub fn closed() -> Links {
        Links {
            within: None,
            own: Local::new("self"),
            enclosing: Vec::new(),
            falls: None,
        }
    }

    /// Makes a definition open. The enclosing functions, of these types, go before its last `free`
    /// parameters, and if it is recursive, a `fix` takes those.
    pub fn open(
        &self,
        mut definition: Definition,
        free: usize,
        types: impl Iterator<Item = Term>,
    ) -> Definition {
        let binders = definition
            .binders
            .split_off(definition.binders.len() - free);
        definition.binders.extend(
            self.enclosing
                .iter()
                .zip(types)
                .map(|(name, ty)| Binder::typed(name, ty)),
        );
        let Some(decreasing) = definition.decreasing.take() else {
            definition.binders.extend(binders);
            return definition;
        };
        let result = definition.result.take().unwrap_or(Term::Hole);
        let fix = Fix {
            name: self.own.clone(),
            binders,
            decreasing,
            result,
            body: definition.body,
        };
        Definition {
            body: Term::Fix(Box::new(fix)),
            ..definition
        }
    }
}

impl<'a> Subject<'a> {
    pub fn new(cx: &'a Context<'a>, recursion: &'a Recursion<'a>, id: FunId) -> Subject<'a> {
        let function = cx.core.function(id);
        Subject {
            cx,
            recursion,
            id,
            function,
            shape: Shape::of(cx.core, function),
            types: cx.function_scope(id),
        }
    }

    /// A call of the function on its own parameters.
    pub fn own_call(&self) -> Call {
        let args = self
            .function
            .params
            .iter()
            .copied()
            .map(Value::Var)
            .collect();
        Call {
            function: self.id,
            type_args: self.types.variables(),
            args,
        }
    }

    /// The links for the function's own definition, named by `name`.
    pub fn links(&self, name: impl Fn(FunId) -> String) -> Links {
        let enclosing = self.recursion.enclosing(self.id).iter();
        Links {
            within: Some(self.id),
            falls: None,
            own: Local::new(name(self.id)),
            enclosing: enclosing
                .map(|target| Local::new(name(target.function)))
                .collect(),
        }
    }

    pub fn local(&self, var: VarId) -> Local {
        let name = self.shape.name(var);
        if self.shape.is_named(var) {
            Local::written(name)
        } else {
            Local::new(name)
        }
    }

    pub fn ty(&self, side: Side, ty: &Type) -> Term {
        match side {
            Side::Pure => self.cx.pure_type(&self.types, ty),
            Side::Approx => self.cx.approx_type(&self.types, ty),
        }
    }

    /// A name and a binder for each parameter.
    pub fn parameters(&self, side: Side) -> (Vec<Local>, Vec<Binder>) {
        let declare = |var: &VarId| {
            let local = self.local(*var);
            let binder = Binder::typed(&local, self.ty(side, self.shape.ty(*var)));
            (local, binder)
        };
        self.function.params.iter().map(declare).unzip()
    }

    /// The types of the parameters of `target` that are not fixed.
    pub fn free_types(&self, target: &Target) -> Vec<Type> {
        let free = self
            .declared_types(target.function)
            .skip(target.fixed.len());
        free.map(|ty| ty.instantiate(&target.type_args)).collect()
    }

    /// The types of the parameters that get a demand: by their declaration, whatever `type_args` are.
    pub fn tracked_types(&self, id: FunId, type_args: &[Type]) -> Vec<Type> {
        let tracked = self.declared_types(id).filter(|ty| !ty.is_flat());
        tracked.map(|ty| ty.instantiate(type_args)).collect()
    }

    fn declared_types(&self, id: FunId) -> impl Iterator<Item = &Type> {
        let callee = self.cx.core.function(id);
        callee.params.iter().map(|var| callee.var_type(*var))
    }

    /// `value`, with its type arguments written out if `alone` and Rocq could not infer them.
    pub fn value(
        &self,
        side: Side,
        value: &Value,
        alone: bool,
        var: &mut dyn FnMut(VarId) -> Term,
    ) -> Term {
        let mut all = |values: &[Value]| -> Vec<Term> {
            values
                .iter()
                .map(|value| self.value(side, value, false, var))
                .collect()
        };
        match value {
            Value::Var(id) => var(*id),
            Value::Nat(number) => Term::Nat(*number),
            Value::Prim(op, operands) => self.cx.prim(*op, all(operands)),
            Value::Thunk(inner) if side == Side::Pure => self.value(side, inner, alone, var),
            Value::Thunk(inner) => Term::thunk(self.value(side, inner, alone, var)),
            Value::Con(ctor, types, fields) => {
                let types = self
                    .types
                    .args(types)
                    .spelled(alone && !self.shows_type(value));
                match side {
                    Side::Pure => self.cx.pure_con(*ctor, types, all(fields)),
                    Side::Approx => self.cx.approx_con(*ctor, types, all(fields)),
                }
            }
        }
    }

    /// Whether Rocq can tell the whole type of a value from the value alone.
    pub fn shows_type(&self, value: &Value) -> bool {
        match value {
            Value::Var(_) | Value::Nat(_) | Value::Prim(..) => true,
            Value::Thunk(inner) => self.shows_type(inner),
            Value::Con(ctor, types, fields) => {
                self.fields_show_type(*ctor, types.len(), |index| self.shows_type(&fields[index]))
            }
        }
    }

    /// Whether the fields of which `shows` holds mention all the type's parameters.
    pub fn fields_show_type(
        &self,
        ctor: CtorId,
        params: usize,
        shows: impl Fn(usize) -> bool,
    ) -> bool {
        let mut open: Vec<usize> = (0..params).collect();
        for (index, field) in self.cx.core.ctor(ctor).fields.iter().enumerate() {
            if open.iter().any(|param| mentions(&field.ty, *param)) && shows(index) {
                open.retain(|param| !mentions(&field.ty, *param));
            }
        }
        open.is_empty()
    }

    pub fn path_shows_type(&self, path: &Path) -> bool {
        // Such a scope is written in the place of its variable.
        if let Some(Work::Scope(scope)) = path.returned_run().map(|run| &run.work) {
            return self.path_shows_type(&scope.path);
        }
        match &path.end {
            End::Return(value) => self.shows_type(value),
            End::Case(_, branches) => branches
                .iter()
                .any(|branch| self.path_shows_type(&branch.path)),
        }
    }

    /// For each type parameter of the callee, whether the arguments leave it open.
    pub fn open_types(&self, call: &Call) -> Vec<bool> {
        let callee = self.cx.core.function(call.function);
        let shown = |param: usize| {
            let mut args = callee.params.iter().zip(&call.args);
            args.any(|(var, arg)| mentions(callee.var_type(*var), param) && self.shows_type(arg))
        };
        (0..call.type_args.len())
            .map(|param| !shown(param))
            .collect()
    }

    /// `(A := nat)` for each of the callee's type parameters of which `open` holds.
    pub fn named_types(
        &self,
        side: Side,
        target: &Target,
        open: impl Fn(usize) -> bool,
    ) -> Vec<Term> {
        let params: Vec<usize> = (0..target.type_args.len())
            .filter(|param| open(*param))
            .collect();
        if params.is_empty() {
            return Vec::new();
        }
        let scope = self.cx.function_scope(target.function);
        let names = if side == Side::Pure {
            &scope.pure
        } else {
            &scope.approx
        };
        let named =
            |param: usize| Term::named(&names[param], self.ty(side, &target.type_args[param]));
        params.into_iter().map(named).collect()
    }

    /// `target` on its fixed arguments and, if it is open, on the functions that it takes.
    /// `name` gives a function's final name, or if the flag is set, that of its open definition.
    pub fn reach(
        &self,
        links: &Links,
        target: &Target,
        route: Route,
        name: &dyn Fn(&Target, bool) -> Term,
        value: &mut dyn FnMut(&Value) -> Term,
    ) -> Term {
        let passed = match route {
            Route::Own => return Term::from(&links.own),
            Route::Enclosing(position) => return Term::from(&links.enclosing[position]),
            Route::Closed | Route::Member => None,
            Route::Open(passed) => Some(passed),
        };
        let head = name(target, passed.is_some()).app(target.fixed.iter().map(&mut *value));
        head.app(passed.iter().flatten().map(|target| {
            self.reach(
                links,
                target,
                self.recursion.route(links.within, target),
                name,
                value,
            )
        }))
    }

    /// A `match`, or the `if` or `let` that reads better. Each arm has its fields and its body.
    pub fn case(
        &self,
        side: Side,
        form: Form,
        scrutinee: Term,
        branches: &[Branch],
        arms: Vec<(Vec<Local>, Term)>,
    ) -> Term {
        let rows = branches.iter().zip(arms).map(|(branch, (fields, body))| {
            let fields = fields.into_iter().map(Pattern::Var).collect();
            let pattern = match side {
                Side::Pure => self.cx.pure_pattern(branch.ctor, fields),
                Side::Approx => self.cx.approx_pattern(branch.ctor, fields),
            };
            (pattern, body)
        });
        let is_test = branches
            .first()
            .is_some_and(|branch| branch.ctor.data == DataId::BOOL);
        choice(form, scrutinee, rows.collect(), is_test)
    }
}

/// Rows that cover a type, as a `match`, a `let` or, if `is_test`, an `if`.
pub fn choice(form: Form, scrutinee: Term, mut rows: Vec<(Pattern, Term)>, is_test: bool) -> Term {
    if form == Form::Stepwise {
        let name = Local::new("s");
        return bind(form, name.clone(), scrutinee, Term::case(name, rows));
    }
    match rows.len() {
        1 => {
            let (pattern, body) = rows.remove(0);
            Term::let_in(LetKind::Plain, pattern, scrutinee, body)
        }
        2 if is_test => {
            let (no, yes) = (rows.remove(1).1, rows.remove(0).1);
            Term::if_else(scrutinee, yes, no)
        }
        _ => Term::case(scrutinee, rows),
    }
}

/// `let name := value in body`
pub fn bind(form: Form, name: Local, value: Term, body: Term) -> Term {
    match form {
        Form::Plain => Term::let_in(LetKind::Plain, name, value, body),
        Form::Stepwise => app!(
            Term::lib("Walk", "Bind"),
            value,
            Term::fun([Binder::bare(&name)], body)
        ),
    }
}

pub fn mentions(ty: &Type, param: usize) -> bool {
    ty.any(&|part| *part == Type::Var(param))
}
