//! Types, and the declarations of data types.

use super::frame::{derived, type_names};
use super::lowerer::Lowerer;
use super::names::{Owner, prefix};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Construct, Problem, Result};
use crate::front::haskell::infer::ty::{Substitution, Ty};
use crate::front::haskell::infer::world::{LIBRARY, Role};
use crate::front::haskell::scope::table::{CtorRef, DataRef, DefId};
use crate::typed::surface::UNDEFINED;
use crate::typed::tree::Item;
use crate::typed::types::{
    Ctor, CtorId, DataDecl, DataId, Field, Name, Origin, Passing, Type, TypeParam,
};
use crate::typed::unify::function_type;
use crate::typed::{positivity, standin};
use indexmap::IndexSet;

/// The library's types that are Rocq's, with the place in Rocq of each constructor.
const BUILT_IN: [(&str, DataId, &[usize]); 9] = [
    ("Int", DataId::Z, &[]),
    ("Char", DataId::ASCII, &[]),
    ("Bool", DataId::BOOL, &[1, 0]),
    ("Unit", DataId::UNIT, &[0]),
    ("Ordering", DataId::COMPARISON, &[1, 0, 2]),
    ("Maybe", DataId::OPTION, &[1, 0]),
    ("List", DataId::LIST, &[0, 1]),
    ("Pair", DataId::PROD, &[0]),
    ("T", DataId::T, &[0, 1]),
];

