//! The variables of the function being built, and the small pieces of code that it is made of.

use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use crate::typed::descent::inhabitant;
use crate::typed::numeral;
use crate::typed::operation::Operation;
use crate::typed::surface::UNDEFINED;
use crate::typed::tree::{
    Claims, Expr, ExprKind, FunId, Function, Match, MatchStyle, Pattern, Prim, Program, Row, VarId,
    Variable, Written,
};
use crate::typed::types::{CtorId, DataId, Name, Passing, Type, TypeParam};
use crate::typed::visit::{children, subterms, try_each_mut};
use std::collections::BTreeMap;

pub const INT: Type = Type::Data(DataId::Z, Vec::new());

/// Both are the number of a draft and of a function. The second is Rocq's, for claims and measures.
pub const ERROR: FunId = FunId(0);
pub const LENGTH: FunId = FunId(1);

/// The most subterms of a value that is written twice rather than named.
const SMALL: usize = 8;

/// A parameter that Haskell does without, for the type parameter at this position. The comparisons
/// stand before the source's parameters, and the others after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Equal(usize),
    AtMost(usize),
    Undefined(usize),
    Fuel,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Code,
    Helper,
    Claim,
}

#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub mode: Mode,
    pub variables: Vec<Variable>,
    pub added: BTreeMap<Need, VarId>,
}

pub fn expr(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span }
}

pub fn numeral(data: DataId, value: i128, span: Span) -> Expr {
    numeral::build(data, value, &mut |ctor, fields| {
        expr(
            ExprKind::Con(ctor, fields),
            Type::Data(ctor.data, Vec::new()),
            span,
        )
    })
}

/// The value of a number, a character or a boolean that is written out.
pub fn constant(value: &Expr) -> Option<i128> {
    numeral::read(value, &|part: &Expr| match &part.kind {
        ExprKind::Con(ctor, fields) => Some((*ctor, fields.iter().collect())),
        _ => None,
    })
}

pub fn prim(prim: Prim, args: Vec<Expr>, span: Span) -> Expr {
    let ty = if prim.is_ordering() {
        Type::Data(DataId::COMPARISON, Vec::new())
    } else {
        prim.result()
    };
    expr(ExprKind::Prim(prim, args), ty, span)
}

/// An operation of Rocq's module for the type of its first operand.
pub fn operation(name: &str, args: Vec<Expr>, span: Span) -> Expr {
    let module = if matches!(args[0].ty, Type::Data(DataId::ASCII, _)) || name == "ascii_of_N" {
        "Ascii"
    } else {
        "Z"
    };
    prim(
        Prim::Library(Operation::named(module, name).expect("Rocq has it")),
        args,
        span,
    )
}

pub fn matching(
    style: MatchStyle,
    scrutinees: Vec<Expr>,
    rows: Vec<(Vec<Pattern>, Expr)>,
    span: Span,
) -> Expr {
    let ty = rows[0].1.ty.clone();
    let rows = rows
        .into_iter()
        .map(|(patterns, body)| Row {
            alternatives: vec![patterns],
            body,
        })
        .collect();
    expr(
        ExprKind::Match(Match {
            style,
            written: Written::default(),
            scrutinees,
            rows,
        }),
        ty,
        span,
    )
}

pub fn branch(test: Expr, yes: Expr, no: Expr) -> Expr {
    let (row, span) = (
        |ctor: CtorId, body: Expr| (vec![Pattern::Con(ctor, Vec::new())], body),
        test.span,
    );
    match constant(&test) {
        Some(0) => no,
        Some(_) => yes,
        None => matching(
            MatchStyle::If,
            vec![test],
            vec![row(CtorId::TRUE, yes), row(CtorId::FALSE, no)],
            span,
        ),
    }
}

/// Whether a copy of it is as good as a name for it.
pub fn is_atomic(value: &Expr) -> bool {
    matches!(&value.kind, ExprKind::Var(_))
        || matches!(&value.kind, ExprKind::Con(_, fields) if fields.is_empty())
        || constant(value).is_some()
}

pub fn uses(part: &Expr, var: VarId) -> bool {
    matches!(part.kind, ExprKind::Var(used) | ExprKind::Apply(used, _) if used == var)
}

fn binds_nothing(value: &Expr) -> bool {
    subterms(value).all(|part| {
        !matches!(
            part.kind,
            ExprKind::Let(..) | ExprKind::Match(_) | ExprKind::Lambda(..)
        )
    })
}

/// How often a variable is used. A use in a function, or as one, counts as many.
fn count(body: &Expr, var: VarId) -> usize {
    let (mut count, mut waiting) = (0, vec![(body, 1)]);
    while let Some((part, weight)) = waiting.pop() {
        let weight = if matches!(part.kind, ExprKind::Lambda(..) | ExprKind::Apply(..))
            && (uses(part, var) || !matches!(part.kind, ExprKind::Apply(..)))
        {
            2
        } else {
            weight
        };
        count += if uses(part, var) { weight } else { 0 };
        waiting.extend(children(part).into_iter().map(|child| (child, weight)));
    }
    count
}

fn substitute(mut body: Expr, var: VarId, value: &Expr) -> Expr {
    let Ok(()) = try_each_mut::<std::convert::Infallible>(&mut body, |part| {
        if uses(part, var) {
            part.clone_from(value);
        }
        Ok(())
    });
    body
}

pub fn let_in(var: VarId, value: Expr, body: Expr) -> Expr {
    let (ty, span) = (body.ty.clone(), body.span);
    expr(
        ExprKind::Let(var, Box::new(value), Box::new(body)),
        ty,
        span,
    )
}

