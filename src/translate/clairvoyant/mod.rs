//! Clairvoyant functions: `fA` for each core function.
//!
//! `T` is not a recursive type, so a function whose structural argument is a thunk recurses on the
//! value inside it, as `fA_`. If some path does not force that thunk, `fA_unforced` is the body
//! without it.

pub mod body;
pub mod entry;

use super::descent;
use body::{Body, monadic};
use entry::{Entry, Members, entry};

use super::recursion::Route;
use super::shape::forced;
use super::subject::{Form, Links, Side, Subject};
use super::tidy::tidy;
use crate::gallina::tree::{Binder, Definition, Local, Sentence, Term};

/// The clairvoyant functions of a group.
pub fn definitions(nested: &[Subject], roots: &[Subject]) -> Vec<Sentence> {
    let members: Members = nested
        .iter()
        .chain(roots)
        .map(|subject| (subject.id, entry(subject)))
        .collect();
    if roots[0].function.descent.is_some() {
        return limit(&roots[0], &members);
    }
    let mut sentences: Vec<Sentence> = Vec::new();
    for subject in nested {
        sentences.extend(unforced(subject, &members).map(Sentence::from));
        sentences.push(worker(subject, &members).into());
    }
    sentences.extend(
        roots
            .iter()
            .filter_map(|subject| unforced(subject, &members))
            .map(Sentence::from),
    );
    sentences.push(Sentence::Definitions(
        roots
            .iter()
            .map(|subject| worker(subject, &members))
            .collect(),
    ));
    let wrapped = roots
        .iter()
        .filter(|subject| entry(subject) != Entry::Direct);
    sentences.extend(
        wrapped
            .chain(nested.iter().rev())
            .map(|subject| wrapper(subject, &members).into()),
    );
    sentences
}

fn definition(subject: &Subject, suffix: &str, binders: Vec<Binder>, body: Term) -> Definition {
    let name = subject.cx.clairvoyant(subject.id);
    let name = if suffix.is_empty() {
        name.clone()
    } else {
        subject.cx.derived(name, suffix)
    };
    let binders = [subject.types.approx_binders(), binders].concat();
    Definition::new(
        name,
        binders,
        Some(monadic(subject, &subject.function.result)),
        body,
    )
}

/// The body on the given arguments, open if the function is nested.
fn implementation(
    subject: &Subject,
    members: &Members,
    suffix: &str,
    binders: Vec<Binder>,
    args: Vec<Term>,
    decreasing: Option<Local>,
) -> Definition {
    let links = links(subject);
    let body =
        tidy(Body::new(subject, members, &links, Form::Plain, args).path(&subject.shape.body.path));
    let free = binders.len() - subject.recursion.fixed(subject.id);
    let definition = Definition {
        decreasing,
        ..definition(subject, suffix, binders, body)
    };
    if !subject.recursion.is_nested(subject.id) {
        return definition;
    }
    let enclosing = subject
        .recursion
        .enclosing(subject.id)
        .iter()
        .map(|target| {
            let result = subject
                .cx
                .core
                .function(target.function)
                .result
                .instantiate(&target.type_args);
            let operands = subject.free_types(target);
            Term::arrows(
                operands.iter().map(|ty| subject.ty(Side::Approx, ty)),
                monadic(subject, &result),
            )
        });
    links.open(definition, free, enclosing)
}

fn worker(subject: &Subject, members: &Members) -> Definition {
    let (params, mut binders) = subject.parameters(Side::Approx);
    let mut args: Vec<Term> = params.iter().map(Term::from).collect();
    let mut suffix = if subject.recursion.is_nested(subject.id) {
        "_"
    } else {
        ""
    };
    if let Entry::Forcing(position) | Entry::Optional(position) = entry(subject) {
        let ty = forced(subject.shape.ty(subject.function.params[position]));
        binders[position].ty = Some(subject.ty(Side::Approx, ty));
        args[position] = Term::thunk(&params[position]);
        suffix = "_";
    }
    let decreasing = subject
        .function
        .decreasing
        .map(|position| params[position].clone());
    implementation(subject, members, suffix, binders, args, decreasing)
}

fn unforced(subject: &Subject, members: &Members) -> Option<Definition> {
    let Entry::Optional(position) = entry(subject) else {
        return None;
    };
    let (params, mut binders) = subject.parameters(Side::Approx);
    let mut args: Vec<Term> = params.iter().map(Term::from).collect();
    binders.remove(position);
    args[position] = Term::undefined();
    Some(implementation(
        subject,
        members,
        "_unforced",
        binders,
        args,
        None,
    ))
}

/// `fA` for a recursion with a measure, unrolled `times` times.
pub fn unrolled(subject: &Subject, times: &Local) -> Term {
    let step = subject.step(subject.cx.clairvoyant(subject.id), &[Side::Approx]);
    descent::unroll(
        step,
        subject.function.params.len(),
        Term::lib("Clairvoyance", "fail"),
        times.into(),
    )
}

fn limit(subject: &Subject, members: &Members) -> Vec<Sentence> {
    let (params, binders) = subject.parameters(Side::Approx);
    let (links, times) = (links(subject), Local::new("times"));
    let args = Vec::from_iter(params.iter().map(Term::from));
    let body = Body::new(subject, members, &links, Form::Plain, args.clone())
        .path(&subject.shape.body.path);
    let definition = definition(subject, "", binders, tidy(body));
    let runs = Term::fun([Binder::bare(&times)], unrolled(subject, &times).app(args));
    let body = descent::library("Descent.limit").app([runs]);
    vec![
        descent::step(subject.cx, &definition, params.len(), &links),
        Definition { body, ..definition }.into(),
    ]
}

pub fn links(subject: &Subject) -> Links {
    subject.links(|id| format!("{}'", subject.cx.clairvoyant(id).base()))
}

/// The function under its final name.
fn wrapper(subject: &Subject, members: &Members) -> Definition {
    let (params, binders) = subject.parameters(Side::Approx);
    let call = subject.own_call();
    let route = if subject.recursion.is_nested(subject.id) {
        Route::Open(subject.recursion.passed(&subject.recursion.target(&call)))
    } else {
        Route::Member
    };
    let links = Links::closed();
    let body = Body::new(
        subject,
        members,
        &links,
        Form::Plain,
        params.iter().map(Term::from).collect(),
    );
    definition(subject, "", binders, body.call(&call, route))
}
