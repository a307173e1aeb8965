//! The user's infix notations: what each stands for, and its uses written out.

use super::parser::{Parser, Result};
use super::token::Text;
use super::token::unquoted;
use super::tree::{Argument, Infix, Operator, Reference, Template, Term, TermKind};
use crate::diagnostic::Span;

/// Application binds tighter than this range, and `let` and `fun` less tightly.
const LEVELS: std::ops::RangeInclusive<u8> = 11..=100;

/// `words` are those between the quotes, and `options` follow the meaning.
pub fn infix(
    declared: Span,
    words: &[&str],
    meaning: Option<Text>,
    options: Text,
) -> Option<Infix> {
    let is_word = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let (symbol, operands) = match *words {
        [symbol] => (symbol, None),
        [left, symbol, right] if !is_word(symbol) => (symbol, Some([left, right])),
        _ => return None,
    };

    let symbol = unquoted(symbol);
    if Operator::from_symbol(symbol).is_some()
        || !operands.iter().flatten().all(|word| is_word(word))
    {
        return None;
    }
    let options = Vec::from_iter(options.tokens().map(|token| token.text));
    let to_the_right = options
        .windows(2)
        .any(|pair| pair == ["right", "associativity"]);
    let mut levels = options
        .windows(4)
        .filter(|window| window[1..3] == ["at", "level"]);
    let own = levels.clone().find(|window| matches!(window[0], "(" | ","));
    let level = own.and_then(|window| window[3].parse().ok());
    let is_usual = levels.all(|window| Some(window) == own) && !options.contains(&"as");
    Some(Infix {
        declared,
        symbol: symbol.to_owned(),
        // A level outside the range is one that no use is read at.
        level: own.map(|_| (level.filter(|_| is_usual).unwrap_or(0), to_the_right)),
        template: meaning
            .filter(|_| is_usual)
            .and_then(|meaning| template(meaning, operands)),
    })
}

fn template(meaning: Text, operands: Option<[&str; 2]>) -> Option<Template> {
    let parser = Parser::new(meaning);
    let mut term = parser.whole_term().ok()?;
    // No name in a source has a space in it.
    let own = operands.unwrap_or([" left", " right"]).map(str::to_owned);
    if operands.is_none() {
        let name = |name: &String| {
            parser.node(
                TermKind::Name(Reference {
                    name: name.clone(),
                    explicit: false,
                }),
                term.span,
            )
        };
        let atoms = [Ok(term.clone())].into_iter().chain(own.iter().map(name));
        term = parser
            .application(
                atoms
                    .map(|value| {
                        Ok(Argument {
                            name: None,
                            value: value?,
                        })
                    })
                    .collect::<Result<_>>()
                    .ok()?,
            )
            .ok()?;
    }
    let mut names = Vec::new();
    parser
        .substitute(&term, term.span, &mut |name| {
            names.push(name.to_owned());
            None
        })?
        .ok()?;
    let is_linear = own
        .iter()
        .all(|operand| names.iter().filter(|name| *name == operand).count() <= 1);
    names.retain(|name| !own.contains(name));
    is_linear.then_some(Template {
        operands: own,
        term,
        names,
    })
}

impl<'a> Parser<'a> {
    /// The level of one of the user's symbols, and whether it groups to the right.
    pub fn level_of(self, symbol: &str) -> Option<(u8, bool)> {
        let mut own = self
            .infixes
            .iter()
            .rev()
            .filter(|infix| infix.symbol == symbol);
        own.find_map(|infix| infix.level)
            .filter(|(level, _)| LEVELS.contains(level))
    }

    /// `None` if the symbol has no meaning that we read.
    pub fn expand(self, symbol: &str, at: Span, operands: [Term; 2]) -> Option<Result<Term>> {
        self.level_of(symbol)?;
        let infix = self.infixes.iter().rfind(|infix| infix.symbol == symbol)?;
        let template = infix.template.as_ref()?;
        let span = operands[0].span.to(operands[1].span);
        let mut operands = operands.map(Some);
        let term = self.substitute(&template.term, span, &mut |name| {
            operands[template
                .operands
                .iter()
                .position(|operand| operand == name)?]
            .take()
        })?;
        Some(term.and_then(|term| {
            self.node(
                TermKind::Expanded {
                    declared: infix.declared,
                    symbol: at,
                    term: Box::new(term),
                },
                span,
            )
        }))
    }

    /// A copy of a term at `span`, with what `replace` gives for each name. `None` if the term is
    /// more than applications, operators and literals.
    fn substitute(
        self,
        term: &Term,
        span: Span,
        replace: &mut dyn FnMut(&str) -> Option<Term>,
    ) -> Option<Result<Term>> {
        let mut failure = None;
        let mut copy = |part: &Term, replace: &mut dyn FnMut(&str) -> Option<Term>| {
            let copied = self.substitute(part, span, replace)?;
            Some(copied.unwrap_or_else(|error| {
                failure = Some(error);
                Term {
                    kind: TermKind::Hole,
                    span,
                    depth: 1,
                }
            }))
        };
        let kind = match &term.kind {
            TermKind::Name(reference) => match replace(&reference.name) {
                Some(operand) => return Some(Ok(operand)),
                None => term.kind.clone(),
            },
            TermKind::Number(_) | TermKind::Text(_) | TermKind::Hole => term.kind.clone(),
            TermKind::Apply(head, arguments) => {
                let mut atoms = vec![Argument {
                    name: None,
                    value: copy(head, replace)?,
                }];
                for Argument { name, value } in arguments {
                    atoms.push(Argument {
                        name: name.clone(),
                        value: copy(value, replace)?,
                    });
                }
                return Some(
                    failure
                        .map_or_else(|| self.application(atoms), Err)
                        .map(|term| Term { span, ..term }),
                );
            }
            TermKind::Binary(operator, left, right) if !operator.is_logical() => TermKind::Binary(
                *operator,
                Box::new(copy(left, replace)?),
                Box::new(copy(right, replace)?),
            ),
            TermKind::Pair(left, right) => TermKind::Pair(
                Box::new(copy(left, replace)?),
                Box::new(copy(right, replace)?),
            ),
            TermKind::If(test, yes, no) => TermKind::If(
                Box::new(copy(test, replace)?),
                Box::new(copy(yes, replace)?),
                Box::new(copy(no, replace)?),
            ),
            TermKind::List(items, tail) => {
                let items = items
                    .iter()
                    .map(|item| copy(item, replace))
                    .collect::<Option<_>>()?;
                let tail = match tail {
                    Some(tail) => Some(Box::new(copy(tail, replace)?)),
                    None => None,
                };
                TermKind::List(items, tail)
            }
            _ => return None,
        };
        Some(failure.map_or_else(|| self.node(kind, span), Err))
    }
}