impl Frame {
    pub fn variable(&mut self, name: Option<String>, ty: Type) -> VarId {
        self.variables.push(Variable { name, ty });
        VarId(self.variables.len() - 1)
    }

    pub fn var(&self, var: VarId, span: Span) -> Expr {
        expr(ExprKind::Var(var), self.variables[var.0].ty.clone(), span)
    }

    /// `let`, unless the value can stand in the variable's place and the user has not named it.
    pub fn bind(&self, var: VarId, value: Expr, body: Expr) -> Expr {
        let is_number_in_claim = self.mode != Mode::Code
            && value.ty == INT
            && subterms(&value).count() < 100
            && binds_nothing(&value);
        match count(&body, var) {
            _ if matches!(value.kind, ExprKind::Force(_)) => let_in(var, value, body),
            0 => body,
            1 if self.variables[var.0].name.is_none() || matches!(body.kind, ExprKind::Var(_)) => {
                substitute(body, var, &value)
            }
            _ if is_number_in_claim => substitute(body, var, &value),
            _ => let_in(var, value, body),
        }
    }

    /// The same for what to do when a match fails, of which one use at most is ever reached.
    pub fn bind_fallback(&mut self, var: VarId, value: Expr, body: Expr) -> Expr {
        let is_error = matches!(value.kind, ExprKind::Call(ERROR, ..));
        if count(&body, var) <= 1
            || is_error
            || binds_nothing(&value) && subterms(&value).count() <= SMALL
        {
            return substitute(body, var, &value);
        }
        self.variables[var.0].name = Some("otherwise".to_owned());
        let_in(var, value, body)
    }

    /// A variable for `value`, which is evaluated where the binding stands.
    pub fn forced(&mut self, value: Expr) -> (VarId, Expr) {
        let (ty, span) = (value.ty.clone(), value.span);
        (
            self.variable(Some("forced".to_owned()), ty.clone()),
            expr(ExprKind::Force(Box::new(value)), ty, span),
        )
    }

    pub fn need(&mut self, need: Need, span: Span) -> Expr {
        let comparison = |index: usize| Type::Fun(vec![Type::Var(index); 2], Box::new(Type::BOOL));
        let (name, ty) = match need {
            Need::Equal(index) => ("eqb", comparison(index)),
            Need::AtMost(index) => ("leb", comparison(index)),
            Need::Undefined(index) => (UNDEFINED, Type::Var(index)),
            Need::Fuel => ("fuel", Type::NAT),
        };
        let var = self
            .added
            .get(&need)
            .copied()
            .unwrap_or_else(|| self.variable(Some(name.to_owned()), ty));
        self.added.insert(need, var);
        self.var(var, span)
    }

    /// Any value of a type: what `error` gives.
    pub fn witness(&mut self, program: &Program, ty: &Type, span: Span) -> Result<Expr> {
        let count = (0..=crate::typed::limits::WIDTH)
            .filter(|index| ty.any(&|part| *part == Type::Var(*index)));
        let with_parameters = || {
            let at_hand =
                Vec::from_iter(count.map(|index| self.need(Need::Undefined(index), span)));
            inhabitant(program, ty, &at_hand, span)
        };
        inhabitant(program, ty, &[], span)
            .or_else(with_parameters)
            .ok_or_else(|| {
                Problem::Expected("a type that has a small value, for `error` to give").at(span)
            })
    }

    /// What a caller passes for a parameter that the source does not have.
    pub fn supply(
        &mut self,
        program: &Program,
        need: Need,
        types: &[Type],
        span: Span,
    ) -> Result<Expr> {
        let (index, own, name): (usize, fn(usize) -> Need, &str) = match need {
            Need::Fuel => return Ok(self.need(need, span)),
            Need::Undefined(index) => return self.witness(program, &types[index], span),
            Need::Equal(index) => (index, Need::Equal, "eqb"),
            Need::AtMost(index) => (index, Need::AtMost, "leb"),
        };
        match &types[index] {
            Type::Var(index) => Ok(self.need(own(*index), span)),
            ty @ Type::Data(DataId::Z | DataId::ASCII, _) => {
                let params =
                    ["x", "y"].map(|name| self.variable(Some(name.to_owned()), ty.clone()));
                let body = operation(name, params.map(|param| self.var(param, span)).into(), span);
                Ok(expr(
                    ExprKind::Lambda(params.into(), Box::new(body)),
                    Type::Fun(vec![ty.clone(); 2], Box::new(Type::BOOL)),
                    span,
                ))
            }
            _ => {
                Err(Problem::Expected("a function whose signature says that it compares").at(span))
            }
        }
    }

    pub fn function(
        &self,
        name: Name,
        type_params: &[String],
        params: Vec<VarId>,
        body: Expr,
        free: bool,
    ) -> Function {
        Function {
            name,
            span: body.span,
            type_params: type_params
                .iter()
                .map(|name| TypeParam {
                    name: name.clone(),
                    passing: Passing::Maximal,
                })
                .collect(),
            type_param_places: vec![0; type_params.len()],
            params,
            fixed: 0,
            decreasing: None,
            result: body.ty.clone(),
            body,
            variables: self.variables.clone(),
            free,
            claims: Claims::default(),
            descent: None,
            instance: None,
        }
    }
}

/// `A`, `B`, and so on.
pub fn type_names(count: usize) -> Vec<String> {
    (0..count)
        .map(|index| {
            if index < 26 {
                char::from(b'A' + index as u8).to_string()
            } else {
                format!("A{index}")
            }
        })
        .collect()
}

pub fn derived(base: String) -> Name {
    Name {
        modules: Vec::new(),
        base,
        origin: crate::typed::types::Origin::Derived,
    }
}
