//! Tells whether a declaration that is no program is a proposition or a proof, and so is skipped.

use super::shape::spine;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::names::Scope;
use crate::front::rocq::syntax::tree::{
    Binder, Declaration, Definition, Foreign, Opaque, Operator, Outline, Refused, Term, TermKind,
};

pub fn declares_proposition(
    declaration: Option<&Declaration>,
    outline: &Outline,
    scope: &Scope,
) -> bool {
    let of_definition = |definition: &Definition| {
        is_proposition(
            definition.result.as_ref().unwrap_or(&definition.body),
            &definition.binders,
            scope,
        )
    };
    match declaration {
        Some(Declaration::Definition(definition) | Declaration::Equations(definition)) => {
            of_definition(definition)
        }
        Some(Declaration::Fixpoint(definitions)) => definitions.iter().all(of_definition),
        Some(Declaration::Types { types, .. }) => types.iter().all(|inductive| {
            let holds = |term: &Term| is_proposition(term, &inductive.binders, scope);
            let fields = inductive.constructors.iter().flat_map(|ctor| &ctor.binders);
            let mut fields = fields.filter_map(|field| field.ty.as_deref()).peekable();
            match &inductive.sort {
                Some(sort) => holds(sort),
                None => inductive.is_record && fields.peek().is_some() && fields.all(holds),
            }
        }),
        Some(Declaration::Refused(Refused::Tactics)) => outline
            .statement
            .iter()
            .any(|(_, word)| suggests(word, scope)),
        // A program with a slip such as `let x = 1` must still be reported.
        Some(Declaration::Refused(_)) | None => {
            let is_certain = |word: &str| {
                matches!(
                    word,
                    "Prop"
                        | "True"
                        | "False"
                        | "exists"
                        | "∃"
                        | "/\\"
                        | "\\/"
                        | "<->"
                        | "∧"
                        | "∨"
                        | "↔"
                )
            };
            let mut words = outline.statement.iter();
            outline.has_body
                && words
                    .any(|(depth, word)| is_certain(word) || *depth == 0 && suggests(word, scope))
        }
    }
}

fn suggests(word: &str, scope: &Scope) -> bool {
    matches!(word, "Prop" | "SProp" | "exists" | "∃" | "¬" | "==")
        || Operator::from_symbol(word).is_some_and(Operator::is_logical)
        || names_proposition(word, scope)
}

/// Whether a branch shows that its `match` or `if` computes data.
fn is_data(term: &Term) -> bool {
    match &term.kind {
        TermKind::Name(reference) => matches!(reference.name.as_str(), "true" | "false"),
        kind => matches!(kind, TermKind::Number(_) | TermKind::List(..)),
    }
}

fn names_proposition(name: &str, scope: &Scope) -> bool {
    let entity = scope
        .lookup(name)
        .or_else(|| scope.lookup(name.rsplit('.').next()?));
    // Nearly every name of this form is a lemma.
    let is_lemma = name
        .strip_prefix("Nat.")
        .is_some_and(|rest| rest.contains('_'));
    entity.map_or(is_lemma, |entity| {
        entity == Entity::Opaque(Opaque::Proposition)
    })
}

/// Whether a term is `Prop`, a proposition or a proof, or a function that gives one.
pub fn is_proposition(term: &Term, binders: &[Binder], scope: &Scope) -> bool {
    let within = |term: &Term| is_proposition(term, binders, scope);
    match &spine(term).0.kind {
        TermKind::Prop | TermKind::Not(_) | TermKind::Foreign(Foreign::Exists) => true,
        TermKind::Foreign(Foreign::Operator(symbol)) => {
            matches!(symbol.as_str(), "==" | "==>" | "=/=" | "===" | "≡")
        }
        TermKind::Name(reference) => match binders
            .iter()
            .rfind(|binder| binder.name.text == reference.name)
        {
            Some(binder) => binder
                .ty
                .as_deref()
                .is_some_and(|ty| is_proposition(ty, &[], scope)),
            None => names_proposition(&reference.name, scope),
        },
        TermKind::Binary(Operator::Arrow, _, right) => within(right),
        TermKind::Binary(operator, ..) => operator.is_logical(),
        TermKind::Forall(inner, body) | TermKind::Fun(inner, body) => {
            let is_bound = |name: &str| inner.iter().any(|binder| binder.name.text == name);
            match &spine(conclusion(body)).0.kind {
                TermKind::Name(head) if is_bound(&head.name) => {
                    is_proposition(conclusion(body), inner, scope)
                }
                _ => within(body),
            }
        }
        TermKind::Fix(fix) => within(fix.result.as_ref().unwrap_or(&fix.body)),
        TermKind::Expanded { term: body, .. }
        | TermKind::Let(.., body)
        | TermKind::LetPattern(.., body)
        | TermKind::Scoped(body, _)
        | TermKind::Cast(_, body) => within(body),
        TermKind::If(_, yes, no) => (within(yes) || within(no)) && !is_data(yes) && !is_data(no),
        TermKind::Match(_, rows) => {
            rows.iter().any(|row| within(&row.body)) && !rows.iter().any(|row| is_data(&row.body))
        }
        _ => false,
    }
}

/// What is after the last arrow.
pub fn conclusion(mut term: &Term) -> &Term {
    while let TermKind::Binary(Operator::Arrow, _, right) = &term.kind {
        term = right;
    }
    term
}
