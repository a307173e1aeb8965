//! Builds terms from the grammar's flat sequences of prefixes, operands and operators.

use super::parser::{Pair, Parser, Result, Rule, number, part, reference, text, too_deep};
use super::tree::{Argument, Binder, Definition, Foreign, Ident, Operator, Row, Term, TermKind};
use crate::diagnostic::Span;
use crate::typed::limits;

/// The level of `let`, `if` and `fun`, which extend as far to the right as they can.
const BINDING_LEVEL: u8 = 200;
const NOT_LEVEL: u8 = 75;
const MINUS_LEVEL: u8 = 35;
const UNKNOWN_LEVEL: (u8, bool) = (50, false);

/// Something that waits for its right operand.
enum Waiting<'a> {
    Prefix(Pair<'a>),
    /// With the level of its right operand.
    Infix(Term, Pair<'a>, u8),
}

fn operator(pair: &Pair) -> Option<Operator> {
    Operator::from_symbol(pair.as_str())
}

impl Waiting<'_> {
    /// The loosest operator that may stand in its right operand.
    fn level(&self) -> u8 {
        match self {
            Waiting::Prefix(pair) if pair.as_rule() == Rule::not => NOT_LEVEL,
            Waiting::Prefix(pair) if pair.as_rule() == Rule::minus => MINUS_LEVEL,
            Waiting::Prefix(_) => BINDING_LEVEL,
            Waiting::Infix(.., level) => *level,
        }
    }
}

impl<'a> Parser<'a> {
    pub fn term(self, pair: Pair<'a>) -> Result<Term> {
        let mut waiting = Vec::new();
        let mut atoms = Vec::new();
        for pair in pair.into_inner() {
            match pair.as_rule() {
                Rule::operator => {
                    let own = operator(&pair).map(Operator::level);
                    let (level, to_the_right) = own
                        .or_else(|| self.level_of(self.symbol(&pair)))
                        .or(Operator::of_integers(pair.as_str()).map(Operator::level))
                        .unwrap_or(UNKNOWN_LEVEL);
                    let operand = self.application(std::mem::take(&mut atoms))?;
                    let left = self.reduce(&mut waiting, operand, level - 1)?;
                    waiting.push(Waiting::Infix(left, pair, level - u8::from(!to_the_right)));
                }
                Rule::let_fix
                | Rule::let_pattern
                | Rule::let_name
                | Rule::if_then
                | Rule::fun
                | Rule::forall
                | Rule::exists
                | Rule::fix
                | Rule::not
                | Rule::minus => {
                    waiting.push(Waiting::Prefix(pair));
                }
                _ => self.extend_application(&mut atoms, pair)?,
            }
        }
        let operand = self.application(atoms)?;
        self.reduce(&mut waiting, operand, BINDING_LEVEL)
    }

    /// Gives `right` to everything that waits for it at `level` or tighter.
    fn reduce(self, waiting: &mut Vec<Waiting<'a>>, mut right: Term, level: u8) -> Result<Term> {
        let is_cons = |waiting: &mut Waiting| matches!(waiting, Waiting::Infix(_, pair, _) if operator(pair) == Some(Operator::Cons));
        while let Some(last) = waiting.pop_if(|last| last.level() <= level) {
            let (left, pair) = match last {
                Waiting::Infix(left, pair, _) => (left, pair),
                Waiting::Prefix(pair) => {
                    right = self.prefixed(pair, right)?;
                    continue;
                }
            };
            let span = left.span.to(right.span);
            let is_users = self
                .infixes
                .iter()
                .any(|infix| infix.symbol == self.symbol(&pair));
            right = match operator(&pair)
                .or(Operator::of_integers(pair.as_str()).filter(|_| !is_users))
            {
                Some(Operator::Cons) => {
                    let mut items = vec![left];
                    while let Some(Waiting::Infix(item, ..)) = waiting.pop_if(is_cons) {
                        items.push(item);
                    }
                    items.reverse();
                    let span = items[0].span.to(span);
                    self.node(TermKind::List(items, Some(Box::new(right))), span)?
                }
                Some(op) => {
                    self.node(TermKind::Binary(op, Box::new(left), Box::new(right)), span)?
                }
                None => {
                    let foreign = Foreign::Operator(self.symbol(&pair).to_owned());
                    let at = self.span(&pair);
                    self.expand(self.symbol(&pair), at, [left, right])
                        .unwrap_or_else(|| self.node(TermKind::Foreign(foreign), at))?
                }
            };
        }
        Ok(right)
    }

