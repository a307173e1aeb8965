//! Runs terms and demand functions on concrete values.

use crate::eval::{Scalar, Value, apply};
use crate::reason::logic::code::{Code, Run};
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Body, DefId, Node, Symbol, Term, Terms};
use crate::typed::tree::Logic;
use crate::typed::types::CtorId;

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
        self.terms.spend(self.given - self.steps);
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
        self.steps = self.steps.checked_sub(1)?;
        let node = self.terms.node(term);
        let (symbol, args) = match &*node {
            Node::Nat(number) => return Some(Value::Nat(*number)),
            Node::Var(..) => {
                let bound = self
                    .outer
                    .iter()
                    .chain(&self.bindings)
                    .rfind(|(variable, _)| *variable == term);
                return bound.map(|(_, value)| value.clone());
            }
            Node::App(symbol, _, args) => (*symbol, args),
        };
        let mut values = self.values(args)?;
        let number = |value: Option<&Value>| value.map_or(0, Value::number);
        let (a, b) = (number(values.first()), number(values.last()));
        Some(match symbol {
            Symbol::Con(CtorId::SUCC) => Value::Nat(a.checked_add(1)?),
            Symbol::Con(ctor) | Symbol::ConA(ctor) => Value::con(ctor, values),
            Symbol::Prim(prim) => match apply(prim, a, b)? {
                Scalar::Nat(number) => Value::Nat(number),
                Scalar::Bool(truth) => Value::bool(truth),
            },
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
            Symbol::Def(id) => self.call(id, values)?,
            Symbol::Lub => join(&values[0], &values[1]),
            Symbol::Forced if !values[1].is_undefined() => {
                values[1].fields().first().unwrap_or(&values[1]).clone()
            }
            Symbol::Least | Symbol::Forced if self.terms.sort(term).ty().is_thunk() => {
                Value::UNDEFINED
            }
            Symbol::Least | Symbol::Forced => self.least(&values.swap_remove(0)),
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

    fn values(&mut self, terms: &[Term]) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.value(*term)).collect()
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
            Value::Nat(_) if *self.terms.sort(scrutinee) != Sort::NAT => (0, Some(value.clone())),
            Value::Nat(number) => (
                usize::from(*number > 0),
                Some(Value::Nat(number.saturating_sub(1))),
            ),
            Value::Con(ctor, _) => (ctor.index, None),
        };
        let (fields, body) = arms.get(arm)?;
        let values = value
            .fields()
            .iter()
            .cloned()
            .chain(less.iter().cycle().cloned());
        self.bindings.extend(fields.iter().copied().zip(values));
        Some(body)
    }

    pub fn call(&mut self, id: DefId, args: Vec<Value>) -> Option<Value> {
        let (definition, start) = (self.terms.definition(id), self.bindings.len());
        self.bindings
            .extend(definition.params.iter().copied().zip(args));
        let body = match definition.body.get()? {
            Body::Reduces(body) | Body::Equals(body) => body,
            Body::Cases(arms) => {
                let (scrutinee, value) = self.bindings[start + definition.decreasing?].clone();
                self.choose(scrutinee, &value, arms)?
            }
        };
        let value = self.value(*body);
        self.bindings.truncate(start);
        value
    }

    /// The cost of a demand function, and the demands that it returns.
    pub fn demand(&mut self, id: DefId, args: Vec<Value>) -> Option<(u64, Vec<Value>)> {
        let (function, start) = (self.code.functions.get(&id)?, self.bindings.len());
        self.bindings
            .extend(function.params.iter().copied().zip(args));
        let outcome = self.run(function.run.as_ref()?);
        self.bindings.truncate(start);
        outcome
    }

    fn run(&mut self, run: &Run) -> Option<(u64, Vec<Value>)> {
        match run {
            Run::Tick(rest) => self.run(rest).map(|(cost, demands)| (cost + 1, demands)),
            Run::Return(demands) => Some((0, self.values(demands)?)),
            Run::Case(scrutinee, arms) => {
                let value = self.value(*scrutinee)?;
                let arm = self.choose(*scrutinee, &value, arms)?;
                self.run(arm)
            }
            Run::Call(id, _, args) => {
                let args = self.values(args)?;
                self.demand(*id, args)
            }
            Run::Bind(first, outputs, rest) => {
                let (before, demands) = self.run(first)?;
                self.bindings.extend(outputs.iter().copied().zip(demands));
                self.run(rest)
                    .map(|(cost, demands)| (before + cost, demands))
            }
        }
    }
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
