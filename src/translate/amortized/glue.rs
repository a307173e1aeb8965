//! `amortized_cost` from the obligations. Each step is a lemma or tactic of `rocq/AmortizedCall.v`.

use super::operations::{Operations, READINGS};
use super::unused::Unused;
use super::usage::Use;
use crate::gallina::tree::{
    Global, Local, Piece, Script, Sentence, Tactic, Term, Theorem, TheoremKind, Unit,
};
use crate::translate::cost::potential::measures;
use crate::translate::cost::potential::places::library;
use crate::translate::proof::theorems::Lemma;
use crate::{app, pieces, tactic};

/// The name of the final theorem.
pub const THEOREM: &str = "amortized_cost";

fn method(name: &'static str) -> Term {
    Term::lib("Amortized", name)
}

fn call(name: &'static str) -> Term {
    Term::lib("AmortizedCall", name)
}

pub fn proofs(operations: &Operations) -> Unit {
    let glue = Glue {
        operations,
        good: Local::new("Good"),
    };
    let ops = operations.at(operations.name("operations"));
    let [invariant, potential] = operations.measures();
    let lemma = |name: Global, statement: Term, script: Script| {
        Theorem::new(name, operations.binders(), statement).proved(TheoremKind::Lemma, script)
    };
    let fits = |op: &Use| {
        let statement = app!(library("Fits"), op.places());
        lemma(
            op.name("_places_fit"),
            statement,
            vec![tactic!["unfold", op.places_name()], tactic!["places_fit"]],
        )
    };
    let [faithful, keeps, pays] = [
        "operations_faithful",
        "operations_keep",
        "physicist's_argument",
    ]
    .map(|name| operations.name(name));

    let mut sentences: Vec<_> = operations.all.iter().map(fits).collect();
    sentences.extend([
        lemma(
            faithful.clone(),
            app!(method("Faithful"), &ops),
            glue.by_cases(|op| glue.faithful(op)),
        ),
        lemma(
            keeps.clone(),
            app!(method("KeepsWellFormed"), &ops, &invariant),
            glue.by_cases(|op| glue.keeps(op)),
        ),
        lemma(
            pays.clone(),
            app!(method("Physicist'sArgumentD"), &ops, &invariant, &potential),
            glue.by_cases(|op| glue.pays(op, &keeps)),
        ),
    ]);

    let lub = operations.name("potential_lub");
    let script = vec![
        tactic![
            "refine",
            app!(
                method("physicist's_method"),
                &ops,
                invariant,
                potential,
                Term::Hole,
                operations.at(faithful),
                operations.at(keeps),
                operations.name("potential_bottom"),
                operations.at(pays)
            )
        ],
        tactic!["apply", call("subadditive_when_forced")],
        tactic!["intros; eapply", lub, "; eassumption"],
    ];
    let theorem = Theorem::new(
        operations.name(THEOREM),
        operations.binders(),
        app!(method("AmortizedCostSpec"), ops),
    );
    sentences.push(Sentence::Doc("Every trace, whichever versions it reuses, has a run that costs at most the sum of its budgets.".to_owned()));
    sentences.push(theorem.proved(TheoremKind::Theorem, script));
    operations.unit(sentences)
}

struct Glue<'a> {
    operations: &'a Operations<'a>,
    /// The hypothesis that all the versions taken are well formed.
    good: Local,
}

