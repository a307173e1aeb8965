//! Random programs, against GHC and in Rocq.

use crate::common::Sandbox;
use crate::generator::{PREAMBLE, generate};
use crate::{Subject, ghc, prove};
use demandgen::stack::on_large_stack;

fn seeds(variable: &str, count: u64) -> Vec<u64> {
    let setting = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    (setting("DEMANDGEN_SEED", 0)..)
        .take(setting(variable, count) as usize)
        .collect()
}

#[test]
fn random_programs_have_ghcs_values_and_costs() {
    let (mut compared, mut failing, mut report) = (0, 0, String::new());
    for batch in seeds("DEMANDGEN_HASKELL_PROGRAMS", 30).chunks(50) {
        let (mut text, mut cases) = (PREAMBLE.to_owned(), Vec::new());
        for seed in batch {
            let (program, mut rng) = (generate(*seed), fastrand::Rng::with_seed(*seed));
            let own = on_large_stack(|| {
                let mut subject = Subject::new(&format!("{PREAMBLE}{}", program.text));
                Vec::from_iter(
                    program
                        .calls
                        .iter()
                        .flat_map(|call| subject.cases(call, &mut rng)),
                )
            });
            assert!(!own.is_empty(), "seed {seed} has nothing to compare");
            cases.extend(own);
            text += &program.text;
        }
        compared += cases.len();
        failing += cases.iter().filter(|case| case.cost.is_none()).count();
        for (case, theirs) in ghc::disagreements("Random", &text, &cases, true) {
            let seed = case.call[2..].split('_').next().unwrap().parse().unwrap();
            report += &format!(
                "{}{case:?}, but with GHC it {theirs}\n\n",
                generate(seed).text
            );
        }
    }
    eprintln!("{compared} demands compared, of which {failing} fail in both");
    assert!(report.is_empty(), "{report}");
    assert!(5 * failing < compared);
}

#[test]
fn random_programs_are_proved_correct() {
    for batch in seeds("DEMANDGEN_ROCQ_PROGRAMS", 2).chunks(2) {
        let text = String::from_iter(batch.iter().map(|seed| generate(*seed).text));
        eprintln!("seeds {batch:?}:\n{PREAMBLE}{text}");
        prove(
            &Sandbox::with("Random.hs", format!("{PREAMBLE}{text}")),
            "Random.hs",
        )
        .says(" 0 open");
    }
}
