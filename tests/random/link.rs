//! Rocq confirms our reading of a random source, and proves the theorems about its own constants.

use crate::common::Sandbox;
use crate::generator::choices::Choices;
use crate::generator::{Size, Source, generate};
use crate::properties::load;
use crate::rocq::{SIZE, together};
use crate::search::{self, seeds};

/// Runs a command on the `.v` programs that we accept, `batch` of them to a file.
fn all_succeed(command: &[&str], seeds: impl Iterator<Item = u64>, size: Size, batch: usize) {
    let programs = seeds.map(|seed| (seed, generate(&mut Choices::random(seed), size)));
    let is_accepted = |(_, source): &(u64, Source)| {
        source.extension == "v" && load("Random.v", &source.text).is_ok()
    };
    let programs = Vec::from_iter(programs.filter(is_accepted));
    assert!(!programs.is_empty());
    let (sandbox, mut failures) = (Sandbox::new(), String::new());
    for batch in programs.chunks(batch) {
        sandbox.write("Random.v", together(batch).text);
        let run = sandbox.demandgen(&[command, &["--link", "Random.v"]].concat());
        if run.status != 0 {
            let errors = &run.stderr[run.stderr.find("error: ").unwrap_or(0)..];
            failures += &format!("\n=== from seed {}\n{errors}", batch[0].0);
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn rocq_confirms_the_reading_of_random_programs() {
    let seeds = seeds("DEMANDGEN_SOURCES", 100);
    demandgen::stack::on_large_stack(|| all_succeed(&["core"], seeds, search::SIZE, 50));
}

#[test]
fn rocq_proves_random_programs_that_are_linked() {
    let seeds = seeds("DEMANDGEN_ROCQ_PROGRAMS", 6);
    demandgen::stack::on_large_stack(|| {
        all_succeed(&["prove", "--strict", "-o", "out"], seeds, SIZE, 5)
    });
}
