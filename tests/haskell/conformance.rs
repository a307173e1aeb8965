//! Written modules, against GHC and in Rocq.

use crate::common::Sandbox;
use crate::{Subject, ghc, program, prove};
use demandgen::eval::{Interpreter, Value};
use demandgen::stack::on_large_stack;
use demandgen::typed::tree::Expr;
use demandgen::typed::tree::Program;
use demandgen::typed::types::{CtorId, DataId, Type};

/// Each call, demand and cost that GHC has measured.
fn rows() -> Vec<(String, String, u64)> {
    let row = |line: &str| {
        let cells = Vec::from_iter(line.split('\t'));
        (
            cells[0].to_owned(),
            cells[1].to_owned(),
            cells[2].parse().unwrap(),
        )
    };
    let rows = Vec::from_iter(program("Lazy.tsv").lines().map(row));
    assert_eq!(rows.len(), 169);
    rows
}

#[test]
fn run_gives_each_measured_cost() {
    on_large_stack(|| {
        let mut subject = Subject::new(&program("Lazy.hs"));
        for (call, demand, cost) in rows() {
            assert_eq!(
                subject.run(&call, Some(&demand)).unwrap().outcome.cost,
                cost,
                "{call} under {demand}"
            );
        }
    });
}

/// A value in Rocq, with `suffix` after the name of each constructor that is not flat.
fn term(program: &Program, value: &Value, suffix: &str) -> String {
    let Some(ctor) = value.ctor() else {
        return "100".to_owned();
    };
    let name = match (ctor, suffix) {
        _ if ctor.data == DataId::Z => return format!("({})%Z", value.integer().unwrap()),
        (CtorId::NIL, "A") => "NilA".to_owned(),
        (CtorId::CONS, "A") => "ConsA".to_owned(),
        _ => {
            program.data[ctor.data.0].ctors[ctor.index]
                .name
                .base
                .clone()
                + if ctor.data.is_flat() || ctor.data == DataId::T {
                    ""
                } else {
                    suffix
                }
        }
    };
    format!(
        "({name}{})",
        String::from_iter(
            value
                .fields()
                .iter()
                .map(|field| format!(" {}", term(program, field, suffix)))
        )
    )
}

#[test]
fn rocq_proves_the_module_and_computes_each_measured_cost() {
    let sandbox = Sandbox::with("Lazy.hs", program("Lazy.hs"));
    prove(&sandbox, "Lazy.hs")
        .says("proved  msortD_minimal")
        .says("proved  qsort_falls")
        .says(" 0 open");
    let mut script = "From Gen.Lazy Require Import Defs.
#[local] Instance numbers : Given.Comparisons := Given.Build_Comparisons Z Z.leb.
Ltac given f := lazymatch type of f with
  | Lub _ -> _ => given (f _) | Least _ _ -> _ => given (f _) | _ => exact f end.\n"
        .to_owned();
    on_large_stack(|| {
        let mut subject = Subject::new(&program("Lazy.hs"));
        for (text, demand, cost) in rows() {
            let (run, call) = (
                subject.run(&text, Some(&demand)).unwrap(),
                subject.call(&text),
            );
            let typed = call.program.as_ref().unwrap();
            let data = Vec::from_iter(
                call.args
                    .iter()
                    .filter(|arg| !matches!(arg.ty, Type::Fun(..))),
            );
            let name = &typed.functions[call.function.0].name.base;
            // `run` gives fuel to every recursion that is not structural, and does not look for measures.
            let is_passed = |arg: &&&Expr| arg.ty != Type::NAT || name == "primes";
            let args = String::from_iter(data.iter().filter(is_passed).map(|arg| {
                term(
                    typed,
                    &Interpreter::new(typed, 100_000).eval(arg, []).unwrap(),
                    "",
                ) + " "
            }));
            let types = if data.len() < call.args.len() {
                " numbers".to_owned()
            } else {
                " Z Z".repeat(call.type_args.len())
            };
            script += &format!(
                "Goal Tick.cost (ltac:(given (@{name}D{types})) {args}{}) = {cost}.\nProof. vm_compute. reflexivity. Qed.\n",
                term(typed, &run.demand, "A")
            );
        }
    });
    sandbox.script("out", &script).succeeds();
}

fn agrees_with_ghc(module: &str, costs: bool) {
    let text = program(&format!("{module}.hs"));
    let cases = on_large_stack(|| {
        let (mut subject, mut rng) = (Subject::new(&text), fastrand::Rng::with_seed(0));
        let calls = program(&format!("{module}.calls"));
        Vec::from_iter(calls.lines().flat_map(|call| {
            let cases = subject.cases(call, &mut rng);
            assert!(!cases.is_empty(), "{call}");
            cases
        }))
    });
    let differences = ghc::disagreements(module, &text, &cases, costs);
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
fn each_construct_has_ghcs_value_and_cost() {
    agrees_with_ghc("Language", true);
}

#[test]
fn each_library_function_has_ghcs_value() {
    agrees_with_ghc("Library", false);
}

#[test]
fn instances_of_haskells_classes_have_ghcs_values_and_costs() {
    agrees_with_ghc("Instances", true);
    agrees_with_ghc("Containers", false);
}

#[test]
fn instances_of_haskells_classes_are_proved_correct() {
    let sandbox = Sandbox::with("Instances.hs", program("Instances.hs"));
    prove(&sandbox, "Instances.hs")
        .says("proved  plus_PeanoD_spec")
        .says("proved  twiceD_spec");
    sandbox.write("Containers.hs", program("Containers.hs"));
    prove(&sandbox, "Containers.hs")
        .says("proved  sizeD_cost")
        .says("proved  largerD_spec");
}

#[test]
fn a_data_type_is_copied_for_each_type_constructor_that_it_is_given() {
    agrees_with_ghc("Layers", true);
    prove(
        &Sandbox::with("Layers.hs", program("Layers.hs")),
        "Layers.hs",
    )
    .says("proved  absorbD_spec")
    .says("proved  bothD_spec")
    .says("proved  retagD_cost");
}

#[test]
fn no_extension_is_on_unless_a_file_asks() {
    agrees_with_ghc("Compact", false);
}

#[test]
fn each_construct_is_proved_correct() {
    let sandbox = Sandbox::with("Language.hs", program("Language.hs"));
    prove(&sandbox, "Language.hs")
        .says("proved  between_falls")
        .says("proved  euclid_falls")
        .says("proved  collatzD_spec");
}
