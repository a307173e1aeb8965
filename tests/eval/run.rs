//! `demandgen run` as a user meets it.

use serde_json::json;

use super::{Run, Sandbox, sandbox};

fn run_in(path: &str, args: &[&str]) -> Run {
    let file = path.rsplit('/').next().unwrap();
    sandbox(path).demandgen(&[&["run", file], args].concat())
}

fn sorts(args: &[&str]) -> Run {
    run_in("tests/conformance/Sorts.v", args)
}

fn explicit(args: &[&str]) -> serde_json::Value {
    let args = [args, &["--json"]].concat();
    run_in("tests/eval/programs/Explicit.lzy", &args)
        .succeeds()
        .json()
}

fn source(text: &str, args: &[&str]) -> Run {
    let text = format!("Require Import Arith List.\nImport ListNotations.\n{text}\n");
    Sandbox::with("A.v", text).demandgen(&[&["run", "A.v"], args].concat())
}

#[test]
fn everything_is_demanded_by_default() {
    let run = sorts(&["insertion_sort [3; 1; 2]", "--json"]).succeeds();
    assert_eq!(
        run.stdout,
        "{\"value\": \"[1; 2; 3]\", \"cost\": 9, \"inputs\": [\"[3; 1; 2]\"]}\n"
    );
}

#[test]
fn an_underscore_alone_evaluates_nothing() {
    let run = sorts(&["insert 2 [1; 3]", "--demand", "_", "--json"]).succeeds();
    assert_eq!(
        run.json(),
        json!({"value": "[1; 2; 3]", "cost": 0, "inputs": ["2", "_"]})
    );
}

#[test]
fn a_trace_shows_calls_and_thunks_that_never_ran() {
    let args = ["insertion_sort [3; 1; 2]", "--demand", "1 :: _", "--trace"];
    insta::assert_snapshot!(sorts(&args).succeeds().stdout);
    let json = sorts(&[&args[..], &["--json"]].concat()).succeeds().json();
    assert_eq!(json["trace"][0]["cost"], json["cost"]);
}

#[test]
fn a_mismatch_points_at_the_part_that_differs() {
    sorts(&["insertion_sort [3; 1; 2]", "--demand", "_ :: 7 :: _"])
        .exits(1)
        .says("<demand>:1:6")
        .says("here the value has `2`")
        .says("the value is `[1; 2; 3]`");
    sorts(&["take 2 [5; 6]", "--demand", "[5]"])
        .exits(1)
        .says("here the value has `[6]`");
}

#[test]
fn a_wrong_call_has_status_2() {
    sorts(&["insertion_srot [1]"]).exits(2).says("<call>:1:1");
    sorts(&["insert true []"]).exits(2).says("<call>:1:8");
    sorts(&["insert 1 []", "--demand", "Some _"])
        .exits(2)
        .says("<demand>:1:1");
}

#[test]
fn long_lists_overflow_no_stack() {
    let json = sorts(&["take 200000 (seq 0 200001)", "--json"])
        .succeeds()
        .json();
    assert_eq!(json["cost"], 200_001);
    assert!(json["value"].as_str().unwrap().ends_with("; 199999]"));
    assert!(
        json["inputs"][1]
            .as_str()
            .unwrap()
            .ends_with(":: 199999 :: _")
    );

    let shared =
        "Fixpoint count (xs : list nat) : nat := match xs with [] => 0 | _ :: r => S (count r) end.
        Definition both (xs : list nat) : nat := count xs + count xs.";
    let json = source(shared, &["both (repeat 1 100000)", "--json"])
        .succeeds()
        .json();
    assert_eq!(
        (&json["value"], &json["cost"]),
        (&json!("200000"), &json!(200_003))
    );
}

#[test]
fn a_call_too_long_for_a_command_line_comes_from_standard_input() {
    let sandbox = sandbox("tests/conformance/Sorts.v");
    sandbox.write("call", format!("leb_count 1 [{}0]", "1; ".repeat(99_999)));
    let mut command = sandbox.command(env!("CARGO_BIN_EXE_demandgen"));
    command.stdin(std::fs::File::open(sandbox.path("call")).unwrap());
    let run = Run::of(command.args(["run", "Sorts.v", "-", "--json"]));
    assert_eq!(run.succeeds().json()["cost"], 100_001);
}

const SLOW: &str = "
    Fixpoint slow (n : nat) : nat := match n with 0 => 1 | S m => slow m + slow m end.
    Definition first (n : nat) : nat := fst (n, slow n).
    Fixpoint twins (n : nat) (xs : list nat) : list nat := match n with 0 => xs | S m => twins m (xs ++ xs) end.";

