//! Source programs of any size.

const PRELUDE: &str = "From Coq Require Import Arith Bool List.
Import ListNotations.

Fixpoint bump (xs : list nat) : list nat :=
  match xs with [] => [] | x :: rest => S x :: bump rest end.
";

/// Checks the cost too, so that the computation cannot be skipped.
pub const TAKE_1000: &str = "From Gen.Sorts Require Import Defs.
Goal let xs := seq 0 1000 in Tick.cost (takeD 1000 xs (exact xs : listA nat)) = 1001.
Proof. vm_compute. reflexivity. Qed.
";

/// A true claim on which every search goes on until its work is used up.
pub const OUT_OF_REACH: &str = "From Coq Require Import Arith List.
Import ListNotations.

(*@ cost <= 2 ^ (length xs + 3) *)
Fixpoint choices (k : nat) (xs : list nat) : list (list nat) :=
  match xs, k with
  | _, 0 => [ [] ]
  | [], _ => []
  | x :: rest, S j => map (cons x) (choices j rest) ++ choices k rest
  end.
";

/// One function that binds `count` values in a row, each made from the one before.
fn chain(count: usize, value: impl Fn(usize) -> String) -> String {
    let bind = |index| format!("  let xs{} := {} in\n", index + 1, value(index));
    let lets: String = (0..count).map(bind).collect();
    format!("{PRELUDE}\nDefinition chain (xs0 : list nat) : list nat :=\n{lets}  xs{count}.\n")
}

pub fn suspended_calls(count: usize) -> String {
    chain(count, |index| format!("bump xs{index}"))
}

pub fn non_tail_matches(count: usize) -> String {
    chain(count, |index| {
        format!("match xs{index} with [] => xs0 | x :: rest => x :: bump rest end")
    })
}

/// Recursive functions like `insert`, each of which also calls the one before.
pub fn functions(count: usize) -> String {
    annotated_functions(count, "")
}

pub fn claimed_functions(count: usize) -> String {
    annotated_functions(count, "(*@ cost <= length xs + 1 *)\n")
}

fn annotated_functions(count: usize, pragma: &str) -> String {
    let function = |index: usize| {
        let earlier = match index {
            0 => "bump".to_owned(),
            _ => format!("f{} x", index - 1),
        };
        format!(
            "
{pragma}Fixpoint f{index} (x : nat) (xs : list nat) : list nat :=
  match xs with
  | [] => [x]
  | y :: ys => if y <=? x then y :: f{index} x ys else {earlier} ys
  end.
"
        )
    };
    std::iter::once(PRELUDE.to_owned())
        .chain((0..count).map(function))
        .collect()
}
