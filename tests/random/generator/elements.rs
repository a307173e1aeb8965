//! Functions on lists of binary numbers, characters, strings or an ordered type that is never given.
//! They recurse structurally, or with a measure under one of the three plugins.

use super::Source;
use super::choices::Choices;

pub const IMPORTS: &str = "From Coq Require Import Ascii String Arith List Lia ZArith Recdef Program.Wf.
From Equations Require Import Equations.
Import ListNotations.
Lemma filter_le {A} (p : A -> bool) l : length (filter p l) <= length l.
Proof. induction l as [|a l]; simpl; [|destruct (p a); simpl]; lia. Qed.
Lemma tl_le {A} (l : list A) : length (tl l) <= length l.
Proof. destruct l; simpl; lia. Qed.
Ltac shrinks := intros; subst; simpl; first [apply le_n | apply le_n_S, filter_le | apply le_n_S, tl_le].
Local Obligation Tactic := Tactics.program_simpl; shrinks.
";

/// A type of elements. In its terms, `#` stands for an element.
struct Kind {
    /// Declares it, inside a section unless it has `Parameter`s.
    declarations: &'static str,
    ty: &'static str,
    tests: &'static [&'static str],
    values: &'static [&'static str],
}

#[rustfmt::skip]
const KINDS: &[Kind] = &[
    Kind { declarations: "", ty: "Z", tests: &["(# <? #)%Z", "Z.eq_dec # #", "Z.even #", "Z_le_gt_dec # #"], values: &["(# - #)%Z", "(-3)%Z", "Z.abs #", "(# mod #)%Z"] },
    Kind { declarations: "", ty: "N", tests: &["(# <=? #)%N", "N.eq_dec # #"], values: &["(# - #)%N", "5%N", "N.div2 #", "match # with N0 => 1%N | Npos p => Npos (xO p) end"] },
    Kind { declarations: "", ty: "positive", tests: &["(# =? #)%positive", "match # with xH => true | _ => false end"], values: &["(# + #)%positive", "xI #", "6%positive"] },
    Kind { declarations: "", ty: "ascii", tests: &["Ascii.eqb # #", "ascii_dec # #"], values: &["\"a\"%char"] },
    Kind { declarations: "", ty: "string", tests: &["String.eqb # #", "String.leb # #"], values: &["\"ab\"%string", "(# ++ #)%string"] },
    Kind { declarations: "Let gap (a b : nat) := a - b.", ty: "nat", tests: &["lt_dec # #", "match le_lt_dec # # with left _ => false | right _ => true end"], values: &["gap # #"] },
    Kind { declarations: "Variables (E : Type) (leb : E -> E -> bool).", ty: "E", tests: &["leb # #"], values: &[] },
    Kind { declarations: "Variables (E : Type) (R : E -> E -> Prop). Hypothesis lt_dec : forall a b, {R a b} + {~ R a b}.", ty: "E", tests: &["lt_dec # #"], values: &[] },
    Kind { declarations: "Context {E : Type} `{Ord E}.", ty: "E", tests: &["ltb # #", "match order # # with Lt => true | _ => false end"], values: &[] },
    Kind { declarations: "Variable O : ordered.", ty: "(carrier O)", tests: &["eq_dec O # #", "O.(below) # #"], values: &[] },
    Kind { declarations: "Parameter E : Type. Parameter leb : E -> E -> bool.", ty: "E", tests: &["leb # #"], values: &[] },
];

const BUNDLES: &str = "\
Class Ord (A : Type) := { ltb : A -> A -> bool; order : A -> A -> comparison; strict : forall a, ltb a a = false }.
Record ordered := { carrier : Type; below : carrier -> carrier -> bool; eq_dec : forall a b : carrier, {a = b} + {a <> b} }.
";

/// How many seeds in a row have every kind of element.
pub const VARIETY: u64 = KINDS.len() as u64;

