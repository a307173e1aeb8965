//! The functions that follow the structure of a type. Each takes a witness for every type
//! parameter, such as its `Lub` instance, and builds one for each field's type from those.

use super::family::{Class, Family, FieldRow};
use crate::app;
use crate::core::tree::{DataId, Type};
use crate::gallina::tree::{
    Binder, BinderKind, Definition, Fix, Global, Home, Local, Pattern, Row, Sentence, Term,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Exact,
    Lub,
    Least,
    Spine,
    /// The proof of `laws_at c`.
    Laws,
    /// The proof of `least_at v`, for a type with strict fields.
    LeastAt,
}

impl Fold {
    fn prefix(self) -> &'static str {
        ["exact_", "lub_", "least_", "spine_", "laws_", "least_at_"][self as usize]
    }

    fn on_pure_values(self) -> bool {
        matches!(self, Fold::Exact | Fold::Least | Fold::LeastAt)
    }
}

/// One fold of one family, while it is being defined.
struct Folder<'a> {
    family: &'a Family<'a>,
    fold: Fold,
    /// For each parameter, the binders that stand for it, and its witness if the fold needs one.
    params: Vec<(Vec<Binder>, Option<Binder>)>,
    /// The name of the inner `fix` and how many parameters stay outside it. Only then does the
    /// guard checker let a later type recurse through this one.
    inner: Option<(Local, usize)>,
}

impl Family<'_> {
    /// Whether a field of the type's group is neither lazy nor flat. Only then does the least
    /// approximation depend on the parameters.
    pub(super) fn is_strict(&self, data: DataId) -> bool {
        let members = self.cx.core.data[data.0].group.iter().chain([&data]);
        let mut fields = members
            .flat_map(|m| self.ctors(*m))
            .flat_map(|ctor| self.fields(ctor));
        fields.any(|field| is_strict_field(&field.ty))
    }

    pub(super) fn flat_instance(&self, class: Class, ty: &Type) -> Term {
        let name = match ty {
            Type::Data(data, _) => self.cx.data(*data).base(),
            _ => "unit",
        };
        let name = format!("{}_{name}", class.name());
        Global::new(Home::Library, vec!["Approx".to_owned()], name).into()
    }

    pub(super) fn fold(&self, fold: Fold) -> Vec<Sentence> {
        let folder = Folder::new(self, fold);
        let members = self.group.iter().map(|data| folder.definition(*data));
        if folder.is_recursive() {
            return vec![Sentence::Definitions(members.collect())];
        }
        members.map(Sentence::from).collect()
    }

    /// The instance that a fold of values stands behind.
    pub(super) fn instance(&self, fold: Fold, data: DataId) -> Sentence {
        let own = self.own(data);
        let (prefix, class) = match fold {
            Fold::Exact => ("Exact_", Some(Class::Exact)),
            Fold::Lub => ("Lub_", Some(Class::Lub)),
            Fold::Least => ("Least_", Some(Class::Least)),
            _ => ("Spine_", None),
        };
        let result = match class {
            Some(class) => self.class(class, &own),
            None => app!(Term::lib("Data", "Spine"), self.approx(&own)),
        };
        let folder = Folder {
            inner: None,
            ..Folder::new(self, fold)
        };
        let binders = folder.binders(self.params()).into_iter();
        let binders: Vec<Binder> = binders
            .map(|binder| binder.with_kind(BinderKind::Implicit))
            .collect();
        let name = self.named(prefix, data);
        // Reduction may fold a recursive call back into the instance, with its parameters in
        // another order. Without binders of its own, the instance has the universes for that.
        if self.params().len() > 1 && self.uniform < self.params().len() {
            let mut body: Term = self.named(fold.prefix(), data).explicit();
            if Folder::new(self, fold).inner.is_some() {
                // A `Fixpoint` relates the universes of its parameters as its calls need. A `fix`
                // relates only those of its own, so the cast gives all of them the same one.
                let types = binders.iter().filter(|binder| is_type(binder));
                body = body.cast(Term::forall(types.map(inner_binder), Term::Hole));
            }
            let ty: Term = Term::forall(binders, result);
            return Sentence::Instance(Definition::new(name, Vec::new(), Some(ty), body));
        }
        Sentence::Instance(Definition::new(
            name,
            binders,
            Some(result),
            folder.witness(&own),
        ))
    }

    /// `laws_at c`
    pub(super) fn laws_at(&self, value: impl Into<Term>) -> Term {
        app!(Term::lib("Laws", "laws_at"), value.into())
    }

    /// `least_at v`, which has to be told the type of the approximations.
    pub(super) fn least_at(&self, ty: &Type, value: impl Into<Term>) -> Term {
        let head = Global::lib("Laws", "least_at").explicit();
        let instances = [Term::Hole, Term::Hole, Term::Hole];
        app!(head, self.pure(ty), self.approx(ty))
            .app(instances)
            .app([value.into()])
    }
}

