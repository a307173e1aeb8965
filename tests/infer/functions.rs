//! The bounds of functions.

use crate::common::{Sandbox, repository};
use crate::{infer, plain, prove_strictly};

const HEADER: &str = "From Coq Require Import Arith Bool List.\nImport ListNotations.\n";

const SORT: &str = "
Fixpoint insert (x : nat) (xs : list nat) : list nat :=
  match xs with [] => [x] | y :: ys => if y <=? x then y :: insert x ys else x :: xs end.
Fixpoint sort (xs : list nat) : list nat :=
  match xs with [] => [] | y :: ys => insert y (sort ys) end.
";

fn source(text: &str) -> Sandbox {
    Sandbox::with("F.v", format!("{HEADER}{text}"))
}

/// The bounds of a function that have this standing, without their pragma.
fn bounds(report: &serde_json::Value, name: &str, standing: &str) -> Vec<String> {
    let mut functions = report["functions"].as_array().unwrap().iter();
    let function = functions.find(|function| function["name"] == name).unwrap();
    let own = function["bounds"].as_array().unwrap().iter();
    let own = own.filter(|bound| bound["standing"] == standing);
    own.map(|bound| {
        let pragma = bound["pragma"].as_str().unwrap();
        pragma["(*@ cost <= ".len()..pragma.len() - " *)".len()].to_owned()
    })
    .collect()
}

#[test]
fn the_textbook_gets_proved_bounds_within_twice_those_by_hand() {
    let sandbox = plain("tests/claims/Textbook.v", "Textbook.v");
    let report = infer(&sandbox, &["Textbook.v", "--write", "--json"])
        .succeeds()
        .json();
    prove_strictly(&sandbox, "Textbook.v");
    let written = sandbox.read("Textbook.v");
    infer(&sandbox, &["Textbook.v", "--write"])
        .succeeds()
        .says("Textbook.v is unchanged");
    assert_eq!(sandbox.read("Textbook.v"), written);

    // Each claim by hand becomes a claim about the least of the inferred bounds.
    let by_hand = std::fs::read_to_string(repository("tests/claims/Textbook.v")).unwrap();
    let mut pieces = by_hand.split("(*@ cost <= ");
    let mut compared = pieces.next().unwrap().to_owned();
    let pieces = Vec::from_iter(pieces);
    for (index, piece) in pieces.iter().enumerate() {
        let (claim, rest) = piece.split_once("*)").unwrap();
        let words = pieces[index..]
            .iter()
            .flat_map(|piece| piece.split_whitespace());
        let mut words = words.skip_while(|word| !["Fixpoint", "Definition"].contains(word));
        let found = bounds(&report, words.nth(1).unwrap(), "provable").into_iter();
        let least = found.reduce(|a, b| format!("min ({a}) ({b})")).unwrap();
        compared += &format!("(*@ ensures {least} <= 2 * ({claim}) + 2 *){rest}");
    }
    sandbox.write("Compared.v", compared);
    let run = sandbox.demandgen(&["check", "Compared.v", "--effort", "0.3"]);
    run.succeeds().says("26 claims: 26 survived testing");
}

#[test]
fn a_sort_gets_a_bound_in_its_input_and_one_in_the_demand() {
    let sandbox = source(SORT);
    let run = infer(&sandbox, &["F.v"]).succeeds();
    insta::assert_snapshot!(run.stdout);
    run.says("[2/2] sort");
}

#[test]
fn each_witness_costs_what_is_said() {
    let sandbox = source(SORT);
    let report = infer(&sandbox, &["F.v", "--json"]).succeeds().json();
    let functions = report["functions"].as_array().unwrap().iter();
    let bounds =
        Vec::from_iter(functions.flat_map(|function| function["bounds"].as_array().unwrap()));
    assert_eq!(bounds.len(), 4);
    for witness in bounds.iter().map(|bound| &bound["witness"]) {
        let [call, demand] = ["call", "demand"].map(|key| witness[key].as_str().unwrap());
        let run = sandbox.demandgen(&["run", "F.v", call, "--demand", demand, "--json"]);
        assert_eq!(run.succeeds().json()["cost"], witness["cost"]);
        assert_eq!(witness["cost"], witness["bound"]);
    }
}

