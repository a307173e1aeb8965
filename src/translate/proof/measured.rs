//! The proofs about a recursion with a measure. They follow `f_falls`, and use `rocq/Descent.v`.

use super::derived::script;
use super::theorems::{Lemma, Signature, instantiated};
use crate::gallina::tree::{
    Binder, Global, Infix, Local, Piece, Sentence, Tactic, Term, Theorem, TheoremKind,
};
use crate::translate::clairvoyant::{self, body::monadic};
use crate::translate::context::APPROXIMATION_BINDERS;
use crate::translate::demand::Plan;
use crate::translate::demand::body::{Body, result_type};
use crate::translate::demand::instances::Instances;
use crate::translate::descent::library;
use crate::translate::forward::Forward;
use crate::translate::pure::equation::unfolding;
use crate::translate::subject::{Form, Links, Side, Subject};
use crate::{app, pieces, tactic};

fn terms(locals: &[Local]) -> impl Iterator<Item = Term> {
    locals.iter().map(Term::from)
}

fn falls(subject: &Subject, params: &[Local]) -> Term {
    instantiated(subject, Lemma::Falls, &[Side::Pure]).app(terms(params))
}

/// `Descent.by_unrolling` for a call on `params`, of which `binders` are those that vary.
fn by_unrolling(
    subject: &Subject,
    params: &[Local],
    binders: Vec<Binder>,
    (function, result): (Term, Term),
) -> Option<Vec<Piece>> {
    let names = Vec::from_iter(binders.iter().filter_map(|binder| binder.name.clone()));
    let [bound, g, h] = ["bound", "g", "h"].map(Local::new);
    let below = Term::infix(Infix::Lt, subject.measure(params)?, &bound);
    let same = Term::equal(
        Term::from(&g).app(terms(&names)),
        Term::from(&h).app(terms(&names)),
    );
    let agree = Term::forall(binders.clone(), Term::arrows([below], same));
    let function = Term::fun(binders.clone(), function);
    let ty = Term::arrows(
        binders.iter().filter_map(|binder| binder.ty.clone()),
        result,
    );
    let agree = Term::fun(
        [
            Binder::bare(&bound),
            Binder::typed(&g, ty.clone()),
            Binder::typed(&h, ty),
        ],
        agree,
    );
    Some(pieces![
        library("Descent.by_unrolling"),
        function,
        agree,
        Term::fun(binders, falls(subject, params))
    ])
}

/// The proof of `f_eq`, if the function has a measure. `unfolded` are the definitions in its way.
pub fn pure_equation(
    subject: &Subject,
    params: &[Local],
    unfolded: &[Global],
) -> Option<Vec<Piece>> {
    let (cx, source) = (subject.cx, subject.function.descent.as_ref()?.source);
    let start = unfolding(cx, source).or_else(|| {
        let (others, binders) = subject.parameters(Side::Pure);
        let params = [
            &params[..subject.function.fixed],
            &others[subject.function.fixed..],
        ]
        .concat();
        let call = Forward::new(subject, Form::Plain, &params).call(&subject.own_call());
        by_unrolling(
            subject,
            &params,
            binders[subject.function.fixed..].to_vec(),
            (call, subject.ty(Side::Pure, &subject.function.result)),
        )
    })?;
    let is_projection =
        |name: &&Global| *name != cx.function(subject.id) && *name != cx.typed_function(source);
    let projections = Vec::from_iter(unfolded.iter().filter(is_projection).map(Piece::from));
    let projections = (!projections.is_empty()).then(|| {
        [
            pieces![";", "cbv beta delta", "["],
            projections,
            pieces!["]"],
        ]
        .concat()
    });
    Some(
        [
            start,
            projections.unwrap_or_default(),
            pieces![";", "same_function"],
        ]
        .concat(),
    )
}

