//! Whatever the prover says that it can prove, Rocq accepts and testing does not refute.

use demandgen::check::{self, Settings};
use demandgen::translate::Forecast;

use crate::common::Sandbox;
use crate::generator::choices::Choices;
use crate::generator::{Size, Source, generate};
use crate::properties::{NESTED_POLYMORPHISM, load};
use crate::rocq::{self, together};
use crate::search::{report, seeds};

const SIZE: Size = Size {
    claims: 2,
    ..rocq::SIZE
};
/// A function may take another through a section variable.
const REFUSALS: [&str; 2] = [NESTED_POLYMORPHISM, "takes a function cannot have claims"];
/// Programs that share one run of `prove`.
const BATCH: usize = 8;

/// How many claims the prover closes, and how many are refuted.
fn judge(name: &str, text: &str) -> (usize, usize) {
    let subject = load(name, text).unwrap();
    let (typed, core, sources) = (subject.program(), &subject.core, &subject.sources);
    let forecast = Forecast::new(typed, core);
    let settings = Settings {
        seed: 0,
        effort: 0.03,
    };
    let (mut closed, mut refuted) = (0, 0);
    for finding in check::findings(
        check::Subject {
            typed,
            core,
            sources,
        },
        settings,
    ) {
        let closes = forecast.report(finding.claim) == ["`prove` will close it"];
        assert!(
            !(closes && finding.is_refuted()),
            "{text}\n{}",
            finding.render(sources, &[])
        );
        closed += usize::from(closes);
        refuted += usize::from(finding.is_refuted());
    }
    (closed, refuted)
}

#[test]
fn what_the_prover_closes_rocq_accepts_and_testing_does_not_refute() {
    demandgen::stack::on_large_stack(|| {
        let seeds = seeds("DEMANDGEN_CLAIMED_PROGRAMS", 16);
        let programs = seeds.map(|seed| (seed, generate(&mut Choices::random(seed), SIZE)));
        let programs = programs.filter(|(seed, source)| {
            match load(&format!("Random.{}", source.extension), &source.text) {
                Ok(_) => true,
                Err(failure) if REFUSALS.iter().any(|kind| failure.kind.contains(kind)) => false,
                Err(failure) => panic!("{}", report(*seed, source, &failure)),
            }
        });
        let (lazy, explicit): (Vec<_>, Vec<_>) = programs.partition(|(_, s)| s.extension == "v");
        let (mut closed, mut refuted, mut failures) = (0, 0, String::new());
        for batch in lazy.chunks(BATCH).chain(explicit.chunks(BATCH)) {
            let Source { extension, text } = together(batch);
            let name = format!("Random.{extension}");
            let (closes, refutes) = judge(&name, &text);
            let run =
                Sandbox::with(&name, &text).demandgen(&["prove", "--json", &name, "-o", "out"]);
            let listing: serde_json::Value = serde_json::from_str(&run.stdout).unwrap_or_default();
            let theorems = listing["theorems"].as_array().into_iter().flatten();
            let proved = theorems
                .filter(|theorem| !theorem["stub"].is_null() && theorem["status"] == "proved");
            if listing["unchecked"] != 0 || proved.count() != closes {
                failures += &format!("\n=== from seed {}\n{text}\n{}", batch[0].0, run.stderr);
            }
            (closed, refuted) = (closed + closes, refuted + refutes);
        }
        eprintln!("{closed} claims closed, {refuted} refuted");
        assert!(failures.is_empty(), "{failures}");
        assert!(closed > 0 && refuted > 0);
    });
}
