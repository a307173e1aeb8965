//! Types, and the declarations of data types.

use super::copies::DataCopy;
use super::frame::{derived, type_names};
use super::lowerer::Lowerer;
use super::names::{Owner, prefix, suffix};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Construct, Problem, Result};
use crate::front::haskell::infer::ty::Ty;
use crate::front::haskell::infer::world::{LIBRARY, Role};
use crate::front::haskell::scope::table::{CtorRef, DataRef, DefId};
use crate::typed::surface::UNDEFINED;
use crate::typed::tree::Item;
use crate::typed::types::{
    Ctor, CtorId, DataDecl, DataId, Field, Name, Origin, Passing, Type, TypeParam,
};
use crate::typed::unify::function_type;
use crate::typed::{positivity, standin};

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

    /// A constructor of values of the type `ty`.
    pub fn ctor(&self, ctor: CtorRef, ty: &Type) -> CtorId {
        match (self.built_in(ctor.data), ty.bare()) {
            (Some((data, places)), _) if ctor.is_demand => {
                self.standins[&data].ctor(places[ctor.index])
            }
            (Some((data, places)), _) => data.ctor(places[ctor.index]),
            (None, Type::Data(data, _)) => data.ctor(ctor.index),
            (None, _) => unreachable!("the types have been checked"),
        }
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
        let declared = &self.world.data[data.0];
        if args.len() != declared.params.len() {
            return Err(Problem::Arity {
                name: declared.name.text.clone(),
                expected: declared.params.len(),
                found: args.len(),
            }
            .at(span));
        }
        let copy = self.world.copy(data, &args, span)?;
        let id = self.data_id(&copy)?;
        let args = args
            .into_iter()
            .zip(&copy.given)
            .filter(|(_, given)| given.is_none())
            .map(|(arg, _)| self.stored(arg, span))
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

    /// Declares the type if this is its first use.
    pub fn data_id(&mut self, copy: &DataCopy) -> Result<DataId> {
        if let Some((id, _)) = self.built_in(copy.data) {
            return Ok(id);
        }
        if !self.data.contains_key(copy) {
            let (mut group, others): (Vec<DataCopy>, Vec<DataCopy>) =
                self.world.held(copy).into_iter().partition(|other| {
                    !self.data.contains_key(other) && self.world.held(other).contains(copy)
                });
            group.extend(group.is_empty().then(|| copy.clone()));
            group.sort_by_key(|member| member.data);
            if let Err(error) = others
                .iter()
                .try_for_each(|other| self.data_id(other).map(drop))
                .and_then(|()| self.declare(&group))
            {
                self.data
                    .extend(group.into_iter().map(|member| (member, Err(error.clone()))));
            }
        }
        self.data[copy].clone()
    }

    fn declare(&mut self, group: &[DataCopy]) -> Result<()> {
        let ids = Vec::from_iter((self.program.data.len()..).take(group.len()).map(DataId));
        self.data.extend(
            group
                .iter()
                .zip(&ids)
                .map(|(data, id)| (data.clone(), Ok(*id))),
        );
        let mut declared: Vec<DataDecl> = group
            .iter()
            .map(|data| self.declaration(data, &ids))
            .collect::<Result<_>>()?;
        if let Some(uneven) = declared
            .iter()
            .find(|decl| decl.params.len() != declared[0].params.len())
        {
            return Err(Construct::UnevenTypes.at(uneven.span));
        }
        for (copy, id) in group.iter().zip(&ids) {
            let given = self.world.given_types(copy);
            self.program.surface.given_types.insert(*id, given);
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

    fn declaration(&mut self, copy: &DataCopy, group: &[DataId]) -> Result<DataDecl> {
        let (world, id, data) = (self.world, copy.data, &self.world.data[copy.data.0]);
        let (types, passing) = (
            self.world.parameters_in(copy),
            vec![Passing::Maximal; copy.kept()],
        );
        // The first copy has the source's names.
        let mut declared = self.data.iter().filter(|(_, id)| id.is_ok());
        let is_first = !declared.any(|(other, _)| other.data == id && other != copy);
        let name_of = |this: &mut Self, owner: Owner| {
            let base = this.names.of(world, owner);
            match is_first {
                true => base,
                false => this
                    .names
                    .fresh(&[base + &suffix(world, copy.given.iter().flatten())]),
            }
        };
        let named = |base: String| Name {
            origin: Origin::User,
            ..derived(base)
        };
        let is_record = matches!(&data.ctors[..], [only] if only.fields.iter().any(|field| field.name.is_some()))
            && is_first
            && !self.world.held(copy).contains(copy);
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
            let base = name_of(self, Owner::Ctor(id, index));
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
        let params = type_names(copy.kept())
            .into_iter()
            .map(|name| TypeParam {
                name,
                passing: Passing::Explicit,
            })
            .collect();
        let base = name_of(self, Owner::Data(id));
        self.program
            .surface
            .spellings
            .insert(base.clone(), data.name.text.clone());
        Ok(DataDecl {
            name: named(base),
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
