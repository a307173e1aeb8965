//! The approximation type of each data type, with its order, operations and laws, in the image of
//! what `rocq/Data.v` has for lists.

mod declare;
mod facts;
mod fold;
mod induction;
mod laws;

use super::context::{Context, DEFS, TypeScope, data_type};
use super::pure::field_local;
use crate::app;
use crate::core::tree::{CtorId, DataId, Type};
use crate::gallina::tree::{Binder, Global, Home, Local, Pattern, Sentence, Term, Unit};
use crate::pieces;
use crate::typed::tree::Item;
use crate::typed::types::Field;
use fold::Fold;

/// What goes at the top of `Defs`.
pub fn preamble(cx: &Context) -> Vec<Unit> {
    let strict = strict_builtins(cx).into_iter();
    let types = strict.map(|data| definitions(cx, &[data]));
    std::iter::once(settings()).chain(types).collect()
}

/// What goes at the top of `Correct`.
pub fn preamble_facts(cx: &Context) -> Vec<Unit> {
    let strict = strict_builtins(cx).into_iter();
    let types = strict.map(|data| facts(cx, &[data]));
    std::iter::once(settings()).chain(types).collect()
}

/// Silences warnings that would be about our choices and not the user's: types nested through
/// `T`, one `Fixpoint` for all the types of a group, and numerals beyond a few thousand.
pub fn settings() -> Unit {
    let silenced = "\"-register-all,-non-full-mutual,-non-recursive,-abstract-large-number\"";
    Unit {
        modules: Vec::new(),
        owner: None,
        sentences: vec![Sentence::Command(pieces!["Set Warnings", silenced])],
    }
}

/// The approximation types of types declared together, and all their instances.
pub fn definitions(cx: &Context, group: &[DataId]) -> Unit {
    let family = Family::new(cx, group);
    let mut sentences = family.types();
    sentences.extend(family.order());
    for fold in [Fold::Exact, Fold::Lub, Fold::Least, Fold::Spine] {
        sentences.extend(family.fold(fold));
        sentences.extend(group.iter().map(|data| family.instance(fold, *data)));
    }
    sentences.extend(family.projections());
    sentences.extend(family.laws());
    sentences.extend(family.induction());
    cx.unit(cx.data(group[0]), sentences)
}

/// The lemmas of [`CtorLemma`](super::context::CtorLemma) for each constructor of a group.
pub fn facts(cx: &Context, group: &[DataId]) -> Unit {
    let family = Family::new(cx, group);
    let sentences = family.all_ctors().flat_map(|ctor| family.facts(ctor));
    cx.unit(cx.data(group[0]), sentences.collect())
}

/// The pairs and options with strict fields that the program uses, which the library lacks.
fn strict_builtins(cx: &Context) -> Vec<DataId> {
    let candidates = [DataId::PROD, DataId::OPTION].into_iter();
    let strict = candidates.filter(|data| cx.approx_data(*data).home() != Home::Library);
    strict.filter(|data| is_used(cx, *data)).collect()
}

fn is_used(cx: &Context, data: DataId) -> bool {
    let is_it = |id: DataId| id == data || cx.typed.data[id.0].approximates == Some(data);
    let mentions = |ty: &Type| ty.any(&|ty| matches!(ty, Type::Data(id, _) if is_it(*id)));
    let in_item = |item: &Item| match item {
        Item::Data(group) => {
            let ctors = group
                .iter()
                .flat_map(|member| &cx.core.data[member.0].ctors);
            ctors
                .flat_map(|ctor| &ctor.fields)
                .any(|field| mentions(&field.ty))
        }
        Item::Alias { .. } | Item::Functions(_) => false,
    };
    // Any other value's type is part of one of these.
    let mut found = cx.typed.items.iter().any(in_item);
    for function in &cx.core.functions {
        found |= mentions(&function.result) || function.variables.iter().any(|v| mentions(&v.ty));
        function
            .body
            .each_call(&mut |call| found |= call.type_args.iter().any(mentions));
    }
    found
}

/// Types declared together, with variables for what is assumed of each of their parameters.
struct Family<'a> {
    cx: &'a Context<'a>,
    group: &'a [DataId],
    scope: TypeScope,
    /// How many leading parameters every recursive occurrence passes on unchanged.
    uniform: usize,
    /// For each [`Class`], one variable for each parameter.
    instances: [Vec<Local>; 4],
}

#[derive(Clone, Copy)]
enum Class {
    LessDefined,
    Lub,
    Exact,
    Least,
}

impl Class {
    fn name(self) -> &'static str {
        ["LessDefined", "Lub", "Exact", "Least"][self as usize]
    }
}

