//! The data structure of a file's amortized operations, and where its versions are in each.

use super::error::{Result, StructureProblem};
use super::tree::{FunId, Function, Item, Program};
use super::types::{DataId, Origin, Type};
use super::unify::Unknowns;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

/// A step from a result towards a version inside it. Thunks are looked through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    First,
    Second,
    Some,
}

fn forced(ty: &Type) -> &Type {
    match ty {
        Type::Thunk(inner) => forced(inner),
        ty => ty,
    }
}

fn head(ty: &Type) -> Option<DataId> {
    match forced(ty) {
        Type::Data(data, _) => Some(*data),
        _ => None,
    }
}

/// The parts of a result that are reached through pairs and options, from left to right.
fn parts(ty: &Type) -> Vec<(Vec<Step>, &Type)> {
    let under = |step: Step, inner| {
        parts(inner)
            .into_iter()
            .map(move |(path, ty)| ([vec![step], path].concat(), ty))
    };
    match forced(ty) {
        Type::Data(DataId::PROD, args) => under(Step::First, &args[0])
            .chain(under(Step::Second, &args[1]))
            .collect(),
        Type::Data(DataId::OPTION, args) => under(Step::Some, &args[0]).collect(),
        ty => vec![(Vec::new(), ty)],
    }
}

fn param_types(function: &Function) -> impl Iterator<Item = &Type> {
    function
        .params
        .iter()
        .map(|param| forced(&function.variables[param.0].ty))
}

/// The types in the places where an operation can have versions.
fn places(function: &Function) -> impl Iterator<Item = &Type> {
    param_types(function).chain(parts(&function.result).into_iter().map(|(_, ty)| ty))
}

impl Program {
    /// The functions with an `amortized` claim, in order.
    pub fn operations(&self) -> Vec<FunId> {
        let functions = self.items.iter().flat_map(|item| match item {
            Item::Functions(group) => group.as_slice(),
            _ => &[],
        });
        functions
            .copied()
            .filter(|id| self.functions[id.0].claims.amortized.is_some())
            .collect()
    }

    /// The type of which the operations take and make versions; `None` without operations.
    pub fn structure(&self) -> Option<DataId> {
        self.candidates(&self.operations()).first().copied()
    }

    /// Whether a value of this type, or the value of a thunk of it, is a version.
    pub fn is_version(&self, ty: &Type) -> bool {
        head(ty).is_some_and(|data| Some(data) == self.structure())
    }

    /// The positions of an operation's parameters that are versions.
    pub fn version_params(&self, operation: FunId) -> Vec<usize> {
        let types = param_types(&self.functions[operation.0]).enumerate();
        types
            .filter(|(_, ty)| self.is_version(ty))
            .map(|(at, _)| at)
            .collect()
    }

    /// The paths to the new versions in an operation's result, from left to right.
    pub fn result_versions(&self, operation: FunId) -> Vec<Vec<Step>> {
        let parts = parts(&self.functions[operation.0].result).into_iter();
        parts
            .filter(|(_, ty)| self.is_version(ty))
            .map(|(path, _)| path)
            .collect()
    }

