//! The stand-ins for approximation types, through which claims speak of demands.

use super::tree::{Dialect, Program};
use super::types::{Ctor, DataDecl, DataId, Field, Name, Origin, Passing, Type, TypeParam};
use std::collections::HashMap;

/// The stand-in of each type that is not flat.
pub type Standins = HashMap<DataId, DataId>;

pub fn suspended(ty: Type) -> Type {
    Type::Data(DataId::T, vec![ty])
}

/// The type of the demands on a value of type `ty`.
pub fn approximation(ty: &Type, variable: fn(usize) -> Type, standins: &Standins) -> Type {
    match ty {
        Type::Var(index) => variable(*index),
        Type::Thunk(inner) => suspended(approximation(inner, variable, standins)),
        Type::Data(data, args) => Type::Data(
            *standins.get(data).unwrap_or(data),
            args.iter()
                .map(|arg| approximation(arg, variable, standins))
                .collect(),
        ),
        Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => ty.clone(),
    }
}

/// The same for a parameter or field, which may be lazy.
pub fn slot_approximation(
    ty: &Type,
    variable: fn(usize) -> Type,
    dialect: Dialect,
    standins: &Standins,
) -> Type {
    let demand = approximation(ty, variable, standins);
    let is_strict = !dialect.suspends(ty);
    if is_strict { demand } else { suspended(demand) }
}

fn derived(name: &Name) -> Name {
    let base = match (name.origin, name.base.as_str()) {
        (Origin::Rocq, "nil") => "Nil",
        (Origin::Rocq, "cons") => "Cons",
        (_, base) => base,
    };
    Name {
        modules: name.modules.clone(),
        base: format!("{base}A"),
        origin: Origin::Derived,
    }
}

/// Adds the stand-ins for types declared together.
pub fn declare(group: &[DataId], program: &mut Program, standins: &mut Standins) {
    let ids: Vec<_> = (0..group.len())
        .map(|at| DataId(program.data.len() + at))
        .collect();
    standins.extend(group.iter().copied().zip(ids.iter().copied()));
    for &id in group {
        let data = &program.data[id.0];
        let passing = vec![Passing::Maximal; data.params.len()];
        let field = |field: &Field| Field {
            name: field.name.as_ref().map(|name| format!("{name}A")),
            ty: slot_approximation(&field.ty, Type::Var, program.dialect, standins),
            passing: passing.clone(),
        };
        let ctor = |ctor: &Ctor| Ctor {
            name: derived(&ctor.name),
            passing: passing.clone(),
            fields: ctor.fields.iter().map(field).collect(),
        };
        let param = |param: &TypeParam| TypeParam {
            passing: Passing::Explicit,
            ..param.clone()
        };
        let standin = DataDecl {
            name: derived(&data.name),
            params: data.params.iter().map(param).collect(),
            ctors: data.ctors.iter().map(ctor).collect(),
            group: ids.clone(),
            approximates: Some(id),
            ..*data
        };
        program.data.push(standin);
    }
}
