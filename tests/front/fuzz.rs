//! Mutates real sources at random. Whatever comes out must be read or refused, and never panic.

use crate::common::repository;
use crate::mutation::mutate;
use crate::support::{load_files, sources_in};
use demandgen::diagnostic::Sources;
use demandgen::front::Options;
use demandgen::stack::on_large_stack;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

const FRAGMENTS: &str = "( ) [ ] { } {| |} . , ; : := => | _ @ ' ` \" (* *) (*@ % .( -> * + :: <= = fun fix let in \
    if then else match with end as forall Type Prop nat list T lazy force tick foldr S O 0 1 nil map outD \
    Definition Fixpoint Inductive Record Section Module End Variable Context Arguments Notation Import \
    Require {struct where é → \u{FFFD} \n";

fn corpus() -> Vec<(String, String)> {
    let mut corpus = [
        "tests/conformance",
        "tests/conformance/accept",
        "tests/front/accept",
    ]
    .map(sources_in)
    .concat();
    for entry in std::fs::read_dir(repository("tests/front/refuse")).unwrap() {
        let path = entry.unwrap().path();
        let name = if path.ends_with("calculus.txt") {
            "Test.lzy"
        } else {
            "Test.v"
        };
        corpus.extend(
            std::fs::read_to_string(path)
                .unwrap()
                .split("\n\n")
                .map(|case| (name.to_owned(), case.to_owned())),
        );
    }
    corpus.sort();
    corpus
}

/// Tries one seed, and says whether the source was accepted.
fn attempt(corpus: &[(String, String)], seed: u64) -> bool {
    let mut random = fastrand::Rng::with_seed(seed);
    // Longer sources are chosen more often.
    let mut pick = || {
        (0..3)
            .map(|_| &corpus[random.usize(..corpus.len())])
            .max_by_key(|(_, text)| text.len())
            .unwrap()
    };
    let ((name, text), (_, other)) = (pick(), pick());
    let source = mutate(&mut random, text, other, FRAGMENTS);
    let value = mutate(
        &mut random,
        "rev_append [(1, Some true)] (firstn 2 _ :: nil)",
        other,
        FRAGMENTS,
    );
    let options = Options {
        keep_going: random.bool(),
        ..Options::default()
    };
    let run = || {
        let outcome = load_files(&[(name, source.as_bytes())], &options);
        let Ok(loaded) = &outcome.result else {
            assert!(
                outcome.messages().contains("-->") || source.contains('\0'),
                "an error without a place"
            );
            return false;
        };
        let mut sources = Sources::default();
        let ty = loaded
            .call(&value, &mut sources)
            .map_or(demandgen::typed::types::Type::NAT, |call| call.result);
        loaded.demand(&value, &ty, &mut sources).ok();
        loaded.skipped.is_empty()
    };
    catch_unwind(AssertUnwindSafe(run))
        .unwrap_or_else(|_| panic!("seed {seed}, with {value:?}:\n{source}"))
}

#[test]
fn mutated_sources_are_read_or_refused() {
    on_large_stack(|| {
        let corpus = corpus();
        let accepted = (0..1_500).filter(|&seed| attempt(&corpus, seed)).count();
        assert!((20..1_000).contains(&accepted), "{accepted} accepted");
    });
}

#[test]
#[ignore = "takes ten minutes"]
fn mutated_sources_for_ten_minutes() {
    on_large_stack(|| {
        let (corpus, start) = (corpus(), Instant::now());
        let seeds =
            (fastrand::u64(..1 << 60)..).take_while(|_| start.elapsed() < Duration::from_secs(600));
        let outcomes: Vec<_> = seeds.map(|seed| attempt(&corpus, seed)).collect();
        println!(
            "{} sources, {} accepted",
            outcomes.len(),
            outcomes.iter().filter(|&&accepted| accepted).count()
        );
    });
}
