//! The text of inferred pragmas, as a tree that is printed with the parentheses it needs.

use std::fmt::{self, Display, Formatter};

use crate::typed::types::{Name, Passing};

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
    Equal,
    AtMost,
    And,
}

const APPLICATION: u8 = 10;
const LOOSEST: u8 = 200;
/// A longer sum, conjunction or `match` may be spread over lines.
const WIDTH: usize = 76;

impl Operator {
    /// Its symbol, its level, and the levels of its operands.
    fn syntax(self) -> (&'static str, u8, [u8; 2]) {
        match self {
            Operator::Power => ("^", 30, [29, 30]),
            Operator::Times => ("*", 40, [40, 39]),
            Operator::Over => ("/", 40, [40, 39]),
            Operator::Plus => ("+", 50, [50, 49]),
            Operator::Minus => ("-", 50, [50, 49]),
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

    fn write(&self, f: &mut Formatter, level: u8, indent: usize) -> fmt::Result {
        let own = match self {
            Phrase::Apply(_, args) if !args.is_empty() => APPLICATION,
            Phrase::Infix(operator, ..) => operator.syntax().1,
            Phrase::Match(..) => 1,
            _ => 0,
        };
        let list = |f: &mut Formatter, phrases: &[Phrase]| {
            phrases.iter().enumerate().try_for_each(|(index, phrase)| {
                f.write_str(if index == 0 { "" } else { ", " })?;
                phrase.write(f, LOOSEST, indent)
            })
        };
        f.write_str(if own > level { "(" } else { "" })?;
        match self {
            Phrase::Number(number) => write!(f, "{number}")?,
            Phrase::Apply(name, args) => {
                f.write_str(name)?;
                for arg in args {
                    f.write_str(" ")?;
                    arg.write(f, 0, indent)?;
                }
            }
            Phrase::Infix(operator, left, right) => {
                let (symbol, _, levels) = operator.syntax();
                left.write(f, levels[0], indent)?;
                match indent > 0 && self.to_string().len() > WIDTH && own >= Operator::Plus.syntax().1 {
                    true => write!(f, "\n{:indent$}{symbol} ", "")?,
                    false => write!(f, " {symbol} ")?,
                }
                right.write(f, levels[1], indent)?;
            }
            Phrase::Match(scrutinees, rows) => {
                f.write_str("match ")?;
                list(f, scrutinees)?;
                f.write_str(" with")?;
                let is_tall = indent > 0 && self.to_string().len() > WIDTH;
                for (index, (patterns, body)) in rows.iter().enumerate() {
                    match is_tall {
                        true => write!(f, "\n{:indent$}| ", "")?,
                        false => f.write_str(if index == 0 { " " } else { " | " })?,
                    }
                    list(f, patterns)?;
                    f.write_str(" => ")?;
                    body.write(f, LOOSEST, if is_tall { indent + 4 } else { 0 })?;
                }
                match is_tall {
                    true => write!(f, "\n{:indent$}end", "")?,
                    false => f.write_str(" end")?,
                }
            }
        }
        f.write_str(if own > level { ")" } else { "" })
    }
}

/// On one line. With a width, a long phrase is spread over lines that are indented by that much.
impl Display for Phrase {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write(f, LOOSEST, f.width().unwrap_or(0))
    }
}

/// How a name is written from inside `modules`.
pub fn relative(name: &Name, modules: &[String]) -> String {
    let shared = name.modules.iter().zip(modules).take_while(|(a, b)| a == b);
    let parts = name.modules[shared.count()..].iter().chain([&name.base]);
    Vec::from_iter(parts.map(String::as_str)).join(".")
}

/// A `_` for each of these that is not implicit.
pub fn holes(passings: impl IntoIterator<Item = Passing>) -> impl Iterator<Item = Phrase> {
    let explicit = passings.into_iter().filter(|passing| *passing == Passing::Explicit);
    explicit.map(|_| Phrase::wildcard())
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
        assert_eq!(Phrase::apply("f", [product]).to_string(), "f (2 * a * (b + c))");
    }
}