impl<'a> Family<'a> {
    fn new(cx: &'a Context<'a>, group: &'a [DataId]) -> Family<'a> {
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

    fn params(&self) -> std::ops::Range<usize> {
        0..self.scope.pure.len()
    }

    fn ctors(&self, data: DataId) -> impl Iterator<Item = CtorId> + use<> {
        (0..self.cx.core.data[data.0].ctors.len()).map(move |index| data.ctor(index))
    }

    fn all_ctors(&self) -> impl Iterator<Item = CtorId> {
        self.group.iter().flat_map(|data| self.ctors(*data))
    }

    fn fields(&self, ctor: CtorId) -> &'a [Field] {
        &self.cx.core.ctor(ctor).fields
    }

    fn mentions_group(&self, ty: &Type) -> bool {
        ty.any(&|ty| matches!(ty, Type::Data(data, _) if self.group.contains(data)))
    }

    /// Whether the type is in the group, under any number of thunks.
    fn is_member(&self, ty: &Type) -> bool {
        data_type(ty).is_some_and(|(data, _)| self.group.contains(&data))
    }

    fn pure(&self, ty: &Type) -> Term {
        self.cx.pure_type(&self.scope, ty)
    }

    fn approx(&self, ty: &Type) -> Term {
        self.cx.approx_type(&self.scope, ty)
    }

    /// A member at the group's own parameters.
    fn own(&self, data: DataId) -> Type {
        Type::Data(data, self.scope.variables())
    }

    /// `prefix_XA`, which may be the library's or another group's.
    fn named(&self, prefix: &'static str, data: DataId) -> Global {
        self.cx
            .companion(DEFS, prefix, self.cx.approx_data(data), "")
    }

    /// `prefix_CA`
    fn ctor_named(&self, prefix: &'static str, ctor: CtorId) -> Global {
        self.cx
            .companion(DEFS, prefix, self.cx.approx_ctor(ctor), "")
    }

    /// `Lub (XA B)`, `Exact (X A) (XA B)`
    fn class(&self, class: Class, ty: &Type) -> Term {
        let pure = matches!(class, Class::Exact | Class::Least).then(|| self.pure(ty));
        Term::lib("Approx", class.name())
            .app(pure)
            .app([self.approx(ty)])
    }

    fn assumed(&self, class: Class, param: usize) -> &Local {
        &self.instances[class as usize][param]
    }

    /// `{L : Lub B}`
    fn assumption(&self, class: Class, param: usize) -> Binder {
        Binder::implicit(
            self.assumed(class, param),
            self.class(class, &Type::Var(param)),
        )
    }

    /// The type parameters that these classes speak of, and an instance of each for each.
    fn assuming(&self, classes: &[Class]) -> Vec<Binder> {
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
    fn below(&self, data: DataId) -> Term {
        let args = self
            .scope
            .approx
            .iter()
            .chain(&self.instances[Class::LessDefined as usize]);
        self.named("below_", data)
            .explicit()
            .app(args.map(Term::from))
    }

    fn row(&self, ctor: CtorId) -> FieldRow<'_> {
        FieldRow {
            family: self,
            ctor,
            locals: self.fields(ctor).iter().map(field_local).collect(),
        }
    }
}

/// A constructor with a variable for each field.
struct FieldRow<'a> {
    family: &'a Family<'a>,
    ctor: CtorId,
    locals: Vec<Local>,
}

impl<'a> FieldRow<'a> {
    /// Each field's variable and type.
    fn fields(&self) -> impl Iterator<Item = (&Local, &'a Type)> {
        let types = self.family.fields(self.ctor).iter().map(|field| &field.ty);
        self.locals.iter().zip(types)
    }

    fn tracked(&self) -> impl Iterator<Item = (&Local, &'a Type)> {
        self.fields().filter(|(_, ty)| !ty.is_flat())
    }

    /// The same flat fields, and new variables for the tracked ones.
    fn primed(&self) -> FieldRow<'a> {
        let prime = |(local, ty): (&Local, &Type)| match ty.is_flat() {
            true => local.clone(),
            false => Local::new(format!("{}'", local.hint())),
        };
        let locals = self.fields().map(prime).collect();
        FieldRow { locals, ..*self }
    }

    /// `a less_defined b` for each tracked field.
    fn below(&self, upper: &FieldRow) -> Vec<Term> {
        let pairs = self.tracked().zip(upper.tracked());
        pairs
            .map(|((a, _), (b, _))| Term::less_defined(a, b))
            .collect()
    }

    fn binders(&self) -> Vec<Binder> {
        let binder = |(local, ty)| Binder::typed(local, self.family.approx(ty));
        self.fields().map(binder).collect()
    }

    fn tracked_binders(&self) -> Vec<Binder> {
        let binder = |(local, ty)| Binder::typed(local, self.family.approx(ty));
        self.tracked().map(binder).collect()
    }

    fn pure_binders(&self) -> Vec<Binder> {
        let binder = |(local, ty)| Binder::typed(local, self.family.pure(ty));
        self.fields().map(binder).collect()
    }

    fn terms(&self) -> Vec<Term> {
        self.locals.iter().map(Term::from).collect()
    }

    /// `CA fields`, where its type is known.
    fn con(&self) -> Term {
        app!(self.family.cx.approx_ctor(self.ctor)).app(self.terms())
    }

    /// `CA fields`, with the type arguments if the fields do not show them.
    fn typed_con(&self) -> Term {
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
    fn pure_con(&self) -> Term {
        let scope = &self.family.scope;
        let types = scope.variables();
        self.family
            .cx
            .pure_con(self.ctor, scope.args(&types), self.terms())
    }

    fn patterns(&self) -> Vec<Pattern> {
        self.locals.iter().map(Pattern::from).collect()
    }

    fn pattern(&self) -> Pattern {
        self.family.cx.approx_pattern(self.ctor, self.patterns())
    }

    fn pure_pattern(&self) -> Pattern {
        self.family.cx.pure_pattern(self.ctor, self.patterns())
    }
}
