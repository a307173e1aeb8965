//! Numerals, strings and arithmetic, whose meaning goes by their type. Rocq goes by scopes, but has
//! checked the types, so a scope is asked only where they leave the choice open.

use super::super::construct::Construct;
use super::super::error::{At, NameProblem, Result, over_limit};
use super::super::scope::entity::Entity;
use super::super::scope::standard;
use super::super::syntax::tree::{Operator, Term, TermKind};
use super::checker::{Checker, Mode};
use crate::diagnostic::Span;
use crate::typed::operation::Operation;
use crate::typed::tree::Dialect;
use crate::typed::tree::{Expr, ExprKind, Logic, Pattern, Prim};
use crate::typed::types::{CtorId, DataId, Type};
use crate::typed::{limits, numeral};

const NUMBERS: [DataId; 4] = [DataId::NAT, DataId::Z, DataId::N, DataId::POSITIVE];
const TEXTS: [DataId; 2] = [DataId::STRING, DataId::ASCII];

fn constant(data: DataId) -> Type {
    Type::Data(data, Vec::new())
}

/// Whether a term has the same form in every scope, and so shows nothing of its type.
fn is_literal(term: &Term) -> bool {
    match &term.kind {
        TermKind::Number(_) | TermKind::Text(_) => true,
        TermKind::Negative(inner) => is_literal(inner),
        TermKind::Binary(_, left, right) => is_literal(left) && is_literal(right),
        _ => false,
    }
}

/// A number, a character or a string, for terms and patterns alike.
pub enum Literal<'t> {
    Number(i128),
    Text(&'t [u8]),
}

