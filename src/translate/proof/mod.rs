//! The correctness proofs. Each function gets its two unfolding lemmas, one proof of `Derived`, and
//! the five theorems as corollaries.

mod chain;
mod script;
pub mod theorems;

use std::collections::BTreeSet;

use chain::order;
use script::{Prover, tuple_pattern};
use theorems::{Lemma, Signature, derived_fact, instantiated};

use super::clairvoyant;
use super::clairvoyant::entry::{Entry, Members, entry};
use super::demand::Plan;
use super::demand::body::Body;
use super::demand::instances::Instances;
use super::forward::Forward;
use super::recursion::Route;
use super::subject::{Form, Links, Side, Subject};
use super::tidy::tidy;
use crate::core::tree::{DataId, Source, Type};
use crate::gallina::tree::{
    Binder, Global, Local, Piece, Script, Sentence, Tactic, Term, Theorem, TheoremKind,
};
use crate::typed::tree::{Expr, ExprKind, FunId};
use crate::{app, pieces, tactic};

/// Everything that is proved of a group.
pub fn sentences(nested: &[Plan], roots: &[Plan], instances: &Instances) -> Vec<Sentence> {
    let all = || roots.iter().chain(nested.iter().rev());
    let mut sentences: Vec<Sentence> = all().flat_map(|plan| unfoldings(plan, instances)).collect();
    sentences.extend(nested.iter().map(|plan| open(plan, instances)));
    let (members, scripts): (Vec<Theorem>, Vec<Script>) =
        roots.iter().map(|plan| member(plan, instances)).unzip();
    let script = <[Script; 1]>::try_from(scripts)
        .map_or_else(|scripts| vec![Tactic::Bullets(scripts)], |[only]| only);
    sentences.push(Sentence::Theorems(TheoremKind::Lemma, members, script));
    sentences.extend(nested.iter().rev().map(|plan| closed(plan.subject)));
    sentences.extend(all().flat_map(theorems::corollaries));
    sentences
}

/// `f_eq` and `fD_eq`.
fn unfoldings(plan: &Plan, instances: &Instances) -> [Sentence; 2] {
    let subject = plan.subject;
    let (params, binders) = subject.parameters(Side::Pure);
    let mut forward = Forward::new(subject, Form::Plain, &params);
    let call = subject.own_call();
    let split = subject
        .function
        .decreasing
        .map(|position| pieces!["destruct", &params[position], ";"]);
    let split = split.unwrap_or_default();

    let statement = Term::equal(
        forward.call(&call),
        tidy(forward.path(&subject.shape.body.path)),
    );
    let mut tactic = split.clone();
    tactic.extend(pieces![
        "first",
        "[",
        "convertible",
        "|",
        "cbv beta fix delta",
        "["
    ]);
    tactic.extend(definitions_to_unfold(subject).into_iter().map(Piece::from));
    tactic.extend(pieces!["]", ";", "same_function", "]"]);
    let all = [subject.types.pure_binders(), binders.clone()].concat();
    let pure = Theorem::new(Lemma::PureEq.name(subject.cx, subject.id), all, statement);
    let pure = pure.proved(TheoremKind::Lemma, vec![Tactic::Run(tactic)]);

    let links = Links::closed();
    let statement = Term::equal(
        app!(Body::new(forward, &links).call(&call, true), &plan.demand),
        plan.body(&params, &links),
    );
    let all = [
        subject.types.binders(),
        instances.binders(subject),
        binders,
        vec![plan.demand_binder()],
    ]
    .concat();
    let demand = Theorem::new(Lemma::DemandEq.name(subject.cx, subject.id), all, statement);
    [
        pure,
        demand.proved(
            TheoremKind::Lemma,
            vec![Tactic::Run([split, pieces!["convertible"]].concat())],
        ),
    ]
}

