//! Groups a chain of operators by their fixities.

use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use crate::front::haskell::syntax::tree::{Fixity, Link, Name, Side};

pub const DEFAULT: Fixity = Fixity(Side::Left, 9);
const NEGATION: Fixity = Fixity(Side::Left, 6);

pub enum Grouped<'s, T> {
    Operand(&'s T),
    Infix(&'s Name, Box<[Grouped<'s, T>; 2]>),
    Minus(Span, Box<Grouped<'s, T>>),
}

pub fn group<'s, T>(
    links: &'s [Link<T>],
    fixity: &dyn Fn(&Name) -> Fixity,
) -> Result<Grouped<'s, T>> {
    Chain {
        rest: links,
        fixity,
    }
    .operand(None)
}

struct Chain<'s, 'f, T> {
    rest: &'s [Link<T>],
    fixity: &'f dyn Fn(&Name) -> Fixity,
}

impl<'s, T> Chain<'s, '_, T> {
    /// What stands to the right of the operator `before`.
    fn operand(&mut self, before: Option<(&str, Fixity)>) -> Result<Grouped<'s, T>> {
        let (first, rest) = self
            .rest
            .split_first()
            .expect("an operand follows each operator");
        self.rest = rest;
        let mut left = match (first, before) {
            (Link::Operand(operand), _) => Grouped::Operand(operand),
            (Link::Minus(span), Some((name, Fixity(_, 6..)))) => {
                return Err(Problem::Fixity(name.to_owned(), "-".to_owned()).at(*span));
            }
            (Link::Minus(span), _) => {
                Grouped::Minus(*span, Box::new(self.operand(Some(("-", NEGATION)))?))
            }
            (Link::Operator(_), _) => unreachable!("operators and operands alternate"),
        };
        while let [Link::Operator(name), rest @ ..] = self.rest {
            let Fixity(side, level) = (self.fixity)(name);
            match before {
                Some((other, Fixity(its_side, its_level)))
                    if its_level == level && (its_side != side || side == Side::Neither) =>
                {
                    return Err(Problem::Fixity(other.to_owned(), name.written()).at(name.span));
                }
                Some((_, Fixity(_, its_level)))
                    if its_level > level || its_level == level && side == Side::Left =>
                {
                    break;
                }
                _ => self.rest = rest,
            }
            left = Grouped::Infix(
                name,
                Box::new([left, self.operand(Some((&name.text, Fixity(side, level))))?]),
            );
        }
        Ok(left)
    }
}
