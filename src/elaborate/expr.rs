//! Expressions to A-normal form, by the cost model. Every intermediate value gets a name here; the
//! simplifier takes the needless ones away.

use std::rc::Rc;

use super::closure::{Binding, Closure, Code, Frame};
use super::elaborator::Elaborator;
use super::error::{Error, Result};
use super::survey::is_function;
use super::template::Callee;
use crate::core::tree::{
    Arm, Block, Call, CtorId, DataId, Prim, Rhs, Step, Tail, Type, Value, VarId,
};
use crate::typed::tree::{self as typed, Expr, ExprKind, Variable};

/// A `fun` up to this weight is inlined wherever it is applied; a larger one only in one place.
const SMALL_FUNCTION: usize = 24;

impl<'a> Elaborator<'a> {
    pub(super) fn block(&mut self, build: impl FnOnce(&mut Self) -> Result<Tail>) -> Result<Block> {
        let enclosing = self.out.open();
        let tail = build(self)?;
        Ok(self.out.close(enclosing, tail))
    }

    pub(super) fn define(&mut self, var: typed::VarId, to: Binding<'a>, frame: &mut Frame<'a>) {
        if let Binding::Data(core) = to {
            self.out.suggest(core, &frame.variable(var).name);
        }
        frame.bind(var, to);
    }

