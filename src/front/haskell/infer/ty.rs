//! Haskell's types, and their unification.

use crate::front::haskell::scope::table::DataRef;
use crate::typed::limits;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Unknown(usize),
    /// A variable of a signature, or one that a definition has turned out to be general in.
    Rigid(usize),
    /// A type parameter of a function of the typed tree.
    Param(usize),
    Data(DataRef),
    /// The approximation of a data type.
    Demands(DataRef),
    /// Applied to a variable, its approximation.
    Demand,
    Arrow,
    Apply(Rc<(Ty, Ty)>),
}

impl Ty {
    pub fn on(self, args: impl IntoIterator<Item = Ty>) -> Ty {
        args.into_iter()
            .fold(self, |head, arg| Ty::Apply(Rc::new((head, arg))))
    }

    pub fn function(params: impl DoubleEndedIterator<Item = Ty>, result: Ty) -> Ty {
        params.rfold(result, |result, param| Ty::Arrow.on([param, result]))
    }

    pub fn spine(&self) -> (&Ty, Vec<&Ty>) {
        let Ty::Apply(parts) = self else {
            return (self, Vec::new());
        };
        let (head, mut args) = parts.0.spine();
        args.push(&parts.1);
        (head, args)
    }

    /// All the parameters of a function type, and what is left.
    pub fn parameters(&self) -> (Vec<&Ty>, &Ty) {
        let (mut params, mut result) = (Vec::new(), self);
        while let (Ty::Arrow, &[param, rest]) = (result.spine().0, &result.spine().1[..]) {
            params.push(param);
            result = rest;
        }
        (params, result)
    }

    pub fn is_function(&self) -> bool {
        !self.parameters().0.is_empty()
    }

    pub fn map(&self, leaf: &mut impl FnMut(&Ty) -> Ty) -> Ty {
        match self {
            Ty::Apply(parts) => parts.0.map(leaf).on([parts.1.map(leaf)]),
            _ => leaf(self),
        }
    }

    pub fn leaves(&self) -> Vec<&Ty> {
        match self {
            Ty::Apply(parts) => [parts.0.leaves(), parts.1.leaves()].concat(),
            _ => vec![self],
        }
    }

    pub fn substitute(&self, types: &Substitution) -> Ty {
        self.map(&mut |leaf| match leaf {
            Ty::Rigid(index) => types.get(index).unwrap_or(leaf).clone(),
            _ => leaf.clone(),
        })
    }

    /// Extends `types` so that this is `other`.
    pub fn matches(&self, other: &Ty, types: &mut Substitution) -> bool {
        match (self, other) {
            (Ty::Rigid(index), _) => types.entry(*index).or_insert_with(|| other.clone()) == other,
            (Ty::Unknown(_), _) => true,
            (Ty::Apply(own), Ty::Apply(its)) => {
                own.0.matches(&its.0, types) & own.1.matches(&its.1, types)
            }
            _ => self == other,
        }
    }
}

/// What rigid variables stand for.
pub type Substitution = HashMap<usize, Ty>;

/// What is asked of a type variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Nothing,
    /// `Eq` or `Ord`.
    Compared,
    /// Another class, at it or at a type that holds it.
    Classed,
    /// It is the argument at this position of this class.
    Argument(usize, usize),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub mark: Mark,
    /// How many definitions are around the one that it belongs to.
    level: usize,
}

#[derive(Clone, Debug)]
pub struct Scheme {
    pub variables: Vec<usize>,
    pub ty: Ty,
}

#[derive(Clone, Debug, Default)]
pub struct Types {
    unknowns: Vec<(Variable, Option<Ty>)>,
    pub rigids: Vec<Variable>,
    pub level: usize,
}

impl Types {
    pub fn unknown(&mut self) -> Ty {
        self.named(Variable {
            name: String::new(),
            mark: Mark::Nothing,
            level: self.level,
        })
    }

    fn named(&mut self, variable: Variable) -> Ty {
        self.unknowns.push((
            Variable {
                level: self.level,
                ..variable
            },
            None,
        ));
        Ty::Unknown(self.unknowns.len() - 1)
    }

