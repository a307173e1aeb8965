//! Every program gets its five theorems, they can be used, and they fail for wrong code.

use crate::proved;

macro_rules! programs {
    ($($test:ident: $path:literal, $functions:literal;)*) => {
        $(#[test]
        fn $test() {
            proved($path, $functions);
        })*
    };
}

programs! {
    two_list_queue: "tests/conformance/TwoListQueue.v", 4;
    function_arguments: "tests/conformance/accept/Functions.v", 4;
    clashing_names: "tests/conformance/accept/Names.v", 3;
    surface_syntax: "tests/conformance/accept/Surface.v", 7;
    trees: "tests/programs/Trees.v", 7;
    sharing_fuel_and_inner_matches: "tests/programs/Control.v", 9;
    random_access_list: "tests/programs/RandomAccessList.v", 4;
    finger_tree: "tests/programs/FingerTree.v", 9;
    nested_and_mutual_recursion: "tests/programs/Recursion.v", 10;
    explicit_calculus: "tests/programs/Explicit.lzy", 8;
}

#[test]
fn the_theorems_apply_as_documented() {
    let sandbox = proved("tests/programs/Small.v", 3);
    let script = "
From Gen.Small Require Import Correct.

Goal forall x xs outD xsA,
  outD `is_approx` insert x xs ->
  Tick.val (insertD x xs outD) `less_defined` xsA -> xsA `is_approx` xs ->
  insertA x xsA [[ fun out cost => outD `less_defined` out /\\ cost = Tick.cost (insertD x xs outD) ]].
Proof. intros. now apply insertD_spec. Qed.

Goal forall x xs outD xsA,
  xsA `is_approx` xs ->
  insertA x xsA {{ fun out cost => outD `less_defined` out ->
    Tick.cost (insertD x xs outD) <= cost /\\ Tick.val (insertD x xs outD) `less_defined` xsA }}.
Proof. exact insertD_minimal. Qed.

Goal forall n (xs : list nat) (outD : listA nat),
  outD `is_approx` take n xs -> Tick.val (takeD n xs outD) `is_approx` xs.
Proof. intros. now apply takeD_approx. Qed.

Goal ConsA (Thunk 1) Undefined `is_approx` insert 1 [2].
Proof. repeat constructor. Qed.

(* A bind that ran its continuation twice would never finish this. *)
Goal Tick.cost (takeD 1000 (seq 0 1000) (exact (seq 0 1000) : listA nat)) = 1001.
Proof. vm_compute. reflexivity. Qed.
";
    sandbox.script("out", script).succeeds();
}

/// Each fault is put into the definitions and into every copy of them in the proofs, so that it is
/// the reasoning that fails, and not a comparison of texts.
#[test]
fn rocq_rejects_wrong_code() {
    let sandbox = proved("tests/programs/Small.v", 3);
    let files = ["out/Small/Defs.v", "out/Small/Correct.v"];
    let originals = files.map(|file| sandbox.read(file));
    let faults = [
        ("a demand function without its tick", "Tick.tick >>", ""),
        (
            "a clairvoyant function without its tick",
            "let! _ := tick in",
            "",
        ),
        (
            "a dropped join",
            "lub (Thunk (ConsA (Thunk y) Undefined)) xsD",
            "xsD",
        ),
        (
            "a dropped demand of a force",
            "ConsA (Thunk y) ysD",
            "ConsA Undefined ysD",
        ),
        (
            "a dropped force",
            "let$ size := size in",
            "let size := 0 in",
        ),
        (
            "too much demand",
            "Tick.ret Undefined",
            "Tick.ret (Thunk NilA)",
        ),
        (
            "too much demand on a tail",
            "ConsA (Thunk y) Undefined",
            "ConsA (Thunk y) (exact ys)",
        ),
    ];
    for (fault, old, new) in faults {
        assert!(
            originals[0].contains(old),
            "{fault}: no {old:?} in\n{}",
            originals[0]
        );
        for (file, original) in files.iter().zip(&originals) {
            sandbox.write(file, original.replace(old, new));
        }
        sandbox.compile("out", "Small/Defs.v").succeeds();
        let run = sandbox.compile("out", "Small/Correct.v");
        assert!(
            run.status != 0 && !run.stderr.contains("Syntax error"),
            "{fault}: {run:?}"
        );
    }
}
