//! Large input within the limits is read, and input past them is refused, without a stack overflow.

use crate::support::load;
use demandgen::stack::on_large_stack;
use demandgen::typed::limits::{DEFINED_NAMES, FILE_SIZE, TERM_DEPTH};

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!(
        "Definition f (n : nat) (b : bool) := {}{middle}{}.",
        open.repeat(depth),
        close.repeat(depth)
    )
}

const SHAPES: [(&str, &str); 7] = [
    ("let n := S n in ", ""),
    ("if b then 0 else ", ""),
    ("let n := ", " in n"),
    ("S (", ")"),
    ("match n with 0 => 0 | S n => ", " end"),
    ("n + ", ""),
    ("if b then ", " else 0"),
];

#[test]
fn nesting_up_to_the_limit_is_read() {
    on_large_stack(|| {
        for (open, close) in SHAPES {
            assert_eq!(load(&nested(open, "n", close, TERM_DEPTH - 5)).names(), "f");
        }
    });
}

#[test]
fn deeper_nesting_is_refused() {
    on_large_stack(|| {
        for (open, close) in
            SHAPES
                .into_iter()
                .chain([("(", ")"), ("[", "]"), ("fun x : ", " => n"), ("{", "}")])
        {
            load(&nested(open, "n", close, TERM_DEPTH + 1)).is_refused("levels of nesting");
        }
        load(&nested("match n with ", "", "", 1).replace(
            "with ",
            &format!("with {}0{} => 0 end", "S (".repeat(300), ")".repeat(300)),
        ))
        .is_refused("levels in a pattern");
        load(&nested("ltac:(", "", "", 3_000)).is_refused("built by a tactic");
        load(&"Section S. ".repeat(200)).is_refused("modules and sections");
    });
}

#[test]
fn an_error_deep_inside_is_found_without_backtracking() {
    on_large_stack(|| {
        for (open, close) in SHAPES {
            load(&nested(open, "n ]", close, 200)).is_refused("syntax error at `]`");
        }
    });
}

#[test]
fn sizes_that_could_explode_are_refused() {
    load(&nested("let n := (n, n) in ", "0", "", 60)).is_refused("names in a type");
    let aliases = format!(
        "Definition two A := (A * A)%type. Definition t := {}nat{}.",
        "two (".repeat(60),
        ")".repeat(60)
    );
    load(&aliases).is_refused("names in a type");
    load("Definition f := 99999999999999999999999.").is_refused("for a numeral");
    load(&"(*@ free *)".repeat(300)).is_refused("pragmas in a row");

    let many: String = (0..DEFINED_NAMES)
        .map(|index| format!("| C{index} "))
        .collect();
    load(&format!("Inductive t := {many}.")).is_refused("25000 defined names");

    load(&" ".repeat(FILE_SIZE + 1)).is_refused("MiB for a file");

    let columns = |pattern: &str| vec![pattern; 40].join(", ");
    let matching = |rows: String| {
        load(&format!(
            "Definition f (b : bool) := match {} with {rows} | {} => 0 end.",
            columns("b"),
            columns("_")
        ))
    };
    matching(format!("{} => 1", columns("(true | false)"))).is_refused("or-patterns");
    // Rocq's own compilation of these rows doubles with each of them.
    let row = |at: usize| {
        let patterns: Vec<_> = (0..40)
            .map(|column| if column % 20 == at { "true" } else { "_" })
            .collect();
        format!("| {} => 1", patterns.join(", "))
    };
    matching((0..20).map(row).collect()).is_refused("covers every case");
}

#[test]
fn errors_beyond_the_first_fifty_are_counted() {
    let text: String = (0..80)
        .map(|index| format!("Definition f{index} := missing.\n"))
        .collect();
    load(&text).is_refused("30 more errors");
}
