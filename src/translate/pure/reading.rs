//! Sentences that Rocq accepts only if the user's definitions are what we have read. They are for a
//! context whose purpose is `Reading`, and for the tactics of `templates/Reading.tera`.

use super::expr::Terms;
use super::function::{Param, written_order};
use crate::gallina::tree::LetKind;
use crate::gallina::tree::{
    Binder, Global, Local, Pattern, Piece, Sentence, Tactic, Term, Theorem, TheoremKind,
};
use crate::pieces;
use crate::translate::context::padded;
use crate::translate::context::{Context, TypeScope};
use crate::typed::foreign::Stand;
use crate::typed::tree::Plugin;
use crate::typed::tree::{Expr, ExprKind, FunId, Function, VarId};
use crate::typed::types::{DataId, Type};
use crate::typed::visit::subterms;

/// The file in which they stand.
pub const READING: &str = "Reading";

/// That a call unfolds to the body which we have read. `together` are the functions of its
/// `Fixpoint`, which Rocq's body has in place of their names.
pub fn function(cx: &Context, id: FunId, together: &[FunId], is_compiled: bool) -> Vec<Sentence> {
    let function = &cx.typed.functions[id.0];
    let scope = cx.scope_of(&function.type_params);
    let mut terms = Terms::of_code(cx, &scope, &function.variables);
    let leading = cx
        .foreign(&function.name)
        .and_then(|foreign| foreign.leading.as_ref());
    for (position, stand) in leading
        .iter()
        .flat_map(|leading| leading.values.iter().enumerate())
    {
        let param = function.params[position];
        let arity = match &function.variables[param.0].ty {
            Type::Fun(params, _) => params.len(),
            _ => 0,
        };
        terms.define(param, standing(cx, stand, arity));
        terms.decisions.extend(
            leading
                .filter(|leading| leading.decisions[position])
                .map(|_| param),
        );
    }
    let binders = written_order(function)
        .into_iter()
        .map(|param| match param {
            Param::Type(index) => Binder::typed(&scope.pure[index], scope.sort()),
            Param::Value(index) => terms.binder(function.params[index]),
        });
    let binders = Vec::from_iter(binders);
    let name = cx.typed_function(id);
    let arguments = binders.iter().filter_map(|binder| binder.name.clone());
    let call = match cx.foreign(&function.name) {
        Some(_) => cx.typed_call(
            id,
            scope.args(&scope.variables()),
            function
                .params
                .iter()
                .map(|param| terms.local(*param).into())
                .collect(),
        ),
        None => name.explicit().app(arguments.map(Term::Local)),
    };
    let result = cx.pure_type(&scope, &function.result);
    let equal = Global::rocq("Logic", "eq");
    let statement = equal
        .explicit()
        .app([result, call, terms.term(&function.body)]);

    let unfolded = Vec::from_iter(
        together
            .iter()
            .map(|id| Piece::from(cx.typed_function(*id))),
    );
    let splits = matched_section_variables(function)
        .filter(|_| leading.is_none())
        .flat_map(|var| pieces!["destruct", &terms.local(var), ";"]);
    let mut retry = Vec::from_iter(splits);
    if !retry.is_empty() {
        retry = [pieces!["|"], retry, pieces!["confirm"]].concat();
    }
    let unfold = [
        pieces!["cbv beta delta", "["],
        unfolded.clone(),
        pieces!["]"],
    ]
    .concat();
    let proof = match (
        super::equation::unfolding(cx, id),
        function.descent.as_ref().map(|descent| descent.plugin),
    ) {
        (Some(equation), Some(Plugin::Function)) if !is_compiled => {
            [equation, pieces![";", "confirm"]].concat()
        }
        (Some(equation), _) => [equation, pieces![";", "same_function"]].concat(),
        (None, _) if is_compiled => {
            let split = function
                .decreasing
                .filter(|position| *position >= leading.map_or(0, |leading| leading.values.len()))
                .map(|position| pieces!["destruct", &terms.local(function.params[position]), ";"]);
            let by_cases = [
                split.unwrap_or_default(),
                super::equation::by_cases(unfolded.clone()),
            ]
            .concat();
            match leading {
                Some(_) => [
                    pieces!["first", "[", "solve", "["],
                    unfold,
                    pieces![";", "confirm", "]", "|"],
                    by_cases,
                    pieces!["]"],
                ]
                .concat(),
                None => by_cases,
            }
        }
        (None, _) => [
            unfold,
            pieces![";", "first", "[", "confirm"],
            retry,
            pieces!["]"],
        ]
        .concat(),
    };
    let tactic = [
        pieces!["first", "[", "solve", "["],
        proof,
        pieces!["]", "|"],
        pieces![
            "let body := eval cbv delta",
            "[",
            name,
            "]",
            "in",
            name.explicit(),
            "in"
        ],
        pieces!["fail 1 \"Rocq has\" body", "]"],
    ];
    let lemma = cx.top_level(READING, &format!("reading_{}", id.0));
    let (theorem, script) = match leading {
        None => (
            Theorem::new(lemma, binders, statement),
            vec![tactic.concat()],
        ),
        Some(leading) => {
            let values = &function.params[leading.values.len()..];
            let general = Term::forall(values.iter().map(|param| terms.binder(*param)), statement);
            let typed =
                scope
                    .pure
                    .iter()
                    .zip(&leading.types)
                    .rfold(general, |inner, (ty, stand)| {
                        Term::let_in(LetKind::Plain, ty, standing(cx, stand, 0), inner)
                    });
            let mut introduce = pieces![
                "without_types",
                Term::Nat(scope.pure.len() as u64),
                ";",
                "intros"
            ];
            introduce.extend(values.iter().map(|param| Piece::Bind(terms.local(*param))));
            let script = vec![
                pieces![
                    "with_statics",
                    name.explicit(),
                    Term::Nat(values.len() as u64)
                ],
                pieces!["enough", typed, "by exact I"],
                introduce,
                tactic.concat(),
            ];
            (
                Theorem::new(lemma, Vec::new(), Term::rocq("Logic", "True")),
                script,
            )
        }
    };
    vec![
        Sentence::Command([pieces!["Local Transparent"], unfolded].concat()),
        theorem.proved(
            TheoremKind::Lemma,
            script.into_iter().map(Tactic::Run).collect(),
        ),
    ]
}

