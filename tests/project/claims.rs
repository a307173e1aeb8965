//! The automatic proof of claims.

use crate::common::{Sandbox, repository};
use crate::{doubling, prove, theorem, translate};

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

#[test]
fn harder_kinds_of_claims_and_the_measures_of_any_type_close() {
    let files = ["Kinds.v", "Measures.v"].map(|file| repository(&format!("tests/claims/{file}")));
    prove(&Sandbox::new(), &["--strict", &files[0], &files[1]]).succeeds();
}

#[test]
fn the_textbook_closes_and_an_edit_compiles_one_file_of_proofs() {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("tests/claims/Textbook.v"), "Textbook.v");
    let run = prove(&sandbox, &["--strict", "Textbook.v"]).succeeds();
    assert_eq!(run.stdout.matches("D_cost").count(), 26);
    assert!(run.stderr.matches("compiling Textbook/Auto").count() > 2);

    sandbox.edit("Textbook.v", "length xs / 2 + 1", "length xs / 2 + 2");
    let run = prove(&sandbox, &["--strict", "Textbook.v"]).succeeds();
    let compiled = run
        .stderr
        .lines()
        .filter(|line| line.starts_with("compiling"));
    assert_eq!(
        Vec::from_iter(compiled),
        ["compiling Textbook/Auto1.v", "compiling Textbook/Cost.v"]
    );
}

#[test]
fn the_same_input_gives_the_same_proofs() {
    let sandbox = Sandbox::new();
    let textbook = repository("tests/claims/Textbook.v");
    translate(&sandbox, &[&textbook]).succeeds();
    translate(&sandbox, &[&textbook])
        .succeeds()
        .says("nothing changed");
}

/// A weak claim on a helper hides neither its body nor the better facts about it.
#[test]
fn true_claims_on_helpers_open_no_other() {
    let mut source = std::fs::read_to_string(repository("tests/claims/Textbook.v")).unwrap();
    for (helper, claim) in [
        ("Fixpoint remove_all", "cost <= 9 * length xs + 9"),
        (
            "Fixpoint member",
            "cost <= (length xs + 1) * (length xs + 1)",
        ),
        ("Fixpoint attach", "ensures length out <= 2 * length ys"),
        ("Fixpoint bubble", "cost <= 2 ^ length xs"),
        (
            "Fixpoint below",
            "ensures length out <= length xs * length xs",
        ),
        ("Fixpoint strike", "cost <= 3 * length xs + sizeX' 1 outD"),
        ("Fixpoint add", "cost <= 5 * constructors t"),
        ("Definition elements", "cost <= 9 * size t + 9"),
        ("Fixpoint compile", "ensures length k <= length out"),
        ("Fixpoint incr", "cost <= length bits + 1"),
    ] {
        assert!(source.contains(helper));
        source = source.replace(helper, &format!("(*@ {claim} *)\n{helper}"));
    }
    let sandbox = Sandbox::with("Textbook.v", source);
    translate(&sandbox, &["Textbook.v"]).succeeds();
    let cost = sandbox.read("out/Textbook/Cost.v");
    assert_eq!(cost.matches("\nTheorem ").count(), 36, "{cost}");
}
