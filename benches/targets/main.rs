//! Measures every speed and size target by driving the binary, and prints a Markdown table.
//!
//! `cargo bench -- NAME...` runs the benchmarks whose names contain one of the words.

mod figure;
mod inferring;
mod measure;
mod programs;
mod proving;
#[path = "../../tests/common/unannotated.rs"]
mod unannotated;

use std::process::ExitCode;

use figure::Figure;
use measure::{Bench, Usage, repository};

/// A name and how to measure it.
type Benchmark = (&'static str, fn(&Bench) -> Vec<Figure>);

const BENCHMARKS: &[Benchmark] = &[
    ("correct/Sorts", |bench| correctness(bench, "Sorts", 1.5)),
    ("correct/BankersQueue", |bench| {
        correctness(bench, "BankersQueue", 1.5)
    }),
    ("correct/ImplicitQueue", |bench| {
        correctness(bench, "ImplicitQueue", 3.0)
    }),
    ("correct/suspended-calls", |bench| {
        doubling(bench, programs::suspended_calls, 10)
    }),
    ("correct/non-tail-matches", |bench| {
        doubling(bench, programs::non_tail_matches, 5)
    }),
    ("prove/Sorts", |bench| proving::example(bench, "Sorts", 2.0)),
    ("prove/BankersQueue", |bench| {
        proving::example(bench, "BankersQueue", 1.7)
    }),
    ("prove/ImplicitQueue", |bench| {
        proving::example(bench, "ImplicitQueue", 2.5)
    }),
    ("prove/edit", proving::edit),
    ("prove/give-up", proving::give_up),
    ("prove/functions", proving::many_claims),
    ("confirm/Sorts", confirm),
    ("confirm/printed", ask),
    ("compute/takeD", compute),
    ("run/take", run),
    ("check/Sorts", check),
    ("infer/functions", inferring::functions),
    ("infer/structures", inferring::structures),
    ("translate/functions", many_functions),
    ("translate/lets", |bench| {
        tenfold(bench, programs::suspended_calls, 100).0
    }),
    ("translate/matches", |bench| {
        tenfold(bench, programs::non_tail_matches, 50).0
    }),
    ("build/release", |bench| {
        vec![Figure::in_l(
            bench,
            "`cargo build --release` from nothing",
            bench.clean_build(),
            40.0,
        )]
    }),
];

fn main() -> ExitCode {
    let (flags, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|a| a.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return ExitCode::SUCCESS;
    }
    let is_chosen = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let chosen: Vec<_> = BENCHMARKS
        .iter()
        .filter(|(name, _)| is_chosen(name))
        .collect();
    if chosen.is_empty() {
        let names: Vec<_> = BENCHMARKS.iter().map(|(name, _)| *name).collect();
        eprintln!(
            "no benchmark has such a name; they are {}",
            names.join(", ")
        );
        return ExitCode::from(2);
    }
    let bench = Bench::new();
    println!("| Benchmark | What | Wall | CPU | CPU ratio | Result | Target | |");
    println!("| --- | --- | ---: | ---: | ---: | ---: | ---: | --- |");
    println!(
        "| L | `Lists/List.v` | {}| 1 | 1 L | | |",
        bench.yardstick().cells()
    );
    let mut all_met = true;
    for (name, measure) in chosen {
        for figure in measure(&bench) {
            figure.print(name);
            all_met &= figure.is_met();
        }
    }
    if all_met {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

fn example(name: &str) -> String {
    repository(&format!("examples/{name}.v"))
}

/// The time that Rocq takes over `Defs.v` and `Correct.v`, with the library compiled.
fn checking_time(bench: &Bench, source: &str, name: &str) -> Usage {
    bench.clear();
    bench.demandgen(&["prove", source, "-o", "out"]);
    let compile = |file| bench.compile(&format!("{name}/{file}.v"));
    bench.median(|| compile("Defs") + compile("Correct"))
}

fn correctness(bench: &Bench, name: &str, limit: f64) -> Vec<Figure> {
    let usage = checking_time(bench, &example(name), name);
    vec![Figure::in_l(
        bench,
        "`Defs.v` and `Correct.v`",
        usage,
        limit,
    )]
}

fn doubling(bench: &Bench, program: fn(usize) -> String, size: usize) -> Vec<Figure> {
    let usages = [size, 2 * size].map(|size| {
        bench.write("Grown.v", &program(size));
        checking_time(bench, "Grown.v", "Grown")
    });
    vec![Figure::slowdown(
        format!("{} against {size}", 2 * size),
        usages,
        3.0,
    )]
}

fn confirm(bench: &Bench) -> Vec<Figure> {
    let usage =
        bench.median(|| bench.demandgen(&["core", "--link", &bench.unseen(&example("Sorts"))]));
    vec![Figure::in_l(
        bench,
        "Rocq's check of the reading",
        usage,
        1.0,
    )]
}

fn ask(bench: &Bench) -> Vec<Figure> {
    let source = repository("tests/project/printed/Classes.v");
    let first = bench.median(|| bench.demandgen(&["core", "--link", &bench.unseen(&source)]));
    let later = bench.median(|| bench.demandgen(&["core", "--link", "Classes.v"]));
    vec![
        Figure::in_l(bench, "Rocq prints and confirms a file", first, 1.0),
        Figure::in_l(bench, "the same again", later, 0.1),
    ]
}

fn compute(bench: &Bench) -> Vec<Figure> {
    bench.clear();
    bench.demandgen(&["prove", &example("Sorts"), "-o", "out"]);
    bench.write("out/Compute.v", programs::TAKE_1000);
    let usage = bench.median(|| bench.compile("Compute.v"));
    vec![Figure::in_l(
        bench,
        "`vm_compute` on 1,000 elements",
        usage,
        0.25,
    )]
}

fn run(bench: &Bench) -> Vec<Figure> {
    let usages = [10_000, 100_000].map(|size| {
        let call = format!("take {size} (seq 0 {size})");
        bench.median(|| bench.demandgen(&["run", &example("Sorts"), &call]))
    });
    vec![Figure::slowdown(
        "100,000 against 10,000".to_owned(),
        usages,
        15.0,
    )]
}

fn check(bench: &Bench) -> Vec<Figure> {
    let usage = bench.median(|| bench.demandgen(&["check", &example("Sorts")]));
    vec![Figure::in_l(bench, "every claim", usage, 1.0)]
}

fn many_functions(bench: &Bench) -> Vec<Figure> {
    let (growth, usage) = tenfold(bench, programs::functions, 200);
    let memory = Figure {
        what: "peak memory, 2,000".to_owned(),
        timed: None,
        value: usage.peak_bytes as f64 / f64::from(1 << 20),
        limit: 200.0,
        unit: "MiB",
    };
    let time = Figure::in_l(bench, "time, 2,000", usage, 0.6);
    [time, memory].into_iter().chain(growth).collect()
}

/// How the time and the output of `translate` grow from `size` to ten times that; and the usage there.
fn tenfold(bench: &Bench, program: fn(usize) -> String, size: usize) -> (Vec<Figure>, Usage) {
    let [(small, few), (large, many)] = [size, 10 * size].map(|size| {
        bench.write("Grown.v", &program(size));
        let usage = bench.median(|| {
            bench.clear();
            bench.demandgen(&["translate", "Grown.v", "-o", "out"])
        });
        (usage, bench.bytes_in("out/Grown".as_ref()))
    });
    let sizes = format!("{} against {size}", 10 * size);
    let output = Figure {
        what: format!("output, {sizes} ({} kB)", many / 1000),
        timed: None,
        value: many as f64 / few as f64,
        limit: 12.0,
        unit: "times",
    };
    (
        vec![
            Figure::slowdown(format!("time, {sizes}"), [small, large], 15.0),
            output,
        ],
        large,
    )
}
