//! The proof of `Derived` for one body.

use super::chain::order;
use super::script::{Prover, tuple_pattern};
use super::theorems::{Lemma, Signature, instantiated};
use crate::gallina::tree::{Local, Piece, Script, Tactic, Term};
use crate::translate::clairvoyant;
use crate::translate::clairvoyant::entry::{Entry, Members, entry};
use crate::translate::context::APPROXIMATION_BINDERS;
use crate::translate::demand::Plan;
use crate::translate::demand::body::Body;
use crate::translate::demand::instances::Instances;
use crate::translate::forward::Forward;
use crate::translate::subject::{Form, Links, Side, Subject};
use crate::{app, pieces, tactic};

/// The script for `Derived`, with the parameters in the context. `links` name the hypotheses about
/// recursive calls, and `runs` the clairvoyant functions.
pub fn script(
    plan: &Plan,
    instances: &Instances,
    signature: &Signature,
    links: &Links,
    runs: &Links,
) -> Script {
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
        clairvoyant::body::Body::new(subject, &members, runs, Form::Stepwise, terms)
            .path(&scope.path);
    let lemma = |lemma: Lemma, sides: &[Side]| instantiated(subject, lemma, sides);
    let pure = lemma(Lemma::PureEq, &[Side::Pure]).app(params.iter().map(Term::from));
    let instances = match subject.function.descent {
        Some(_) => APPROXIMATION_BINDERS * subject.types.pure.len(),
        None => instances.count(subject.id),
    };
    let demand = lemma(Lemma::DemandEq, &[Side::Pure, Side::Approx])
        .app(vec![Term::Hole; instances])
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
