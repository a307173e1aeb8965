//! A value whose parts are shared takes steps by its size in memory, and not by its size as a tree.

use super::common::Sandbox;

/// The budget of `root` after 40 doublings, with a step limit far below 2^40.
fn budget_after_doubling(budget: &str) -> String {
    let source = format!(
        "Inductive tree := Leaf | Fork (n : nat) (l r : tree).
         Fixpoint size (t : tree) : nat := match t with Leaf => 0 | Fork _ l r => S (size l + size r) end.
         Definition label (t : tree) : nat := match t with Leaf => 0 | Fork n _ _ => n end.
         Definition left (t : tree) : tree := match t with Leaf => Leaf | Fork _ l _ => l end.
         (*@ amortized <= 0 *) Definition leaf : tree := Leaf.
         (*@ amortized <= 0 *) Definition fork (a b : tree) : tree := Fork (S (label a)) a b.
         (*@ amortized <= {budget} *) Definition root (t : tree) : nat := label t."
    );
    let trace = "t := leaf; 40 times (t := fork t t); root t";
    let run =
        Sandbox::with("A.v", source).demandgen(&["replay", "A.v", trace, "--max-steps", "100000"]);
    let last = run.stdout.split_whitespace().last();
    last.unwrap_or_else(|| panic!("{}", run.stderr)).to_owned()
}

#[test]
fn a_recursive_budget_visits_each_shared_node_once() {
    assert_eq!(
        budget_after_doubling("size t"),
        ((1u64 << 40) - 1).to_string()
    );
}

#[test]
fn a_budget_that_reads_the_top_of_a_version_gets_as_much_as_it_opens() {
    assert_eq!(budget_after_doubling("label t"), "40");
    assert_eq!(
        budget_after_doubling("let u := left t in label (left u)"),
        "38"
    );
    let nested = "match t with Fork _ _ (Fork _ l _) => label l | _ => 0 end";
    assert_eq!(budget_after_doubling(nested), "38");
}
