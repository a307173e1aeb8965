//! The text of inferred pragmas, as a tree that is printed with the parentheses it needs.

use std::fmt::{self, Display, Formatter};

use pretty::RcDoc;

use crate::typed::types::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phrase {
    Number(u64),
    /// A name alone if there are no arguments.
    Apply(String, Vec<Phrase>),
    Infix(Operator, Box<Phrase>, Box<Phrase>),

    /// Patterns are phrases too.
    Match(Vec<Phrase>, Vec<(Vec<Phrase>, Phrase)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Power,
    Times,
    Over,
    Plus,
    Minus,
    Cons,
    Equal,
    AtMost,
    And,
}

const APPLICATION: u8 = 10;
const LOOSEST: u8 = 200;
const WIDTH: usize = 92;

impl Operator {
    /// Its symbol, its level, and the levels of its operands.
    fn syntax(self) -> (&'static str, u8, [u8; 2]) {
        match self {
            Operator::Power => ("^", 30, [29, 30]),
            Operator::Times => ("*", 40, [40, 39]),
            Operator::Over => ("/", 40, [40, 39]),
            Operator::Plus => ("+", 50, [50, 49]),
            Operator::Minus => ("-", 50, [50, 49]),
            Operator::Cons => ("::", 60, [59, 60]),
            Operator::Equal => ("=", 70, [69, 69]),
            Operator::AtMost => ("<=", 70, [69, 69]),
            Operator::And => ("/\\", 80, [79, 80]),
        }
    }
}

impl Phrase {
    pub fn name(name: impl Into<String>) -> Phrase {
        Phrase::Apply(name.into(), Vec::new())
    }

    pub fn wildcard() -> Phrase {
        Phrase::name("_")
    }

    pub fn apply(name: impl Into<String>, args: impl IntoIterator<Item = Phrase>) -> Phrase {
        Phrase::Apply(name.into(), args.into_iter().collect())
    }

    /// Leaves out a term 0 and a factor 1, and associates sums and products to the left.
    pub fn infix(self, operator: Operator, right: Phrase) -> Phrase {
        use Operator::{Minus, Over, Plus, Times};
        match (operator, self, right) {
            (Plus, Phrase::Number(0), other)
            | (Plus | Minus, other, Phrase::Number(0))
            | (Times, Phrase::Number(1), other)
            | (Times | Over, other, Phrase::Number(1)) => other,
            (Plus | Times, left, Phrase::Infix(inner, middle, right)) if inner == operator => {
                left.infix(operator, *middle).infix(operator, *right)
            }
            (_, left, right) => Phrase::Infix(operator, Box::new(left), Box::new(right)),
        }
    }

    pub fn scaled(self, factor: u64) -> Phrase {
        match self {
            Phrase::Number(number) => Phrase::Number(number * factor),
            _ => Phrase::Number(factor).infix(Operator::Times, self),
        }
    }

    pub fn sum(terms: impl IntoIterator<Item = Phrase>) -> Phrase {
        let add = |sum: Phrase, term| sum.infix(Operator::Plus, term);
        terms.into_iter().fold(Phrase::Number(0), add)
    }

    /// Without each `match` that only takes a value apart.
    pub fn innermost(&self) -> &Phrase {
        match self {
            Phrase::Match(_, rows) if rows.len() == 1 => rows[0].1.innermost(),
            _ => self,
        }
    }

    pub fn mentions(&self, name: &Phrase) -> bool {
        self == name
            || match self {
                Phrase::Number(_) => false,
                Phrase::Apply(_, args) => args.iter().any(|arg| arg.mentions(name)),
                Phrase::Infix(_, left, right) => left.mentions(name) || right.mentions(name),
                Phrase::Match(scrutinees, rows) => {
                    let mut parts = scrutinees.iter().chain(rows.iter().map(|(_, body)| body));
                    parts.any(|part| part.mentions(name))
                }
            }
    }

    fn document(&self, level: u8) -> RcDoc<'_> {
        let (own, document) = match self {
            Phrase::Number(number) => (0, RcDoc::as_string(number)),
            Phrase::Apply(name, args) if args.is_empty() => (0, RcDoc::text(name)),
            Phrase::Apply(name, args) => {
                let args = args
                    .iter()
                    .map(|arg| RcDoc::line().append(arg.document(0).group()));
                (
                    APPLICATION,
                    RcDoc::text(name).append(RcDoc::concat(args).nest(2)),
                )
            }
            Phrase::Infix(operator, left, right) => {
                let (symbol, own, levels) = operator.syntax();
                // The links of one chain break together.
                let operand = |phrase, level| match (Phrase::document(phrase, level), phrase) {
                    (document, Phrase::Infix(inner, ..)) if inner == operator && level == own => {
                        document
                    }
                    (document, _) => document.group(),
                };
                let chain = [
                    operand(left, levels[0]),
                    RcDoc::line(),
                    RcDoc::text(symbol),
                    RcDoc::space(),
                    operand(right, levels[1]),
                ];
                (own, RcDoc::concat(chain))
            }
            Phrase::Match(scrutinees, rows) => {
                let list = |phrases| {
                    RcDoc::intersperse(
                        <[Phrase]>::iter(phrases).map(|phrase| phrase.document(LOOSEST).group()),
                        ", ",
                    )
                };
                let rows = rows.iter().enumerate().map(|(index, (patterns, body))| {
                    let bar = RcDoc::text("| ").flat_alt(if index == 0 { "" } else { "| " });
                    let body = RcDoc::line()
                        .append(body.document(LOOSEST).group())
                        .nest(4)
                        .group();
                    RcDoc::concat([RcDoc::line(), bar, list(patterns), RcDoc::text(" =>"), body])
                });
                let head = RcDoc::text("match ")
                    .append(list(scrutinees))
                    .append(" with");
                (
                    1,
                    head.append(RcDoc::concat(rows))
                        .append(RcDoc::line())
                        .append("end"),
                )
            }
        };
        match own > level {
            true => RcDoc::text("(")
                .append(document.group().nest(2))
                .append(")"),
            false => document,
        }
    }

    /// `head :=` and then this, on lines that fit in a source.
    pub fn defining(&self, head: &str) -> String {
        let body = RcDoc::line().append(self.document(LOOSEST).group()).nest(6);
        RcDoc::text(head)
            .append(" :=")
            .append(body)
            .group()
            .pretty(WIDTH)
            .to_string()
    }
}

/// On one line.
impl Display for Phrase {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.document(LOOSEST).group().render_fmt(usize::MAX / 2, f)
    }
}

/// How a name is written from inside `modules`.
pub fn relative(name: &Name, modules: &[String]) -> String {
    let shared = name.modules.iter().zip(modules).take_while(|(a, b)| a == b);
    let parts = name.modules[shared.count()..].iter().chain([&name.base]);
    Vec::from_iter(parts.map(String::as_str)).join(".")
}

#[cfg(test)]
mod tests {
    use super::Operator::{Minus, Plus, Times};
    use super::*;

    #[test]
    fn parentheses_are_those_that_are_needed() {
        let [a, b, c] = ["a", "b", "c"].map(Phrase::name);
        let difference = b.clone().infix(Minus, c.clone());
        assert_eq!(a.clone().infix(Plus, difference).to_string(), "a + (b - c)");
        let product = a.infix(Times, Phrase::sum([b, c])).scaled(2);
        assert_eq!(
            Phrase::apply("f", [product]).to_string(),
            "f (2 * a * (b + c))"
        );
    }
}