pub(super) fn is_strict_field(ty: &Type) -> bool {
    !ty.is_thunk() && !ty.is_flat()
}

fn is_type(binder: &Binder) -> bool {
    matches!(binder.ty, Some(Term::Type | Term::Set))
}

/// The binder as an inner `fix` has it: explicit, and for a type, in the library's one universe.
fn inner_binder(binder: &Binder) -> Binder {
    match &binder.name {
        Some(name) if binder.ty == Some(Term::Type) => {
            Binder::typed(name, Term::lib("Laws", "ParameterType"))
        }
        _ => binder.clone().with_kind(BinderKind::Explicit),
    }
}

impl<'a> Folder<'a> {
    fn new(family: &'a Family<'a>, fold: Fold) -> Folder<'a> {
        let mut folder = Folder {
            family,
            fold,
            params: Vec::new(),
            inner: None,
        };
        folder.params = family.params().map(|param| folder.param(param)).collect();
        let can_nest = family.group.len() == 1 && family.uniform > 0;
        if can_nest && folder.takes_witnesses(family.group[0]) && folder.is_recursive() {
            folder.inner = Some((Local::new("go"), family.uniform));
        }
        folder
    }

    fn takes_witnesses(&self, data: DataId) -> bool {
        match self.fold {
            Fold::Exact | Fold::Lub | Fold::Laws => true,
            Fold::Least | Fold::LeastAt => self.family.is_strict(data),
            Fold::Spine => false,
        }
    }

    fn param(&self, param: usize) -> (Vec<Binder>, Option<Binder>) {
        let (family, ty, value) = (self.family, Type::Var(param), Local::new("c"));
        let assumption = |class| family.assumption(class, param);
        let proof = |name, of, claim| {
            Binder::typed(
                &Local::new(name),
                Term::forall([Binder::typed(&value, of)], claim),
            )
        };
        let (classes, witness): (&[Class], _) = match self.fold {
            Fold::Exact => (&[], assumption(Class::Exact)),
            Fold::Lub => (&[], assumption(Class::Lub)),
            Fold::Least | Fold::Spine => (&[], assumption(Class::Least)),
            Fold::Laws => (
                &[Class::LessDefined, Class::Lub],
                proof("laws", family.approx(&ty), family.laws_at(&value)),
            ),
            Fold::LeastAt => (
                &[Class::LessDefined, Class::Exact, Class::Least],
                proof("is_least", family.pure(&ty), family.least_at(&ty, &value)),
            ),
        };
        let pure = Binder::implicit(&family.scope.pure[param], family.scope.sort());
        let mut hidden = Vec::from_iter(self.fold.on_pure_values().then_some(pure));
        hidden.push(Binder::implicit(&family.scope.approx[param], Term::Type));
        hidden.extend(classes.iter().map(|class| assumption(*class)));
        let witness = witness.with_kind(BinderKind::Explicit);
        (
            hidden,
            self.takes_witnesses(family.group[0]).then_some(witness),
        )
    }

    /// The first hidden binder of each parameter, then the second, and so on, then the witnesses.
    fn binders(&self, params: std::ops::Range<usize>) -> Vec<Binder> {
        let params = &self.params[params];
        let kinds = params.first().map_or(0, |(hidden, _)| hidden.len());
        let hidden = (0..kinds).flat_map(|kind| params.iter().map(move |(all, _)| &all[kind]));
        hidden
            .chain(params.iter().flat_map(|(_, witness)| witness))
            .cloned()
            .collect()
    }

    fn is_recursive(&self) -> bool {
        let family = self.family;
        let mut fields = family.all_ctors().flat_map(|ctor| family.fields(ctor));
        fields.any(|field| self.recurses(&field.ty))
    }

    /// Whether the witness for a field of this type is made from the fold being defined.
    fn recurses(&self, ty: &Type) -> bool {
        match (self.fold, ty) {
            (Fold::Exact | Fold::Lub | Fold::Laws, _) => self.family.mentions_group(ty),
            (Fold::Spine, _) => self.family.is_member(ty),
            (Fold::Least | Fold::LeastAt, Type::Data(data, args)) => {
                self.family.group.contains(data)
                    || self.takes_witnesses(*data) && args.iter().any(|arg| self.recurses(arg))
            }
            (Fold::Least | Fold::LeastAt, _) => false,
        }
    }

    fn definition(&self, data: DataId) -> Definition {
        let family = self.family;
        let own = family.own(data);
        let (subject, other) = match self.fold {
            Fold::Lub => (Local::new("a"), Some(Local::new("b"))),
            fold if fold.on_pure_values() => (Local::new("v"), None),
            _ => (Local::new("d"), None),
        };
        let ty = if self.fold.on_pure_values() {
            family.pure(&own)
        } else {
            family.approx(&own)
        };
        let values = std::iter::once(&subject).chain(&other);
        let values: Vec<_> = values.map(|value| Binder::typed(value, &ty)).collect();
        let result = match self.fold {
            Fold::Exact | Fold::Lub | Fold::Least => family.approx(&own),
            Fold::Spine => family.pure(&Type::NAT),
            Fold::Laws => family.laws_at(&subject),
            Fold::LeastAt => family.least_at(&own, &subject),
        };
        let body = match &other {
            Some(other) => self.join(data, &subject, other),
            None => Term::case(
                &subject,
                family.ctors(data).map(|c| self.arm(&family.row(c))),
            ),
        };
        let name = family.named(self.fold.prefix(), data);
        let mut binders = self.binders(family.params());
        let Some((go, outside)) = &self.inner else {
            binders.extend(values);
            let decreasing = self.is_recursive().then_some(subject);
            return Definition {
                name,
                binders,
                decreasing,
                result: Some(result),
                body,
            };
        };
        let inside: Vec<Binder> = self.binders(*outside..self.params.len());
        let inside: Vec<Binder> = inside.iter().map(inner_binder).collect();
        let args: Vec<_> = inside
            .iter()
            .filter_map(|b| b.name.clone())
            .map(Term::Local)
            .collect();
        let fix = Fix {
            name: go.clone(),
            binders: [inside, values].concat(),
            decreasing: subject,
            result,
            body,
        };
        Definition::new(name, binders, None, Term::Fix(Box::new(fix)).app(args))
    }

    fn arm(&self, row: &FieldRow) -> (Pattern, Term) {
        let family = self.family;
        let through = |(value, ty): (&Local, &Type)| app!(self.witness(ty), value);
        let body = match self.fold {
            Fold::Spine => {
                let members = row.fields().filter(|(_, ty)| self.recurses(ty));
                Term::sum(std::iter::once(Term::Nat(1)).chain(members.map(through)))
            }
            Fold::Laws => {
                let lemma = app!(family.ctor_named("laws_", row.ctor)).app(row.terms());
                lemma.app(row.tracked().map(through))
            }
            Fold::LeastAt => {
                let lemma = app!(family.ctor_named("least_at_", row.ctor)).app(row.terms());
                lemma.app(
                    row.fields()
                        .filter(|(_, ty)| is_strict_field(ty))
                        .map(through),
                )
            }
            Fold::Exact | Fold::Least | Fold::Lub => {
                let fields = row
                    .fields()
                    .map(|(value, ty)| self.field(ty, vec![value.into()]));
                app!(family.cx.approx_ctor(row.ctor)).app(fields)
            }
        };
        let pattern = if self.fold.on_pure_values() {
            row.pure_pattern()
        } else {
            row.pattern()
        };
        (pattern, body)
    }

    /// Where the constructors differ there is no upper bound, so any answer will do.
    fn join(&self, data: DataId, left: &Local, right: &Local) -> Term {
        let family = self.family;
        let rows = family.ctors(data).map(|ctor| family.row(ctor));
        let row = |row: FieldRow| {
            let other = row.primed();
            let pattern = other.fields().map(|(b, ty)| {
                if ty.is_flat() {
                    Pattern::Wild
                } else {
                    b.into()
                }
            });
            let patterns = vec![
                row.pattern(),
                family.cx.approx_pattern(row.ctor, pattern.collect()),
            ];
            let pairs = row.fields().zip(&other.locals);
            let fields = pairs.map(|((a, ty), b)| self.field(ty, vec![a.into(), b.into()]));
            Row::new(patterns, app!(family.cx.approx_ctor(row.ctor)).app(fields))
        };
        let mut rows: Vec<_> = rows
            .filter(|row| row.tracked().next().is_some())
            .map(row)
            .collect();
        if rows.is_empty() {
            return left.into();
        }
        if family.ctors(data).count() > 1 {
            rows.push(Row::new(vec![Pattern::Wild, Pattern::Wild], left.into()));
        }
        Term::Match(vec![left.into(), right.into()], rows)
    }

    /// The operation on one field, by the class's method wherever an instance exists already.
    fn field(&self, ty: &Type, mut values: Vec<Term>) -> Term {
        let method = match (self.fold, ty) {
            _ if ty.is_flat() => return values.swap_remove(0),
            (Fold::Least, Type::Thunk(_)) => return Term::undefined(),
            (Fold::Exact, Type::Thunk(inner)) if self.recurses(ty) => {
                return Term::thunk(self.field(inner, values));
            }
            _ if self.recurses(ty) => self.witness(ty),
            (Fold::Exact, _) => Term::lib("Approx", "exact"),
            (Fold::Least, _) => Term::lib("Approx", "least"),
            _ => Term::lib("Approx", "lub"),
        };
        method.app(values)
    }

    fn witness(&self, ty: &Type) -> Term {
        let family = self.family;
        match (ty, self.fold) {
            (Type::Var(param), _) => {
                let witness = self.params[*param].1.as_ref().and_then(|b| b.name.clone());
                witness.map_or(Term::Hole, Term::Local)
            }
            (Type::Thunk(inner), _) => self.through_thunk(inner),
            (Type::Data(data, args), _) if !data.is_flat() => self.through_data(*data, args),
            (_, Fold::Exact) => family.flat_instance(Class::Exact, ty),
            (_, Fold::Lub) => family.flat_instance(Class::Lub, ty),
            (_, Fold::Least | Fold::Spine) => family.flat_instance(Class::Least, ty),
            (_, Fold::Laws) => Term::lib("Laws", "laws_of_lawful"),
            (_, Fold::LeastAt) => Term::lib("Laws", "least_at_approximation"),
        }
    }

    fn through_thunk(&self, inner: &Type) -> Term {
        let instance = |file, name| app!(Global::lib(file, name).explicit(), Term::Hole);
        let lift = match self.fold {
            Fold::Least => return Term::lib("Approx", "Least_T"),
            Fold::LeastAt => return Term::lib("Laws", "least_at_T"),
            Fold::Exact => app!(instance("Approx", "Exact_T"), Term::Hole),
            Fold::Lub => instance("Approx", "Lub_T"),
            Fold::Spine => instance("Data", "Spine_T"),
            Fold::Laws => Term::lib("Laws", "laws_T"),
        };
        app!(lift, self.witness(inner))
    }

    fn through_data(&self, data: DataId, args: &[Type]) -> Term {
        let witnesses = |args: &[Type]| Vec::from_iter(args.iter().map(|arg| self.witness(arg)));
        if let Some((go, outside)) = &self.inner
            && self.family.group.contains(&data)
        {
            let hidden = self.params[*outside..]
                .iter()
                .flat_map(|(hidden, _)| hidden);
            return app!(go)
                .app(hidden.map(|_| Term::Hole))
                .app(witnesses(&args[*outside..]));
        }
        let args = if self.takes_witnesses(data) {
            args
        } else {
            &[]
        };
        app!(self.family.named(self.fold.prefix(), data)).app(witnesses(args))
    }
}
