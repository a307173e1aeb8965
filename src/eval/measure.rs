//! The sizes of values and demands which claims can name.

use super::sharing;
use super::value::Value;
use crate::typed::types::{CtorId, DataDecl, DataId, Type};

/// `sizeX` and `sizeX'`: the forced cells, and `nil` more for a forced end. `None` on overflow.
pub fn size_x(nil: u64, mut demand: &Value) -> Option<u64> {
    let mut cells = 0;
    while let Some(list) = demand.forced() {
        let [_, rest] = list.fields() else {
            return nil.checked_add(cells);
        };
        cells += 1;
        demand = rest;
    }
    Some(cells)
}

/// The forced constructors that are reached through fields of the type's own group. Like
/// [`constructors`], it stops counting at `u64::MAX`, and adds the nodes that it opens to `visits`.
pub fn spine(data: &[DataDecl], demand: &Value, visits: &mut u64) -> u64 {
    sharing::fold(
        demand,
        |demand| demand.forced()?.id(),
        |demand, parts| {
            *visits += 1;
            if let Some(Value::Con(ctor, fields)) = demand.forced() {
                let decl = declaration(data, *ctor);
                for (field, demand) in decl.ctors[ctor.index].fields.iter().zip(fields.iter()) {
                    if head(&field.ty).is_some_and(|head| decl.group.contains(&head)) {
                        parts.push(demand);
                    }
                }
            }
            u64::from(demand.forced().is_some())
        },
        |own, parts| parts.fold(own, u64::saturating_add),
    )
}

/// How many forced constructors of the type's own group there are, and the most that lie inside
/// one another. Those in the type's arguments do not count.
pub fn constructors(data: &[DataDecl], whole: &Value, visits: &mut u64) -> (u64, u64) {
    let Some(ctor) = whole.forced().and_then(Value::ctor) else {
        return (0, 0);
    };
    let group = &declaration(data, ctor).group;
    let is_member = |ty: &Type| matches!(ty, Type::Data(id, _) if group.contains(id));
    // Each part has the arguments of its type, in which the group's own parameters are opaque.
    sharing::fold(
        (whole, None::<Vec<Type>>),
        |(value, args)| Some((value.forced()?.id()?, args.clone())),
        |(value, args), parts| {
            *visits += 1;
            let Some(Value::Con(ctor, fields)) = value.forced() else {
                return 0;
            };
            let declared = &declaration(data, *ctor).ctors[ctor.index].fields;
            for (field, value) in declared.iter().zip(fields.iter()) {
                let ty = args
                    .as_ref()
                    .map_or_else(|| field.ty.clone(), |args| field.ty.instantiate(args));
                let ty = ty.bare();
                match ty {
                    _ if is_member(ty) => parts.push((value, None)),
                    Type::Data(_, args) if ty.any(&is_member) => {
                        parts.push((value, Some(args.clone())))
                    }
                    _ => {}
                }
            }
            u64::from(args.is_none())
        },
        |own, parts| {
            parts.fold(
                (own, own),
                |(count, depth): (u64, u64), part: (u64, u64)| {
                    (count.saturating_add(part.0), depth.max(own + part.1))
                },
            )
        },
    )
}

fn declaration(data: &[DataDecl], ctor: CtorId) -> &DataDecl {
    &data[data[ctor.data.0].approximates.unwrap_or(ctor.data).0]
}

fn head(ty: &Type) -> Option<DataId> {
    match ty {
        Type::Thunk(inner) => head(inner),
        Type::Data(data, _) => Some(*data),
        _ => None,
    }
}
