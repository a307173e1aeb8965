//! The correctness proofs. Each function gets its two unfolding lemmas, one proof of `Derived`, and
//! the five theorems as corollaries.

mod chain;
mod derived;
mod measured;
mod script;
pub mod theorems;
mod unfolding;

use derived::script;
use unfolding::unfoldings;

use theorems::{Lemma, Signature, derived_fact};

use super::demand::Plan;
use super::demand::instances::Instances;
use super::forward::Forward;
use super::recursion::Route;
use super::subject::{Form, Links, Subject};
use crate::gallina::tree::{Binder, Piece, Script, Sentence, Tactic, Term, Theorem, TheoremKind};
use crate::tactic;

/// Everything that is proved of a group.
pub fn sentences(nested: &[Plan], roots: &[Plan], instances: &Instances) -> Vec<Sentence> {
    let all = || roots.iter().chain(nested.iter().rev());
    let mut sentences: Vec<Sentence> = all().flat_map(|plan| unfoldings(plan, instances)).collect();
    if roots[0].subject.function.descent.is_some() {
        return [
            sentences,
            measured::derived(&roots[0], instances),
            theorems::corollaries(&roots[0]),
        ]
        .concat();
    }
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
        script(
            plan,
            instances,
            &signature,
            &links(subject),
            &Links::closed(),
        ),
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
    start.extend(script(
        plan,
        instances,
        &signature,
        &links,
        &Links::closed(),
    ));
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
