//! Where the versions stand in a result or a parameter, and the terms that reach them.

use crate::app;
use crate::gallina::tree::{Binder, Local, Pattern, Term};
use crate::translate::context::Context;
use crate::typed::types::{CtorId, DataId, Type};

/// A type, as far as it leads to versions. It mirrors the combinators of `rocq/AmortizedResult.v`.
pub enum Places {
    Nowhere,
    Version(Type),
    Thunk(Box<Places>),
    Pair(Box<Places>, Box<Places>),
    Optional(Box<Places>),
}

/// The way to one version, from the outside in.
pub struct Path {
    pub turns: Vec<Turn>,
    /// Its type, as the function declares it.
    pub version: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Thunk,
    Field(CtorId, usize),
}

/// A name of `rocq/AmortizedResult.v`.
pub fn library(name: &'static str) -> Term {
    Term::lib("AmortizedResult", name)
}

impl Places {
    pub fn of(cx: &Context, structure: DataId, ty: &Type) -> Places {
        let inside = |ty: &Type| Box::new(Places::of(cx, structure, ty));
        let places = match ty {
            Type::Data(data, _) if *data == structure => Places::Version(ty.clone()),
            Type::Thunk(ty) => Places::Thunk(inside(ty)),
            Type::Data(DataId::PROD, args) => {
                let fields = cx.core.field_types(CtorId::PAIR, args);
                Places::Pair(inside(&fields[0]), inside(&fields[1]))
            }
            Type::Data(DataId::OPTION, args) => {
                Places::Optional(inside(&cx.core.field_types(CtorId::SOME, args)[0]))
            }
            _ => Places::Nowhere,
        };
        if places.paths().is_empty() {
            Places::Nowhere
        } else {
            places
        }
    }

    /// From left to right.
    pub fn paths(&self) -> Vec<Path> {
        let behind = |turn: Turn, places: &Places| {
            let paths = places.paths().into_iter();
            paths
                .map(|path| Path {
                    turns: [vec![turn], path.turns].concat(),
                    ..path
                })
                .collect::<Vec<_>>()
        };
        match self {
            Places::Nowhere => Vec::new(),
            Places::Version(ty) => vec![Path {
                turns: Vec::new(),
                version: ty.clone(),
            }],
            Places::Thunk(inner) => behind(Turn::Thunk, inner),
            Places::Optional(inner) => behind(Turn::Field(CtorId::SOME, 0), inner),
            Places::Pair(left, right) => {
                let side = |index, places| behind(Turn::Field(CtorId::PAIR, index), places);
                side(0, left).into_iter().chain(side(1, right)).collect()
            }
        }
    }

    /// The `Places` of the library.
    pub fn term(&self, cx: &Context) -> Term {
        let (whole, first, second) = (Local::new("p"), Local::new("x"), Local::new("y"));
        let open = |rows: Vec<(Pattern, Term)>| {
            Term::fun([Binder::bare(&whole)], Term::case(&whole, rows))
        };
        match self {
            Places::Nowhere => library("no_version"),
            Places::Version(_) => library("one_version"),
            Places::Thunk(inner) if matches!(**inner, Places::Version(_)) => {
                library("lazy_version")
            }
            Places::Thunk(inner) => app!(library("in_thunk"), inner.term(cx)),
            Places::Pair(left, right) => {
                let pair = cx.approx_pattern(CtorId::PAIR, vec![(&first).into(), (&second).into()]);
                let sides = Term::Tuple(vec![first.into(), second.into()]);
                app!(
                    library("in_pair"),
                    cx.approx_ctor(CtorId::PAIR),
                    open(vec![(pair, sides)]),
                    left.term(cx),
                    right.term(cx)
                )
            }
            Places::Optional(inner) => {
                let rows = vec![
                    (
                        cx.approx_pattern(CtorId::SOME, vec![(&first).into()]),
                        app!(cx.ctor(CtorId::SOME), &first),
                    ),
                    (
                        cx.approx_pattern(CtorId::NONE, Vec::new()),
                        cx.ctor(CtorId::NONE).into(),
                    ),
                ];
                let (some, none) = (cx.approx_ctor(CtorId::SOME), cx.approx_ctor(CtorId::NONE));
                app!(library("in_option"), some, none, open(rows), inner.term(cx))
            }
        }
    }
}

impl Path {
    /// Whether the version is evaluated as soon as what holds it is.
    pub fn is_eager(&self) -> bool {
        self.turns.last() != Some(&Turn::Thunk)
    }

    /// How many thunks stand on the way.
    pub fn thunks(&self) -> usize {
        self.turns
            .iter()
            .filter(|turn| **turn == Turn::Thunk)
            .count()
    }

    /// `invariant` of the version in a pure value, or `True` if it has none here.
    pub fn invariant(&self, cx: &Context, value: Term) -> Term {
        let holds = |version| app!(super::measures::invariant(cx), version);
        self.in_value(cx, value, holds, Term::rocq("Logic", "True"))
    }

    /// The turns that a pure value has too.
    pub fn fields(&self) -> Vec<Turn> {
        self.turns
            .iter()
            .copied()
            .filter(|turn| *turn != Turn::Thunk)
            .collect()
    }

    fn in_value(
        &self,
        cx: &Context,
        value: Term,
        found: impl FnOnce(Term) -> Term,
        absent: Term,
    ) -> Term {
        reach(
            &self.fields(),
            value,
            |ctor, fields| cx.pure_pattern(ctor, fields),
            found,
            absent,
        )
    }

    /// The potential of the version in a demand, or 0 if it has none here.
    pub fn potential(&self, cx: &Context, value: Term, demand: Term) -> Term {
        let (turns, measure) = match self.turns.split_last() {
            Some((Turn::Thunk, outer)) => (outer, super::measures::potential_of_thunk(cx)),
            _ => (&self.turns[..], super::measures::potential(cx)),
        };
        let found = |demand: Term| match cx.typed.potential_sees_version() {
            true => self.in_value(
                cx,
                value,
                |version| app!(measure, version, demand),
                Term::Nat(0),
            ),
            false => app!(measure, demand),
        };
        reach(
            turns,
            demand,
            |ctor, fields| cx.approx_pattern(ctor, fields),
            found,
            Term::Nat(0),
        )
    }
}

/// `match whole with .. q .. => found q | _ => absent end`
fn reach(
    turns: &[Turn],
    whole: Term,
    constructor: impl Fn(CtorId, Vec<Pattern>) -> Pattern,
    found: impl FnOnce(Term) -> Term,
    absent: Term,
) -> Term {
    if turns.is_empty() {
        return found(whole);
    }
    let version = Local::new("q");
    let pattern = turns
        .iter()
        .rfold(Pattern::from(&version), |inner, turn| match *turn {
            Turn::Thunk => Pattern::thunk(inner),
            Turn::Field(CtorId::PAIR, 0) => constructor(CtorId::PAIR, vec![inner, Pattern::Wild]),
            Turn::Field(CtorId::PAIR, _) => constructor(CtorId::PAIR, vec![Pattern::Wild, inner]),
            Turn::Field(ctor, _) => constructor(ctor, vec![inner]),
        });
    let may_fail = turns
        .iter()
        .any(|turn| !matches!(turn, Turn::Field(CtorId::PAIR, _)));
    let otherwise = may_fail.then_some((Pattern::Wild, absent));
    Term::case(
        whole,
        [(pattern, found(version.into()))]
            .into_iter()
            .chain(otherwise),
    )
}
