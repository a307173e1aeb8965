//! Calls and demands from the command line.

use crate::support::load_as;
use demandgen::diagnostic::Sources;
use demandgen::stack::on_large_stack;
use demandgen::typed::tree::{ExprKind, Pattern};
use demandgen::typed::types::{CtorId, Type};
use demandgen::typed::visit::subterms;

const TREES: &str = "
Module M. Inductive tree (A : Type) := Leaf | Node (l : tree A) (x : A) (r : tree A). End M.
Definition same (A : Type) (t : M.tree A) (xs : list A) := xs.";

#[test]
fn a_call_may_leave_out_types_and_modules() {
    let outcome = load_as("Test.v", TREES);
    let call = |text: &str| outcome.loaded().call(text, &mut Sources::default());
    assert_eq!(call("same Leaf []").unwrap().type_args, [Type::NAT]);
    assert_eq!(
        call("same bool (M.Leaf _) []").unwrap().type_args,
        [Type::BOOL]
    );
    assert_eq!(
        call("same (M.Node M.Leaf true Leaf) (repeat false 3)")
            .unwrap()
            .type_args,
        [Type::BOOL]
    );
    assert!(
        call("same Leaf")
            .unwrap_err()
            .title
            .contains("all its arguments")
    );
    assert!(
        call("same Leaf [1; true]")
            .unwrap_err()
            .title
            .contains("type mismatch")
    );
    assert!(
        call("1 + 1")
            .unwrap_err()
            .title
            .contains("one of the file's functions")
    );
}

#[test]
fn thunks_are_inserted_in_a_call_of_the_calculus() {
    let outcome = load_as("Test.lzy", "Definition f (p : T (T nat * list bool)) := p.");
    let call = outcome
        .loaded()
        .call("f (1, [true])", &mut Sources::default())
        .unwrap();
    let thunks = subterms(&call.args[0]).filter(|part| matches!(part.kind, ExprKind::Lazy(_)));
    assert_eq!(thunks.count(), 4);
    assert!(call.result.is_thunk());
    assert!(
        outcome
            .loaded()
            .demand("(_, true :: _)", &call.result, &mut Sources::default())
            .is_ok()
    );
}

#[test]
fn a_demand_has_a_place_for_each_part() {
    let (outcome, mut sources) = (load_as("Test.v", TREES), Sources::default());
    let ty = outcome
        .loaded()
        .call("same Leaf []", &mut sources)
        .unwrap()
        .result;
    let demand = outcome
        .loaded()
        .demand("[10; _]", &ty, &mut sources)
        .unwrap();
    assert!(
        matches!(&demand.pattern, Pattern::Con(CtorId::CONS, fields) if matches!(fields[0], Pattern::Nat(10)))
    );
    let places: Vec<_> = demand
        .spans
        .iter()
        .map(|&span| sources.excerpt(span))
        .collect();
    assert_eq!(places, ["[10; _]", "10", "_]", "_", "]"]);
    assert!(
        outcome
            .loaded()
            .demand("x :: _", &ty, &mut sources)
            .unwrap_err()
            .title
            .contains("unknown name")
    );
}

#[test]
fn lists_of_a_hundred_thousand_elements_are_read() {
    on_large_stack(|| {
        let (outcome, mut sources) = (load_as("Test.v", TREES), Sources::default());
        let items = vec!["7"; 100_000];
        let call = outcome
            .loaded()
            .call(&format!("same Leaf [{}]", items.join("; ")), &mut sources)
            .unwrap();
        assert_eq!(subterms(&call.args[1]).count(), 200_001);
        let demand = outcome.loaded().demand(
            &format!("{} :: _", items.join(" :: ")),
            &call.result,
            &mut sources,
        );
        assert_eq!(demand.unwrap().spans.len(), 200_001);
    });
}
