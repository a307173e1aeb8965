//! The types of terms.

use crate::typed::types::{DataDecl, DataId, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// The type has no `Thunk` in it.
    Value(Type),
    /// The approximations of a core type that is not flat.
    Demand(Type),
    Prop,
}

impl Sort {
    pub const NAT: Sort = Sort::Value(Type::NAT);
    pub const BOOL: Sort = Sort::Value(Type::BOOL);

    pub fn value(ty: &Type) -> Sort {
        Sort::Value(erased(ty))
    }

    pub fn demand(ty: &Type) -> Sort {
        match ty.is_flat() {
            true => Sort::Value(ty.clone()),
            false => Sort::Demand(ty.clone()),
        }
    }

    pub fn ty(&self) -> &Type {
        match self {
            Sort::Value(ty) | Sort::Demand(ty) => ty,
            Sort::Prop => &Type::Prop,
        }
    }

    pub fn is_demand(&self) -> bool {
        matches!(self, Sort::Demand(_))
    }

    /// Of a data type or a thunk, and so neither a number, a boolean nor a type parameter.
    pub fn has_parts(&self) -> bool {
        matches!(self.ty(), Type::Data(..) | Type::Thunk(_)) && !self.ty().is_flat()
    }

    /// The sort on the same side for another type.
    pub fn with(&self, ty: &Type) -> Sort {
        match self {
            Sort::Value(_) => Sort::value(ty),
            Sort::Demand(_) => Sort::demand(ty),
            Sort::Prop => Sort::Prop,
        }
    }

    pub fn instantiate(&self, args: &[Type]) -> Sort {
        self.with(&self.ty().instantiate(args))
    }
}

pub fn erased(ty: &Type) -> Type {
    match ty {
        Type::Thunk(inner) => erased(inner),
        Type::Data(data, args) => Type::Data(*data, args.iter().map(erased).collect()),
        _ => ty.clone(),
    }
}

pub fn variables(count: usize) -> Vec<Type> {
    (0..count).map(Type::Var).collect()
}

/// The data type under a number of thunks, with that number and its arguments.
pub fn head(ty: &Type) -> Option<(DataId, usize, &[Type])> {
    match ty {
        Type::Thunk(inner) => head(inner).map(|(data, thunks, args)| (data, thunks + 1, args)),
        Type::Data(data, args) => Some((*data, 0, args)),
        _ => None,
    }
}

/// Adds the parameters that `ty` mentions to `found`.
pub fn parameters(ty: &Type, found: &mut Vec<usize>) {
    match ty {
        Type::Var(index) if !found.contains(index) => found.push(*index),
        Type::Thunk(inner) => parameters(inner, found),
        Type::Data(_, args) => args.iter().for_each(|arg| parameters(arg, found)),
        _ => {}
    }
}

/// The substitution that numbers these parameters from 0.
pub fn renumbering(found: &[usize]) -> Vec<Type> {
    let count = found.iter().max().map_or(0, |last| last + 1);
    let place = |old: usize| found.iter().position(|index| *index == old);
    (0..count)
        .map(|old| place(old).map_or(Type::UNIT, Type::Var))
        .collect()
}

/// Whether a value of `ty` is or can hold one of a type of which `test` holds.
pub fn reaches(data: &[DataDecl], ty: &Type, test: &impl Fn(DataId) -> bool) -> bool {
    let (mut seen, mut waiting) = (Vec::new(), vec![ty]);
    while let Some(ty) = waiting.pop() {
        let Some((id, _, args)) = head(ty) else {
            continue;
        };
        if test(id) {
            return true;
        }
        waiting.extend(args);
        if !seen.contains(&id) && !id.is_flat() {
            seen.push(id);
            let fields = data[id.0].ctors.iter().flat_map(|ctor| &ctor.fields);
            waiting.extend(fields.map(|field| &field.ty));
        }
    }
    false
}

pub fn is_recursive(data: &[DataDecl], id: DataId) -> bool {
    let decl = &data[id.0];
    let is_member = |ty: &Type| matches!(ty, Type::Data(other, _) if decl.group.contains(other));
    let mut fields = decl.ctors.iter().flat_map(|ctor| &ctor.fields);
    fields.any(|field| field.ty.any(&is_member))
}

/// Whether every recursive field is at the type's own parameters.
pub fn is_regular(data: &[DataDecl], id: DataId) -> bool {
    let DataDecl { group, params, .. } = &data[id.0];
    let own = variables(params.len());
    let changes =
        |ty: &Type| matches!(ty, Type::Data(other, args) if group.contains(other) && *args != own);
    let ctors = group.iter().flat_map(|member| &data[member.0].ctors);
    !ctors
        .flat_map(|ctor| &ctor.fields)
        .any(|field| field.ty.any(&changes))
}
