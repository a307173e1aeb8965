//! Realistic sources: how they are read, and that Rocq agrees.

use crate::common::{Sandbox, repository};
use crate::support::{Outcome, load, load_as, load_files, only, qualified, sources_in};
use demandgen::typed::structure::Step;
use demandgen::typed::tree::{ExprKind, Function, Item, Logic};
use demandgen::typed::types::{Origin, Passing};
use std::process::Command;

fn mark(passing: &Passing) -> char {
    match passing {
        Passing::Explicit => '(',
        Passing::Implicit => '[',
        Passing::Maximal => '{',
    }
}

/// The opening bracket of each parameter, in order.
fn brackets(function: &Function) -> String {
    let mut marks = vec!['('; function.params.len()];
    for (index, (param, place)) in function
        .type_params
        .iter()
        .zip(&function.type_param_places)
        .enumerate()
    {
        marks.insert(index + place, mark(&param.passing));
    }
    marks.into_iter().collect()
}

/// Each function, constructor and field that a file uses, with the brackets of its parameters.
fn signatures(outcome: &Outcome) -> Vec<(String, String)> {
    let program = &outcome.loaded().program;
    let mut all: Vec<_> = outcome
        .functions()
        .into_iter()
        .map(|f| (qualified(&f.name), brackets(f)))
        .collect();
    for item in &program.items {
        let Item::Data(group) = item else { continue };
        for data in group.iter().map(|id| &program.data[id.0]) {
            for ctor in &data.ctors {
                all.push((
                    qualified(&ctor.name),
                    ctor.passing.iter().map(mark).collect(),
                ));
                for field in ctor.fields.iter().filter(|_| data.is_record) {
                    let name = qualified(&ctor.name)
                        .replace(&ctor.name.base, field.name.as_ref().unwrap());
                    all.push((name, field.passing.iter().map(mark).collect()));
                }
            }
        }
    }
    all
}

/// The same from the line `Arguments f [A]%type_scope (a b)%nat_scope` that Rocq prints.
fn printed_brackets(about: &str) -> String {
    let line = about
        .split_once("\nArguments ")
        .map_or("", |(_, rest)| rest);
    let line = line.split(',').next().unwrap();
    let continued = line
        .lines()
        .enumerate()
        .take_while(|(at, line)| *at == 0 || line.starts_with(' '));
    let (mut marks, mut open) = (String::new(), '(');
    for word in continued
        .flat_map(|(_, line)| line.split_whitespace())
        .skip(1)
    {
        open = word
            .chars()
            .next()
            .filter(|c| "[{".contains(*c))
            .unwrap_or(open);
        marks.push(open);
        open = if word.contains([']', '}']) { '(' } else { open };
    }
    marks
}

#[test]
fn implicit_arguments_are_those_that_rocq_computes() {
    for (name, text) in sources_in("tests/front/accept")
        .into_iter()
        .filter(|(name, _)| name.ends_with(".v"))
    {
        let signatures = signatures(&load_as(&name, &text));
        let queries: String = signatures
            .iter()
            .map(|(name, _)| format!("About {name}. Check tt.\n"))
            .collect();
        let sandbox = Sandbox::with(&name, format!("{text}\n{queries}"));
        let compiler = if which::which("coqc").is_ok() {
            &["coqc"][..]
        } else {
            &["rocq", "compile"]
        };
        let run = crate::common::Run::of(
            Command::new(compiler[0])
                .args(&compiler[1..])
                .arg(sandbox.path(&name)),
        )
        .succeeds();
        let answers: Vec<_> = run.stdout.split("tt\n     : unit\n").collect();
        assert_eq!(answers.len(), signatures.len() + 1);
        for ((name, ours), about) in signatures.iter().zip(answers) {
            let theirs = printed_brackets(about);
            assert_eq!(
                ours.trim_end_matches('('),
                theirs.trim_end_matches('('),
                "{name}:\n{about}"
            );
        }
    }
}

#[test]
fn realistic_files_are_proved_correct() {
    for name in [
        "Trees.v",
        "Blocks.v",
        "Recursion.v",
        "Heaps.v",
        "Library.v",
        "Streams.lzy",
    ] {
        let sandbox = Sandbox::new();
        sandbox.copy(repository(&format!("tests/front/accept/{name}")), name);
        sandbox
            .demandgen(&["prove", name, "--strict", "-o", "out"])
            .succeeds()
            .says(" 0 open");
    }
}

