//! Mutates real sources at random. Whatever comes out must be read or refused, and never panic.

use crate::generator::{PREAMBLE, generate};
use crate::messages::outcome;
use crate::mutation::mutate;
use crate::program;
use demandgen::stack::on_large_stack;
use std::time::{Duration, Instant};

const FRAGMENTS: &str = "( ) [ ] { } , ; :: = -> <- => | _ @ ~ ! ' ` \" {- -} {-: -- \\ . .. $ - : let in where if then else case of \
    data newtype type class instance deriving import infixr forall error seq Int a 0 [] () outD potential é \t \n \n\t";

/// Tries one seed, and says whether the source was accepted.
fn attempt(seed: u64) -> bool {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pick = || match [
        "Lazy.hs",
        "Language.hs",
        "Claims.hs",
        "Library.hs",
        "refused.txt",
    ]
    .get(random.usize(..6))
    {
        Some(&"refused.txt") => random
            .choice(Vec::from_iter(program("refused.txt").split("\n\n")))
            .unwrap()
            .to_owned(),
        Some(name) => program(name),
        None => format!("{PREAMBLE}{}", generate(seed).text),
    };
    let (text, other) = (pick(), pick());
    let source = mutate(&mut random, &text, &other, FRAGMENTS);
    let (is_accepted, said) = std::panic::catch_unwind(|| outcome(&source))
        .unwrap_or_else(|_| panic!("seed {seed}:\n{source}"));
    assert!(is_accepted || said.contains("-->"), "seed {seed}: {said}");
    is_accepted
}

#[test]
fn mutated_sources_are_read_or_refused() {
    let accepted = on_large_stack(|| (0..300).filter(|seed| attempt(*seed)).count());
    assert!((5..295).contains(&accepted), "{accepted}");
}

#[test]
#[ignore = "takes five minutes"]
fn five_minutes() {
    let end = Instant::now() + Duration::from_secs(300);
    let outcomes = on_large_stack(|| {
        Vec::from_iter((300..).take_while(|_| Instant::now() < end).map(attempt))
    });
    eprintln!(
        "{} sources, of which {} are accepted",
        outcomes.len(),
        outcomes.iter().filter(|is_accepted| **is_accepted).count()
    );
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}
