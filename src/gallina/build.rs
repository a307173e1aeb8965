//! Short ways to build terms, patterns, binders and tactics.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tree::{
    Binder, BinderKind, Definition, Global, Home, Infix, LetKind, Local, Path, Pattern, Piece, Row,
    Script, Sentence, Tactic, Term, Theorem, TheoremKind,
};

/// `app!(f, a, b)` applies `f`. Each operand is a term, a local, a global or a number.
#[macro_export]
macro_rules! app {
    ($head:expr $(, $arg:expr)* $(,)?) => {
        $crate::gallina::tree::Term::from($head)
            .app([$($crate::gallina::tree::Term::from($arg)),*])
    };
}

/// A `Vec<Piece>` of words, terms, locals, globals and pieces.
#[macro_export]
macro_rules! pieces {
    ($($piece:expr),* $(,)?) => {
        vec![$($crate::gallina::tree::Piece::from($piece)),*]
    };
}

/// One tactic: `tactic!["destruct", &x, "as", "[", Piece::bind(&y), "]"]`.
#[macro_export]
macro_rules! tactic {
    ($($piece:expr),* $(,)?) => {
        $crate::gallina::tree::Tactic::Run($crate::pieces![$($piece),*])
    };
}

thread_local! {
    /// Proofs mention the same few lemmas a million times, so each is allocated once.
    static KNOWN: RefCell<FxHashMap<(&'static str, &'static str), Global>> = RefCell::default();
}

impl Global {
    pub fn new(home: Home, modules: Vec<String>, base: impl Into<String>) -> Global {
        let base = base.into();
        Global(Rc::new(Path {
            home,
            modules,
            base,
            hidden: false,
        }))
    }

    /// A name of the support library: `lib("Approx", "lub")`, `lib("Demand", "Tick.ret")`.
    pub fn lib(file: &'static str, name: &'static str) -> Global {
        Global::known(Home::Library, file, name)
    }

    /// A name of Rocq's own: `rocq("Datatypes", "fst")`, `rocq("Logic", "conj")`, `rocq("Nat", "max")`.
    pub fn rocq(module: &'static str, name: &'static str) -> Global {
        Global::known(Home::Rocq, module, name)
    }

    fn known(home: Home, file: &'static str, name: &'static str) -> Global {
        let make = || {
            let mut modules = vec![file.to_owned()];
            modules.extend(name.split('.').map(str::to_owned));
            let base = modules.pop().unwrap_or_default();
            Global::new(home, modules, base)
        };
        KNOWN.with_borrow_mut(|known| known.entry((file, name)).or_insert_with(make).clone())
    }

    pub fn base(&self) -> &str {
        &self.0.base
    }

    pub fn modules(&self) -> &[String] {
        &self.0.modules
    }

    pub fn home(&self) -> Home {
        self.0.home
    }

    /// `@f`
    pub fn explicit(&self) -> Term {
        Term::Explicit(self.clone())
    }
}

impl Term {
    /// See [`Global::lib`].
    pub fn lib(file: &'static str, name: &'static str) -> Term {
        Term::Global(Global::lib(file, name))
    }

    /// See [`Global::rocq`].
    pub fn rocq(module: &'static str, name: &'static str) -> Term {
        Term::Global(Global::rocq(module, name))
    }

    /// This term applied to further arguments, if there are any.
    pub fn app(self, args: impl IntoIterator<Item = Term>) -> Term {
        match self {
            Term::App(head, mut all) => {
                all.extend(args);
                Term::App(head, all)
            }
            head => match Vec::from_iter(args) {
                args if args.is_empty() => head,
                args => Term::App(Box::new(head), args),
            },
        }
    }

    /// `(name := value)`
    pub fn named(name: &Local, value: impl Into<Term>) -> Term {
        Term::Named(name.hint().to_owned(), Box::new(value.into()))
    }

    pub fn infix(op: Infix, left: impl Into<Term>, right: impl Into<Term>) -> Term {
        Term::Infix(op, Box::new(left.into()), Box::new(right.into()))
    }

    pub fn less_defined(left: impl Into<Term>, right: impl Into<Term>) -> Term {
        Term::infix(Infix::LessDefined, left, right)
    }

    pub fn is_approx(left: impl Into<Term>, right: impl Into<Term>) -> Term {
        Term::infix(Infix::IsApprox, left, right)
    }

    pub fn equal(left: impl Into<Term>, right: impl Into<Term>) -> Term {
        Term::infix(Infix::Eq, left, right)
    }

