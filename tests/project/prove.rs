//! `prove`: finding Rocq, building what has changed, and reporting.

use crate::common::{Run, Sandbox};
use crate::{doubling, prove, theorem, translate};
use std::process::Command;

#[test]
fn rocq_alone_builds_a_folder_with_awkward_names_and_no_warning() {
    let sandbox = Sandbox::with(
        "2 *) {{ x }}\".v",
        doubling("(*@ cost <= length xs + 1 *) (*@ cost <= 0 *)"),
    );
    sandbox.write(
        "List.v",
        "Module Open. (*@ cost <= 1 *) Definition f' {A} (x : A) (n : nat) := n. End Open.\n\
         Module Search. Definition none {A} : option A := None. End Search.",
    );
    translate(
        &sandbox,
        &["2 *) {{ x }}\".v", "List.v", "--namespace", "My.Gen"],
    )
    .succeeds()
    .says("is called M_2");
    assert_eq!(sandbox.make("out").succeeds().stderr, "");
    let script = "Require Import My.Gen.List.Cost.\nPrint Assumptions Open.f'D_cost.";
    sandbox
        .script("out", script)
        .succeeds()
        .says("Closed under the global context");
}

#[test]
fn only_what_has_changed_is_compiled_again() {
    let sandbox = Sandbox::with("Twice.v", doubling("(*@ cost <= length xs + 1 *)"));
    prove(&sandbox, &["--strict", "Twice.v"])
        .succeeds()
        .says("compiling Twice/Defs.v")
        .says("6 proved, 0 open");
    assert_eq!(
        prove(&sandbox, &["--strict", "Twice.v"]).succeeds().stderr,
        ""
    );

    // Another folder takes the library from the cache.
    let other = sandbox
        .demandgen(&["prove", "Twice.v", "-o", "other folder"])
        .succeeds();
    assert!(!other.stderr.contains("demandgen-lib"), "{}", other.stderr);

    // The compiled files of the true claim must not pass for those of the false one.
    let stale = std::fs::read(sandbox.path("out/Twice/Cost.vo")).unwrap();
    sandbox.edit("Twice.v", "xs + 1", "xs");
    let run = prove(&sandbox, &["Twice.v"])
        .exits(1)
        .says("counterexample")
        .says("open    twiceD_cost");
    assert!(!run.stderr.contains("Defs.v"), "{}", run.stderr);
    sandbox.write("out/Twice/Cost.vo", stale);
    let run = prove(&sandbox, &["--json", "Twice.v"])
        .exits(1)
        .says("compiling Twice/Cost.v");
    assert_eq!(theorem(&run, "twiceD_cost")["status"], "open");
    assert_eq!(theorem(&run, "twiceD_spec")["status"], "proved");
}

/// `prove` with nothing on the `PATH` but the sandbox's own `bin`.
fn in_isolation(sandbox: &Sandbox) -> Command {
    let mut command = sandbox.command(env!("CARGO_BIN_EXE_demandgen"));
    command
        .env("PATH", sandbox.path("bin"))
        .env("DEMANDGEN_CACHE", sandbox.path("cache"))
        .args(["prove", "Twice.v", "-o", "out"]);
    command
}

fn prove_in_isolation(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    Run::of(in_isolation(sandbox).args(arguments))
}

#[test]
fn without_rocq_it_says_how_to_get_it() {
    let sandbox = Sandbox::with("Twice.v", doubling(""));
    prove_in_isolation(&sandbox, &[])
        .exits(1)
        .says("opam install");
    assert!(!sandbox.path("out").exists());
}

/// A `rocq` that writes an empty `.vo` for every file but `Defs.v`, on which it runs `script`.
#[cfg(unix)]
fn with_mock_rocq(script: &str) -> Sandbox {
    let sandbox = Sandbox::with("Twice.v", doubling(""));
    let mock = format!(
        "#!/bin/sh\n[ \"$1\" = compile ] || exit 9\nfor file; do :; done\n\
         case $file in --version) echo mock;; */Defs.v) {script};; *) : > \"${{file}}o\";; esac\n"
    );
    install_rocq(&sandbox, &mock);
    sandbox
}

#[cfg(unix)]
fn install_rocq(sandbox: &Sandbox, mock: &str) {
    // Another process makes the copy that is run: a file that this one has open for writing could
    // be inherited by a parallel test's child, and then could not be executed.
    sandbox.write("bin/text", mock);
    Run::of(sandbox.command("install").args(["bin/text", "bin/rocq"])).succeeds();
}

