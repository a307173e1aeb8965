//! Runs terms and demand functions on concrete values.

use crate::eval::Value;
use crate::reason::logic::code::{Code, Run};
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Body, DefId, Node, Symbol, Tables, Term, Terms};
use crate::typed::tree::Logic;
use crate::typed::types::CtorId;

pub const STEPS_PER_SAMPLE: u64 = 12_000;
/// How many steps take as long as a unit of the prover's other work.
const STEPS_PER_WORK: u64 = 3;

/// Values of variables. A call looks only at the entries that it has added.
pub type Bindings = Vec<(Term, Value)>;

/// Every method gives `None` if the steps run out or a number overflows.
pub struct Interpreter<'a> {
    terms: &'a Terms<'a>,
    code: &'a Code,
    pub bindings: Bindings,
    /// Further bindings, outside those.
    outer: &'a [(Term, Value)],
    steps: u64,
    given: u64,
}

impl Drop for Interpreter<'_> {
    fn drop(&mut self) {
        self.terms
            .spend((self.given - self.steps).div_ceil(STEPS_PER_WORK));
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(
        terms: &'a Terms<'a>,
        code: &'a Code,
        bindings: Bindings,
        steps: u64,
    ) -> Interpreter<'a> {
        Interpreter {
            terms,
            code,
            bindings,
            outer: &[],
            steps,
            given: steps,
        }
    }

    pub fn over(
        terms: &'a Terms<'a>,
        code: &'a Code,
        outer: &'a Bindings,
        steps: u64,
    ) -> Interpreter<'a> {
        Interpreter {
            terms,
            code,
            bindings: Vec::new(),
            outer,
            steps,
            given: steps,
        }
    }

    /// A proposition has the value `true` or `false`.
    pub fn value(&mut self, term: Term) -> Option<Value> {
        self.terms.lend(|tables| self.evaluate(tables, term))
    }

    pub fn call(&mut self, id: DefId, args: Vec<Value>) -> Option<Value> {
        let start = self.bindings.len();
        let params = self.terms.definition(id).params.clone();
        self.bindings.extend(params.into_iter().zip(args));
        self.terms.lend(|tables| self.enter(tables, id, start))
    }

    /// The cost of a demand function, and the demands that it returns.
    pub fn demand(&mut self, id: DefId, args: &[Term]) -> Option<(u64, Vec<Value>)> {
        self.terms.lend(|tables| self.invoke(tables, id, args))
    }

    // This is where the prover spends most of its time, so it uses loops and allocates little.
    fn evaluate(&mut self, tables: Tables, term: Term) -> Option<Value> {
        self.steps = self.steps.checked_sub(1)?;
        let (symbol, args) = match tables.node(term) {
            Node::Nat(number) => return Some(Value::Nat(*number)),
            Node::Var(..) => {
                let bound = lookup(&self.bindings, term).or_else(|| lookup(self.outer, term));
                return bound.cloned();
            }
            Node::App(symbol, _, args) => (*symbol, &args[..]),
        };
        let start = self.bindings.len();
        if let Symbol::Def(id) = symbol {
            self.bind(tables, &tables.definition(id).params, args)?;
            return self.enter(tables, id, start);
        }
        let mut values = [Value::Nat(0), Value::Nat(0)];
        match args {
            [] => {}
            [first] => values[0] = self.evaluate(tables, *first)?,
            [first, second] => {
                values = [
                    self.evaluate(tables, *first)?,
                    self.evaluate(tables, *second)?,
                ];
            }
            _ => {
                let (Symbol::Con(ctor) | Symbol::ConA(ctor)) = symbol else {
                    return None;
                };
                return Some(Value::con(ctor, self.values(tables, args)?));
            }
        }
        let (a, b) = (
            values[0].number(),
            values[args.len().saturating_sub(1)].number(),
        );
        Some(match symbol {
            Symbol::Con(CtorId::SUCC) => Value::Nat(a.checked_add(1)?),
            Symbol::Con(ctor) | Symbol::ConA(ctor) => match (args.len(), values) {
                (0, _) => Value::atom(ctor),
                (1, [first, _]) => Value::of(ctor, [first]),
                (_, both) => Value::of(ctor, both),
            },
            Symbol::Prim(prim) => Value::computed(prim, &values[0], &values[args.len() - 1])?,
            Symbol::Logic(logic) => Value::bool(match logic {
                Logic::True => true,
                Logic::False => false,
                Logic::Not => a == 0,
                Logic::And => a & b == 1,
                Logic::Or => a | b == 1,
                Logic::Implies | Logic::Le => a <= b,
                Logic::Iff | Logic::Eq => values[0] == values[1],
                Logic::Ne => values[0] != values[1],
                Logic::Lt => a < b,
                Logic::Ge => a >= b,
                Logic::Gt => a > b,
            }),
            Symbol::Def(_) => unreachable!("a call has been entered"),
            Symbol::Lub => join(&values[0], &values[1]),
            Symbol::Forced if !values[1].is_undefined() => {
                values[1].fields().first().unwrap_or(&values[1]).clone()
            }
            Symbol::Least | Symbol::Forced if self.terms.sort(term).ty().is_thunk() => {
                Value::UNDEFINED
            }
            Symbol::Least | Symbol::Forced => self.least(&values[0]),
            Symbol::Project(ctor, field) => match values[0].fields() {
                [whole] if whole.ctor() == Some(ctor) => {
                    let part = whole.fields()[field].clone();
                    if self.is_lazy(ctor, field) {
                        part
                    } else {
                        part.thunk()
                    }
                }
                _ => Value::UNDEFINED,
            },
        })
    }

    fn values(&mut self, tables: Tables, terms: &[Term]) -> Option<Vec<Value>> {
        let mut values = Vec::with_capacity(terms.len());
        for term in terms {
            values.push(self.evaluate(tables, *term)?);
        }
        Some(values)
    }

    /// Until all are evaluated, each is kept under its own term, which hides nothing else.
    fn bind(&mut self, tables: Tables, params: &[Term], args: &[Term]) -> Option<()> {
        let start = self.bindings.len();
        for arg in args {
            let value = self.evaluate(tables, *arg)?;
            self.bindings.push((*arg, value));
        }
        let (mut bound, mut params) = (&mut self.bindings[start..], params);
        while let ([first, others @ ..], [param, rest @ ..]) = (bound, params) {
            (first.0, bound, params) = (*param, others, rest);
        }
        Some(())
    }

    fn is_lazy(&self, ctor: CtorId, field: usize) -> bool {
        self.terms.data[ctor.data.0].ctors[ctor.index].fields[field]
            .ty
            .is_thunk()
    }

    fn least(&self, value: &Value) -> Value {
        let Value::Con(ctor, fields) = value else {
            return value.clone();
        };
        let field = |(index, field): (usize, &Value)| match self.is_lazy(*ctor, index) {
            true => Value::UNDEFINED,
            false => self.least(field),
        };
        Value::con(*ctor, fields.iter().enumerate().map(field))
    }

    /// Binds the fields of the arm that a value chooses.
    fn choose<'b, T>(
        &mut self,
        scrutinee: Term,
        value: &Value,
        arms: &'b [(Vec<Term>, T)],
    ) -> Option<&'b T> {
        let (arm, less) = match value {
            Value::Con(ctor, values) => {
                let (fields, body) = arms.get(ctor.index)?;
                let values: &[Value] = values;
                for place in 0..fields.len().min(values.len()) {
                    self.bindings.push((fields[place], values[place].clone()));
                }
                return Some(body);
            }
            Value::Nat(number) if *self.terms.sort(scrutinee) != Sort::NAT => (0, *number),
            Value::Nat(number) => (usize::from(*number > 0), number.saturating_sub(1)),
        };
        let (fields, body) = arms.get(arm)?;
        for field in fields {
            self.bindings.push((*field, Value::Nat(less)));
        }
        Some(body)
    }

    /// The body of a definition whose arguments are bound from `start` on.
    fn enter(&mut self, tables: Tables, id: DefId, start: usize) -> Option<Value> {
        let definition = tables.definition(id);
        let body = match definition.body.get()? {
            Body::Reduces(body) | Body::Equals(body) => body,
            Body::Cases(arms) => {
                let (scrutinee, value) = self.bindings[start + definition.decreasing?].clone();
                self.choose(scrutinee, &value, arms)?
            }
        };
        let value = self.evaluate(tables, *body);
        self.bindings.truncate(start);
        value
    }

    fn invoke(&mut self, tables: Tables, id: DefId, args: &[Term]) -> Option<(u64, Vec<Value>)> {
        let (function, start) = (self.code.functions.get(&id)?, self.bindings.len());
        self.bind(tables, &function.params, args)?;
        let outcome = self.run(tables, function.run.as_ref()?);
        self.bindings.truncate(start);
        outcome
    }

    fn run(&mut self, tables: Tables, run: &Run) -> Option<(u64, Vec<Value>)> {
        let (before, rest) = match run {
            Run::Return(demands) => return Some((0, self.values(tables, demands)?)),
            Run::Call(id, _, args) => return self.invoke(tables, *id, args),
            Run::Tick(rest) => (1, &**rest),
            Run::Case(scrutinee, arms) => {
                let value = self.evaluate(tables, *scrutinee)?;
                (0, self.choose(*scrutinee, &value, arms)?)
            }
            Run::Bind(first, outputs, rest) => {
                let (before, demands) = self.run(tables, first)?;
                self.bindings.extend(outputs.iter().copied().zip(demands));
                (before, &**rest)
            }
        };
        let (cost, demands) = self.run(tables, rest)?;
        Some((before + cost, demands))
    }
}

#[inline]
fn lookup(mut bindings: &[(Term, Value)], variable: Term) -> Option<&Value> {
    while let [earlier @ .., (bound, value)] = bindings {
        if *bound == variable {
            return Some(value);
        }
        bindings = earlier;
    }
    None
}

/// Either side may have a number in the place of parts that were too deep to generate.
fn join(a: &Value, b: &Value) -> Value {
    match (a, b) {
        _ if a.is_undefined() => b.clone(),
        (Value::Con(ctor, left), Value::Con(other, right)) if ctor == other => Value::con(
            *ctor,
            left.iter().zip(right.iter()).map(|(a, b)| join(a, b)),
        ),
        _ => a.clone(),
    }
}
