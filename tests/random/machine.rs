//! A heap machine in the style of Launchbury's natural semantics. It runs forwards on the typed
//! source, and shares no code with the elaborator or with the demand evaluator that it is to judge.

use demandgen::typed::numeral;
use demandgen::typed::operation::{Effect, Relation};
use demandgen::typed::types::DataId;
use std::rc::Rc;

use demandgen::typed::tree::{
    Dialect, Expr, ExprKind, Foldr, FunId, Function, LocalFix, Match, Pattern, Prim, Program, VarId,
};
use demandgen::typed::types::{CtorId, Type};

use crate::partial::{Partial, field_types, lazy_by_default, passed_as};

const MAX_STEPS: usize = 20_000;
/// Rocq counts in unary.
const MAX_NUMBER: u64 = 5_000;

/// The run is too long, or its numbers too large, to be worth comparing.
#[derive(Debug)]
pub struct TooLarge;

type Result<T> = std::result::Result<T, TooLarge>;

/// A call on whole values.
pub struct Call {
    pub function: FunId,
    pub type_args: Vec<Type>,
    pub args: Vec<Partial>,
}

impl Call {
    /// Each under `T` if it is suspended.
    pub fn param_types(&self, program: &Program) -> Vec<Type> {
        let function = &program.functions[self.function.0];
        let declared = function.params.iter().map(|p| &function.variables[p.0].ty);
        declared
            .map(|ty| passed_as(program, ty, &self.type_args))
            .collect()
    }

