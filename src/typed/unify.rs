//! Unknown types and their solution.
//!
//! An unknown is a `Type::Var` with an index from [`FIRST_UNKNOWN`] up, so that inference builds the
//! typed tree directly. Solutions share parts, so every traversal stops at the limit on a type's size.

use super::types::Type;
use crate::typed::limits;
use std::cell::OnceCell;

const FIRST_UNKNOWN: usize = usize::MAX / 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Different,
    TooLarge,
}

#[derive(Default)]
pub struct Unknowns {
    solutions: Vec<OnceCell<Type>>,
}

fn unknown(ty: &Type) -> Option<usize> {
    match ty {
        Type::Var(index) => index.checked_sub(FIRST_UNKNOWN),
        _ => None,
    }
}

pub fn has_unknown(ty: &Type) -> bool {
    ty.any(&|part| unknown(part).is_some())
}

/// Rebuilds a type with each variable replaced.
pub fn substitute(ty: &Type, replace: &mut impl FnMut(usize) -> Type) -> Type {
    let mut all = |types: &[Type]| types.iter().map(|ty| substitute(ty, replace)).collect();
    match ty {
        Type::Var(index) => replace(*index),
        Type::Data(data, args) => Type::Data(*data, all(args)),
        Type::Thunk(inner) => substitute(inner, replace).thunk(),
        Type::Fun(params, result) => Type::Fun(all(params), Box::new(substitute(result, replace))),
        Type::ApproxVar(_) | Type::Prop => ty.clone(),
    }
}

/// The type of a function, with the parameters of a function that it returns as its own.
pub fn function_type(mut params: Vec<Type>, result: Type) -> Type {
    match result {
        result if params.is_empty() => result,
        Type::Fun(more, result) => {
            params.extend(more);
            Type::Fun(params, result)
        }
        result => Type::Fun(params, Box::new(result)),
    }
}

fn step(size: &mut usize) -> Result<(), Clash> {
    *size += 1;
    if *size > limits::TYPE_SIZE {
        Err(Clash::TooLarge)
    } else {
        Ok(())
    }
}

impl Unknowns {
    pub fn fresh(&mut self) -> Type {
        self.solutions.push(OnceCell::new());
        Type::Var(FIRST_UNKNOWN + self.solutions.len() - 1)
    }

    /// A type with its outermost part solved as far as is known.
    pub fn head<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Some(solution) = unknown(ty).and_then(|index| self.solutions[index].get()) {
            ty = solution;
        }
        ty
    }

    pub fn is_unknown(&self, ty: &Type) -> bool {
        unknown(self.head(ty)).is_some()
    }

    /// Writes out every solved unknown, adding the number of names in the result to `size`.
    pub fn resolve(&self, ty: &Type, size: &mut usize) -> Result<Type, Clash> {
        step(size)?;
        let mut all = |types: &[Type]| {
            types
                .iter()
                .map(|ty| self.resolve(ty, size))
                .collect::<Result<_, _>>()
        };
        Ok(match self.head(ty) {
            Type::Data(data, args) => Type::Data(*data, all(args)?),
            Type::Thunk(inner) => self.resolve(inner, size)?.thunk(),
            Type::Fun(params, result) => {
                Type::Fun(all(params)?, Box::new(self.resolve(result, size)?))
            }
            other => other.clone(),
        })
    }

    pub fn unify(&self, left: &Type, right: &Type) -> Result<(), Clash> {
        self.unify_within(left, right, &mut 0)
    }

    fn unify_within(&self, left: &Type, right: &Type, size: &mut usize) -> Result<(), Clash> {
        step(size)?;
        let (left, right) = (self.head(left), self.head(right));
        let mut all = |lefts: &[Type], rights: &[Type]| {
            lefts
                .iter()
                .zip(rights)
                .try_for_each(|(a, b)| self.unify_within(a, b, size))
        };
        match (unknown(left), unknown(right), left, right) {
            (Some(a), Some(b), ..) if a == b => Ok(()),
            // The younger points to the older, which keeps chains short.
            (Some(a), Some(b), ..) if a < b => self.solve(b, left),
            (Some(a), ..) => self.solve(a, right),
            (_, Some(b), ..) => self.solve(b, left),
            (.., Type::Data(a, lefts), Type::Data(b, rights)) if a == b => all(lefts, rights),
            (.., Type::Thunk(a), Type::Thunk(b)) => self.unify_within(a, b, size),
            (.., Type::Fun(lefts, a), Type::Fun(rights, b)) if lefts.len() == rights.len() => {
                all(lefts, rights)?;
                self.unify_within(a, b, size)
            }
            _ if left == right => Ok(()),
            _ => Err(Clash::Different),
        }
    }

    fn solve(&self, index: usize, ty: &Type) -> Result<(), Clash> {
        let resolved = self.resolve(ty, &mut 0)?;
        if resolved.any(&|part| unknown(part) == Some(index)) {
            return Err(Clash::Different);
        }
        self.solutions[index]
            .set(ty.clone())
            .map_err(|_| Clash::Different)
    }
}
