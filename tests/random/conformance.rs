//! The rows that GHC measured: the heap machine gives them, and so does the printed core.

use demandgen::typed::tree::{Expr, ExprKind, Pattern};
use demandgen::typed::types::Type;

use crate::common::repository;
use crate::machine::{self, Call, Outcome};
use crate::partial::Partial;
use crate::subject::Subject;

const FILES: [&str; 4] = ["Sorts", "BankersQueue", "ImplicitQueue", "Corners"];

pub fn read(path: &str) -> String {
    std::fs::read_to_string(repository(&format!("tests/conformance/{path}"))).unwrap()
}

fn literal(expr: &Expr) -> Partial {
    match &expr.kind {
        ExprKind::Nat(number) => Partial::Nat(*number),
        ExprKind::Con(ctor, fields) => Partial::Con(*ctor, fields.iter().map(literal).collect()),
        ExprKind::Lazy(inner) => literal(inner),
        other => panic!("not a literal: {other:?}"),
    }
}

fn holed(pattern: &Pattern) -> Partial {
    match pattern {
        Pattern::Nat(number) => Partial::Nat(*number),
        Pattern::Con(ctor, fields) => Partial::Con(*ctor, fields.iter().map(holed).collect()),
        _ => Partial::Hole,
    }
}

/// Checks a row with both evaluators. Its columns are a call, a demand, a cost and the inputs.
pub fn check_row(subject: &mut Subject, row: &[&str]) {
    let Subject {
        loaded, sources, ..
    } = subject;
    let parsed = loaded.call(row[0], sources);
    let parsed = parsed.unwrap_or_else(|error| panic!("{}", error.render(sources)));
    let args = parsed.args.iter().map(literal).collect();
    let call = Call {
        function: parsed.function,
        type_args: parsed.type_args,
        args,
    };
    let mut demand = |text: &str, ty: &Type| match loaded.demand(text, ty, sources) {
        Ok(demand) => holed(&demand.pattern),
        Err(error) => panic!("{}", error.render(sources)),
    };
    let inputs = row[3..].iter().zip(call.param_types(&loaded.program));
    let inputs = inputs.map(|(text, ty)| demand(text, &ty)).collect();
    let expected = Outcome {
        cost: row[2].parse().unwrap(),
        inputs,
    };
    let demand = demand(row[1], &parsed.result);
    let measured = machine::measure(subject.program(), &call, &demand).unwrap();
    assert_eq!(measured, expected, "the heap machine on {row:?}");
    let (_, measured) = subject.measure(&call, &demand).unwrap();
    assert_eq!(measured, expected, "the demand evaluator on {row:?}");
}

fn check_rows(prepare: impl Fn(Subject) -> Subject) {
    let mut count = 0;
    for name in FILES {
        let mut subject = prepare(Subject::load("Rows.v", &read(&format!("{name}.v"))).unwrap());
        for row in read(&format!("{name}.tsv")).lines() {
            check_row(&mut subject, &row.split('\t').collect::<Vec<_>>());
            count += 1;
        }
    }
    assert_eq!(count, 2_123);
}

#[test]
fn the_source_gives_every_row() {
    check_rows(|subject| subject);
}

#[test]
fn the_printed_core_gives_every_row() {
    check_rows(|subject| {
        Subject::load("Core.lzy", &subject.printed()).unwrap_or_else(|error| panic!("{error}"))
    });
}
