//! `amortized_cost` from the obligations, by the two tactics that end `rocq/AmortizedCall.v`.

use super::operations::Operations;
use super::unused::Unused;
use super::usage::Use;
use crate::gallina::tree::{Piece, Script, Sentence, Tactic, Term, Theorem, TheoremKind, Unit};
use crate::translate::proof::theorems::Lemma;
use crate::{app, pieces, tactic};

/// The name of the final theorem.
pub const THEOREM: &str = "amortized_cost";

const DOC: &str = "Every trace, whichever versions it reuses, has a run that costs at most the sum of its budgets.";

pub fn proofs(operations: &Operations) -> Unit {
    let [invariant, potential] = operations.measures();
    let cases = operations.all.iter().map(|op| case(operations, op));
    let script = vec![
        tactic![
            "by_operations",
            invariant,
            potential,
            operations.name("potential_bottom"),
            operations.name("potential_lub")
        ],
        Tactic::Bullets(cases.collect()),
    ];
    let statement = app!(
        Term::lib("Amortized", "AmortizedCostSpec"),
        operations.at(operations.name("operations"))
    );
    let theorem = Theorem::new(operations.name(THEOREM), operations.binders(), statement);
    operations.unit(vec![
        Sentence::Doc(DOC.to_owned()),
        theorem.proved(TheoremKind::Theorem, script),
    ])
}

/// The goal has the fields of the operation, which give versions by number, and then the versions.
fn case(operations: &Operations, op: &Use) -> Script {
    let field = |(position, name)| match op.is_version(position) {
        true => Piece::Word("_"),
        false => Piece::bind(name),
    };
    let fields = op.signature.params.iter().enumerate().map(field);
    let names = Vec::from_iter(fields.chain(op.versions().map(Piece::bind)));
    let intros = (!names.is_empty()).then(|| Tactic::Run([pieces!["intros"], names].concat()));

    let needless = || Term::rocq("Logic", "I");
    let kept = op.operation.keeps().map(|kept| op.about_result(kept));
    let unused = match op.unused() {
        Unused::Suspended => needless(),
        Unused::Budgeted => op.about_demand(op.unused_name()),
        Unused::Worthless => operations.name("potential_least").into(),
    };
    let call = tactic![
        "by_call",
        op.about_demand(Lemma::Derived.name(operations.cx, op.signature.id)),
        kept.unwrap_or_else(needless),
        op.about_demand(op.operation.pays()),
        unused
    ];
    intros.into_iter().chain([call]).collect()
}
