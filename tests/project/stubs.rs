//! Proofs by hand.

use crate::common::Sandbox;
use crate::{prove, theorem, translate};

/// The bound on `once` needs a fact about `Nat.gcd` that the search lacks.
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

#[test]
fn a_proof_can_import_the_users_own_development() {
    let sandbox = Sandbox::with("Id.v", "Definition same (n : nat) := n.");
    let stub = "out/Id/Proofs/sameD_cost.v";
    prove(&sandbox, &["Id.v"]).succeeds();
    sandbox.compile("out", "Id/Proofs/sameD_cost.v").succeeds();

    sandbox.write("mine/Facts.v", "Definition one_le_one := le_n 1.");
    sandbox.edit("out/_CoqProject", "-docroot", "-Q ../mine Mine\n-docroot");
    sandbox.compile("out", "../mine/Facts.v").succeeds();
    sandbox.edit(stub, "Require Import Gen", "Require Import Mine.Facts Gen");
    sandbox.edit(stub, "<= 0", "<= 1");
    sandbox.edit(stub, "Admitted.", "intros _. exact one_le_one. Qed.");
    prove(&sandbox, &["--strict", "Id.v"])
        .succeeds()
        .says("proved  sameD_cost");
}
