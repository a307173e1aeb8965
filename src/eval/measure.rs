//! The sizes of values and demands which claims can name.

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

/// The forced constructors that are reached through fields of the type's own group.
pub fn spine(data: &[DataDecl], demand: &Value) -> u64 {
    let mut count = 0;
    let mut waiting = vec![demand];
    while let Some(demand) = waiting.pop() {
        let Some(demand) = demand.forced() else {
            continue;
        };
        count += 1;
        if let Value::Con(ctor, fields) = demand {
            let decl = &data[data[ctor.data.0].approximates.unwrap_or(ctor.data).0];
            for (field, demand) in decl.ctors[ctor.index].fields.iter().zip(fields.iter()) {
                if head(&field.ty).is_some_and(|head| decl.group.contains(&head)) {
                    waiting.push(demand);
                }
            }
        }
    }
    count
}

/// How many forced constructors of the type's own group there are, and the most that lie inside
/// one another. Those in the type's arguments do not count.
pub fn constructors(data: &[DataDecl], whole: &Value) -> (u64, u64) {
    let declaration = |ctor: CtorId| &data[data[ctor.data.0].approximates.unwrap_or(ctor.data).0];
    let Some(own) = whole.forced().and_then(Value::ctor).map(declaration) else {
        return (0, 0);
    };
    let is_member = |ty: &Type| matches!(ty, Type::Data(id, _) if own.group.contains(id));
    let (mut count, mut deepest) = (0, 0);
    // Each part has the arguments of its type, in which the group's own parameters are opaque.
    let mut waiting = vec![(whole, None, 0)];
    while let Some((value, args, depth)) = waiting.pop() {
        let Some(Value::Con(ctor, fields)) = value.forced() else {
            continue;
        };
        let depth = depth + u64::from(args.is_none());
        (count, deepest) = (count + u64::from(args.is_none()), deepest.max(depth));
        for (field, value) in declaration(*ctor).ctors[ctor.index]
            .fields
            .iter()
            .zip(fields.iter())
        {
            let ty = args.as_ref().map_or_else(
                || field.ty.clone(),
                |args: &Vec<Type>| field.ty.instantiate(args),
            );
            let mut ty = &ty;
            while let Type::Thunk(inner) = ty {
                ty = inner;
            }
            match ty {
                _ if is_member(ty) => waiting.push((value, None, depth)),
                Type::Data(_, args) if ty.any(&is_member) => {
                    waiting.push((value, Some(args.clone()), depth))
                }
                _ => {}
            }
        }
    }
    (count, deepest)
}

fn head(ty: &Type) -> Option<DataId> {
    match ty {
        Type::Thunk(inner) => head(inner),
        Type::Data(data, _) => Some(*data),
        _ => None,
    }
}