/// The function itself, the function from which it was specialised, the later rows of its matches,
/// and the projections that the core has turned into cases.
fn definitions_to_unfold(subject: &Subject) -> Vec<Global> {
    fn head(expr: &Expr) -> Option<FunId> {
        match &expr.kind {
            ExprKind::Call(id, _, args)
                if args.iter().any(|arg| matches!(arg.ty, Type::Fun(..))) =>
            {
                Some(*id)
            }
            ExprKind::Let(_, _, body) | ExprKind::LetFix(_, body) => head(body),
            _ => None,
        }
    }
    let general = match &subject.function.source {
        Source::Lifted(meaning) => head(&meaning.body).map(|id| subject.cx.typed_function(id)),
        Source::Written(_) => None,
    };
    let cx = subject.cx;
    let matched: BTreeSet<DataId> = subject
        .shape
        .variables
        .iter()
        .filter_map(|variable| match variable.ty {
            Type::Data(data, _) if cx.core.data[data.0].is_record => Some(data),
            _ => None,
        })
        .collect();
    let projections = matched.into_iter().flat_map(|data| {
        (0..cx.core.ctor(data.ctor(0)).fields.len()).filter_map(move |field| cx.field(data, field))
    });
    let mut rests = BTreeSet::new();
    subject.function.body.each_call(&mut |call| {
        if let Source::Lifted(meaning) = &cx.core.function(call.function).source
            && meaning.body.is_rest_of_match()
        {
            rests.insert(call.function);
        }
    });
    [cx.function(subject.id)]
        .into_iter()
        .chain(general)
        .chain(rests.into_iter().map(|id| cx.function(id)))
        .chain(projections)
        .cloned()
        .collect()
}

/// The script for `Derived`, with the parameters in the context.
fn script(plan: &Plan, instances: &Instances, signature: &Signature, links: &Links) -> Script {
    let (subject, params) = (plan.subject, &signature.params);
    let scope = &subject.shape.body;
    let closed = Links::closed();
    let stepwise = || Forward::new(subject, Form::Stepwise, params);
    let mut demand = Body::new(stepwise(), &closed);
    let demand_body = demand.scope(scope, &plan.derivation);
    let mut prover = Prover::new(
        subject,
        links,
        Body::new(stepwise(), &closed),
        demand.computed,
        ambient(subject, signature, links),
    );

    let (names, proofs): (Vec<Local>, Vec<Local>) = scope
        .inputs
        .iter()
        .map(|var| prover.approximate(*var))
        .unzip();
    let mut whole = if let [only] = &proofs[..] {
        only.clone()
    } else {
        Local::new("Inputs")
    };
    let intros = pieces![
        "refine",
        app!(Term::lib("Walk", "derive"), Term::Hole),
        ";",
        "intros"
    ];
    let mut script = vec![Tactic::Run(
        [
            intros,
            tuple_pattern(&names),
            pieces![Piece::bind(&plan.demand), Piece::bind(&whole)],
        ]
        .concat(),
    )];
    for (position, proof) in proofs.iter().enumerate().skip(1).rev() {
        let rest = if position == 1 {
            proofs[0].clone()
        } else {
            Local::new("Inputs")
        };
        let both = app!(order("args_le_inv"), &whole);
        script.push(tactic![
            "destruct",
            both,
            "as",
            "[",
            Piece::bind(&rest),
            Piece::bind(proof),
            "]"
        ]);
        whole = rest;
    }

    let mut inputs = names.iter();
    let approximate = |(var, param)| {
        if subject.shape.ty(var).is_flat() {
            Some(param)
        } else {
            inputs.next()
        }
    };
    let args: Vec<&Local> = subject
        .function
        .params
        .iter()
        .copied()
        .zip(params)
        .filter_map(approximate)
        .collect();
    let members = Members::default();
    let terms = args.iter().copied().map(Term::from).collect();
    let clairvoyant_body =
        clairvoyant::body::Body::new(subject, &members, &closed, Form::Stepwise, terms)
            .path(&scope.path);
    let lemma = |lemma: Lemma, sides: &[Side]| instantiated(subject, lemma, sides);
    let pure = lemma(Lemma::PureEq, &[Side::Pure]).app(params.iter().map(Term::from));
    let demand = lemma(Lemma::DemandEq, &[Side::Pure, Side::Approx])
        .app(vec![Term::Hole; instances.count(subject.id)])
        .app(params.iter().chain([&plan.demand]).map(Term::from));
    let bodies = app!(
        Term::lib("Walk", "agree_unfold"),
        pure,
        demand,
        stepwise().path(&scope.path),
        demand_body,
        clairvoyant_body
    );
    let split = match (entry(subject), subject.function.decreasing) {
        (_, None) => Vec::new(),
        (Entry::Direct, Some(position)) => pieces!["case", args[position], ";", "intros", ";"],
        (_, Some(position)) => pieces!["open_thunk", args[position], ";"],
    };
    script.push(tactic!["refine", bodies.app(vec![Term::Hole; 4])]);
    let equalities = [Vec::new(), Vec::new(), split];
    script.extend(
        equalities.map(|split| {
            Tactic::Focus(vec![Tactic::Run([split, pieces!["convertible"]].concat())])
        }),
    );
    script.extend(prover.scope(scope, &plan.derivation));
    script
}