    /// `a op (b op (... op last))`
    pub fn chain(op: Infix, terms: impl IntoIterator<Item = Term>, last: Term) -> Term {
        let terms = Vec::from_iter(terms).into_iter();
        terms.rfold(last, |rest, term| Term::infix(op, term, rest))
    }

    /// `a -> b -> conclusion`
    pub fn arrows(premises: impl IntoIterator<Item = Term>, conclusion: Term) -> Term {
        Term::chain(Infix::Arrow, premises, conclusion)
    }

    /// `a /\ b /\ True`
    pub fn all(conjuncts: impl IntoIterator<Item = Term>) -> Term {
        Term::chain(Infix::And, conjuncts, Term::rocq("Logic", "True"))
    }

    /// `a + b + c`, or `0`.
    pub fn sum(terms: impl IntoIterator<Item = Term>) -> Term {
        let add = |left, right| Term::infix(Infix::Add, left, right);
        terms.into_iter().reduce(add).unwrap_or(Term::Nat(0))
    }

    /// `tt`, the one term itself, or a tuple.
    pub fn tuple(terms: impl IntoIterator<Item = Term>) -> Term {
        match <[Term; 1]>::try_from(Vec::from_iter(terms)) {
            Ok([term]) => term,
            Err(terms) if terms.is_empty() => Term::rocq("Datatypes", "tt"),
            Err(terms) => Term::Tuple(terms),
        }
    }

    /// The type of [`Term::tuple`].
    pub fn product(types: impl IntoIterator<Item = Term>) -> Term {
        let times = |left, right| Term::infix(Infix::Product, left, right);
        let product = types.into_iter().reduce(times);
        product.unwrap_or_else(|| Term::rocq("Datatypes", "unit"))
    }

    /// `Thunk value`
    pub fn thunk(value: impl Into<Term>) -> Term {
        Term::lib("Approx", "Thunk").app([value.into()])
    }

    pub fn undefined() -> Term {
        Term::lib("Approx", "Undefined")
    }

    pub fn cast(self, ty: Term) -> Term {
        Term::Cast(Box::new(self), Box::new(ty))
    }

    /// The body itself if there is no binder, as with `forall` and `exists`.
    pub fn fun(binders: impl IntoIterator<Item = Binder>, body: impl Into<Term>) -> Term {
        Term::bound(Term::Fun, Vec::from_iter(binders), body.into())
    }

    pub fn forall(binders: impl IntoIterator<Item = Binder>, body: impl Into<Term>) -> Term {
        Term::bound(Term::Forall, Vec::from_iter(binders), body.into())
    }

    pub fn exists(binders: impl IntoIterator<Item = Binder>, body: impl Into<Term>) -> Term {
        Term::bound(Term::Exists, Vec::from_iter(binders), body.into())
    }

    fn bound(form: fn(Vec<Binder>, Box<Term>) -> Term, binders: Vec<Binder>, body: Term) -> Term {
        if binders.is_empty() {
            body
        } else {
            form(binders, Box::new(body))
        }
    }

    pub fn let_in(
        kind: LetKind,
        pattern: impl Into<Pattern>,
        value: impl Into<Term>,
        body: impl Into<Term>,
    ) -> Term {
        let (value, body) = (Box::new(value.into()), Box::new(body.into()));
        Term::Let(kind, pattern.into(), value, body)
    }

    pub fn if_else(test: impl Into<Term>, yes: Term, no: Term) -> Term {
        Term::If(Box::new(test.into()), Box::new(yes), Box::new(no))
    }

    /// The inverse of [`Term::as_boolean`], and any other term itself.
    pub fn as_decision(self) -> Term {
        match self {
            Term::If(decision, yes, no)
                if (&*yes, &*no)
                    == (
                        &Term::rocq("Datatypes", "true"),
                        &Term::rocq("Datatypes", "false"),
                    ) =>
            {
                *decision
            }
            other => other,
        }
    }

    /// A `match` on one term.
    pub fn case(
        scrutinee: impl Into<Term>,
        rows: impl IntoIterator<Item = (Pattern, Term)>,
    ) -> Term {
        let rows = rows.into_iter().map(|(p, body)| Row::new(vec![p], body));
        Term::Match(vec![scrutinee.into()], rows.collect())
    }
}

impl Row {
    /// A row with one pattern for each scrutinee.
    pub fn new(patterns: Vec<Pattern>, body: Term) -> Row {
        Row {
            alternatives: vec![patterns],
            body,
        }
    }
}

