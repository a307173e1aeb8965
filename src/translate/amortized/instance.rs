//! The one type of all the versions in a trace: the most general that suits every operation.

use crate::typed::types::Type;

/// Unification of types, whose variables are numbered across all the operations.
#[derive(Default)]
pub struct Unifier {
    bound: Vec<Option<Type>>,
}

impl Unifier {
    pub fn fresh(&mut self, count: usize) -> Vec<Type> {
        let first = self.bound.len();
        self.bound.resize(first + count, None);
        (first..first + count).map(Type::Var).collect()
    }

    /// Types that do not unify are left apart; the front end has refused such operations.
    pub fn unify(&mut self, left: &Type, right: &Type) {
        match (self.resolve(left), self.resolve(right)) {
            (Type::Var(a), Type::Var(b)) if a != b => {
                self.bound[a.max(b)] = Some(Type::Var(a.min(b)))
            }
            (Type::Var(var), ty) | (ty, Type::Var(var))
                if !ty.any(&|part| *part == Type::Var(var)) =>
            {
                self.bound[var] = Some(ty);
            }
            (Type::Data(_, left), Type::Data(_, right)) => {
                left.iter().zip(&right).for_each(|(a, b)| self.unify(a, b))
            }
            (Type::Thunk(left), Type::Thunk(right)) => self.unify(&left, &right),
            _ => {}
        }
    }

    fn resolve(&self, ty: &Type) -> Type {
        match ty {
            Type::Var(var) => self.bound[*var]
                .as_ref()
                .map_or_else(|| ty.clone(), |ty| self.resolve(ty)),
            Type::Data(data, args) => {
                Type::Data(*data, args.iter().map(|arg| self.resolve(arg)).collect())
            }
            Type::Thunk(inner) => self.resolve(inner).thunk(),
            Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => ty.clone(),
        }
    }

    /// The variables that are still free.
    pub fn free(&self) -> Vec<usize> {
        (0..self.bound.len())
            .filter(|var| self.bound[*var].is_none())
            .collect()
    }

    /// The type over the [`Unifier::free`] variables, numbered from 0.
    pub fn solution(&self, ty: &Type) -> Type {
        let mut numbers = vec![Type::UNIT; self.bound.len()];
        for (number, var) in self.free().into_iter().enumerate() {
            numbers[var] = Type::Var(number);
        }
        self.resolve(ty).instantiate(&numbers)
    }
}
