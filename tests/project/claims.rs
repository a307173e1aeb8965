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
    let claims: Vec<_> = source.match_indices("(*@ cost <= ").collect();
    assert_eq!(claims.len(), 13);
    for (start, _) in claims {
        let end = start + source[start..].find("*)").unwrap();
        let lowered = format!("{}- 1 {}", &source[..end], &source[end..]);
        let definition = source[end..]
            .lines()
            .find(|line| line.starts_with(['F', 'D']))
            .unwrap();
        let name = definition.split(' ').nth(1).unwrap();
        let sandbox = Sandbox::with("Bounds.v", lowered);
        sandbox
            .demandgen(&["check", "Bounds.v", "--only", name])
            .exits(1)
            .says("counterexample");
    }
}

/// The stubs of a module as one file, which saves starting Rocq for each.
fn all_stubs(sandbox: &Sandbox, module: &str) -> String {
    let (mut imports, mut bodies) = (String::new(), String::new());
    let stubs = std::fs::read_dir(sandbox.path(&format!("out/{module}/Proofs"))).unwrap();
    for (index, stub) in stubs.enumerate() {
        let text = std::fs::read_to_string(stub.unwrap().path()).unwrap();
        let (head, body) = text.split_once(".Correct.\n").unwrap();
        imports = format!("{head}.Correct.\n");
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
