//! Rocq's conditions on where a type may occur in its own fields. With no function in a field, only
//! those on nesting are left.

use super::error::Problem;
use super::types::{DataDecl, DataId, Type};

pub fn is_among(ty: &Type, group: &[DataId]) -> bool {
    matches!(ty, Type::Data(data, _) if group.contains(data))
}

/// Checks one field of the types `group`.
pub fn check(ty: &Type, group: &[DataId], data: &[DataDecl]) -> Result<(), Problem> {
    let (id, args) = match ty {
        Type::Thunk(inner) => return check(inner, group, data),
        Type::Data(id, args) => (id, args),
        _ => return Ok(()),
    };
    let nested = args
        .iter()
        .enumerate()
        .filter(|(_, arg)| arg.any(&|part| is_among(part, group)));
    for (index, arg) in nested {
        if group.contains(id) {
            return Err(Problem::NotPositive("in its own type argument"));
        }
        can_nest(*id, index, data, &mut Vec::new())?;
        check(arg, group, data)?;
    }
    Ok(())
}

/// Whether a recursive type may be the argument at `index` of a container.
fn can_nest(
    id: DataId,
    index: usize,
    data: &[DataDecl],
    seen: &mut Vec<(DataId, usize)>,
) -> Result<(), Problem> {
    if seen.contains(&(id, index)) {
        return Ok(());
    }
    seen.push((id, index));
    if data[id.0].group.len() > 1 {
        return Err(Problem::NotPositive("inside a mutual type"));
    }
    let fields = data[id.0].ctors.iter().flat_map(|ctor| &ctor.fields);
    let mut pending: Vec<_> = fields.map(|field| &field.ty).collect();
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Thunk(inner) => pending.push(inner),
            Type::Data(own, args) if *own == id => {
                let is_uniform = (0..=index).all(|at| args[at] == Type::Var(at));
                let mentions = |arg: &Type| arg.any(&|part| *part == Type::Var(index));
                if !is_uniform || args[index + 1..].iter().any(mentions) {
                    return Err(Problem::NotPositive(
                        "inside a type that changes its parameter",
                    ));
                }
            }
            Type::Data(other, args) => {
                for (at, arg) in args.iter().enumerate() {
                    if arg.any(&|part| *part == Type::Var(index)) {
                        can_nest(*other, at, data, seen)?;
                    }
                }
                pending.extend(args);
            }
            _ => {}
        }
    }
    Ok(())
}