#[test]
fn many_styles_and_rates_of_growth() {
    let sandbox = plain("tests/infer/programs/Styles.v", "Styles.v");
    let report = infer(&sandbox, &["Styles.v", "--write", "--json"])
        .succeeds()
        .json();
    for (name, bound) in [
        ("merge", "2 * length xs + length ys + 2"),
        (
            "expand",
            "3 * length runs + 2 * list_sum (map snd runs) + 1",
        ),
        ("decimal", "Nat.log2 n + 1"),
        ("paths", "2 * 2 ^ n"),
        ("Shelf.total", "length (books s) + 2"),
        (
            "tail_size",
            "match p with Both _ rest => length rest end + 2",
        ),
        ("bounded", "n + 1"),
    ] {
        assert_eq!(bounds(&report, name, "provable")[0], bound, "{name}");
    }
    prove_strictly(&sandbox, "Styles.v");
}

#[test]
fn a_claim_of_the_users_is_kept_and_a_better_one_is_named() {
    let text = SORT.replace(
        "Fixpoint insert",
        "(*@ cost <= 5 * length xs + 5 *)\nFixpoint insert",
    );
    let sandbox = source(&text);
    infer(&sandbox, &["F.v", "--only", "insert", "--write"])
        .succeeds()
        .says("yours, kept: (*@ cost <= 5 * length xs + 5 *)")
        .says("provable, and better on some inputs: (*@ cost <= length xs + 1 *)")
        .says("F.v is unchanged");
}

#[test]
fn a_claim_that_stays_open_is_said_to() {
    let sandbox = source(&SORT.replace("Fixpoint insert", "(*@ cost <= 1 *)\nFixpoint insert"));
    infer(&sandbox, &["F.v", "--only", "insert"])
        .succeeds()
        .says("yours, kept, though `prove` will leave it open: (*@ cost <= 1 *)")
        .says("(*@ cost <= length xs + 1 *)");
}

#[test]
fn without_a_bound_the_growth_and_the_obstacle_are_told() {
    let sandbox = source(
        "Fixpoint down (n : nat) : nat := match n with 0 => 0 | S m => down m end.\n\
         Definition shared (a : nat) : nat := down (Nat.gcd (S a) (2 * a + 2)).\n",
    );
    let run = infer(&sandbox, &["F.v", "--write"]).succeeds();
    run.says("no bound that `prove` will close")
        .says("worst cost seen: ")
        .says("the obstacle is `down (Nat.gcd (S a) (2 * a + 2))` at F.v:4:38")
        .says("tested only, not proved: (*@ cost <= a + 3 *)")
        .says("wrote 1 pragma into F.v");
    assert!(!sandbox.read("F.v").contains("a + 3"));
}

#[test]
fn the_explicit_calculus_gets_bounds() {
    let sandbox = plain("tests/claims/Explicit.lzy", "Explicit.lzy");
    let report = infer(&sandbox, &["Explicit.lzy", "--json"])
        .succeeds()
        .json();
    assert_eq!(
        bounds(&report, "append", "provable"),
        ["length xs", "sizeX' 1 outD"]
    );
}

#[test]
fn a_type_with_twice_as_many_instances_at_each_size_is_sampled() {
    let sandbox = plain("tests/random/programs/Steps.lzy", "Steps.lzy");
    let report = infer(&sandbox, &["Steps.lzy", "--only", "unused", "--json"])
        .succeeds()
        .json();
    assert_eq!(bounds(&report, "unused", "provable"), ["0"]);
}

#[test]
fn a_large_coefficient_that_is_exact_is_pursued() {
    let stages = (1..=15).map(|n| {
        format!(
            "Definition f{n} (xs : list nat) := f{} (map S xs).\n",
            n - 1
        )
    });
    let sandbox = source(&format!(
        "Definition f0 (xs : list nat) := xs.\n{}",
        String::from_iter(stages)
    ));
    let report = infer(&sandbox, &["F.v", "--json"]).succeeds().json();
    assert_eq!(bounds(&report, "f15", "provable")[0], "15 * length xs + 31");
}

#[test]
fn binary_numbers_are_sizes() {
    let sandbox = source("From Coq Require Import ZArith.
Fixpoint first (n : Z) (xs : list nat) : list nat :=
  match xs with [] => [] | x :: r => if (n <=? 0)%Z then [] else x :: first (n - 1)%Z r end.
(*@ ensures out = Z.of_nat (length xs) *)
Fixpoint count (xs : list nat) : Z := match xs with [] => 0%Z | _ :: r => (1 + count r)%Z end.
Fixpoint ones (p : positive) : nat := match p with xH => 1 | xO q => ones q | xI q => S (ones q) end.");
    let report = infer(&sandbox, &["F.v", "--write", "--json"])
        .succeeds()
        .json();
    assert_eq!(
        bounds(&report, "first", "provable")[0],
        "min (Z.to_nat n) (length xs) + 1"
    );
    assert_eq!(bounds(&report, "ones", "provable"), ["Pos.size_nat p"]);
    prove_strictly(&sandbox, "F.v");
}
