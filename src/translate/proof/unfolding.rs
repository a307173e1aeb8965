//! `f_eq` and `fD_eq`: a call equals its body.

use super::measured;
use super::theorems::Lemma;
use crate::core::tree::{DataId, Source, Type};
use crate::gallina::tree::{Global, Piece, Sentence, Tactic, Term, Theorem, TheoremKind};
use crate::translate::demand::Plan;
use crate::translate::demand::body::Body;
use crate::translate::demand::instances::Instances;
use crate::translate::forward::Forward;
use crate::translate::pure::equation::by_cases;
use crate::translate::subject::{Form, Links, Side, Subject};
use crate::translate::tidy::tidy;
use crate::typed::tree::{Expr, ExprKind, FunId};
use crate::{app, pieces};
use std::collections::BTreeSet;

pub fn unfoldings(plan: &Plan, instances: &Instances) -> [Sentence; 2] {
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
    let unfolded = definitions_to_unfold(subject);
    let tactic = measured::pure_equation(subject, &params, &unfolded).unwrap_or_else(|| {
        [
            split.clone(),
            by_cases(unfolded.iter().map(Piece::from).collect()),
        ]
        .concat()
    });
    let all = [subject.types.pure_binders(), binders.clone()].concat();
    let pure = Theorem::new(Lemma::PureEq.name(subject.cx, subject.id), all, statement);
    let pure = pure.proved(TheoremKind::Lemma, vec![Tactic::Run(tactic)]);

    let links = Links::closed();
    let statement = Term::equal(
        app!(Body::new(forward, &links).call(&call, true), &plan.demand),
        plan.body(&params, &links),
    );
    let unrolled = measured::demand_equation(plan);
    // The prover's proofs take it, and know only these instances.
    let instances = if unrolled.is_some() {
        subject.types.instance_binders()
    } else {
        instances.binders(subject)
    };
    let all = [
        subject.types.binders(),
        instances,
        binders,
        vec![plan.demand_binder()],
    ]
    .concat();
    let demand = Theorem::new(Lemma::DemandEq.name(subject.cx, subject.id), all, statement);
    [
        pure,
        demand.proved(
            TheoremKind::Lemma,
            vec![Tactic::Run(
                unrolled.unwrap_or([split, pieces!["convertible"]].concat()),
            )],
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
