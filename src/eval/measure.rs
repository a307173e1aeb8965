//! The library's sizes of demands, which claims can name.

use super::value::Value;
use crate::typed::types::{DataDecl, DataId, Type};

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

fn head(ty: &Type) -> Option<DataId> {
    match ty {
        Type::Thunk(inner) => head(inner),
        Type::Data(data, _) => Some(*data),
        _ => None,
    }
}
