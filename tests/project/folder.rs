//! `translate`: what goes into the folder, and what is left alone. Nothing here needs Rocq.

use crate::common::{Run, Sandbox};
use crate::{doubling, translate};
use std::fs;
use std::process::Stdio;

fn twice() -> Sandbox {
    Sandbox::with("Twice.v", doubling("(*@ cost <= length xs + 1 *)"))
}

#[test]
fn a_second_run_writes_nothing() {
    let sandbox = twice();
    translate(&sandbox, &["Twice.v"]).succeeds();
    let modified = || {
        fs::metadata(sandbox.path("out/Twice/Defs.v"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let before = modified();
    translate(&sandbox, &["Twice.v", "./Twice.v"])
        .succeeds()
        .says("nothing changed");
    assert_eq!(before, modified());
}

#[test]
fn the_library_interface_gives_the_bytes_that_the_command_writes() {
    let sandbox = twice();
    translate(&sandbox, &["Twice.v"]).succeeds();
    let folder =
        demandgen::translate("Twice.v", &sandbox.read("Twice.v"), &Default::default()).unwrap();
    assert!(folder.files.contains_key("Twice/Proofs/twiceD_cost.v"));
    for (path, text) in &folder.files {
        assert_eq!(*text, sandbox.read(&format!("out/{path}")), "{path}");
    }
    let error =
        demandgen::translate("Bad.v", "Definition f := g.", &Default::default()).unwrap_err();
    assert!(error.to_string().contains("Bad.v:1:17"), "{error}");
}

#[test]
fn an_error_in_any_file_writes_nothing_and_all_errors_are_shown() {
    let sandbox = twice();
    sandbox.write("Bad.v", "Definition f := g.");
    translate(&sandbox, &["Bad.v", "Twice.v", "Absent.v"])
        .exits(1)
        .says("Bad.v:1:17")
        .says("Absent.v");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_file_joins_a_folder_that_keeps_its_namespace_and_the_users_lines() {
    let sandbox = twice();
    sandbox.write("Other.v", doubling(""));
    translate(&sandbox, &["Twice.v", "--namespace", "My.Costs"]).succeeds();
    sandbox.write("out/Mine.v", "");
    sandbox.edit(
        "out/_CoqProject",
        "Twice/Defs.v\n",
        "Twice/Defs.v\nMine.v\n-arg -quiet\n",
    );
    translate(&sandbox, &["Other.v"]).succeeds();
    let project = sandbox.read("out/_CoqProject");
    for line in [
        "-Q . My.Costs",
        "Twice/Defs.v",
        "Other/Defs.v",
        "Mine.v",
        "-arg -quiet",
    ] {
        assert!(
            project.lines().any(|found| found == line),
            "{line} in\n{project}"
        );
    }
    translate(&sandbox, &["Other.v", "--namespace", "New"])
        .exits(1)
        .says("holds Twice under");
    translate(&sandbox, &["Other.v", "Twice.v", "--namespace", "New"]).succeeds();
    assert!(
        sandbox
            .read("out/Twice/Correct.v")
            .contains("New.Twice.Defs")
    );
}

#[test]
fn a_namespace_that_rocq_cannot_use_is_a_wrong_call() {
    for namespace in ["", "a b", "My..Gen", "1st", "fix", "DemandGen", "Coq.Mine"] {
        translate(&twice(), &["Twice.v", "--namespace", namespace]).exits(2);
    }
}

#[test]
fn sources_that_would_share_a_module_are_refused() {
    let sandbox = twice();
    sandbox.write("sub/twice.v", doubling(""));
    translate(&sandbox, &["Twice.v", "sub/twice.v"])
        .exits(1)
        .says("would both become");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn what_is_not_ours_is_not_overwritten() {
    let sandbox = twice();
    sandbox.write("out/_CoqProject", "-Q . Mine\n");
    translate(&sandbox, &["Twice.v"])
        .exits(1)
        .says("did not write");
    assert_eq!(sandbox.read("out/_CoqProject"), "-Q . Mine\n");

    sandbox
        .demandgen(&["translate", "Twice.v", "-o", "Twice.v"])
        .exits(1)
        .says("not a folder");
    sandbox.write("src/Defs/Defs.v", doubling(""));
    sandbox
        .demandgen(&["translate", "src/Defs/Defs.v", "-o", "src"])
        .exits(1)
        .says("one of the sources");
}

#[test]
fn an_edited_generated_file_is_saved_before_it_is_replaced() {
    let sandbox = twice();
    translate(&sandbox, &["Twice.v"]).succeeds();
    let generated = sandbox.read("out/Twice/Cost.v");
    for (number, note) in [(1, "(* first *)"), (2, "(* second *)")] {
        sandbox.write("out/Twice/Cost.v", format!("{generated}{note}"));
        translate(&sandbox, &["Twice.v"])
            .succeeds()
            .says("was edited");
        assert!(
            sandbox
                .read(&format!("out/Twice/Cost.v.edited-{number}"))
                .ends_with(note)
        );
        assert_eq!(sandbox.read("out/Twice/Cost.v"), generated);
    }
}

#[test]
fn a_stub_follows_the_source_until_the_user_changes_it() {
    let sandbox = twice();
    let (first, second) = (
        "out/Twice/Proofs/twiceD_cost.v",
        "out/Twice/Proofs/twiceD_cost_2.v",
    );
    translate(&sandbox, &["Twice.v"]).succeeds();
    sandbox.write(
        "Twice.v",
        doubling("(*@ cost <= length xs + 7 *) (*@ cost <= sizeX' 1 outD *)"),
    );
    translate(&sandbox, &["Twice.v"]).succeeds();
    assert!(sandbox.read(first).contains("length xs + 7"));
    assert!(sandbox.read(second).contains("induction xs"));

    let mine = [sandbox.read(first).as_bytes(), b"(* caf\xe9 *)"].concat();
    sandbox.write(first, &mine);
    sandbox.write("Twice.v", "Definition other := 0.");
    translate(&sandbox, &["Twice.v"])
        .succeeds()
        .says("it is kept");
    assert_eq!(fs::read(sandbox.path(first)).unwrap(), mine);
    assert!(!sandbox.path(second).exists() && !sandbox.path("out/Twice/Search.v").exists());
    assert!(!sandbox.read("out/_CoqProject").contains("twiceD_cost"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(env!("CARGO_BIN_EXE_demandgen"));
    assert_eq!(
        Run::of(command.args(["completions", "bash"]).stdout(writer))
            .succeeds()
            .stderr,
        ""
    );
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let sandbox = Sandbox::new();
    for arguments in [
        &["--help"][..],
        &["translate", "--help"],
        &["prove", "--help"],
    ] {
        sandbox.demandgen(arguments).succeeds().says("Examples:");
    }
    sandbox
        .demandgen(&["completions", "zsh"])
        .succeeds()
        .says("--strict");
    sandbox.demandgen(&["translate", "A.v"]).exits(2);
}

#[test]
fn a_function_that_is_never_specialised_is_pointed_out() {
    let twice = "Definition twice (f : nat -> nat) (n : nat) := f (f n).";
    translate(&Sandbox::with("X.v", twice), &["X.v"])
        .succeeds()
        .says("`twice` takes a function")
        .says("X.v:1:12");
    let used = Sandbox::with("X.v", format!("{twice} Definition plus2 := twice S."));
    assert_eq!(translate(&used, &["X.v"]).succeeds().stderr, "");
}

#[test]
fn runs_that_start_together_on_a_new_folder_lose_no_module() {
    let sandbox = Sandbox::new();
    let names = ["A", "B", "C", "D"];
    for round in 0..3 {
        let folder = format!("out{round}");
        let start = |name: &str| {
            sandbox.write(&format!("{name}.v"), doubling(""));
            let mut command = sandbox.command(env!("CARGO_BIN_EXE_demandgen"));
            command.args(["translate", &format!("{name}.v"), "-o", &folder]);
            command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap()
        };
        for mut run in names.map(start) {
            assert!(run.wait().unwrap().success());
        }
        let project = sandbox.read(&format!("{folder}/_CoqProject"));
        assert!(
            names
                .iter()
                .all(|name| project.contains(&format!("{name}/Defs.v"))),
            "{project}"
        );
    }
}

#[test]
fn a_comment_on_any_line_of_the_project_file_is_kept_and_changes_nothing() {
    let sandbox = Sandbox::with("Twice.v", doubling(""));
    translate(&sandbox, &["Twice.v", "--namespace", "Mine"]).succeeds();
    let lines = ["-Q . Mine", "-Q demandgen-lib DemandGen", "Twice/Defs.v"];
    for (number, line) in lines.iter().enumerate() {
        sandbox.edit("out/_CoqProject", line, &format!("{line}\t# note {number}"));
    }
    translate(&sandbox, &["Twice.v"]).succeeds();
    let project = sandbox.read("out/_CoqProject");
    for (number, line) in lines.iter().enumerate() {
        assert_eq!(project.matches(line).count(), 1, "{project}");
        assert!(project.contains(&format!("# note {number}\n")), "{project}");
    }
}
