//! Families of traces that defeat every constant budget.

use demandgen::check::{Family, defeating_family};

use super::{read, sandbox, with_subject};

fn family(path: &str) -> Option<Family> {
    with_subject(path, &read(path), defeating_family)
}

#[test]
fn the_two_list_queue_is_defeated_by_popping_one_version() {
    let path = "tests/conformance/TwoListQueue.v";
    let family = family(path).unwrap();
    assert_eq!(
        family.description,
        "`empty`; then `push` (with rising values) n times; \
         then, again and again from that same version, `pop`"
    );
    for member in &family.members {
        assert_eq!(member.operations, 2 * member.n + 1);
        assert!(member.cost >= (member.n * member.n) as u64);
    }
    let first = &family.members[0];
    sandbox(path)
        .demandgen(&["replay", "TwoListQueue.v", &first.trace])
        .says(&format!("total cost {} ", first.cost));
}

#[test]
fn operations_whose_cost_grows_are_defeated() {
    for path in [
        "tests/eval/programs/Heap.v",
        "tests/eval/programs/ConstantBinomial.v",
        "tests/amortized/structures/FingerTree.v",
        "tests/amortized/structures/RandomAccessList.v",
        "tests/amortized/structures/SkewHeap.v",
    ] {
        let members = family(path).expect(path).members;
        let rates = Vec::from_iter(members.iter().map(|m| m.cost as f64 / m.operations as f64));
        assert!(
            rates.is_sorted() && rates[rates.len() - 1] > 2.0 * rates[0],
            "{path}: {rates:?}"
        );
    }
}

#[test]
fn structures_of_constant_cost_have_no_family_whatever_their_budgets() {
    for path in [
        "examples/BankersQueue.v",
        "examples/BinaryCounter.v",
        "examples/Deque.v",
        "examples/ImplicitQueue.v",
        "tests/amortized/structures/PhysicistsQueue.v",
        "tests/eval/programs/CheapBootstrapped.v",
    ] {
        assert!(family(path).is_none(), "{path}: {:?}", family(path));
    }
}

#[test]
fn a_file_without_operations_has_no_family() {
    assert!(family("examples/Sorts.v").is_none());
}