    fn extend_application(self, atoms: &mut Vec<Argument>, pair: Pair<'a>) -> Result<()> {
        let (span, rule) = (self.span(&pair), pair.as_rule());
        let argument = match rule {
            Rule::named => {
                let mut parts = pair.into_inner();
                let name = Some(self.ident(&part(&mut parts)));
                Argument {
                    name,
                    value: self.term(part(&mut parts))?,
                }
            }
            Rule::projection | Rule::scope => {
                let Argument { name, value } = part(&mut atoms.pop().into_iter());
                let span = value.span.to(span);
                let ident = self.ident(&part(&mut pair.into_inner()));
                let kind = if rule == Rule::scope {
                    TermKind::Scoped
                } else {
                    TermKind::Project
                };
                Argument {
                    name,
                    value: self.node(kind(Box::new(value), ident), span)?,
                }
            }
            _ => Argument {
                name: None,
                value: self.atom(pair)?,
            },
        };
        atoms.push(argument);
        Ok(())
    }

    pub fn application(self, atoms: Vec<Argument>) -> Result<Term> {
        let mut atoms = atoms.into_iter();
        let head = part(&mut atoms).value;
        let Some(last) = atoms.as_slice().last() else {
            return Ok(head);
        };
        let span = head.span.to(last.value.span);
        let kind = match head.kind {
            TermKind::Apply(head, mut arguments) => {
                arguments.extend(atoms);
                TermKind::Apply(head, arguments)
            }
            _ => TermKind::Apply(Box::new(head), atoms.collect()),
        };
        self.node(kind, span)
    }