impl Glue<'_> {
    /// A goal for each operation, with its arguments under the names of its signature.
    fn by_cases(&self, prove: impl Fn(&Use) -> Script) -> Script {
        let operations = self.operations;
        let fields = READINGS.map(|field| Piece::from(Global::lib("Amortized", field)));
        let readings = READINGS.map(|field| Piece::from(operations.reading(field)));
        let compute = [
            pieces!["cbn [", operations.name("operations")],
            fields.into(),
            readings.into(),
            pieces!["]"],
        ]
        .concat();
        let case = |op: &Use| {
            let field = |(position, name)| {
                if op.is_version(position) {
                    Piece::Bind(Local::new("number"))
                } else {
                    Piece::bind(name)
                }
            };
            let fields = op.signature.params.iter().enumerate().map(field);
            let intros = pieces!["intros"].into_iter().chain(fields).collect();
            let mut script =
                Vec::from_iter((!op.signature.params.is_empty()).then_some(Tactic::Run(intros)));
            for version in op.versions() {
                script.push(tactic!["next_version", Piece::bind(version)]);
            }
            script.extend([tactic!["no_more_versions"], Tactic::Run(compute.clone())]);
            script.extend(prove(op));
            script
        };
        vec![
            tactic!["by_operation"],
            Tactic::Bullets(operations.all.iter().map(case).collect()),
        ]
    }

    fn fits(&self, op: &Use) -> Term {
        self.operations.at(op.name("_places_fit"))
    }

    /// The proof of each version's invariant, if the file has one.
    fn invariants(&self, op: &Use) -> Vec<Term> {
        let rest = |all: &Term| Some(app!(Term::rocq("List", "Forall_inv_tail"), all));
        let tails = std::iter::successors(Some(Term::from(&self.good)), rest)
            .take(op.operation.inputs.len());
        let heads = tails.map(|all| app!(Term::rocq("List", "Forall_inv"), all));
        heads
            .filter(|_| self.operations.cx.typed.invariant.is_some())
            .collect()
    }

    fn faithful(&self, op: &Use) -> Script {
        let derived = op.about_demand(Lemma::Derived.name(self.operations.cx, op.signature.id));
        let lemma = app!(call("call_faithful"), self.fits(op), derived).app(vec![Term::Hole; 4]);
        vec![tactic!["refine", lemma], tactic!["passes_versions"]]
    }

    fn keeps(&self, op: &Use) -> Script {
        let Some(kept) = op.operation.keeps() else {
            return vec![tactic!["nothing_to_keep"]];
        };
        vec![
            Tactic::intros([&self.good]),
            tactic!["generalize", op.about_result(kept).app(self.invariants(op))],
            tactic!["unfold", op.places_name()],
            tactic!["keeps_versions", op.result()],
        ]
    }

    fn pays(&self, op: &Use, keeps: &Global) -> Script {
        let operations = self.operations;
        let (demand, fits) = (&op.signature.out_demand, Local::new("Fits"));
        let from = |fact: Term| {
            vec![
                tactic!["generalize", fact.app(self.invariants(op))],
                tactic!["unfold", op.places_name()],
                tactic!["pays_versions", measures::potential_of_thunk(operations.cx)],
            ]
        };
        let used = [
            vec![Tactic::intros([demand, &fits])],
            from(app!(op.about_demand(op.operation.pays()), demand, &fits)),
        ]
        .concat();
        let unused = match op.unused() {
            Unused::Suspended => vec![tactic!["now apply", call("all_suspended")]],
            Unused::Budgeted => {
                let start = tactic!["apply", call("paid_from_budget"), "; [reflexivity |]"];
                [vec![start], from(op.about_demand(op.unused_name()))].concat()
            }
            Unused::Worthless => {
                let field = |(position, name)| {
                    if op.is_version(position) {
                        Term::Nat(0)
                    } else {
                        Term::from(name)
                    }
                };
                let step = Term::from(op.constructor())
                    .app(op.signature.params.iter().enumerate().map(field));
                let kept = app!(
                    operations.at(keeps.clone()),
                    step,
                    op.version_list(),
                    Term::rocq("Logic", "eq_refl"),
                    &self.good
                );
                vec![
                    tactic!["apply", call("worth_nothing")],
                    tactic!["refine", app!(call("present_weaken"), kept, Term::Hole)],
                    tactic![
                        "intros; apply",
                        operations.name("potential_least"),
                        "; assumption"
                    ],
                ]
            }
        };
        let lemma = app!(
            call("call_pays"),
            self.fits(op),
            operations.name("potential_bottom")
        )
        .app(vec![Term::Hole; 6]);
        vec![
            Tactic::intros([&self.good]),
            tactic!["refine", lemma],
            Tactic::Bullets(vec![used, unused]),
        ]
    }
}
