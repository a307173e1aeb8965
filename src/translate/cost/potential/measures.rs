//! The definitions of the measures that pragmas name: gauges, `invariant`, `potential` and `potentialX`.

use crate::gallina::tree::BinderKind;
use crate::gallina::tree::{Binder, Definition, Global, Local, Pattern, Sentence, Term, Unit};
use crate::pieces;
use crate::reason::logic::term;
use crate::translate::context::{Context, DEFS, TypeScope};
use crate::translate::cost::print::gauges;
use crate::translate::pure;
use crate::translate::pure::Terms;
use crate::typed::tree::{Measure, StructureSpec};
use crate::typed::types::{DataId, Type};

pub fn invariant(cx: &Context) -> Global {
    cx.top_level(DEFS, "invariant")
}

pub fn potential(cx: &Context) -> Global {
    cx.top_level(DEFS, "potential")
}

/// The potential of a suspended version.
pub fn potential_of_thunk(cx: &Context) -> Global {
    cx.top_level(DEFS, "potentialX")
}

/// The end of `Defs.v`.
pub fn definitions(cx: &Context) -> Vec<Unit> {
    let gauges = gauges::published(cx, &term::Terms::new(&cx.core.data)).0;
    [gauges]
        .into_iter()
        .chain(pure::helpers(cx))
        .chain(of_structure(cx))
        .collect()
}

/// A measure that has no pragma gets its default.
fn of_structure(cx: &Context) -> Vec<Unit> {
    let (written_invariant, written_potential) = (&cx.typed.invariant, &cx.typed.potential);
    let named = written_invariant
        .iter()
        .chain(written_potential)
        .map(|spec| spec.data)
        .next();
    let Some(data) = named.or_else(|| cx.typed.structure()) else {
        return Vec::new();
    };
    let (scope, ty) = subject(cx, data, None);
    let version = Local::new("q");
    let default = |name: Global, mut binders: Vec<Binder>, ty: Term, result: Term, body: Term| {
        binders.push(Binder::typed(&version, ty));
        Definition::new(name, binders, Some(result), body)
    };
    let nat = || cx.pure_type(&scope, &Type::NAT);

    let invariant = match written_invariant {
        Some(spec) => written(cx, spec, invariant(cx), Measure::Invariant),
        None => {
            let always = Term::rocq("Logic", "True");
            default(
                invariant(cx),
                scope.pure_binders(),
                cx.pure_type(&scope, &ty),
                Term::Prop,
                always,
            )
        }
    };
    let potential = match written_potential {
        Some(spec) => written(cx, spec, potential(cx), Measure::Potential),
        None => default(
            potential(cx),
            scope.approx_binders(),
            cx.approx_type(&scope, &ty),
            nat(),
            Term::Nat(0),
        ),
    };
    let (scope, ty) = subject(cx, data, written_potential.as_ref());
    let (forced, whole) = (Local::new("d"), Local::new("v"));
    let seen = cx.typed.potential_sees_version().then_some(&whole);
    let binders = match seen {
        Some(whole) => [
            scope.binders(),
            vec![Binder::typed(whole, cx.pure_type(&scope, &ty))],
        ]
        .concat(),
        None => scope.approx_binders(),
    };
    let rows = [
        (
            Pattern::thunk(&forced),
            Term::from(&potential.name).app(seen.into_iter().chain([&forced]).map(Term::from)),
        ),
        (Pattern::undefined(), Term::Nat(0)),
    ];
    let of_thunk = default(
        potential_of_thunk(cx),
        binders,
        cx.approx_type(&scope, &ty.thunk()),
        cx.pure_type(&scope, &Type::NAT),
        Term::case(&version, rows),
    );
    [
        (invariant, written_invariant, "What holds of every version."),
        (
            potential,
            written_potential,
            "What a demand on a version passes to earlier operations to pay with.",
        ),
        (
            of_thunk,
            written_potential,
            "The potential of a suspended version: 0 if it is never evaluated.",
        ),
    ]
    .map(|(definition, spec, doc)| unit(definition, spec.as_ref(), doc))
    .into()
}

/// The structure at the types of a pragma, or else at its own type parameters.
pub fn subject(cx: &Context, data: DataId, spec: Option<&StructureSpec>) -> (TypeScope, Type) {
    if let Some(spec) = spec.filter(|spec| !spec.is_general()) {
        return (cx.numbered_scope(spec.type_params.len()), spec.ty());
    }
    let scope = cx.scope_of(&cx.typed.data[data.0].params);
    let ty = Type::Data(data, scope.variables());
    (scope, ty)
}

/// `measure` of a demand, and of its version if the potential sees that.
pub fn applied(
    cx: &Context,
    measure: Global,
    version: impl Into<Term>,
    demand: impl Into<Term>,
) -> Term {
    let version = cx.typed.potential_sees_version().then(|| version.into());
    Term::from(measure).app(version).app([demand.into()])
}

fn written(cx: &Context, spec: &StructureSpec, name: Global, measure: Measure) -> Definition {
    // A pragma with one parameter names each type once, be it of values or of approximations.
    let mut scope = cx.scope_of(&spec.type_params);
    match &spec.version {
        Some((_, names)) => scope = cx.scope_of(names),
        None => scope.approx.clone_from(&scope.pure),
    }
    let terms = Terms::new(cx, &scope, &spec.variables);
    let (types, result) = match measure {
        Measure::Invariant => (scope.pure_binders(), Type::Prop),
        _ if spec.version.is_some() => (scope.binders(), Type::NAT),
        _ => (scope.approx_binders(), Type::NAT),
    };
    let params = spec.params();
    Definition {
        name,
        binders: [
            types,
            params.iter().map(|param| terms.binder(*param)).collect(),
        ]
        .concat(),
        decreasing: spec
            .decreasing
            .map(|position| terms.local(params[position])),
        result: Some(cx.pure_type(&scope, &result)),
        body: terms.term(&spec.body),
    }
}

fn unit(definition: Definition, spec: Option<&StructureSpec>, doc: &str) -> Unit {
    // Without this, `cbn` would leave a definition that is not a `Fixpoint` folded.
    let unfold = definition.decreasing.is_none().then(|| {
        let argument = |binder: &Binder| match (binder.kind, &binder.name) {
            (BinderKind::Implicit, Some(ty)) => pieces!["{", ty, "}"],
            _ => pieces!["_"],
        };
        let arguments = definition.binders.iter().flat_map(argument).collect();
        Sentence::Command(
            [
                pieces!["Arguments", &definition.name],
                arguments,
                pieces!["/"],
            ]
            .concat(),
        )
    });
    Unit {
        modules: Vec::new(),
        owner: spec.map(|spec| (definition.name.base().to_owned(), spec.span)),
        sentences: [Sentence::Doc(doc.to_owned()), definition.into()]
            .into_iter()
            .chain(unfold)
            .collect(),
    }
}
