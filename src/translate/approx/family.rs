//! Types declared together, and the terms that all their definitions and lemmas are made of.

use crate::app;
use crate::core::tree::{CtorId, DataId, Type};
use crate::gallina::tree::{Binder, Global, Local, Pattern, Term};
use crate::translate::context::{Context, DEFS, TypeScope, data_type};
use crate::translate::pure::field_local;
use crate::typed::types::Field;

/// Types declared together, with variables for what is assumed of each of their parameters.
pub struct Family<'a> {
    pub cx: &'a Context<'a>,
    pub group: &'a [DataId],
    pub scope: TypeScope,
    /// How many leading parameters every recursive occurrence passes on unchanged.
    pub uniform: usize,
    /// For each [`Class`], one variable for each parameter.
    instances: [Vec<Local>; 4],
}

#[derive(Clone, Copy)]
pub enum Class {
    LessDefined,
    Lub,
    Exact,
    Least,
}

impl Class {
    pub fn name(self) -> &'static str {
        ["LessDefined", "Lub", "Exact", "Least"][self as usize]
    }
}

impl<'a> Family<'a> {
    pub fn new(cx: &'a Context<'a>, group: &'a [DataId]) -> Family<'a> {
        let scope = cx.scope_of(&cx.core.data[group[0].0].params);
        let count = scope.pure.len();
        let instances =
            ["R", "L", "E", "Z"].map(|name| (0..count).map(|_| Local::new(name)).collect());
        let mut family = Family {
            cx,
            group,
            scope,
            uniform: count,
            instances,
        };
        let varies = |index: usize| {
            let changes = |ty: &Type| match ty {
                Type::Data(data, args) => group.contains(data) && args[index] != Type::Var(index),
                _ => false,
            };
            let mut fields = family.all_ctors().flat_map(|ctor| family.fields(ctor));
            fields.any(|field| field.ty.any(&changes))
        };
        family.uniform = (0..count).position(varies).unwrap_or(count);
        family
    }

    pub fn params(&self) -> std::ops::Range<usize> {
        0..self.scope.pure.len()
    }

    pub fn ctors(&self, data: DataId) -> impl Iterator<Item = CtorId> + use<> {
        (0..self.cx.core.data[data.0].ctors.len()).map(move |index| data.ctor(index))
    }

    pub fn all_ctors(&self) -> impl Iterator<Item = CtorId> {
        self.group.iter().flat_map(|data| self.ctors(*data))
    }

    pub fn fields(&self, ctor: CtorId) -> &'a [Field] {
        &self.cx.core.ctor(ctor).fields
    }

    pub fn mentions_group(&self, ty: &Type) -> bool {
        ty.any(&|ty| matches!(ty, Type::Data(data, _) if self.group.contains(data)))
    }

    /// Whether the type is in the group, under any number of thunks.
    pub fn is_member(&self, ty: &Type) -> bool {
        data_type(ty).is_some_and(|(data, _)| self.group.contains(&data))
    }

    pub fn pure(&self, ty: &Type) -> Term {
        self.cx.pure_type(&self.scope, ty)
    }

    pub fn approx(&self, ty: &Type) -> Term {
        self.cx.approx_type(&self.scope, ty)
    }

    /// A member at the group's own parameters.
    pub fn own(&self, data: DataId) -> Type {
        Type::Data(data, self.scope.variables())
    }

    /// `prefix_XA`, which may be the library's or another group's.
    pub fn named(&self, prefix: &'static str, data: DataId) -> Global {
        self.cx
            .companion(DEFS, prefix, self.cx.approx_data(data), "")
    }

    /// `prefix_CA`
    pub fn ctor_named(&self, prefix: &'static str, ctor: CtorId) -> Global {
        self.cx
            .companion(DEFS, prefix, self.cx.approx_ctor(ctor), "")
    }

    /// `Lub (XA B)`, `Exact (X A) (XA B)`
    pub fn class(&self, class: Class, ty: &Type) -> Term {
        let pure = matches!(class, Class::Exact | Class::Least).then(|| self.pure(ty));
        Term::lib("Approx", class.name())
            .app(pure)
            .app([self.approx(ty)])
    }

    pub fn assumed(&self, class: Class, param: usize) -> &Local {
        &self.instances[class as usize][param]
    }

    /// `{L : Lub B}`
    pub fn assumption(&self, class: Class, param: usize) -> Binder {
        Binder::implicit(
            self.assumed(class, param),
            self.class(class, &Type::Var(param)),
        )
    }

