//! `demandgen replay`.

use super::{Run, sandbox};

fn replay(trace: &str) -> Run {
    sandbox("examples/BankersQueue.v").demandgen(&["replay", "BankersQueue.v", trace])
}

/// The trace of section 5.1 of the paper, with 1, 2, 3, 4 for a, b, c, d.
#[test]
fn the_papers_trace_shows_each_demand_at_each_step() {
    let run = replay(
        "let q0 := empty in
         let q1 := push q0 1 in
         let q2 := push q1 2 in
         let q3 := push q2 3 in
         let q4 := push q3 4 in
         let q5 := pop q4 in (* the second; and last *)
         let q6 := pop q5 in
         let q7 := pop q4 in",
    );
    insta::assert_snapshot!(run.succeeds().stdout);
}

#[test]
fn an_operation_can_take_and_make_several_versions() {
    let trace = "a := single 2; b := single 1; c := meld a b; (d, e) := split c; split e";
    let run = sandbox("tests/eval/programs/Heap.v").demandgen(&["replay", "Heap.v", trace]);
    run.succeeds()
        .says("e: MkHeap (_ :: _)")
        .says("total cost 9 is within the budget of 11");
}

#[test]
fn mistakes_are_shown_where_they_are() {
    for (trace, place, message) in [
        ("q := empty; shove q 1", "1:13", "unknown operation"),
        ("q := empty; push q", "1:13", "this takes 2, and is given 1"),
        ("q := empty\npop r", "2:5", "unknown version"),
        ("q := empty; r := pop q; pop r", "1:29", "gave `None`"),
        ("q := empty; push q [1]", "1:20", "expected a value"),
        ("q := empty; x, r := pop q", "1:21", "wrong number of names"),
        ("q := empty; push q (1", "1:20", "never closed"),
        ("q :=", "1:3", "expected an operation"),
    ] {
        replay(trace)
            .exits(2)
            .says(&format!("<trace>:{place}"))
            .says(message);
    }
    replay("").exits(2).says("empty");
    replay("missing.txt")
        .exits(1)
        .says("cannot read missing.txt");
}