impl Checker<'_> {
    /// Which of these types a term has: the one that is known, or else that of the scope.
    fn chosen(&self, among: &[DataId], ty: &Type) -> DataId {
        match self.under_thunks(ty) {
            Type::Data(data, _) if among.contains(data) => *data,
            _ => self.scope_type(among).unwrap_or(among[0]),
        }
    }

    /// The tree of a literal that is not a `nat`, with its type.
    fn literal<T>(
        &self,
        literal: &Literal,
        ty: &Type,
        span: Span,
        con: &mut impl FnMut(CtorId, Vec<T>) -> T,
    ) -> Result<Option<(T, Type)>> {
        let data = match literal {
            Literal::Number(_) => self.chosen(&NUMBERS, ty),
            Literal::Text(_) => self.chosen(&TEXTS, ty),
        };
        if data != DataId::NAT {
            self.check_foreign_type(span)?;
            self.check_numeral(ty, span)?;
        }
        let tree = match (literal, data) {
            (Literal::Number(value), _) if numeral::clamp(data, *value) != *value => {
                let what = if *value < 0 {
                    "a number that is not negative"
                } else {
                    "a `positive`"
                };
                return Err(NameProblem::NotA(what).at(span));
            }
            (Literal::Number(_), DataId::NAT) => return Ok(None),
            (Literal::Number(value), _) if value.unsigned_abs() >= u64::MAX.into() => {
                return Err(over_limit("for a numeral", usize::MAX - 1, span));
            }
            (Literal::Number(value), _) => numeral::build(data, *value, con),
            (Literal::Text(bytes), DataId::ASCII) => {
                let code = std::str::from_utf8(bytes)
                    .ok()
                    .filter(|code| code.len() == 3);
                let code = match bytes {
                    [only] => Some(*only),
                    _ => code.and_then(|code| code.parse().ok()),
                };
                let code = code.ok_or_else(|| NameProblem::NotA("one character").at(span))?;
                numeral::build(data, code.into(), con)
            }
            (Literal::Text(bytes), _) if bytes.len() > limits::STRING => {
                return Err(over_limit("bytes in a string", limits::STRING, span));
            }
            (Literal::Text(bytes), _) => {
                let empty = con(numeral::EMPTY_STRING, Vec::new());
                bytes.iter().rfold(empty, |rest, code| {
                    let first = numeral::build(DataId::ASCII, (*code).into(), con);
                    con(numeral::STRING, vec![first, rest])
                })
            }
        };
        Ok(Some((tree, constant(data))))
    }

    pub fn literal_term(&mut self, literal: Literal, expected: &Type, span: Span) -> Result<Expr> {
        let mut con = |ctor: CtorId, fields| Expr {
            kind: ExprKind::Con(ctor, fields),
            ty: constant(ctor.data),
            span,
        };
        if let Some((expr, _)) = self.literal(&literal, expected, span, &mut con)? {
            return self.fit(expr, expected);
        }
        let limit = if self.mode == Mode::Value {
            u64::MAX - 1
        } else {
            limits::NUMERAL
        };
        let value = match literal {
            Literal::Number(value) if value <= limit.into() => value as u64,
            _ => return Err(over_limit("for a numeral", limit as usize, span)),
        };
        self.check_numeral(expected, span)?;
        self.fit(
            Expr {
                kind: ExprKind::Nat(value),
                ty: self.numbered(expected),
                span,
            },
            expected,
        )
    }

    /// The type of a numeral that is held as a `nat`. On the command line it may be a given type.
    pub fn numbered(&self, expected: &Type) -> Type {
        match self.head(expected) {
            given @ Type::Data(data, _)
                if self.mode == Mode::Value && data.given_index().is_some() =>
            {
                given.clone()
            }
            _ => Type::NAT,
        }
    }

    /// `None` for a `nat`. Also gives how many nodes the pattern has.
    pub fn literal_pattern(
        &self,
        literal: &Literal,
        ty: &Type,
        span: Span,
    ) -> Result<Option<(Pattern, usize)>> {
        let mut nodes = 0;
        let mut con = |ctor, fields| {
            nodes += 1;
            Pattern::Con(ctor, fields)
        };
        let Some((pattern, own)) = self.literal(literal, ty, span, &mut con)? else {
            return Ok(None);
        };
        self.expect_pattern(ty, &own, span)?;
        Ok(Some((pattern, nodes)))
    }

    pub fn negative(&mut self, inner: &Term, expected: &Type, span: Span) -> Result<Expr> {
        let integer = constant(DataId::Z);
        self.anticipate(expected, &integer);
        if let TermKind::Number(value) = inner.kind {
            return self.literal_term(Literal::Number(-i128::from(value)), expected, span);
        }
        let opposite = self.operation("Z", "opp", span)?;
        self.apply_entity(opposite, &[inner], expected, span)
    }

    fn operation(&self, module: &str, name: &str, span: Span) -> Result<Entity> {
        let entity = self.env.scope.standard(module, name);
        let entity = entity.ok_or_else(|| self.unknown(&format!("{module}.{name}"), span))?;
        self.usable(entity, name, span)
    }

    /// The operands' type where one of them shows it, with that operand and its position.
    fn operand_type(&mut self, operands: [&Term; 2]) -> Result<(Type, Option<(usize, Expr)>)> {
        match operands.iter().position(|operand| !is_literal(operand)) {
            Some(at) => {
                let operand = self.infer(operands[at])?;
                Ok((operand.ty.clone(), Some((at, operand))))
            }
            None => Ok((self.fresh(), None)),
        }
    }

    /// Both operands, of which `first` may have been read already.
    fn operands_at(
        &mut self,
        operands: [&Term; 2],
        mut first: Option<(usize, Expr)>,
        ty: &Type,
    ) -> Result<Vec<Expr>> {
        let mut checked = Vec::new();
        for (place, operand) in operands.into_iter().enumerate() {
            checked.push(match first.take_if(|(at, _)| *at == place) {
                Some((_, expr)) => self.fit(expr, ty)?,
                None => self.check(operand, ty)?,
            });
        }
        Ok(checked)
    }

    /// An operator that stands for a function.
    pub fn operator(
        &mut self,
        operator: Operator,
        (module, name): (&str, &str),
        operands: [&Term; 2],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let is_test = operator.level() == Operator::Eqb.level();
        let among = match operator {
            Operator::Append => &[DataId::LIST, DataId::STRING][..],
            Operator::Geb | Operator::Gtb => &[DataId::Z],
            Operator::Andb | Operator::Orb | Operator::Cons => &[],
            _ if is_test => &[&NUMBERS[..], &TEXTS].concat(),
            _ => &NUMBERS,
        };
        // With a coercion, the operands' type is not that of the operator.
        let is_open = is_test || self.unknowns.is_unknown(expected);
        if among.len() > 2 && is_open {
            self.check_uncoerced(span)?;
        }
        let (ty, first) = match is_open && !among.is_empty() {
            true => self.operand_type(operands)?,
            false => (expected.clone(), None),
        };
        let data = among.first().map(|_| self.chosen(among, &ty));
        let entity = match data {
            Some(
                data @ (DataId::Z | DataId::N | DataId::POSITIVE | DataId::ASCII | DataId::STRING),
            ) => {
                self.check_foreign_type(span)?;
                self.check_known(&ty, span)?;
                let name = if name == "app" { "append" } else { name };
                self.operation(standard::module_of(data), name, span)?
            }
            Some(DataId::NAT) if is_open => {
                self.check_known(&ty, span)?;
                self.operation(module, name, span)?
            }
            _ => self.operation(module, name, span)?,
        };
        let Some(data) = data.filter(|_| first.is_some()) else {
            return self.apply_entity(entity, &operands, expected, span);
        };
        let head = self.entity_head(entity, span)?;
        let ty = if data == DataId::LIST {
            head.params[0].clone()
        } else {
            constant(data)
        };
        let operands = self.operands_at(operands, first, &ty)?;
        self.complete(head, operands, expected, span)
    }

    /// `<=` and its like in a claim. On binary numbers, each is that its test gives `true`.
    pub fn order(&mut self, logic: Logic, operands: [&Term; 2], span: Span) -> Result<Expr> {
        let (ty, first) = self.operand_type(operands)?;
        let data = self.chosen(&NUMBERS, &ty);
        let mut operands = self.operands_at(operands, first, &constant(data))?;
        let name = if matches!(logic, Logic::Le | Logic::Ge) {
            "leb"
        } else {
            "ltb"
        };
        let Some(test) = Operation::named(standard::module_of(data), name) else {
            return Ok(Expr {
                kind: ExprKind::Logic(logic, operands),
                ty: Type::Prop,
                span,
            });
        };
        if matches!(logic, Logic::Ge | Logic::Gt) {
            operands.reverse();
        }
        let kind = ExprKind::Prim(Prim::Library(test), operands);
        self.fit(
            Expr {
                kind,
                ty: Type::BOOL,
                span,
            },
            &Type::Prop,
        )
    }

    /// The calculus has `nat` and no other numbers.
    fn check_foreign_type(&self, span: Span) -> Result<()> {
        match self.program.dialect {
            Dialect::Explicit => Err(Construct::NumberInCalculus.at(span)),
            Dialect::Rocq | Dialect::Haskell => Ok(()),
        }
    }
}