    /// The type parameters that these classes speak of, and an instance of each for each.
    pub fn assuming(&self, classes: &[Class]) -> Vec<Binder> {
        let pure = classes
            .iter()
            .any(|class| matches!(class, Class::Exact | Class::Least));
        let mut binders = if pure {
            self.scope.binders()
        } else {
            self.scope.approx_binders()
        };
        for class in classes {
            binders.extend(self.params().map(|param| self.assumption(*class, param)));
        }
        binders
    }

    /// `@below_XA B R`, which the library's tactics take.
    pub fn below(&self, data: DataId) -> Term {
        let args = self
            .scope
            .approx
            .iter()
            .chain(&self.instances[Class::LessDefined as usize]);
        self.named("below_", data)
            .explicit()
            .app(args.map(Term::from))
    }

    pub fn row(&self, ctor: CtorId) -> FieldRow<'_> {
        FieldRow {
            family: self,
            ctor,
            locals: self.fields(ctor).iter().map(field_local).collect(),
        }
    }
}

/// A constructor with a variable for each field.
pub struct FieldRow<'a> {
    family: &'a Family<'a>,
    pub ctor: CtorId,
    pub locals: Vec<Local>,
}

impl<'a> FieldRow<'a> {
    /// Each field's variable and type.
    pub fn fields(&self) -> impl Iterator<Item = (&Local, &'a Type)> {
        let types = self.family.fields(self.ctor).iter().map(|field| &field.ty);
        self.locals.iter().zip(types)
    }

    pub fn tracked(&self) -> impl Iterator<Item = (&Local, &'a Type)> {
        self.fields().filter(|(_, ty)| !ty.is_flat())
    }

    /// The same flat fields, and new variables for the tracked ones.
    pub fn primed(&self) -> FieldRow<'a> {
        let prime = |(local, ty): (&Local, &Type)| match ty.is_flat() {
            true => local.clone(),
            false => Local::new(format!("{}'", local.hint())),
        };
        let locals = self.fields().map(prime).collect();
        FieldRow { locals, ..*self }
    }

    /// `a less_defined b` for each tracked field.
    pub fn below(&self, upper: &FieldRow) -> Vec<Term> {
        let pairs = self.tracked().zip(upper.tracked());
        pairs
            .map(|((a, _), (b, _))| Term::less_defined(a, b))
            .collect()
    }

    pub fn binders(&self) -> Vec<Binder> {
        let binder = |(local, ty)| Binder::typed(local, self.family.approx(ty));
        self.fields().map(binder).collect()
    }

    pub fn tracked_binders(&self) -> Vec<Binder> {
        let binder = |(local, ty)| Binder::typed(local, self.family.approx(ty));
        self.tracked().map(binder).collect()
    }

    pub fn pure_binders(&self) -> Vec<Binder> {
        let binder = |(local, ty)| Binder::typed(local, self.family.pure(ty));
        self.fields().map(binder).collect()
    }

    pub fn terms(&self) -> Vec<Term> {
        self.locals.iter().map(Term::from).collect()
    }

    /// `CA fields`, where its type is known.
    pub fn con(&self) -> Term {
        app!(self.family.cx.approx_ctor(self.ctor)).app(self.terms())
    }

    /// `CA fields`, with the type arguments if the fields do not show them.
    pub fn typed_con(&self) -> Term {
        let scope = &self.family.scope;
        let shown = |param| {
            self.fields()
                .any(|(_, ty)| ty.any(&|ty| *ty == Type::Var(param)))
        };
        let types = scope.variables();
        let types = scope.args(&types).spelled(!self.family.params().all(shown));
        self.family.cx.approx_con(self.ctor, types, self.terms())
    }

    /// `C fields`, where its type is known.
    pub fn pure_con(&self) -> Term {
        let scope = &self.family.scope;
        let types = scope.variables();
        self.family
            .cx
            .pure_con(self.ctor, scope.args(&types), self.terms())
    }

    pub fn patterns(&self) -> Vec<Pattern> {
        self.locals.iter().map(Pattern::from).collect()
    }

    pub fn pattern(&self) -> Pattern {
        self.family.cx.approx_pattern(self.ctor, self.patterns())
    }

    pub fn pure_pattern(&self) -> Pattern {
        self.family.cx.pure_pattern(self.ctor, self.patterns())
    }
}