    /// Adds the steps that evaluate `expr` to the open block, and returns what is left to do.
    pub(super) fn tail(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Result<Tail> {
        let var = |var| Tail::Value(Value::Var(var));
        Ok(match &expr.kind {
            ExprKind::Var(name) => match frame.get(*name) {
                Binding::Data(bound) => var(self.use_variable(*bound)),
                Binding::Function(_) => return Err(Error::UnknownFunction(expr.span)),
            },
            ExprKind::Nat(number) => Tail::Value(Value::Nat(*number)),
            ExprKind::Con(CtorId::ZERO, _) => Tail::Value(Value::Nat(0)),
            ExprKind::Con(ctor, args) => Tail::Value(self.construct(*ctor, args, expr, frame)?),
            ExprKind::Prim(prim @ (Prim::And | Prim::Or), args) => {
                self.connective(*prim, &args[0], &args[1], frame)?
            }
            ExprKind::Prim(prim, args) => {
                let operands = args.iter().map(|arg| (arg, false)).collect();
                let value = Value::Prim(*prim, self.operands(operands, frame)?);
                if prim.is_ordering() {
                    as_comparison(value)
                } else {
                    Tail::Value(value)
                }
            }
            ExprKind::Project(ctor, index, record) => {
                let (record, ctor) = (self.evaluate(record, frame)?, *ctor);
                let fields = self.fields(record, ctor);
                for (var, field) in fields.iter().zip(&self.data[ctor.data.0].ctors[0].fields) {
                    self.out.suggest(*var, &field.name);
                }
                let body = self.block(|this| Ok(var(this.use_variable(fields[*index]))))?;
                Tail::Case(Value::Var(record), vec![Arm { ctor, fields, body }])
            }
            ExprKind::Call(id, types, args) => self.call(*id, types, args, expr, frame)?,
            ExprKind::Apply(function, args) => self.apply(*function, args, expr, frame)?,
            ExprKind::Let(..) | ExprKind::LetFix(..) => {
                let body = self.local_definitions(expr, frame)?;
                self.tail(body, frame)?
            }
            ExprKind::Match(matching) => self.matching(matching, expr.span, frame)?,
            ExprKind::Lazy(body) => var(self.suspend(body, frame)?),
            ExprKind::Force(thunk) => {
                let thunk = self.evaluate(thunk, frame)?;
                var(self.out.force(thunk))
            }
            ExprKind::Tick(body) => {
                self.out.tick();
                self.tail(body, frame)?
            }
            ExprKind::Foldr(fold) => {
                let list = Value::Thunk(Box::new(Value::Var(self.evaluate(&fold.list, frame)?)));
                let callee = Callee::Closure(self.closures.close(Code::Fold(fold), frame));
                self.call_lifted(&callee, (vec![], vec![list]), frame, expr.span)?
            }
            ExprKind::Lambda(..) => return Err(Error::UnknownFunction(expr.span)),
            ExprKind::Logic(..) | ExprKind::Measure(..) => {
                return Err(Error::ClaimInCode(expr.span));
            }
        })
    }

    fn use_variable(&mut self, var: VarId) -> VarId {
        if self.lazy_by_default() {
            self.out.force(var)
        } else {
            var
        }
    }

    fn evaluate(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Result<VarId> {
        let tail = self.tail(expr, frame)?;
        Ok(self.out.name(tail, frame.ty(&expr.ty)))
    }

    fn suspend(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Result<VarId> {
        if let ExprKind::Var(name) = expr.kind
            && let Binding::Data(var) = *frame.get(name)
            && self.lazy_by_default()
            && self.out.variable(var).ty.is_thunk()
        {
            return Ok(var);
        }
        let body = self.block(|this| this.tail(expr, frame))?;
        Ok(self.out.bind(Rhs::Lazy(body), frame.ty(&expr.ty).thunk()))
    }

    /// What a `let` would bind to `expr`.
    pub(super) fn share(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Result<VarId> {
        if let ExprKind::Var(name) = expr.kind
            && let Binding::Data(var) = *frame.get(name)
        {
            Ok(var)
        } else if self.lazy_by_default() && !matches!(expr.kind, ExprKind::Force(_)) {
            self.suspend(expr, frame)
        } else {
            self.evaluate(expr, frame)
        }
    }

    fn binding(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Result<Binding<'a>> {
        Ok(if is_function(&expr.ty) {
            Binding::Function(self.function(expr, frame)?)
        } else {
            Binding::Data(self.share(expr, frame)?)
        })
    }

    /// Binds the `let`s at the head of `expr` and returns their body.
    fn local_definitions(&mut self, mut expr: &'a Expr, frame: &mut Frame<'a>) -> Result<&'a Expr> {
        loop {
            let (var, binding, body) = match &expr.kind {
                ExprKind::Let(var, bound, body) => (*var, self.binding(bound, frame)?, body),
                ExprKind::LetFix(fix, body) => {
                    let closure = self.closures.close(Code::Fix(fix), frame);
                    (fix.name, Binding::Function(closure), body)
                }
                _ => return Ok(expr),
            };
            self.define(var, binding, frame);
            expr = body;
        }
    }

    fn function(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Result<Rc<Closure<'a>>> {
        let expr = self.local_definitions(expr, frame)?;
        let name = match &expr.kind {
            ExprKind::Var(name) => *name,
            ExprKind::Lambda(params, body) => match forwarded_to(params, body) {
                Some(name) => name,
                None => return Ok(self.closures.close(Code::Lambda(params, body), frame)),
            },
            _ => return Err(Error::UnknownFunction(expr.span)),
        };
        closure_of(name, expr, frame)
    }

    /// Each operand comes with whether to suspend it. The strict ones go first, so that the others
    /// are simplified knowing what those have forced.
    pub(super) fn operands(
        &mut self,
        all: Vec<(&'a Expr, bool)>,
        frame: &mut Frame<'a>,
    ) -> Result<Vec<Value>> {
        let mut values = vec![Value::Nat(0); all.len()];
        for (value, (expr, _)) in values.iter_mut().zip(&all).filter(|(_, each)| !each.1) {
            *value = Value::Var(self.evaluate(expr, frame)?);
        }
        for (value, (expr, _)) in values.iter_mut().zip(&all).filter(|(_, each)| each.1) {
            *value = Value::Var(self.suspend(expr, frame)?);
        }
        Ok(values)
    }

    fn construct(
        &mut self,
        ctor: CtorId,
        args: &'a [Expr],
        expr: &Expr,
        frame: &mut Frame<'a>,
    ) -> Result<Value> {
        let Type::Data(_, type_args) = frame.ty(&expr.ty) else {
            unreachable!("a constructor makes data");
        };
        let fields = &self.program.data[ctor.data.0].ctors[ctor.index].fields;
        let suspended = fields
            .iter()
            .map(|field| !ctor.data.is_flat() && self.suspends(&field.ty));
        let operands = args.iter().zip(suspended).collect();
        Ok(Value::Con(ctor, type_args, self.operands(operands, frame)?))
    }

    /// Fresh variables for the fields of `var`, supposing that `ctor` made it.
    pub(super) fn fields(&mut self, var: VarId, ctor: CtorId) -> Vec<VarId> {
        let Type::Data(_, type_args) = self.out.variable(var).ty.clone() else {
            unreachable!("only data is matched");
        };
        let fields = self.data[ctor.data.0].ctors[ctor.index].fields.iter();
        let fields = fields.map(|field| self.out.fresh(field.ty.instantiate(&type_args)));
        fields.collect()
    }

    /// `a && b` is a case on `a`, unless evaluating `b` costs nothing and forces nothing.
    fn connective(
        &mut self,
        prim: Prim,
        left: &'a Expr,
        right: &'a Expr,
        frame: &mut Frame<'a>,
    ) -> Result<Tail> {
        let left = Value::Var(self.evaluate(left, frame)?);
        let right = self.block(|this| this.tail(right, frame))?;
        let mut steps = right.steps.iter();
        if matches!(right.tail, Tail::Value(_))
            && steps.all(|step| matches!(step, Step::Let(_, Rhs::Value(_))))
        {
            let right = self.out.splice(right);
            let right = Value::Var(self.out.name(right, Type::BOOL));
            return Ok(Tail::Value(Value::Prim(prim, vec![left, right])));
        }
        let constant = |ctor| Block::of(Tail::Value(Value::Con(ctor, vec![], vec![])));
        let arms = match prim {
            Prim::And => [
                (CtorId::TRUE, right),
                (CtorId::FALSE, constant(CtorId::FALSE)),
            ],
            _ => [
                (CtorId::TRUE, constant(CtorId::TRUE)),
                (CtorId::FALSE, right),
            ],
        };
        let fields = Vec::new;
        let arms = arms.map(|(ctor, body)| Arm {
            ctor,
            fields: fields(),
            body,
        });
        Ok(Tail::Case(left, arms.into()))
    }

    /// The function arguments and the data arguments of a call.
    fn arguments(
        &mut self,
        params: impl Iterator<Item = &'a Variable>,
        all_lazy: bool,
        args: &'a [Expr],
        frame: &mut Frame<'a>,
    ) -> Result<(Vec<Rc<Closure<'a>>>, Vec<Value>)> {
        let (mut functions, mut data) = (Vec::new(), Vec::new());
        for (param, arg) in params.zip(args) {
            if is_function(&param.ty) {
                functions.push(self.function(arg, frame)?);
            } else {
                data.push((arg, all_lazy || self.suspends(&param.ty)));
            }
        }
        Ok((functions, self.operands(data, frame)?))
    }

    fn call(
        &mut self,
        id: typed::FunId,
        types: &[Type],
        args: &'a [Expr],
        expr: &Expr,
        frame: &mut Frame<'a>,
    ) -> Result<Tail> {
        let callee = &self.program.functions[id.0];
        let params = callee.params.iter().map(|var| &callee.variables[var.0]);
        let arguments = self.arguments(params, false, args, frame)?;
        let type_args = types.iter().map(|ty| frame.ty(ty)).collect();
        let Some(function) = self.written[id.0] else {
            let callee = Callee::Definition(id, type_args);
            return self.call_lifted(&callee, arguments, frame, expr.span);
        };
        self.lifting.call_written(self.items[id.0]);
        let args = arguments.1;
        Ok(Tail::Call(Call {
            function,
            type_args,
            args,
        }))
    }

    fn apply(
        &mut self,
        name: typed::VarId,
        args: &'a [Expr],
        expr: &Expr,
        frame: &mut Frame<'a>,
    ) -> Result<Tail> {
        let closure = closure_of(name, expr, frame)?;
        let mut inside = closure.frame(self.program);
        let (params, all_lazy) = match closure.code {
            Code::Lambda(params, body)
                if closure.weight <= SMALL_FUNCTION
                    || self.closures.applications(frame.owner, name) == 1 =>
            {
                self.lifting.spend([body], expr.span)?;
                for (param, arg) in params.iter().zip(args) {
                    let binding = self.binding(arg, frame)?;
                    self.define(*param, binding, &mut inside);
                }
                return self.tail(body, &mut inside);
            }
            Code::Lambda(params, _) => (params, self.lazy_by_default()),
            Code::Fix(fix) => (fix.params.as_slice(), false),
            Code::Row(_) | Code::Fold(_) => unreachable!("no variable stands for a row or a fold"),
        };
        let params = params.iter().map(|param| inside.variable(*param));
        let arguments = self.arguments(params, all_lazy, args, frame)?;
        self.call_lifted(&Callee::Closure(closure), arguments, frame, expr.span)
    }
}

/// The result of a primitive is flat, and `comparison` is not.
fn as_comparison(ordering: Value) -> Tail {
    let arm = |index: usize| Arm {
        ctor: DataId::ORDERING.ctor(index),
        fields: Vec::new(),
        body: Block::of(Tail::Value(Value::Con(
            DataId::COMPARISON.ctor(index),
            vec![],
            vec![],
        ))),
    };
    Tail::Case(ordering, (0..3).map(arm).collect())
}

fn closure_of<'a>(name: typed::VarId, at: &Expr, frame: &Frame<'a>) -> Result<Rc<Closure<'a>>> {
    match frame.get(name) {
        Binding::Function(closure) => Ok(closure.clone()),
        Binding::Data(_) => Err(Error::UnknownFunction(at.span)),
    }
}

/// The `f` of `fun x y => f x y`. A recursion that passes this on passes `f` unchanged.
fn forwarded_to(params: &[typed::VarId], body: &Expr) -> Option<typed::VarId> {
    let ExprKind::Apply(function, args) = &body.kind else {
        return None;
    };
    let mut pairs = args.iter().zip(params);
    let same = pairs.all(|(arg, param)| matches!(arg.kind, ExprKind::Var(var) if var == *param));
    (same && args.len() == params.len() && !params.contains(function)).then_some(*function)
}
