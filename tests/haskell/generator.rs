//! Random Haskell programs that are well typed and end.

use fastrand::Rng;

/// What every program can use.
pub const PREAMBLE: &str = "{-# LANGUAGE BangPatterns, ExtendedDefaultRules, FlexibleContexts #-}
module Random where
default (Integer)
infixr 5 <+>
infixl 7 %%
data Tree = Leaf | Fork Tree !Integer Tree | Tag { label :: Char, below :: Tree } deriving (Eq, Show)
newtype Wrap = Wrap [Integer]
class Weigh a where
  weigh :: a -> Integer
  heavy :: a -> Bool
  heavy x = weigh x > 3
instance Weigh Tree where
  weigh Leaf = 0
  weigh (Fork l n r) = weigh l + n + weigh r
  weigh t = weigh (below t)
instance Weigh Integer where
  weigh n = abs n
instance Weigh a => Weigh [a] where
  weigh [] = 0
  weigh (x : xs) = weigh x + weigh xs
(<+>), (%%) :: Integer -> Integer -> Integer
a <+> b = a - b
a %% _ = a + 1
apply _ [] = []
apply f (x : xs) = f x : apply f xs
keep _ [] = []
keep p (x : xs) | p x = x : keep p xs | otherwise = keep p xs
fold _ z [] = z
fold f z (x : xs) = f x (fold f z xs)
front :: Integer -> [a] -> [a]
front n (x : xs) | n > 0 = x : front (n - 1) xs
front _ _ = []
from :: Integer -> [Integer]
from n = n : from (n + 1)
place x [] = [x]
place x ys@(y : rest) = if x < y then x : ys else y : place x rest
";

#[derive(Clone, Copy, PartialEq, Debug)]
enum Ty {
    Int,
    Bool,
    Char,
    List,
    Maybe,
    Pair,
    Tree,
    Either,
    Wrap,
}

use Ty::*;

/// A demand cannot tell whether a `newtype` is forced, so no result has one.
const RESULTS: [Ty; 12] = [
    Int, Int, List, List, List, Bool, Maybe, Pair, Tree, Tree, Either, Char,
];

impl Ty {
    fn text(self) -> &'static str {
        [
            "Integer",
            "Bool",
            "Char",
            "[Integer]",
            "Maybe Integer",
            "(Integer, [Integer])",
            "Tree",
            "Either Integer Bool",
            "Wrap",
        ][self as usize]
    }

    fn constructors(self) -> &'static [(&'static str, &'static [Ty])] {
        match self {
            Int | Char => &[],
            Bool => &[("True", &[]), ("False", &[])],
            List => &[
                ("[]", &[]),
                ("(# : #)", &[Int, List]),
                ("(# : #)", &[Int, List]),
                ("[#, #]", &[Int, Int]),
            ],
            Maybe => &[("Nothing", &[]), ("(Just #)", &[Int])],
            Pair => &[("(#, #)", &[Int, List])],
            Tree => &[
                ("Leaf", &[]),
                ("(Fork # # #)", &[Tree, Int, Tree]),
                ("(Tag { label = #, below = # })", &[Char, Tree]),
            ],
            Either => &[("(Left #)", &[Int]), ("(Right #)", &[Bool])],
            Wrap => &[("(Wrap #)", &[List])],
        }
    }

    /// Expressions of this type. `@` is a function from numbers to numbers, and `?` a test.
    fn forms(self) -> &'static [(&'static str, &'static [Ty])] {
        match self {
            Int => &[
                ("(# + # * # - #)", &[Int, Int, Int, Int]),
                ("(# <+> # %% # <+> #)", &[Int, Int, Int, Int]),
                ("(- # + #)", &[Int, Int]),
                ("(# `div` 2)", &[Int]),
                ("(# `mod` (abs # + 1))", &[Int, Int]),
                ("(max # #)", &[Int, Int]),
                ("(fst #)", &[Pair]),
                ("(weigh (# :: Tree))", &[Tree]),
                ("(weigh (# :: [Integer]))", &[List]),
                ("(fold (<+>) # #)", &[Int, List]),
                ("(maybe # @ #)", &[Int, Maybe]),
                ("(@ . @ $ #)", &[Int]),
                ("(@ $! #)", &[Int]),
                ("(const # #)", &[Int, List]),
            ],
            Bool => &[
                ("(# < #)", &[Int, Int]),
                ("(# == #)", &[Int, Int]),
                ("(# && # || #)", &[Bool, Bool, Bool]),
                ("(not #)", &[Bool]),
                ("(heavy (# :: Tree))", &[Tree]),
                ("(# == #)", &[Tree, Tree]),
                ("(# <= #)", &[List, List]),
                ("(# > #)", &[Pair, Pair]),
                ("(# /= #)", &[Maybe, Maybe]),
                ("(# >= #)", &[Char, Char]),
                ("(fold (\\x rest -> ? x || rest) False #)", &[List]),
            ],
            List => &[
                ("(apply @ #)", &[List]),
                ("(keep ? #)", &[List]),
                ("(front (# `mod` 4) (from #))", &[Int, Int]),
                ("(place # #)", &[Int, List]),
                ("(snd #)", &[Pair]),
                ("(fold (:) # #)", &[List, List]),
                ("(apply @ . keep ? $ #)", &[List]),
            ],
            Tree => &[("((Tag 'u' #) { label = # })", &[Tree, Char])],
            _ => &[],
        }
    }
}

