//! Claims in Haskell's syntax, under each command.

use crate::common::Sandbox;
use crate::{program, prove, read};

fn example(name: &str) -> Sandbox {
    Sandbox::with(name, read(&format!("examples/{name}")))
}

fn without_claims(text: &str) -> String {
    let mut pieces = text.split("{-: ");
    pieces
        .next()
        .into_iter()
        .chain(pieces.map(|piece| piece.split_once("-}\n").unwrap().1))
        .collect()
}

#[test]
fn the_examples_are_proved() {
    for (name, theorem) in [("LazyQueue", "amortized_cost"), ("Sieve", "sieveD_cost")] {
        let (file, sandbox) = (format!("{name}.hs"), example(&format!("{name}.hs")));
        prove(&sandbox, &file).says(&format!("proved  {theorem}"));
        insta::assert_snapshot!(
            name,
            format!(
                "{}\n(* ----- Defs.v ----- *)\n\n{}",
                sandbox.read(&file),
                sandbox
                    .read(&format!("out/{name}/Defs.v"))
                    .split_once('\n')
                    .unwrap()
                    .1
            )
        );
    }
}

#[test]
fn infer_writes_the_claims_of_the_queue() {
    let claimed = read("examples/LazyQueue.hs");
    let sandbox = Sandbox::with("LazyQueue.hs", without_claims(&claimed));
    sandbox
        .demandgen(&[
            "infer",
            "--write",
            "--operations",
            "empty,push,pop",
            "LazyQueue.hs",
        ])
        .succeeds();
    assert_eq!(sandbox.read("LazyQueue.hs"), claimed);
}

const COUNTER: &str = "A counter, in a literate file with partial methods.

> module Counter where
> import Class
> data Bit = O | I
> newtype Counter = Counter [Bit]
> carry [] = [I]
> carry (O : bits) = I : bits
> carry (I : bits) = O : carry bits
> instance Counts Counter where zero = Counter []
>                               up (Counter bits) = Counter (carry bits)
>                               isOdd (Counter (bit : _)) = case bit of { O -> False; I -> True }
";

const CLASS: &str =
    "module Class where\nclass Counts c where\n  zero :: c\n  up :: c -> c\n  isOdd :: c -> Bool\n";

#[test]
fn claims_are_written_without_moving_a_declaration_out_of_its_column() {
    let sandbox = Sandbox::with("Counter.lhs", COUNTER);
    sandbox.write("Class.hs", CLASS);
    sandbox
        .demandgen(&[
            "infer",
            "--write",
            "--operations",
            "zero,up,isOdd",
            "Counter.lhs",
        ])
        .succeeds()
        .says("O(1)");
    prove(&sandbox, "Counter.lhs").says("proved  amortized_cost");
    crate::common::Run::of(sandbox.command("ghc").args(["-fno-code", "Counter.lhs"])).succeeds();
}

#[test]
fn a_trace_that_forces_an_error_is_not_valid() {
    let sandbox = Sandbox::with(
        "Stack.hs",
        "data Stack a = Stack [a]
{-: amortized <= 0 -}
new = Stack []
{-: amortized <= 1 -}
push x (Stack xs) = Stack (x : xs)
{-: amortized <= 1 -}
top (Stack (x : _)) = x
top (Stack xs) = slow (length xs) where slow _ = error \"empty\"
",
    );
    sandbox
        .demandgen(&["check", "Stack.hs"])
        .succeeds()
        .says("survived");
    sandbox
        .demandgen(&["replay", "Stack.hs", "s := new; t := push 4 s; top t"])
        .succeeds()
        .says("total cost 2 is within");
    sandbox
        .demandgen(&["replay", "Stack.hs", "s := new; top s"])
        .exits(1)
        .says("the program calls `error`")
        .says("Stack.hs:8:50");
}

#[test]
fn a_false_claim_is_refuted_with_a_call_that_run_takes() {
    let sandbox = Sandbox::with(
        "F.hs",
        "{-: cost <= length xs -}\ncopy [] = []\ncopy (x : xs) = x : copy xs\n",
    );
    sandbox
        .demandgen(&["check", "F.hs"])
        .exits(1)
        .says("demandgen run F.hs 'copy []' --demand '[]'");
}

