//! Static arguments: those that a call gives, and the program's givens for those that nothing gives.

use super::class::{Signature, cause};
use super::globals::Global;
use super::importer::Importer;
use super::machine::Parameter;
use super::quote::{close, quote};
use super::term::{Class, Role, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{Result, over_limit};
use crate::front::rocq::scope::entity::Entity;
use crate::typed::foreign::Quoted;
use crate::typed::given::{Kind, compared, suggested};
use crate::typed::limits;
use crate::typed::tree::Prim;
use crate::typed::types::{DataId, Type};
use std::rc::Rc;

/// The static arguments of a constant or a type, over type parameters of their own.
#[derive(Clone, Default)]
pub struct Statics {
    pub values: Vec<Value>,
    pub quoted: Vec<Quoted>,
    /// What the caller has for those parameters, which come before any others.
    pub types: Vec<usize>,
}

/// The way from a given to one of its fields.
fn way(value: &Value) -> Option<Vec<usize>> {
    match value.role()? {
        Role::Given(index) => Some(vec![*index]),
        Role::Field(whole, index) => Some([way(whole)?, vec![*index]].concat()),
        _ => None,
    }
}

impl Importer<'_> {
    /// `None` if one of them depends on a value at run time.
    pub(super) fn statics<'v>(&self, args: impl IntoIterator<Item = &'v Value>) -> Option<Statics> {
        let mut statics = Statics::default();
        for arg in args {
            let term = close(arg, &mut |atom| match (&*atom.term, atom.role()?) {
                (Term::Atom(own), Role::Type(index)) => {
                    let place = statics
                        .types
                        .iter()
                        .position(|other| other == index)
                        .unwrap_or(statics.types.len());
                    statics
                        .types
                        .extend((place == statics.types.len()).then_some(*index));
                    Some(Value::atom(Role::Type(place), own.ty.clone()).term)
                }
                (_, Role::Given(_)) => Some(atom.term.clone()),
                _ => Some(
                    self.printed
                        .givens
                        .get(&self.printed.members.get(&way(atom)?)?.0)?
                        .term
                        .clone(),
                ),
            })?;
            statics.quoted.push(quote(&term, &self.printed.globals)?);
            statics.values.push(Value::closed(term));
        }
        Some(statics)
    }

    fn spelt(&self, value: &Value) -> Option<Quoted> {
        self.statics([value])
            .filter(|statics| statics.types.is_empty())?
            .quoted
            .pop()
    }

    /// The static arguments of a definition that is read for its own sake.
    pub(super) fn open_statics(
        &mut self,
        global: &Global,
        signature: &Signature,
    ) -> Result<Statics> {
        let (mut ty, mut args, mut taken) = (global.ty(), Vec::new(), Vec::new());
        for slot in &signature.params {
            let Some(param) = self.parameter(&ty)? else {
                break;
            };
            let arg = match slot.is_static {
                true => self.open(&param, slot.class, &mut taken)?,
                false => param.unknown(),
            };
            ty = param.given(&arg);
            args.extend(slot.is_static.then_some(arg));
        }
        self.statics(&args)
            .ok_or_else(|| self.refuse(Construct::DependentType))
    }

    /// The first given that suits a parameter and is not `taken` by an earlier one.
    fn open(&mut self, param: &Parameter, class: Class, taken: &mut Vec<usize>) -> Result<Value> {
        let name = if param.name == "_" {
            "instance"
        } else {
            &param.name
        };
        let index = match class {
            Class::Type => {
                let types =
                    taken
                        .iter()
                        .filter_map(|index| match self.program.givens.0[*index].kind {
                            Kind::Type(data) => Some(data),
                            _ => None,
                        });
                self.given_type(name, None, &Vec::from_iter(types))?.0
            }
            Class::Function => self.comparison(name, &param.ty, None)?.0,
            Class::Data if self.ty(&param.ty)? != Type::UNIT => {
                return Err(self.refuse(Construct::DependentType));
            }
            Class::Data | Class::Bundle | Class::Proof | Class::Proposition => {
                let kind = Kind::Carried(
                    self.spelt(&param.ty)
                        .ok_or_else(|| self.refuse(Construct::DependentType))?,
                );
                let givens = &mut self.program.givens;
                let known = (0..givens.0.len())
                    .find(|index| givens.0[*index].kind == kind && !taken.contains(index));
                known.unwrap_or_else(|| givens.add(name, kind, None))
            }
            other => return Err(self.refuse(cause(other))),
        };
        taken.push(index);
        Ok(self.given(index, &param.ty))
    }

    fn given(&mut self, index: usize, ty: &Value) -> Value {
        self.printed
            .givens
            .entry(index)
            .or_insert_with(|| Value::atom(Role::Given(index), ty.clone()))
            .clone()
    }

    fn given_type(
        &mut self,
        name: &str,
        meaning: Option<Quoted>,
        others: &[DataId],
    ) -> Result<(usize, DataId)> {
        self.program
            .givens
            .ty(name, meaning, others)
            .ok_or_else(|| over_limit("types that are never given", limits::GIVEN_TYPES, self.span))
    }

    /// The entry and the primitive for a function that is never given, which has to be a comparison.
    fn comparison(
        &mut self,
        name: &str,
        ty: &Value,
        meaning: Option<Quoted>,
    ) -> Result<(usize, Prim)> {
        let refusal = self.refuse(Construct::OpenOperation(name.to_owned()));
        let (is_decision, ty) = (
            self.signature(ty)?.result == Class::Decision,
            self.ty(ty).map_err(|_| refusal.clone())?,
        );
        let Some((Type::Data(operand, _), is_order)) = compared(&ty) else {
            return Err(refusal);
        };
        let prim =
            self.program
                .givens
                .comparison(name, *operand, suggested(name, is_order), meaning);
        let Some(prim @ Prim::Given(index, _)) = prim else {
            return Err(refusal);
        };
        self.program.givens.0[usize::from(index)].is_decision = is_decision;
        Ok((index.into(), prim))
    }

    /// The type or the comparison that `atom` is. `written` is a term that evaluates to it.
    pub(super) fn member(&mut self, atom: &Value, written: &Value) -> Result<Entity> {
        let unknown = || {
            Construct::OpenOperation(
                self.last_name(written)
                    .unwrap_or_else(|| "a field".to_owned()),
            )
        };
        let (Some(way), Term::Atom(own)) = (way(atom), &*atom.resolved().term) else {
            return Err(self.refuse(unknown()));
        };
        if let Some((_, known)) = self.printed.members.get(&way) {
            return Ok(*known);
        }
        let given = &self.program.givens.0[way[0]];
        let name = match (&given.kind, way.len()) {
            (Kind::Type(data), _) => return Ok(Entity::Data(*data)),
            (Kind::Comparison(_, relation), _) => {
                return Ok(Entity::Prim(Prim::Given(way[0] as u8, *relation)));
            }
            (_, 1) => Some(format!("{}_test", given.name)),
            _ => self.last_name(written),
        };
        let written = if way.len() == 1 { atom } else { written };
        let (Some(name), Some(meaning)) = (name, self.spelt(written)) else {
            return Err(self.refuse(unknown()));
        };
        let (index, entity) = match self.class(&own.ty)? {
            Class::Type => self
                .given_type(&name, Some(meaning), &[])
                .map(|(index, data)| (index, Entity::Data(data)))?,
            _ => self
                .comparison(&name, &own.ty, Some(meaning))
                .map(|(index, prim)| (index, Entity::Prim(prim)))?,
        };
        self.given(index, &own.ty);
        self.printed.members.insert(way, (index, entity));
        Ok(entity)
    }

    fn last_name(&self, value: &Value) -> Option<String> {
        let term: Rc<Term> = close(value, &mut |atom| Some(atom.term.clone()))?;
        Some(term.head_name()?.rsplit('.').next()?.to_owned())
    }
}
