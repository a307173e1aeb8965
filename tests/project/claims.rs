//! The automatic proof of claims.

use crate::common::{Sandbox, repository};
use crate::{doubling, prove, theorem};

#[test]
fn the_papers_ten_theorems_close_with_the_papers_statements() {
    let sandbox = Sandbox::new();
    prove(&sandbox, &["--strict", &repository("examples/Sorts.v")]).succeeds();
    let script = std::fs::read_to_string(repository("tests/claims/Paper.v")).unwrap();
    sandbox
        .script("out", &script)
        .succeeds()
        .says("Closed under the global context");
}

#[test]
fn everyday_bounds_close() {
    prove(
        &Sandbox::new(),
        &["--strict", &repository("examples/Bounds.v")],
    )
    .succeeds()
    .says("proved  mergeD_cost");
}

#[test]
fn each_everyday_bound_is_refuted_when_lowered_by_one() {
    let source = std::fs::read_to_string(repository("examples/Bounds.v")).unwrap();
    let lower = |line: &str| match line.starts_with("(*@ cost") {
        true => line.replace(" *)", " - 1 *)\n"),
        false => format!("{line}\n"),
    };
    let sandbox = Sandbox::with("Bounds.v", source.lines().map(lower).collect::<String>());
    let run = sandbox.demandgen(&["check", "Bounds.v"]).exits(1);
    assert_eq!(source.matches("(*@ cost").count(), 13);
    assert_eq!(
        run.stdout.matches("counterexample").count(),
        13,
        "{}",
        run.stdout
    );
}

/// The stubs of a module as one file, which saves starting Rocq for each.
fn all_stubs(sandbox: &Sandbox, module: &str) -> String {
    let (mut imports, mut bodies) = (String::new(), String::new());
    let stubs = std::fs::read_dir(sandbox.path(&format!("out/{module}/Proofs"))).unwrap();
    for (index, stub) in stubs.enumerate() {
        let text = std::fs::read_to_string(stub.unwrap().path()).unwrap();
        let (head, body) = text.split_once(".ByHand.\n").unwrap();
        imports = format!("{head}.ByHand.\n");
        bodies += &format!("Module Stub{index}.\n{body}\nEnd Stub{index}.\n");
    }
    assert!(bodies.contains("induction"));
    imports + &bodies
}

#[test]
fn programs_in_other_styles_close() {
    let files =
        ["Styles.v", "Explicit.lzy"].map(|file| repository(&format!("tests/claims/{file}")));
    let sandbox = Sandbox::new();
    prove(&sandbox, &["--strict", &files[0], &files[1]]).succeeds();
    for module in ["Styles", "Explicit"] {
        assert_eq!(
            sandbox
                .script("out", &all_stubs(&sandbox, module))
                .succeeds()
                .stderr,
            ""
        );
    }
}

#[test]
fn a_false_claim_drags_no_other_down() {
    let claims = "(*@ ensures length out = length xs *) (*@ ensures length out = 2 * length xs *)\n\
                  (*@ cost <= 3 *) (*@ cost <= length out + 1 *)";
    let run = prove(
        &Sandbox::with("Twice.v", doubling(claims)),
        &["--json", "Twice.v"],
    )
    .exits(1);
    let status = |name| theorem(&run, name)["status"].clone();
    let statuses = [
        "twiceD_ensures",
        "twiceD_ensures'",
        "twiceD_cost",
        "twiceD_cost'",
    ]
    .map(status);
    assert_eq!(statuses, ["open", "proved", "open", "proved"]);
}
