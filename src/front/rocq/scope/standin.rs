//! The stand-ins for approximation types, through which claims speak of demands.

use super::entity::Entity;
use super::env::Env;
use crate::typed::tree::{Dialect, Program};
use crate::typed::types::CtorId;
use crate::typed::types::{Ctor, DataDecl, DataId, Field, Name, Origin, Passing, Type, TypeParam};

pub fn suspended(ty: Type) -> Type {
    Type::Data(DataId::T, vec![ty])
}

/// The type of the demands on a value of type `ty`.
pub fn approximation(ty: &Type, variable: fn(usize) -> Type, env: &Env) -> Type {
    match ty {
        Type::Var(index) => variable(*index),
        Type::Thunk(inner) => suspended(approximation(inner, variable, env)),
        Type::Data(data, args) => Type::Data(
            *env.standins.get(data).unwrap_or(data),
            args.iter()
                .map(|arg| approximation(arg, variable, env))
                .collect(),
        ),
        Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => ty.clone(),
    }
}

/// The same for a parameter or field, which in a `.v` file is lazy unless its type is strict.
pub fn slot_approximation(
    ty: &Type,
    variable: fn(usize) -> Type,
    dialect: Dialect,
    env: &Env,
) -> Type {
    let demand = approximation(ty, variable, env);
    let is_strict = dialect == Dialect::Explicit || ty.is_strict();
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
pub fn declare(group: &[DataId], program: &mut Program, env: &mut Env) {
    let ids: Vec<_> = (0..group.len())
        .map(|at| DataId(program.data.len() + at))
        .collect();
    env.standins
        .extend(group.iter().copied().zip(ids.iter().copied()));
    for &id in group {
        let data = &program.data[id.0];
        let passing = vec![Passing::Maximal; data.params.len()];
        let field = |field: &Field| Field {
            name: field.name.as_ref().map(|name| format!("{name}A")),
            ty: slot_approximation(&field.ty, Type::Var, program.dialect, env),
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

/// What a name such as `QueueA`, `ConsA` or `frontA` means in a claim.
pub fn lookup(name: &str, env: &Env) -> Option<Entity> {
    let library = |base| env.scope.standard("Datatypes", base);
    let original = match name {
        "T" => return Some(Entity::Data(DataId::T)),
        "Thunk" => return Some(Entity::Ctor(CtorId::THUNK)),
        "Undefined" => return Some(Entity::Ctor(CtorId::UNDEFINED)),
        "NilA" => env.scope.lookup("Nil").or(library("nil")),
        "ConsA" => env.scope.lookup("Cons").or(library("cons")),
        _ => env.scope.lookup(name.strip_suffix('A')?),
    };
    let standin = |data| env.standins.get(&data).copied();
    Some(match original? {
        Entity::Data(data) => Entity::Data(standin(data)?),
        Entity::Ctor(ctor) => Entity::Ctor(standin(ctor.data)?.ctor(ctor.index)),
        Entity::Field(ctor, index) => Entity::Field(standin(ctor.data)?.ctor(ctor.index), index),
        failed @ Entity::Failed(_) => failed,
        _ => return None,
    })
}