/// The proof of `fD_eq`, if the function has a measure.
pub fn demand_equation(plan: &Plan) -> Option<Vec<Piece>> {
    let (subject, links) = (plan.subject, Links::closed());
    subject.function.descent.as_ref()?;
    let (params, mut binders) = subject.parameters(Side::Pure);
    let demand = Local::new("outD");
    binders.push(Binder {
        name: Some(demand.clone()),
        ..plan.demand_binder()
    });
    let call = Body::new(Forward::new(subject, Form::Plain, &params), &links)
        .call(&subject.own_call(), false);
    let result = result_type(
        subject,
        &subject.tracked_types(subject.id, &subject.types.variables()),
    );
    Some(
        [
            by_unrolling(subject, &params, binders, (app!(call, demand), result))?,
            pieces![";", "convertible"],
        ]
        .concat(),
    )
}

/// `Derived` for the step, on any function that has it below the measure, and then for the limit.
pub fn derived(plan: &Plan, instances: &Instances) -> Vec<Sentence> {
    let subject = plan.subject;
    let (cx, signature) = (subject.cx, Signature::of(subject));
    let measure = |params: &[Local]| subject.measure(params).expect("the function has a measure");
    let (falling, runs) = (Local::new("Falls"), clairvoyant::links(subject));
    let links = Links {
        falls: Some(falling.clone()),
        ..subject.links(|_| "Smaller".to_owned())
    };
    let (approximations, approximated) = subject.parameters(Side::Approx);
    let ty = Term::arrows(
        approximated.iter().filter_map(|binder| binder.ty.clone()),
        monadic(subject, &subject.function.result),
    );
    let (others, binders) = subject.parameters(Side::Pure);
    let below = Term::infix(Infix::Lt, measure(&others), measure(&signature.params));
    let smaller = Term::arrows(
        [below],
        signature.at(others).derived_with(Term::from(&runs.own)).0,
    );
    let hypotheses = [
        Binder::typed(&runs.own, ty.clone()),
        Binder::typed(&links.own, Term::forall(binders, smaller)),
    ];
    let step = app!(
        subject.step(cx.clairvoyant(subject.id), &[Side::Approx]),
        &runs.own
    );
    let open = Theorem::new(
        Lemma::DerivedOpen.name(cx, subject.id),
        [&signature.binders[..], &hypotheses].concat(),
        signature.derived_with(step).0,
    );
    let start = tactic![
        "pose proof",
        falls(subject, &signature.params),
        "as",
        Piece::bind(&falling)
    ];
    let proof = [
        vec![start],
        script(plan, instances, &signature, &links, &runs),
    ]
    .concat();

    let [times, g, h] = ["times", "g", "h"].map(Local::new);
    let unrolled = Term::fun(
        [Binder::bare(&times)],
        signature
            .derived_with(clairvoyant::unrolled(subject, &times))
            .1,
    );
    let within = library("Descent.within")
        .app([&g, &h].map(|function| Term::from(function).app(terms(&approximations))));
    let within = Term::fun(
        [Binder::typed(&g, ty.clone()), Binder::typed(&h, ty)],
        Term::forall(approximated, within),
    );
    let limit = app!(
        library("Descent.derived"),
        unrolled,
        measure(&signature.params),
        Term::Hole,
        Term::Hole,
        Term::Hole
    );
    let params = Vec::from_iter(signature.params.iter().map(Piece::from));
    let instances = vec![Term::Hole; APPROXIMATION_BINDERS * subject.types.pure.len()];
    let lemma =
        instantiated(subject, Lemma::DerivedOpen, &[Side::Pure, Side::Approx]).app(instances);
    let induction = [
        pieces!["intros", Piece::bind(&times), ";", "revert"],
        params,
        pieces![";", library("Descent.by_induction"), &times, lemma],
    ];
    let closing = vec![
        tactic!["refine", limit],
        Tactic::Bullets(vec![
            vec![tactic![
                "intros",
                ";",
                library("Descent.untuple"),
                ";",
                "reflexivity"
            ]],
            vec![tactic![library("Descent.grows"), within]],
            vec![Tactic::Run(induction.concat())],
        ]),
    ];
    let closed = Theorem::new(
        Lemma::Derived.name(cx, subject.id),
        signature.binders.clone(),
        signature.derived(),
    );
    vec![
        open.proved(TheoremKind::Lemma, proof),
        closed.proved(TheoremKind::Lemma, closing),
    ]
}
