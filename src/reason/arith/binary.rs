//! The laws of binary numbers, as instances of the lemmas of `rocq/BinaryLaws.v`. The checker knows
//! such a number by its part above 0 and, for a `Z`, its part below.

use crate::reason::logic::law::{Law, Lemma};
use crate::reason::logic::term::{Symbol, Term, Terms};
use crate::typed::numeral::{self, N0, NPOS, XH, XI, XO, Z0, ZNEG, ZPOS};
use crate::typed::operation::{Effect, Entry, Operation, Relation};
use crate::typed::tree::{Logic, Prim};
use crate::typed::types::{DataId, Type};

impl Terms<'_> {
    pub(super) fn binary_laws(&self, unknown: Term) -> Vec<Law> {
        let (Some(entry), args) = (self.operation(unknown), self.args(unknown)) else {
            return Vec::new();
        };
        let operand = args[0];
        let law = |name: &str, statement: Term| {
            vec![(lemma(entry.module, name), vec![operand], statement)]
        };
        match (entry.effect, entry.operand, entry.result) {
            (_, DataId::ASCII, _) => Vec::new(),
            (Effect::Test(relation), ..) => Vec::from_iter(self.test_law(unknown, entry, relation)),
            (Effect::Abs, _, DataId::NAT) => law(
                "abs_nat",
                self.equal(unknown, self.add(self.up(operand), self.down(operand))),
            ),
            (Effect::Digits, DataId::POSITIVE, _) => {
                Vec::from_iter(self.size_law(unknown, operand))
            }
            (Effect::Same, data, DataId::NAT) => {
                let own = match (data, self.operation(operand)) {
                    // This is the part below 0 of another number, and has that number's laws.
                    (_, Some(inner)) if inner.effect == Effect::Opp => {
                        let number = self.args(operand)[0];
                        let twice = self.integer_law(number).filter(|(name, _)| *name == "opp");
                        let twice = twice.map(|(name, statement)| {
                            (lemma("Z", name), self.args(number), statement)
                        });
                        return [(lemma("Z", "parts"), vec![number], self.parts_law(number))]
                            .into_iter()
                            .chain(twice)
                            .collect();
                    }
                    (DataId::Z, _) => law("parts", self.parts_law(operand)),
                    (DataId::POSITIVE, _) => law("least", self.le(self.nat(1), unknown)),
                    _ => Vec::new(),
                };
                let form = if data == DataId::Z {
                    self.integer_law(operand)
                } else {
                    self.natural_law(operand)
                };
                let form = form.map(|(name, statement)| {
                    (lemma(entry.module, name), self.args(operand), statement)
                });
                own.into_iter().chain(form).collect()
            }
            _ => Vec::new(),
        }
    }

    fn operation(&self, term: Term) -> Option<Entry> {
        match self.symbol(term)? {
            Symbol::Prim(Prim::Library(operation)) => Some(operation.entry()),
            _ => None,
        }
    }

    fn library(&self, module: &str, name: &str, operand: Term) -> Term {
        let operation = Operation::named(module, name).expect("each binary type has it");
        self.prim(Prim::Library(operation), [operand])
    }

    /// The part above 0, as a `nat`.
    pub fn up(&self, number: Term) -> Term {
        match self.sort(number).ty() {
            Type::Data(DataId::Z, _) => self.library("Z", "to_nat", number),
            Type::Data(DataId::N, _) => self.library("N", "to_nat", number),
            Type::Data(DataId::POSITIVE, _) => self.library("Pos", "to_nat", number),
            _ => number,
        }
    }

    pub fn down(&self, integer: Term) -> Term {
        self.up(self.library("Z", "opp", integer))
    }

    /// The value of a term that is the part above 0 of a `Z`, if `known` has those of some such parts.
    /// A number of which nothing is known counts as 0.
    pub(super) fn part_above(
        &self,
        part: Term,
        known: &dyn Fn(Term) -> Option<i128>,
    ) -> Option<i128> {
        self.operation(part)
            .filter(|entry| (entry.module, entry.name) == ("Z", "to_nat"))?;
        Some(self.estimate(self.args(part)[0], known)?.max(0))
    }

    fn estimate(&self, integer: Term, known: &dyn Fn(Term) -> Option<i128>) -> Option<i128> {
        if let Some(above) = known(self.up(integer)) {
            return Some(above - known(self.down(integer)).unwrap_or(0));
        }
        let operand = |at: usize| self.estimate(self.args(integer)[at], known);
        match self.operation(integer).map(|entry| entry.name) {
            Some("opp") => operand(0)?.checked_neg(),
            Some("add") => operand(0)?.checked_add(operand(1)?),
            Some("sub") => operand(0)?.checked_sub(operand(1)?),
            Some("succ") => operand(0)?.checked_add(1),
            _ => Some(numeral::read(integer, &|term| self.constructed(term)).unwrap_or(0)),
        }
    }

    fn parts_law(&self, integer: Term) -> Term {
        let sides =
            [self.up(integer), self.down(integer)].map(|part| self.equal(part, self.nat(0)));
        self.logic(Logic::Or, sides)
    }

    fn test_law(&self, test: Term, entry: Entry, relation: Relation) -> Option<Law> {
        let args = self.args(test);
        let side = |own: Term, other: Term| match entry.operand {
            DataId::Z => self.add(self.up(own), self.down(other)),
            _ => self.up(own),
        };
        let (a, b) = (side(args[0], args[1]), side(args[1], args[0]));
        let holds = match relation {
            Relation::Eq => self.equal(a, b),
            Relation::Le => self.le(a, b),
            Relation::Lt => self.le(self.succ(a), b),
            Relation::Ge => self.le(b, a),
            Relation::Gt => self.le(self.succ(b), a),
            Relation::Order => return None,
        };
        Some((
            lemma(entry.module, entry.name),
            args,
            self.logic(Logic::Iff, [self.is_true(test), holds]),
        ))
    }

    fn size_law(&self, size: Term, number: Term) -> Option<Law> {
        let args = self.args(number);
        let more = || self.succ(self.library("Pos", "size_nat", args[0]));
        let (name, value) = match self.symbol(number)? {
            Symbol::Con(XH) => ("one", self.nat(1)),
            Symbol::Con(XO) => ("even", more()),
            Symbol::Con(XI) => ("odd", more()),
            _ => return None,
        };
        Some((lemma("size", name), args, self.equal(size, value)))
    }

    /// What the form of an `N` or a `positive` says.
    fn natural_law(&self, number: Term) -> Option<(&'static str, Term)> {
        let parts = Vec::from_iter(self.args(number).into_iter().map(|arg| self.up(arg)));
        let (a, one) = (parts.first().copied().unwrap_or(number), self.nat(1));
        let (name, value) = match (self.symbol(number)?, self.operation(number)) {
            (Symbol::Con(N0), _) => ("zero", self.nat(0)),
            (Symbol::Con(NPOS), _) => ("pos", a),
            (Symbol::Con(XH), _) => ("one", one),
            (Symbol::Con(XO), _) => ("even", self.add(a, a)),
            (Symbol::Con(XI), _) => ("odd", self.succ(self.add(a, a))),
            (_, Some(entry)) => {
                let same = |prim: Prim| self.prim(prim, parts.clone());
                let value = match (entry.module, entry.name) {
                    ("N", "of_nat") => a,
                    ("N" | "Pos", "succ") => self.add(a, one),
                    ("N", "pred") => self.prim(Prim::Sub, [a, one]),
                    ("Pos", "pred") => self.prim(Prim::Max, [one, self.prim(Prim::Sub, [a, one])]),
                    ("N", "div2") => self.prim(Prim::Div, [a, self.nat(2)]),
                    (_, "add") => same(Prim::Add),
                    (_, "mul") => same(Prim::Mul),
                    (_, "min") => same(Prim::Min),
                    (_, "max") => same(Prim::Max),
                    ("N", "sub") => same(Prim::Sub),
                    (_, "div") => same(Prim::Div),
                    (_, "modulo") => same(Prim::Mod),
                    _ => return None,
                };
                (entry.name, value)
            }
            _ => return None,
        };
        Some((name, self.equal(self.up(number), value)))
    }

    /// What the form of a `Z` says.
    fn integer_law(&self, number: Term) -> Option<(&'static str, Term)> {
        let args = self.args(number);
        let (a, b) = (
            *args.first().unwrap_or(&number),
            *args.last().unwrap_or(&number),
        );
        let (up, down) = (|z: Term| self.up(z), |z: Term| self.down(z));
        let (zero, one, add) = (self.nat(0), self.nat(1), |x: Term, y: Term| self.add(x, y));
        let size = |z: Term| add(up(z), down(z));
        let is = |above: Term, below: Term| {
            self.all(&[
                self.equal(up(number), above),
                self.equal(down(number), below),
            ])
        };
        let differs =
            |plus: Term, minus: Term| self.equal(add(up(number), minus), add(down(number), plus));
        let smaller = || self.le(self.succ(size(number)), size(b));
        let unless_zero = |law: Term| self.implies(&[self.le(one, size(b))], law);
        let both = |above: Prim, below: Prim| {
            is(
                self.prim(above, [up(a), up(b)]),
                self.prim(below, [down(a), down(b)]),
            )
        };
        let name = match self.symbol(number)? {
            Symbol::Con(Z0) => "zero",
            Symbol::Con(ZPOS) => "pos",
            Symbol::Con(ZNEG) => "neg",
            _ => self.operation(number)?.name,
        };
        let statement = match name {
            "zero" => is(zero, zero),
            "pos" | "of_nat" => is(up(a), zero),
            "neg" => is(zero, up(a)),
            "opp" => is(down(a), up(a)),
            "abs" => is(size(a), zero),
            "succ" => differs(add(up(a), one), down(a)),
            "pred" => differs(up(a), add(down(a), one)),
            "add" => differs(add(up(a), up(b)), add(down(a), down(b))),
            "sub" => differs(add(up(a), down(b)), add(down(a), up(b))),
            "mul" => {
                let times = |x: Term, y: Term| add(self.mul(up(a), x), self.mul(down(a), y));
                is(times(up(b), down(b)), times(down(b), up(b)))
            }
            "min" => both(Prim::Min, Prim::Max),
            "max" => both(Prim::Max, Prim::Min),
            "div" => self.implies(
                &[self.equal(add(down(a), down(b)), zero)],
                is(self.prim(Prim::Div, [up(a), up(b)]), zero),
            ),
            "div2" => self.equal(up(number), self.prim(Prim::Div, [up(a), self.nat(2)])),
            "modulo" => unless_zero(self.all(&[
                smaller(),
                self.le(up(number), up(b)),
                self.le(down(number), down(b)),
            ])),
            "rem" => unless_zero(smaller()),
            _ => return None,
        };
        Some((name, statement))
    }
}

fn lemma(kind: &str, name: &str) -> Lemma {
    Lemma::Binary(format!("{kind}_{name}"))
}
