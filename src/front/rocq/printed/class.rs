//! What the values of a type are to us, and so which parameters of a constant are static.

use super::globals::{Global, Kind};
use super::importer::Importer;
use super::machine::Normal;
use super::quote::atoms;
use super::term::{Class, Sort, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::Result;
use crate::front::rocq::error::over_limit;
use crate::front::rocq::syntax::tree::Foreign;
use crate::typed::limits;

/// The parameters of a constant, on unknown arguments.
pub struct Signature {
    pub params: Vec<Slot>,
    pub result: Class,
}

pub struct Slot {
    pub class: Class,
    /// Its argument is part of which function or type is meant.
    pub is_static: bool,
}

impl Importer<'_> {
    pub(super) fn class(&mut self, ty: &Value) -> Result<Class> {
        let Normal { head, global, .. } = self.normal(ty)?;
        let is_logical =
            |this: &mut Self, kind: &Value| Ok(this.signature(kind)?.result == Class::Proposition);
        let by_kind = |is_logical: Result<bool>| {
            Ok(if is_logical? {
                Class::Proof
            } else {
                Class::Data
            })
        };
        match (&*head.term, global) {
            (_, Some(global)) if global.kind == Kind::Inductive && !global.is_predicate() => {
                self.class_of_inductive(&global)
            }
            (_, Some(global)) => by_kind(is_logical(self, &global.ty())),
            (Term::Atom(atom), _) => by_kind(is_logical(self, &atom.ty)),
            (Term::Fix(members, meant), _)
                if is_logical(self, &head.scope.of(&members[*meant].ty))? =>
            {
                Ok(Class::Proof)
            }
            (Term::Sort(Sort::Prop), _) => Ok(Class::Proposition),
            (Term::Sort(_), _) => Ok(Class::Type),
            (Term::Forall(..), _) => {
                let Signature { params, result } = self.signature(&head)?;
                let is_plain = params
                    .iter()
                    .all(|param| matches!(param.class, Class::Data | Class::Function));
                Ok(match result {
                    Class::Data if is_plain => Class::Function,
                    Class::Proof | Class::Proposition => result,
                    Class::Type => Class::Family,
                    _ => Class::Bundle,
                })
            }
            // What a `match` gives is a proposition if an arm is.
            (Term::Match(_, arms), _) => {
                let is_named = |name: &str| {
                    self.printed
                        .globals
                        .get(name)
                        .is_some_and(|global| global.is_predicate())
                };
                let is_proof = arms
                    .iter()
                    .any(|arm| arm.body.conclusion().head_name().is_some_and(is_named));
                Ok(if is_proof {
                    Class::Proof
                } else {
                    Class::Dependent
                })
            }
            _ => Ok(Class::Dependent),
        }
    }

    fn class_of_inductive(&mut self, global: &Global) -> Result<Class> {
        if global.is("Specif", "sumbool") {
            return Ok(Class::Decision);
        }
        if let Some(known) = self.printed.classes.get(&global.path) {
            return Ok(*known);
        }
        // A recursive field is of the class of the others.
        self.printed
            .classes
            .insert(global.path.clone(), Class::Data);
        let class = self.class_of_declaration(global);
        self.printed.classes.remove(&global.path);
        self.printed
            .classes
            .extend(class.iter().map(|class| (global.path.clone(), *class)));
        class
    }

    fn class_of_declaration(&mut self, global: &Global) -> Result<Class> {
        let (inductive, signature) = (self.inductive(global)?, self.signature(&global.ty())?);
        let mut classes = Vec::new();
        for ctor in &inductive.ctors {
            let mut types = Vec::new();
            self.fields(ctor, &[], |_, field| {
                types.push(field.ty.clone());
                field.unknown()
            })?;
            for ty in &types {
                classes.push(self.class(ty)?);
            }
        }
        let has = |wanted: &[Class]| classes.iter().any(|class| wanted.contains(class));
        let is_record = inductive.ctors.len() == 1;
        let has_parameter = |class: Class| {
            signature
                .params
                .iter()
                .any(|param| param.class == class && (class == Class::Family || !param.is_static))
        };
        Ok(match () {
            () if signature.params.len() > inductive.params => Class::Indexed,
            () if is_record
                && has(&[
                    Class::Type,
                    Class::Family,
                    Class::Function,
                    Class::Bundle,
                    Class::Proposition,
                ]) =>
            {
                Class::Bundle
            }
            () if has(&[Class::Proof, Class::Decision, Class::Certified]) => Class::Certified,
            () if has(&[Class::Indexed]) => Class::Indexed,
            () if has(&[Class::Function, Class::Bundle]) => Class::Stored,
            () if classes.iter().any(|class| *class != Class::Data)
                || has_parameter(Class::Data)
                || has_parameter(Class::Family) =>
            {
                Class::Dependent
            }
            () => Class::Data,
        })
    }

    pub(super) fn signature(&mut self, ty: &Value) -> Result<Signature> {
        self.nested(|this| {
            let (mut ty, mut params, mut unknowns) =
                (ty.clone(), Vec::<Slot>::new(), Vec::<(Value, Value)>::new());
            while let Some(param) = this.parameter(&ty)? {
                if params.len() == limits::WIDTH {
                    return Err(over_limit("parameters", limits::WIDTH, this.span));
                }
                let class = this.class(&param.ty)?;
                params.push(Slot {
                    class,
                    is_static: !matches!(class, Class::Type | Class::Data | Class::Function),
                });
                unknowns.push((param.unknown(), param.ty.clone()));
                ty = param.given(&unknowns[unknowns.len() - 1].0);
            }
            let result = this.class(&ty)?;
            // So is whatever the type of a static parameter speaks of.
            for later in (0..params.len())
                .rev()
                .filter(|_| !matches!(result, Class::Proof))
            {
                if params[later].is_static {
                    let mentioned = atoms(&unknowns[later].1);
                    for (param, (unknown, _)) in params.iter_mut().zip(&unknowns) {
                        param.is_static |= mentioned.iter().any(|atom| atom.is(unknown));
                    }
                }
            }
            Ok(Signature { params, result })
        })
    }
}

/// Why values of this class cannot be there at run time.
pub fn cause(class: Class) -> Construct {
    match class {
        Class::Type | Class::Family => Construct::TypeAsValue,
        Class::Proposition | Class::Proof | Class::Decision => Construct::Proposition,
        Class::Function | Class::Bundle | Class::Stored => Construct::StoredFunction,
        Class::Certified => Construct::Foreign(Foreign::Subset),
        Class::Indexed => Construct::IndexedType,
        Class::Data | Class::Dependent => Construct::DependentType,
    }
}
