//! What is refused or skipped, and how that is said.

use crate::program;
use demandgen::diagnostic::Sources;
use demandgen::front;
use demandgen::stack::on_large_stack;

/// Whether it is accepted, and what is said of it.
pub fn outcome(text: &str) -> (bool, String) {
    let mut sources = Sources::default();
    let loaded = front::load_text("Test.hs", text, &mut sources).and_then(|loaded| {
        demandgen::elaborate::elaborate(&loaded.program).map(|_| loaded.warnings)
    });
    let (Ok(said) | Err(said)) = &loaded;
    (
        loaded.is_ok(),
        said.iter()
            .map(|diagnostic| diagnostic.render(&sources))
            .collect(),
    )
}

/// The line that a message has to point to ends in `-- here`.
fn report(file: &str, is_accepted: bool) -> String {
    let cases = program(file);
    let each = cases.split("\n\n").map(|case| {
        let (accepted, said) = on_large_stack(|| outcome(&format!("{case}\n")));
        let line = 1 + case
            .lines()
            .position(|line| line.ends_with("-- here"))
            .unwrap();
        assert!(
            accepted == is_accepted && said.contains(&format!("--> Test.hs:{line}:")),
            "{case}\n{said}"
        );
        format!("{case}\n\n{said}")
    });
    Vec::from_iter(each).join("------\n\n")
}

#[test]
fn refused() {
    insta::assert_snapshot!(report("refused.txt", false));
}

#[test]
fn skipped() {
    insta::assert_snapshot!(report("skipped.txt", true));
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling =
        String::from_iter((1..40).map(|level| format!("f{level} x = f{0} (f{0} x)\n", level - 1)));
    let aliases = String::from_iter(
        (1..60).map(|level| format!("type T{level} = (T{0}, T{0})\n", level - 1)),
    );
    for text in [
        format!("f x = {}x\n", "id ".repeat(20_000)),
        format!("f x = [{}x]\n", "x, ".repeat(20_000)),
        format!("f x = {}x\n", "x + ".repeat(20_000)),
        format!("f ({}x) = x\n", "_ : ".repeat(2_000)),
        format!("f x = 1{}\n", "0".repeat(60)),
        format!("f0 x = (x, x)\n{doubling}"),
        format!("type T0 = Int\n{aliases}f :: T59 -> Int\nf _ = 0\n"),
    ] {
        let (is_accepted, said) = on_large_stack(|| outcome(&text));
        assert!(
            !is_accepted && said.contains("over the limit"),
            "{}",
            &said[..said.len().min(300)]
        );
    }
}
