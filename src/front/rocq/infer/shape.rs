//! What a term shows before its names mean anything.

use crate::front::rocq::syntax::tree::{Argument, Binder, Brackets, Term, TermKind};

/// The head of an application and its arguments, of which there may be none.
pub fn spine(term: &Term) -> (&Term, &[Argument]) {
    match &term.kind {
        TermKind::Apply(head, args) => (head, args),
        _ => (term, &[]),
    }
}

/// The names in a type.
pub fn names_in(term: &Term) -> Vec<&str> {
    let (mut names, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match &term.kind {
            TermKind::Name(reference) => names.push(reference.name.as_str()),
            TermKind::Apply(_, args) => pending.extend(args.iter().rev().map(|arg| &arg.value)),
            TermKind::Binary(_, left, right) => pending.extend([&**right, &**left]),
            TermKind::Scoped(inner, _) => pending.push(inner),
            TermKind::Forall(binders, body) => {
                pending.push(body);
                pending.extend(binders.iter().filter_map(|binder| binder.ty.as_deref()));
            }
            _ => {}
        }
    }
    names
}

/// Whether a binder is of a type, given the names in the types that follow it.
pub fn binds_type(binder: &Binder, later: &[&str]) -> bool {
    match binder.ty.as_deref().map(|ty| &ty.kind) {
        Some(TermKind::Sort) => true,
        Some(TermKind::Hole) | None => {
            binder.brackets != Brackets::Round || later.contains(&binder.name.text.as_str())
        }
        Some(_) => false,
    }
}