/// One of our parameters, over what the user's constant takes.
fn standing(cx: &Context, stand: &Stand, arity: usize) -> Term {
    match stand {
        Stand::Named(name) => Term::Word(name.clone()),
        Stand::Constant(name, span) => cx
            .purpose
            .link()
            .and_then(|link| link.constant(name, *span))
            .map_or(Term::Hole, |constant| padded(&constant, arity)),
    }
}

/// Inside a `match` on a parameter, Rocq may put the pattern for a later mention of it. It does not
/// for a section variable, so there the two terms agree only case by case.
fn matched_section_variables(function: &Function) -> impl Iterator<Item = VarId> {
    let is_matched = |var: &VarId| {
        let is_var =
            |scrutinee: &Expr| matches!(scrutinee.kind, ExprKind::Var(found) if found == *var);
        let mut parts = subterms(&function.body);
        parts.any(|expr| matches!(&expr.kind, ExprKind::Match(cases) if cases.scrutinees.iter().any(is_var)))
    };
    function.params[..function.fixed]
        .iter()
        .copied()
        .filter(is_matched)
}

/// That these functions can be named from outside their modules.
pub fn visible(cx: &Context, functions: impl Iterator<Item = FunId>) -> Vec<Sentence> {
    functions
        .map(|id| check(cx.typed_function(id).explicit()))
        .collect()
}

/// That a type has our constructors and no others, with our fields and projections.
pub fn data(cx: &Context, id: DataId) -> Vec<Sentence> {
    let decl = &cx.typed.data[id.0];
    let scope = cx.scope_of(&decl.params);
    let (types, value) = (scope.variables(), Local::new("x"));
    let own = cx.pure_type(&scope, &Type::Data(id, types.clone()));
    let (mut sentences, mut rows) = (Vec::new(), Vec::new());
    for (index, declared) in decl.ctors.iter().enumerate() {
        let ctor = id.ctor(index);
        let fields = Vec::from_iter(declared.fields.iter().map(|_| Local::new("field")));
        let ty = |at: usize| cx.pure_type(&scope, &declared.fields[at].ty);
        let binders = || {
            fields
                .iter()
                .enumerate()
                .map(|(at, field)| Binder::typed(field, ty(at)))
        };
        let built = cx.pure_con(
            ctor,
            scope.args(&types),
            fields.iter().map(Term::from).collect(),
        );
        sentences.push(check_under(
            &scope,
            binders(),
            built.clone().cast(own.clone()),
        ));
        for (at, field) in fields
            .iter()
            .enumerate()
            .filter(|(at, _)| cx.field(id, *at).is_some())
        {
            let projected = cx.pure_field(ctor, at, scope.args(&types), built.clone());
            let same = Term::rocq("Logic", "eq_refl").cast(Term::equal(projected, field));
            sentences.push(check_under(&scope, binders(), same));
        }
        rows.push((
            cx.pure_pattern(ctor, vec![Pattern::Wild; fields.len()]),
            Term::Nat(0),
        ));
    }
    let cases = Term::case(&value, rows).cast(cx.pure_type(&scope, &Type::NAT));
    sentences.push(check_under(
        &scope,
        [Binder::typed(&value, own)].into_iter(),
        cases,
    ));
    sentences
}

fn check(term: Term) -> Sentence {
    Sentence::Command(pieces!["Check", term])
}

fn check_under(scope: &TypeScope, values: impl Iterator<Item = Binder>, body: Term) -> Sentence {
    let types = scope.pure.iter().map(|ty| Binder::typed(ty, scope.sort()));
    check(Term::fun(types.chain(values), body))
}
