//! Types, and the declarations of those that the program does not have yet.

use super::class::{Signature, cause};
use super::given::Statics;
use super::globals::{Global, Inductive, Kind};
use super::importer::Importer;
use super::machine::Normal;
use super::term::{Class, Role, Sort, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::infer::finish::check_storable;
use crate::front::rocq::infer::function::distinct;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::Opaque;
use crate::typed::foreign::{Foreign, Quoted};
use crate::typed::positivity;
use crate::typed::tree::Item;
use crate::typed::types::{Ctor, DataDecl, DataId, Field, Name, Passing, Type, TypeParam};
use crate::typed::unify::function_type;

/// A constant or a type on its own parameters.
#[derive(Default)]
pub struct Opened {
    /// All that it takes, as terms and as the output spells them.
    pub args: Vec<Value>,
    pub quoted: Vec<Quoted>,
    pub types: Vec<String>,
    /// The name that each value has in what we write, with its type.
    pub values: Vec<(String, Type)>,
}

impl Importer<'_> {
    pub(super) fn ty(&mut self, ty: &Value) -> Result<Type> {
        self.nested(|this| {
            if let Some(param) = this.parameter(ty)? {
                return Ok(function_type(
                    vec![this.ty(&param.ty)?],
                    this.ty(&param.given(&param.unknown()))?,
                ));
            }
            let Normal { head, global, args } = this.normal(ty)?;
            match (this.class(ty)?, global, head.role()) {
                (Class::Decision, ..) => Ok(Type::BOOL),
                (Class::Data, Some(global), _) if global.kind == Kind::Inductive => {
                    this.data(&global, &args)
                }
                (Class::Data, Some(global), _) => {
                    Err(NameProblem::Opaque(global.base().to_owned(), Opaque::Axiom).at(this.span))
                }
                (Class::Data, _, Some(Role::Type(index))) if args.is_empty() => {
                    Ok(Type::Var(*index))
                }
                (Class::Data, _, Some(Role::Given(_) | Role::Field(..))) if args.is_empty() => {
                    match this.member(&head, ty)? {
                        Entity::Data(data) => Ok(Type::Data(data, Vec::new())),
                        _ => Err(this.refuse(Construct::DependentType)),
                    }
                }
                (class, ..) => Err(this.refuse(cause(class))),
            }
        })
    }

    /// The static ones among these arguments, and the type arguments that we pass in their place.
    pub(super) fn specialise(
        &mut self,
        signature: &Signature,
        args: &[Value],
    ) -> Result<Option<(Statics, Vec<Type>)>> {
        let pairs = || signature.params.iter().zip(args);
        let Some(statics) = self.statics(
            pairs()
                .filter(|(slot, _)| slot.is_static)
                .map(|(_, arg)| arg),
        ) else {
            return Ok(None);
        };
        let mut types = Vec::from_iter(statics.types.iter().copied().map(Type::Var));
        for (_, arg) in pairs().filter(|(slot, _)| slot.class == Class::Type && !slot.is_static) {
            types.push(self.ty(arg)?);
        }
        Ok(Some((statics, types)))
    }

    /// An inductive type on its parameters.
    pub(super) fn data(&mut self, global: &Global, args: &[Value]) -> Result<Type> {
        let signature = self.signature(&global.ty())?;
        let (statics, types) = self
            .specialise(&signature, args)?
            .ok_or_else(|| self.refuse(Construct::DependentType))?;
        Ok(Type::Data(self.data_at(global, &statics)?, types))
    }

    pub(super) fn data_at(&mut self, global: &Global, statics: &Statics) -> Result<DataId> {
        let key = (global.path.clone(), statics.quoted.clone());
        if !self.printed.imported.contains_key(&key) {
            let known = self
                .known(global)
                .or_else(|| self.same_type(global, statics));
            let entity = known.map_or_else(|| self.declare(global, statics), Ok);
            self.printed.imported.insert(key.clone(), entity);
        }
        match self.printed.imported[&key].clone()? {
            Entity::Data(data) => Ok(data),
            _ => Err(self.refuse(Construct::DependentType)),
        }
    }

    /// Gives a constant or a type its static arguments, and a variable for each other. Also gives
    /// its type after them.
    pub(super) fn open_up(
        &mut self,
        global: &Global,
        statics: &Statics,
        names: &[String],
    ) -> Result<(Opened, Value)> {
        let (signature, mut ty) = (self.signature(&global.ty())?, global.ty());
        let mut opened = Opened {
            types: vec!["A".to_owned(); statics.types.len()],
            ..Opened::default()
        };
        let mut given = statics
            .values
            .iter()
            .cloned()
            .zip(statics.quoted.iter().cloned());
        for (place, slot) in signature.params.iter().enumerate() {
            let Some(param) = self.parameter(&ty)? else {
                break;
            };
            let name = names
                .get(place)
                .filter(|name| *name != "_")
                .unwrap_or(&param.name);
            self.development.has_set_parameters |=
                !slot.is_static && matches!(*param.ty.term, Term::Sort(Sort::Set));
            let (arg, quoted) = match slot.is_static.then(|| given.next()).flatten() {
                Some(known) => known,
                None if slot.class == Class::Type => {
                    opened.types.push(name.clone());
                    (
                        Value::atom(Role::Type(opened.types.len() - 1), param.ty.clone()),
                        Quoted::Type(opened.types.len() - 1),
                    )
                }
                None => {
                    let (own, atom) = self.local(name, &param.ty);
                    opened.values.push((own, self.ty(&param.ty)?));
                    (atom, Quoted::Value(opened.values.len() - 1))
                }
            };
            ty = param.given(&arg);
            opened.args.push(arg);
            opened.quoted.push(quoted);
        }
        Ok((opened, ty))
    }

    /// Adds a type and those declared with it.
    fn declare(&mut self, global: &Global, statics: &Statics) -> Result<Entity> {
        let members = self.inductive(global)?.group.clone();
        let members = members
            .iter()
            .map(|path| self.inductive(&*self.global(&path.join("."))?));
        let members: Vec<_> = members.collect::<Result<_>>()?;
        let (opened, _) = self.open_up(global, statics, &[])?;
        let first = self.program.data.len();
        let group = Vec::from_iter((first..first + members.len()).map(DataId));
        let params = distinct(
            opened
                .types
                .iter()
                .map(|name| TypeParam {
                    name: name.clone(),
                    passing: Passing::Explicit,
                })
                .collect(),
        );
        for (member, id) in members.iter().zip(&group) {
            let name = self.foreign_name(&member.own, statics, opened.quoted.clone());
            let decl = DataDecl {
                name,
                span: self.span,
                params: params.clone(),
                ctors: Vec::new(),
                is_record: false,
                group: group.clone(),
                approximates: None,
            };
            self.program.data.push(decl);
            self.printed.imported.insert(
                (member.own.path.clone(), statics.quoted.clone()),
                Ok(Entity::Data(*id)),
            );
        }
        let filled = members
            .iter()
            .zip(&group)
            .try_for_each(|(member, id)| self.fill(member, *id, statics, &opened));
        if let Err(error) = filled {
            let keys = members
                .iter()
                .map(|member| (member.own.path.clone(), statics.quoted.clone()));
            self.printed
                .imported
                .extend(keys.map(|key| (key, Err(error.clone()))));
            return Err(error);
        }
        crate::typed::standin::declare(&group, self.program, &mut self.env.standins);
        self.env
            .printed
            .extend(group.iter().map(|id| Entity::Data(*id)));
        self.items.push(Item::Data(group.clone()));
        let place = members
            .iter()
            .position(|member| member.own.path == global.path);
        Ok(Entity::Data(group[place.unwrap_or(0)]))
    }

    fn fill(
        &mut self,
        inductive: &Inductive,
        id: DataId,
        statics: &Statics,
        opened: &Opened,
    ) -> Result<()> {
        let passing = vec![Passing::Maximal; opened.types.len()];
        let projections = inductive
            .fields
            .iter()
            .flatten()
            .map(|field| self.printed.globals.at(&inductive.own.beside(field)));
        let projections: Option<Vec<_>> = projections
            .collect::<Option<_>>()
            .filter(|_| inductive.fields.is_some());
        for ctor in &inductive.ctors {
            let (mut declared, mut fields) = (Vec::new(), Vec::new());
            self.fields(ctor, &opened.args, |_, field| {
                declared.push((field.name.clone(), field.ty.clone()));
                field.unknown()
            })?;
            for (place, (name, ty)) in declared.into_iter().enumerate() {
                let ty = self.ty(&ty)?;
                check_storable(&ty, self.span)?;
                positivity::check(&ty, &self.program.data[id.0].group, &self.program.data)
                    .map_err(|problem| problem.at(self.span))?;
                let name = match projections.as_ref().and_then(|all| all.get(place)) {
                    Some(projection) => Some(
                        self.foreign_name(projection, statics, opened.quoted.clone())
                            .base,
                    ),
                    None => Some(name).filter(|name| name != "_"),
                };
                fields.push(Field {
                    name,
                    ty,
                    passing: passing.clone(),
                });
            }
            let name = self.foreign_name(ctor, statics, opened.quoted.clone());
            self.program.data[id.0].ctors.push(Ctor {
                name,
                passing: passing.clone(),
                fields,
            });
        }
        self.program.data[id.0].is_record = projections.is_some();
        Ok(())
    }

    /// Names a global, and records how the output is to spell it.
    pub(super) fn foreign_name(
        &mut self,
        global: &Global,
        statics: &Statics,
        args: Vec<Quoted>,
    ) -> Name {
        let name = self.name_for(global, &statics.quoted);
        self.program.foreign.insert(
            name.clone(),
            Foreign {
                path: Some(global.path.clone()),
                args,
                ..Foreign::default()
            },
        );
        name
    }
}
