//! The time that `infer` takes on sources with their pragmas removed.

use crate::figure::Figure;
use crate::measure::{Bench, repository};
use crate::unannotated::unannotated;

const DEQUE: &str = "empty,push_front,push_back,pop_front,pop_back";
/// Each source with its operations.
const STRUCTURES: [(&str, &str); 8] = [
    ("examples/BankersQueue.v", "empty,push,pop"),
    ("examples/ImplicitQueue.v", "empty,push,pop"),
    (
        "examples/BinaryCounter.v",
        "zero,increment,decrement,is_zero",
    ),
    ("examples/Deque.v", DEQUE),
    (
        "tests/amortized/structures/PhysicistsQueue.v",
        "empty,snoc,uncons",
    ),
    ("tests/infer/programs/RealTimeQueue.v", "empty,snoc,uncons"),
    ("tests/amortized/structures/BankersDeque.v", DEQUE),
    (
        "tests/amortized/structures/RandomAccessList.v",
        "empty,push,uncons,lookup",
    ),
];

fn figure(bench: &Bench, path: &str, flags: &[&str], limit: f64) -> Figure {
    let text = std::fs::read_to_string(repository(path)).expect("it is in the repository");
    let name = path.rsplit('/').next().unwrap_or(path);
    bench.write(name, &unannotated(&text));
    let usage = bench.median(|| bench.demandgen(&[&["infer", name], flags].concat()));
    Figure::in_l(bench, &format!("`{name}`"), usage, limit)
}

pub fn functions(bench: &Bench) -> Vec<Figure> {
    vec![figure(bench, "tests/claims/Textbook.v", &[], 3.0)]
}

pub fn structures(bench: &Bench) -> Vec<Figure> {
    STRUCTURES
        .map(|(path, operations)| figure(bench, path, &["--operations", operations], 5.0))
        .into()
}