#[cfg(unix)]
#[test]
fn a_file_that_takes_too_long_is_stopped() {
    let sandbox = with_mock_rocq("while :; do :; done");
    prove_in_isolation(&sandbox, &["--timeout", "2"])
        .exits(1)
        .says("Defs.v timed out after 2 s")
        .says("5 unchecked");
}

#[cfg(unix)]
#[test]
fn an_error_of_rocqs_is_shown_under_its_source_function() {
    let sandbox = with_mock_rocq(
        "n=0; while read -r line; do n=$((n+1)); case $line in 'Fixpoint twiceD'*) break;; esac; done < $file\n\
         printf 'File \"./%s\", line %s, characters 0-1:\\nError: Bad.\\n' $file $n; exit 1",
    );
    prove_in_isolation(&sandbox, &[])
        .exits(1)
        .says("generated for `twice`")
        .says("Twice.v:4:10")
        .says("Error: Bad.");
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_stops_rocq_and_what_it_has_started() {
    let sandbox = with_mock_rocq(
        "(while :; do :; done) & echo $$ $! > $PATH/../starting; /bin/mv $PATH/../starting $PATH/../ids; wait",
    );
    let mut prove = in_isolation(&sandbox)
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    let eventually = |what: &str, holds: &dyn Fn() -> bool| {
        let pause = || std::thread::sleep(std::time::Duration::from_millis(100));
        assert!(
            (0..3000).any(|_| holds() || {
                pause();
                false
            }),
            "{what}"
        );
    };
    eventually("Rocq starts", &|| sandbox.path("ids").exists());
    Run::of(
        sandbox
            .command("sh")
            .args(["-c", &format!("kill -TERM {}", prove.id())]),
    )
    .succeeds();
    assert_eq!(
        std::os::unix::process::ExitStatusExt::signal(&prove.wait().unwrap()),
        Some(15)
    );
    for id in sandbox.read("ids").split_whitespace() {
        let state = || std::fs::read_to_string(format!("/proc/{id}/stat"));
        eventually("Rocq ends", &|| {
            state().map_or(true, |state| state.contains(") Z "))
        });
    }
}

/// Puts a `rocq` in the sandbox that runs `script` and then the real one. The script has the
/// sandbox's folder in `$root`, and the last argument in `$file`.
#[cfg(unix)]
fn wrap_rocq(sandbox: &Sandbox, script: &str) {
    let real = match which::which("rocq") {
        Ok(rocq) => format!("exec {}", rocq.display()),
        Err(_) => "tool=coqc; [ $1 = repl ] && tool=coqtop; shift; exec $tool".to_owned(),
    };
    let root = sandbox.path("");
    let root = root.display();
    let wrapper =
        format!("#!/bin/sh\nroot='{root}'\nfor file; do :; done\n{script}\n{real} \"$@\"\n");
    install_rocq(sandbox, &wrapper);
}

#[cfg(unix)]
fn prove_wrapped(sandbox: &Sandbox, options: &[&str]) -> Run {
    let bin = sandbox.path("bin");
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    Run::of(in_isolation(sandbox).env("PATH", path).args(options))
}

/// The check of the reading waits here until `Defs.v` has been reached, and notes what it sees.
#[cfg(unix)]
#[test]
fn the_definitions_are_compiled_while_the_reading_is_confirmed() {
    let sandbox = Sandbox::with("Twice.v", doubling(""));
    wrap_rocq(
        &sandbox,
        r#"case $file in
             */Defs.v) echo compiled >> "$root/log";;
             */DemandGenReading.v)
               until [ -e "$root/log" ]; do sleep 1; done
               [ ! -e "$root/out" ] || echo written >> "$root/log";;
           esac"#,
    );
    let run = prove_wrapped(&sandbox, &["--strict", "--json", "--jobs", "2"]).succeeds();
    assert_eq!(run.json()["reading"], "confirmed");
    assert_eq!(sandbox.read("log"), "compiled\n");
}