    /// It belongs to a definition that is about to be checked.
    pub fn rigid(&mut self, name: &str) -> usize {
        self.rigids.push(Variable {
            name: name.to_owned(),
            mark: Mark::Nothing,
            level: self.level + 1,
        });
        self.rigids.len() - 1
    }

    pub fn mark_of(&self, unknown: usize) -> Mark {
        self.unknowns[unknown].0.mark
    }

    pub fn instantiate(&mut self, scheme: &Scheme) -> Ty {
        let fresh = scheme
            .variables
            .iter()
            .map(|index| (*index, self.named(self.rigids[*index].clone())))
            .collect();
        self.resolve(&scheme.ty)
            .unwrap_or_else(|| scheme.ty.clone())
            .substitute(&fresh)
    }

    fn head<'t>(&'t self, mut ty: &'t Ty) -> &'t Ty {
        while let Ty::Unknown(index) = ty
            && let Some(solution) = &self.unknowns[*index].1
        {
            ty = solution;
        }
        ty
    }

    /// With all that is solved written out; `None` if that is too large.
    pub fn resolve(&self, ty: &Ty) -> Option<Ty> {
        self.within(ty, &mut (2 * limits::TYPE_SIZE))
    }

    fn within(&self, ty: &Ty, room: &mut usize) -> Option<Ty> {
        *room = room.checked_sub(1)?;
        match self.head(ty) {
            Ty::Apply(parts) => Some(
                self.within(&parts.0, room)?
                    .on([self.within(&parts.1, room)?]),
            ),
            other => Some(other.clone()),
        }
    }

    /// Of a type that is resolved.
    pub fn mark(&mut self, ty: &Ty, mark: Mark) {
        let mark = if matches!(ty, Ty::Apply(_)) {
            mark.min(Mark::Classed)
        } else {
            mark
        };
        for leaf in ty.leaves() {
            let variable = match leaf {
                Ty::Unknown(index) => &mut self.unknowns[*index].0,
                Ty::Rigid(index) => &mut self.rigids[*index],
                _ => continue,
            };
            variable.mark = variable.mark.max(mark);
        }
    }

    /// Both are resolved, so that their size is bounded.
    pub fn unify(&mut self, left: &Ty, right: &Ty) -> bool {
        let (Some(left), Some(right)) = (self.resolve(left), self.resolve(right)) else {
            return false;
        };
        match (&left, &right) {
            _ if left == right => true,
            (Ty::Unknown(a), Ty::Unknown(b)) if a < b => self.solve(*b, &left),
            (Ty::Unknown(index), other) | (other, Ty::Unknown(index)) => self.solve(*index, other),
            (Ty::Apply(a), Ty::Apply(b)) => self.unify(&a.0, &b.0) && self.unify(&a.1, &b.1),
            _ => false,
        }
    }

    fn solve(&mut self, unknown: usize, ty: &Ty) -> bool {
        let Variable { mark, level, .. } = self.unknowns[unknown].0;
        for leaf in ty.leaves() {
            match *leaf {
                Ty::Unknown(other) if other == unknown => return false,
                Ty::Unknown(other) => {
                    self.unknowns[other].0.level = self.unknowns[other].0.level.min(level)
                }
                Ty::Rigid(other) if self.rigids[other].level > level => return false,
                _ => {}
            }
        }
        self.mark(ty, mark);
        self.unknowns[unknown].1 = Some(ty.clone());
        true
    }

    /// Makes a variable of each unknown that only the definition just checked has.
    pub fn generalise(&mut self, ty: &Ty) -> Option<Scheme> {
        for leaf in self.resolve(ty)?.leaves() {
            if let Ty::Unknown(index) = *leaf
                && let (variable, solution @ None) = &mut self.unknowns[index]
                && variable.level > self.level
            {
                *solution = Some(Ty::Rigid(self.rigids.len()));
                self.rigids.push(variable.clone());
            }
        }
        let ty = self.resolve(ty)?;
        let own = ty.leaves().into_iter().filter_map(|leaf| match *leaf {
            Ty::Rigid(index) if self.rigids[index].level > self.level => Some(index),
            _ => None,
        });
        Some(Scheme {
            variables: indexmap::IndexSet::<usize>::from_iter(own)
                .into_iter()
                .collect(),
            ty,
        })
    }
}
