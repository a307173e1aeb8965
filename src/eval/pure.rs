//! The values of typed expressions, without costs: the arguments of a call, and claims. A
//! proposition is a boolean here, and `lazy`, `force` and `tick` do nothing.

use super::error::{Fuel, Stop};
use super::measure;
use super::memo::{Call, Callee, Memo};
use super::value::Value;
use crate::typed::tree::{
    Expr, ExprKind, Foldr, FunId, Logic, Match, Measure, Pattern, Prim, Program, StructureSpec,
    VarId,
};
use crate::typed::types::{CtorId, DataId};

/// What a binding counts against the step limit, going by its size in memory.
const STEPS_PER_BINDING: usize = 3;

/// One more than the position of the innermost binding in scope, or 0.
type Env = u32;

#[derive(Clone)]
enum Item<'p> {
    Data(Value),
    Function(&'p [VarId], &'p Expr, Env),
}

enum Task<'p> {
    Eval(&'p Expr, Env),
    /// The expression's operands are on the stack.
    Finish(&'p Expr, Env),
    /// The first operand of a connective is on the stack, and may decide it.
    Decide(&'p Expr, Env),
    /// The element is on the stack, under the fold of the rest of the list.
    Fold(&'p Foldr, Env),
    /// The result of a call on shared nodes is on the stack.
    Remember,
}

pub struct Interpreter<'p> {
    program: &'p Program,
    bindings: Vec<(u32, Env, Item<'p>)>,
    stack: Vec<Item<'p>>,
    tasks: Vec<Task<'p>>,
    fuel: Fuel,
    work: u64,
    memo: Memo,
    evaluations: u64,
}

impl<'p> Interpreter<'p> {
    /// `max_steps` bounds each evaluation.
    pub fn new(program: &'p Program, max_steps: u64) -> Interpreter<'p> {
        Interpreter {
            program,
            bindings: Vec::new(),
            stack: Vec::new(),
            tasks: Vec::new(),
            fuel: Fuel::new(max_steps),
            work: 0,
            memo: Memo::default(),
            evaluations: 0,
        }
    }

    /// Changes the bound on each evaluation.
    pub fn limit(&mut self, max_steps: u64) {
        self.fuel = Fuel::new(max_steps);
    }

    /// Forgets the results of calls on shared nodes, which otherwise outlast an evaluation.
    pub fn forget(&mut self) {
        self.memo = Memo::default();
    }

    /// The steps since this interpreter was made.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// `scope` gives every free variable of `expr`.
    pub fn eval<'v>(
        &mut self,
        expr: &'p Expr,
        scope: impl IntoIterator<Item = (VarId, &'v Value)>,
    ) -> Result<Value, Stop> {
        self.fuel.refill();
        self.bindings.clear();
        self.stack.clear();
        self.tasks.clear();
        self.memo.abandon();
        self.evaluations += 1;
        let mut env = 0;
        for (var, value) in scope {
            env = self.bind(env, var, Item::Data(value.clone()));
        }
        self.tasks.push(Task::Eval(expr, env));
        while let Some(task) = self.tasks.pop() {
            let bound = self.bindings.len();
            match task {
                Task::Eval(expr, env) => self.start(expr, env),
                Task::Finish(expr, env) => self.finish(expr, env)?,
                Task::Decide(expr, env) => self.decide(expr, env),
                Task::Fold(fold, env) => self.enter(&[fold.element, fold.rest], &fold.step, env),
                Task::Remember => self.remember(),
            }
            self.work += 1;
            self.fuel
                .spend(1 + STEPS_PER_BINDING * (self.bindings.len() - bound))?;
        }
        Ok(self.pop())
    }

    pub fn call(&mut self, function: FunId, args: &[Value]) -> Result<Value, Stop> {
        let function = &self.program.functions[function.0];
        self.eval(&function.body, function.params.iter().copied().zip(args))
    }

    /// The file's potential of a demand on a version: 0 if there is none.
    pub fn potential(&mut self, version: &Value, demand: &Value) -> Result<u64, Stop> {
        match (&self.program.potential, demand.forced()) {
            (Some(spec), Some(demand)) => {
                let version = spec.version.iter().map(|(var, _)| (*var, version));
                Ok(self
                    .eval(&spec.body, version.chain([(spec.param, demand)]))?
                    .number())
            }
            _ => Ok(0),
        }
    }

    /// Whether a version meets the file's invariant, if there is one.
    pub fn invariant(&mut self, version: &Value) -> Result<bool, Stop> {
        match &self.program.invariant {
            Some(spec) => Ok(self.eval(&spec.body, [(spec.param, version)])?.is_true()),
            None => Ok(true),
        }
    }

    fn bind(&mut self, env: Env, var: VarId, item: Item<'p>) -> Env {
        self.bindings.push((var.0 as u32, env, item));
        self.bindings.len() as Env
    }

    /// The position of a variable's binding.
    fn find(&self, mut env: Env, var: VarId) -> u32 {
        loop {
            let (bound, outer, _) = &self.bindings[env as usize - 1];
            if *bound as usize == var.0 {
                return env - 1;
            }
            env = *outer;
        }
    }

    fn lookup(&self, env: Env, var: VarId) -> Item<'p> {
        self.bindings[self.find(env, var) as usize].2.clone()
    }

    fn push(&mut self, value: Value) {
        self.stack.push(Item::Data(value));
    }

    fn pop(&mut self) -> Value {
        data(self.stack.pop().expect("each task leaves its value"))
    }

    /// Evaluates `body` with `params` bound to the top of the stack.
    fn enter(&mut self, params: &[VarId], body: &'p Expr, mut env: Env) {
        for param in params.iter().rev() {
            let arg = self.stack.pop().expect("each task leaves its value");
            env = self.bind(env, *param, arg);
        }
        self.tasks.push(Task::Eval(body, env));
    }

    /// Enters a function, unless its result on these arguments is known.
    fn invoke(&mut self, callee: Callee, params: &[VarId], body: &'p Expr, env: Env) {
        let start = self.stack.len() - params.len();
        let keys = self.stack[start..].iter().map(|arg| match arg {
            Item::Data(value) => value.key(),
            Item::Function(..) => None,
        });
        if let Some(call) = Call::new(callee, keys) {
            if let Some(result) = self.memo.get(&call).cloned() {
                self.stack.truncate(start);
                return self.push(result);
            }
            self.memo.start(call);
            self.tasks.push(Task::Remember);
        }
        self.enter(params, body, env);
    }

    fn remember(&mut self) {
        let result = self.pop();
        self.memo.finish(result.clone());
        self.push(result);
    }

    fn start(&mut self, expr: &'p Expr, env: Env) {
        let operands: &'p [Expr] = match &expr.kind {
            ExprKind::Var(var) => return self.stack.push(self.lookup(env, *var)),
            ExprKind::Nat(n) => return self.push(Value::Nat(*n)),
            ExprKind::Lambda(params, body) => {
                return self.stack.push(Item::Function(params, body, env));
            }
            ExprKind::LetFix(fix, body) => {
                let itself = self.bindings.len() as Env + 1;
                let env = self.bind(
                    env,
                    fix.name,
                    Item::Function(&fix.params, &fix.body, itself),
                );
                return self.tasks.push(Task::Eval(body, env));
            }
            ExprKind::Lazy(inner) | ExprKind::Force(inner) | ExprKind::Tick(inner) => {
                return self.tasks.push(Task::Eval(inner, env));
            }
            ExprKind::Prim(Prim::And | Prim::Or, operands)
            | ExprKind::Logic(Logic::And | Logic::Or | Logic::Implies, operands) => {
                let first = Task::Eval(&operands[0], env);
                return self.tasks.extend([Task::Decide(expr, env), first]);
            }
            ExprKind::Con(_, operands)
            | ExprKind::Prim(_, operands)
            | ExprKind::Call(_, _, operands)
            | ExprKind::Apply(_, operands)
            | ExprKind::Logic(_, operands)
            | ExprKind::Measure(_, operands) => operands,
            ExprKind::Match(matching) => &matching.scrutinees,
            ExprKind::Project(_, _, operand) | ExprKind::Let(_, operand, _) => {
                std::slice::from_ref(operand)
            }
            ExprKind::Foldr(fold) => std::slice::from_ref(&fold.list),
        };
        self.tasks.push(Task::Finish(expr, env));
        let operands = operands.iter().rev();
        self.tasks
            .extend(operands.map(|operand| Task::Eval(operand, env)));
    }

    fn decide(&mut self, expr: &'p Expr, env: Env) {
        let (decisive, result, operands) = match &expr.kind {
            ExprKind::Prim(Prim::And, all) | ExprKind::Logic(Logic::And, all) => {
                (false, false, all)
            }
            ExprKind::Logic(Logic::Implies, all) => (false, true, all),
            ExprKind::Prim(_, all) | ExprKind::Logic(_, all) => (true, true, all),
            _ => unreachable!("only connectives are decided"),
        };
        if self.pop().is_true() == decisive {
            self.push(Value::bool(result));
        } else {
            self.tasks.push(Task::Eval(&operands[1], env));
        }
    }

    fn finish(&mut self, expr: &'p Expr, env: Env) -> Result<(), Stop> {
        match &expr.kind {
            ExprKind::Con(CtorId::ZERO, _) => self.push(Value::Nat(0)),
            ExprKind::Con(CtorId::SUCC, _) => self.compute(expr, Prim::Add, 1)?,
            ExprKind::Con(ctor, fields) => {
                let fields = self.stack.drain(self.stack.len() - fields.len()..);
                let value = Value::con(*ctor, fields.map(data));
                self.push(value);
            }
            ExprKind::Prim(prim, operands) => self.compute(expr, *prim, operands.len())?,
            ExprKind::Project(_, position, _) => {
                let record = self.pop();
                self.push(record.fields()[*position].clone());
            }
            ExprKind::Call(id, ..) => {
                let function = &self.program.functions[id.0];
                self.invoke(Callee::Function(*id), &function.params, &function.body, 0);
            }
            ExprKind::Apply(function, _) => {
                let binding = self.find(env, *function);
                let Item::Function(params, body, env) = self.bindings[binding as usize].2 else {
                    unreachable!("only a function is applied");
                };
                let evaluation = self.evaluations;
                self.invoke(
                    Callee::Local {
                        evaluation,
                        binding,
                    },
                    params,
                    body,
                    env,
                );
            }
            ExprKind::Let(var, _, body) => self.enter(&[*var], body, env),
            ExprKind::Match(matching) => self.select(matching, env),
            ExprKind::Foldr(fold) => {
                let list = self.pop();
                let mut rest = &list;
                while let [element, tail] = rest.fields() {
                    self.push(element.clone());
                    self.tasks.push(Task::Fold(fold, env));
                    rest = tail;
                }
                self.tasks.push(Task::Eval(&fold.base, env));
            }
            ExprKind::Logic(logic, _) => self.relate(*logic),
            ExprKind::Measure(measure, _) => self.measure(expr, *measure)?,
            _ => unreachable!("the other expressions have no operands"),
        }
        Ok(())
    }

    /// A missing second operand is 1, which makes the successor an addition.
    fn compute(&mut self, expr: &Expr, prim: Prim, arity: usize) -> Result<(), Stop> {
        let second = if arity == 2 {
            self.pop()
        } else {
            Value::Nat(1)
        };
        let value = Value::computed(prim, &self.pop(), &second).ok_or(Stop::Overflow(expr.span))?;
        self.push(match value.ctor() {
            Some(CtorId {
                data: DataId::ORDERING,
                index,
            }) => Value::atom(DataId::COMPARISON.ctor(index)),
            _ => value,
        });
        Ok(())
    }

    fn relate(&mut self, logic: Logic) {
        let truth = match logic {
            Logic::True => true,
            Logic::False => false,
            Logic::Not => !self.pop().is_true(),
            _ => {
                let (right, left) = (self.pop(), self.pop());
                match logic {
                    Logic::Le => left.number() <= right.number(),
                    Logic::Lt => left.number() < right.number(),
                    Logic::Ge => left.number() >= right.number(),
                    Logic::Gt => left.number() > right.number(),
                    Logic::Ne => left != right,
                    _ => left == right,
                }
            }
        };
        self.push(Value::bool(truth));
    }

    fn measure(&mut self, expr: &Expr, measure: Measure) -> Result<(), Stop> {
        let subject = self.pop();
        let program = self.program;
        let mut consult = |callee, spec: &'p Option<StructureSpec>, otherwise| {
            match (spec, subject.forced()) {
                (Some(spec), Some(subject)) => {
                    self.push(subject.clone());
                    self.invoke(callee, &spec.params(), &spec.body, 0);
                }
                _ => {
                    let version = spec.as_ref().and_then(|spec| spec.version.as_ref());
                    self.stack
                        .truncate(self.stack.len() - usize::from(version.is_some()));
                    self.push(otherwise);
                }
            }
            Ok(())
        };
        let mut visits = 0;
        let size = match measure {
            Measure::Potential => {
                return consult(Callee::Potential, &program.potential, Value::Nat(0));
            }
            Measure::Invariant => {
                return consult(Callee::Invariant, &program.invariant, Value::bool(true));
            }
            Measure::Spine => Some(measure::spine(&program.data, &subject, &mut visits)),
            Measure::Constructors => {
                Some(measure::constructors(&program.data, &subject, &mut visits).0)
            }
            Measure::Depth => Some(measure::constructors(&program.data, &subject, &mut visits).1),
            Measure::SizeX | Measure::SizeXForced => measure::size_x(self.pop().number(), &subject),
        };
        self.work += visits;
        let size = size.filter(|size| *size < u64::MAX);
        self.push(Value::Nat(size.ok_or(Stop::Overflow(expr.span))?));
        Ok(())
    }

    fn select(&mut self, matching: &'p Match, env: Env) {
        let start = self.stack.len() - matching.scrutinees.len();
        for row in &matching.rows {
            for patterns in &row.alternatives {
                let mut inner = Some(env);
                for (position, pattern) in patterns.iter().enumerate() {
                    let value = data(self.stack[start + position].clone());
                    inner = inner.and_then(|env| self.matches(pattern, &value, env));
                }
                if let Some(inner) = inner {
                    self.stack.truncate(start);
                    return self.tasks.push(Task::Eval(&row.body, inner));
                }
            }
        }
        unreachable!("the front end has checked that the rows cover every case");
    }

    /// `env` with the pattern's variables, if the value matches.
    fn matches(&mut self, pattern: &Pattern, value: &Value, env: Env) -> Option<Env> {
        match (pattern, value) {
            (Pattern::Wild, _) => Some(env),
            (Pattern::Var(var), _) => Some(self.bind(env, *var, Item::Data(value.clone()))),
            (Pattern::Nat(n), _) => (value.number() == *n).then_some(env),
            (Pattern::As(inner, var), _) => {
                let env = self.matches(inner, value, env)?;
                Some(self.bind(env, *var, Item::Data(value.clone())))
            }
            (Pattern::Or(alternatives), _) => alternatives
                .iter()
                .find_map(|alternative| self.matches(alternative, value, env)),
            (Pattern::Con(_, inner), Value::Nat(n)) => match inner.first() {
                Some(inner) => self.matches(inner, &Value::Nat(n.checked_sub(1)?), env),
                None => (*n == 0).then_some(env),
            },
            (Pattern::Con(ctor, inner), Value::Con(found, fields)) => {
                let env = (ctor.index == found.index).then_some(env)?;
                let mut pairs = inner.iter().zip(fields.iter());
                pairs.try_fold(env, |env, (inner, field)| self.matches(inner, field, env))
            }
        }
    }
}

fn data(item: Item) -> Value {
    match item {
        Item::Data(value) => value,
        Item::Function(..) => unreachable!("the front end keeps functions out of data"),
    }
}