impl Pattern {
    /// `_`, the one pattern itself, or a tuple.
    pub fn tuple(patterns: impl IntoIterator<Item = Pattern>) -> Pattern {
        match <[Pattern; 1]>::try_from(Vec::from_iter(patterns)) {
            Ok([pattern]) => pattern,
            Err(patterns) if patterns.is_empty() => Pattern::Wild,
            Err(patterns) => Pattern::Tuple(patterns),
        }
    }

    pub fn thunk(pattern: impl Into<Pattern>) -> Pattern {
        Pattern::Con(Global::lib("Approx", "Thunk"), vec![pattern.into()])
    }

    pub fn undefined() -> Pattern {
        Pattern::Con(Global::lib("Approx", "Undefined"), Vec::new())
    }
}

impl Binder {
    fn new(kind: BinderKind, name: Option<&Local>, ty: Option<Term>) -> Binder {
        let name = name.cloned();
        Binder { kind, name, ty }
    }

    /// `x`
    pub fn bare(name: &Local) -> Binder {
        Binder::new(BinderKind::Explicit, Some(name), None)
    }

    /// `_`
    pub fn wild() -> Binder {
        Binder::new(BinderKind::Explicit, None, None)
    }

    /// `(x : ty)`
    pub fn typed(name: &Local, ty: impl Into<Term>) -> Binder {
        Binder::new(BinderKind::Explicit, Some(name), Some(ty.into()))
    }

    /// `{x : ty}`
    pub fn implicit(name: &Local, ty: impl Into<Term>) -> Binder {
        Binder::new(BinderKind::Implicit, Some(name), Some(ty.into()))
    }

    /// `` `{class} ``
    pub fn instance(class: Term) -> Binder {
        Binder::new(BinderKind::Instance, None, Some(class))
    }

    pub fn with_kind(self, kind: BinderKind) -> Binder {
        Binder { kind, ..self }
    }
}

impl Piece {
    pub fn bind(name: &Local) -> Piece {
        Piece::Bind(name.clone())
    }
}

impl Tactic {
    /// `intros a b`, or `idtac` for no name.
    pub fn intros<'a>(names: impl IntoIterator<Item = &'a Local>) -> Tactic {
        let mut pieces = vec![Piece::Word("intros")];
        pieces.extend(names.into_iter().map(Piece::bind));
        if pieces.len() == 1 {
            pieces[0] = Piece::Word("idtac");
        }
        Tactic::Run(pieces)
    }
}

impl Definition {
    /// A definition that is not recursive.
    pub fn new(name: Global, binders: Vec<Binder>, result: Option<Term>, body: Term) -> Definition {
        Definition {
            name,
            binders,
            decreasing: None,
            result,
            body,
        }
    }
}

impl Theorem {
    pub fn new(name: Global, binders: Vec<Binder>, statement: Term) -> Theorem {
        Theorem {
            name,
            binders,
            decreasing: None,
            statement,
        }
    }

    pub fn proved(self, kind: TheoremKind, script: Script) -> Sentence {
        Sentence::Theorems(kind, vec![self], script)
    }
}

macro_rules! conversions {
    ($($from:ty => $to:ty : $convert:expr;)*) => {
        $(impl From<$from> for $to {
            fn from(value: $from) -> $to {
                ($convert)(value)
            }
        })*
    };
}

conversions! {
    Local => Term: Term::Local;
    &Local => Term: |local: &Local| Term::Local(local.clone());
    Global => Term: Term::Global;
    &Global => Term: |global: &Global| Term::Global(global.clone());
    &Term => Term: Term::clone;
    u64 => Term: Term::Nat;
    Local => Pattern: Pattern::Var;
    &Local => Pattern: |local: &Local| Pattern::Var(local.clone());
    &'static str => Piece: Piece::Word;
    Term => Piece: Piece::Term;
    &Term => Piece: |term: &Term| Piece::Term(term.clone());
    &Local => Piece: |local: &Local| Piece::Term(local.into());
    Global => Piece: |global: Global| Piece::Term(global.into());
    &Global => Piece: |global: &Global| Piece::Term(global.into());
    Definition => Sentence: |definition| Sentence::Definitions(vec![definition]);
}

impl Term {
    /// `if decision then true else false`
    pub fn as_boolean(decision: Term) -> Term {
        Term::if_else(
            decision,
            Term::rocq("Datatypes", "true"),
            Term::rocq("Datatypes", "false"),
        )
    }
}
