//! The names of the stand-ins for approximation types.

use super::entity::Entity;
use super::env::Env;
use crate::typed::types::CtorId;
use crate::typed::types::DataId;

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
