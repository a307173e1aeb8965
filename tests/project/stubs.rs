//! Proofs by hand.

use crate::common::{Run, Sandbox};
use crate::{doubling, prove, theorem, translate};

/// The bound on `once` needs a fact about `Nat.gcd` that the prover lacks.
const SOURCE: &str = "\
From Coq Require Import Arith List.
(*@ cost <= n + 1 *)
Fixpoint count (n : nat) : nat := match n with 0 => 0 | S m => S (count m) end.
(*@ cost <= Nat.gcd n n + 2 *)
Definition once (n : nat) : nat := count n.
(*@ cost <= Nat.gcd n n + 3 *)
Definition outer (n : nat) : nat := once n.
Definition plain (n : nat) : nat := n.
";

/// A proof as the first release wrote its stub. Every later release must accept it.
const PROOF: &str = "\
From DemandGen Require Import CostArith.
Require Import Gen.Count.Correct Gen.Count.Proofs.Helper.

Section Given.

Hypothesis countD_cost : forall (n outD : nat),
  outD `is_approx` count n -> Tick.cost (countD n outD) <= n + 1.

Theorem onceD_cost (n outD : nat) :
  outD `is_approx` once n -> Tick.cost (onceD n outD) <= Nat.gcd n n + 2.
Proof.
  intros Fits. rewrite onceD_eq, gcd_same. tick_simpl.
  pose proof (countD_cost n outD Fits). lia.
Qed.

End Given.
";

const STUB: &str = "out/Count/Proofs/onceD_cost.v";
const HELPER: &str = "out/Count/Proofs/Helper.v";

fn with_proof() -> Sandbox {
    let sandbox = Sandbox::with("Count.v", SOURCE);
    sandbox.write(STUB, PROOF);
    sandbox.write(
        HELPER,
        "From DemandGen Require Import Base.\nAxiom wish : forall n, Nat.gcd n n = n.\n\
         Lemma gcd_same : forall n, Nat.gcd n n = n.\nProof. exact Nat.gcd_diag. Qed.\n",
    );
    sandbox
}

#[test]
fn a_true_claim_that_is_not_found_stays_open_and_fails_only_strict() {
    let sandbox = Sandbox::with("Count.v", SOURCE);
    prove(&sandbox, &["Count.v"])
        .succeeds()
        .says(&format!("open    onceD_cost: prove it in {STUB}"));
    prove(&sandbox, &["--strict", "Count.v"])
        .exits(1)
        .says("proved  countD_cost");
    assert!(sandbox.read(STUB).contains("Hypothesis countD_cost"));
    sandbox
        .compile("out", "Count/Proofs/onceD_cost.v")
        .succeeds();
}

#[test]
fn a_proof_uses_earlier_claims_serves_later_ones_and_fails_when_its_claim_changes() {
    let sandbox = with_proof();
    prove(&sandbox, &["--strict", "Count.v"])
        .succeeds()
        .says("proved  onceD_cost")
        .says("proved  outerD_cost");
    assert!(
        sandbox
            .read("out/_CoqProject")
            .contains("Count/Proofs/Helper.v")
    );

    sandbox.edit("Count.v", "Nat.gcd n n + 2", "Nat.gcd n n + 9");
    prove(&sandbox, &["--strict", "Count.v"])
        .exits(1)
        .says("does not fit the statement");
    assert_eq!(sandbox.read(STUB), PROOF);
}

#[test]
fn an_axiom_proves_nothing_and_a_broken_proof_is_an_error() {
    let sandbox = with_proof();
    prove(&sandbox, &["--strict", "Count.v"]).succeeds();
    sandbox.edit(HELPER, "exact Nat.gcd_diag", "exact wish");
    let run = prove(&sandbox, &["--strict", "--json", "Count.v"]).exits(1);
    for name in ["onceD_cost", "outerD_cost"] {
        assert_eq!(theorem(&run, name)["status"], "open");
        assert_eq!(theorem(&run, name)["assumes"][0], "Helper.wish");
    }
    assert_eq!(theorem(&run, "countD_cost")["status"], "proved");

    sandbox.edit(STUB, "lia.", "exact I.");
    prove(&sandbox, &["Count.v"])
        .exits(1)
        .says("your proof about `once`")
        .says("onceD_cost.v:13:");
    let broken = sandbox.read(STUB);
    translate(&sandbox, &["Count.v"]).succeeds();
    assert_eq!(sandbox.read(STUB), broken);
}

/// A claim, and a proof of it from `Mine.Facts.same`, which is outside the folder.
fn with_development(proof: &str) -> Sandbox {
    let source =
        "Require Import Arith. (*@ cost <= Nat.gcd (S n) (S n) *) Definition id (n : nat) := n.";
    let sandbox = Sandbox::with("Id.v", source);
    translate(&sandbox, &["Id.v"]).succeeds();
    sandbox.edit(
        "out/_CoqProject",
        "-docroot",
        "-Q ../mine Mine # my lemmas\n-docroot",
    );
    let stub = "out/Id/Proofs/idD_cost.v";
    sandbox.edit(stub, "Require Import Gen", "Require Import Mine.Facts Gen");
    sandbox.finish(stub, "rewrite same. lia.");
    compile_lemma(&sandbox, proof);
    sandbox
}

fn compile_lemma(sandbox: &Sandbox, proof: &str) {
    let lemma = format!("Require Import Arith. Lemma same n : Nat.gcd n n = n. {proof}");
    sandbox.write("mine/Facts.v", lemma);
    Run::of(sandbox.coqc().args(["-Q", "mine", "Mine", "mine/Facts.v"])).succeeds();
}

const DIAGONAL: &str = "apply Nat.gcd_diag. Qed.";

