//! `demandgen run`: the value, the cost and the input demands of one call.

use super::reader::read_one;
use crate::project::Source;
use std::fmt::Write;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome};
use super::source::SourceOptions;
use super::terminal;
use crate::check::table;
use crate::diagnostic::{Diagnostic, Severity, Sources};
use crate::eval::{self, Event, Line, Printer, Request, Run, RunError};

/// Deeper lines of a story show their depth as a number, or a long story would be mostly spaces.
const MAX_INDENT: usize = 24;

pub const EXAMPLES: &str = "\
Examples:
  demandgen run Sorts.v 'insertion_sort [3; 1; 2]'
  demandgen run Sorts.v 'insertion_sort [3; 1; 2]' --demand '1 :: _' --trace
  demandgen run Sorts.v 'take 5 (seq 0 100000)' --json";

#[derive(clap::Args)]
pub struct Args {
    /// The source, a `.v`, `.hs`, `.lhs` or `.lzy` file
    file: PathBuf,
    /// A function and its arguments, which are evaluated first at no cost; `-` reads standard input
    call: String,
    /// The value with `_` for what is not forced; `-` reads standard input [default: everything]
    #[arg(long, short)]
    demand: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also show each call with its demand and cost, and the thunks that never ran
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten)]
    source: SourceOptions,
}

#[derive(clap::Args)]
pub struct Limit {
    /// Stop after this many steps, each of which takes about 16 bytes
    #[arg(long, value_name = "N", default_value_t = eval::DEFAULT_STEPS)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=eval::MAX_STEPS))]
    pub max_steps: u64,
}

/// An argument's own text, or standard input for `-`.
pub fn text_or_input(argument: &str) -> Outcome<String> {
    let mut text = String::new();
    if argument != "-" {
        return Ok(argument.to_owned());
    }
    let read = std::io::stdin().read_to_string(&mut text);
    read.map_err(|error| Failure::io("read", Path::new("standard input"), error))?;
    Ok(text)
}

/// A mistake in what was typed on the command line.
pub fn misuse(error: &Diagnostic, sources: &Sources) -> Failure {
    let message = error.render(sources);
    Failure::Usage(message.trim_start_matches("error: ").trim_end().to_owned())
}

pub fn execute(args: &Args) -> Outcome {
    if args.call == "-" && args.demand.as_deref() == Some("-") {
        let reason = "only one of the call and the demand can come from standard input";
        return Err(Failure::Usage(reason.to_owned()));
    }
    let (
        Source {
            loaded,
            core: program,
            ..
        },
        mut sources,
    ) = read_one(&args.source, &args.file)?;
    let call = loaded.call(&text_or_input(&args.call)?, &mut sources);
    let call = call.map_err(|error| misuse(&error, &sources))?;
    let demand = args.demand.as_deref().map(text_or_input).transpose()?;
    let demand = demand.map(|text| loaded.demand_on(&call, &text, &mut sources));
    let demand = demand
        .transpose()
        .map_err(|error| misuse(&error, &sources))?;
    let request = Request {
        call: &call,
        demand: demand.as_ref(),
        max_steps: args.limit.max_steps,
        story: args.trace,
    };
    let run = eval::run(&loaded.program, &program, &request).map_err(|error| match error {
        RunError::Stopped(_) | RunError::Mismatch { .. } => {
            terminal::refuse(&[error.diagnostic()], &sources)
        }
        _ => misuse(&error.diagnostic(), &sources),
    })?;
    if let Some(stop) = run.cut_short {
        let cause = stop.diagnostic();
        let title = format!(
            "only the demanded part of the value is shown: {}",
            cause.title
        );
        let severity = Severity::Warning;
        terminal::show(
            &[Diagnostic {
                severity,
                title,
                ..cause
            }],
            &sources,
        );
    }
    match args.json {
        true => terminal::out(json(&run, args.trace)),
        false => terminal::out(story(&run.story) + &summary(&run, demand.is_some())),
    }
}

fn summary(run: &Run, with_demand: bool) -> String {
    let printer = Printer::new(&run.program);
    let mut rows = vec![("value".to_owned(), printer.show(&run.value))];
    rows.extend(with_demand.then(|| ("demand".to_owned(), printer.show(&run.demand))));
    rows.push(("cost".to_owned(), run.outcome.cost.to_string()));
    for (position, (name, demand)) in run.params.iter().zip(&run.outcome.inputs).enumerate() {
        let name = name.clone().unwrap_or_else(|| (position + 1).to_string());
        rows.push((format!("input {name}"), printer.show(demand)));
    }
    table(&rows, "")
}

fn story(lines: &[Line]) -> String {
    let mut text = String::new();
    for Line { depth, event } in lines {
        text += &"| ".repeat(*depth.min(&MAX_INDENT));
        if *depth > MAX_INDENT {
            _ = write!(text, "[{depth}] ");
        }
        _ = match event {
            Event::Call { call, demand, cost } => {
                writeln!(text, "{call}   demand {demand}   cost {cost}")
            }
            Event::NeverRan { thunk } => writeln!(text, "never ran: {thunk}"),
        };
    }
    text + if lines.is_empty() { "" } else { "\n" }
}

fn json(run: &Run, with_story: bool) -> String {
    let printer = Printer::new(&run.program);
    let string = |text: &str| serde_json::Value::from(text).to_string();
    let inputs = run
        .outcome
        .inputs
        .iter()
        .map(|demand| string(&printer.show(demand)));
    let (value, cost) = (string(&printer.show(&run.value)), run.outcome.cost);
    let inputs = Vec::from_iter(inputs).join(", ");
    let mut json = format!(r#"{{"value": {value}, "cost": {cost}, "inputs": [{inputs}]"#);
    if with_story {
        let lines = run.story.iter().map(|Line { depth, event }| match event {
            Event::Call { call, demand, cost } => format!(
                r#"{{"depth": {depth}, "call": {}, "demand": {}, "cost": {cost}}}"#,
                string(call),
                string(demand)
            ),
            Event::NeverRan { thunk } => {
                format!(r#"{{"depth": {depth}, "never_ran": {}}}"#, string(thunk))
            }
        });
        _ = write!(json, r#", "trace": [{}]"#, Vec::from_iter(lines).join(", "));
    }
    json + "}\n"
}
