//! Haskell as a source. GHC is the reference for values and costs.

mod claims;
#[path = "../common/mod.rs"]
mod common;
mod conformance;
mod files;
mod fuzz;
mod generator;
mod ghc;
mod messages;
#[path = "../common/mutation.rs"]
mod mutation;
mod random;

use common::{Run, Sandbox, repository};
use demandgen::diagnostic::Sources;
use demandgen::eval::{self, Printer, Request, RunError, Stop};
use demandgen::front::{self, Loaded};

fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap()
}

fn program(name: &str) -> String {
    read(&format!("tests/haskell/programs/{name}"))
}

#[track_caller]
fn prove(sandbox: &Sandbox, file: &str) -> Run {
    sandbox
        .demandgen(&["prove", "--strict", file, "-o", "out"])
        .succeeds()
}

/// A module that calls can be run in. Its recursions all take fuel.
struct Subject {
    loaded: Loaded,
    core: demandgen::core::tree::Program,
    sources: Sources,
}

impl Subject {
    fn new(text: &str) -> Subject {
        let mut sources = Sources::default();
        let both = front::load_text("Test.hs", text, &mut sources)
            .and_then(|loaded| Ok((demandgen::elaborate::elaborate(&loaded.program)?, loaded)));
        let (core, loaded) =
            both.unwrap_or_else(|errors| panic!("{}\n{text}", errors[0].render(&sources)));
        Subject {
            loaded,
            core,
            sources,
        }
    }

    fn call(&mut self, call: &str) -> front::Call {
        self.loaded
            .call(call, &mut self.sources)
            .unwrap_or_else(|error| panic!("{}", error.render(&self.sources)))
    }

    fn run(&mut self, call: &str, demand: Option<&str>) -> Result<eval::Run, Stop> {
        let call = self.call(call);
        let demand = demand.map(|demand| {
            self.loaded
                .demand_on(&call, demand, &mut self.sources)
                .unwrap_or_else(|error| panic!("{}", error.render(&self.sources)))
        });
        let request = Request {
            call: &call,
            demand: demand.as_ref(),
            max_steps: 300_000,
            story: false,
        };
        eval::run(&self.loaded.program, &self.core, &request).map_err(|error| match error {
            RunError::Stopped(stop) => stop,
            other => panic!("{}", other.diagnostic().render(&self.sources)),
        })
    }

    /// The call under the whole demand and under some less; none if it is too large to evaluate.
    fn cases(&mut self, call: &str, rng: &mut fastrand::Rng) -> Vec<ghc::Case> {
        let case = |demand: Option<String>, cost: Option<u64>| ghc::Case {
            call: call.to_owned(),
            demand,
            cost,
        };
        let whole = match self.run(call, None) {
            Ok(whole) => whole,
            Err(Stop::Failed(_)) => return vec![case(None, None)],
            Err(_) => return Vec::new(),
        };
        let mut demands = Vec::from_iter([0, 15, 40, 100].map(|percent| {
            Printer::new(&whole.program).show(&whole.value.rewrite(|part| {
                (part.is_thunk() && rng.u8(..100) < percent).then_some(eval::Value::UNDEFINED)
            }))
        }));
        demands.dedup();
        demands
            .into_iter()
            .map(|demand| {
                let cost = self.run(call, Some(&demand)).unwrap().outcome.cost;
                case(Some(demand), Some(cost))
            })
            .collect()
    }
}
