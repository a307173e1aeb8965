//! The time that `prove` takes as a whole.

use std::fs;

use crate::figure::Figure;
use crate::measure::{Bench, Usage, repository};
use crate::programs;

/// Into an empty folder, with a reading that is not yet confirmed.
fn from_nothing(bench: &Bench, source: &str, options: &[&str]) -> Usage {
    let prove = || {
        bench.clear();
        bench.demandgen(&[&["prove", &bench.unseen(source), "-o", "out"], options].concat())
    };
    // The first run may have to fill the cache of the compiled library.
    prove();
    bench.median(prove)
}

pub fn example(bench: &Bench, name: &str, limit: f64) -> Vec<Figure> {
    let usage = from_nothing(
        bench,
        &repository(&format!("examples/{name}.v")),
        &["--strict"],
    );
    vec![Figure::in_l(
        bench,
        "`prove --strict` from nothing",
        usage,
        limit,
    )]
}

/// The slowest of three edits: to an early, a middle and a late claim.
pub fn edit(bench: &Bench) -> Vec<Figure> {
    let mut source = fs::read_to_string(repository("tests/claims/Textbook.v")).unwrap();
    let prove = |source: &str| {
        bench.write("Textbook.v", source);
        bench.demandgen(&["prove", "--strict", "Textbook.v", "-o", "out"])
    };
    bench.clear();
    prove(&source);
    let bounds = [
        "length xs * (length ys + 2) + 1",
        "size t * (height t + 3) + 1",
        "3 * n + 1",
    ];
    let usages = bounds.map(|bound| {
        bench.median(|| {
            assert!(source.contains(bound));
            source = source.replace(bound, &format!("{bound} + 1"));
            prove(&source)
        })
    });
    let slowest = usages.into_iter().max_by(|a, b| a.wall.total_cmp(&b.wall));
    vec![Figure::in_l(
        bench,
        "one changed claim of 26",
        slowest.unwrap(),
        1.5,
    )]
}

pub fn give_up(bench: &Bench) -> Vec<Figure> {
    bench.write("Hard.v", programs::OUT_OF_REACH);
    let whole = from_nothing(bench, &bench.path("Hard.v").display().to_string(), &[]);
    assert_eq!(open_claims(bench, "Hard"), 1);

    let deque =
        fs::read_to_string(repository("tests/amortized/structures/BankersDeque.v")).unwrap();
    let (first, rest) = deque.rsplit_once("(*@ amortized <= ").unwrap();
    let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    bench.write("Deque.v", &format!("{first}(*@ amortized <= 3{rest}"));
    let search = bench.median(|| {
        bench.clear();
        bench.demandgen(&["translate", "Deque.v", "-o", "out"])
    });
    assert!(open_claims(bench, "Deque") > 0);
    vec![
        Figure::in_l(
            bench,
            "all of `prove`, with one claim that uses up its work",
            whole,
            2.0,
        ),
        Figure::in_l(
            bench,
            "the search on the deque, with one budget too small",
            search,
            2.0,
        ),
    ]
}

fn open_claims(bench: &Bench, module: &str) -> usize {
    let open = fs::read_to_string(bench.path(format!("out/{module}/Open.v"))).unwrap();
    open.matches("\nConjecture ").count()
}

pub fn many_claims(bench: &Bench) -> Vec<Figure> {
    let usages = [10, 100].map(|count| {
        bench.write("Grown.v", &programs::claimed_functions(count));
        from_nothing(
            bench,
            &bench.path("Grown.v").display().to_string(),
            &["--strict"],
        )
    });
    vec![Figure::slowdown("100 against 10".to_owned(), usages, 15.0)]
}