/// The laws of the type parameters, and the induction hypotheses.
fn ambient(subject: &Subject, signature: &Signature, links: &Links) -> Vec<Term> {
    let mut ambient: Vec<Term> = signature
        .laws
        .iter()
        .chain(&links.enclosing)
        .map(Term::from)
        .collect();
    match (
        subject.function.decreasing,
        subject.recursion.is_nested(subject.id),
    ) {
        (None, _) => {}
        (Some(_), true) => ambient.push(Term::from(&links.own)),
        (Some(_), false) => {
            let roots = subject.recursion.group.roots.iter();
            ambient.extend(roots.map(|id| Term::from(Lemma::Derived.name(subject.cx, *id))));
        }
    }
    ambient
}

fn links(subject: &Subject) -> Links {
    subject.links(|id| format!("IH{}", subject.cx.function(id).base()))
}

fn member(plan: &Plan, instances: &Instances) -> (Theorem, Script) {
    let subject = plan.subject;
    let signature = Signature::of(subject);
    let decreasing = subject
        .function
        .decreasing
        .map(|position| signature.params[position].clone());
    let theorem = Theorem::new(
        Lemma::Derived.name(subject.cx, subject.id),
        signature.binders.clone(),
        signature.derived(),
    );
    (
        Theorem {
            decreasing,
            ..theorem
        },
        script(plan, instances, &signature, &links(subject)),
    )
}

/// Transparent, so that the guard checker can see through it.
fn open(plan: &Plan, instances: &Instances) -> Sentence {
    let subject = plan.subject;
    let (signature, links) = (Signature::of(subject), links(subject));
    let fixed = subject.recursion.fixed(subject.id);
    let mut binders = signature.binders.clone();
    let free = binders.split_off(binders.len() - (signature.params.len() - fixed));
    let enclosing = subject
        .recursion
        .enclosing(subject.id)
        .iter()
        .zip(&links.enclosing);
    binders
        .extend(enclosing.map(|(target, name)| Binder::typed(name, signature.derived_of(target))));
    let mut start = Vec::new();
    if let Some(position) = subject.function.decreasing {
        start.push(tactic![
            "fix",
            Piece::bind(&links.own),
            Term::Nat((position - fixed + 1) as u64)
        ]);
        start.push(Tactic::intros(&signature.params[fixed..]));
    }
    start.extend(script(plan, instances, &signature, &links));
    let name = Lemma::DerivedOpen.name(subject.cx, subject.id);
    Theorem::new(name, binders, Term::forall(free, signature.derived()))
        .proved(TheoremKind::Transparent, start)
}

fn closed(subject: &Subject) -> Sentence {
    let signature = Signature::of(subject);
    let call = subject.own_call();
    let route = Route::Open(subject.recursion.passed(&subject.recursion.target(&call)));
    let proof = derived_fact(
        &mut Forward::new(subject, Form::Plain, &signature.params),
        &Links::closed(),
        &call,
        route,
    );
    let theorem = Theorem::new(
        Lemma::Derived.name(subject.cx, subject.id),
        signature.binders.clone(),
        signature.derived(),
    );
    theorem.proved(TheoremKind::Lemma, vec![tactic!["exact", proof]])
}