impl Lowerer<'_> {
    fn built_in(&self, data: DataRef) -> Option<(DataId, &'static [usize])> {
        let data = &self.world.data[data.0];
        BUILT_IN
            .into_iter()
            .find(|(name, ..)| data.module == LIBRARY && data.name.text == *name)
            .map(|(_, id, places)| (id, places))
    }

    pub fn ctor(&mut self, ctor: CtorRef) -> Result<CtorId> {
        let data = self.data_id(ctor.data)?;
        let index = self
            .built_in(ctor.data)
            .map_or(ctor.index, |(_, places)| places[ctor.index]);
        Ok(if ctor.is_demand {
            self.standins[&data]
        } else {
            data
        }
        .ctor(index))
    }

    /// Of a type that has no variables but parameters.
    pub fn ty(&mut self, ty: &Ty, span: Span) -> Result<Type> {
        let (head, args) = ty.spine();
        let (data, is_demand) = match (head, &args[..]) {
            (Ty::Param(index), []) => return Ok(Type::Var(*index)),
            (Ty::Demand, [Ty::Param(index)]) => return Ok(Type::ApproxVar(*index)),
            (Ty::Arrow, [param, result]) => {
                return Ok(function_type(
                    vec![self.ty(param, span)?],
                    self.ty(result, span)?,
                ));
            }
            (Ty::Data(data), _) => (*data, false),
            (Ty::Demands(data), _) => (*data, true),
            _ => return Err(Construct::HigherKind.at(span)),
        };
        let (id, declared) = (self.data_id(data)?, &self.world.data[data.0]);
        if args.len() != declared.params.len() {
            return Err(Problem::Arity {
                name: declared.name.text.clone(),
                expected: declared.params.len(),
                found: args.len(),
            }
            .at(span));
        }
        let args = args
            .into_iter()
            .map(|arg| self.stored(arg, span))
            .collect::<Result<_>>()?;
        Ok(Type::Data(
            if is_demand { self.standins[&id] } else { id },
            args,
        ))
    }

    fn stored(&mut self, ty: &Ty, span: Span) -> Result<Type> {
        if ty.is_function() {
            Err(Construct::StoredFunction.at(span))
        } else {
            self.ty(ty, span)
        }
    }

    /// The types that the fields of one hold, directly or not.
    fn held(&self, data: DataRef) -> IndexSet<DataRef> {
        let (mut held, mut waiting) = (IndexSet::new(), vec![data]);
        while let Some(next) = waiting.pop() {
            let fields = self.world.data[next.0]
                .ctors
                .iter()
                .flat_map(|ctor| &ctor.fields)
                .flat_map(|field| &field.ty);
            waiting.extend(fields.flat_map(Ty::leaves).filter_map(|leaf| match leaf {
                Ty::Data(inner) if held.insert(*inner) => Some(*inner),
                _ => None,
            }));
        }
        held
    }

    /// Declares the type if this is its first use.
    pub fn data_id(&mut self, data: DataRef) -> Result<DataId> {
        if let Some((id, _)) = self.built_in(data) {
            return Ok(id);
        }
        if !self.data.contains_key(&data) {
            let (mut group, others): (Vec<DataRef>, Vec<DataRef>) =
                self.held(data).into_iter().partition(|other| {
                    !self.data.contains_key(other) && self.held(*other).contains(&data)
                });
            group.extend(group.is_empty().then_some(data));
            group.sort();
            if let Err(error) = others
                .into_iter()
                .try_for_each(|other| self.data_id(other).map(drop))
                .and_then(|()| self.declare(&group))
            {
                self.data
                    .extend(group.into_iter().map(|member| (member, Err(error.clone()))));
            }
        }
        self.data[&data].clone()
    }

    fn declare(&mut self, group: &[DataRef]) -> Result<()> {
        let ids = Vec::from_iter((self.program.data.len()..).take(group.len()).map(DataId));
        self.data
            .extend(group.iter().zip(&ids).map(|(data, id)| (*data, Ok(*id))));
        let mut declared: Vec<DataDecl> = group
            .iter()
            .map(|data| self.declaration(*data, &ids))
            .collect::<Result<_>>()?;
        if let Some(uneven) = declared
            .iter()
            .find(|decl| decl.params.len() != declared[0].params.len())
        {
            return Err(Construct::UnevenTypes.at(uneven.span));
        }
        self.give_ends(&mut declared, &ids);
        self.program.data.extend(declared.iter().cloned());
        for decl in &declared {
            if let Err(problem) = decl
                .ctors
                .iter()
                .flat_map(|ctor| &ctor.fields)
                .try_for_each(|field| positivity::check(&field.ty, &ids, &self.program.data))
            {
                self.program.data.truncate(ids[0].0);
                return Err(problem.at(decl.span).into());
            }
        }
        standin::declare(&ids, &mut self.program, &mut self.standins);
        self.program.items.push(Item::Data(ids));
        Ok(())
    }

    fn declaration(&mut self, id: DataRef, group: &[DataId]) -> Result<DataDecl> {
        let (world, data) = (self.world, &self.world.data[id.0]);
        let (types, passing) = (
            Substitution::from_iter(data.params.iter().copied().zip((0..).map(Ty::Param))),
            vec![Passing::Maximal; data.params.len()],
        );
        let named = |base: String| Name {
            origin: Origin::User,
            ..derived(base)
        };
        let is_record = matches!(&data.ctors[..], [only] if only.fields.iter().any(|field| field.name.is_some()))
            && !self.held(id).contains(&id);
        let mut ctors = Vec::new();
        for (index, ctor) in data.ctors.iter().enumerate() {
            let mut fields = Vec::new();
            for field in &ctor.fields {
                let selector = world
                    .defs
                    .iter()
                    .position(|def| {
                        def.role == Role::Selector(id)
                            && field.name.as_ref() == Some(&def.name.text)
                    })
                    .filter(|_| is_record);
                let ty = self.stored(&field.ty.clone()?.substitute(&types), ctor.name.span)?;
                fields.push(Field {
                    name: selector.map(|def| self.names.of(world, Owner::Def(DefId(def)))),
                    ty,
                    passing: passing.clone(),
                });
            }
            let base = self.names.ctor(
                world,
                CtorRef {
                    data: id,
                    index,
                    is_demand: false,
                },
            );
            let is_tuple = data.module == LIBRARY && data.ctors.len() == 1;
            self.program.surface.spellings.insert(
                base.clone(),
                if is_tuple {
                    format!("({})", ",".repeat(fields.len() - 1))
                } else {
                    prefix(&ctor.name.text)
                },
            );
            ctors.push(Ctor {
                name: named(base),
                passing: passing.clone(),
                fields,
            });
        }
        let params = type_names(data.params.len())
            .into_iter()
            .map(|name| TypeParam {
                name,
                passing: Passing::Explicit,
            })
            .collect();
        Ok(DataDecl {
            name: named(self.names.of(world, Owner::Data(id))),
            span: data.name.span,
            params,
            ctors,
            is_record,
            group: group.to_vec(),
            approximates: None,
        })
    }

    /// A type all of whose values are infinite would be empty in Rocq. It gets one more constructor,
    /// for where the fuel ends.
    fn give_ends(&mut self, declared: &mut [DataDecl], ids: &[DataId]) {
        fn is_finite(ty: &Type, lacking: &[DataId], data: &[DataDecl], depth: usize) -> bool {
            let Type::Data(id, args) = ty else {
                return true;
            };
            let has_value = |ctor: &Ctor| {
                ctor.fields
                    .iter()
                    .all(|field| is_finite(&field.ty.instantiate(args), lacking, data, depth + 1))
            };
            !lacking.contains(id)
                && (!ty.any(&|part| positivity::is_among(part, lacking))
                    || depth < 4
                        && data
                            .get(id.0)
                            .is_none_or(|decl| decl.ctors.iter().any(has_value)))
        }
        let mut lacking = ids.to_vec();
        while let Some(first) = lacking.first().copied() {
            let has_value = |id: &DataId| {
                declared[id.0 - ids[0].0].ctors.iter().any(|ctor| {
                    ctor.fields
                        .iter()
                        .all(|field| is_finite(&field.ty, &lacking, &self.program.data, 0))
                })
            };
            let found = lacking.iter().copied().find(has_value);
            if found.is_none() {
                let decl = &mut declared[first.0 - ids[0].0];
                let base = self.names.fresh(&[format!("{}End", decl.name.base)]);
                self.program
                    .surface
                    .spellings
                    .insert(base.clone(), UNDEFINED.to_owned());
                decl.ctors.push(Ctor {
                    name: Name {
                        base,
                        ..decl.name.clone()
                    },
                    passing: vec![Passing::Maximal; decl.params.len()],
                    fields: Vec::new(),
                });
            }
            lacking.retain(|id| *id != found.unwrap_or(first));
        }
    }
}