#[test]
fn a_theorem_follows_the_lemma_that_it_has_from_another_development() {
    let sandbox = with_development("Admitted.");
    let strict = || prove(&sandbox, &["--strict", "Id.v"]);
    strict().exits(1).says("idD_cost: rests on Facts.same");
    compile_lemma(&sandbox, DIAGONAL);
    strict().succeeds().says("proved  idD_cost");
    assert!(
        sandbox
            .read("out/_CoqProject")
            .contains("Mine # my lemmas\n")
    );

    // Whether or not the user compiles it again, and whether or not it has a source.
    sandbox.edit("mine/Facts.v", DIAGONAL, "Admitted.");
    strict().exits(1).says("rests on Facts.same");
    compile_lemma(&sandbox, DIAGONAL);
    std::fs::remove_file(sandbox.path("mine/Facts.v")).unwrap();
    strict().succeeds();
    std::fs::remove_file(sandbox.path("mine/Facts.vo")).unwrap();
    strict().exits(1).says("unchecked  idD_cost");
}

#[test]
fn nothing_in_a_stub_changes_a_statement() {
    let sandbox = Sandbox::with(
        "Twice.v",
        doubling("(*@ cost <= 0 *) (*@ cost <= length xs + 1 *)"),
    );
    translate(&sandbox, &["Twice.v"]).succeeds();
    let stub = "out/Twice/Proofs/twiceD_cost.v";
    let instance = "Global Set Implicit Arguments.\n\
                    #[global] Instance never : LessDefined (listA nat) | 0 := fun _ _ => False.\nTheorem";
    sandbox.edit(stub, "Theorem", instance);
    sandbox.edit(stub, "Proof.", "Proof. intros []. Qed.\n(*");
    sandbox.edit(stub, "Admitted.", "*)");
    let run = prove(&sandbox, &["--strict", "--json", "Twice.v"]).exits(1);
    assert_eq!(theorem(&run, "twiceD_cost")["status"], "open");
    let script =
        "Require Import Gen.Twice.Cost. Set Printing All. Check twiceD_cost. Check twiceD_cost'.";
    let printed = sandbox
        .script("out", script)
        .succeeds()
        .says("LessDefined_listA")
        .stdout;
    assert!(!printed.contains("never"), "{printed}");
}

#[test]
fn a_theorem_that_the_user_stated_is_shown() {
    let sandbox = Sandbox::with("Twice.v", doubling(""));
    translate(&sandbox, &["Twice.v"]).succeeds();
    let stub = "out/Twice/Proofs/twiceD_cost.v";
    let premises = "#[global] Instance never : LessDefined (listA nat) | 0 := fun _ _ => False.\n\
                    Section Wish. Hypothesis absurd : 1 < 0.\nTheorem";
    sandbox.edit(stub, "Theorem", premises);
    sandbox.edit(
        stub,
        "Admitted.",
        "all: exfalso; inversion absurd. Qed. End Wish.",
    );
    prove(&sandbox, &["Twice.v"])
        .succeeds()
        .says(&format!(
            "proved  twiceD_cost: as you stated it in {stub}\n            1 < 0 ->"
        ))
        .says("Tick.cost (twiceD xs outD) <= 0")
        .says("with the implicit arguments twiceD_cost.never");
    let run = prove(&sandbox, &["--json", "Twice.v"]).succeeds();
    assert!(
        theorem(&run, "twiceD_cost")["statement"]
            .as_str()
            .unwrap()
            .starts_with("1 < 0 ->")
    );
}

#[test]
fn the_induction_on_a_nested_type_names_its_fields() {
    let source = "Inductive perfect (K A : Type) := Leaf (k : K) (a : A) | Level (p : perfect K (A * A)).\n\
        Fixpoint depth {K A} (t : perfect K A) : nat :=\n\
        match t with Leaf _ _ key item => 0 | Level _ _ inner => S (depth inner) end.\n\
        (*@ cost <= depth t + 1 *)\n\
        Fixpoint key_of {K A} (n : nat) (t : perfect K A) : K :=\n\
        match t with Leaf _ _ key item => key | Level _ _ inner => key_of n inner end.";
    let sandbox = Sandbox::with("Perfect.v", source);
    prove(&sandbox, &["Perfect.v"]).succeeds();
    let stub = "Perfect/Proofs/key_ofD_cost.v";
    let names = "- pose (key : K). pose (item : A). pose (n : nat). clear Fits. admit.\n\
                 - pose (inner : perfect K (A * A)). clear IHinner.\nAdmitted.";
    sandbox.edit(&format!("out/{stub}"), "Admitted.", names);
    sandbox.compile("out", stub).succeeds();
}

#[test]
fn a_new_stub_has_nested_intro_patterns_and_an_old_one_its_brackets() {
    let sandbox = Sandbox::with("Twice.v", doubling(""));
    prove(&sandbox, &["Twice.v"]).succeeds();
    let stub = "Twice/Proofs/twiceD_cost.v";
    let goals = "Goal nat * nat * nat -> True. intros [[a b] c]. exact I. Qed.\n\
                 Check fun xs => (let! ys := twiceA xs in ret [[1]]) {{ fun _ n => (n =? 2) && true = true }}.\nTheorem";
    sandbox.edit(&format!("out/{stub}"), "Theorem", goals);
    sandbox.compile("out", stub).succeeds();
    for imports in [
        "From DemandGen Require Import CostArith.",
        "Require Import Gen.Twice.Defs.",
    ] {
        sandbox
            .script(
                "out",
                &format!("{imports} Check ret 1 [[ fun _ n => n = 0 ]]."),
            )
            .succeeds();
    }
}
