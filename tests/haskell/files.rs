//! Files as people save them, and modules that import each other.

use crate::common::Sandbox;

#[track_caller]
fn value(sandbox: &Sandbox, file: &str, call: &str) -> String {
    sandbox
        .demandgen(&["run", file, call, "--json"])
        .succeeds()
        .json()["value"]
        .as_str()
        .unwrap()
        .to_owned()
}

const LAYOUT: &str = "f x = case x of\n\t0 -> a\n        _ ->\tb\n  where\ta = 1\n\tb = 2 -- é\n";

#[test]
fn tabs_line_ends_and_encodings_change_nothing() {
    let utf16 = Vec::from_iter(
        format!("\u{FEFF}{LAYOUT}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes),
    );
    let texts = [
        LAYOUT.to_owned(),
        LAYOUT.replace('\n', "\r\n"),
        format!("\u{FEFF}{}", LAYOUT.trim_end()),
        format!("#!/usr/bin/env runghc\n{LAYOUT}"),
        LAYOUT.replace(" = ", "\u{A0}= "),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(
            value(&Sandbox::with("F.hs", bytes), "F.hs", "map f [0, 5]"),
            "[1,2]"
        );
    }
}

#[test]
fn an_as_pattern_may_have_the_spaces_that_haskell_2010_allows() {
    let text = "f whole @ (x : rest@ (_ : _)) = x : whole ++ rest\n";
    assert_eq!(
        value(&Sandbox::with("F.hs", text), "F.hs", "f [1, 2]"),
        "[1,1,2,2]"
    );
}

#[test]
fn the_prose_of_a_literate_file_is_not_code() {
    for text in [
        "> f x = g x\n\ng x = 0\n\n> g x = x + 1\n",
        "g x = 0\n\\begin{code}\nf x = g x\n\\end{code}\nf x = (\n\\begin{code}\ng x = x + 1\n\\end{code}\n",
    ] {
        assert_eq!(value(&Sandbox::with("F.lhs", text), "F.lhs", "f 1"), "2");
    }
    Sandbox::with("F.lhs", "f x = x\n")
        .demandgen(&["core", "F.lhs"])
        .exits(1)
        .says("follows `>`");
}

#[test]
fn a_name_means_what_imports_and_exports_say() {
    let sandbox = Sandbox::with(
        "src/App/Main.hs",
        "module App.Main where
import Prelude hiding (map, (+))
import qualified Prelude as P
import Lib.Both hiding (hidden)
import qualified Lib.Two as T (name)
hidden = 9
all' _ = [name, T.name, map 1, length [1, 2], hidden, 10 + 2 + 1, 1 P.+ 2]
",
    );
    sandbox.write(
        "src/Lib/Both.hs",
        "module Lib.Both (module Lib.One, hidden) where\nimport Lib.One\nhidden = 0\n",
    );
    sandbox.write("src/Lib/One.lhs", "> module Lib.One (name, map, (+)) where\n> import Prelude hiding (map, length, (+))\n> infixr 6 +\n> name = 1\n> map x = x * 3\n> length _ = 0\n> a + b = a - b\n");
    sandbox.write("src/Lib/Two.hs", "module Lib.Two where\nname = 2\n");
    assert_eq!(
        value(&sandbox, "src/App/Main.hs", "all' ()"),
        "[1,2,3,2,9,9,3]"
    );
    sandbox.write("src/Lib/Two.hs", "module Lib.Two where\nimport App.Main\n");
    sandbox
        .demandgen(&["core", "src/App/Main.hs"])
        .exits(1)
        .says("`App.Main` depends on itself");
}

const MIXED: &str = "import qualified Data.Map as Map\ngood x = x + 1\nbad x = Map.insert x\nworse x = bad x\nmain = do\n  print (good 1)\n";

#[test]
fn only_and_keep_going_leave_out_what_is_in_the_way() {
    let sandbox = Sandbox::with("F.hs", MIXED);
    sandbox
        .demandgen(&["core", "F.hs"])
        .exits(1)
        .says("it may be from `Data.Map`");
    sandbox
        .demandgen(&["core", "F.hs", "--only", "good"])
        .succeeds()
        .says("Definition good");
    sandbox
        .demandgen(&["core", "F.hs", "--only", "god"])
        .exits(1)
        .says("did you mean `good`?");
    sandbox
        .demandgen(&["translate", "F.hs", "--keep-going", "-o", "out"])
        .succeeds()
        .says("left out `bad`")
        .says("left out `worse`")
        .says("left out `main`");
    assert!(sandbox.read("out/F/Defs.v").contains("Definition goodD"));
}

#[test]
fn names_that_rocq_has_another_use_for_compile() {
    let sandbox = Sandbox::with(
        "F.hs",
        "data Z = O | S Z | Some Int | Z
data Set a = Set { at :: a, list :: [a] }
fix end fun = let with = end in case fun of { O -> with; S nat -> fix with nat; _ -> error \"no\" }
length Set { list = fuel } undefined' = if null fuel then undefined' else Prelude.length fuel
x <*> y = (\\(+) _x -> x + _x) (-) y
größe α = [α, α `mod` 2]
",
    );
    crate::prove(&sandbox, "F.hs").says("less_star_greaterD_spec");
}