#[test]
fn the_step_limit_stops_a_run_and_can_be_raised() {
    for call in ["slow 100", "twins 100 [1]", "twins 0 [slow 100]"] {
        source(SLOW, &[call, "--max-steps", "5000"])
            .exits(1)
            .says("step limit")
            .says("--max-steps");
    }
    source(SLOW, &["slow 12", "--max-steps", "5000"]).exits(1);
    let run = source(SLOW, &["slow 12", "--max-steps", "500000", "--json"]);
    assert_eq!(run.succeeds().json()["cost"], 8191);
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_step_limit_is_reached_within_a_gibibyte() {
    let sandbox = Sandbox::with("Slow.v", SLOW);
    let mut capped = sandbox.command("sh");
    capped.args([
        "-c",
        "ulimit -v 1048576 && exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_demandgen"),
    ]);
    Run::of(capped.args(["run", "Slow.v", "slow 100"]))
        .exits(1)
        .says("step limit");
}

#[test]
fn a_thunk_that_nobody_demands_takes_no_steps() {
    let run = source(
        SLOW,
        &["first 100", "--max-steps", "500", "--json", "--trace"],
    );
    assert_eq!(run.succeeds().json()["cost"], 1);
}

#[test]
fn overflow_is_an_error_only_where_it_matters() {
    let text = "Definition power (n : nat) : nat := 2 ^ n.
        Definition unused (n : nat) : nat := fst (n, 2 ^ n).";
    source(text, &["power 63"])
        .succeeds()
        .says("9223372036854775808");
    source(text, &["power 64"])
        .exits(1)
        .says("overflows")
        .says("A.v:3:");
    source(text, &["power (2 ^ 64)"]).exits(1).says("<call>:1:");
    source(text, &["unused 64"]).succeeds();
}

#[test]
fn the_explicit_calculus_runs_without_thunks_in_calls() {
    assert_eq!(
        explicit(&["append [true; false] [true]", "--demand", "_ :: false :: _"]),
        json!({"value": "[true; false; true]", "cost": 2, "inputs": ["_ :: false :: _", "_"]})
    );
    assert_eq!(
        explicit(&["second ([true], 3) 4"])["inputs"],
        json!(["(_ :: _, _)", "4"])
    );
    assert_eq!(explicit(&["later 3"])["cost"], 2);
    assert_eq!(explicit(&["later 3", "--demand", "_"])["cost"], 1);
    assert_eq!(
        explicit(&["depth (Push 1 (Push 2 Empty))"])["inputs"],
        json!(["Push 1 (Push 2 Empty)"])
    );
}

#[test]
fn nested_values_print_as_they_are_read() {
    let text = "Definition same {A} (x : A) : A := x.";
    for (value, demand) in [
        ("[[1]; [2; 3]]", "(1 :: _) :: _"),
        (
            "Some (Some [(1, (true, tt))])",
            "Some (Some ((_, (true, _)) :: _))",
        ),
    ] {
        let run = source(
            text,
            &[&format!("same ({value})"), "--demand", demand, "--json"],
        );
        assert_eq!(
            run.succeeds().json(),
            json!({"value": value, "cost": 1, "inputs": [demand]})
        );
    }
}

#[test]
fn library_functions_and_function_arguments_run_too() {
    let text = "Fixpoint keep {A} (p : A -> bool) (d : A) (xs : list A) : list A :=
        match xs with [] => [] | x :: rest => if p x then x :: keep p d rest else keep p d rest end.";
    for (call, demand, cost, inputs) in [
        (
            "keep (fun x => 2 <? x) 9 [1; 5; 7]",
            "_ :: _",
            2,
            vec!["_", "1 :: 5 :: _"],
        ),
        ("rev [1; 2]", "2 :: _", 5, vec!["[_; 2]"]),
        (
            "map (fun xs => length xs) [[1]; [2]]",
            "[_; 1]",
            5,
            vec!["[_; [_]]"],
        ),
    ] {
        let json = source(text, &[call, "--demand", demand, "--json"])
            .succeeds()
            .json();
        assert_eq!(
            (&json["cost"], &json["inputs"]),
            (&json!(cost), &json!(inputs)),
            "{call}"
        );
    }
}

#[test]
fn a_small_demand_is_answered_though_the_whole_value_is_out_of_reach() {
    let call = "insertion_sort (repeat 1 1000)";
    let run = sorts(&[
        call,
        "--demand",
        "1 :: _",
        "--max-steps",
        "100000",
        "--json",
    ]);
    let json = run
        .succeeds()
        .says("warning: only the demanded part")
        .json();
    assert_eq!(
        (&json["value"], &json["cost"]),
        (&json!("1 :: ..."), &json!(2001))
    );
}