    fn candidates(&self, operations: &[FunId]) -> Vec<DataId> {
        let functions = || operations.iter().map(|id| &self.functions[id.0]);
        let heads =
            functions().map(|function| places(function).filter_map(head).collect::<BTreeSet<_>>());
        let Some(shared) = heads.reduce(|a, b| &a & &b) else {
            return Vec::new();
        };
        let mut named: Vec<_> = [&self.potential, &self.invariant]
            .into_iter()
            .flatten()
            .map(|spec| spec.data)
            .collect();
        named.dedup();
        if !named.is_empty() {
            return named;
        }
        // The elements of a list or a heap are not the structure.
        let is_element = |data: &DataId| {
            let is_inside =
                |ty: &Type| ty.any(&|part| head(part) == Some(*data)) && head(ty) != Some(*data);
            functions()
                .flat_map(places)
                .any(|ty| is_inside(ty) && head(ty).is_some_and(|outer| shared.contains(&outer)))
        };
        let shared: Vec<_> = shared
            .iter()
            .copied()
            .filter(|data| !is_element(data))
            .collect();
        let own: Vec<_> = shared
            .iter()
            .copied()
            .filter(|data| self.data[data.0].name.origin == Origin::User)
            .collect();
        let is_returned = |data: &DataId| {
            functions().any(|function| {
                parts(&function.result)
                    .iter()
                    .any(|(_, ty)| head(ty) == Some(*data))
            })
        };
        let returned: Vec<_> = own.iter().copied().filter(is_returned).collect();
        let list: Vec<_> = shared
            .into_iter()
            .filter(|data| *data == DataId::LIST)
            .collect();
        let returned_list = list.iter().copied().filter(is_returned).collect();
        [returned, returned_list, own, list]
            .into_iter()
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    /// Whether a value of type `ty` can hold a `structure`. The lists inside other types do not count.
    fn holds(&self, ty: &Type, structure: DataId, seen: &RefCell<HashSet<DataId>>) -> bool {
        ty.any(&|part| {
            let Type::Data(data, _) = part else {
                return false;
            };
            let mut fields = self.data[data.0].ctors.iter().flat_map(|ctor| &ctor.fields);
            let is_new = structure != DataId::LIST && seen.borrow_mut().insert(*data);
            *data == structure
                || is_new && fields.any(|field| self.holds(&field.ty, structure, seen))
        })
    }
}

/// Refuses operations that do not make up one data structure.
pub fn check(program: &Program) -> Result<()> {
    let operations = program.operations();
    let Some(last) = operations.last() else {
        return Ok(());
    };
    let name = |data: DataId| program.data[data.0].name.base.clone();
    let last = program.functions[last.0].span;
    let structure = match program.candidates(&operations)[..] {
        [structure] => structure,
        [] => {
            let odd = (1..=operations.len())
                .find(|&count| program.candidates(&operations[..count]).is_empty());
            let span = odd.map_or(last, |count| {
                program.functions[operations[count - 1].0].span
            });
            return Err(StructureProblem::NoStructure.at(span));
        }
        [first, second, ..] => {
            let span = program.invariant.as_ref().map_or(last, |spec| spec.span);
            return Err(StructureProblem::TwoStructures(name(first), name(second)).at(span));
        }
    };
    let specs = || program.potential.iter().chain(&program.invariant);
    let is_foreign = |version: &Type| specs().any(|spec| spec.at(version.bare()).is_none());
    if let Some(particular) = program
        .particular()
        .filter(|particular| is_foreign(&particular.ty()))
    {
        return Err(StructureProblem::OtherElements(name(structure)).at(particular.span));
    }
    let mut unknowns = Unknowns::default();
    let version = unknowns.fresh();
    for function in operations.iter().map(|id| &program.functions[id.0]) {
        let types: Vec<_> = function
            .type_params
            .iter()
            .map(|_| unknowns.fresh())
            .collect();
        let (versions, others): (Vec<_>, Vec<_>) =
            places(function).partition(|ty| head(ty) == Some(structure));
        let problem = if others
            .iter()
            .any(|ty| program.holds(ty, structure, &RefCell::default()))
        {
            StructureProblem::HiddenVersion
        } else if versions.is_empty() {
            StructureProblem::NoVersion
        } else if versions
            .iter()
            .any(|ty| unknowns.unify(&version, &ty.instantiate(&types)).is_err())
        {
            StructureProblem::MixedVersions
        } else if versions.iter().any(|ty| is_foreign(ty)) {
            StructureProblem::OtherElements
        } else {
            continue;
        };
        return Err(problem(name(structure)).at(function.span));
    }
    Ok(())
}