    pub fn result_type(&self, program: &Program) -> Type {
        program.functions[self.function.0]
            .result
            .instantiate(&self.type_args)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub cost: u64,
    /// The part of each argument that was forced.
    pub inputs: Vec<Partial>,
}

/// The whole result of a call.
pub fn value(program: &Program, call: &Call) -> Result<Partial> {
    let mut machine = Machine::new(program);
    let (_, result) = machine.start(call)?;
    machine.force_all(&result)?;
    Ok(machine.evaluated_part(&result))
}

/// Makes the call, forces its result as far as `demand`, and looks at what that has done.
pub fn measure(program: &Program, call: &Call, demand: &Partial) -> Result<Outcome> {
    let mut machine = Machine::new(program);
    let (args, result) = machine.start(call)?;
    machine.satisfy(&result, demand)?;
    let inputs = args.iter().map(|arg| machine.evaluated_part(arg)).collect();
    Ok(Outcome {
        cost: machine.ticks,
        inputs,
    })
}

#[derive(Clone)]
enum Value<'a> {
    Nat(u64),
    Con(CtorId, Rc<[Value<'a>]>),
    /// An address in the heap.
    Thunk(usize),
    Fun(&'a [VarId], &'a Expr, Env<'a>),
    Fix(&'a LocalFix, Env<'a>),
}

#[derive(Clone)]
enum Cell<'a> {
    Suspended(&'a Expr, Env<'a>),
    /// The rest of a `foldr`, over the list in this thunk.
    Folding(&'a Foldr, Value<'a>, Env<'a>),
    /// A part of the input that nothing has asked for yet.
    Untouched(Value<'a>),
    Evaluated(Value<'a>),
}

#[derive(Clone)]
struct Env<'a> {
    function: &'a Function,
    bindings: Option<Rc<(VarId, Value<'a>, Env<'a>)>>,
}

impl<'a> Env<'a> {
    fn with(&self, var: VarId, value: Value<'a>) -> Env<'a> {
        let bindings = Some(Rc::new((var, value, self.clone())));
        Env { bindings, ..*self }
    }

    fn get(&self, var: VarId) -> Value<'a> {
        let (bound, value, outer) = &**self.bindings.as_ref().expect("the variable is bound");
        if *bound == var {
            value.clone()
        } else {
            outer.get(var)
        }
    }
}

struct Machine<'a> {
    program: &'a Program,
    /// Whether the source is lazy without saying so, and pays a tick for each function.
    implicit: bool,
    heap: Vec<Cell<'a>>,
    ticks: u64,
    steps: usize,
}

impl<'a> Machine<'a> {
    fn new(program: &'a Program) -> Self {
        let implicit = program.dialect == Dialect::Rocq;
        Machine {
            program,
            implicit,
            heap: Vec::new(),
            ticks: 0,
            steps: 0,
        }
    }

    fn start(&mut self, call: &Call) -> Result<(Vec<Value<'a>>, Value<'a>)> {
        let args = call.args.iter().zip(call.param_types(self.program));
        let args: Vec<_> = args.map(|(arg, ty)| self.input(arg, &ty)).collect();
        let result = self.enter(call.function, args.clone())?;
        Ok((args, result))
    }

    fn input(&mut self, value: &Partial, ty: &Type) -> Value<'a> {
        match (value, ty) {
            (_, Type::Thunk(ty)) => {
                let value = self.input(value, ty);
                self.allocate(Cell::Untouched(value))
            }
            (Partial::Nat(number), _) => Value::Nat(*number),
            (Partial::Con(ctor, fields), _) => {
                let fields = fields.iter().zip(field_types(self.program, *ctor, ty));
                Value::Con(*ctor, fields.map(|(f, ty)| self.input(f, &ty)).collect())
            }
            (Partial::Hole, _) => panic!("an input is whole"),
        }
    }

    fn evaluated_part(&self, value: &Value) -> Partial {
        match value {
            Value::Nat(number) => Partial::Nat(*number),
            Value::Con(ctor, fields) => Partial::Con(
                *ctor,
                fields.iter().map(|f| self.evaluated_part(f)).collect(),
            ),
            Value::Thunk(address) => match &self.heap[*address] {
                Cell::Evaluated(value) => self.evaluated_part(value),
                _ => Partial::Hole,
            },
            Value::Fun(..) | Value::Fix(..) => panic!("a function in data"),
        }
    }

    fn force_all(&mut self, value: &Value<'a>) -> Result<()> {
        self.step()?;
        match self.constructor(value.clone())? {
            Value::Con(_, fields) => fields.iter().try_for_each(|field| self.force_all(field)),
            _ => Ok(()),
        }
    }

    fn satisfy(&mut self, value: &Value<'a>, demand: &Partial) -> Result<()> {
        if *demand != Partial::Hole
            && let Value::Con(_, fields) = self.constructor(value.clone())?
            && let Partial::Con(_, demands) = demand
        {
            for (field, demand) in fields.iter().zip(demands) {
                self.satisfy(field, demand)?;
            }
        }
        Ok(())
    }

    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    fn allocate(&mut self, cell: Cell<'a>) -> Value<'a> {
        self.heap.push(cell);
        Value::Thunk(self.heap.len() - 1)
    }

    /// Evaluates a thunk, at most once, and leaves any other value as it is.
    fn force(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        let Value::Thunk(address) = value else {
            return Ok(value);
        };
        let value = match self.heap[address].clone() {
            Cell::Suspended(expr, env) => self.eval(expr, &env)?,
            Cell::Folding(fold, list, env) => self.fold(fold, list, &env)?,
            Cell::Untouched(value) | Cell::Evaluated(value) => value,
        };
        self.heap[address] = Cell::Evaluated(value.clone());
        Ok(value)
    }

    fn constructor(&mut self, mut value: Value<'a>) -> Result<Value<'a>> {
        while let Value::Thunk(_) = value {
            value = self.force(value)?;
        }
        Ok(value)
    }

    /// What a `let` binds.
    fn delay(&mut self, expr: &'a Expr, env: &Env<'a>) -> Result<Value<'a>> {
        if self.implicit {
            Ok(self.allocate(Cell::Suspended(expr, env.clone())))
        } else {
            self.eval(expr, env)
        }
    }

    fn pass(
        &mut self,
        declared: impl Iterator<Item = &'a Type>,
        args: &'a [Expr],
        env: &Env<'a>,
    ) -> Result<Vec<Value<'a>>> {
        let args = declared
            .zip(args)
            .map(|(ty, arg)| match lazy_by_default(self.program, ty) {
                true => self.delay(arg, env),
                false => self.eval(arg, env),
            });
        args.collect()
    }

    fn enter(&mut self, id: FunId, args: Vec<Value<'a>>) -> Result<Value<'a>> {
        let function = &self.program.functions[id.0];
        self.ticks += u64::from(self.implicit && !function.free && !args.is_empty());
        let env = Env {
            function,
            bindings: None,
        };
        self.eval(&function.body, &bind(env, &function.params, args))
    }

    fn eval(&mut self, expr: &'a Expr, env: &Env<'a>) -> Result<Value<'a>> {
        self.step()?;
        match &expr.kind {
            ExprKind::Var(var) if self.implicit => self.force(env.get(*var)),
            ExprKind::Var(var) => Ok(env.get(*var)),
            ExprKind::Nat(number) => Ok(Value::Nat(*number)),
            ExprKind::Con(CtorId::ZERO, _) => Ok(Value::Nat(0)),
            ExprKind::Con(CtorId::SUCC, args) => Ok(Value::Nat(self.number(&args[0], env)? + 1)),
            ExprKind::Con(ctor, args) => {
                let fields = &self.program.data[ctor.data.0].ctors[ctor.index].fields;
                let fields = self.pass(fields.iter().map(|field| &field.ty), args, env)?;
                Ok(Value::Con(*ctor, fields.into()))
            }
            ExprKind::Prim(prim, args) => self.primitive(*prim, args, env),
            ExprKind::Project(_, index, record) => match self.eval(record, env)? {
                Value::Con(_, fields) if self.implicit => self.force(fields[*index].clone()),
                Value::Con(_, fields) => Ok(fields[*index].clone()),
                _ => panic!("a projection of no record"),
            },
            ExprKind::Call(id, _, args) => {
                let callee = &self.program.functions[id.0];
                let args = self.pass(declared_types(callee, &callee.params), args, env)?;
                self.enter(*id, args)
            }
            ExprKind::Apply(var, args) => self.apply(env.get(*var), args, env),
            ExprKind::Lambda(params, body) => Ok(Value::Fun(params, body, env.clone())),
            ExprKind::Let(var, bound, body) => {
                let bound = self.delay(bound, env)?;
                self.eval(body, &env.with(*var, bound))
            }
            ExprKind::LetFix(fix, body) => {
                self.eval(body, &env.with(fix.name, Value::Fix(fix, env.clone())))
            }
            ExprKind::Match(matching) => self.select(matching, env),
            ExprKind::Lazy(body) => Ok(self.allocate(Cell::Suspended(body, env.clone()))),
            ExprKind::Force(thunk) => {
                let thunk = self.eval(thunk, env)?;
                self.force(thunk)
            }
            ExprKind::Tick(body) => {
                self.ticks += 1;
                self.eval(body, env)
            }
            ExprKind::Foldr(fold) => {
                let list = self.eval(&fold.list, env)?;
                self.fold(fold, list, env)
            }
            ExprKind::Logic(..) | ExprKind::Measure(..) => panic!("a claim in code"),
        }
    }

    fn apply(&mut self, function: Value<'a>, args: &'a [Expr], env: &Env<'a>) -> Result<Value<'a>> {
        match self.force(function)? {
            Value::Fun(params, body, home) => {
                let args = args.iter().map(|arg| self.delay(arg, env));
                let args = args.collect::<Result<_>>()?;
                self.eval(body, &bind(home, params, args))
            }
            Value::Fix(fix, home) => {
                let args = self.pass(declared_types(home.function, &fix.params), args, env)?;
                self.ticks += u64::from(self.implicit);
                let home = home.with(fix.name, Value::Fix(fix, home.clone()));
                self.eval(&fix.body, &bind(home, &fix.params, args))
            }
            _ => panic!("an application of no function"),
        }
    }

    fn fold(&mut self, fold: &'a Foldr, list: Value<'a>, env: &Env<'a>) -> Result<Value<'a>> {
        match self.constructor(list)? {
            Value::Con(CtorId::CONS, cell) => {
                let rest = self.allocate(Cell::Folding(fold, cell[1].clone(), env.clone()));
                let env = env.with(fold.element, cell[0].clone());
                self.eval(&fold.step, &env.with(fold.rest, rest))
            }
            _ => self.eval(&fold.base, env),
        }
    }

    fn select(&mut self, matching: &'a Match, env: &Env<'a>) -> Result<Value<'a>> {
        let values = matching.scrutinees.iter().map(|each| self.delay(each, env));
        let values = values.collect::<Result<Vec<_>>>()?;
        for row in &matching.rows {
            for patterns in &row.alternatives {
                let goals = patterns.iter().zip(values.iter().cloned()).rev();
                if let Some(env) = self.fit(goals.collect(), env.clone())? {
                    return self.eval(&row.body, &env);
                }
            }
        }
        panic!("no row fits");
    }

    /// Matches patterns against values, the last pair first.
    fn fit(
        &mut self,
        mut goals: Vec<(&'a Pattern, Value<'a>)>,
        mut env: Env<'a>,
    ) -> Result<Option<Env<'a>>> {
        while let Some((pattern, value)) = goals.pop() {
            match pattern {
                Pattern::Wild => {}
                Pattern::Var(var) => env = env.with(*var, value),
                Pattern::As(inner, var) => {
                    env = env.with(*var, value.clone());
                    goals.push((inner, value));
                }
                // Each alternative is a row of its own, with all that is to its right.
                Pattern::Or(alternatives) => {
                    for alternative in alternatives {
                        let goals = [goals.as_slice(), &[(alternative, value.clone())]].concat();
                        if let Some(env) = self.fit(goals, env.clone())? {
                            return Ok(Some(env));
                        }
                    }
                    return Ok(None);
                }
                Pattern::Nat(_) | Pattern::Con(..) => match (pattern, self.constructor(value)?) {
                    (Pattern::Nat(wanted), Value::Nat(number)) if *wanted == number => {}
                    (Pattern::Con(CtorId::ZERO, _), Value::Nat(0)) => {}
                    (Pattern::Con(CtorId::SUCC, inner), Value::Nat(number @ 1..)) => {
                        goals.push((&inner[0], Value::Nat(number - 1)));
                    }
                    (Pattern::Con(wanted, inner), Value::Con(ctor, fields)) if *wanted == ctor => {
                        goals.extend(inner.iter().zip(fields.iter().cloned()).rev());
                    }
                    _ => return Ok(None),
                },
            }
        }
        Ok(Some(env))
    }

    /// A number, or a boolean as 1 or 0.
    fn number(&mut self, expr: &'a Expr, env: &Env<'a>) -> Result<u64> {
        match self.eval(expr, env)? {
            Value::Nat(number) if number > MAX_NUMBER => Err(TooLarge),
            Value::Nat(number) => Ok(number),
            Value::Con(ctor, _) => Ok(u64::from(ctor == CtorId::TRUE)),
            _ => panic!("an operand that is not flat"),
        }
    }

    fn primitive(&mut self, prim: Prim, args: &'a [Expr], env: &Env<'a>) -> Result<Value<'a>> {
        let truth = |is| Value::Con(if is { CtorId::TRUE } else { CtorId::FALSE }, Rc::new([]));
        if prim.is_foreign() {
            let operands = args
                .iter()
                .map(|arg| self.eval(arg, env))
                .collect::<Result<Vec<_>>>()?;
            return on_integers(prim, &operands);
        }
        let a = self.number(&args[0], env)?;
        let b = match (prim, a, args.get(1)) {
            (Prim::And, 0, _) | (Prim::Or, 1, _) | (_, _, None) => a,
            (_, _, Some(second)) => self.number(second, env)?,
        };
        Ok(match prim {
            Prim::Add => Value::Nat(a + b),
            Prim::Sub => Value::Nat(a.saturating_sub(b)),
            Prim::Mul => Value::Nat(a * b),
            Prim::Div => Value::Nat(a.checked_div(b).unwrap_or(0)),
            Prim::Mod => Value::Nat(a.checked_rem(b).unwrap_or(a)),
            Prim::Pow => Value::Nat(a.checked_pow(b as u32).ok_or(TooLarge)?),
            Prim::Min => Value::Nat(a.min(b)),
            Prim::Max => Value::Nat(a.max(b)),
            Prim::Pred => Value::Nat(a.saturating_sub(1)),
            Prim::Double => Value::Nat(2 * a),
            Prim::Div2 => Value::Nat(a / 2),
            Prim::Log2 => Value::Nat(a.checked_ilog2().unwrap_or(0).into()),
            Prim::Sqrt => Value::Nat(a.isqrt()),
            Prim::Gcd => Value::Nat(
                (1..=a.max(b))
                    .rfind(|d| a % d == 0 && b % d == 0)
                    .unwrap_or(0),
            ),
            Prim::Even => truth(a % 2 == 0),
            Prim::Odd => truth(a % 2 == 1),
            Prim::Eqb | Prim::BoolEqb => truth(a == b),
            Prim::Leb => truth(a <= b),
            Prim::Ltb => truth(a < b),
            Prim::Negb => truth(a == 0),
            Prim::And | Prim::Or => truth(b == 1),
            Prim::Xorb => truth(a != b),
            Prim::Library(_) | Prim::Given(..) => unreachable!("these are on integers"),
        })
    }
}

/// The operations on binary numbers and characters that the programs have, and the comparisons that are never given.
fn on_integers<'a>(prim: Prim, operands: &[Value]) -> Result<Value<'a>> {
    fn open<'v, 'a>(value: &'v Value<'a>) -> Option<(CtorId, Vec<&'v Value<'a>>)> {
        match value {
            Value::Con(ctor, fields) => Some((*ctor, fields.iter().collect())),
            _ => None,
        }
    }
    let read = |value: &Value| match value {
        Value::Nat(number) => Some(i128::from(*number)),
        _ => numeral::read(value, &open),
    };
    let (a, b) = read(&operands[0])
        .zip(read(&operands[operands.len() - 1]))
        .filter(|(a, b)| a.abs().max(b.abs()) < 1 << 40)
        .ok_or(TooLarge)?;
    let (effect, result) = match prim {
        Prim::Library(operation) => (operation.entry().effect, operation.entry().result),
        Prim::Given(_, relation) => (Effect::Test(relation), relation.result()),
        _ => unreachable!("this is on `nat`"),
    };
    let value = match effect {
        Effect::Add => a + b,
        Effect::Sub => a - b,
        Effect::Abs => a.abs(),
        Effect::Div2 => a >> 1,
        Effect::Mod if b == 0 => a,
        Effect::Mod => (a % b + b) % b,
        Effect::Even => (a % 2 == 0).into(),
        Effect::Test(Relation::Eq) => (a == b).into(),
        Effect::Test(Relation::Le) => (a <= b).into(),
        Effect::Test(Relation::Lt) => (a < b).into(),
        Effect::Test(Relation::Order) => (a - b).signum(),
        other => panic!("no program has {other:?}"),
    };
    let result = if prim.is_ordering() {
        DataId::COMPARISON
    } else {
        result
    };
    Ok(numeral::build(result, value, &mut |ctor, fields| {
        Value::Con(ctor, fields.into())
    }))
}

fn declared_types<'a>(owner: &'a Function, params: &'a [VarId]) -> impl Iterator<Item = &'a Type> {
    params.iter().map(|param| &owner.variables[param.0].ty)
}

fn bind<'a>(env: Env<'a>, params: &[VarId], args: Vec<Value<'a>>) -> Env<'a> {
    let pairs = params.iter().zip(args);
    pairs.fold(env, |env, (param, arg)| env.with(*param, arg))
}
