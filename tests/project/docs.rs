//! What the documentation says happens, happens.

use crate::common::{Run, Sandbox, repository};
use std::path::Path;

/// The lines of a block that begin with `mark`, without it.
fn marked(block: &str, mark: char) -> String {
    let lines: Vec<_> = block
        .lines()
        .filter_map(|line| line.strip_prefix(mark))
        .collect();
    lines.join("\n")
}

#[test]
fn every_command_of_the_tutorial_prints_what_the_page_shows() {
    assert!(follow("docs/tutorial.md") >= 5);
}

#[test]
fn the_output_builds_with_the_users_own_make_and_dune() {
    assert_eq!(follow("docs/building.md"), 4);
}

/// Writes the files of a page and runs its commands. Gives how many of those there are.
fn follow(page: &str) -> usize {
    let page = std::fs::read_to_string(repository(page)).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_demandgen")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let sandbox = Sandbox::new();
    let mut commands = 0;
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        // A block that changes a file comes straight after the file's name.
        let file = || pair[0].rsplit('`').nth(1).unwrap();
        match pair[1].split_once('\n').unwrap() {
            ("coq" | "text", text) => sandbox.write(file(), text),
            ("diff", text) => sandbox.edit(file(), &marked(text, '-'), &marked(text, '+')),
            ("console", text) => {
                let (command, shown) = text.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
                let run = Run::of(
                    sandbox
                        .command("sh")
                        .args(["-c", command])
                        .env("PATH", &path),
                );
                run.exits(shown.contains("counterexample").into())
                    .says(shown);
                commands += 1;
            }
            (language, _) => panic!("no rule for a block of {language}"),
        }
    }
    commands
}

/// The first `coq` block of a page after `marker`.
fn block_after(page: &str, marker: &str) -> String {
    let text = std::fs::read_to_string(repository(page)).unwrap();
    let (_, rest) = text.split_once(marker).unwrap();
    let (_, rest) = rest.split_once("```coq\n").unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

#[test]
fn the_pages_show_what_is_generated() {
    let (sandbox, sorts) = (Sandbox::new(), repository("examples/Sorts.v"));
    crate::translate(&sandbox, &[&sorts]).succeeds();
    let shown = block_after("README.md", "then has:");
    assert!(sandbox.read("out/Sorts/Defs.v").contains(&shown), "{shown}");
    let queue = repository("examples/Queue.v");
    let inferred = sandbox.demandgen(&["infer", &queue, "--operations", "empty,push,pop"]);
    inferred
        .succeeds()
        .says(&block_after("README.md", "command prints:"));
    let core = sandbox.demandgen(&["core", &sorts]).succeeds();
    core.says(&block_after("docs/calculus.md", "## The core"));
}