#[test]
fn recursion_and_parameters_are_as_recorded() {
    for (name, text) in sources_in("tests/front/accept") {
        let outcome = load_as(&name, &text);
        assert_eq!(outcome.messages(), "");
        let describe = |function: &Function| {
            let name = |at: usize| {
                function.variables[function.params[at].0]
                    .name
                    .as_deref()
                    .unwrap_or("_")
            };
            let params: Vec<_> = (0..function.params.len()).map(name).collect();
            let types: Vec<_> = function
                .type_params
                .iter()
                .map(|param| param.name.as_str())
                .collect();
            let (fixed, own) = params.split_at(function.fixed);
            let on = function
                .decreasing
                .map_or(String::new(), |at| format!(" on {}", name(at)));
            format!(
                "{} {types:?} {fixed:?} {own:?}{on}\n",
                qualified(&function.name)
            )
            .replace('"', "")
        };
        let own = outcome
            .functions()
            .into_iter()
            .filter(|function| function.name.origin == Origin::User);
        insta::assert_snapshot!(
            name,
            format!(
                "{text}\n------\n\n{}",
                own.map(describe).collect::<String>()
            )
        );
    }
}

#[test]
fn a_later_import_hides_an_earlier_definition() {
    let callee = |between: &str| {
        let text = format!(
            "Definition rev (l : list nat) := l. {between} Definition f := rev (1 :: nil)."
        );
        let outcome = load_files(&[("Test.v", text.as_bytes())], &only("f"));
        qualified(
            &outcome
                .functions()
                .iter()
                .find(|f| f.name.base == "rev")
                .unwrap()
                .name,
        )
    };
    assert_eq!(callee(""), "rev");
    assert_eq!(callee("Require Import List."), "List.rev");
}

#[test]
fn functions_joined_by_with_are_grouped_by_their_calls() {
    let outcome = load(
        "Fixpoint a (n : nat) : nat := match n with 0 => c n | S m => b m end
         with b (n : nat) : nat := match n with 0 => 0 | S m => a m end
         with c (n : nat) : nat := n.",
    );
    assert_eq!(outcome.names(), "c a b");
    assert_eq!(outcome.loaded().program.items.len(), 2);
    assert_eq!(
        outcome
            .functions()
            .iter()
            .map(|f| f.decreasing)
            .collect::<Vec<_>>(),
        [None, Some(0), Some(0)]
    );
}

#[test]
fn claims_chain_comparisons_and_may_name_later_functions() {
    let outcome = load(
        "(*@ requires positive n *) (*@ cost <= 1 *) (*@ ensures 0 <= length out <= n *)
         Definition f (n : nat) (xs : list nat) := firstn n xs.
         Definition positive (n : nat) := 0 <? n.",
    );
    let claims = &outcome
        .functions()
        .into_iter()
        .find(|f| f.name.base == "f")
        .unwrap()
        .claims;
    assert!(matches!(
        claims.requires[0].kind,
        ExprKind::Logic(Logic::Eq, _)
    ));
    assert!(matches!(
        claims.ensures[0].kind,
        ExprKind::Logic(Logic::And, _)
    ));
    let demands = &claims.scope.as_ref().unwrap().demands;
    assert!(demands[0].is_none() && demands[1].is_some());
}

#[test]
fn versions_are_found_through_pairs_and_options() {
    let (_, text) = sources_in("tests/conformance")
        .into_iter()
        .find(|(name, _)| name == "ImplicitQueue.v")
        .unwrap();
    let pragmas = "(*@ potential (q : QueueA B) := match q with NilA => 0 | DeepA _ m _ => 1 + potential m end *)
                   (*@ invariant (q : Queue A) := match q with Nil => True | Deep _ m _ => invariant m end *)";
    for text in [text.clone(), text + pragmas] {
        let outcome = load(&text);
        let program = &outcome.loaded().program;
        assert_eq!(
            program.data[program.structure().unwrap().0].name.base,
            "Queue"
        );
        let [_, push, pop] = program.operations()[..] else {
            panic!("three operations")
        };
        assert_eq!(program.version_params(push), [0]);
        assert_eq!(program.result_versions(pop), [[Step::Some, Step::Second]]);
    }
}
