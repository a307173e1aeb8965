//! What the checker does not know of an unknown: instances of the lemmas of `rocq/NumberLaws.v`.

use crate::reason::logic::law::{Law, Lemma};
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Symbol, Term, Terms};
use crate::typed::tree::{Logic, Prim};
use crate::typed::types::CtorId;

/// A law of `NumberLaws.v`, by its name.
type Unary = (&'static str, Vec<Term>, Term);

impl Terms<'_> {
    /// The laws of one unknown, alone and with each of the `earlier` ones.
    pub fn laws(&self, unknown: Term, earlier: impl Iterator<Item = Term>) -> Vec<Law> {
        let mut laws = Vec::from_iter(self.own_law(unknown));
        if matches!(
            self.symbol(unknown),
            Some(Symbol::Prim(Prim::Log2 | Prim::Pow | Prim::Sqrt))
        ) {
            let pairs = earlier.flat_map(|other| [(unknown, other), (other, unknown)]);
            laws.extend(pairs.filter_map(|(a, b)| self.joint_law(a, b)));
            laws.extend(self.exponent_law(unknown));
        }
        let unary = laws
            .into_iter()
            .map(|(name, args, statement)| (Lemma::Unary(name), args, statement));
        unary.chain(self.binary_laws(unknown)).collect()
    }

    fn own_law(&self, u: Term) -> Option<Unary> {
        let args = self.args(u);
        let (a, b) = (
            args.first().copied().unwrap_or(u),
            args.last().copied().unwrap_or(u),
        );
        let (yes, n) = (|flag| self.is_true(flag), |number| self.nat(number));
        let (le, eq) = (|x, y| self.le(x, y), |x, y| self.equal(x, y));
        let iff = |x, y| self.logic(Logic::Iff, [x, y]);
        let when = |x, y| self.implies(&[x], y);
        let parity = || self.prim(Prim::Mod, [a, n(2)]);
        let (name, statement) = match self.symbol(u)? {
            Symbol::Con(CtorId::TRUE) => ("Law.of_true", eq(u, u)),
            Symbol::Con(CtorId::FALSE) => ("Law.of_false", eq(u, u)),
            Symbol::Logic(Logic::Eq) if *self.sort(a) == Sort::BOOL => {
                ("Law.of_same", iff(u, iff(yes(a), yes(b))))
            }
            Symbol::Prim(prim) => match prim {
                Prim::Leb => ("Law.of_leb", iff(yes(u), le(a, b))),
                Prim::Ltb => ("Law.of_ltb", iff(yes(u), le(self.succ(a), b))),
                Prim::Eqb => ("Law.of_eqb", iff(yes(u), eq(a, b))),
                Prim::Negb => ("Law.of_negb", iff(yes(u), eq(a, self.bool(false)))),
                Prim::And => ("Law.of_andb", iff(yes(u), self.all(&[yes(a), yes(b)]))),
                Prim::Or => (
                    "Law.of_orb",
                    iff(yes(u), self.logic(Logic::Or, [yes(a), yes(b)])),
                ),
                Prim::Xorb => (
                    "Law.of_xorb",
                    iff(eq(u, self.bool(false)), iff(yes(a), yes(b))),
                ),
                Prim::BoolEqb => ("Law.of_bool_eqb", iff(yes(u), iff(yes(a), yes(b)))),
                Prim::Even => ("Law.of_even", iff(yes(u), eq(parity(), n(0)))),
                Prim::Odd => ("Law.of_odd", iff(yes(u), eq(parity(), n(1)))),
                Prim::Pred => ("Law.of_pred", eq(u, self.prim(Prim::Sub, [a, n(1)]))),
                Prim::Double => ("Law.of_double", eq(u, self.add(a, a))),
                Prim::Div2 => ("Law.of_div2", eq(u, self.prim(Prim::Div, [a, n(2)]))),
                Prim::Mod => (
                    "Law.of_mod",
                    eq(a, self.add(self.mul(b, self.prim(Prim::Div, [a, b])), u)),
                ),
                Prim::Sqrt => {
                    let above = le(self.succ(a), self.mul(self.succ(u), self.succ(u)));
                    ("Law.of_sqrt", self.all(&[le(self.mul(u, u), a), above]))
                }
                Prim::Log2 => {
                    let from = |power, bound| iff(le(n(bound), a), le(n(power), u));
                    (
                        "Law.of_log2",
                        self.all(&[le(self.mul(n(2), u), a), from(1, 2), from(2, 4), from(3, 8)]),
                    )
                }
                Prim::Pow => {
                    let facts = [
                        when(le(n(1), a), le(n(1), u)),
                        when(le(n(2), a), le(self.succ(b), u)),
                        when(eq(b, n(0)), eq(u, n(1))),
                        when(eq(b, n(1)), eq(u, a)),
                    ];
                    ("Law.of_pow", self.all(&facts))
                }
                _ => return None,
            },
            _ => return None,
        };
        Some((name, args, statement))
    }

    fn exponent_law(&self, power: Term) -> Option<Unary> {
        let [base, exponent] = self.args(power)[..] else {
            return None;
        };
        let is_sum = self.symbol(exponent) == Some(Symbol::Prim(Prim::Add));
        let [x, y] = self.args(exponent).try_into().ok().filter(|_| is_sum)?;
        let product = self.mul(
            self.prim(Prim::Pow, [base, x]),
            self.prim(Prim::Pow, [base, y]),
        );
        Some((
            "Law.of_pow_add",
            vec![base, x, y],
            self.equal(power, product),
        ))
    }

    fn joint_law(&self, u: Term, v: Term) -> Option<Unary> {
        let (Symbol::Prim(first), Symbol::Prim(second)) = (self.symbol(u)?, self.symbol(v)?) else {
            return None;
        };
        let (le, n) = (|x, y| self.le(x, y), |number| self.nat(number));
        let when = |x, y| self.implies(&[x], y);
        Some(
            match (first, second, &self.args(u)[..], &self.args(v)[..]) {
                (Prim::Log2, Prim::Log2, &[x], &[y]) => {
                    let twice = self.mul(n(2), x);
                    let facts = [
                        when(le(x, y), le(u, v)),
                        self.implies(&[le(n(1), x), le(twice, y)], le(self.succ(u), v)),
                        when(le(y, self.succ(twice)), le(v, self.succ(u))),
                    ];
                    ("Law.of_logs", vec![x, y], self.all(&facts))
                }
                (Prim::Sqrt, Prim::Sqrt, &[x], &[y]) => {
                    ("Law.of_roots", vec![x, y], when(le(x, y), le(u, v)))
                }
                (Prim::Pow, Prim::Pow, &[base, x], &[other, y]) if base == other => {
                    let next = self.mul(base, u);
                    let facts = [
                        when(le(x, y), le(u, v)),
                        when(le(self.succ(x), y), le(next, v)),
                        when(le(y, self.succ(x)), le(v, next)),
                    ];
                    (
                        "Law.of_powers",
                        vec![base, x, y],
                        when(le(n(1), base), self.all(&facts)),
                    )
                }
                (Prim::Pow, Prim::Pow, &[x, exponent], &[y, other]) if exponent == other => (
                    "Law.of_bases",
                    vec![x, y, exponent],
                    when(le(x, y), le(u, v)),
                ),
                (Prim::Pow, Prim::Log2, &[base, e], &[x]) if base == n(2) => {
                    let iff = |a, b| self.logic(Logic::Iff, [a, b]);
                    let facts = [
                        iff(le(u, x), le(e, v)),
                        iff(le(self.mul(n(2), u), x), le(self.succ(e), v)),
                    ];
                    (
                        "Law.of_pow_log",
                        vec![e, x],
                        when(le(n(1), x), self.all(&facts)),
                    )
                }
                _ => return None,
            },
        )
    }
}
