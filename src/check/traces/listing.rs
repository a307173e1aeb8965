//! Writes a trace as the statements that [`super::text`] reads.

use std::collections::{BTreeSet, HashMap};

use super::operation::Structure;
use super::step::{Arg, Step, Version};
use crate::eval::{Printer, qualified};

/// A longer trace uses names again, so that its repetitions can be written once.
pub const MAX_SPELT_OUT: usize = 200;
/// The longest stretch of statements that is recognised when it repeats.
const MAX_PERIOD: usize = 32;

/// Each step as `names := call`, with `_` for a version that no later step uses.
pub fn statements(printer: Printer, structure: &Structure, steps: &[Step]) -> Vec<String> {
    let is_long = steps.len() > MAX_SPELT_OUT;
    let statements = named(printer, structure, steps, is_long, steps.len());
    if is_long {
        abridged(&statements)
    } else {
        statements
    }
}

/// The trace in which the steps from `start` on are performed `rounds` times from the same versions.
pub fn repeating(
    printer: Printer,
    structure: &Structure,
    steps: &[Step],
    start: usize,
    rounds: u64,
) -> Vec<String> {
    let all = named(printer, structure, steps, true, start);
    let mut statements = abridged(&all[..start]);
    statements.push(format!(
        "{rounds} times ({})",
        abridged(&all[start..]).join("; ")
    ));
    statements
}

/// With `reuses`, a name passes on after its last use, unless the steps from `start` on need it for
/// their next round.
fn named(
    printer: Printer,
    structure: &Structure,
    steps: &[Step],
    reuses: bool,
    start: usize,
) -> Vec<String> {
    let uses = steps.iter().enumerate();
    let uses = uses.flat_map(|(position, step)| step.versions().map(move |used| (used, position)));
    let last_use: HashMap<Version, usize> = uses.collect();
    let mut names = HashMap::new();
    let (mut free, mut unused) = (BTreeSet::new(), 0..);
    let mut statements = Vec::new();
    for (position, step) in steps.iter().enumerate() {
        let operation = &structure.operations[step.operation];
        let mut call = qualified(&operation.function.name);
        for arg in &step.args[..operation.written] {
            call += " ";
            call += &match arg {
                Arg::Version(version) => format!("q{}", names[version]),
                Arg::Plain(value) => printer.argument(value),
            };
        }
        let is_needed = |version: &Version| {
            last_use[version] > position || (version.step < start && start <= position)
        };
        let ended = step
            .versions()
            .filter(|version| reuses && !is_needed(version));
        free.extend(ended.map(|version| names[&version]));
        let bound = (0..operation.outputs.len().max(1)).map(|output| {
            let version = Version {
                step: position,
                output,
            };
            if !last_use.contains_key(&version) {
                return "_".to_owned();
            }
            let name: usize = free.pop_first().or_else(|| unused.next()).unwrap_or(0);
            names.insert(version, name);
            format!("q{name}")
        });
        statements.push(match Vec::from_iter(bound).as_slice() {
            [name] => format!("{name} := {call}"),
            several => format!("({}) := {call}", several.join(", ")),
        });
    }
    statements
}

/// With `N times (...)` for each stretch that repeats.
fn abridged(mut rest: &[String]) -> Vec<String> {
    let mut statements = Vec::new();
    while let Some(first) = rest.first() {
        let repeats = (1..=MAX_PERIOD.min(rest.len())).rev().map(|period| {
            let equal = rest
                .chunks(period)
                .take_while(|chunk| **chunk == rest[..period]);
            (equal.count(), period)
        });
        let repeats = repeats.filter(|(count, _)| *count > 2);
        let (count, period) = repeats
            .max_by_key(|(count, period)| count * period)
            .unwrap_or((1, 1));
        statements.push(match count {
            1 => first.clone(),
            _ => format!("{count} times ({})", rest[..period].join("; ")),
        });
        rest = &rest[count * period..];
    }
    statements
}

#[cfg(test)]
mod tests {
    #[test]
    fn repeated_stretches_are_written_once() {
        let statements = Vec::from_iter("abbbbbbcdcdcdce".chars().map(String::from));
        let expected = ["a", "6 times (b)", "3 times (c; d)", "c", "e"];
        assert_eq!(super::abridged(&statements), expected);
    }
}