pub fn generate(seed: u64) -> Source {
    let kind = &KINDS[(seed % VARIETY) as usize];
    let mut writer = Writer {
        choices: Choices::random(seed),
        kind,
        earlier: 0,
        has_tail: false,
        has_measure: false,
    };
    let functions = [0, 1 + seed % 3]
        .map(|recursion| writer.function(recursion))
        .concat();
    let body = match kind.declarations.starts_with("Parameter") {
        true => format!("{}\n{functions}", kind.declarations),
        false => format!(
            "Section Elements.\n{}\n{functions}End Elements.\n",
            kind.declarations
        ),
    };
    Source {
        extension: "v",
        text: format!("{IMPORTS}{BUNDLES}{body}"),
    }
}

struct Writer {
    choices: Choices,
    kind: &'static Kind,
    /// How many functions there are so far.
    earlier: usize,
    /// Whether `y` and `ys` are in scope.
    has_tail: bool,
    has_measure: bool,
}

impl Writer {
    fn function(&mut self, recursion: u64) -> String {
        (self.has_tail, self.has_measure) = (false, recursion > 0);
        let empty = self.list(1, false);
        self.has_tail = true;
        let cell = format!(
            "if {} then {} else {}",
            self.test("y"),
            self.list(2, true),
            self.recursive_call()
        );
        let (name, ty) = (format!("f{}", self.earlier), self.kind.ty);
        let header = format!("{name} (x : {ty}) (xs : list {ty})");
        let body = format!("match xs with [] => {empty} | y :: ys => {cell} end");
        self.earlier += 1;
        match recursion {
            0 => format!("Fixpoint {header} : list {ty} :=\n  {body}.\n"),
            1 => format!(
                "Function {header} {{measure length xs}} : list {ty} :=\n  {body}.\nProof. all: shrinks. Defined.\n"
            ),
            2 => format!(
                "Program Fixpoint {header} {{measure (length xs)}} : list {ty} :=\n  {body}.\n"
            ),
            _ => format!(
                "Equations {header} : list {ty} by wf (length xs) lt :=\n  {name} x [] := {empty};\n  {name} x (y :: ys) := {cell}.\n"
            ),
        }
    }

    fn filled(&mut self, form: &str, mut first: Option<&str>, depth: usize) -> String {
        let mut parts = form.split('#');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            text += &first
                .take()
                .map_or_else(|| self.element(depth), str::to_owned);
            text += part;
        }
        format!("({text})")
    }

    fn element(&mut self, depth: usize) -> String {
        match self.choices.pick_any(self.kind.values) {
            Some(form) if depth > 0 && self.choices.one_in(2) => self.filled(form, None, depth - 1),
            _ => self
                .choices
                .pick(&["x", "y"][..1 + usize::from(self.has_tail)])
                .to_owned(),
        }
    }

    fn test(&mut self, first: &str) -> String {
        let form = self.choices.pick(self.kind.tests);
        self.filled(form, Some(first), 1)
    }

    fn recursive_call(&mut self) -> String {
        let smaller = match self.choices.below(if self.has_measure { 3 } else { 1 }) {
            0 => "ys".to_owned(),
            1 => "(tl ys)".to_owned(),
            _ => format!(
                "(filter (fun z => if {} then false else true) ys)",
                self.test("z")
            ),
        };
        let element = self.element(1);
        format!("(f{} {element} {smaller})", self.earlier)
    }

    fn list(&mut self, depth: usize, may_recurse: bool) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 2 } else { 7 }) {
            0 if self.has_tail => "ys".to_owned(),
            1 | 2 if may_recurse => self.recursive_call(),
            3 if self.earlier > 0 => {
                format!("(f0 {} {})", self.element(1), self.list(inner, may_recurse))
            }
            4 => format!(
                "({} ++ {})%list",
                self.list(inner, may_recurse),
                self.list(inner, may_recurse)
            ),
            5 => format!(
                "(if {} then {} else {})",
                self.test("x"),
                self.list(inner, may_recurse),
                self.list(inner, may_recurse)
            ),
            _ if depth > 0 => format!("({} :: {})", self.element(2), self.list(inner, may_recurse)),
            _ => "[]".to_owned(),
        }
    }
}
