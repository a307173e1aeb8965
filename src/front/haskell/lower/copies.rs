//! A data type such as `Sized q a`, whose fields apply `q`, is declared once for each type constructor
//! that it is given.

use crate::diagnostic::Span;
use crate::front::haskell::error::{Construct, Result};
use crate::front::haskell::infer::ty::{Substitution, Ty};
use crate::front::haskell::infer::world::World;
use crate::front::haskell::scope::table::DataRef;
use crate::typed::surface::GivenType;
use indexmap::IndexSet;

/// The most names in one such argument, which ends a type that gives itself ever larger ones.
const LARGEST_ARGUMENT: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DataCopy {
    pub data: DataRef,
    /// `None` for each parameter that stays one.
    pub given: Vec<Option<Ty>>,
}

impl DataCopy {
    pub fn kept(&self) -> usize {
        self.given.iter().filter(|given| given.is_none()).count()
    }
}

impl World {
    /// The one that keeps all its parameters.
    pub fn general(&self, data: DataRef) -> DataCopy {
        let given = vec![None; self.data[data.0].params.len()];
        DataCopy { data, given }
    }

    pub fn copy(&self, data: DataRef, args: &[&Ty], span: Span) -> Result<DataCopy> {
        let given = |arg: &&Ty| {
            if self.is_applied(arg) {
                return Ok(None);
            }
            let arg = arg.map(&mut |leaf| match leaf {
                Ty::Demands(data) => Ty::Data(*data),
                _ => leaf.clone(),
            });
            let leaves = arg.leaves();
            match leaves.len() <= LARGEST_ARGUMENT
                && leaves.iter().all(|leaf| matches!(leaf, Ty::Data(_)))
            {
                true => Ok(Some(arg)),
                false => Err(Construct::HigherKind.at(span)),
            }
        };
        let given = args.iter().map(given).collect::<Result<_>>()?;
        Ok(DataCopy { data, given })
    }

    /// What the parameters of the declaration are in a copy.
    pub fn parameters_in(&self, copy: &DataCopy) -> Substitution {
        let mut kept = (0..).map(Ty::Param);
        let types = copy
            .given
            .iter()
            .filter_map(|given| given.clone().or_else(|| kept.next()));
        self.data[copy.data.0]
            .params
            .iter()
            .copied()
            .zip(types)
            .collect()
    }

    pub fn given_types(&self, copy: &DataCopy) -> Vec<GivenType> {
        let spelt = |(position, given): (usize, &Option<Ty>)| {
            let ty = given.as_ref()?;
            Some(GivenType {
                position,
                value: self.shown(ty, 2),
                demand: self.shown(&self.approximation(ty, &Ty::clone), 2),
            })
        };
        copy.given.iter().enumerate().filter_map(spelt).collect()
    }

    /// The types that the fields of one hold, directly or not.
    pub fn held(&self, copy: &DataCopy) -> IndexSet<DataCopy> {
        let fields = |copy: &DataCopy| {
            let (ctors, types) = (&self.data[copy.data.0].ctors, self.parameters_in(copy));
            let all = ctors
                .iter()
                .flat_map(|ctor| &ctor.fields)
                .flat_map(|field| &field.ty);
            Vec::from_iter(all.map(|ty| ty.substitute(&types)).rev())
        };
        let (mut held, mut waiting) = (IndexSet::new(), fields(copy));
        while let Some(ty) = waiting.pop() {
            let (head, args) = ty.spine();
            waiting.extend(args.iter().rev().copied().cloned());
            if let Ty::Data(data) = head
                && self.is_applied(&ty)
                && let Ok(inner) = self.copy(*data, &args, Span::default())
                && held.insert(inner.clone())
            {
                waiting.extend(fields(&inner));
            }
        }
        held
    }
}
