//! The last step of a path: a problem and its certificate, for `rocq/Linear.v`.

use super::terms::Writer;
use crate::app;
use crate::gallina::tree::{self as rocq, Infix, LetKind, Local};
use crate::reason::arith::certificate::Certificate;
use crate::reason::arith::problem::{Formula, Number};
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::Term;
use crate::reason::path::proof::Leaf;
use crate::typed::tree::Prim;

/// Rocq keeps a larger numeral as its digits.
const LARGEST_UNARY: u64 = 5000;

fn lin(name: &'static str) -> rocq::Term {
    rocq::Term::lib("Linear", name)
}

struct Problem<'a> {
    writer: &'a Writer<'a>,
    unknowns: &'a [Term],
    names: Vec<Local>,
}

/// The two arguments of the tactic `certified`.
pub fn certified(writer: &Writer, leaf: &Leaf) -> [rocq::Term; 2] {
    let hint = |unknown: &Term| {
        if *writer.terms.sort(*unknown) == Sort::NAT {
            "n"
        } else {
            "p"
        }
    };
    let names = leaf
        .unknowns
        .iter()
        .map(|unknown| Local::new(hint(unknown)))
        .collect();
    let problem = Problem {
        writer,
        unknowns: &leaf.unknowns,
        names,
    };
    let shown = app!(lin("Lin.Show"), problem.formula(leaf.formula));
    let named = leaf.unknowns.iter().zip(&problem.names).rev();
    let named = named.fold(shown, |rest, (unknown, name)| {
        rocq::Term::let_in(LetKind::Unknown, name, problem.unknown(*unknown), rest)
    });
    [named, certificate(&leaf.certificate)]
}

impl Problem<'_> {
    fn name(&self, unknown: Term) -> rocq::Term {
        let position = self.unknowns.iter().position(|other| *other == unknown);
        (&self.names[position.expect("the problem has named its unknowns")]).into()
    }

    fn unknown(&self, term: Term) -> rocq::Term {
        let terms = self.writer.terms;
        match (&*terms.sort(term), terms.as_number(term)) {
            (_, Number::Result(op, a, b)) => {
                let op = match op {
                    Prim::Sub => "Lin.Sub",
                    Prim::Min => "Lin.Min",
                    Prim::Max => "Lin.Max",
                    Prim::Div => "Lin.Div",
                    _ => "Lin.Mod",
                };
                app!(lin("Lin.Result"), lin(op), self.number(a), self.number(b))
            }
            (Sort::Prop, _) => app!(lin("Lin.Opaque"), self.writer.term(term)),
            (sort, _) if *sort == Sort::BOOL => app!(lin("Lin.Flag"), self.writer.term(term)),
            _ => app!(lin("Lin.Number"), self.writer.term(term)),
        }
    }

    fn number(&self, term: Term) -> rocq::Term {
        match self.writer.terms.as_number(term) {
            Number::Literal(number @ ..=LARGEST_UNARY) => number.into(),
            Number::Literal(number) => {
                let digits = number.to_string().into_bytes().into_iter();
                let digits = digits.map(|digit| rocq::Term::Nat((digit - b'0').into()));
                app!(lin("Lin.Large"), rocq::Term::List(digits.collect()))
            }
            Number::Succ(a) => app!(lin("Lin.Succ"), self.number(a)),
            Number::Add(a, b) => rocq::Term::infix(Infix::Add, self.number(a), self.number(b)),
            Number::Mul(a, b) => rocq::Term::infix(Infix::Mul, self.number(a), self.number(b)),
            Number::Result(..) | Number::Unknown => self.name(term),
        }
    }

    fn formula(&self, term: Term) -> rocq::Term {
        let numbers = |op, a, b| rocq::Term::infix(op, self.number(a), self.number(b));
        let formulas = |op, a, b| rocq::Term::infix(op, self.formula(a), self.formula(b));
        match self.writer.terms.as_formula(term) {
            Formula::Le(a, b) => numbers(Infix::Le, a, b),
            Formula::Eq(a, b) => numbers(Infix::Eq, a, b),
            Formula::Flag(flag, value) => app!(
                lin(if value { "Lin.Yes" } else { "Lin.No" }),
                self.name(flag)
            ),
            Formula::Constant(truth) => lin(if truth { "Lin.Top" } else { "Lin.Bot" }),
            Formula::And(a, b) => formulas(Infix::And, a, b),
            Formula::Or(a, b) => formulas(Infix::Or, a, b),
            Formula::Implies(a, b) => formulas(Infix::Arrow, a, b),
            Formula::Opaque => app!(lin("Lin.Holds"), self.name(term)),
        }
    }
}

fn certificate(own: &Certificate) -> rocq::Term {
    let numbers =
        |numbers: Vec<u64>| rocq::Term::List(numbers.into_iter().map(rocq::Term::Nat).collect());
    match own {
        Certificate::Sum(terms) => app!(
            lin("Lin.Sum"),
            numbers(
                terms
                    .iter()
                    .flat_map(|(c, fact)| [*c, *fact as u64])
                    .collect()
            )
        ),
        Certificate::Times(i, j, rest) => {
            app!(lin("Lin.Times"), *i as u64, *j as u64, certificate(rest))
        }
        Certificate::Cases(fact, sides) => {
            app!(lin("Lin.Cases"), *fact as u64).app(sides.iter().map(certificate))
        }
        Certificate::Decide(bound, sides) => {
            let [unknown, other] = [Some(bound.unknown), bound.other]
                .map(|side| numbers(side.into_iter().map(|x| x as u64).collect()));
            app!(lin("Lin.Decide"), unknown, other, bound.by).app(sides.iter().map(certificate))
        }
    }
}
