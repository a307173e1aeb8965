//! A program under test, and the demand evaluator seen through [`Partial`] values.

use demandgen::core::tree as core;
use demandgen::diagnostic::{Diagnostic, Sources};
use demandgen::elaborate::elaborate;
use demandgen::eval::{self, Evaluator, Value};
use demandgen::front::{self, Loaded};
use demandgen::typed::tree::{FunId, Item, Program};
use demandgen::typed::types::{CtorId, DataId, Origin, Type};
use fastrand::Rng;

use crate::machine::{self, Call, Outcome};
use crate::partial::Partial;

pub struct Subject {
    pub loaded: Loaded,
    pub core: core::Program,
    pub sources: Sources,
}

/// A call with its whole result.
pub struct Case {
    pub call: Call,
    pub value: Partial,
}

impl Subject {
    /// `name` gives the dialect. An error comes rendered.
    pub fn load(name: &str, text: &str) -> Result<Subject, String> {
        let mut sources = Sources::default();
        let loaded = front::load_text(name, text, &mut sources);
        let render = |errors: Vec<Diagnostic>| -> String {
            errors.iter().map(|error| error.render(&sources)).collect()
        };
        let loaded = loaded.map_err(render)?;
        let core = elaborate(&loaded.program).map_err(render)?;
        Ok(Subject {
            loaded,
            core,
            sources,
        })
    }

    pub fn program(&self) -> &Program {
        &self.loaded.program
    }

    pub fn printed(&self) -> String {
        demandgen::core::print::print(self.program(), &self.core)
    }

    /// The user's types, in order.
    pub fn declared_types(&self) -> Vec<DataId> {
        let groups = self.program().items.iter().filter_map(|item| match item {
            Item::Data(members) => Some(members),
            _ => None,
        });
        groups.flatten().copied().collect()
    }

    /// For each function that the printed core defines, its source if it has one.
    pub fn roots(&self) -> Vec<Option<FunId>> {
        let roots = self.core.groups.iter().flat_map(|group| &group.roots);
        let sources = roots.map(|id| match self.core.function(*id).source {
            core::Source::Written(source) => Some(source),
            core::Source::Lifted(_) => None,
        });
        sources.collect()
    }

    /// Up to `count` random calls of each of the user's first-order functions.
    pub fn cases(&self, count: usize, rng: &mut Rng) -> Vec<Case> {
        let program = self.program();
        let mut cases = Vec::new();
        for function in self.roots().into_iter().flatten() {
            let declared = &program.functions[function.0];
            for size in (0..count).filter(|_| declared.name.origin == Origin::User) {
                let types = [Type::NAT, Type::Data(DataId::LIST, vec![Type::BOOL])];
                let type_args = declared
                    .type_params
                    .iter()
                    .map(|_| types[rng.usize(0..2)].clone());
                let mut call = Call {
                    function,
                    type_args: type_args.collect(),
                    args: Vec::new(),
                };
                for ty in call.param_types(program) {
                    call.args
                        .push(Partial::random(program, &ty, 2 + size % 3, rng));
                }
                if let Ok(value) = machine::value(program, &call) {
                    cases.push(Case { call, value });
                }
            }
        }
        cases
    }

    /// The command line that replays a call.
    pub fn describe(&self, call: &Call, demand: &Partial) -> String {
        let program = self.program();
        let name = eval::qualified(&program.functions[call.function.0].name);
        let args: String = call
            .args
            .iter()
            .map(|arg| format!(" {}", arg.text(program)))
            .collect();
        format!("\"{name}{args}\" --demand \"{}\"", demand.text(program))
    }

    /// The whole result, as an approximation; the demand on it; and what that costs and demands.
    pub fn run(
        &self,
        call: &Call,
        demand: &Partial,
    ) -> Result<(Value, Value, eval::Outcome), String> {
        let stopped = |stop: eval::Stop| stop.diagnostic().render(&self.sources);
        let mut evaluator = Evaluator::new(&self.core, eval::DEFAULT_STEPS);
        let function = self
            .core
            .written(call.function)
            .expect("a first-order function");
        let shapes: Vec<_> = call
            .type_args
            .iter()
            .map(|ty| evaluator.shapes.of(ty, &[]))
            .collect();
        let args: Vec<_> = call.args.iter().map(pure).collect();
        let evaluated = evaluator.apply(function, &shapes, &args).map_err(stopped)?;
        let result = evaluator.read(evaluated.result).map_err(stopped)?;
        let demand = part_of(&result, demand);
        let outcome = evaluator.demand(&evaluated, &demand).map_err(stopped)?;
        Ok((result, demand, outcome))
    }

    /// The whole result of a call, and what `demand` costs and demands, by the demand evaluator.
    pub fn measure(&self, call: &Call, demand: &Partial) -> Result<(Partial, Outcome), String> {
        let (result, _, eval::Outcome { cost, inputs }) = self.run(call, demand)?;
        let inputs = inputs.iter().map(partial).collect();
        Ok((partial(&result), Outcome { cost, inputs }))
    }
}

pub fn pure(value: &Partial) -> Value {
    match value {
        Partial::Nat(number) => Value::Nat(*number),
        Partial::Con(ctor, fields) => Value::con(*ctor, fields.iter().map(pure)),
        Partial::Hole => panic!("an input is whole"),
    }
}

fn partial(value: &Value) -> Partial {
    match value.forced() {
        None => Partial::Hole,
        Some(Value::Nat(number)) => Partial::Nat(*number),
        Some(Value::Con(ctor, fields)) => Partial::Con(*ctor, fields.iter().map(partial).collect()),
    }
}

/// The least approximation below `whole` that has all of `demand`.
fn part_of(whole: &Value, demand: &Partial) -> Value {
    match (whole, demand) {
        (_, Partial::Hole) => whole.least(),
        (Value::Con(CtorId::THUNK, content), _) => part_of(&content[0], demand).thunk(),
        (Value::Con(ctor, fields), Partial::Con(_, demands)) => Value::con(
            *ctor,
            fields.iter().zip(demands).map(|(f, d)| part_of(f, d)),
        ),
        _ => whole.clone(),
    }
}
