//! `--link`: theorems about the user's own constants.

use crate::common::{Run, Sandbox, repository};
use crate::{doubling, prove, theorem};

const TREES: [&str; 6] = [
    "--strict",
    "--link",
    "-Q",
    "theories",
    "My",
    "theories/Trees.v",
];

/// The user's lemma and our theorem, about one tree.
const TOGETHER: &str = "\
Require Import My.Trees Gen.Trees.Cost.
Theorem find_is_linear (x : nat) (t : Trees.tree nat) outD :
  outD `is_approx` Trees.find x t -> Tick.cost (findD (B := nat) x t outD) <= 2 * Trees.size t + 1.
Proof. intros Fits. pose proof (findD_cost x t outD Fits). pose proof (height_le_size t). lia. Qed.
Print Assumptions find_is_linear.";

fn development() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("tests/project/development"), "theories");
    sandbox
}

#[test]
fn a_users_lemma_and_our_theorem_prove_a_third_statement() {
    let sandbox = development();
    for file in ["theories/Order.v", "theories/Trees.v"] {
        Run::of(sandbox.coqc().args(["-Q", "theories", "My", file])).succeeds();
    }
    let run = prove(&sandbox, &TREES)
        .succeeds()
        .says("proved  findD_cost");
    assert!(
        !run.stderr.contains("compiling ../theories"),
        "{}",
        run.stderr
    );
    let definitions = sandbox.read("out/Trees/Defs.v");
    assert!(!definitions.contains("Inductive tree ") && !definitions.contains("Fixpoint find "));
    sandbox
        .script("out", TOGETHER)
        .succeeds()
        .says("Closed under the global context");
    assert_eq!(prove(&sandbox, &TREES).succeeds().stderr, "");

    // A change to a file that the source requires reaches the theorem.
    sandbox.edit("theories/Order.v", "a <? b", "b <? a");
    prove(&sandbox, &TREES)
        .succeeds()
        .says("compiling ../theories/Order.v")
        .says("compiling Trees/Cost.v");
    sandbox.script("out", TOGETHER).succeeds();
}

#[test]
fn a_stub_uses_the_users_lemmas() {
    let sandbox = development();
    sandbox.edit("theories/Trees.v", "Lemma height_le", "(*@ ensures height t <= out *)\nDefinition bulk A (t : tree A) := Nat.gcd (size t) (size t).\nLemma height_le");
    prove(&sandbox, &TREES)
        .exits(1)
        .says("open    bulkD_ensures");
    let stub = "out/Trees/Proofs/bulkD_ensures.v";
    sandbox.finish(
        stub,
        "rewrite bulk_eq, Nat.gcd_diag. apply Trees.height_le_size.",
    );
    prove(&sandbox, &TREES)
        .succeeds()
        .says("proved  bulkD_ensures");
}

#[test]
fn the_folder_may_lie_inside_the_development_and_rocq_alone_builds_it() {
    let sandbox = Sandbox::with("_CoqProject", "-R . My # everything\n");
    sandbox.copy(repository("tests/project/development"), ".");
    sandbox.edit("Trees.v", "From My Require", "Require");
    prove(&sandbox, &["--strict", "--link", "Trees.v"]).succeeds();
    sandbox.make("out").succeeds();
    sandbox.script("out", TOGETHER).succeeds();
}

#[test]
fn a_file_under_no_load_path_is_copied_with_what_it_requires() {
    let sandbox = Sandbox::with(
        "my twice.v",
        doubling("Require Import Helper. (*@ cost <= length xs + 1 *)"),
    );
    sandbox.write("Helper.v", "Definition one := 1.");
    let run = prove(&sandbox, &["--strict", "--link", "--json", "my twice.v"]).succeeds();
    assert_eq!(theorem(&run, "twiceD_cost")["status"], "proved");
    assert!(
        sandbox
            .read("out/Originals/my_twice.v")
            .starts_with(&sandbox.read("my twice.v"))
    );
    assert!(!sandbox.path("Helper.vo").exists());
    let script = "Require Gen.Originals.my_twice. Require Import Gen.my_twice.Cost.\n\
                  Check eq_refl : twice = Originals.my_twice.twice.";
    sandbox.script("out", script).succeeds();

    prove(&sandbox, &["--strict", "my twice.v"]).succeeds();
    assert!(
        sandbox
            .read("out/my_twice/Defs.v")
            .contains("Fixpoint twice ")
    );
}

#[test]
fn awkward_definitions_and_an_amortized_structure_are_linked() {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("tests/project/linked"), "src");
    sandbox.copy(repository("examples/BankersQueue.v"), "src/BankersQueue.v");
    let files = std::fs::read_dir(sandbox.path("src")).unwrap();
    let files =
        Vec::from_iter(files.map(|entry| format!("src/{}", entry.unwrap().file_name().display())));
    let arguments = ["--strict", "--link", "-R", "src", "My"].into_iter();
    let arguments = Vec::from_iter(arguments.chain(files.iter().map(String::as_str)));
    prove(&sandbox, &arguments)
        .succeeds()
        .says("proved  amortized_cost");
}
