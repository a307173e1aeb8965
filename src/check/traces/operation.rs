//! A data structure's operations, and where the versions are in their arguments and results.

use super::sight;
use crate::check::claims;
use crate::check::lab::Lab;
use crate::core::tree::{self as core, CtorId, Type};
use crate::eval::{Shape, Stop, Value};
use crate::typed::structure;
use crate::typed::tree::{Expr, FunId, Function, Program};

/// The way from a result to a version in it: through which constructor and to which field. Thunks
/// count as constructors.
pub type Path = Vec<(CtorId, usize)>;

pub struct Operation<'p> {
    pub id: FunId,
    pub function: &'p Function,
    pub core: core::FunId,
    pub type_args: Vec<Shape>,
    pub params: Vec<Shape>,
    /// How many of them the source has. They come first.
    pub written: usize,
    pub result: Shape,
    /// The positions of the parameters that are versions.
    pub inputs: Vec<usize>,
    /// Where the new versions are, and their types.
    pub outputs: Vec<(Path, Shape)>,
    pub budget: &'p Expr,
    /// For each parameter, whether the budget depends on it.
    pub in_budget: Vec<bool>,
    /// How many constructors deep the budget looks into them, if there is a bound.
    pub budget_depth: Option<usize>,
}

pub struct Structure<'p> {
    /// The type of a version.
    pub shape: Shape,
    pub operations: Vec<Operation<'p>>,
}

impl<'p> Structure<'p> {
    /// `None` without amortized claims. The type parameters that no operation fixes are `element`.
    pub fn new(lab: &Lab<'p>, element: Shape) -> Option<Structure<'p>> {
        let typed = lab.subject.typed;
        let data = typed.structure()?;
        let ids = typed.operations();
        let mut args = vec![element; typed.data[data.0].params.len()];
        // Each operation refines what the others have left open.
        for id in &ids {
            let type_args = type_args(lab, *id, &args, element);
            for written in written_args(lab, *id) {
                args = written
                    .iter()
                    .map(|ty| lab.shapes.of(ty, &type_args))
                    .collect();
            }
        }
        let operations = ids
            .iter()
            .filter_map(|id| Operation::new(lab, *id, &args, element));
        Some(Structure {
            operations: operations.collect(),
            shape: lab.shapes.instance(data, args),
        })
    }
}

/// Whether a trace can begin with this operation.
pub fn makes_first_version(typed: &Program, id: FunId) -> bool {
    typed.version_params(id).is_empty() && !typed.result_versions(id).is_empty()
}

/// The type arguments at which an operation works on the structure at `structure_args`.
fn type_args(lab: &Lab, id: FunId, structure_args: &[Shape], element: Shape) -> Vec<Shape> {
    let mut type_args = vec![element; lab.subject.typed.functions[id.0].type_params.len()];
    for written in written_args(lab, id) {
        for (written, arg) in written.iter().zip(structure_args) {
            lab.shapes.bind(written, *arg, &mut type_args);
        }
    }
    type_args
}

/// The type arguments of each mention of the structure in an operation's type.
fn written_args(lab: &Lab, id: FunId) -> Vec<Vec<Type>> {
    let typed = lab.subject.typed;
    let function = &typed.functions[id.0];
    let params = function
        .params
        .iter()
        .map(|param| &function.variables[param.0].ty);
    let mut waiting = Vec::from_iter(
        params
            .filter(|ty| typed.is_version(ty))
            .chain([&function.result]),
    );
    let mut found = Vec::new();
    while let Some(ty) = waiting.pop() {
        match ty {
            Type::Thunk(inner) => waiting.push(inner),
            Type::Data(_, args) if typed.is_version(ty) => found.push(args.clone()),
            Type::Data(core::DataId::PROD | core::DataId::OPTION, args) => waiting.extend(args),
            _ => {}
        }
    }
    found
}

impl<'p> Operation<'p> {
    fn new(
        lab: &Lab<'p>,
        id: FunId,
        structure_args: &[Shape],
        element: Shape,
    ) -> Option<Operation<'p>> {
        let typed = lab.subject.typed;
        let function = &typed.functions[id.0];
        let type_args = type_args(lab, id, structure_args, element);
        let core = lab.subject.core.written(id)?;
        let result = lab
            .shapes
            .of(&lab.subject.core.function(core).result, &type_args);
        let budget = function.claims.amortized.as_ref()?;
        let in_budget = function.params.iter();
        let outputs = typed.result_versions(id);
        Some(Operation {
            id,
            function,
            core,
            params: lab
                .shapes
                .params(lab.subject.core.function(core), &type_args),
            type_args,
            result,
            written: function
                .parameters()
                .filter(|param| !param.is_added(typed.dialect))
                .count(),
            inputs: typed.version_params(id),
            outputs: outputs
                .iter()
                .map(|steps| path(lab, result, steps))
                .collect(),
            budget,
            budget_depth: sight::depth(typed, budget),
            in_budget: in_budget
                .map(|param| claims::mentions(budget, &|var| var == param))
                .collect(),
        })
    }

    /// Only the arguments that the budget depends on are looked at.
    pub fn budget(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<u64, Stop> {
        let scope = self.function.params.iter().copied().zip(args);
        Ok(lab.interpreter.eval(self.budget, scope)?.number())
    }

    /// Whether a version in the result is not directly under a thunk.
    pub fn has_strict_output(&self) -> bool {
        let mut paths = self.outputs.iter().map(|(path, _)| path);
        paths.any(|path| path.last() != Some(&(CtorId::THUNK, 0)))
    }

    /// Each version in a pure result that a demand on it reaches, with the demand on that version.
    pub fn demanded<'v>(
        &self,
        result: &'v Value,
        demand: &'v Value,
    ) -> impl Iterator<Item = (&'v Value, &'v Value)> {
        self.outputs.iter().filter_map(move |(path, _)| {
            path.iter()
                .try_fold((result, demand), |(value, demand), (ctor, field)| {
                    (demand.ctor() == Some(*ctor)).then(|| match *ctor {
                        CtorId::THUNK => (value, &demand.fields()[0]),
                        _ => (&value.fields()[*field], &demand.fields()[*field]),
                    })
                })
        })
    }

    /// The parts of an approximation of the result that are versions.
    pub fn versions_in<'v>(&self, result: &'v Value) -> impl Iterator<Item = &'v Value> {
        self.outputs.iter().filter_map(move |(path, _)| {
            path.iter().try_fold(result, |value, (ctor, field)| {
                (value.ctor() == Some(*ctor)).then(|| &value.fields()[*field])
            })
        })
    }
}

fn path(lab: &Lab, mut shape: Shape, steps: &[structure::Step]) -> (Path, Shape) {
    let thunks = |shape: Shape| (0..shape.thunks).map(|_| (CtorId::THUNK, 0));
    let mut path = Path::from_iter(thunks(shape));
    for step in steps {
        let (ctor, field) = match step {
            structure::Step::First => (CtorId::PAIR, 0),
            structure::Step::Second => (CtorId::PAIR, 1),
            structure::Step::Some => (CtorId::SOME, 0),
        };
        shape = lab.shapes.ctors(shape)[ctor.index][field];
        path.push((ctor, field));
        path.extend(thunks(shape));
    }
    (path, shape.bare())
}