#[test]
fn claims_of_every_kind_are_proved() {
    let sandbox = Sandbox::with("Claims.hs", program("Claims.hs"));
    sandbox
        .demandgen(&["check", "--effort", "0.1", "Claims.hs"])
        .succeeds();
    prove(&sandbox, "Claims.hs").says("proved  insertD_cost");
}

#[test]
fn functions_get_bounds_in_haskells_syntax() {
    let sandbox = Sandbox::with(
        "F.hs",
        "first :: Int -> [a] -> [a]\nfirst n (x : xs) | n > 0 = x : first (n - 1) xs\nfirst _ _ = []\nfrom n = n : from (n + 1)\n",
    );
    sandbox
        .demandgen(&["infer", "--write", "F.hs"])
        .succeeds()
        .says("{-: cost <= min (max 0 n) (length xs) + 1 -}")
        .says("{-: cost <= sizeX' 1 outD -}");
    prove(&sandbox, "F.hs").says("proved  fromD_cost");
}

#[test]
fn run_computes_only_what_is_read_and_reports_what_fails() {
    let sandbox = example("Sieve.hs");
    let run = |args: &[&str]| sandbox.demandgen(&[&["run", "Sieve.hs"], args].concat());
    assert_eq!(
        run(&["take 2 (from 7)", "--json"]).succeeds().json(),
        serde_json::json!({"value": "[7,8]", "cost": 3, "inputs": ["2", "7 : 8 : _"]})
    );
    run(&["primes 2", "--trace"])
        .succeeds()
        .says("| from 2   demand 2 : 3 : _");
    run(&["strike 0 [1]"]).exits(1).says("divides by zero");
    run(&["map (div 6) [2, 0]", "--demand", "3 : _"])
        .succeeds()
        .says("value:    3 : ...");
    run(&["from 1", "--max-steps", "1000"])
        .exits(1)
        .says("step limit");
}

#[test]
fn an_operation_may_be_an_operator() {
    let sandbox = Sandbox::with(
        "F.hs",
        "data Stack a = Stack [a]\nnew = Stack []\nx <| Stack xs = Stack (x : xs)\n",
    );
    sandbox
        .demandgen(&["infer", "--write", "--operations", "new,<|", "F.hs"])
        .succeeds()
        .says("amortized <= 1");
    sandbox
        .demandgen(&["replay", "F.hs", "s := new; t := (<|) 4 s"])
        .succeeds()
        .says("is within");
}

#[test]
fn the_structure_of_an_imported_module_is_not_the_sources() {
    let sandbox = example("LazyQueue.hs");
    sandbox.write(
        "Counted.hs",
        "module Counted where\nimport LazyQueue\ndata Counted q a = Counted Int (q a)\n\
         new = Counted 0 empty\nput x (Counted n q) = Counted (n + 1) (push q x)\n\
         get (Counted n q) = fmap (fmap (Counted (n - 1))) (pop q)\n",
    );
    sandbox
        .demandgen(&[
            "infer",
            "--write",
            "--operations",
            "new,put,get",
            "Counted.hs",
        ])
        .succeeds()
        .says("potential :: Counted Queue a -> CountedA QueueA b -> Int");
    assert!(
        sandbox
            .read("Counted.hs")
            .contains("{-: amortized <= 5 -}\nput")
    );
}

const WRAPPED: &str = "data Side a = Int :# [a]
newtype Queue a = Queue (Side a, Int, [a])
new = Queue (0 :# [], 0, [])
mend (n :# front) m back
  | m <= n = Queue (n :# front, m, back)
  | otherwise = Queue ((n + m) :# (front ++ reverse back), 0, [])
put x (Queue (side, m, back)) = mend side (m + 1) (x : back)
get (Queue (n :# (x : front), m, back)) = Just (x, mend ((n - 1) :# front) m back)
get _ = Nothing
";

#[test]
fn a_potential_is_found_inside_tuples_and_operators() {
    let sandbox = Sandbox::with("F.hs", WRAPPED);
    sandbox
        .demandgen(&["infer", "--write", "--operations", "new,put,get", "F.hs"])
        .succeeds()
        .says("get  {-: amortized <= 4 -}  O(1)");
    assert!(sandbox.read("F.hs").contains("Thunk ((:#~) _ field2D)"));
    prove(&sandbox, "F.hs").says("proved  amortized_cost");
}
