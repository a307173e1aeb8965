//! Every row that GHC measured, through the function behind `demandgen run`.

use demandgen::diagnostic::Sources;
use demandgen::eval::{self, Printer, Request};

use super::{load, read, sandbox};

fn agrees(name: &str, rows: usize) {
    let mut sources = Sources::default();
    let source = read(&format!("tests/conformance/{name}.v"));
    let (loaded, core) = load(&format!("{name}.v"), &source, &mut sources);
    let printer = Printer::new(&core);
    let table = read(&format!("tests/conformance/{name}.tsv"));
    assert_eq!(table.lines().count(), rows);
    for row in table.lines() {
        let columns: Vec<&str> = row.split('\t').collect();
        let call = loaded.call(columns[0], &mut sources).expect(row);
        let demand = loaded
            .demand(columns[1], &call.result, &mut sources)
            .expect(row);
        let request = Request {
            call: &call,
            demand: Some(&demand),
            max_steps: eval::DEFAULT_STEPS,
            story: false,
        };
        let run = eval::run(&loaded.program, &core, &request).expect(row);
        let mut found = vec![printer.show(&run.demand), run.outcome.cost.to_string()];
        found.extend(run.outcome.inputs.iter().map(|input| printer.show(input)));
        assert_eq!(found, columns[1..], "{}", columns[0]);
    }

    let sandbox = sandbox(&format!("tests/conformance/{name}.v"));
    for row in table.lines().step_by(100) {
        let columns: Vec<&str> = row.split('\t').collect();
        let args = [
            "run",
            &format!("{name}.v"),
            columns[0],
            "--demand",
            columns[1],
            "--json",
        ];
        let json = sandbox.demandgen(&args).succeeds().json();
        assert_eq!(json["cost"].to_string(), columns[2], "{row}");
        assert_eq!(json["inputs"], serde_json::json!(columns[3..]), "{row}");
    }
}

#[test]
fn sorts() {
    agrees("Sorts", 817);
}

#[test]
fn bankers_queue() {
    agrees("BankersQueue", 539);
}

#[test]
fn implicit_queue() {
    agrees("ImplicitQueue", 445);
}

#[test]
fn corners() {
    agrees("Corners", 322);
}
