//! Random programs with binary numbers, strings, decisions, bundles and measures.

use crate::common::Sandbox;
use crate::generator::elements::{IMPORTS, VARIETY, generate};
use crate::properties;
use crate::search::{report, seeds};

#[test]
fn the_evaluators_agree_on_every_kind_of_element() {
    demandgen::stack::on_large_stack(|| {
        for seed in seeds("DEMANDGEN_PROGRAMS", 20 * VARIETY) {
            let source = generate(seed);
            match properties::check("Random.v", &source.text) {
                Ok(compared) => assert!(compared > 0, "seed {seed}"),
                Err(failure) => panic!("{}", report(seed, &source, &failure)),
            }
        }
    });
}

/// The programs are the modules of one file. One with a `Parameter` would keep the rest from being linked.
fn all_are_proved(options: &[&str]) {
    let programs =
        seeds("DEMANDGEN_ROCQ_PROGRAMS", VARIETY).map(|seed| (seed, generate(seed).text));
    let programs = Vec::from_iter(
        programs.filter(|(_, text)| options.is_empty() || !text.contains("Parameter")),
    );
    for batch in programs.chunks(VARIETY as usize) {
        let module = |(seed, text): &(u64, String)| {
            format!(
                "Module Seed{seed}.\n{}End Seed{seed}.\n",
                &text[IMPORTS.len()..]
            )
        };
        let sandbox = Sandbox::with(
            "Random.v",
            IMPORTS.to_owned() + &String::from_iter(batch.iter().map(module)),
        );
        let run = sandbox.demandgen(
            &[
                &["prove", "--strict", "--json", "Random.v", "-o", "out"],
                options,
            ]
            .concat(),
        );
        assert_eq!(run.succeeds().json()["reading"], "confirmed");
    }
}

#[test]
fn rocq_confirms_and_proves_every_kind_of_element() {
    all_are_proved(&[]);
}

#[test]
fn rocq_proves_every_kind_of_element_when_linked() {
    all_are_proved(&["--link"]);
}
