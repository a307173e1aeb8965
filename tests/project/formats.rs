//! Folders that earlier releases wrote, with their users' proofs. Nothing in `formats/` may change.

use crate::common::{Sandbox, repository};
use crate::prove;

fn still_proves(format: &str, module: &str) {
    let (sandbox, stored) = (
        Sandbox::new(),
        repository(&format!("tests/project/formats/{format}")),
    );
    sandbox.copy(&stored, ".");
    let run = prove(&sandbox, &["--strict", &format!("{module}.v")])
        .succeeds()
        .says("proved  amortized_cost");
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);

    let mut proofs = 0;
    for entry in std::fs::read_dir(format!("{stored}/out/{module}/Proofs")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        if !text.contains("Admitted") {
            assert_eq!(
                sandbox.read(&format!(
                    "out/{module}/Proofs/{}",
                    path.file_name().unwrap().display()
                )),
                text
            );
            proofs += 1;
        }
    }
    assert!(proofs >= 4);
}

#[test]
fn format_1_with_a_deque() {
    still_proves("1", "BankersDeque");
}

#[test]
fn format_1_with_a_finger_tree() {
    still_proves("1", "FingerTree");
}