    fn atom(self, pair: Pair<'a>) -> Result<Term> {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::qualified | Rule::explicit => TermKind::Name(reference(&pair)),
            Rule::hole => TermKind::Hole,
            Rule::sort => TermKind::Sort,
            Rule::prop => TermKind::Prop,
            Rule::number => TermKind::Number(number(&pair)),
            Rule::fraction => TermKind::Foreign(Foreign::Fraction),
            Rule::string => TermKind::Text(text(&pair)),
            Rule::subset => TermKind::Foreign(self.braces(span)),
            Rule::tactic => TermKind::Foreign(Foreign::Tactic),
            Rule::group => return self.group(pair),
            Rule::list => {
                let items = pair.into_inner().map(|item| self.term(item));
                TermKind::List(items.collect::<Result<_>>()?, None)
            }
            Rule::record => TermKind::Record(self.assignments(pair, Parser::term)?),
            _ => self.matching(pair)?,
        };
        self.node(kind, span)
    }

    fn braces(self, span: Span) -> Foreign {
        let inside = self
            .source
            .part(span.start as usize + 1..span.end as usize - 1);
        match inside
            .outer_tokens()
            .any(|token| matches!(token.text, "|" | "&"))
        {
            true => Foreign::Subset,
            false => Foreign::Side(inside.names().into_iter().map(|name| name.text).collect()),
        }
    }

    fn group(self, pair: Pair<'a>) -> Result<Term> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let mut term = self.term(part(&mut parts))?;
        for pair in parts {
            let kind = match pair.as_rule() {
                Rule::annotation => {
                    TermKind::Cast(Box::new(term), Box::new(self.annotation(pair)?))
                }
                _ => TermKind::Pair(Box::new(term), Box::new(self.term(pair)?)),
            };
            term = self.node(kind, span)?;
        }
        Ok(Term { span, ..term })
    }

    fn matching(self, pair: Pair<'a>) -> Result<TermKind> {
        let (mut scrutinees, mut rows) = (Vec::new(), Vec::new());
        for pair in pair.into_inner() {
            match pair.as_rule() {
                Rule::scrutinee => scrutinees.push(self.term(part(&mut pair.into_inner()))?),
                Rule::row => {
                    let mut parts = pair.into_inner();
                    let body = part(&mut parts.by_ref().rev());
                    let alternatives = parts
                        .map(|patterns| patterns.into_inner().map(|p| self.pattern(p)).collect())
                        .collect::<Result<_>>()?;
                    rows.push(Row {
                        alternatives,
                        body: self.term(body)?,
                    });
                }
                // Without dependent types, a `return` clause says nothing new.
                _ => {}
            }
        }
        Ok(TermKind::Match(scrutinees, rows))
    }

    fn prefixed(self, pair: Pair<'a>, body: Term) -> Result<Term> {
        let (head, rule) = (self.span(&pair), pair.as_rule());
        let span = head.to(body.span);
        let body = Box::new(body);
        let mut parts = pair
            .into_inner()
            .filter(|pair| pair.as_rule() != Rule::motive);
        let kind = match rule {
            Rule::not => TermKind::Not(body),
            Rule::minus => TermKind::Negative(body),
            Rule::exists => TermKind::Foreign(Foreign::Exists),
            Rule::fun => TermKind::Fun(self.open_binders(part(&mut parts))?, body),
            Rule::forall => TermKind::Forall(self.open_binders(part(&mut parts))?, body),
            Rule::fix => TermKind::Fix(Box::new(self.headed(part(&mut parts), *body)?)),
            Rule::if_then => {
                let condition = Box::new(self.term(part(&mut parts))?);
                TermKind::If(condition, Box::new(self.term(part(&mut parts))?), body)
            }
            Rule::let_pattern => {
                let pattern = Box::new(self.pattern(part(&mut parts))?);
                TermKind::LetPattern(pattern, Box::new(self.term(part(&mut parts))?), body)
            }
            Rule::let_fix => {
                let definition = self.definition(part(&mut parts))?;
                let name = definition.name.clone();
                let value = match parts.next() {
                    Some(_) => TermKind::Foreign(Foreign::MutualFix),
                    None => TermKind::Fix(Box::new(definition)),
                };
                TermKind::Let(name, Box::new(self.node(value, head)?), body)
            }
            _ => {
                let name = self.ident(&part(&mut parts));
                let value = self.term(part(&mut parts.by_ref().rev()))?;
                TermKind::Let(name, Box::new(self.let_value(parts, value)?), body)
            }
        };
        self.node(kind, span)
    }

    /// What a section's `Let` binds.
    pub fn section_let(self) -> Result<(Ident, Term)> {
        let Definition {
            name,
            binders,
            result,
            body,
            ..
        } = self.definition(self.one(Rule::whole_definition)?)?;
        Ok((name, self.function(binders, result, body)?))
    }

    /// `let f x : t := e` binds `fun x => (e : t)`.
    fn let_value(self, parts: impl Iterator<Item = Pair<'a>>, value: Term) -> Result<Term> {
        let (binders, ty) = self.signature(parts)?;
        self.function(binders, ty, value)
    }

    fn function(self, binders: Vec<Binder>, ty: Option<Term>, mut value: Term) -> Result<Term> {
        let span = value.span;
        if let Some(ty) = ty {
            value = self.node(TermKind::Cast(Box::new(value), Box::new(ty)), span)?;
        }
        if binders.is_empty() {
            return Ok(value);
        }
        self.node(TermKind::Fun(binders, Box::new(value)), span)
    }

    pub fn node(self, kind: TermKind, span: Span) -> Result<Term> {
        let depth = 1 + self.depth_below(&kind);
        if depth > limits::TERM_DEPTH {
            return Err(too_deep(Span {
                end: span.start,
                ..span
            }));
        }
        Ok(Term { kind, span, depth })
    }

    fn depth_below(self, kind: &TermKind) -> usize {
        fn deepest<'t>(terms: impl IntoIterator<Item = &'t Term>) -> usize {
            terms.into_iter().map(|term| term.depth).max().unwrap_or(0)
        }
        let of_binders =
            |binders: &[Binder]| deepest(binders.iter().filter_map(|binder| binder.ty.as_deref()));
        match kind {
            TermKind::Name(_)
            | TermKind::Hole
            | TermKind::Sort
            | TermKind::Prop
            | TermKind::Number(_)
            | TermKind::Text(_)
            | TermKind::Typed(_)
            | TermKind::Foreign(_) => 0,
            TermKind::Expanded { term: a, .. }
            | TermKind::Not(a)
            | TermKind::Negative(a)
            | TermKind::Project(a, _)
            | TermKind::Scoped(a, _) => a.depth,
            TermKind::Binary(_, a, b)
            | TermKind::Pair(a, b)
            | TermKind::Cast(a, b)
            | TermKind::Let(_, a, b)
            | TermKind::LetPattern(_, a, b) => a.depth.max(b.depth),
            TermKind::If(a, b, c) => a.depth.max(b.depth).max(c.depth),
            TermKind::Apply(head, arguments) => head
                .depth
                .max(deepest(arguments.iter().map(|argument| &argument.value))),
            TermKind::List(items, tail) => {
                let cells = if self.is_value { 0 } else { items.len() };
                cells + deepest(items.iter().chain(tail.as_deref()))
            }
            TermKind::Record(fields) => deepest(fields.iter().map(|(_, value)| value)),
            TermKind::Fun(binders, body) | TermKind::Forall(binders, body) => {
                body.depth.max(of_binders(binders))
            }
            TermKind::Fix(definition) => {
                let Definition {
                    binders,
                    result,
                    body,
                    ..
                } = &**definition;
                body.depth.max(of_binders(binders)).max(deepest(result))
            }
            TermKind::Match(scrutinees, rows) => {
                deepest(scrutinees.iter().chain(rows.iter().map(|row| &row.body)))
            }
        }
    }
}
