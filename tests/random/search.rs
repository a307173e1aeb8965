//! Tries seeded random programs, and shrinks those that fail.

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::generator::choices::{Choices, shrink};
use crate::generator::{Size, Source, generate};
use crate::properties::{self, Failure};

const MAX_SHRINK_CHECKS: usize = 1_500;

pub fn setting(variable: &str, default: u64) -> u64 {
    match std::env::var(variable) {
        Ok(text) => text
            .parse()
            .unwrap_or_else(|_| panic!("{variable} must be a number")),
        Err(_) => default,
    }
}

/// As many seeds as `variable` says, from `DEMANDGEN_SEED` on.
pub fn seeds(variable: &str, default: u64) -> Range<u64> {
    let first = setting("DEMANDGEN_SEED", 0);
    first..first + setting(variable, default)
}

/// The smallest program found that fails as the program of `seed` does, with its failure.
pub fn shrunk<T>(
    seed: u64,
    size: Size,
    mut failure: Failure,
    mut check: impl FnMut(&Source) -> Result<T, Failure>,
) -> String {
    let mut choices = Choices::random(seed);
    let mut source = generate(&mut choices, size);
    let mut tried = std::collections::HashSet::new();
    shrink(choices.into_made(), |candidate| {
        let mut choices = Choices::replay(candidate);
        let smaller = generate(&mut choices, size);
        if smaller.text != source.text {
            if tried.len() >= MAX_SHRINK_CHECKS
                || smaller.text.len() > source.text.len()
                || !tried.insert(smaller.text.clone())
            {
                return None;
            }
            failure = check(&smaller)
                .err()
                .filter(|found| found.kind == failure.kind)?;
            source = smaller;
        }
        Some(choices.into_made())
    });
    report(seed, &source, &failure)
}

pub fn report(seed: u64, Source { extension, text }: &Source, failure: &Failure) -> String {
    let Failure { kind, detail } = failure;
    format!("\n=== seed {seed}, a .{extension} program: {kind}\n{text}\n{detail}\n")
}

fn check(source: &Source) -> Result<usize, Failure> {
    let name = format!("Random.{}", source.extension);
    let check = AssertUnwindSafe(|| properties::check(&name, &source.text));
    catch_unwind(check).unwrap_or_else(|_| Err(Failure::new("a panic", "")))
}

pub const PROGRAMS: u64 = 300;
pub const SIZE: Size = Size {
    types: 3,
    functions: 4,
    nodes: 12,
    claims: 0,
};

#[test]
fn the_evaluators_agree_and_the_lemmas_hold_on_random_programs() {
    demandgen::stack::on_large_stack(|| {
        let seeds = seeds("DEMANDGEN_PROGRAMS", PROGRAMS);
        let (mut compared, mut failures) = (0, BTreeMap::new());
        for seed in seeds.clone() {
            match check(&generate(&mut Choices::random(seed), SIZE)) {
                Ok(count) => compared += count,
                Err(failure) => {
                    let failed: &mut Vec<_> = failures.entry(failure.kind.clone()).or_default();
                    eprintln!("seed {seed}: {}\n{}", failure.kind, failure.detail);
                    if failed.is_empty() && setting("DEMANDGEN_SHRINK", 1) > 0 {
                        eprintln!("{}", shrunk(seed, SIZE, failure, check));
                    }
                    failed.push(seed);
                }
            }
        }
        eprintln!("{} programs, {compared} demands compared", seeds.count());
        assert!(failures.is_empty(), "the seeds that fail: {failures:?}");
        assert!(compared > 0);
    });
}

#[test]
fn shrinking_leaves_little_but_the_cause() {
    let has_fix = |source: &Source| match source.text.contains("let fix") {
        true => Err(Failure::new("an inner fix", "")),
        false => Ok(()),
    };
    let programs = (0..).map(|seed| (seed, generate(&mut Choices::random(seed), SIZE)));
    let mut large = programs.filter(|(_, source)| source.text.len() > 2_000);
    let (seed, failure) = large
        .find_map(|(seed, s)| Some((seed, has_fix(&s).err()?)))
        .unwrap();
    let report = shrunk(seed, SIZE, failure, has_fix);
    assert!(report.contains("let fix") && report.len() < 700, "{report}");
}