#[derive(Clone)]
struct Function {
    name: String,
    params: Vec<Ty>,
    result: Ty,
}

#[derive(Clone, Default)]
struct Scope {
    variables: Vec<(String, Ty)>,
    functions: Vec<Function>,
    /// The function being defined, and what it may be given as its first argument.
    smaller: Option<(Function, Vec<String>)>,
}

pub struct Program {
    pub text: String,
    pub calls: Vec<String>,
}

struct Generator {
    rng: Rng,
    names: usize,
    prefix: String,
}

pub fn generate(seed: u64) -> Program {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        names: 0,
        prefix: format!("s{seed}_"),
    };
    let (mut scope, mut text, mut calls) = (Scope::default(), String::new(), Vec::new());
    for _ in 0..generator.rng.usize(2..5) {
        let (function, lines) = generator.function(&scope, 3, "\n  ");
        text += &(lines.join("\n") + "\n");
        for _ in 0..2 {
            let args = String::from_iter(
                function
                    .params
                    .iter()
                    .map(|ty| format!(" {}", generator.literal(*ty, 3))),
            );
            calls.push(format!(
                "({}{args} :: {})",
                function.name,
                function.result.text()
            ));
        }
        scope.functions.push(function);
    }
    Program { text, calls }
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        self.rng.choice(choices).cloned()
    }

    fn ty(&mut self) -> Ty {
        if self.chance(8) {
            Wrap
        } else {
            RESULTS[self.rng.usize(..RESULTS.len())]
        }
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn fill(
        &mut self,
        (form, parts): (&str, &[Ty]),
        mut part: impl FnMut(&mut Self, Ty) -> String,
    ) -> String {
        let mut parts = parts.iter();
        form.chars()
            .map(|sign| {
                if sign == '#' {
                    part(self, *parts.next().unwrap())
                } else {
                    sign.to_string()
                }
            })
            .collect()
    }

    /// Without the annotation, GHC might not find its type.
    fn built(
        &mut self,
        ty: Ty,
        choice: (&str, &[Ty]),
        part: impl FnMut(&mut Self, Ty) -> String,
    ) -> String {
        let text = self.fill(choice, part);
        if ty == Either || choice.1.is_empty() && ty != Tree && ty != Bool {
            format!("({text} :: {})", ty.text())
        } else {
            text
        }
    }

    fn literal(&mut self, ty: Ty, depth: usize) -> String {
        let all = ty.constructors();
        match ty {
            Int => match self.rng.i32(-2..7) {
                negative @ ..0 => format!("({negative})"),
                number => number.to_string(),
            },
            Char => format!("'{}'", self.rng.char('a'..='c')),
            _ => {
                let choice = all[if depth == 0 {
                    0
                } else {
                    self.rng.usize(..all.len())
                }];
                self.built(ty, choice, |this, ty| {
                    this.literal(ty, depth.saturating_sub(1))
                })
            }
        }
    }

    /// Adds its variables to `bound`.
    fn pattern(&mut self, ty: Ty, depth: usize, bound: &mut Vec<(String, Ty)>) -> String {
        let mut variable = |this: &mut Self| {
            bound.push((this.name("x"), ty));
            bound[bound.len() - 1].0.clone()
        };
        match self.rng.u8(..if depth == 0 { 6 } else { 20 }) {
            0 => "_".to_owned(),
            1..=5 => variable(self),
            6 => format!("(!{})", variable(self)),
            7 => format!(
                "{}@({})",
                variable(self),
                self.pattern(ty, depth - 1, bound)
            ),
            8 if matches!(ty, Pair | Wrap) || self.chance(10) => {
                format!("(~({}))", self.pattern(ty, depth, bound))
            }
            _ => match self.pick(ty.constructors()) {
                Some(choice) => self.fill(choice, |this, ty| this.pattern(ty, depth - 1, bound)),
                None => self.literal(ty, 0),
            },
        }
    }

    fn unary(&mut self, scope: &Scope, result: Ty, depth: usize) -> String {
        let fitting = Vec::from_iter(
            scope
                .functions
                .iter()
                .filter(|function| {
                    function.result == result && function.params.last() == Some(&Int)
                })
                .cloned(),
        );
        match (self.rng.u8(..4), self.pick(&fitting)) {
            (0 | 1, Some(function)) => format!(
                "({}{})",
                function.name,
                self.arguments(scope, &function.params[..function.params.len() - 1], depth)
            ),
            (2, _) => format!(
                "({} {})",
                if result == Int { "<+>" } else { "<" },
                self.expr(scope, Int, depth)
            ),
            _ => {
                let (name, mut inner) = (
                    self.name("x"),
                    Scope {
                        smaller: None,
                        ..scope.clone()
                    },
                );
                inner.variables.push((name.clone(), Int));
                format!("(\\{name} -> {})", self.expr(&inner, result, depth))
            }
        }
    }

    fn arguments(&mut self, scope: &Scope, types: &[Ty], depth: usize) -> String {
        types
            .iter()
            .map(|ty| format!(" {}", self.expr(scope, *ty, depth)))
            .collect()
    }

    fn expr(&mut self, scope: &Scope, ty: Ty, depth: usize) -> String {
        let variables = Vec::from_iter(
            scope
                .variables
                .iter()
                .filter(|(_, own)| *own == ty)
                .map(|(name, _)| name.clone()),
        );
        let Some(depth) = depth.checked_sub(1) else {
            return self
                .pick(&variables)
                .filter(|_| self.chance(85))
                .unwrap_or_else(|| self.literal(ty, 1));
        };
        if let Some((function, smaller)) = scope
            .smaller
            .as_ref()
            .filter(|(function, smaller)| function.result == ty && !smaller.is_empty())
            && self.chance(40)
        {
            return format!(
                "({} {}{})",
                function.name,
                self.pick(smaller).unwrap(),
                self.arguments(scope, &function.params[1..], depth.min(1))
            );
        }
        let functions = Vec::from_iter(
            scope
                .functions
                .iter()
                .filter(|function| function.result == ty)
                .cloned(),
        );
        let other = self.ty();
        match (
            self.rng.u8(..20),
            self.pick(&functions),
            self.pick(ty.forms()),
            self.pick(ty.constructors()),
        ) {
            (0..=4, Some(function), ..) => format!(
                "({}{})",
                function.name,
                self.arguments(scope, &function.params, depth)
            ),
            (0..=8, _, Some(form), _) => {
                let signs = Vec::from_iter(form.0.split_inclusive(['@', '?']));
                let mut parts = form.1;
                String::from_iter(signs.into_iter().map(|piece| {
                    let (own, later) = parts.split_at(piece.matches('#').count());
                    parts = later;
                    let text = self.fill((piece.trim_end_matches(['@', '?']), own), |this, ty| {
                        this.expr(scope, ty, depth)
                    });
                    match piece.chars().last() {
                        Some('@') => text + &self.unary(scope, Int, depth.min(1)),
                        Some('?') => text + &self.unary(scope, Bool, depth.min(1)),
                        _ => text,
                    }
                }))
            }
            (0..=12, .., Some(choice)) => {
                self.built(ty, choice, |this, ty| this.expr(scope, ty, depth))
            }
            (13, ..) => self.fill(("(if # then # else #)", &[Bool, ty, ty]), |this, ty| {
                this.expr(scope, ty, depth)
            }),
            (14, ..) => self.fill(("(# `seq` #)", &[other, ty]), |this, ty| {
                this.expr(scope, ty, depth)
            }),
            (15 | 16, ..) => {
                let rows = Vec::from_iter((0..self.rng.usize(1..4)).map(|_| {
                    let mut inner = scope.clone();
                    self.pattern(other, 2, &mut inner.variables)
                        + &self.rhs(&inner, ty, depth, "->", " ")
                }));
                let last = if self.chance(92) {
                    format!("; _ -> {}", self.expr(scope, ty, 0))
                } else {
                    String::new()
                };
                format!(
                    "(case {} of {{ {}{last} }})",
                    self.expr(scope, other, depth),
                    rows.join("; ")
                )
            }
            (17 | 18, ..) => {
                let (inner, bindings) = self.bindings(scope, depth);
                format!(
                    "(let {{ {} }} in {})",
                    bindings.join("; "),
                    self.expr(&inner, ty, depth)
                )
            }
            _ if self.chance(4) => format!("(error \"no\" :: {})", ty.text()),
            _ => self.expr(scope, ty, 0),
        }
    }

    fn bindings(&mut self, scope: &Scope, depth: usize) -> (Scope, Vec<String>) {
        let (mut inner, mut bindings) = (scope.clone(), Vec::new());
        for _ in 0..self.rng.usize(1..3) {
            let (kind, mut bound) = (self.rng.u8(..6), Vec::new());
            if kind < 2 && depth > 0 {
                let (function, lines) = self.function(
                    &Scope {
                        smaller: None,
                        ..inner.clone()
                    },
                    depth.min(2),
                    " ",
                );
                inner.functions.push(function);
                bindings.push(lines.join("; "));
                continue;
            }
            let ty = if kind == 2 { Pair } else { self.ty() };
            let pattern = match kind {
                2 => self.fill(Pair.constructors()[0], |this, ty| {
                    this.pattern(ty, 0, &mut bound)
                }),
                _ => {
                    bound.push((self.name("v"), ty));
                    format!("{}{}", if self.chance(12) { "!" } else { "" }, bound[0].0)
                }
            };
            bindings.push(format!("{pattern} = {}", self.expr(&inner, ty, depth)));
            inner.variables.extend(bound);
        }
        self.rng.shuffle(&mut bindings);
        (inner, bindings)
    }

    /// What follows the patterns of a row. `gap` stands before each guard and before `where`.
    fn rhs(&mut self, scope: &Scope, ty: Ty, depth: usize, sign: &str, gap: &str) -> String {
        let (scope, bindings) = if depth > 1 && self.chance(30) {
            self.bindings(scope, depth - 1)
        } else {
            (scope.clone(), Vec::new())
        };
        let mut text = String::new();
        for _ in 0..if self.chance(35) {
            self.rng.usize(1..3)
        } else {
            0
        } {
            let mut inner = scope.clone();
            let guard = match self.rng.u8(..5) {
                0 => {
                    let subject = self.ty();
                    format!(
                        "{} <- {}",
                        self.pattern(subject, 1, &mut inner.variables),
                        self.expr(&scope, subject, 1)
                    )
                }
                1 => format!(
                    "{}, {}",
                    self.expr(&scope, Bool, 1),
                    self.expr(&scope, Bool, 1)
                ),
                _ => self.expr(&scope, Bool, 1),
            };
            text += &format!("{gap}| {guard} {sign} {}", self.expr(&inner, ty, depth));
        }
        if text.is_empty() {
            text = format!(" {sign} {}", self.expr(&scope, ty, depth));
        }
        match (&bindings[..], gap) {
            ([], _) => text,
            (_, " ") => format!("{text} where {{ {} }}", bindings.join("; ")),
            _ => format!(
                "{text}{gap}where{}",
                String::from_iter(bindings.iter().map(|binding| format!("{gap}  {binding}")))
            ),
        }
    }

    /// Its signature, if it gets one, and its equations.
    fn function(&mut self, scope: &Scope, depth: usize, gap: &str) -> (Function, Vec<String>) {
        let first = self.pick(&[List, List, Tree, Int, Maybe]).unwrap();
        let params = Vec::from_iter(
            [first]
                .into_iter()
                .chain((0..self.rng.usize(..3)).map(|_| self.ty())),
        );
        let function = Function {
            name: self.name(&self.prefix.clone()),
            params,
            result: self.pick(&RESULTS).unwrap(),
        };
        let types = String::from_iter(
            function
                .params
                .iter()
                .map(|ty| format!("{} -> ", ty.text())),
        );
        let mut lines = Vec::from_iter(
            self.chance(60)
                .then(|| format!("{} :: {types}{}", function.name, function.result.text())),
        );
        let counts_down = first == Int && self.chance(60);
        for row in 0..self.rng.usize(1..4) {
            let (mut inner, mut own) = (scope.clone(), Vec::new());
            let (head, smaller) = if counts_down && row == 0 {
                let name = self.name("n");
                own.push((name.clone(), Int));
                lines.push(format!(
                    "{} {name}{} | {name} <= 0 || {name} > 6 = {}",
                    function.name,
                    " _".repeat(function.params.len() - 1),
                    self.expr(scope, function.result, 1)
                ));
                (
                    name.clone(),
                    vec![format!("({name} - 1)"), format!("({name} `div` 2)")],
                )
            } else if let Some(choice) = self.pick(first.constructors()).filter(|_| self.chance(80))
            {
                let head = self.fill(choice, |this, ty| this.pattern(ty, 1, &mut own));
                let parts = own.iter().filter(|(_, ty)| *ty == first).map(|(name, _)| {
                    if first == List && self.rng.u8(..5) == 0 {
                        format!("(keep odd {name})")
                    } else {
                        name.clone()
                    }
                });
                (head, parts.collect())
            } else {
                (self.pattern(first, 1, &mut own), Vec::new())
            };
            inner.variables.extend(own);
            inner.smaller = Some((function.clone(), smaller));
            let others = String::from_iter(function.params[1..].iter().map(|ty| {
                let depth = self.rng.usize(..3);
                format!(" {}", self.pattern(*ty, depth, &mut inner.variables))
            }));
            lines.push(format!(
                "{} {head}{others}{}",
                function.name,
                self.rhs(&inner, function.result, depth, "=", gap)
            ));
        }
        if self.chance(92) {
            lines.push(format!(
                "{}{} = {}",
                function.name,
                " _".repeat(function.params.len()),
                self.expr(scope, function.result, 1)
            ));
        }
        (function, lines)
    }
}