#[cfg(unix)]
#[test]
fn one_rocq_answers_a_whole_audit_and_the_compiler_can_stand_in() {
    let claims = "(*@ cost <= length xs + 1 *) (*@ cost <= 0 *)";
    let sandbox = Sandbox::with("Twice.v", doubling(claims));
    wrap_rocq(
        &sandbox,
        r#"[ $1 != repl ] || { echo session >> "$root/log"; [ ! -e "$root/broken" ] || exit 1; }
           [ "$file" != Audit.v ] || cat Audit.v >> "$root/log""#,
    );
    let prove = || {
        prove_wrapped(&sandbox, &["--jobs", "2"])
            .exits(1)
            .says("open    twiceD_cost'")
            .says("6 proved, 1 open")
    };
    prove();
    assert_eq!(sandbox.read("log"), "session\n");

    // The answer for `Correct.v` is remembered.
    sandbox.write("broken", "");
    sandbox.edit("Twice.v", "xs + 1", "xs + 2");
    prove();
    let log = sandbox.read("log");
    assert!(
        log.contains("twiceD_cost") && !log.contains("twiceD_spec"),
        "{log}"
    );
}

/// The audit would spend most of its time there.
#[test]
fn no_correctness_theorem_rests_on_lia() {
    let source =
        "Require Import Arith. Definition less (a b : nat) := if lt_dec a b then a else b.";
    let sandbox = Sandbox::with("Twice.v", doubling(source));
    prove(&sandbox, &["--strict", "Twice.v"]).succeeds();
    let script = "Require Import Gen.Twice.Correct. Definition both := (twiceD_mono, lessD_mono).
        Print Opaque Dependencies both.";
    let run = sandbox.script("out", script).succeeds().says("walk_meets");
    assert!(!run.stdout.contains("icromega"), "{}", run.stdout);
}

/// The real Rocq, but for a fault that it finds in `faultyD`.
#[cfg(unix)]
#[test]
fn keep_going_leaves_out_a_definition_whose_code_rocq_rejects() {
    let source = "Definition faulty (n : nat) := n. Definition caller (n : nat) := faulty n.";
    let sandbox = Sandbox::with("Twice.v", doubling(source));
    wrap_rocq(
        &sandbox,
        r#"case $file in */Defs.v) line=$(grep -n 'Definition faultyD' $file | cut -d: -f1);; esac
           [ -z "$line" ] || { printf 'File "./%s", line %s, characters 0-1:\nError: Bad.\n' $file $line; exit 1; }"#,
    );
    let prove = |options: &[&str]| prove_wrapped(&sandbox, options);
    prove(&[])
        .exits(1)
        .says("generated for `faulty`")
        .says("--keep-going goes on");
    prove(&["--strict", "--keep-going"])
        .succeeds()
        .says("left out `faulty`: Rocq rejects")
        .says("left out `caller`")
        .says("5 proved, 0 open");
}

#[test]
fn a_claim_that_says_nothing_is_proved_with_a_warning() {
    let sandbox = Sandbox::with(
        "Twice.v",
        doubling("(*@ requires length xs < 0 *) (*@ cost <= 0 *)"),
    );
    sandbox.write(
        "Counter.v",
        "Inductive counter := Count (n : nat).\n(*@ invariant (c : counter) := False *)\n\
         (*@ amortized <= 0 *) Definition next (c : counter) := match c with Count n => Count (S n) end.",
    );
    let run = prove(&sandbox, &["--strict", "Twice.v", "Counter.v"]).succeeds();
    assert_eq!(run.stderr.matches("warning: ").count(), 2, "{}", run.stderr);
    run.says("Twice.v:3:").says("Counter.v:");
}

#[test]
fn the_installed_list_library_is_proved_unedited() {
    let names = "hd,tl,nth,nth_error,last,removelast,rev,rev_append,concat,split,combine,firstn,skipn,seq,repeat";
    let sandbox = Sandbox::new();
    let file = sandbox.standard_library("Lists/List.v");
    let run = prove(&sandbox, &["--strict", "--json", &file, "--only", names]).succeeds();
    for name in names.split(',') {
        assert_eq!(theorem(&run, &format!("{name}D_spec"))["status"], "proved");
    }
}

#[test]
fn only_follows_an_abbreviation_into_rocqs_library() {
    let sandbox = Sandbox::with("Mine.v", "Require Import List. Notation take := firstn.");
    prove(&sandbox, &["--strict", "Mine.v", "--only", "take"])
        .succeeds()
        .says("proved  firstnD_spec");
    translate(&sandbox, &["Mine.v", "--only", "skipn"])
        .exits(1)
        .says("which the file does not define");
}
