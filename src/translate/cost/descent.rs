//! The obligation that a measure falls. The correctness theorems rest on it, so its proof stands in
//! `Correct.v`, after the theorems of the functions that it speaks of.

use super::lower::lowering::Lowering;
use super::obligation::arguments;
use super::print::explain::Failure;
use super::print::lemmas::Wanted;
use super::print::sheet::Sheet;
use crate::core::tree::FunId;
use crate::diagnostic::Span;
use crate::gallina::tree::{Sentence, Term, Theorem, TheoremKind};
use crate::reason::Prover;
use crate::reason::logic::code::Code;
use crate::reason::logic::term::Terms;
use crate::reason::{Subject, Topic};
use crate::translate::Lemma;
use crate::translate::context::Context;
use crate::{fault, tactic};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Descent {
    pub function: FunId,
    pub owner: (String, Span),
    pub theorem: Theorem,
    /// The lemmas and then the theorem, or else the paths on which the prover failed.
    pub proof: Result<Vec<Sentence>, Vec<Failure>>,
}

/// One for each function with a measure.
pub fn descents(cx: &Context) -> Vec<Descent> {
    let mut taken = FxHashSet::default();
    let functions = cx.core.functions.iter().enumerate();
    let measured = functions.filter(|(_, function)| function.descent.is_some());
    measured
        .map(|(index, _)| descent(cx, FunId(index), &mut taken))
        .collect()
}

fn obligation(
    cx: &Context,
    terms: &Terms,
    id: FunId,
) -> (Code, Topic, crate::reason::logic::term::Term) {
    let lowering = Lowering::new(cx, terms);
    let definition = lowering.function(id);
    lowering.survey();
    let code = lowering.code.take();
    let draft = Topic::draft(terms, &code, Subject::Descent(definition), None);
    let falls = code.functions[&definition]
        .descent
        .expect("it has a measure")
        .falls;
    let falls = terms.instance(
        falls,
        &terms.definition(definition).params,
        &draft.vars,
        &draft.types,
    );
    (code, draft, falls)
}

/// Whether the first searches prove it with little work.
pub fn falls_plainly(cx: &Context, id: FunId) -> bool {
    let terms = Terms::new(&cx.core.data);
    let (code, draft, falls) = obligation(cx, &terms, id);
    let mut prover = Prover::new(&terms, &code);
    let fact = prover.claim(&draft, &[], falls);
    prover.prove_briefly(fact, 2, 1_500_000)
}

/// `taken` are the names of the file's earlier lemmas.
fn descent(cx: &Context, id: FunId, taken: &mut FxHashSet<String>) -> Descent {
    let function = cx.core.function(id);
    fault::working_on(Some(function.span));
    let terms = Terms::new(&cx.core.data);
    let (code, draft, falls) = obligation(cx, &terms, id);
    let mut prover = Prover::new(&terms, &code);
    let fact = prover.claim(&draft, &[], falls);
    let outcome = prover.prove(fact);

    let mut sheet = Sheet::new(cx, &prover, true, std::mem::take(taken));
    let topic = &prover.fact(fact).topic;
    let theorem = {
        let writer = sheet.writer(topic);
        let binders = [writer.type_binders(false), writer.binders(&topic.vars)].concat();
        Theorem::new(
            Lemma::Falls.name(cx, id),
            binders,
            writer.term(prover.statement(fact)),
        )
    };
    let proof = match outcome {
        Ok(()) => {
            let names = FxHashMap::from_iter([(fact, theorem.name.clone())]);
            let lemmas = sheet.prove(&Wanted {
                claims: &[fact],
                names: &names,
                is_premise: &|_| false,
                partial: None,
            });
            let lemma: Term = sheet.written[&fact]
                .name
                .explicit()
                .app(arguments(&theorem));
            let last = theorem
                .clone()
                .proved(TheoremKind::Theorem, vec![tactic!["exact", lemma]]);
            let lemmas = lemmas.into_iter().flat_map(|(_, sentences)| sentences);
            Ok(sheet
                .preamble
                .take()
                .into_iter()
                .chain(lemmas)
                .chain([last])
                .collect())
        }
        Err(tree) => Err(tree
            .iter()
            .flat_map(|tree| tree.gaps())
            .map(|gap| sheet.explain(fact, &gap))
            .collect()),
    };
    *taken = sheet.names.take();
    Descent {
        function: id,
        owner: (function.name.base.clone(), function.span),
        theorem,
        proof,
    }
}
